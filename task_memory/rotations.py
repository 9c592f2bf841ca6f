"""Arithmetic on quaternions, and which way a thing faces when seen from above."""

from __future__ import annotations

import math
from collections.abc import Sequence

from showtell.grammar.frames import Vector
from showtell.task_memory.scene import ROBOT, UPRIGHT, Quaternion, Scene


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


def normalised(values: Sequence[float]) -> Quaternion | None:
    """Four numbers as a rotation, or `None` if they are all zero or not finite."""
    length = math.hypot(*values)
    if not 1e-6 <= length < math.inf:
        return None
    return (values[0] / length, values[1] / length, values[2] / length, values[3] / length)


def about_z(angle: float) -> Quaternion:
    return (0.0, 0.0, math.sin(angle / 2), math.cos(angle / 2))


def is_upright(rotation: Quaternion) -> bool:
    """Whether the thing's own z axis points up, or nearly."""
    return rotated(rotation, (0.0, 0.0, 1.0))[2] > 0.8


def angle_between(a: Quaternion, b: Quaternion) -> float:
    """The angle between two orientations, in radians."""
    return 2 * math.acos(min(abs(sum(p * q for p, q in zip(a, b, strict=True))), 1.0))


def matrix(rotation: Quaternion) -> tuple[Vector, Vector, Vector]:
    """Its rows. The columns are the thing's own axes."""
    x, y, z, w = rotation
    return (
        (1 - 2 * (y * y + z * z), 2 * (x * y - z * w), 2 * (x * z + y * w)),
        (2 * (x * y + z * w), 1 - 2 * (x * x + z * z), 2 * (y * z - x * w)),
        (2 * (x * z - y * w), 2 * (y * z + x * w), 1 - 2 * (x * x + y * y)),
    )


def heading(orientation: Quaternion) -> float:
    """The angle about the vertical at which a thing's x axis points, or its z axis if x points up or down."""
    x, y, z = matrix(orientation)
    axis = 2 if abs(z[0]) > math.sqrt(0.5) else 0
    return math.atan2(y[axis], x[axis])


def turned(offset: Vector, angle: float) -> Vector:
    """The offset, turned about the vertical."""
    x, y, z = offset
    return (x * math.cos(angle) - y * math.sin(angle), x * math.sin(angle) + y * math.cos(angle), z)


def spun(orientation: Quaternion, angle: float) -> Quaternion:
    """The orientation, turned about the vertical."""
    x, y, z, w = (round(part, 12) + 0.0 for part in product(about_z(angle), orientation))
    return (x, y, z, w)


def shortest(degrees: float) -> float:
    """The same angle, above -180 and up to 180."""
    return round(180 - (180 - round(degrees, 6)) % 360, 6) + 0.0


def headings(scene: Scene) -> dict[str, float]:
    """Degrees by id, for the robot and for each thing that is turned."""
    aslant = (thing for thing in scene.things.values() if thing.orientation != UPRIGHT)
    found = {thing.id: shortest(math.degrees(heading(thing.orientation))) for thing in aslant}
    return found if scene.robot_heading is None else {ROBOT: scene.robot_heading, **found}
