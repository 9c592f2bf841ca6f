"""What the robot says about its own hearing."""

GREETING = "I am listening. Tell me what to do, or teach me something new."
"""It is long enough for the echo canceller to learn the room before anything moves."""
NOT_CAUGHT = "Sorry, I did not catch that."
LOST = "I have lost the microphone or the speaker, so I have stopped. Plug it in again."
FOUND = "I can hear you again."
GO_ON = 'Say "continue" when I should go on.'
