"""What the robot proposes, where the words alone do not say what to do."""

TAKE_INSTEAD = "{}. Do you mean {}?"
MAKE_IT_SO = "{}. Shall I {} as well?"
NEEDS_LEAVE = "To {}, I would have to {}. May I?"
LIKE_PLACE = "I don't know where {} belongs, but {}. Does it go {} {} too?"
WHERE = "Where does {} belong?"
OWN_WAY = "I'll find my own way."
