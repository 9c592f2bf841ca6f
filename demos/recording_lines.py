"""A recording as the JSON objects of its file, one for each line."""

from __future__ import annotations

import math
from collections.abc import Iterator
from typing import TypeAlias

from showtell.demos.recording import Grip, Mark, Pose, Recording, Said, Sample, Switch
from showtell.task_memory.scene import UPRIGHT, Location, Thing

Fields: TypeAlias = dict[str, object]

FORMAT = "showtell_recording"
VERSION = 1


def lines_of(recording: Recording) -> Iterator[Fields]:
    things = {id: _thing_fields(thing) for id, thing in recording.things.items()}
    yield {FORMAT: VERSION, "mover": recording.mover, "continuous": recording.continuous, "things": things}
    entries: list[Sample | Mark] = [*recording.samples, *recording.marks]
    for entry in sorted(entries, key=lambda entry: entry.time):
        fields = {"t": round(entry.time, 6), **_entry_fields(entry)}
        yield {key: value for key, value in fields.items() if value not in (None, {})}
    yield {"end": True}


def _listed(values: tuple[float, ...] | None) -> list[float | None] | None:
    return None if values is None else [round(value, 5) if math.isfinite(value) else None for value in values]


def _pose_list(pose: Pose | None) -> list[float | None] | None:
    return None if pose is None else _listed(pose.position + (() if pose.orientation == UPRIGHT else pose.orientation))


def _location_fields(location: Location | None) -> Fields:
    return {location.relation: location.of} if location else {}


def _thing_fields(thing: Thing) -> Fields:
    fields: Fields = {
        "kind": thing.kind,
        "name": thing.names or None,
        "is": thing.attributes or None,
        "place": thing.place or None,
        "fixed": thing.fixed or None,
        "container": thing.container or None,
        "open": thing.open,
        "powered": thing.powered,
        **_location_fields(thing.location),
        "position": _listed(thing.position),
        "extent": _listed(thing.extent),
        "orientation": None if thing.orientation == UPRIGHT else _listed(thing.orientation),
        "weight": thing.weight,
        "marker": thing.marker,
    }
    return {key: value for key, value in fields.items() if value is not None}


def _entry_fields(entry: Sample | Mark) -> Fields:
    match entry:
        case Grip(_, kind, thing, location):
            return {"mark": kind, "thing": thing, **_location_fields(location)}
        case Switch(_, thing, state, value):
            return {"mark": state, "thing": thing, "value": value}
        case Said(_, text):
            return {"mark": "said", "text": text}
    return {
        "hand": _pose_list(entry.hand),
        "wrist": _listed(entry.wrist),
        "opening": None if entry.opening is None else round(entry.opening, 5),
        "wrench": _listed(entry.wrench),
        "grasping": entry.grasping,
        "things": {id: _pose_list(pose) for id, pose in entry.things.items()},
        "phase": entry.phase,
    }
