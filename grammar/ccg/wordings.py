"""Patterns that stand for many phrases: `(skip | leave) [it] out`."""

from __future__ import annotations

import re
from functools import lru_cache

from showtell.grammar.ccg.entries import Phrase
from showtell.grammar.ccg.pieces import Mistake, Pieces

MOST_PHRASES = 10_000
LONGEST_PHRASE = 30
_PIECE = re.compile(r"'[^ ]'|[()\[\]|]|[^\s()\[\]|]+")
_CLOSING = {"(": ")", "[": "]"}


@lru_cache(maxsize=16)
def wordings(pattern: str) -> tuple[Phrase, ...]:
    """The phrases of a pattern. `|` parts choices, `[...]` may be left out, and `'('` is a bracket itself."""
    phrases = _choices(Pieces(_PIECE, pattern), "")
    if () in phrases:
        raise Mistake("every word of the wording may be left out")
    return tuple(dict.fromkeys(phrases))


def _choices(pieces: Pieces, closing: str) -> list[Phrase]:
    finished: list[Phrase] = []
    current: list[Phrase] = [()]
    while pieces.next != closing:
        if not pieces.next:
            raise pieces.mistake(f"the wording lacks a closing {closing}")
        if pieces.next in (")", "]"):
            raise pieces.mistake(f"the wording has a stray {pieces.next}")
        piece = pieces.take()
        if piece == "|":
            finished += current
            current = [()]
            continue
        if piece in _CLOSING:
            inner = _choices(pieces, _CLOSING[piece]) + ([()] if piece == "[" else [])
        else:
            inner = [(piece[1] if len(piece) == 3 and piece[0] == piece[2] == "'" else piece,)]
        if len(finished) + len(current) * len(inner) > MOST_PHRASES:
            raise Mistake(f"the wording stands for more than {MOST_PHRASES:,} phrases")
        current = [before + after for before in current for after in inner]
        if max(map(len, current)) > LONGEST_PHRASE:
            raise Mistake(f"the wording is more than {LONGEST_PHRASE} words long")
    pieces.take()
    return finished + current
