import math
from itertools import combinations

import pytest

from showtell.task_memory.geometry import box_of, extent_of, free_spot, moved, support_at, things_near
from showtell.task_memory.scene import Location, Scene, Thing

ON_TABLE = Location("on", "table")
CUBE = (0.04, 0.04, 0.04)
SCENE = Scene.of(
    Thing("table", "table", fixed=True, position=(0.5, 0, -0.02), extent=(0.6, 1.0, 0.04)),
    Thing("tub", "tub", container=True, location=ON_TABLE, position=(0.5, 0.3, 0.03), extent=(0.2, 0.2, 0.06)),
    Thing("plate", "plate", location=ON_TABLE, position=(0.5, 0, 0.01), extent=(0.16, 0.16, 0.02)),
    Thing("die", "die", location=Location("on", "plate"), position=(0.5, 0, 0.04), extent=CUBE),
    Thing("block", "block", location=ON_TABLE, position=(0.3, -0.3, 0.02), extent=CUBE),
    Thing("bottle", "bottle", location=ON_TABLE, position=(0.7, -0.3, 0.15), extent=(0.06, 0.06, 0.3)),
)


@pytest.mark.parametrize(
    ("thing", "position", "location"),
    [
        ("block", (0.3, 0.0, 0.02), ON_TABLE),
        ("block", (0.55, 0.05, 0.04), Location("on", "plate")),
        ("block", (0.5, 0.0, 0.08), Location("on", "die")),
        ("block", (0.5, 0.3, 0.02), Location("in", "tub")),
        ("block", (0.5, 0.3, 0.3), Location("in", "tub")),
        ("bottle", (0.5, 0.3, 0.15), Location("in", "tub")),
        ("plate", (0.5, 0.3, 0.07), Location("on", "tub")),
        ("plate", (0.5, 0.0, 0.5), ON_TABLE),  # Not on the die that it carries.
        ("block", (2.0, 0.0, 0.02), None),
    ],
)
def test_a_thing_rests_on_what_is_beneath_it(thing, position, location):
    assert support_at(SCENE, thing, position) == location


def test_free_spots_fill_a_surface_without_overlap():
    scene = SCENE
    for number in range(30):
        scene = scene.with_thing(Thing(f"b{number}", "block", extent=CUBE))
        scene = moved(scene, f"b{number}", ON_TABLE, free_spot(scene, f"b{number}", "table", "on"))
    boxes = [box_of(thing) for thing in scene.things.values()]
    assert not any(a.overlaps(b) for a, b in combinations(boxes, 2))
    assert all(support_at(scene, f"b{n}", scene.things[f"b{n}"].position) == ON_TABLE for n in range(30))


def test_a_thing_is_set_down_near_where_it_is():
    assert math.dist(free_spot(SCENE, "die", "table", "on"), SCENE.things["die"].position) < 0.2


def test_a_thing_goes_on_the_middle_of_a_smaller_one():
    assert free_spot(SCENE, "plate", "block", "on") == (0.3, -0.3, 0.05)


def test_a_load_moves_with_its_support():
    assert moved(SCENE, "plate", ON_TABLE, (0.4, -0.1, 0.01)).things["die"].position == (0.4, -0.1, 0.04)


def test_a_turned_thing_takes_other_room():
    pen = Thing("pen", "pen", extent=(0.1, 0.01, 0.02), orientation=(0, 0, math.sqrt(0.5), math.sqrt(0.5)))
    assert extent_of(pen) == pytest.approx((0.01, 0.1, 0.02))


def test_the_things_near_a_huge_one_are_found_without_a_look_at_each_tile():
    raft = Thing("raft", "raft", position=(0.0, 0.0, 0.0), extent=(1e6, 1e6, 0.1))
    cup = Thing("cup", "cup", position=(3.0, 4.0, 0.1), extent=(0.1, 0.1, 0.1))
    assert {thing.id for thing in things_near(Scene.of(raft, cup), box_of(raft))} == {"raft", "cup"}
