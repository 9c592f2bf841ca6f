"""Words to frames and back. Internal: the public names are in `showtell`."""
