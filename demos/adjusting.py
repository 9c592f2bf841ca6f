"""Changes to a shown skill that are made by talking: its tolerances, its order and its ranges."""

from __future__ import annotations

import math
from collections.abc import Iterable
from dataclasses import replace
from typing import TypeVar

from demos.ordering import arranged, as_body, leaves
from demos.ranges import NARROWEST
from grammar.frames import Achieve, And, Expected, Holds, If, InRange, Or, Spot
from grammar.walking import rewritten
from task_memory.conditions import canonical

T = TypeVar("T")

WIDENING = 0.1
"""ILBERT's ε (Algorithm 3)."""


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


def without_ranges(body: And, features: Iterable[str]) -> And:
    """Nothing is expected of these features any more."""
    dropped = set(features)

    def change(part: object) -> object | None:
        if not isinstance(part, Achieve):
            return None
        return replace(part, expects=tuple(e for e in part.expects if e.range.feature not in dropped))

    return rewritten(body, change)
