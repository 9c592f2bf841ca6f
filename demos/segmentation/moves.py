"""From a hand's phases to the things that it moved, or to the reason why that cannot be told."""

from __future__ import annotations

from bisect import bisect_left
from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np

from showtell.demos.demonstration import LAST_FRAMES, Stretch, Unusable
from showtell.demos.geometry import across, rounded, vector
from showtell.demos.handling import FELL, Handling
from showtell.demos.recording import Pose, Recording
from showtell.demos.segmentation.classifier import Classifier, default_classifier
from showtell.demos.segmentation.decoding import Segment, segments
from showtell.demos.segmentation.tracks import MOVED, RATE, Floats, Tracks, lengths, shifted, sightings_of, tracks_of
from showtell.grammar.frames import Vector
from showtell.task_memory.scene import Quaternion

_KEPT_FRAMES = 9
_OUTLIERS = (5, 95)
_LEAST_HAND = 0.3
"""The share of the frames in which the hand must be seen."""
_FALL_FRAMES = 10
_VOTING = 15
_IN_SIGHT = 0.3
_UNEXPLAINED = 0.08
"""Metres that a thing may seem to move without having been carried."""


def seen_handlings(recording: Recording, classifier: Classifier | None = None) -> tuple[Recording, list[Handling]]:
    """The recording with its things where they were at the start, and what was done with them.

    Raises `Unusable`, with the reason, rather than guess.
    """
    tracks, sightings = tracks_of(recording), sightings_of(recording)
    if (share := tracks.hand.seen.mean()) < _LEAST_HAND:
        raise Unusable(f"{recording.source}: the hand was seen in only {share:.0%} of the frames")
    movable = [id for id in tracks.things if recording.things[id].movable]
    if not movable:
        raise Unusable(f"{recording.source}: no thing that can be moved was seen")
    found = segments(tracks, movable, classifier or default_classifier())
    cycles = _cycles(found)
    at = {id: _resting(tracks, id, 0, _start(cycles, 0, tracks)) for id in tracks.things}
    things = dict(recording.things)
    for id, spot in at.items():
        things[id] = replace(
            things[id], position=_point(spot), orientation=_orientation(sightings[id], tracks.times[0])
        )
    poses = {id: Pose(thing.position, thing.orientation) for id, thing in things.items() if thing.position}
    handlings: list[Handling] = []
    for number, cycle in enumerate(cycles):
        id, last = cycle[-1].thing or "", cycle[-1]
        if tracks.things[id].seen[max(cycle[0].start - RATE, 0) :].mean() < _IN_SIGHT and any(
            h.thing == id for h in handlings
        ):
            continue  # It has been out of sight since it was put away, and the hand only passes by.
        if last.phase != "release":
            raise Unusable(f"{recording.source}: it ends while the {recording.things[id].kind} is still being carried")
        until = _start(cycles, number + 1, tracks)
        before, at = at, {other: _resting(tracks, other, last.stop - 1, until) for other in tracks.things}
        for other, track in tracks.things.items():
            if other != id and track.seen[last.stop - 1 : until].mean() <= _IN_SIGHT:
                at[other] = before[other]  # Its marker is covered now, and the last glimpses of it are the least sure.
        if np.linalg.norm(at[id] - before[id]) < MOVED:
            at = before
            continue  # It was only touched, or put back.
        _check_explained(recording, before, at, id)
        time = float(tracks.times[last.stop - 1])
        poses |= {other: Pose(_point(spot), _orientation(sightings[other], time)) for other, spot in at.items()}
        track = tracks.things[id]
        fell = _fell(tracks, id, last)
        vanished = track.seen[last.stop - 1 :].mean() < _IN_SIGHT and track.seen[: cycle[0].stop].any()
        if vanished and not _has_hiding_place(recording, poses, id):
            kind = recording.things[id].kind
            raise Unusable(f"{recording.source}: the {kind} goes out of sight, and it is not clear where it ends up")
        picked, released = (float(tracks.times[(s.start + s.stop) // 2]) for s in (cycle[-3], last))
        stretches = tuple(_stretch(tracks, id, segment) for segment in cycle)
        handlings.append(Handling(id, picked, released, fell or bool(vanished), dict(poses), None, stretches))
    last_second = {id: track.values[-RATE:][track.seen[-RATE:]] for id, track in tracks.things.items()}
    at_end = {id: np.median(values, axis=0) if len(values) > RATE / 2 else at[id] for id, values in last_second.items()}
    _check_explained(recording, at, at_end, None)
    if not handlings:
        raise Unusable(f"{recording.source}: the hand moves nothing")
    return replace(recording, things=things), handlings


def _cycles(found: Sequence[Segment]) -> list[list[Segment]]:
    cycles: list[list[Segment]] = []
    for segment in found:
        if segment.phase != "idle":
            if not cycles or cycles[-1][-1].phase == "release":
                cycles.append([])
            cycles[-1].append(segment)
    return cycles


def _start(cycles: Sequence[Sequence[Segment]], number: int, tracks: Tracks) -> int:
    """The frame at which the things stop lying still, for that cycle."""
    grasps = [segment.start for segment in cycles[number] if segment.phase == "grasp"] if number < len(cycles) else []
    return grasps[0] + 1 if grasps else len(tracks.times)


def _resting(tracks: Tracks, id: str, start: int, stop: int) -> Floats:
    """Where a thing lies over some frames. One that is hardly seen in them is where it was at the first."""
    values, seen = tracks.things[id].values[start:stop], tracks.things[id].seen[start:stop]
    return np.asarray(np.median(values[seen], axis=0) if seen.mean() > _IN_SIGHT else values[0])


def _check_explained(
    recording: Recording, before: Mapping[str, Floats], after: Mapping[str, Floats], carried: str | None
) -> None:
    along = after[carried] - before[carried] if carried else np.zeros(3)
    for id in before:
        shift = after[id] - before[id]
        if recording.things[id].movable and min(np.linalg.norm(shift), np.linalg.norm(shift - along)) > _UNEXPLAINED:
            kind = recording.things[id].kind
            raise Unusable(f"{recording.source}: the {kind} moves, but no hand is seen to move it")


def _fell(tracks: Tracks, id: str, release: Segment) -> bool:
    """Whether the thing sank, about its release, by more than the hand did."""
    thing, hand = (shifted(t.values[:, 2], -_FALL_FRAMES) - t.values[:, 2] for t in (tracks.things[id], tracks.hand))
    return bool((thing - np.maximum(hand, 0))[release.start : release.stop + _FALL_FRAMES].max() > FELL)


def _has_hiding_place(recording: Recording, poses: Mapping[str, Pose], id: str) -> bool:
    things = (thing for thing in recording.things.values() if thing.id != id and thing.id in poses)
    return any(
        across(poses[id].position, poses[thing.id].position) < (max(thing.extent[:2]) / 2 if thing.extent else 0.2)
        for thing in things
        if thing.container or thing.extent is None
    )


def _point(values: Floats) -> Vector:
    return rounded(vector(values.tolist()))


def _orientation(sightings: Sequence[tuple[float, Pose]], time: float) -> Quaternion:
    """The most typical of the sightings nearest in time: a marker's pose flips now and then."""
    at = bisect_left(sightings, time, key=lambda seen: seen[0])
    nearest = sorted(sightings[max(at - _VOTING, 0) : at + _VOTING], key=lambda seen: abs(seen[0] - time))[:_VOTING]
    rotations = np.array([pose.orientation for _, pose in nearest])
    return nearest[int(np.abs(rotations @ rotations.T).sum(axis=1).argmax())][1].orientation


def _stretch(tracks: Tracks, id: str, segment: Segment) -> Stretch:
    frames = slice(segment.start, segment.stop)
    thing, wrist = tracks.things[id].values[frames], tracks.wrist[frames]
    # The gripper stands for the wrist, less the length of the hand (ILBERT §4.3.3).
    reach = np.maximum(lengths(wrist - thing) - lengths(wrist - tracks.hand.values[frames]), 0)
    table = np.column_stack([thing, reach, tracks.opening[frames]])
    table = np.clip(table, *np.percentile(table, _OUTLIERS, axis=0))
    count = len(table)
    spaced = np.linspace(0, max(count - LAST_FRAMES - 1, 0), _KEPT_FRAMES).round().astype(int)
    kept = np.round(table[[*spaced, *np.arange(count - LAST_FRAMES, count).clip(0)]], 3)
    return Stretch(segment.phase, tuple(map(_point, kept)), tuple(kept[:, 3].tolist()), tuple(kept[:, 4].tolist()))
