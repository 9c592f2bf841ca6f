"""The ways in which the arm might bring about what an action is expected to, best first."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace

from showtell.agent.robots.franka import steps
from showtell.agent.robots.franka.arm import Waypoint
from showtell.agent.robots.franka.steps import ArmStep, MoveHand, OpenFingers
from showtell.agent.robots.mujoco.model import BASE, is_loose
from showtell.agent.robots.refusals import Refused, the
from showtell.agent.robots.simulator.robot import Run
from showtell.demos.recording import Pose, Sample
from showtell.lexicon.units import convert
from showtell.task_memory.geometry import ORIGIN, Box, box_of, free_spot, minus, plus
from showtell.task_memory.revisions import differing
from showtell.task_memory.rotations import about_z, product, turned
from showtell.task_memory.scene import Scene, Thing

ANYWHERE = Box(ORIGIN, (math.inf, math.inf, math.inf))
"""The arm has no workspace but its reach."""
_DROPS = (0.0, 0.02, 0.05)
"""Metres above the least that clears a container's rim from which a thing may be let fall into it."""
_LOWEST_GRIP = 0.011
"""The fingers end 9 mm beyond the middle of their pads."""
_OTHER_SPOTS = 5
_ALIKE = 0.001


def subject_of(run: Run) -> str | None:
    """The thing that the hand is to carry or turn."""
    rotates = run._primitive is not None and run._primitive.geometry == "rotate"
    return run.action.things[0] if rotates else run.expected.gripper.holding or run.before.gripper.holding


def needs_the_arm(run: Run) -> bool:
    """False for what only follows its declared effects. Raises `Refused` for what would move a thing by no means."""
    before, after = run.before, run.expected
    geometry = run._primitive.geometry if run._primitive else ""
    if geometry in ("hover", "grasp", "release", "rotate"):
        return True
    relocated = [
        id for id in differing(before.things, after.things) if before.things[id].location != after.things[id].location
    ]
    for id in relocated:
        if id != subject_of(run) or (before.gripper.holding and after.gripper.holding):
            raise Refused(f"I have no motion that would move {the(before.things[id])} like that")
    return before.gripper.holding != after.gripper.holding


def ways(run: Run, scene: Scene, hand: Pose) -> Iterator[list[ArmStep]]:
    """`scene` is as things stand now. Raises `Refused` if the hand cannot do it at all."""
    geometry, held, subject = run._primitive.geometry if run._primitive else "", scene.gripper.holding, subject_of(run)
    target = scene.things[run.action.things[0]] if run.action.things else None
    if geometry == "rotate" and target and run._primitive:
        ((name, unit),) = run._primitive.values.items()
        yield from _rotating(scene, hand, target, convert(float(run.action.values[name]), unit, "degree"))
    elif geometry == "hover" and target and target.movable and not held:
        for grasp, _ in _grasps(scene, target):
            yield [OpenFingers(), *steps.way_to(scene, hand, grasp)]
    elif geometry == "hover":
        above = plus(run.expected.gripper.position or ORIGIN, steps.grip_offset(scene, hand))
        yield [*steps.way_to(scene, hand, Pose(above, hand.orientation))]
    elif geometry == "grasp":
        yield [] if held else [steps.closing_at(scene, hand)]
    elif geometry == "release" or subject is None or (held and run.expected.things[held].location is None):
        yield [OpenFingers()]
    elif held:
        yield from _putting(scene, hand, run.expected.things[held], free=run.action.position is None)
    else:
        for grasp, width in _grasps(scene, scene.things[subject]):
            yield steps.picking(scene, hand, scene.things[subject], grasp, width)


def ways_along(path: Sequence[Sample], scene: Scene, hand: Pose) -> Iterator[list[ArmStep]]:
    yield steps.steps_along(path, scene, hand, ANYWHERE)


