"""Decisions by feel in a skill's body: judging a reading against them, and growing and pruning them (CIP §4.3)."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import replace
from functools import lru_cache

from showtell.demos.geometry import Interval, hull
from showtell.demos.motions.anomalies import FEATURES, Feature, Unusual
from showtell.demos.motions.feel import Case, Feel, Sort, allowed
from showtell.grammar.frames import And, Command, If, InRange, Or, Term
from showtell.grammar.walking import find, parts, replaced, rewritten
from showtell.lexicon.immutable import immutable, unique


@immutable
class Grasp:
    """What was felt of a thing that was held. It is `alone` if the scene has no other sort of its kind."""

    sort: Sort
    readings: Mapping[Feature, float]
    alone: bool = True


def judged(body: Command, feel: Feel, grasp: Grasp) -> list[Unusual]:
    """The readings that are neither usual nor in the range of a branch."""
    found = []
    for feature in FEATURES:
        value = grasp.readings.get(feature)
        if value is None or feature in feel.ignored or decides(body, grasp, feature):
            continue
        usual = _usual_for(body, feel, grasp, feature)
        low, high = feel.limits(feature, usual)
        if not low <= value <= high:
            limit = low if value < low else high
            found.append(Unusual(feature, value, usual if usual and feature not in feel.stated else (limit, limit)))
    return found


def _usual_for(body: Command, feel: Feel, grasp: Grasp, feature: Feature) -> Interval | None:
    """A new sort of thing has no baseline, unless it stands in for its kin or the skill chooses by this feature."""
    case = case_of(body, grasp, feature)
    if case in feel.usual:
        return feel.usual[case]
    others = {each.sort: span for each, span in feel.usual.items() if each._replace(sort=case.sort) == case}
    kin = [span for sort, span in others.items() if sort.kind == case.sort.kind and (grasp.alone or feel.tuned)]
    spans = kin or (list(others.values()) if ranges(body, grasp, feature) else [])
    return hull(value for span in spans for value in span) if spans else None


def case_of(body: Command, grasp: Grasp, feature: Feature) -> Case:
    taken = (test for test in _met(body, grasp) if test.feature != feature and _inside(test, grasp))
    return Case(feature, grasp.sort, ", ".join(f"{test.feature} {test.low} to {test.high}" for test in taken))


def with_baseline(body: Command, feel: Feel, grasps: Sequence[Grasp]) -> Feel:
    """The readings of a good run become usual, wherever nothing was usual before."""
    known = set(feel.usual)
    before = feel
    for grasp in grasps:
        for feature, value in grasp.readings.items():
            case = case_of(body, grasp, feature)
            if case not in known and feature not in feel.ignored and not decides(body, grasp, feature):
                feel = feel.with_reading(case, value, *(_usual_for(body, before, grasp, feature) or ()))
    return feel


def ranges(body: Command, grasp: Grasp, feature: Feature) -> list[Interval]:
    """Those of the branches on a feature that a run with this thing comes to."""
    tests = (test for test in _met(body, grasp) if test.feature == feature)
    return [(test.low, test.high) for test in tests if test.low is not None and test.high is not None]


def range_for(unusual: Unusual, thing: Term) -> InRange:
    """The readings that are like this one. It ends halfway to the usual ones: the nearer wins (CIP equation 6)."""
    low, high = allowed(unusual.feature, (unusual.value, unusual.value))
    if unusual.value > unusual.usual[1]:
        low = max(low, (unusual.value + unusual.usual[1]) / 2)
    else:
        high = min(high, (unusual.value + unusual.usual[0]) / 2)
    digits = 3 if unusual.feature == "width" else 2 if unusual.value < 1 else 1
    return InRange(unusual.feature, (thing,), round(low, digits), round(high, digits))


def with_branch(body: And, step: Command, test: InRange, taught: Command, instead: bool) -> And:
    """The body with a decision at a step, which is the very object in it.

    What was taught is done `instead` of the steps that deal with the thing, or else before them. Steps with which
    both ways end are kept once, after the decision.
    """

    def grown(steps: tuple[Command, ...], at: int, ordered: bool) -> tuple[Command, ...]:
        new = steps_of(taught)
        if not instead:
            return (*steps[:at], If("if", test, _one(new)), *steps[at:])
        end = end_of_handling(steps, at, test.terms[0]) if ordered else at + 1
        old, later = steps[at:end], steps[end:]
        if ordered:
            new = _without_overlap(new, later)
        while len(new) > 1 and len(old) > 1 and new[-1] == old[-1]:
            new, old, later = new[:-1], old[:-1], (old[-1], *later)
        if new == old:
            return steps
        return (*steps[:at], If("if", test, _one(new), _one(old)), *later)

    return _at_step(body, step, grown)


def end_of_handling(steps: Sequence[Command], at: int, thing: Term) -> int:
    """The index after the last step, from this one on, that speaks of a thing."""
    return max((n for n in range(at, len(steps)) if thing in parts(steps[n])), default=at) + 1


def with_wider_branch(body: And, test: InRange, taught: Command, usual: Interval) -> And | None:
    """If a branch does the same already, and nothing else lies between it and this range, the body with it widened."""
    branches = [each for each in find(body, If) if _is_felt(each) and _alike(each.condition, test)]
    for branch in branches:
        known = branch.condition
        assert isinstance(known, InRange)
        low, high = hull(bound for bound in (known.low, known.high, test.low, test.high) if bound is not None)
        others = [each.condition for each in branches if each is not branch and isinstance(each.condition, InRange)]
        between = [bound for other in others for bound in (other.low, other.high) if bound is not None]
        if steps_of(branch.then) == steps_of(taught) and not any(low < bound < high for bound in (*usual, *between)):
            return replaced(body, known, replace(known, low=low, high=high))
    return None


def with_recovery(body: And, step: Command, taught: Command, instead: bool) -> And:
    """The body with a way round a step that meets with a mishap: something `instead`, or before another try."""

    def grown(steps: tuple[Command, ...], at: int, ordered: bool) -> tuple[Command, ...]:
        new = _without_overlap(steps_of(taught), steps[at + 1 :]) if ordered else steps_of(taught)
        if new == (step,):
            return steps
        return (*steps[:at], Or((step, _one(new if instead else (*new, replace(step))))), *steps[at + 1 :])

    return _at_step(body, step, grown)


def without_branches(body: And, feature: str) -> And:
    """The body as it is for things with the usual reading."""

    def kept(step: Command, ordered: bool) -> tuple[Command, ...]:
        if isinstance(step, If) and _is_felt(step) and getattr(step.condition, "feature", "") == feature:
            usual = steps_of(step.otherwise, ordered) if step.otherwise else ()
            return tuple(each for inner in usual for each in kept(inner, ordered))
        return (rewritten(step, lambda part: None if part is step and isinstance(part, If) else pruned(part)),)

    def pruned(part: object) -> Command | None:
        if isinstance(part, And):
            return replace(part, steps=tuple(each for step in part.steps for each in kept(step, part.ordered)))
        return _one(kept(part, True)) if isinstance(part, If) else None

    return rewritten(body, pruned)


def steps_of(command: Command, ordered: bool = True) -> tuple[Command, ...]:
    if isinstance(command, And) and (command.ordered == ordered or len(command.steps) == 1):
        return command.steps
    return (command,)


def _one(steps: tuple[Command, ...]) -> Command:
    return steps[0] if len(steps) == 1 else And(steps)


def _without_overlap(taught: tuple[Command, ...], later: tuple[Command, ...]) -> tuple[Command, ...]:
    """A person may go on to say or show steps that the skill has next anyway."""
    overlap = next((n for n in range(len(taught) - 1, 0, -1) if taught[-n:] == later[:n]), 0)
    return taught[: len(taught) - overlap]


def _at_step(body: And, step: Command, grown: Callable[[tuple[Command, ...], int, bool], tuple[Command, ...]]) -> And:
    def change(part: object) -> Command | None:
        if isinstance(part, And):
            at = next((n for n, each in enumerate(part.steps) if each is step), None)
            return None if at is None else replace(part, steps=grown(part.steps, at, part.ordered))
        return _one(grown((step,), 0, True)) if part is step else None

    return rewritten(body, change)


def _is_felt(branch: If) -> bool:
    test = branch.condition
    closed = isinstance(test, InRange) and test.feature in FEATURES and None not in (test.low, test.high)
    return closed and branch.word == "if"


def _alike(condition: object, test: InRange) -> bool:
    return isinstance(condition, InRange) and (condition.feature, condition.terms) == (test.feature, test.terms)


def decides(body: Command, grasp: Grasp, feature: Feature) -> bool:
    """Whether the skill says what to do for this reading. A rule like "over a kilo" says so for every reading."""
    tests = [test for test in _met(body, grasp) if test.feature == feature]
    return any(_inside(test, grasp) or None in (test.low, test.high) for test in tests)


def _inside(test: InRange, grasp: Grasp) -> bool:
    value = next((value for feature, value in grasp.readings.items() if feature == test.feature), None)
    return value is not None and (test.low or 0.0) <= value <= (math.inf if test.high is None else test.high)


@unique
class _Same:
    """A frame as a key, by its identity. Its own hash would walk all of it."""

    frame: object

    def __hash__(self) -> int:
        return id(self.frame)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, _Same) and other.frame is self.frame


@lru_cache(maxsize=16)
def _has_tests(body: _Same) -> bool:
    """Each pick of a run asks this, and most skills have none."""
    return any(test.feature in FEATURES for test in find(body.frame, InRange))


def _met(frame: object, grasp: Grasp) -> Iterator[InRange]:
    """The tests of weight and width that a run comes to, given these readings."""
    if not _has_tests(_Same(frame)):
        return
    skipped: set[int] = set()
    for part in parts(frame):
        if id(part) in skipped:
            continue
        if isinstance(part, If) and isinstance(test := part.condition, InRange) and test.feature in grasp.readings:
            skipped.update(map(id, parts(part.otherwise if _inside(test, grasp) else part.then)))
        elif isinstance(part, InRange) and part.feature in FEATURES:
            yield part
