"""Turns the hand's moves into the joints' trajectories, by inverse kinematics."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import accumulate

import mink
import numpy as np
from scipy.interpolate import CubicSpline

from showtell.agent.robots.franka.arm import Waypoint
from showtell.agent.robots.mujoco.model import FINGERTIPS, HOME, JOINTS, Numbers, specified, wxyz
from showtell.agent.robots.refusals import Refused
from showtell.demos.recording import Phase, Pose
from showtell.task_memory.rotations import angle_between

SPEED, ACCELERATION = 0.7, 2.0
"""The most for the hand, in metres and seconds."""
JOINT_SPEED, JOINT_ACCELERATION = 2.0, 8.0
_KNOT_METRES, _KNOT_RADIANS = 0.015, 0.12
NEAREST, FURTHEST = 0.32, 0.72
"""Metres from the base within which the hand can point down at any height that a table's work needs."""
_AIMED, _REACHED = 0.00002, 0.0002
"""Metres: the error aimed for, and the most. The arm is so stiff that a grasp 0.2 mm off centre takes newtons."""
_ITERATIONS = 30
_LEAP = 0.5
"""Radians. A joint that turns further between two knots has jumped to another posture."""
_PEAK_SPEED, _PEAK_ACCELERATION = 1.875, 5.78
"""Of a minimum-jerk move of one unit in one second."""


@dataclass(frozen=True, slots=True, eq=False)
class Trajectory:
    """The joints' way through the `knots`, as a spline from 0 to 1. If it is `eased`, it goes with minimum jerk."""

    knots: Numbers
    spline: CubicSpline
    seconds: float
    eased: bool
    phase: Phase | None

    def at(self, time: float) -> tuple[Numbers, Numbers]:
        """The joints' angles and speeds."""
        share, rate = min(time / self.seconds, 1.0), 1.0
        if self.eased:
            share, rate = share**3 * (10 - 15 * share + 6 * share**2), 30 * share**2 * (1 - share) ** 2
        return self.spline(share), self.spline(share, 1) * rate / self.seconds


class InverseKinematics:
    """Follows the hand's way in small steps, so that the arm keeps its posture."""

    def __init__(self) -> None:
        model = specified((), 0.0).compile()
        self._configuration = mink.Configuration(model, HOME)
        self._hand = mink.FrameTask(FINGERTIPS, "site", position_cost=1.0, orientation_cost=0.3, lm_damping=0.1)
        # The arm has one joint to spare. This spends it on keeping the elbow up.
        self._posture = mink.PostureTask(model, cost=np.array([0, 0, 1, 0, 0, 0, 0, 0, 0]) * 2e-3)
        self._posture.set_target(HOME)
        self._limits = [mink.ConfigurationLimit(model, min_distance_from_limits=0.0)]

    def trajectory(self, joints: Numbers, path: Sequence[Waypoint], phase: Phase | None) -> Trajectory:
        """From these joint angles along a taught path, or straight to one waypoint. Raises `Refused`."""
        self._configuration.update(np.append(joints, HOME[JOINTS:]))
        if path[-1].seconds is None:
            return self._straight(joints, path[-1].pose, phase)
        ahead = [point for point in path if point.seconds] or [Waypoint(path[-1].pose, 1.0)]
        knots = np.array([joints, *(self._through(point.pose)[-1] for point in ahead)])
        times = np.array([0.0, *accumulate(point.seconds or 0.0 for point in ahead)])
        spline = CubicSpline(times / times[-1], knots, bc_type="clamped")
        return Trajectory(knots, spline, max(times[-1], _least_seconds(spline, 1.0, 1.0)), False, phase)

    def _straight(self, joints: Numbers, end: Pose, phase: Phase | None) -> Trajectory:
        length = math.dist(self._here().translation(), end.position)
        knots = np.array([joints, *self._through(end)])
        spline = CubicSpline(np.linspace(0, 1, len(knots)), knots)
        for_the_hand = max(_PEAK_SPEED * length / SPEED, math.sqrt(_PEAK_ACCELERATION * length / ACCELERATION))
        seconds = max(for_the_hand, _least_seconds(spline, _PEAK_SPEED, _PEAK_ACCELERATION), 0.1)
        return Trajectory(knots, spline, seconds, True, phase)

    def _here(self) -> mink.SE3:
        return self._configuration.get_transform_frame_to_world(FINGERTIPS, "site")

    def _through(self, end: Pose) -> list[Numbers]:
        """The joint angles at even steps on the way to a pose."""
        here, goal = self._here(), mink.SO3(np.array(wxyz(end.orientation), float)).normalize()
        start, (w, x, y, z) = here.translation(), here.rotation().wxyz
        steps = max(
            math.dist(start, end.position) / _KNOT_METRES, angle_between((x, y, z, w), end.orientation) / _KNOT_RADIANS
        )
        points = _line(start, np.array(end.position), max(math.ceil(min(steps, 200)), 1))
        twist, knots = goal.minus(here.rotation()), []
        for number, point in enumerate(points, 1):
            rotation = here.rotation().plus(twist * number / len(points))
            knots.append(self._solved(mink.SE3.from_rotation_and_translation(rotation, point), end))
        return knots

    def _solved(self, target: mink.SE3, end: Pose) -> Numbers:
        configuration, before = self._configuration, self._configuration.q
        self._hand.set_target(target)
        for _ in range(_ITERATIONS):
            step = mink.solve_ik(configuration, [self._hand, self._posture], 1.0, "daqp", 1e-6, limits=self._limits)
            configuration.integrate_inplace(step, 1.0)
            error = self._hand.compute_error(configuration)
            if (miss := max(np.abs(error[:3]).max(), np.abs(error[3:]).max() / 10)) < _AIMED:
                break
        if miss < _REACHED and np.abs(configuration.q - before).max() < _LEAP:
            return np.array(configuration.q[:JOINTS])
        x, y, z = end.position
        raise Refused(f"I would have to reach x {x:.2f}, y {y:.2f}, z {z:.2f}, and my arm cannot get there")


def _line(start: Numbers, end: Numbers, steps: int) -> Numbers:
    """Points up to the end: in a straight line, or in an arc if that would lead too near the arm's base."""
    points = np.linspace(start, end, steps + 1)
    radii = np.hypot(points[:, 0], points[:, 1])
    if radii.min() < min(NEAREST, radii[0], radii[-1]) - 0.01:
        angles = np.linspace(math.atan2(start[1], start[0]), math.atan2(end[1], end[0]), steps + 1)
        radii = np.linspace(radii[0], radii[-1], steps + 1)
        points[:, 0], points[:, 1] = radii * np.cos(angles), radii * np.sin(angles)
    return points[1:]


def _least_seconds(spline: CubicSpline, peak_speed: float, peak_acceleration: float) -> float:
    sweep = float(np.abs(spline(spline.x, 1)).max())
    return max(peak_speed * sweep / JOINT_SPEED, math.sqrt(peak_acceleration * sweep / JOINT_ACCELERATION))
