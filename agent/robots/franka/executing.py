"""Carries out steps on the arm, one after another, and checks what came of each."""

from __future__ import annotations

import math
import threading
import time
from collections.abc import Callable
from dataclasses import replace
from statistics import fmean
from typing import assert_never

from showtell.agent.robots import kinematics
from showtell.agent.robots.franka.arm import WIDEST, Arm, Reflex
from showtell.agent.robots.franka.feed import SensorFeed
from showtell.agent.robots.franka.steps import ArmStep, CloseFingers, MoveHand, OpenFingers
from showtell.agent.robots.refusals import Refused, the
from showtell.demos.motions.anomalies import GRAVITY
from showtell.demos.recording import Phase, Pose
from showtell.task_memory.geometry import box_of, minus, moved, plus
from showtell.task_memory.rotations import angle_between
from showtell.task_memory.scene import Scene

ARRIVED = 0.005
"""Metres from its target within which a motion must end."""
ALIGNED = 0.1
WIDTH_TOLERANCE = 0.012
SHUT = 0.002
SETTLING_SECONDS = 2.0
FINGER_SECONDS = 20.0
POLL_SECONDS = 0.005
_SETTLED = 0.001
_WEIGHINGS = 20


class Interrupted(Exception):
    """The person, or the agent, has stopped the work."""


class Execution:
    """One piece of work, which blocks. `scene` follows what the arm has really done, however the work ends."""

    def __init__(self, arm: Arm, feed: SensorFeed, scene: Scene, halted: threading.Event) -> None:
        self._arm, self._feed, self._halted = arm, feed, halted
        self.hand, _ = arm.state()
        self.scene = with_hand(scene, self.hand, feed.opening)
        self._grip = feed.opening
        self._tare: float | None = None

    def do(self, step: ArmStep) -> None:
        self.pause(0)
        match step:
            case MoveHand(path, phase):
                self._enter(phase)
                self.while_moving(lambda: self._arm.move(path), self._check_grip)
                self._check_arrival(path[-1].pose)
                self._weigh()
            case OpenFingers():
                self._enter("release" if self.scene.gripper.holding else "reach")
                self._open(step)
            case CloseFingers():
                self._enter("grasp")
                self._tare = self._downward_force()
                self._close(step)
            case _:
                assert_never(step)

    def pause(self, seconds: float = POLL_SECONDS) -> None:
        if self._halted.wait(seconds):
            raise Interrupted

    def while_moving(self, start: Callable[[], None], watch: Callable[[], None]) -> None:
        """Starts a motion and watches it to its end. Whatever interrupts that, the arm is stopped."""
        try:
            start()
            while self._arm.moving():
                self.pause()
                watch()
        except BaseException:
            self._arm.stop()
            raise
        finally:
            self.locate()

    def locate(self) -> None:
        self.hand = self._feed.pose = self._arm.state()[0]
        self.scene = with_hand(self.scene, self.hand, self._feed.opening)

    def _enter(self, phase: Phase | None) -> None:
        if stream := self._feed.stream:
            stream.phase = phase

    def _downward_force(self) -> float | None:
        """In newtons, averaged over a moment of standing still."""
        forces = []
        for _ in range(_WEIGHINGS):
            if (wrench := self._arm.state()[1]) is None:
                return None
            forces.append(-wrench[2])
            self.pause()
        return fmean(forces)

    def _weigh(self) -> None:
        """Once what it has just grasped is lifted."""
        tare, held, self._tare = self._tare, self.scene.gripper.holding, None
        if tare is not None and held and (force := self._downward_force()) is not None:
            weight = round(max(force - tare, 0.0) / GRAVITY, 3)
            self.scene = self.scene.with_thing(replace(self.scene.things[held], weight=weight))

    def _check_arrival(self, target: Pose) -> None:
        # franky returns normally from a motion that the arm could not follow.
        deadline = time.monotonic() + SETTLING_SECONDS
        while math.dist(self.hand.position, target.position) > _SETTLED and time.monotonic() < deadline:
            before = self.hand.position
            self.pause(0.1)
            self.locate()
            if math.dist(before, self.hand.position) < _SETTLED / 10:
                break
        if (miss := math.dist(self.hand.position, target.position)) > ARRIVED:
            raise Refused(f"my gripper ended up {miss * 1000:.0f} mm from where it should be")
        if angle_between(self.hand.orientation, target.orientation) > ALIGNED:
            raise Refused("I could not turn my wrist far enough")

    def _check_grip(self) -> None:
        held = self.scene.gripper.holding
        if held and self._feed.opening < max(self._grip - WIDTH_TOLERANCE, SHUT):
            self.locate()
            self._feed.grasping = False
            self.scene = kinematics.let_go(self.scene)
            raise Refused(f"{the(self.scene.things[held])} slipped out of my gripper")

    def _fingers(self) -> float:
        """Waits for the fingers, and gives their opening. A halt waits too: stopping the hand would make it let go."""
        deadline = time.monotonic() + FINGER_SECONDS
        while self._arm.fingers_moving():
            if time.monotonic() > deadline:
                raise Reflex("my fingers are stuck")
            time.sleep(POLL_SECONDS)
        self._grip = self._feed.opening = self._arm.opening()
        return self._grip

    def _open(self, step: OpenFingers) -> None:
        self._arm.open()
        self._feed.grasping = False
        opening, held = self._fingers(), self.scene.gripper.holding
        if opening < WIDEST - WIDTH_TOLERANCE:
            raise Refused("my gripper did not open")
        self.scene = kinematics.emptied(self.scene)
        if held and step.position:
            self.scene = moved(self.scene, held, step.location, step.position)
        elif held:
            self.scene = kinematics.dropped(self.scene, held)

    def _close(self, step: CloseFingers) -> None:
        # The hand reports a grasp on nothing too, so only the width tells.
        self._arm.close(step.width)
        opening = self._fingers()
        self._feed.grasping = opening > SHUT
        self.scene = replace(self.scene, gripper=replace(self.scene.gripper, opening=opening))
        if step.thing is None:
            return
        thing = self.scene.things[step.thing]
        if opening <= SHUT or abs(opening - step.width) > WIDTH_TOLERANCE:
            self.pause(0)
            self._open(OpenFingers())
            felt = "nothing" if opening <= SHUT else f"something {opening * 1000:.0f} mm wide"
            raise Refused(f"I felt {felt} where {the(thing)} should be")
        scene = moved(self.scene, thing.id, None, box_of(thing).centre)
        self.scene = replace(scene, gripper=replace(scene.gripper, holding=thing.id))


def with_hand(scene: Scene, hand: Pose, opening: float) -> Scene:
    """The scene with the gripper as it was measured, and what it holds moved along."""
    old = scene.gripper
    if old.holding and old.position:
        centre = box_of(scene.things[old.holding]).centre
        scene = moved(scene, old.holding, None, plus(centre, minus(hand.position, old.position)))
    return replace(scene, gripper=replace(old, position=hand.position, orientation=hand.orientation, opening=opening))
