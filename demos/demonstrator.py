"""A seeded, simulated person who shows pick-and-place tasks, with the faults that ILBERT reports (§4.2, §4.3.2)."""

from __future__ import annotations

import math
import random
from collections.abc import Mapping, Sequence
from dataclasses import replace
from itertools import pairwise

from showtell.demos.geometry import across, vector
from showtell.demos.motions.anomalies import GRAVITY
from showtell.demos.recording import Phase, Pose, Recording, Sample
from showtell.grammar.frames import Vector
from showtell.lexicon.immutable import immutable
from showtell.task_memory.geometry import minus, plus
from showtell.task_memory.scene import Location, Scene, Thing

_BLURRING_SPEED = 0.25
"""Metres a second above which a marker is more likely to be lost."""


@immutable
class Habits:
    """How one person demonstrates, and how well the camera sees them. Lengths are in metres.

    `pauses`, `lost_markers`, `lost_hand` and `false_markers` are chances. `variation` is the share of the allowed
    area over which the person varies the start. `fingers` is how much wider than the thing the hand opens, and
    `aside` how far from its middle the hand takes it.
    """

    speed: float = 0.3
    noise: float = 0.003
    fingers: float = 0.05
    aside: float = 0.008
    variation: float = 1.0
    pauses: float = 0.0
    lost_markers: float = 0.0
    lost_hand: float = 0.0
    false_markers: float = 0.0
    starts_at_thing: bool = False
    right_angles: bool = False
    rate: float = 30.0

    @staticmethod
    def drawn(rng: random.Random, severity: float = 1.0) -> Habits:
        """A person at random. `severity` scales the noise and the chance of each fault."""
        return Habits(
            speed=rng.uniform(0.15, 0.5),
            noise=rng.uniform(0.001, 0.006) * severity,
            fingers=rng.uniform(0.003, 0.015) if rng.random() < 0.3 * severity else rng.uniform(0.03, 0.07),
            aside=rng.choice((0.005, 0.01, 0.03)),
            variation=rng.uniform(0.03, 0.2) if rng.random() < 0.5 else rng.uniform(0.5, 1.0),
            pauses=rng.uniform(0, 0.4) * severity,
            lost_markers=rng.uniform(0, 0.5) * severity,
            lost_hand=rng.uniform(0, 0.3) * severity,
            false_markers=rng.uniform(0, 0.3) * severity,
            starts_at_thing=rng.random() < 0.2 * severity,
            right_angles=rng.random() < 0.25,
        )


@immutable
class Errand:
    """One thing to move, and where its centre ends up. It is let go from `drop` metres above that."""

    thing: str
    to: Vector
    drop: float = 0.0


def demonstrate(scene: Scene, errands: Sequence[Errand], habits: Habits, rng: random.Random, name: str) -> Recording:
    """A recording as a camera would give it, with each sample labelled with its true phase."""
    performance = _Performance(scene, habits, rng)
    performance.perform(errands)
    # Where a marked thing is has to be seen. Only of the others, such as the table, is it given.
    things = {id: t if t.marker is None else replace(t, position=None, location=None) for id, t in scene.things.items()}
    return Recording(name, "hand", things, tuple(_as_seen(performance.samples, scene, habits, rng)))


