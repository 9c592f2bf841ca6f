"""Which way a thing faces, seen from above."""

from __future__ import annotations

import math

from showtell.grammar.frames import Vector
from showtell.task_memory.scene import ROBOT, UPRIGHT, Quaternion, Scene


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


def spun(orientation: Quaternion, angle: float) -> Quaternion:
    """The orientation, turned about the vertical."""
    (x, y, z, w), sin, cos = orientation, math.sin(angle / 2), math.cos(angle / 2)
    a, b, c, d = (
        round(part, 12) + 0.0 for part in (cos * x - sin * y, cos * y + sin * x, cos * z + sin * w, cos * w - sin * z)
    )
    return (a, b, c, d)


def shortest(degrees: float) -> float:
    """The same angle, above -180 and up to 180."""
    return round(180 - (180 - round(degrees, 6)) % 360, 6) + 0.0


def headings(scene: Scene) -> dict[str, float]:
    """Degrees by id, for the robot and for each thing that is turned."""
    aslant = (thing for thing in scene.things.values() if thing.orientation != UPRIGHT)
    found = {thing.id: shortest(math.degrees(heading(thing.orientation))) for thing in aslant}
    return found if scene.robot_heading is None else {ROBOT: scene.robot_heading, **found}
