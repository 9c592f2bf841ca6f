"""The short cuts for large scenes find just what trying every pair finds."""

import random
from itertools import product

import pytest

from showtell.grammar.frames import Description, Role
from showtell.task_memory.relations import SIDES
from showtell.task_memory.scene import Location, Scene, Thing
from showtell.task_memory.situation import Situation
from showtell.task_memory.spatial_index import FEW, is_between


def crowd(seed):
    chance = random.Random(seed)
    things = [Thing("room", "room", place=True)]
    for n in range(8 * FEW):
        support = chance.choice((things[0], chance.choice(things)))
        way = "at" if support.place else chance.choice(("on", "in")) if support.container else "on"
        side = chance.choice((0.02, 0.05, 0.1, 0.1, 0.4))
        spot = (chance.uniform(-2, 2), chance.uniform(-2, 2), 0) if chance.random() < 0.9 else None
        where = {"location": Location(way, support.id), "position": spot, "extent": (side, side, side)}
        things.append(Thing(f"t{n}", ("block", "ball")[n % 2], container=chance.random() < 0.3, **where))
    return Situation(Scene.of(*things))


@pytest.mark.parametrize("seed", range(5))
@pytest.mark.parametrize("relation", ["on", "in", "from", "with", "near", *SIDES])
def test_a_relation_to_any_of_many(seed, relation):
    situation = crowd(seed)
    blocks, balls = (situation.fitting(Description(noun)) for noun in ("block", "ball"))
    expected = [block for block in blocks if any(situation.test(relation, block, ball) for ball in balls)]
    assert expected
    assert situation.fitting(Description("block", relations=(Role(relation, Description("ball")),))) == expected


@pytest.mark.parametrize("count", [1, 2, 3, 6])
def test_between(count):
    things = [thing for thing in crowd(count).scene.things.values() if thing.position]
    anchors = things[:count]
    for thing in things[count:]:
        ways = [[anchor.position[axis] - thing.position[axis] for axis in (0, 1)] for anchor in anchors]
        assert is_between(thing, anchors) == any(a[0] * b[0] + a[1] * b[1] < 0 for a, b in product(ways, ways))
