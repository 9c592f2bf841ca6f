"""Box arithmetic: where a thing would rest, which spots are free, and what lies beneath a point."""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace

from showtell.grammar.frames import Vector
from showtell.task_memory.scene import UPRIGHT, Location, Scene, Thing

ORIGIN: Vector = (0.0, 0.0, 0.0)
USUAL_EXTENT: Vector = (0.05, 0.05, 0.05)
"""Stands in for the size of a thing that a robot cannot measure."""
GAP = 0.04
"""Room for the fingers between two things."""
CONTACT = 0.01
"""Faces nearer than this touch."""
_ROUNDING = 1e-6
_FARTHEST_CELL = 100


def plus(a: Vector, b: Vector) -> Vector:
    """The sum, rounded to a micrometre so that positions stay readable however often they are moved."""
    return (round(a[0] + b[0], 6), round(a[1] + b[1], 6), round(a[2] + b[2], 6))


def minus(a: Vector, b: Vector) -> Vector:
    return plus(a, (-b[0], -b[1], -b[2]))


@dataclass(frozen=True, slots=True)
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
    x, y, z, w = thing.orientation
    rotation = (
        (1 - 2 * (y * y + z * z), 2 * (x * y - z * w), 2 * (x * z + y * w)),
        (2 * (x * y + z * w), 1 - 2 * (x * x + z * z), 2 * (y * z - x * w)),
        (2 * (x * z - y * w), 2 * (y * z + x * w), 1 - 2 * (x * x + y * y)),
    )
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
    things = {**scene.things, thing_id: replace(thing, location=location, position=position)}
    for carried in load_of(scene, thing_id):
        if carried.position:
            things[carried.id] = replace(carried, position=plus(carried.position, shift))
    return replace(scene, things=things)


def free_spots(
    area: Box, extent: Vector, obstacles: Iterable[Box], start: Vector, gap: float = GAP, fineness: int = 1
) -> Iterator[Vector]:
    """Centres for a box that keep it over the area and clear of the obstacles, outwards from `start` and level with it.

    They lie on a grid. With a `fineness` of 1 the cells are as big as the box, so all the spots can be used at once.
    """
    step = [max(extent[axis] + gap, CONTACT) / fineness for axis in (0, 1)]
    slack = [max(area.extent[axis] - extent[axis], 0.0) / 2 for axis in (0, 1)]
    first = [min(max(start[axis], area.centre[axis] - slack[axis]), area.centre[axis] + slack[axis]) for axis in (0, 1)]

    def cells(axis: int, middle: float, reach: float) -> range:
        low = math.ceil((middle - reach - first[axis]) / step[axis])
        high = math.floor((middle + reach - first[axis]) / step[axis])
        return range(max(low, -_FARTHEST_CELL), min(high, _FARTHEST_CELL) + 1)

    rows, columns = (cells(axis, area.centre[axis], slack[axis] + _ROUNDING) for axis in (0, 1))
    taken: set[tuple[int, int]] = set()
    for box in obstacles:
        if abs(box.centre[2] - start[2]) < (box.extent[2] + extent[2]) / 2 - _ROUNDING:
            xs, ys = (cells(a, box.centre[a], (box.extent[a] + extent[a]) / 2 + gap - 2 * _ROUNDING) for a in (0, 1))
            taken.update((row, column) for row in xs for column in ys)
    for ring in range(max(-rows.start, rows.stop, -columns.start, columns.stop) + 1):
        side = range(-ring, ring + 1)
        edge = {cell for along in side for end in (-ring, ring) for cell in ((along, end), (end, along))}
        for row, column in sorted(edge - taken, key=lambda cell: (math.hypot(*cell), abs(cell[0]), cell)):
            if row in rows and column in columns:
                yield plus((first[0], first[1], start[2]), (row * step[0], column * step[1], 0.0))


def free_spot(scene: Scene, thing_id: str, target_id: str, relation: str) -> Vector:
    """Where the thing's centre could rest on, in, at or with the target.

    On a surface that the thing is already over, it is near the thing. Otherwise it is near the target's middle, and
    where there is no room at all it is the middle.
    """
    thing, target = scene.things[thing_id], scene.things[target_id]
    area, extent = box_of(target), extent_of(thing)
    x, y, _ = thing.position if thing.position and area.covers(thing.position) and relation != "in" else area.centre
    if relation == "in":
        area = Box(area.centre, minus(area.extent, (2 * CONTACT, 2 * CONTACT, 0.0)))  # Clear of the walls.
    height = resting_height(target, relation) + extent[2] / 2
    harmless = {thing_id, target_id, scene.gripper.holding}
    harmless.update(carried.id for carried in load_of(scene, thing_id))
    harmless.update(location.of for location in scene.supports(target_id))
    obstacles = [
        box_of(other) for other in scene.things.values() if other.position and not (other.place or other.id in harmless)
    ]
    if relation == "at":
        # Furniture may be modelled by its top alone, and the floor beneath it is not free.
        obstacles = [Box(box.centre, (box.extent[0], box.extent[1], math.inf)) for box in obstacles]
    for gap, fineness in ((GAP, 1), (GAP / 2, 3), (0.0, 3)):
        for spot in free_spots(area, extent, obstacles, (x, y, height), gap, fineness):
            return spot
    return plus((area.centre[0], area.centre[1], height), ORIGIN)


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
    for other in scene.things.values():
        if other.position is None or other.id in own or not (box := box_of(other)).covers(position):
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
    return max(found, key=lambda one: one[:2])[2] if found else None