class _Performance:
    """What truly happens, frame by frame."""

    def __init__(self, scene: Scene, habits: Habits, rng: random.Random) -> None:
        self._scene, self._habits, self._rng = scene, habits, rng
        self._at = {id: thing.position for id, thing in scene.things.items() if thing.position}
        self._rest = (rng.uniform(0.05, 0.25), rng.uniform(-0.3, 0.3), rng.uniform(0.1, 0.4))
        self._hand = self._rest
        self._opening = 0.0
        self._held: tuple[str, Vector] | None = None
        self.samples: list[Sample] = []

    def perform(self, errands: Sequence[Errand]) -> None:
        rng = self._rng
        self._opening = self._width(errands[0].thing) + self._habits.fingers * rng.uniform(0.5, 1)
        if self._habits.starts_at_thing:
            self._hand = plus(self._at[errands[0].thing], (0, 0, 0.02))
        self._stay("idle", rng.uniform(0, 1.5))
        for number, errand in enumerate(errands):
            self._run(errand, reach=number > 0 or not self._habits.starts_at_thing)
            if number == len(errands) - 1 or rng.random() < 0.3:
                self._travel("idle", self._rest, self._opening)
                self._stay("idle", rng.uniform(0.2, 1.5))

    def _width(self, id: str) -> float:
        return min(*(self._scene.things[id].extent or (0.05, 0.05))[:2], 0.07)

    def _run(self, errand: Errand, reach: bool) -> None:
        rng, width = self._rng, self._width(errand.thing)
        hold = (rng.gauss(0, self._habits.aside), rng.gauss(0, self._habits.aside), rng.uniform(0, 0.04))
        wide = width + self._habits.fingers
        if reach:
            self._travel("reach", plus(self._at[errand.thing], plus(hold, (0, 0, 0.01))), wide)
        self._move("grasp", plus(self._at[errand.thing], hold), width, rng.uniform(0.3, 0.9))
        self._held = (errand.thing, hold)
        self._travel("carry", plus(errand.to, plus(hold, (0, 0, errand.drop))), width)
        self._held = None
        start = len(self.samples)
        self._move("release", plus(self._hand, (0, 0, 0.01)), wide, rng.uniform(0.3, 0.9))
        for frame, sample in enumerate(self.samples[start:], start):
            fallen = GRAVITY / 2 * max(sample.time - self.samples[start].time - 0.1, 0) ** 2
            falling = Pose(plus(errand.to, (0, 0, max(errand.drop - fallen, 0))))
            self.samples[frame] = replace(sample, things={**sample.things, errand.thing: falling})
        self._at[errand.thing] = errand.to

    def _travel(self, phase: Phase, to: Vector, opening: float) -> None:
        rng, start = self._rng, self._hand
        top = max(start[2], to[2]) + rng.uniform(0.03, 0.15)
        if self._habits.right_angles:
            legs, arc = [(start[0], start[1], top), (to[0], to[1], top), to], 0.0
        elif rng.random() < self._habits.pauses:
            legs, arc = [((start[0] + to[0]) / 2, (start[1] + to[1]) / 2, top), to], 0.01
        else:
            legs, arc = [to], top - max(start[2], to[2])
        for leg in legs:
            seconds = 0.3 + math.dist(self._hand, leg) / (self._habits.speed * rng.uniform(0.8, 1.2))
            self._move(phase, leg, opening, seconds, arc)
            if leg != to and (len(legs) == 2 or rng.random() < self._habits.pauses):
                self._stay(phase, rng.uniform(0.3, 1.5))

    def _stay(self, phase: Phase, seconds: float) -> None:
        self._move(phase, self._hand, self._opening, seconds)

    def _move(self, phase: Phase, to: Vector, opening: float, seconds: float, arc: float = 0.0) -> None:
        start, opened, frames = self._hand, self._opening, round(seconds * self._habits.rate)
        for frame in range(1, frames + 1):
            t = frame / frames
            done = t**3 * (10 - 15 * t + 6 * t**2)  # A hand moves with the least jerk.
            straight = vector([a + (b - a) * done for a, b in zip(start, to, strict=True)])
            self._hand = plus(straight, (0, 0, arc * math.sin(math.pi * done)))
            self._opening = opened + (opening - opened) * done
            if self._held:
                self._at[self._held[0]] = minus(self._hand, self._held[1])
            poses = {id: Pose(at, self._scene.things[id].orientation) for id, at in self._at.items()}
            time, wrist = len(self.samples) / self._habits.rate, plus(self._hand, (-0.08, 0, 0.08))
            self.samples.append(Sample(time, Pose(self._hand), self._opening, poses, wrist, phase=phase))


def _as_seen(truth: Sequence[Sample], scene: Scene, habits: Habits, rng: random.Random) -> list[Sample]:
    def noisy(point: Vector, scale: float = 1.0) -> Vector:
        return vector([value + rng.gauss(0, habits.noise * scale) for value in point])

    marked = [id for id, thing in scene.things.items() if thing.marker is not None]
    tracks = {id: _marker_track(id, truth, scene, habits, rng) for id in marked}
    no_hand: set[int] = set()
    for first in (0, rng.randrange(len(truth)), rng.randrange(len(truth))):  # A sleeve hides the hand at first.
        if rng.random() < habits.lost_hand:
            no_hand.update(range(first, first + round(rng.uniform(0.1, 1.0) * habits.rate)))
    seen = []
    for frame, sample in enumerate(truth):
        things = {
            id: replace(sample.things[id], position=noisy(point)) for id in marked if (point := tracks[id][frame])
        }
        if frame in no_hand or not (sample.hand and sample.wrist and sample.opening):
            seen.append(Sample(sample.time, things=things, phase=sample.phase))
        else:
            hand, opening = Pose(noisy(sample.hand.position, 1.5)), abs(rng.gauss(sample.opening, habits.noise))
            seen.append(Sample(sample.time, hand, opening, things, noisy(sample.wrist, 1.5), phase=sample.phase))
    return seen


