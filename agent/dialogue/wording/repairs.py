"""What the robot says about the steps of a lesson, about versions, and about fixes."""

I_HEAR_YOU = "I hear you."

# Steps.
STEP_TAKEN = "Step {}: {}. What next?"
STEPS_TAKEN = "Steps {} to {}: {}. What next?"
NOT_A_STEP = 'If that was a new command and no step, say "cancel" first.'
OPENED = '{} Tell me what to add or change, and then say "done".'
WHAT_FOR_THE_STEP = 'What should I do in place of "{}"?'
WHAT_TO_CHANGE = "Tell me the step, or what to change."
LEFT_AS_IT_WAS = "Okay, I'll {} as before."
END_AND_DO = "Shall I keep the lesson as it is, and {} now?"
IS_IT_A_STEP = 'That is not so now. Is "{}" the next step?'
TRY_GOES_ON = "Okay, now I have: {}."
LESSON_LOST = "The lesson on how to {} was not ended, so nothing of it is kept."

# Versions.
NO_SUCH_VERSION = "I have no such version of how to {}. There {}."
RESTORED = "I have gone back to version {}. {}"
NOTHING_TO_REDO = "I have undone nothing that I could bring back."
REDONE = 'I have brought back "{}".'

# Help.
STILL_NOT_SO = 'But {}. Say "done" once more to go on anyway, or "try again".'
SKIP_THIS_TOO = "{} Shall I skip this step?"
USE_THIS = "{} Shall I use {}?"
HERE_TOO = "{} Shall I use {} for this too?"
ROUND_ENDED = "I'll do no more with {}."
IS_ROUND_ENDED = 'Is that the end of it for {}? If you say "no", I\'ll go on to {}.'
GOING_ON_WITHOUT = "Going on without {}."
NOT_IN_THE_TASK = "What is left to do has nothing like that in it."
NOT_GOING_TO = "Okay. I have no task, order or skill in which I {}."
TOLD_TO_STOP = "You told me to {}."
ON_STEP = "I am at step {} of {} of how to {}: {}."
STEPS_LEFT = "Still to come: {}."
ROUNDS_LEFT = "After that I have still to {}."
TALLY = "That makes {} of {} done."
FIX_USED = "I could not {}{}, so I did as you told me to then."

# Fixes.
FIX_NOT_KEPT = 'I have not kept that fix. "Remember that" still keeps it.'
WILL_KEEP = "I will, if it works."
NOTHING_TO_KEEP = "There is no fix or correction for me to keep."
CANNOT_LIMIT = "I can't tell my runs apart by that, so I have kept nothing."
NO_FIXES = "I have no fixes."
FIX = "when I {}: {}"
FIXES = "My fixes: {}."
WHICH_FIX = "Which fix? {}."
FIX_FORGOTTEN = "I have forgotten that fix. {}"
