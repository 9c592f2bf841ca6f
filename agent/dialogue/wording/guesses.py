"""How the robot reads back what it has only guessed, and what it says if it has no guess."""

NEXT_STEP = "Is the next step {}?"
LAST_STEP = "Is the last step {}?"
IS_IT_INSTEAD = "Is it {} in place of what you said?"
IS_IT_A_CHANGE = "Did you mean {}, in {}?"
SHALL_I_DROP = "Shall I take out {}?"
SHALL_I_INSTEAD = "Shall I {} in place of {}?"
IS_IT_THE_END = "Is that the end of the lesson?"
NO_STEP = 'Sorry, I could make no step of that. Say it another way, or say "done".'
SHALL_I = "Shall I {}?"
SHALL_I_USE = "Shall I use {} in place of {}?"
SHALL_I_SKIP = "Shall I go on without {}?"
NO_HELP = 'Sorry, I could not tell what to do from that. Name another thing or place, or say "skip it" or "give up".'
IS_THAT_A_YES = "Is that a yes?"
YES_OR_NO = "I can't tell whether that is a yes or a no."
IS_IT_A_LESSON = "Do you want to teach me how to {}?"
IS_IT_ONE_MORE = "Is {} one more step of how to {}?"
NOT_TAKEN = 'I have left "{}" aside.'
A_LESSON = "learn how to {}"
