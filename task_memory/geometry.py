"""Box arithmetic: where a thing would rest, which spots are free, and what lies beneath a point."""

from __future__ import annotations

import math
from bisect import bisect_left
from collections.abc import Callable, Container, Hashable, Iterable, Iterator
from dataclasses import replace
from functools import cache, cached_property, lru_cache, partial
from itertools import chain, filterfalse, islice, product
from typing import Literal, TypeAlias

from showtell.grammar.frames import Vector
from showtell.lexicon.immutable import immutable
from showtell.task_memory.grids import grid_of
from showtell.task_memory.indexes import Keys
from showtell.task_memory.revisions import Revision
from showtell.task_memory.rotations import matrix
from showtell.task_memory.scene import UPRIGHT, Location, Scene, Thing

_Cell: TypeAlias = tuple[int, int]

ORIGIN: Vector = (0.0, 0.0, 0.0)
USUAL_EXTENT: Vector = (0.05, 0.05, 0.05)
"""Stands in for the size of a thing that a robot cannot measure."""
GAP = 0.04
"""Room for the fingers between two things."""
CONTACT = 0.01
"""Faces nearer than this touch."""
_ROUNDING = 1e-6
_GRAZING = 0.002
"""Boxes that share no more than this do not run into each other."""
_FOOTHOLD = 0.004
"""Metres by which a thing must reach onto another to be borne by it."""
_FARTHEST_CELL = 100
_TILES = (0.15, 2.4)
"""Metres. A thing is indexed by the squares that it covers, of the first size of which it covers few."""
_MOST_TILES = 16
_CROWD = 40
"""On a support with more things than this, the search for a free spot begins where they are likely to end."""


def plus(a: Vector, b: Vector) -> Vector:
    """The sum, rounded to a micrometre so that positions stay readable however often they are moved."""
    return (round(a[0] + b[0], 6), round(a[1] + b[1], 6), round(a[2] + b[2], 6))


def minus(a: Vector, b: Vector) -> Vector:
    return plus(a, (-b[0], -b[1], -b[2]))


@immutable
class Box:
    """A box along the robot's axes."""

    centre: Vector
    extent: Vector

    @staticmethod
    def around(boxes: Iterable[Box]) -> Box:
        """The smallest box that holds them all."""
        boxes = list(boxes)
        low = [min(box.low(axis) for box in boxes) for axis in range(3)]
        high = [max(box.high(axis) for box in boxes) for axis in range(3)]
        return Box.between((low[0], low[1], low[2]), (high[0], high[1], high[2]))

    @staticmethod
    def between(low: Vector, high: Vector) -> Box:
        return Box(((low[0] + high[0]) / 2, (low[1] + high[1]) / 2, (low[2] + high[2]) / 2), minus(high, low))

    def low(self, axis: int) -> float:
        return self.centre[axis] - self.extent[axis] / 2

    def high(self, axis: int) -> float:
        return self.centre[axis] + self.extent[axis] / 2

    @property
    def bottom(self) -> float:
        return self.low(2)

    @property
    def top(self) -> float:
        return self.high(2)

    def covers(self, point: Vector) -> bool:
        """Whether the point is inside it when seen from above."""
        return all(abs(point[axis] - self.centre[axis]) <= self.extent[axis] / 2 + _ROUNDING for axis in (0, 1))

    def contains(self, point: Vector) -> bool:
        return self.covers(point) and self.bottom - _ROUNDING <= point[2] <= self.top + _ROUNDING

    def overlaps(self, other: Box) -> bool:
        """Whether they share some volume. Boxes that only touch do not."""
        return all(
            abs(self.centre[axis] - other.centre[axis]) < (self.extent[axis] + other.extent[axis]) / 2 - _ROUNDING
            for axis in range(3)
        )


def extent_of(thing: Thing) -> Vector:
    """How much room the thing takes along the robot's axes, turned as it is."""
    extent = thing.extent or USUAL_EXTENT
    if thing.orientation == UPRIGHT:
        return extent
    rotation = matrix(thing.orientation)
    a, b, c = (sum(abs(share) * side for share, side in zip(row, extent, strict=True)) for row in rotation)
    return (a, b, c)


