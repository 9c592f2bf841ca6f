from types import SimpleNamespace

import numpy as np
import pytest

from showtell.agent.voice import devices
from showtell.agent.voice.audio import FRAME, RATE
from showtell.agent.voice.devices import Device, Sound, choose
from showtell.lexicon.errors import BadInput, ShowtellError

SOME = [
    Device(0, "USB Camera", 2, 48_000, False),
    Device(3, "USB Headset 10", 1, 16_000, False),
    Device(5, "default", 32, 44_100, True),
]


@pytest.mark.parametrize(("wanted", "index"), [(None, 5), ("0", 0), ("headset", 3), ("USB Camera", 0)])
def test_a_device_is_chosen_by_number_or_name(wanted, index):
    assert choose("microphone", wanted, SOME).index == index


@pytest.mark.parametrize(
    ("wanted", "problem"), [("usb", "Several microphones"), ("1", "no microphone"), ("x", "no mic")]
)
def test_a_wrong_choice_lists_the_devices(wanted, problem):
    with pytest.raises(BadInput, match=f"{problem}.*0: USB Camera; 3: USB Headset"):
        choose("microphone", wanted, SOME)


def test_having_no_device_says_what_to_do():
    with pytest.raises(ShowtellError, match=r"No microphone.*--audio"):
        choose("microphone", None, [])
    with pytest.raises(ShowtellError, match=r"No speaker.*--mute"):
        choose("speaker", None, [])


class Fussy:
    """PortAudio with one sound card, which takes only stereo at 48 kHz."""

    class PortAudioError(Exception):
        pass

    def __init__(self):
        self.callbacks = []

    def InputStream(self, rate, block, device, channels, *_, callback):
        if (rate, channels) != (48_000, 2):
            raise self.PortAudioError("Invalid sample rate")
        self.callbacks.append(callback)
        return self

    OutputStream = InputStream

    def start(self):
        pass


@pytest.fixture
def card(monkeypatch):
    fussy = Fussy()
    monkeypatch.setattr(devices, "_portaudio", lambda: fussy)
    monkeypatch.setattr(devices, "devices", lambda _: SOME)
    return fussy


def test_a_card_is_used_in_the_format_that_it_takes(card):
    sound, frames, time = Sound(), [], iter(range(10**6))
    sound.play("camera", lambda n: np.sin([2 * np.pi * 500 * next(time) / RATE for _ in range(n)], dtype=np.float32))
    sound.listen("camera", lambda *pair: frames.append(pair))
    fill, hear = card.callbacks
    for _ in range(20):
        fill(block := np.zeros((3 * FRAME, 2), np.float32), len(block))
        hear(block)
    assert len(frames) >= 19
    for frame in frames[-1]:
        assert np.abs(np.fft.rfft(frame)).argmax() * RATE / FRAME == 500


def test_a_device_that_cannot_be_opened_is_named(card):
    with pytest.raises(ShowtellError, match=r'Cannot open the microphone "USB Headset 10".*--microphone'):
        Sound().listen("headset", print)


def test_a_device_that_is_listed_twice_is_found_by_its_name():
    assert choose("microphone", "USB Camera", [*SOME, Device(9, "USB Camera", 2, 48_000, False)]).index == 0


def test_a_stream_that_will_not_start_does_not_keep_the_device(card):
    def start():
        raise card.PortAudioError("Device unavailable")

    closed = []
    card.start, card.close = start, lambda ignore_errors: closed.append(True)
    with pytest.raises(ShowtellError, match="Cannot open"):
        Sound().listen("camera", print)
    assert len(closed) == len(card.callbacks) == 1


def test_a_sound_system_that_has_gone_is_an_error_that_can_be_waited_out(monkeypatch):
    def query_devices():
        raise Fussy.PortAudioError("PortAudio not initialized")

    gone = Fussy()
    gone.default, gone.query_devices = SimpleNamespace(device={"input": -1}), query_devices
    monkeypatch.setattr(devices, "_portaudio", lambda: gone)
    with pytest.raises(ShowtellError, match="does not answer"):
        devices.devices("microphone")


@pytest.mark.parametrize("reported", [True, False])
def test_what_is_played_is_lined_up_again_after_an_overflow(card, reported):
    sound, frames, level = Sound(), [], iter(range(10**6))
    sound.play("camera", lambda n: np.full(n, next(level) / 1000, np.float32))
    sound.listen("camera", lambda *pair: frames.append(pair))
    fill, hear = card.callbacks
    lags = []
    for turn in range(60):
        fill(block := np.zeros((3 * FRAME, 2), np.float32), len(block))
        if turn not in range(20, 24):
            hear(block, len(block), None, reported and turn == 24)
            lags.append(turn - round(1000 * frames[-1][1].mean()) if frames else 0)
    assert lags[-1] <= lags[15]
