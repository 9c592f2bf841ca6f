"""The weights of the readings' features, which are data."""

from __future__ import annotations

import math
from collections.abc import Mapping
from functools import cache
from pathlib import Path
from typing import TypeAlias

from showtell.lexicon.errors import BadInput
from showtell.lexicon.immutable import immutable
from showtell.task_memory.texts import read_text

Features: TypeAlias = Mapping[str, float]

SHIPPED = Path(__file__).with_name("weights.txt")
MOST_BYTES = 5_000_000
ASK, ACT = "margin below which to ask", "margin above which to leave words aside"
HEARD = "margin below which to read back what was heard"
_HELD = "held"
_HEADING = """# The weights of the features of a reading. The reading with the highest sum is taken.
# A weight that is "held" is not changed by fitting. The others were fitted: see docs/research/methods.md.
"""


@immutable
class Weights:
    """A feature that is not listed weighs nothing. The margins are kept with them."""

    values: Features
    held: frozenset[str]

    def score(self, features: Features) -> float:
        values = self.values
        return sum(values.get(name, 0.0) * amount for name, amount in features.items())

    def deciding(self, taken: Features, rival: Features) -> list[tuple[str, float]]:
        """The features in which two readings differ, each with what it gives the first, the weightiest first."""
        shares = {
            name: self.values.get(name, 0.0) * (taken.get(name, 0) - rival.get(name, 0)) for name in {**taken, **rival}
        }
        return sorted(
            ((name, share) for name, share in shares.items() if abs(share) > 1e-9), key=lambda each: -abs(each[1])
        )

    def __str__(self) -> str:
        names = sorted(self.values, key=lambda name: (name not in self.held, name))
        rows = (f"{self.values[name]:g}\t{name}" + (f"\t{_HELD}" if name in self.held else "") for name in names)
        return _HEADING + "\n".join(rows) + "\n"


@cache
def shipped_weights() -> Weights:
    return _read(SHIPPED)


def read_weights(path: Path) -> Weights:
    """A user's own. What is held in the shipped weights, and missing from theirs, is kept."""
    own, shipped = _read(path), shipped_weights()
    return Weights({**{name: shipped.values[name] for name in shipped.held}, **own.values}, own.held | shipped.held)


def _read(path: Path) -> Weights:
    values, held = {}, set()
    for number, row in enumerate(map(str.strip, read_text(path, MOST_BYTES).splitlines()), 1):
        if not row or row.startswith("#"):
            continue
        weight, *words = row.split()
        is_held = "".join(words[-1:]).lower() == _HELD
        name = " ".join(words[:-1] if is_held else words)
        try:
            values[name] = float(weight)
        except ValueError:
            values[name] = math.nan
        if not name or not math.isfinite(values[name]):
            raise BadInput(f"{path}, line {number}: expected a number, and then the name of a feature.")
        held.update([name] if is_held else [])
    return Weights(values, frozenset(held))
