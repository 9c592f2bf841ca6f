"""A question that a later step is bound to raise is asked before the first move, and only once."""

import pytest


@pytest.mark.parametrize(
    ("line", "asks"),
    [
        ("get the banana and put it in the wardrobe", "help"),
        ("pick up the banana and put it in the zorble", "what"),
        ("pick up the banana, then polish the book", "how"),
        ("turn on the kettle, then open the banana", "help"),
        ("turn on the kettle, wait ten seconds, and put the banana in the wardrobe", "help"),
        ("turn on the kettle, then put the banana", "what"),
        ("turn on the kettle, wait ten seconds, and put the banana in the basket", "help"),
        ("turn on the kettle, then put the banana in the wardrobe twice", "help"),
    ],
)
def test_a_later_step_asks_before_anything_moves(chat, line, asks):
    reply = chat("home").say(line)
    assert (reply.asks, reply.did) == (asks, [])


def test_which_thing_is_asked_early_and_not_again(chat):
    robot = chat("blocks")
    reply = robot.say("put the red block in the bin, then put the block in the box")
    assert (reply.asks, reply.did) == ("which", [])
    reply = robot.say("the green one")
    assert reply.asks is None
    assert {"in(red_block, bin)", "in(green_block, box)"} <= set(reply.facts)


def test_an_answer_lands_in_a_step_of_a_skill(chat):
    robot = chat("blocks")
    robot.say("to tidy up, open the gripper, put the block in the box and put the red block in the bin")
    assert robot.say("tidy up").did == []
    reply = robot.say("the blue one")
    assert reply.asks is None
    assert {"in(red_block, bin)", "in(blue_block, box)"} <= set(reply.facts)


def test_a_rule_against_a_later_step_is_met_first_and_that_step_can_be_skipped(chat):
    robot = chat("blocks")
    reply = robot.say("never touch the blue block", "put the red block in the bin and the blue block in the box")
    assert (reply.asks, reply.did) == ("help", [])
    assert robot.say("skip it").did == ["pick(red_block)", "put(red_block, bin)"]


def test_what_an_earlier_step_brings_about_raises_no_question(chat):
    reply = chat("blocks").say("put the red block in the box, then move the block that is in the box to the bin")
    assert reply.asks is None
    assert "in(red_block, bin)" in reply.facts


@pytest.mark.parametrize(
    "line",
    [
        "turn on the kettle, wait until the fridge is open, then put the parcel in the basket",
        "turn on the kettle, and if the fridge is open, put the parcel in the basket",
        "turn on the kettle, open the fridge and take the parcel",
    ],
)
def test_what_depends_on_the_future_is_not_asked_early(chat, line):
    assert "switch_on(kettle)" in chat("home").say(line).did


def test_the_person_may_insist(chat):
    reply = chat("home").say("get the banana and put it in the wardrobe", "go on")
    assert "pick(banana)" in reply.did


def test_an_unknown_step_with_a_time_is_asked_about_before_anything_moves(chat):
    reply = chat().say("put the red block in the box and juggle it for two minutes")
    assert (reply.did, reply.asks) == ([], "how")
