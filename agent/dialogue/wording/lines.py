"""The robot's set lines. Each is filled in with `str.format`, so what the person wrote stays text."""

# Taking turns.
OKAY = "Okay."
DONE = "Done."
QUEUED = "Okay, when I have finished this."
QUEUED_BEHIND_A_WAIT = 'Okay, when I have finished waiting. Say "first ..." for what should not wait.'
RIGHT_AWAY = "Okay, that first."
HELLO = "Hello. Tell me what to do, or ask what I can do."
WELCOME = "You're welcome."
GOODBYE = "Goodbye."
NOTHING_SAID = "I haven't said anything yet."
NOT_UNDERSTOOD = "Sorry, I didn't understand that."
LOST_AT = 'Sorry, I didn\'t understand that. I lost the thread at "{}".'
UNKNOWN_WORDS = "Sorry, I didn't understand that. I don't know {}."
NOT_AN_ORDER = "I'm not sure what you want me to do about {}."
ONLY_A_REMARK = "I hear nothing in that for me to do."
NOT_AN_ANSWER = "Sorry, that doesn't answer my question."
NO_QUESTION = "Okay. I had not asked anything."
NO_LESSON = 'We are not in a lesson. Say "let me teach you how to ..." to start one.'
NO_IF = 'There is no "if" before that "otherwise".'
TOO_LONG = "Sorry, I can't take that in: {}"
DID_YOU_MEAN = "Did you mean {}?"
LEFT_OUT = 'I could make nothing of "{}".'
ONLY_ONCE = 'To make that a habit, say "whenever ...". Shall I {} once, now?'
GO_BY_THE_REST = "Shall I go by the rest?"
TOOK_FOR = 'I took "{}" for "{}".'
IS_THAT_RIGHT = "Is that right?"
HEARD = 'I heard "{}". Is that right?'
SAY_IT_AGAIN = "Okay, I'll leave it. Please say it another way."
NOT_STORED = "I could not store that. {}"
ROBOT_LOST = 'I have lost touch with the robot: {}. Say "continue" when it is back.'
NOT_HALTED = "I may still be moving: {}. Please use the emergency stop if I am."

# Control.
STOPPED = 'Stopped. Say "continue" to go on.'
STOPPED_FOR_THIS = "Stopped."
HALTED_IN_DOUBT = 'I didn\'t understand that, so I have stopped. Say "continue" to go on.'
LEFT_ON = "Mind that {}."
SHALL_I_UNDO = "Shall I make sure that {}?"
NOT_MOVING = "I am not moving."
PAUSED = 'I\'ll wait. Say "continue" to go on.'
GOING_ON = "Going on."
NOTHING_TO_CONTINUE = "There is nothing to go on with."
NOTHING_TO_CANCEL = "There is nothing to cancel."
NOTHING_TO_REPEAT = "I have done nothing yet."
DROPPED = "Okay, I won't {}."
DROPPED_FOR_THIS = "I have dropped {}."
TOO_MUCH_TO_DO = "I already have {} things to do. Cancel some, or wait until I have done them."
STILL_PAUSED = 'What I was doing stays paused until you say "continue".'
ORDERS_HELD = 'My standing orders stay on hold until you say "continue".'
ORDER_TAKEN = "Okay, I'll keep that in mind: {}."
CANCELLED = "I have cancelled {}."
CANCEL_WHICH = "Which shall I cancel? {}."
NONE_LIKE_THAT = "I have no task or standing order like that."
ALREADY = "There is no need: {}."
NOT_SO = "There is nothing to do: {}."

# Questions from the tree.
WHICH = "Which {}: {}?"
WHICH_OF_MANY = "Which {}? I see {} of them, such as {}."
WHICH_OF_TWINS = 'I see {} alike, and can\'t tell which {} you mean. Say "either" if any will do.'
NONE_OF_THEM = "That fits none of them."
WHICH_VARIANT = "I was not taught that for {}. Which way shall I do it: {}?"
WHAT_IS = 'I don\'t know the word "{}". Which thing do you mean?'
WHAT_IS_MEANT = 'What do you mean by "{}"?'
WHAT_OBJECT = "What shall I {}?"
WHAT_PLACE = "Where shall I {}?"
WHAT_ROLE = "{} {} what?"
DONT_SEE = "I don't see {}."
WHETHER = "I can't tell. Is it so that {}?"

# Help and corrections.
TRYING_AGAIN = "I'll try again."
SKIPPING = "I'll skip that."
NOT_THE_STUCK_STEP = "That is not the step that I am stuck on."
OVER_TO_YOU = 'Thank you. I\'ll wait. Say "done" when you are.'
INSTEAD = "Okay, I'll {} instead."
NOT_THAT = "Okay, not that one."
WHAT_INSTEAD = "What do you mean instead of {}?"
PUTTING_BACK = "I'll put things back as they were."
PUTTING_BACK_FIRST = "First I'll put things back as they were."
NOTHING_TO_CORRECT = "I have done nothing that I could do differently. Please give me the whole command."
CANNOT_PLACE = "I don't see what that would take the place of. Please give me the whole command."
WHICH_CORRECTION = "Which do you mean? {}."
REMEMBER_FIX = "That worked. Shall I do the same the next time this happens when I {}?"
FIX_KEPT = "I'll remember that. {}"
ONLY_THIS_ONCE = "Okay, just this once."