def box_of(thing: Thing) -> Box:
    """The box around a thing. One whose position is not known is taken to be at the origin."""
    return Box(thing.position or ORIGIN, extent_of(thing))


def resting_height(target: Thing, relation: str) -> float:
    """The height of the underside of a thing that is on, in, at or with the target."""
    box = box_of(target)
    if relation == "on":
        return box.top
    return box.bottom if relation == "in" else box.centre[2]


def is_level(one: float, other: float) -> bool:
    """Whether two faces are at one height."""
    return abs(one - other) <= CONTACT / 2


def contact(upper: Box, lower: Box) -> Box | None:
    """The part of one box's top that another is over, if that is enough to bear on."""
    x0, y0 = (max(upper.low(axis), lower.low(axis)) for axis in (0, 1))
    x1, y1 = (min(upper.high(axis), lower.high(axis)) for axis in (0, 1))
    return Box.between((x0, y0, lower.top), (x1, y1, lower.top)) if min(x1 - x0, y1 - y0) >= _FOOTHOLD else None


def load_of(scene: Scene, thing_id: str) -> list[Thing]:
    """All that is on, in, at or with the thing, however deeply."""
    load: dict[str, Thing] = {}
    waiting = [thing_id]
    while waiting:
        holder = waiting.pop()
        for relation in ("on", "in", "at", "with"):
            for thing in scene.located(relation, holder):
                if thing.id not in load and thing.id != thing_id:
                    load[thing.id] = thing
                    waiting.append(thing.id)
    return list(load.values())


def moved(scene: Scene, thing_id: str, location: Location | None, position: Vector) -> Scene:
    """The scene with a thing somewhere else, and its load with it."""
    thing = scene.things[thing_id]
    shift = minus(position, thing.position or position)
    things = {thing_id: replace(thing, location=location, position=position)}
    for carried in load_of(scene, thing_id):
        if carried.position:
            things[carried.id] = replace(carried, position=plus(carried.position, shift))
    return replace(scene, things=Revision(scene.things, things))


def free_spots(
    area: Box, extent: Vector, obstacles: Iterable[Box], start: Vector, gap: float = GAP, fineness: int = 1
) -> Iterator[Vector]:
    """Centres for a box that keep it over the area and clear of the obstacles, outwards from `start` and level with it.

    They lie on a grid. With a `fineness` of 1 the cells are as big as the box, so all the spots can be used at once.
    """
    grid = _Grid(area, extent, start, gap, fineness)
    taken = {cell for box in obstacles if grid.is_level_with(box) for cell in product(*grid.cells_under(box))}
    return (grid.spot(cell) for ring in grid.outwards() for cell in ring if cell not in taken)


@immutable
class _Grid:
    """The spots at which a box may stand in an area, as cells that are counted from the first, which is by `start`."""

    area: Box
    extent: Vector
    start: Vector
    gap: float
    fineness: int

    @cached_property
    def _step(self) -> list[float]:
        return [max(self.extent[axis] + self.gap, CONTACT) / self.fineness for axis in (0, 1)]

    @cached_property
    def _slack(self) -> list[float]:
        return [max(self.area.extent[axis] - self.extent[axis], 0.0) / 2 for axis in (0, 1)]

    @cached_property
    def _first(self) -> list[float]:
        middle, slack = self.area.centre, self._slack
        return [min(max(self.start[axis], middle[axis] - slack[axis]), middle[axis] + slack[axis]) for axis in (0, 1)]

    def is_level_with(self, box: Box) -> bool:
        return abs(box.centre[2] - self.start[2]) < (box.extent[2] + self.extent[2]) / 2 - _ROUNDING

    def cells_under(self, box: Box) -> list[range]:
        """The rows and columns in which the box would be in the way."""
        reach = [(box.extent[axis] + self.extent[axis]) / 2 + self.gap - 2 * _ROUNDING for axis in (0, 1)]
        return [self._cells(axis, box.centre[axis], reach[axis]) for axis in (0, 1)]

    def spot(self, cell: tuple[int, ...]) -> Vector:
        x, y = self._first
        return plus((x, y, self.start[2]), (cell[0] * self._step[0], cell[1] * self._step[1], 0.0))

    def outwards(self, first_ring: int = 0) -> Iterator[list[_Cell]]:
        """The cells, ring by ring. Those inside the first ring come last."""
        rows, columns = (self._cells(axis, self.area.centre[axis], self._slack[axis] + _ROUNDING) for axis in (0, 1))
        rings = max(-rows.start, rows.stop, -columns.start, columns.stop) + 1
        for ring in chain(range(first_ring, rings), reversed(range(min(first_ring, rings)))):
            yield [cell for cell in _ring(ring) if cell[0] in rows and cell[1] in columns]

    def is_free(self, cell: _Cell, near: Callable[[Box], Iterable[Box]]) -> bool:
        """`near` gives at least the obstacles that reach into a box."""
        x, y, z = self.extent
        around = near(Box(self.spot(cell), (x + 2 * self.gap, y + 2 * self.gap, z)))
        under = (self.cells_under(box) for box in around if self.is_level_with(box))
        return not any(cell[0] in rows and cell[1] in columns for rows, columns in under)

    def _cells(self, axis: int, middle: float, reach: float) -> range:
        low = math.ceil((middle - reach - self._first[axis]) / self._step[axis])
        high = math.floor((middle + reach - self._first[axis]) / self._step[axis])
        return range(max(low, -_FARTHEST_CELL), min(high, _FARTHEST_CELL) + 1)


