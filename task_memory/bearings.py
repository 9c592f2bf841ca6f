"""How far a mobile robot would have to turn to face a thing, a region or a point of the compass."""

from __future__ import annotations

import cmath
import math

from showtell.grammar.frames import Region, Term
from showtell.task_memory.directions import way_of
from showtell.task_memory.headings import shortest
from showtell.task_memory.regions import areas
from showtell.task_memory.scene import ROBOT
from showtell.task_memory.sides import COMPASS, flat
from showtell.task_memory.surface_parts import Words

FACING = "facing"
_ASKEW = 0.5
"""Degrees within which the robot faces something."""
_ASKEW_AS_SENSED = 4.0
"""Likewise for one that only senses its world, and so its own pose."""


def off_course(target: Term, words: Words) -> float | None:
    """In degrees anticlockwise, by the shorter way. `None` if the robot's heading or the target is not known."""
    heading, robot = words.scene.robot_heading, words.scene.thing(ROBOT)
    if heading is None or robot is None or robot.position is None:
        return None
    point = way_of(target.anchor if isinstance(target, Region) and target.anchor else target)
    if point in COMPASS and point:
        return shortest(COMPASS[point] - heading)
    if isinstance(target, Region):
        points = [area.aim for area in areas(target, robot, words)]
    else:
        points = [flat(thing.position) for thing in words.fitting(target) if thing.position]
    line = min((point - flat(robot.position) for point in points), key=abs, default=None)
    return None if line is None else round(shortest(math.degrees(cmath.phase(line)) - heading), 3) if line else 0.0


def is_facing(target: Term, words: Words) -> bool | None:
    most = _ASKEW if words.scene.complete else _ASKEW_AS_SENSED
    return None if (angle := off_course(target, words)) is None else abs(angle) <= most
