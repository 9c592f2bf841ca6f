"""The entries for things, as a world file, a stage direction and a ROS scene write them."""

from __future__ import annotations

import math
from collections.abc import Iterator, Mapping
from dataclasses import replace
from functools import cached_property
from itertools import islice
from typing import Literal, TypeAlias, TypeVar

import msgspec

from showtell.lexicon.forms import plain
from showtell.lexicon.hints import hint
from showtell.lexicon.units import convert, unit
from showtell.task_memory.documents import Count, Document, NotNegative, Number, caseless
from showtell.task_memory.domain import Domain
from showtell.task_memory.measures import is_like
from showtell.task_memory.rotations import normalised
from showtell.task_memory.scene import ROBOT, SPEAKER, Fact, Location, Scene, Side, Thing
from showtell.task_memory.substances import CONTAINS

MAX_THINGS = 10_000
MAX_STACK = 100
"""How many things may lie on or in one another."""
MAX_CELLS = 10_000
ADJECTIVE_KEYS = ("size", "shape", "color", "material", "is")
LOCATION_KEYS = ("at", "on", "in")
T = TypeVar("T")
WorldPosition: TypeAlias = tuple[Number, Number, Number]
Adjectives: TypeAlias = Mapping[str, tuple[str, ...]]
"""A thing's adjectives by their key, so that a new colour can take the place of the old."""


class ThingKeys(msgspec.Struct, frozen=True):
    """What a world file may say of a thing."""

    kind: str | None = None
    name: tuple[str, ...] | None = None
    size: tuple[str, ...] | None = None
    shape: tuple[str, ...] | None = None
    color: tuple[str, ...] | None = None
    material: tuple[str, ...] | None = None
    is_: tuple[str, ...] | None = msgspec.field(default=None, name="is")
    place: bool | None = None
    fixed: bool | None = None
    container: bool | None = None
    open: bool | None = None
    powered: bool | None = None
    at: str | None = None
    on: str | None = None
    in_: str | None = msgspec.field(default=None, name="in")
    position: WorldPosition | None = None
    extent: tuple[NotNegative, NotNegative, NotNegative] | None = None
    weight: NotNegative | None = None
    orientation: tuple[Number, Number, Number, Number] | None = None
    marker: Count | None = None
    measures: dict[str, Document] | None = None
    contains: tuple[str, ...] | None = None
    grid: tuple[Count, Count] | None = None
    front: Side | None = None

    def __post_init__(self) -> None:
        if self.orientation and not normalised(self.orientation):
            raise ValueError('"orientation" is all zeros, which is no rotation. Upright is [0, 0, 0, 1].')
        if self.grid and not 0 < math.prod(self.grid) <= MAX_CELLS:
            raise ValueError(f'"grid" is [rows, columns], which must come to between 1 and {MAX_CELLS:,} cells.')


def read_things(listing: Document, others: Mapping[str, Thing]) -> tuple[dict[str, Thing], dict[str, Adjectives]]:
    """The things of a world by their ids, just as they are written, and their adjectives. They may lie on `others`."""
    entries = listing.convert(dict[str, Document], '"things"')
    if len(entries) > MAX_THINGS:
        raise listing.error((), f"there are {len(entries):,} things, and the limit is {MAX_THINGS:,}.")
    if len(entries) > len(by_id := {new_id(written, entry): entry for written, entry in entries.items()}):
        raise by_id[SPEAKER].error((), f'"{SPEAKER}" is given twice.')
    keys = {id: thing_keys(id, entry) for id, entry in by_id.items()}
    adjectives = {id: adjectives_in(keys[id]) for id in keys}
    things = {id: with_keys(Thing(id, ""), keys[id], adjectives[id]) for id in keys}
    known = Ids({**others, **things})
    markers: dict[int, str] = {}
    for id, thing in things.items():
        things[id] = replace(thing, location=location_in(thing, by_id[id], known))
        if thing.marker is not None and markers.setdefault(thing.marker, id) != id:
            raise by_id[id].error(("marker",), f'marker {thing.marker} is already on "{markers[thing.marker]}".')
    scene = Scene({**others, **things})
    for circle in circles(scene.things):
        named = ", ".join(circle[:10]) + ", ..." * (len(circle) > 10)
        where = next((by_id[id] for id in circle if id in by_id), listing)
        raise where.error((), f"these things are on or in one another, in a circle: {named}.")
    for id in things:
        if any(islice(scene.supports(id), MAX_STACK - 1, None)):
            raise by_id[id].error((), f'"{id}" tops a stack of more than {MAX_STACK} things, which is the limit.')
    return things, adjectives


def check_states(keys: Document, thing: Thing, domain: Domain) -> None:
    """Refuses a state together with its opposite."""
    said = {domain.state_words[word]: word for word in map(plain, thing.attributes) if word in domain.state_words}
    for (state, true), word in said.items():
        if true and (state, False) in said:
            raise keys.error(("is",), f'"{thing.id}" cannot be both {word} and {said[state, False]}.')


def substances_in(id: str, keys: ThingKeys) -> set[Fact]:
    """ "Nothing" is none, so that `/set` can empty a vessel."""
    names = (plain(name) for text in keys.contains or () for name in text.split(","))
    return {(CONTAINS, id, name) for name in names if name not in ("", "nothing")}


