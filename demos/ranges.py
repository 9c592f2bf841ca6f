"""Continuous pre- and post-conditions, from moves by hand (ILBERT §3.2.1: equations 3 to 7, Algorithm 1)."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from itertools import pairwise
from typing import TypeAlias

from showtell.demos.demonstration import LAST_FRAMES
from showtell.demos.geometry import Interval, hull
from showtell.demos.recording import Phase
from showtell.lexicon.immutable import immutable

Series: TypeAlias = Mapping[str, Sequence[float]]
"""Each feature's values over one occurrence of a phase, in metres."""

Ends: TypeAlias = tuple[float | None, float | None]
"""The low and the high end of a range, either of which may be open."""

NARROWEST = 0.015
"""τ: no range is narrower."""
_LEAST_CHANGE = 0.33
_CHANGING_SHARE = (0.2, 0.8)
_MOST_VARIANCE = 0.2
"""The bounds on m₁, m₂ and m₃ (equation 6). They apply to features that are scaled to run from 0 to 1."""
_LEAST_SCALE = 0.03
"""Metres. A feature that varies less than this is noise, and is not scaled up as if it were a change."""


@immutable
class PhaseConditions:
    """Every feature has a range before and during a phase. Those that the phase changes have one after it."""

    pre: Mapping[str, Interval]
    post: Mapping[str, Interval]


def conditions(occurrences: Mapping[Phase, Sequence[Series]]) -> dict[Phase, PhaseConditions]:
    """The phases are given, and returned, in the order in which they follow each other."""
    every = [series for shown in occurrences.values() for series in shown]
    scales = {feature: _width(_span([series[feature] for series in every])) for feature in every[0]}
    found = {phase: _of_phase(shown, scales) for phase, shown in occurrences.items()}
    for earlier, later in pairwise(found):
        handed_on = {**found[earlier].pre, **found[earlier].post}
        pre = {feature: hull((*span, *handed_on[feature])) for feature, span in found[later].pre.items()}
        found[later] = PhaseConditions(pre, found[later].post)
    return found


def _of_phase(shown: Sequence[Series], scales: Mapping[str, float]) -> PhaseConditions:
    pre, post = {}, {}
    for feature, scale in scales.items():
        values = [series[feature] for series in shown]
        pre[feature] = _span([each[:-LAST_FRAMES] for each in values])
        if _is_changed(values, max(scale, _LEAST_SCALE)):
            post[feature] = _not_narrow(_span([each[-LAST_FRAMES:] for each in values]))
            pre[feature] = _apart(pre[feature], post[feature])
        pre[feature] = _not_narrow(pre[feature])
    return PhaseConditions(pre, post)


def _is_changed(values: Sequence[Sequence[float]], scale: float) -> bool:
    from statistics import fmean, pvariance  # They would add to every start.

    change = fmean(abs(each[-1] - each[0]) for each in values) / scale
    share = fmean(_changing_share([*each[:-LAST_FRAMES], each[-1]]) for each in values)
    variance = pvariance([each[-1] / scale for each in values])
    return change > _LEAST_CHANGE and _CHANGING_SHARE[0] < share < _CHANGING_SHARE[1] and variance < _MOST_VARIANCE


def _changing_share(values: Sequence[float]) -> float:
    """m₂, as the share of the frames in which a feature changes faster than if it crossed its range evenly."""
    even = _width(_span([values])) / (len(values) - 1)
    faster = [abs(after - before) / 2 > even for before, after in zip(values, values[2:], strict=False)]
    return sum(faster) / len(faster)


def _apart(pre: Interval, post: Interval) -> Interval:
    """The pre-condition without the part that lies in the post-condition, on the side where the action starts."""
    return (
        (max(pre[0], post[1]), max(pre[1], post[1]))
        if sum(pre) > sum(post)
        else (min(pre[0], post[0]), min(pre[1], post[0]))
    )


def _span(values: Sequence[Sequence[float]]) -> Interval:
    return hull(value for each in values for value in each)


def _width(span: Interval) -> float:
    return span[1] - span[0]


def _not_narrow(span: Interval) -> Interval:
    missing = max(NARROWEST - _width(span), 0.0) / 2
    return (span[0] - missing, span[1] + missing)


def overridden(known: Ends, said: Ends) -> Ends:
    """The ends that were said. One that was not stays as it is known, unless nothing would then lie between them."""
    low, high = (old if new is None else new for old, new in zip(known, said, strict=True))
    return said if low is not None and high is not None and low >= high else (low, high)
