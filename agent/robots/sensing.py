"""What a robot may offer beside `Robot`: a stream of measurements, being led by hand, and following a path."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Protocol, runtime_checkable

from showtell.demos.recording import Sample


@runtime_checkable
class Sensing(Protocol):
    """A robot that measures while it acts, about 50 times a second."""

    def measurements(self) -> Sequence[Sample]:
        """The samples of the latest action that have not been handed out yet, oldest first. It does not block.

        A sample's `time` is in seconds since the action started. A channel that the robot lacks is `None`, and is not
        monitored. `wrench` is what the world exerts on the gripper, along the robot's axes, so a load of one kilogram
        is -9.81 N in z; a steady bias does no harm. `phase` is "reach" on the way with an empty gripper, "grasp" while
        the fingers close, "carry" while a thing is lifted or moved, and "release" from setting it down onwards.

        An action may give no samples at all. One that gives some and then none for half a second is halted.
        """


@runtime_checkable
class Leadable(Protocol):
    """A robot whose arm a person can lead. With `work_gripper(closed)` too, "pick" and "place" work its gripper."""

    def start_leading(self) -> None:
        """Goes limp, and starts sampling."""

    def stop_leading(self) -> Sequence[Sample]:
        """Goes stiff, and gives all the samples. Their time is from the start of the leading."""


@runtime_checkable
class Following(Protocol):
    """A robot that can follow a path."""

    def follow(self, path: Sequence[Sample]) -> None:
        """Begins to follow a path, as `start` begins an action: `poll` and `halt` apply to it.

        Each sample has a `time` from 0 and a `hand` pose in the robot's frame. `opening` and `wrench` are what is
        expected there, if they were taught. The robot first moves to the path's start, and marks the measurements on
        that way with the phase "reach". It may go slower than the path says. It keeps hold of what it holds.
        """
