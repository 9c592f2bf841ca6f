"""What a robot should expect of a step, given the ranges in which a hand did it (ILBERT §4.3.3)."""

from __future__ import annotations

import math
from collections.abc import Iterator, Mapping
from typing import Literal

from showtell.demos.demonstration import Displacement, Stretch
from showtell.demos.geometry import across, hull
from showtell.demos.ranges import NARROWEST, PhaseConditions, Series, conditions
from showtell.demos.recording import PHASES, Phase
from showtell.demos.reference_frames import DROP_TOLERANCE, Placement, Shown
from showtell.grammar.frames import Expected, InRange, Pronoun, Term, Vector
from showtell.task_memory.geometry import plus
from showtell.task_memory.rotations import heading, turned

ACROSS, HEIGHT, REACH, OPENING = "horizontal distance", "height", "distance", "opening"
_GRIPPER_PER_HAND = 0.08 / 0.14
"""A gripper that is wide open, at 8 cm, stands for a hand that is, at 14 cm."""
_CLEARANCE = 0.15
"""Metres. A thing that is further than this from the target is not in the way, wherever it was when shown."""
_MARGIN = 2.0
"""Standard deviations by which a start may lie outside the few that were shown."""


def phase_conditions(placement: Placement) -> dict[Phase, PhaseConditions]:
    """Nothing, unless the moves were made by hand."""
    occurrences: dict[Phase, list[Series]] = {phase: [] for phase in PHASES}
    for shown in placement.shown:
        if target := _target(placement, shown.move):
            for stretch in shown.move.by_hand:
                occurrences[stretch.phase].append(_series(stretch, target))
    seen = {phase: series for phase, series in occurrences.items() if series}
    return conditions(seen) if seen else {}


def expectations(placement: Placement, thing: Term, target: Term, terms: Mapping[str, Term]) -> tuple[Expected, ...]:
    """The robot's pick is a reach and a grasp, and its put a carry and a release, so it checks where those meet."""
    phases = phase_conditions(placement)
    if "carry" not in phases:
        return ()
    return (
        *_before(placement, phases, (thing, target)),
        *_clearances(placement, target, terms),
        *_holding(placement, phases, thing),
        *(_after(placement, phases, (thing, target)) if placement.rest else ()),
    )


def _target(placement: Placement, move: Displacement) -> Vector | None:
    pose = move.pose_of(placement.frame.key)
    if pose is None:
        return None
    return plus(pose.position, turned(placement.offset, heading(pose.orientation) if placement.frame.turned else 0.0))


def _series(stretch: Stretch, target: Vector) -> Series:
    return {
        ACROSS: [across(position, target) for position in stretch.positions],
        HEIGHT: [position[2] - target[2] for position in stretch.positions],
        REACH: stretch.reaches,
        OPENING: stretch.openings,
    }


def _expected(
    moment: Literal["before", "holding", "after"],
    feature: str,
    terms: tuple[Term, ...],
    low: float | None,
    high: float | None,
) -> Expected:
    """Rounded outwards to millimetres. Only a height can be less than nothing."""
    if low is not None:
        low = None if low <= 0 and feature != HEIGHT else math.floor(low * 1000) / 1000
    return Expected(moment, InRange(feature, terms, low, None if high is None else math.ceil(high * 1000) / 1000))


def _before(
    placement: Placement, phases: Mapping[Phase, PhaseConditions], terms: tuple[Term, Term]
) -> Iterator[Expected]:
    """The hand's own features are left out: the robot starts from wherever its arm is."""
    starts = [
        _series(each.move.by_hand[0], target)
        for each in placement.shown
        if each.move.by_hand and (target := _target(placement, each.move))
    ]
    from statistics import stdev  # It would add to every start.

    if len(starts) < 2:
        return  # One demonstration cannot show what may vary.
    # People vary little when they show, and a thing that lies a hand's breadth further off is nothing unusual.
    for feature, least in ((ACROSS, DROP_TOLERANCE), (HEIGHT, NARROWEST)):
        low, high = phases["grasp"].pre[feature]
        margin = max(_MARGIN * stdev(start[feature][0] for start in starts), least)
        yield _expected("before", feature, terms, low - margin, high + margin)


def _clearances(placement: Placement, target: Term, terms: Mapping[str, Term]) -> Iterator[Expected]:
    """That nothing which could be moved, such as the lid, is nearer to the target than it ever was."""
    for key, term in terms.items():
        distances = [_clearance(placement, each, key) for each in placement.shown]
        if key != placement.frame.key and (least := min(*distances, _CLEARANCE) / 2) > NARROWEST * 2:
            yield _expected("before", ACROSS, (term, target), least, None)


def _clearance(placement: Placement, shown: Shown, key: str) -> float:
    thing, pose, target = shown.demonstration.thing(key), shown.move.pose_of(key), _target(placement, shown.move)
    return across(pose.position, target) if thing and thing.movable and pose and target else 0.0


def _holding(placement: Placement, phases: Mapping[Phase, PhaseConditions], thing: Term) -> Iterator[Expected]:
    """A hand that barely closes gives no range for the fingers, and the step is learned all the same."""
    changed = {feature for phase in ("reach", "grasp") if phase in phases for feature in phases[phase].post}
    if REACH in changed:
        yield _expected("holding", REACH, (Pronoun("you"), thing), None, phases["carry"].pre[REACH][1] + NARROWEST)
    if OPENING in phases["grasp"].post:
        low, high = phases["carry"].pre[OPENING]
        shown = placement.shown[0].demonstration.thing(placement.thing)
        if shown and shown.extent and min(shown.extent[:2]) > high:
            return  # It was held by its rim or a handle, and the robot has its own way to hold it.
        # Mapped, as an open hand is; and not, since fingers that hold a thing are as far apart as it is wide.
        yield _expected("holding", OPENING, (), *hull((low * _GRIPPER_PER_HAND, high * _GRIPPER_PER_HAND, low, high)))


def _after(
    placement: Placement, phases: Mapping[Phase, PhaseConditions], terms: tuple[Term, Term]
) -> Iterator[Expected]:
    post = {**phases["carry"].post, **phases["release"].post}
    dropped = not all(each.move.precise for each in placement.shown)
    if ACROSS in post:
        yield _expected(
            "after", ACROSS, terms, None, max(post[ACROSS][1], DROP_TOLERANCE if dropped else placement.tolerance)
        )
    if HEIGHT in post:
        # What is dropped out of sight may fall any way down.
        low, high = post[HEIGHT]
        yield _expected("after", HEIGHT, terms, None if dropped else low - NARROWEST, high + NARROWEST)
