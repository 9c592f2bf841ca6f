"""Where a thing can be put: a free surface to set it down on, or a position that makes a relation true."""

from __future__ import annotations

import math
from collections.abc import Collection, Iterator
from dataclasses import replace

from showtell.grammar.frames import Condition, Vector
from showtell.lexicon.forms import plain
from showtell.lexicon.meanings import kinds
from showtell.task_memory.relations import gap, within
from showtell.task_memory.scene import Location, Scene, Thing
from showtell.task_memory.situation import Situation
from showtell.task_memory.truth import truth

_CLEARANCES = (0.02, 0.05, 0.09, 0.16, 0.3)
_DIRECTIONS = ((0, 1), (0, -1), (-1, 0), (1, 0), (-1, 1), (-1, -1), (1, 1), (1, -1))
_SMALL = (0.05, 0.05, 0.05)


def free_surfaces(scene: Scene, thing: Thing, place: str | None, keep_clear: Collection[str]) -> list[Thing]:
    """The surfaces at a place where a thing is out of the way, best first. No container or person is one."""

    def bears_things(other: Thing) -> bool:
        return bool(scene.located("on", other.id)) and (not other.movable or other.location is None)

    def is_surface(other: Thing) -> bool:
        if other.place or other.container or other.id in keep_clear or within(scene, other, thing):
            return False
        if scene.place_of(other.id) != place or any(at.relation in ("in", "with") for at in scene.supports(other.id)):
            return False
        furniture = other.powered is None and kinds(plain(other.kind)) & {"surface", "furniture"}
        return bears_things(other) or bool(
            furniture and (other.fixed or not other.location or other.location.relation == "at")
        )

    def awkwardness(other: Thing) -> tuple[bool, float]:
        return ("surface" not in kinds(plain(other.kind)), gap(thing, other) or 0.0)

    return sorted(filter(is_surface, scene.things.values()), key=awkwardness)


def spot_for(goal: Condition, thing: Thing, anchor: Thing, situation: Situation) -> tuple[Location, Vector] | None:
    """The free position nearest to the anchor, on what the anchor stands on, at which the goal would hold."""
    if anchor.location is None:
        return None
    scene = replace(situation.scene, gripper=replace(situation.scene.gripper, holding=None))
    neighbours = [t for t in scene.located(anchor.location.relation, anchor.location.of) if t.id != thing.id]
    support = scene.things.get(anchor.location.of)
    for position in _around(thing, anchor):
        there = replace(thing, position=position, location=anchor.location)
        fits = support is None or support.place or gap(replace(there, extent=None), support) in (0, None)
        free = fits and all(gap(there, other) != 0 for other in neighbours)
        if free and truth(goal, replace(situation, scene=scene.with_thing(there))):
            return anchor.location, position
    return None


def _around(thing: Thing, anchor: Thing) -> Iterator[Vector]:
    if anchor.position is None:
        return
    (x, y, z), own, other = anchor.position, thing.extent or _SMALL, anchor.extent or _SMALL
    for clearance in _CLEARANCES:
        ring = [
            (
                x + dx * ((own[0] + other[0]) / 2 + clearance),
                y + dy * ((own[1] + other[1]) / 2 + clearance),
                z + (own[2] - other[2]) / 2,
            )
            for dx, dy in _DIRECTIONS
        ]
        yield from sorted(ring, key=lambda spot: round(math.dist(spot[:2], (x, y)), 3))
