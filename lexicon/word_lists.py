"""The lists of words that the rules of the parser, the lexicon and the wording name, from `data/word_lists.txt`."""

from __future__ import annotations

from collections.abc import Mapping
from functools import cache

from showtell.lexicon.tables import groups

FILE = "word_lists.txt"


@cache
def in_order(name: str) -> tuple[str, ...]:
    """The words of a list, as they are written. An item `@other` stands for the words of that list."""
    items = (item for line in groups(name, FILE) for item in line)
    return tuple(word for item in items for word in (in_order(item[1:]) if item.startswith("@") else (item,)))


@cache
def word_set(name: str) -> frozenset[str]:
    return frozenset(in_order(name))


@cache
def word_map(name: str) -> Mapping[str, str]:
    """A list whose items are `word = what it stands for`."""
    return {word: meaning for word, _, meaning in (item.partition(" = ") for item in in_order(name))}
