"""What the simulated robot perceives of its world."""

from __future__ import annotations

from dataclasses import replace
from itertools import count

from showtell.task_memory.geometry import load_of
from showtell.task_memory.indexes import Indexes
from showtell.task_memory.revisions import Revision, differing
from showtell.task_memory.scene import ROBOT, SPEAKER, Fact, Location, Scene, Thing
from showtell.task_memory.substances import ids_in


class View:
    """Only what is held can be weighed. A `partial` view also loses sight of things, and does not know them again."""

    def __init__(self, partial: bool) -> None:
        self._partial = partial
        self._numbers = count(1)
        self._ids: dict[str, str] = {}
        self._true_ids: dict[str, str] = {}
        self._last = (Scene(), Scene())
        self._indexes: Indexes[Thing] = Indexes()

    def true_id(self, id: str) -> str | None:
        """The world's id for a thing that is in view under this one."""
        return self._true_ids.get(id) if self._partial else id if id in self._last[0].things else None

    def of(self, truth: Scene) -> Scene:
        """The scene as it is perceived. Call it at every change, so that it notices what goes out of view."""
        return self._in_part(truth) if self._partial else self._whole(truth)

    def _whole(self, truth: Scene) -> Scene:
        before, seen = self._last
        ids = (*differing(before.things, truth.things), before.gripper.holding or "", truth.gripper.holding or "")
        gone = {id for id in ids if id in seen.things and id not in truth.things}
        kept = {id: thing for id, thing in seen.things.items() if id not in gone} if gone else seen.things
        changed = (truth.things[id] for id in ids if id in truth.things)
        things = Revision(
            kept,
            {each.id: each if each.id == truth.gripper.holding else replace(each, weight=None) for each in changed},
        )
        self._last = (truth, replace(truth, things=things, complete=True, _indexes=self._indexes))
        return self._last[1]

    def _in_part(self, truth: Scene) -> Scene:
        before, seen = self._last
        changed = [
            *differing(before.things, truth.things),
            *filter(None, (before.gripper.holding, truth.gripper.holding)),
        ]
        if self._shows_the_same(before, truth, changed):
            kept, fresh = seen.things, [truth.things[id] for id in changed if id in self._ids]
        else:
            kept, fresh = {}, [thing for thing in truth.things.values() if _in_view(truth, thing)]
            self._ids = {thing.id: self._ids.get(thing.id) or self._new_id(thing, truth) for thing in fresh}
            self._true_ids = {seen: true for true, seen in self._ids.items()}
        ids, held = self._ids, truth.gripper.holding
        things = Revision(kept, {ids[thing.id]: self._perceived(thing, thing.id == held) for thing in fresh})
        gripper = replace(truth.gripper, holding=held and ids[held])
        facts = frozenset(
            (fact[0], *(ids.get(id, id) for id in about), *fact[len(about) + 1 :])
            for fact in truth.facts
            if all(id in ids or id == ROBOT for id in ids_in(fact))
            for about in [ids_in(fact)]
        )
        measures: dict[Fact, float] = {
            (name, ids[id]): value for (name, id), value in truth.measures.items() if id in ids
        }
        seen = replace(truth, things=things, gripper=gripper, facts=facts, measures=measures)
        self._last = (truth, replace(seen, complete=False, _indexes=self._indexes))
        return self._last[1]

    def _shows_the_same(self, before: Scene, truth: Scene, changed: list[str]) -> bool:
        """Whether no thing has come into view or gone out of it."""
        if before.robot_at != truth.robot_at or not all(id in before.things and id in truth.things for id in changed):
            return False
        touched = (thing for id in changed for thing in (truth.things[id], *load_of(truth, id)))
        return all(_in_view(truth, thing) == (thing.id in self._ids) for thing in touched)

    def _new_id(self, thing: Thing, truth: Scene) -> str:
        if thing.place or thing.id == SPEAKER:
            return thing.id
        return next(id for number in self._numbers if (id := f"seen_{number}") not in truth.things)

    def _perceived(self, thing: Thing, is_held: bool) -> Thing:
        at = thing.location
        location = Location(at.relation, self._ids[at.of]) if at and at.of in self._ids else None
        return replace(thing, id=self._ids[thing.id], location=location, weight=thing.weight if is_held else None)


def _in_view(truth: Scene, thing: Thing) -> bool:
    """Places are on the robot's map, and it hears where the speaker is."""
    if thing.place or thing.id == SPEAKER:
        return True
    if truth.mobile and truth.place_of(thing.id) not in (None, truth.robot_at):
        return False
    return not any(one.relation == "in" and truth.things[one.of].open is False for one in truth.supports(thing.id))
