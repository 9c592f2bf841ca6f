"""The likeliest sequence of phases for a whole recording, among those that a hand can go through."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import groupby

import numpy as np

from demos.recording import PHASES, Phase
from demos.segmentation.classifier import Classifier, features
from demos.segmentation.tracks import Floats, Tracks

_NEW_MOVE = -25.0
"""The log-odds that a pick must earn, so that a pause or a few odd frames do not make one."""
_CONFIDENCE = 8.0
"""The most that one frame may count, for or against."""


@dataclass(frozen=True, slots=True)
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
    steps = np.array([[_step(before, after) for after in states] for before in states])
    # A hand may start at the thing. A recording that stops in a carry is decoded as that, and refused later.
    last = np.array([-np.inf if phase in ("reach", "grasp") else 0.0 for phase, _ in states])
    found, start = [], 0
    for state, frames in groupby(_viterbi(scores, steps, steps[0], last)):
        stop = start + len(list(frames))
        found.append(Segment(*states[state], start, stop))
        start = stop
    return found


def _step(before: tuple[Phase, str | None], after: tuple[Phase, str | None]) -> float:
    if before == after:
        return 0.0
    match before[0], after[0]:
        case "release", "idle":
            return 0.0
        case "idle" | "release", "reach" | "grasp":
            return _NEW_MOVE
        case ("reach", "grasp") | ("grasp", "carry") | ("carry", "release") if before[1] == after[1]:
            return 0.0
    return -np.inf


def _viterbi(scores: Floats, steps: Floats, first: Floats, last: Floats) -> list[int]:
    best, came_from = first + scores[0], []
    for row in scores[1:]:
        options = best[:, None] + steps
        came_from.append(options.argmax(axis=0))
        best = options.max(axis=0) + row
    path = [int(np.argmax(best + last))]
    for sources in reversed(came_from):
        path.append(int(sources[path[-1]]))
    return path[::-1]
