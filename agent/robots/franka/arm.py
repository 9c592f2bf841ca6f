"""The few things that are asked of the hardware, and an arm that only says them."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import Protocol

from showtell.agent.robots.protocol import RobotError
from showtell.demos.recording import Pose, Wrench
from showtell.lexicon.immutable import immutable
from showtell.task_memory.scene import Quaternion

DOWN: Quaternion = (1.0, 0.0, 0.0, 0.0)
"""The hand points down, and its fingers part along y."""
WIDEST = 0.08


class LinkLost(RobotError):
    """The arm no longer answers."""


class Reflex(RobotError):
    """The arm's own controller has stopped it."""


@immutable
class Waypoint:
    """A pose for the point between the fingertips.

    On a taught path it is passed without stopping, and no sooner than `seconds` after the one before.
    """

    pose: Pose
    seconds: float | None = None


class Arm(Protocol):
    """Motions are started and then polled. Any call may take a round trip, and may raise `RobotError`."""

    def state(self) -> tuple[Pose, Wrench | None]: ...

    def opening(self) -> float: ...

    def gripping(self) -> bool: ...

    def move(self, path: Sequence[Waypoint]) -> None: ...

    def go_limp(self) -> None:
        """Lets a person lead it, until `stop`."""

    def moving(self) -> bool: ...

    def stop(self) -> None:
        """Stops the arm, and leaves the fingers alone."""

    def open(self) -> None: ...

    def close(self, expected: float) -> None:
        """Closes the fingers on something that is thought to be this wide."""

    def fingers_moving(self) -> bool: ...

    def recover(self) -> None:
        """Clears a reflex, and connects again if the link was lost."""

    def disconnect(self) -> None: ...


class DryArm:
    """Says each motion and its target, and connects to nothing."""

    def __init__(self, say: Callable[[str], None]) -> None:
        self._say = say
        self._pose = Pose((0.3, 0.0, 0.5), DOWN)
        self._opening = WIDEST

    def state(self) -> tuple[Pose, Wrench | None]:
        return self._pose, None

    def opening(self) -> float:
        return self._opening

    def gripping(self) -> bool:
        return 0 < self._opening < WIDEST

    def move(self, path: Sequence[Waypoint]) -> None:
        self._pose = path[-1].pose
        x, y, z = self._pose.position
        way = f" through {len(path) - 1} points" if len(path) > 1 else ""
        self._say(f"Dry run: move the gripper{way} to x {x:.3f}, y {y:.3f}, z {z:.3f}.")

    def go_limp(self) -> None:
        raise RobotError("in a dry run there is no arm to lead")

    def moving(self) -> bool:
        return False

    def stop(self) -> None:
        self._say("Dry run: stop.")

    def open(self) -> None:
        self._opening = WIDEST
        self._say("Dry run: open the gripper.")

    def close(self, expected: float) -> None:
        self._opening = expected
        self._say(f"Dry run: close the gripper to {expected * 1000:.0f} mm.")

    def fingers_moving(self) -> bool:
        return False

    def recover(self) -> None:
        self._say("Dry run: recover.")

    def disconnect(self) -> None:
        """There is no connection."""
