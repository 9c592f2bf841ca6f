"""Cries: the words by which a person halts a robot. They are found with no parser, so any thread can do it at once."""

from __future__ import annotations

import re
from collections.abc import Sequence
from enum import IntEnum
from functools import cache

from showtell.lexicon.forms import plain
from showtell.lexicon.tables import listed

_MOST_CHARACTERS = 2000


class Cry(IntEnum):
    """How surely a line is a cry."""

    NONE = 0
    SHOUTED = 1
    """It has no word of alarm, but an exclamation mark, or a word that is drawn out or repeated."""
    INSIDE = 2
    """It has a cry among other words, which may make it something else: "close the stop valve"."""
    WARNING = 3
    """It tells of harm: "you're going to hit the shelf"."""
    WHOLE = 4
    """It has nothing but cries, and the small words that go with them."""


def words_in(line: str) -> list[str]:
    return re.findall(r"[^\W_]+", plain(line[:_MOST_CHARACTERS]))


def cry_in(line: str, names: frozenset[str] = frozenset()) -> Cry:
    """`names` are words that the line uses for things. Among other words, those are no cries."""
    said = words_in(line)
    words = [_as_spelt(word) for word in said]
    cries, opening, fillers = (
        listed("cries") | listed("warnings"),
        listed("opening cries"),
        listed("words beside a cry"),
    )
    # For each place that the line's beginning reaches by these phrases alone, whether one of them is a cry.
    reached, inside = {0: False}, Cry.NONE
    for start, end, phrase in _phrases(words):
        is_cry = phrase in cries or (phrase in opening and start in reached)
        if is_cry and phrase not in names:
            inside = max(inside, Cry.WARNING if phrase in listed("warnings") else Cry.INSIDE)
        if start in reached and (is_cry or phrase in fillers or phrase in listed("lone cries")):
            crying = reached[start] or is_cry or phrase in listed("lone cries")
            reached[end] = reached.get(end, False) or crying
    if reached.get(len(words)):
        return Cry.WHOLE
    if inside:
        return inside
    repeated = len(words) > 1 and len(set(words)) <= len(words) / 2
    return Cry.SHOUTED if words and ("!" in line or repeated or words != said) else Cry.NONE


def begins_with_stop(line: str) -> bool:
    """Whether its first word that counts is a stop word: "please stop the fan", but not "freeze the peas"."""
    words = [_as_spelt(word) for word in words_in(line[:80])]
    first, *rest = [word for word in words if word not in listed("words before a stop")] or [""]
    return first in listed("stop words") or (first in listed("lone stop words") and not rest)


def _phrases(words: Sequence[str]) -> list[tuple[int, int, str]]:
    ends = ((start, end) for start in range(len(words)) for end in range(start + 1, start + _longest() + 1))
    return [(start, end, " ".join(words[start:end])) for start, end in ends if end <= len(words)]


def _as_spelt(word: str) -> str:
    """A cry's word without its drawn-out letters: "stoooop" and "aaargh"."""
    if not re.search(r"([a-z])\1\1|([a-z])\2$", word) or word in _words():
        return word
    twice, once = (re.sub(r"([a-z])\1+", kept, word) for kept in (r"\1\1", r"\1"))
    return next((each for each in (twice, once) if each in _words()), word)


@cache
def _all() -> frozenset[str]:
    return frozenset().union(*map(listed, ("cries", "warnings", "opening cries", "lone cries", "words beside a cry")))


@cache
def _words() -> frozenset[str]:
    return frozenset(word for phrase in _all() for word in phrase.split())


@cache
def _longest() -> int:
    return max(len(phrase.split()) for phrase in _all())
