"""Goals to actions. It knows nothing of words."""
