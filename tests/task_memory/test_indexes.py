"""Indexes and revisions give what a look at every thing would give, whichever scenes came before."""

import random
from dataclasses import replace

import pytest

from showtell.task_memory.geometry import box_of, free_spot, moved
from showtell.task_memory.revisions import differing
from showtell.task_memory.scene import Location, Scene, Thing


def changed_at_random(scene, chance):
    id = f"peg{chance.randrange(14)}"
    if chance.random() < 0.1:
        return replace(scene, things={other: thing for other, thing in scene.things.items() if other != id})
    return scene.with_thing(Thing(id, "peg", location=Location("on", chance.choice(("left", "right")))))


@pytest.mark.parametrize("seed", range(5))
def test_any_two_scenes_of_one_family(seed):
    chance = random.Random(seed)
    scenes = [Scene.of(*(Thing(f"peg{n}", "peg", location=Location("on", "left")) for n in range(12)))]
    for _ in range(200):
        scenes.append(changed_at_random(chance.choice(scenes[-4:]), chance))
        new, old = scenes[-1], chance.choice(scenes[-20:])
        ids = {*old.things, *new.things}
        assert set(differing(old.things, new.things)) == {i for i in ids if old.things.get(i) is not new.things.get(i)}
        assert (old != new) == (dict(old.things) != dict(new.things))
        assert new.located("on", "right") == [thing for thing in new.things.values() if thing.location.of == "right"]


def test_things_that_are_put_on_a_crowded_surface_never_overlap():
    pegs = [Thing(f"peg{n}", "peg", position=(5.0, 5.0, 0.0)) for n in range(120)]
    scene = Scene.of(Thing("board", "board", position=(0.0, 0.0, 0.0), extent=(1.2, 1.2, 0.02)), *pegs)
    for peg in pegs:
        scene = moved(scene, peg.id, Location("on", "board"), free_spot(scene, peg.id, "board", "on"))
    boxes = [box_of(scene.things[peg.id]) for peg in pegs]
    assert not any(box.overlaps(other) for n, box in enumerate(boxes) for other in boxes[:n])
    assert all(box_of(scene.things["board"]).covers(box.centre) for box in boxes)
