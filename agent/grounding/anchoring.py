"""A steady scene from a robot's glimpses: things keep their ids, and what is out of sight is remembered."""

from __future__ import annotations

import math
from collections.abc import Callable, Container, Iterable, Mapping, Sequence
from dataclasses import replace

from showtell.task_memory.indexes import Indexes
from showtell.task_memory.primitives import Action
from showtell.task_memory.revisions import Revision, differing
from showtell.task_memory.scene import Location, Scene, Thing
from showtell.task_memory.skills import PlaceName

_MOST_LOST = 500
_SAME_PLACE = 0.75
"""Metres within which a named position and a place, or the robot, are at the same spot."""


class Anchoring:
    """Turns each snapshot into the scene that the agent believes in, and the agent's ids back into the robot's."""

    def __init__(self) -> None:
        self.scene = Scene()
        self.visited: set[str] = set()
        """The places that the robot has been in, and the containers that it has seen open."""
        self.state_words: Container[str] = ()
        """Adjectives that may come and go while a thing stays the same one."""
        self._seen: tuple[Scene, Sequence[PlaceName]] | None = None
        self._steady: dict[str, str] = {}
        self._believed: Mapping[str, Thing] = {}
        self._indexes: Indexes[Thing] = Indexes()
        self._renames = False
        self._hidden: set[str] = set()
        self._lost: dict[str, Thing] = {}

    def see(self, snapshot: Scene, names: Sequence[PlaceName] = ()) -> Scene:
        """The same object as before, if nothing has changed."""
        if self._seen != (snapshot, names):
            before, self._seen = self._seen and self._seen[0], (snapshot, names)
            is_same = before is not None and _has_the_same_things(before.things, snapshot.things)
            if not is_same:
                self._identify(snapshot)
                self._renames = any(id != steady for id, steady in self._steady.items())
            if before and is_same and _has_the_same_view(before, snapshot):
                scene = self._followed(before, snapshot)
            else:
                scene = self._remembering(self._renamed(snapshot, snapshot.things))
                if not snapshot.complete:
                    self.visited.update(self._steady[thing.id] for thing in snapshot.things.values() if thing.open)
            self._believed = scene.things
            self.scene = _with_names(replace(scene, _indexes=self._indexes), names)
            if scene.robot_at:
                self.visited.add(scene.robot_at)
        return self.scene

    def expect(self, before: Scene, after: Scene) -> None:
        """Takes in a change that concerns only what is out of sight. It stands until those things are seen again."""
        facts = before.facts ^ after.facts
        measures = {key: value for key, value in after.measures.items() if value != before.measures.get(key)}
        things = {id: after.things[id] for id in differing(before.things, after.things)}
        about = [*(each[1:] for each in (*facts, *measures)), *zip(things)]
        if about and not any(map(self._hidden.isdisjoint, about)):
            self._believed = Revision(self._believed, things)
            self.scene = replace(
                self.scene,
                things=Revision(self.scene.things, things),
                facts=self.scene.facts - facts | (facts & after.facts),
                measures={**self.scene.measures, **measures},
            )

    def last_seen(self, id: str) -> Thing | None:
        """A thing as it is, or as it was when it disappeared."""
        return self.scene.thing(id) or self._lost.get(id)

    def for_robot(self, action: Action) -> Action:
        """The action with the ids that the robot now uses. A spot that only the agent knows goes by its position."""
        own = {steady: id for id, steady in self._steady.items()} if self._renames else {}
        names = self._seen[1] if self._seen else ()
        spots = (one for one in names if not one.kind and one.word in action.things and one.word not in self._believed)
        if (spot := next(spots, None)) and not action.position:
            action = replace(action, position=spot.position, heading=spot.heading)
        return replace(action, things=tuple(own.get(id, id) for id in action.things))

    def _identify(self, snapshot: Scene) -> None:
        def lasts(id: str) -> bool:
            return id in self._steady and self._believed[self._steady[id]].kind == snapshot.things[id].kind

        self._steady = steady = {id: self._steady[id] for id in snapshot.things if lasts(id)}
        if len(steady) == len(snapshot.things):
            return
        taken = set(steady.values())
        here = steady.get(snapshot.robot_at or "")
        missing = dict(self._lost)
        for id, thing in self._believed.items():
            # One that is believed to be in another room may have a twin in this one.
            if id not in taken and (
                snapshot.complete or self.scene.place_of(id) in (here, None) or id in snapshot.things
            ):
                missing[id] = thing
        new = [thing for thing in snapshot.things.values() if thing.id not in steady]
        steady |= _matched(new, [old for old in missing.values() if old.id not in taken], self.state_words)
        taken = set(steady.values())
        for thing in new:
            if thing.id not in steady:
                free = thing.id
                while free in taken or free in self._believed:
                    free += "+"
                steady[thing.id] = free
                taken.add(free)
        self._lost = {id: thing for id, thing in self._lost.items() if id not in taken}

    def _followed(self, before: Scene, snapshot: Scene) -> Scene:
        """What is believed, with only the things that have changed taken from the snapshot."""
        if not (self._renames or self._hidden):
            return snapshot
        changed = {id: snapshot.things[id] for id in differing(before.things, snapshot.things)}
        scene = self._renamed(snapshot, changed)
        return self._with_hidden(scene, Revision(self._believed, scene.things))

    def _renamed(self, snapshot: Scene, things: Mapping[str, Thing]) -> Scene:
        """The snapshot under the steady ids, with only these of its things."""
        steady = self._steady
        if not self._renames:
            return replace(snapshot, things=things)

        def renamed(thing: Thing) -> Thing:
            at = thing.location and Location(thing.location.relation, steady.get(thing.location.of, thing.location.of))
            return replace(thing, id=steady[thing.id], location=at)

        return replace(
            snapshot,
            things={steady[id]: renamed(thing) for id, thing in things.items()},
            gripper=replace(snapshot.gripper, holding=steady.get(snapshot.gripper.holding or "")),
            robot_at=steady.get(snapshot.robot_at or ""),
            facts=frozenset((name, *(steady.get(id, id) for id in ids)) for name, *ids in snapshot.facts),
            measures={(name, steady.get(id, id)): value for (name, id), value in snapshot.measures.items()},
        )

    def _remembering(self, scene: Scene) -> Scene:
        self._hidden = set()
        if all(id in scene.things for id in differing(self._believed, scene.things)):
            return scene
        unseen = {id: thing for id, thing in self._believed.items() if id not in scene.things}
        whole = replace(scene, things={**unseen, **scene.things})
        hidden = {id: thing for id, thing in unseen.items() if not scene.complete and _out_of_sight(whole, id)}
        self._lose(thing for id, thing in unseen.items() if id not in hidden)
        self._hidden = set(hidden)
        return self._with_hidden(scene, Revision(scene.things, hidden))

    def _with_hidden(self, scene: Scene, things: Mapping[str, Thing]) -> Scene:
        facts = {fact for fact in self.scene.facts if not self._hidden.isdisjoint(fact[1:])}
        measures = {key: value for key, value in self.scene.measures.items() if key[1] in self._hidden}
        return replace(scene, things=things, facts=scene.facts | facts, measures={**measures, **scene.measures})

    def _lose(self, things: Iterable[Thing]) -> None:
        self._lost |= {thing.id: thing for thing in things}
        for id in list(self._lost)[:-_MOST_LOST]:
            del self._lost[id]


