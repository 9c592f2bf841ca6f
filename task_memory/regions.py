"""Where a region lies in a scene, and whether a point or a thing is in it."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import cached_property
from itertools import product

from showtell.grammar.frames import Description, Group, Quantity, Ref, Region, Role, Spot, Term
from showtell.lexicon.immutable import immutable
from showtell.lexicon.units import convert
from showtell.task_memory import ranking, sides
from showtell.task_memory.bridges import SPANNING, rests_on
from showtell.task_memory.geometry import CONTACT, Box, box_of, extent_of, in_the_way, support_at
from showtell.task_memory.grids import SQUARE, Cell, Grid, grid_of, grid_under, gridded
from showtell.task_memory.referents import Referents
from showtell.task_memory.relations import NEAR, SIDES
from showtell.task_memory.scene import ROBOT, Location, Scene, Thing
from showtell.task_memory.sides import Way, along, flat, reach
from showtell.task_memory.surface_parts import RANKING, Part, is_work_surface, named, part_of, region_of

PLACED = "placed at"
"""The relation of a thing to a region in which it lies just where a put would leave it."""
TOLERANCE = 0.005
"""Metres within which a thing is where it was to be put."""
_ROUGHLY = 0.02
_USUAL_SPAN = 0.3
_FAIRLY_NEAR_ON_A_GRID = 0.7
"""As a share of a surface's span."""
_BESIDE = 0.02
_ROBOT_EXTENT = (0.8, 0.8, 0.0)
_ROBOT_TOLERANCE = {True: 0.03, False: 0.15}
"""By whether the scene is complete. A robot that only senses its world knows its pose less well."""
_AXES: tuple[Way, ...] = (1, -1, 1j, -1j)
_ENDS = dict(zip(_AXES, ("far", "near", "left", "right"), strict=True))


@immutable
class Area:
    """One place that a region may mean. A thing is in it if its centre is in the `zone`, and is best put at `aim`.

    It is on the `whole` thing, or else on whatever is at the height `level`. `core` is the point or the line from which
    distances are measured. On a grid it is some `cells`, which a `Part` has picked.
    """

    zone: Box
    aim: complex
    whole: Thing | None = None
    level: float = 0.0
    core: Box | None = None
    is_exact: bool = False
    cells: Sequence[Cell] = ()
    part: Part | None = None

    @cached_property
    def grid(self) -> Grid | None:
        return grid_of(self.whole) if self.cells else None

    @property
    def span(self) -> float:
        """The narrower side of the surface."""
        return min(extent_of(self.whole)[:2]) if self.whole else _USUAL_SPAN

    def covers(self, point: tuple[float, ...]) -> bool:
        if self.grid is None:
            return self.zone.covers((point[0], point[1], 0.0)) or abs(flat(point) - self.aim) <= _ROUGHLY
        cell = self.grid.cell_at(point)
        return self.grid.has(cell) if self.cells is self.grid.cells else cell in self.cells

    def distance(self, point: tuple[float, ...]) -> float:
        core = self.core or self.zone
        return abs(complex(*(max(abs(point[a] - core.centre[a]) - core.extent[a] / 2, 0.0) for a in (0, 1))))


def areas(region: Region, thing: Thing, referents: Referents) -> list[Area]:
    """The places that a region may mean for a thing: "the corner" has four. There are none if it does not exist."""
    anchor = (isinstance(region.anchor, Description) and named(region.anchor, referents)) or region.anchor
    if anchor is None:
        return []
    if region.prep == "between":
        return list(_between(anchor, thing, referents))
    if region.prep == SPANNING:
        return []
    if region.prep not in ("in", *RANKING):
        return list(_beside(replace(region, anchor=anchor), thing, referents))
    if isinstance(anchor, Region):
        return areas(anchor, thing, referents)
    if isinstance(anchor, Spot):
        origins = (
            [box_of(each).centre for each in referents.fitting(anchor.anchor)] if anchor.anchor else [(0.0, 0.0, 0.0)]
        )
        level = anchor.offset[2] - extent_of(thing)[2] / 2
        return [_exactly(flat(origin) + flat(anchor.offset), origin[2] + level) for origin in origins]
    if (part := part_of(anchor, referents)) is None:
        return []
    return [area for whole in wholes(part, thing, referents) for area in _of_part(part, whole, thing, referents.scene)]


def wholes(part: Part, thing: Thing | None, referents: Referents) -> list[Thing]:
    """What a part may be of. Unless that is said, cells are of any grid, and a corner is of what the thing is on."""
    if part.whole:
        found = [whole for whole in referents.fitting(part.whole) if whole.position]
        return [whole for whole in found if whole.grid or not part.is_cells]
    if part.is_cells:
        return list(gridded(referents.scene).values())
    surface = thing and surface_under(referents.scene, thing)
    return [surface] if surface else []