def _marker_track(
    id: str, truth: Sequence[Sample], scene: Scene, habits: Habits, rng: random.Random
) -> list[Vector | None]:
    """Where a marker is reported. It is lost in blur, under the hand and in a deep container."""
    covered_by_hand, misread = rng.random() < habits.lost_markers / 2, rng.random() < habits.false_markers
    track: list[Vector | None] = []
    lost_for, ghost_for, ghost = 0, 0, (0.0, 0.0, 0.0)
    for before, sample in pairwise([truth[0], *truth]):
        at = sample.things[id].position
        blurred = math.dist(at, before.things[id].position) * habits.rate > _BLURRING_SPEED
        if not lost_for and rng.random() < habits.lost_markers * (6 if blurred else 0.3) / habits.rate:
            lost_for = round(rng.uniform(0.1, 0.7) * habits.rate)
        if _is_buried(id, sample.things, scene):
            if misread and not ghost_for and rng.random() < 1 / habits.rate:
                ghost_for, ghost = rng.randint(1, 8), plus(at, vector([rng.uniform(-0.3, 0.3) for _ in at]))
            track.append(ghost if ghost_for else None)
        else:
            covered = covered_by_hand and sample.hand and math.dist(sample.hand.position, at) < 0.07
            track.append(None if lost_for or covered else at)
        lost_for, ghost_for = max(lost_for - 1, 0), max(ghost_for - 1, 0)
    return track


def _is_buried(id: str, poses: Mapping[str, Pose], scene: Scene) -> bool:
    at = poses[id].position
    return any(
        thing.container
        and thing.extent
        and thing.id != id
        and across(at, poses[thing.id].position) < thing.extent[0] / 2
        and at[2] < poses[thing.id].position[2] + thing.extent[2] / 2 - 0.08
        for thing in scene.things.values()
    )


# ILBERT's task (§4.1): the trash goes in the bin, after the lid has been put aside if it is on the bin.

TRASH_AREA = ((0.35, 0.55), (-0.35, -0.05))
"""The bounds in x and y within which the trash starts."""
_BIN: Vector = (0.45, 0.3, 0.1)
_LID_ASIDE: Vector = (0.75, 0.3, 0.01)


def trash_spot(rng: random.Random) -> Vector:
    (x_low, x_high), (y_low, y_high) = TRASH_AREA
    return (rng.uniform(x_low, x_high), rng.uniform(y_low, y_high), 0.05)


def trash_scene(trash: Vector, lid_on: bool = False) -> Scene:
    on_table = Location("on", "table")
    bin = Thing("bin", "bin", fixed=True, container=True, location=on_table, position=_BIN, marker=1)
    lid = Thing("lid", "lid", location=on_table, position=_LID_ASIDE, extent=(0.2, 0.2, 0.02), marker=2)
    return Scene.of(
        Thing("table", "table", fixed=True, position=(0.5, 0.0, -0.02), extent=(0.9, 1.2, 0.04)),
        replace(bin, extent=(0.2, 0.2, 0.2)),
        replace(lid, location=Location("on", "bin"), position=plus(_BIN, (0, 0, 0.11))) if lid_on else lid,
        Thing("trash", "trash", location=on_table, position=trash, extent=(0.05, 0.05, 0.1), marker=3),
    )


def trash_demonstrations(habits: Habits, rng: random.Random, lids: Sequence[bool] = (False,) * 3) -> list[Recording]:
    """One person's demonstrations. `lids` says, for each, whether the lid starts on the bin."""
    usual = trash_spot(rng)
    recordings = []
    for number, lid_on in enumerate(lids, 1):
        start = vector([a + (b - a) * habits.variation for a, b in zip(usual, trash_spot(rng), strict=True)])
        inside = plus(_BIN, (rng.uniform(-0.04, 0.04), rng.uniform(-0.04, 0.04), -0.05))
        errands = [Errand("trash", inside, drop=rng.uniform(0.15, 0.3))]
        if lid_on:
            errands.insert(0, Errand("lid", plus(_LID_ASIDE, (rng.gauss(0, 0.015), rng.gauss(0, 0.015), 0))))
        recordings.append(demonstrate(trash_scene(start, lid_on), errands, habits, rng, f"demonstration {number}"))
    return recordings
