"""Which column of a log holds which channel, by the names that people, ROS, PlotJuggler and the TUM format give."""

from __future__ import annotations

import math
import re
from collections.abc import Collection, Mapping, Sequence

from showtell.demos.motions.topics import Malformed, check_named, chosen
from showtell.lexicon.hints import nearest, quoted
from showtell.lexicon.immutable import immutable

_POSITION, _ORIENTATION = ("x", "y", "z"), ("qx", "qy", "qz", "qw")
_FORCE, _TORQUE = ("fx", "fy", "fz"), ("tx", "ty", "tz")
_LENGTHS = {"m": 1.0, "cm": 0.01, "mm": 0.001}
_UNITS: dict[str, Mapping[str, float]] = {
    "t": {"s": 1.0, "sec": 1.0, "ms": 1e-3, "us": 1e-6, "µs": 1e-6, "\ufffds": 1e-6, "ns": 1e-9},
    **dict.fromkeys((*_POSITION, "opening"), _LENGTHS),
    **{name: {"n": 1.0} for name in _FORCE},
    **{name: {"nm": 1.0, "n\ufffdm": 1.0} for name in _TORQUE},
    **{name: {} for name in (*_ORIENTATION, "grasping")},
}
"""Each channel, with the units that its name may be followed by. U+FFFD is a µ or a · that Excel saved."""
_SYNONYMS = {"time": "t", "timestamp": "t", "%time": "t", "__time": "t"}
_PREFIXES = {
    "position": "",
    "translation": "",
    "point": "",
    "orientation": "q",
    "rotation": "q",
    "force": "f",
    "torque": "t",
}
"""A channel's name is its axis, after the prefix for its field of a ROS message."""
_FRAMES = ("header/frame_id", "child_frame_id")
_UNIT = re.compile(r"[(\[]([^(\[]*)[)\]]$")
_TUM = ("t", *_POSITION, *_ORIENTATION)
_STAMPED = ("header.stamp.sec", "header.stamp.nanosec", "header.frame_id", "child_frame_id")
_AFTER_A_POSE = (0, 36, 78)
"""Numbers in a message: none, a covariance, or the rest of an Odometry."""


@immutable
class Columns:
    """`channels` says where each is, and what turns its values into seconds, metres and newtons.

    In a log `of_topics`, a row may hold one topic alone. `frames` are the columns that name the pose's frames.
    """

    channels: Mapping[str, tuple[int, float]]
    of_topics: bool
    frames: tuple[int, ...]


@immutable
class _Heading:
    """`path` is the whole name, with slashes for dots. `topic` is what comes before a ROS message's own field."""

    path: str
    name: str
    unit: str
    topic: str | None = None


def _heading(cell: str) -> _Heading:
    """From such as "Fx [N]" or "/arm/pose/position/x"."""
    written, unit = (cell[: match.start()].strip(), match[1]) if (match := _UNIT.search(cell)) else (cell, "")
    path, unit = written.replace(".", "/"), re.sub(r"[\s.*·-]", "", unit.lower())
    match path.split("/"):
        case [*topic, field, axis] if field.lower() in _PREFIXES:
            if (name := _PREFIXES[field.lower()] + axis.lower()) in _UNITS and len(axis) == 1:
                return _Heading(path, name, unit, "/".join(topic))
    return _Heading(path, _SYNONYMS.get(written.lower(), written.lower()), unit)


def channels_named(cells: Sequence[str]) -> int:
    return len({_heading(cell).name for cell in cells} & _UNITS.keys())


def implied_names(cells: Sequence[str], separator: str) -> list[str] | None:
    """The columns of a row with no names above it, if it is a pose as TUM or `ros2 topic echo --csv` writes one."""
    texts = [at for at, cell in enumerate(cells) if not _is_number(cell)]
    if not texts and len(cells) == len(_TUM) and separator in " \t":
        names = [*_TUM]
    elif texts in ([2], [2, 3]) and cells[0].isdigit() and cells[1].isdigit():
        names = [*_STAMPED[: texts[-1] + 1], *_POSITION, *_ORIENTATION]
    else:
        return None
    others, quaternion = len(cells) - len(names), cells[len(names) - 4 : len(names)]
    if others not in _AFTER_A_POSE or not math.isclose(math.hypot(*map(float, quaternion)), 1, abs_tol=0.02):
        return None
    return [*names, *["other"] * others]


