"""The turns and drives that have a mobile robot face something, or stand in a region."""

from __future__ import annotations

import math

from showtell.agent.planning.ground_actions import GroundAction
from showtell.agent.planning.operators import Operator
from showtell.grammar.frames import Condition, Holds, Quantity, Ref, Region
from showtell.task_memory.bearings import FACING, off_course
from showtell.task_memory.regions import areas
from showtell.task_memory.scene import ROBOT
from showtell.task_memory.sides import flat
from showtell.task_memory.situation import Situation

_THE_LONG_WAY = 0.5
"""What a turn costs more for going the other way round, as it must where a rule forbids the shorter."""


def steering(goal: Holds, situation: Situation) -> list[Operator]:
    """The operators for a goal about the robot's heading or its position."""
    scene, target = situation.scene, goal.terms[1]
    robot = scene.thing(ROBOT)
    if robot is None or robot.position is None or scene.robot_heading is None:
        return []
    if goal.relation == FACING:
        if (angle := off_course(target, situation)) is None:
            return []
        ways = ((angle, 0.0), (angle - math.copysign(360, angle), _THE_LONG_WAY))
        return [
            each for by, more in ways for each in _moving("turn", Quantity(by, "degree"), goal, (), situation, more)
        ]
    assert isinstance(target, Region)
    here = flat(robot.position)
    area = min(areas(target, robot, situation), key=lambda area: abs(area.aim - here), default=None)
    if area is None:
        return []
    there = area.whole and scene.place_of(area.whole.id)
    if there and there != scene.robot_at:
        return [
            Operator(step, step.preconditions, (action.name, there), action.cost)
            for action in situation.domain.actions
            if action.drives and len(action.parameters) == 1
            for step in [GroundAction(action, {action.parameters[0]: there}, None, goal)]
        ]
    length = abs(area.aim - here)
    return _moving(
        "drive", Quantity(round(length, 4), "metre"), goal, (Holds(FACING, (Ref(ROBOT), target)),), situation
    )


def _moving(
    geometry: str, amount: Quantity, goal: Holds, needs: tuple[Condition, ...], situation: Situation, more: float = 0.0
) -> list[Operator]:
    actions = (action for action in situation.domain.actions if action.geometry == geometry)
    steps = (GroundAction(action, {}, None, goal, dict.fromkeys(action.values, amount)) for action in actions)
    return [Operator(step, (*needs, *step.preconditions), geometry, step.primitive.cost + more) for step in steps]
