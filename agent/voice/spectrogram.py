"""Sound as Whisper takes it: the log-mel spectrogram of its paper (Radford et al. 2022, §2.2)."""

from __future__ import annotations

import math
from functools import cache

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from showtell.agent.voice.audio import RATE, Samples

FRAMES_A_SECOND = 100

_STRIDE = RATE // FRAMES_A_SECOND
_WINDOW = RATE * 25 // 1000
_HANN = np.hanning(_WINDOW + 1)[:-1]
_DECADES = 8
"""Of power, below the loudest. Anything softer is raised to that level."""

# Slaney's mel scale is linear up to a knee, and logarithmic above it.
_KNEE_HERTZ, _KNEE_MELS = 1000, 15
_GROWTH_A_MEL = 6.4 ** (1 / 27)


def spectrogram(sound: Samples, bands: int, seconds: int) -> Samples:
    """A row for each band and a column for each frame, as if silence followed the sound until that many seconds."""
    # Only the first of the silence is transformed, and the last frame, which has nothing else in it, is repeated.
    centred = np.pad(np.pad(sound, (0, 2 * _WINDOW)), _WINDOW // 2, "reflect")
    frames = sliding_window_view(centred, _WINDOW)[::_STRIDE][: FRAMES_A_SECOND * seconds]
    power = np.square(np.abs(np.fft.rfft(frames * _HANN)))
    levels = np.log10(np.maximum(_filters(bands) @ power.T.astype(np.float32), 1e-10))
    scaled = np.maximum(levels, levels.max() - _DECADES) / 4 + 1
    return np.pad(scaled, ((0, 0), (0, FRAMES_A_SECOND * seconds - len(frames))), "edge").astype(np.float32)


@cache
def _filters(bands: int) -> Samples:
    """Triangles of equal area, evenly spaced in mels, each of which reaches to its neighbours' peaks."""
    mels = np.linspace(0, _KNEE_MELS + math.log(RATE / 2 / _KNEE_HERTZ, _GROWTH_A_MEL), bands + 2)
    peaks = _KNEE_HERTZ * np.where(mels < _KNEE_MELS, mels / _KNEE_MELS, _GROWTH_A_MEL ** (mels - _KNEE_MELS))
    hertz = np.fft.rfftfreq(_WINDOW, 1 / RATE)
    corners = sliding_window_view(peaks, 3)
    return np.array([np.interp(hertz, three, (0, 2 / (three[2] - three[0]), 0)) for three in corners], np.float32)
