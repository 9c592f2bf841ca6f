"""DBSCAN, and Gustavsson's score for a cluster (§III-E). A handful of points needs no scikit-learn to be imported."""

from __future__ import annotations

import math
from collections.abc import Sequence

from showtell.demos.geometry import spread
from showtell.grammar.frames import Vector

NOISE = 0.015
"""Metres. Clusters that are tighter than this count as equally tight, since only luck tells them apart."""


def dbscan(points: Sequence[Vector], reach: float, least: int = 2) -> list[list[int]]:
    """The indices in each cluster. A point with `least` within `reach`, itself too, draws those into its cluster."""
    neighbours = [[index for index, other in enumerate(points) if math.dist(point, other) <= reach] for point in points]
    clusters, taken = [], set[int]()
    for seed, near in enumerate(neighbours):
        if seed in taken or len(near) < least:
            continue
        cluster = [seed]
        taken.add(seed)
        for member in cluster:
            if len(neighbours[member]) >= least:
                fresh = [index for index in neighbours[member] if index not in taken]
                cluster += fresh
                taken.update(fresh)
        clusters.append(sorted(cluster))
    return clusters


def score(points: Sequence[Vector]) -> float:
    """Large and dense is good."""
    return len(points) / max(spread(points), NOISE) if len(points) > 1 else -math.inf
