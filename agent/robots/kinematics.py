"""Where the gripper and the things end up: the geometry that a domain's effects leave open."""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import replace

from showtell.agent.robots.refusals import check_possible, check_true, effects_of
from showtell.grammar.frames import Holds, Ref, Vector
from showtell.lexicon.units import convert
from showtell.task_memory.geometry import (
    CONTACT,
    ORIGIN,
    box_of,
    extent_of,
    free_spot,
    load_of,
    minus,
    moved,
    plus,
    support_at,
)
from showtell.task_memory.primitives import Action, Primitive
from showtell.task_memory.revisions import differing
from showtell.task_memory.rotations import shortest, spun, turned
from showtell.task_memory.scene import ROBOT, Location, Scene, Thing
from showtell.task_memory.situation import Situation
from showtell.task_memory.transitions import after

FULLY_OPEN = 0.08
LIFT = 0.1
"""How far above its support a thing is carried."""


def performed(primitive: Primitive, action: Action, situation: Situation) -> Scene:
    """The scene after an action, before any process that follows from it. Raises `Refused`."""
    check_possible(primitive, action, situation)
    effects = effects_of(primitive, action)
    scene = in_space(situation.scene, after(situation, effects).scene, action.position)
    scene = after_motion(primitive, action, scene)
    return _GEOMETRY[primitive.geometry](scene, action) if primitive.geometry in _GEOMETRY else scene


def after_motion(primitive: Primitive, action: Action, scene: Scene) -> Scene:
    """The scene after a drive, a turn or a rotation. Any other action leaves it as it is."""
    if primitive.geometry not in _MOTIONS:
        return scene
    (motion, unit), ((name, declared),) = _MOTIONS[primitive.geometry], primitive.values.items()
    return motion(scene, convert(float(action.values[name]), declared, unit), *action.things)


def in_space(before: Scene, scene: Scene, position: Vector | None = None) -> Scene:
    """A scene with poses for what effects have changed since another. What the gripper let go is at `position`."""
    if scene.robot_at and scene.robot_at != before.robot_at:
        scene = robot_at(replace(scene, robot_at=before.robot_at), scene.robot_at)
    for id in differing(before.things, scene.things):
        thing = scene.things[id]
        if thing.location == before.things[id].location and id != before.gripper.holding:
            continue
        if id == scene.gripper.holding != before.gripper.holding:
            scene = gripper_at(_gripping(scene, id), plus(box_of(thing).centre, (0.0, 0.0, LIFT)))
        elif thing.location and thing.location != before.things[id].location:
            was_held = id == before.gripper.holding
            spot = (was_held and position) or free_spot(scene, id, thing.location.of, thing.location.relation)
            scene = moved(scene, id, thing.location, spot)
            if was_held and not scene.gripper.holding:
                scene = gripper_at(emptied(scene), plus(spot, (0.0, 0.0, LIFT)))
    return scene


def gripper_at(scene: Scene, position: Vector) -> Scene:
    """The scene with the gripper elsewhere, and with it what it holds."""
    if scene.gripper.holding:
        scene = moved(scene, scene.gripper.holding, None, position)
    return replace(scene, gripper=replace(scene.gripper, position=position))


def robot_at(scene: Scene, place: str) -> Scene:
    shift = minus(box_of(scene.things[place]).centre, base_of(scene))
    scene = gripper_at(scene, plus(scene.gripper.position or ORIGIN, shift))
    return replace(scene, robot_at=place, robot_position=None)


def base_of(scene: Scene) -> Vector:
    """Where the robot stands."""
    robot = scene.thing(ROBOT)
    return (robot and robot.position) or ORIGIN


def _driven(scene: Scene, metres: float) -> Scene:
    """There are no walls, so the robot stays at its place."""
    shift = turned((metres, 0.0, 0.0), math.radians(scene.robot_heading or 0.0))
    scene = replace(scene, robot_position=plus(base_of(scene), shift))
    return gripper_at(scene, plus(scene.gripper.position or ORIGIN, shift))


def _turned(scene: Scene, degrees: float) -> Scene:
    reach = turned(minus(scene.gripper.position or ORIGIN, base_of(scene)), math.radians(degrees))
    scene = gripper_at(scene, plus(base_of(scene), reach))
    return replace(scene, robot_heading=shortest((scene.robot_heading or 0.0) + degrees))


