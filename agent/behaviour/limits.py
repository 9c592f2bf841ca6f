"""How much the tree takes on. Each limit is far above what people ask for, and past it the robot asks for help."""

MOST_QUEUED = 200
"""Tasks and standing orders together."""
MOST_SCHEDULES = 500
TRIES = 3
"""How often an action is tried."""
TICK = 0.05
"""Seconds between ticks in real time. No timer is finer than that on simulated time either."""
