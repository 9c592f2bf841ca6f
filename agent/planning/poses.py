"""A free pose for a thing in a region, or the reason why there is none."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from itertools import filterfalse, product
from typing import TypeAlias

from showtell.agent.planning.failures import NoRoom
from showtell.grammar.frames import Ref, Region, Vector
from showtell.task_memory.bridges import SPANNING, middle_of
from showtell.task_memory.geometry import (
    CONTACT,
    Box,
    box_of,
    contact,
    extent_of,
    free_spot,
    in_the_way,
    is_level,
    is_where_it_lies,
    plus,
    resting_height,
    support_at,
)
from showtell.task_memory.grids import Cell, grid_of, grid_under
from showtell.task_memory.regions import Area, areas, spanned
from showtell.task_memory.relations import within
from showtell.task_memory.scene import Location, Scene, Thing
from showtell.task_memory.sides import flat
from showtell.task_memory.situation import Situation
from showtell.task_memory.surface_parts import is_work_surface

RestingSpot: TypeAlias = tuple[Location, Vector]

_STEPS = 12
"""A zone is searched for a free spot in this many steps to each side of its best one."""
_ABOVE_THE_FLOOR = 0.05


def pose_in(region: Region, thing: Thing, situation: Situation) -> RestingSpot | NoRoom:
    """Of the places that the region may mean, the nearest that is empty, or else that has room."""
    if region.prep == SPANNING:
        return _bridging(region, thing, situation)
    scene, here = situation.scene, flat(box_of(thing).centre)
    trouble: NoRoom | None = None

    def awkwardness(area: Area) -> tuple[bool, float]:
        best = resting(thing, area.aim, box_of(area.whole).top) if area.whole and not area.grid else None
        return (bool(best and in_the_way(scene, thing, best, 0.0)), round(abs(area.aim - here), 4))

    for area in sorted(areas(region, thing, situation), key=awkwardness):
        found = _in_a_cell(area, thing, scene) if area.grid else _in_a_zone(area, thing, scene)
        found = found if isinstance(found, NoRoom) or _is_in_reach(scene, found[1]) else NoRoom("out of reach", None)
        if not isinstance(found, NoRoom):
            return found
        trouble = trouble or found
    return trouble or NoRoom("no such place", region)


def _bridging(region: Region, thing: Thing, situation: Situation) -> RestingSpot | NoRoom:
    scene, supports = situation.scene, spanned(region, thing, situation)
    if not supports:
        return NoRoom("one support", None)
    for each in (*supports, thing):
        if not (each.position and each.extent) or each.place:
            return NoRoom("unknown", Ref(each.id))
    boxes = [box_of(each) for each in supports]
    top = max(box.top for box in boxes)
    if not all(is_level(box.top, top) for box in boxes):
        return NoRoom("uneven", region.anchor)
    centre = resting(thing, middle_of(boxes), top)
    if not all(contact(Box(centre, extent_of(thing)), box) for box in boxes):
        return NoRoom("too far apart", region.anchor)
    if any(within(scene, each, thing) or each.id == scene.gripper.holding for each in supports):
        return NoRoom("nothing beneath", None)
    if other := in_the_way(scene, thing, centre, 0.0, supports[0].id):
        return NoRoom("taken", Ref(other.id))
    return (Location("on", supports[0].id), centre) if _is_in_reach(scene, centre) else NoRoom("out of reach", None)


def _is_in_reach(scene: Scene, point: Vector) -> bool:
    return scene.workspace is None or Box.between(*scene.workspace).covers(point)


def free_cells(area: Area, scene: Scene) -> Iterator[Cell]:
    assert area.grid
    return filterfalse(area.grid.taken(scene).__contains__, area.cells)


def _in_a_cell(area: Area, thing: Thing, scene: Scene) -> RestingSpot | NoRoom:
    """A cell that was named must be empty. A corner that has a pile in it takes one thing more."""
    grid, whole, part = area.grid, area.whole, area.part
    assert grid and whole and part
    taken, location = grid.taken(scene), upon(whole)
    own = (cell for cell in area.cells if list(taken.get(cell, ())) == [thing.id])
    if (cell := next(free_cells(area, scene), None) or next(own, None)) is not None:
        return location, resting(thing, grid.middle(cell), resting_height(whole, location.relation))
    if not part.is_cells:
        return landing(scene, thing, area.aim, resting_height(whole, location.relation))
    if len(area.cells) == 1:
        return NoRoom("taken", Ref(next(iter(taken[area.cells[0]]))))
    return NoRoom("full", Ref(whole.id) if len(area.cells) == len(grid.cells) else None)


def _in_a_zone(area: Area, thing: Thing, scene: Scene) -> RestingSpot | NoRoom:
    def at(point: complex, gap: float) -> RestingSpot | NoRoom:
        if area.whole is None:
            return landing(scene, thing, point, area.level)
        location = upon(area.whole)
        centre = resting(thing, point, resting_height(area.whole, location.relation))
        other = in_the_way(scene, thing, centre, gap, location.of)
        return NoRoom("taken", Ref(other.id)) if other else (location, centre)

    best = at(area.aim, CONTACT / 2)
    if area.is_exact or not isinstance(best, NoRoom):
        return best
    tried = (at(point, gap) for gap in (CONTACT, 0.0) for point in _around(area, thing))
    return next((pose for pose in tried if not isinstance(pose, NoRoom)), best)


def _around(area: Area, thing: Thing) -> Iterable[complex]:
    """The points of a zone at which the thing is wholly on the surface, the nearest to its best spot first."""
    own, whole = extent_of(thing), area.whole and box_of(area.whole)
    steps = [max(area.zone.extent[axis] / _STEPS, CONTACT / 2) for axis in (0, 1)]
    moves = (complex(i * steps[0], j * steps[1]) for i, j in product(range(-_STEPS, _STEPS + 1), repeat=2))
    for point in (area.aim + move for move in sorted(moves, key=abs)):
        place = (point.real, point.imag, 0.0)
        if area.zone.covers(place) and (
            not whole or all(abs(place[a] - whole.centre[a]) <= max(whole.extent[a] - own[a], 0) / 2 for a in (0, 1))
        ):
            yield point


def landing(scene: Scene, thing: Thing, point: complex, level: float) -> RestingSpot | NoRoom:
    """Where a thing comes to rest over a point: at this level or lower, or on a tray or a cell's pile that is there."""
    centre = resting(thing, point, level)
    location = support_at(scene, thing.id, centre)
    for _ in scene.things:
        if location is None or (location.relation == "at" and _would_fall(scene, thing, location, level)):
            return NoRoom("nothing beneath", None)
        support = scene.things[location.of]
        if (grid := grid_of(support)) is not None:
            point = grid.middle(grid.cell_at(centre))
        centre = resting(thing, point, level if support.place else resting_height(support, location.relation))
        if (other := in_the_way(scene, thing, centre, 0.0, location.of)) is None:
            return location, centre
        if not box_of(other).covers(centre) or not (grid_under(scene, other) or _can_bear(other, thing, centre)):
            return NoRoom("taken", Ref(other.id))
        location = Location("on", other.id)
    return NoRoom("nothing beneath", None)


def _would_fall(scene: Scene, thing: Thing, floor: Location, level: float) -> bool:
    stands_on_it = thing.location == floor
    return not stands_on_it and abs(level - resting_height(scene.things[floor.of], "at")) > _ABOVE_THE_FLOOR


def _can_bear(other: Thing, thing: Thing, centre: Vector) -> bool:
    box, own = box_of(other), extent_of(thing)
    is_within = all(abs(centre[a] - box.centre[a]) <= (box.extent[a] - own[a]) / 2 for a in (0, 1))
    return is_within and is_work_surface(other) and not other.container


def upon(whole: Thing) -> Location:
    return Location("at" if whole.place else "in" if whole.container and not whole.grid else "on", whole.id)


def resting(thing: Thing, point: complex, level: float) -> Vector:
    return plus((point.real, point.imag, level), (0.0, 0.0, extent_of(thing)[2] / 2))


def resting_place(scene: Scene, thing: Thing) -> Vector:
    """Where a thing's centre is. A plan gives a thing that it has put somewhere no position, so one is chosen."""
    if thing.location is None or is_where_it_lies(scene, thing):
        return box_of(thing).centre
    return free_spot(scene, thing.id, thing.location.of, thing.location.relation)
