import threading
import time
from contextlib import closing

import numpy as np
import pytest

from showtell.agent.voice.audio import RATE
from showtell.agent.voice.speaking import SpeechOutput, is_echo_of
from showtell.agent.voice.synthesis import Pyttsx3
from showtell.lexicon.errors import BadInput, ShowtellError


class Counting:
    """Each sentence sounds as the numbers from 1 to its length."""

    def __init__(self):
        self.allowed = threading.Event()
        self.allowed.set()

    def synthesise(self, sentence):
        self.allowed.wait()
        if sentence == "Fail.":
            raise ShowtellError("no voice")
        return np.arange(1, len(sentence) + 1, dtype=np.float32)

    def close(self):
        self.allowed.set()


@pytest.fixture
def speaker():
    made = SpeechOutput(Counting(), pytest.fail)
    yield made
    made.close()


def played(speaker, count):
    deadline = time.monotonic() + 30
    while not (sound := speaker.next_sound(count)).any():
        assert time.monotonic() < deadline
        time.sleep(0.001)
    return sound.tolist()


def test_saying_does_not_wait_for_the_synthesiser():
    slow = Counting()
    slow.allowed.clear()
    speaker = SpeechOutput(slow, pytest.fail)
    speaker.say("Hi. Bye.")
    assert speaker.is_speaking
    assert not speaker.next_sound(5).any()
    slow.allowed.set()
    assert [played(speaker, 5), played(speaker, 5)] == [[1, 2, 3, 0, 0], [1, 2, 3, 4, 0]]
    assert not speaker.is_speaking
    speaker.close()


def test_the_robot_gives_way_and_then_starts_its_sentence_again(speaker):
    speaker.say("Hello.")
    played(speaker, 2)
    speaker.hold()
    assert not speaker.next_sound(2).any()
    speaker.resume()
    assert played(speaker, 2) == [1, 2]
    speaker.hold()
    assert played(speaker, 2) == [3, 4], "a sentence gives way only once"


def test_an_answer_makes_the_rest_of_the_question_needless(speaker):
    speaker.say("Which one? The red one?")
    played(speaker, 2)
    speaker.hold()
    speaker.drop()
    speaker.say("OK.")
    speaker.resume()
    assert played(speaker, 4) == [1, 2, 3, 0]
    assert not speaker.is_speaking


def test_a_synthesiser_that_fails_is_reported():
    reported = threading.Event()
    SpeechOutput(Counting(), lambda _: reported.set()).say("Fail.")
    assert reported.wait(30)


@pytest.mark.parametrize(
    ("heard", "is_echo"),
    [
        ("put the red block in the bin", True),
        ("Put the red clock in the been.", True),
        ("Wait 3 seconds.", True),
        ("bin", True),
        ("yes", False),
        ("no, open the fridge", False),
    ],
)
def test_the_robots_own_words_are_known(heard, is_echo):
    assert is_echo_of("I will put the red block in the bin and wait three seconds.", heard) == is_echo


def test_pyttsx3_gives_each_sentence_whole_and_prints_nothing(synthesiser, capfd):
    lengths = [len(synthesiser.synthesise(text)) / RATE for text in ("Done.", "I have put the block in the bin.") * 2]
    assert 0.2 < lengths[0] < lengths[1] - 0.5
    assert lengths[2:] == pytest.approx(lengths[:2], abs=0.05)
    assert capfd.readouterr() == ("", "")


def test_an_unknown_voice_is_refused_with_the_known_ones(synthesiser):
    with pytest.raises(BadInput, match=r'no voice "Dalek".*English'):
        Pyttsx3("Dalek")


def test_a_part_of_a_name_picks_an_english_voice_first(synthesiser):
    seconds = []
    for name in ("en", "English"):
        with closing(Pyttsx3(name)) as voice:
            seconds.append(len(voice.synthesise("I have put the 777 blocks in the bin.")) / RATE)
    assert seconds[0] == pytest.approx(seconds[1], abs=0.02)
