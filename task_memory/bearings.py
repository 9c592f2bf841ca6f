"""How far a mobile robot would have to turn to face a thing, a region or a point of the compass."""

from __future__ import annotations

import cmath
import math

from showtell.grammar.frames import Region, Term
from showtell.task_memory.directions import way_of
from showtell.task_memory.referents import Referents
from showtell.task_memory.regions import areas
from showtell.task_memory.rotations import shortest
from showtell.task_memory.scene import ROBOT
from showtell.task_memory.sides import COMPASS, flat

FACING = "facing"
_ASKEW = 0.5
"""Degrees within which the robot faces something."""
_ASKEW_AS_SENSED = 4.0
"""Likewise for one that only senses its world, and so its own pose."""


def off_course(target: Term, referents: Referents) -> float | None:
    """In degrees anticlockwise, by the shorter way. `None` if the robot's heading or the target is not known."""
    heading, robot = referents.scene.robot_heading, referents.scene.thing(ROBOT)
    if heading is None or robot is None or robot.position is None:
        return None
    point = way_of(target.anchor if isinstance(target, Region) and target.anchor else target)
    if point in COMPASS and point:
        return shortest(COMPASS[point] - heading)
    if isinstance(target, Region):
        points = [area.aim for area in areas(target, robot, referents)]
    else:
        points = [flat(thing.position) for thing in referents.fitting(target) if thing.position]
    line = min((point - flat(robot.position) for point in points), key=abs, default=None)
    return None if line is None else round(shortest(math.degrees(cmath.phase(line)) - heading), 3) if line else 0.0


def is_facing(target: Term, referents: Referents) -> bool | None:
    most = _ASKEW if referents.scene.complete else _ASKEW_AS_SENSED
    return None if (angle := off_course(target, referents)) is None else abs(angle) <= most
