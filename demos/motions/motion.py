"""A motion that was led: its runs, the band that they give, and the form in which a skill keeps it."""

from __future__ import annotations

import base64
import json
import math
import zlib
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache

import numpy as np

from showtell.demos.geometry import vector
from showtell.demos.motions import RATE
from showtell.demos.motions.anomalies import MODALITIES, Modality
from showtell.demos.motions.band import Band
from showtell.demos.motions.naming import MOTION
from showtell.demos.motions.streams import (
    FLOORS,
    FORCE,
    GRASPING,
    LARGEST,
    LONGEST,
    OPENING,
    ORIENTATION,
    POSITION,
    TORQUE,
    Array,
)
from showtell.demos.recording import Pose, Sample
from showtell.grammar.frames import Vector
from showtell.lexicon.errors import BadInput
from showtell.lexicon.immutable import immutable
from showtell.task_memory.geometry import box_of
from showtell.task_memory.rotations import about_z, heading, product, rotated
from showtell.task_memory.scene import Thing
from showtell.task_memory.skills import Evidence

MOST_RUNS = 8
_MOST_STEPS = round(2 * LONGEST * RATE)
"""A run may be the robot's start and the person's end, joined."""
_QUANTA = FLOORS / 30
"""Runs are stored to a thirtieth of the least spread: a tenth of a millimetre, for one."""


@immutable
class MotionFrame:
    """What a motion is measured from: the middle of a thing's top face and its heading, or else the robot's origin."""

    origin: Vector = (0.0, 0.0, 0.0)
    heading: float = 0.0

    @staticmethod
    def of(thing: Thing | None) -> MotionFrame:
        if thing is None:
            return MotionFrame()
        box = box_of(thing)
        return MotionFrame((*box.centre[:2], box.top), heading(thing.orientation))

    def inward(self, values: Array) -> Array:
        """Rows in the robot's frame, put in this one."""
        moved = values.copy()
        moved[..., POSITION] -= self.origin
        return moved if self.heading == 0 else _turned(moved, -self.heading)

    def outward(self, values: Array) -> Array:
        moved = _turned(values, self.heading)
        moved[..., POSITION] += self.origin
        return moved

    def direction(self, inner: Vector) -> Vector:
        """A force or an offset in this frame, along the robot's axes."""
        return rotated(about_z(self.heading), inner)


