"""Gives the regions of a task's uses their things, and pins down those that depend on where something is now."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import replace
from itertools import islice

from showtell.agent.grounding.clarification_requests import Missing, Stuck
from showtell.agent.grounding.method_index import MethodIndex
from showtell.agent.grounding.methods import is_everyday
from showtell.agent.grounding.reference_resolution import Purpose, ReferenceResolver, Unsettled, as_term
from showtell.agent.grounding.region_roles import AWAY, START, TOWARD, any_cell
from showtell.agent.planning.failures import NoRoom
from showtell.agent.planning.ground_actions import GroundMethod
from showtell.agent.planning.poses import free_cells, landing, resting_place
from showtell.grammar.frames import (
    Condition,
    Description,
    Group,
    Holds,
    Negated,
    Quantity,
    Ref,
    Region,
    Role,
    Slot,
    Spot,
    Task,
    Term,
    Vector,
    Words,
)
from showtell.grammar.terms import antecedent
from showtell.grammar.walking import find, replaced
from showtell.lexicon.immutable import immutable
from showtell.lexicon.tables import listed
from showtell.task_memory import sides
from showtell.task_memory.bearings import FACING, off_course
from showtell.task_memory.bridges import SPANNING
from showtell.task_memory.conditions import conjuncts
from showtell.task_memory.domain import GoalTask
from showtell.task_memory.geometry import box_of, extent_of, minus, support_at
from showtell.task_memory.grids import SQUARE, Cell, grid_of, grid_under, name_of
from showtell.task_memory.primitives import Primitive
from showtell.task_memory.regions import PLACED, TOLERANCE, areas, metres, surface_under, wholes
from showtell.task_memory.relations import SIDES
from showtell.task_memory.scene import ROBOT, Scene, Thing
from showtell.task_memory.situation import Situation
from showtell.task_memory.surface_parts import Part, named, part_of

_ANY_GRID = Description("grid")


def placing_use(methods: MethodIndex, id: str, region: Region) -> GroundMethod | None:
    """The use of the domain's task that puts a thing in a region, if the robot can put things."""
    for task in methods.tasks:
        match task.goal:
            case Holds(relation, (Slot(thing), Slot(where))) if relation == PLACED:
                return GroundMethod(task, {thing: id}, {where: region})
    return None


def at_spot(centre: Vector, tolerance: float = TOLERANCE) -> Region:
    return Region("in", Spot(None, centre), None if tolerance == TOLERANCE else Quantity(tolerance, "metre"))


def in_cell(cell: Cell, whole: str) -> Region:
    return Region("in", Description(f"cell {name_of(cell)}", relations=(Role("of", Ref(whole)),)))


