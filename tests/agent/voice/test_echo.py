import numpy as np
import pytest

from benchmarks.speech.sounds import echo_of, silence, word_bounds
from showtell.agent.voice.audio import FRAME, RATE
from showtell.agent.voice.echo import EchoCanceller, resembles

SAID = "I will go to the kitchen, open the fridge, pick up the juice, close the fridge, and bring the juice to you."


def cleaned(heard, played):
    canceller = EchoCanceller()
    frames = [canceller.clean(heard[i : i + FRAME], played[i : i + FRAME]) for i in range(0, len(heard) - FRAME, FRAME)]
    return np.concatenate([frame for frame, _ in frames]), np.array([is_person for _, is_person in frames])


@pytest.mark.parametrize(("gain", "delay"), [(0.1, 0.05), (0.5, 0.25)])
def test_the_robots_voice_is_taken_out(synthesiser, gain, delay):
    played = synthesiser.synthesise(SAID)
    heard = echo_of(played, gain, delay)
    rest, is_person = cleaned(heard, played)
    late = slice(4 * RATE, 6 * RATE)
    assert rest[late].std() < 0.2 * heard[late].std()
    assert is_person[10:180].mean() < 0.05


@pytest.mark.parametrize("gain", [0, 0.3])
def test_a_word_said_over_the_robot_is_kept(synthesiser, say, gain):
    played, word = synthesiser.synthesise(SAID), say("stop")
    word = word[slice(*word_bounds(word))]
    heard, span = echo_of(played, gain, 0.1), slice(4 * RATE, 4 * RATE + len(word))
    heard[span] += word
    rest, is_person = cleaned(heard, played)
    assert (rest[span] - word).std() < 0.3 * word.std()
    assert is_person[span.start // FRAME : span.stop // FRAME].sum() >= 4


def test_sound_is_untouched_while_the_robot_is_silent():
    heard = silence(1) * 1000
    rest, is_person = cleaned(heard, np.zeros_like(heard))
    assert (rest == heard[: len(rest)]).all()
    assert is_person.all()


def test_an_echo_is_told_from_another_voice(synthesiser, say):
    played = synthesiser.synthesise(SAID)
    assert resembles(echo_of(played, 0.2, 0.1)[:RATE], played)
    assert not resembles(say("go to the kitchen"), played)


@pytest.mark.parametrize("shift", [-0.08, 0.1])
def test_the_echo_is_taken_out_again_after_its_delay_has_changed(synthesiser, shift):
    played = synthesiser.synthesise(SAID)
    heard = np.concatenate([echo_of(played, 0.4, delay)[: len(played)] for delay in (0.15, 0.15 + shift)])
    rest, _ = cleaned(heard, np.tile(played, 2))
    late = slice(len(played) + 4 * RATE, len(played) + 6 * RATE)
    assert rest[late].std() < 0.2 * heard[late].std()
