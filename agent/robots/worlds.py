"""World files: what is in them, and how they are read and checked."""

from __future__ import annotations

import unicodedata
from collections.abc import Iterator, Mapping
from dataclasses import KW_ONLY, dataclass, field, replace
from functools import cached_property
from itertools import islice
from pathlib import Path
from typing import Literal, TypeAlias

from showtell.agent.robots.documents import Value
from showtell.agent.robots.layout import laid_out
from showtell.agent.robots.parsing import read_document
from showtell.lexicon.errors import BadInput
from showtell.lexicon.hints import hint
from showtell.task_memory.scene import ROBOT, SPEAKER, Fact, Location, Scene, Thing

BUNDLED = Path(__file__).with_name("bundled")
DEFAULT_WORLD = "blocks"
MAX_THINGS = 10_000
MAX_STACK = 100
"""How many things may lie on or in one another."""
BRAKES_LOCKED: Fact = ("brakes locked",)

ADJECTIVE_KEYS = ("size", "shape", "color", "material", "is")
LOCATION_KEYS = ("at", "on", "in")
THING_KEYS = (
    *("kind", "name", *ADJECTIVE_KEYS, "place", "fixed", "container", "open", "powered", *LOCATION_KEYS),
    *("position", "extent", "weight", "orientation", "marker"),
)

Adjectives: TypeAlias = Mapping[str, tuple[str, ...]]
"""A thing's adjectives by their key, so that a new colour can take the place of the old."""


@dataclass(frozen=True, slots=True)
class World:
    """A scene to start from. `suggestions` are things that a newcomer might say in it."""

    scene: Scene
    _: KW_ONLY
    name: str = ""
    has_brakes: bool = False
    suggestions: tuple[str, ...] = ()
    unplaced: frozenset[str] = frozenset()
    """The things whose positions were chosen for them, which a real robot must not trust."""
    _adjectives: Mapping[str, Adjectives] = field(default_factory=dict, repr=False)


def bundled_worlds() -> list[str]:
    return sorted(path.stem for path in BUNDLED.glob("*.yaml"))


def load_world(name_or_path: str | Path | None = None) -> World:
    """A bundled world by its name, or the one in a file."""
    name = DEFAULT_WORLD if name_or_path is None else name_or_path
    path = Path(name).expanduser() if str(name).startswith("~/") else Path(name)
    if isinstance(name, str) and name.lower() in bundled_worlds():
        path = BUNDLED / f"{name.lower()}.yaml"
    elif str(name) == path.stem and len(path.stem) < 100 and not path.exists():
        raise BadInput(f'There is no file or bundled world called "{name}".{hint(path.stem, bundled_worlds())}')
    return world_from(read_document(path), path.stem)


def world_from(document: Value, name: str = "") -> World:
    """The world in a document, with all that it leaves out filled in."""
    for id, entry in document.entries("the world").items():
        if isinstance(entry.content, dict) and "kind" in entry.content and id.lower() not in ("things", ROBOT):
            raise entry.error(f'"{id}" looks like a thing. Indent it under "things:".')
    parts = document.fields("the world", ("robot", "things", "suggestions"))
    if "things" not in parts:
        raise document.error('a world needs "things", such as things: {cup: {kind: cup}}.')
    things, adjectives = read_things(parts["things"], {})
    scene, has_brakes = Scene(things), False
    if "robot" in parts:
        robot = parts["robot"].fields("the robot", ("at", "brakes"), required=("at",))
        place = Ids(things).thing(robot["at"]).id
        if not things[place].place:
            raise robot["at"].error(f'the robot must be at a place, and "{place}" lacks "place: true".')
        has_brakes = "brakes" in robot
        locked = has_brakes and brakes_are_locked(robot["brakes"])
        scene = Scene(things, mobile=True, robot_at=place, facts=frozenset([BRAKES_LOCKED] if locked else []))
    suggestions = parts["suggestions"].texts("a suggestion") if "suggestions" in parts else ()
    unplaced = frozenset(thing.id for thing in things.values() if thing.position is None)
    return World(
        laid_out(scene),
        name=name,
        has_brakes=has_brakes,
        suggestions=suggestions,
        unplaced=unplaced,
        _adjectives=adjectives,
    )


def read_things(listing: Value, others: Mapping[str, Thing]) -> tuple[dict[str, Thing], dict[str, Adjectives]]:
    """The things of a world by their ids, just as they are written, and their adjectives. They may lie on `others`."""
    entries = listing.entries('"things"')
    if len(entries) > MAX_THINGS:
        raise listing.error(f"there are {len(entries):,} things, and the limit is {MAX_THINGS:,}.")
    if len(entries) > len(by_id := {new_id(written, entry): entry for written, entry in entries.items()}):
        raise by_id[SPEAKER].error(f'"{SPEAKER}" is given twice.')
    keys = {id: thing_keys(id, entry) for id, entry in by_id.items()}
    adjectives = {id: adjectives_in(id, keys[id]) for id in keys}
    things = {id: with_keys(Thing(id, ""), keys[id], adjectives[id]) for id in keys}
    known = Ids({**others, **things})
    markers: dict[int, str] = {}
    for id, thing in things.items():
        things[id] = replace(thing, location=location_in(thing, keys[id], known))
        if thing.marker is not None and markers.setdefault(thing.marker, id) != id:
            raise keys[id]["marker"].error(f'marker {thing.marker} is already on "{markers[thing.marker]}".')
    scene = Scene({**others, **things})
    for circle in circles(scene.things):
        named = ", ".join(circle[:10]) + ", ..." * (len(circle) > 10)
        where = next((by_id[id] for id in circle if id in by_id), listing)
        raise where.error(f"these things are on or in one another, in a circle: {named}.")
    for id in things:
        if any(islice(scene.supports(id), MAX_STACK - 1, None)):
            raise by_id[id].error(f'"{id}" tops a stack of more than {MAX_STACK} things, which is the limit.')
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


