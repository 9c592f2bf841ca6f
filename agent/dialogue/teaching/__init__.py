"""Lessons, and changes to the skills and words that they gave."""
