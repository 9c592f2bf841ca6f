"""What the consoles need of a robot whose world is simulated, with physics or without."""

from __future__ import annotations

from typing import Protocol, runtime_checkable

from showtell.agent.robots.protocol import Robot
from showtell.agent.robots.simulator.robot import Run
from showtell.agent.robots.simulator.sensors import FaultKind
from showtell.agent.robots.thing_entries import Adjectives
from showtell.agent.robots.worlds import World
from showtell.task_memory.domain import Domain
from showtell.task_memory.primitives import Action
from showtell.task_memory.scene import Scene


@runtime_checkable
class Simulated(Robot, Protocol):
    """A robot that knows its whole world, lets a person change it, and can run on simulated time."""

    world: World
    partial: bool
    _whole: Domain
    _adjectives: dict[str, Adjectives]
    """Each thing's adjectives by their keys, so that setting a colour replaces the old one."""

    @property
    def running(self) -> Run | None:
        """The action that is under way."""

    def truth(self) -> Scene:
        """The whole world, under its own ids."""

    def change(self, truth: Scene) -> None:
        """Puts the world in another state, as a person might."""

    def due(self) -> float | None:
        """The next time on the clock at which something may have changed."""

    def take_finished(self) -> list[Action]:
        """The actions that have succeeded since the last call."""

    def fail(self, name: str, times: int = 1) -> None:
        """Makes the next tries of an action fail."""


@runtime_checkable
class Faulty(Protocol):
    """A simulated robot that can be given a fault to feel."""

    def inject(self, fault: FaultKind, *, force: float = ...) -> None: ...
