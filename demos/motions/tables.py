"""Reads a led run from a CSV file, as a robot's logger writes one or a spreadsheet saves it."""

from __future__ import annotations

import csv
import math
import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import islice
from pathlib import Path

from showtell.demos.recording import MOST_SAMPLES, Pose, Recording, Sample
from showtell.lexicon.errors import BadInput
from showtell.lexicon.hints import FLAGS, nearest, quoted
from showtell.task_memory.scene import UPRIGHT
from showtell.task_memory.texts import read_text

MOST_BYTES = 200_000_000
LONGEST_LINE = 100_000
_ABOVE_HEADER = 50
"""Lines of title and comments that may come before the columns' names."""
_SEPARATORS = (",", ";", "\t", "|", " ")

_POSITION, _ORIENTATION = ("x", "y", "z"), ("qx", "qy", "qz", "qw")
_FORCE, _TORQUE = ("fx", "fy", "fz"), ("tx", "ty", "tz")
_LENGTHS = {"m": 1.0, "cm": 0.01, "mm": 0.001}
_UNITS: dict[str, Mapping[str, float]] = {
    "t": {"s": 1.0, "sec": 1.0, "ms": 1e-3, "us": 1e-6, "µs": 1e-6, "ns": 1e-9},
    **dict.fromkeys((*_POSITION, "opening"), _LENGTHS),
    **{name: {"n": 1.0} for name in _FORCE},
    **{name: {"nm": 1.0} for name in _TORQUE},
    **{name: {} for name in (*_ORIENTATION, "grasping")},
}
"""Each column, with the units that its name may be followed by."""
_SYNONYMS = {"time": "t", "timestamp": "t"}
_NOT_MEASURED = frozenset({"", "null", "none", "na", "n/a", "#n/a"})
_HEADING = re.compile(r"([^(\[]*)(?:[(\[](.*)[)\]])?")


class Malformed(Exception):
    """What is wrong with a line. `read_table` adds where it is."""


@dataclass(frozen=True, slots=True)
class _Header:
    """`line` counts from 1. `cells` are the columns' names as they are written."""

    line: int
    separator: str
    cells: Sequence[str]


def read_table(path: Path | str) -> Recording:
    """The columns are t, x, y, z and any of qx..qw, fx..fz, tx..tz, opening and grasping. Others are passed over."""
    lines = _lines(Path(path))
    header = _header(lines)
    try:
        columns = _columns(header.cells)
    except Malformed as error:
        raise BadInput(f"{path}: {error}") from None
    samples, number = [], header.line
    try:
        for number in range(header.line + 1, len(lines) + 1):
            if any(cells := _cells(lines[number - 1], header.separator)) and not _is_comment(cells[0]):
                _check_width(cells, header)
                row = {name: _number(cells[at], name) * scale for name, (at, scale) in columns.items()}
                samples.append(_sample(row))
    except Malformed as error:
        raise BadInput(f"{path}, line {number}: {error}") from None
    if not samples:
        raise BadInput(f"{path}: there are no samples in it.")
    return Recording(str(path), "gripper", samples=tuple(samples))


def _lines(path: Path) -> list[str]:
    text = read_text(path, MOST_BYTES, windows_1252=True)
    if text.count("\n") > MOST_SAMPLES:
        raise BadInput(f"{path}: there are more than {MOST_SAMPLES:,} lines, which is the limit.")
    if not text.strip():
        raise BadInput(f"{path}: there are no samples in it.")
    lines = text.split("\n")
    if "\0" in text or max(map(len, lines)) > LONGEST_LINE:
        raise BadInput(f"{path}: this is not a CSV file, whose lines are text of up to {LONGEST_LINE:,} characters.")
    return lines


def _cells(line: str, separator: str) -> list[str]:
    """A line is a row, so that a stray quotation mark cannot swallow those after it."""
    if separator == " ":
        return line.split()
    cells = (
        next(csv.reader([line], delimiter=separator, skipinitialspace=True)) if '"' in line else line.split(separator)
    )
    return [cell.strip() for cell in cells]


def _is_comment(cell: str) -> bool:
    """A spreadsheet's errors, such as #N/A and #REF!, are none."""
    return cell.startswith("#") and not re.fullmatch(r"#[A-Z/0]+[!?]?", cell)


