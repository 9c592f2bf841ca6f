"""One pass over the footage, which notes the hand and the markers in each frame."""

from __future__ import annotations

from collections.abc import Mapping
from contextlib import closing
from pathlib import Path

import cv2
import numpy as np
from tqdm import tqdm

from showtell.demos.segmentation.tracks import Floats
from showtell.demos.vision.camera import Camera, Image
from showtell.demos.vision.footage import Footage
from showtell.demos.vision.hands import PALM, Hand, HandFinder
from showtell.demos.vision.markers import DICTIONARY, SIZE, Marker, MarkerFinder
from showtell.lexicon.errors import BadInput
from showtell.lexicon.immutable import immutable

_THUMBNAIL = 320
"""Pixels across."""
_PACKING = (cv2.IMWRITE_JPEG_QUALITY, 95, cv2.IMWRITE_JPEG_SAMPLING_FACTOR, cv2.IMWRITE_JPEG_SAMPLING_FACTOR_444)
_TWINS = 0.25
"""The share of the frames in which a marker must be seen twice for that to be no stray pattern."""
_THUMBNAILS_A_SECOND = 10


@immutable
class Optics:
    """What the user may say of the camera and the markers. With no `camera`, a usual webcam is assumed."""

    camera: Camera | None = None
    marker_size: float = SIZE
    family: str = DICTIONARY

    @staticmethod
    def beside(video: Path) -> Optics:
        """With the camera of the file camera.json in the video's folder, if there is one."""
        path = video.with_name("camera.json")
        return Optics(Camera.load(path) if path.exists() else None)


@immutable
class Thumbnail:
    """A frame, made smaller by `scale`. It is kept packed, since those of a long video would fill gigabytes."""

    packed: Image
    scale: float

    @staticmethod
    def of(image: Image) -> Thumbnail:
        height, width = image.shape[:2]
        scale = _THUMBNAIL / max(width, height / 2)
        size = (max(round(width * scale), 1), max(round(height * scale), 1))
        small = cv2.resize(image, size, interpolation=cv2.INTER_AREA)
        return Thumbnail(cv2.imencode(".jpg", small, _PACKING)[1], scale)

    def patch(self, middle: Floats, reach: float) -> Image:
        """The square about a point. Both are in the pixels of the whole frame."""
        low, high = (np.maximum((middle + side * reach) * self.scale, 0).astype(int) for side in (-1, 1))
        return np.asarray(cv2.imdecode(self.packed, cv2.IMREAD_COLOR))[low[1] : high[1], low[0] : high[0]]


@immutable
class Sighting:
    """What one frame showed. `palm_depth` is in metres, from a depth camera. Only some frames keep a `thumbnail`."""

    time: float
    hand: Hand | None
    markers: Mapping[int, Marker]
    palm_depth: float | None = None
    thumbnail: Thumbnail | None = None


def sightings(footage: Footage, optics: Optics, progress: bool = False) -> tuple[Camera, list[Sighting]]:
    """The camera as it is at this resolution, and what it saw."""
    seen: list[Sighting] = []
    camera, markers, next_thumbnail = None, None, 0.0
    frames = tqdm(
        footage,
        Path(footage.name).name,
        footage.count or None,
        False,
        unit=" frames",
        disable=None if progress else True,
    )
    with closing(HandFinder()) as hands, frames:
        for frame in frames:
            height, width = frame.image.shape[:2]
            if markers is None:
                camera = _camera(optics, footage.name, width, height)
                markers = MarkerFinder(camera, optics.marker_size, optics.family)
            grey, thumbnail = cv2.cvtColor(frame.image, cv2.COLOR_BGR2GRAY), None
            hand = hands.follow(frame.time, frame.image, grey)
            if frame.time >= next_thumbnail - 1e-3:
                next_thumbnail = frame.time + 1 / _THUMBNAILS_A_SECOND
                thumbnail = Thumbnail.of(frame.image)
            depth = frame.depth_at(hand.pixels[PALM].mean(axis=0)) if hand else None
            seen.append(Sighting(frame.time, hand, markers.follow(frame, grey), depth, thumbnail))
    assert camera and markers, "footage with no frames raises"
    if twins := [id for id, count in markers.doubled.items() if count > _TWINS * len(seen)]:
        raise BadInput(f"{footage.name}: marker {min(twins)} is seen on two things. Give each thing one of its own.")
    return camera, seen


def _camera(optics: Optics, name: str, width: int, height: int) -> Camera:
    try:
        return optics.camera.fitted(width, height) if optics.camera else Camera.guessed(width, height)
    except BadInput as error:
        raise BadInput(f"{name}: {error}") from None
