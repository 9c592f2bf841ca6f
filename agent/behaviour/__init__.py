"""Frames to behaviour trees: nodes, grounding and the planner."""
