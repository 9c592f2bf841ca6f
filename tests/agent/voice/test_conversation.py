"""Sound through the real detectors and recogniser to a simulated robot, on the sound's own time."""

import io

import numpy as np
import pytest
import soundfile

from benchmarks.speech.rig import Rig
from benchmarks.speech.sounds import music, noise, room, silence, word_bounds
from showtell.agent.dialogue.wording.voice import NOT_CAUGHT
from showtell.agent.voice.attention import IN_CONVERSATION
from showtell.agent.voice.audio import RATE
from showtell.agent.voice.conversation import READ_BACK_LAPSES
from showtell.agent.voice.heard import Heard
from showtell.agent.voice.uploads import transcribe
from showtell.lexicon.errors import BadInput

LONG = "I will go to the kitchen, open the fridge, pick up the juice, close the fridge, and bring the juice to you."


@pytest.fixture
def rig(whisper, spotter):
    made = []

    def make(world="home", spotter=spotter, **options):
        made.append(Rig(world, whisper, spotter, **options))
        return made[-1]

    yield make
    for each in made:
        each.close()


@pytest.fixture
def tell(say):
    def tell(robot, text):
        robot.play(say(text))
        robot.wait(2)

    return tell


class Always:
    def __init__(self, hit):
        self.hit = hit

    def hear(self, sound, ended):
        return self.hit


def test_a_spoken_command_is_carried_out(rig, tell):
    robot = rig()
    tell(robot, "put the banana in the sink")
    robot.finish()
    assert "in(banana, sink)" in robot.session.reply().facts


@pytest.mark.parametrize(
    ("first", "pause", "second"),
    [("go to the kitchen", 0.4, "and open the fridge"), ("put the banana", 1.2, "in the sink")],
)
def test_a_pause_does_not_cut_a_sentence(rig, say, first, pause, second):
    robot = rig(spotter=Always(False))
    before, after = (sound[slice(*word_bounds(sound))] for sound in (say(first), say(second)))
    robot.play(np.concatenate([silence(0.5), before, silence(pause), after, silence(2)]))
    assert [second.split()[-1] in heard.text for heard in robot.taken] == [True]


def test_stop_halts_the_robot_before_the_utterance_has_ended(rig, say):
    robot, word = rig(), say("stop")
    robot.type("go to the kitchen")
    robot.play(word)
    robot.wait(0.2)
    assert robot.halts and not robot.taken
    robot.wait(15)
    assert (robot.agent.state, robot.did) == ("paused", [])
    robot.type("continue")
    robot.finish()
    assert robot.did


def test_a_stop_that_the_spotter_missed_still_stops(rig, tell):
    robot = rig(spotter=Always(False))
    robot.type("go to the kitchen")
    tell(robot, "stop")
    assert robot.agent.state == "paused"


def test_a_false_hit_only_pauses(rig, tell):
    robot = rig(spotter=Always(True))
    robot.type("go to the kitchen")
    tell(robot, "where is the book?")
    robot.finish()
    assert robot.halts
    assert (robot.agent.state, len(robot.did)) == ("idle", 1)


def test_noise_music_and_other_talk_move_nothing(rig, tell):
    robot = rig()
    robot.play(np.concatenate([0.05 * noise("machine", 2), 0.1 * music(2), silence(1)]))
    assert robot.ignored == []
    tell(robot, "my brother has bought a new house in the country")
    assert (len(robot.ignored), robot.taken, robot.starts) == (1, [], [])


def test_with_a_wake_word_only_what_calls_the_robot_counts(rig, tell):
    robot = rig(mode="wake", name="robot", spotter=Always(False))
    tell(robot, "go to the kitchen")
    assert not robot.starts
    tell(robot, "robot, go to the kitchen")
    assert robot.starts
    tell(robot, "stop")
    assert robot.agent.state == "paused"


def deliver(robot, text, **how):
    robot.conversation.deliver(Heard(text, **{"relevant": True} | how))
    robot.finish()


def test_an_answer_needs_no_wake_word_but_not_for_ever(rig):
    robot = rig(mode="wake")
    deliver(robot, "pick up the cup", called=True)
    deliver(robot, "the red one")
    assert "holding(red_cup)" in robot.session.reply().facts
    robot.now += 60
    deliver(robot, "put it on the table")
    assert len(robot.ignored) == 1


