"""From a recording to a demonstration: the steps that were shown, in terms that outlast the ids."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Collection, Mapping, Sequence
from dataclasses import replace
from pathlib import PurePath
from typing import TYPE_CHECKING

from showtell.demos.demonstration import (
    Actor,
    Demonstration,
    Displacement,
    ShownStep,
    Spoken,
    Standing,
    Toggle,
    Unusable,
)
from showtell.demos.geometry import rounded
from showtell.demos.handling import Handling, marked_handlings
from showtell.demos.parameterisation import Involvement, cast
from showtell.demos.recording import Grip, Pose, Recording, Said, Switch
from showtell.demos.support_relations import landing, resting_place, resting_places
from showtell.grammar.frames import Command, Description, Pronoun, Ref, Slot, Task, Term
from showtell.grammar.walking import find, rewritten
from showtell.lexicon.errors import BadInput
from showtell.lexicon.immutable import immutable
from showtell.task_memory.geometry import load_of
from showtell.task_memory.scene import Location, Scene, Thing
from showtell.task_memory.situation import Situation
from showtell.task_memory.skills import Noun

if TYPE_CHECKING:
    from showtell.demos.segmentation.classifier import Classifier

_MOST_AROUND = 12
_NUDGE = 0.01
"""Metres. A thing that ends nearer than this to where it began was not moved."""


@immutable
class Observation:
    """A recording with its handlings worked out, and each thing's location at the start."""

    recording: Recording
    handlings: Sequence[Handling]


def observe(recording: Recording, classifier: Classifier | None = None) -> Observation:
    """Raises `Unusable` if a hand's movements cannot be made out, and `BadInput` if the recording makes no sense."""
    if recording.mover == "hand" and not any(isinstance(mark, Grip) for mark in recording.marks):
        from showtell.demos.segmentation.moves import seen_handlings  # Only this needs numpy.

        recording, handlings = seen_handlings(recording, classifier)
    else:
        handlings = marked_handlings(recording)
    if recording.mover != "unseen":
        places = resting_places(Scene(recording.things))
        found = {id: replace(t, location=t.location or places.get(id)) for id, t in recording.things.items()}
        recording = replace(recording, things=found)
    return Observation(recording, handlings)


def demonstration(
    observation: Observation, task: Task, earlier: Sequence[Demonstration] = (), nouns: Mapping[str, Noun] | None = None
) -> Demonstration:
    """Raises `Unusable` if nothing was shown."""
    recording = observation.recording
    start = Situation(Scene(recording.things), nouns=nouns or {})
    done = _steps(observation)
    # If it all comes to nothing, the person first put things back so as to show the last move.
    steps = _pruned(done, start.scene) or done[-1:]
    if not steps:
        raise Unusable(f"{recording.source}: nothing was moved, opened or switched")
    moves = [step for step in steps if isinstance(step, Displacement)]
    spoken = [thing.id for step in steps if isinstance(step, Spoken) for thing in _named(step.step, start)]
    involved = [
        *(step.thing for step in steps if not isinstance(step, Spoken)),
        *(at.of for move in moves for at in (move.rest, move.origin) if at),
        *spoken,
    ]
    ids = list(dict.fromkeys([*involved, *(standing.key for move in moves for standing in move.around)]))
    moved_before = {move.thing for shown in earlier for move in shown.moves}
    roles = cast(start, ids, task, Involvement({move.thing: move.rest for move in moves}, involved), moved_before)
    keys = {id: key for id, (key, _) in roles.items()}
    actors = {key: Actor(term, _keyed(start.scene.things[id], keys)) for id, (key, term) in roles.items()}
    kept = [_in_words(step, roles, keys, start) for step in steps]
    shared = {key for key, count in Counter(keys.values()).items() if count > 1}
    return Demonstration(PurePath(recording.source).name, tuple(actors.values()), _once(kept, shared))


def _steps(observation: Observation) -> list[ShownStep]:
    """In order, and still by id."""
    recording, steps = observation.recording, list[ShownStep]()
    events: list[tuple[float, Handling | Switch | Said]] = [(each.released, each) for each in observation.handlings]
    events += [(mark.time, mark) for mark in recording.marks if not isinstance(mark, Grip)]
    scene, moved = Scene(recording.things), {handling.thing for handling in observation.handlings}
    for _, event in sorted(events, key=lambda event: event[0]):
        match event:
            case Switch(_, thing, state, value):
                steps.append(Toggle(thing, state, value))
                was = scene.things[thing]
                scene = scene.with_thing(replace(was, open=value) if state == "open" else replace(was, powered=value))
            case Said(time, text, step):
                if step is None:
                    raise BadInput(f'{recording.source}: what is said at {time:g} s, "{text}", is not a step')
                steps.append(Spoken(step))
            case Handling():
                move, scene = _move(event, scene, moved)
                steps.append(move)
    return steps


