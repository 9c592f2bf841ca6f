"""The logic of conditions, with no scene at hand: one form for each meaning, implication and conflict."""

from __future__ import annotations

import math
from dataclasses import replace

from showtell.grammar.frames import (
    AllOf,
    AnyOf,
    Condition,
    Description,
    Holds,
    InRange,
    Negated,
    Pronoun,
    Ref,
    Role,
    Term,
)
from showtell.task_memory.scene import ROBOT

_SAME_PREPOSITION = {
    "in": ("into", "inside", "inside of", "in to", "within", "back in", "back into", "down in", "down into"),
    "on": ("onto", "on to", "upon", "on top of", "on the top of", "atop", "back on", "down on", "back onto"),
    "from": ("out of", "off", "off of", "out from", "from inside", "from in", "from on", "from off"),
    "near": ("next to", "beside", "besides", "by", "close to", "near to", "nearby", "alongside", "adjacent to"),
    "nearest": ("nearest to", "closest to", "closest", "closer to", "nearer to", "nearer"),
    "farthest": ("farthest from", "furthest from", "furthest", "farther from", "further from", "far from"),
    "under": ("underneath", "below", "beneath"),
    "above": ("over",),
    "to": ("toward", "towards", "over to", "back to", "up to", "down to"),
    "with": ("containing", "holding"),
    "except": ("except for", "but", "apart from", "other than", "but not", "not"),
    "behind": ("in back of", "at the back of"),
}
_PREPOSITION = {word: usual for usual, words in _SAME_PREPOSITION.items() for word in words}
_SIDES = {"left": "left of", "right": "right of", "front": "in front of"}
_PARTS = {**_SIDES, "back": "behind", "top": "on", "inside": "in", "side": "near"}
_STATES = {
    **dict.fromkeys(("opened", "ajar"), ("open", True)),
    **dict.fromkeys(("closed", "shut"), ("open", False)),
    **dict.fromkeys(("on", "turned on", "switched on", "turn on", "switch on", "running", "lit"), ("powered", True)),
    **dict.fromkeys(("off", "turned off", "switched off", "turn off", "switch off"), ("powered", False)),
    **dict.fromkeys(("present", "there", "visible", "left"), ("exists", True)),
    **dict.fromkeys(("gone", "missing", "absent"), ("exists", False)),
    **dict.fromkeys(("held", "picked up"), ("holding", True)),
}
_LOCATIONS = frozenset({"on", "in", "set down at"})


def usual(prep: str) -> str:
    """One spelling for each meaning: "into" is "in", and "to the left of" is "left of"."""
    if prep in _PREPOSITION:
        return _PREPOSITION[prep]
    if prep.startswith("not "):
        return f"not {usual(prep.removeprefix('not '))}"
    words = [word for word in prep.split() if word not in ("to", "on", "at", "in", "the", "of", "side", "hand")]
    return _SIDES.get(" ".join(words), prep)


def usual_role(role: Role) -> Role:
    """Likewise for a whole role, so that "on the top of the box" is "on the box", however it was parsed."""
    match role.object:
        case Description(noun, (), _, (Role("of", whole),)) if noun in _PARTS:
            return Role(_PARTS[noun], whole)
        case Description("middle" | "centre" | "center", (), _, (Role("of", whole),)):
            return Role("to", whole)
    return Role(usual(role.prep), role.object)


def is_robot(term: Term) -> bool:
    return term in (Ref(ROBOT), Pronoun("you"))


def denied(condition: Condition) -> Condition:
    """The opposite of a condition, with no double negation."""
    match condition:
        case Negated(inner):
            return inner
        case AllOf(conditions):
            return AnyOf(tuple(map(denied, conditions)))
        case AnyOf(conditions):
            return AllOf(tuple(map(denied, conditions)))
    return Negated(condition)


