"""The recogniser is played by a script here, so that each kind of mishearing is met on every machine."""

import pytest

from showtell.agent.voice.judging import verbs_for, verbs_of, words_for
from showtell.agent.voice.nbest_rescoring import Rescorer
from showtell.agent.voice.recogniser import Hypothesis


class Scripted:
    """The first of `guesses` is the best. Texts in `scores` are not guessed, but sound that good if they are tried."""

    def __init__(self, guesses, scores=()):
        self.guesses, self.scores = guesses, scores

    def best(self):
        return self.others()[0]

    def others(self):
        return [Hypothesis(*guess) for guess in self.guesses.items()]

    def score(self, text):
        return None if self.scores is None else (self.guesses | dict(self.scores)).get(text, -30)


@pytest.fixture
def robot(chat):
    return chat("home")


def hear(robot, guesses, scores=(), name=None, spotted=False):
    guesses = {guesses: -0.2} if isinstance(guesses, str) else guesses
    return Rescorer(None, robot.agent, name).interpret(Scripted(guesses, scores), spotted=spotted)


def test_a_clear_command_is_taken_as_it_is(robot):
    heard = hear(robot, "Put the banana in the bin.")
    assert (heard.text, heard.sure, heard.relevant, heard.unfinished) == (
        "Put the banana in the bin.",
        True,
        True,
        False,
    )


def test_a_later_hypothesis_wins_if_only_it_makes_sense(robot):
    heard = hear(robot, {"Vote to the kitchen.": -1, "Go to the kitchen.": -2})
    assert (heard.text, heard.sure) == ("Go to the kitchen.", True)


@pytest.mark.parametrize("scores", [{"Put the banana in the bin.": -2}, None])
def test_a_word_that_sounds_alike_is_tried(robot, scores):
    assert hear(robot, "Put the banana in the been.", scores).text == "Put the banana in the bin."


def test_a_lost_first_word_is_found_by_its_sound(robot):
    assert hear(robot, {"Win me the juice.": -2}, {"Bring me the juice.": -3}).text == "Bring me the juice."


def test_a_lost_verb_is_looked_for_only_among_the_taught_ones_that_sound_most_like_it(robot):
    coined = [f"z{first}b{second}g" for first in "aeiouy" for second in ("a", "e", "i", "o", "u", "y", "oo", "ee")]
    robot.say(*(f"to {verb}, ring the bell" for verb in ("stow", *coined)))
    tried = verbs_for(robot.agent, "Stew")
    assert {"stow", "bring"} <= set(tried) and set(tried) < set(verbs_of(robot.agent))


def test_a_thing_that_was_clearly_named_is_not_changed_for_one_that_is_there(robot):
    assert hear(robot, "Pick up the cap.").text == "Pick up the cap."


@pytest.mark.parametrize(
    ("guesses", "scores"),
    [
        ({"Put the key in the bin.": -1, "Put the key in the sink.": -1.5}, {}),
        ({"Put the key in the bin.": -7}, {}),
        ({"Put the key in the pin.": -1}, {"Put the key in the bin.": -5.5}),
    ],
    ids=["a close rival", "mumbled", "a far stretch"],
)
def test_when_unsure_it_asks_before_it_moves(robot, guesses, scores):
    heard = hear(robot, guesses, scores)
    reply = robot.session.line(heard.text, unsure=not heard.sure)
    assert (reply.asks, reply.did) == ("confirm", [])
    assert "put(key, bin)" in robot.say("yes").did


def test_a_faint_word_does_not_restart_a_stopped_robot(robot):
    robot.say("/clock manual", "go to the kitchen", "stop")
    assert not hear(robot, {"Go on.": -2.5}).sure
    assert hear(robot, {"Go on.": -0.8}).sure


def test_a_rival_that_differs_only_in_writing_raises_no_doubt(robot):
    assert hear(robot, {"Ring the bell.": -1, "ring the bell": -1.1, "Ring a bell.": -1.2}).sure


@pytest.mark.parametrize(
    "text",
    [
        "My brother has moved to Dublin.",
        "Give the dog a biscuit when the postman comes.",
        "I dropped the key in the river yesterday.",
        "Yes.",
        "Press one to hear these options again.",
        "I would like a coffee with some cream.",
    ],
)
def test_other_talk_is_not_for_the_robot(robot, text):
    assert not hear(robot, text).relevant


@pytest.mark.parametrize("text", ["Tidy up.", "Pick up the wrench.", "Where is the key?", "A beaker is a cup."])
def test_plain_robot_talk_is_for_the_robot_even_if_it_cannot_be_done(robot, text):
    assert hear(robot, text).relevant


@pytest.mark.parametrize("text", ["[MUSIC]", "(door slams)", "♪ ♪", "...", ""])
def test_notes_about_sounds_are_no_text(robot, text):
    assert hear(robot, text).text == ""


def test_a_misheard_command_is_told_from_other_talk(robot):
    assert hear(robot, "Of with turn the under kettle the.").garbled
    assert not hear(robot, "My brother has moved to Dublin.").garbled


def test_speech_cannot_become_a_console_line(robot):
    assert not hear(robot, "/remove key").text.startswith("/")


def test_half_a_sentence_waits_for_the_rest(robot):
    assert hear(robot, "Put the banana.").unfinished


@pytest.mark.parametrize("text", ["Stop!", "No, no, stop.", "and then he said stop stop the whole thing blah"])
def test_stop_is_a_stop_wherever_it_stands(robot, text):
    assert hear(robot, text).is_stop


def test_the_transcript_decides_on_a_hit(robot):
    assert hear(robot, {"Start.": -2}, {"Stop.": -4}, spotted=True).is_stop
    assert not hear(robot, {"Start.": -2}, {"Stop.": -4}).is_stop
    assert not hear(robot, {"Good.": -5}, {"Stop.": -6.5}, spotted=True).is_stop
    assert not hear(robot, "Stack the book on the bowl.", spotted=True).is_stop
    assert not hear(robot, "Stop ringing the bell.", spotted=True).is_stop


def test_the_wake_word_is_not_part_of_the_command(robot):
    heard = hear(robot, "Robot, ring the bell.", name="robot")
    assert (heard.text, heard.called) == ("ring the bell.", True)


def test_the_recogniser_leans_towards_the_scene_and_what_was_taught(robot):
    robot.say("to celebrate, ring the bell", "yes")
    assert {"celebrate", "kettle", "dirty", "living room"} <= set(words_for(robot.agent))
