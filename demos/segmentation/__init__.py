"""Splits a hand's movement into reach, grasp, carry, release and idle (ILBERT §3.1)."""
