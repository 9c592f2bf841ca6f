"""Everything that the robot says is worded here."""
