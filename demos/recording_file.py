"""Recordings as JSON Lines: a header, a line for each sample or mark, and a last line that shows it is whole."""

from __future__ import annotations

import json
import math
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any, TypeVar, cast, get_args

from demos.geometry import unit, vector
from demos.recording import PHASES, Grip, Mark, Mover, Pose, Recording, Said, Sample, Switch, Wrench
from grammar.frames import Vector
from lexicon.errors import BadInput
from task_memory.scene import UPRIGHT, Location, Thing
from task_memory.texts import read_text

VERSION = 1
_MOST_BYTES = 200_000_000
_FORMAT = "showtell_recording"
_RELATIONS = ("on", "in", "at", "with")
_ADJECTIVES = ("size", "shape", "color", "material", "is")
_SAMPLE_KEYS = frozenset({"t", "hand", "wrist", "opening", "wrench", "grasping", "things", "phase"})
_FURTHEST = 1e4
"""Metres. Anything further is not a position in metres."""

T = TypeVar("T")
Fields = Mapping[str, Any]


class _Malformed(Exception):
    """What is wrong with a line. The reader adds the file and the line's number."""


def read_recording(path: Path) -> Recording:
    """Raises `BadInput`, with the line and the cause, for anything but a whole and well-formed recording."""
    text = read_text(path, _MOST_BYTES)
    lines = [(number, line) for number, line in enumerate(text.split("\n"), 1) if line.strip()]
    if not lines:
        raise BadInput(f"{path}: the recording is empty")
    samples: list[Sample] = []
    marks: list[Mark] = []
    number = lines[0][0]
    try:
        mover, things, continuous = _header(_fields(lines[0][1]))
        if not _is_end(lines[-1][1]):
            raise BadInput(f'{path}: the recording is cut off at line {lines[-1][0]}: it must end with {{"end": true}}')
        for number, line in lines[1:-1]:  # noqa: B007 (the handler names the line)
            fields = _fields(line)
            if "mark" in fields:
                marks.append(_mark(fields, things))
                continue
            sample = _sample(fields, things)
            if samples and sample.time < samples[-1].time:
                raise _Malformed(f"time runs backwards, from {samples[-1].time:g} to {sample.time:g} s")
            samples.append(sample)
    except _Malformed as error:
        raise BadInput(f"{path}, line {number}: {error}") from error
    if not samples and not marks:
        raise BadInput(f"{path}: the recording is empty: it has no sample and no mark")
    marks.sort(key=lambda mark: mark.time)
    return Recording(str(path), mover, things, tuple(samples), tuple(marks), continuous)


def write_recording(recording: Recording, path: Path) -> None:
    lines = (json.dumps(fields, ensure_ascii=False) + "\n" for fields in _lines(recording))
    try:
        path.write_text("".join(lines), encoding="utf-8")
    except OSError as error:
        raise BadInput(f"{path}: cannot be written: {error.strerror}") from error


def _fields(line: str) -> Fields:
    try:
        fields = json.loads(line)
    except (ValueError, RecursionError) as error:
        raise _Malformed("this is not JSON, and a recording has one JSON object a line") from error
    return _typed(fields, dict, "the line")


def _is_end(line: str) -> bool:
    try:
        return _fields(line).get("end") is True
    except _Malformed:
        return False


def _typed(value: object, kind: type[T], what: str) -> T:
    if not isinstance(value, kind):
        names = {dict: "a JSON object", str: "text", bool: "true or false", int: "a whole number", list: "a list"}
        raise _Malformed(f"{what} must be {names[kind]}")
    return value


def _optional(fields: Fields, key: str, kind: type[T]) -> T | None:
    return None if fields.get(key) is None else _typed(fields[key], kind, f'"{key}"')


def _one_of(fields: Fields, key: str, choices: tuple[T, ...]) -> T:
    if fields.get(key) not in choices:
        raise _Malformed(f'"{key}" must be one of {", ".join(map(str, choices))}')
    return cast(T, fields[key])


def _number(value: object, what: str) -> float | None:
    """`None` for a value that was not measured."""
    if value is None:
        return None
    if isinstance(value, bool) or not isinstance(value, int | float):
        raise _Malformed(f"{what} must be a number")
    return float(value) if abs(value) < 1e300 else None


def _numbers(value: object, what: str, *counts: int) -> list[float] | None:
    if value is None:
        return None
    if not isinstance(value, list) or len(value) not in counts:
        raise _Malformed(f"{what} must be a list of {' or '.join(map(str, counts))} numbers")
    numbers = [number for item in value if (number := _number(item, f"each part of {what}")) is not None]
    return numbers if len(numbers) == len(value) else None


def _vector(value: object, what: str) -> Vector | None:
    numbers = _numbers(value, what, 3)
    if numbers and math.hypot(*numbers) > _FURTHEST:
        raise _Malformed(f"{what} is too large to be in metres")
    return vector(numbers) if numbers else None


