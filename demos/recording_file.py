"""Recordings as JSON Lines: a header, a line for each sample or mark, and a last line that shows it is whole."""

from __future__ import annotations

import json
import re
from collections.abc import Collection, Mapping, Sequence
from pathlib import Path
from typing import Literal

import msgspec

from showtell.demos.file_values import rotation
from showtell.demos.geometry import vector
from showtell.demos.recording import (
    MOST_SAMPLES,
    Grip,
    GripKind,
    Mark,
    Mover,
    Pose,
    Recording,
    Said,
    Sample,
    Switch,
)
from showtell.demos.recording_keys import (
    HeaderKeys,
    Located,
    PickKeys,
    PoseParts,
    PositionParts,
    RecordedThingKeys,
    ReleaseKeys,
    SaidKeys,
    SampleKeys,
    SwitchKeys,
    Unmeasured,
)
from showtell.demos.recording_lines import FORMAT, VERSION, lines_of
from showtell.grammar.frames import Vector
from showtell.lexicon.errors import BadInput
from showtell.lexicon.hints import nearest, quoted
from showtell.task_memory.documents import Count, Document, parse_json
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

_RELATIONS: tuple[Literal["on", "in", "at", "with"], ...] = ("on", "in", "at", "with")
_IDS = "the things of the header"


def read_recording(path: Path) -> Recording:
    """Raises `BadInput`, with the line and the cause, for anything but a whole and well-formed recording."""
    (first, header), *lines = _numbered_lines(path)
    mover, things, continuous = _header(_document(path, first, header))
    last, end = lines.pop() if lines else (first, header)
    if not _is_end(path, last, end):
        raise BadInput(f'{path}: the recording is cut off at line {last}: it must end with {{"end": true}}')
    samples: list[Sample] = []
    marks: list[Mark] = []
    sightings = 0
    for number, text in lines:
        line = _document(path, number, text)
        if isinstance(entry := _entry(line, things), Sample):
            if samples and entry.time < samples[-1].time:
                raise line.error((), f"time runs backwards, from {samples[-1].time:.15g} to {entry.time:.15g} s.")
            samples.append(entry)
            sightings += len(entry.things)
            _check_count(line, sightings, MOST_SIGHTINGS, "poses of things")
        else:
            marks.append(entry)
            _check_count(line, len(marks), MOST_MARKS, "marks")
    if not samples and not marks:
        raise BadInput(f"{path}: the recording is empty: it has no sample and no mark")
    marks.sort(key=lambda mark: mark.time)
    return Recording(str(path), mover, things, tuple(samples), tuple(marks), continuous)


def write_recording(recording: Recording, path: Path) -> None:
    write_text(path, "".join(json.dumps(fields, ensure_ascii=False) + "\n" for fields in lines_of(recording)))


def _numbered_lines(path: Path) -> list[tuple[int, str]]:
    text = read_text(path, MOST_BYTES)
    _check_count(Document(None, str(path)), text.count("\n"), MOST_SAMPLES, "lines")
    lines = [(number, line) for number, line in enumerate(text.split("\n"), 1) if line.strip()]
    if not lines:
        raise BadInput(f"{path}: the recording is empty")
    return lines


def _check_count(where: Document, count: int, most: int, what: str) -> None:
    if count > most:
        raise where.error((), f"there are more than {most:,} {what}, which is the limit.")


def _document(path: Path, number: int, line: str) -> Document:
    where = Document(None, str(path), {(): number})
    _check_count(where, len(line), LONGEST_LINE, "characters in the line")
    if not line.lstrip().startswith("{") or line.strip() == "{":
        cause = f"this is not JSON in curly brackets, as each line of a recording is: {quoted(line.strip())}"
        raise where.error((), cause)
    return parse_json(line, where.source, number)


def _is_end(path: Path, number: int, line: str) -> bool:
    """A broken line that was meant for the end, and has its closing bracket, is a slip and no loss."""
    try:
        return bool(_document(path, number, line).at("end").convert(bool | None, '"end"'))
    except BadInput:
        if re.match(r"\W*end\b.*}", line, re.IGNORECASE):
            raise
        return False


def _header(line: Document) -> tuple[Mover, dict[str, Thing], bool]:
    if not nearest(FORMAT, line.convert(dict[str, Document], "the header"), 0.7):
        raise line.error((), f'this is not a recording, whose first line has "{FORMAT}": {VERSION}')
    if (version := line.required(FORMAT, "the header").convert(Count, "the format's version")) != VERSION:
        raise line.error((), f"the format's version is {version}, and this Showtell reads {VERSION}.")
    keys = line.convert(HeaderKeys, "the header")
    _check_count(line, len(keys.things), MOST_THINGS, "things")
    if ROBOT in keys.things:
        raise line.error((), f'the id "{ROBOT}" is kept for the robot itself. Choose another.')
    scene = Scene({id: _thing(id, entry, keys.things) for id, entry in keys.things.items()})
    for id in scene.things:
        for height, location in enumerate(scene.supports(id), 1):
            if location.of == id:
                cause = f"{quoted(id)} is on or in itself, or in a circle of things that are on one another."
                raise line.error((), cause)
            _check_count(line, height, _MOST_STACKED, "things on or in one another")
    return keys.mover, dict(scene.things), keys.continuous


