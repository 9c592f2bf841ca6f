"""Sources of scenes, which plug in apart from the robot, and the belief that a real arm builds from them."""

from __future__ import annotations

import math
import threading
import time
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from typing import Protocol, runtime_checkable

from showtell.agent.robots.detections import checked, supported
from showtell.agent.robots.protocol import RobotError
from showtell.task_memory.rotations import angle_between
from showtell.task_memory.scene import Scene, Thing

JITTER = 0.002
"""Metres. A thing that seems to have moved by less has not moved."""
LAG = 1.0
"""Seconds for which the robot trusts its own word on a thing that it has moved, until a detector catches up."""
_SAME_TURN = math.radians(2)


@runtime_checkable
class SceneSource(Protocol):
    """A detector. If it has a `close()` method, the robot calls that when it is itself closed."""

    def things(self) -> Iterable[Thing]:
        """What it saw last, with positions in the robot's frame. It must not block, and may raise `RobotError`.

        A thing with no `location` is taken to be on or in whatever is beneath it.
        """


class Belief:
    """The world file's things, as the robot has since moved them, overlaid with what a source sees."""

    def __init__(self, scene: Scene, source: SceneSource | None = None) -> None:
        self._source = source
        self._scene = replace(scene, complete=source is None)
        self._lock = threading.Lock()
        self._reported: dict[str, Thing] = {}
        self._sourced: set[str] = set()
        self._handled: dict[str, float] = {}

    def scene(self) -> Scene:
        try:
            things = checked(self._source.things()) if self._source else {}
        except RobotError:
            raise
        except Exception as error:  # A lab's own code may raise anything, and the person should hear of it in a line.
            raise RobotError(f"my detector failed ({type(error).__name__}: {error})") from error
        with self._lock:
            now = time.monotonic()
            trusted = {id: until for id, until in self._handled.items() if now < until}
            if things != self._reported or trusted != self._handled:
                self._reported, self._handled = things, trusted
                self._keep(self._overlaid(things))
            return self._scene

    def change(self, change: Callable[[Scene], Scene]) -> None:
        with self._lock:
            self._keep(change(self._scene))

    @contextmanager
    def handling(self, ids: Iterable[str], outcome: Callable[[], Scene]) -> Iterator[None]:
        """While the robot's hand hides these things the source is not believed on them. Then its own word is taken."""
        before = outcome()
        with self._lock:
            self._handled |= dict.fromkeys(ids, math.inf)
        try:
            yield
        finally:
            after = outcome()
            changed = {id: thing for id, thing in after.things.items() if thing != before.things.get(id)}
            with self._lock:
                self._handled |= dict.fromkeys(ids, 0.0) | dict.fromkeys(changed, time.monotonic() + LAG)
                self._keep(replace(self._scene, things={**self._scene.things, **changed}, gripper=after.gripper))

    def _keep(self, scene: Scene) -> None:
        if scene != self._scene:
            self._scene = scene

    def _overlaid(self, reported: dict[str, Thing]) -> Scene:
        old = self._scene
        trusted = {id for id in (old.gripper.holding, *self._handled) if id}
        things = {id: thing for id, thing in old.things.items() if id in trusted or id not in self._sourced}
        for id, thing in reported.items():
            if id not in trusted:
                things[id] = steadied(thing, old.things.get(id))
        self._sourced = (self._sourced & trusted) | reported.keys()
        return supported(replace(old, things=things), self._sourced)


def steadied(new: Thing, old: Thing | None) -> Thing:
    """With its old pose, if the new one differs only by a detector's noise."""
    if old is None or old.position is None or new.position is None:
        return new
    alike = angle_between(old.orientation, new.orientation) < _SAME_TURN
    if alike and math.dist(old.position, new.position) < JITTER:
        return replace(new, position=old.position, orientation=old.orientation)
    return new
