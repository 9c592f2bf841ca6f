"""World files: what is in them, and how they are read and checked."""

from __future__ import annotations

import math
import unicodedata
from collections.abc import Iterator, Mapping
from dataclasses import KW_ONLY, dataclass, field, replace
from datetime import datetime
from functools import cached_property
from itertools import islice
from pathlib import Path
from typing import Literal, TypeAlias, TypeVar

import msgspec

from showtell.agent.robots import standard
from showtell.agent.robots.domains import bundled_domains, load_domain, with_states
from showtell.agent.robots.layout import laid_out
from showtell.lexicon.errors import BadInput
from showtell.lexicon.forms import plain
from showtell.lexicon.hints import hint
from showtell.lexicon.units import convert, unit
from showtell.task_memory.calendars import USUAL_START, start_of
from showtell.task_memory.documents import Count, Document, NotNegative, Number, read_document
from showtell.task_memory.domain import Domain
from showtell.task_memory.headings import shortest
from showtell.task_memory.measures import is_like
from showtell.task_memory.scene import ROBOT, SPEAKER, Fact, Location, Quaternion, Scene, Side, Thing
from showtell.task_memory.substances import CONTAINS

BUNDLED = Path(__file__).with_name("bundled")
DEFAULT_WORLD = "blocks"
MAX_THINGS = 10_000
MAX_STACK = 100
"""How many things may lie on or in one another."""
MAX_CELLS = 10_000
BRAKES_LOCKED: Fact = ("brakes locked",)

ADJECTIVE_KEYS = ("size", "shape", "color", "material", "is")
LOCATION_KEYS = ("at", "on", "in")

T = TypeVar("T")
Brakes: TypeAlias = Literal["locked", "unlocked"]
Position: TypeAlias = tuple[Number, Number, Number]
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
    position: Position | None = None
    extent: tuple[NotNegative, NotNegative, NotNegative] | None = None
    weight: NotNegative | None = None
    orientation: tuple[Number, Number, Number, Number] | None = None
    marker: Count | None = None
    measures: dict[str, Document] | None = None
    contains: tuple[str, ...] | None = None
    grid: tuple[Count, Count] | None = None
    front: Side | None = None

    def __post_init__(self) -> None:
        if self.orientation and math.hypot(*self.orientation) < 1e-6:
            raise ValueError('"orientation" is all zeros, which is no rotation. Upright is [0, 0, 0, 1].')
        if self.grid and not 0 < math.prod(self.grid) <= MAX_CELLS:
            raise ValueError(f'"grid" is [rows, columns], which must come to between 1 and {MAX_CELLS:,} cells.')


class _RobotKeys(msgspec.Struct, frozen=True):
    at: str
    brakes: Brakes | None = None
    heading: Number = 0.0


class _WorldFile(msgspec.Struct, frozen=True):
    robot: _RobotKeys | None = None
    domain: str | None = None
    things: Document | None = None
    time: str | None = None
    suggestions: tuple[str, ...] = ()


@dataclass(frozen=True, slots=True)
class World:
    """A scene to start from. `suggestions` are things that a newcomer might say in it."""

    scene: Scene
    _: KW_ONLY
    name: str = ""
    has_brakes: bool = False
    time: datetime = USUAL_START
    """Where its simulated calendar starts."""
    suggestions: tuple[str, ...] = ()
    unplaced: frozenset[str] = frozenset()
    """The things whose positions were chosen for them, which a real robot must not trust."""
    domain: Domain | None = None
    """What its domain files declare, beyond the built-in domain."""
    _adjectives: Mapping[str, Adjectives] = field(default_factory=dict, repr=False)
    _domain_file: str = field(default="", repr=False, compare=False)


def bundled_worlds() -> list[str]:
    return sorted(path.stem for path in BUNDLED.glob("*.yaml"))


def load_world(name_or_path: str | Path | None = None, domain: str | Path | None = None) -> World:
    """A bundled world by its name, or the one in a file. A `domain` file adds to the one that the world names."""
    name = DEFAULT_WORLD if name_or_path is None else name_or_path
    path = Path(name).expanduser() if str(name).startswith("~/") else Path(name)
    if isinstance(name, str) and name.lower() in bundled_worlds():
        path = BUNDLED / f"{name.lower()}.yaml"
    elif str(name) == path.stem and len(path.stem) < 100 and not path.exists():
        raise BadInput(f'There is no file or bundled world called "{name}".{hint(path.stem, bundled_worlds())}')
    return world_from(read_document(path), path.stem, domain)


def world_from(document: Document, name: str = "", domain: str | Path | None = None) -> World:
    """The world in a document, with all that it leaves out filled in."""
    file = _world_file(document)
    own = _own_domain(document, file.domain) if file.domain else None
    if domain is not None:
        more = load_domain(domain, own)
        own = own.extended(more) if own else more
    return replace(_world(document, file, own), name=name, _domain_file=file.domain or str(domain or ""))


