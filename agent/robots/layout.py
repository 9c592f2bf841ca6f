"""Chooses the sizes, weights and positions that a world leaves out, the same way each time."""

from __future__ import annotations

import math
from collections.abc import Iterable
from dataclasses import replace

from grammar.frames import Vector
from task_memory.geometry import GAP, Box, box_of, extent_of, free_spots, plus, resting_height
from task_memory.scene import SPEAKER, Scene, Thing

USUAL_WEIGHT = 0.1
IN_FRONT: Vector = (0.5, 0.0, 0.0)
"""Where a fixed arm finds its table."""
PLACE_GAP = 3.0
FURNITURE_GAP = 0.5

_ROOM: Vector = (6.0, 6.0, 2.5)
_TABLE: Vector = (0.9, 1.2, 0.04)
_PERSON: Vector = (0.4, 0.5, 1.7)
_FLAT = ("plate", "tray", "mat", "board", "saucer", "coaster")
_SCALES = {"tiny": 0.5, "small": 0.7, "little": 0.7, "big": 1.5, "large": 1.5, "huge": 2.0}
_GROUND = Box((0.0, 0.0, 0.0), (1e6, 1e6, 0.0))


def sized(thing: Thing, load: Iterable[Thing] = ()) -> Thing:
    """The thing with a weight and an extent: one that is usual for its sort, and big enough for its load."""
    if thing.weight is None and thing.movable:
        thing = replace(thing, weight=USUAL_WEIGHT)
    if thing.extent:
        return thing
    scale = next((_SCALES[word.lower()] for word in thing.attributes if word.lower() in _SCALES), 1.0)
    x, y, z = (side * scale for side in _usual_extent(thing))
    load = list(load)
    inside = [extent_of(one)[2] for one in load if one.location and one.location.relation == "in"]
    footprints = [_footprint(one) for one in load]
    if len(footprints) > 1:
        gap = FURNITURE_GAP if thing.place else GAP
        # Things of unlike sizes do not pack tightly, so allow them well over their own area.
        side = math.sqrt(3 * sum((width + gap) * (depth + gap) for width, depth in footprints))
        footprints = [(max(side, 3 * (width + gap)), max(side, 3 * (depth + gap))) for width, depth in footprints]
    if placed := [box_of(one) for one in load if one.position]:
        spread = Box.around(placed)
        middle = thing.position or spread.centre
        width, depth = (spread.extent[axis] + 2 * abs(spread.centre[axis] - middle[axis]) for axis in (0, 1))
        footprints.append((width, depth))
    widths, depths = zip((x, y), *footprints, strict=True)
    return replace(thing, extent=(round(max(widths), 3), round(max(depths), 3), round(max([z, *inside]), 3)))


def _usual_extent(thing: Thing) -> Vector:
    if thing.place:
        return _ROOM
    if thing.id == SPEAKER or thing.kind.lower() == "person":
        return _PERSON
    if thing.container:
        return (0.12, 0.12, 0.08) if thing.movable else (0.25, 0.25, 0.15)
    if _is_table(thing):
        return _TABLE
    if thing.kind.lower().split()[-1] in _FLAT:
        return (0.16, 0.16, 0.02)
    return (0.04, 0.04, 0.04) if thing.movable else (0.1, 0.1, 0.1)


def _is_table(thing: Thing) -> bool:
    """Whether it is furniture with nothing to it but its top."""
    standing = thing.location is None or thing.location.relation == "at"
    special = thing.place or thing.container or thing.powered is not None or thing.kind.lower() == "person"
    furniture = thing.fixed or thing.kind.lower().split()[-1] in ("table", "desk")
    return furniture and standing and not special and thing.id != SPEAKER


def _footprint(thing: Thing) -> tuple[float, float]:
    """Rounded up, so that things of nearly one size share a grid."""
    width, depth, _ = extent_of(thing)
    return (math.ceil(width / 0.02 - 1e-9) * 0.02, math.ceil(depth / 0.02 - 1e-9) * 0.02)


def laid_out(scene: Scene) -> Scene:
    """The scene with a position and an extent for every thing. What a thing is on or in must not go in a circle."""
    things = dict(scene.things)
    loads: dict[str | None, list[str]] = {}
    for thing in things.values():
        loads.setdefault(thing.location.of if thing.location else None, []).append(thing.id)
    outermost_first = list(loads.get(None, ()))
    for id in outermost_first:
        outermost_first.extend(loads.get(id, ()))

    for id in reversed(outermost_first):
        load = [things[one] for one in loads.get(id, ())]
        things[id] = _beneath(sized(things[id], load), load)
    for holder in (None, *outermost_first):
        if holder in loads:
            target = things[holder] if holder else None
            things.update((thing.id, thing) for thing in _arranged([things[id] for id in loads[holder]], target))
    return replace(scene, things=things)


def _beneath(thing: Thing, load: list[Thing]) -> Thing:
    """A thing that has no position takes it from those on or in it that have one."""
    placed = [one for one in load if one.position]
    if thing.position or not placed:
        return thing
    x, y, _ = Box.around(map(box_of, placed)).centre
    lowest = min(placed, key=lambda one: box_of(one).bottom)
    rest = resting_height(thing, lowest.location.relation if lowest.location else "on")
    return replace(thing, position=plus((x, y, 0.0), (0.0, 0.0, 0.0 if thing.place else box_of(lowest).bottom - rest)))


def _arranged(things: list[Thing], target: Thing | None) -> list[Thing]:
    """Those of the things that had no position, each at a free spot of the target, or of the ground."""
    placed = [thing for thing in things if thing.position]
    given = len(placed)
    groups: dict[tuple[tuple[float, float], str], list[Thing]] = {}
    for thing in things:
        if not thing.position:
            groups.setdefault((_footprint(thing), thing.location.relation if thing.location else ""), []).append(thing)

    for ((width, depth), relation), group in sorted(groups.items(), key=lambda item: -math.prod(item[0][0])):
        area = box_of(target) if target else _GROUND
        x, y, _ = area.centre if target or group[0].place else IN_FRONT
        floor = resting_height(target, relation) if target else 0.0
        widest = PLACE_GAP if group[0].place else FURNITURE_GAP if relation in ("", "at") and width > 0.5 else GAP
        rivals = [one for one in placed if (one.location.relation if one.location else "") == relation]
        obstacles = [Box(box_of(one).centre, (*extent_of(one)[:2], math.inf)) for one in rivals]
        for gap in (widest, 0.0):
            spots = free_spots(area, (width, depth, 1.0), obstacles, (x, y, floor), gap)
            found = [spot for _, spot in zip(group, spots, strict=False)]
            if len(found) == len(group):
                break
        for index, thing in enumerate(group):
            # Where the support is too small for them all, the rest share its spots.
            spot = found[index % len(found)] if found else (x, y, floor)
            placed.append(replace(thing, position=standing(thing, spot)))
    return placed[given:]


def standing(thing: Thing, spot: Vector) -> Vector:
    """The centre of a thing that stands at a spot. A place is centred there, and so is a table's top face."""
    half = extent_of(thing)[2] / 2
    return plus(spot, (0.0, 0.0, 0.0 if thing.place else -half if _is_table(thing) else half))