@cache
def _ring(radius: int) -> list[_Cell]:
    side = range(-radius, radius + 1)
    edge = {cell for along in side for end in (-radius, radius) for cell in ((along, end), (end, along))}
    return sorted(edge, key=lambda cell: (math.hypot(*cell), abs(cell[0]), cell))


def free_spot(scene: Scene, thing_id: str, target_id: str, relation: Literal["on", "in", "at", "with"]) -> Vector:
    """Where the thing's centre could rest on, in, at or with the target.

    On a surface that the thing is already over, it is near the thing. Otherwise it is near the target's middle, and
    where there is no room at all it is the middle.
    """
    thing, target = scene.things[thing_id], scene.things[target_id]
    area, extent = box_of(target), extent_of(thing)
    if relation == "on" and (middle := _free_cell(scene, thing, target)) is not None:
        return plus((middle.real, middle.imag, area.top), (0.0, 0.0, extent[2] / 2))
    over = thing.position if thing.position and area.covers(thing.position) and relation != "in" else None
    x, y, _ = over or area.centre
    if relation == "in":
        area = Box(area.centre, minus(area.extent, (2 * CONTACT, 2 * CONTACT, 0.0)))  # Clear of the walls.
    height = resting_height(target, relation) + extent[2] / 2
    own = {thing_id, scene.gripper.holding or thing_id, *(carried.id for carried in load_of(scene, thing_id))}
    beneath = frozenset((target_id, *(location.of for location in scene.supports(target_id))))
    # Furniture may be modelled by its top alone, and the floor beneath it is not free.
    to_the_floor = relation == "at"
    load = scene.located(relation, target_id)
    first_ring = 0 if over or len(load) <= _CROWD else (math.isqrt(len(load)) - 1) // 2
    for gap, fineness in (
        () if _is_covered(scene, area, Location(relation, target_id)) else ((GAP, 1), (GAP / 2, 3), (0.0, 3))
    ):
        grid = _Grid(area, extent, (x, y, height), gap, fineness)
        is_free = partial(grid.is_free, near=partial(_obstacles, scene, own | beneath, to_the_floor))
        likely = _likely_cells(grid, first_ring, is_free) if fineness == 1 else ()
        if cell := next(filter(is_free, likely), None) or _first_free(scene, grid, own, beneath, to_the_floor):
            return grid.spot(cell)
    return plus((area.centre[0], area.centre[1], height), ORIGIN)


def _likely_cells(grid: _Grid, first_ring: int, is_free: Callable[[_Cell], bool]) -> Iterator[_Cell]:
    """A ring fills in order, so in a crowd the first free cell is most likely found by halving."""
    rings = islice(grid.outwards(first_ring), 3)
    if not first_ring:
        return chain.from_iterable(rings)
    return (cell for ring in rings for cell in ring[bisect_left(ring, True, key=is_free) :][:1])


