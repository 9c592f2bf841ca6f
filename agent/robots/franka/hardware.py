"""The arm and its hand, through franky."""

from __future__ import annotations

import contextlib
import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import pairwise
from typing import Any
from xml.etree import ElementTree

from showtell.agent.robots.franka.arm import WIDEST, LinkLost, Reflex, Waypoint
from showtell.agent.robots.protocol import RobotError
from showtell.demos.recording import Pose, Wrench
from showtell.lexicon.errors import BadInput

SLOW = 0.1
"""The share of the arm's greatest speed, acceleration and jerk that is used unless the user asks for another."""
GRASP_FORCE = 30.0
"""Newtons. This is the least that the hand gives, whatever less is asked."""
_GREATEST_FORCE = 70.0
_FINGER_SPEED = 0.05
_PATH_SPEED = 0.9
"""Metres a second at full speed. franky refuses a waypoint that is to be passed faster than the arm may go."""
_TURNING_SECONDS = 1.5
"""For half a turn of the wrist at full speed."""
_OVERDUE = 2
_LEADING_DAMPING = (2.0, 2.0, 2.0, 2.0, 0.5, 0.5, 0.2)
_RAMP_SECONDS = 2.0
"""By when a led arm has been brought to rest, even if it is still being pushed."""


class FrankyArm:
    """The real arm, or franky-sim. `realtime=False` is for a computer with no real-time kernel."""

    def __init__(self, address: str, *, speed: float = SLOW, force: float = GRASP_FORCE, realtime: bool = True) -> None:
        if not address.strip():
            raise BadInput("Give the arm's address: there is no default one.")
        if not 0 < speed <= 1:
            raise BadInput(f"The speed is a share of the arm's greatest, above 0 and at most 1, not {speed:g}.")
        if not GRASP_FORCE <= force <= _GREATEST_FORCE:
            raise BadInput(f"The hand grasps with {GRASP_FORCE:g} to {_GREATEST_FORCE:g} newtons, not with {force:g}.")
        try:
            import franky
        except ImportError as error:
            raise BadInput('The Franka arm needs the "franka" extra: pip install ".[franka]"') from error
        self._franky: Any = franky
        self._address, self._speed, self._force, self._realtime = address, speed, force, realtime
        self._fingers: Any = None
        self._overdue, self._limp, self._connections = math.inf, False, 0
        self._connect()

    def _connect(self) -> None:
        franky = self._franky
        config = franky.RealtimeConfig.Enforce if self._realtime else franky.RealtimeConfig.Ignore
        try:
            self._robot = franky.Robot(self._address, relative_dynamics_factor=self._speed, realtime_config=config)
            self._hand = franky.Gripper(self._address)
        except franky.RealtimeException as error:
            raise RobotError(f"Franka needs real time ({_gist(error)}). For franky-sim, add --no-realtime") from error
        except franky.IncompatibleVersionException as error:
            raise RobotError(f"This arm needs a franky wheel built for its own version: {_gist(error)}") from error
        except Exception as error:  # Errors of the socket library come through as they are.
            raise LinkLost(f"I cannot reach the arm at {self._address} ({_gist(error)})") from error
        self._connections += 1
        self._fingers, self._linked = None, True

    @contextlib.contextmanager
    def _translated(self, even_if_lost: bool = False) -> Iterator[None]:
        franky, connection = self._franky, self._connections
        if not (self._linked or even_if_lost):
            raise LinkLost("I have lost the connection to my arm")
        try:
            yield
        except (franky.NetworkException, franky.ProtocolException, RuntimeError) as error:
            # franky's failure to plan a motion and a reset socket both come as a bare RuntimeError.
            if "planner failed" in str(error):
                raise Reflex(f"my arm cannot make that motion ({_gist(error)})") from error
            # A read in the background may fail on the old connection when there is already a new one.
            if connection == self._connections:
                self._linked = False
            raise LinkLost("I have lost the connection to my arm") from error
        except franky.ControlException as error:
            bumped = "cartesian_reflex" in str(error) or "joint_reflex" in str(error)
            raise Reflex("I bumped into something" if bumped else f"my arm stopped itself ({_gist(error)})") from error
        except (franky.Exception, franky.GripperException) as error:
            raise Reflex(f"my arm refused to move ({_gist(error)})") from error

    def state(self) -> tuple[Pose, Wrench | None]:
        with self._translated():
            state = self._robot.state
        x, y, z = state.O_T_EE.translation.tolist()
        qx, qy, qz, qw = state.O_T_EE.quaternion.tolist()
        # libfranka gives what the arm exerts on the world. What is felt is the opposite: a load pulls down.
        fx, fy, fz, tx, ty, tz = (-float(part) for part in state.O_F_ext_hat_K)
        # Its torque is about the base, where a steady load would seem to twist more the farther out it is carried.
        tx, ty, tz = tx - (y * fz - z * fy), ty - (z * fx - x * fz), tz - (x * fy - y * fx)
        # It gives all zeros where it has no estimate: near a singularity, and in franky-sim.
        wrench = (fx, fy, fz, tx, ty, tz) if state.O_F_ext_hat_K.any() else None
        return Pose((x, y, z), (qx, qy, qz, qw)), wrench

    def opening(self) -> float:
        with self._translated():
            return float(self._hand.width)

    def gripping(self) -> bool:
        with self._translated():
            return bool(self._hand.is_grasped)

    def move(self, path: Sequence[Waypoint]) -> None:
        franky = self._franky
        waypoints = []
        path = _slowed(path, _PATH_SPEED * self._speed)
        for index, point in enumerate(path):
            target = franky.CartesianState(
                franky.Affine(point.pose.position, point.pose.orientation), franky.Twist(_velocity(path, index))
            )
            least = franky.Duration(round(point.seconds * 1000)) if point.seconds else None
            waypoints.append(franky.CartesianWaypoint(target, minimum_time=least))
        stops = [self.state()[0].position, *(point.pose.position for point in path)]
        travel = sum(math.dist(a, b) for a, b in pairwise(stops)) / (_PATH_SPEED * self._speed)
        expected = travel + sum(point.seconds or 0.0 for point in path) + _TURNING_SECONDS / self._speed
        with self._translated():
            self._overdue = self._robot.state.time.to_sec() + _OVERDUE * expected
            self._robot.move(franky.CartesianWaypointMotion(waypoints), asynchronous=True)

    def go_limp(self) -> None:
        with self._translated():
            # With no soft limits, a joint that is led to its end trips a reflex.
            lower, upper = _joint_limits(self._robot.model_urdf)
            limp = self._franky.JointImpedanceMotion(
                self._robot.current_joint_positions,
                stiffness=[0.0] * 7,
                damping=_LEADING_DAMPING,
                lower_joint_limits=lower,
                upper_joint_limits=upper,
            )
            self._overdue, self._limp = math.inf, True
            self._robot.move(limp, asynchronous=True)

    def moving(self) -> bool:
        with self._translated():
            if self._robot.is_in_control:
                # A motion that the arm cannot follow may never end. The time is the arm's own.
                if self._robot.state.time.to_sec() > self._overdue:
                    raise Reflex("my arm did not get there in time")
                return True
            # This is where franky raises the error that ended an asynchronous motion.
            self._robot.join_motion()
            return False

    def stop(self) -> None:
        # It may be only the hand's link that is lost.
        with self._translated(even_if_lost=True):
            limp, self._limp = self._limp, False
            if limp and self._robot.is_in_control:
                # A plain stop would cut the torques off at once. This ramps them into damping, until the arm rests.
                self._robot.move(self._franky.TorqueStopMotion(max_duration=_RAMP_SECONDS), asynchronous=True)
                if self._robot.join_motion(_RAMP_SECONDS + 0.5):
                    return
            # A motion that has only just been started is not yet there to be stopped, so insist.
            for _ in range(50):
                try:
                    if self._robot.is_in_control:
                        with contextlib.suppress(self._franky.CommandException):
                            self._robot.stop()
                    if self._robot.join_motion(0.04):
                        return
                except self._franky.ControlException as error:
                    if "preempted" in str(error):
                        return
                    raise
        raise Reflex("my arm did not confirm that it has stopped")

    def open(self) -> None:
        with self._translated():
            self._fingers = self._hand.open_async(_FINGER_SPEED)

    def close(self, expected: float) -> None:
        # Any width counts as a grasp here, so that the fingers keep their grip. The caller judges the width.
        with self._translated():
            self._fingers = self._hand.grasp_async(0.0, _FINGER_SPEED, self._force, WIDEST, 2 * WIDEST)

    def fingers_moving(self) -> bool:
        with self._translated():
            if self._fingers is not None and self._fingers.wait(0.0):
                fingers, self._fingers = self._fingers, None
                fingers.get()
            return self._fingers is not None

    def recover(self) -> None:
        if not self._linked:
            self.disconnect()
            self._connect()
        with self._translated():
            with contextlib.suppress(self._franky.ControlException):
                self._robot.join_motion(1.0)
            if not self._robot.recover_from_errors():
                raise Reflex("my arm could not recover")

    def disconnect(self) -> None:
        """franky closes its sockets when its objects are dropped."""
        self._linked = False
        self._robot = self._hand = None


