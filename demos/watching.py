"""Records a demonstration from the changes that a robot sees in its scene."""

from __future__ import annotations

import math
from collections.abc import Container
from dataclasses import replace

from showtell.demos.recording import Grip, Mark, Pose, Recording, Said, Sample, Switch
from showtell.grammar.frames import Command
from showtell.task_memory.scene import Scene, Thing

_NUDGE = 0.01
"""Metres that a thing may seem to move, with nobody touching it."""
_STILL_FOR = 0.7
"""Seconds for which a camera's things must lie still before they count as put down."""
_JITTER = 0.02


class SceneRecorder:
    """Its recording has key poses only, and its times merely count what happened."""

    def __init__(self, scene: Scene, source: str = "the demonstration") -> None:
        self.unliftable: list[str] = []
        """The things that were moved, and that the robot could not move itself. They are no part of what is shown."""
        self._source = source
        self._things = dict(scene.things)
        self._scene = self._unsettled = scene
        self._unsettled_since = 0.0
        self._samples: list[Sample] = []
        self._marks: list[Mark] = []

    @property
    def marks(self) -> tuple[Mark, ...]:
        return tuple(self._marks)

    def see(self, scene: Scene, exact: bool = True, nudge: float = _NUDGE) -> list[Mark]:
        """Notes what has changed, and gives that back. Of a move that is not `exact`, only the on or in counts."""
        before, self._scene, count = self._scene, scene, len(self._marks)
        self._things |= {id: thing for id, thing in scene.things.items() if id not in self._things}
        pairs = [(before.things[id], thing) for id, thing in scene.things.items() if id in before.things]
        moved = {new.id for old, new in pairs if _has_moved(old, new, nudge) and new.id != scene.gripper.holding}
        carried = {
            new.id for old, new in pairs if old.location == new.location and new.location and new.location.of in moved
        }
        # What has something else on it now was put down first.
        for id in sorted(moved - carried, key=lambda id: (len(list(scene.supports(id))), id)):
            thing = scene.things[id]
            if not thing.movable:
                self.unliftable.append(id)
            else:
                poses = {t.id: Pose(t.position, t.orientation) for t in scene.things.values() if t.position}
                self._samples.append(Sample(len(self._marks), things=poses))
                self._marks.append(Grip(len(self._marks), "place" if exact else "drop", id, thing.location))
        for old, new in pairs:
            if new.open is not None and old.open not in (None, new.open):
                self._marks.append(Switch(len(self._marks), new.id, "open", new.open))
            if new.powered is not None and old.powered not in (None, new.powered):
                self._marks.append(Switch(len(self._marks), new.id, "powered", new.powered))
        return self._marks[count:]

    def glimpse(self, scene: Scene, now: float) -> list[Mark]:
        """Like `see`, for a camera, which also sees things on their way. It waits until they lie still."""
        known = self._unsettled.things
        if any(id not in known or _has_moved(known[id], thing, _JITTER) for id, thing in scene.things.items()):
            self._unsettled, self._unsettled_since = scene, now
        if now - self._unsettled_since < _STILL_FOR:
            return []
        # A thing that the hand hides is where it was last seen.
        return self.see(replace(scene, things={**self._scene.things, **scene.things}), nudge=_JITTER)

    def hear(self, text: str, step: Command) -> None:
        self._marks.append(Said(len(self._marks), text, step))

    def scratch(self) -> Mark | None:
        """Takes back the last thing that was shown or said."""
        if not self._marks:
            return None
        self._samples = [sample for sample in self._samples if sample.time < len(self._marks) - 1]
        return self._marks.pop()

    def disown(self, ids: Container[str]) -> list[Mark]:
        """Takes back what was done with some things, and gives that."""
        gone: list[Mark] = [m for m in self._marks if not isinstance(m, Said) and m.thing and m.thing in ids]
        kept = [mark for mark in self._marks if mark not in gone]
        times = {mark.time: time for time, mark in enumerate(kept)}
        self._marks = [replace(mark, time=times[mark.time]) for mark in kept]
        self._samples = [replace(sample, time=times[sample.time]) for sample in self._samples if sample.time in times]
        return gone

    def recording(self) -> Recording:
        return Recording(self._source, "unseen", dict(self._things), tuple(self._samples), self.marks, continuous=False)


def _has_moved(old: Thing, new: Thing, nudge: float) -> bool:
    if old.location != new.location:
        return True
    return old.position is not None and new.position is not None and math.dist(old.position, new.position) > nudge