def brakes_are_locked(value: Value) -> bool:
    return value.choice('"brakes"', ("locked", "unlocked")) == "locked"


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

    def thing(self, value: Value) -> Thing:
        word = value.text("an id")
        match [word] if word in self._things else self._alike.get(_folded(word)):
            case [id]:
                return self._things[id]
            case [one, other, *_]:
                raise value.error(f'"{word}" could be "{one}" or "{other}".')
        raise value.error(f'there is no thing with the id "{word}".{hint(word, self._things)}')


def _folded(id: str) -> str:
    return unicodedata.normalize("NFC", id).casefold()


def new_id(written: str, entry: Value) -> str:
    """The id for a new thing. The speaker's is theirs in any letter case."""
    if written.lower() == ROBOT:
        raise entry.error(f'the id "{ROBOT}" is kept for the robot itself. Choose another.')
    if any(character in written for character in "(),"):
        raise entry.error(
            f'the id "{written}" has a bracket or a comma in it, which facts cannot show. Choose another.'
        )
    return SPEAKER if written.lower() == SPEAKER else written


def thing_keys(id: str, entry: Value) -> dict[str, Value]:
    return entry.fields(f'"{id}"', THING_KEYS, required=("kind",))


def adjectives_in(id: str, keys: Mapping[str, Value]) -> Adjectives:
    """No adjective has a comma in it, so "cold, wet" is two, with or without brackets."""
    texts = {key: ",".join(keys[key].texts(f'"{key}" of "{id}"')) for key in ADJECTIVE_KEYS if key in keys}
    return {key: tuple(word.strip() for word in text.split(",") if word.strip()) for key, text in texts.items()}


def with_keys(thing: Thing, keys: Mapping[str, Value], adjectives: Adjectives) -> Thing:
    """The thing with these adjectives, and with the values of these keys other than its location."""

    def what(key: str) -> str:
        return f'"{key}" of "{thing.id}"'

    def flag(key: str, old: bool | None) -> bool | None:
        return keys[key].flag(what(key)) if key in keys else old

    return Thing(
        thing.id,
        kind=keys["kind"].text(what("kind")) if "kind" in keys else thing.kind,
        names=keys["name"].texts(what("name")) if "name" in keys else thing.names,
        attributes=tuple(dict.fromkeys(word for key in ADJECTIVE_KEYS for word in adjectives.get(key, ()))),
        place=bool(flag("place", thing.place)),
        fixed=bool(flag("fixed", thing.fixed)),
        container=bool(flag("container", thing.container)),
        open=flag("open", thing.open),
        powered=flag("powered", thing.powered),
        location=thing.location,
        position=keys["position"].vector(what("position")) if "position" in keys else thing.position,
        extent=keys["extent"].vector(what("extent"), low=0) if "extent" in keys else thing.extent,
        orientation=keys["orientation"].quaternion(what("orientation")) if "orientation" in keys else thing.orientation,
        weight=keys["weight"].number(what("weight"), low=0) if "weight" in keys else thing.weight,
        marker=keys["marker"].whole_number(what("marker")) if "marker" in keys else thing.marker,
    )


def location_in(thing: Thing, keys: Mapping[str, Value], known: Ids) -> Location | None:
    """Where the keys say that a thing is. With a place, any of them means at it, and with the speaker, with them."""
    given = [key for key in LOCATION_KEYS if key in keys]
    if not given:
        return None
    if len(given) > 1:
        raise keys[given[1]].error(
            f'"{thing.id}" has both "{given[0]}" and "{given[1]}". Say only where it is directly.'
        )
    key, value = given[0], keys[given[0]]
    target = known.thing(value)
    relation: Literal["on", "in", "at", "with"]
    if target.id == thing.id:
        raise value.error(f'"{thing.id}" cannot be {key} itself.')
    if target.place:
        relation = "at"
    elif thing.place:
        raise value.error(f'"{thing.id}" is a place, so it cannot be {key} "{target.id}".')
    elif target.id == SPEAKER:
        relation = "with"
    elif key == "at":
        raise value.error(f'"{thing.id}" cannot be at "{target.id}", which lacks "place: true". Use "on" or "in".')
    elif key == "in" and not target.container:
        raise value.error(f'"{thing.id}" cannot be in "{target.id}", which lacks "container: true".')
    else:
        relation = "in" if key == "in" else "on"
    return Location(relation, target.id)
