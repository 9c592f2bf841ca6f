"""The actions and processes that could make a plain condition true, with their things."""

from __future__ import annotations

from collections.abc import Hashable, Iterator, Mapping
from dataclasses import replace
from functools import lru_cache

from showtell.agent.planning.ground_actions import GroundAction
from showtell.grammar.frames import (
    ANY_NOUN,
    Condition,
    Holds,
    InRange,
    Negated,
    Quantity,
    Ref,
    Slot,
    Term,
    Vector,
    Words,
)
from showtell.lexicon.immutable import unique
from showtell.task_memory.conditions import canonical, conjuncts, sensed
from showtell.task_memory.domain import Domain, Process
from showtell.task_memory.effects import ConditionalEffect, Effect, NumericEffect, bound
from showtell.task_memory.measures import is_within
from showtell.task_memory.primitives import SUBSTANCE, Primitive
from showtell.task_memory.scene import Location
from showtell.task_memory.transitions import GroundProcess


@unique
class Operator:
    """A ground action or process. `assumes` is what the planner hopes that a sensing action will find."""

    step: GroundAction | GroundProcess
    needs: tuple[Condition, ...]
    key: Hashable
    """The same for operators of which a plan needs only one, such as all that put one thing down."""
    cost: float = 0.0
    assumes: tuple[Effect, ...] = ()


@unique
class Schema:
    """One effect of an action or a process, with all that it needs to come about."""

    source: Primitive | Process
    effect: Holds | Negated | NumericEffect
    kinds: Mapping[str, str]
    needs: tuple[Condition, ...]

    def unified(self, goal: Condition) -> dict[str, str] | None:
        """The things for those of its parameters that the goal settles, if its effect is about the goal's things."""
        ids: dict[str, str] = {}
        own, wanted = _terms(self.effect), _terms(goal)
        if len(own) != len(wanted):
            return None
        for term, ref in zip(own, wanted, strict=True):
            if isinstance(ref, Words) and term == ref:
                continue
            if not isinstance(ref, Ref):
                return None
            if ids.setdefault(term.name, ref.id) != ref.id if isinstance(term, Slot) else term != ref:
                return None
        return ids

    def ground(self, ids: Mapping[str, str], purpose: Condition) -> Operator:
        source, needs = self.source, bound(self.needs, ids)
        if isinstance(source, Process):
            process = GroundProcess(source, tuple(ids[name] for name in source.kinds))
            return Operator(process, needs, process)
        own = {name: ids[name] for name in source.things}
        key = released(own[source.placing.thing]) if source.placing else (source.name, source.variant, *own.values())
        return Operator(GroundAction(source, own, None, purpose), needs, key, source.cost)


@lru_cache(maxsize=256)
def for_substance(schema: Schema, what: Words) -> Schema:
    """With one substance in the place of its "every substance"."""
    values = {name: what for name, kind in schema.kinds.items() if kind == SUBSTANCE}
    kinds = {name: kind for name, kind in schema.kinds.items() if name not in values}
    return Schema(schema.source, bound(schema.effect, {}, values), kinds, bound(schema.needs, {}, values))


def released(id: str) -> Hashable:
    """The key of any operator that puts a thing down."""
    return ("released", id)


@lru_cache(maxsize=16)
def schemas(domain: Domain) -> Mapping[Hashable, list[Schema]]:
    """By `sign_of` their effects, the cheapest first. The planner makes up no amount, so none takes one."""
    found: dict[Hashable, list[Schema]] = {}
    actions = sorted(
        (action for action in domain.actions if not (action.values or action.interaction)),
        key=lambda action: action.cost,
    )
    sources: list[Primitive | Process] = [*actions, *domain.processes]
    for source in sources:
        for schema in _schemas_of(source):
            found.setdefault(sign_of(schema.effect), []).append(schema)
    return found


def _schemas_of(source: Primitive | Process) -> Iterator[Schema]:
    if isinstance(source, Process):
        needs, kinds, effects = source.when, source.kinds, source.effects
    else:
        needs, kinds = (
            tuple(map(canonical, source.preconditions)),
            dict.fromkeys(source.things, ANY_NOUN) | {**source.kinds},
        )
        effects = (*source.effects, *(sensed(each.relation, *each.terms) for each in source.senses))
    for effect in effects:
        if isinstance(effect, ConditionalEffect) and effect.incidental:
            continue
        if isinstance(effect, ConditionalEffect):
            more = {effect.variable: effect.kind} if effect.variable else {}
            yield Schema(source, effect.effect, {**kinds, **more}, (*conjuncts(effect.condition), *needs))
        elif isinstance(effect, NumericEffect):
            yield Schema(source, effect, kinds, needs)
        else:
            plain = (each for each in conjuncts(canonical(effect)) if isinstance(each, Holds | Negated))
            yield from (Schema(source, each, kinds, needs) for each in plain)


def sign_of(formula: Effect) -> Hashable:
    """What an effect changes, or a plain condition is about: a relation and its truth, or a measure."""
    match formula:
        case Holds(relation):
            return (relation, True)
        case Negated(Holds(relation)):
            return (relation, False)
        case InRange(measure) | Negated(InRange(measure)) | NumericEffect(measure):
            return measure
    return None


def _terms(formula: Effect) -> tuple[Term, ...]:
    match formula:
        case Holds(_, terms) | InRange(_, terms) | Negated(Holds(_, terms) | InRange(_, terms)):
            return terms
        case NumericEffect(_, thing):
            return (thing,)
    return ()


def brings_nearer(effect: NumericEffect, value: float, wanted: InRange, inside: bool) -> bool:
    """Whether a constant change of a measure takes it towards a range, or else out of it."""
    changed = effect.applied_to(value)
    if effect.sign == "=" or changed == value:
        return is_within(changed, wanted) == inside
    if not inside:
        return (wanted.high if changed > value else wanted.low) is not None
    is_below = wanted.low is not None and value <= wanted.low
    return is_below == (changed > value)


def hoping_for(goal: Condition, operator: Operator) -> Operator:
    """A sensing action, planned with as if it would find the goal true. The plan is made again once it has looked."""
    hope: Effect = goal
    match goal:
        case InRange(measure, (thing,), low, high, unit) | Negated(InRange(measure, (thing,), low, high, unit)):
            ends = [end for end in (low, high) if end is not None]
            tried = (sum(ends) / len(ends), max(ends) + 1, min(ends) - 1)
            within = goal if isinstance(goal, InRange) else goal.condition
            assert isinstance(within, InRange)
            value = next(each for each in tried if is_within(each, within) == (within is goal))
            hope = NumericEffect(measure, thing, "=", Quantity(value, unit), unit)
    return replace(operator, assumes=(hope,))


def putting(
    domain: Domain, id: str, location: Location, purpose: Condition, at: Vector | None = None
) -> Iterator[Operator]:
    """The operators that put a thing at a location."""
    for action in domain.actions:
        if (placing := action.placing) and placing.relation == location.relation and len(action.parameters) == 2:
            ground = GroundAction(action, {placing.thing: id, placing.target: location.of}, at, purpose)
            yield Operator(ground, ground.preconditions, released(id), action.cost)
