"""Microphones and loudspeakers, through PortAudio: listing, choosing and streaming."""

from __future__ import annotations

import threading
import time
from collections import deque
from collections.abc import Callable
from contextlib import suppress
from typing import Any, Literal, TypeAlias

import numpy as np

from showtell.agent.voice.audio import FRAME, RATE, Resampler, Samples, as_mono, joined, samples_in
from showtell.lexicon.errors import BadInput, ShowtellError
from showtell.lexicon.immutable import immutable

DeviceKind: TypeAlias = Literal["microphone", "speaker"]
_DIRECTIONS = {"microphone": "input", "speaker": "output"}

LATENCY = 0.07
"""Seconds of sound that a device is asked to buffer."""
SLACK = samples_in(0.25)
"""How far what was played may run ahead of what was heard, before the two are lined up again."""
STEADY_SLACK, STEADY_FRAMES = 2 * FRAME, 16
"""A smaller lead that lasts is no jitter either: sound was lost, and the echo could come before its cause."""


@immutable
class Device:
    index: int
    name: str
    channels: int
    rate: int
    is_default: bool

    def __str__(self) -> str:
        return f"{self.index}: {self.name}{' (the default)' if self.is_default else ''}"


def _portaudio() -> Any:
    try:
        import sounddevice
    except OSError as error:
        raise ShowtellError("PortAudio is missing. On Debian or Ubuntu, run: sudo apt install libportaudio2") from error
    except Exception as error:  # Importing starts PortAudio, whose own error class is not yet to be had.
        raise ShowtellError(f"The sound system cannot be started ({error}). Check that it is running.") from error
    return sounddevice


def devices(kind: DeviceKind) -> list[Device]:
    portaudio, channels = _portaudio(), f"max_{_DIRECTIONS[kind]}_channels"
    try:
        default, found = portaudio.default.device[_DIRECTIONS[kind]], portaudio.query_devices()
    except portaudio.PortAudioError as error:  # As after `look_again`, while the sound server is away.
        raise ShowtellError(f"The sound system does not answer ({error}). Check that it is running.") from error
    return [
        Device(each["index"], each["name"], each[channels], round(each["default_samplerate"]), each["index"] == default)
        for each in found
        if each[channels]
    ]


def look_again() -> None:
    """Finds devices that were plugged in since. PortAudio lists them only when it starts. Close all streams first."""
    with suppress(_portaudio().PortAudioError):
        _portaudio()._terminate()
    with suppress(_portaudio().PortAudioError):
        _portaudio()._initialize()


def choose(kind: DeviceKind, wanted: str | None, among: list[Device]) -> Device:
    """The device with that number or with that in its name, or else the default."""
    if not among:
        instead = "give recordings with --audio" if kind == "microphone" else "use --mute"
        raise ShowtellError(f"No {kind} was found. Plug one in, or {instead}.")
    if wanted is None:
        return next((device for device in among if device.is_default), among[0])
    # One device may be listed several times under one name, once for each of the system's interfaces.
    if exact := [device for device in among if wanted.lower() in (str(device.index), device.name.lower())]:
        return exact[0]
    fitting = [device for device in among if wanted.lower() in device.name.lower() and not wanted.isdecimal()]
    if len(fitting) != 1:
        problem = f'Several {kind}s fit "{wanted}"' if fitting else f'There is no {kind} "{wanted}"'
        raise BadInput(f"{problem}. Give the number of one of these: {'; '.join(map(str, fitting or among))}.")
    return fitting[0]


def _opened(kind: DeviceKind, device: Device, callback: Callable[[int], Callable[..., None]]) -> Any:
    """A running stream in the first format that the device takes. `callback` makes one for a sample rate."""
    portaudio = _portaudio()
    make = portaudio.InputStream if kind == "microphone" else portaudio.OutputStream
    problem = None
    for rate in dict.fromkeys((RATE, device.rate, 48_000, 44_100)):
        for channels in dict.fromkeys((1, min(2, device.channels), device.channels)):
            stream, block = None, FRAME * rate // RATE
            try:
                stream = make(rate, block, device.index, channels, "float32", LATENCY, callback=callback(rate))
                stream.start()
            except portaudio.PortAudioError as error:
                problem = error.args[0]
                if stream:  # It would keep the device from the next try.
                    stream.close(ignore_errors=True)
            else:
                return stream
    raise ShowtellError(
        f'Cannot open the {kind} "{device.name}" ({problem}). Close what else uses it, or choose another with --{kind}.'
    )


class Sound:
    """A microphone's frames, each with what the speaker was playing at the time."""

    def __init__(self) -> None:
        self._streams: list[Any] = []
        self._lock = threading.Lock()
        self._played: deque[float] = deque(maxlen=SLACK)
        self._leads: deque[int] = deque(maxlen=STEADY_FRAMES)

    def listen(self, wanted: str | None, on_frame: Callable[[Samples, Samples], None]) -> Device:
        def callback(rate: int) -> Callable[..., None]:
            resampled, rest, first = Resampler(rate, RATE), joined([]), True

            def heard(channels: Samples, count: int = 0, when: object = None, lost: object = False) -> None:
                nonlocal rest, first
                first = first or bool(lost)  # What was played during an overflow has no frames to go with.
                rest = joined([rest, resampled(as_mono(channels.T))])
                while len(rest) >= FRAME:
                    on_frame(rest[:FRAME], self._take_played(afresh=first))
                    rest, first = rest[FRAME:], False

            return heard

        return self._open("microphone", wanted, callback)

    def play(self, wanted: str | None, next_sound: Callable[[int], Samples]) -> Device:
        """Plays without a break, silence too, so that the echo's delay stays the same."""

        def callback(rate: int) -> Callable[..., None]:
            resampled, rest = Resampler(RATE, rate), joined([])

            def fill(channels: Samples, count: int, *_: object) -> None:
                nonlocal rest
                while len(rest) < count:
                    sound = next_sound(FRAME)
                    with self._lock:
                        self._played.extend(sound.tolist())
                    rest = joined([rest, resampled(sound)])
                channels[:], rest = rest[:count, None], rest[count:]

            return fill

        return self._open("speaker", wanted, callback)

    @property
    def is_running(self) -> bool:
        try:
            return all(stream.active for stream in self._streams)
        except _portaudio().PortAudioError:
            return False

    def close(self) -> None:
        while self._streams:
            self._streams.pop().close(ignore_errors=True)

    def _open(self, kind: DeviceKind, wanted: str | None, callback: Callable[[int], Callable[..., None]]) -> Device:
        device = choose(kind, wanted, devices(kind))
        self._streams.append(_opened(kind, device, callback))
        return device

    def _take_played(self, *, afresh: bool) -> Samples:
        with self._lock:
            self._leads.append(len(self._played) - FRAME)
            has_slipped = len(self._leads) == STEADY_FRAMES and min(self._leads) >= STEADY_SLACK
            if afresh or has_slipped or len(self._played) == SLACK:
                self._played.clear()
            if len(self._played) < FRAME:
                return np.zeros(FRAME, np.float32)
            return np.array([self._played.popleft() for _ in range(FRAME)], np.float32)


def sample(seconds: float) -> tuple[Device, Samples]:
    """What the default microphone hears in that time."""
    sound, frames = Sound(), list[Samples]()
    try:
        device = sound.listen(None, lambda heard, _: frames.append(heard))
        time.sleep(seconds)
    finally:
        sound.close()
    return device, joined(frames)
