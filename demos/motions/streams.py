"""Turns raw samples into an even stream at 50 Hz, mending what is safe to mend and refusing the rest."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from showtell.demos.motions import RATE
from showtell.demos.motions.anomalies import SILENCE, Modality
from showtell.demos.motions.forces import WRENCH_FLOORS
from showtell.demos.recording import FURTHEST, WIDEST_OPENING, Sample
from showtell.lexicon.errors import BadInput

Array: TypeAlias = NDArray[np.float64]

# The 15 channels of CIP §4.1.
POSITION, ORIENTATION, FORCE, TORQUE = slice(0, 3), slice(3, 7), slice(7, 10), slice(10, 13)
OPENING, GRASPING = 13, 14
CHANNELS: dict[Modality, slice] = {"pose": slice(0, 7), "wrench": slice(7, 13), "gripper": slice(13, 15)}
FLOORS: Array = np.array([*[0.003] * 3, *[0.015] * 4, *WRENCH_FLOORS, 0.0015, 0.1])
"""The least spread that is assumed of each channel. Without it, one that never varied would allow nothing."""

LONGEST = 300.0
SHORTEST = 0.3
TOP_SPEED = 5.0
"""No arm is led faster than this, in metres a second."""
LARGEST: Array = np.array([*[FURTHEST] * 3, *[1e4] * 10, WIDEST_OPENING, 1.0])
"""The most that each channel can read, in metres and newtons."""
_STILL = 0.002
_LEAD_IN = RATE // 5
_GROUPS = (
    ("position", POSITION),
    ("orientation", ORIENTATION),
    ("wrench", CHANNELS["wrench"]),
    ("gripper's opening", slice(OPENING, OPENING + 1)),
    ("grasp status", slice(GRASPING, GRASPING + 1)),
)


@dataclass(frozen=True, eq=False)
class Stream:
    """A row of the 15 channels for each fiftieth of a second. A channel that was never measured is NaN throughout.

    `mends` says what had to be put right.
    """

    source: str
    values: Array
    mends: tuple[str, ...] = ()

    @property
    def seconds(self) -> float:
        return (len(self.values) - 1) / RATE


def row_of(sample: Sample) -> list[float]:
    """A sample's 15 channels, with NaN for what it lacks."""
    pose = (*sample.hand.position, *sample.hand.orientation) if sample.hand else (math.nan,) * 7
    gripper = (math.nan if value is None else float(value) for value in (sample.opening, sample.grasping))
    return [*pose, *(sample.wrench or (math.nan,) * 6), *gripper]


def mended(source: str, samples: Sequence[Sample]) -> Stream:
    """Raises `BadInput` with the row, which counts the samples from 1, and the cause."""
    if not samples:
        raise BadInput(f"{source}: there are no samples in it.")
    mends: list[str] = []
    rows = _in_order(source, np.array([sample.time for sample in samples], dtype=float), mends)
    times = np.array([samples[row].time for row in rows], dtype=float)
    values = np.array([row_of(samples[row]) for row in rows], dtype=float)
    values[~np.isfinite(values)] = np.nan
    _check_sizes(source, rows, times, values)
    if np.isnan(values[:, POSITION]).any(axis=1).all():
        raise BadInput(f"{source}: no row has the gripper's position, and a motion needs it.")
    if not SHORTEST <= (seconds := times[-1] - times[0]) <= LONGEST:
        raise BadInput(
            f"{source}: it lasts {seconds:g} s, and a motion must last between {SHORTEST:g} and {LONGEST:g} s. "
            "Time is read in seconds."
        )
    _drop_jumps(source, rows, times, values, mends)
    _make_continuous(values[:, ORIENTATION])
    grid = times[0] + np.arange(round(seconds * RATE) + 1) / RATE
    even = np.full((len(grid), len(FLOORS)), np.nan)
    for name, channels in _GROUPS:
        good = ~np.isnan(values[:, channels]).any(axis=1)
        if not good.any():
            continue
        _check_gaps(source, name, rows, times, values[:, channels], good, mends)
        for channel in range(channels.start, channels.stop):
            even[:, channel] = _resampled(grid, times[good], values[good, channel])
    if np.isnan(even[0, ORIENTATION]).any():
        even[:, ORIENTATION] = (0.0, 0.0, 0.0, 1.0)
    even[:, ORIENTATION] /= np.linalg.norm(even[:, ORIENTATION], axis=1, keepdims=True)
    even[:, GRASPING] = np.round(even[:, GRASPING])
    return Stream(source, even, tuple(mends))


def trimmed(stream: Stream) -> Stream:
    """Without the waiting before the arm was first moved, and after it was last."""
    place = places(stream.values)
    moved = np.flatnonzero(np.linalg.norm(place - place[0], axis=1) > _STILL)
    unfinished = np.flatnonzero(np.linalg.norm(place - place[-1], axis=1) > _STILL)
    if not len(moved) or not len(unfinished) or np.ptp(place, axis=0).max() < 3 * _STILL:
        raise BadInput(f"{stream.source}: the arm does not move in it.")
    first, last = sorted((int(moved[0]), int(unfinished[-1])))
    return replace(stream, values=stream.values[max(first - _LEAD_IN, 0) : last + _LEAD_IN + 1])


