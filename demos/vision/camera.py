"""A camera: its lens, and where it stands in the robot's frame."""

from __future__ import annotations

import json
import math
from dataclasses import replace
from pathlib import Path
from typing import Annotated, Any, TypeAlias

import cv2
import numpy as np
from msgspec import Meta, Struct
from numpy.typing import NDArray

from showtell.demos.file_values import Orientation, Position, rotation
from showtell.demos.geometry import vector
from showtell.demos.recording import Pose
from showtell.demos.segmentation.tracks import Floats
from showtell.lexicon.errors import BadInput
from showtell.lexicon.immutable import immutable
from showtell.task_memory.documents import Document, parse_json
from showtell.task_memory.geometry import plus
from showtell.task_memory.rotations import product, rotated
from showtell.task_memory.scene import Quaternion
from showtell.task_memory.texts import read_text, write_text

Image: TypeAlias = NDArray[Any]

_USUAL_VIEW = math.radians(65)
"""A webcam's field of view, along the longer side."""
_DISTORTIONS = (4, 5, 8, 12, 14)
"""The numbers of coefficients that OpenCV's models have."""
_MOST_BYTES = 1_000_000
_Span: TypeAlias = Annotated[float, Meta(ge=16, le=1e5, description="from 16 to 100,000 pixels")]
_Pixel: TypeAlias = Annotated[float, Meta(ge=0, le=1e5, description="from 0 to 100,000 pixels")]


class _CameraFile(Struct):
    size: tuple[_Span, _Span]
    focal: tuple[_Span, _Span]
    centre: tuple[_Pixel, _Pixel]
    distortion: tuple[Annotated[float, Meta(ge=-1e5, le=1e5)], ...] = (0.0,) * 5
    position: Position | None = None
    orientation: Orientation | None = None


@immutable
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
        source = f"{path}: is not a camera file as `showtell calibrate` writes one"
        return _camera(parse_json(read_text(Path(path), _MOST_BYTES), source))


def _camera(document: Document) -> Camera:
    file = document.convert(_CameraFile, "it")
    width, height = file.size
    if file.centre[0] > width or file.centre[1] > height:
        raise document.error((), '"centre" lies outside the picture, whose "size" is its width and then its height.')
    if len(file.distortion) not in _DISTORTIONS:
        raise document.error((), f'"distortion" must be a list of {" or ".join(map(str, _DISTORTIONS))} numbers.')
    pose = None
    if file.position and file.orientation:
        pose = Pose(file.position, rotation(file.orientation, document, '"orientation"'))
    elif file.position or file.orientation:
        raise document.error((), f'it needs "{"orientation" if file.position else "position"}" too.')
    return Camera((round(width), round(height)), file.focal, file.centre, file.distortion, pose)


def quaternion(turn: Floats) -> Quaternion:
    """From a rotation matrix, or from OpenCV's rotation vector."""
    axis = (cv2.Rodrigues(turn)[0] if turn.size == 9 else turn).ravel()
    angle = float(np.linalg.norm(axis))
    x, y, z = vector((axis * 0.5 * np.sinc(angle / (2 * math.pi))).tolist())
    return (x, y, z, math.cos(angle / 2))
