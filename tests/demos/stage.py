"""Scenes to show things in, and a way to show them without a robot."""

from dataclasses import replace

from showtell.demos.adjusting import bare
from showtell.demos.learning import learn
from showtell.demos.revising import shown_skill
from showtell.demos.teaching import showing
from showtell.demos.watching import SceneRecorder
from showtell.grammar.frames import Achieve, Description, Holds, Negated, Task
from showtell.task_memory.geometry import free_spot, moved, support_at
from showtell.task_memory.rotations import about_z
from showtell.task_memory.scene import Location, Scene, Thing

TIDY = Task("tidy up")
ON_TABLE = Location("on", "table")
TABLE = Thing("table", "table", fixed=True, position=(0.5, 0, -0.02), extent=(0.9, 1.2, 0.04))


def thing(id, x, y, size=(0.04, 0.04, 0.04), turn=0.0, **keys):
    """Its id is its adjectives and its kind, and a number tells twins apart."""
    *attributes, kind = id.rstrip("0123456789").split("_")
    keys = {"location": ON_TABLE, "position": (x, y, size[2] / 2), "orientation": about_z(turn), **keys}
    return Thing(id, kind, attributes=tuple(attributes), extent=size, **keys)


def tub(id, x, y, **keys):
    return thing(id, x, y, (0.2, 0.2, 0.1), container=True, fixed=True, **keys)


def workshop(*more):
    cubes = (thing(f"{colour}_cube", 0.3 + 0.1 * n, 0) for n, colour in enumerate(("pink", "teal", "grey", "black")))
    return Scene.of(TABLE, tub("crate", 0.5, 0.4), tub("bucket", 0.5, -0.4), *cubes, *more)


def recorded(scene, *steps):
    """A step is "pink_cube in crate", "crate open true", (id, x, y, z), or a command that is spoken."""
    watcher = SceneRecorder(scene)
    for step in steps:
        if isinstance(step, tuple):
            id, *position = step
            scene = moved(scene, id, support_at(scene, id, position), tuple(position))
        elif not isinstance(step, str):
            watcher.hear("", step)
        elif (words := step.split())[1] in ("open", "powered"):
            scene = scene.with_thing(replace(scene.things[words[0]], **{words[1]: words[2] == "true"}))
        else:
            id, relation, target = words
            scene = moved(scene, id, Location(relation, target), free_spot(scene, id, target, relation))
        watcher.see(scene, exact=isinstance(step, tuple))
    return watcher.recording()


def lesson(*recordings, task=TIDY):
    shown = showing(task, recordings)
    assert not shown.set_aside
    return learn(shown.demonstrations)


def body(*recordings, task=TIDY):
    return bare(lesson(*recordings, task=task).body)


def skill(*recordings, task=TIDY, known=None):
    return shown_skill(task, showing(task, recordings).demonstrations, known)[0]


def the(words, limit="the"):
    *attributes, noun = words.split()
    return Description(noun, tuple(attributes), limit)


def made(words):
    """The step "pink cube in crate", "crate open" or "crate not open"."""
    for relation in ("in", "on"):
        if f" {relation} " in words:
            return Achieve(Holds(relation, tuple(map(the, words.split(f" {relation} ")))))
    noun, *denied, state = words.split()
    return Achieve(Negated(Holds(state, (the(noun),))) if denied else Holds(state, (the(noun),)))
