"""What a simulated gripper would measure during an action, worked out from the things' weights and sizes."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import replace

from showtell.agent.robots.kinematics import FULLY_OPEN, LIFT
from showtell.agent.robots.simulator.robot import Run
from showtell.demos.geometry import vector
from showtell.demos.motions import RATE
from showtell.demos.motions.anomalies import GRAVITY
from showtell.demos.recording import Phase, Pose, Sample
from showtell.grammar.frames import Vector
from showtell.lexicon.immutable import immutable
from showtell.task_memory.geometry import ORIGIN, box_of, load_of, minus, plus
from showtell.task_memory.scene import Scene

_TOP_ACCELERATION = 0.8
"""Every action takes the same time however far it goes, so its acceleration is held to what an arm would do."""
_LEVER = 0.01
"""How far a load's centre is from the sensor's axis, in metres."""
_PRESSING = 6.0


@immutable
class _Leg:
    """A stretch of an action, up to a share of its time, and how the gripper stands at its end."""

    until: float
    phase: Phase
    position: Vector
    opening: float
    load: float = 0.0
    grasping: bool = False
    push: float = 0.0


class ActionSignal:
    """The true signals of a primitive action: smooth moves from one stance of the gripper to the next."""

    def __init__(self, run: Run) -> None:
        self._seconds = run.due - run.started
        self._legs = _legs(run)

    def at(self, time: float) -> Sample:
        share = min(time / self._seconds, 1.0) if self._seconds else 1.0
        number = next(n for n, leg in enumerate(self._legs) if n and share <= leg.until)
        start, end = self._legs[number - 1], self._legs[number]
        part, seconds = (share - start.until) / (end.until - start.until), (end.until - start.until) * self._seconds
        way = minus(end.position, start.position)
        eased, length = _eased(part), math.hypot(*way)
        load = start.load + (end.load - start.load) * min(4 * part, 1.0)
        peak = min(2 * math.pi * length / seconds**2, _TOP_ACCELERATION) if seconds else 0.0
        lag = -load * peak * math.sin(2 * math.pi * part) / length if length else 0.0
        fz = lag * way[2] - load * GRAVITY + end.push * math.sin(math.pi * part)
        return Sample(
            time,
            Pose(vector([a + eased * b for a, b in zip(start.position, way, strict=True)])),
            start.opening + (end.opening - start.opening) * eased,
            wrench=(lag * way[0], lag * way[1], fz, 0.0, _LEVER * load * GRAVITY, 0.0),
            grasping=end.grasping,
            phase=end.phase,
        )


class PathSignal:
    """The true signals on a taught path. Nothing simulates contact, so the path's own wrench stands for it."""

    def __init__(self, path: Sequence[Sample], scene: Scene, approach: float) -> None:
        self._approach = approach
        self._path = path
        self._gripper = scene.gripper
        self._load = _load(scene)

    def at(self, time: float) -> Sample:
        step = round((time - self._approach) * RATE)
        point = self._path[min(max(step, 0), len(self._path) - 1)]
        hand, held = point.hand or Pose(ORIGIN), self._gripper.holding is not None
        fx, fy, fz, tx, ty, tz = point.wrench if point.wrench and step >= 0 else (0.0,) * 6
        if step < 0:
            start, eased = self._gripper.position or ORIGIN, _eased(time / self._approach)
            between = [a + eased * (b - a) for a, b in zip(start, hand.position, strict=True)]
            hand = replace(hand, position=vector(between))
        return Sample(
            time,
            hand,
            self._gripper.opening if held or point.opening is None else point.opening,
            wrench=(fx, fy, fz - self._load * GRAVITY, tx, ty + _LEVER * self._load * GRAVITY, tz),
            grasping=held,
            phase="reach" if step < 0 else None,
        )


def _legs(run: Run) -> list[_Leg]:
    start, end, primitive = _stance(run.before, 0.0), _stance(run.expected, 1.0), run._primitive
    if end.grasping and not start.grasping:
        low = minus(end.position, (0.0, 0.0, LIFT if primitive and primitive.grasps else 0.0))
        grip = replace(end, until=0.8, phase="grasp", position=low, load=0.0)
        return [start, _Leg(0.7, "reach", low, max(FULLY_OPEN, end.opening)), grip, end]
    if start.grasping and not end.grasping:
        low = minus(end.position, (0.0, 0.0, LIFT if primitive and primitive.placing else 0.0))
        let_go = replace(end, until=0.85, phase="release", position=low)
        return [start, replace(start, until=0.7, position=low), let_go, replace(end, phase="release")]
    if (
        primitive
        and primitive.geometry == "touch"
        and (thing := run.before.things.get(next(iter(run.action.things), "")))
    ):
        there = replace(start, position=plus(box_of(thing).centre, (0.0, 0.0, box_of(thing).extent[2] / 2)))
        return [start, replace(there, until=0.5), replace(there, until=0.75, phase="idle", push=_PRESSING), end]
    return [start, end]


def _stance(scene: Scene, until: float) -> _Leg:
    gripper = scene.gripper
    held, opening = gripper.holding is not None, FULLY_OPEN if gripper.opening is None else gripper.opening
    return _Leg(until, "carry" if held else "reach", gripper.position or ORIGIN, opening, _load(scene), held)


def _load(scene: Scene) -> float:
    held = scene.gripper.holding
    return sum(thing.weight or 0.0 for thing in (scene.things[held], *load_of(scene, held))) if held else 0.0


def _eased(part: float) -> float:
    return part - math.sin(2 * math.pi * part) / (2 * math.pi)
