"""A grasp does not drag its thing, which the wrist would take for a push."""

import math

import pytest

from showtell.task_memory.primitives import Action


@pytest.mark.parametrize(("x", "y", "turn"), [(0.564, 0.229, 0.19), (0.55, -0.228, -0.25), (0.337, -0.316, -3.13)])
def test_closing_fingers_put_no_lasting_force_on_the_wrist(arm, x, y, turn):
    pose = f"position: [{x}, {y}, 0.02], orientation: [0, 0, {math.sin(turn / 2)}, {math.cos(turn / 2)}]"
    robot = arm(f"b: {{kind: block, weight: 0.59, on: table, extent: [0.05, 0.09, 0.04], {pose}}}").simulator
    physics, forces = robot._physics, []
    physics.watchers.append(lambda _: forces.append(physics.wrench()))
    robot.start(Action("pick", ("b",)))
    while robot.poll().status == "running":
        robot.clock.advance_to(robot.due())
    felt = zip(forces, robot.measurements(), strict=True)
    pushes = [math.hypot(fx, fy, max(fz, 0)) for (fx, fy, fz, *_), sample in felt if sample.phase == "grasp"]
    assert sorted(pushes)[-3] < 1.5
