"""Whether the physics bears an action out. Each verdict is a clause, or empty if all is well."""

from __future__ import annotations

import math

from showtell.agent.robots.mujoco import ways
from showtell.agent.robots.mujoco.model import is_loose
from showtell.agent.robots.refusals import the
from showtell.agent.robots.simulator.robot import Run
from showtell.task_memory.geometry import box_of
from showtell.task_memory.rotations import angle_between, inverse, product, rotated
from showtell.task_memory.scene import SPEAKER, Scene, Thing

ASTRAY = 0.02
"""Metres from the spot that was asked for, and then radians, beyond which a thing is not where it should be."""
ASKEW = 0.1
TIPPED = 0.2


def described(thing: Thing) -> str:
    """With its adjectives, since it may be another than the one that was spoken of."""
    return the(thing) if thing.id == SPEAKER else " ".join(("the", *thing.attributes, thing.kind))


def flaw(run: Run, expected: Scene | None, scene: Scene) -> str:
    """How the scene falls short of what the action should have led to, if it does."""
    primitive, subject, held = run._primitive, ways.subject_of(run), scene.gripper.holding
    if subject is None or (primitive and primitive.geometry in ("grasp", "release")):
        return ""
    if primitive and expected is None:
        return "things changed while I was at it"
    thing, wanted = scene.things[subject], (expected or run.expected).things[subject]
    if (expected or run.expected).gripper.holding != held:
        return (
            f"{described(thing)} slipped out of my gripper"
            if held is None
            else f"I got hold of {described(scene.things[held])}"
        )
    if thing.location != wanted.location:
        where = thing.location
        there = f"{where.relation} {described(scene.things[where.of])}" if where else "on the floor"
        return f"{described(thing)} ended up {there}"
    if run.action.position and primitive and wanted.location:
        miss = math.dist(box_of(thing).centre[:2], run.action.position[:2])
        if miss > ASTRAY and wanted.location.relation == "on":
            return f"{described(thing)} ended up {miss * 100:.0f} cm from its spot"
    if primitive and primitive.geometry == "rotate" and angle_between(thing.orientation, wanted.orientation) > ASKEW:
        return f"{described(thing)} did not turn as far as it should"
    return ""


def upset(before: Scene, scene: Scene, handled: set[str]) -> str:
    """What has fallen off or out of something, or tipped over, while the arm was moving."""
    loose = [thing for thing in before.things.values() if is_loose(thing)]
    for thing in loose:
        was = thing.location
        if was and was != scene.things[thing.id].location and (thing.id not in handled or was.of in handled):
            away = "out of" if was.relation == "in" else "off"
            return f"{described(thing)} fell {away} {described(before.things[was.of])}"
    return next(filter(None, (tipped(one, scene.things[one.id]) for one in loose if one.id not in handled)), "")


def tipped(before: Thing, now: Thing) -> str:
    """What lies in a container may lie as it likes."""
    up = rotated(product(now.orientation, inverse(before.orientation)), (0.0, 0.0, 1.0))
    is_inside = now.location is not None and now.location.relation == "in"
    return f"{described(now)} tipped over" if up[2] < math.cos(TIPPED) and not is_inside else ""
