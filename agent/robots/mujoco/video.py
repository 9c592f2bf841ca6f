"""Films a run. Time in which nothing moves is left out."""

from __future__ import annotations

from concurrent.futures import Future
from pathlib import Path

import av
import numpy as np
from av.video.stream import VideoStream
from PIL import Image

from showtell.agent.robots.mujoco.camera import Renderer
from showtell.agent.robots.mujoco.physics import Snapshot
from showtell.agent.robots.mujoco.viewpoint import Viewpoint
from showtell.lexicon.errors import BadInput, ShowtellError

_CODECS = {".mp4": "libx264", ".webm": "libvpx-vp9", ".webp": "libwebp_anim"}


class Video:
    """Frames are drawn in the background, so that the arm need not wait for them. `close` does."""

    def __init__(self, path: Path, viewpoint: Viewpoint | None = None, rate: int = 25) -> None:
        if (codec := _CODECS.get(path.suffix.lower())) is None:
            raise BadInput(f'A video\'s name ends in one of {", ".join(_CODECS)}, and "{path.name}" does not.')
        self._path, self._viewpoint, self._rate = path, viewpoint or Viewpoint(), rate
        self._codec, self._camera = codec, Renderer()
        self._frames: list[Future[None]] = []
        self._began = 0.0

    def begin(self, snapshot: Snapshot) -> None:
        """Raises `ShowtellError` if there can be no video, and then leaves any file of that name as it was."""
        try:
            self._camera.take(snapshot, self._viewpoint, lambda _: None).result()
            self._file = self._path.open("wb")
        except OSError as error:
            self._camera.close()
            raise BadInput(f"{self._path}: cannot be written ({error.strerror}).") from None
        form = self._path.suffix[1:].lower()
        self._container = av.open(self._file, "w", form, container_options={"loop": "0"} if form == "webp" else {})
        stream = self._container.add_stream(self._codec, self._rate)
        assert isinstance(stream, VideoStream)
        stream.width, stream.height, stream.pix_fmt = self._viewpoint.width, self._viewpoint.height, "yuv420p"
        self._stream, self._began = stream, snapshot.time
        self.add(snapshot)

    def add(self, snapshot: Snapshot) -> None:
        if (snapshot.time - self._began) * self._rate >= len(self._frames) - 1e-6:
            self._frames.append(self._camera.take(snapshot, self._viewpoint, self._encode))

    def close(self) -> None:
        try:
            self._camera.close()
            with self._file, self._container:
                for frame in self._frames:
                    frame.result()
                self._container.mux(self._stream.encode())
        except (OSError, av.FFmpegError) as error:
            raise ShowtellError(f"{self._path}: the video could not be finished ({error}).") from error

    def _encode(self, picture: Image.Image) -> None:
        self._container.mux(self._stream.encode(av.VideoFrame.from_ndarray(np.asarray(picture), "rgb24")))
