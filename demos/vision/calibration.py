"""Calibrates a camera from pictures of a ChArUco board: its lens, and where it stands."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import replace
from pathlib import Path

import cv2
import numpy as np

from showtell.demos.geometry import vector
from showtell.demos.recording import Pose
from showtell.demos.vision.camera import Camera, Image, quaternion
from showtell.demos.vision.footage import Footage, read_picture
from showtell.demos.vision.markers import dictionary
from showtell.grammar.frames import Vector
from showtell.lexicon.errors import BadInput, ShowtellError
from showtell.lexicon.immutable import immutable
from showtell.task_memory.geometry import ORIGIN, minus
from showtell.task_memory.rotations import inverse, rotated

COLUMNS, ROWS, SQUARE, MARKER_SHARE = 5, 7, 0.032, 0.75
BOARD_FAMILY = "5X5_50"
"""Not that of the things' markers, so that the board may stay in view."""
_PICTURES = frozenset({".png", ".jpg", ".jpeg", ".bmp", ".tif", ".tiff", ".webp"})
_BETWEEN_VIEWS = 0.33
_LEAST_CORNERS = 10
_LEAST_VIEWS, _MOST_VIEWS = 6, 40
_LEAST_TILT = 0.25
"""Radians between the two most different views. A board that is never tilted says nothing of the focal length."""
_WORST_ERROR = 2.0


@immutable
class Calibration:
    """`error` is the root mean square, in pixels, by which the corners miss where the camera's model puts them."""

    camera: Camera
    views: int
    error: float


def board() -> cv2.aruco.CharucoBoard:
    return cv2.aruco.CharucoBoard((COLUMNS, ROWS), SQUARE, SQUARE * MARKER_SHARE, dictionary(BOARD_FAMILY))


def pictures(source: Path | int, seconds: float = 0.0) -> Iterator[Image]:
    """A picture, or three frames a second of a video or a live camera."""
    if isinstance(source, int) or source.suffix.lower() not in _PICTURES:
        due = 0.0
        for frame in Footage(source, seconds):
            if frame.time >= due:
                due = frame.time + _BETWEEN_VIEWS
                yield frame.image
    else:
        yield read_picture(source)


def calibrate_lens(images: Iterable[Image]) -> Calibration:
    sizes, views = set[tuple[int, int]](), []
    for image in images:
        sizes.add((image.shape[1], image.shape[0]))
        if found := _corners(image):
            views.append(found)
    if len(sizes) > 1:
        raise BadInput("The pictures have different sizes. Take them all with one camera, at one resolution.")
    if len(views) < _LEAST_VIEWS:
        raise ShowtellError(
            f"The board is clear in {len(views)} pictures, and {_LEAST_VIEWS} are needed. Hold it nearer."
        )
    views, size = views[:: len(views) // _MOST_VIEWS + 1], sizes.pop()
    points, pixels = zip(*views, strict=True)
    error, matrix, distortion, rotations, _ = cv2.calibrateCamera(
        points, pixels, size, Camera.guessed(*size).matrix, np.zeros(5), flags=cv2.CALIB_FIX_K3
    )
    normals = np.array([cv2.Rodrigues(rotation)[0][:, 2] for rotation in rotations])
    if np.arccos(np.clip(normals @ normals.T, -1, 1)).max() < _LEAST_TILT:
        raise ShowtellError("The board faces the same way in every picture. Tilt it, in several directions.")
    if not error <= _WORST_ERROR:
        raise ShowtellError(f"The pictures disagree by {error:.1f} pixels. Keep the board flat, and hold it still.")
    (fx, _, cx), (_, fy, cy), _ = matrix.tolist()
    return Calibration(Camera(size, (fx, fy), (cx, cy), tuple(distortion.ravel().tolist())), len(views), error)


def located(camera: Camera, image: Image, board_at: Vector = ORIGIN) -> Camera:
    """With its pose, from a picture of the board lying flat, its middle at `board_at`, its top towards +x."""
    found = _corners(image)
    if found is None:
        raise ShowtellError("The board is not clear in the picture of it lying on the table.")
    right, down = (found[0].reshape(-1, 3)[:, :2] - np.array((COLUMNS, ROWS)) * SQUARE / 2).T
    points = np.column_stack([-down, -right, np.zeros(len(down))])
    lens = camera.fitted(image.shape[1], image.shape[0])
    solved, rotation, position = cv2.solvePnP(
        points, found[1], lens.matrix, np.array(lens.distortion), flags=cv2.SOLVEPNP_SQPNP
    )
    if not solved:
        raise ShowtellError("The board in the picture does not fit this lens. Calibrate the lens again.")
    orientation = inverse(quaternion(rotation.astype(float)))
    return replace(
        camera, pose=Pose(minus(board_at, rotated(orientation, vector(position.ravel().tolist()))), orientation)
    )


def _corners(image: Image) -> tuple[Image, Image] | None:
    """The board's corners that are seen: on the board, and in the picture."""
    corners, ids, _, _ = cv2.aruco.CharucoDetector(board()).detectBoard(image)
    if ids is None or len(ids) < _LEAST_CORNERS:
        return None
    return np.array(board().getChessboardCorners())[ids.ravel().astype(int)], corners.reshape(-1, 2)
