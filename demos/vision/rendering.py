"""Films a simulated demonstration: marked boxes and a drawn hand, for trying the vision pipeline with no camera."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import pairwise

import cv2
import numpy as np

from showtell.demos.recording import Pose, Sample
from showtell.demos.segmentation.tracks import Floats
from showtell.demos.vision.camera import Camera, Image, quaternion
from showtell.demos.vision.markers import dictionary
from showtell.grammar.frames import Vector
from showtell.task_memory.geometry import minus
from showtell.task_memory.rotations import inverse, rotated
from showtell.task_memory.scene import Scene

_TABLE, _BOX, _SKIN, _SLEEVE = (196, 204, 208), (150, 110, 70), (128, 158, 214), (90, 70, 60)
_SQUARE = np.array([(1, 1), (1, -1), (-1, -1), (-1, 1)]) / 2
_FINGERS = (
    (0.0105, ((-0.150, 0.028), (-0.115, 0.052), (-0.085, 0.066), (-0.058, 0.074))),
    (0.0090, ((-0.085, 0.024), (-0.046, 0.032), (-0.022, 0.036), (-0.002, 0.038))),
    (0.0092, ((-0.082, 0.003), (-0.038, 0.003), (-0.011, 0.003), (0.010, 0.003))),
    (0.0088, ((-0.086, -0.016), (-0.046, -0.023), (-0.021, -0.027), (-0.001, -0.030))),
    (0.0078, ((-0.095, -0.033), (-0.065, -0.046), (-0.047, -0.053), (-0.030, -0.059))),
)
"""From the thumb on: each one's radius and joints, in metres, in a flat right hand that points along +x."""
_PALM = ((-0.172, 0.022), (-0.135, 0.040), (-0.085, 0.030), (-0.078, 0.003), (-0.095, -0.039), (-0.172, -0.024))


def camera_above(
    x: float = 0.42, height: float = 0.95, tilt: float = 0.25, size: tuple[int, int] = (960, 720)
) -> Camera:
    """A camera that looks down from the robot's side, at the point (x, 0, 0)."""
    ahead = np.array([np.sin(tilt), 0, -np.cos(tilt)])
    axes = np.column_stack([(0, -1, 0), np.cross(ahead, (0, -1, 0)), ahead])
    guessed = Camera.guessed(*size)
    return Camera(
        size,
        guessed.focal,
        guessed.centre,
        pose=Pose((x - height * float(np.tan(tilt)), 0.0, height), quaternion(axes)),
    )


def projected(camera: Camera, points: Floats) -> Floats:
    """The column, row and depth of points in the robot's frame."""
    pose = camera.pose or Pose((0.0, 0.0, 0.0))
    seen = np.array([rotated(inverse(pose.orientation), minus(tuple(point), pose.position)) for point in points])
    return np.column_stack([seen[:, :2] / seen[:, 2:] * camera.focal + camera.centre, seen[:, 2]])


def paste(image: Image, picture: Image, corners: Floats) -> None:
    """Draws a picture in perspective. The corners run clockwise from its top left."""
    height, width = picture.shape[:2]
    source = np.array([(0, 0), (width, 0), (width, height), (0, height)], np.float32) - 0.5
    transform = cv2.getPerspectiveTransform(source, corners[:, :2].astype(np.float32))
    cv2.warpPerspective(picture, transform, image.shape[1::-1], image, cv2.INTER_LINEAR, cv2.BORDER_TRANSPARENT)


def film(
    scene: Scene, samples: tuple[Sample, ...], camera: Camera, marker_size: float
) -> Iterator[tuple[Image, Image]]:
    """A colour picture and a depth picture, in millimetres, for each sample. A thing that it lacks is not drawn."""
    labels = {
        id: cv2.cvtColor(
            np.pad(cv2.aruco.generateImageMarker(dictionary(), t.marker, 72), 12, constant_values=255),
            cv2.COLOR_GRAY2BGR,
        )
        for id, t in scene.things.items()
        if t.marker is not None
    }
    for sample in samples:
        image = np.full((*camera.size[::-1], 3), _TABLE, np.uint8)
        depth = np.zeros(camera.size[::-1], np.uint16)
        for id, pose in sorted(sample.things.items(), key=lambda item: item[1].position[2]):
            extent = scene.things[id].extent or (marker_size,) * 3
            top = _top(camera, pose, extent[:2], extent[2])
            cv2.fillConvexPoly(image, top[:, :2].round().astype(np.int32), _BOX, cv2.LINE_AA)
            label = _top(camera, pose, (marker_size * 4 / 3,) * 2, extent[2])
            cv2.fillConvexPoly(depth, label[:, :2].round().astype(np.int32), (round(label[:, 2].mean() * 1000),))
            paste(image, labels[id], label)
        if sample.hand:
            _draw_hand(image, depth, camera, sample.hand.position)
        yield cv2.GaussianBlur(image, (3, 3), 0.6), depth


def _top(camera: Camera, pose: Pose, sides: tuple[float, ...], height: float) -> Floats:
    corners = [rotated(pose.orientation, (x, y, height / 2)) for x, y in _SQUARE * sides]
    return projected(camera, np.array(corners) + pose.position)


def _draw_hand(image: Image, depth: Image, camera: Camera, grip: Vector) -> None:
    """Beside the point that it grips, so that the thing's marker stays in sight."""

    def seen(points: tuple[tuple[float, float], ...]) -> Floats:
        return projected(camera, np.array([(x - 0.025, y - 0.05, 0.0) for x, y in points]) + grip)

    palm = seen(_PALM)
    scale = camera.focal[0] / palm[:, 2].mean()
    mask = np.zeros(image.shape[:2], np.uint8)
    cv2.fillPoly(mask, [palm[:, :2].round().astype(np.int32)], (255,))
    for radius, joints in (*_FINGERS, (0.026, ((-0.165, 0.0), (-0.24, 0.0)))):
        for a, b in pairwise(seen(joints)[:, :2].round().astype(int).tolist()):
            cv2.line(mask, a, b, (255,), round(2 * radius * scale))
    x, y, width, height = cv2.boundingRect(mask)
    window = (slice(y, y + height), slice(x, x + width))
    if width and height:
        # Darker towards its outline, which makes it look round.
        inside = mask[window] > 0
        roundness = np.sqrt(np.minimum(cv2.distanceTransform(mask[window], cv2.DIST_L2, 3) / (0.009 * scale), 1))
        image[window][inside] = (np.array(_SKIN) * (0.55 + 0.45 * roundness[..., None]))[inside]
        depth[window][inside] = round(palm[:, 2].mean() * 1000)
    for radius, joints in _FINGERS:
        nail = seen(joints)[-1, :2].round().astype(int).tolist()
        cv2.circle(image, nail, round(0.5 * radius * scale), (170, 180, 228), -1, cv2.LINE_AA)
    cuff = seen(((-0.225, 0.036), (-0.225, -0.036), (-0.5, -0.05), (-0.5, 0.05)))
    cv2.fillConvexPoly(image, cuff[:, :2].round().astype(np.int32), _SLEEVE, cv2.LINE_AA)