def _rotated(scene: Scene, degrees: float, id: str) -> Scene:
    """A thing turns about its own centre, and its load with it."""
    centre, angle, things = box_of(scene.things[id]).centre, math.radians(degrees), dict(scene.things)
    for thing in (scene.things[id], *load_of(scene, id)):
        position = thing.position and plus(centre, turned(minus(thing.position, centre), angle))
        things[thing.id] = replace(thing, position=position, orientation=spun(thing.orientation, angle))
    return replace(scene, things=things)


def emptied(scene: Scene) -> Scene:
    return replace(scene, gripper=replace(scene.gripper, holding=None, opening=FULLY_OPEN))


def _gripping(scene: Scene, id: str) -> Scene:
    return replace(scene, gripper=replace(scene.gripper, holding=id, opening=min(extent_of(scene.things[id])[:2])))


def natural_location(target: Thing) -> Location:
    """How a thing ends up when nobody says whether on or in."""
    if target.place:
        return Location("at", target.id)
    return Location("with" if target.is_person else "in" if target.container else "on", target.id)


def _hover(scene: Scene, action: Action) -> Scene:
    """An empty gripper goes around a thing that it could lift. Otherwise it stops above, over a free spot."""
    target, held = scene.things[action.things[0]], scene.gripper.holding
    box = box_of(target)
    if held is None:
        return gripper_at(scene, box.centre if target.movable else plus((*box.centre[:2], box.top), (0.0, 0.0, LIFT)))
    if held in (target.id, *(outer.of for outer in scene.supports(target.id))):
        return scene
    x, y, _ = free_spot(scene, held, target.id, natural_location(target).relation)
    return gripper_at(scene, plus((x, y, box.top), (0.0, 0.0, LIFT + extent_of(scene.things[held])[2] / 2)))


def _grasp(scene: Scene, action: Action) -> Scene:
    """It grasps the thing that is between its open fingers, if there is one."""
    gripper = scene.gripper
    if gripper.holding or gripper.opening == 0:
        return scene
    distances = {
        thing.id: math.dist(thing.position, gripper.position or ORIGIN)
        for thing in scene.things.values()
        if thing.movable and thing.position
    }
    nearest = min(distances, key=distances.__getitem__, default=None)
    if nearest is not None and distances[nearest] <= CONTACT:
        free = ("reachable", "accessible", "uncovered")
        check_true([Holds(relation, (Ref(nearest),)) for relation in free], Situation(scene))
        return gripper_at(_gripping(scene, nearest), box_of(scene.things[nearest]).centre)
    return replace(scene, gripper=replace(gripper, opening=0.0))


def let_go(scene: Scene) -> Scene:
    """The scene with the gripper open. What it held has fallen on or into what is beneath."""
    held = scene.gripper.holding
    return dropped(emptied(scene), held) if held else emptied(scene)


def dropped(scene: Scene, id: str) -> Scene:
    """The scene after a thing that nothing holds up has fallen."""
    box = box_of(scene.things[id])
    location = support_at(scene, id, box.centre)
    if scene.robot_at and (location is None or scene.place_of(location.of) not in (None, scene.robot_at)):
        location = Location("at", scene.robot_at)
    if location is None:
        return moved(scene, id, None, (*box.centre[:2], box.extent[2] / 2))
    # What falls on the contents of a container slides off them, and what falls on a shut one stays on top.
    outwards = (location, *scene.supports(location.of))
    for container in [scene.things[outer.of] for outer in outwards if outer.relation == "in"]:
        shut = container.open is False or scene.located("on", container.id)
        if shut or location.relation == "on":
            location = Location("on" if shut else "in", container.id)
    if scene.things[location.of].is_person:
        location = Location("with", location.of)
    return moved(scene, id, location, free_spot(scene, id, location.of, location.relation))


_GEOMETRY: dict[str, Callable[[Scene, Action], Scene]] = {
    "hover": _hover,
    "grasp": _grasp,
    "release": lambda scene, _: let_go(scene),
}
_MOTIONS: dict[str, tuple[Callable[..., Scene], str]] = {
    "drive": (_driven, "metre"),
    "turn": (_turned, "degree"),
    "rotate": (_rotated, "degree"),
}
