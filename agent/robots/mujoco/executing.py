"""Drives the arm through its moves, one control period at a time, and notes what it feels."""

from __future__ import annotations

import math
import random
from collections import deque
from collections.abc import Iterator, Sequence
from typing import assert_never

import numpy as np

from showtell.agent.robots.franka.feed import KEPT_SECONDS
from showtell.agent.robots.franka.steps import CloseFingers
from showtell.agent.robots.mujoco.model import JOINTS
from showtell.agent.robots.mujoco.physics import PERIOD, SQUEEZING, Physics
from showtell.agent.robots.mujoco.rehearsal import Move, Spread
from showtell.agent.robots.mujoco.trajectories import Trajectory
from showtell.agent.robots.refusals import Refused
from showtell.agent.robots.simulator.sensors import BUMP_RISE, FORCE_NOISE, TORQUE_NOISE, FaultKind
from showtell.demos.motions import RATE
from showtell.demos.motions.steps import TARE_SAMPLES
from showtell.demos.recording import Phase, Sample

REFLEX = 45.0
"""Newtons on the hand at which the arm stops by itself."""
BRAKING = 0.06
LONGEST_SETTLING = 3.0
_MOST_LAG = 0.05
_FINGER_SPEED = 0.05
_CREEPING = 0.3
"""Seconds in which the servos make up the last of a move. Fingers that close sooner drag the thing on its support."""
_FAULT_AFTER = 0.5
"""Seconds into an action before which no fault begins, since the sensors are being zeroed."""


class Overloaded(Refused):
    """The arm has met a force that it must not work against."""


class Playback:
    """The moves of one action. `advance` lets a period pass, and is false once they are over and all is at rest."""

    def __init__(self, physics: Physics, noise: random.Random, moves: Sequence[Move]) -> None:
        self.samples: deque[Sample] = deque(maxlen=RATE * KEPT_SECONDS)
        self.committed = False
        """Whether the fingers have taken or let go of something, so that it is too late to choose another way."""
        self.fault: tuple[FaultKind, float] | None = None
        self.struck = 0.0
        """For how many seconds the fault has acted."""
        self._physics, self._noise = physics, noise
        self._phase: Phase | None = "carry" if physics.gripped() else "reach"
        self._periods = self._strained = 0
        self._work = self._all(moves, TARE_SAMPLES)

    def advance(self) -> bool:
        """Raises `Overloaded`."""
        if not next(self._work, False):
            return False
        is_mute = self._strike()
        self._physics.step()
        self._periods += 1
        wrench = self._physics.wrench()
        if not is_mute:
            self.samples.append(self._sample(wrench.tolist()))
        force = math.hypot(*wrench[:3])
        self._strained = self._strained + 1 if force > REFLEX or self._physics.lag > _MOST_LAG else 0
        if self._strained > 1:
            if self._physics.gripped() and -wrench[2] > 0.9 * force:
                self._physics.let_go()  # It has hardly left its support.
                raise Overloaded("it is too heavy for me")
            raise Overloaded("something was in my way")
        return True

    def divert(self, moves: Sequence[Move]) -> None:
        """Goes on with other moves, from a standstill."""
        self._work = self._all(moves, 0)

    def _all(self, moves: Sequence[Move], pause: int) -> Iterator[bool]:
        physics = self._physics
        yield from [True] * pause
        for move in moves:
            match move:
                case Trajectory():
                    self._phase = move.phase
                    for period in range(math.ceil(move.seconds / PERIOD)):
                        physics.joints, physics.speeds = move.at((period + 1) * PERIOD)
                        yield True
                case Spread(width):
                    if physics.gripped():
                        self._phase, self.committed = "release", True
                    yield from self._fingers(width / 2)
                case CloseFingers():
                    yield from [True] * round(_CREEPING / PERIOD)
                    self._phase, self.committed = "grasp", True
                    yield from self._fingers(SQUEEZING)
                case _:
                    assert_never(move)
        physics.stir()
        for _ in range(round(LONGEST_SETTLING / PERIOD)):
            if physics.at_rest:
                break
            yield True

    def _fingers(self, aim: float) -> Iterator[bool]:
        physics, step = self._physics, _FINGER_SPEED * PERIOD
        physics.fingers = max(physics.fingers, physics.opening / 2 + SQUEEZING)
        while abs(aim - physics.fingers) > step and physics.fingers >= physics.opening / 2 + SQUEEZING - step:
            physics.fingers += math.copysign(step, aim - physics.fingers)
            yield True
        physics.fingers = aim
        yield from [True] * 2

    def _strike(self) -> bool:
        """Lets the fault act, if its moment has come. True if it silences the sensors."""
        physics = self._physics
        if self.fault is None or self._periods * PERIOD < _FAULT_AFTER:
            return False
        kind, force = self.fault
        if not self.struck and (
            self._phase not in ("reach", "carry", None) or (kind == "slip" and not physics.gripped())
        ):
            return False
        self.struck += PERIOD
        if kind == "slip" and self.struck == PERIOD:
            physics.let_go()
        elif kind in ("bump", "push"):
            direction = np.array([0.0, -1.0, 0.0] if kind == "push" else [-1.0, 0.0, 0.0])
            physics.push = direction * force * min(self.struck / BUMP_RISE, 1.0)
        return kind == "mute"

    def _sample(self, wrench: list[float]) -> Sample:
        physics, gauss = self._physics, self._noise.gauss
        fx, fy, fz, tx, ty, tz = (gauss(part, FORCE_NOISE if n < 3 else TORQUE_NOISE) for n, part in enumerate(wrench))
        return Sample(
            self._periods * PERIOD,
            physics.hand(),
            physics.opening,
            wrench=(fx, fy, fz, tx, ty, tz),
            grasping=physics.gripped() is not None,
            phase=self._phase,
        )


def brake(physics: Physics, yielding: bool = False) -> None:
    """Brings the arm to a stand, keeping hold of what it holds. If it is `yielding`, it stops pressing too."""
    if physics.gripped():
        physics.fingers = SQUEEZING
    if yielding:
        physics.joints, physics.speeds = physics.data.qpos[:JOINTS].copy(), np.zeros(JOINTS)
    sag = physics.joints - physics.data.qpos[:JOINTS]
    periods, speeds = round(BRAKING / PERIOD), physics.speeds
    for left in reversed(range(periods)):
        slower = speeds * left / periods
        physics.joints, physics.speeds = physics.joints + (physics.speeds + slower) / 2 * PERIOD, slower
        physics.step()
    # The servos would otherwise creep back by as much as the arm has overshot.
    physics.joints = physics.data.qpos[:JOINTS] + sag


def settle(physics: Physics) -> None:
    """Lets all that is falling come to rest."""
    physics.stir()
    for _ in range(round(LONGEST_SETTLING / PERIOD)):
        if physics.at_rest:
            break
        physics.step()
