"""Fits the classifier to labelled recordings, and scores it."""

from __future__ import annotations

import random
import warnings
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import groupby

import numpy as np
from numpy.typing import NDArray

from showtell.demos.demonstrator import Errand, Habits, demonstrate, trash_demonstrations
from showtell.demos.recording import PHASES, Recording
from showtell.demos.segmentation.classifier import Classifier, features
from showtell.demos.segmentation.decoding import segments
from showtell.demos.segmentation.tracks import Tracks, lengths, tracks_of
from showtell.lexicon.errors import BadInput, ShowtellError
from showtell.task_memory.scene import Scene, Thing

_ROWS_PER_PHASE = 20_000
_LAYERS = (48, 24)


def train(recordings: Iterable[Recording], seed: int = 0) -> Classifier:
    """Each phase counts alike, however rare it is (ILBERT §3.1). It needs scikit-learn; using the result does not."""
    try:
        from sklearn.exceptions import ConvergenceWarning
        from sklearn.neural_network import MLPClassifier
        from threadpoolctl import threadpool_limits  # type: ignore[import-untyped, unused-ignore]
    except ImportError as error:
        raise ShowtellError('Training needs scikit-learn: pip install ".[vision]"') from error
    tables, labelled = [], []
    for recording in recordings:
        tracks = tracks_of(recording)
        phases = _labels(recording, tracks)
        handled = _handled(recording, tracks, phases)
        for id in _movable(recording, tracks):
            tables.append(features(tracks, id).astype(np.float32))
            labelled.append(np.where(handled == id, phases, 0))
    rows, labels = np.concatenate(tables), np.concatenate(labelled)
    if missing := [phase for index, phase in enumerate(PHASES) if index not in labels]:
        raise BadInput(f"No sample of these recordings is labelled {missing[0]}")
    rng, count = np.random.default_rng(seed), min(_ROWS_PER_PHASE, len(labels))
    chosen = np.concatenate([rng.choice(np.flatnonzero(labels == index), count) for index in range(len(PHASES))])
    centre, scale = rows[chosen].mean(axis=0), rows[chosen].std(axis=0) + 0.05
    model = MLPClassifier(_LAYERS, alpha=0.02, batch_size=min(256, len(chosen)), max_iter=30, random_state=seed)
    # Its matrices are so small that threads only wait for each other, for minutes if another program has a core.
    with warnings.catch_warnings(), threadpool_limits(1):
        warnings.simplefilter("ignore", ConvergenceWarning)  # Stopping early is what keeps it from overfitting.
        model.fit((rows[chosen] - centre) / scale, labels[chosen])
    (weights, biases), *rest = (
        (w.astype(float), b.astype(float)) for w, b in zip(model.coefs_, model.intercepts_, strict=True)
    )
    return Classifier([(weights / scale[:, None], biases - (centre / scale) @ weights), *rest])


def balanced_accuracy(recordings: Iterable[Recording], classifier: Classifier) -> float:
    """The share of a phase's frames that are labelled rightly, as the mean over the phases."""
    confusion = np.zeros((len(PHASES), len(PHASES)))
    for recording in recordings:
        tracks = tracks_of(recording)
        truth = _labels(recording, tracks)
        for segment in segments(tracks, _movable(recording, tracks), classifier):
            counts = np.bincount(truth[segment.start : segment.stop], minlength=len(PHASES))
            confusion[:, PHASES.index(segment.phase)] += counts
    shown = confusion.sum(axis=1) > 0
    return float(np.mean(confusion.diagonal()[shown] / confusion.sum(axis=1)[shown]))


def simulated_recordings(people: int = 250, seed: int = 0) -> Iterator[Recording]:
    """What the default classifier is trained on: the trash task, and things moved about at random."""
    rng = random.Random(f"training {seed}")
    for _ in range(people):
        habits = replace(Habits.drawn(rng), rate=rng.choice((15.0, 30.0, 30.0)))
        yield from trash_demonstrations(habits, rng, [rng.random() < 0.3])
        spots = [(0.25 + 0.1 * row, 0.1 * column - 0.3) for row in range(5) for column in range(7)]
        rng.shuffle(spots)
        blocks = [
            Thing(str(n), "block", position=(*spots.pop(), 0.02), extent=(rng.uniform(0.02, 0.07),) * 3, marker=n)
            for n in range(3)
        ]
        errands = [
            Errand(block.id, (*spots.pop(), rng.choice((0.02, 0.02, 0.06, 0.2))), rng.choice((0, 0, 0, 0.1)))
            for block in rng.sample(blocks, rng.randint(1, 3))
        ]
        yield demonstrate(Scene.of(*blocks), errands, habits, rng, "simulated")


def _movable(recording: Recording, tracks: Tracks) -> Sequence[str]:
    movable = [id for id in tracks.things if recording.things[id].movable]
    if not movable:
        raise BadInput(f"{recording.source}: no thing that can be moved was seen")
    return movable


def _labels(recording: Recording, tracks: Tracks) -> NDArray[np.int64]:
    """The index of each frame's phase. A label lasts until the next one."""
    labelled = [(sample.time, PHASES.index(sample.phase)) for sample in recording.samples if sample.phase]
    if not labelled:
        raise BadInput(f'{recording.source}: no sample has a "phase", so there is nothing to train on')
    times, phases = zip(*labelled, strict=True)
    return np.array([0, *phases])[np.searchsorted(times, tracks.times + 1e-4)]


def _handled(recording: Recording, tracks: Tracks, phases: NDArray[np.int64]) -> NDArray[np.str_]:
    """For each frame, the thing that its phase is about: the one that stays with the hand during the carry."""
    carry, release = PHASES.index("carry"), PHASES.index("release")
    handled, thing, stop = [""] * len(phases), "", len(phases)
    stretches = [(phase, len(list(frames))) for phase, frames in groupby(phases.tolist())]
    released = stop
    for phase, count in reversed(stretches):
        start = stop - count
        if phase == carry:
            hand = tracks.hand.values[start:stop]
            apart = {
                id: lengths(tracks.things[id].values[start:stop] - hand).mean() for id in _movable(recording, tracks)
            }
            thing = min(apart, key=apart.__getitem__)
            handled[stop:released] = [thing] * (released - stop)
        handled[start:stop] = [thing] * count
        released, stop = (stop if phase == release else start), start
    return np.array(handled)
