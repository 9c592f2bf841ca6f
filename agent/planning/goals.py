"""A state that was asked for, cut into the plain goals that the planner works on one by one."""

from __future__ import annotations

from dataclasses import replace

from showtell.grammar.frames import (
    AllOf,
    AnyOf,
    Condition,
    Description,
    Group,
    Holds,
    InRange,
    Negated,
    Ref,
    Role,
    Spot,
    Term,
)
from showtell.grammar.terms import antecedent
from showtell.task_memory.conditions import canonical, denied
from showtell.task_memory.relations import SIDES
from showtell.task_memory.scene import ROBOT
from showtell.task_memory.situation import Situation
from showtell.task_memory.truth import candidates, truth, with_term


def goals(condition: Condition, situation: Situation) -> list[Condition]:
    """Conditions on single things, which together make this one true. A choice stays an `AnyOf`."""
    return _split(canonical(condition), situation)


def subject(goal: Condition) -> Term | None:
    """The thing whose whereabouts a goal is about. Of two goals with one subject, the later takes the other's place."""
    match goal:
        case Holds("has", (_, thing)) | Holds("holding", (thing,)) | Holds(_, (thing, _)):
            return thing
        case InRange(_, (thing, _)):
            return thing
        case AllOf((first, *_)) | AnyOf((first, *_)):
            return subject(first)
    return None


def _split(condition: Condition, situation: Situation) -> list[Condition]:
    match condition:
        case AllOf((Holds(side, pair), Holds("near", same))) if side in SIDES and pair == same:
            return [condition]  # One put has to meet both.
        case Holds("exists", (Description(relations=(*_, Role("in" | "on" as prep, anchor))) as thing,)):
            return _split(Holds(prep, (replace(thing, relations=thing.relations[:-1]), anchor)), situation)
        case Negated(Holds("exists", (Description(relations=(*_, Role("in" | "on" as prep, anchor))) as thing,))):
            return _split(Negated(Holds(prep, (replace(thing, relations=thing.relations[:-1]), anchor))), situation)
        case AllOf(parts):
            return [goal for part in parts for goal in _split(part, situation)]
        case AnyOf(parts):
            return [AnyOf(tuple(_joined(_split(part, situation)) for part in parts))]
        case Negated(Holds() | InRange() as inner) if (spread := _spread(inner, situation)) is not None:
            return _split(denied(spread), situation)
        case Negated(Holds() as inner):
            return [Negated(_usual(inner, situation))]
        case Holds() | InRange() if (spread := _spread(condition, situation)) is not None:
            return _split(spread, situation)
        case Holds("empty" | "clear" as word, (Ref(id) as holder,)) if id in situation.scene.things:
            inside = word == "empty" and situation.scene.things[id].container
            contents = situation.scene.located("in", id) if inside else situation.scene.located("on", id)
            loose = [Negated(Holds("in" if inside else "on", (Ref(thing.id), holder))) for thing in contents]
            return [*loose, condition] if not truth(condition, situation) else []
        case Holds():
            return [_usual(condition, situation)]
    return [condition]


def _spread(condition: Holds | InRange, situation: Situation) -> Condition | None:
    """The condition for each thing that its first open term covers, or `None` if it has no such term."""
    for index, term in enumerate(condition.terms):
        term = antecedent(term)
        if isinstance(term, Spot) or (isinstance(term, Ref) and term == condition.terms[index]):
            continue
        items = term.items if isinstance(term, Group) else tuple(map(Ref, candidates(condition, term, situation)))
        each = [with_term(condition, index, it) for it in items]
        match term:
            case Group("and") | Description(limit="all"):
                return AllOf(tuple(each))
            case Description(limit=int(count)) if len(each) >= count:
                return AllOf(tuple(sorted(each, key=lambda one: not truth(one, situation))[:count]))
            case Description(limit=int()):
                return AnyOf(())
        return each[0] if len(each) == 1 else AnyOf(tuple(each))
    return None


def _usual(goal: Holds, situation: Situation) -> Holds:
    """The relation that an action's effect would name: one is not "in" the kitchen as in a box, nor "in" a plate."""
    things = [thing for term in goal.terms for thing in situation.fitting(term)]
    if len(things) != 2 or goal.relation not in ("in", "on", "at", "near", "to"):
        return goal
    thing, target = things
    if thing.id == ROBOT:
        return Holds("at", goal.terms) if target.place else Holds("reachable", goal.terms[1:])
    if target.place:
        return Holds("set down at", goal.terms)
    if goal.relation in ("in", "to"):
        return Holds("in" if target.container else "on", goal.terms)
    return goal


def _joined(parts: list[Condition]) -> Condition:
    return parts[0] if len(parts) == 1 else AllOf(tuple(parts))
