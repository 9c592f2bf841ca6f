"""What a scene is like once some conditions have been made true."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import replace

from showtell.grammar.frames import AllOf, Condition, Holds, Negated, Ref
from showtell.task_memory.scene import ROBOT, Fact, Location, Scene


def fact(condition: Holds) -> Fact:
    """A relation between things in the scene, as a fact."""
    return (condition.relation, *(term.id for term in condition.terms if isinstance(term, Ref)))


def after(scene: Scene, effects: Iterable[Condition]) -> Scene:
    """The scene with these effects. Positions stay as they were, and a range or a choice is no effect to apply."""
    for effect in effects:
        match effect:
            case Holds():
                scene = _with(scene, fact(effect), True)
            case Negated(Holds() as denied):
                scene = _with(scene, fact(denied), False)
            case AllOf(conditions):
                scene = after(scene, conditions)
    return scene


def _with(scene: Scene, stated: Fact, true: bool) -> Scene:
    if any(scene.thing(id) is None for id in stated[1:]):
        return scene
    match stated, true:
        case ("open", id), _:
            return scene.with_thing(replace(scene.things[id], open=true))
        case ("powered", id), _:
            return scene.with_thing(replace(scene.things[id], powered=true))
        case ("at", id, place), True if id == ROBOT:
            return replace(scene, robot_at=place)
        case ("holding", id), True:
            return replace(_moved(scene, id, None), gripper=replace(scene.gripper, holding=id))
        case ("holding", id), False if scene.gripper.holding == id:
            return _moved(scene, id, Location("at", scene.robot_at) if scene.robot_at else None)
        case ("on", id, target), True:
            return _moved(scene, id, Location("on", target))
        case ("in", id, target), True:
            return _moved(scene, id, Location("in", target))
        case ("has", person, id), True:
            return _moved(scene, id, Location("with", person))
        case ("at" | "set down at", id, place), True:
            return _moved(scene, id, Location("at", place))
        case (adjective, id), False if id in scene.things and adjective in scene.things[id].attributes:
            kept = tuple(word for word in scene.things[id].attributes if word != adjective)
            scene = scene.with_thing(replace(scene.things[id], attributes=kept))
    return replace(scene, facts=scene.facts | {stated} if true else scene.facts - {stated})


def _moved(scene: Scene, id: str, location: Location | None) -> Scene:
    scene = scene.with_thing(replace(scene.things[id], location=location))
    return replace(scene, gripper=replace(scene.gripper, holding=None)) if scene.gripper.holding == id else scene
