"""The person's own wordings: using those that are stored, learning new ones, and asking about half a line."""