def measures_in(id: str, keys: Document, domain: Domain) -> dict[Fact, float]:
    """A thing's measures, each a number in its declared unit or an amount such as "0.2 l"."""
    measures: dict[Fact, float] = {}
    for written, value in keys.at("measures").convert(dict[str, Document], '"measures"').items():
        if (name := plain(written)) not in domain.measures:
            advice = hint(name, domain.measures) or " Declare it in a domain file."
            raise value.error((), f'there is no measure "{written}".{advice}')
        number, _, said = str(value.content).strip().partition(" ")
        if unit(said) and not is_like(said, domain.measures[name]):
            raise value.error((), f'"{written}" is in {domain.measures[name]}, and cannot be given in {said}.')
        amount = (Document(number) if unit(said) else value).convert(Number, f'"{written}" of "{id}"')
        measures[name, id] = convert(amount, said, domain.measures[name]) if unit(said) else amount
    return measures


def circles(things: Mapping[str, Thing]) -> Iterator[list[str]]:
    """The ids of each ring of things that lie on or in one another."""
    reached_from: dict[str, str] = {}
    for start in things:
        id, way = start, []
        while id not in reached_from and id in things and (location := things[id].location):
            reached_from[id] = start
            way.append(id)
            id = location.of
        if way and reached_from.get(id) == start:
            yield way[way.index(id) :]


class Ids:
    """Finds things by their ids, written in any letter case."""

    def __init__(self, things: Mapping[str, Thing]) -> None:
        self._things = things

    @cached_property
    def _alike(self) -> dict[str, list[str]]:
        alike: dict[str, list[str]] = {}
        for id in self._things:
            alike.setdefault(caseless(id), []).append(id)
        return alike

    def thing(self, value: Document) -> Thing:
        word = value.convert(str, "an id")
        match [word] if word in self._things else self._alike.get(caseless(word)):
            case [id]:
                return self._things[id]
            case [one, other, *_]:
                raise value.error((), f'"{word}" could be "{one}" or "{other}".')
        raise value.error((), f'there is no thing with the id "{word}".{hint(word, self._things)}')


def new_id(written: str, entry: Document) -> str:
    """The id for a new thing. The speaker's is theirs in any letter case."""
    if written.lower() == ROBOT:
        raise entry.error((), f'the id "{ROBOT}" is kept for the robot itself. Choose another.')
    if any(character in written for character in "(),"):
        raise entry.error(
            (), f'the id "{written}" has a bracket or a comma in it, which facts cannot show. Choose another.'
        )
    return SPEAKER if written.lower() == SPEAKER else written


def thing_keys(id: str, entry: Document) -> ThingKeys:
    """Those of a new thing."""
    keys = entry.convert(ThingKeys, f'"{id}"')
    if keys.kind is None:
        raise entry.error((), f'"{id}" needs a value for "kind".')
    return keys


def adjectives_in(keys: ThingKeys) -> Adjectives:
    """No adjective has a comma in it, so "cold, wet" is two, with or without brackets."""
    given = zip(ADJECTIVE_KEYS, (keys.size, keys.shape, keys.color, keys.material, keys.is_), strict=True)
    texts = {key: ",".join(words) for key, words in given if words is not None}
    return {key: tuple(word.strip() for word in text.split(",") if word.strip()) for key, text in texts.items()}


def with_keys(thing: Thing, keys: ThingKeys, adjectives: Adjectives) -> Thing:
    """The thing with these adjectives, and with the values of these keys other than its location."""
    return Thing(
        thing.id,
        kind=_given(keys.kind, thing.kind),
        names=_given(keys.name, thing.names),
        attributes=tuple(dict.fromkeys(word for key in ADJECTIVE_KEYS for word in adjectives.get(key, ()))),
        place=_given(keys.place, thing.place),
        fixed=_given(keys.fixed, thing.fixed),
        container=_given(keys.container, thing.container),
        open=_given(keys.open, thing.open),
        powered=_given(keys.powered, thing.powered),
        location=thing.location,
        position=_given(keys.position, thing.position),
        extent=_given(keys.extent, thing.extent),
        orientation=(keys.orientation and normalised(keys.orientation)) or thing.orientation,
        weight=_given(keys.weight, thing.weight),
        marker=_given(keys.marker, thing.marker),
        grid=_given(keys.grid, thing.grid),
        front=_given(keys.front, thing.front),
        nominal_weight=_given(keys.weight, thing.nominal_weight),
    )


def _given(new: T | None, old: T) -> T:
    return old if new is None else new


def location_in(thing: Thing, keys: Document, known: Ids) -> Location | None:
    """Where the keys say that a thing is. With a place, any of them means at it, and with the speaker, with them."""
    given = [key for key in LOCATION_KEYS if keys.at(key).content is not None]
    if not given:
        return None
    if len(given) > 1:
        raise keys.error(
            (given[1],), f'"{thing.id}" has both "{given[0]}" and "{given[1]}". Say only where it is directly.'
        )
    key, value = given[0], keys.at(given[0])
    target = known.thing(value)
    relation: Literal["on", "in", "at", "with"]
    if target.id == thing.id:
        raise value.error((), f'"{thing.id}" cannot be {key} itself.')
    if target.place:
        relation = "at"
    elif thing.place:
        raise value.error((), f'"{thing.id}" is a place, so it cannot be {key} "{target.id}".')
    elif target.id == SPEAKER:
        relation = "with"
    elif key == "at":
        raise value.error((), f'"{thing.id}" cannot be at "{target.id}", which lacks "place: true". Use "on" or "in".')
    elif key == "in" and not target.container:
        raise value.error((), f'"{thing.id}" cannot be in "{target.id}", which lacks "container: true".')
    else:
        relation = "in" if key == "in" else "on"
    return Location(relation, target.id)
