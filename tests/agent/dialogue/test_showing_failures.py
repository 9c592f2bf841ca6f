"""ILBERT's three failure dialogues, on the trash example."""

import runpy
from dataclasses import replace
from pathlib import Path

import pytest

from showtell.grammar.frames import Achieve, And, Description, Expected, Holds, InRange, Spot, Task
from showtell.task_memory.skills import Skill

EXAMPLE = Path(__file__).parents[3] / "examples" / "showing"
THROW, PUT_BACK, FAR = "throw away the trash", "/move trash to 0.45 -0.2 0.05", "/move trash to 0.2 -0.55 0.05"
THROWN = ["pick(trash)", "put(trash, bin)"]
TRASH, BIN, LID = map(Description, ("trash", "bin", "lid"))


@pytest.fixture
def robot(chat, monkeypatch):
    monkeypatch.chdir(EXAMPLE)
    robot = chat((EXAMPLE / "trash.yaml").read_text())
    robot.say(f"let me show you how to {THROW}", "/show trash1.jsonl trash2.jsonl trash3.jsonl", "done")
    return robot


def test_a_run_like_those_shown_raises_no_question(robot):
    assert robot.say(THROW).did == THROWN


def test_yes_widens_a_precondition_for_good_until_it_is_undone(robot):
    reply = robot.say(FAR, THROW)
    assert (reply.asks, reply.did) == ("confirm", []) and "89 centimetres from the bin" in reply.said[-1]
    assert robot.say("yes").did == THROWN
    robot.restart()
    assert robot.say(FAR, THROW).did == THROWN
    robot.restart()
    assert robot.say("undo that", "yes", FAR, THROW).asks == "confirm"


def test_what_was_put_right_before_the_answer_widens_nothing(robot):
    before = robot.agent.internals.skills
    assert robot.say(FAR, THROW, PUT_BACK).asks == "confirm"
    assert robot.agent.internals.skills == before
    robot.say("yes")
    assert robot.say(FAR, THROW).asks == "confirm"


def test_a_post_condition_that_is_not_met_asks_whether_it_worked(robot):
    thin = "/set trash extent [0.01, 0.01, 0.1]"
    reply = robot.say(thin, THROW)
    assert (reply.asks, reply.did) == ("confirm", THROWN[:1]) and "Did that work?" in reply.said[-1]
    assert robot.say("it worked").did == THROWN[1:]
    assert robot.say(PUT_BACK, THROW).did == THROWN


def test_a_step_that_did_not_work_can_be_done_again_or_given_up(robot):
    assert robot.say("/set trash extent [0.01, 0.01, 0.1]", THROW, "no").asks == "help"
    assert robot.say("try again").did == ["put(trash, table)", "pick(trash)"]
    assert robot.say("no", "give up").state == "idle"


@pytest.mark.parametrize(
    "answer",
    [
        ["let me show you", "/move lid on table", "done"],
        ["no, put the lid on the table first"],
        ["/show lid.jsonl", "done"],
    ],
)
def test_the_lid_gets_a_subtree_of_its_own_and_the_rest_is_kept(robot, answer):
    assert "the lid is on the bin" in robot.say("/move lid on bin", THROW).said[-1]
    assert robot.say(*answer).did[-2:] == THROWN
    robot.restart()
    assert robot.say(THROW).did == THROWN
    assert robot.say(PUT_BACK, "/move lid on bin", THROW).did == ["pick(lid)", "put(lid, table)", *THROWN]
    assert robot.say(FAR, THROW).asks == "confirm"


def test_an_instruction_about_the_thing_itself_is_for_just_that_case(robot):
    assert robot.say(FAR, THROW, "no, put it on the lid").did == ["pick(trash)", "put(trash, lid)"]
    assert robot.say(FAR, THROW).did == ["pick(trash)", "put(trash, lid)"]
    assert robot.say(PUT_BACK, THROW).did == THROWN


def two_steps(robot, tolerance, first=(), second=()):
    """The lid to its spot, and then the trash in the bin."""
    aside = Achieve(InRange("distance", (LID, Spot(None, (0.75, 0.3, 0.01))), None, tolerance), first)
    thrown = Achieve(Holds("in", (TRASH, BIN)), second)
    robot.agent.internals.memory.change("", [Skill(Task("clean up"), And((aside, thrown)))])


def test_no_you_should_do_a_later_step_mends_the_post_condition_that_was_too_narrow(robot):
    two_steps(robot, 0.05, first=(Expected("before", InRange("horizontal distance", (LID, BIN), None, 0.03)),))
    assert robot.say("/move lid to 0.75 0.1 0.01", "clean up").asks == "confirm"
    assert robot.say("no, you should put the trash in the bin").did == THROWN
    assert robot.say(PUT_BACK, "clean up").did == THROWN


def test_no_you_should_do_an_earlier_step_mends_the_post_condition_that_was_too_wide(robot):
    two_steps(robot, 0.4, second=(Expected("before", InRange("horizontal distance", (LID, BIN), 0.28, None)),))
    assert robot.say("/move lid to 0.7 0.3 0.01", "clean up").asks == "confirm"
    everything = ["pick(lid)", "put(lid, table)", *THROWN]
    assert robot.say("no, you should move the lid").did == everything
    assert robot.say(PUT_BACK, "/move lid to 0.7 0.3 0.01", "clean up").did == everything


def test_a_thing_that_lands_off_its_spot_asks_and_yes_widens_the_tolerance(robot, monkeypatch):
    two_steps(robot, 0.05)
    start = robot.simulator.start
    monkeypatch.setattr(
        robot.simulator, "start", lambda a: start(replace(a, position=a.position and (0.75, 0.2, 0.01)))
    )
    assert "10 centimetres from where it belongs" in robot.say("/move lid on bin", "clean up").said[-1]
    assert robot.say("no").did == ["pick(lid)", "put(lid, table)"]
    assert robot.say("yes").did == THROWN


def test_the_example_runs(monkeypatch):
    monkeypatch.chdir(EXAMPLE)
    first, far, thin, lid, last = runpy.run_path("trash.py")["play"]().values()
    assert first == far == THROWN and thin[-1] == "put(straw, bin)"
    assert lid == last == ["pick(lid)", "put(lid, table)", *THROWN]
