"""What the robot takes in while it watches: changes in the scene, a led arm, recordings and spoken steps."""

from __future__ import annotations

import math
from collections.abc import Container, Mapping, Sequence
from dataclasses import replace
from typing import Literal

from showtell.agent.behaviour.runtime import Runtime
from showtell.agent.robots.protocol import SimulatedClock
from showtell.agent.robots.sensing import Leadable
from showtell.demos.handling import has_grasp
from showtell.demos.recording import Grip, Mark, Recording, Said
from showtell.demos.watching import SceneRecorder
from showtell.grammar.frames import Command
from showtell.task_memory.scene import Thing

_LED = 0.03
"""Metres that a loose arm must have gone for it to have been led."""


class Stage:
    """One demonstration, as parts that follow each other. A part is what was seen live, or recordings of one thing."""

    def __init__(self, runtime: Runtime) -> None:
        self._runtime = runtime
        self._watcher = SceneRecorder(runtime.scene)
        self._parts: list[list[Recording]] = []
        self._leading: tuple[Leadable, float, Mapping[str, Thing]] | None = None
        self._led_marks: list[Mark] = []

    @property
    def is_led(self) -> bool:
        return self._leading is not None

    @property
    def marks(self) -> Sequence[Mark]:
        return self._led_marks if self._grips() else self._watcher.marks

    def loosen_arm(self) -> None:
        """Raises `RobotError` if the arm could be led, but not now."""
        if isinstance(robot := self._runtime.robot, Leadable):
            robot.start_leading()
            self._leading = (robot, self._runtime.clock.now(), self._runtime.scene.things)

    def see(self, exact: bool) -> list[Mark]:
        return self._watcher.see(self._runtime.scene, exact)

    def take_unliftable(self) -> list[str]:
        ids, self._watcher.unliftable = self._watcher.unliftable, []
        return ids

    def glance(self) -> list[Mark]:
        """For each tick. A simulated scene is never caught in the middle of a move."""
        clock = self._runtime.clock
        if isinstance(clock, SimulatedClock):
            return self.see(exact=True)
        return self._watcher.glimpse(self._runtime.scene, clock.now())

    def hear(self, text: str, step: Command) -> None:
        self._watcher.hear(text, step)
        self._led_marks.append(Said(self._led_time(), text, step))

    def grip(self, kind: Literal["pick", "place", "drop"]) -> None:
        if work_gripper := getattr(self._runtime.robot, "work_gripper", None):
            work_gripper(kind == "pick")
        self._led_marks.append(Grip(self._led_time(), kind))

    def play(self, recordings: Sequence[Recording]) -> None:
        if self._watcher.marks:
            self._parts.append([self._watcher.recording()])
            self._watcher = SceneRecorder(self._runtime.scene)
        elif self._parts:
            self._parts[-1] += recordings
            return
        self._parts.append(list(recordings))

    def scratch(self) -> Mark | Recording | None:
        """Takes back the last thing."""
        if self._grips():
            return self._led_marks.pop()
        if mark := self._watcher.scratch():
            self._led_marks = self._led_marks[:-1] if isinstance(mark, Said) else self._led_marks
            return mark
        recording = self._parts[-1].pop() if self._parts else None
        self._parts = [part for part in self._parts if part]
        return recording

    def disown(self, ids: Container[str]) -> list[Mark]:
        """Takes back all that was seen to be done with some things."""
        return self._watcher.disown(ids)

    def finish(self) -> list[list[Recording]]:
        """The parts. It may be called again, and leaves the arm stiff."""
        live = [self._watcher.recording()] if self._watcher.marks else []
        if self._leading:
            (robot, _, things), self._leading = self._leading, None
            led = Recording("the led arm", "gripper", things, tuple(robot.stop_leading()), tuple(self._led_marks))
            if has_grasp(led):
                live = [led]
            elif not live and _has_travelled(led):
                live = [replace(led, marks=())]
        return [*self._parts, live] if live else self._parts

    def _grips(self) -> bool:
        return any(isinstance(mark, Grip) for mark in self._led_marks)

    def _led_time(self) -> float:
        return self._runtime.clock.now() - self._leading[1] if self._leading else 0.0


def _has_travelled(led: Recording) -> bool:
    path = [sample.hand.position for sample in led.samples if sample.hand]
    return any(math.dist(path[0], point) > _LED for point in path)
