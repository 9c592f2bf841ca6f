"""Real models and synthesised speech, shared by the voice's tests. All of them skip without the `voice` extra."""

import os
from importlib.util import find_spec

import pytest

from showtell.agent.voice import extra
from showtell.lexicon.errors import ShowtellError

if not (extra.is_installed() and find_spec("soundfile") and find_spec("soxr")):
    collect_ignore_glob = ["test_*.py"]


def unavailable(reason):
    """Where the voice must be tested, as in CI, a missing part is a failure rather than a skip."""
    (pytest.fail if os.environ.get("SHOWTELL_TEST_VOICE") else pytest.skip)(reason)


@pytest.fixture(scope="session")
def missing():
    return unavailable


@pytest.fixture(scope="session")
def whisper():
    from showtell.agent.voice.whisper import Whisper

    try:
        return Whisper()
    except ShowtellError as error:
        return unavailable(str(error))


@pytest.fixture(scope="session")
def spotter(whisper):
    return whisper.spotter()


@pytest.fixture(scope="session")
def say():
    """Speaks a text in a voice that is not the robot's, the same each time."""
    from benchmarks.speech.sounds import spoken

    def speak(text):
        return spoken(text, "ljspeech", steady=True)

    try:
        speak("stop")
    except (ImportError, OSError) as error:
        unavailable(f"Piper or its voice cannot be had: {error}")
    return speak


@pytest.fixture
def synthesiser():
    """Each test has its own, since a speaker closes the one that it was given."""
    from showtell.agent.voice.synthesis import Pyttsx3

    try:
        made = Pyttsx3()
    except ShowtellError as error:
        unavailable(str(error))
    yield made
    made.close()
