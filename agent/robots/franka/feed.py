"""Reads the arm in the background, so that nobody has to wait for it."""

from __future__ import annotations

import threading
import time
from collections import deque
from contextlib import suppress

from showtell.agent.robots.franka.arm import Arm
from showtell.agent.robots.protocol import RobotError
from showtell.demos.motions import RATE
from showtell.demos.recording import Phase, Sample

IDLE_RATE = 10
KEPT_SECONDS = 600


class SampleBuffer:
    """The samples of one action, up to its last ten minutes. Times are from its start."""

    def __init__(self) -> None:
        self.started = time.monotonic()
        self.phase: Phase | None = None
        self.samples: deque[Sample] = deque(maxlen=RATE * KEPT_SECONDS)

    def take(self) -> list[Sample]:
        return [self.samples.popleft() for _ in range(len(self.samples))]


class SensorFeed:
    """The latest measurements, which also go to a `stream` while there is one.

    The hand reports far more slowly than the arm, so each has a thread.
    """

    def __init__(self, arm: Arm) -> None:
        self._arm = arm
        self._closed = threading.Event()
        self.stream: SampleBuffer | None = None
        self.pose, _ = arm.state()
        self.opening = arm.opening()
        self.grasping = False
        self._threads = [threading.Thread(target=read, daemon=True) for read in (self._read_arm, self._read_hand)]
        for thread in self._threads:
            thread.start()

    def close(self) -> None:
        self._closed.set()
        for thread in self._threads:
            thread.join(2.0)

    def _period(self) -> float:
        return 1 / (RATE if self.stream else IDLE_RATE)

    # Errors are left to the thread that does the work: it meets them too, and reports them.

    def _read_arm(self) -> None:
        due = time.monotonic()
        while not self._closed.wait(max(due - time.monotonic(), 0.0)):
            with suppress(RobotError):
                self.pose, wrench = self._arm.state()
                if stream := self.stream:
                    moment, phase = time.monotonic() - stream.started, stream.phase
                    sample = Sample(moment, self.pose, self.opening, wrench=wrench, grasping=self.grasping, phase=phase)
                    stream.samples.append(sample)
            due = max(due + self._period(), time.monotonic())

    def _read_hand(self) -> None:
        while not self._closed.wait(self._period()):
            with suppress(RobotError):
                self.opening = self._arm.opening()
