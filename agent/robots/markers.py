"""A source of scenes: the world's things, wherever a calibrated camera sees their markers."""

from __future__ import annotations

import threading
import time
from collections.abc import Callable, Iterable
from dataclasses import replace
from pathlib import Path

import cv2

from showtell.agent.robots.protocol import RobotError
from showtell.agent.robots.worlds import World
from showtell.demos.recording import Pose
from showtell.demos.vision.camera import Camera, Image
from showtell.demos.vision.markers import SIZE, MarkerFinder, thing_pose
from showtell.lexicon.errors import BadInput
from showtell.task_memory.scene import Thing

REMEMBERED_SECONDS = 1.0
"""A marker is often lost for a few frames."""
FROZEN_SECONDS = 5.0


class MarkerSource:
    """Each marker is in the middle of its thing's top, or of a side.

    `grab` waits for the camera's next picture, and gives `None` when there will be no more.
    """

    def __init__(self, world: World, camera: Camera, grab: Callable[[], Image | None], size: float = SIZE) -> None:
        self._marked = {thing.marker: thing for thing in world.scene.things.values() if thing.marker is not None}
        if not self._marked:
            raise BadInput('No thing in the world has a "marker", so the camera has nothing to find.')
        if camera.pose is None:
            raise BadInput("The calibration does not say where the camera stands. See `showtell calibrate --help`.")
        self._finder, self._grab = MarkerFinder(camera, size), grab
        self._seen: dict[int, tuple[float, Thing]] = {}
        self._trouble = ""
        self._looked = 0.0
        self._closed = threading.Event()
        self._look()
        self._thread = threading.Thread(target=self._watch, daemon=True)
        self._thread.start()

    @staticmethod
    def opened(world: World, number: int, calibration: Path, size: float = SIZE) -> MarkerSource:
        """On one of this computer's cameras."""
        camera = Camera.load(calibration)
        capture = cv2.VideoCapture(number)
        if not capture.isOpened():
            raise BadInput(f"Camera {number} cannot be opened: there is no such camera, or it is in use.")
        capture.set(cv2.CAP_PROP_FRAME_WIDTH, camera.size[0])
        capture.set(cv2.CAP_PROP_FRAME_HEIGHT, camera.size[1])
        return MarkerSource(world, camera, lambda: capture.read()[1], size)

    def things(self) -> Iterable[Thing]:
        if self._trouble:
            raise RobotError(self._trouble)
        if time.monotonic() - self._looked > FROZEN_SECONDS:
            raise RobotError("my camera has given no picture for a while")
        return [thing for _, thing in self._seen.values()]

    def close(self) -> None:
        self._closed.set()
        self._thread.join(2.0)

    def _watch(self) -> None:
        try:
            while not self._closed.is_set():
                self._look()
        except Exception as error:  # Whatever ends the watch, the last picture must not pass for the present.
            self._trouble = str(error) or type(error).__name__

    def _look(self) -> None:
        if (image := self._grab()) is None:
            raise RobotError("my camera has stopped")
        now = time.monotonic()
        seen = {marker: last for marker, last in self._seen.items() if now - last[0] < REMEMBERED_SECONDS}
        for marker, pose in self._finder.find(image).items():
            if marker in self._marked:
                seen[marker] = (now, _beneath(self._marked[marker], pose))
        self._seen, self._looked = seen, now


def _beneath(thing: Thing, marker: Pose) -> Thing:
    pose = thing_pose(thing, marker)
    return replace(thing, position=pose.position, orientation=pose.orientation, location=None)
