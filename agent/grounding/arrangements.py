"""Tasks about several things at once: stacking, lining up, swapping, filling a grid and moving a whole pile."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise

from showtell.agent.grounding.clarification_requests import HowTo, Stuck
from showtell.agent.grounding.method_index import MethodIndex
from showtell.agent.grounding.reference_resolution import Purpose, ReferenceResolver, Unsettled, as_term
from showtell.agent.grounding.region_grounding import RegionGrounder, at_spot, placing_use
from showtell.agent.planning.failures import NoRoom, NothingFits
from showtell.agent.planning.ground_actions import GroundMethod, declared, unsuited
from showtell.agent.planning.layouts import in_rows, sequenced, swapped
from showtell.agent.planning.placement import free_surfaces
from showtell.grammar.frames import (
    ANY_NOUN,
    AllOf,
    Description,
    Holds,
    Pronoun,
    Quantity,
    Ref,
    Region,
    Role,
    Task,
    Term,
    Vector,
)
from showtell.grammar.terms import antecedent, is_plural
from showtell.grammar.walking import find, rewritten
from showtell.lexicon.immutable import immutable
from showtell.lexicon.tables import heads, listed
from showtell.task_memory import groups
from showtell.task_memory.conditions import usual, usual_role
from showtell.task_memory.directions import way_of
from showtell.task_memory.domain import GoalTask
from showtell.task_memory.geometry import box_of, free_spot, moved
from showtell.task_memory.grids import SQUARE, grid_of
from showtell.task_memory.primitives import Primitive
from showtell.task_memory.regions import areas, cells_of, metres, surface_under, wholes
from showtell.task_memory.scene import Location, Scene, Thing
from showtell.task_memory.situation import Situation
from showtell.task_memory.surface_parts import part_of

_WAYS = ("stacking", "unstacking", "lining up")
_ENDS = ("bottom", "top")


@immutable
class Layout:
    """What a task's roles say of an arrangement. `first` is the adjective of the thing that it starts with."""

    line: str = ""
    lines: int | None = None
    each: int | None = None
    gap: Quantity | None = None
    measure: str = ""
    first: str = ""
    start: str = ""
    surface: Term | None = None
    ends: tuple[tuple[str, Description], ...] = ()
    """The things that are to be at the "top" or the "bottom" of a pile."""


def layout_of(task: Task) -> Layout | None:
    """`None` if the task has a role that is no part of one."""
    layout = Layout("row", 1) if "side by side" in task.manner else Layout()
    for role in task.roles:
        match usual(role.prep), role.object:
            case "in", Description("row" | "line" | "column" as line, (), limit, relations) if limit != "the":
                each = next((int(r.object.value) for r in relations if isinstance(r.object, Quantity)), None)
                lines = limit if isinstance(limit, int) else 1 if limit == "any" else None
                places = [r.object for r in relations if not isinstance(r.object, Quantity)]
                layout = replace(layout, surface=places[0]) if len(places) == 1 and not layout.surface else layout
                if places and layout.surface is not places[0]:
                    return None
                layout = replace(layout, line="column" if line == "column" else "row", lines=lines, each=each)
            case "with", Description("gap", (), _, (Role("of", Quantity() as gap),)):
                layout = replace(layout, gap=gap)
            case "with", Description() as thing if end := _at_an_end(thing):
                layout = replace(layout, ends=(*layout.ends, end))
            case "near", Description(noun, words, _, ()) if role.prep == "by":
                layout = replace(layout, measure=" ".join((*words, noun)))
            case "starting with", Description(_, (adjective,), _, ()):
                layout = replace(layout, first=adjective)
            case "from", Description(side, (), _, ()) if side in listed("side nouns"):
                layout = replace(layout, start=way_of(role.object) or side)
            case "on" | "in" | "to" | "at" | "along", surface if layout.surface is None:
                layout = replace(layout, surface=surface)
            case _:
                return None
    return layout


def _forming(verb: str, group: str) -> str | None:
    """The verb that "make a pile of" comes to."""
    return heads("groups by their verbs").get(group) if verb in listed("verbs of forming") else None


def _at_an_end(thing: Description) -> tuple[str, Description] | None:
    """ "With the lid on top" is read as a word or a relation of the lid."""
    for end in _ENDS:
        bare = replace(
            thing,
            attributes=tuple(word for word in thing.attributes if word != end),
            relations=tuple(role for role in thing.relations if role.object != Description(end)),
        )
        if bare != thing:
            return end, bare
    return None


