"""Which way a thing faces, seen from above."""

from __future__ import annotations

import math

from showtell.grammar.frames import Vector
from showtell.task_memory.scene import Quaternion


def heading(orientation: Quaternion) -> float:
    """The angle about the vertical at which a thing's x axis points, or its z axis if x points up or down."""
    x, y, z, w = orientation
    if abs(2 * (x * z - y * w)) > math.sqrt(0.5):
        return math.atan2(2 * (y * z - x * w), 2 * (x * z + y * w))
    return math.atan2(2 * (x * y + z * w), 1 - 2 * (y * y + z * z))


def turned(offset: Vector, angle: float) -> Vector:
    """The offset, turned about the vertical."""
    x, y, z = offset
    return (x * math.cos(angle) - y * math.sin(angle), x * math.sin(angle) + y * math.cos(angle), z)
