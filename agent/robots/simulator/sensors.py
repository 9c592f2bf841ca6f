"""The simulated robot with senses: noisy streams, following a taught path, and faults to feel."""

from __future__ import annotations

import math
import random
from collections.abc import Sequence
from dataclasses import replace
from typing import TYPE_CHECKING, Literal, TypeAlias, get_args

from showtell.agent.robots import kinematics
from showtell.agent.robots.protocol import RUNNING, Clock, Outcome
from showtell.agent.robots.simulator.robot import PlainSimulator, Run
from showtell.agent.robots.worlds import World
from showtell.demos.motions import RATE
from showtell.demos.motions.naming import FOLLOW
from showtell.demos.recording import Pose, Sample
from showtell.lexicon.errors import BadInput
from showtell.lexicon.hints import hint
from showtell.lexicon.immutable import immutable, mutable
from showtell.task_memory.geometry import ORIGIN
from showtell.task_memory.primitives import Action
from showtell.task_memory.scene import Scene

if TYPE_CHECKING:
    from showtell.agent.robots.simulator.signals import ActionSignal, PathSignal

APPROACH = 1.0
"""Seconds for the way to the start of a path."""

# Standard deviations, in metres, newtons, newton metres and kilograms.
POSITION_NOISE, OPENING_NOISE, FORCE_NOISE, TORQUE_NOISE = 0.0005, 0.0003, 0.4, 0.03
FORCE_BIAS = 1.5
WEIGHT_NOISE = 0.008

BUMP_FORCE = 15.0
BUMP_RISE = 0.2
"""Seconds in which a collision's force builds up."""
FALL = 0.3
"""Seconds from when a thing starts to slip until the scene shows that it has fallen."""
_ONSET = 0.35
"""The share of an action's time after which a fault that was waiting for it begins."""
_GLANCE = 0.1

FaultKind: TypeAlias = Literal["bump", "push", "slip", "mute"]
"""A bump blocks the gripper, a push leans on its left, a slip loses what it holds, a mute silences the sensors."""


def check_fault(fault: str) -> None:
    if fault not in get_args(FaultKind):
        raise BadInput(f'There is no fault "{fault}".{hint(fault, get_args(FaultKind))}')


@immutable
class _Fault:
    kind: FaultKind
    force: float


@mutable
class _Stream:
    run: Run
    path: Sequence[Sample] | None = None
    signal: ActionSignal | PathSignal | None = None
    handed_out: int = 0
    fault: _Fault | None = None
    onset: float = math.inf
    ended: float = math.inf

    def at(self, time: float) -> Sample:
        # Made on demand, since nobody listens to most actions.
        if self.signal is None:
            from showtell.agent.robots.simulator.signals import ActionSignal, PathSignal

            self.signal = PathSignal(self.path, self.run.before, APPROACH) if self.path else ActionSignal(self.run)
        return self.signal.at(time)