def world_within(document: Document, running: World) -> World:
    """The world in a document, for a robot that is running in another. It reads no file, so the domain stays."""
    file, advice = _world_file(document), "Start the robot with this file as its --world."
    if file.domain and Path(file.domain).name != Path(running._domain_file).name:
        raise document.error(("domain",), f'this robot was not started with the domain "{file.domain}". {advice}')
    if (bool(file.robot), bool(file.robot and file.robot.brakes)) != (running.scene.mobile, running.has_brakes):
        robot = "a fixed arm" if not file.robot else f"a mobile robot with{'' if file.robot.brakes else 'out'} brakes"
        raise document.error((), f"this world is for {robot}, which this robot is not. {advice}")
    return _world(document, file, running.domain)


def _world_file(document: Document) -> _WorldFile:
    for id, entry in document.convert(dict[str, Document], "the world").items():
        if isinstance(entry.content, dict) and "kind" in entry.content and id.lower() not in ("things", ROBOT):
            raise entry.error((), f'"{id}" looks like a thing. Indent it under "things:".')
    return document.convert(_WorldFile, "the world")


def _world(document: Document, file: _WorldFile, own: Domain | None) -> World:
    if file.things is None:
        raise document.error((), 'a world needs "things", such as things: {cup: {kind: cup}}.')
    things, adjectives = read_things(file.things, {})
    whole = standard.DOMAIN.extended(own) if own else standard.DOMAIN
    measures: dict[Fact, float] = {}
    facts: set[Fact] = set()
    for id, entry in file.things.convert(dict[str, Document], '"things"').items():
        check_states(entry, things[id := new_id(id, entry)], whole)
        measures |= measures_in(id, entry, whole)
        if entry.at(CONTAINS).content is not None:
            facts |= substances_in(id, thing_keys(id, entry))
    scene = Scene(things, facts=frozenset(facts), measures=measures)
    if file.robot:
        place = Ids(things).thing(document.at("robot", "at")).id
        if not things[place].place:
            raise document.error(("robot", "at"), f'the robot must be at a place, and "{place}" lacks "place: true".')
        facts.update([BRAKES_LOCKED] if file.robot.brakes == "locked" else [])
        scene = replace(
            scene, mobile=True, robot_at=place, facts=frozenset(facts), robot_heading=shortest(file.robot.heading)
        )
    unplaced = frozenset(thing.id for thing in things.values() if thing.position is None)
    try:
        time = USUAL_START if file.time is None else start_of(file.time)
    except ValueError:
        raise document.error(("time",), 'write the time as a weekday and an hour, such as "Monday 07:30".') from None
    return World(
        with_states(laid_out(scene), whole),
        time=time,
        has_brakes=bool(file.robot and file.robot.brakes),
        suggestions=file.suggestions,
        unplaced=unplaced,
        domain=own,
        _adjectives=adjectives,
    )


def _own_domain(document: Document, written: str) -> Domain:
    path = Path(document.source).parent / Path(written).expanduser()
    if written.lower() in bundled_domains() and not path.is_file():
        return load_domain(written)
    if not path.is_file():
        beside = [each.name for each in path.parent.glob("*.y*ml") if each != Path(document.source)]
        cause = f'there is no domain file "{written}" beside this one.{hint(path.name, [*beside, *bundled_domains()])}'
        raise document.error(("domain",), cause)
    return load_domain(path.resolve() if path.name == path.stem else path)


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
            alike.setdefault(_folded(id), []).append(id)
        return alike

    def thing(self, value: Document) -> Thing:
        word = value.convert(str, "an id")
        match [word] if word in self._things else self._alike.get(_folded(word)):
            case [id]:
                return self._things[id]
            case [one, other, *_]:
                raise value.error((), f'"{word}" could be "{one}" or "{other}".')
        raise value.error((), f'there is no thing with the id "{word}".{hint(word, self._things)}')


def _folded(id: str) -> str:
    return unicodedata.normalize("NFC", id).casefold()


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
        orientation=_unit(keys.orientation) if keys.orientation else thing.orientation,
        weight=_given(keys.weight, thing.weight),
        marker=_given(keys.marker, thing.marker),
        grid=_given(keys.grid, thing.grid),
        front=_given(keys.front, thing.front),
        nominal_weight=_given(keys.weight, thing.nominal_weight),
    )


def _given(new: T | None, old: T) -> T:
    return old if new is None else new


def _unit(orientation: Quaternion) -> Quaternion:
    x, y, z, w = (part / math.hypot(*orientation) for part in orientation)
    return (x, y, z, w)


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
