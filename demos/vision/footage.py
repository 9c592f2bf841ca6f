"""Frames from a video file or a live camera, with depth where there is any."""

from __future__ import annotations

import os
import sys
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path
from time import monotonic
from typing import cast

import av
import cv2
import numpy as np

from showtell.demos.media import opened, video_is_cut_off
from showtell.demos.segmentation.tracks import LONGEST, Floats
from showtell.demos.vision.camera import Image
from showtell.lexicon.errors import BadInput
from showtell.lexicon.immutable import immutable

MOST_FRAMES = 40_000
LONGEST_SIDE = 8192
"""Pixels."""
_SHORTEST_SIDE = 16
_USUAL_RATE = 30.0
_WHOLE = 0.9
"""The share of its stated frames that a video must have. Containers count a little loosely."""
_RETRIES = 30
"""A read fails at a broken frame just as it does at the end, so some more are tried."""
_PNG = b"\x89PNG\r\n\x1a\n"


@immutable
class VideoFrame:
    """`depth` is in millimetres along the camera's axis, and 0 where there is none."""

    time: float
    image: Image
    depth: Image | None = None

    def depth_at(self, pixel: Floats) -> float | None:
        """In metres."""
        if self.depth is None:
            return None
        column, row = (pixel * self.depth.shape[1::-1] / self.image.shape[1::-1]).astype(int)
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


def native(path: Path) -> str:
    """A file's name for OpenCV. A `str` that stands for a name not in UTF-8 crashes it, and OpenCV 5 takes bytes."""
    name = str(path.resolve())
    if not any("\ud800" <= letter <= "\udfff" for letter in name):
        return name
    if cv2.__version__.startswith("4."):
        raise BadInput(f"{path}: this OpenCV cannot open a file whose path is not in UTF-8. Rename it.")
    return cast(str, os.fsencode(name))


def read_picture(path: Path, flags: int = cv2.IMREAD_COLOR) -> Image:
    try:
        with hushed():
            image = cv2.imdecode(np.fromfile(path, np.uint8), flags)
    except OSError as error:
        raise BadInput(f"{path}: cannot be read: {error.strerror}") from error
    except cv2.error:
        image = None
    if image is None:
        raise BadInput(f"{path}: cannot be read as a picture: it is cut off, too large, or something else")
    return image


