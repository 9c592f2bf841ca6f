"""What the robot says about stated facts."""

NOTED = "I'll remember that {}."
NO_LONGER = "I had been told that {}."
UNCLEAR = 'I don\'t know what "{}" stands for, so I have stored nothing. Please name the thing.'
TOLD = "I've been told that {}."
NOT_TOLD = "I haven't been told that."
NOTHING_TOLD = "I haven't been told anything about that."
