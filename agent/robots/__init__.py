"""The `Robot` protocol, and the robots behind it."""