class Footage:
    """A video, or the camera with that number for `seconds`. Depth is in the folder NAME.depth beside the video.

    The `rate` and the `count` are what it says of itself, and may be off. A frame's time is the one stored with it.
    """

    def __init__(self, source: Path | int, seconds: float = 0.0) -> None:
        self.name = f"camera {source}" if isinstance(source, int) else str(source)
        self._live, self._seconds = isinstance(source, int), seconds
        self._depths: list[Path] = []
        self._counted = False
        if isinstance(source, Path):
            self._examine(source)
        # FFmpeg's own threads go on decoding, and complaining, between one read and the next.
        os.environ.setdefault("OPENCV_FFMPEG_LOGLEVEL", "-8")
        with hushed():
            self._capture = cv2.VideoCapture(source if isinstance(source, int) else native(source))
        if not self._capture.isOpened():
            cause = "there is no such camera, or it is in use" if self._live else "it is cut off, or is not a video"
            raise BadInput(f"{self.name}: cannot be read: {cause}")
        # A phone stores its pictures unturned, and not every OpenCV turns them unasked.
        self._capture.set(cv2.CAP_PROP_ORIENTATION_AUTO, 1)
        stated, count = self._capture.get(cv2.CAP_PROP_FPS), max(self._capture.get(cv2.CAP_PROP_FRAME_COUNT), 0)
        self._stated_seconds = seconds if self._live else count / stated if stated > 0 else 0.0
        # A rate of 1,000 is only the clock of a file that states none.
        self.rate = stated if 1 <= stated < 1000 else _USUAL_RATE
        self.count = round(self._stated_seconds * self.rate)
        self._check_length(self._stated_seconds, self.count)
        if not self._live:
            self._check_size(self._capture.get(cv2.CAP_PROP_FRAME_WIDTH), self._capture.get(cv2.CAP_PROP_FRAME_HEIGHT))
        if isinstance(source, Path):
            self._check_whole(source)

    def __iter__(self) -> Iterator[VideoFrame]:
        number, start, time, shape = 0, monotonic(), -1 / self.rate, None
        try:
            while not self._live or monotonic() - start < self._seconds:
                with hushed():
                    read, image = self._capture.read()
                    goes_on = not read and not self._live and any(self._capture.grab() for _ in range(_RETRIES))
                if goes_on:
                    raise BadInput(f"{self.name}: the video is damaged at {max(time, 0):.1f} s")
                if not read:
                    break
                stamp = monotonic() - start if self._live else self._capture.get(cv2.CAP_PROP_POS_MSEC) / 1000
                time = stamp if stamp > time else time + 1 / self.rate
                if (shape := shape or image.shape) != image.shape:
                    raise BadInput(f"{self.name}: the size of its pictures changes at {time:.1f} s")
                self._check_length(min(time, self._seconds) if self._live else time, number + 1)
                yield VideoFrame(time, image, self._depth(number))
                number += 1
        finally:
            self._capture.release()
        if not number:
            raise BadInput(f"{self.name}: no frame of it can be read")
        if self._counted and number < _WHOLE * self.count - 2 and time < _WHOLE * self._stated_seconds:
            raise BadInput(
                f"{self.name}: the video is damaged: only {number} of its {self.count} frames can be read. "
                "If it plays to its end, export it anew."
            )

    def _examine(self, path: Path) -> None:
        try:
            if not path.is_file():
                raise BadInput(f"{path}: there is no such file")
            if not path.stat().st_size:
                raise BadInput(f"{path}: the video is empty")
            pictures = path.with_suffix(".depth").glob("[!.]*.[pP][nN][gG]")
            self._depths = sorted(pictures, key=lambda picture: (len(picture.name), picture.name))
        except OSError as error:
            raise BadInput(f"{path}: cannot be read: {error.strerror}") from error

    def _check_whole(self, path: Path) -> None:
        try:
            with path.open("rb") as file, opened(file) as container:
                # Where the file has no count, OpenCV's is the longest stream's duration times a rate.
                self._counted = any(stream.frames for stream in container.streams.video)
                is_cut_off = video_is_cut_off(container, 1 / self.rate)
        except (av.FFmpegError, OSError) as error:
            raise BadInput(f"{path}: cannot be read: it is damaged, or is not a video") from error
        if is_cut_off:
            raise BadInput(
                f"{path}: the video is cut off: the file is shorter than it says, or ends in zeros. Copy it again."
            )

    def _check_length(self, seconds: float, frames: int) -> None:
        if seconds > LONGEST or frames > MOST_FRAMES:
            limit = f"{LONGEST / 60:g} minutes or {MOST_FRAMES:,} frames"
            raise BadInput(f"{self.name}: it is longer than the limit of {limit}. Keep to the demonstration itself.")

    def _check_size(self, width: float, height: float) -> None:
        shorter, longer = sorted((width, height))
        if shorter < _SHORTEST_SIDE or longer > LONGEST_SIDE:
            raise BadInput(
                f"{self.name}: its pictures are {width:.0f}x{height:.0f}, and a side must have from {_SHORTEST_SIDE} "
                f"to {LONGEST_SIDE} pixels"
            )

    def _depth(self, number: int) -> Image | None:
        if not self._depths:
            return None
        if number >= len(self._depths):
            raise BadInput(
                f"{self._depths[0].parent}: is cut off: it has {len(self._depths)} frames, fewer than the video"
            )
        path = self._depths[number]
        depth = read_picture(path, cv2.IMREAD_UNCHANGED) if _is_modest_png(path) else None
        if depth is None or depth.dtype != np.uint16 or depth.ndim != 2:
            raise BadInput(f"{path}: is not a 16-bit grey PNG of millimetres, of up to {LONGEST_SIDE} pixels a side")
        return depth


def _is_modest_png(path: Path) -> bool:
    """By its header, since a small file can unpack to gigabytes."""
    try:
        with path.open("rb") as file:
            head = file.read(24)
    except OSError as error:
        raise BadInput(f"{path}: cannot be read: {error.strerror}") from error
    return head.startswith(_PNG) and max(int.from_bytes(head[16:20]), int.from_bytes(head[20:24])) <= LONGEST_SIDE


def write_video(images: Iterable[Image], rate: float, path: Path) -> None:
    writer = None
    try:
        for image in images:
            if writer is None:
                codec = cv2.VideoWriter.fourcc(*("MJPG" if path.suffix.lower() == ".avi" else "mp4v"))
                with hushed():
                    writer = cv2.VideoWriter(native(path), codec, rate, (image.shape[1], image.shape[0]))
                if not writer.isOpened():
                    raise BadInput(f"{path}: cannot be written. Name an .mp4 or .avi file in a folder that exists.")
            writer.write(image)
    finally:
        if writer:
            writer.release()