def _heading(cell: str) -> tuple[str, str]:
    """The column's name and its unit, from such as "Fx [N]"."""
    match = _HEADING.fullmatch(cell.lower())
    name, unit = (match[1].strip(), match[2] or "") if match else (cell, "")
    return _SYNONYMS.get(name, name), re.sub(r"[\s.*·-]", "", unit)


def _header(lines: Sequence[str]) -> _Header:
    """The line, and the separator, that give the most names of columns. NumPy writes that line as a comment."""

    def candidates() -> Iterator[_Header]:
        for number, line in enumerate(islice(lines, _ABOVE_HEADER + 1), 1):
            yield from (_Header(number, each, _cells(line.lstrip("#%"), each)) for each in _SEPARATORS)

    def promise(header: _Header) -> tuple[int, bool, int]:
        named = len({_heading(cell)[0] for cell in header.cells} & _UNITS.keys())
        return named, header.separator != " ", header.line if named else -header.line

    return max(candidates(), key=promise)


def _columns(cells: Sequence[str]) -> dict[str, tuple[int, float]]:
    """Where each column is, and what turns its values into seconds, metres and newtons."""
    headings = [_heading(cell) for cell in cells]
    columns: dict[str, tuple[int, float]] = {}
    for at, (name, unit) in enumerate(headings):
        if name in columns:
            raise Malformed(f"two columns are both {name}: {quoted(cells[columns[name][0]])} and {quoted(cells[at])}.")
        if name in _UNITS:
            if unit and _UNITS[name] and unit not in _UNITS[name]:
                raise Malformed(f"the column {quoted(cells[at])} must be in {' or '.join(_UNITS[name])}.")
            columns[name] = (at, _UNITS[name].get(unit, 1.0))
    others = [name for name, _ in headings if name not in _UNITS]
    groups = [group for group in (_ORIENTATION, _FORCE, _TORQUE) if columns.keys() & group]
    needed = ["t", *_POSITION, *(name for group in groups for name in group), *(_FORCE if _TORQUE in groups else ())]
    if missing := [name for name in dict.fromkeys(needed) if name not in columns]:
        found = ", ".join(map(quoted, cells[:20]))
        raise Malformed(f"a line must name the columns, and it lacks {', '.join(missing)}. It has {found}.")
    for name in ("opening", "grasping"):
        if name not in columns and (near := nearest(name, others, 0.75)):
            raise Malformed(f'there is a column {quoted(near)}. Did you mean "{name}"? If not, rename it.')
    return columns


def _check_width(cells: Sequence[str], header: _Header) -> None:
    """Empty cells at the end of a line, or of the header, do not count."""
    width = len(header.cells)
    if any(cells[width:]) or any(header.cells[len(cells) :]):
        commas = " Decimal commas need quotes, or another separator." * (header.separator == "," and len(cells) > width)
        raise Malformed(f"it has {len(cells)} values for {width} columns.{commas}")


def _number(cell: str, name: str) -> float:
    word = cell.lower()
    try:
        value = float(word.replace(",", ".").replace("−", "-"))
    except ValueError:
        if word in _NOT_MEASURED:
            return math.nan
        if name == "grasping" and word in FLAGS:
            return FLAGS[word]
        raise Malformed(f"{name} is {quoted(cell)}, which is not a number.") from None
    if name == "grasping" and (value < 0 or value > 1):
        raise Malformed(f"grasping is {quoted(cell)}, and must be 0 or 1, or true or false.")
    return value


def _sample(row: Mapping[str, float]) -> Sample:
    torque = (row["tx"], row["ty"], row["tz"]) if "tx" in row else (0.0, 0.0, 0.0)
    orientation = (row["qx"], row["qy"], row["qz"], row["qw"]) if "qw" in row else UPRIGHT
    opening, grasping = row.get("opening", math.nan), row.get("grasping", math.nan)
    return Sample(
        row["t"],
        Pose((row["x"], row["y"], row["z"]), orientation),
        opening if math.isfinite(opening) else None,
        wrench=(row["fx"], row["fy"], row["fz"], *torque) if "fx" in row else None,
        grasping=None if math.isnan(grasping) else grasping > 0.5,
    )