def places(values: Array) -> Array:
    """Poses as points, in which a turn of one radian is about as far as 10 cm."""
    return values[..., CHANNELS["pose"]] * (1.0, 1.0, 1.0, 0.2, 0.2, 0.2, 0.2)


def _in_order(source: str, times: Array, mends: list[str]) -> list[int]:
    """The rows to keep. A few that came late or twice are left out, but a clock that was set back is refused."""
    kept: list[int] = []
    stamps: list[float] = times.tolist()
    for row, time in enumerate(stamps):
        if not math.isfinite(time):
            continue
        if not kept or time > stamps[kept[-1]]:
            kept.append(row)
        elif stamps[kept[-1]] - time > 3 / RATE:
            raise BadInput(f"{source}, row {row + 1}: time runs backwards, from {stamps[kept[-1]]:g} s to {time:g} s.")
    if not kept:
        raise BadInput(f"{source}: no row has a time.")
    if left_out := len(stamps) - len(kept):
        mends.append(f"left out {_rows(left_out)} whose time was missing, repeated or a little out of order")
    return kept


def _where(source: str, row: int, time: float) -> str:
    """The time finds the place in any file, whatever other lines it has."""
    return f"{source}, at {time:.13g} s, row {row + 1}"


def _check_sizes(source: str, rows: list[int], times: Array, values: Array) -> None:
    for name, channels in _GROUPS:
        if len(wild := np.flatnonzero((np.abs(values[:, channels]) > LARGEST[channels]).any(axis=1))):
            raise BadInput(
                f"{_where(source, rows[wild[0]], times[wild[0]])}: a value is over {LARGEST[channels.start]:,.0f} in "
                f"the {name}, which no arm measures. Values are read in metres and newtons."
            )


def _drop_jumps(source: str, rows: list[int], times: Array, values: Array, mends: list[str]) -> None:
    """Blanks a position that leaps away for one row. A leap that stays is refused."""

    def leaps() -> tuple[NDArray[np.intp], NDArray[np.bool_], Array]:
        seen = np.flatnonzero(~np.isnan(values[:, POSITION]).any(axis=1))
        steps = np.linalg.norm(np.diff(values[seen, POSITION], axis=0), axis=1)
        return seen, steps > TOP_SPEED * np.maximum(np.diff(times[seen]), 1 / RATE), steps

    seen, leap, _ = leaps()
    if leap.mean() < 0.1 if len(leap) else False:
        lone = seen[1:-1][leap[:-1] & leap[1:]]
        values[lone, POSITION] = np.nan
        if len(lone):
            mends.append(f"left out the position in {_rows(len(lone))}, where it leapt away and back")
    seen, leap, steps = leaps()
    if leap.any():
        first = int(leap.argmax())
        where = _where(source, rows[seen[first + 1]], times[seen[first + 1]])
        raise BadInput(
            f"{where}: the position leaps by {steps[first]:.2f} m, faster than an arm is led. "
            "Positions are read in metres."
        )


def _make_continuous(quaternions: Array) -> None:
    """q and -q are the same rotation, so a flip of sign between rows is no movement, and must not be averaged."""
    lengths = np.linalg.norm(quaternions, axis=1)
    good = lengths > 1e-6
    units = quaternions[good] / lengths[good, None]
    units[1:] *= np.cumprod(np.where(np.einsum("ij,ij->i", units[1:], units[:-1]) < 0, -1.0, 1.0))[:, None]
    quaternions[good], quaternions[~good] = units, np.nan


def _check_gaps(
    source: str, name: str, rows: list[int], times: Array, values: Array, good: NDArray[np.bool_], mends: list[str]
) -> None:
    """A long gap is safe only if the value is the same on both sides of it, as when an arm at rest reports nothing."""
    at = np.flatnonzero(good)
    edges = np.concatenate(([0], at, [len(times) - 1]))
    gaps = np.diff(times[edges])
    for gap in np.flatnonzero(gaps > SILENCE):
        before, after = edges[gap], edges[gap + 1]
        if not np.abs(values[after] - values[before]).max() <= (1.0 if name == "wrench" else _STILL):
            row = before + 1 if good[before] else before
            raise BadInput(
                f"{_where(source, rows[row], times[row])}: there is no {name} for {gaps[gap]:.1f} s, and only a gap "
                f"of up to {SILENCE:g} s can be filled in."
            )
    if missing := len(good) - len(at):
        mends.append(f"filled in the {name} in {_rows(missing)}")
    if name == "position" and (holes := int((np.diff(times) > 3 * max(np.median(np.diff(times)), 1 / RATE)).sum())):
        mends.append(f"bridged {holes} gap{'s' * (holes > 1)} in time")


def _resampled(grid: Array, times: Array, values: Array) -> Array:
    """A faster stream is averaged over each step, so that its noise does not fold down into the slow one."""
    width = round(len(times) / len(grid)) // 2 * 2 + 1
    if width > 2:
        sums = np.cumsum(np.pad(values, (width // 2 + 1, width // 2), mode="edge"))
        values = (sums[width:] - sums[:-width]) / width
    return np.asarray(np.interp(grid, times, values))


def _rows(count: int) -> str:
    return f"{count} row{'s' * (count != 1)}"