def _first_free(scene: Scene, grid: _Grid, own: set[str], beneath: frozenset[str], to_the_floor: bool) -> _Cell | None:
    """By an index of the cells that things take, which the next thing of this size finds nearly up to date."""
    cells, by_cell = _index_of(grid, beneath, to_the_floor)
    index = scene.index(by_cell)
    left = {cell for id in own for cell in by_cell(scene.things[id]) if index[cell].keys() <= own}
    is_taken = (index.keys() - left if left else index).__contains__
    return next(filterfalse(is_taken, cells), None)


@lru_cache(maxsize=16)
def _index_of(grid: _Grid, beneath: frozenset[str], to_the_floor: bool) -> tuple[list[_Cell], Keys[Thing]]:
    """A grid's cells from its first outwards, and the function that gives those which a thing takes."""

    def by_cell(thing: Thing) -> Iterable[Hashable]:
        if thing.position is None or thing.place or thing.id in beneath:
            return ()
        box = _obstacle(thing, to_the_floor)
        return product(*grid.cells_under(box)) if grid.is_level_with(box) else ()

    return list(chain.from_iterable(grid.outwards())), by_cell


def _free_cell(scene: Scene, thing: Thing, target: Thing) -> complex | None:
    """The middle of the empty cell that is nearest to a thing over a grid, or else of the first."""
    if (grid := grid_of(target)) is None:
        return None
    free, here = filterfalse(grid.taken(scene).__contains__, grid.cells), box_of(thing).centre
    if not grid.has(grid.cell_at(here)):
        return next(map(grid.middle, free), None)
    return min(map(grid.middle, free), key=lambda middle: abs(middle - complex(*here[:2])), default=None)


def in_the_way(scene: Scene, thing: Thing, centre: Vector, gap: float, support: str = "") -> Thing | None:
    """The lowest thing that this one would run into with its centre here, or come within `gap` of."""
    x, y, z = extent_of(thing)
    box = Box(centre, (x + 2 * gap - _GRAZING, y + 2 * gap - _GRAZING, z - _GRAZING))
    harmless = {thing.id, support, scene.gripper.holding, *(at.of for at in scene.supports(support))}
    found = (
        other
        for other in things_near(scene, box)
        if other.id not in harmless
        and box_of(other).overlaps(box)
        and is_where_it_lies(scene, other)
        and all(at.of != thing.id for at in scene.supports(other.id))
    )
    return min(found, key=lambda other: box_of(other).bottom, default=None)


def things_near(scene: Scene, box: Box) -> Iterator[Thing]:
    """At least those that are over, under or in a box. One may come several times, and no place comes."""
    index = scene.index(_by_tile)
    return (thing for tile in _tiles_under(box, len(index)) or index for thing in index.get(tile, {}).values())


def standing_at(scene: Scene, box: Box) -> Iterator[Thing]:
    """At least those over a box whose undersides are level with its top, however tall a stack they are part of."""
    if not (tiles := _tiles_under(box, _MOST_TILES)):
        return things_near(scene, box)
    index, storeys = scene.index(_by_tile_and_storey), range(_storey(box.top - CONTACT), _storey(box.top + CONTACT) + 1)
    return (thing for key in product(tiles, storeys) for thing in index.get(key, {}).values())


def is_where_it_lies(scene: Scene, thing: Thing) -> bool:
    """Whether a thing's position agrees with its support. In a plan, one that has been moved keeps its old position."""
    support = scene.things.get(thing.location.of) if thing.location else None
    if support is None or support.position is None or support.place or thing.position is None:
        return True
    box, own = box_of(support), box_of(thing)
    return all(abs(own.centre[a] - box.centre[a]) <= (box.extent[a] + own.extent[a]) / 2 + CONTACT for a in range(3))


def _is_covered(scene: Scene, area: Box, location: Location) -> bool:
    """Whether things have already had to share the middle of an area, for want of room."""
    middle = (round(area.centre[0], 6), round(area.centre[1], 6))
    there = (thing for thing in things_near(scene, Box((*middle, 0.0), ORIGIN)) if thing.location == location)
    sharing = (thing for thing in there if thing.position and thing.position[:2] == middle)
    return len(list(islice(sharing, 2))) == 2


def _obstacles(scene: Scene, harmless: Container[str], to_the_floor: bool, around: Box) -> Iterator[Box]:
    return (_obstacle(thing, to_the_floor) for thing in things_near(scene, around) if thing.id not in harmless)


