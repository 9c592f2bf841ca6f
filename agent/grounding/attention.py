"""What the work at hand has drawn attention to: the thing just treated, and the landmark just walked to."""

from __future__ import annotations

from collections.abc import Iterable, Sequence

from showtell.grammar.frames import Slot, Term
from showtell.task_memory.relations import within
from showtell.task_memory.scene import Scene

TREATED = Slot("the thing just treated")
LANDMARK = Slot("the landmark")
SET_ASIDE = Slot("a relation that the scene does not confirm")
"""Among what was lately spoken of, these stand for no words."""


def attended(ids: Sequence[str], scene: Scene, spoken_of: Iterable[tuple[Term, tuple[str, ...]]]) -> list[str]:
    """Those of some things that "the ..." is taken to mean. `spoken_of` has the newest first."""
    latest: dict[Term, tuple[str, ...]] = {}
    for term, things in spoken_of:
        latest.setdefault(term, things)
    if treated := [id for id in ids if id in latest.get(TREATED, ())]:
        return treated
    marks = [
        scene.things[id]
        for id in latest.get(LANDMARK, ())
        if id in scene.things and scene.place_of(id) == scene.robot_at
    ]
    near = [id for id in ids if id in scene.things and any(within(scene, scene.things[id], mark) for mark in marks)]
    under = [id for id in ids if id in scene.things and any(within(scene, mark, scene.things[id]) for mark in marks)]
    return near or under or list(ids)
