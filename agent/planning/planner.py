"""The one planner: it works back from an unmet condition over effects, trying each step on a copy of the scene."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import islice, product
from typing import TypeVar

from showtell.agent.behaviour.limits import MOST_MOVES_TRIED
from showtell.agent.grounding.clarification_requests import Blocked, Failure, Forbidden, Unsuited
from showtell.agent.grounding.prohibitions import Rules
from showtell.agent.planning.goals import subject
from showtell.agent.planning.ground_actions import GroundAction, unsuited
from showtell.agent.planning.placement import free_surfaces, spot_for
from showtell.grammar.frames import AllOf, AnyOf, Condition, Holds, InRange, Negated, Ref, Slot, Spot, Vector
from showtell.grammar.walking import find
from showtell.task_memory.conditions import canonical
from showtell.task_memory.geometry import resting_near
from showtell.task_memory.primitives import Primitive
from showtell.task_memory.scene import ROBOT, Location, Thing
from showtell.task_memory.situation import Situation
from showtell.task_memory.truth import position, truth, unfolded

_MOST_NESTED = 90
_MOST_FREE_CHOICES = 8
_ROUNDS = 3

T = TypeVar("T")


class NoPlan(Exception):
    """There is no plan, for this reason."""

    def __init__(self, trouble: Failure) -> None:
        self.trouble = trouble


@dataclass(frozen=True, slots=True)
class _Plan:
    """Moves so far, the situation after them, and the goals that are being worked on, outermost first."""

    situation: Situation
    moves: tuple[GroundAction, ...] = ()
    pending: tuple[Condition, ...] = ()

    @property
    def cost(self) -> float:
        return sum(move.primitive.cost for move in self.moves)


class Planner:
    """Finds the moves for a goal, or for an action's preconditions and then the action. It raises `NoPlan`."""

    def __init__(self, primitives: Sequence[Primitive], rules: Rules) -> None:
        self._primitives = primitives
        self._rules = rules
        self._tried = 0

    def achieve(self, goal: Condition, situation: Situation) -> tuple[GroundAction, ...]:
        self._tried = 0
        return self._achieve(goal, _Plan(situation)).moves

    def prepare(self, move: GroundAction, situation: Situation) -> tuple[GroundAction, ...]:
        self._tried = 0
        return self._do(move, _Plan(situation)).moves

    def _achieve(self, goal: Condition, plan: _Plan) -> _Plan:
        if truth(goal, plan.situation):
            return plan
        if goal in plan.pending or len(plan.pending) > _MOST_NESTED or self._tried > MOST_MOVES_TRIED:
            raise NoPlan(Blocked(goal))
        inner = replace(plan, pending=(*plan.pending, goal))
        if (parts := unfolded(goal, plan.situation)) is not None:
            done = self._all(parts, inner)
        elif isinstance(goal, AnyOf):
            done = _first(goal, goal.conditions, lambda choice: self._achieve(choice, inner))
        elif isinstance(goal, AllOf) and not self._placed(goal, plan.situation):
            done = self._all(goal.conditions, inner)
        else:
            if lower := _beneath_its_target(goal, plan.situation):
                inner = self._achieve(Holds("uncovered", (lower,)), inner)
            moves = (replace(move, purpose=goal) for move in self._ways(goal, inner))
            done = _first(goal, moves, lambda move: self._do(move, inner))
        return replace(done, pending=plan.pending)

    def _all(self, conditions: Sequence[Condition], plan: _Plan) -> _Plan:
        """A later condition's moves may undo an earlier one, so it goes round until all hold together."""
        for _ in range(_ROUNDS):
            for condition in conditions:
                plan = self._achieve(condition, plan)
            unmet = [condition for condition in conditions if not truth(condition, plan.situation)]
            if not unmet:
                return plan
        raise NoPlan(Blocked(unmet[0]))

    def _do(self, move: GroundAction, plan: _Plan) -> _Plan:
        self._tried += 1
        if needed := unsuited(move.primitive, move.ids, plan.situation):
            raise NoPlan(Unsuited(needed))
        self._check_rules(move, plan)
        preconditions = tuple(map(canonical, move.preconditions))
        ready = self._all(preconditions, plan)
        if len(ready.moves) > len(plan.moves) + 1 and len(plan.pending) <= 1:
            ready = min((ready, *self._in_other_orders(preconditions, plan)), key=lambda each: each.cost)
        self._check_rules(move, ready)
        situation = ready.situation.after(move.effects)
        if move.position:
            moved = replace(situation.scene.things[move.action.things[0]], position=move.position)
            situation = replace(situation, scene=situation.scene.with_thing(moved))
        return _Plan(situation, (*ready.moves, move), plan.pending)

    def _in_other_orders(self, preconditions: tuple[Condition, ...], plan: _Plan) -> Iterator[_Plan]:
        """Picking the cup up before opening the fridge may save a drive."""
        for first in [condition for condition in preconditions if not truth(condition, plan.situation)][1:]:
            try:
                yield self._all(preconditions, self._achieve(first, plan))
            except NoPlan:
                continue

    def _check_rules(self, move: GroundAction, plan: _Plan) -> None:
        if rule := self._rules.against_move(move, plan.situation):
            raise NoPlan(Forbidden(rule))

    def _ways(self, goal: Condition, plan: _Plan) -> Iterator[GroundAction]:
        """The moves whose effect would be the goal, likeliest first."""
        things = plan.situation.scene.things
        if any(ref.id not in things and ref.id != ROBOT for ref in find(goal, Ref)):
            return
        match goal:
            case Negated(Holds("holding", (Ref(id),))):
                yield from self._setting_down(things[id], plan.situation.scene.robot_at, plan)
            case Holds("set down at", (Ref(id), Ref(place))):
                yield from self._setting_down(things[id], place, plan)
            case Negated(Holds("on" | "in", (thing, _)) | Holds("has", (_, thing))):
                yield from self._with_effect(Holds("holding", (thing,)), plan.situation)
            case _:
                yield from self._with_effect(goal, plan.situation)
                if placed := self._placed(goal, plan.situation):
                    yield from self._putting(*placed)

    def _with_effect(self, goal: Condition, situation: Situation) -> Iterator[GroundAction]:
        for primitive in sorted(self._primitives, key=lambda each: each.cost):
            for effect in primitive.effects:
                if (ids := _unified(canonical(effect), goal)) is not None:
                    free = [name for name in primitive.parameters if name not in ids]
                    choices = product(*(_suiting(primitive, name, situation) for name in free))
                    for chosen in islice(choices, _MOST_FREE_CHOICES):
                        yield GroundAction(primitive, {**ids, **dict(zip(free, chosen, strict=True))})

    def _setting_down(self, thing: Thing, place: str | None, plan: _Plan) -> Iterator[GroundAction]:
        cleared = {
            ref.id
            for goal in plan.pending
            if isinstance(goal, Negated) or (isinstance(goal, Holds) and goal.relation in ("uncovered", "holding"))
            for ref in find(goal, Ref)
        }
        for surface in free_surfaces(plan.situation.scene, thing, place, cleared)[:_MOST_FREE_CHOICES]:
            yield from self._putting(thing.id, Location("on", surface.id), None)
        if place:
            yield from self._putting(thing.id, Location("at", place), None)

    def _putting(self, id: str, location: Location, at: Vector | None) -> Iterator[GroundAction]:
        for primitive in self._primitives:
            if (primitive.name, primitive.variant) == ("put", location.relation):
                yield GroundAction(primitive, dict(zip(primitive.parameters, (id, location.of), strict=True)), at)

    def _placed(self, goal: Condition, situation: Situation) -> tuple[str, Location, Vector] | None:
        """Where to put a thing so that a spatial goal holds."""
        thing = next(iter(situation.fitting(subject(goal) or Ref(""))), None)
        if thing is None or not thing.movable:
            return None
        match goal:
            case InRange("distance", (_, Spot() as spot), _, tolerance):
                there = position(spot, situation)
                found = there and resting_near(situation.scene, thing, there, tolerance or 0.0)
                return (thing.id, *found) if found else None
            case Holds("on" | "in" | "has" | "holding"):
                return None
            case Holds(_, (_, Ref(id))) | InRange(_, (_, Ref(id))) | AllOf((Holds(_, (_, Ref(id))), Holds("near"))):
                found = spot_for(goal, thing, situation.scene.things[id], situation) if id != ROBOT else None
                return (thing.id, *found) if found else None
        return None


