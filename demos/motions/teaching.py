"""From recordings in which the arm was led through a motion to a skill that follows it."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from showtell.demos.motions.dtw import warped
from showtell.demos.motions.motion import Motion, MotionFrame, motion_from
from showtell.demos.motions.naming import anchor_of, motion_evidence, motion_name, motion_step
from showtell.demos.motions.streams import POSITION, Array, mended, trimmed
from showtell.demos.recording import Recording
from showtell.grammar.frames import And, Command, Description, Slot, Task, Term
from showtell.grammar.walking import find
from showtell.lexicon.errors import BadInput
from showtell.task_memory.geometry import box_of
from showtell.task_memory.referring_expressions import in_full
from showtell.task_memory.scene import Scene, Thing
from showtell.task_memory.situation import Situation
from showtell.task_memory.skills import Skill, arguments

_WITHIN_REACH = 0.3
"""A motion is done on a thing only if it comes this near to it, in metres."""
_IN_HAND = 0.08
_SAME_MOTION = 0.05
"""Two runs are of different motions if they are further apart on average than this, and than a third of their size."""


def learn_motion(task: Task, recordings: Sequence[Recording], known: Skill | None = None) -> Skill:
    """A skill of one motion, or the `known` skill with these runs added to its motion.

    The motion is measured from the thing that the task names, if it was done on that. What the gripper held is picked
    up first.
    """
    step = next((each for each in find(known.body, Task) if motion_name(each) == ""), None) if known else None
    if known and step and (evidence := motion_evidence(known, "")):
        anchor = anchor_of(step)
        term = arguments(known.task).get(anchor.name) if isinstance(anchor, Slot) else anchor
        said = arguments(task).get(anchor.name, term) if isinstance(anchor, Slot) else term
        return with_motion(known, _with_runs(motion_from(evidence), recordings, said))
    tool = _held(recordings[0])
    named = arguments(task)
    slot = next((name for name, term in named.items() if all(_anchor(each, term) for each in recordings)), None)
    motion = motion_of(recordings, named[slot] if slot else None)
    steps: list[Command] = [motion_step("", Slot(slot) if slot else None)]
    if tool:
        its_slot = next((name for name, term in named.items() if tool in _fitting(recordings[0], term)), None)
        steps.insert(0, Task("pick up", Slot(its_slot) if its_slot else in_full(tool)))
    return Skill(task, And(tuple(steps)), evidence=(motion.evidence(),))


def motion_of(recordings: Sequence[Recording], anchor: Term | None) -> Motion:
    """Raises `BadInput` if they are not all of one motion."""
    runs = [run_of(recording, anchor) for recording in recordings]
    for recording, run in zip(recordings[1:], runs[1:], strict=True):
        _check_alike(recording.source, run, runs[0])
    return Motion.learn("", runs)


def _with_runs(motion: Motion, recordings: Sequence[Recording], anchor: Term | None) -> Motion:
    for recording in recordings:
        run = run_of(recording, anchor)
        _check_alike(recording.source, run, motion.runs[0])
        motion = motion.with_run(run, own=False)
    return motion


def with_motion(skill: Skill, motion: Motion) -> Skill:
    """The skill with this motion, in place of any of the same name."""
    old = motion_evidence(skill, motion.name)
    return replace(skill, evidence=(*(each for each in skill.evidence if each is not old), motion.evidence()))


def run_of(recording: Recording, anchor: Term | None) -> Array:
    """The recording as an even stream, in the frame of the thing that it was done on."""
    values = trimmed(mended(recording.source, recording.samples)).values
    thing = _anchor(recording, anchor) if anchor else None
    if anchor and thing is None:
        what = f"the {anchor.noun}" if isinstance(anchor, Description) else "the thing"
        raise BadInput(f"{recording.source}: the motion is done on {what}, and the arm does not come near one here.")
    return MotionFrame.of(thing).inward(values)


def _fitting(recording: Recording, term: Term) -> list[Thing]:
    return Situation(Scene(recording.things)).fitting(term)


def _positions(recording: Recording) -> Array:
    points = np.array([sample.hand.position for sample in recording.samples if sample.hand], dtype=float).reshape(-1, 3)
    return np.asarray(points[np.isfinite(points).all(axis=1)])


def _anchor(recording: Recording, term: Term) -> Thing | None:
    """Of the things that fit the term, the one that the arm came nearest to."""
    points, tool = _positions(recording), _held(recording)

    def gap(thing: Thing) -> float:
        box = box_of(thing)
        outside = np.maximum(np.abs(points - box.centre) - np.array(box.extent) / 2, 0.0)
        return float(np.linalg.norm(outside, axis=1).min(initial=math.inf))

    things = [thing for thing in _fitting(recording, term) if thing.position and thing is not tool]
    return min((thing for thing in things if gap(thing) <= _WITHIN_REACH), key=gap, default=None)


def _held(recording: Recording) -> Thing | None:
    points = _positions(recording)
    if not len(points) or not any(sample.grasping for sample in recording.samples):
        return None
    loose = [thing for thing in recording.things.values() if thing.movable and thing.position]
    gaps = {thing: math.dist(box_of(thing).centre, points[0]) for thing in loose}
    return min((thing for thing in loose if gaps[thing] <= _IN_HAND), key=gaps.__getitem__, default=None)


def _check_alike(source: str, run: Array, first: Array) -> None:
    positions = np.zeros(run.shape[1], dtype=bool)
    positions[POSITION] = True
    apart = max(
        float(np.linalg.norm((warped(one, other, positions) - other)[:, POSITION], axis=1).mean())
        for one, other in ((run, first), (first, run))
    )
    if apart > max(_SAME_MOTION, float(np.linalg.norm(np.ptp(first[:, POSITION], axis=0))) / 3):
        raise BadInput(
            f"{source}: this is not the same motion as the one before. They are {apart * 100:.0f} cm apart on average."
        )
