"""Patterns that stand for many phrases: `(skip | leave) [it] out`."""

from __future__ import annotations

import re
from collections.abc import Iterator
from itertools import chain, product
from math import prod
from typing import TypeAlias

from showtell.grammar.ccg.pieces import Mistake, Pieces

Phrase: TypeAlias = tuple[str, ...]
Parts: TypeAlias = "tuple[str | PhrasePattern, ...]"
"""Words and bracketed wordings, one after another."""

MOST_PHRASES = 10_000
LONGEST_PHRASE = 30
# A quoted character, a bracket, or all the words and bars up to the next of those.
_PIECE = re.compile(r"'[^ ]'|[()\[\]]|(?:[^()\[\]']++|(?<![\s|])'|'(?![^ ]'))++")
_CLOSING = {"(": ")", "[": "]"}


class PhrasePattern:
    """A choice among sequences."""

    __slots__ = ("choices",)

    def __init__(self, choices: list[Parts]) -> None:
        self.choices = choices

    def phrases(self) -> Iterator[Phrase]:
        for parts in self.choices:
            options = ([(part,)] if isinstance(part, str) else part.phrases() for part in parts)
            yield from (tuple(chain(*chosen)) for chosen in product(*options))

    def size(self) -> int:
        """How many phrases it stands for, counting repeats."""
        return sum(prod(part.size() for part in parts if isinstance(part, PhrasePattern)) for parts in self.choices)

    def longest(self) -> int:
        return max(sum(1 if isinstance(part, str) else part.longest() for part in parts) for parts in self.choices)

    def may_be_empty(self) -> bool:
        return any(
            all(isinstance(part, PhrasePattern) and part.may_be_empty() for part in parts) for parts in self.choices
        )

    def gather(self, words: set[str], last_words: set[str] | None) -> bool:
        """Adds its words to one set, and those that may end a phrase to the other. True if it may be empty."""
        may_be_empty = False
        for parts in self.choices:
            is_at_end = True
            for part in reversed(parts):
                if isinstance(part, str):
                    words.add(part)
                    if is_at_end and last_words is not None:
                        last_words.add(part)
                    is_at_end = False
                else:
                    is_at_end &= part.gather(words, last_words if is_at_end else None)
            may_be_empty |= is_at_end
        return may_be_empty


def wording(pattern: str) -> PhrasePattern:
    """Reads a pattern. `|` parts choices, `[...]` may be left out, and `'('` is a bracket itself."""
    return _choices(Pieces(_PIECE, pattern), "")


def checked_wording(pattern: str) -> PhrasePattern:
    """Likewise, if it keeps to the limits."""
    read = wording(pattern)
    if read.may_be_empty():
        raise Mistake("every word of the wording may be left out")
    if read.size() > MOST_PHRASES:
        raise Mistake(f"the wording stands for more than {MOST_PHRASES:,} phrases")
    if read.longest() > LONGEST_PHRASE:
        raise Mistake(f"the wording is more than {LONGEST_PHRASE} words long")
    return read


def _choices(pieces: Pieces, closing: str) -> PhrasePattern:
    choices: list[Parts] = []
    parts: list[str | PhrasePattern] = []
    while (piece := pieces.next) != closing:
        if piece in ("", ")", "]"):
            raise pieces.mistake(f"the wording {f'has a stray {piece}' if piece else f'lacks a closing {closing}'}")
        pieces.take()
        if piece in _CLOSING:
            parts.append(_choices(pieces, _CLOSING[piece]))
        elif len(piece) == 3 and piece[0] == piece[2] == "'":
            parts.append(piece[1])
        else:
            *ended, rest = piece.split("|")
            for words in ended:
                choices.append((*parts, *words.split()))
                parts = []
            parts += rest.split()
    pieces.take()
    return PhrasePattern([*choices, tuple(parts), ()] if closing == "]" else [*choices, tuple(parts)])
