"""Conditions that were learned are asked about, widened, narrowed and dropped by talking."""

from pathlib import Path

import pytest

EXAMPLE = Path(__file__).parents[3] / "examples" / "showing"
THROW, USUAL, FAR = "throw away the trash", "/move trash to 0.45 -0.2 0.05", "/move trash to 0.2 -0.55 0.05"
THROWN = ["pick(trash)", "put(trash, bin)"]
ASK, AGAIN = f"what do you check when you {THROW}?", ("let me show you again", "/show trash1.jsonl", "done")


@pytest.fixture
def robot(chat, monkeypatch):
    monkeypatch.chdir(EXAMPLE)
    robot = chat((EXAMPLE / "trash.yaml").read_text())
    robot.say(f"let me show you how to {THROW}", "/show trash1.jsonl trash2.jsonl trash3.jsonl", "done")
    return robot


@pytest.mark.parametrize(
    "name", ["distance", "height", "clearance", "reach", "opening", "final distance", "final height"]
)
def test_each_range_is_listed_and_can_be_set_and_dropped_by_its_name(robot, name):
    assert f"The {name} " in robot.say(ASK).said[-1]
    said = robot.say(f"the {name} must be between 1 and 2 cm").said[-1]
    assert f"The {name} " in said and said.count("should be") == said.count("should be 1 to 2 centimetres")
    assert f"The {name} " not in robot.say(f"the {name} doesn't matter", *AGAIN, ASK).said[-1]


def test_a_wider_range_raises_no_question_until_it_is_undone(robot):
    robot.say("the distance can be up to 95 cm")
    robot.restart()
    assert robot.say(FAR, THROW).did == THROWN
    robot.restart()
    assert robot.say("undo that", "yes", FAR, THROW).asks == "confirm"


def test_a_narrower_range_outlasts_another_demonstration(robot):
    reply = robot.say(f"when you {THROW}, the distance must be under 40 centimetres", *AGAIN, USUAL, THROW)
    assert (reply.asks, reply.did) == ("confirm", []) and "to 40 centimetres" in reply.said[-1]


def test_a_stated_weight_is_exact_and_gives_way_to_an_accepted_reading(robot):
    robot.say(THROW, "it can weigh up to 500 grams")
    assert robot.say(USUAL, "/set trash weight 0.45", THROW).did == THROWN
    assert robot.say(USUAL, "/set trash weight 0.6", THROW).asks == "help"
    assert robot.say("that's fine", USUAL, THROW).did == THROWN


def test_a_stated_weight_holds_in_the_first_run(robot):
    assert robot.say("the weight must be under 20 grams", THROW).asks == "help"


def test_a_limit_for_a_range_that_is_gone_changes_nothing(robot):
    assert "changes nothing" in robot.say("ignore the height", "the height can be up to 5 cm").said[-1]
