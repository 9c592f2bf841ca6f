"""A person's own way of saying something, as it is stored and as it is written in a skill file."""

from __future__ import annotations

import re

from showtell.grammar.tokens import COMMA, STOP, tokenize
from showtell.lexicon.cries import Cry, begins_with_stop, cry_in
from showtell.lexicon.errors import BadInput
from showtell.lexicon.immutable import immutable
from showtell.lexicon.word_lists import word_set

THING, AMOUNT = "thing", "amount"
MOST_SLOTS = 4

_SLOT = re.compile(rf"(\{{(?:{THING}|{AMOUNT})\d?\}})")


@immutable
class Wording:
    """A line that stands for another: "do your thing with {thing}" for "put {thing} in the box".

    `said` is plain words and slots. One that `is_word` has no slots, and stands for its meaning within any line.
    """

    said: str
    meaning: str
    is_word: bool = False

    @property
    def own_words(self) -> set[str]:
        """Those that its meaning does not have."""
        return {word for word in self.said.split() if not is_slot(word)} - {*_words(self.meaning)}

    def filled(self, fillers: dict[str, str]) -> str:
        return _SLOT.sub(lambda slot: fillers.get(slot[0], slot[0]), self.meaning)


def slot(kind: str, earlier: int) -> str:
    """The name of a slot that has so many of its kind before it."""
    return f"{{{kind}{earlier + 1 if earlier else ''}}}"


def is_slot(word: str, kind: str = "") -> bool:
    return word.startswith(f"{{{kind}")


def is_guarded(text: str) -> bool:
    """Whether a text has a stop, a cry or a negation, and so always means just what it says."""
    return begins_with_stop(text) or cry_in(text) >= Cry.INSIDE or not word_set("denials").isdisjoint(_words(text))


def checked(said: str, meaning: str, *, is_word: bool = False) -> Wording:
    """From its two sides as typed. Raises `BadInput` for one that could not be used."""
    words = _words(said)
    slots = [word for word in words if is_slot(word)]
    if len(words) == len(slots) or not _words(meaning):
        raise BadInput("a wording needs words of its own, and a meaning.")
    if is_guarded(said) or is_guarded(meaning):
        raise BadInput("a wording cannot have a stop, a cry or a negation in it.")
    if {"{", "}"} & {*_SLOT.sub("", said + meaning)} or (is_word and slots):
        raise BadInput("the slots are {thing}, {thing2}, {amount} and so on, and a word has none.")
    if sorted(slots) != sorted({*_SLOT.findall(meaning)}) or len(slots) > MOST_SLOTS:
        raise BadInput(f"a wording has up to {MOST_SLOTS} slots, each of them once, and its meaning has the same.")
    return Wording(" ".join(words), " ".join(meaning.split()), is_word)


def _words(text: str) -> list[str]:
    pieces = ([piece] if _SLOT.fullmatch(piece) else [t.word for t in tokenize(piece)] for piece in _SLOT.split(text))
    return [word for piece in pieces for word in piece if word not in (COMMA, STOP)]
