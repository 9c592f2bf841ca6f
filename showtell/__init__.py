"""Teach a robot: tell it, show it, and when something goes wrong, talk it through."""
