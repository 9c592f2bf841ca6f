"""When things were grasped and released in a video with no markers.

A grasp is a stop of the hand after which something is missing from that spot. Its release is a later stop after which
something of the same colours is there. The fingers alone would not do: an empty hand pinches and opens too.
"""

from __future__ import annotations

from bisect import bisect_left, bisect_right
from collections.abc import Sequence
from itertools import combinations
from operator import attrgetter

import cv2
import numpy as np

from showtell.demos.segmentation.tracks import Floats, lengths, runs, smoothed
from showtell.demos.vision.camera import Image
from showtell.demos.vision.sighting import Sighting
from showtell.lexicon.immutable import immutable

_STILL = (0.3, 1.2)
"""Hand lengths a second: the bounds on what counts as a stop, which is slower for a slow person."""
_SHORTEST_STOP = 0.15
_PATCH = 0.6
"""Half the side of the spot that is compared, in hand lengths."""
_LOOKING = 3.0
"""Seconds before and after a stop in which the spot is compared."""
_OTHER_COLOUR = 22.0
"""A distance in OpenCV's 8-bit Lab that is more than a shadow's."""
_CHANGED = 0.03
"""The share of the spot that must look different."""
_ALIKE = 0.3
_TIME = attrgetter("time")


@immutable
class Carry:
    """In seconds."""

    grasp: float
    release: float


@immutable
class _Change:
    """A stop of the hand, with the colours of what changed there, before and after."""

    arrives: float
    leaves: float
    before: Floats
    after: Floats


def carries(sightings: Sequence[Sighting]) -> list[Carry]:
    hands = [(seen.time, seen.hand) for seen in sightings if seen.hand]
    if len(hands) < 2:
        return []
    times = np.array([seen.time for seen in sightings])
    length = float(np.median([hand.length for _, hand in hands]))
    known, grips = [time for time, _ in hands], np.array([hand.grip for _, hand in hands])
    path = np.column_stack([np.interp(times, known, axis) for axis in grips.T])
    rate = (len(times) - 1) / (times[-1] - times[0])
    speed = lengths(np.gradient(smoothed(path, 2 * int(rate / 15) + 1), times, axis=0)) / length
    still = (speed < np.clip(np.percentile(speed, 95) / 4, *_STILL)) & np.array(
        [seen.hand is not None for seen in sightings]
    )
    changes = []
    for start, stop in _stops(list(runs(still)), path, length):
        if times[stop - 1] - times[start] >= _SHORTEST_STOP and (
            change := _change(sightings, path, start, stop, length)
        ):
            changes.append(change)
    return _paired(changes)


def _stops(stretches: list[tuple[int, int]], path: Floats, length: float) -> list[tuple[int, int]]:
    """Joins the still stretches that only a twitch of the fingers keeps apart."""
    stops: list[tuple[int, int]] = []
    for start, stop in stretches:
        if stops and lengths(path[stops[-1][1] - 1 : start + 1] - path[stops[-1][1] - 1]).max() < length / 2:
            start = stops.pop()[0]
        stops.append((start, stop))
    return stops


def _change(sightings: Sequence[Sighting], path: Floats, start: int, stop: int, length: float) -> _Change | None:
    arrives, leaves, spot = sightings[start].time, sightings[stop - 1].time, np.median(path[start:stop], axis=0)

    def views(earliest: float, latest: float) -> list[Image]:
        frames = range(bisect_left(sightings, earliest, key=_TIME), bisect_right(sightings, latest, key=_TIME))
        patches = [
            thumbnail.patch(spot, _PATCH * length)
            for frame in frames
            if (thumbnail := sightings[frame].thumbnail)
            if not sightings[frame].hand or lengths(path[frame] - spot) > _PATCH * length * 1.2
        ]
        return [cv2.cvtColor(patch, cv2.COLOR_BGR2LAB).astype(np.float32) for patch in patches if patch.size]

    before, after = views(arrives - _LOOKING, arrives), views(leaves, leaves + _LOOKING)
    if not before or not after:
        return None
    # An arm or a shadow comes and goes. A pixel has changed only if it never had its new colour, nor has its old again.
    first, second = np.median(before, axis=0), np.median(after, axis=0)
    distances = np.linalg.norm(np.concatenate([np.array(after) - first, np.array(before) - second]), axis=-1)
    changed = distances.min(axis=0) > _OTHER_COLOUR
    if changed.mean() < _CHANGED:
        return None
    change = _Change(arrives, leaves, _colours(first[changed]), _colours(second[changed]))
    # A patterned sleeve that has only shifted has the same colours as before.
    return change if _likeness(change.before, change.after) < _ALIKE else None


def _likeness(a: Floats, b: Floats) -> float:
    return float(np.minimum(a, b).sum())


def _colours(pixels: Image) -> Floats:
    """A blurred histogram, so that a change of light moves little of it."""
    counts, _ = np.histogramdd(pixels, bins=(5, 24, 24), range=[(0, 256)] * 3)
    for axis in range(3):
        counts = np.moveaxis(smoothed(np.moveaxis(counts, axis, 0), 3), 0, axis)
    return np.asarray(counts / counts.sum())


def _paired(changes: Sequence[_Change]) -> list[Carry]:
    """The best-matched pairs that do not overlap in time."""
    likeness = [(_likeness(a.before, b.after), a.arrives, b.leaves) for a, b in combinations(changes, 2)]
    found: list[Carry] = []
    # Where several things look alike, a release belongs to the grasp just before it.
    for _, grasp, release in sorted((entry for entry in likeness if entry[0] >= _ALIKE), key=_promise):
        if all(release < other.grasp or other.release < grasp for other in found):
            found.append(Carry(float(grasp), float(release)))
    return sorted(found, key=lambda carry: carry.grasp)


def _promise(entry: tuple[float, float, float]) -> float:
    likeness, grasp, release = entry
    return 0.05 * (release - grasp) - likeness
