"""Sound as the rest of the voice takes it (mono, 16 kHz, floats), from any usual file."""

from __future__ import annotations

import io
from pathlib import Path
from typing import BinaryIO, TypeAlias

import av
import numpy as np
from numpy.typing import NDArray

from lexicon.errors import BadInput

Samples: TypeAlias = NDArray[np.float32]

RATE = 16_000
FRAME = 512
"""Samples in the 32 ms by which listening moves on."""
LONGEST = 120
"""Seconds in the longest recording that is taken as one utterance."""

# FFmpeg also knows playlists, which would have it open whatever file or address an upload names.
_CONTAINERS = "wav,w64,flac,ogg,mp3,aac,aiff,caf,au,matroska,webm,mov,mp4,m4a"
_OPTIONS = {"format_whitelist": _CONTAINERS, "protocol_whitelist": "none"}


def samples_in(seconds: float) -> int:
    return round(seconds * RATE)


def joined(parts: list[Samples]) -> Samples:
    return np.concatenate(parts) if parts else np.zeros(0, np.float32)


def as_pcm(sound: Samples) -> bytes:
    """The sound as 16-bit integers."""
    return (np.clip(sound, -1, 1) * 32767).astype("<i2").tobytes()


def read_file(path: Path | str) -> Samples:
    try:
        with Path(path).open("rb") as file:
            return _decoded(file, str(path))
    except OSError as error:
        raise BadInput(f"Cannot read {path}: {error.strerror}. Name a WAV, FLAC, Ogg or MP3 file.") from error


def read_bytes(data: bytes, longest: float = LONGEST) -> Samples:
    """The sound in the content of a file. A browser's WebM and MP4 recordings are read too."""
    return _decoded(io.BytesIO(data), "The recording", longest)


def _decoded(file: BinaryIO, name: str, longest: float = LONGEST) -> Samples:
    as_floats, parts, length = av.AudioResampler(format="fltp"), [], 0.0
    resampler: Resampler | None = None
    try:
        with av.open(file, "r", container_options=_OPTIONS, metadata_errors="ignore") as container:
            if not container.streams.audio:
                raise BadInput(f"{name} has no sound in it. Use a WAV, FLAC, Ogg or MP3 recording.")
            for frame in container.decode(audio=0):
                if (length := length + frame.samples / frame.sample_rate) > longest:
                    raise BadInput(f"{name} is longer than {longest:g} seconds. Cut it into single utterances.")
                resampler = resampler or Resampler(frame.sample_rate, RATE)
                for floats in as_floats.resample(frame):
                    channels = floats.to_ndarray()
                    parts.append(resampler(np.mean(np.nan_to_num(channels).clip(-8, 8), axis=0, dtype=np.float32)))
    except (av.FFmpegError, ValueError, OSError, ZeroDivisionError) as error:
        raise BadInput(f"{name} is not sound, or is damaged. Use a WAV, FLAC, Ogg or MP3 recording.") from error
    return joined([*parts, resampler.rest()] if resampler else [])


class Resampler:
    """Changes the rate of a mono stream, piece by piece."""

    def __init__(self, source: int, target: int) -> None:
        self._source = source
        self._resampler = av.AudioResampler(format="flt", layout="mono", rate=target)

    def __call__(self, sound: Samples) -> Samples:
        if not len(sound):
            return sound
        frame = av.AudioFrame.from_ndarray(np.ascontiguousarray(sound)[None], format="flt", layout="mono")
        frame.sample_rate = self._source
        return self._resampled(frame)

    def rest(self) -> Samples:
        """What the filter still holds when the stream has ended."""
        return self._resampled(None)

    def _resampled(self, frame: av.AudioFrame | None) -> Samples:
        return joined([out.to_ndarray()[0].astype(np.float32) for out in self._resampler.resample(frame)])
