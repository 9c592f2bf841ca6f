"""A thing that rests on several others. Its location names one of them, and the boxes tell the rest."""

from __future__ import annotations

from collections.abc import Sequence

from showtell.task_memory.geometry import Box, box_of, contact, is_level, standing_at, things_near
from showtell.task_memory.scene import Location, Scene, Thing

SPANNING = "across"
"""The preposition of the region on top of several things."""


def rests_on(scene: Scene, upper: Thing, lower: Thing) -> bool:
    if upper.location == Location("on", lower.id):
        return True
    named = scene.things.get(upper.location.of) if upper.location and upper.location.relation == "on" else None
    # In a plan a thing that was moved keeps its old position, so it must touch the support that it names, too.
    if named is None or not (_touches(upper, lower) and _touches(upper, named)):
        return False
    is_beside = not box_of(lower).overlaps(box_of(named)) and lower.id not in (upper.id, scene.gripper.holding)
    return is_beside and all(
        at.of != other.id for one, other in ((named, lower), (lower, named)) for at in scene.supports(one.id)
    )


def resting_on(scene: Scene, id: str) -> list[Thing]:
    """The things that are directly on this one, wholly or in part."""
    found, lower = {thing.id: thing for thing in scene.located("on", id)}, scene.things.get(id)
    if lower and lower.movable and lower.position:
        near = (upper for upper in standing_at(scene, box_of(lower)) if upper.id not in found)
        found |= {upper.id: upper for upper in near if rests_on(scene, upper, lower)}
    return list(found.values())


def reported_facts(scene: Scene) -> list[str]:
    """The scene's facts, with each further support of a bridge."""
    ons = ((t, scene.things.get(t.location.of)) for t in scene.things.values() if t.location and t.position)
    raised = [upper for upper, named in ons if named and named.movable and not named.container]
    more = (
        f"on({upper.id}, {lower.id})"
        for upper in raised
        for lower in things_near(scene, box_of(upper))
        if upper.location != Location("on", lower.id) and rests_on(scene, upper, lower)
    )
    return [*scene.reported_facts(), *more]


def middle_of(supports: Sequence[Box]) -> complex:
    """The point over which a thing reaches furthest onto each of them."""
    x, y = ((max(box.low(a) for box in supports) + min(box.high(a) for box in supports)) / 2 for a in (0, 1))
    return complex(x, y)


def _touches(upper: Thing, lower: Thing) -> bool:
    if not (upper.position and lower.position and upper.extent and lower.extent) or lower.place:
        return False
    above, below = box_of(upper), box_of(lower)
    return is_level(above.bottom, below.top) and contact(above, below) is not None
