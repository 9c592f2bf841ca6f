"""Talking through a move that felt wrong, and keeping what to do about it."""
