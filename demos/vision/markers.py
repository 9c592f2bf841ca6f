"""Finds ArUco markers and their poses, and follows them through blur."""

from __future__ import annotations

import math
from collections import Counter

import cv2
import numpy as np

from showtell.demos.geometry import vector
from showtell.demos.recording import Pose
from showtell.demos.segmentation.tracks import Floats
from showtell.demos.vision.camera import Camera, Image, quaternion
from showtell.demos.vision.flow import followed
from showtell.demos.vision.footage import VideoFrame
from showtell.grammar.frames import Vector
from showtell.lexicon.errors import BadInput
from showtell.lexicon.hints import nearest, quoted
from showtell.lexicon.immutable import immutable
from showtell.task_memory.geometry import minus
from showtell.task_memory.rotations import about_z, heading, is_upright, rotated
from showtell.task_memory.scene import Thing

DICTIONARY = "4X4_100"
SIZE = 0.04
"""Metres along the side of a marker's black square."""
OUT: Vector = (0.0, 0.0, 1.0)
"""The way that a marker faces, in its own frame."""
_AS_GOOD = 0.7
"""Pixels by which a second pose may fit the corners worse, and still be the true one."""
_FOLLOWED_FOR = 0.5
"""Seconds. Flow drifts, and a marker that is hidden for longer is better left to be lost."""
_ONE_THING = 0.15
"""Metres. Copies of a marker that are nearer than this are on two faces of one thing."""


def dictionary(name: str = DICTIONARY) -> cv2.aruco.Dictionary:
    known = {key.upper().removeprefix("DICT_"): value for key, value in vars(cv2.aruco).items() if key[:5] == "DICT_"}
    if (wanted := name.upper().removeprefix("DICT_")) not in known:
        raise BadInput(f"OpenCV has no marker dictionary {quoted(name)}. Try {nearest(wanted, known) or DICTIONARY}.")
    return cv2.aruco.getPredefinedDictionary(known[wanted])


def thing_pose(thing: Thing, marker: Pose) -> Pose:
    """A thing's pose from its marker's, in the robot's frame. The marker is in the middle of its top, or of a side.

    A thing is not turned if the marker on its top reads the right way up from the robot.
    """
    level = is_upright(marker.orientation)
    depth = (thing.extent[2 if level else 0] if thing.extent else 0.0) / 2
    outwards = OUT if level else rotated(marker.orientation, OUT)
    centre = minus(marker.position, vector([part * depth for part in outwards]))
    if level or thing.extent:
        return Pose(centre, about_z(heading(marker.orientation) + level * math.pi / 2))
    return marker


@immutable
class Marker:
    """Its corners in the picture, and its pose in the camera's frame. One that is not `detected` was followed."""

    corners: Floats
    pose: Pose
    detected: bool = True


class MarkerFinder:
    """A marker's x axis points to its right, y to its top, and z out of the paper."""

    def __init__(self, camera: Camera, marker_size: float = SIZE, family: str = DICTIONARY) -> None:
        parameters = cv2.aruco.DetectorParameters()
        parameters.cornerRefinementMethod = cv2.aruco.CORNER_REFINE_SUBPIX
        parameters.adaptiveThreshWinSizeMin = parameters.adaptiveThreshWinSizeMax = 15  # One pass, not three.
        self._detector = cv2.aruco.ArucoDetector(dictionary(family), parameters)
        self._camera = camera
        self._square = np.array([(-1, 1, 0), (1, 1, 0), (1, -1, 0), (-1, -1, 0)], float) * marker_size / 2
        self._last: dict[int, tuple[float, Marker]] = {}
        self._previous: Image | None = None
        self.doubled = Counter[int]()
        """In how many pictures each marker was seen on two things. It is left out of those."""

    def find(self, image: Image) -> dict[int, Pose]:
        """The pose in the robot's frame of each marker in one picture."""
        return {
            id: self._camera.in_robot_frame(marker.pose) for id, marker in self._detected(VideoFrame(0, image)).items()
        }

    def follow(self, frame: VideoFrame, grey: Image) -> dict[int, Marker]:
        """The markers in the next frame of a video, with those that were lost a moment ago."""
        markers = self._detected(VideoFrame(frame.time, grey, frame.depth))
        last = {id: (frame.time, marker) for id, marker in markers.items()}
        for id, (detected_at, marker) in self._last.items():
            if id in markers or self._previous is None or frame.time - detected_at > _FOLLOWED_FOR:
                continue
            if (corners := followed(self._previous, grey, marker.corners)) is not None:
                middle = corners.mean(axis=0)
                position = self._camera.fitted(*grey.shape[1::-1]).ray(middle) * marker.pose.position[2]
                markers[id] = Marker(corners, Pose(vector(position.tolist()), marker.pose.orientation), detected=False)
                last[id] = (detected_at, markers[id])
        self._last, self._previous = last, grey
        return markers

    def _detected(self, frame: VideoFrame) -> dict[int, Marker]:
        camera = self._camera.fitted(*frame.image.shape[1::-1])
        outlines, ids, _ = self._detector.detectMarkers(frame.image)
        copies: dict[int, list[Marker]] = {}
        for outline, id in zip(outlines, [] if ids is None else ids.ravel().astype(int).tolist(), strict=True):
            corners = outline.reshape(4, 2).astype(float)
            _, rotations, positions, errors = cv2.solvePnPGeneric(
                self._square, corners, camera.matrix, np.array(camera.distortion), flags=cv2.SOLVEPNP_IPPE_SQUARE
            )
            depth, poses = frame.depth_at(corners.mean(axis=0)), []
            for rotation, position, error in zip(rotations, positions, np.ravel(errors), strict=False):
                if np.isfinite([rotation, position]).all() and error < np.min(errors) + _AS_GOOD:
                    point = position.ravel() * (depth / position[2, 0] if depth else 1.0)
                    poses.append(Pose(vector(point.tolist()), quaternion(rotation.astype(float))))
            if poses:
                copies.setdefault(id, []).append(Marker(corners, min(poses, key=self._slant)))
        markers = {}
        for id, (first, *others) in copies.items():
            if any(math.dist(first.pose.position, other.pose.position) > _ONE_THING for other in others):
                self.doubled[id] += 1
            else:
                markers[id] = max((first, *others), key=lambda m: cv2.contourArea(m.corners.astype(np.float32)))
        return markers

    def _slant(self, pose: Pose) -> float:
        """A small square looks the same tilted either way. The pose in which it lies or stands is the likelier."""
        if self._camera.pose is None:
            return 0.0
        upwards = rotated(self._camera.in_robot_frame(pose).orientation, OUT)[2]
        tilt = math.acos(min(max(upwards, -1.0), 1.0))
        return min(tilt, abs(tilt - math.pi / 2))