def _has_the_same_things(before: Mapping[str, Thing], now: Mapping[str, Thing]) -> bool:
    return all(id in before and id in now and before[id].kind == now[id].kind for id in differing(before, now))


def _has_the_same_view(before: Scene, now: Scene) -> bool:
    """Of two snapshots of the same things: whether what was out of sight still is."""
    doors = (before.things[id].open == now.things[id].open for id in differing(before.things, now.things))
    return (before.robot_at, before.complete) == (now.robot_at, now.complete) and all(doors)


def _matched(new: list[Thing], missing: list[Thing], state_words: Container[str]) -> dict[str, str]:
    """Each new thing's id to that of a missing one that looks the same: by id, then by spot, and then the nearest."""

    def look(thing: Thing) -> object:
        return thing.kind, thing.names, tuple(a for a in thing.attributes if a not in state_words), thing.marker

    found: dict[str, str] = {}
    taken: set[str] = set()
    keys: tuple[Callable[[Thing], object], ...] = (lambda thing: thing.id, lambda thing: thing.position, lambda _: None)
    for key in keys:
        alike: dict[object, list[Thing]] = {}
        for old in missing:
            if old.id not in taken:
                alike.setdefault((look(old), key(old)), []).append(old)
        left = (thing for thing in new if thing.id not in found)
        pairs = [(_apart(t, old), t.id, old.id) for t in left for old in alike.get((look(t), key(t)), ())]
        for _, id, old_id in sorted(pairs):
            if id not in found and old_id not in taken:
                found[id] = old_id
                taken.add(old_id)
    return found


def _apart(new: Thing, old: Thing) -> float:
    return math.dist(new.position, old.position) if new.position and old.position else 0.0


def _out_of_sight(scene: Scene, id: str) -> bool:
    around = [scene.things.get(at.of) for at in scene.supports(id) if at.relation == "in"]
    return scene.place_of(id) != scene.robot_at or any(outer and outer.open is False for outer in around)


def _with_names(scene: Scene, names: Sequence[PlaceName]) -> Scene:
    for name in names:
        places = [t for t in scene.things.values() if t.place and t.kind == name.kind and _is_there(t.position, name)]
        if places:
            place = min(
                places, key=lambda t: math.dist(t.position, name.position) if t.position and name.position else 0
            )
            scene = scene.with_thing(replace(place, names=(name.word, *place.names)))
        elif not name.kind and scene.robot_position:
            scene = scene.with_thing(Thing(name.word, name.word, place=True, position=name.position))
            if scene.robot_at is None and _is_there(scene.robot_position, name):
                scene = replace(scene, robot_at=name.word)
    return scene


def _is_there(position: Sequence[float] | None, name: PlaceName) -> bool:
    if position is None or name.position is None:
        return position == name.position
    return math.dist(position[:2], name.position[:2]) <= _SAME_PLACE
