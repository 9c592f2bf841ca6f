"""The distance to the nearest of many points. Importing SciPy for it would take longer than any search."""

from __future__ import annotations

import math
from collections.abc import Sequence
from itertools import repeat
from operator import itemgetter

from showtell.grammar.frames import Vector

_LEAF = 16


class KdTree:
    """Points, halved along their widest axis until few are left. There is at least one."""

    def __init__(self, points: Sequence[Vector]) -> None:
        self._points = points
        self._halves: tuple[KdTree, ...] = ()
        if len(points) > _LEAF:
            spreads = [max(values) - min(values) for values in zip(*points, strict=True)]
            self._axis = spreads.index(max(spreads))
            ordered, middle = sorted(points, key=itemgetter(self._axis)), len(points) // 2
            self._cut, self._halves = ordered[middle][self._axis], (KdTree(ordered[:middle]), KdTree(ordered[middle:]))

    def distance(self, spot: Vector) -> float:
        if not self._halves:
            return min(map(math.dist, self._points, repeat(spot)))
        beyond = spot[self._axis] - self._cut
        least = self._halves[beyond >= 0].distance(spot)
        return least if least <= abs(beyond) else min(least, self._halves[beyond < 0].distance(spot))
