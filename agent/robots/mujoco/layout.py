"""Brings within the arm's reach the things whose positions a world leaves open."""

from __future__ import annotations

import math
from dataclasses import replace

from showtell.agent.robots.mujoco.trajectories import FURTHEST, NEAREST
from showtell.agent.robots.worlds import World
from showtell.grammar.frames import Vector
from showtell.task_memory.geometry import box_of, free_spots, load_of, moved

_FINENESS = 3


def within_reach(world: World) -> World:
    """Each goes to the nearest free spot on its support that the arm can reach, if there is one."""
    scene = world.scene
    for id in filter(world.unplaced.__contains__, world.scene.things):
        thing = scene.things[id]
        box, load = box_of(thing), {one.id for one in load_of(scene, id)}
        if (
            _is_in_reach(box.centre)
            or not (thing.location and thing.location.relation == "on")
            or load - world.unplaced
        ):
            continue
        area = box_of(scene.things[thing.location.of])
        others = [box_of(one) for one in scene.located("on", thing.location.of) if one.id != id]
        if spot := next(
            filter(_is_in_reach, free_spots(area, box.extent, others, box.centre, fineness=_FINENESS)), None
        ):
            scene = moved(scene, id, thing.location, spot)
    return replace(world, scene=scene)


def _is_in_reach(point: Vector) -> bool:
    return NEAREST <= math.hypot(*point[:2]) <= FURTHEST
