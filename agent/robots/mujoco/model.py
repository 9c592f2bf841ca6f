"""MuJoCo's model of the arm and of a scene's things. The arm is the FR3 that comes with franky-sim."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from importlib.metadata import distribution
from typing import Any

import mujoco
import numpy as np
from numpy.typing import NDArray

from showtell.agent.robots.franka.arm import WIDEST
from showtell.grammar.frames import Vector
from showtell.task_memory.geometry import ORIGIN, USUAL_EXTENT, box_of
from showtell.task_memory.scene import Location, Quaternion, Scene, Thing

Numbers = NDArray[np.float64]

JOINTS = 7
ARM_DOFS = JOINTS + 2
"""The arm's joints and its two fingers come first in MuJoCo's state."""
HOME = np.array([0.0, -0.785, 0.0, -2.356, 0.0, 1.571, 0.785, WIDEST / 2, WIDEST / 2])
FINGERTIPS = "fingertips"
FINGERS = ("left_finger", "right_finger")
TIMESTEP = 0.002
GRIP_FORCE = 60.0
"""Newtons on each finger."""
GRIP_STIFFNESS = 20_000.0
LIGHTEST = 0.005
"""Kilograms. The fingers would sink into anything lighter."""
WALL = 0.003
BASE = 0.002
"""The thickness of a container's floor, and of its lid."""
_THINNEST = 0.001
_FRICTION = 0.6
_ASSETS = "franky_sim/assets"


def is_loose(thing: Thing) -> bool:
    """Whether physics moves it. What a person has stays where it is."""
    return thing.movable and not (thing.location and thing.location.relation == "with")


def solids(scene: Scene) -> tuple[Thing, ...]:
    return tuple(thing for thing in scene.things.values() if not thing.place)


def floor_of(things: Sequence[Thing]) -> float:
    """Just below z = 0, so that nothing touches both it and a table top, or below the lowest thing that needs room."""
    needs = (box_of(one).bottom if one.movable or one.container else box_of(one).top for one in things)
    return min((0.0, *needs)) - BASE


def wxyz(orientation: Quaternion) -> list[float]:
    return [orientation[3], *orientation[:3]]


def xyzw(quat: Numbers) -> Quaternion:
    w, x, y, z = (round(part, 6) + 0.0 for part in quat.tolist())
    return (x, y, z, w) if w >= 0 else (-x, -y, -z, -w)


def specified(things: Sequence[Thing], floor: float, *, visual: bool = False) -> Any:
    """The `MjSpec`, whose last bodies are the things, in order. The arm's looks take a second to load."""
    assets = distribution("franky-sim").locate_file(_ASSETS)
    spec = mujoco.MjSpec.from_file(str(assets / "fr3.xml"))
    spec.meshdir = str(assets / "meshes")
    spec.compiler.discardvisual = not visual
    spec.delete(spec.keys[0])
    # With the usual soft friction, a held thing creeps out of the fingers.
    spec.option.timestep, spec.option.cone, spec.option.impratio = TIMESTEP, mujoco.mjtCone.mjCONE_ELLIPTIC, 50
    spec.worldbody.add_geom(name="floor", type=mujoco.mjtGeom.mjGEOM_PLANE, pos=(0, 0, floor), size=(0, 0, 1))
    for thing in things:
        _add(spec, thing, thing.open is False and not _overflows(thing, things))
    for geom in spec.geoms:
        geom.solref, geom.solimp = (2.5 * TIMESTEP, 1.0), (0.97, 0.995, 0.001, 0.5, 2.0)
    _fit_arm(spec)
    return spec


def _fit_arm(spec: Any) -> None:
    for body in spec.body("base").find_all("body"):
        body.gravcomp = 1.0
    spec.body("hand").add_site(name=FINGERTIPS, pos=(0, 0, 0.1034), group=4)
    for finger in map(spec.body, FINGERS):
        # One flat pad holds as well as the model's five, with a fifth of the contacts.
        pad, *bumps = (geom for geom in finger.geoms if geom.type == mujoco.mjtGeom.mjGEOM_BOX)
        pad.pos[1] = pad.size[1] - 0.001
        for bump in bumps:
            spec.delete(bump)
        # Rubber. A pad as hard as the table chatters under a heavy load.
        pad.priority, pad.solref, pad.solimp = 1, (0.01, 1.0), (0.95, 0.995, 0.002, 0.5, 2.0)
        finger.joints[0].damping[0] = 150.0
    spec.add_exclude(bodyname1=FINGERS[0], bodyname2=FINGERS[1])
    for actuator in spec.actuators:
        actuator.inheritrange, actuator.ctrllimited = 0, mujoco.mjtLimited.mjLIMITED_FALSE
    hand = spec.actuator("hand")
    hand.gainprm[0], hand.biasprm[1], hand.biasprm[2] = GRIP_STIFFNESS, -GRIP_STIFFNESS, 0.0
    hand.forcerange = (-2 * GRIP_FORCE, 2 * GRIP_FORCE)


def _overflows(container: Thing, things: Sequence[Thing]) -> bool:
    """Whether a lid would cut through what is in it, and fling that away."""
    inside = (box_of(one) for one in things if one.location == Location("in", container.id))
    return any(box.top > box_of(container).top - 2 * BASE for box in inside)


def _add(spec: Any, thing: Thing, lidded: bool) -> None:
    body = spec.worldbody.add_body(pos=thing.position or ORIGIN, quat=wxyz(thing.orientation))
    if is_loose(thing):
        body.add_freejoint()
    slabs = [(centre, np.maximum(extent, _THINNEST)) for centre, extent in _slabs(thing, lidded)]
    density = max(thing.weight or 0.0, LIGHTEST) / sum(extent.prod() for _, extent in slabs)
    for centre, extent in slabs:
        geom = body.add_geom(type=mujoco.mjtGeom.mjGEOM_BOX, pos=centre, size=extent / 2, density=density)
        geom.friction[0] = _FRICTION


def _slabs(thing: Thing, lidded: bool) -> Iterator[tuple[Vector, Vector]]:
    """The centres and extents of the boxes that it is made of: one, or a floor, four walls and perhaps a lid."""
    x, y, z = thing.extent or USUAL_EXTENT
    if not thing.container:
        yield ORIGIN, (x, y, z)
        return
    for side in (-1, 1):
        yield (side * (x - WALL) / 2, 0.0, 0.0), (WALL, y, z)
        yield (0.0, side * (y - WALL) / 2, 0.0), (x - 2 * WALL, WALL, z)
        if side < 0 or lidded:
            yield (0.0, 0.0, side * (z - BASE) / 2), (x - 2 * WALL, y - 2 * WALL, BASE)
