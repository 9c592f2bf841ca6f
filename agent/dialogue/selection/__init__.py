"""Which reading of a line is meant: its features, their weights, and the one score."""