def surface_under(scene: Scene, thing: Thing) -> Thing | None:
    """What a thing stands on or is held over, beneath any pile. For the robot it is its place."""
    is_held = thing.id == scene.gripper.holding and thing.position
    first = support_at(scene, thing.id, box_of(thing).centre) if is_held else thing.location
    room = 4 * extent_of(thing)[0] * extent_of(thing)[1]
    beneath = (
        [scene.things[at.of] for at in (first, *scene.supports(first.of)) if at.of in scene.things] if first else []
    )
    wide = (each for each in beneath if each.grid or not each.movable or extent_of(each)[0] * extent_of(each)[1] > room)
    return next(wide, None)


def spanned(region: Region, thing: Thing, referents: Referents) -> list[Thing]:
    """The things that a bridge is to rest on. There are none unless each is there, and they are several."""
    items = region.anchor.items if isinstance(region.anchor, Group) else filter(None, [region.anchor])
    fitting = [referents.fitting(item) for item in items]
    found = {each.id: each for things in fitting for each in things if each.id != thing.id}
    return list(found.values()) if all(fitting) and len(found) > 1 else []


def is_in(thing: Thing, region: Region, referents: Referents) -> bool | None:
    if thing.position is None:
        return None
    if region.prep == SPANNING:
        supports = spanned(region, thing, referents)
        return bool(supports) and all(rests_on(referents.scene, thing, each) for each in supports)
    found = areas(region, thing, referents)
    if region.prep in RANKING:
        return any(_is_over(referents.scene, thing, area) and _is_near(thing, area) for area in found)
    return any(_is_over(referents.scene, thing, area) and area.covers(thing.position) for area in found)


def is_placed(thing: Thing, region: Region, referents: Referents) -> bool | None:
    """Whether a thing is at the best spot of a region, or as near as what else is there allows."""
    if (position := thing.position) is None:
        return None
    if region.prep == SPANNING:
        return is_in(thing, region, referents)
    scene, height = referents.scene, extent_of(thing)[2]
    is_spot = region.prep == "in" and isinstance(region.anchor, Spot)
    tolerance = _ROBOT_TOLERANCE[scene.complete] if thing.id == ROBOT else TOLERANCE
    tolerance = metres(region.distance) if is_spot and region.distance else tolerance
    for area in (area for area in areas(region, thing, referents) if _is_over(scene, thing, area)):
        if area.grid or (area.part and area.part.kind == "half" and thing.id != ROBOT):
            is_there = area.covers(position)
        elif abs(flat(position) - area.aim) <= tolerance:
            is_there = not is_spot or thing.id == ROBOT or position[2] - height / 2 <= area.level + height / 2
        else:
            best = (area.aim.real, area.aim.imag, position[2])
            is_there = not area.is_exact and area.covers(position) and bool(in_the_way(scene, thing, best, CONTACT))
        if is_there:
            return True
    return False


def picked_out(things: Sequence[Thing], role: Role, referents: Referents) -> list[Thing] | None:
    """Those of some things that a role picks out by a region, or `None` if it names none."""
    if (region := region_of(role, referents)) is None:
        return None
    scene, part = referents.scene, part_of(region.anchor, referents)
    bare = part.kind if part and region.prep == "in" and not part.whole else ""
    if bare == "half" or (bare == "middle" and len(things) != 2 and not any(grid_under(scene, t) for t in things)):
        return None  # "The cup on the left" and "the one in the middle" compare them with each other.
    placed = [thing for thing in things if thing.position]
    if region.prep in ("nearest", "farthest"):
        sign = -1 if region.prep == "nearest" else 1
        apart = {thing.id: metres for thing in placed if (metres := distance(thing, region, referents)) is not None}
        return ranking.best([thing for thing in placed if thing.id in apart], lambda thing: sign * apart[thing.id])
    found = [thing for thing in placed if is_in(thing, region, referents)]
    if part is None:  # A spot on a tray has the tray beneath it, and not in it.
        return [thing for thing in found if thing.movable and not is_work_surface(thing)]
    if found or part.is_cells or region.prep not in ("in", "near"):
        return found
    if region.prep == "near":  # With nothing right beside it, that is said of the nearest.
        nearest = picked_out(placed, Role("nearest", role.object), referents) or []
        return [thing for thing in nearest if _is_fairly_near(thing, region, referents)]
    return [thing for thing in placed if grid_under(scene, thing) and is_in(thing, Region("near", region), referents)]


