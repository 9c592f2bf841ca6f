"""Working back from a goal in one state: which steps would help now, and a lower bound on what is left to do.

Only what bears on the goal is ever grounded. The bound is a sum over disjunctive action landmarks: sets of operators,
of each of which every plan has one.
"""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from itertools import islice
from typing import TypeAlias, TypeVar

from showtell.agent.planning.failures import Blocked, Failure, Forbidden, NoRoom, NothingFits, Unsuited
from showtell.agent.planning.goals import goals, subject
from showtell.agent.planning.ground_actions import GroundAction, unsuited
from showtell.agent.planning.navigation import steering
from showtell.agent.planning.operators import (
    Operator,
    Schema,
    brings_nearer,
    for_substance,
    hoping_for,
    putting,
    released,
    schemas,
    sign_of,
)
from showtell.agent.planning.placement import free_surfaces, placed_for
from showtell.agent.planning.poses import pose_in
from showtell.grammar.frames import (
    AllOf,
    AnyOf,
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
from showtell.task_memory.conditions import conjuncts, denied, sensed
from showtell.task_memory.effects import NumericEffect, bound
from showtell.task_memory.measures import declared
from showtell.task_memory.primitives import Primitive
from showtell.task_memory.ranking import handiest_first
from showtell.task_memory.relations import DERIVED
from showtell.task_memory.scene import ROBOT, Location, Thing
from showtell.task_memory.situation import Situation
from showtell.task_memory.skills import Rule
from showtell.task_memory.transitions import GroundProcess, WorldState
from showtell.task_memory.truth import plain_truth, unfolded

Forbids: TypeAlias = Callable[[GroundAction, Situation], Rule | None]
Landmarks: TypeAlias = dict[frozenset[Hashable], float]

_DEEPEST = 110
_MOST_CHOICES = 4
"""Of the things or alternatives that would do, only the most promising are searched."""
_MOST_WEIGHED = 24
_MOST_ALIKE = 2
_STATIC = frozenset({"nearest of its kind", "accepts", "container", "movable"})

T = TypeVar("T")


@dataclass(slots=True)
class Needs:
    """`helpful` has the operators that can be applied now, each with what it is for."""

    landmarks: Landmarks = field(default_factory=dict)
    helpful: dict[Operator, Condition] = field(default_factory=dict)
    grasped: frozenset[str] = frozenset()
    """The things that every plan takes into the gripper."""


_NOTHING = Needs()


def lower_bound(landmarks: Landmarks) -> float:
    """One operator may meet several landmarks, so those that overlap count once."""
    total, used = 0.0, set[Hashable]()
    for keys in sorted(landmarks, key=landmarks.__getitem__, reverse=True):
        if used.isdisjoint(keys):
            total += landmarks[keys]
            used |= keys
    return total


class Regression:
    """For one goal. What it grounds in one state, it uses again in the others."""

    def __init__(self, goal: Condition, start: WorldState, forbids: Forbids) -> None:
        self._goal = goal
        self._forbids = forbids
        self._domain = start.situation.domain
        self._schemas = schemas(self._domain)
        self._operators: dict[Hashable, list[Operator]] = {}
        self._narrowed: dict[int, tuple[Condition, Condition]] = {}
        self._cheapest_release = min((each.cost for each in self._domain.actions if each.placing), default=0.0)
        self._enter(start)

    def needs(self, state: WorldState) -> tuple[float, dict[Operator, Condition]] | Failure:
        """The lower bound and the helpful operators, of which there are none if the goal holds."""
        self._enter(state)
        needs = self._of(self._goal)
        if not isinstance(needs, Needs):
            return needs
        # There is one gripper, so all but the last thing that it takes must be put down again.
        taken = needs.grasped | ({held} if needs.grasped and (held := state.situation.scene.gripper.holding) else set())
        kept = sum(not any(released(id) in keys for keys in needs.landmarks) for id in taken)
        return lower_bound(needs.landmarks) + max(kept - 1, 0) * self._cheapest_release, needs.helpful

    def _enter(self, state: WorldState) -> None:
        self._state, self._situation = state, state.situation
        self._known: dict[Condition, Needs | Failure] = {}
        self._pending: list[Condition] = []
        self._cycles = 0

    def _of(self, goal: Condition) -> Needs | Failure:
        if id(goal) in self._narrowed:
            return self._of_choice(self._narrowed[id(goal)][1])
        if isinstance(goal, AllOf) and not _is_one_placing(goal):
            return self._of_all(goal.conditions)
        if (
            isinstance(goal, Holds)
            and goal.relation in DERIVED
            and (parts := unfolded(goal, self._situation)) is not None
        ):
            return self._of_all(parts) if parts else _NOTHING
        if plain_truth(goal, self._situation):
            return _NOTHING
        if isinstance(goal, Holds) and (absent := self._absent(goal)):
            return Blocked(goal, NothingFits(absent))
        if isinstance(goal, AnyOf) or _is_quantified(goal):
            self._narrowed[id(goal)] = (goal, self._narrow(goal))  # The first keeps the id from being used again.
            return self._of(goal)
        if goal in self._known:
            return self._known[goal]
        if goal in self._pending or len(self._pending) > _DEEPEST:
            self._cycles += 1
            return Blocked(goal)
        cycles = self._cycles
        self._pending.append(goal)
        ways = self._in_space(goal)
        if isinstance(ways, NoRoom):
            needs: Needs | Failure = Blocked(goal, ways)
        else:
            needs = _either(goal, [self._of_operator(operator, goal) for operator in ways or self._ways(goal)])
        if not isinstance(needs, Needs):
            needs = self._chosen_anew(goal, needs)
        self._pending.pop()
        if isinstance(needs, Needs) or cycles == self._cycles:
            self._known[goal] = needs
        return needs

    def _absent(self, goal: Holds) -> Description | None:
        """The "some knife" of a goal, if there is none."""
        some = (term for term in goal.terms if isinstance(term, Description) and term.limit == "any")
        return next((term for term in some if not self._situation.fitting(term)), None)

    def _of_all(self, conditions: Iterable[Condition]) -> Needs | Failure:
        total = _NOTHING
        for condition in conditions:
            needs = self._of(condition)
            if not isinstance(needs, Needs):
                return needs
            if total is _NOTHING or needs is _NOTHING:
                total = needs if total is _NOTHING else total
            else:
                helpful = total.helpful | {op: why for op, why in needs.helpful.items() if op not in total.helpful}
                total = Needs(total.landmarks | needs.landmarks, helpful, total.grasped | needs.grasped)
        return total

    def _of_choice(self, goal: Condition) -> Needs | Failure:
        if not isinstance(goal, AnyOf):
            return self._of(goal)
        options = [self._of(option) for option in goal.conditions]
        for at, (option, needs) in enumerate(zip(goal.conditions, options, strict=True)):
            if isinstance(option, AllOf) and isinstance(needs, Needs) and needs is not _NOTHING:
                options[at] = _loading_first(needs, option.conditions)
        return _NOTHING if any(needs is _NOTHING for needs in options) else _either(goal, options)

    def _narrow(self, goal: Condition) -> Condition:
        """A condition on "some" or "every" thing as one on single things, and a choice as its best options."""
        if not isinstance(goal, AnyOf):
            return AllOf(tuple(goals(goal, self._situation)))
        if len(goal.conditions) <= _MOST_CHOICES:
            return AnyOf(goal.conditions)
        about: dict[str, list[Condition]] = {}
        for option in goal.conditions:
            about.setdefault(next((ref.id for ref in find(subject(option) or option, Ref)), ""), []).append(option)
        scene = self._situation.scene
        handiest = handiest_first(scene, [scene.things[id] for id in about if id in scene.things])
        order = dict.fromkeys((*(thing.id for thing in handiest), *about))
        return AnyOf(tuple(self._best((option for id in order for option in about[id]), self._of)))

    def _best(self, options: Iterable[T], weigh: Callable[[T], Needs | Failure]) -> list[T]:
        """The most promising few. If none will do, the first, which shows why."""
        weighed: list[tuple[float, T]] = []
        first: list[T] = []
        for option in islice(options, 10 * _MOST_WEIGHED):
            first = first or [option]
            if isinstance(needs := weigh(option), Needs):
                weighed.append((lower_bound(needs.landmarks), option))
                if len(weighed) == _MOST_WEIGHED:
                    break
        return [option for _, option in sorted(weighed, key=lambda each: each[0])[:_MOST_CHOICES]] or first

    def _of_operator(self, operator: Operator, goal: Condition) -> Needs | Failure:
        step = operator.step
        if isinstance(step, GroundAction):
            if needed := unsuited(step.primitive, step.ids, self._situation):
                return Unsuited(needed)
            if rule := self._forbids(step, self._situation):
                return Forbidden(rule)
        needs = self._of_all(operator.needs)
        if not isinstance(needs, Needs):
            return needs
        if isinstance(step, GroundProcess):
            if needs is _NOTHING and self._state.active.get(step) is None:
                # It starts only when its conditions become true, so one of them has to be made false first.
                return _either(goal, [self._of(denied(condition)) for condition in reversed(operator.needs)])
            if needs is _NOTHING:
                return Needs({}, {operator: goal})
            own: Landmarks = {frozenset((step,)): step.process.cost} if step.process.cost else {}
            return Needs(needs.landmarks | own, _loading_first(needs, operator.needs).helpful, needs.grasped)
        grasped = needs.grasped.union(step.action.things[:1]) if step.primitive.grasps else needs.grasped
        helpful = {operator: goal} if needs is _NOTHING else needs.helpful
        return Needs(needs.landmarks | {frozenset((operator.key,)): operator.cost}, helpful, grasped)

    def _in_space(self, goal: Condition) -> list[Operator] | NoRoom:
        """The put that has a thing in a region, or the turns and drives that have the robot there."""
        match goal:
            case Holds(relation, (Ref(id), target)) if id == ROBOT and (
                relation == FACING or isinstance(target, Region)
            ):
                return steering(goal, self._situation)
            case Holds(_, (Ref(id), Region() as region)) if id in self._situation.scene.things:
                pose = pose_in(region, self._situation.scene.things[id], self._situation)
                return pose if isinstance(pose, NoRoom) else list(putting(self._domain, id, pose[0], goal, pose[1]))
        return []

    def _ways(self, goal: Condition) -> list[Operator]:
        """The operators whose effect would be the goal, or bring it nearer."""
        scene = self._situation.scene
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
            placed = placed_for(goal, self._situation)
            self._operators[goal, anchors] = list(putting(self._domain, *placed[:2], goal, placed[2])) if placed else []
        return ways + self._operators[goal, anchors]

    def _sensing(self, goal: Condition) -> list[Operator]:
        about = goal.condition if isinstance(goal, Negated) else goal
        about = declared(about, self._domain) or about if isinstance(about, InRange) else about
        match about:
            case Holds(name, (Ref(id),)) | InRange(name, (Ref(id),)) if (
                id in self._situation.scene.things
                and self._situation.is_unsensed(name, self._situation.scene.things[id])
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
        about = goal.condition if isinstance(goal, Negated) else goal
        if not isinstance(about, InRange):
            fitting = self._schemas.get(sign_of(goal), [])
            if isinstance(about, Holds) and about.terms and isinstance(what := about.terms[-1], Words):
                return [for_substance(each, what) for each in fitting]
            # A machine that is to be off is switched off. It is not left to run until it stops by itself.
            at_once = sign_of(goal) == ("powered", False) and len(self._pending) == 1 and goal in conjuncts(self._goal)
            return [each for each in fitting if isinstance(each.source, Primitive)] or fitting if at_once else fitting
        own = declared(about, self._domain)
        things = self._situation.fitting(own.terms[0]) if own else []
        if own is None or not things or (value := self._situation.measure(own.feature, things[0])) is None:
            return []
        changing = ((schema, schema.effect) for schema in self._schemas.get(own.feature, []))
        return [s for s, e in changing if isinstance(e, NumericEffect) and brings_nearer(e, value, own, about is goal)]

    def _chosen_anew(self, goal: Condition, failure: Failure) -> Needs | Failure:
        """The things that were chosen in an earlier state may be used up by now, and there may be none of a kind."""
        for schema in self._fitting(goal):
            free = schema.kinds.keys() - (ids := schema.unified(goal) or {}).keys()
            absent = [schema.kinds[name] for name in sorted(free) if not self._situation.of_kind(schema.kinds[name])]
            if absent and ids and failure == Blocked(goal) and self._are_of_their_kinds(schema, ids):
                failure = Blocked(goal, NothingFits(Description(absent[0], (), "any")))
            elif free and len(self._operators.get((schema, goal), ())) == _MOST_CHOICES:
                del self._operators[schema, goal]
                needs = _either(goal, [self._of_operator(operator, goal) for operator in self._with_effect(goal)])
                if isinstance(needs, Needs):
                    return needs
        return failure

    def _are_of_their_kinds(self, schema: Schema, ids: dict[str, str]) -> bool:
        return all(id == ROBOT or id in self._situation.of_kind(schema.kinds[name]) for name, id in ids.items())

    def _completed(self, schema: Schema, ids: dict[str, str]) -> list[dict[str, str]]:
        """With things for the parameters that the goal leaves open, chosen one parameter at a time."""
        if not self._are_of_their_kinds(schema, ids):
            return []
        partial = [ids]
        for name in (name for name in schema.kinds if name not in ids):
            options = [{**each, name: id} for each in partial for id in self._candidates(schema, each, name)]
            few = len(options) < _MOST_CHOICES
            partial = options if few else self._best(options, lambda each: self._of_all(_ground(schema.needs, each)))
        return partial

    def _candidates(self, schema: Schema, ids: dict[str, str], name: str) -> Iterator[str]:
        """The things that suit, the handiest first, and only a few of those that are alike and lie together."""
        situation, source = self._situation, schema.source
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
        about = need.condition if isinstance(need, Negated) else need
        is_declared = isinstance(about, Holds) and about.relation in (*self._domain.states, *self._domain.relations)
        is_static = isinstance(about, Holds) and about.relation in _STATIC
        return is_static or (is_declared and sign_of(need) not in self._schemas)

    def _setting_down(self, thing: Thing, place: str | None, goal: Condition) -> list[Operator]:
        """On the best free surface that no rule forbids and that is not to be cleared, or else on the floor."""
        if (thing.id, place, goal) not in self._operators:
            cleared = {id for wanted in (*self._pending, *conjuncts(self._goal)) for id in _to_be_cleared(wanted)}
            surfaces = (Location("on", each.id) for each in free_surfaces(self._situation.scene, thing, place, cleared))
            spots = [*islice(surfaces, 2 * _MOST_CHOICES), *([Location("at", place)] if place else [])]
            self._operators[thing.id, place, goal] = [
                op for at in spots for op in putting(self._domain, thing.id, at, goal)
            ]
        ways = self._operators[thing.id, place, goal]
        allowed = (
            op for op in ways if isinstance(op.step, GroundAction) and not self._forbids(op.step, self._situation)
        )
        return list(islice(allowed, 1)) or ways[:1]


def _loading_first(needs: Needs, conditions: Sequence[Condition]) -> Needs:
    """A machine is not switched on while it has yet to be loaded and closed."""
    loading = {
        op: why for op, why in needs.helpful.items() if sign_of(why) != ("powered", True) or why not in conditions
    }
    return Needs(needs.landmarks, loading or needs.helpful, needs.grasped)


def _ground(conditions: Sequence[Condition], ids: dict[str, str]) -> list[Condition]:
    """Those of some conditions that have all their things."""
    return [each for each in bound(tuple(conditions), ids) if not find(each, Slot)]


def _to_be_cleared(goal: Condition) -> tuple[str, ...]:
    match goal:
        case Negated(Holds("on" | "in", (_, Ref(id)))) | Holds("uncovered" | "holding", (Ref(id),)):
            return (id,)
    return ()


def _is_one_placing(goal: AllOf) -> bool:
    """ "To the left of it, and near it" has to be met by one put."""
    match goal.conditions:
        case (Holds(_, pair), Holds("near", same)):
            return pair == same
    return False


def _is_quantified(goal: Condition) -> bool:
    about = goal.condition if isinstance(goal, Negated) else goal
    return isinstance(about, Holds | InRange) and any(isinstance(term, Description) for term in about.terms)


def _either(goal: Condition, options: list[Needs | Failure]) -> Needs | Failure:
    """What is needed whichever option is taken. With none, the innermost obstacle, which a person can remove."""
    possible = [needs for needs in options if isinstance(needs, Needs) and needs is not _NOTHING]
    if not possible:
        cause = next((failure for failure in options if not isinstance(failure, Needs)), None)
        return cause if isinstance(cause, Blocked) else Blocked(goal, cause)
    if len(possible) == 1:
        return possible[0]
    shared = {keys: cost for keys, cost in possible[0].landmarks.items() if all(keys in o.landmarks for o in possible)}
    shared = {keys: min(needs.landmarks[keys] for needs in possible) for keys in shared}
    own = [{keys: cost for keys, cost in needs.landmarks.items() if keys not in shared} for needs in possible]
    if least := min(map(lower_bound, own)):
        shared[frozenset().union(*(keys for landmarks in own for keys in landmarks))] = least
    helpful: dict[Operator, Condition] = {}
    for needs in possible:
        helpful = helpful | {operator: why for operator, why in needs.helpful.items() if operator not in helpful}
    return Needs(shared, helpful, frozenset.intersection(*(needs.grasped for needs in possible)))
