"""A bound on the size of a frame, which can double with each "red or blue" or each pronoun."""

from __future__ import annotations

from itertools import islice
from typing import TypeVar

from showtell.grammar.walking import parts
from showtell.lexicon.errors import BadInput

T = TypeVar("T")

MOST_PARTS = 2000


def bounded(frame: T) -> T:
    """The frame, unless it is too large. The whole text is then refused, since a smaller reading would be a guess."""
    if next(islice(parts(frame), MOST_PARTS, None), None) is not None:
        raise BadInput("that has too many choices within choices, so please say it in shorter sentences")
    return frame
