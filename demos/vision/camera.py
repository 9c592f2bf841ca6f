"""A camera: its lens, and where it stands in the robot's frame."""

from __future__ import annotations

import json
import math
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any, TypeAlias

import cv2
import numpy as np
from numpy.typing import NDArray

from showtell.demos import fields as checked
from showtell.demos.geometry import product, rotated, vector
from showtell.demos.recording import Pose
from showtell.demos.segmentation.tracks import Floats
from showtell.lexicon.errors import BadInput
from showtell.task_memory.geometry import plus
from showtell.task_memory.scene import Quaternion
from showtell.task_memory.texts import read_text, write_text

Image: TypeAlias = NDArray[Any]

_USUAL_VIEW = math.radians(65)
"""A webcam's field of view, along the longer side."""
_KEYS = ("size", "focal", "centre", "distortion", "position", "orientation")
_DISTORTIONS = (4, 5, 8, 12, 14)
"""The numbers of coefficients that OpenCV's models have."""
_MOST_BYTES = 1_000_000


@dataclass(frozen=True, slots=True)
class Camera:
    """A pinhole with OpenCV's distortion. Its own axes are x right, y down and z forwards; `pose` may be unknown."""

    size: tuple[int, int]
    focal: tuple[float, float]
    centre: tuple[float, float]
    distortion: tuple[float, ...] = (0.0,) * 5
    pose: Pose | None = None

    @staticmethod
    def guessed(width: int, height: int) -> Camera:
        focal = max(width, height) / 2 / math.tan(_USUAL_VIEW / 2)
        return Camera((width, height), (focal, focal), (width / 2, height / 2))

    @property
    def matrix(self) -> Floats:
        return np.array([[self.focal[0], 0, self.centre[0]], [0, self.focal[1], self.centre[1]], [0, 0, 1]], float)

    def fitted(self, width: int, height: int) -> Camera:
        """The same camera at another resolution."""
        scale = width / self.size[0]
        if abs(self.size[1] * scale - height) > 2:
            was = f"{self.size[0]}x{self.size[1]}"
            raise BadInput(f"The camera was calibrated at {was}, and this picture, {width}x{height}, has another shape")
        (fx, fy), (cx, cy) = self.focal, self.centre
        return replace(self, size=(width, height), focal=(fx * scale, fy * scale), centre=(cx * scale, cy * scale))

    def ray(self, pixel: Floats) -> Floats:
        """The point that is seen at a pixel, one metre ahead."""
        flat = cv2.undistortPoints(np.array([[pixel]], float), self.matrix, np.array(self.distortion))
        return np.append(flat.ravel(), 1.0)

    def in_robot_frame(self, seen: Pose) -> Pose:
        """A pose in the camera's own frame, in the robot's. It stays as it is if the camera's pose is unknown."""
        if self.pose is None:
            return seen
        position = plus(self.pose.position, rotated(self.pose.orientation, seen.position))
        return Pose(position, product(self.pose.orientation, seen.orientation))

    def save(self, path: Path) -> None:
        fields = {"size": self.size, "focal": self.focal, "centre": self.centre, "distortion": self.distortion}
        if self.pose:
            fields |= {"position": self.pose.position, "orientation": self.pose.orientation}
        lines = ",\n".join(f'  "{key}": {json.dumps(value)}' for key, value in fields.items())
        write_text(path, f"{{\n{lines}\n}}\n")

    @staticmethod
    def load(path: Path | str) -> Camera:
        source = read_text(Path(path), _MOST_BYTES)
        with checked.found_in(f"{path}: is not a camera file as `showtell calibrate` writes one"):
            return _camera(checked.keyed(checked.from_json(source), "it", _KEYS))


def _camera(fields: checked.Fields) -> Camera:
    def given(key: str) -> tuple[object, str]:
        return checked.required(fields, key, "it"), f'"{key}"'

    def pixels(key: str, least: float) -> tuple[float, float]:
        x, y = checked.measured(checked.numbers(*given(key), 2, least, 1e5, "pixels"), f'a part of "{key}"')
        return (x, y)

    (width, height), focal, centre = pixels("size", 16), pixels("focal", 16), pixels("centre", 0)
    if centre[0] > width or centre[1] > height:
        raise checked.Malformed('"centre" lies outside the picture, whose "size" is its width and then its height.')
    parts = checked.listed(fields.get("distortion", [0.0] * 5), '"distortion"', *_DISTORTIONS)
    distortion = checked.measured(checked.numbers(parts, '"distortion"', len(parts), -1e5, 1e5), '"distortion"')
    pose = None
    if fields.keys() & {"position", "orientation"}:
        pose = Pose(
            checked.measured(checked.position(*given("position")), 'a part of "position"'),
            checked.measured(checked.rotation(*given("orientation")), 'a part of "orientation"'),
        )
    return Camera((round(width), round(height)), focal, centre, tuple(distortion), pose)


def quaternion(rotation: Floats) -> Quaternion:
    """From a rotation matrix, or from OpenCV's rotation vector."""
    axis = (cv2.Rodrigues(rotation)[0] if rotation.size == 9 else rotation).ravel()
    angle = float(np.linalg.norm(axis))
    x, y, z = vector((axis * 0.5 * np.sinc(angle / (2 * math.pi))).tolist())
    return (x, y, z, math.cos(angle / 2))
