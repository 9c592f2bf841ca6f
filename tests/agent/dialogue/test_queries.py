"""Questions to the robot."""

import pytest

from showtell.agent.dialogue.turns.journal import MOST_ENTRIES


@pytest.mark.parametrize(
    ("question", "words"),
    [
        ("where is the purple vial?", ["in the crate", "on the rack", "store room"]),
        ("where are you?", ["office"]),
        ("what is on the desk?", ["fan", "pipette", "Rex"]),
        ("what is in the basket?", ["Nothing"]),
        ("how many vials are there?", ["two vials"]),
        ("is the light on?", ["Yes"]),
        ("is the freezer open?", ["No", "closed"]),
        ("are all the flasks sterile?", ["No, the small flask is not sterile"]),
        ("is the vial in the freezer?", ["Yes, the amber", "No, the purple"]),
        ("what are you holding?", ["not holding"]),
        ("where is the hammer?", ["don't see"]),
        ("what can you do?", ["pick up", "chill"]),
        ("how do you chill something?", ["freezer"]),
        ("how do you juggle?", ["not been taught"]),
        ("what would you do if I said chill Rex?", ["pick up Rex", "store room", "open the freezer"]),
        ("what would you do if I said open Rex?", ["stuck", "no door"]),
        ("what are your rules?", ["never press the buzzer"]),
        ("what are you doing?", ["flask", "waiting"]),
        ("say that again", ["Which flask"]),
    ],
)
def test_a_question_is_answered_and_leaves_the_open_one_open(chat, question, words):
    robot = chat("lab")
    robot.say("to chill something, put it in the freezer", "never press the buzzer", "pick up the flask")
    reply = robot.say(question)
    assert (reply.did, reply.asks, reply.understood) == ([], "which", True)
    assert [word for word in words if word not in " ".join(reply.said)] == []


def test_it_says_what_it_is_doing_why_and_what_it_did(chat):
    robot = chat("lab")
    robot.say("/clock manual", "bring me the amber vial", "/wait 11")
    assert "opening the freezer" in " ".join(robot.say("what are you doing?").said)
    assert "you asked me to bring you the amber vial" in " ".join(robot.say("why?").said)
    assert robot.say("/clock auto").did[0] == "open(freezer)"
    assert "opened the freezer" in " ".join(robot.say("what did you do?").said)


def test_the_log_is_readable_and_bounded(chat):
    robot = chat("lab")
    robot.say("pick up the flask", "the large one")
    for text in (robot.say("/log").said[0], robot.memory.with_suffix(".db.log").read_text()):
        assert all(part in text for part in ("heard pick up the flask", "asked Which", "did   pick up the large"))
    assert (robot.say("/log 0").said, len(robot.say("/log 2").said[0].splitlines())) == ([], 2)
    for _ in range(MOST_ENTRIES):
        robot.agent.hear("hello")
    assert len(robot.agent.history) == MOST_ENTRIES


def test_a_read_back_gives_a_name_as_it_is_written(chat):
    assert chat("lab").say("to staple, pick up Rex", "how do you staple?").said == ["To staple: pick up Rex."]
