"""Words to the things and actions at hand, and the check of a whole command."""
