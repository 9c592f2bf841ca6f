"""Patterns that stand for many phrases: `(skip | leave) [it] out`."""

from __future__ import annotations

import re
from collections.abc import Iterator
from itertools import chain, product
from typing import NamedTuple, TypeAlias

from showtell.grammar.ccg.pieces import Mistake, Pieces

Phrase: TypeAlias = tuple[str, ...]
Parts: TypeAlias = "tuple[str | Wording, ...]"
"""Words and bracketed wordings, one after another."""

MOST_PHRASES = 10_000
LONGEST_PHRASE = 30
_PIECE = re.compile(r"'[^ ]'|[()\[\]|]|[^\s()\[\]|]+")
_CLOSING = {"(": ")", "[": "]"}


class Wording(NamedTuple):
    """A choice among sequences. It stands for `size` phrases, counting repeats, of up to `longest` words."""

    choices: tuple[Parts, ...]
    size: int
    longest: int
    may_be_empty: bool

    def phrases(self) -> Iterator[Phrase]:
        for parts in self.choices:
            options = ([(part,)] if isinstance(part, str) else part.phrases() for part in parts)
            yield from (tuple(chain(*chosen)) for chosen in product(*options))

    def last_words(self) -> Iterator[str]:
        for parts in self.choices:
            for part in reversed(parts):
                if isinstance(part, str):
                    yield part
                    break
                yield from part.last_words()
                if not part.may_be_empty:
                    break

    def words(self) -> Iterator[str]:
        for part in chain(*self.choices):
            if isinstance(part, str):
                yield part
            else:
                yield from part.words()


def wording(pattern: str) -> Wording:
    """Reads a pattern. `|` parts choices, `[...]` may be left out, and `'('` is a bracket itself."""
    read = _choices(Pieces(_PIECE, pattern), "")
    if read.may_be_empty:
        raise Mistake("every word of the wording may be left out")
    if read.size > MOST_PHRASES:
        raise Mistake(f"the wording stands for more than {MOST_PHRASES:,} phrases")
    if read.longest > LONGEST_PHRASE:
        raise Mistake(f"the wording is more than {LONGEST_PHRASE} words long")
    return read


def _choices(pieces: Pieces, closing: str) -> Wording:
    choices: list[Parts] = []
    parts: list[str | Wording] = []
    size, longest, may_be_empty = int(closing == "]"), 0, closing == "]"
    ways, length, optional = 1, 0, True
    while True:
        piece = pieces.next
        if piece in ("|", closing):
            choices.append(tuple(parts))
            size, longest, may_be_empty = size + ways, max(longest, length), may_be_empty or optional
            parts, ways, length, optional = [], 1, 0, True
            if pieces.take() == closing:
                return Wording((*choices, ()) if closing == "]" else tuple(choices), size, longest, may_be_empty)
        elif piece in _CLOSING:
            parts.append(inner := _choices(pieces, _CLOSING[pieces.take()]))
            ways, length, optional = ways * inner.size, length + inner.longest, optional and inner.may_be_empty
        elif piece in ("", ")", "]"):
            raise pieces.mistake(f"the wording {f'has a stray {piece}' if piece else f'lacks a closing {closing}'}")
        else:
            pieces.take()
            parts.append(piece[1] if len(piece) == 3 and piece[0] == piece[2] == "'" else piece)
            length, optional = length + 1, False
