"""The fast path for "stop": spotting it, and the brake that a hit puts on until the full transcript is known."""

from __future__ import annotations

import threading
from collections.abc import Callable

from agent.voice.alike import likeness, words_of

STOP_WORDS = ("stop", "halt", "freeze")


def has_stop_word(text: str) -> bool:
    return any(word in STOP_WORDS for word in words_of(text))


def may_be_stop(text: str) -> bool:
    """Whether a rough transcript is reason to pause. Alone, "stopped", "stock" and "top" are as well."""
    words = words_of(text)
    return has_stop_word(text) or (len(set(words)) == 1 and likeness(words[0], "stop") >= 0.6)


class Brake:
    """Counts hits, so that the verdict on an earlier one cannot let the robot go while a later one is open."""

    def __init__(self, halt: Callable[[], object], release: Callable[[], object]) -> None:
        self._halt, self._release = halt, release
        self._lock = threading.Lock()
        self._presses = 0

    def press(self) -> None:
        with self._lock:
            self._presses += 1
            self._halt()

    def lift(self, presses: int = 1) -> None:
        with self._lock:
            self._presses -= presses
            if presses and not self._presses:
                self._release()