def _joint_limits(urdf: str) -> tuple[list[float], list[float]]:
    """The lower and the upper limits, in radians, from the arm's own description of itself."""
    limits = ElementTree.fromstring(urdf).findall("joint[@type='revolute']/limit")[:7]
    return [float(one.attrib["lower"]) for one in limits], [float(one.attrib["upper"]) for one in limits]


def _slowed(path: Sequence[Waypoint], limit: float) -> list[Waypoint]:
    return [
        replace(point, seconds=max(point.seconds, math.dist(before.pose.position, point.pose.position) / limit))
        if point.seconds
        else point
        for before, point in zip((path[0], *path), path, strict=False)
    ]


def _velocity(path: Sequence[Waypoint], index: int) -> list[float]:
    """How fast to pass through a waypoint: along each axis, at the slower of the stretches before and after it."""
    if not 0 < index < len(path) - 1:
        return [0.0, 0.0, 0.0]
    before, here, after = path[index - 1 : index + 2]
    if not (here.seconds and after.seconds):
        return [0.0, 0.0, 0.0]
    speeds = [
        ((b - a) / here.seconds, (c - b) / after.seconds)
        for a, b, c in zip(before.pose.position, here.pose.position, after.pose.position, strict=True)
    ]
    return [math.copysign(min(abs(into), abs(out)), into) if into * out > 0 else 0.0 for into, out in speeds]


def _gist(error: Exception) -> str:
    return (str(error).removeprefix("libfranka: ").splitlines() or [type(error).__name__])[0].strip(" .!")
