"""The folders of key poses in which Gustavsson et al. recorded demonstrations on an ABB YuMi."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from pathlib import Path

import yaml

from showtell.demos import fields as checked
from showtell.demos.fields import Fields, Malformed
from showtell.demos.geometry import inverse, product, rotated
from showtell.demos.labelling import thing_called
from showtell.demos.recording import GRIPS, MOST_DEMONSTRATIONS, Grip, Pose, Recording, Sample
from showtell.lexicon.errors import BadInput
from showtell.lexicon.hints import quoted
from showtell.task_memory.geometry import minus
from showtell.task_memory.scene import Scene
from showtell.task_memory.texts import read_text

MOST_BYTES = 1_000_000
MOST_FRAMES = 500
MOST_ACTIONS = 1_000
_DEEPEST = 10
_INFO, _DEMO, _DATA = r"info\.ya?ml", r"demo(\d+)", r"data_(\d+)\.ya?ml"


def read_yumi(folder: Path, known: Scene | None = None) -> list[Recording]:
    """One `demoN`, or every one of a set. `known` may say what the things behind the frames' names are."""
    demos = list(_numbered(folder, _DEMO, MOST_DEMONSTRATIONS).values())
    is_set = bool(demos or _named(folder, _INFO))
    if not is_set and not _named(folder, _DATA):
        raise BadInput(f"{folder}: is empty, or no YuMi folder: it has neither info.yaml nor data_1.yaml")
    if is_set and not demos:
        raise BadInput(f"{folder}: the set is empty: it has no folder demo1")
    home = folder if is_set else folder.resolve().parent
    frames, fixed = _frames(next(iter(_named(home, _INFO)), home / "info.yaml"))
    return [_recording(demo, frames, fixed, known) for demo in demos or [folder]]


def _named(folder: Path, pattern: str) -> list[Path]:
    try:
        return sorted(path for path in folder.iterdir() if re.fullmatch(pattern, path.name, re.IGNORECASE))
    except OSError as error:
        raise BadInput(f"{folder}: cannot be read: {error.strerror}") from error


def _numbered(folder: Path, pattern: str, most: int) -> dict[int, Path]:
    found: dict[int, Path] = {}
    for path in _named(folder, pattern):
        if (first := found.setdefault(int(re.sub(r"\D", "", path.name)), path)) != path:
            raise BadInput(f"{folder}: {first.name} and {path.name} have the same number. Keep one of them.")
    if len(found) > most:
        raise BadInput(f"{folder}: it has {len(found):,} like {found[min(found)].name}, and the limit is {most:,}.")
    return dict(sorted(found.items()))


def _load(path: Path) -> Fields:
    """Only the parser's events are used, so a frame called `on` keeps its name, and nesting is refused as it comes."""
    events = yaml.parse(read_text(path, MOST_BYTES), getattr(yaml, "CBaseLoader", yaml.BaseLoader))
    try:
        documents = [_value(event, events, {}, 0) for event in events if isinstance(event, yaml.NodeEvent)]
    except yaml.YAMLError as error:
        mark = getattr(error, "problem_mark", None)
        cause = f" ({getattr(error, 'problem', '')}, on line {mark.line + 1})" if mark else ""
        raise Malformed(f"is cut off, or is not YAML{cause}") from None
    documents = [document for document in documents if document != ""]
    if len(documents) != 1 or not isinstance(documents[0], dict):
        raise Malformed("is not a YuMi file, which is one set of keys and values" if documents else "is empty")
    return checked.keyed(documents[0], "the file")


def _value(event: yaml.NodeEvent, events: Iterator[yaml.Event], anchors: Fields, depth: int) -> object:
    """An alias shares its anchor's value, and no reader here walks a value whole, so aliases cannot blow up."""
    value: object
    if isinstance(event, yaml.AliasEvent):
        if event.anchor not in anchors:
            raise Malformed(f"the alias *{event.anchor} has no anchor before it.")
        return anchors[event.anchor]
    if isinstance(event, yaml.ScalarEvent):
        value = event.value
    elif depth >= _DEEPEST:
        raise Malformed(f"this is nested more than {_DEEPEST} deep.")
    else:
        value = parts = []
        while isinstance(part := next(events), yaml.NodeEvent):
            parts.append(_value(part, events, anchors, depth + 1))
        if isinstance(event, yaml.MappingStartEvent):
            keys = [checked.text(key, "a key") for key in parts[::2]]
            value = checked.without_repeats(list(zip(keys, parts[1::2], strict=True)))
    if event.anchor:
        anchors[event.anchor] = value
    return value


def _frames(path: Path) -> tuple[list[str], str]:
    """The frames of the things, and the fixed one."""
    with checked.found_in(path):
        info = _load(path)
        listed = checked.required(info, "frames", "it")
        if not isinstance(listed, list) or len(listed) > MOST_FRAMES:
            raise Malformed(f'needs "frames", a list of up to {MOST_FRAMES} names.')
        names = list(dict.fromkeys(checked.text(name, "a frame's name") for name in listed))
        fixed = checked.text(checked.required(info, "default_frame", "it"), '"default_frame"')
        robot = checked.text(info.get("robot") or fixed, '"robot"')
    return [name for name in names if name.casefold() not in (fixed.casefold(), robot.casefold())], fixed


def _gripper(action: Fields, frame: str) -> Pose:
    """The gripper's pose in one frame."""

    def given(key: str) -> tuple[object, str]:
        by_frame = checked.entries(checked.required(action, key, "it is cut off or incomplete: it"), f'"{key}"')
        return by_frame[checked.known_id(frame, f'the frames of "{key}"', by_frame)], f'"{key}" for {quoted(frame)}'

    (position, what), (orientation, which) = given("vec_pos"), given("vec_quat")
    return Pose(
        checked.measured(checked.position(position, what), what),
        checked.measured(checked.rotation(orientation, which), which),
    )


def _thing_pose(in_world: Pose, in_thing: Pose) -> Pose:
    """A thing's pose in the world, from the gripper's pose in both."""
    orientation = product(in_world.orientation, inverse(in_thing.orientation))
    return Pose(minus(in_world.position, rotated(orientation, in_thing.position)), orientation)


def _recording(folder: Path, frames: Sequence[str], fixed: str, known: Scene | None) -> Recording:
    files = _numbered(folder, _DATA, MOST_ACTIONS)
    expected = range(1, max([1, *files]) + 1)
    if (missing := next((number for number in expected if number not in files), None)) is not None:
        raise BadInput(f"{folder}: is {'incomplete' if files else 'empty'}: data_{missing}.yaml is missing")
    samples, marks = [], []
    for number, path in files.items():
        with checked.found_in(path):
            action = _load(path)
            marks.append(Grip(number, checked.choice(checked.required(action, "type", "it"), '"type"', GRIPS)))
            hand = _gripper(action, fixed)
            poses = {frame: _thing_pose(hand, _gripper(action, frame)) for frame in frames}
        samples.append(Sample(number, hand, things=poses))
    things = {
        id: replace(thing_called(id, known), position=pose.position, orientation=pose.orientation)
        for id, pose in samples[0].things.items()
    }
    return Recording(str(folder), "gripper", things, tuple(samples), tuple(marks), continuous=False)