@dataclass(frozen=True, eq=False)
class Motion:
    """`runs` are in the motion's own frame. It is `rehearsed` once one of them is the robot's own repetition."""

    name: str
    runs: tuple[Array, ...]
    rehearsed: bool = False
    known_thresholds: tuple[float, ...] = ()

    @staticmethod
    def learn(name: str, runs: Sequence[Array]) -> Motion:
        """The run of middle length sets the pace. It and the latest are kept."""
        pace = sorted(runs, key=len)[(len(runs) - 1) // 2]
        others = [run for run in runs if run is not pace]
        return Motion(name, tuple(map(_rounded, (pace, *others[1 - MOST_RUNS :]))))

    def with_run(self, run: Array, own: bool) -> Motion:
        """With one more run, which may be the robot's `own`. The first and the latest are kept (CIP §4.3)."""
        first, *others = (*self.runs, _rounded(run))
        return Motion(self.name, (first, *others[1 - MOST_RUNS :]), self.rehearsed or own)

    @cached_property
    def band(self) -> Band:
        return Band.fit(self.runs)

    @cached_property
    def thresholds(self) -> dict[Modality, float]:
        if self.known_thresholds:
            return dict(zip(MODALITIES, self.known_thresholds, strict=True))
        return self.band.thresholds(self.runs)

    def path(self, frame: MotionFrame, start: int = 0) -> list[Sample]:
        """The mean, from one of its steps onwards, for a robot to follow."""
        return _samples_of(frame.outward(self.band.mean[start:]))

    def evidence(self) -> Evidence:
        """The runs are kept and the mixture is not: they are smaller, and refining needs them."""
        fields = {
            "name": self.name,
            "rehearsed": self.rehearsed,
            "thresholds": [self.thresholds[modality] for modality in MODALITIES],
            "runs": [_packed(run) for run in self.runs],
        }
        return Evidence(MOTION, json.dumps(fields, separators=(",", ":")))


@lru_cache(maxsize=16)
def motion_from(evidence: Evidence) -> Motion:
    try:
        fields = json.loads(evidence.json)
        runs = tuple(_unpacked(run["channels"], run["steps"]) for run in fields["runs"][:MOST_RUNS])
        thresholds = tuple(float(threshold) for threshold in fields["thresholds"])
        if not runs or len(thresholds) != len(MODALITIES) or not all(0 < each < math.inf for each in thresholds):
            raise ValueError("a part is missing")
        # A run is in a thing's frame, whose origin may be as far from the robot's as the run itself.
        if any((np.abs(run) > 3 * LARGEST).any() for run in runs):
            raise ValueError("a value is larger than any arm measures")
        if not all(np.allclose(np.linalg.norm(run[:, ORIENTATION], axis=1), 1, atol=0.01) for run in runs):
            raise ValueError("an orientation is no rotation")
        if any(np.isnan(run[:, POSITION]).any() for run in runs):
            raise ValueError("a position is missing")
        return Motion(str(fields["name"]), runs, bool(fields["rehearsed"]), thresholds)
    except (ValueError, KeyError, TypeError, IndexError, OverflowError, RecursionError, zlib.error) as error:
        raise BadInput(f"The stored motion is damaged ({error}). Lead me through it again.") from None


def _samples_of(values: Array) -> list[Sample]:
    """Rows as samples, from the time 0."""
    return [
        Sample(
            number / RATE,
            Pose(vector(row[POSITION]), (row[3], row[4], row[5], row[6])),
            None if math.isnan(row[OPENING]) else row[OPENING],
            wrench=None if math.isnan(row[FORCE.start]) else (*vector(row[FORCE]), *vector(row[TORQUE])),
            grasping=None if math.isnan(row[GRASPING]) else row[GRASPING] > 0.5,
        )
        for number, row in enumerate(values.tolist())
    ]


def _turned(values: Array, angle: float) -> Array:
    turn = about_z(angle)
    of_vectors = np.array([rotated(turn, vector(axis)) for axis in np.eye(3).tolist()])
    of_quaternions = np.array([product(turn, (x, y, z, w)) for x, y, z, w in np.eye(4).tolist()])
    turned = values.copy()
    turned[..., ORIENTATION] = values[..., ORIENTATION] @ of_quaternions
    for channels in (POSITION, FORCE, TORQUE):
        turned[..., channels] = values[..., channels] @ of_vectors
    return turned


def _rounded(run: Array) -> Array:
    """As it will be read back, so that a motion is the same before and after a restart."""
    return np.asarray(np.round(run / _QUANTA) * _QUANTA)


def _packed(run: Array) -> dict[str, object]:
    channels = np.flatnonzero(~np.isnan(run[0]))
    steps = np.diff(np.round(run / _QUANTA)[:, channels], axis=0, prepend=0).T.astype("<i4")
    return {"channels": channels.tolist(), "steps": base64.b64encode(zlib.compress(steps.tobytes())).decode()}


def _unpacked(channels: list[int], text: str) -> Array:
    if channels != sorted(set(channels) & set(range(len(FLOORS)))):
        raise ValueError("its channels are not in order")
    packed = zlib.decompressobj()
    data = packed.decompress(base64.b64decode(text), 4 * len(FLOORS) * _MOST_STEPS)
    steps = np.frombuffer(data, dtype="<i4").reshape(len(channels), -1)
    if not packed.eof or not 2 <= steps.shape[1] <= _MOST_STEPS:
        raise ValueError("a run is empty, cut off or too long")
    run = np.full((steps.shape[1], len(FLOORS)), np.nan)
    run[:, channels] = np.cumsum(steps, axis=1).T
    run *= _QUANTA
    return run
