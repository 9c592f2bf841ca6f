"""The action by which a Rasa assistant hands robot talk to Showtell. It needs the `rasa` extra."""

from showtell.agent.web.rasa_action import ActionShowtell

__all__ = ["ActionShowtell"]
