"""A copy of a video with what was seen drawn on it."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import pairwise
from pathlib import Path

import cv2

from showtell.demos.segmentation.tracks import Floats
from showtell.demos.vision.camera import Image
from showtell.demos.vision.footage import Footage, write_video
from showtell.demos.vision.sighting import Sighting
from showtell.demos.vision.unmarked import Carry

_BONES = ((0, 1, 2, 3, 4), (0, 5, 6, 7, 8), (9, 10, 11, 12), (13, 14, 15, 16), (0, 17, 18, 19, 20), (5, 9, 13, 17))
_DETECTED, _FOLLOWED, _CARRYING, _WHITE, _DARK = (80, 220, 80), (0, 190, 255), (255, 160, 40), (255,) * 3, (40,) * 3
_EVENT = 0.25
"""Seconds, either side of a grasp or a release, for which it is named."""


def annotate(video: Path, sightings: Sequence[Sighting], carries: Sequence[Carry], path: Path) -> None:
    """What was detected is green, and what was only followed is orange. The bar shows when something was carried."""
    footage = Footage(video)

    def frames() -> Iterator[Image]:
        for frame, seen in zip(footage, sightings, strict=False):
            _draw_sighting(frame.image, seen)
            _draw_progress(frame.image, seen.time, sightings[-1].time, carries)
            yield frame.image

    seconds = sightings[-1].time - sightings[0].time
    write_video(frames(), round((len(sightings) - 1) / seconds, 2) if seconds else footage.rate, path)


def _pixel(point: Floats) -> tuple[int, int]:
    return (round(point[0]), round(point[1]))


def _draw_sighting(image: Image, seen: Sighting) -> None:
    if hand := seen.hand:
        for a, b in (bone for finger in _BONES for bone in pairwise(finger)):
            colour = _DETECTED if hand.detected else _FOLLOWED
            cv2.line(image, _pixel(hand.pixels[a]), _pixel(hand.pixels[b]), colour, 2, cv2.LINE_AA)
        cv2.circle(image, _pixel(hand.grip), 4, _WHITE, -1, cv2.LINE_AA)
    for id, marker in seen.markers.items():
        colour = _DETECTED if marker.detected else _FOLLOWED
        cv2.polylines(image, [marker.corners.round().astype("int32")], True, colour, 2, cv2.LINE_AA)
        cv2.putText(
            image, str(id), _pixel(marker.corners.min(axis=0) - (0, 6)), cv2.FONT_HERSHEY_SIMPLEX, 0.6, colour, 2
        )


def _draw_progress(image: Image, time: float, end: float, carries: Sequence[Carry]) -> None:
    width, phase = image.shape[1], ""

    def column(moment: float) -> int:
        return int(moment / max(end, 1e-6) * (width - 1))

    cv2.rectangle(image, (0, 0), (width, 38), _DARK, -1)
    for carry in carries:
        cv2.rectangle(image, (column(carry.grasp), 30), (column(carry.release), 38), _CARRYING, -1)
        if carry.grasp - _EVENT <= time <= carry.release + _EVENT:
            phase = (
                "grasp" if time <= carry.grasp + _EVENT else "release" if time >= carry.release - _EVENT else "carry"
            )
    cv2.line(image, (column(time), 28), (column(time), 38), _WHITE, 2)
    cv2.putText(image, f"{time:.1f} s  {phase}", (8, 21), cv2.FONT_HERSHEY_SIMPLEX, 0.65, _WHITE, 1, cv2.LINE_AA)
