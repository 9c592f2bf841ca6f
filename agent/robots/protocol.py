"""The small protocol behind which every robot stands, and the clock that it shares with the agent."""

from __future__ import annotations

import time
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal, Protocol, runtime_checkable

from showtell.lexicon.errors import ShowtellError
from showtell.task_memory.primitives import Action, Primitive
from showtell.task_memory.scene import Scene


class RobotError(ShowtellError):
    """The robot cannot be reached, or refuses. The agent speaks the message, so word it for the person."""


@dataclass(frozen=True, slots=True)
class Outcome:
    """How an action stands. A failure says why in a clause: "it slipped out of my gripper".

    The agent tries a failed action again by itself, unless `retry` is false: then only when the person says so.
    One that is done may give back a `value`: what it `senses` or `gives`, in the declared unit.
    """

    status: Literal["running", "done", "failed"]
    reason: str = ""
    retry: bool = True
    value: float | bool | str | None = None

    def __post_init__(self) -> None:
        if self.status not in ("running", "done", "failed"):
            raise ValueError(f'an Outcome is "running", "done" or "failed", not {self.status!r}')


RUNNING = Outcome("running")
DONE = Outcome("done")
STOPPED = Outcome("failed", "I was stopped", retry=False)


@runtime_checkable
class Robot(Protocol):
    """A robot does one action at a time, and none of its methods blocks. Each may raise `RobotError`.

    If it has a `close()` method, the agent calls that when it is itself closed. If it has a `domain`, the
    agent adds that to the built-in one.
    """

    @property
    def primitives(self) -> Sequence[Primitive]:
        """What it can do."""

    def scene(self) -> Scene:
        """What it sees now. Once `poll` has said "done", this shows the action's effects."""

    def start(self, action: Action) -> None:
        """Begins an action. The one before has ended or been halted."""

    def poll(self) -> Outcome:
        """How the action that was started last stands."""

    def halt(self) -> None:
        """Ends any action at once, and keeps hold of what it holds. It may be called from any thread, at any time."""


class Clock(Protocol):
    """The source of time, in seconds."""

    def now(self) -> float: ...


class WallClock:
    """Real time."""

    def now(self) -> float:
        return time.monotonic()


class SimulatedClock:
    """Time that passes only when it is told to."""

    def __init__(self) -> None:
        self._now = 0.0

    def now(self) -> float:
        return self._now

    def advance_to(self, moment: float) -> None:
        self._now = max(self._now, moment)
