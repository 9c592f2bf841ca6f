"""Takes the robot's own voice out of what the microphone hears.

A partitioned frequency-domain Kalman filter learns the way from the speaker to the microphone. It only subtracts.
WebRTC's canceller also suppresses whatever is said over the robot, which made "stop" unrecognisable.
"""

from __future__ import annotations

from collections import deque

import numpy as np

from showtell.agent.voice.audio import FRAME, Samples

PARTS = 16
"""Frames of delay and reverberation that are modelled: half a second."""
DOUBT = 0.3
"""The variance of each weight before anything is known."""
DRIFT = 1e-2
"""How much of each weight is doubted anew with every frame, since rooms and clocks change."""
LEAK = 0.005
"""The least share of the echo's power that is taken to be left over, from distortion. More is learnt where it is so."""
COPY = 0.09
"""The peak of the whitened cross-correlation above which one sound is taken to hold the other."""
ABOVE_LEAK = 8
"""How many times louder than the usual remains a frame must be to count as a person."""
SETTLED, ASTRAY = 0.2, 1.0
"""The shares of the sound that are left by a filter which has learnt the room, and by one whose delay is wrong."""


class EchoCanceller:
    def __init__(self) -> None:
        self._played = np.zeros(2 * FRAME)
        self._spectra = np.zeros((PARTS, FRAME + 1), complex)
        self._echoes: deque[float] = deque(maxlen=4)
        self._since_played = PARTS
        self.forget()

    def forget(self) -> None:
        """Starts learning afresh, as when the echo got through."""
        self._weights = np.zeros((PARTS, FRAME + 1), complex)
        self._doubt = np.full((PARTS, FRAME + 1), DOUBT)
        self._near = np.zeros(FRAME + 1)
        self._leak = 4 * LEAK
        self._before = self._after = 0.0
        self._settled = False

    @property
    def is_echoing(self) -> bool:
        """Whether the last frame could hold any of the robot's voice."""
        return self._since_played < PARTS

    def clean(self, heard: Samples, played: Samples) -> tuple[Samples, bool]:
        """A frame without the echo of what was played, and whether the rest is too loud to be the echo's remains."""
        self._since_played = 0 if np.abs(played).max() > 1e-4 else self._since_played + 1
        if not self.is_echoing:
            self._spectra[:] = self._played[:] = 0
            self._echoes.clear()
            return heard, True

        self._played = np.concatenate([self._played[FRAME:], played])
        self._spectra = np.concatenate([np.fft.rfft(self._played)[None], self._spectra[:-1]])
        echo = np.fft.irfft((self._spectra * self._weights).sum(axis=0))[FRAME:]
        rest = heard - echo
        unexplained = self._learn(np.fft.rfft(np.concatenate([np.zeros(FRAME), rest])))
        self._echoes.append(float(echo @ echo))
        left, loudest = float(rest @ rest), max(self._echoes)
        if self._echoes[-1] > unexplained:
            # Small steps up or down follow the median, which a few words from the person hardly move.
            self._leak = min(max(self._leak * (1.05 if left > self._leak * loudest else 0.95), LEAK), 0.1)
        is_person = left > unexplained + ABOVE_LEAK * self._leak * loudest
        self._check_alignment(float(heard @ heard), left)
        return rest.astype(np.float32), is_person

    def _check_alignment(self, before: float, after: float) -> None:
        """A filter that is sure of the wrong delay would never learn the right one."""
        self._before, self._after = 0.9 * self._before + before, 0.9 * self._after + after
        self._settled |= self._after < SETTLED * self._before
        if self._settled and self._after > ASTRAY * self._before:
            self.forget()

    def _learn(self, error: np.ndarray) -> float:
        """Updates the filter. Returns the energy that it expected to be left over, for not knowing the room yet."""
        power = np.abs(self._spectra) ** 2
        expected = (self._doubt * power).sum(axis=0)
        self._near = 0.5 * self._near + 0.5 * np.abs(error) ** 2
        gain = self._doubt / (expected + 2 * self._near + 1e-9)
        step = np.fft.irfft(gain * self._spectra.conj() * error)
        step[:, FRAME:] = 0
        self._weights += np.fft.rfft(step)
        self._doubt = self._doubt * (1 - 0.5 * gain * power) + DRIFT * np.abs(self._weights) ** 2
        return float(expected.sum()) / (2 * FRAME)


def resembles(heard: Samples, played: Samples) -> bool:
    """Whether a sound holds a copy of what was played, at any delay. This does not rely on a filter being right."""
    size = 1 << (len(heard) + len(played)).bit_length()
    cross = np.fft.rfft(heard, size) * np.fft.rfft(played, size).conj()
    # With all frequencies weighed alike, a copy gives one sharp peak, and another voice of the same pitch does not.
    likeness = np.abs(np.fft.irfft(cross / (np.abs(cross) + 1e-9)))
    return bool(likeness.max() > COPY)