def canonical(condition: Condition) -> Condition:
    """The one form of what can be said in several ways: "closed" is not `open`, and "contains" is `in`."""
    match condition:
        case Negated(inner):
            return denied(canonical(inner))
        case AllOf(conditions) | AnyOf(conditions):
            return replace(condition, conditions=tuple(map(canonical, conditions)))
        case Holds(state, (Description("brake"),)) if state in ("locked", "on", "unlocked", "off", "released"):
            return Holds("brakes locked") if state in ("locked", "on") else Negated(Holds("brakes locked"))
        case Holds(state, (Description("gripper" | "hand"),)) if state in ("empty", "free"):
            return Holds("empty-handed")
        case Holds(state, (thing,)) if state in _STATES:
            relation, true = _STATES[state]
            return Holds(relation, (thing,)) if true else Negated(Holds(relation, (thing,)))
        case Holds("holding" | "has" | "carrying", (holder, thing)) if is_robot(holder):
            return Holds("holding", (thing,))
        case Holds("in", (thing, Description("gripper" | "hand"))):
            return Holds("holding", (thing,))
        case Holds("holding" | "carrying", (holder, thing)):
            return Holds("has", (holder, thing))
        case Holds("contains", (container, thing)):
            return Holds("in", (thing, container))
        case Holds(prep, (thing, anchor)):
            role = usual_role(Role(prep, anchor))
            return Holds(role.prep, (thing, role.object))
    return condition


def conjuncts(condition: Condition) -> tuple[Condition, ...]:
    """The conditions that must all be true for this one to be."""
    if isinstance(condition, AllOf):
        return tuple(part for inner in condition.conditions for part in conjuncts(inner))
    return (condition,)


def implies(a: Condition, b: Condition) -> bool:
    """Whether `b` is true in every scene in which `a` is, as far as their forms show."""
    a, b = canonical(a), canonical(b)
    match a, b:
        case _ if a == b:
            return True
        case _, AllOf(conditions):
            return all(implies(a, part) for part in conditions)
        case AnyOf(conditions), _:
            return all(implies(part, b) for part in conditions)
        case AllOf(conditions), _:
            return any(implies(part, b) for part in conditions)
        case _, AnyOf(conditions):
            return any(implies(a, part) for part in conditions)
        case Negated(first), Negated(second):
            return implies(second, first)
        case _, Negated(inner):
            return _exclude(a, inner)
        case InRange() as first, InRange() as second if _same_measure(first, second):
            return _bounds(second)[0] <= _bounds(first)[0] and _bounds(first)[1] <= _bounds(second)[1]
        case Holds("set down at", terms), Holds("at", others):
            return terms == others
    return False


def conflict(a: Condition, b: Condition) -> bool:
    """Whether no scene makes both true, as far as their forms show."""
    return implies(a, denied(b)) or implies(b, denied(a))


def _exclude(a: Condition, b: Condition) -> bool:
    match a, b:
        case InRange() as first, InRange() as second if _same_measure(first, second):
            return _bounds(first)[1] < _bounds(second)[0] or _bounds(second)[1] < _bounds(first)[0]
        case Holds("holding", (first_held,)), Holds("holding", (second_held,)):
            return _surely_differ(first_held, second_held)
        case Holds("at", (thing, place)), Holds("at", (other, other_place)):
            return thing == other and _surely_differ(place, other_place)
        case Holds("on", (upper, lower)), Holds("on", (other_upper, other_lower)) if upper == other_lower:
            return lower == other_upper
        case Holds() as first_place, Holds() as second_place:
            placed = _placed(first_place)
            return first_place != second_place and placed is not None and placed == _placed(second_place)
    return False


def _surely_differ(a: Term, b: Term) -> bool:
    return a != b and not any(isinstance(term, Description) and term.limit != "the" for term in (a, b))


def _placed(condition: Holds) -> Term | None:
    """The thing of which a condition says where it directly is. A thing is in one such spot at a time."""
    match condition:
        case Holds("holding", (thing,)) | Holds("has", (_, thing)):
            pass
        case Holds(relation, (thing, _)) if relation in _LOCATIONS:
            pass
        case _:
            return None
    return None if isinstance(thing, Description) and thing.limit == "any" else thing


def _same_measure(a: InRange, b: InRange) -> bool:
    return (a.feature, a.terms) == (b.feature, b.terms)


def _bounds(condition: InRange) -> tuple[float, float]:
    return (
        -math.inf if condition.low is None else condition.low,
        math.inf if condition.high is None else condition.high,
    )
