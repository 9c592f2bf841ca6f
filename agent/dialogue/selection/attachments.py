"""The features of a reading that need no scene: its cost in the grammar, and what attaches where."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Sequence

from showtell.grammar.dialogue_acts import Frame
from showtell.grammar.frames import Description, Task
from showtell.grammar.readings import Reading
from showtell.grammar.walking import parts


def of_attachments(reading: Reading, readings: Sequence[Reading]) -> dict[str, float]:
    return {"grammar cost": reading.cost, **Counter(_attachments(reading.frame) if len(readings) > 1 else ())}


def _attachments(frame: Frame) -> Iterator[str]:
    for part in parts(frame):
        if isinstance(part, Task):
            yield from (f'"{role.prep}" goes with "{part.verb}"' for role in part.roles)
        elif isinstance(part, Description):
            yield from (f'"{role.prep}" goes with a noun' for role in part.relations)
