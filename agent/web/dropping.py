"""Where a thing comes to lie when it is let go over the scene: as near as it can, and never inside another."""

from __future__ import annotations

import math
from dataclasses import replace

from showtell.agent.web.limits import Refusal
from showtell.task_memory.geometry import Box, box_of, extent_of, free_spot, free_spots, load_of, resting_height
from showtell.task_memory.grids import grid_of
from showtell.task_memory.scene import SPEAKER, Scene, Thing

_CLEARANCE = 0.002
_FINENESS = 4
_BOUNDLESS = (1e6, 1e6, 0.0)

Spot = tuple[float, float]


def direction(scene: Scene, id: str, onto: str | None, spot: Spot) -> str:
    """The console's line for it. Into a container or onto a pile only the relation is meant, and else the very spot."""
    if id not in scene.things or (onto is not None and onto not in scene.things):
        raise Refusal(409, "That is no longer in the scene.")
    thing = scene.things[id]
    own = {id, *(each.id for each in load_of(scene, id))}
    if onto in own:
        raise Refusal(409, "A thing cannot be put on itself.")
    target = _meant(scene, scene.things[onto], thing, own) if onto else None
    if target is None or target.place or _is_surface(target, thing):
        x, y = _free_near(scene, thing, target, spot, own)
        floor = resting_height(target, "at" if target.place else "on") if target else 0.0
        return f"/move {id} to {round(x, 4)} {round(y, 4)} {round(floor + extent_of(thing)[2] / 2, 6)}"
    if target.container:
        inside = Box(free_spot(scene, id, target.id, "in"), extent_of(thing))
        if any(box_of(other).overlaps(inside) for other in scene.located("in", target.id) if other.id != id):
            raise _no_room(target)
    return f"/move {id} {'in' if target.container else 'on'} {target.id}"


def _is_surface(target: Thing, thing: Thing) -> bool:
    is_roomy = all(extent_of(target)[axis] > 2 * extent_of(thing)[axis] for axis in (0, 1))
    return grid_of(target) is not None or (is_roomy and not target.container and target.id != SPEAKER)


def _meant(scene: Scene, target: Thing, thing: Thing, own: set[str]) -> Thing:
    """A drop on something small that is in a container is into the container. One on a pile is onto its top."""
    if target.container or target.place or target.id == SPEAKER or _is_surface(target, thing):
        return target
    if holder := next((at.of for at in scene.supports(target.id) if at.relation == "in"), None):
        return scene.things[holder]
    while above := [each for each in scene.located("on", target.id) if each.id not in own]:
        target = above[0]
    return target


def _free_near(scene: Scene, thing: Thing, target: Thing | None, spot: Spot, own: set[str]) -> Spot:
    beside = [
        other
        for other in scene.things.values()
        if (other.location and other.location.of) == (target and target.id) and other.id not in own and not other.place
    ]
    if grid := grid_of(target):
        taken = {grid.cell_at(other.position) for other in beside if other.position}
        middles = (grid.middle(cell) for cell in grid.cells if cell not in taken)
        spots = iter(sorted(((each.real, each.imag) for each in middles), key=lambda each: math.dist(each, spot)))
    else:
        # Furniture may be modelled by its top alone, and the floor beneath it is not free.
        columns = [replace(box_of(other), extent=(*extent_of(other)[:2], math.inf)) for other in beside]
        found = free_spots(_area(scene, target, spot), extent_of(thing), columns, (*spot, 0.0), _CLEARANCE, _FINENESS)
        spots = ((x, y) for x, y, _ in found)
    if (nearest := next(spots, None)) is None:
        raise _no_room(target)
    return nearest


def _area(scene: Scene, target: Thing | None, spot: Spot) -> Box:
    """A place's floor goes on for as long as no other place is nearer."""
    places = (each for each in scene.things.values() if each.place)
    nearest = min(places, key=lambda place: math.dist(box_of(place).centre[:2], spot), default=None)
    return Box((*spot, 0.0), _BOUNDLESS) if target is None or target is nearest else box_of(target)


def _no_room(target: Thing | None) -> Refusal:
    return Refusal(409, f"The {target.kind if target else 'floor'} has no room for it.")
