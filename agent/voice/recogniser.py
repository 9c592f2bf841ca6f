"""What a speech recogniser must do."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING, Protocol

from showtell.lexicon.immutable import immutable

if TYPE_CHECKING:
    from showtell.agent.voice.audio import Samples


@immutable
class Hypothesis:
    """What may have been said, and the natural logarithm of how likely that is."""

    text: str
    score: float


class Transcription(Protocol):
    """One utterance. More sound may be added after it has been asked for a hypothesis."""

    def add(self, sound: Samples) -> None: ...

    def best(self) -> Hypothesis:
        """The quick first guess. Its text is empty if there were no words."""

    def others(self) -> list[Hypothesis]:
        """Further guesses, which may take longer."""

    def score(self, text: str) -> float | None:
        """How well a text fits the sound, or None if the engine cannot tell.

        Unlike the score of `best`, it does not count against a text that more was said, so it is on the high side.
        """


class Spotter(Protocol):
    """A rough and fast transcription, in which only the stop word is looked for."""

    def hear(self, sound: Samples, ended: bool) -> bool:
        """Whether it was just said, given the sound since the last call. After `ended`, the next call starts afresh."""


class Recogniser(Protocol):
    def begin(self, words: Sequence[str]) -> Transcription:
        """Starts an utterance, leaning towards these words, of which the first matter most."""

    def spotter(self) -> Spotter:
        """A spotter that can run on another thread while an utterance is transcribed."""
