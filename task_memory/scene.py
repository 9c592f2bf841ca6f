"""What the robot sees now: things, where they are, and the robot's own state."""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Iterator, Mapping
from dataclasses import KW_ONLY, dataclass, field, replace
from functools import cache, cached_property
from typing import Literal, TypeAlias

from showtell.grammar.frames import Vector
from showtell.lexicon.tables import listed
from showtell.task_memory.indexes import Index, Indexes, Keys
from showtell.task_memory.revisions import Revision

Quaternion: TypeAlias = tuple[float, float, float, float]
"""x, y, z, w."""
Side: TypeAlias = Literal["near", "far", "left", "right"]
"""As the robot sees a thing."""
Fact: TypeAlias = tuple[str, ...]
"""A relation's name and the ids that it holds of."""

SPEAKER = "me"
ROBOT = "robot"
UPRIGHT: Quaternion = (0.0, 0.0, 0.0, 1.0)


@dataclass(frozen=True, slots=True)
class Location:
    """Where a thing is, directly: on or in another, at a place, or `with` a person."""

    relation: Literal["on", "in", "at", "with"]
    of: str


@dataclass(frozen=True, slots=True)
class Thing:
    """One thing. Its id is no word, and need not last. Lengths are in metres, and the weight in kilograms.

    `attributes` are the adjectives that are true of it. `open` and `powered` are `None` where it has no door or no
    switch. A thing in the gripper has no `location`. `weight` has been felt, and `nominal_weight` is only on record.
    A `grid` divides its top into rows and columns of cells. `front` is that of what it stands on, unless it is given.
    """

    id: str
    kind: str
    names: tuple[str, ...] = ()
    attributes: tuple[str, ...] = ()
    place: bool = False
    fixed: bool = False
    container: bool = False
    open: bool | None = None
    powered: bool | None = None
    location: Location | None = None
    position: Vector | None = None
    extent: Vector | None = None
    orientation: Quaternion = UPRIGHT
    weight: float | None = None
    marker: int | None = None
    _: KW_ONLY
    grid: tuple[int, int] | None = None
    front: Side | None = None
    nominal_weight: float | None = None

    @property
    def movable(self) -> bool:
        return not (self.fixed or self.place or self.is_person)

    @property
    def is_person(self) -> bool:
        return self.id == SPEAKER or self.kind.lower() in listed("people")


def without(things: Iterable[Thing], left_out: Iterable[Thing]) -> list[Thing]:
    ids = {thing.id for thing in left_out}
    return [thing for thing in things if thing.id not in ids]


@dataclass(frozen=True, slots=True)
class Gripper:
    """The gripper: what it holds, its pose, and how far it is open, in metres."""

    holding: str | None = None
    position: Vector | None = None
    orientation: Quaternion = UPRIGHT
    opening: float | None = None


@dataclass(frozen=True)
class Scene:
    """A snapshot. A robot that hands out the same object while nothing changes saves the agent its thinking.

    A `mobile` robot is at the place `robot_at`, or at none while it is between two. One that can drive to any point
    gives its `robot_position`, so that the person can name the spot where it stands, and may give its `robot_heading`,
    in degrees anticlockwise from +x. `facts` are those of the robot's own states and relations, such as
    `("capped", "t1")`, and `measures` has numbers in their declared units, such as `{("volume", "t1"): 20}`. A scene is
    `complete` if it has every thing that there is.
    """

    things: Mapping[str, Thing] = field(default_factory=dict)
    gripper: Gripper = Gripper()
    mobile: bool = False
    robot_at: str | None = None
    facts: frozenset[Fact] = frozenset()
    complete: bool = True
    robot_position: Vector | None = None
    measures: Mapping[Fact, float] = field(default_factory=dict)
    robot_heading: float | None = field(default=None, kw_only=True)
    workspace: tuple[Vector, Vector] | None = field(default=None, kw_only=True)
    """The low and the high corner of the box that an arm can reach into, if it cannot reach everything."""
    _sensed: frozenset[Fact] = field(default=frozenset(), repr=False)
    """Of the states and measures that an action has to sense, those that the agent knows by now."""
    _indexes: Indexes[Thing] = field(default_factory=Indexes, repr=False, compare=False)

    @staticmethod
    def of(*things: Thing) -> Scene:
        return Scene({thing.id: thing for thing in things})

    @cached_property
    def _indexed(self) -> dict[Keys[Thing], Index[Thing]]:
        return {}

    def index(self, keys: Keys[Thing]) -> Index[Thing]:
        """The things under the keys that a function gives for each."""
        if keys not in self._indexed:
            self._indexed[keys] = self._indexes.of(self.things, keys)
        return self._indexed[keys]

    def thing(self, id: str) -> Thing | None:
        """A thing by its id. The robot is one too, so that relations can hold of it."""
        if id != ROBOT:
            return self.things.get(id)
        location = Location("at", self.robot_at) if self.robot_at else None
        place = self.things.get(self.robot_at or "")
        position = self.robot_position or (place.position if place else None) or (0.0, 0.0, 0.0)
        return Thing(ROBOT, "robot", fixed=True, location=location, position=position)

    def located(self, relation: Literal["on", "in", "at", "with"], of: str) -> list[Thing]:
        """The things that are directly on, in, at or with this one."""
        return list(self.index(_by_location).get((relation, of), {}).values())

    def supports(self, id: str) -> Iterator[Location]:
        """The thing's location, then the location of what it is on or in, and so on outwards."""
        for _ in self.things:  # Bounded, in case a robot reports two things as lying on each other.
            thing = self.things.get(id)
            if thing is None or thing.location is None:
                return
            yield thing.location
            id = thing.location.of

    def place_of(self, id: str) -> str | None:
        """The place where a thing is. A place is its own, and what the robot carries is where the robot is."""
        for _ in range(len(self.things) + 1):
            if id in (ROBOT, self.gripper.holding):
                return self.robot_at
            thing = self.things.get(id)
            if thing is None or thing.place or thing.location is None:
                return id if thing and thing.place else None
            id = thing.location.of
        return None

    def with_thing(self, thing: Thing) -> Scene:
        """This scene with a thing added, or put in place of the one with its id."""
        return replace(self, things=Revision(self.things, {thing.id: thing}))

    def reported_facts(self) -> list[str]:
        """The facts as `chat --json` reports them."""
        facts: list[Fact] = [("at", ROBOT, self.robot_at)] if self.robot_at else []
        if self.gripper.holding:
            facts.append(("holding", self.gripper.holding))
        place_of = cache(self.place_of)  # Many things stand on few.
        for id, thing in self.things.items():
            relation, of = (thing.location.relation, thing.location.of) if thing.location else ("", "")
            if relation in ("on", "in"):
                facts.append((relation, id, of))
            elif relation == "with":
                facts.append(("has", of, id))
            if place := of if thing.place else place_of(id if id == self.gripper.holding else of):
                facts.append(("at", id, place))
            if thing.open:
                facts.append(("open", id))
            if thing.powered:
                facts.append(("powered", id))
        measures = (f"{name}({', '.join(ids)})={value:g}" for (name, *ids), value in sorted(self.measures.items()))
        return [*(f"{fact[0]}({', '.join(fact[1:])})" for fact in (*facts, *sorted(self.facts))), *measures]


def _by_location(thing: Thing) -> tuple[Hashable, ...]:
    return ((thing.location.relation, thing.location.of),) if thing.location else ()
