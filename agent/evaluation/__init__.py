"""Batch evaluation: how much of a public corpus of instructions Showtell understands."""
