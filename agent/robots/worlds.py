"""World files: what is in them, and how they are read and checked."""

from __future__ import annotations

from collections.abc import Collection, Mapping
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Literal, TypeAlias

from agent.robots.documents import Value, hint, read_document
from agent.robots.layout import laid_out
from lexicon.errors import BadInput
from task_memory.scene import ROBOT, SPEAKER, Fact, Location, Scene, Thing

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
    name: str = ""
    has_brakes: bool = False
    suggestions: tuple[str, ...] = ()
    adjectives: Mapping[str, Adjectives] = field(default_factory=dict)
    unplaced: frozenset[str] = frozenset()
    """The things whose positions were chosen for them, which a real robot must not trust."""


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
    parts = document.fields("the world", ("robot", "things", "suggestions"))
    if "things" not in parts:
        raise document.error('a world needs "things", such as things: {cup: {kind: cup}}.')
    things, adjectives = read_things(parts["things"], {})
    scene, has_brakes = Scene(things), False
    if "robot" in parts:
        robot = parts["robot"].fields("the robot", ("at", "brakes"), required=("at",))
        place = known_id(robot["at"], things)
        if not things[place].place:
            raise robot["at"].error(f'the robot must be at a place, and "{place}" lacks "place: true".')
        has_brakes = "brakes" in robot
        locked = has_brakes and brakes_are_locked(robot["brakes"])
        scene = Scene(things, mobile=True, robot_at=place, facts=frozenset([BRAKES_LOCKED] if locked else []))
    suggestions = parts["suggestions"].texts("a suggestion") if "suggestions" in parts else ()
    unplaced = frozenset(thing.id for thing in things.values() if thing.position is None)
    return World(laid_out(scene), name, has_brakes, suggestions, adjectives, unplaced)


def read_things(listing: Value, others: Mapping[str, Thing]) -> tuple[dict[str, Thing], dict[str, Adjectives]]:
    """The things of a world by their ids, just as they are written, and their adjectives. They may lie on `others`."""
    entries = listing.entries('"things"')
    if len(entries) > MAX_THINGS:
        raise listing.error(f"there are {len(entries):,} things, and the limit is {MAX_THINGS:,}.")
    keys = {id: thing_keys(id, entry) for id, entry in entries.items()}
    adjectives = {id: adjectives_in(id, keys[id]) for id in keys}
    things = {id: with_keys(Thing(id, ""), keys[id], adjectives[id]) for id in keys}
    markers: dict[int, str] = {}
    known = {**others, **things}
    for id, thing in things.items():
        things[id] = replace(thing, location=location_in(thing, keys[id], known))
        if thing.marker is not None and markers.setdefault(thing.marker, id) != id:
            raise keys[id]["marker"].error(f'marker {thing.marker} is already on "{markers[thing.marker]}".')
    scene = Scene({**others, **things})
    for id in things:
        chain = [id]
        for location in scene.supports(id):
            chain.append(location.of)
            if location.of == id:
                raise entries[id].error(f"these things are on or in one another, in a circle: {', '.join(chain)}.")
            if len(chain) > MAX_STACK and len(set(chain)) == len(chain):
                raise entries[id].error(f'"{id}" tops a stack of more than {MAX_STACK} things, which is the limit.')
    return things, adjectives


def brakes_are_locked(value: Value) -> bool:
    return value.choice('"brakes"', ("locked", "unlocked")) == "locked"


def known_id(value: Value, ids: Collection[str]) -> str:
    """The id that a value names, in any letter case."""
    word = value.text("an id")
    if word in ids:
        return word
    alike = [id for id in ids if id.casefold() == word.casefold()]
    if len(alike) != 1:
        raise value.error(f'there is no thing with the id "{word}".{hint(word, ids)}')
    return alike[0]


def thing_keys(id: str, entry: Value) -> dict[str, Value]:
    """The keys of a new thing."""
    if id == ROBOT:
        raise entry.error(f'the id "{ROBOT}" is kept for the robot itself. Choose another.')
    if any(character in id for character in "(),"):
        raise entry.error(f'the id "{id}" has a bracket or a comma in it, which facts cannot show. Choose another.')
    return entry.fields(f'"{id}"', THING_KEYS, required=("kind",))


def adjectives_in(id: str, keys: Mapping[str, Value]) -> Adjectives:
    return {key: keys[key].texts(f'"{key}" of "{id}"') for key in ADJECTIVE_KEYS if key in keys}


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


def location_in(thing: Thing, keys: Mapping[str, Value], things: Mapping[str, Thing]) -> Location | None:
    """Where the keys say that a thing is. With a place, any of them means at it, and with the speaker, with them."""
    given = [key for key in LOCATION_KEYS if key in keys]
    if not given:
        return None
    if len(given) > 1:
        raise keys[given[1]].error(
            f'"{thing.id}" has both "{given[0]}" and "{given[1]}". Say only where it is directly.'
        )
    key, value = given[0], keys[given[0]]
    target = things[known_id(value, things)]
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
