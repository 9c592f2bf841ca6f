"""What the robot says about a memory that it shares with others."""

MEMORY_LOST = "I have lost my memory's server. I keep my skills and rules, but cannot store anything new. {}"
MEMORY_BACK = "My memory's server is back, and I have caught up."
LACKS_AN_ACTION = "To {} I would have to {}, and I have no action or skill for that."