def _grasps(scene: Scene, thing: Thing) -> list[tuple[Pose, float]]:
    """Each grasp; then higher up, to clear a rim; then with the wrist turned about, to keep within its limits."""
    if not is_loose(thing):
        raise Refused(f"I cannot take {the(thing)} from a person")
    # The rehearsal tells whether the hand fits into a container, so the steps need not allow for its walls.
    found = steps.grasps(scene, replace(thing, location=None))
    sunk = max(box_of(thing).bottom + _LOWEST_GRIP - found[0][0].position[2], 0.0)
    found = [(_raised(grasp, sunk), width) for grasp, width in found]
    if (rise := box_of(thing).top - steps.LEAST_GRIP - found[0][0].position[2]) > _ALIKE:
        found += [(_raised(grasp, rise), width) for grasp, width in found]
    return [*found, *((_turned(grasp, thing, math.pi), width) for grasp, width in found)]


def _raised(hand: Pose, height: float) -> Pose:
    return replace(hand, position=plus(hand.position, (0.0, 0.0, height)))


def _turned(hand: Pose, thing: Thing, angle: float) -> Pose:
    """The hand's pose once it has turned a thing about that thing's centre."""
    centre = box_of(thing).centre
    position = plus(centre, turned(minus(hand.position, centre), angle))
    return Pose(position, product(about_z(angle), hand.orientation))


def _putting(scene: Scene, hand: Pose, placed: Thing, free: bool) -> Iterator[list[ArmStep]]:
    """A thing is turned only as far as leaves it filling the same space. A `free` one may go to another spot."""
    assert placed.location
    width, depth, _ = placed.extent or ORIGIN
    is_square = abs(width - depth) < _ALIKE and not scene.located("in", placed.id)
    angles = (0.0, math.pi / 2, -math.pi / 2) if is_square else (0.0, math.pi)
    spots = list(_spots(scene, placed)) if free else [placed]
    floor = BASE if placed.location.relation == "in" else 0.0
    releases = [(one, _raised(steps.release_pose(scene, replace(one, location=None), hand), floor)) for one in spots]
    if placed.location.relation == "in":
        releases += [(there, _raised(steps.release_pose(scene, there, hand), up)) for up in _DROPS for there in spots]
    for there, release in dict.fromkeys(releases):
        for angle in angles:
            yield steps.putting(scene, hand, there, _turned(release, there, angle))


def _spots(scene: Scene, placed: Thing) -> Iterator[Thing]:
    """The thing at its spot, and at those that would be chosen if the earlier ones were taken."""
    assert placed.location
    tried = {placed.position}
    yield placed
    for number in range(_OTHER_SPOTS):
        scene = scene.with_thing(replace(placed, id=f"{placed.id} {number}", location=None))
        placed = replace(placed, position=free_spot(scene, placed.id, placed.location.of, placed.location.relation))
        if placed.position in tried:
            return
        tried.add(placed.position)
        yield placed


def _rotating(scene: Scene, hand: Pose, thing: Thing, degrees: float) -> Iterator[list[ArmStep]]:
    """The way that was asked for if the wrist can go so far, and else the other way round to the same end."""
    rest = math.fmod(degrees, 360)
    for angle in map(math.radians, (rest, rest - math.copysign(360, rest))):
        if scene.gripper.holding == thing.id:
            yield [*_turning(hand, thing, angle)]
            continue
        for grasp, width in _grasps(scene, thing):
            *taking, lift = steps.picking(scene, hand, thing, grasp, width)
            assert isinstance(lift, MoveHand)
            turning = _turning(lift.path[-1].pose, thing, angle)
            over = turning[-1].path[-1].pose
            release = Pose((*over.position[:2], grasp.position[2] + steps.RELEASE_HEIGHT), over.orientation)
            yield [*taking, lift, *turning, *steps.putting(scene, over, thing, release)]


def _turning(hand: Pose, thing: Thing, angle: float) -> list[MoveHand]:
    # The way between two orientations is the shorter one, so a half turn or more goes in parts.
    parts = int(abs(angle) / (0.95 * math.pi)) + 1
    return [MoveHand((Waypoint(_turned(hand, thing, angle * (n + 1) / parts)),), "carry") for n in range(parts)]
