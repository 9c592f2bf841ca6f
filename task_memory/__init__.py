"""What the robot knows. Internal: the public names are in `showtell`."""