def test_a_garbled_command_is_asked_for_again(rig):
    robot = rig()
    deliver(robot, "with open fridge of", relevant=False, garbled=True)
    assert [entry.text for entry in robot.agent.history] == [NOT_CAUGHT]


def test_push_to_talk_admits_one_utterance(rig):
    robot = rig(mode="push")
    deliver(robot, "go to the lounge")
    robot.conversation.attention.call()
    deliver(robot, "go to the kitchen")
    deliver(robot, "go to the hall")
    assert [heard.text for heard in robot.taken] == ["go to the kitchen"]


@pytest.mark.parametrize("lapse", ["time", "other talk"])
def test_a_stray_yes_does_not_confirm_an_old_read_back(rig, lapse):
    robot = rig()
    deliver(robot, "go to the kitchen", sure=False)
    assert robot.agent.question.kind == "confirm"
    if lapse == "time":
        robot.wait(READ_BACK_LAPSES + 1)
    else:
        deliver(robot, "did you enjoy the film", relevant=False)
    deliver(robot, "yes")
    assert not robot.starts


@pytest.mark.parametrize("gain", [0.3, 2], ids=["across the room", "beside the microphone"])
def test_the_robot_does_not_obey_its_own_voice(rig, synthesiser, gain):
    robot = rig(synthesiser=synthesiser, room=room(gain, 0.1))
    robot.conversation.say("Go to the kitchen. Open the fridge. Yes. Ring the bell.")
    robot.wait(5)
    robot.room = room(gain, 0.3)  # What the canceller has learnt is now wrong.
    robot.conversation.say("Turn on the lamp. Go to the kitchen.")
    robot.wait(14)
    assert (robot.taken, robot.starts) == ([], [])
    assert not robot.speaker.is_speaking


def test_the_robots_own_stop_does_not_stop_it(rig, synthesiser):
    robot = rig(synthesiser=synthesiser, room=room(2, 0.1))
    robot.type("go to the kitchen")
    robot.conversation.say("Stop.")
    robot.wait(6)
    robot.finish()
    assert (robot.agent.state, len(robot.did)) == ("idle", 1)


@pytest.mark.parametrize("gain", [0, 0.3], ids=["headphones", "loudspeaker"])
def test_stop_is_heard_while_the_robot_speaks(rig, tell, synthesiser, gain):
    robot = rig(synthesiser=synthesiser, room=room(gain, 0.1))
    robot.type("go to the kitchen")
    robot.conversation.say(LONG)
    robot.wait(5)
    tell(robot, "stop")
    assert (robot.agent.state, robot.did) == ("paused", [])


def test_the_person_can_talk_over_the_robot(rig, say, synthesiser):
    robot, command = rig(synthesiser=synthesiser, room=room(0.3, 0.1)), say("turn on the lamp in the living room")
    robot.conversation.say(f"{LONG[:-1]}, and then {LONG}")
    robot.wait(5)
    robot.play(command[:RATE])
    assert not robot.speaker.next_sound(RATE // 10).any()
    robot.play(command[RATE:])
    robot.wait(2)
    robot.finish()
    assert "powered(lamp)" in robot.session.reply().facts


def test_an_upload_becomes_text(whisper, chat, say, monkeypatch):
    monkeypatch.setattr("showtell.agent.voice.uploads._recogniser", lambda: whisper)
    robot, file = chat("home"), io.BytesIO()
    soundfile.write(file, say("go to the kitchen"), RATE, "OPUS", format="OGG")
    assert robot.say(transcribe(file.getvalue(), robot.agent).text).did == ["go(kitchen)"]
    with pytest.raises(BadInput):
        transcribe(b"go to the kitchen", robot.agent)


@pytest.mark.parametrize(("silence", "asks"), [(5, None), (IN_CONVERSATION + 5, "confirm")])
def test_an_order_out_of_the_blue_is_read_back(rig, silence, asks):
    robot = rig()
    robot.wait(silence)
    deliver(robot, "go to the kitchen")
    assert (robot.agent.question and robot.agent.question.kind, bool(robot.starts)) == (asks, not asks)
    if asks:
        deliver(robot, "yes", is_signal=True)
        assert robot.starts