def _move(handling: Handling, scene: Scene, moved: Collection[str]) -> tuple[Displacement, Scene]:
    id, origin = handling.thing, scene.things[handling.thing].location
    things = dict(scene.things)
    for other, pose in handling.poses.items():
        if (pose.position, pose.orientation) != (things[other].position, things[other].orientation):
            things[other] = replace(things[other], position=pose.position, orientation=pose.orientation)
    rest = handling.location or resting_place(Scene(things), id, handling.dropped, moved)
    dropped = handling.dropped
    if not handling.location and (landed := landing(things[id], rest, things, dropped, scene.things[id])):
        things[id], dropped = replace(things[id], position=landed), True
    scene = Scene({**things, id: replace(things[id], location=rest)})
    here, load = things[id].position, {id, *(thing.id for thing in load_of(scene, id))}
    place = scene.place_of(id)
    apart = {
        other.id: -1.0 if rest and other.id == rest.of else math.dist(here, other.position)
        for other in things.values()
        if here and other.position and other.id not in load and scene.place_of(other.id) == place
    }
    around = tuple(Standing(near, _pose(things[near])) for near in sorted(apart, key=apart.__getitem__)[:_MOST_AROUND])
    precise = not dropped and here is not None
    return Displacement(id, origin, rest, here and rounded(here), precise, around, None, handling.stretches), scene


def _pose(thing: Thing) -> Pose:
    x, y, z, w = (round(part, 4) + 0.0 for part in thing.orientation)
    return Pose(rounded(thing.position or (0.0, 0.0, 0.0)), (x, y, z, w))


def _pruned(steps: Sequence[ShownStep], start: Scene) -> list[ShownStep]:
    """A thing that is moved twice in a row was corrected, or passed from hand to hand. Only where it ends counts."""
    kept: list[ShownStep] = []
    for step in steps:
        if (
            isinstance(step, Displacement)
            and kept
            and isinstance(last := kept[-1], Displacement)
            and last.thing == step.thing
        ):
            kept.pop()
            step = replace(step, origin=last.origin)
            earlier = [move.position for move in kept if isinstance(move, Displacement) and move.thing == last.thing]
            began = earlier[-1] if earlier else start.things[last.thing].position
            back = not step.precise or (began and step.position and math.dist(began, step.position) < _NUDGE)
            if step.rest == step.origin and back:
                continue
        kept.append(step)
    return kept


def _named(step: Command, start: Situation) -> list[Thing]:
    terms: list[Term] = [*find(step, Ref), *(term for term in find(step, Description) if term.limit == "the")]
    fitting = (start.fitting(term) for term in terms)
    return [things[0] for things in fitting if len(things) == 1 and things[0].id in start.scene.things]


def _location(location: Location | None, keys: Mapping[str, str]) -> Location | None:
    return replace(location, of=keys[location.of]) if location and location.of in keys else None


def _keyed(thing: Thing, keys: Mapping[str, str]) -> Thing:
    pose = _pose(thing)
    position, location = thing.position and pose.position, _location(thing.location, keys)
    return replace(thing, id=keys[thing.id], location=location, position=position, orientation=pose.orientation)


def _in_words(
    step: ShownStep, roles: Mapping[str, tuple[str, Term]], keys: Mapping[str, str], start: Situation
) -> ShownStep:
    def named(part: object) -> Term | None:
        if isinstance(part, Pronoun) and part.refers:
            return rewritten(part.refers, named)
        if isinstance(part, Ref) and part.id in roles:
            return roles[part.id][1]
        things = start.fitting(part) if isinstance(part, Description) and part.limit == "the" else []
        term = roles[things[0].id][1] if len(things) == 1 and things[0].id in roles else None
        return term if isinstance(term, Slot) else None

    match step:
        case Spoken(command):
            return Spoken(rewritten(command, named))
        case Toggle():
            return replace(step, thing=keys[step.thing])
    around = tuple(replace(standing, key=keys[standing.key]) for standing in step.around)
    origin, rest = _location(step.origin, keys), _location(step.rest, keys)
    return replace(step, thing=keys[step.thing], origin=origin, rest=rest, around=around)


def _once(steps: Sequence[ShownStep], shared: Collection[str]) -> tuple[ShownStep, ...]:
    """The moves of things that share a key are one step, which stands where the last of them did."""
    last = {step.thing: step for step in steps if isinstance(step, Displacement) and step.thing in shared}
    return tuple(
        replace(step, precise=False) if isinstance(step, Displacement) and step.thing in last else step
        for step in steps
        if not isinstance(step, Displacement) or last.get(step.thing, step) is step
    )
