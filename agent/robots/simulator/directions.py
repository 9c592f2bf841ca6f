"""Stage directions: the console's lines that stand for what a person does to the simulated scene."""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import replace
from typing import Annotated

from msgspec import Meta

from showtell.agent.robots import kinematics, layout, thing_entries, worlds
from showtell.agent.robots.domains import with_states
from showtell.agent.robots.simulator.protocol import Faulty, Simulated
from showtell.agent.robots.simulator.sensors import BUMP_FORCE
from showtell.agent.robots.thing_entries import Ids
from showtell.grammar.frames import Holds, Negated, Ref, Vector
from showtell.lexicon.errors import BadInput
from showtell.lexicon.forms import plain
from showtell.lexicon.hints import hint
from showtell.task_memory.documents import Count, Document, parse_document
from showtell.task_memory.geometry import box_of, extent_of, free_spot, load_of, moved, plus, resting_height, support_at
from showtell.task_memory.scene import ROBOT, Location, Scene, Thing
from showtell.task_memory.situation import Situation
from showtell.task_memory.substances import ids_in
from showtell.task_memory.transitions import after
from showtell.task_memory.yaml_text import check_is_text

USAGE = {
    "/add": "/add ID {KEYS}",
    "/remove": "/remove ID",
    "/move": "/move ID on|in|at TARGET, or /move ID to X Y Z",
    "/set": "/set ID KEY VALUE",
    "/fail": "/fail ACTION [N]",
    "/fault": "/fault bump|push [NEWTONS], /fault slip, or /fault mute",
}
_Force = Annotated[float, Meta(ge=0, le=1000)]


def direct(simulator: Simulated, line: str) -> str:
    """Carries out a line and says what happened, or raises `BadInput` and changes nothing."""
    check_is_text(line)
    word, rest = _first_word(line)
    if word.lower() not in USAGE:
        raise BadInput(f'There is no "{word}".{hint(word, USAGE)}')
    if not rest:
        raise _usage(word.lower())
    return _DIRECTIONS[word.lower()](simulator, rest)


def _usage(word: str) -> BadInput:
    return BadInput(f"Write it as: {USAGE[word]}")


def _first_word(text: str) -> tuple[str, str]:
    word, rest, *_ = (*text.split(maxsplit=1), "", "")
    return word, rest.strip()


def _subject(scene: Scene, text: str) -> tuple[str, str]:
    """The id that the text starts with, which may have spaces in it, and the rest."""
    spaced = [id for id in scene.things if " " in id and f"{text} ".startswith(f"{id} ")]
    if id := max(spaced, key=len, default=""):
        return id, text[len(id) :].strip()
    word, rest = _first_word(text)
    return ROBOT if word.lower() == ROBOT else Ids(scene.things).thing(Document(word)).id, rest


def _add(simulator: Simulated, text: str) -> str:
    scene = simulator.truth()
    written, brace, rest = text.partition("{")
    if not brace or not written.strip(": "):
        raise _usage("/add")
    typed = Document(written.strip(": "))
    id = thing_entries.new_id(typed.convert(str, "an id"), typed)
    if id in scene.things:
        raise BadInput(f'There is already a thing with the id "{id}".')
    if len(scene.things) >= thing_entries.MAX_THINGS:
        raise BadInput(f"The world is full: the limit is {thing_entries.MAX_THINGS:,} things.")
    entry = parse_document(brace + rest)
    keys = thing_entries.thing_keys(id, entry)
    adjectives = thing_entries.adjectives_in(keys)
    thing = thing_entries.with_keys(Thing(id, ""), keys, adjectives)
    _check_marker(scene, thing)
    location = thing_entries.location_in(thing, entry, Ids(scene.things))
    thing_entries.check_states(entry, thing, simulator._whole)
    scene = replace(scene, measures={**scene.measures, **thing_entries.measures_in(id, entry, simulator._whole)})
    scene = replace(scene, facts=scene.facts | thing_entries.substances_in(id, keys))
    scene = scene.with_thing(layout.sized(replace(thing, location=location)))
    if location:
        scene = _placed(scene, id, location, thing.position)
    else:
        scene = _set_down(scene, id, thing.position) if thing.position else layout.laid_out(scene)
    simulator.change(with_states(scene, simulator._whole))
    simulator._adjectives[id] = adjectives
    return _whereabouts(simulator.truth(), id)


def _check_marker(scene: Scene, thing: Thing) -> None:
    for other in scene.things.values() if thing.marker is not None else ():
        if other.marker == thing.marker and other.id != thing.id:
            raise BadInput(f'Marker {thing.marker} is already on "{other.id}".')


