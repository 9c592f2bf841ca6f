"""A Gaussian mixture over time and the channels, and the regression that gives a mean and a covariance (CIP §4.1)."""

from __future__ import annotations

from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from showtell.demos.motions import RATE
from showtell.demos.motions.streams import FLOORS, Array, places

_ROUNDS = 4
_FIT = 0.001
"""The paper's one component a second would iron out a brisk wipe, so more are added until the path is this near."""
_FEWEST_STEPS = 3
_TIME_FLOOR = 0.5


@dataclass(frozen=True, eq=False)
class Mixture:
    """Each component's prior, mean and covariance. The first dimension is time, in samples."""

    priors: Array
    means: Array
    covariances: Array

    @staticmethod
    def fit(runs: Array) -> Mixture:
        """Expectation maximisation on runs that share a time axis: an array of runs, steps and channels.

        A step's samples share their responsibilities, or else components would each take one run, and not one stretch
        of time. A component reaches only as far as its neighbours, so the work grows linearly with the duration.
        """
        count, steps, _ = runs.shape
        times = np.broadcast_to(np.arange(steps, dtype=np.float64)[:, None], (count, steps, 1))
        data: Array = np.concatenate((times, runs), axis=2)
        ridge = np.diag(np.concatenate(([_TIME_FLOOR], FLOORS)) ** 2)
        edges = _stretches(runs.mean(axis=0))
        reach = [slice(edges[max(k - 1, 0)], edges[min(k + 2, len(edges) - 1)]) for k in range(len(edges) - 1)]
        shares = [
            np.array([float(start <= step < end) for step in range(near.start, near.stop)])
            for (start, end), near in zip(pairwise(edges), reach, strict=True)
        ]
        mixture = _maximised(data, reach, shares)
        for _ in range(_ROUNDS):
            mixture = _maximised(data, reach, mixture._responsibilities(data, reach, ridge))
        return mixture

    def regress(self, steps: int) -> tuple[Array, Array]:
        """The channels' mean and covariance at each time step."""
        spreads = self.covariances[:, 0, 0] + 1e-6
        slopes = self.covariances[:, 1:, 0] / spreads[:, None]
        within = self.covariances[:, 1:, 1:] - np.einsum("ki,kj,k->kij", slopes, slopes, spreads)
        means, covariances = [], []
        for start in range(0, steps, RATE):
            lags = np.arange(start, min(start + RATE, steps))[:, None] - self.means[:, 0]
            logs = np.log(self.priors) - 0.5 * (lags**2 / spreads + np.log(spreads))
            weights = np.exp(logs - logs.max(axis=1, keepdims=True))
            near = weights.max(axis=0) > 1e-9
            weights = weights[:, near] / weights[:, near].sum(axis=1, keepdims=True)
            lines = self.means[near, 1:] + lags[:, near, None] * slopes[near]
            means.append(np.einsum("tk,tki->ti", weights, lines))
            apart = lines - means[-1][:, None]
            between = (weights[:, :, None] * apart).transpose(0, 2, 1) @ apart
            covariances.append(np.tensordot(weights, within[near], axes=1) + between)
        return np.concatenate(means), np.concatenate(covariances)

    def _responsibilities(self, data: Array, reach: list[slice], ridge: Array) -> list[Array]:
        factors = np.linalg.cholesky(self.covariances + ridge)
        sizes = np.log(np.diagonal(factors, axis1=1, axis2=2)).sum(axis=1)
        total = np.full(data.shape[1], -np.inf)
        logs = []
        for k, (near, whitener) in enumerate(zip(reach, np.linalg.inv(factors), strict=True)):
            squares = (((data[:, near] - self.means[k]) @ whitener.T) ** 2).sum(axis=2).mean(axis=0)
            logs.append(np.log(self.priors[k]) - sizes[k] - 0.5 * squares)
            total[near] = np.logaddexp(total[near], logs[-1])
        return [np.exp(log - total[near]) + 1e-12 for log, near in zip(logs, reach, strict=True)]


def _maximised(data: Array, reach: list[slice], shares: list[Array]) -> Mixture:
    means, covariances = [], []
    for near, share in zip(reach, shares, strict=True):
        points = data[:, near].reshape(-1, data.shape[2])
        weights = np.tile(share, len(data)) / (share.sum() * len(data))
        means.append(weights @ points)
        covariances.append((weights[:, None] * (points - means[-1])).T @ (points - means[-1]))
    return Mixture(np.array([share.sum() for share in shares]) / data.shape[1], np.array(means), np.array(covariances))


def _stretches(path: Array) -> list[int]:
    """The edges of the stretches of time that the components start from: a second each, halved where the path bends."""
    place = places(path)

    def split(start: int, end: int) -> list[int]:
        chord = np.linspace(place[start], place[end - 1], end - start)
        if end - start < 2 * _FEWEST_STEPS or np.linalg.norm(place[start:end] - chord, axis=1).max() <= _FIT:
            return [start]
        return split(start, (start + end) // 2) + split((start + end) // 2, end)

    seconds = np.linspace(0, len(path), max(round(len(path) / RATE), 1) + 1).astype(int).tolist()
    return [edge for start, end in pairwise(seconds) for edge in split(start, end)] + [len(path)]
