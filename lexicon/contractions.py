"""Contractions, and the words that they stand for."""

from __future__ import annotations

from functools import lru_cache

from showtell.lexicon.tables import headed

_ENDINGS = {"n't": "not", "'ll": "will", "'re": "are", "'ve": "have", "'d": "would", "'m": "am"}
_MOST_APOSTROPHES = 3
"""As in "I'd'n't've"."""
_BEFORE_IS = frozenset({"it", "that", "there", "here", "what", "where", "who", "how", "he", "she", "which", "when"})


@lru_cache(maxsize=4096)
def expand(token: str) -> tuple[str, ...]:
    """The words of a lower-case token: "don't" and "dont" are "do not". A possessive or any other word stays alone."""
    word = token.replace("’", "'")
    if word.count("'") > _MOST_APOSTROPHES:
        return (token,)
    if words := headed("contractions").get(word):
        return tuple(words[0].split())
    if word.endswith("'s") and word[:-2] in _BEFORE_IS:
        return word[:-2], "is"
    for ending, meaning in _ENDINGS.items():
        if word.endswith(ending) and word != ending:
            return *expand(word.removesuffix(ending)), meaning
    return (token,)
