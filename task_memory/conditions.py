"""The logic of conditions, with no scene at hand: one form for each meaning, implication and conflict."""

from __future__ import annotations

import math
from collections.abc import Sequence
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
    Quantity,
    Ref,
    Role,
    Term,
    Words,
)
from showtell.grammar.terms import is_quantified
from showtell.lexicon.tables import headed, listed
from showtell.task_memory.scene import ROBOT


def _heads(section: str) -> dict[str, str]:
    return {word: head for head, words in headed(section).items() for word in words}


_PREPOSITION = _heads("prepositions")
_SIDES = _heads("sides")
_PARTS = _heads("parts as relations")
_STATES = {word: state for word, state in _heads("built-in states").items() if state != "empty-handed"}
_SENSED = "has sensed "
_LOCATIONS = frozenset({"on", "in", "set down at"})


def usual(prep: str) -> str:
    """One spelling for each meaning: "into" is "in", and "to the left of" is "left of"."""
    if prep in _PREPOSITION:
        return _PREPOSITION[prep]
    if prep.startswith("not "):
        return f"not {usual(prep.removeprefix('not '))}"
    words = [word for word in prep.split() if word not in listed("words around a side")]
    return _SIDES.get(" ".join(words), prep)


def usual_role(role: Role) -> Role:
    """Likewise for a whole role, so that "on the top of the box" is "on the box", however it was parsed."""
    match role.object:
        case Description(noun, (), _, (Role("of", whole),)) if noun in _PARTS:
            return Role(_PARTS[noun], whole)
    return role if isinstance(role.object, Quantity) else Role(usual(role.prep), role.object)


def sensed(name: str, *terms: Term) -> Holds:
    """The condition that the robot has sensed a state or a measure of a thing, whatever it found."""
    return Holds(_SENSED + name, terms)


def sensed_by(condition: Holds) -> Holds | None:
    """The state or measure of which a condition says that it has been sensed, if it says so."""
    is_sensed = condition.relation.startswith(_SENSED)
    return Holds(condition.relation.removeprefix(_SENSED), condition.terms) if is_sensed else None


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


def of_each_denied(condition: Condition) -> Condition:
    """With the denial inside the quantifier: "all are closed" is not "not all are open"."""
    match condition:
        case Holds(relation, (first, *_)) if is_quantified(first):
            opposite = relation.removeprefix("not ") if relation.startswith("not ") else f"not {relation}"
            return replace(condition, relation=opposite)
    return denied(condition)


def built_in_state(word: str) -> str:
    """What a word says in every scene, such as "not open" for "shut", or else ""."""
    return _STATES.get(word, word if word in _STATES.values() else "")


def canonical(condition: Condition) -> Condition:
    """The one form of what can be said in several ways: "closed" is not `open`, and "contains" is `in`."""
    match condition:
        case Negated(inner):
            return denied(canonical(inner))
        case AllOf(conditions) | AnyOf(conditions):
            return replace(condition, conditions=tuple(map(canonical, conditions)))
        case Holds(state, (part,)) if state in headed("built-in states")["empty-handed"] and _is_gripper(part):
            return Holds("empty-handed")
        case Holds(word, (first, *_) as terms) if word.startswith("not "):
            each = canonical(Holds(word.removeprefix("not "), terms))
            return of_each_denied(each) if is_quantified(first) else denied(each)
        case Holds(state, (thing,)) if state in _STATES:
            relation = Holds(_STATES[state].removeprefix("not "), (thing,))
            return of_each_denied(relation) if _STATES[state].startswith("not ") else relation
        case Holds("holding" | "has" | "carrying", (holder, thing)) if is_robot(holder):
            return Holds("holding", (thing,))
        case Holds("in", (thing, part)) if _is_gripper(part):
            return Holds("holding", (thing,))
        case Holds("holding" | "carrying", (holder, thing)):
            return Holds("has", (holder, thing))
        case Holds("contains", (_, Words())):
            return condition
        case Holds("contains", (container, thing)):
            return Holds("in", (thing, container))
        case Holds(prep, (thing, anchor)):
            role = usual_role(Role(prep, anchor))
            return Holds(role.prep, (thing, role.object))
    return condition


def _is_gripper(term: Term) -> bool:
    return isinstance(term, Description) and term.noun in listed("the gripper")


def conjuncts(condition: Condition) -> tuple[Condition, ...]:
    """The conditions that must all be true for this one to be."""
    if isinstance(condition, AllOf):
        return tuple(part for inner in condition.conditions for part in conjuncts(inner))
    return (condition,)


def all_of(conditions: Sequence[Condition]) -> Condition:
    """Their conjunction. One alone is not wrapped."""
    return conditions[0] if len(conditions) == 1 else AllOf(tuple(conditions))


def atom_of(literal: Condition) -> Condition:
    """What a condition asserts or denies."""
    return literal.condition if isinstance(literal, Negated) else literal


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
    return (a.feature, a.terms, a.unit) == (b.feature, b.terms, b.unit)


def _bounds(condition: InRange) -> tuple[float, float]:
    low = -math.inf if condition.low is None else condition.low
    high = math.inf if condition.high is None else condition.high
    return (math.nextafter(low, math.inf), math.nextafter(high, -math.inf)) if condition.strict else (low, high)
