"""The folders of key poses in which Gustavsson et al. recorded demonstrations on an ABB YuMi."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import Annotated

from msgspec import Meta

from showtell.demos.file_values import Orientation, Position, rotation
from showtell.demos.labelling import thing_called
from showtell.demos.recording import MOST_DEMONSTRATIONS, Grip, GripKind, Pose, Recording, Sample
from showtell.lexicon.errors import BadInput
from showtell.lexicon.hints import quoted
from showtell.task_memory.documents import Document, read_document
from showtell.task_memory.geometry import minus
from showtell.task_memory.rotations import inverse, product, rotated
from showtell.task_memory.scene import Scene

MOST_BYTES = 1_000_000
MOST_FRAMES = 500
MOST_ACTIONS = 1_000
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


def _load(path: Path) -> Document:
    if (document := read_document(path, MOST_BYTES)).content is None:
        raise BadInput(f"{path}: is empty")
    return document


def _frames(path: Path) -> tuple[list[str], str]:
    """The frames of the things, and the fixed one."""
    info = _load(path)
    listed = info.required("frames", "it").convert(Annotated[list[str], Meta(max_length=MOST_FRAMES)], '"frames"')
    fixed = info.required("default_frame", "it").convert(str, '"default_frame"')
    robot = info.at("robot").convert(str | None, '"robot"') or fixed
    return [
        name for name in dict.fromkeys(listed) if name.casefold() not in (fixed.casefold(), robot.casefold())
    ], fixed


def _gripper(action: Document, frame: str) -> Pose:
    """The gripper's pose in one frame."""

    def given(key: str) -> tuple[Document, str]:
        by_frame = action.required(key, "it is cut off or incomplete: it")
        return by_frame.required(frame, f'"{key}"'), f'"{key}" for {quoted(frame)}'

    (position, what), (orientation, which) = given("vec_pos"), given("vec_quat")
    return Pose(position.convert(Position, what), rotation(orientation.convert(Orientation, which), orientation, which))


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
        action = _load(path)
        marks.append(Grip(number, action.required("type", "it").convert(GripKind, '"type"')))
        hand = _gripper(action, fixed)
        poses = {frame: _thing_pose(hand, _gripper(action, frame)) for frame in frames}
        samples.append(Sample(number, hand, things=poses))
    things = {
        id: replace(thing_called(id, known), position=pose.position, orientation=pose.orientation)
        for id, pose in samples[0].things.items()
    }
    return Recording(str(folder), "gripper", things, tuple(samples), tuple(marks), continuous=False)
