"""What the work at hand has drawn attention to: the thing just treated, and the landmark just walked to."""

from __future__ import annotations

from collections.abc import Iterable, Sequence

from showtell.grammar.frames import Slot, Term
from showtell.task_memory.relations import within
from showtell.task_memory.scene import Scene

TREATED = Slot("the thing just treated")
LOADED = Slot("the thing just put in an appliance")
HANDLED = Slot("the thing last taken, put or treated")
CARRIED = Slot("the thing just carried somewhere")
OPENED = Slot("the thing just opened")
LANDMARK = Slot("the landmark")
SET_ASIDE = Slot("a relation that the scene does not confirm")
"""Among what was lately spoken of, these stand for no words."""


def attended(ids: Sequence[str], scene: Scene, spoken_of: Iterable[tuple[Term, tuple[str, ...]]]) -> list[str]:
    """Those of some things that "the ..." is taken to mean. `spoken_of` has the newest first."""
    latest: dict[Term, tuple[str, ...]] = {}
    for term, things in spoken_of:
        if term in (TREATED, LOADED, LANDMARK):
            latest.setdefault(term, things)
    left = list(ids)
    for term, things in sorted(latest.items(), key=lambda each: each[0] != TREATED):
        left = ([id for id in left if id in things] if term != LANDMARK else _at(things, left, scene)) or left
    return left


def _at(landmarks: Sequence[str], ids: Sequence[str], scene: Scene) -> list[str]:
    """Those that are a landmark or on one, or else those that one is on. It counts only while the robot is there."""
    marks = [scene.things[id] for id in landmarks if id in scene.things and scene.place_of(id) == scene.robot_at]
    things = [scene.things[id] for id in ids if id in scene.things]
    on = [thing.id for thing in things if any(within(scene, thing, mark) for mark in marks)]
    return on or [thing.id for thing in things if any(within(scene, mark, thing) for mark in marks)]