class Simulator(PlainSimulator):
    """The built-in robot, in a world and on a clock. With `partial`, it sees only what is in view.

    The same `seed` gives the same noise. Unless it is `exact`, the scene's weight and opening are noisy too.
    """

    def __init__(self, world: World, clock: Clock, *, partial: bool = False, seed: int = 0, exact: bool = True) -> None:
        super().__init__(world, clock, partial=partial)
        self.fault_began: float | None = None
        """The time on the clock of the latest fault's start."""
        self._random = random.Random(seed)
        self._bias = [self._random.gauss(0.0, FORCE_BIAS) for _ in range(3)]
        self._exact = exact
        self._measured: tuple[Scene, Scene] | None = None
        self._stream: _Stream | None = None
        self._waiting: _Fault | None = None
        self._leaning: _Fault | None = None

    def inject(self, fault: FaultKind, *, force: float = BUMP_FORCE) -> None:
        """The fault begins now if the running action can have it, or else some way into the next that can."""
        check_fault(fault)
        self._waiting = _Fault(fault, force)
        if (stream := self._stream) and stream.run is self.running and stream.fault is None:
            self._strike(stream, self.clock.now() - stream.run.started)

    def start(self, action: Action) -> None:
        self._settle()
        super().start(action)
        self._begin(None)

    def follow(self, path: Sequence[Sample]) -> None:
        self._settle()
        end = path[-1].hand or Pose(ORIGIN)
        action, now, truth = Action(FOLLOW, (), "path", end.position), self.clock.now(), self.truth()
        with self._lock:
            self._run = Run(
                action, now, now + APPROACH + path[-1].time, truth, kinematics.gripper_at(truth, end.position)
            )
            self._outcome = RUNNING
        self._begin(path)

    def measurements(self) -> Sequence[Sample]:
        if (stream := self._stream) is None:
            return ()
        until = min(self.clock.now(), stream.run.due, stream.ended) - stream.run.started
        if stream.fault and stream.fault.kind == "mute":
            until = min(until, stream.onset)
        first, stream.handed_out = stream.handed_out, max(stream.handed_out, int(until * RATE + 1e-6) + 1)
        return [self._noisy(_true_sample(stream, number / RATE)) for number in range(first, stream.handed_out)]

    def due(self) -> float | None:
        """While there may be something to feel, time goes on in small steps, so that a halt comes when it would."""
        due, stream, now = super().due(), self._stream, self.clock.now()
        if due is None or stream is None:
            return due
        next_look = max(stream.run.started + stream.onset, now + 1 / RATE)
        return min(due, next_look, now + _GLANCE if stream.path else due)

    def poll(self) -> Outcome:
        stream = self._stream
        if stream and stream.fault and stream.run is self.running:
            now = self.clock.now()
            if stream.fault.kind == "slip" and now >= min(stream.run.started + stream.onset + FALL, stream.run.due):
                self._abort(Outcome("failed", "it slipped out of my gripper"))
            elif stream.fault.kind == "bump" and now >= stream.run.due - 1e-9:
                self._abort(Outcome("failed", "something was in my way", retry=False))
        self._settle()
        return super().poll()

    def _abort(self, outcome: Outcome) -> None:
        if (stream := self._stream) and stream.run is self.running:
            stream.ended = self.clock.now()
        super()._abort(outcome)

    def scene(self) -> Scene:
        self._settle()
        scene = super().scene()
        if self._exact or not (held := scene.things.get(scene.gripper.holding or "")):
            return scene
        if self._measured is None or self._measured[0] is not scene:
            gauss = self._random.gauss
            gripper = replace(scene.gripper, opening=gauss(scene.gripper.opening or 0.0, OPENING_NOISE))
            weighed = replace(held, weight=max(gauss(held.weight or 0.0, WEIGHT_NOISE), 0.0))
            self._measured = (scene, replace(scene.with_thing(weighed), gripper=gripper))
        return self._measured[1]

    def _begin(self, path: Sequence[Sample] | None) -> None:
        self._stream = _Stream(run, path) if (run := self.running) else None
        leaning, self._leaning = self._leaning, None
        if self._stream and leaning:  # A push does not end because the robot has stopped.
            self._stream.fault, self._stream.onset = leaning, -BUMP_RISE
        elif self._stream and run:
            lead_in = APPROACH if path else 0.0
            self._strike(self._stream, lead_in + _ONSET * (run.due - run.started - lead_in))

    def _strike(self, stream: _Stream, time: float) -> None:
        fault = self._waiting
        if fault is None:
            return
        # Not in the first moments, in which the sensors are being zeroed.
        time = max(time, 0.2)
        sample = stream.at(time)
        if sample.phase == "release" or (fault.kind == "slip" and not stream.run.before.gripper.holding):
            return
        stream.fault, stream.onset, self._waiting = fault, time, None
        self.fault_began = stream.run.started + time

    def _settle(self) -> None:
        """Leaves the world as an action that was cut short left it. A halt, from any thread, only notes the time."""
        stream = self._stream
        if stream is None or stream.ended == math.inf:
            return
        self._stream = None
        time, truth = stream.ended - stream.run.started, self.truth()
        struck = stream.fault if time >= stream.onset else None
        held = truth.gripper.holding
        slipped = held if struck and struck.kind == "slip" and held == stream.run.before.gripper.holding else None
        if (stream.path or slipped) and (hand := _true_sample(stream, time).hand):
            truth = kinematics.gripper_at(truth, hand.position)
        self.change(kinematics.let_go(truth) if slipped else truth)
        self._leaning = struck if struck and struck.kind == "push" else None
        if stream.fault and not struck:
            self._waiting = self._waiting or stream.fault

    def _noisy(self, sample: Sample) -> Sample:
        assert sample.hand and sample.wrench and sample.opening is not None
        gauss = self._random.gauss
        (x, y, z), (fx, fy, fz, tx, ty, tz), (bx, by, bz) = sample.hand.position, sample.wrench, self._bias
        position = (gauss(x, POSITION_NOISE), gauss(y, POSITION_NOISE), gauss(z, POSITION_NOISE))
        force = (gauss(fx + bx, FORCE_NOISE), gauss(fy + by, FORCE_NOISE), gauss(fz + bz, FORCE_NOISE))
        return Sample(
            sample.time,
            Pose(position, sample.hand.orientation),
            gauss(sample.opening, OPENING_NOISE),
            wrench=(*force, gauss(tx, TORQUE_NOISE), gauss(ty, TORQUE_NOISE), gauss(tz, TORQUE_NOISE)),
            grasping=sample.grasping,
            phase=sample.phase,
        )


def _true_sample(stream: _Stream, time: float) -> Sample:
    fault, since = stream.fault, time - stream.onset
    if fault is None or since <= 0 or fault.kind == "mute":
        return stream.at(time)
    sample = stream.at(stream.onset if fault.kind == "bump" else time)
    assert sample.hand and sample.wrench and sample.opening is not None
    fx, fy, fz, tx, ty, tz = sample.wrench
    if fault.kind == "slip":
        left = max(1 - since / (FALL / 2), 0.0)
        wrench = (fx * left, fy * left, fz * left, tx * left, ty * left, tz * left)
        phase = "carry" if sample.phase == "release" else sample.phase
        return replace(sample, opening=sample.opening * left, wrench=wrench, grasping=left > 0, phase=phase)
    earlier = stream.at(max(stream.onset - 0.1, 0.0)).hand or sample.hand
    back = [a - b for a, b in zip(earlier.position, sample.hand.position, strict=True)]
    if fault.kind == "push" or math.hypot(*back[:2]) < 1e-6:
        back = [0.0, -1.0, 0.0]
    px, py, pz = (fault.force * min(since / BUMP_RISE, 1.0) * part / math.hypot(*back) for part in back)
    return replace(sample, time=time, wrench=(fx + px, fy + py, fz + pz, tx, ty, tz))
