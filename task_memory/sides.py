"""Which way the words for sides point, seen from above: by the robot's view, by a thing's front, or by the compass."""

from __future__ import annotations

import cmath
import math
from typing import TypeAlias

from showtell.lexicon.tables import heads
from showtell.task_memory.scene import Scene, Thing

Way: TypeAlias = complex
"""A unit vector on the floor, with x as its real part."""

_SIDES = heads("sides of a surface")
_IN_VIEW: dict[str, Way] = {"far": 1, "near": -1, "left": 1j, "right": -1j}
_OPPOSITE = {a: b for pair in (("far", "near"), ("left", "right"), ("front", "back")) for a, b in (pair, pair[::-1])}
COMPASS = {
    point: 45.0 * number
    for number, point in enumerate(
        ("east", "northeast", "north", "northwest", "west", "southwest", "south", "southeast")
    )
}
"""Degrees anticlockwise from +x."""


def is_side(word: str) -> bool:
    return word in _SIDES or word in COMPASS


def opposite(side: str) -> str:
    if side in COMPASS:
        return next(point for point, degrees in COMPASS.items() if abs(degrees - COMPASS[side]) == 180)
    return _OPPOSITE.get(_SIDES.get(side, side), side)


def way(side: str, scene: Scene, of: Thing | None = None, *, squared: bool = True) -> Way:
    """Where a side lies. Boxes lie along the world's axes, so a `squared` view goes by the nearest of those."""
    if side in COMPASS:
        return _at(COMPASS[side])
    side, heading = _SIDES[side], scene.robot_heading or 0.0
    if side in ("front", "back"):
        return way(front_of(scene, of), scene, squared=squared) * (1 if side == "front" else -1)
    return _IN_VIEW[side] * _at(90 * round(heading / 90) if squared else heading) if heading else _IN_VIEW[side]


def front_of(scene: Scene, thing: Thing | None) -> str:
    """A thing's own front, or else that of what it stands on."""
    if thing is None or thing.front:
        return (thing and thing.front) or "near"
    beneath = (scene.things.get(location.of) for location in scene.supports(thing.id))
    return next((outer.front for outer in beneath if outer and outer.front), "near")


def flat(point: tuple[float, ...]) -> complex:
    return complex(point[0], point[1])


def along(point: complex, way: Way) -> float:
    return (point * way.conjugate()).real


def reach(extent: tuple[float, ...], way: Way) -> float:
    """How far a box reaches from its centre in a direction."""
    return (abs(way.real) * extent[0] + abs(way.imag) * extent[1]) / 2


def _at(degrees: float) -> Way:
    exact = cmath.rect(1, math.radians(degrees))
    return complex(round(exact.real, 12), round(exact.imag, 12))
