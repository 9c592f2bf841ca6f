"""Frames from a video file or a live camera, with depth where there is any."""

from __future__ import annotations

import os
import sys
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from time import monotonic

import cv2
import numpy as np

from demos.segmentation.tracks import Floats
from demos.vision.camera import Image
from lexicon.errors import BadInput

_USUAL_RATE = 30.0
_WHOLE = 0.9
"""The share of its stated frames that a video must have. Containers count a little loosely."""


@dataclass(frozen=True, slots=True)
class Frame:
    """`depth` is in millimetres along the camera's axis, and 0 where there is none."""

    time: float
    image: Image
    depth: Image | None = None

    def depth_at(self, pixel: Floats) -> float | None:
        """In metres."""
        if self.depth is None:
            return None
        column, row = (pixel * self.depth.shape[1] / self.image.shape[1]).astype(int)
        patch = self.depth[max(row - 2, 0) : max(row + 3, 0), max(column - 2, 0) : max(column + 3, 0)]
        return float(np.median(patch[patch > 0])) / 1000 if patch.any() else None


@contextmanager
def hushed() -> Iterator[None]:
    """Hides what FFmpeg and MediaPipe write straight to standard error, so that our own message stands alone."""
    sys.stderr.flush()
    kept, nowhere = os.dup(2), os.open(os.devnull, os.O_WRONLY)
    os.dup2(nowhere, 2)
    try:
        yield
    finally:
        os.dup2(kept, 2)
        os.close(kept)
        os.close(nowhere)


class Footage:
    """A video, or the camera with that number for `seconds`. Depth is in the folder NAME.depth beside the video."""

    def __init__(self, source: Path | int, seconds: float = 0.0) -> None:
        self.name = f"camera {source}" if isinstance(source, int) else str(source)
        self._live, self._seconds = isinstance(source, int), seconds
        self._depths: list[Path] = []
        if isinstance(source, Path):
            if not source.is_file():
                raise BadInput(f"{source}: there is no such file")
            if not source.stat().st_size:
                raise BadInput(f"{source}: the video is empty")
            self._depths = sorted(source.with_suffix(".depth").glob("*.png"), key=lambda p: (len(p.name), p.name))
        with hushed():
            self._capture = cv2.VideoCapture(source if isinstance(source, int) else str(source.resolve()))
        if not self._capture.isOpened():
            cause = "there is no such camera, or it is in use" if self._live else "it is cut off, or is not a video"
            raise BadInput(f"{self.name}: cannot be read: {cause}")
        stated = self._capture.get(cv2.CAP_PROP_FPS)
        self.rate = stated if 0 < stated <= 1000 else _USUAL_RATE
        self.count = round(seconds * self.rate if self._live else max(self._capture.get(cv2.CAP_PROP_FRAME_COUNT), 0))

    def __iter__(self) -> Iterator[Frame]:
        number, start = 0, monotonic()
        try:
            while not self._live or monotonic() - start < self._seconds:
                with hushed():
                    read, image = self._capture.read()
                if not read:
                    break
                yield Frame(monotonic() - start if self._live else number / self.rate, image, self._depth(number))
                number += 1
        finally:
            self._capture.release()
        if not number:
            raise BadInput(f"{self.name}: no frame of it can be read")
        if not self._live and number < _WHOLE * self.count - 2:
            raise BadInput(f"{self.name}: the video is cut off: only {number} of its {self.count} frames can be read")

    def _depth(self, number: int) -> Image | None:
        if not self._depths:
            return None
        if number >= len(self._depths):
            raise BadInput(
                f"{self._depths[0].parent}: is cut off: it has {len(self._depths)} frames, fewer than the video"
            )
        with hushed():
            depth = cv2.imread(str(self._depths[number]), cv2.IMREAD_UNCHANGED)
        if depth is None or depth.dtype != np.uint16 or depth.ndim != 2:
            raise BadInput(f"{self._depths[number]}: is not a 16-bit grey PNG of millimetres")
        return depth


def write_video(images: Iterable[Image], rate: float, path: Path) -> None:
    writer = None
    try:
        for image in images:
            if writer is None:
                codec = cv2.VideoWriter.fourcc(*("MJPG" if path.suffix.lower() == ".avi" else "mp4v"))
                with hushed():
                    writer = cv2.VideoWriter(str(path.resolve()), codec, rate, (image.shape[1], image.shape[0]))
                if not writer.isOpened():
                    raise BadInput(f"{path}: cannot be written. Name an .mp4 or .avi file in a folder that exists.")
            writer.write(image)
    finally:
        if writer:
            writer.release()
