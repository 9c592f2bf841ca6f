"""Talking a failure through, and keeping the fix."""