def _remove(simulator: Simulated, text: str) -> str:
    scene = simulator.truth()
    id, rest = _subject(scene, text)
    if rest:
        raise _usage("/remove")
    if id in (ROBOT, scene.robot_at):
        raise BadInput("The robot, and the place where it is, cannot be removed.")
    if scene.things[id].place and (there := scene.located("at", id)):
        raise BadInput(f'"{there[0].id}" is still at "{id}". Move or remove it first.')
    if scene.gripper.holding == id:
        scene = kinematics.let_go(scene)
    location, things = scene.things[id].location, dict(scene.things)
    for orphan in load_of(scene, id):
        if orphan.location and orphan.location.of == id:
            things[orphan.id] = replace(orphan, location=location)
            if location:
                floor = resting_height(things[location.of], location.relation)
                things |= _raised(scene, things[orphan.id], floor - box_of(orphan).bottom)
    del things[id]
    scene = replace(scene, things=things, facts=frozenset(fact for fact in scene.facts if id not in ids_in(fact)))
    simulator.change(replace(scene, measures={key: value for key, value in scene.measures.items() if key[1] != id}))
    simulator._adjectives.pop(id, None)
    return f"{id} is gone."


def _raised(scene: Scene, thing: Thing, height: float) -> dict[str, Thing]:
    """The thing and its load, higher up. Unlike `moved` it copies no scene, so it can be done to a tableful."""
    return {
        one.id: replace(one, position=plus(box_of(one).centre, (0.0, 0.0, height)))
        for one in (thing, *load_of(scene, thing.id))
    }


def _move(simulator: Simulated, text: str) -> str:
    scene = simulator.truth()
    id, rest = _subject(scene, text)
    word, target = _first_word(rest)
    word, target = word.lower(), target if target in scene.things else target.removeprefix("the ")
    if word not in ("to", *thing_entries.LOCATION_KEYS) or not target:
        raise _usage("/move")
    if id == ROBOT:
        return _move_robot(simulator, target)
    if word == "to":
        numbers = [part.strip(",") for part in target.strip("[]()").split()]
        if len(numbers) != 3:
            raise _usage("/move")
        scene = _set_down(scene, id, Document(numbers).convert(thing_entries.WorldPosition, "each of X, Y and Z"))
    elif location := thing_entries.location_in(scene.things[id], Document({word: target}), Ids(scene.things)):
        scene = _placed(scene, id, location)
    simulator.change(scene)
    return _whereabouts(simulator.truth(), id)


def _move_robot(simulator: Simulated, target: str) -> str:
    scene = simulator.truth()
    if not scene.mobile:
        raise BadInput("This robot is a fixed arm, so it cannot be moved.")
    place = Ids(scene.things).thing(Document(target)).id
    if not scene.things[place].place:
        raise BadInput(f'The robot can only be at a place, and "{place}" is not one.')
    simulator.change(kinematics.robot_at(scene, place))
    return f"The robot is at {place}."


def _placed(scene: Scene, id: str, location: Location | None, position: Vector | None = None) -> Scene:
    """The scene with the thing at a location: at the position, or else at a free spot."""
    if location:
        outer = [location.of, *(one.of for one in scene.supports(location.of))]
        if id in outer:
            raise BadInput(f'"{location.of}" is on or in "{id}", so "{id}" cannot go {location.relation} it.')
        if len(outer) + _height(scene, id) > thing_entries.MAX_STACK:
            raise BadInput(
                f"That would make a stack of more than {thing_entries.MAX_STACK} things, which is the limit."
            )
    if scene.gripper.holding == id:
        scene = kinematics.emptied(scene)
    thing = scene.things[id]
    if location and position is None:
        x, y, z = free_spot(scene, id, location.of, location.relation)
        position = layout.standing(replace(thing, location=location), (x, y, z - extent_of(thing)[2] / 2))
    return moved(scene, id, location, position or box_of(thing).centre)


def _height(scene: Scene, id: str) -> int:
    """How many things are in the tallest stack that has this one at its foot."""
    heights = {id: 1}
    for thing in load_of(scene, id):
        heights[thing.id] = heights[thing.location.of if thing.location else id] + 1
    return max(heights.values())


def _set_down(scene: Scene, id: str, position: Vector) -> Scene:
    """The scene with the thing at a position, on or in whatever is there."""
    if scene.things[id].place:
        return moved(scene, id, scene.things[id].location, position)
    location = support_at(scene, id, position)
    places = [thing for thing in scene.things.values() if thing.place]
    if location is None and places:
        location = Location("at", min(places, key=lambda place: math.dist(box_of(place).centre, position)).id)
    return _placed(scene, id, location, position)


