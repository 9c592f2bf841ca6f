"""Recordings as JSON Lines: a header, a line for each sample or mark, and a last line that shows it is whole."""

from __future__ import annotations

import json
import re
from collections.abc import Collection, Mapping
from pathlib import Path
from typing import Literal, get_args

from showtell.demos import fields as checked
from showtell.demos.fields import Fields, Malformed
from showtell.demos.recording import (
    GRIPS,
    MOST_SAMPLES,
    PHASES,
    WIDEST_OPENING,
    Grip,
    Mark,
    Mover,
    Pose,
    Recording,
    Said,
    Sample,
    Switch,
    Wrench,
)
from showtell.demos.recording_lines import FORMAT, VERSION, lines_of
from showtell.lexicon.errors import BadInput
from showtell.lexicon.hints import nearest, quoted
from showtell.task_memory.scene import ROBOT, UPRIGHT, Location, Scene, Thing
from showtell.task_memory.texts import read_text, write_text

MOST_BYTES = 100_000_000
LONGEST_LINE = 2_000_000
MOST_THINGS = 2_500
MOST_MARKS = 1_000
MOST_SIGHTINGS = 1_000_000
"""Poses of things, in all the samples together."""
_MOST_STACKED = 100
_MOST_WORDS = 20
_LATEST = 1e11
"""Seconds. A clock that counts them from 1970 fits, and one that counts milliseconds does not."""

_RELATIONS: tuple[Literal["on", "in", "at", "with"], ...] = ("on", "in", "at", "with")
_STATES: tuple[Literal["open", "powered"], ...] = ("open", "powered")
_ADJECTIVES = ("size", "shape", "color", "material", "is")
_FLAGS = ("place", "fixed", "container", *_STATES)
_THING_KEYS = (
    "kind",
    "name",
    *_ADJECTIVES,
    *_FLAGS,
    *_RELATIONS,
    "position",
    "extent",
    "orientation",
    "weight",
    "marker",
)
_SAMPLE_KEYS = ("t", "hand", "wrist", "opening", "wrench", "grasping", "things", "phase", "mark")
_IDS = "the things of the header"


def read_recording(path: Path) -> Recording:
    """Raises `BadInput`, with the line and the cause, for anything but a whole and well-formed recording."""
    (first, header), *lines = _numbered_lines(path)
    with checked.found_in(f"{path}, line {first}"):
        mover, things, continuous = _header(_fields(header))
    last, end = lines.pop() if lines else (first, header)
    with checked.found_in(f"{path}, line {last}"):
        is_whole = _is_end(end)
    if not is_whole:
        raise BadInput(f'{path}: the recording is cut off at line {last}: it must end with {{"end": true}}')
    samples: list[Sample] = []
    marks: list[Mark] = []
    sightings = 0
    for number, line in lines:
        try:
            entry = _entry(_fields(line), things)
            if isinstance(entry, Sample):
                if samples and entry.time < samples[-1].time:
                    raise Malformed(f"time runs backwards, from {samples[-1].time:.15g} to {entry.time:.15g} s.")
                samples.append(entry)
                sightings += len(entry.things)
            else:
                marks.append(entry)
            _check_count(len(marks), MOST_MARKS, "marks")
            _check_count(sightings, MOST_SIGHTINGS, "poses of things")
        except Malformed as error:
            raise BadInput(f"{path}, line {number}: {error}") from None
    if not samples and not marks:
        raise BadInput(f"{path}: the recording is empty: it has no sample and no mark")
    marks.sort(key=lambda mark: mark.time)
    return Recording(str(path), mover, things, tuple(samples), tuple(marks), continuous)


def write_recording(recording: Recording, path: Path) -> None:
    write_text(path, "".join(json.dumps(fields, ensure_ascii=False) + "\n" for fields in lines_of(recording)))


