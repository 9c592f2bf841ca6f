"""A table from phrases to values, which is given wordings and unfolds them only along the words that are looked up.

A thousand wordings stand for tens of thousands of phrases, and a conversation meets few of those.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import cached_property
from typing import Generic, TypeVar

from showtell.grammar.ccg.wordings import Parts, Phrase, PhrasePattern

T = TypeVar("T")


class _Prefix(Generic[T]):
    """A node of the trie: what is left of each wording, by its number, after the words that lead here."""

    def __init__(self, makers: Sequence[Callable[[], T]]) -> None:
        self._makers = makers
        self.rests: list[tuple[int, Parts]] = []

    @cached_property
    def unfolded(self) -> tuple[list[T], dict[str, _Prefix[T]]]:
        """The values of the wordings that may end here, and the node after each word that may come next."""
        ended: set[int] = set()
        following: dict[str, _Prefix[T]] = {}
        waiting = self.rests.copy()
        while waiting:
            number, rest = waiting.pop()
            if not rest:
                ended.add(number)
            elif isinstance(first := rest[0], PhrasePattern):
                for choice in first.choices:
                    waiting.append((number, choice + rest[1:]))
            else:
                if first not in following:
                    following[first] = _Prefix(self._makers)
                following[first].rests.append((number, rest[1:]))
        return [self._makers[number]() for number in sorted(ended)], following


class PhraseTable(Mapping[Phrase, list[T]], Generic[T]):
    """A phrase has the value of each wording that stands for it, in the order of adding. Add all before any look-up."""

    def __init__(self) -> None:
        self.wordings: list[PhrasePattern] = []
        self._values: list[Callable[[], T]] = []
        self._root = _Prefix(self._values)

    def add(self, wording: PhrasePattern, value: Callable[[], T]) -> None:
        self._root.rests.append((len(self.wordings), (wording,)))
        self.wordings.append(wording)
        self._values.append(value)

    def added(self) -> list[T]:
        """The value of each wording."""
        return [value() for value in self._values]

    def prefixes(self, words: Sequence[str]) -> Iterator[tuple[int, list[T]]]:
        """The length and the values of each phrase that these words start with."""
        following = self._root.unfolded[1]
        for length, word in enumerate(words, 1):
            if word not in following:
                return
            values, following = following[word].unfolded
            if values:
                yield length, values

    def __getitem__(self, phrase: Phrase) -> list[T]:
        for length, values in self.prefixes(phrase):
            if length == len(phrase):
                return values
        raise KeyError(phrase)

    def __iter__(self) -> Iterator[Phrase]:
        return iter(dict.fromkeys(phrase for wording in self.wordings for phrase in wording.phrases()))

    def __len__(self) -> int:
        return sum(1 for _ in self)
