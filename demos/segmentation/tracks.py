"""A recording as even, gapless and smoothed tracks of the hand and the things."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from typing import TypeAlias

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from numpy.typing import NDArray

from showtell.demos.recording import Pose, Recording
from showtell.lexicon.errors import BadInput
from showtell.lexicon.immutable import immutable

Floats: TypeAlias = NDArray[np.float64]
Flags: TypeAlias = NDArray[np.bool_]

RATE = 30
"""Frames a second, whatever the recording's own rate."""
IN_HAND = 0.12
"""Metres from the fingertips within which a thing may be held."""
MOVED = 0.03
"""Metres that a thing must go for it to be more than noise."""
LONGEST = 600.0
"""Seconds, of a hand's recording or a video."""
MOST_TRACKED = 100
_SMOOTHING = 5  # Frames of the moving average (ILBERT §4.3.2).
_BRIDGED = 0.15  # Seconds between two samples within which a frame still counts as seen.
_SPIKE = 0.05
_FASTEST = 2.2  # Metres a second.
_OVER = 0.12
_GLIMPSE = 20  # Frames. A marker that shows for less, somewhere new and away from the hand, was misread.


@immutable
class Track:
    """A value for every frame. Where it was not `seen` it is an estimate."""

    values: Floats
    seen: Flags


@immutable
class Tracks:
    times: Floats
    hand: Track
    opening: Floats
    wrist: Floats
    things: Mapping[str, Track]


def tracks_of(recording: Recording) -> Tracks:
    samples = recording.samples
    if not any(sample.hand for sample in samples):
        raise BadInput(f"{recording.source}: no hand was seen")
    seconds = samples[-1].time - samples[0].time
    if not 0.5 <= seconds <= LONGEST:
        raise BadInput(
            f"{recording.source}: lasts {seconds:g} s, and a demonstration by hand takes from 0.5 to {LONGEST:g} s. "
            "Time is read in seconds."
        )
    sightings = sightings_of(recording)
    if len(sightings) > MOST_TRACKED:
        raise BadInput(f"{recording.source}: {len(sightings)} things are seen in it, and the limit is {MOST_TRACKED}")
    times = samples[0].time + np.arange(int(seconds * RATE + 1e-6) + 1) / RATE
    hand = _resampled(times, [(s.time, s.hand.position) for s in samples if s.hand])
    openings = [(s.time, (s.opening,)) for s in samples if s.opening is not None] or [(times[0], (0.0,))]
    opening = smoothed(_resampled(times, openings).values[:, 0])
    wrists = [(s.time, s.wrist) for s in samples if s.wrist]
    wrist = _resampled(times, wrists) if wrists else hand
    hand = Track(smoothed(hand.values), hand.seen)
    last_seen = {id: thing.position for id, thing in recording.things.items() if thing.position}
    last_seen |= {id: seen[-1][1].position for id, seen in sightings.items()}
    containers = [np.array(position) for id, position in last_seen.items() if recording.things[id].container]
    things = {}
    for id, thing in recording.things.items():
        if id in sightings:
            track = _without_ghosts(_resampled(times, [(t, pose.position) for t, pose in sightings[id]]), hand.values)
            values = _carried_through_gaps(track, hand.values, opening, containers) if thing.movable else track.values
            things[id] = Track(smoothed(values), track.seen)
    return Tracks(times, hand, opening, smoothed(wrist.values), things)


def sightings_of(recording: Recording) -> dict[str, list[tuple[float, Pose]]]:
    """When and where each thing was seen, of those that ever were."""
    sightings: dict[str, list[tuple[float, Pose]]] = {}
    for sample in recording.samples:
        for id, pose in sample.things.items():
            sightings.setdefault(id, []).append((sample.time, pose))
    return sightings


def smoothed(values: Floats, frames: int = _SMOOTHING) -> Floats:
    return np.asarray(_windows(values, frames).mean(axis=-1))


def lengths(vectors: Floats) -> Floats:
    return np.asarray(np.linalg.norm(vectors, axis=-1))


def shifted(values: Floats, frames: int) -> Floats:
    """At each frame, the value that many frames later. The ends stand still."""
    return values[np.clip(np.arange(len(values)) + frames, 0, len(values) - 1)]


def rates(values: Floats, frames: int = 2) -> Floats:
    """The change a second."""
    return (shifted(values, frames) - shifted(values, -frames)) * RATE / (2 * frames)


def runs(flags: Flags) -> Iterator[tuple[int, int]]:
    """The start and the stop of each stretch that is true."""
    edges = np.flatnonzero(np.diff(np.concatenate(([0], flags.astype(int), [0])))).tolist()
    return zip(edges[::2], edges[1::2], strict=True)


