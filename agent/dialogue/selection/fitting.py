"""Fits the weights as a log-linear model: the right readings of each example are to be the likeliest."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from showtell.agent.dialogue.selection.weights import Features, Weights

_ROUNDS, _RATE = 400, 0.5
_RAREST = 3
"""A new feature must be seen in this many examples."""


class Example(NamedTuple):
    """The candidates for one line, by their features. Leaving the line as it is has none."""

    right: Sequence[Features]
    wrong: Sequence[Features]


def fitted(examples: Sequence[Example], prior: Weights, pull: float, slightest: float = 0.02) -> Weights:
    """By AdaGrad, with a Gaussian prior of precision `pull` around the weights as they are.

    A new weight that comes out below `slightest` is dropped.
    """
    examples = [each for each in examples if each.right and each.wrong]
    seen = Counter(name for each in examples for name in {name for one in (*each.right, *each.wrong) for name in one})
    names = sorted(name for name in seen if name not in prior.held and (seen[name] >= _RAREST or name in prior.values))
    if not names:
        return prior
    column = {name: number for number, name in enumerate(names)}
    candidates = [(n, one, side is each.right) for n, each in enumerate(examples) for side in each for one in side]
    cells = [
        (n, column[name], by) for n, (_, one, _) in enumerate(candidates) for name, by in one.items() if name in column
    ]
    rows, columns, amounts = map(np.array, zip(*cells, strict=True))
    example, is_right = np.array([each[0] for each in candidates]), np.array([each[2] for each in candidates])
    start = np.array([prior.score(each[1]) for each in candidates])

    def shares(scores: np.ndarray) -> np.ndarray:
        top = np.full(len(examples), -np.inf)
        np.maximum.at(top, example, scores)
        odds = np.exp(scores - top[example])
        return np.asarray(odds / np.bincount(example, odds)[example])

    change, squares = np.zeros(len(names)), np.full(len(names), 1e-8)
    for _ in range(_ROUNDS):
        scores = start + np.bincount(rows, amounts * change[columns], len(candidates))
        wanted = shares(np.where(is_right, scores, -np.inf)) - shares(scores)
        slope = np.bincount(columns, amounts * wanted[rows], len(names)) - pull * change
        squares += slope**2
        change += _RATE * slope / np.sqrt(squares)
    moved = {name: round(prior.values.get(name, 0.0) + float(by), 2) for name, by in zip(names, change, strict=True)}
    values = {
        name: weight
        for name, weight in {**prior.values, **moved}.items()
        if abs(weight) >= slightest or name in prior.values
    }
    return Weights(values, prior.held)
