"""Turns an action into the arm's steps: up, across, down, the fingers, and up again."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise
from typing import TypeAlias

from showtell.agent.robots import kinematics, standard
from showtell.agent.robots.franka.arm import WIDEST, Waypoint
from showtell.agent.robots.refusals import Refused, declaration, seen, the
from showtell.demos.recording import Phase, Pose, Sample
from showtell.grammar.frames import Vector
from showtell.lexicon.immutable import immutable
from showtell.task_memory.geometry import ORIGIN, Box, box_of, load_of, minus, plus
from showtell.task_memory.primitives import Action
from showtell.task_memory.rotations import angle_between, matrix
from showtell.task_memory.scene import UPRIGHT, Location, Scene, Thing
from showtell.task_memory.situation import Situation

SHOULDER: Vector = (0.0, 0.0, 0.333)
REACH = 0.855
"""The arm's stated reach, from its shoulder."""
CLEARANCE = 0.05
"""Between what is carried and the tallest thing beneath its way."""
HAND_RADIUS = 0.11
FINGER_SPAN = 0.06
"""From the middle of the open gripper to the outside of a finger."""
FINGER_DEPTH = 0.03
"""How far the fingertips reach beyond the body of the hand, with a margin."""
LEAST_GRIP = 0.008
RELEASE_HEIGHT = 0.002
WAYPOINT_SECONDS = 0.2
_SAME_SPOT = 0.003


@immutable
class MoveHand:
    path: tuple[Waypoint, ...]
    phase: Phase | None


@immutable
class OpenFingers:
    """What is held comes to rest at `position`, or falls on what is beneath if there is none."""

    location: Location | None = None
    position: Vector | None = None


@immutable
class CloseFingers:
    """The fingers close on a thing of some width, or on nothing."""

    thing: str | None = None
    width: float = 0.0


ArmStep: TypeAlias = MoveHand | OpenFingers | CloseFingers


def steps_for(action: Action, scene: Scene, hand: Pose, workspace: Box) -> list[ArmStep]:
    """The steps from where the hand is. Raises `Refused` if the rules or the workspace forbid any of them."""
    for id in action.things:
        if seen(scene, id).position is None:
            raise Refused(f"I do not know where {the(scene.things[id])} is")
    expected = kinematics.performed(declaration(standard.ARM, action), action, Situation(scene))
    steps: list[ArmStep]
    match action.name:
        case "pick":
            thing = scene.things[action.things[0]]
            steps = [OpenFingers(), *picking(scene, hand, thing, *grasps(scene, thing)[0])]
        case "put":
            placed = expected.things[action.things[0]]
            steps = putting(scene, hand, placed, release_pose(scene, placed, hand))
        case "move_gripper":
            target = scene.things[action.things[0]]
            around = target.movable and not scene.gripper.holding
            if around and (scene.gripper.opening or 0) < WIDEST / 2:
                raise Refused(f"my gripper is closed, and would hit {the(target)}")
            above = Pose(plus(expected.gripper.position or ORIGIN, grip_offset(scene, hand)), hand.orientation)
            steps = [*way_to(scene, hand, grasps(scene, target)[0][0] if around else above)]
        case "close_gripper":
            steps = [] if scene.gripper.holding else [closing_at(scene, hand)]
        case _:
            steps = [OpenFingers()]
    check_inside(steps, workspace)
    return steps


def picking(scene: Scene, hand: Pose, thing: Thing, grasp: Pose, width: float) -> list[ArmStep]:
    """The steps that take a thing with open fingers, and lift it."""
    lifted = _above(scene, grasp, grasp.position[2] - box_of(thing).bottom)
    return [*way_to(scene, hand, grasp), CloseFingers(thing.id, width), _move(lifted, "carry")]


def putting(scene: Scene, hand: Pose, placed: Thing, release: Pose) -> list[ArmStep]:
    """The steps that let go of what is held with the hand at `release`, and draw back."""
    *across, down = way_to(scene, hand, release)
    retreat = _move(_above(scene, release, 0.0), "release")
    return [*across, replace(down, phase="release"), OpenFingers(placed.location, placed.position), retreat]


def steps_along(path: Sequence[Sample], scene: Scene, hand: Pose, workspace: Box) -> list[ArmStep]:
    """The steps to the start of a taught path and along it. If it was taught with no orientations, the hand's stays."""
    timed = [(sample.time, sample.hand) for sample in path if sample.hand]
    if not timed:
        raise Refused("that motion has no path")
    if all(pose.orientation == UPRIGHT for _, pose in timed):
        timed = [(moment, replace(pose, orientation=hand.orientation)) for moment, pose in timed]
    check_inside([_move(pose, None) for _, pose in timed], workspace)
    kept = timed[:1]
    for moment, pose in timed[1:]:
        if moment - kept[-1][0] >= WAYPOINT_SECONDS - 1e-6 or moment == timed[-1][0]:
            kept.append((moment, pose))
    along = tuple(Waypoint(pose, moment - before) for (before, _), (moment, pose) in pairwise([kept[0], *kept]))
    steps: list[ArmStep] = [
        *(replace(one, phase="reach") for one in way_to(scene, hand, kept[0][1])),
        MoveHand(along, None),
    ]
    check_inside(steps, workspace)
    return steps


