"""The types of the measured values in a file of demonstrations, with the range in which each can be meant."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Annotated, TypeAlias

from msgspec import Meta

from showtell.demos.recording import FURTHEST
from showtell.task_memory.documents import Document, Number
from showtell.task_memory.rotations import normalised
from showtell.task_memory.scene import Quaternion

Coordinate: TypeAlias = Annotated[
    float, Meta(ge=-FURTHEST, le=FURTHEST, description=f"a number from {-FURTHEST:g} to {FURTHEST:g} metres")
]
Position: TypeAlias = tuple[Coordinate, Coordinate, Coordinate]
Orientation: TypeAlias = tuple[Number, Number, Number, Number]


def rotation(parts: Sequence[float], where: Document, what: str) -> Quaternion:
    if (quaternion := normalised(parts)) is None:
        raise where.error((), f"{what} is all zeros, which is no rotation. Upright is [0, 0, 0, 1].")
    return quaternion