def _thing(id: str, entry: Document, ids: Collection[str]) -> Thing:
    keys = entry.convert(RecordedThingKeys, quoted(id))
    adjectives = (*keys.size, *keys.shape, *keys.color, *keys.material, *keys.is_)
    _check_count(entry, max(len(keys.name), len(adjectives)), _MOST_WORDS, f"names or adjectives for {quoted(id)}")
    orientation = _measured(keys.orientation)
    return Thing(
        id,
        keys.kind,
        names=keys.name,
        attributes=adjectives,
        place=keys.place,
        fixed=keys.fixed,
        container=keys.container,
        open=keys.open,
        powered=keys.powered,
        location=_location(keys, entry, ids),
        position=_vector(keys.position),
        extent=_vector(keys.extent),
        orientation=rotation(orientation, entry, f'"orientation" of {quoted(id)}') if orientation else UPRIGHT,
        weight=keys.weight,
        marker=keys.marker,
    )


def _location(keys: Located, line: Document, ids: Collection[str]) -> Location | None:
    targets = zip(_RELATIONS, (keys.on, keys.in_, keys.at, keys.with_), strict=True)
    given = [Location(relation, target.among(ids, _IDS)) for relation, target in targets if target]
    if len(given) > 1:
        both = f'"{given[0].relation}" and "{given[1].relation}"'
        raise line.error((), f"there are both {both}. Say only where the thing is directly.")
    return given[0] if given else None


def _entry(line: Document, things: Mapping[str, Thing]) -> Sample | Mark:
    try:  # What a program wrote needs no tidying, which takes ten times as long.
        if (keys := msgspec.convert(line.content, SampleKeys)).mark is None:
            return _sample(keys, line, things)
    except (msgspec.ValidationError, UnicodeEncodeError):
        pass
    if line.at("end").content is not None or line.at(FORMAT).content is not None:
        raise line.error((), "a recording ends or begins here, in the middle of the file. Keep to one in a file.")
    if line.at("mark").content is None:
        return _sample(line.convert(SampleKeys, "a sample"), line, things)
    return _mark(line, things)


def _measured(parts: Sequence[float | Unmeasured] | None) -> list[float] | None:
    """`None` if any part was not measured."""
    numbers = [part for part in parts or () if isinstance(part, float)]
    return numbers if parts and len(numbers) == len(parts) else None


def _vector(parts: PositionParts | None) -> Vector | None:
    return vector(numbers) if (numbers := _measured(parts)) else None


def _pose(parts: PoseParts | None, line: Document, what: str) -> Pose | None:
    if parts is not None and len(parts) not in (3, 7):
        commas = ", with decimal points and not commas" * (len(parts) > 3)
        raise line.error((), f"{what} must be a list of 3 or 7 numbers{commas}.")
    if not (numbers := _measured(parts)):
        return None
    return Pose(
        vector(numbers[:3]), rotation(numbers[3:], line, f"the quaternion of {what}") if numbers[3:] else UPRIGHT
    )


def _sample(keys: SampleKeys, line: Document, things: Mapping[str, Thing]) -> Sample:
    seen = {id if id in things else line.part(id, id).among(things, _IDS): at for id, at in keys.things.items()}
    load = _measured(keys.wrench)
    return Sample(
        keys.t,
        hand=_pose(keys.hand, line, '"hand"'),
        opening=keys.opening if isinstance(keys.opening, float) else None,
        things={id: pose for id, parts in seen.items() if (pose := _pose(parts, line, f'the pose of "{id}"'))},
        wrist=_vector(keys.wrist),
        wrench=(load[0], load[1], load[2], load[3], load[4], load[5]) if load else None,
        grasping=keys.grasping,
        phase=keys.phase,
    )


def _mark(line: Document, things: Mapping[str, Thing]) -> Mark:
    kind = line.at("mark").convert(Literal[GripKind, "open", "powered", "said"], '"mark"')
    what = f'the mark "{kind}"'
    if kind == "said":
        said = line.convert(SaidKeys, what)
        return Said(said.t, said.text)
    if kind in ("open", "powered"):
        switch = line.convert(SwitchKeys, what)
        return Switch(switch.t, switch.thing.among(things, _IDS), switch.mark, switch.value)
    grip = line.convert(PickKeys, what) if kind == "pick" else line.convert(ReleaseKeys, what)
    location = _location(grip, line, things) if isinstance(grip, Located) else None
    return Grip(grip.t, grip.mark, grip.thing.among(things, _IDS) if grip.thing else None, location)
