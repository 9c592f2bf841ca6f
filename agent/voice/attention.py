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
IN_CONVERSATION = 30
"""Seconds after the robot was last called or last spoke, in which an open microphone takes an order on trust."""


class Attention:
    """Times are those at which an utterance began, so that a long one is not cut off."""

    def __init__(self, mode: AttentionMode, clock: Callable[[], float]) -> None:
        self.mode, self._clock = mode, clock
        self._called = self._asked = -math.inf
        self._conversed = clock()

    def call(self) -> None:
        self._called = self._conversed = self._clock()

    def converse(self) -> None:
        self._conversed = self._clock()

    def is_overheard(self, heard: Heard) -> bool:
        """Whether an utterance comes out of the blue, and so may well be for someone else."""
        is_silence_over = self._clock() - heard.seconds - self._conversed > IN_CONVERSATION
        return self.mode == "open" and is_silence_over and not (heard.called or heard.is_stop or heard.is_signal)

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
