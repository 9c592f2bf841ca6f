"""What each everyday action does to a scene, and when it cannot be done.

The simulator is these rules and a clock. A real arm uses them to refuse the impossible, and to know what it did.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable
from dataclasses import replace
from typing import Literal, TypeAlias

from showtell.agent.robots.layout import is_person
from showtell.agent.robots.protocol import RobotError
from showtell.agent.robots.worlds import BRAKES_LOCKED
from showtell.grammar.frames import Vector
from showtell.task_memory.geometry import CONTACT, ORIGIN, box_of, extent_of, free_spot, minus, moved, plus, support_at
from showtell.task_memory.primitives import Action, Primitive
from showtell.task_memory.scene import SPEAKER, Location, Scene, Thing

FULLY_OPEN = 0.08
LIFT = 0.1
"""How far above its support a thing is carried."""

Transition: TypeAlias = Callable[[Scene, Action], Scene]
"""Gives the scene after an action, or raises `Refused`."""


class Refused(RobotError):
    """An action cannot be done. The message is a clause for the robot to say."""


def the(thing: Thing) -> str:
    return "you" if thing.id == SPEAKER else f"the {thing.kind}"


def check_declared(primitives: Iterable[Primitive], action: Action) -> None:
    key = (action.name, action.variant, len(action.things))
    if not any((one.name, one.variant, len(one.parameters)) == key for one in primitives):
        raise Refused(f"I have no such action as {action}")


def seen(scene: Scene, id: str) -> Thing:
    if id not in scene.things:
        raise Refused("I can no longer see it")
    return scene.things[id]


def within_reach(scene: Scene, id: str) -> Thing:
    """The thing, if the robot is at its place and nothing shuts it in."""
    thing = seen(scene, id)
    place = scene.place_of(id)
    if scene.mobile and place is not None and place != scene.robot_at:
        raise Refused(f"I am not at {the(scene.things[place])}")
    for location in scene.supports(id):
        if location.relation == "in":
            _check_unsealed(scene, scene.things[location.of])
    return thing


def _check_unsealed(scene: Scene, container: Thing) -> None:
    if container.open is False:
        raise Refused(f"{the(container)} is closed")
    _check_uncovered(scene, container)


def _check_uncovered(scene: Scene, thing: Thing) -> None:
    if above := scene.located("on", thing.id):
        raise Refused(f"{the(above[0])} is on top of {the(thing)}")


def gripper_at(scene: Scene, position: Vector) -> Scene:
    """The scene with the gripper elsewhere, and with it what it holds."""
    if scene.gripper.holding:
        scene = moved(scene, scene.gripper.holding, None, position)
    return replace(scene, gripper=replace(scene.gripper, position=position))


def robot_at(scene: Scene, place: str) -> Scene:
    here = box_of(scene.things[scene.robot_at]).centre if scene.robot_at else ORIGIN
    shift = minus(box_of(scene.things[place]).centre, here)
    return replace(gripper_at(scene, plus(scene.gripper.position or ORIGIN, shift)), robot_at=place)


def emptied(scene: Scene) -> Scene:
    return replace(scene, gripper=replace(scene.gripper, holding=None, opening=FULLY_OPEN))


def go(scene: Scene, action: Action) -> Scene:
    place = seen(scene, action.things[0])
    if not place.place:
        raise Refused(f"{the(place)} is not a place that I can drive to")
    if BRAKES_LOCKED in scene.facts:
        raise Refused("my brakes are locked")
    return robot_at(scene, place.id)


def _grasped(scene: Scene, id: str) -> Scene:
    thing = within_reach(scene, id)
    if not thing.movable:
        raise Refused(f"I cannot lift {the(thing)}")
    if scene.gripper.holding:
        raise Refused(f"I am already holding {the(scene.things[scene.gripper.holding])}")
    _check_uncovered(scene, thing)
    gripper = replace(scene.gripper, holding=id, opening=min(extent_of(thing)[:2]))
    return gripper_at(replace(scene, gripper=gripper), box_of(thing).centre)


def pick(scene: Scene, action: Action) -> Scene:
    held = _grasped(scene, action.things[0])
    return gripper_at(held, plus(held.gripper.position or ORIGIN, (0.0, 0.0, LIFT)))


def natural_location(target: Thing) -> Location:
    """How a thing ends up when nobody says whether on or in."""
    if target.place:
        return Location("at", target.id)
    return Location("with" if is_person(target) else "in" if target.container else "on", target.id)


def put(scene: Scene, action: Action) -> Scene:
    thing, target = seen(scene, action.things[0]), within_reach(scene, action.things[1])
    if scene.gripper.holding != thing.id:
        raise Refused(f"I am not holding {the(thing)}")
    if thing.id in (target.id, *(outer.of for outer in scene.supports(target.id))):
        raise Refused(f"I cannot put {the(thing)} on or in itself, or anything that it carries")
    location = natural_location(target)
    if action.variant == "on" and location.relation == "in":
        location = Location("on", target.id)
    if action.variant not in ("", location.relation):
        raise Refused(f"nothing can be put {action.variant} {the(target)}")
    if location.relation == "in":
        _check_unsealed(scene, target)
    spot = action.position or free_spot(scene, thing.id, target.id, location.relation)
    return gripper_at(moved(emptied(scene), thing.id, location, spot), plus(spot, (0.0, 0.0, LIFT)))


def _setting(key: Literal["open", "powered"], state: bool) -> Transition:
    def rule(scene: Scene, action: Action) -> Scene:
        thing = within_reach(scene, action.things[0])
        if getattr(thing, key) is None:
            raise Refused(f"{the(thing)} has no {'door or lid' if key == 'open' else 'switch'}")
        return scene.with_thing(replace(thing, open=state) if key == "open" else replace(thing, powered=state))

    return rule


def _solid(scene: Scene, id: str) -> Thing:
    thing = within_reach(scene, id)
    if thing.place:
        raise Refused(f"{the(thing)} is a place, not something to touch")
    return thing


def press(scene: Scene, action: Action) -> Scene:
    _solid(scene, action.things[0])
    return scene


def move_gripper(scene: Scene, action: Action) -> Scene:
    """An empty gripper goes around a thing that it could lift. Otherwise it stops above, over a free spot."""
    target, held = _solid(scene, action.things[0]), scene.gripper.holding
    box = box_of(target)
    if held is None:
        return gripper_at(scene, box.centre if target.movable else plus((*box.centre[:2], box.top), (0.0, 0.0, LIFT)))
    if held in (target.id, *(outer.of for outer in scene.supports(target.id))):
        return scene
    x, y, _ = free_spot(scene, held, target.id, natural_location(target).relation)
    return gripper_at(scene, plus((x, y, box.top), (0.0, 0.0, LIFT + extent_of(scene.things[held])[2] / 2)))


def close_gripper(scene: Scene, action: Action) -> Scene:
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
        return _grasped(scene, nearest)
    return replace(scene, gripper=replace(gripper, opening=0.0))


def open_gripper(scene: Scene, action: Action) -> Scene:
    """What it holds falls on or into what is beneath."""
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
    if is_person(scene.things[location.of]):
        location = Location("with", location.of)
    return moved(scene, id, location, free_spot(scene, id, location.of, location.relation))


RULES: dict[str, Transition] = {
    "go": go,
    "pick": pick,
    "put": put,
    "open": _setting("open", True),
    "close": _setting("open", False),
    "switch_on": _setting("powered", True),
    "switch_off": _setting("powered", False),
    "press": press,
    "open_gripper": open_gripper,
    "close_gripper": close_gripper,
    "move_gripper": move_gripper,
    "lock": lambda scene, _: replace(scene, facts=scene.facts | {BRAKES_LOCKED}),
    "unlock": lambda scene, _: replace(scene, facts=scene.facts - {BRAKES_LOCKED}),
}
