"""Where a thing can be put: a free surface to set it down on, or a position that makes a relation true."""

from __future__ import annotations

import math
from collections.abc import Collection, Iterator
from dataclasses import replace

from showtell.agent.planning.goals import subject
from showtell.grammar.frames import AllOf, Condition, Holds, InRange, Ref, Spot, Vector
from showtell.lexicon.forms import plain
from showtell.lexicon.meanings import kinds
from showtell.task_memory.geometry import USUAL_EXTENT, extent_of, resting_height, resting_near
from showtell.task_memory.relations import gap, within
from showtell.task_memory.scene import ROBOT, Location, Scene, Thing
from showtell.task_memory.situation import Situation
from showtell.task_memory.truth import position, truth

_CLEARANCES = (0.02, 0.05, 0.09, 0.16, 0.3)
_DIRECTIONS = ((0, 1), (0, -1), (-1, 0), (1, 0), (-1, 1), (-1, -1), (1, 1), (1, -1))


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

    def awkwardness(other: Thing) -> tuple[bool, bool, float]:
        return (other.powered is not None, "surface" not in kinds(plain(other.kind)), gap(thing, other) or 0.0)

    standing = scene.index(_if_standing).get(True, {}).values()
    return sorted(filter(is_surface, standing), key=awkwardness)


def _if_standing(thing: Thing) -> tuple[bool, ...]:
    """Only what is fixed, or stands on the floor, can be a surface."""
    return (True,) if not thing.movable or thing.location is None or thing.location.relation == "at" else ()


def placed_for(goal: Condition, situation: Situation) -> tuple[str, Location, Vector] | None:
    """Which thing to put where, so that a spatial goal holds."""
    thing = next(iter(situation.fitting(subject(goal) or Ref(""))), None)
    if thing is None or not thing.movable:
        return None
    found = None
    match goal:
        case InRange("distance", (_, Spot() as spot), _, tolerance):
            there = position(spot, situation)
            found = there and resting_near(situation.scene, thing, there, tolerance or 0.0)
        case Holds(relation) if relation in ("on", "in", "has", "holding", *situation.domain.relations):
            pass
        case Holds(_, (_, Ref(id))) | InRange(_, (_, Ref(id))) | AllOf((Holds(_, (_, Ref(id))), Holds("near"))):
            found = _spot_for(goal, thing, situation.scene.things[id], situation) if id != ROBOT else None
    return (thing.id, *found) if found else None


def _spot_for(goal: Condition, thing: Thing, anchor: Thing, situation: Situation) -> tuple[Location, Vector] | None:
    """The free position nearest to the anchor, on what the anchor stands on, at which the goal would hold.

    Beside a fixture, such as a sink, that is on a surface which adjoins it, and on the floor only if none does.
    """
    if anchor.location is None:
        return None
    scene = replace(situation.scene, gripper=replace(situation.scene.gripper, holding=None))
    is_built_in = anchor.fixed and anchor.location.relation == "at" and (anchor.container or anchor.powered is not None)
    surfaces = free_surfaces(scene, anchor, anchor.location.of, ()) if is_built_in else []
    for location in (*(Location("on", each.id) for each in surfaces), anchor.location):
        neighbours = [t for t in scene.located(location.relation, location.of) if t.id != thing.id]
        support = scene.things.get(location.of)
        for x, y, z in _around(thing, anchor):
            if support and location is not anchor.location:
                z = resting_height(support, "on") + extent_of(thing)[2] / 2
            there = replace(thing, position=(x, y, z), location=location)
            fits = support is None or support.place or gap(replace(there, extent=None), support) in (0, None)
            free = fits and all(gap(there, other) != 0 for other in neighbours)
            if free and truth(goal, situation.of(scene.with_thing(there))):
                return location, (x, y, z)
    return None


def _around(thing: Thing, anchor: Thing) -> Iterator[Vector]:
    if anchor.position is None:
        return
    (x, y, z), own, other = anchor.position, thing.extent or USUAL_EXTENT, anchor.extent or USUAL_EXTENT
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
