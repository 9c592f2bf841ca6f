"""The ground operators that would achieve a goal, with things chosen for the parameters that it leaves open."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from itertools import islice
from typing import TypeAlias

from showtell.agent.planning.failures import Blocked, Failure, NoRoom, NothingFits
from showtell.agent.planning.ground_actions import GroundAction, unsuited
from showtell.agent.planning.landmarks import MOST_CHOICES, Needs, most_promising
from showtell.agent.planning.navigation import steering
from showtell.agent.planning.operators import (
    Operator,
    Schema,
    brings_nearer,
    for_substance,
    hoping_for,
    putting,
    schemas,
    sign_of,
)
from showtell.agent.planning.placement import free_surfaces, placed_for
from showtell.agent.planning.poses import pose_in
from showtell.grammar.frames import (
    Condition,
    Description,
    Holds,
    InRange,
    Negated,
    Ref,
    Region,
    Slot,
    Words,
)
from showtell.grammar.walking import find
from showtell.task_memory.bearings import FACING
from showtell.task_memory.conditions import atom_of, conjuncts, sensed
from showtell.task_memory.effects import NumericEffect, bound
from showtell.task_memory.measures import declared
from showtell.task_memory.primitives import Primitive
from showtell.task_memory.ranking import handiest_first
from showtell.task_memory.scene import ROBOT, Location, Thing
from showtell.task_memory.situation import Situation
from showtell.task_memory.skills import Rule
from showtell.task_memory.truth import plain_truth

Forbids: TypeAlias = Callable[[GroundAction, Situation], Rule | None]
_MOST_ALIKE = 2
_STATIC = frozenset({"nearest of its kind", "accepts", "container", "movable"})


class Achievers:
    """For one goal and its subgoals. What it grounds in one state, it uses again in the others.

    `needs_of` weighs the things that a parameter may take, by what the operator would need with each.
    """

    def __init__(
        self,
        goal: Condition,
        situation: Situation,
        forbids: Forbids,
        needs_of: Callable[[Iterable[Condition]], Needs | Failure],
    ) -> None:
        self.situation = situation
        self.pending: dict[Condition, None] = {}
        """The subgoals that are being worked back from, the outermost first."""
        self._goal, self._forbids, self._needs_of = goal, forbids, needs_of
        self._domain = situation.domain
        self._schemas = schemas(self._domain)
        self._operators: dict[Hashable, list[Operator]] = {}

    def of(self, goal: Condition) -> list[Operator] | NoRoom:
        return self._in_space(goal) or self._ways(goal)

    def _in_space(self, goal: Condition) -> list[Operator] | NoRoom:
        """The put that has a thing in a region, or the turns and drives that have the robot there."""
        match goal:
            case Holds(relation, (Ref(id), target)) if id == ROBOT and (
                relation == FACING or isinstance(target, Region)
            ):
                return steering(goal, self.situation)
            case Holds(_, (Ref(id), Region() as region)) if id in self.situation.scene.things:
                pose = pose_in(region, self.situation.scene.things[id], self.situation)
                return pose if isinstance(pose, NoRoom) else list(putting(self._domain, id, pose[0], goal, pose[1]))
        return []

    def _ways(self, goal: Condition) -> list[Operator]:
        """The operators whose effect would be the goal, or bring it nearer."""
        scene = self.situation.scene
        if any(ref.id not in scene.things and ref.id != ROBOT for ref in find(goal, Ref)):
            return []
        match goal:
            case Negated(Holds("holding", (Ref(id),))):
                return self._setting_down(scene.things[id], scene.robot_at, goal)
            case Holds("set down at", (Ref(id), Ref(place))):
                return self._setting_down(scene.things[id], place, goal)
            case Negated(Holds("on" | "in", (thing, _)) | Holds("has", (_, thing))):
                return [*self._with_effect(Holds("holding", (thing,))), *self._with_effect(goal)]
        ways = [*self._sensing(goal), *self._with_effect(goal)]
        anchors = tuple(scene.things[ref.id].location for ref in find(goal, Ref)[1:] if ref.id in scene.things)
        if (goal, anchors) not in self._operators:
            placed = placed_for(goal, self.situation)
            self._operators[goal, anchors] = list(putting(self._domain, *placed[:2], goal, placed[2])) if placed else []
        return ways + self._operators[goal, anchors]

    def _sensing(self, goal: Condition) -> list[Operator]:
        about = atom_of(goal)
        about = declared(about, self._domain) or about if isinstance(about, InRange) else about
        match about:
            case Holds(name, (Ref(id),)) | InRange(name, (Ref(id),)) if (
                id in self.situation.scene.things and self.situation.is_unsensed(name, self.situation.scene.things[id])
            ):
                hope = Negated(about) if isinstance(goal, Negated) else about
                return [hoping_for(hope, operator) for operator in self._with_effect(sensed(name, Ref(id)))]
        return []

    def _with_effect(self, goal: Condition) -> list[Operator]:
        found = []
        for schema in self._fitting(goal):
            if (schema, goal) not in self._operators:
                ids = schema.unified(goal)
                chosen = [] if ids is None else self._completed(schema, ids)
                self._operators[schema, goal] = [schema.ground(each, goal) for each in chosen]
            found += self._operators[schema, goal]
        return found

    def _fitting(self, goal: Condition) -> list[Schema]:
        about = atom_of(goal)
        if not isinstance(about, InRange):
            fitting = self._schemas.get(sign_of(goal), [])
            if isinstance(about, Holds) and about.terms and isinstance(what := about.terms[-1], Words):
                return [for_substance(each, what) for each in fitting]
            # A machine that is to be off is switched off. It is not left to run until it stops by itself.
            at_once = sign_of(goal) == ("powered", False) and len(self.pending) == 1 and goal in conjuncts(self._goal)
            return [each for each in fitting if isinstance(each.source, Primitive)] or fitting if at_once else fitting
        own = declared(about, self._domain)
        things = self.situation.fitting(own.terms[0]) if own else []
        if own is None or not things or (value := self.situation.measure(own.feature, things[0])) is None:
            return []
        changing = ((schema, schema.effect) for schema in self._schemas.get(own.feature, []))
        return [s for s, e in changing if isinstance(e, NumericEffect) and brings_nearer(e, value, own, about is goal)]

    def chosen_anew(
        self, goal: Condition, failure: Failure, weigh: Callable[[Condition, list[Operator]], Needs | Failure]
    ) -> Needs | Failure:
        """The things that were chosen in an earlier state may be used up by now, and there may be none of a kind."""
        for schema in self._fitting(goal):
            free = schema.kinds.keys() - (ids := schema.unified(goal) or {}).keys()
            absent = [schema.kinds[name] for name in sorted(free) if not self.situation.of_kind(schema.kinds[name])]
            if absent and ids and failure == Blocked(goal) and self._are_of_their_kinds(schema, ids):
                failure = Blocked(goal, NothingFits(Description(absent[0], (), "any")))
            elif free and len(self._operators.get((schema, goal), ())) == MOST_CHOICES:
                del self._operators[schema, goal]
                if isinstance(needs := weigh(goal, self._with_effect(goal)), Needs):
                    return needs
        return failure

    def _are_of_their_kinds(self, schema: Schema, ids: dict[str, str]) -> bool:
        return all(id == ROBOT or id in self.situation.of_kind(schema.kinds[name]) for name, id in ids.items())

    def _completed(self, schema: Schema, ids: dict[str, str]) -> list[dict[str, str]]:
        """With things for the parameters that the goal leaves open, chosen one parameter at a time."""
        if not self._are_of_their_kinds(schema, ids):
            return []
        partial = [ids]
        for name in (name for name in schema.kinds if name not in ids):
            options = [{**each, name: id} for each in partial for id in self._candidates(schema, each, name)]
            few = len(options) < MOST_CHOICES
            partial = (
                options if few else most_promising(options, lambda each: self._needs_of(_ground(schema.needs, each)))
            )
        return partial

    def _candidates(self, schema: Schema, ids: dict[str, str], name: str) -> Iterator[str]:
        """The things that suit, the handiest first, and only a few of those that are alike and lie together."""
        situation, source = self.situation, schema.source
        scene, seen = situation.scene, dict[Hashable, int]()
        fixed = [need for need in schema.needs if self._never_changes(need) and Slot(name) in find(need, Slot)]
        states = {each.relation for each in find(schema.needs, Holds)}
        measures = {each.feature for each in find(schema.needs, InRange)}
        fits_nothing, found = None, False
        for thing in handiest_first(scene, list(situation.of_kind(schema.kinds[name]).values())):
            look = (
                (thing.kind, thing.attributes, thing.location, thing.open, thing.powered, thing.movable),
                (bool(scene.located("on", thing.id)), *((state, thing.id) in scene.facts for state in states)),
                tuple(scene.measures.get((measure, thing.id)) for measure in measures),
            )
            if seen.get(look, 0) >= _MOST_ALIKE:
                continue
            given = {**ids, name: thing.id}
            if thing.id in ids.values() or (isinstance(source, Primitive) and unsuited(source, given, situation)):
                continue
            if any(plain_truth(need, situation) is False for need in _ground(fixed, given)):
                fits_nothing = fits_nothing or thing.id
                continue
            seen[look], found = seen.get(look, 0) + 1, True
            yield thing.id
        if fits_nothing and not found:
            yield fits_nothing

    def _never_changes(self, need: Condition) -> bool:
        about = atom_of(need)
        is_declared = isinstance(about, Holds) and about.relation in (*self._domain.states, *self._domain.relations)
        is_static = isinstance(about, Holds) and about.relation in _STATIC
        return is_static or (is_declared and sign_of(need) not in self._schemas)

    def _setting_down(self, thing: Thing, place: str | None, goal: Condition) -> list[Operator]:
        """On the best free surface that no rule forbids and that is not to be cleared, or else on the floor."""
        if (thing.id, place, goal) not in self._operators:
            cleared = {id for wanted in (*self.pending, *conjuncts(self._goal)) for id in _to_be_cleared(wanted)}
            surfaces = (Location("on", each.id) for each in free_surfaces(self.situation.scene, thing, place, cleared))
            spots = [*islice(surfaces, 2 * MOST_CHOICES), *([Location("at", place)] if place else [])]
            self._operators[thing.id, place, goal] = [
                op for at in spots for op in putting(self._domain, thing.id, at, goal)
            ]
        ways = self._operators[thing.id, place, goal]
        allowed = (
            op for op in ways if isinstance(op.step, GroundAction) and not self._forbids(op.step, self.situation)
        )
        return list(islice(allowed, 1)) or ways[:1]


def _ground(conditions: Sequence[Condition], ids: dict[str, str]) -> list[Condition]:
    """Those of some conditions that have all their things."""
    return [each for each in bound(tuple(conditions), ids) if not find(each, Slot)]


def _to_be_cleared(goal: Condition) -> tuple[str, ...]:
    match goal:
        case Negated(Holds("on" | "in", (_, Ref(id))) | Holds("has", (Ref(id), _))):
            return (id,)
        case Holds("uncovered" | "holding", (Ref(id),)):
            return (id,)
    return ()
