"""The wrench that is usual in one phase of an action: a Gaussian, and a threshold on the Mahalanobis distance."""

from __future__ import annotations

import math
from collections import deque
from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property
from operator import mul, sub
from typing import TypeAlias

from showtell.demos.motions.anomalies import least_quiet_threshold
from showtell.lexicon.immutable import immutable

Point: TypeAlias = Sequence[float]

WRENCH_FLOORS = (1.0, 1.0, 1.0, 0.3, 0.3, 0.3)
"""The least spread that is assumed, in newtons and newton metres. It also serves channels that never vary."""
SAMPLES = 2
"""A knock lasts a few samples, so the paper's 30 would miss it. The median filter keeps lone spikes from counting."""
MARGIN = 1.1
LEAST_THRESHOLD = 4.0
"""Gaussian noise in six channels passes this in 1 sample of 70, before it is filtered and with no floors."""
_UNTRAINED_SPREAD = 4.0


class Despiker:
    """A running median of three, channel by channel."""

    def __init__(self) -> None:
        self._recent: deque[Point] = deque(maxlen=3)

    def __call__(self, point: Point) -> Point:
        self._recent.append(point)
        if len(self._recent) < 3:
            return point
        return [sorted(values)[1] for values in zip(*self._recent, strict=True)]


@immutable
class ForceModel:
    """`covariance` is the lower triangle, row by row, and `count` is the number of samples behind it."""

    mean: tuple[float, ...]
    covariance: tuple[tuple[float, ...], ...]
    threshold: float
    count: int

    @staticmethod
    def learn(runs: Sequence[Sequence[Point]]) -> ForceModel:
        """A model of good runs, with the threshold that lets each of them pass (CIP equations 3 and 4)."""
        smooth = [list(map(Despiker(), run)) for run in runs]
        points = [point for run in smooth for point in run]
        mean, covariance = _moments(points)
        return ForceModel(mean, covariance, LEAST_THRESHOLD, len(points))._passing(smooth)

    @staticmethod
    def untrained() -> ForceModel:
        """What any move through free space keeps to, before there is a run to learn from."""
        rows = tuple((*(0.0,) * i, (_UNTRAINED_SPREAD * floor) ** 2) for i, floor in enumerate(WRENCH_FLOORS))
        return ForceModel((0.0,) * len(rows), rows, LEAST_THRESHOLD, 0)

    def refined(self, run: Sequence[Point]) -> ForceModel:
        """The model with one more run, which then raises no alarm (CIP §4.3)."""
        smooth = list(map(Despiker(), run))
        mean, covariance = _moments(smooth)
        share = len(smooth) / (len(smooth) + self.count)
        shift = list(map(sub, mean, self.mean))
        pooled = tuple(
            tuple(
                (1 - share) * old + share * covariance[i][j] + share * (1 - share) * shift[i] * shift[j]
                for j, old in enumerate(row)
            )
            for i, row in enumerate(self.covariance)
        )
        centre = tuple(old + share * step for old, step in zip(self.mean, shift, strict=True))
        return ForceModel(centre, pooled, self.threshold, self.count + len(smooth))._passing([smooth])

    def distance(self, point: Point) -> float:
        """The Mahalanobis distance (CIP equation 2)."""
        whitened: list[float] = []
        for row, value, mean in zip(self._cholesky, point, self.mean, strict=True):
            whitened.append((value - mean - sum(map(mul, row, whitened))) / row[-1])
        return math.hypot(*whitened)

    def _passing(self, runs: Sequence[Sequence[Point]]) -> ForceModel:
        needed = max(least_quiet_threshold(map(self.distance, run), SAMPLES) for run in runs)
        return replace(self, threshold=max(self.threshold, MARGIN * needed))

    @cached_property
    def _cholesky(self) -> list[list[float]]:
        rows: list[list[float]] = []
        for entries, floor in zip(self.covariance, WRENCH_FLOORS, strict=True):
            row: list[float] = []
            for above, entry in zip(rows, entries, strict=False):
                row.append((entry - sum(map(mul, row, above))) / above[-1])
            # The floor bounds the pivot too, since a stored covariance has been rounded.
            rows.append([*row, math.sqrt(max(entries[-1] - sum(map(mul, row, row)), 0.0) + floor**2)])
        return rows


def _moments(points: Sequence[Point]) -> tuple[tuple[float, ...], tuple[tuple[float, ...], ...]]:
    channels = list(zip(*points, strict=True))
    mean = tuple(sum(channel) / len(points) for channel in channels)
    centred = [[value - middle for value in channel] for channel, middle in zip(channels, mean, strict=True)]
    return mean, tuple(
        tuple(sum(map(mul, row, column)) / len(points) for column in centred[: i + 1]) for i, row in enumerate(centred)
    )