def is_arrangement(task: Task, methods: MethodIndex) -> bool:
    """Whether a task's wording is about several things at once, whatever the scene."""
    if task.object is None or methods.is_taught(task.verb):
        return False
    if task.verb in listed("verbs of swapping"):
        return bool(task.roles) or _is_several(task.object)
    layout = layout_of(task)
    if layout is None or not (_is_several(task.object) or groups.is_group_noun(task.object)):
        return False
    is_laid_out = replace(layout, surface=None) != Layout()
    is_placing = methods.puts(task.verb) or task.verb in listed("verbs of arranging")
    return (is_laid_out and is_placing) or any(task.verb in listed(f"verbs of {each}") for each in _WAYS)


@immutable
class Arranger:
    """Each method gives no uses for a task that is not its own. They raise `Unsettled`."""

    references: ReferenceResolver
    methods: MethodIndex

    @property
    def _situation(self) -> Situation:
        return self.references.situation

    @property
    def _put_on(self) -> Primitive | None:
        return next((each for each in self.methods.primitives if each.placing and each.placing.relation == "on"), None)

    def _putting(self, upper: str, lower: str) -> GroundMethod:
        put_on = self._put_on
        assert put_on and put_on.placing
        return GroundMethod(put_on, {put_on.placing.thing: upper, put_on.placing.target: lower})

    def uses(self, task: Task) -> tuple[GroundMethod, ...]:
        if task.object is None or self._put_on is None:
            return ()
        if task.verb in listed("verbs of swapping") and (task.roles or _is_several(task.object)):
            return self._swapped(task.object, task.roles)
        if not (_is_several(task.object) or groups.group_kind(task.object, self._situation)):
            return ()
        is_a_pile = groups.group_kind(task.object, self._situation) == "pile"
        layout, stacks = layout_of(task), task.verb in listed("verbs of stacking")
        if layout is None and stacks and any(role.prep == "with" for role in task.roles):
            raise Unsettled(HowTo(task))  # To put them beside that thing would be no stack.
        if layout is None or (layout.ends and not stacks):
            return self._too_many_to_lift(task) if is_a_pile else ()
        if task.verb in listed("verbs of unstacking"):
            return self._unstacked(task.object, layout)
        if stacks and not layout.line:
            return self._stacked(task.object, layout)
        is_ordered = layout.measure or layout.first or layout.start or layout.gap
        if task.verb in listed("verbs of lining up") or (
            (layout.line or is_ordered) and (self.methods.puts(task.verb) or task.verb in listed("verbs of arranging"))
        ):
            return self._lined_up(task.object, layout)
        return self._pile_moved(task, layout) if is_a_pile else ()

    def reworded(self, task: Task) -> Task:
        """With a count for "an egg in each slot", and with a pile for "on the green blocks"."""
        situation, thing = self._situation, task.object and antecedent(task.object)
        match thing:
            case Description(noun, (), "any", (Role("of", things), *where)) if verb := _forming(task.verb, noun):
                return replace(task, verb=verb, object=things, roles=(*where, *task.roles))
            case Description(_, _, "the", (Role(_, Description(limit="all") as each),)) if groups.group_kind(
                each, situation
            ):
                return replace(task, object=replace(thing, limit="all"))  # "The top block of each tower."
        if thing and task.verb in listed("verbs of swapping"):
            contents = rewritten(task, self._contents)
            return task if contents == task else contents
        match tuple(map(usual_role, task.roles)):
            case (Role("in" | "to", target),) if isinstance(thing, Description) and self._is_gathered(thing, target):
                return replace(task, object=as_term([each.id for each in reversed(self._things(thing))]))
            case (Role("with", Description() as stuff),) if thing and task.verb in listed("verbs of filling"):
                cells = thing if part_of(thing, situation) else Description("cell", (), "all", (Role("of", thing),))
                if (free := self._free(cells)) is not None:
                    count = min(free, len(situation.fitting(stuff))) or 1
                    return Task("put", replace(stuff, limit=count), (Role("in", cells),))
            case (*_, Role(_, places)) if (
                isinstance(thing, Description) and thing.limit in ("any", 1) and is_plural(places)
            ) and (free := self._free(places) or 0) > 1:
                return replace(task, object=replace(thing, limit=free or 1, count=None))
            case (*others, Role(prep, Description(limit="all") as places)) if thing and not _is_several(thing):
                pile = Description("pile", relations=(Role("of", places),))
                is_one = not isinstance(thing, Description) or thing.limit != "any"
                if prep in ("on", "to", "above") and is_one and situation.fitting(pile):
                    return replace(task, roles=(*others, Role(prep, pile)))
        return task

    def _contents(self, term: object) -> Term | None:
        """To swap two cells is to swap what is in them."""
        if not isinstance(term, Description):
            return None
        part = part_of(term, self._situation)
        return Description(ANY_NOUN, relations=(Role("in", term),)) if part and part.is_cells else term

    def _is_gathered(self, term: Term, target: Term) -> bool:
        """Whether a pile or a row is to go where it need not keep its shape."""
        situation = self._situation
        is_loose = any(each.container or each.place or each.is_person for each in situation.fitting(target))
        return is_loose and groups.group_kind(term, situation) is not None

    def _free(self, cells: Term) -> int | None:
        part, scene = part_of(cells, self._situation), self._situation.scene
        if part and part.kind == "corner":
            return 4 // 2 ** len(part.sides) or 1
        for whole in wholes(part, None, self._situation) if part and part.is_cells else ():
            if part and (grid := grid_of(whole)):
                return sum(cell not in grid.taken(scene) for cell in cells_of(part, whole, scene))
        return None

    def _things(self, term: Term) -> list[Thing]:
        put_on, situation = self._put_on, self._situation
        assert put_on and put_on.placing
        moved = put_on.placing.thing
        ids = self.references.things(term, Purpose(lambda id: unsuited(put_on, {moved: id}, situation)))
        if groups.group_kind(term, situation) and isinstance(said := antecedent(term), Description):
            return [thing for group in groups.described(said, situation) if group[-1].id in ids for thing in group]
        return [situation.scene.things[id] for id in ids]

    def _ordered(self, things: list[Thing], layout: Layout, *, greatest_first: bool) -> list[Thing]:
        situation = self._situation
        if layout.first or layout.measure:
            scale = situation.scale(layout.first or layout.measure)
            values = {thing.id: value for thing in things if scale and (value := scale(thing)) is not None}
            if len(values) < len(things):
                raise Unsettled(Stuck(NoRoom("unmeasured", Description(layout.measure or f"{layout.first} one"))))
            things = sorted(things, key=lambda thing: values[thing.id], reverse=bool(layout.first) or greatest_first)
        return things[::-1] if layout.start in listed("ends that reverse an order") else things

    def _stacked(self, term: Term, layout: Layout) -> tuple[GroundMethod, ...]:
        """Each is put on the one before, the biggest first unless they were listed."""
        things = self._things(term)
        if isinstance(term, Description):
            things.sort(key=lambda thing: -math.prod(thing.extent or ()))
        base = self.references.things(layout.surface)[:1] if layout.surface else ()
        ids = (thing.id for thing in self._ordered(things, layout, greatest_first=True))
        bottom, top = (
            [id for at, thing in layout.ends if at == end for id in self.references.things(thing)] for end in _ENDS
        )
        tower = list(dict.fromkeys((*base, *bottom, *(id for id in ids if id not in top), *top)))
        scene = self._situation.scene
        is_inside = any(at.relation == "in" and at.of in tower for id in tower for at in scene.supports(id))
        if is_inside or any(groups.above(scene, scene.things[id]) for id in tower[len(base) :]):
            return self._rebuilt(tower)
        return tuple(self._putting(upper, lower) for lower, upper in pairwise(tower))

    def _rebuilt(self, tower: Sequence[str]) -> tuple[GroundMethod, ...]:
        """Things that are piled up already have to be taken apart first, so the whole is one goal."""
        assert self._put_on
        goal = AllOf(tuple(Holds("on", (Ref(upper), Ref(lower))) for lower, upper in pairwise(tower)))
        return (replace(self._putting(tower[1], tower[0]), method=GoalTask(self._put_on, goal)),)

    def _pile_moved(self, task: Task, layout: Layout) -> tuple[GroundMethod, ...]:
        assert task.object
        if layout.surface is None or part_of(layout.surface, self._situation) or not self.methods.puts(task.verb):
            return self._too_many_to_lift(task)
        (target, *_), members = self.references.things(layout.surface), self._things(task.object)
        return self._rebuilt([target, *(thing.id for thing in members)])

    def _too_many_to_lift(self, task: Task) -> tuple[GroundMethod, ...]:
        """A pile goes by its top thing, and to lift only that is not what was asked."""
        for call in self.methods.calls(task, self._situation)[:1]:
            own = declared(call.method)
            if (
                own
                and task.object
                and not call.lacks
                and any(each.relation == "movable" for each in find(own.suits, Holds))
            ):
                self.references.things(task.object)
                raise Unsettled(Stuck(NoRoom("a pile", task.object)))
        return ()

    def _unstacked(self, term: Term, layout: Layout) -> tuple[GroundMethod, ...]:
        """From the top down, each goes on the surface that is named, or else on the one beneath the pile."""
        scene = self._situation.scene
        piled = [thing for thing in self._things(term) if groups.beneath(scene, thing)]
        named = self.references.things(layout.surface)[0] if layout.surface else None
        ground = {thing.id: groups.pile_of(scene, thing)[0].location for thing in piled}
        return tuple(
            self._putting(thing.id, named or at.of)
            for thing in sorted(piled, key=lambda thing: -box_of(thing).top)
            if (at := ground[thing.id])
        )

    def _lined_up(self, term: Term, layout: Layout) -> tuple[GroundMethod, ...]:
        things = self._things(term)
        scene = _with_a_free_gripper(self._situation.scene, things)
        if isinstance(antecedent(term), Description):
            things.sort(key=lambda thing: -thing.position[1] if thing.position else 0.0)
        things = self._ordered(things, layout, greatest_first=False)
        each = layout.each or math.ceil(len(things) / (layout.lines or 1))
        if layout.lines and layout.each and layout.lines * layout.each != len(things):
            if layout.lines * layout.each > len(things):
                raise Unsettled(Stuck(NothingFits(antecedent(term), len(things))))
            raise Unsettled(Stuck(NoRoom("full", None, layout.lines * layout.each)))
        named, aim = self._surface(layout.surface, things[0]) if layout.surface else (None, None)
        if (surface := named or surface_under(scene, things[0])) is None or surface.position is None:
            raise Unsettled(Stuck(NoRoom("unknown", Ref((named or things[0]).id))))
        if layout.gap and layout.gap.unit == SQUARE and not surface.grid:
            raise Unsettled(Stuck(NoRoom("no grid", Ref(surface.id))))
        rows = [things[at : at + each] for at in range(0, len(things), each)]
        if layout.line == "column":
            rows = [[column[at] for column in rows if at < len(column)] for at in range(each)]
        gap = metres(layout.gap, grid_of(surface)) if layout.gap else None
        return self._moves(in_rows(scene, rows, surface, gap, aim))

    def _surface(self, term: Term, thing: Thing) -> tuple[Thing, complex | None]:
        """What things are to be laid out on, and the best spot of the part of it that is named, if any."""
        if part_of(term, self._situation) is None:
            return self._situation.scene.things[self.references.things(term)[0]], None
        region = RegionGrounder(self.references, self.methods, {}).region(Region("in", term), thing)
        for area in areas(region, thing, self._situation):
            if area.whole:
                return area.whole, area.aim
        raise Unsettled(Stuck(NoRoom("no such place", region)))

    def _swapped(self, term: Term, roles: Sequence[Role]) -> tuple[GroundMethod, ...]:
        if [role.prep for role in roles] not in ([], ["with"], ["for"]):
            return ()
        things = [thing for each in (term, *(role.object for role in roles)) for thing in self._things(each)]
        if len({thing.id for thing in things}) != 2:
            raise Unsettled(Stuck(NoRoom("no pair", None)))
        try:
            return self._moves(swapped(self._situation.scene, *things))
        except Unsettled:  # There may be no room to set one aside, where the two are on different things.
            puts = [self._put_where(one, other) for one, other in zip(things, things[::-1], strict=True)]
            if things[0].location == things[1].location or not all(puts):
                raise
            return tuple(filter(None, puts))

    def _put_where(self, one: Thing, other: Thing) -> GroundMethod | None:
        at = other.location
        for put in self.methods.primitives if at and not self._situation.scene.things[at.of].movable else ():
            if at and put.placing and put.placing.relation == at.relation:
                return GroundMethod(put, {put.placing.thing: one.id, put.placing.target: at.of})
        return None

    def _moves(self, spots: dict[str, Vector] | NoRoom) -> tuple[GroundMethod, ...]:
        moves = spots if isinstance(spots, NoRoom) else sequenced(self._situation.scene, spots)
        if isinstance(moves, NoRoom):
            raise Unsettled(Stuck(moves))
        uses = (placing_use(self.methods, id, at_spot(centre)) for id, centre in moves)
        return tuple(replace(use, part=(number,)) for number, use in enumerate(uses) if use)


def _is_several(term: Term) -> bool:
    return term.word == "them" if isinstance(term, Pronoun) else is_plural(term)


def _with_a_free_gripper(scene: Scene, things: Sequence[Thing]) -> Scene:
    """Another thing that is held will be set down first, and will then be in the way."""
    held = scene.things.get(scene.gripper.holding or "")
    surfaces = free_surfaces(scene, held, scene.robot_at, ()) if held and held not in things else []
    if not (held and surfaces):
        return scene
    spot = free_spot(scene, held.id, surfaces[0].id, "on")
    return replace(
        moved(scene, held.id, Location("on", surfaces[0].id), spot), gripper=replace(scene.gripper, holding=None)
    )
