"""Arithmetic on single points, spans and rotations, in plain Python so that the console needs no numpy."""

from __future__ import annotations

import math
from collections.abc import Iterable, Sequence
from typing import TypeAlias

from showtell.grammar.frames import Vector
from showtell.task_memory.scene import Quaternion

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


def inverse(rotation: Quaternion) -> Quaternion:
    return (-rotation[0], -rotation[1], -rotation[2], rotation[3])


def product(a: Quaternion, b: Quaternion) -> Quaternion:
    """The rotation `b`, and then `a`."""
    (ax, ay, az, aw), (bx, by, bz, bw) = a, b
    return (
        aw * bx + ax * bw + ay * bz - az * by,
        aw * by - ax * bz + ay * bw + az * bx,
        aw * bz + ax * by - ay * bx + az * bw,
        aw * bw - ax * bx - ay * by - az * bz,
    )


def rotated(rotation: Quaternion, point: Vector) -> Vector:
    return product(product(rotation, (*point, 0.0)), inverse(rotation))[:3]


def unit(values: Sequence[float]) -> Quaternion | None:
    """Four numbers as a rotation, or `None` if they are all zero."""
    length = math.hypot(*values)
    if length < 1e-6:
        return None
    return (values[0] / length, values[1] / length, values[2] / length, values[3] / length)


def about_z(angle: float) -> Quaternion:
    return (0.0, 0.0, math.sin(angle / 2), math.cos(angle / 2))


def is_level(rotation: Quaternion) -> bool:
    """Whether the thing's own z axis points up, or nearly."""
    return rotated(rotation, (0.0, 0.0, 1.0))[2] > 0.8
