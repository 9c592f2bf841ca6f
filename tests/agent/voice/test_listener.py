"""The listener's threads, with an interpreter that can be made to hang or to fail."""

import threading
import time

import numpy as np
import pytest

from benchmarks.speech.sounds import silence
from showtell.agent.voice.audio import FRAME
from showtell.agent.voice.heard import Heard
from showtell.agent.voice.listener import Listener


class Parts:
    """The interpreter, its transcription and the brake."""

    def __init__(self):
        self.transcribing, self.may_finish, self.halted = threading.Event(), threading.Event(), threading.Event()
        self.error, self.delivered = None, []

    def begin(self):
        return self

    def add(self, sound):
        pass

    def interpret(self, transcription, spotted=False):
        self.transcribing.set()
        self.may_finish.wait()
        if self.error:
            raise self.error
        return Heard("words", spotted=spotted)

    def halt(self):
        self.halted.set()

    def release(self):
        self.halted.clear()


@pytest.fixture
def listening(spotter):
    parts = Parts()
    listener = Listener(parts, spotter, parts, parts.delivered.append)
    listener.start()
    yield listener, parts
    parts.may_finish.set()
    listener.close()


def feed(listener, *sounds):
    sound = np.concatenate(sounds)
    for frame in sound[: len(sound) // FRAME * FRAME].reshape(-1, FRAME):
        listener.hear(frame, np.zeros_like(frame))


def wait_until(condition):
    deadline = time.monotonic() + 60
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.01)


def test_stop_is_heard_while_an_utterance_is_being_transcribed(listening, say):
    listener, parts = listening
    feed(listener, say("go to the kitchen"), silence(2))
    assert parts.transcribing.wait(60)
    feed(listener, say("stop"), silence(2))
    assert parts.halted.wait(60)
    assert not parts.delivered
    parts.may_finish.set()
    wait_until(lambda: len(parts.delivered) == 2 and not parts.halted.is_set())


def test_a_listener_that_fails_halts_the_robot(listening, say):
    listener, parts = listening
    parts.error = RuntimeError("out of memory")
    parts.may_finish.set()
    feed(listener, say("go to the kitchen"), silence(2))
    wait_until(lambda: listener.fault is parts.error)
    assert parts.halted.is_set()
