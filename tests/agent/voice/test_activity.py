import numpy as np
import pytest

from benchmarks.speech.sounds import NOISES, in_noise, music, noise, silence, word_bounds
from showtell.agent.voice.activity import Bursts, Silence, SpeechSegmenter, speech_in
from showtell.agent.voice.audio import FRAME, RATE


def frames(*sounds):
    sound = np.concatenate(sounds)
    return sound[: len(sound) // FRAME * FRAME].reshape(-1, FRAME)


def silences(*sounds):
    phrases = SpeechSegmenter()
    return [each for frame in frames(*sounds) for each in phrases.hear(frame) if isinstance(each, Silence)]


@pytest.mark.parametrize("kind", [None, *NOISES])
def test_the_end_of_an_utterance_is_found(say, kind):
    sound = in_noise(say("go to the kitchen"), kind, around=2.5)
    assert silences(sound[2 * RATE :]) == list(Silence)


def test_a_short_pause_does_not_end_an_utterance(say):
    first, second = (sound[slice(*word_bounds(sound))] for sound in (say("put the red block"), say("in the bin")))
    assert silences(silence(1), first, silence(0.5), second, silence(2.5)) == [Silence.LULL, *Silence]


@pytest.mark.parametrize("sound", [np.zeros(0), np.zeros(RATE), silence(3), *(noise(k, 3) for k in NOISES), music(5)])
def test_silence_noise_and_music_hold_no_speech(sound):
    assert len(speech_in(0.1 * sound.astype(np.float32))) == 0


def test_a_quiet_speaker_is_found_and_long_silence_is_left_out(say):
    speech = say("put the red block in the bin")
    start, end = word_bounds(speech)
    assert end - start < len(speech_in(0.02 * in_noise(speech, None, around=5))) < len(speech) + RATE


def test_the_spotter_sleeps_in_silence_and_looks_soon_after_a_word(say):
    word, bursts = say("stop"), Bursts()
    looks = [
        (n, burst) for n, frame in enumerate(frames(silence(2), word, silence(2))) if (burst := bursts.hear(frame))
    ]
    assert looks[-1][1].ended
    assert all(2 * RATE < n * FRAME < 2.3 * RATE + len(word) for n, _ in looks)


def test_in_unbroken_sound_the_spotter_looks_often_enough_for_a_quick_stop():
    bursts = Bursts()
    looks = [n for n, frame in enumerate(frames(0.1 * noise("machine", 3))) if bursts.hear(frame, speech=True)]
    assert np.diff(looks).max() * FRAME / RATE < 0.2
