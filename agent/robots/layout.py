"""Chooses the sizes, weights and positions that a world leaves out, the same way each time."""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator
from dataclasses import replace
from itertools import chain, cycle, islice

from showtell.grammar.frames import Vector
from showtell.lexicon.word_lists import word_map, word_set
from showtell.task_memory.geometry import GAP, Box, box_of, extent_of, free_spots, plus, resting_height
from showtell.task_memory.grids import Grid, grid_of
from showtell.task_memory.scene import Scene, Thing

USUAL_WEIGHT = 0.1
IN_FRONT: Vector = (0.5, 0.0, 0.0)
"""Where a fixed arm finds its table."""
PLACE_GAP = 3.0
FURNITURE_GAP = 0.5

_ROOM: Vector = (6.0, 6.0, 2.5)
_TABLE: Vector = (0.9, 1.2, 0.04)
_PERSON: Vector = (0.4, 0.5, 1.7)
_GROUND = Box((0.0, 0.0, 0.0), (1e6, 1e6, 0.0))
_GRID_WORK = 300_000
"""For a whole world, in cells to strike out. A support whose grids would take more than its share is filled in rows."""
_OBSTACLE_WORK = 30


def sized(thing: Thing, load: Iterable[Thing] = ()) -> Thing:
    """The thing with a weight and an extent: one that is usual for its sort, and big enough for its load."""
    if thing.weight is None and thing.movable:
        thing = replace(thing, weight=USUAL_WEIGHT)
    if thing.extent:
        return thing
    scales = word_map("factors of size")
    scale = next((float(scales[word.lower()]) for word in thing.attributes if word.lower() in scales), 1.0)
    x, y, z = (side * scale for side in _usual_extent(thing))
    load = list(load)
    inside = [extent_of(one)[2] for one in load if one.location and one.location.relation == "in"]
    footprints = [_footprint(one) for one in load]
    if thing.grid:
        cell = [max(sides) + GAP / 2 for sides in zip(_usual_extent(Thing("", "thing"))[:2], *footprints, strict=True)]
        x, y, z, footprints = thing.grid[0] * cell[0], thing.grid[1] * cell[1], z if thing.container else 0.02, []
    elif len(footprints) > 1:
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
    if thing.is_person:
        return _PERSON
    if thing.container:
        return (0.12, 0.12, 0.08) if thing.movable else (0.25, 0.25, 0.15)
    if _is_table(thing):
        return _TABLE
    if thing.kind.lower().split()[-1] in word_set("flat things"):
        return (0.16, 0.16, 0.02)
    return (0.04, 0.04, 0.04) if thing.movable else (0.1, 0.1, 0.1)


def _is_table(thing: Thing) -> bool:
    """Whether it is furniture with nothing to it but its top."""
    standing = thing.location is None or thing.location.relation == "at"
    special = thing.place or thing.container or thing.powered is not None or thing.is_person
    furniture = thing.fixed or thing.kind.lower().split()[-1] in word_set("tables")
    return furniture and standing and not special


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
            load = [things[id] for id in loads[holder]]
            things.update((thing.id, thing) for thing in _arranged(load, target, _GRID_WORK * len(load) / len(things)))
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


def _arranged(things: list[Thing], target: Thing | None, allowed_work: float) -> Iterator[Thing]:
    """Those of the things that had no position, each at a free spot of the target, or of the ground."""
    layers: dict[str, list[Thing]] = {}
    for thing in things:
        layers.setdefault(thing.location.relation if thing.location else "", []).append(thing)
    area = box_of(target) if target else _GROUND
    for relation, layer in layers.items():
        floor = resting_height(target, relation) if target else 0.0
        if relation == "on" and (grid := grid_of(target)):
            yield from _in_cells(layer, grid, floor)
            continue
        obstacles = [_column(thing) for thing in layer if thing.position]
        sizes: dict[tuple[float, float], list[Thing]] = {}
        for thing in layer:
            if not thing.position:
                sizes.setdefault(_footprint(thing), []).append(thing)
        groups = [sizes[size] for size in sorted(sizes, key=math.prod, reverse=True)]
        crowded = _grid_work(groups, obstacles) > allowed_work
        for group in [list(chain(*groups))] if crowded else groups:
            x, y, _ = area.centre if target or group[0].place else IN_FRONT
            placed = list((_in_rows if crowded else _on_a_grid)(group, area, obstacles, (x, y, floor)))
            obstacles += map(_column, placed)
            yield from placed


