"""World files: what is in them, and how they are read and checked."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import KW_ONLY, dataclass, field, replace
from datetime import datetime
from pathlib import Path
from typing import Literal, TypeAlias

import msgspec

from showtell.agent.robots import household
from showtell.agent.robots.domains import (
    bundled_domains,
    file_named,
    load_domain,
    with_built_in,
    with_domain,
    with_states,
)
from showtell.agent.robots.layout import laid_out
from showtell.agent.robots.thing_entries import (
    Adjectives,
    Ids,
    check_states,
    measures_in,
    new_id,
    read_things,
    substances_in,
    thing_keys,
)
from showtell.lexicon.hints import hint
from showtell.task_memory.calendars import USUAL_START, start_of
from showtell.task_memory.documents import Document, Number, read_document
from showtell.task_memory.domain import Domain
from showtell.task_memory.rotations import shortest
from showtell.task_memory.scene import ROBOT, Fact, Scene
from showtell.task_memory.substances import CONTAINS

BUNDLED = Path(__file__).with_name("bundled")
DEFAULT_WORLD = "blocks"
BRAKES_LOCKED: Fact = ("brakes locked",)


Brakes: TypeAlias = Literal["locked", "unlocked"]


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
    path = file_named(DEFAULT_WORLD if name_or_path is None else name_or_path, "world", BUNDLED, bundled_worlds())
    return world_from(read_document(path), path.stem, domain)


def world_from(document: Document, name: str = "", domain: str | Path | None = None) -> World:
    """The world in a document, with all that it leaves out filled in."""
    file = _world_file(document)
    own = with_domain(_own_domain(document, file.domain) if file.domain else None, domain)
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
    whole = with_built_in(own)
    measures: dict[Fact, float] = {}
    facts: set[Fact] = set()
    for id, entry in file.things.convert(dict[str, Document], '"things"').items():
        check_states(entry, things[id := new_id(id, entry)], whole)
        if entry.at("measures").content is not None:
            measures |= measures_in(id, entry, household.beneath(own).extended(whole))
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
