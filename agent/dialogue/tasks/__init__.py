"""Giving, stopping, correcting and forbidding tasks, and reporting on them."""
