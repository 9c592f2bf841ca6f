"""Contractions, and the words that they stand for."""

from __future__ import annotations

from functools import lru_cache

from showtell.lexicon.tables import headed
from showtell.lexicon.word_lists import word_map, word_set

_MOST_APOSTROPHES = 3
"""As in "I'd'n't've"."""


@lru_cache(maxsize=4096)
def expand(token: str) -> tuple[str, ...]:
    """The words of a lower-case token: "don't" and "dont" are "do not". A possessive or any other word stays alone."""
    word = token.replace("’", "'")
    if word.count("'") > _MOST_APOSTROPHES:
        return (token,)
    if words := headed("contractions").get(word):
        return tuple(words[0].split())
    if word.endswith("'s") and word[:-2] in word_set("words before is"):
        return word[:-2], "is"
    for ending, meaning in word_map("contracted endings").items():
        if word.endswith(ending) and word != ending:
            return *expand(word.removesuffix(ending)), meaning
    return (token,)