def _is_number(cell: str) -> bool:
    try:
        float(cell)
    except ValueError:
        return False
    return True


def columns_of(cells: Sequence[str], wanted: Collection[str] = ()) -> Columns:
    headings = [_heading(cell) for cell in cells]
    if any(each.name == "x" and each.topic is None for each in headings):  # The gripper's own; topics are others'.
        headings = [each if each.topic is None else _Heading(each.path, each.path, "") for each in headings]
    poses, wrenches = (_topics(headings, names) for names in (_POSITION, _FORCE))
    check_named(wanted, [*poses, *wrenches])
    pose, wrench = chosen("pose", poses, wanted), chosen("wrench", wrenches, wanted)
    names = {heading.name for heading in headings}
    renamed = {} if names & {*_POSITION, *_FORCE} else dict(zip(_TORQUE, _POSITION, strict=True))  # As TUM has them.
    channels: dict[str, tuple[int, float]] = {}
    for at, heading in enumerate(headings):
        name = renamed.get(heading.name, heading.name)
        if name not in _UNITS or heading.topic not in (None, wrench if name in (*_FORCE, *_TORQUE) else pose):
            continue
        if name in channels:
            raise Malformed(f"two columns are both {name}: {quoted(cells[channels[name][0]])} and {quoted(cells[at])}.")
        if heading.unit and _UNITS[name] and heading.unit not in _UNITS[name]:
            raise Malformed(f"the column {quoted(cells[at])} must be in {' or '.join(_UNITS[name])}.")
        # `rostopic echo -p` counts nanoseconds, and calls every message "field".
        usual = 1e-9 if name == "t" and (pose or "").split("/")[0].lower() == "field" else 1.0
        channels[name] = (at, _UNITS[name].get(heading.unit, usual))
    if "t" not in channels and (stamp := _beside(headings, pose, ("header/stamp/sec", "header/stamp/nanosec"))):
        channels |= zip(("t", "nanoseconds"), zip(stamp, (1.0, 1e-9), strict=False), strict=False)
    _check_complete(channels, cells, names - _UNITS.keys())
    return Columns(channels, pose is not None, _beside(headings, pose, _FRAMES))


def _topics(headings: Sequence[_Heading], names: Collection[str]) -> list[str]:
    return list(dict.fromkeys(each.topic for each in headings if each.name in names and each.topic is not None))


def _beside(headings: Sequence[_Heading], topic: str | None, fields: Sequence[str]) -> tuple[int, ...]:
    """The columns of those fields in the message that the pose is part of."""
    return tuple(
        at
        for field in fields
        for at, each in enumerate(headings)
        if each.path.lower().endswith(field) and f"{topic or ''}/".startswith(each.path[: -len(field)])
    )


def _check_complete(channels: Mapping[str, object], cells: Sequence[str], others: Collection[str]) -> None:
    groups = [group for group in (_ORIENTATION, _FORCE, _TORQUE) if channels.keys() & group]
    needed = ["t", *_POSITION, *(name for group in groups for name in group), *(_FORCE if _TORQUE in groups else ())]
    if missing := [name for name in dict.fromkeys(needed) if name not in channels]:
        found = ", ".join(map(quoted, cells[:20]))
        raise Malformed(f"a line must name the columns, and it lacks {', '.join(missing)}. It has {found}.")
    for name in ("opening", "grasping"):
        if name not in channels and (near := nearest(name, sorted(others), 0.75)):
            raise Malformed(f'there is a column {quoted(near)}. Did you mean "{name}"? If not, rename it.')
