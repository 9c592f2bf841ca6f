"""The one way to the robot's actions, with a halt that any thread can latch."""

from __future__ import annotations

import threading
from collections.abc import Sequence
from dataclasses import dataclass

from showtell.agent.planning.ground_actions import GroundAction
from showtell.agent.robots.protocol import RUNNING, Outcome, Robot, RobotError
from showtell.agent.robots.sensing import Following
from showtell.demos.recording import Sample
from showtell.task_memory.primitives import Action


@dataclass(eq=False, slots=True)
class Attempt:
    """One try at a move. `sent` has the robot's own ids, and `last` says that its step has no more moves."""

    move: GroundAction
    sent: Action
    last: bool
    outcome: Outcome = RUNNING
    halted: bool = False
    path: Sequence[Sample] = ()

    @property
    def running(self) -> bool:
        return self.outcome.status == "running" and not self.halted


class Executor:
    """Starts, polls and halts actions. Only `latch` and `unlatch` may be called from other threads."""

    def __init__(self, robot: Robot) -> None:
        self.attempt: Attempt | None = None
        self.failed_halt: str | None = None
        """Why a halt did not work. Any thread may ask for one, so it is kept until the person has been told."""
        self._robot = robot
        self._lock = threading.Lock()
        self._latches = 0

    @property
    def latched(self) -> bool:
        return self._latches > 0

    @property
    def busy(self) -> bool:
        return self.attempt is not None and self.attempt.running

    def start(self, attempt: Attempt) -> bool:
        """Starts nothing, and is false, while the halt is latched or after one has failed."""
        with self._lock:
            if self._latches:
                return False
            self._halt()
            if self.failed_halt is not None:
                return False
            self.attempt = attempt
            try:
                if attempt.path and isinstance(self._robot, Following):
                    self._robot.follow(attempt.path)
                else:
                    self._robot.start(attempt.sent)
            except RobotError as error:
                attempt.outcome = Outcome("failed", str(error), retry=False)
            return True

    def poll(self) -> Attempt | None:
        """The attempt that has ended by itself since the last poll, if one has."""
        attempt = self.attempt
        if attempt is None:
            return None
        if attempt.outcome.status == "running":
            try:
                outcome = self._robot.poll()
            except RobotError as error:
                self.halt()
                attempt.halted, outcome = False, Outcome("failed", str(error), retry=False)
            if attempt.halted and outcome.status != "done":  # It may have ended just before the halt came.
                self.attempt = None
                return None
            attempt.outcome = outcome
        if attempt.outcome.status == "running":
            return None
        self.attempt = None
        return attempt

    def halt(self) -> None:
        with self._lock:
            self._halt()

    def latch(self) -> None:
        """Halts the robot, and lets nothing start until each latch has had its `unlatch`."""
        with self._lock:
            self._latches += 1
            self._halt(even_if_idle=True)

    def unlatch(self) -> None:
        with self._lock:
            self._latches = max(self._latches - 1, 0)

    def _halt(self, even_if_idle: bool = False) -> None:
        if self.attempt and self.attempt.running:
            self.attempt.halted = True
        elif not even_if_idle:
            return
        try:
            self._robot.halt()
        except RobotError as error:
            self.failed_halt = str(error)
