"""Synthesised speech, noise and music, for the voice's benchmark and tests.

The speech is Piper's. Piper is under the GPL, so the product never imports it.
"""

from __future__ import annotations

import hashlib
import os
from functools import cache
from pathlib import Path

import numpy as np
import soundfile
import soxr
from platformdirs import user_cache_path

RATE = 16_000
VOICES = {
    "ljspeech": "en/en_US/ljspeech/medium/en_US-ljspeech-medium.onnx",
    "john": "en/en_US/john/medium/en_US-john-medium.onnx",
    "cori": "en/en_GB/cori/high/en_GB-cori-high.onnx",
}
NOISES = ("pink", "machine", "clatter")
CACHE = Path(os.environ.get("SHOWTELL_TEST_SPEECH") or user_cache_path("showtell") / "test-speech")


def spoken(text: str, voice: str = "ljspeech", *, steady: bool = False) -> np.ndarray:
    """The text, spoken. Piper draws each rendering at random, unless it is to be `steady`, as tests need."""
    path = CACHE / f"{voice}-{hashlib.sha256(f'{text}{steady}'.encode()).hexdigest()[:16]}.wav"
    if not path.exists():
        from piper import SynthesisConfig

        config = SynthesisConfig(noise_scale=0, noise_w_scale=0) if steady else SynthesisConfig()
        sentence = text[0].upper() + text[1:] + ("" if text[-1] in ".,?!" else ".")
        chunks = list(_voice(voice).synthesize(sentence, config))
        sound = soxr.resample(np.concatenate([c.audio_float_array for c in chunks]), chunks[0].sample_rate, RATE)
        CACHE.mkdir(parents=True, exist_ok=True)
        partial = path.with_suffix(f".{os.getpid()}.wav")
        soundfile.write(partial, 0.5 * sound, RATE)
        partial.replace(path)
    return soundfile.read(path, dtype="float32")[0]


@cache
def _voice(name: str):
    from huggingface_hub import hf_hub_download
    from piper import PiperVoice

    model, config = (hf_hub_download("rhasspy/piper-voices", VOICES[name] + end) for end in ("", ".json"))
    return PiperVoice.load(model, config)


def silence(seconds: float) -> np.ndarray:
    """A quiet room: a microphone never gives exact zeros."""
    return np.random.default_rng(0).normal(0, 1e-4, round(seconds * RATE)).astype(np.float32)


def noise(kind: str, seconds: float, seed: int = 0) -> np.ndarray:
    """Noise with a power of 1: pink, a machine's hum and whine, or the clatter of dishes over a fan."""
    random, time = np.random.default_rng(seed), np.arange(round(seconds * RATE)) / RATE
    pitches = np.maximum(np.fft.rfftfreq(len(time), 1 / RATE), 100)
    sound = np.fft.irfft(np.fft.rfft(random.normal(size=len(time))) / np.sqrt(pitches), len(time))
    sound /= sound.std()
    if kind == "machine":
        sound += sum(np.sin(2 * np.pi * 100 * n * time + random.uniform(0, 6)) / n for n in range(1, 9))
        sound += 0.7 * np.sin(2 * np.pi * 1200 * time + 300 * np.sin(2 * np.pi * 0.3 * time))
    elif kind == "clatter":
        ring = np.arange(RATE // 4) / RATE
        for start in random.integers(0, len(time), round(3 * seconds)):
            knock = sum(np.sin(2 * np.pi * pitch * ring) for pitch in random.uniform(600, 6000, 4)) * np.exp(-30 * ring)
            sound[start : start + len(ring)] += random.uniform(1, 4) * knock[: len(time) - start]
    return (sound / sound.std()).astype(np.float32)


def music(seconds: float, seed: int = 0) -> np.ndarray:
    """A plucked tune over chords and a drum, with a power of 1."""
    random, beat = np.random.default_rng(seed), np.arange(RATE // 4) / RATE
    bars = []
    for index in range(int(4 * seconds) + 1):
        root = (0, 5, 7, 5)[index // 8 % 4]
        notes = [root - 12, root - 5, root + random.choice([0, 2, 4, 7, 9, 12])]
        tones = sum(np.sin(2 * np.pi * 262 * 2 ** (note / 12) * n * beat) / n for note in notes for n in range(1, 7))
        bars.append(tones * np.exp(-6 * beat) + (index % 2) * random.normal(size=len(beat)) * np.exp(-40 * beat))
    sound = np.concatenate(bars)[: round(seconds * RATE)]
    return (sound / sound.std()).astype(np.float32)


def word_bounds(speech: np.ndarray) -> tuple[int, int]:
    """The first and last sample of clean speech: where its level comes within 20 dB of its peak."""
    levels = np.sqrt(np.mean(speech[: len(speech) // 160 * 160].reshape(-1, 160) ** 2, axis=1))
    loud = np.flatnonzero(levels > levels.max() * 10 ** (-20 / 20))
    return int(loud[0]) * 160, int(loud[-1] + 1) * 160


def in_noise(
    speech: np.ndarray, kind: str | None, seed: int = 0, decibels: float = 10, around: float = 1
) -> np.ndarray:
    """The speech with `around` seconds before and after it, in noise that much weaker than its words, or in quiet."""
    sound = np.concatenate([silence(around), speech, silence(around)])
    if kind is None:
        return sound
    start, end = word_bounds(speech)
    return sound + noise(kind, len(sound) / RATE, seed) * float(speech[start:end].std() * 10 ** (-decibels / 20))


def room(gain: float, delay: float) -> np.ndarray:
    """The way from a loudspeaker to a microphone, as an impulse response: a delay, the direct sound, reverberation."""
    response = np.random.default_rng(0).normal(0, 0.03, 3000) * np.exp(-np.arange(3000) / 500)
    response[0] = 1
    return np.pad(gain * response, (round(delay * RATE), 0))


def echo_of(played: np.ndarray, gain: float, delay: float) -> np.ndarray:
    return (np.convolve(played, room(gain, delay))[: len(played)] + silence(len(played) / RATE)).astype(np.float32)
