"""Reads a led run from a CSV file, as a robot's own logger writes one."""

from __future__ import annotations

import csv
import math
from pathlib import Path

from demos.geometry import vector
from demos.recording import Pose, Recording, Sample
from lexicon.errors import BadInput
from task_memory.scene import UPRIGHT

_GROUPS = (("x", "y", "z"), ("qx", "qy", "qz", "qw"), ("fx", "fy", "fz"), ("tx", "ty", "tz"))
_COLUMNS = ("t", *(name for group in _GROUPS for name in group), "opening", "grasping")
_WORDS = {"": math.nan, "null": math.nan, "none": math.nan, "na": math.nan, "true": 1.0, "false": 0.0}


def read_table(path: Path | str) -> Recording:
    """The columns are t, x, y, z and any of qx..qw, fx..fz, tx..tz, opening and grasping. Others are passed over."""
    try:
        with Path(path).open(encoding="utf-8-sig", newline="") as file:
            header, *rows = [row for row in csv.reader(file) if row] or [[]]
    except OSError as error:
        raise BadInput(f"{path}: cannot read it ({error.strerror}).") from None
    except (UnicodeDecodeError, csv.Error):
        raise BadInput(f"{path}: this is not a CSV file.") from None
    names = ["t" if (name := cell.strip().lower()) == "time" else name for cell in header]
    if not rows:
        raise BadInput(f"{path}: there are no samples in it.")
    needed = ["t", *(name for group in _GROUPS if group is _GROUPS[0] or set(group) & set(names) for name in group)]
    if missing := [name for name in needed if name not in names]:
        raise BadInput(f"{path}: its first line must name the columns, and it lacks {', '.join(missing)}.")
    columns = {name: names.index(name) for name in _COLUMNS if name in names}
    samples = []
    for number, row in enumerate(rows, 1):
        if len(row) != len(names):
            raise BadInput(f"{path}, row {number}: it has {len(row)} values for {len(names)} columns.")
        samples.append(_sample({name: _number(row[at], name, path, number) for name, at in columns.items()}))
    return Recording(str(path), "gripper", samples=tuple(samples))


def _number(cell: str, name: str, path: Path | str, row: int) -> float:
    try:
        return float(cell)
    except ValueError:
        if (word := cell.strip().lower()) in _WORDS:
            return _WORDS[word]
        raise BadInput(f'{path}, row {row}: {name} is "{cell[:30]}", which is not a number.') from None


def _sample(row: dict[str, float]) -> Sample:
    position, _, force, torque = (vector([row.get(name, 0.0) for name in group]) for group in _GROUPS)
    orientation = (row["qx"], row["qy"], row["qz"], row["qw"]) if "qw" in row else UPRIGHT
    grasping = row.get("grasping", math.nan)
    return Sample(
        row["t"],
        Pose(position, orientation),
        row.get("opening"),
        wrench=(*force, *torque) if "fx" in row else None,
        grasping=None if math.isnan(grasping) else grasping > 0.5,
    )
