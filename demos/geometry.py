"""Arithmetic on single points and spans, in plain Python so that the console needs no numpy."""

from __future__ import annotations

import math
from collections.abc import Iterable, Sequence
from typing import TypeAlias

from showtell.grammar.frames import Vector

Interval: TypeAlias = tuple[float, float]
"""The least and the most."""


def hull(values: Iterable[float]) -> Interval:
    ordered = sorted(values)
    return (ordered[0], ordered[-1])


def vector(values: Sequence[float]) -> Vector:
    return (float(values[0]), float(values[1]), float(values[2]))


def mean(points: Sequence[Vector]) -> Vector:
    return vector([sum(axis) / len(points) for axis in zip(*points, strict=True)])


def spread(points: Sequence[Vector]) -> float:
    """The largest distance of a point from their mean."""
    centre = mean(points)
    return max(math.dist(point, centre) for point in points)


def across(a: Vector, b: Vector) -> float:
    """The horizontal distance."""
    return math.hypot(a[0] - b[0], a[1] - b[1])


def rounded(point: Vector) -> Vector:
    """To the millimetre, and with no negative zero."""
    return vector([round(value, 3) + 0.0 for value in point])
