"""How much one command may come to. Each limit is far above the usual, and past it the robot asks for help."""

DEEPEST = 30
"""Skills that are running inside each other."""
MOST_STEPS_AT_ONCE = 10_000
"""Steps that end within one tick, and so with no action and no wait between them."""
MOST_PLANNED_AHEAD = 12
"""Actions and goals that the check of a whole command plans for. Of later ones it checks only the words."""
MOST_CHECKED = 2_000
"""Steps that the check of a whole command looks at."""