def _pose(value: object, what: str) -> Pose | None:
    numbers = _numbers(value, what, 3, 7)
    if numbers is None or (position := _vector(numbers[:3], what)) is None:
        return None
    orientation = unit(numbers[3:]) if numbers[3:] else UPRIGHT
    if orientation is None:
        raise _Malformed(f"the quaternion of {what} is zero")
    return Pose(position, orientation)


def _time(fields: Fields) -> float:
    time = _number(fields.get("t"), '"t"')
    if time is None:
        raise _Malformed('"t", the time in seconds, is missing')
    return time


def _known(id: str, things: Mapping[str, object]) -> str:
    if id not in things:
        raise _Malformed(f'"{id}" is not among the things of the header')
    return id


def _location(fields: Fields, things: Mapping[str, object]) -> Location | None:
    for relation in _RELATIONS:
        if (of := _optional(fields, relation, str)) is not None:
            return Location(cast(Any, relation), _known(of, things))
    return None


def _header(fields: Fields) -> tuple[Mover, dict[str, Thing], bool]:
    if _FORMAT not in fields:
        raise _Malformed(f'this is not a recording, whose first line has "{_FORMAT}": {VERSION}')
    if fields[_FORMAT] != VERSION:
        raise _Malformed(f"the format's version is {fields[_FORMAT]}, and this Showtell reads {VERSION}")
    listed = _optional(fields, "things", dict) or {}
    things = {id: _thing(id, _typed(keys, dict, f'the thing "{id}"'), listed) for id, keys in listed.items()}
    return _one_of(fields, "mover", get_args(Mover)), things, _optional(fields, "continuous", bool) is not False


def _words(fields: Fields, *keys: str) -> tuple[str, ...]:
    listed = {key: value if isinstance(value := fields.get(key, []), list) else [value] for key in keys}
    return tuple(_typed(word, str, f'"{key}"') for key, words in listed.items() for word in words)


def _thing(id: str, keys: Fields, things: Mapping[str, object]) -> Thing:
    kind = _optional(keys, "kind", str)
    if not kind or not kind.strip():
        raise _Malformed(f'the thing "{id}" has no "kind"')
    return Thing(
        id,
        kind,
        names=_words(keys, "name"),
        attributes=_words(keys, *_ADJECTIVES),
        place=bool(_optional(keys, "place", bool)),
        fixed=bool(_optional(keys, "fixed", bool)),
        container=bool(_optional(keys, "container", bool)),
        open=_optional(keys, "open", bool),
        powered=_optional(keys, "powered", bool),
        location=_location(keys, things),
        position=_vector(keys.get("position"), '"position"'),
        extent=_vector(keys.get("extent"), '"extent"'),
        orientation=unit(_numbers(keys.get("orientation"), '"orientation"', 4) or UPRIGHT) or UPRIGHT,
        weight=_number(keys.get("weight"), '"weight"'),
        marker=_optional(keys, "marker", int),
    )


def _sample(fields: Fields, things: Mapping[str, Thing]) -> Sample:
    if unknown := fields.keys() - _SAMPLE_KEYS:
        raise _Malformed(f'a sample has no key "{min(unknown)}": its keys are {", ".join(sorted(_SAMPLE_KEYS))}')
    seen = (_optional(fields, "things", dict) or {}).items()
    wrench = _numbers(fields.get("wrench"), '"wrench"', 6)
    return Sample(
        _time(fields),
        hand=_pose(fields.get("hand"), '"hand"'),
        opening=_number(fields.get("opening"), '"opening"'),
        things={_known(id, things): pose for id, value in seen if (pose := _pose(value, f'the pose of "{id}"'))},
        wrist=_vector(fields.get("wrist"), '"wrist"'),
        wrench=cast(Wrench, tuple(wrench)) if wrench else None,
        grasping=_optional(fields, "grasping", bool),
        phase=None if fields.get("phase") is None else _one_of(fields, "phase", PHASES),
    )


def _mark(fields: Fields, things: Mapping[str, Thing]) -> Mark:
    kind = _one_of(fields, "mark", ("pick", "place", "drop", "open", "powered", "said"))
    if kind == "said":
        return Said(_time(fields), _typed(fields.get("text"), str, '"text"'))
    if kind in ("open", "powered"):
        switched = _known(_typed(fields.get("thing"), str, '"thing"'), things)
        return Switch(_time(fields), switched, cast(Any, kind), _typed(fields.get("value"), bool, '"value"'))
    thing = _optional(fields, "thing", str)
    return Grip(_time(fields), cast(Any, kind), thing and _known(thing, things), _location(fields, things))


def _lines(recording: Recording) -> Iterator[Fields]:
    things = {id: _thing_fields(thing) for id, thing in recording.things.items()}
    yield {_FORMAT: VERSION, "mover": recording.mover, "continuous": recording.continuous, "things": things}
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
    fields = {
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