def _in_cells(things: list[Thing], grid: Grid, floor: float) -> Iterator[Thing]:
    """In the empty cells, in their order. Where there are too few, things share them."""
    taken = {grid.cell_at(thing.position) for thing in things if thing.position}
    middles = map(grid.middle, chain((cell for cell in grid.cells if cell not in taken), cycle(grid.cells)))
    for thing, middle in zip((thing for thing in things if not thing.position), middles, strict=False):
        yield replace(thing, position=standing(thing, (middle.real, middle.imag, floor)))


def _grid_work(groups: list[list[Thing]], obstacles: list[Box]) -> float:
    """Each size has a grid of its own, from which all that was placed before it is struck out."""
    count, covered, work = len(obstacles), sum(_floor_space(box.extent) for box in obstacles), 0.0
    for group in groups:
        cell = _floor_space(_footprint(group[0]))
        work += _OBSTACLE_WORK * count + covered / cell
        count, covered = count + len(group), covered + cell * len(group)
    return work


def _floor_space(extent: tuple[float, ...]) -> float:
    return (extent[0] + GAP) * (extent[1] + GAP)


def _column(thing: Thing) -> Box:
    return Box(box_of(thing).centre, (*extent_of(thing)[:2], math.inf))


def _gap(thing: Thing) -> float:
    on_the_floor = thing.location is None or thing.location.relation == "at"
    return PLACE_GAP if thing.place else FURNITURE_GAP if on_the_floor and _footprint(thing)[0] > 0.5 else GAP


def _on_a_grid(alike: list[Thing], area: Box, obstacles: list[Box], middle: Vector) -> Iterator[Thing]:
    """Things of one size, outwards from the middle. Where the area is too small for them all, they share its spots."""
    for gap in (_gap(alike[0]), 0.0):
        spots = list(islice(free_spots(area, (*_footprint(alike[0]), 1.0), obstacles, middle, gap), len(alike)))
        if len(spots) == len(alike):
            break
    for thing, spot in zip(alike, cycle(spots or [middle])):
        yield replace(thing, position=standing(thing, spot))


def _in_rows(things: list[Thing], area: Box, obstacles: list[Box], middle: Vector) -> Iterator[Thing]:
    """Things of any sizes, in front of the obstacles and behind them. An area that is full is gone over again."""
    cells = [(_footprint(thing)[0] + _gap(thing), _footprint(thing)[1] + _gap(thing), thing) for thing in things]
    taken = Box.around(obstacles) if obstacles else Box(middle, (0.0, 0.0, 0.0))
    side = math.sqrt(2 * sum(width * depth for width, depth, _ in cells)) + max(taken.extent[:2])
    left, near = (max(area.low(axis), middle[axis] - side / 2) for axis in (0, 1))
    right = min(area.high(0), left + side)
    x, y, row_depth = left, near, 0.0
    for width, depth, thing in sorted(cells, key=lambda cell: -cell[1]):
        if x + width > right:
            x, y, row_depth = left, y + row_depth, 0.0
        if obstacles and y + depth > taken.low(1) and y < taken.high(1):
            x, y, row_depth = left, max(taken.high(1), y + row_depth), 0.0
        if y + depth > area.high(1):
            y = near
        yield replace(thing, position=standing(thing, (x + width / 2, y + depth / 2, middle[2])))
        x, row_depth = x + width, max(row_depth, depth)


def standing(thing: Thing, spot: Vector) -> Vector:
    """The centre of a thing that stands at a spot. A place is centred there, and so is a table's top face."""
    half = extent_of(thing)[2] / 2
    return plus(spot, (0.0, 0.0, 0.0 if thing.place else -half if _is_table(thing) else half))