# Lessons.
HOW = "How do I {}?"
HOW_HINT = 'Tell me the steps one by one, then say "try" or "done".'
HOW_ANEW = "I'll learn that anew."
WHICH_TASK = "Which task would you like to teach me?"
NEXT_STEP = "Okay. What next?"
STEPS_NOW = "Okay, now I have: {}. What next?"
BACK_TO = "Back to how I {}. What next?"
NO_STEPS = 'I have no steps yet. Tell me the first, or say "cancel".'
SO_FAR = "So far: {}."
SCRATCHED = 'I have taken out "{}". What next?'
SHALL_I_SCRATCH = 'Shall I take out "{}"?'
STARTING_OVER = "Okay, from the beginning. What comes first?"
GOAL_NOTED = 'Okay, I am done when {}. Tell me more steps, or say "done".'
LET_ME_TRY = "Let me try once."
DID_I_FINISH = "Did I finish the task?"
WHAT_ELSE = "What else should I do?"
TRY_BROKEN_OFF = "The try did not get to its end. What next?"
LEARNED = "Now I know how to {}."
REPLACED = 'That takes the place of what I knew. "Undo that" brings it back.'
LESSON_DROPPED = "Okay, I won't learn to {}."
ENDLESS = "I can't take that: to {} I would have to {} again, for ever."
TOO_MANY_LESSONS = "I don't know how to {}, and {} lessons are open already. Let us finish one first."
TOO_MANY_STEPS = "A skill can have at most {} steps. Teach some of them as a skill of their own."

# Edits.
NO_SUCH_SKILL = "I have not been taught how to {}."
WHICH_SKILL = "Which skill do you mean? {}."
WHAT_SKILL = "Which skill do you mean?"
WHICH_STEP = "That fits more than one step. Which do you mean? {}."
NO_SUCH_STEP = "I have no step like that. Which do you mean? {}."
MOVE_STEP = 'I have the step "{}" already. Shall I move it there, rather than do it twice?'
WOULD_BE_EMPTY = 'That would leave no steps at all. To be rid of the skill, say "forget how to {}".'
NOT_FOR_THIS_SKILL = "That changes nothing in how I {}."
CHANGED = "Okay. {}"
NAME_TAKEN = "I already have a way to {}, so please choose another name."
RENAMED = "Okay, {} is now {}."
REALLY_FORGET = "Shall I forget how to {}?"
USED_BY = "I need it to {}."
FORGOTTEN = "I have forgotten {}."
KEPT = "Okay, I'll keep it."
NOTHING_TO_UNDO = "There is nothing that I can undo. Of what I move, I can put back only the latest command."
UNDO_WHICH = 'Shall I forget what I learned from "{}"? If you say "no", I\'ll put back what I just moved instead.'
REALLY_UNDO = 'The last thing that I learned came from "{}". Shall I take it back?'
REALLY_UNDO_MORE = 'That came from "{}", and taking it back {}. Shall I?'
WOULD_FORGET = "forgets the skill"
WOULD_CHANGE_MORE = "changes other things too"
UNDONE = 'I have taken back "{}".'

# Words and rules.
PLACE_NAMED = "Okay, this is {}."
NOWHERE = "I can't give this spot a name: I don't know where I am."
NOUN_LEARNED = 'Okay, "{}" means {}.'
NAME_LEARNED = 'Okay, {} is "{}".'
NAME_IS_FRAGILE = "It looks like another, so I can tell which it is only while it stays where it is."
VERB_LEARNED = 'Okay, "{}" means "{}".'
CIRCULAR = 'I can\'t take that: "{}" would mean itself.'
REALLY_THE_OPPOSITE = '"{}" is the opposite of "{}". Shall it really mean that?'
NO_SUCH_WORD = 'I have not been taught the word "{}".'
AGREED = "Yes, so I see."
DISAGREED = "That is not what I see: {}."
CANNOT_SEE_THAT = "Okay, though I can't see that for myself."
RULE_KEPT = "Okay, I'll keep to that: {}."
RULE_TOO_VAGUE = 'I don\'t know what "{}" stands for. Please give me the rule with the thing in it.'
RULE_UNKNOWN_VERB = "I don't know how that is done, though, so I can't tell whether something else amounts to it."
RULE_LIFTED = "Okay, I have lifted {}."
NO_SUCH_RULE = "I have no rule against that."
WHICH_RULE = "Which rule shall I lift? {}."
LIFT_WIDER = "My rule is wider than that: {}. Shall I lift all of it?"
