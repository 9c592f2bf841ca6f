"""Changes to a shown skill that are made by talking: its tolerances, its order and its ranges."""

from __future__ import annotations

import math
from collections.abc import Iterable
from dataclasses import replace
from typing import TypeVar

from showtell.demos.demonstration import demonstrations_of
from showtell.demos.expecting import ACROSS, HEIGHT, OPENING, REACH
from showtell.demos.learning import learn
from showtell.demos.ordering import arranged, as_body, leaves
from showtell.demos.ranges import NARROWEST, overridden
from showtell.grammar.dialogue_acts import Bounds, Change, Disregard, Tolerance
from showtell.grammar.frames import Achieve, And, Expected, Holds, If, InRange, Or, Spot
from showtell.grammar.walking import rewritten
from showtell.lexicon.tables import headed
from showtell.lexicon.word_lists import word_set
from showtell.task_memory.conditions import canonical
from showtell.task_memory.skills import Skill

T = TypeVar("T")

WIDENING = 0.1
"""ILBERT's ε (Algorithm 3)."""
_NAMES = {
    ("before", ACROSS): "distance",
    ("before", HEIGHT): "height",
    ("holding", REACH): "reach",
    ("holding", OPENING): "opening",
    ("after", ACROSS): "final distance",
    ("after", HEIGHT): "final height",
}
_CLEARANCE = "clearance"


def adjusted(skill: Skill, change: Tolerance | Disregard | Bounds) -> Skill:
    """The skill as it was, if the change is of nothing that it has."""
    match change:
        case Tolerance(metres):
            body = with_tolerance(skill.body, metres) if metres > 0 else skill.body
        case Disregard() if is_about_order(change):
            body = in_any_order(skill.body)
        case Disregard() if is_about_spots(change):
            body = _without_spots(skill)
        case Disregard(feature):
            body = _without_ranges(skill.body, _ranges_called(feature))
        case Bounds():
            body = _limited(skill.body, change)
    return replace(skill, body=body)


def name_of(expected: Expected, step: Achieve) -> str:
    """What a range is called. One for another thing than the step's own says that it is out of the way."""
    usual = expected.range
    is_own = usual.terms[:1] == getattr(step.condition, "terms", ())[:1]
    name = _NAMES.get((expected.moment, usual.feature), usual.feature)
    return _CLEARANCE if name == "distance" and not is_own else name


def _ranges_called(noun: str) -> tuple[str, ...]:
    return headed("names of ranges").get(noun, (noun,))


def _limited(body: And, limit: Bounds) -> And:
    name = _ranges_called(limit.feature)[0]

    def limited(expected: Expected) -> Expected:
        low, high = overridden((expected.range.low, expected.range.high), (limit.low, limit.high))
        return replace(expected, range=replace(expected.range, low=low, high=high))

    def change(part: object) -> object | None:
        if not isinstance(part, Achieve):
            return None
        return replace(part, expects=tuple(limited(e) if name_of(e, part) == name else e for e in part.expects))

    return rewritten(body, change)


def is_about_order(change: Change) -> bool:
    return isinstance(change, Disregard) and change.feature in word_set("words for the order")


def is_about_spots(change: Change) -> bool:
    return isinstance(change, Disregard) and change.feature in word_set("words for the spot")


def widened(usual: InRange, seen: float) -> InRange:
    """The range, reaching a little past what was seen so that noise does not raise the same question again."""
    margin = max(WIDENING * abs(seen), NARROWEST / 2)
    if usual.low is not None and seen < usual.low:
        low = math.floor((seen - margin) * 1000) / 1000
        return replace(usual, low=None if low <= 0 <= seen and usual.feature != "height" else low)
    if usual.high is not None and seen > usual.high:
        return replace(usual, high=math.ceil((seen + margin) * 1000) / 1000)
    return usual


def accepting(step: Achieve, readings: Iterable[tuple[Expected, float]]) -> Achieve:
    """The step, with these readings no longer unusual. A range that then rules nothing out is dropped."""
    wider = {expected: replace(expected, range=widened(expected.range, seen)) for expected, seen in readings}
    expects = (wider.get(expected, expected) for expected in step.expects)
    return replace(step, expects=tuple(e for e in expects if (e.range.low, e.range.high) != (None, None)))


def bare(frame: T) -> T:
    """Without its ranges and tolerances: what tells one step from another."""

    def change(part: object) -> object | None:
        match part:
            case Achieve(condition):
                return Achieve(bare(condition))
            case InRange("distance", (_, Spot())):
                return replace(part, high=None)
        return None

    return rewritten(frame, change)


def with_tolerance(body: And, metres: float) -> And:
    """Each spot, and each "next to", counts as reached within this distance."""

    def change(part: object) -> object | None:
        if not isinstance(part, Achieve):
            return None
        match canonical(part.condition):
            case InRange("distance", terms, None) | Holds("near", terms):
                return replace(part, condition=InRange("distance", terms, None, metres))
        return part

    return rewritten(body, change)


def in_any_order(body: And) -> And:
    """Only the order that the steps themselves require is kept: the drawer is still opened before it is filled."""

    def change(part: object) -> object | None:
        if not isinstance(part, And):
            return None
        return arranged(
            [rewritten(step, change) if isinstance(step, If | Or) else step for step in leaves(part)], set()
        )

    return as_body(rewritten(body, change))


def _without_spots(skill: Skill) -> And:
    """Anywhere in the tray, next to the plate or on the shelf will do, and things may start anywhere."""
    demonstrations = demonstrations_of(skill)
    lesson = learn(demonstrations) if demonstrations else None
    rests = {
        lesson.terms[each.thing]: Holds(rest.relation, (lesson.terms[each.thing], lesson.terms[rest.of]))
        for each in (lesson.placements if lesson else ())
        if lesson and (rest := each.shown[-1].move.rest) and not each.rest
    }

    def change(part: object) -> object | None:
        match part:
            case Achieve(InRange("distance", (thing, Spot(anchor)))):
                rest = rests.get(thing)
                if anchor and (rest is None or rest.terms[1] != anchor):
                    return Achieve(Holds("near", (thing, anchor)))
                return Achieve(rest) if rest else part
        return None

    return _without_ranges(
        rewritten(skill.body, change), ("distance", "height", "final distance", "final height", _CLEARANCE)
    )


def _without_ranges(body: And, names: Iterable[str]) -> And:
    """Without the ranges of these names."""
    dropped = set(names)

    def change(part: object) -> object | None:
        if not isinstance(part, Achieve):
            return None
        return replace(part, expects=tuple(e for e in part.expects if name_of(e, part) not in dropped))

    return rewritten(body, change)
