"""The nodes of the behaviour tree, one kind to a file."""