def _beneath_its_target(goal: Condition, situation: Situation) -> Ref | None:
    """The thing that is to go on or in another, if that other is now piled on it and so has to come off first."""
    match goal:
        case Holds("on" | "in", (Ref(id) as thing, Ref(target))) if Location("on", id) in situation.scene.supports(
            target
        ):
            return thing
    return None


def _first(goal: Condition, choices: Iterable[T], attempt: Callable[[T], _Plan]) -> _Plan:
    cause: Failure | None = None
    for choice in choices:
        try:
            return attempt(choice)
        except NoPlan as failure:
            cause = cause or failure.trouble
    # The innermost obstacle is the one that a person can do something about.
    raise NoPlan(cause if isinstance(cause, Blocked) else Blocked(goal, cause))


def _unified(effect: Condition, goal: Condition) -> dict[str, str] | None:
    match effect, goal:
        case Negated(inner), Negated(wanted):
            return _unified(inner, wanted)
        case Holds(relation, terms), Holds(same, given) if relation == same and len(terms) == len(given):
            pairs = list(zip(terms, given, strict=True))
            if all(isinstance(ref, Ref) and (isinstance(term, Slot) or term == ref) for term, ref in pairs):
                return {term.name: ref.id for term, ref in pairs if isinstance(term, Slot) and isinstance(ref, Ref)}
    return None


def _suiting(primitive: Primitive, name: str, situation: Situation) -> list[str]:
    return [id for id in situation.scene.things if not unsuited(primitive, {name: id}, situation)]
