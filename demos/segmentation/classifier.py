"""Scores each frame's phase, for the hand and one thing, from a window of their distances and speeds."""

from __future__ import annotations

import json
from collections.abc import Sequence
from functools import cache
from pathlib import Path
from typing import Annotated

import numpy as np
from msgspec import Meta, Struct

from showtell.demos.recording import PHASES
from showtell.demos.segmentation.tracks import Floats, Tracks, lengths, rates, shifted, smoothed
from showtell.lexicon.immutable import immutable
from showtell.task_memory.documents import Document, parse_json
from showtell.task_memory.texts import read_text, write_text

DEFAULT_MODEL = Path(__file__).with_name("segmenter.json")
_FORMAT = "showtell_segmenter"
_WINDOW = (-14, -7, -3, 0, 3, 7, 14)
"""Frames, from the one that is scored."""
_HORIZONS = (-90, -40, -15, 15, 40, 90)
_WIDTH = 9 * len(_WINDOW) + 3 * len(_HORIZONS) + 3
_MOST_BYTES = 1_000_000
_MOST_LAYERS, _WIDEST_LAYER, _LARGEST_WEIGHT = 10, 1_000, 1e6


class _ModelFile(Struct):
    showtell_segmenter: Annotated[int, Meta(ge=1, le=1, description="1, the version that this Showtell reads")]
    layers: Annotated[list[tuple[Document, Document]], Meta(min_length=1, max_length=_MOST_LAYERS)]


def features(tracks: Tracks, id: str) -> Floats:
    """A row for each frame. Nothing in it depends on which thing it is or where it stands, so any task will do."""
    thing, hand = tracks.things[id], tracks.hand
    distance = lengths(thing.values - hand.values)
    # Some people barely open their fingers, so the opening counts by the person's own range.
    low, high = np.percentile(tracks.opening, (5, 95))
    opening = (smoothed(tracks.opening) - low) / max(high - low, 0.01)
    hand_velocity = rates(hand.values, 3)
    local = np.column_stack(
        [
            _compressed(distance, 0.03),
            _compressed(rates(distance, 3), 0.05),
            _compressed(lengths(hand_velocity), 0.05),
            _compressed(hand_velocity[:, 2], 0.05),
            _compressed(lengths(rates(thing.values, 3)), 0.05),
            opening,
            _compressed(rates(opening, 3), 1.0),
            thing.seen,
            hand.seen,
        ]
    )
    far = [
        column
        for frames in _HORIZONS
        for column in (
            _compressed(lengths(shifted(thing.values, frames) - thing.values), 0.02),
            _compressed(shifted(distance, frames), 0.03),
            _compressed(shifted(thing.values, frames)[:, 2] - thing.values[:, 2], 0.02),
        )
    ]
    whole = [_compressed(lengths(thing.values - thing.values[end]), 0.02) for end in (0, -1)]
    finger_range = np.full(len(distance), _compressed(np.array(high - low), 0.01))
    return np.column_stack([*(shifted(local, frames) for frames in _WINDOW), *far, *whole, finger_range])


def _compressed(values: Floats, scale: float) -> Floats:
    """Small values keep their detail, and large ones do not swamp them."""
    return np.asarray(np.arcsinh(values / scale))


@immutable
class Classifier:
    """A small perceptron, as each layer's weights and biases. Its outputs are in the order of `PHASES`."""

    layers: Sequence[tuple[Floats, Floats]]

    def log_odds(self, rows: Floats) -> Floats:
        """For each row, how much likelier each phase is than idle."""
        for weights, biases in self.layers[:-1]:
            rows = np.maximum(rows @ weights + biases, 0)
        scores = rows @ self.layers[-1][0] + self.layers[-1][1]
        return np.asarray(scores - scores[:, :1])

    def save(self, path: Path) -> None:
        layers = [[np.round(part, 4).tolist() for part in layer] for layer in self.layers]
        write_text(path, json.dumps({_FORMAT: 1, "layers": layers}, separators=(",", ":")) + "\n")

    @staticmethod
    def load(path: Path) -> Classifier:
        source = f"{path}: is not a segmentation model as `showtell train` writes one"
        return Classifier(_layers(parse_json(read_text(path, _MOST_BYTES), source)))


def _layers(document: Document) -> list[tuple[Floats, Floats]]:
    listed = document.convert(_ModelFile, "it").layers
    layers, inputs = [], _WIDTH
    for number, layer in enumerate(listed, 1):
        try:
            weights, biases = (np.array(part.content, float) for part in layer)
        except (ValueError, TypeError):
            raise document.error((), f"layer {number} is not a table of weights and a list of biases.") from None
        outputs = len(PHASES) if number == len(listed) else min(biases.size, _WIDEST_LAYER)
        if (weights.shape, biases.shape) != ((inputs, outputs), (outputs,)):
            raise document.error((), f"layer {number} must have {inputs} by {outputs} weights, and {outputs} biases.")
        if not all((np.abs(part) <= _LARGEST_WEIGHT).all() for part in (weights, biases)):
            raise document.error(
                (), f"layer {number} has a value that is not a number, or is over {_LARGEST_WEIGHT:g}."
            )
        layers.append((weights, biases))
        inputs = outputs
    return layers


@cache
def default_classifier() -> Classifier:
    return Classifier.load(DEFAULT_MODEL)
