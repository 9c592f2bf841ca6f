"""Whose turn it is, what "it" means, which question is open, lessons and repairs."""