def _numbered_lines(path: Path) -> list[tuple[int, str]]:
    text = read_text(path, MOST_BYTES)
    with checked.found_in(path):
        _check_count(text.count("\n"), MOST_SAMPLES, "lines")
    lines = [(number, line) for number, line in enumerate(text.split("\n"), 1) if line.strip()]
    if not lines:
        raise BadInput(f"{path}: the recording is empty")
    return lines


def _check_count(count: int, most: int, what: str) -> None:
    if count > most:
        raise Malformed(f"there are more than {most:,} {what}, which is the limit.")


def _fields(line: str) -> Fields:
    _check_count(len(line), LONGEST_LINE, "characters in the line")
    if not line.lstrip().startswith("{") or line.strip() == "{":
        raise Malformed(f"this is not JSON in curly brackets, as each line of a recording is: {quoted(line.strip())}")
    return checked.keyed(checked.from_json(line), "the line")


def _is_end(line: str) -> bool:
    """A broken line that was meant for the end, and has its closing bracket, is a slip and no loss."""
    try:
        return bool(checked.flag(_fields(line).get("end"), '"end"'))
    except Malformed:
        if re.match(r"\W*end\b.*}", line, re.IGNORECASE):
            raise
        return False


def _header(fields: Fields) -> tuple[Mover, dict[str, Thing], bool]:
    if FORMAT not in fields and not nearest(FORMAT, fields, 0.7):
        raise Malformed(f'this is not a recording, whose first line has "{FORMAT}": {VERSION}')
    version = checked.number(checked.required(fields, FORMAT, "the header"), "the format's version", 0, 1e9)
    if version != VERSION:
        raise Malformed(f"the format's version is {version or 0:g}, and this Showtell reads {VERSION}.")
    checked.check_keys(fields, "the header", (FORMAT, "mover", "continuous", "things"))
    mover: Mover = checked.choice(fields.get("mover"), '"mover"', get_args(Mover))
    return mover, _things(_listing(fields)), checked.flag(fields.get("continuous"), '"continuous"') is not False


def _listing(fields: Fields) -> Fields:
    return {} if fields.get("things") is None else checked.entries(fields["things"], '"things"')


def _things(listing: Fields) -> dict[str, Thing]:
    _check_count(len(listing), MOST_THINGS, "things")
    for id in listing:
        if checked.text(id, "a thing's id") == ROBOT:
            raise Malformed(f'the id "{ROBOT}" is kept for the robot itself. Choose another.')
    scene = Scene({id: _thing(id, keys, listing) for id, keys in listing.items()})
    for id in scene.things:
        for height, location in enumerate(scene.supports(id), 1):
            if location.of == id:
                raise Malformed(f"{quoted(id)} is on or in itself, or in a circle of things that are on one another.")
            _check_count(height, _MOST_STACKED, "things on or in one another")
    return dict(scene.things)


def _thing(id: str, value: object, ids: Collection[str]) -> Thing:
    keys = checked.keyed(value, f"the thing {quoted(id)}", _THING_KEYS)

    def what(key: str) -> str:
        return f'"{key}" of {quoted(id)}'

    def words(*named: str) -> tuple[str, ...]:
        given = {key: keys[key] for key in named if keys.get(key) is not None}
        listed = [(key, word) for key, each in given.items() for word in (each if isinstance(each, list) else [each])]
        _check_count(len(listed), _MOST_WORDS, f"names or adjectives for {quoted(id)}")
        return tuple(checked.text(word, what(key)) for key, word in listed)

    place, fixed, container, is_open, powered = (checked.flag(keys.get(key), what(key)) for key in _FLAGS)
    marker = checked.number(keys.get("marker"), what("marker"), 0, 1e6)
    if marker is not None and not marker.is_integer():
        raise Malformed(f"{what('marker')} must be a whole number.")
    return Thing(
        id,
        checked.text(checked.required(keys, "kind", f"the thing {quoted(id)}"), what("kind")),
        names=words("name"),
        attributes=words(*_ADJECTIVES),
        place=bool(place),
        fixed=bool(fixed),
        container=bool(container),
        open=is_open,
        powered=powered,
        location=_location(keys, ids),
        position=checked.position(keys.get("position"), what("position")),
        extent=checked.position(keys.get("extent"), what("extent"), low=0),
        orientation=checked.rotation(keys.get("orientation"), what("orientation")) or UPRIGHT,
        weight=checked.number(keys.get("weight"), what("weight"), 0, 1e6, "kilograms"),
        marker=None if marker is None else int(marker),
    )


