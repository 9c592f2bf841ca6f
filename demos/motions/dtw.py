"""Dynamic time warping: of one whole run onto another, and of a run that is still going on onto a path."""

from __future__ import annotations

import numpy as np
from numpy.typing import NDArray

from showtell.demos.motions.streams import CHANNELS, FLOORS, POSITION, Array, places

_MOST_STEPS = 1500
"""Longer runs are thinned for the search, whose time and memory grow with the square of this."""
_WRENCH_WEIGHT = 0.1
"""A person's hand and a controller press very differently, so the wrench only settles what the pose leaves open."""


def warped(run: Array, reference: Array, compared: NDArray[np.bool_]) -> Array:
    """The run on the reference's time axis, going by the channels that are `compared`."""
    both = np.concatenate((run, reference))
    # The z-transformation of CIP §4.1, with floors so that the noise of a channel at rest is not blown up.
    scale = np.maximum(both.std(axis=0), 3 * FLOORS)
    scale[POSITION] = scale[POSITION].max()
    scale[CHANNELS["wrench"]] /= _WRENCH_WEIGHT
    ours, theirs = (np.linspace(0, len(one) - 1, min(len(one), _MOST_STEPS)).astype(int) for one in (reference, run))
    i, j = _cheapest_path((reference[ours] / scale)[:, compared], (run[theirs] / scale)[:, compared])
    matched = np.bincount(i, weights=theirs[j]) / np.bincount(i)
    moments = np.interp(np.arange(len(reference)), ours, matched)
    return np.column_stack([np.interp(moments, np.arange(len(run)), channel) for channel in run.T])


def _cheapest_path(a: Array, b: Array) -> tuple[list[int], list[int]]:
    squares = (a**2).sum(axis=1)[:, None] + (b**2).sum(axis=1) - 2 * a @ b.T
    total = np.sqrt(np.maximum(squares, 0.0))
    total[0] = np.cumsum(total[0])
    for row in range(1, len(a)):
        # Steps along a row add up, so the best way into each cell is a running minimum, and needs no inner loop.
        above = total[row - 1]
        entering = total[row] + np.minimum(above, np.concatenate(([np.inf], above[:-1])))
        along = np.cumsum(total[row])
        total[row] = along + np.minimum.accumulate(entering - along)
    i, j = len(a) - 1, len(b) - 1
    path = [(i, j)]
    while i or j:
        steps = [(i - di, j - dj) for di, dj in ((1, 1), (1, 0), (0, 1)) if i >= di and j >= dj]
        i, j = min(steps, key=total.item)
        path.append((i, j))
    return [i for i, _ in path], [j for _, j in path]


class OnlineAlignment:
    """Tells how far along a path a run has come, from its poses so far. The run may go at any speed, but not back."""

    _NEAR = 0.002
    """Nearer than this counts as on the path, so that where the path dwells it is time that decides."""
    _SKIPPING = 0.5
    """The cost of each metre that is passed. It keeps a stir from leaping to the same point of its next round."""
    _BEHIND, _AHEAD = 100, 400

    def __init__(self, path: Array) -> None:
        self.index = 0
        self._places = places(path)
        strides = np.linalg.norm(np.diff(self._places, axis=0), axis=1)
        self._tolls = self._SKIPPING * np.concatenate(([0.0], np.cumsum(np.maximum(strides - 1e-4, 0.0))))
        self._costs = np.full(len(path), np.inf)
        self._costs[0] = 0.0
        self._started = False

    def advance(self, row: Array) -> int:
        """The index on the path of the run's next sample."""
        window = slice(max(self.index - self._BEHIND, 0), self.index + self._AHEAD)
        offsets, tolls = self._places[window] - places(row), self._tolls[window]
        misses = np.maximum(np.sqrt(np.einsum("ij,ij->i", offsets, offsets)) - self._NEAR, 0.0)
        costs = misses + tolls + np.minimum.accumulate(self._costs[window] - tolls)
        self._costs[window] = costs = costs - costs.min()
        best = window.start + np.flatnonzero(costs <= self._NEAR / 2)
        self.index = int(best[np.abs(best - (self.index + self._started)).argmin()])
        self._started = True
        return self.index
