"""The robot's speech: queued, made on its own thread, cut off when the person talks, and known when it is heard."""

from __future__ import annotations

import threading
from collections import deque
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from rapidfuzz import fuzz

from showtell.agent.voice.audio import Samples, joined
from showtell.agent.voice.homophones import words_of
from showtell.agent.voice.synthesis import Synthesiser
from showtell.agent.voice.wording import for_the_ear
from showtell.lexicon.errors import ShowtellError

BACKLOG = 40
"""Sentences that may wait. If the robot has more to say than time to say it, the oldest go."""
OWN_WORDS = 75
"""How closely, out of 100, a transcript must match the robot's sentence to be taken for its echo."""


@dataclass(slots=True)
class _Sentence:
    text: str
    sound: Samples | None = None
    played: int = 0
    interrupted: bool = False


class SpeechOutput:
    """Nothing here blocks. Whatever plays the sound asks for it with `next_sound`."""

    def __init__(self, synthesiser: Synthesiser, on_error: Callable[[ShowtellError], None]) -> None:
        self._synthesiser, self._on_error = synthesiser, on_error
        self._changed = threading.Condition()
        self._queue: deque[_Sentence] = deque(maxlen=BACKLOG)
        self._held: list[_Sentence] | None = None
        self._lately: deque[str] = deque(maxlen=3)
        self._closed = False
        threading.Thread(target=self._synthesise, name="speech", daemon=True).start()

    def say(self, text: str) -> None:
        with self._changed:
            if not self._closed:
                self._queue.extend(_Sentence(sentence) for sentence in for_the_ear(text))
                self._changed.notify_all()

    @property
    def is_speaking(self) -> bool:
        return bool(self._queue or self._held)

    @property
    def is_preparing(self) -> bool:
        """Whether some sentence has yet to be turned into sound."""
        with self._changed:
            return any(sentence.sound is None for sentence in self._queue)

    @property
    def lately(self) -> str:
        """The sentences that were last played, or begun."""
        with self._changed:
            return " ".join(self._lately)

    def next_sound(self, count: int) -> Samples:
        """The next samples to play, which are zeros when there is nothing to say."""
        with self._changed:
            sound = joined([])
            if self._queue and self._held is None and (sentence := self._queue[0]).sound is not None:
                if not sentence.played:
                    self._lately.append(sentence.text)
                sound = sentence.sound[sentence.played : sentence.played + count]
                sentence.played += count
                if sentence.played >= len(sentence.sound):
                    self._queue.popleft()
            return np.pad(sound, (0, count - len(sound)))

    def hold(self) -> None:
        """Falls silent, since someone is talking. `resume` or `drop` must follow."""
        with self._changed:
            # A sentence gives way only once. Otherwise a radio, or its own echo, would keep the robot from ever ending.
            if self._held is None and not (self._queue and self._queue[0].interrupted):
                self._held = list(self._queue)
                self._queue.clear()

    def resume(self) -> None:
        """The talk was not for the robot, so it starts its sentence again."""
        with self._changed:
            held, self._held = self._held, None
            if held:
                held[0].played, held[0].interrupted = 0, True
                self._queue = deque([*held, *self._queue], BACKLOG)
            self._changed.notify_all()

    def drop(self) -> None:
        """The person has spoken, and what was left to say is out of date."""
        with self._changed:
            self._held = None
            self._queue.clear()

    def give_up(self, error: ShowtellError) -> None:
        """Reports why there can be no more speech. The conversation goes on in text."""
        if not self._closed:
            self._on_error(error)
            self.close()

    def close(self) -> None:
        with self._changed:
            self._closed = True
            self.drop()
            self._changed.notify_all()
        self._synthesiser.close()

    def _synthesise(self) -> None:
        while sentence := self._next_unmade():
            try:
                sentence.sound = self._synthesiser.synthesise(sentence.text)
            except ShowtellError as error:
                self.give_up(error)

    def _next_unmade(self) -> _Sentence | None:
        with self._changed:
            while not self._closed:
                if unmade := next((sentence for sentence in self._queue if sentence.sound is None), None):
                    return unmade
                self._changed.wait()
            return None


def is_echo_of(said: str, heard: str) -> bool:
    """Whether a transcript could be a stretch of what the robot said."""
    own, other = (f" {' '.join(words_of(' '.join(for_the_ear(text))))} " for text in (said, heard))
    if len(other.split()) == 1:
        return other in own
    return len(other) <= 1.3 * len(own) + 5 and fuzz.partial_ratio(other, own) >= OWN_WORDS
