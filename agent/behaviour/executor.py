"""The one way to the robot's actions, with a halt that any thread can latch."""

from __future__ import annotations

import threading
from collections.abc import Sequence

from showtell.agent.planning.ground_actions import GroundAction
from showtell.agent.robots.protocol import RUNNING, Outcome, Robot, RobotError
from showtell.agent.robots.sensing import Following
from showtell.demos.recording import Sample
from showtell.lexicon.immutable import mutable
from showtell.task_memory.primitives import Action

STOP_PATIENCE = 5.0
"""Seconds for which a robot may leave a stop unconfirmed, before the person is warned."""


@mutable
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
    """Starts, polls and halts actions. Only `latch` and `unlatch` may be called from other threads.

    Its lock is never held over a call of the robot's, so a halt waits for none.
    """

    def __init__(self, robot: Robot) -> None:
        self.attempt: Attempt | None = None
        self.failed_halt: str | None = None
        """Why a halt did not work. Any thread may ask for one, so it is kept until the person has been told."""
        self.last_halt_failed = False
        self.runaway: str | None = None
        """Why an action could not be halted, for as long as it may be going on."""
        self.stopping_since: float | None = None
        """When the person was told that the robot is stopping, for as long as it has not confirmed that."""
        self._halted_in_motion = False
        self._robot = robot
        self._lock = threading.RLock()  # A signal's handler may latch on the thread that holds it.
        self._latches = 0

    @property
    def latched(self) -> bool:
        return self._latches > 0

    @property
    def busy(self) -> bool:
        return self.attempt is not None and self.attempt.running

    def start(self, attempt: Attempt) -> bool:
        """Starts nothing, and is false, while the halt is latched or after one has failed."""
        if self.latched or not self.halt() or self.failed_halt is not None:
            return False
        with self._lock:
            if self.latched:
                return False
            self.attempt, self._halted_in_motion, self.stopping_since = attempt, False, None
        try:
            if attempt.path and isinstance(self._robot, Following):
                self._robot.follow(attempt.path)
            else:
                self._robot.start(attempt.sent)
        except RobotError as error:
            self._fail(attempt, error)
        else:
            if attempt.halted or self.latched:  # That halt may have reached the robot before the goal did.
                self._halt_robot(attempt)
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
                self._fail(attempt, error)
            else:
                if outcome.status != "running":
                    self.runaway = None
                # It may have ended just before the halt came, or be going on in spite of it.
                if attempt.halted and outcome.status != "done" and self.runaway is None:
                    self.attempt = None
                    return None
                attempt.outcome = outcome
        if attempt.outcome.status == "running":
            return None
        self.attempt = None
        return attempt

    def halt(self, *, even_if_idle: bool = False) -> bool:
        """False if the robot could not be halted."""
        attempt = self.attempt
        if attempt and attempt.running:
            return self._halt_robot(attempt)
        return self._halt_robot(None) if even_if_idle or self.runaway else True

    def awaits_stop(self, now: float) -> bool:
        """Whether the robot still reports a halted action as running, as one does until its motors confirm the stop."""
        try:
            self._halted_in_motion = self._halted_in_motion and self._robot.poll().status == "running"
        except RobotError as error:
            self.failed_halt, self._halted_in_motion = str(error), False
        since = now if self.stopping_since is None else self.stopping_since
        if self._halted_in_motion and now - since >= STOP_PATIENCE:
            self.failed_halt, self._halted_in_motion = "the robot has not confirmed the stop", False
        self.stopping_since = since if self._halted_in_motion else None
        return self._halted_in_motion

    def latch(self, *, even_if_idle: bool = True) -> bool:
        """Halts the robot, and lets nothing start until each latch has had its `unlatch`."""
        with self._lock:
            self._latches += 1
        return self.halt(even_if_idle=even_if_idle)

    def unlatch(self) -> None:
        with self._lock:
            self._latches = max(self._latches - 1, 0)

    def _fail(self, attempt: Attempt, error: RobotError) -> None:
        """The goal may have been sent before the fault, so the robot is halted."""
        self._halt_robot(attempt)
        attempt.halted, attempt.outcome = False, Outcome("failed", str(error), retry=False)

    def _halt_robot(self, attempt: Attempt | None) -> bool:
        if attempt:
            attempt.halted = self._halted_in_motion = True
        try:
            self._robot.halt()
        except RobotError as error:
            self.failed_halt, self.last_halt_failed = str(error), True
            if attempt:
                self.runaway = str(error)
            return False
        self.last_halt_failed, self.runaway = False, None
        return True