def check_inside(steps: Sequence[ArmStep], workspace: Box) -> None:
    # The box is convex, so the way between two points in it stays in it.
    for point in (point.pose.position for step in steps if isinstance(step, MoveHand) for point in step.path):
        if not workspace.contains(point) or math.dist(point, SHOULDER) > REACH:
            x, y, z = point
            beyond = "too far for my arm" if workspace.contains(point) else "outside my workspace"
            raise Refused(f"I would have to reach x {x:.2f}, y {y:.2f}, z {z:.2f}, which is {beyond}")


def way_to(scene: Scene, start: Pose, end: Pose) -> list[MoveHand]:
    """Straight up if it is low, across above all that it knows of, and straight down."""
    held = scene.things.get(scene.gripper.holding or "")
    phase: Phase = "carry" if held else "reach"
    if (
        math.dist(start.position[:2], end.position[:2]) < _SAME_SPOT
        and angle_between(start.orientation, end.orientation) < 0.05
    ):
        return [_move(end, phase)]
    hanging = start.position[2] - box_of(held).bottom if held else 0.0
    height = max(_skyline(scene, start.position, end.position) + CLEARANCE + hanging, end.position[2])
    poses = [_at_height(start, height)] if start.position[2] < height - _SAME_SPOT else []
    poses += [_at_height(end, height), end] if height > end.position[2] else [end]
    return [_move(pose, phase) for pose in poses]


def _move(pose: Pose, phase: Phase | None) -> MoveHand:
    return MoveHand((Waypoint(pose),), phase)


def _at_height(pose: Pose, height: float) -> Pose:
    return Pose((pose.position[0], pose.position[1], height), pose.orientation)


def _above(scene: Scene, pose: Pose, hanging: float) -> Pose:
    height = max(_skyline(scene, pose.position, pose.position) + hanging, pose.position[2] + FINGER_DEPTH)
    return _at_height(pose, height + CLEARANCE)


def _skyline(scene: Scene, start: Vector, end: Vector) -> float:
    """The top of the tallest thing that the hand would pass over."""
    held = scene.gripper.holding
    carried = {held, *(thing.id for thing in load_of(scene, held))} if held else set()
    swept = Box.around(Box(point, (2 * HAND_RADIUS, 2 * HAND_RADIUS, 100.0)) for point in (start, end))
    boxes = [box_of(one) for one in scene.things.values() if one.position and not (one.place or one.id in carried)]
    return max((box.top for box in boxes if box.overlaps(swept)), default=0.0)


def grip_offset(scene: Scene, hand: Pose) -> Vector:
    """From the centre of what is held to the fingertips."""
    held = scene.things.get(scene.gripper.holding or "")
    return minus(hand.position, box_of(held).centre) if held else ORIGIN


def _rim(scene: Scene, thing: Thing, within: float) -> float:
    """The height of the highest wall this near, among those of the containers that a thing is in."""
    outwards = (thing.location, *scene.supports(thing.location.of)) if thing.location else ()
    x, y, _ = box_of(thing).centre
    rims = [
        box.top
        for box in (box_of(scene.things[outer.of]) for outer in outwards if outer.relation == "in")
        if min(x - box.low(0), box.high(0) - x, y - box.low(1), box.high(1) - y) < within
    ]
    return max(rims, default=-math.inf)


def grasps(scene: Scene, thing: Thing) -> list[tuple[Pose, float]]:
    """A pose from above across each side that fits the fingers, with its width. The least turn of the wrist leads."""
    box, (xs, ys, _) = box_of(thing), matrix(thing.orientation)
    ways = [
        (math.remainder(math.atan2(along_y, along_x) - math.pi / 2, math.pi), width)
        for along_x, along_y, width in zip(xs, ys, thing.extent or box.extent, strict=True)
        if math.hypot(along_x, along_y) > 0.7 and width <= WIDEST - 0.005
    ]
    if not ways:
        raise Refused(f"{the(thing)} is too wide for my gripper")
    height = max(box.centre[2], box.top - FINGER_DEPTH, box.bottom + LEAST_GRIP)
    if (lowest := _rim(scene, thing, HAND_RADIUS) - FINGER_DEPTH) > max(box.top - LEAST_GRIP, height):
        raise Refused(f"{the(thing)} lies too deep for my fingers")
    return [
        (Pose((*box.centre[:2], max(height, lowest)), (math.cos(yaw / 2), math.sin(yaw / 2), 0.0, 0.0)), width)
        for yaw, width in sorted(ways, key=lambda way: abs(way[0]))
    ]


def release_pose(scene: Scene, placed: Thing, hand: Pose) -> Pose:
    """Just above the resting spot. Into a narrow container, the thing is dropped from as low as the hand can go."""
    x, y, z = plus(box_of(placed).centre, grip_offset(scene, hand))
    lowest = max(_rim(scene, placed, HAND_RADIUS) - FINGER_DEPTH, _rim(scene, placed, FINGER_SPAN) + 2 * LEAST_GRIP)
    return Pose((x, y, max(z + RELEASE_HEIGHT, lowest)), hand.orientation)


def closing_at(scene: Scene, hand: Pose) -> CloseFingers:
    """Closing the fingers where they are, on whatever is known to be there."""
    for thing in scene.things.values():
        if thing.movable and thing.position and box_of(thing).contains(hand.position):
            return CloseFingers(thing.id, grasps(scene, thing)[0][1])
    return CloseFingers()
