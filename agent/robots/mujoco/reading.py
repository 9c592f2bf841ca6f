"""Reads a scene from the physics, with hysteresis: what still fits the scene before it stays as it was."""

from __future__ import annotations

import math
from collections.abc import Collection, Mapping
from dataclasses import replace

from showtell.agent.robots.mujoco.physics import Physics
from showtell.agent.robots.thing_entries import circles
from showtell.task_memory.geometry import CONTACT, ORIGIN, Box, box_of, minus, support_at
from showtell.task_memory.rotations import angle_between, inverse, is_upright, rotated
from showtell.task_memory.scene import Gripper, Location, Scene, Thing

MOVED = 0.001
"""Metres, and then radians, by which a pose must differ to be news."""
TURNED = 0.01
_BEARING_SHARE = 0.1


def with_things(scene: Scene, physics: Physics, exact: Collection[str] = ()) -> Scene:
    """The scene with each loose thing where it is, on or in what bears it. It is the same object if nothing is new."""
    ids = physics.loose
    posed = replace(
        scene, things={**scene.things, **{id: _posed(scene.things[id], physics, id in exact) for id in ids}}
    )
    bearing, things = physics.bearing(), dict(posed.things)
    for id in ids:
        location = None if id == scene.gripper.holding else _location(things[id], bearing[id], posed, things)
        if location != things[id].location:
            things[id] = replace(things[id], location=location)
    for circle in list(circles(things)):
        lowest = min(circle, key=lambda id: box_of(things[id]).bottom)
        things[lowest] = replace(things[lowest], location=None)
    return scene if things == scene.things else replace(scene, things=things)


def with_gripper(scene: Scene, physics: Physics) -> Scene:
    old, hand, held = scene.gripper, physics.hand(), physics.gripped()
    if old.position and old.opening is not None and old.holding == held:
        shift = max(math.dist(old.position, hand.position), abs(old.opening - physics.opening))
        if shift < MOVED and angle_between(old.orientation, hand.orientation) < TURNED:
            return scene
    return replace(scene, gripper=Gripper(held, hand.position, hand.orientation, physics.opening))


def _posed(thing: Thing, physics: Physics, exact: bool) -> Thing:
    pose = physics.pose(thing.id)
    if exact or math.dist(pose.position, box_of(thing).centre) > MOVED:
        thing = replace(thing, position=pose.position)
    return (
        replace(thing, orientation=pose.orientation)
        if angle_between(pose.orientation, thing.orientation) > TURNED
        else thing
    )


def _location(thing: Thing, forces: Mapping[str, float], scene: Scene, things: Mapping[str, Thing]) -> Location | None:
    least = _BEARING_SHARE * max((0.0, *forces.values()))
    bearers = [things[id] for id in sorted(forces, key=lambda id: -forces[id]) if id in things and forces[id] > least]
    was = thing.location
    if not bearers:
        return was if was and was.relation == "at" else None

    # What has been put in a container is in it, even if it has come to lie on the other contents.
    if was and was.relation == "in" and _is_inside(thing, things[was.of]):
        return was
    near = replace(scene, things={one.id: one for one in (thing, *bearers)}, gripper=Gripper())
    found = support_at(near, thing.id, box_of(thing).centre)
    if was and was.relation == "on" and things[was.of] in bearers and not (found and found.relation == "in"):
        return was
    return found or Location("on", bearers[0].id)


def _is_inside(thing: Thing, container: Thing) -> bool:
    box, walls = box_of(thing), Box(ORIGIN, container.extent or ORIGIN)
    underside = minus((*box.centre[:2], box.bottom + CONTACT), box_of(container).centre)
    return is_upright(container.orientation) and walls.contains(rotated(inverse(container.orientation), underside))
