"""The nouns and adjectives that fit one thing, and the keys by which a scene indexes its things for them."""

from __future__ import annotations

import re
from collections.abc import Hashable, Iterable
from functools import lru_cache

from showtell.grammar.frames import SAME_NOUN
from showtell.lexicon.forms import plain, singular
from showtell.lexicon.meanings import is_kind_of, opposite, same_meaning
from showtell.lexicon.numbers import numbers_at
from showtell.lexicon.tables import listed
from showtell.task_memory.indexes import Keys
from showtell.task_memory.scene import Thing

_HUMP = re.compile(r"(?<=[a-z])(?=[A-Z])")
"""A thing that a detector calls BlueBox is the blue box."""
PLACE_NOUNS = listed("place nouns")


def is_a(thing: Thing, kind: str) -> bool:
    """Whether a thing is of a kind, by its own kind, the head of that, or the lexicon. "A or b" is either."""
    return _is_a(thing.kind, thing.names, kind) or (thing.container and kind == "container")


@lru_cache(maxsize=16384)
def _is_a(own: str, names: tuple[str, ...], kind: str) -> bool:
    words = _words(own, names)
    return any(each in words or is_kind_of(plain(own), each) for each in map(plain, kind.split(" or ")))


def is_akin(thing: Thing, noun: str) -> bool:
    """Whether the noun fits as a synonym or a wider kind."""
    if (thing.place and noun in PLACE_NOUNS) or (thing.container and noun == "container"):
        return True
    return _is_akin(thing.kind, thing.names, noun)


@lru_cache(maxsize=32768)
def _is_akin(kind: str, names: tuple[str, ...], noun: str) -> bool:
    return any(same_meaning(name, noun) or is_kind_of(name, noun) for name in map(plain, (kind, *names)))


@lru_cache(maxsize=64)
def by_kinds(kinds: frozenset[str]) -> Keys[Thing]:
    known: dict[Hashable, list[str]] = {}

    def keys(thing: Thing) -> list[str]:
        if (sort := (thing.kind, thing.names, thing.container)) not in known:
            known[sort] = [kind for kind in kinds if is_a(thing, kind)]
        return known[sort]

    return keys


def by_sort(thing: Thing) -> tuple[Hashable]:
    return ((thing.kind, thing.names, thing.place, thing.container),)


def by_attributes(thing: Thing) -> tuple[Hashable]:
    return (thing.attributes,)


def by_word(thing: Thing) -> Iterable[Hashable]:
    marker = () if thing.marker is None else (f"marker {thing.marker}",)
    return (*_words(thing.kind, thing.names), *marker, *(("grid",) if thing.grid else ()))


@lru_cache(maxsize=16384)
def _words(kind: str, names: tuple[str, ...]) -> frozenset[str]:
    """A thing's names, its kind, and the head of either."""
    whole = map(plain, (kind, *names, *map(_in_digits, names), *(_HUMP.sub(" ", name) for name in names)))
    heads = ((name, singular(name), *(name.split(" ", n)[-1] for n in range(1, name.count(" ") + 1))) for name in whole)
    return frozenset().union(*heads) - {SAME_NOUN}  # "The red one" is not "drawer one".


def _in_digits(name: str) -> str:
    """ "Bay two" is "bay 2" too."""
    head, _, last = plain(name).rpartition(" ")
    return f"{head} {found[0][0]:g}" if head and (found := numbers_at((last,), 0)) else name


@lru_cache(maxsize=4096)
def is_among(adjective: str, attributes: tuple[str, ...]) -> bool:
    own = [plain(word) for word in attributes]
    if any(opposite(word, adjective) for word in own):
        return False
    return any(adjective in (word, *word.split()) or same_meaning(word, adjective) for word in own)