def _location(fields: Fields, ids: Collection[str]) -> Location | None:
    given = [relation for relation in _RELATIONS if fields.get(relation) is not None]
    if len(given) > 1:
        raise Malformed(f'there are both "{given[0]}" and "{given[1]}". Say only where the thing is directly.')
    return Location(given[0], checked.known_id(fields[given[0]], _IDS, ids)) if given else None


def _entry(fields: Fields, things: Mapping[str, Thing]) -> Sample | Mark:
    if "end" in fields or FORMAT in fields:
        raise Malformed("a recording ends or begins here, in the middle of the file. Keep to one in a file.")
    return _sample(fields, things) if fields.get("mark") is None else _mark(fields, things)


def _time(fields: Fields) -> float:
    return checked.measured(
        checked.number(fields.get("t"), '"t"', -_LATEST, _LATEST, "seconds"), '"t", the time in seconds,'
    )


def _pose(value: object, what: str) -> Pose | None:
    if value is None:
        return None
    parts = checked.listed(value, what, 3, 7)
    position = checked.position(parts[:3], what)
    orientation = checked.rotation(parts[3:], f"the quaternion of {what}") if parts[3:] else UPRIGHT
    return Pose(position, orientation) if position and orientation else None


def _wrench(value: object) -> Wrench | None:
    parts = checked.numbers(value, '"wrench"', 6, -1e4, 1e4, "newtons")
    return (parts[0], parts[1], parts[2], parts[3], parts[4], parts[5]) if parts else None


def _sample(fields: Fields, things: Mapping[str, Thing]) -> Sample:
    checked.check_keys(fields, "a sample", _SAMPLE_KEYS)
    seen = {checked.known_id(id, _IDS, things): value for id, value in _listing(fields).items()}
    return Sample(
        _time(fields),
        hand=_pose(fields.get("hand"), '"hand"'),
        opening=checked.number(fields.get("opening"), '"opening"', -0.01, WIDEST_OPENING, "metres"),
        things={id: pose for id, value in seen.items() if (pose := _pose(value, f'the pose of "{id}"'))},
        wrist=checked.position(fields.get("wrist"), '"wrist"'),
        wrench=_wrench(fields.get("wrench")),
        grasping=checked.flag(fields.get("grasping"), '"grasping"'),
        phase=None if fields.get("phase") is None else checked.choice(fields["phase"], '"phase"', PHASES),
    )


def _mark(fields: Fields, things: Mapping[str, Thing]) -> Mark:
    kind = checked.choice(fields["mark"], '"mark"', (*GRIPS, *_STATES, "said"))
    what = f'the mark "{kind}"'
    if kind == "said":
        checked.check_keys(fields, what, ("t", "mark", "text"))
        return Said(_time(fields), checked.text(checked.required(fields, "text", what), '"text"'))
    if kind in _STATES:
        checked.check_keys(fields, what, ("t", "mark", "thing", "value"))
        switched = checked.known_id(checked.required(fields, "thing", what), _IDS, things)
        value = bool(checked.flag(checked.required(fields, "value", what), '"value"'))
        return Switch(_time(fields), switched, checked.choice(kind, what, _STATES), value)
    checked.check_keys(fields, what, ("t", "mark", "thing", *(() if kind == "pick" else _RELATIONS)))
    thing = None if fields.get("thing") is None else checked.known_id(fields["thing"], _IDS, things)
    return Grip(_time(fields), checked.choice(kind, what, GRIPS), thing, _location(fields, things))
