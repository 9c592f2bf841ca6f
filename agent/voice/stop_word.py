"""The fast path for a cry: spotting it, and the brake that a hit puts on until the full transcript is known."""

from __future__ import annotations

from typing import Protocol

from showtell.agent.voice.homophones import likeness, words_of
from showtell.lexicon.cries import Cry, begins_with_stop, cry_in


def has_stop_word(text: str) -> bool:
    """Anywhere in it, since the words before it may have been misheard."""
    return any(map(begins_with_stop, words_of(text)))


def has_cry(text: str) -> bool:
    return cry_in(text) >= Cry.INSIDE


def may_be_stop(text: str) -> bool:
    """Whether a rough transcript is reason to pause. Alone, "stopped", "stock" and "top" are as well."""
    words = words_of(text)
    return has_cry(text) or (len(set(words)) == 1 and likeness(words[0], "stop") >= 0.6)


class Brake(Protocol):
    """Halts are counted, so that the verdict on one hit cannot let the robot go while another is open."""

    def halt(self) -> None: ...

    def release(self) -> None: ...
