"""The likeliest sequence of phases for a whole recording, among those that a hand can go through."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import groupby

import numpy as np

from showtell.demos.recording import PHASES, Phase
from showtell.demos.segmentation.classifier import Classifier, features
from showtell.demos.segmentation.tracks import Floats, Tracks
from showtell.lexicon.immutable import immutable

_NEW_MOVE = -25.0
"""The log-odds that a pick must earn, so that a pause or a few odd frames do not make one."""
_CONFIDENCE = 8.0
"""The most that one frame may count, for or against."""


@immutable
class Segment:
    """The frames from `start` up to `stop`. Only an idle one has no `thing`."""

    phase: Phase
    thing: str | None
    start: int
    stop: int


def segments(tracks: Tracks, things: Sequence[str], classifier: Classifier) -> list[Segment]:
    """Each grasp is followed by a carry and a release of the same thing, unless the recording ends first."""
    states: list[tuple[Phase, str | None]] = [("idle", None), *((phase, id) for id in things for phase in PHASES[1:])]
    odds = [classifier.log_odds(features(tracks, id))[:, 1:] for id in things]
    scores = np.column_stack([np.zeros(len(tracks.times)), *odds])
    scores = np.maximum(scores - scores.max(axis=1, keepdims=True), -_CONFIDENCE)
    found, start = [], 0
    for state, frames in groupby(_viterbi(scores)):
        stop = start + len(list(frames))
        found.append(Segment(*states[state], start, stop))
        start = stop
    return found


def _viterbi(scores: Floats) -> list[int]:
    """The states are idle, and then the four phases of each thing in turn.

    A state is reached from itself, from the phase before it, or from the best state in which the hand is free. So a
    frame's work grows with the number of things, and not with its square.
    """
    states = np.arange(scores.shape[1])
    phases = np.array(["idle", *PHASES[1:] * (len(states) // len(PHASES[1:]))])
    starting, free = np.isin(phases, ("reach", "grasp")), np.flatnonzero(np.isin(phases, ("idle", "release")))
    from_free = np.where(starting, _NEW_MOVE, np.where(phases == "idle", 0.0, -np.inf))
    from_before = np.where(np.isin(phases, ("grasp", "carry", "release")), 0.0, -np.inf)
    # A hand may start at the thing.
    best, came_from = from_free + scores[0], np.zeros(scores.shape, np.int16)
    for frame in range(1, len(scores)):
        freest = free[best[free].argmax()]
        stepped, begun = best[states - 1] + from_before, best[freest] + from_free
        arriving = np.maximum(stepped, begun)
        came_from[frame] = np.where(best > arriving, states, np.where(stepped > begun, states - 1, freest))
        best = np.maximum(best, arriving) + scores[frame]
    # A recording that stops in a carry is decoded as that, and refused later.
    path = [int(np.argmax(np.where(starting, -np.inf, best)))]
    for sources in came_from[:0:-1]:
        path.append(int(sources[path[-1]]))
    return path[::-1]
