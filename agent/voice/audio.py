"""Sound as the rest of the voice takes it (mono, 16 kHz, floats), from any usual file."""

from __future__ import annotations

import io
from pathlib import Path
from typing import BinaryIO, TypeAlias

import av
import numpy as np
from numpy.typing import NDArray

from showtell.demos.media import opened, sound_is_cut_off
from showtell.lexicon.errors import BadInput

Samples: TypeAlias = NDArray[np.float32]

RATE = 16_000
FRAME = 512
"""Samples in the 32 ms by which listening moves on."""
LONGEST_FILE = 120
"""Seconds in the longest recording that is taken as one utterance."""
MOST_PIPED_BYTES = 128 * 1024 * 1024

_USUAL = "Use a WAV, FLAC, Ogg, MP3, WebM or MP4 recording."


def samples_in(seconds: float) -> int:
    return round(seconds * RATE)


def joined(parts: list[Samples]) -> Samples:
    return np.concatenate(parts) if parts else np.zeros(0, np.float32)


def as_pcm(sound: Samples) -> bytes:
    """The sound as 16-bit integers."""
    return (np.clip(sound, -1, 1) * 32767).astype("<i2").tobytes()


def as_mono(channels: Samples) -> Samples:
    """The mean of the rows, unless they cancel out, as when a balanced microphone is plugged into a stereo socket."""
    powers = np.square(channels).sum(axis=1)
    if np.square(channels.sum(axis=0)).sum() < 0.1 * powers.max():
        return np.asarray(channels[np.argmax(powers > powers.max() / 4)])
    return np.asarray(channels.mean(axis=0))


def levelled(sound: Samples) -> Samples:
    """At a usual loudness, which is what the models were trained on. A far speaker is much quieter."""
    return sound * min(0.5 / max(float(np.abs(sound).max(initial=0)), 1e-6), 30)


def read_file(path: Path | str) -> Samples:
    try:
        with Path(path).open("rb") as file:
            if file.seekable():
                return _decoded(file, str(path), LONGEST_FILE)
            if len(data := file.read(MOST_PIPED_BYTES + 1)) > MOST_PIPED_BYTES:
                raise BadInput(f"{path} gives more than {MOST_PIPED_BYTES:,} bytes. Pipe in a single utterance.")
            return _decoded(io.BytesIO(data), str(path), LONGEST_FILE)
    except OSError as error:
        raise BadInput(f"Cannot read {path}: {error.strerror}. {_USUAL}") from error


def read_bytes(data: bytes, longest: float = LONGEST_FILE) -> Samples:
    """The sound in the content of a file."""
    return _decoded(io.BytesIO(data), "The recording", longest)


def _decoded(file: BinaryIO, name: str, longest: float) -> Samples:
    if not file.read(1):
        raise BadInput(f"{name} is empty. {_USUAL}")
    file.seek(0)
    as_floats, parts, seconds, reached = av.AudioResampler(format="fltp"), [], 0.0, 0.0
    resampler: Resampler | None = None
    try:
        with opened(file) as container:
            if not container.streams.audio:
                raise BadInput(f"{name} has no sound in it. {_USUAL}")
            for frame in container.decode(audio=0):
                if (seconds := seconds + frame.samples / frame.sample_rate) > longest:
                    raise BadInput(f"{name} is longer than {longest:g} seconds. Cut it into single utterances.")
                # A busy browser leaves gaps in its recording, so that the sound's time runs ahead of its length.
                reached = max(seconds, (frame.time or 0) + frame.samples / frame.sample_rate)
                resampler = resampler or Resampler(frame.sample_rate, RATE)
                for floats in as_floats.resample(frame):
                    parts.append(resampler(as_mono(np.nan_to_num(floats.to_ndarray().astype(np.float32)).clip(-8, 8))))
            if sound_is_cut_off(file, container, reached):
                raise BadInput(f"{name} is cut off after {seconds:.1f} seconds. Copy the whole recording again.")
    except (av.FFmpegError, ValueError, OSError, ZeroDivisionError) as error:
        raise BadInput(f"{name} is not sound, or is damaged. {_USUAL}") from error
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