@immutable
class RegionGrounder:
    """`origins` has the robot as it stood before it set off. It raises `Unsettled`."""

    references: ReferenceResolver
    methods: MethodIndex
    origins: Mapping[str, Thing]

    @property
    def _situation(self) -> Situation:
        return self.references.situation

    @property
    def _scene(self) -> Scene:
        return self.references.situation.scene

    def grounded(self, uses: Sequence[GroundMethod], task: Task) -> tuple[GroundMethod, ...]:
        found = [self._use(self._by_the_grid(use, task), task, len(uses) == 1) for use in uses]
        self._check_room(found)
        return tuple(found)

    def region(self, region: Region, thing: Thing | None = None) -> Region:
        """With things for its anchors. `thing` is the one that is to be in it."""
        anchor = region.anchor and antecedent(region.anchor)
        anchor = (isinstance(anchor, Description) and named(anchor, self._situation)) or anchor
        if isinstance(anchor, Region):
            inner = self.region(anchor, thing)
            return inner if region.prep == "in" else replace(region, anchor=inner)
        if isinstance(anchor, Spot):
            return replace(region, anchor=replace(anchor, anchor=anchor.anchor and self._one(anchor.anchor, thing)))
        if anchor is None or isinstance(anchor, Words):
            return region
        if part := part_of(anchor, self._situation):
            if part.is_opposite and thing and isinstance(anchor, Description):
                anchor = replace(anchor, attributes=self._sides_away_from(thing, part))
            return replace(region, anchor=self._of_its_whole(anchor, part, thing))
        assert region.anchor
        if isinstance(anchor, Group) and region.prep in ("between", SPANNING):
            return replace(region, anchor=Group("and", tuple(self._one(item, thing) for item in anchor.items)))
        return replace(region, anchor=self._one(region.anchor, thing))

    def _sides_away_from(self, thing: Thing, part: Part) -> tuple[str, ...]:
        """Those of the corner or the edge that is opposite a thing."""
        surface = next(iter(wholes(part, thing, self._situation)), thing)
        offset = sides.flat(box_of(surface).centre) - sides.flat(box_of(thing).centre)
        order = sorted(
            ("far", "near", "left", "right"), key=lambda side: -sides.along(offset, sides.way(side, self._scene))
        )
        return tuple(order[: 2 if part.kind == "corner" else 1])

    def _one(self, term: Term, thing: Thing | None) -> Term:
        def itself(id: str) -> Condition | None:
            return Negated(Holds("carried by", (Ref(id), Ref(id)))) if thing and id == thing.id else None

        return as_term(self.references.things(term, Purpose(itself)))

    def _of_its_whole(self, said: Term, part: Part, thing: Thing | None) -> Term:
        if part.whole:
            is_cells = Purpose(lambda id: None if self._scene.things[id].grid else Holds("gridded", (Ref(id),)))
            whole = as_term(self.references.things(part.whole, is_cells if part.is_cells else None))
            return replaced(said, part.whole, whole)
        if part.is_cells:
            own = grid_under(self._scene, thing) if thing else None
            whole = Ref(own.id) if own else as_term(self.references.things(_ANY_GRID))
        elif surface := thing and surface_under(self._scene, thing):
            whole = Ref(surface.id)
        else:
            return said
        first = find(said, Description)[0]
        return replaced(said, first, replace(first, relations=(*first.relations, Role("of", whole))))

    def _by_the_grid(self, use: GroundMethod, task: Task) -> GroundMethod:
        """On a grid a thing stands in a cell, and one that is let go falls straight down."""
        scene, method, region = self._scene, use.method, None
        if isinstance(method, Primitive) and (placing := method.placing):
            id, target = use.ids[placing.thing], scene.things[use.ids[placing.target]]
            if grid_of(target) and is_everyday(method):
                region = any_cell(Ref(target.id))
        elif isinstance(method, GoalTask):
            match conjuncts(method.goal)[0]:
                case Holds(side, (Slot(thing), Slot(other))) if side in (*SIDES, "near"):
                    id, anchor = use.ids[thing], scene.thing(use.ids[other])
                    if anchor and grid_under(scene, anchor):
                        region = Region("from" if side == "near" else side, Ref(anchor.id), Quantity(1, SQUARE))
                case Negated(Holds("holding", (Slot(thing),))):
                    id = use.ids[thing]
                    region = self._straight_down(scene.things[id], task.verb in listed("verbs of dropping"))
        placing_it = region and placing_use(self.methods, id, region)
        return replace(placing_it, part=use.name) if placing_it else use

    def _straight_down(self, thing: Thing, is_dropped: bool) -> Region | None:
        scene = self._scene
        beneath = thing.id == scene.gripper.holding and thing.position and support_at(scene, thing.id, thing.position)
        if not beneath or beneath.relation != "on" or scene.place_of(beneath.of) != scene.robot_at:
            return None
        support, box = scene.things[beneath.of], box_of(thing)
        if not (is_dropped or support.grid or grid_under(scene, support)):
            return None
        pose = landing(scene, thing, sides.flat(box.centre), box.bottom)
        return None if isinstance(pose, NoRoom) else at_spot(pose[1])

    def _use(self, use: GroundMethod, task: Task, is_alone: bool) -> GroundMethod:
        for name, region in use.values.items():
            if not isinstance(region, Region):
                continue
            if not isinstance(use.method, GoalTask):
                return replace(use, values={**use.values, name: self.region(region)})
            thing = self._scene.thing(next(iter(use.ids.values()), ROBOT))
            assert thing
            if thing.id == ROBOT:
                return self._for_the_robot(use, name, region, task, thing)
            if region.anchor is None or region.prep in (TOWARD, AWAY):
                region = self._nudged(thing, self.region(region, thing), task)
            else:
                region = self._pinned(self.region(region, thing), thing, is_alone)
            use = replace(use, values={**use.values, name: region})
        return use

    def _for_the_robot(self, use: GroundMethod, name: str, region: Region, task: Task, robot: Thing) -> GroundMethod:
        assert isinstance(use.method, GoalTask)
        if region.anchor == START:
            start = self.origins.get(ROBOT, robot)
            place = self._scene.things.get(start.location.of) if start.location else None
            offset = minus(box_of(start).centre, box_of(place).centre) if place else box_of(start).centre
            return replace(use, values={name: Region("in", Spot(Ref(place.id) if place else None, offset))})
        if not isinstance(region.anchor, Words):
            return replace(use, values={name: self.region(region, robot)})
        if FACING not in (each.relation for each in find(use.method.goal, Holds)):
            raise Unsettled(Missing(task, "by", "metres"))
        angle = off_course(region.anchor, self._situation)
        turn = next((action for action in self.methods.primitives if action.geometry == "turn"), None)
        if region.prep == TOWARD or not angle or not turn:
            return use
        way = 1 if region.prep == "left" else -1
        return GroundMethod(turn, {}, dict.fromkeys(turn.values, Quantity(way * (way * angle % 360), "degree")))

    def _nudged(self, thing: Thing, region: Region, task: Task) -> Region:
        scene, grid = self._scene, grid_under(self._scene, thing) or grid_of(surface_under(self._scene, thing))
        if region.distance is None:
            raise Unsettled(Missing(task, "by", SQUARE if grid else "centimetres"))
        if thing.position is None:
            raise Unsettled(Stuck(NoRoom("unknown", Ref(thing.id))))
        if region.distance.unit == SQUARE and not grid:
            raise Unsettled(Stuck(NoRoom("no grid", Ref(thing.id))))
        here = resting_place(scene, thing)
        way = self._way(region, thing, sides.flat(here))
        length = metres(region.distance, grid, way)
        there = sides.flat(here) + way * length
        if grid and region.distance.unit == SQUARE and not grid.has(grid.cell_at((there.real, there.imag))):
            raise Unsettled(Stuck(NoRoom("off the grid", Ref(grid.id))))
        pose = landing(scene, thing, there, here[2] - extent_of(thing)[2] / 2)
        if isinstance(pose, NoRoom):
            raise Unsettled(Stuck(pose))
        return at_spot(pose[1], min(TOLERANCE, abs(length) / 2) or TOLERANCE)

    def _way(self, region: Region, thing: Thing, here: complex) -> complex:
        if region.anchor is None:
            return sides.way(
                region.prep, self._scene, thing if thing.location else surface_under(self._scene, thing), squared=False
            )
        if found := areas(Region("in", region.anchor), thing, self._situation):
            cores = [area.core or area.zone for area in found]
            points = [
                complex(*(min(max(p, c.low(a)), c.high(a)) for a, p in enumerate((here.real, here.imag))))
                for c in cores
            ]
        else:
            points = [sides.flat(other.position) for other in self._situation.fitting(region.anchor) if other.position]
        line = min((point - here for point in points), key=abs, default=0j)
        if not line:
            raise Unsettled(Stuck(NoRoom("unknown", region.anchor)))
        return line / abs(line) * (1 if region.prep == TOWARD else -1)

    def _pinned(self, region: Region, thing: Thing, is_alone: bool) -> Region:
        """ "The second empty slot" is the one that is so now, and "an empty slot" is not the one that a thing is in."""
        part = part_of(region.anchor, self._situation)
        found = areas(region, thing, self._situation) if part and part.is_cells else []
        if not part or not found or not (area := found[0]).grid:
            return region
        own = grid_under(self._scene, thing)
        is_there = own is not None and own.id == area.grid.id
        place = part.ordinal if part.kind == "cell" else None
        if place in (None, 1) and not (part.empty and is_alone and is_there) and (part.empty or not place):
            return region
        cells = list(free_cells(area, self._scene) if part.empty else area.cells)
        chosen = cells[-1:] if place == -1 else cells[(place or 1) - 1 :]
        if not chosen:
            raise Unsettled(Stuck(NoRoom("no such place", region) if cells else NoRoom("full", Ref(area.grid.id))))
        return in_cell(chosen[0], area.grid.id) if is_alone or place != 1 else region

    def _check_room(self, uses: Sequence[GroundMethod]) -> None:
        """Several things that are to go into the same cells need as many empty ones."""
        regions = {region for use in uses for region in use.values.values() if isinstance(region, Region)}
        if len(uses) < 2 or len(regions) != 1 or not isinstance(uses[0].method, GoalTask):
            return
        things = [self._scene.things[id] for use in uses for id in use.ids.values()]
        for area in areas(regions.pop(), things[0], self._situation)[:1]:
            if area.grid and area.part and area.part.is_cells:
                whole = area.grid.id
                to_move = sum(
                    not (t.location and t.location.of == whole and area.covers(box_of(t).centre)) for t in things
                )
                if (free := len(list(islice(free_cells(area, self._scene), to_move)))) < to_move:
                    raise Unsettled(Stuck(NoRoom("full", Ref(whole) if area.cells is area.grid.cells else None, free)))