def distance(thing: Thing, region: Region, referents: Referents) -> float | None:
    return min((area.distance(box_of(thing).centre) for area in areas(region, thing, referents)), default=None)


def has_such_cells(region: Region, referents: Referents) -> bool:
    """Whether "an empty slot in row A" fits any cell."""
    if (part := part_of(region.anchor, referents)) is None:
        return False
    grids = ((whole, grid_of(whole)) for whole in wholes(part, None, referents))
    taken = (
        (cell in grid.taken(referents.scene))
        for w, grid in grids
        if grid
        for cell in cells_of(part, w, referents.scene)
    )
    return any(part.empty in (None, not is_taken) for is_taken in taken)


def cells_of(part: Part, whole: Thing, scene: Scene) -> Sequence[Cell]:
    """The cells that a part covers on a thing, whether or not they are empty."""
    grid = grid_of(whole)
    return _seen_from(part, whole, scene).cells(grid) if grid else ()


def metres(length: Quantity, grid: Grid | None = None, way: Way = 1) -> float:
    """A length, or so many squares of a grid in a direction."""
    if length.unit != SQUARE:
        return convert(length.value, length.unit, "metre")
    return length.value * 2 * reach(grid.pitch, way) if grid else 0.0


def _seen_from(part: Part, whole: Thing, scene: Scene) -> Part:
    """With each side as the end of the world's axes that it comes to."""
    ends = tuple(_ENDS.get(sides.way(s, scene, whole), s) if sides.is_side(s) else s for s in part.sides)
    return replace(part, sides=ends, crossing=part.crossing and _seen_from(part.crossing, whole, scene))


def _is_over(scene: Scene, thing: Thing, area: Area) -> bool:
    if thing.id == scene.gripper.holding:
        return False
    beneath = scene.supports(thing.id) if thing.id != ROBOT else [Location("at", scene.robot_at or "")]
    return area.whole is None or any(at.of == area.whole.id for at in beneath)


def _is_near(thing: Thing, area: Area) -> bool:
    beside = max(NEAR + min(extent_of(thing)[:2]) / 2, area.span / 8)
    slant = math.sqrt(2) if area.part and area.part.kind == "corner" else 1.0
    return area.distance(box_of(thing).centre) <= min(area.span / 3, beside) * slant


def _is_fairly_near(thing: Thing, region: Region, referents: Referents) -> bool:
    return any(
        area.distance(box_of(thing).centre) <= area.span * (_FAIRLY_NEAR_ON_A_GRID if area.grid else 1 / 3)
        for area in areas(region, thing, referents)
    )


def _box(centre: complex, extent: complex) -> Box:
    return Box((centre.real, centre.imag, 0.0), (abs(extent.real), abs(extent.imag), 0.0))


def _exactly(point: complex, level: float) -> Area:
    return Area(_box(point, 0), point, level=level, is_exact=True)


def _of_part(part: Part, whole: Thing, thing: Thing, scene: Scene) -> Iterator[Area]:
    if part.is_cells:
        if (cells := cells_of(part, whole, scene)) and (grid := grid_of(whole)):
            first, last = grid.middle(cells[0]), grid.middle(cells[-1])
            yield Area(_box((first + last) / 2, last - first), first, whole, cells=cells, part=part)
        return
    said = [sides.way(side, scene, whole) for side in part.sides if sides.is_side(side)]
    signs = [{1 if c > 0 else -1 for way in said if abs(c := along(way, axis)) > 0.5} for axis in (1, 1j)]
    if any(len(each) > 1 for each in signs):
        return
    if part.kind == "corner":
        ends = [complex(x, y) for x, y in product(*(each or (1, -1) for each in signs))]
    elif part.kind == "middle" and not said:
        ends = [0]
    else:
        ends = [complex(*map(sum, signs))] if said else list(_AXES)
    yield from (_at_end(part, end, whole, thing) for end in ends)


