"""What words refer to in a conversation, and the questions that settle it."""
