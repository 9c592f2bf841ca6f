"""Brings within the arm's reach the things whose positions a world leaves open."""

from __future__ import annotations

import math
from dataclasses import replace

from showtell.agent.robots.mujoco.trajectories import FURTHEST, NEAREST
from showtell.agent.robots.worlds import World
from showtell.grammar.frames import Vector
from showtell.task_memory.geometry import ORIGIN, Box, box_of, free_spots, load_of, moved

_FINENESS = 3
_GROUND = Box(ORIGIN, (3.0, 3.0, 0.0))
_BASE = Box(ORIGIN, (0.3, 0.3, math.inf))


def within_reach(world: World) -> World:
    """Each goes to the nearest free spot on its support that the arm can reach, if there is one."""
    scene = world.scene
    for id in filter(world.unplaced.__contains__, world.scene.things):
        thing = scene.things[id]
        box, where = box_of(thing), thing.location
        is_pinned = thing.place or thing.is_person or {one.id for one in load_of(scene, id)} - world.unplaced
        if _is_in_reach(box.centre) or is_pinned or (where and where.relation != "on"):
            continue
        area = box_of(scene.things[where.of]) if where else _GROUND
        beside = (box_of(one) for one in scene.things.values() if one.location == where and one is not thing)
        others = [_BASE, *(Box(one.centre, (*one.extent[:2], math.inf)) for one in beside)]
        spots = free_spots(area, box.extent, others, box.centre, fineness=_FINENESS)
        if spot := next(filter(_is_in_reach, spots), None):
            scene = moved(scene, id, where, spot)
    return replace(world, scene=scene)


def _is_in_reach(point: Vector) -> bool:
    return NEAREST <= math.hypot(*point[:2]) <= FURTHEST
