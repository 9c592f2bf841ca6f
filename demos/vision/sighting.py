"""One pass over the footage, which notes the hand and the markers in each frame."""

from __future__ import annotations

from collections.abc import Mapping
from contextlib import closing
from dataclasses import dataclass
from pathlib import Path

import cv2
from tqdm import tqdm

from demos.vision.camera import Camera, Image
from demos.vision.footage import Footage
from demos.vision.hands import PALM, Hand, HandFinder
from demos.vision.markers import DICTIONARY, SIZE, Marker, MarkerFinder
from lexicon.errors import BadInput

THUMBNAIL = 320
"""Pixels across."""
_THUMBNAILS_A_SECOND = 10


@dataclass(frozen=True, slots=True)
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


@dataclass(frozen=True, slots=True)
class Sighting:
    """What one frame showed. `palm_depth` is in metres, from a depth camera. Only some frames keep a `thumbnail`."""

    time: float
    hand: Hand | None
    markers: Mapping[int, Marker]
    palm_depth: float | None = None
    thumbnail: Image | None = None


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
                size = (THUMBNAIL, max(round(THUMBNAIL * height / width), 1))
                thumbnail = cv2.resize(frame.image, size, interpolation=cv2.INTER_AREA)
            depth = frame.depth_at(hand.pixels[PALM].mean(axis=0)) if hand else None
            seen.append(Sighting(frame.time, hand, markers.follow(frame, grey), depth, thumbnail))
    assert camera, "footage with no frames raises"
    return camera, seen


def _camera(optics: Optics, name: str, width: int, height: int) -> Camera:
    try:
        return optics.camera.fitted(width, height) if optics.camera else Camera.guessed(width, height)
    except BadInput as error:
        raise BadInput(f"{name}: {error}") from None
