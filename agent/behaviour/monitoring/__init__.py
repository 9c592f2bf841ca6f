"""Noticing, while the robot moves, that something feels wrong."""