def _at_end(part: Part, end: complex, whole: Thing, thing: Thing) -> Area:
    """`end` has -1, 0 or 1 for each axis."""
    box, grid = box_of(whole), grid_of(whole)
    own = _ROBOT_EXTENT if thing.id == ROBOT else extent_of(thing)
    is_over = thing.position is not None and box.covers(thing.position) and "middle" not in part.sides
    middles, widths, aims, cores, lengths = [], [], [], [], []
    for axis, sign in enumerate((end.real, end.imag)):
        centre, size = box.centre[axis], box.extent[axis]
        is_free = not sign and part.kind != "middle"
        room = max(size - own[axis] - 2 * CONTACT, 0.0) / 2
        width = size if is_free else size / 2 if part.kind == "half" else size / 3
        if grid and not is_free and part.kind != "half":
            width = grid.pitch[axis]
        middles.append(centre + sign * (size - width) / 2)
        widths.append(width)
        stays = min(max(box_of(thing).centre[axis], centre - room), centre + room)
        aims.append(
            stays if is_free and is_over else centre + sign * min(room, size / 4 if part.kind == "half" else room)
        )
        cores.append(centre + sign * size / 2)
        lengths.append(size if is_free else 0.0)
    zone, aim = _box(complex(*middles), complex(*widths)), complex(*aims)
    area = Area(zone, aim, whole, core=_box(complex(*cores), complex(*lengths)), part=part)
    if grid is None:
        return area
    inside = (cell for cell in grid.cells if zone.covers((grid.middle(cell).real, grid.middle(cell).imag, 0.0)))
    cells = sorted(inside, key=lambda cell: round(abs(grid.middle(cell) - aim), 6))
    return replace(area, cells=cells, aim=grid.middle(cells[0]))


def _beside(region: Region, thing: Thing, referents: Referents) -> Iterator[Area]:
    """A distance from a thing is the gap between their sides, and one from a part of a surface from its best spot."""
    scene, anchor, side = referents.scene, region.anchor, SIDES.get(region.prep, region.prep)
    assert anchor
    if isinstance(anchor, Region) or part_of(anchor, referents):
        for area in areas(anchor if isinstance(anchor, Region) else Region("in", anchor), thing, referents):
            level = area.level if area.whole is None else box_of(area.whole).top
            if area.whole and area.whole.container:
                level = box_of(area.whole).bottom
            for way in [sides.way(side, scene, area.whole)] if sides.is_side(side) else _inwards(area):
                apart = metres(region.distance or Quantity(_BESIDE, "metre"), area.grid, way)
                from_the_rim = 0.0 if sides.is_side(side) or area.grid else CONTACT
                yield from [_exactly(area.aim + way * (apart - from_the_rim) / _share(way), level)] if apart else ()
        return
    for other in (other for other in referents.fitting(anchor) if other.position and other.id != thing.id):
        box, grid = box_of(other), grid_under(scene, other)
        length = region.distance or (Quantity(1, SQUARE) if grid else Quantity(_BESIDE, "metre"))
        for way in [sides.way(side, scene, other)] if sides.is_side(side) else _AXES:
            if length.unit != SQUARE:
                apart = reach(box.extent, way) + metres(length) + reach(extent_of(thing), way)
                yield _exactly(flat(box.centre) + way * apart, box.bottom)
            elif grid:
                top = box_of(scene.things[grid.id]).top
                point = flat(box.centre) + way * metres(length, grid, way)
                yield from [_exactly(point, top)] if grid.has(grid.cell_at((point.real, point.imag))) else ()


def _share(way: Way) -> float:
    """So far from a corner is so far from each of its edges."""
    return max(abs(way.real), abs(way.imag))


def _inwards(area: Area) -> Sequence[Way]:
    if area.whole is None or area.core is None:
        return _AXES
    offset = flat(box_of(area.whole).centre) - flat(area.core.centre)
    signs = complex(*((each > 1e-9) - (each < -1e-9) for each in (offset.real, offset.imag)))
    return [signs / abs(signs)] if signs else _AXES


def _between(anchor: Term, thing: Thing, referents: Referents) -> Iterator[Area]:
    """The middle of the gap, on the line from one thing to the other."""
    items = anchor.items if isinstance(anchor, Group) else tuple(Ref(each.id) for each in referents.fitting(anchor))
    ends = [
        [box_of(each) for each in referents.fitting(item) if each.position and each.id != thing.id] for item in items
    ]
    for one, other in product(*ends) if len(ends) == 2 else ():
        if line := flat(other.centre) - flat(one.centre):
            way = line / abs(line)
            first = flat(one.centre) + way * min(_to_the_side(one, way), abs(line) / 2)
            last = flat(other.centre) - way * min(_to_the_side(other, way), abs(line) / 2)
            extent = complex(*(max(abs(each), 2 * _ROUGHLY) for each in ((last - first).real, (last - first).imag)))
            yield Area(_box((first + last) / 2, extent), (first + last) / 2, level=min(one.bottom, other.bottom))


def _to_the_side(box: Box, way: Way) -> float:
    return min(size / 2 / abs(share) for size, share in zip(box.extent, (way.real, way.imag), strict=False) if share)