def _windows(values: Floats, frames: int) -> Floats:
    padding = [(frames // 2, frames // 2)] + [(0, 0)] * (values.ndim - 1)
    return sliding_window_view(np.pad(values, padding, mode="edge"), frames, axis=0)


def _interpolated(at: Floats, known: Floats, values: Floats) -> Floats:
    return np.column_stack([np.interp(at, known, column) for column in values.T])


def _resampled(times: Floats, sightings: Sequence[tuple[float, Sequence[float]]]) -> Track:
    known, values = np.array([time for time, _ in sightings]), np.array([value for _, value in sightings])
    steady = lengths(values - np.median(_windows(values, 5), axis=-1)) < _SPIKE
    if steady.any():
        known, values = known[steady], values[steady]
    after = np.clip(np.searchsorted(known, times - 1e-6), 0, len(known) - 1)
    before = np.clip(np.searchsorted(known, times + 1e-6) - 1, 0, len(known) - 1)
    seen = np.abs(known[after] - times) + np.abs(times - known[before]) <= _BRIDGED
    seen &= (times > known[0] - 0.5 / RATE) & (times < known[-1] + 0.5 / RATE)
    seen[np.abs(times - known[0]).argmin()] = True
    return Track(_interpolated(times, known, values), seen)


def _without_ghosts(track: Track, hand: Floats) -> Track:
    # A leap ends a stretch as a gap does.
    seen = track.seen & (lengths(track.values - shifted(track.values, -1)) * RATE < _FASTEST)
    stretches = list(runs(seen))
    if not stretches:
        return track
    trusted = stretches[0][1] - 1
    for start, stop in stretches[1:]:
        here = track.values[start:stop]
        elsewhere = lengths(here - track.values[trusted]).min() > _SPIKE
        in_hand = np.median(lengths(here - hand[start:stop])) < IN_HAND
        # A thing that the hand has put down stays where the hand was.
        put_down = lengths(hand[trusted:start] - here[0]).min() < IN_HAND / 2
        lasts = stop - start >= _GLIMPSE or (put_down and stop == len(seen))
        if elsewhere and not lasts and not (in_hand and _goes_along(here, hand[start:stop])):
            seen[start:stop] = False
        else:
            trusted = stop - 1
    frames = np.arange(len(seen), dtype=float)
    return Track(_interpolated(frames, frames[seen], track.values[seen]), seen)


def _goes_along(thing: Floats, hand: Floats) -> bool:
    travel = hand[-1] - hand[0]
    return bool(lengths(thing[-1] - thing[0] - travel) < lengths(travel) / 2)


def _carried_through_gaps(track: Track, hand: Floats, opening: Floats, containers: Sequence[Floats]) -> Floats:
    """A thing that is lost by the hand, and turns up elsewhere or never, went with the hand."""
    values, widening = track.values.copy(), smoothed(shifted(opening, 15) - shifted(opening, -10), 9)
    for start, stop in runs(~track.seen):
        if start == 0:
            # The hand hid it from the first, and has since brought it here.
            hold = values[stop] - hand[stop]
            if lengths(hold) < IN_HAND < lengths(hand[stop] - hand[0]) and stop > _GLIMPSE:
                values[:stop] = hand[:stop] + hold
            continue
        last, path = values[start - 1], hand[start - 1 : stop + 1]
        to_last = lengths(path - last)
        found = stop < len(values)
        if to_last.min() > IN_HAND or (found and lengths(values[stop] - last) < MOVED):
            continue
        if not found and (values - hand)[max(start - 4, 0), 2] - (last - path[0])[2] > _SPIKE:
            continue  # It was last seen falling.
        moving = lengths(last - values[max(start - 6, 0)]) > MOVED / 2 and to_last[0] < IN_HAND
        taken = 0 if moving else _nearest(to_last, int(np.argmax(to_last <= IN_HAND)))
        if found:
            to_next = lengths(path - values[stop])
            left = taken + int(np.argmin(to_next[taken:]))
            holds = (last - path[taken], values[stop] - path[left])
        else:
            left = taken + _letting_go(path[taken:], widening[start - 1 + taken :], containers, bool(moving))
            holds = (last - path[taken],) * 2
        frames = np.clip(np.arange(1, stop - start + 1), taken, left)
        share = ((frames - taken) / max(left - taken, 1))[:, None]
        values[start:stop] = path[frames] + holds[0] * (1 - share) + holds[1] * share
    return values


def _nearest(distances: Floats, start: int) -> int:
    """The frame of the nearest approach, during the visit that begins at `start`."""
    away = np.flatnonzero(distances[start:] > IN_HAND)
    return start + int(np.argmin(distances[start : start + away[0]] if len(away) else distances[start:]))


def _letting_go(path: Floats, widening: Floats, containers: Sequence[Floats], moving: bool) -> int:
    """Frames until the hand lets go of what is never seen again.

    That is where it stops over a container, or else at the stop at which the fingers open most.
    """
    speed = lengths(rates(path, 4))
    still = (speed < max(0.08, 0.25 * speed.max())) & (moving | (lengths(path - path[0]) > MOVED))
    for container in containers:
        if (over := still & (lengths((path - container)[:, :2]) < _OVER)).any():
            still = over
            break
    return int(np.argmax(np.where(still, widening[: len(path)], -np.inf)))
