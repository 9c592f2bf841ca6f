"""The folders of key poses in which Gustavsson et al. recorded demonstrations on an ABB YuMi."""

from __future__ import annotations

import re
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from typing import Any

import yaml

from demos.geometry import inverse, product, rotated, unit, vector
from demos.labelling import thing_called
from demos.recording import Grip, Pose, Recording, Sample
from lexicon.errors import BadInput
from task_memory.geometry import minus
from task_memory.scene import Scene
from task_memory.texts import read_text

_INFO = "info.yaml"
_LARGEST = 1e4


def read_yumi(folder: Path, known: Scene | None = None) -> list[Recording]:
    """One `demoN`, or every one of a set. `known` may say what the things behind the frames' names are."""
    is_set = (folder / _INFO).exists() or bool(_numbered(folder, r"demo(\d+)"))
    if not is_set and not _numbered(folder, r"data_(\d+)\.yaml"):
        raise BadInput(f"{folder}: is empty, or no YuMi folder: it has neither {_INFO} nor data_1.yaml")
    info = (folder if is_set else folder.resolve().parent) / _INFO
    frames, fixed = _frames(info)
    demos = list(_numbered(folder, r"demo(\d+)").values()) if is_set else [folder]
    if not demos:
        raise BadInput(f"{folder}: the set is empty: it has no folder demo1")
    return [_recording(demo, frames, fixed, known) for demo in demos]


def _numbered(folder: Path, pattern: str) -> dict[int, Path]:
    try:
        found = [(int(match[1]), path) for path in folder.iterdir() if (match := re.fullmatch(pattern, path.name))]
    except OSError as error:
        raise BadInput(f"{folder}: cannot be read: {error.strerror}") from error
    return dict(sorted(found))


def _load(path: Path) -> dict[str, Any]:
    try:
        # This loader leaves every scalar as text, so that a frame called `on` or `1` keeps its name.
        content = yaml.load(read_text(path), yaml.BaseLoader)
    except (yaml.YAMLError, ValueError, RecursionError) as error:
        raise BadInput(f"{path}: is cut off, or is not YAML") from error
    if not isinstance(content, dict):
        raise BadInput(f"{path}: is {'empty' if content is None else 'not a YuMi file, which has keys and values'}")
    return content


def _frames(path: Path) -> tuple[list[str], str]:
    """The frames of the things, and the fixed one."""
    info = _load(path)
    frames, fixed = info.get("frames"), info.get("default_frame")
    if not isinstance(frames, list) or not all(isinstance(name, str) for name in (*frames, fixed)):
        raise BadInput(f'{path}: needs "frames", a list of names, and "default_frame", the fixed one')
    return [frame for frame in frames if frame not in (fixed, info.get("robot"))], str(fixed)


def _gripper(path: Path, action: dict[str, Any], frame: str) -> Pose:
    def numbers(key: str, count: int) -> list[float]:
        values = action[key].get(frame) if isinstance(action.get(key), dict) else None
        if not isinstance(values, list) or len(values) != count:
            raise BadInput(f'{path}: is cut off or incomplete: "{key}" needs {count} numbers for the frame {frame}')
        with suppress(TypeError, ValueError):
            if all(abs(float(value)) < _LARGEST for value in values):
                return [float(value) for value in values]
        raise BadInput(f'{path}: "{key}" has something that is not a number of metres for the frame {frame}')

    position, orientation = vector(numbers("vec_pos", 3)), unit(numbers("vec_quat", 4))
    if orientation is None:
        raise BadInput(f"{path}: the quaternion for the frame {frame} is zero")
    return Pose(position, orientation)


def _thing_pose(in_world: Pose, in_thing: Pose) -> Pose:
    """A thing's pose in the world, from the gripper's pose in both."""
    orientation = product(in_world.orientation, inverse(in_thing.orientation))
    return Pose(minus(in_world.position, rotated(orientation, in_thing.position)), orientation)


def _recording(folder: Path, frames: Sequence[str], fixed: str, known: Scene | None) -> Recording:
    files = _numbered(folder, r"data_(\d+)\.yaml")
    if missing := [number for number in range(1, max(len(files), 1) + 1) if number not in files]:
        raise BadInput(f"{folder}: is {'incomplete' if files else 'empty'}: data_{missing[0]}.yaml is missing")
    samples, marks = [], []
    for number, path in files.items():
        action = _load(path)
        if action.get("type") not in ("pick", "place", "drop"):
            raise BadInput(f'{path}: "type" must be pick, place or drop')
        hand = _gripper(path, action, fixed)
        poses = {frame: _thing_pose(hand, _gripper(path, action, frame)) for frame in frames}
        samples.append(Sample(number, hand, things=poses))
        marks.append(Grip(number, action["type"]))
    things = {
        id: replace(thing_called(id, known), position=pose.position, orientation=pose.orientation)
        for id, pose in samples[0].things.items()
    }
    return Recording(str(folder), "gripper", things, tuple(samples), tuple(marks), continuous=False)
