"""Turns logical forms into frames."""
