"""Talks, decides and acts. Internal: the public names are in `showtell`."""
