"""A bound on the work that the charts of one text may take."""

from __future__ import annotations

from showtell.lexicon.errors import BadInput

MOST_STEPS = 6_000_000
"""A step is about one pair of signs joined. Counting steps, and not time, refuses the same texts on every machine."""


class Effort:
    """The steps that are left."""

    def __init__(self) -> None:
        self.left = MOST_STEPS

    def spend(self, steps: int) -> None:
        self.left -= steps
        if self.left < 0:
            raise BadInput("that can be read in too many ways, so please say it in shorter sentences")
