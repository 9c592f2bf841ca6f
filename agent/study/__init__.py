"""The log of a user study, and refitting the readings' weights on it."""