def _set(simulator: Simulated, text: str) -> str:
    scene = simulator.truth()
    id, rest = _subject(scene, text)
    key, written = _first_word(rest)
    key = key.lower()
    if not written:
        raise _usage("/set")
    if key in thing_entries.LOCATION_KEYS:
        return _move(simulator, text)
    value = parse_document(written).content if written[0] in "{[\"'" else written
    if id == ROBOT:
        if key != "brakes" or not simulator.world.has_brakes:
            raise BadInput('Of the robot, only "at" and "brakes" can be set, in a world that gives it them.')
        state = Document(value).convert(worlds.Brakes, '"brakes"')
        brakes = {worlds.BRAKES_LOCKED}
        simulator.change(replace(scene, facts=scene.facts | brakes if state == "locked" else scene.facts - brakes))
        return f"The brakes are {state}."
    domain = simulator._whole
    if plain(key) in domain.measures:
        key, value = "measures", {key: value}
    elif plain(key) in domain.state_words:
        state, true = domain.state_words[plain(key)]
        holds = Document(value).convert(bool, f'"{key}"') == true
        stated = Holds(state, (Ref(id),))
        simulator.change(after(Situation(scene, domain=domain), [stated if holds else Negated(stated)]).scene)
        return f"{id} is {'' if holds else 'not '}{state}."
    keys = Document({key: value}).convert(thing_entries.ThingKeys, f'"{id}"')
    old = scene.things[id]
    adjectives = {**simulator._adjectives.get(id, {"is": old.attributes}), **thing_entries.adjectives_in(keys)}
    new = thing_entries.with_keys(old, keys, adjectives)
    thing_entries.check_states(Document(None), new, domain)
    scene = replace(scene, measures={**scene.measures, **thing_entries.measures_in(id, Document({key: value}), domain)})
    if key == "contains":
        kept = frozenset(fact for fact in scene.facts if fact[:2] != (key, id))
        scene = replace(scene, facts=kept | thing_entries.substances_in(id, keys))
    if key == "is":
        scene = replace(scene, facts=scene.facts - {(state, id) for state in domain.states})
    else:  # Its states may have changed since its adjectives were given.
        words = (word for word in new.attributes if plain(word) not in domain.state_words or word in old.attributes)
        new = replace(new, attributes=tuple(words))
    _check_marker(scene, new)
    if new.place != old.place:
        raise BadInput("A thing cannot become a place, nor a place a thing. Remove it and add it again.")
    if not new.container and (inside := scene.located("in", id)):
        raise BadInput(f'"{inside[0].id}" is still in "{id}". Move or remove it first.')
    if scene.gripper.holding == id and not new.movable:
        raise BadInput(f'The robot is holding "{id}". Move it first.')
    scene = _set_down(scene, id, box_of(new).centre) if key == "position" else _resized(scene, old, new)
    simulator.change(with_states(scene, domain))
    simulator._adjectives[id] = adjectives
    if key == "open" and new.open is not None:
        return f"{id} is {'open' if new.open else 'closed'}."
    if key == "powered" and new.powered is not None:
        return f"{id} is switched {'on' if new.powered else 'off'}."
    return f"{id} now has {_first_word(rest)[0].lower()}: {written}."


def _resized(scene: Scene, old: Thing, new: Thing) -> Scene:
    """The scene with a thing changed. If its height is new, it still rests on its support, and its load on it."""
    growth = extent_of(new)[2] - extent_of(old)[2]
    scene = scene.with_thing(new)
    if growth and new.location and new.location.relation in ("on", "in"):
        scene = scene.with_thing(replace(new, position=plus(box_of(new).centre, (0.0, 0.0, growth / 2))))
    things = dict(scene.things)
    if rise := box_of(things[new.id]).top - box_of(old).top:
        for above in scene.located("on", new.id):
            things |= _raised(scene, above, rise)
    return replace(scene, things=things)


def _fail(simulator: Simulated, text: str) -> str:
    word, count = _first_word(text)
    names = {primitive.name.lower(): primitive.name for primitive in simulator.primitives}
    name, times = names.get(word.lower(), word), Document(count or "1").convert(Count, "the number of tries")
    simulator.fail(name, times)
    if times == 0:
        return f"{name} works again."
    return f"The next try of {name} will fail." if times == 1 else f"The next {times} tries of {name} will fail."


def _fault(simulator: Simulated, text: str) -> str:
    if not isinstance(simulator, Faulty):
        raise BadInput("This simulator has no sensors, so it has no faults to feel.")
    match text.lower().split():
        case ["bump" | "push" as kind, *size] if len(size) < 2:
            force = Document(size[0]).convert(_Force, "the force") if size else BUMP_FORCE
            simulator.inject("bump" if kind == "bump" else "push", force=force)
            return f"Something will {kind} the gripper, with {force:g} N."
        case ["slip"]:
            simulator.inject("slip")
            return "What the robot carries will slip."
        case ["mute"]:
            simulator.inject("mute")
            return "The sensors will go silent for one action."
    raise _usage("/fault")


def _whereabouts(scene: Scene, id: str) -> str:
    thing = scene.things[id]
    if thing.location:
        return f"{id} is {thing.location.relation} {thing.location.of}."
    return f"{id} is at {' '.join(f'{number:g}' for number in box_of(thing).centre)}."


_DIRECTIONS: dict[str, Callable[[Simulated, str], str]] = {
    "/add": _add,
    "/remove": _remove,
    "/move": _move,
    "/set": _set,
    "/fail": _fail,
    "/fault": _fault,
}
