"""Reads a led run from a CSV file, as a robot's logger or a ROS tool writes one, or a spreadsheet saves it."""

from __future__ import annotations

import csv
import math
import re
from collections.abc import Collection, Iterator, Mapping, Sequence
from functools import partial
from itertools import islice
from pathlib import Path

from showtell.demos.motions.columns import Columns, channels_named, columns_of, implied_names
from showtell.demos.motions.topics import Malformed, merged
from showtell.demos.recording import MOST_SAMPLES, Pose, Recording, Sample
from showtell.lexicon.encoding import decoded
from showtell.lexicon.errors import BadInput
from showtell.lexicon.hints import FLAGS, quoted
from showtell.lexicon.immutable import immutable
from showtell.task_memory.scene import UPRIGHT
from showtell.task_memory.texts import read_text

MOST_BYTES = 200_000_000
LONGEST_LINE = 100_000
_ABOVE_HEADER = 50
"""Lines of title and comments that may come before the columns' names."""
_LEAST_NAMED = 3
"""A title may have "time" or "x" in it by chance."""
_SEPARATORS = (",", ";", "\t", "|", " ")

_NOT_MEASURED = frozenset({"", "null", "none", "na", "n/a", "#n/a"})


@immutable
class _Header:
    """`line` counts from 1. `cells` are the columns' names as they are written."""

    line: int
    separator: str
    cells: Sequence[str]


def read_table(path: Path | str, topics: Collection[str] = ()) -> Recording:
    """`topics` choose among several poses or wrenches. Columns that hold no channel are passed over."""
    lines = _lines(Path(path))
    header = _header(lines)
    try:
        columns = columns_of(header.cells, topics)
    except Malformed as error:
        raise BadInput(f"{path}: {error}") from None
    samples, number = [], header.line
    frames: dict[int, str] = {}
    try:
        for number in range(header.line + 1, len(lines) + 1):
            if any(cells := _cells(lines[number - 1], header.separator)) and not _is_comment(cells[0]):
                _check_width(cells, header)
                _check_frames(frames, cells, columns)
                row = {name: _number(cells[at], name) * scale for name, (at, scale) in columns.channels.items()}
                samples.append(_sample(row))
    except Malformed as error:
        raise BadInput(f"{path}, line {number}: {error}") from None
    if not samples:
        raise BadInput(f"{path}: there are no samples in it.")
    return Recording(str(path), "gripper", samples=merged(samples) if columns.of_topics else tuple(samples))


def _lines(path: Path) -> list[str]:
    # Names and numbers are ASCII, so a title in another encoding does no harm.
    text = read_text(path, MOST_BYTES, partial(decoded, errors="replace"))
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


def _header(lines: Sequence[str]) -> _Header:
    """The line, and the separator, that give the most names of columns. NumPy writes that line as a comment."""

    def candidates() -> Iterator[_Header]:
        for number, line in enumerate(islice(lines, _ABOVE_HEADER + 1), 1):
            yield from (_Header(number, each, _cells(line.lstrip("#%"), each)) for each in _SEPARATORS)

    def promise(header: _Header) -> tuple[int, bool, int]:
        named = channels_named(header.cells)
        return named, header.separator != " ", header.line if named else -header.line

    if channels_named((best := max(candidates(), key=promise)).cells) < _LEAST_NAMED:
        for row in candidates():
            if names := implied_names(row.cells, row.separator):
                return _Header(row.line - 1, row.separator, names)
    return best


def _check_frames(frames: dict[int, str], cells: Sequence[str], columns: Columns) -> None:
    """/tf carries every link of a robot in turn, which would read as one wild path."""
    for at in columns.frames:
        if cells[at] and frames.setdefault(at, cells[at]) != cells[at]:
            raise Malformed(
                f"it mixes the frames {quoted(frames[at])} and {quoted(cells[at])}. Log the gripper's alone."
            )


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
        row["t"] + row.get("nanoseconds", 0.0),
        Pose((row["x"], row["y"], row["z"]), orientation),
        opening if math.isfinite(opening) else None,
        wrench=(row["fx"], row["fy"], row["fz"], *torque) if "fx" in row else None,
        grasping=None if math.isnan(grasping) else grasping > 0.5,
    )
