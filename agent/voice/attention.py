"""Whether an utterance is meant for the robot: by its sense, by a wake word, or by a key. "Stop" always is."""

from __future__ import annotations

import math
from collections.abc import Callable
from typing import Literal, TypeAlias

from showtell.agent.voice.heard import Heard

AttentionMode: TypeAlias = Literal["open", "wake", "push"]

AFTER_A_CALL = 10
"""Seconds for which the robot attends after the key, or its name alone."""
AFTER_A_QUESTION = 15
"""Seconds after the robot has asked something, in which the answer needs no wake word."""


class Attention:
    """Times are those at which an utterance began, so that a long one is not cut off."""

    def __init__(self, mode: AttentionMode, clock: Callable[[], float]) -> None:
        self.mode, self._clock = mode, clock
        self._called = self._asked = -math.inf

    def call(self) -> None:
        self._called = self._clock()

    def ask(self) -> None:
        self._asked = self._clock()

    def admits(self, heard: Heard) -> bool:
        began = self._clock() - heard.seconds
        if heard.is_stop or heard.called or began - self._called < AFTER_A_CALL:
            self._called = -math.inf
            return True
        if self.mode == "wake":
            return heard.relevant and began - self._asked < AFTER_A_QUESTION
        return heard.relevant and self.mode == "open"
