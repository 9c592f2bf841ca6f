"""The k-d tree finds what a look at every point finds."""

import math

from hypothesis import given
from hypothesis import strategies as st

from showtell.task_memory.kd_tree import KdTree

POINTS = st.tuples(*[st.integers(-5, 5)] * 3)


@given(st.lists(POINTS, min_size=40, max_size=80), POINTS)
def test_the_distance_to_the_nearest_point(points, spot):
    assert KdTree(points).distance(spot) == min(math.dist(spot, point) for point in points)
