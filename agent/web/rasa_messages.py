"""A reply as Rasa's messages."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any


def as_messages(said: Sequence[str], options: Sequence[str]) -> list[dict[str, Any]]:
    """One for each thing that the robot said. The last has the open question's options, as buttons that say them."""
    messages: list[dict[str, Any]] = [{"text": text} for text in said]
    if messages and options:
        messages[-1]["buttons"] = [{"title": option, "payload": option} for option in options]
    return messages