def _obstacle(thing: Thing, to_the_floor: bool) -> Box:
    box = box_of(thing)
    return Box(box.centre, (box.extent[0], box.extent[1], math.inf)) if to_the_floor else box


def _tiles(box: Box, side: float, most: int) -> list[Hashable]:
    """The squares of one size that a box covers, or none if they are too many."""
    (x, y, _), (width, depth, _) = box.centre, box.extent
    rows = range(math.floor((x - width / 2) / side), math.floor((x + width / 2) / side) + 1)
    columns = range(math.floor((y - depth / 2) / side), math.floor((y + depth / 2) / side) + 1)
    return [*product([side], rows, columns)] if len(rows) * len(columns) <= most else []


def _tiles_under(box: Box, most: int) -> list[Hashable]:
    """Likewise of both sizes, with the key of the largest things."""
    small = _tiles(box, _TILES[0], most)
    return [None, *_tiles(box, _TILES[1], most + 3), *small] if small else []


def _by_tile(thing: Thing) -> Iterable[Hashable]:
    """A very large thing is under `None`, and is looked at everywhere."""
    if thing.position is None or thing.place:
        return ()
    box = box_of(thing)
    return _tiles(box, _TILES[0], _MOST_TILES) or _tiles(box, _TILES[1], _MOST_TILES) or (None,)


def _if_place(thing: Thing) -> tuple[bool, ...]:
    return (True,) if thing.place else ()


def _storey(height: float) -> int:
    return math.floor(height / (4 * CONTACT))


def _by_tile_and_storey(thing: Thing) -> Iterable[Hashable]:
    return product(_by_tile(thing), [_storey(box_of(thing).bottom)])


def resting_near(scene: Scene, thing: Thing, spot: Vector, tolerance: float) -> tuple[Location, Vector] | None:
    """Where a thing comes to lie at a spot. One beside a lower thing than was shown is sunk in the table, and rises."""
    if support := support_at(scene, thing.id, spot):
        return support, spot
    if support := support_at(scene, thing.id, plus(spot, (0.0, 0.0, tolerance))):
        height = resting_height(scene.things[support.of], support.relation) + extent_of(thing)[2] / 2
        return (support, (spot[0], spot[1], height)) if height - spot[2] <= tolerance else None
    return None


def support_at(scene: Scene, thing_id: str, position: Vector) -> Location | None:
    """What the thing would be directly on, in or at if it were let go with its centre at this position."""
    height = extent_of(scene.things[thing_id])[2]
    underside = position[2] - height / 2
    own = {thing_id, scene.gripper.holding, *(carried.id for carried in load_of(scene, thing_id))}
    found: list[tuple[float, float, Location]] = []
    upper, aside = Box(position, extent_of(scene.things[thing_id])), dict[str, Box]()
    others = scene.things
    if len(others) > _CROWD:
        others = {**scene.index(_if_place).get(True, {}), **{each.id: each for each in things_near(scene, upper)}}
    for other in others.values():
        if other.position is None or other.id in own:
            continue
        if not (box := box_of(other)).covers(position):
            if other.extent and not other.place and box.top <= underside + _GRAZING and (patch := contact(upper, box)):
                aside[other.id] = patch
            continue
        snugness = -box.extent[0] * box.extent[1]
        sunk = underside < box.top - min(CONTACT, box.extent[2] / 2)
        falls_in = underside > box.top + CONTACT and other.open is not False
        if other.place:
            found.append((-math.inf, snugness, Location("at", other.id)))
        elif other.container and (sunk or falls_in) and position[2] >= box.bottom - _ROUNDING:
            # A container's floor counts as a little higher than what the container stands on.
            found.append((box.bottom + CONTACT / 10, snugness, Location("in", other.id)))
        elif box.top <= position[2] + _ROUNDING:
            found.append((box.top, snugness, Location("on", other.id)))
    for id, patch in aside.items():  # Over a gap, it is borne by the things on either side.
        if Box.around(each for each in aside.values() if is_level(each.top, patch.top)).covers(position):
            found.append((patch.top, -math.inf, Location("on", id)))
    return max(found, key=lambda one: one[:2])[2] if found else None
