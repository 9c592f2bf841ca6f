"""Patterns that stand for many phrases: `(skip | leave) [it] out`."""

from __future__ import annotations

import re
from functools import lru_cache

from grammar.ccg.entries import Phrase

_PIECE = re.compile(r"'[^ ]'|[()\[\]|]|[^\s()\[\]|]+")
_CLOSING = {"(": ")", "[": "]"}


@lru_cache(maxsize=256)
def wordings(pattern: str) -> tuple[Phrase, ...]:
    """The phrases of a pattern. `|` parts choices, `[...]` may be left out, and `'('` is a bracket itself.

    Raises `ValueError` where the brackets do not match, or the pattern allows saying nothing.
    """
    pieces = _PIECE.findall(pattern)[::-1]
    phrases = _choices(pieces, None)
    if () in phrases:
        raise ValueError("every word of the wording may be left out")
    return tuple(dict.fromkeys(phrases))


def _choices(pieces: list[str], closing: str | None) -> list[Phrase]:
    finished: list[Phrase] = []
    current: list[Phrase] = [()]
    while (piece := pieces.pop() if pieces else None) != closing:
        if piece is None:
            raise ValueError(f"the wording lacks a closing {closing}")
        if piece in (")", "]"):
            raise ValueError(f"the wording has a stray {piece}")
        if piece == "|":
            finished += current
            current = [()]
        elif piece in _CLOSING:
            inner = _choices(pieces, _CLOSING[piece]) + ([()] if piece == "[" else [])
            current = [before + after for before in current for after in inner]
        else:
            word = (piece[1] if len(piece) == 3 and piece[0] == piece[2] == "'" else piece,)
            current = [before + word for before in current]
    return finished + current
