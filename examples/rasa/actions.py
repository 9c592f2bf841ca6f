"""The assistant's actions. The action server finds Showtell's by this import."""

from showtell.rasa import ActionShowtell

__all__ = ["ActionShowtell"]
