"""Whatever the robot and a person do, in any order, the scene stays sound."""

import random

import pytest

from showtell import Simulator
from showtell.agent.robots.contract import check_scene
from showtell.agent.robots.protocol import SimulatedClock
from showtell.agent.robots.simulator.directions import direct
from showtell.agent.robots.thing_entries import ThingKeys
from showtell.agent.robots.worlds import load_world
from showtell.lexicon.errors import BadInput
from showtell.task_memory.primitives import Action

VALUES = (
    "true",
    "no",
    "0",
    "2.5",
    "[0, 0, 0]",
    "[0.3, 0.2, 0.1]",
    "[0, 1, 0, 1]",
    "[]",
    "''",
    "red",
    "{",
    '"a',
    "[~]",
    "~",
)


def direction(chance, ids):
    one, other, new = chance.choice(ids), chance.choice(ids), f"new{chance.randrange(9)}"
    where, key, value = (
        chance.choice(("on", "in", "at")),
        chance.choice(ThingKeys.__struct_encode_fields__),
        chance.choice(VALUES),
    )
    return chance.choice(
        (
            f"/move {one} {where} {other}",
            f"/move {one} to {chance.random():.2f} {chance.uniform(-0.5, 0.5):.2f} {chance.uniform(-0.1, 0.3):.2f}",
            f"/set {one} {key} {value}",
            f"/add {new} {{kind: cup, container: true, {where}: {one}}}",
            f"/add {new} {{kind: cup, {key}: {value}}}",
            f"/remove {chance.choice((one, new, new))}",
        )
    )


@pytest.mark.parametrize("world", ["blocks", "home"])
@pytest.mark.parametrize("partial", [False, True])
@pytest.mark.parametrize("seed", range(3))
def test_the_scene_stays_sound(world, partial, seed):
    chance, robot = random.Random(seed), Simulator(load_world(world), SimulatedClock(), partial=partial)
    for _ in range(500):
        primitive, seen = chance.choice(robot.primitives), list(robot.scene().things) or ["nothing"]
        things = [chance.choice(seen) for _ in primitive.parameters]
        if primitive.name == "put":
            things[0] = robot.scene().gripper.holding or things[0]
        robot.start(Action(primitive.name, tuple(things), primitive.variant))
        before = robot.truth()
        try:
            if chance.random() < 0.3:
                direct(robot, direction(chance, [*before.things, "robot"]))
        except BadInput:
            assert robot.truth() is before
        robot.clock.advance_to(robot.due() or 0)
        assert robot.poll().status != "running"
        check_scene(robot.truth())
        check_scene(robot.scene())
