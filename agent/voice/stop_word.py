"""The fast path for "stop": spotting it, and the brake that a hit puts on until the full transcript is known."""

from __future__ import annotations

from typing import Protocol

from showtell.agent.dialogue.turns.stop_word import is_stop
from showtell.agent.voice.homophones import likeness, words_of


def has_stop_word(text: str) -> bool:
    """Anywhere in it, since the words before it may have been misheard."""
    return any(map(is_stop, words_of(text)))


def may_be_stop(text: str) -> bool:
    """Whether a rough transcript is reason to pause. Alone, "stopped", "stock" and "top" are as well."""
    words = words_of(text)
    return has_stop_word(text) or (len(set(words)) == 1 and likeness(words[0], "stop") >= 0.6)


class Brake(Protocol):
    """Halts are counted, so that the verdict on one hit cannot let the robot go while another is open."""

    def halt(self) -> None: ...

    def release(self) -> None: ...
