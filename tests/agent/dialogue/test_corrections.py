"""Corrections during a command and after it."""

import math

import pytest


@pytest.mark.parametrize("timing", [["/step"], ["/clock auto"]])
@pytest.mark.parametrize(
    "correction", ["no, the wooden one", "I meant the wooden cube", "no, put the wooden cube in the tub"]
)
def test_the_wrong_thing_goes_back_to_its_spot(chat, timing, correction):
    robot = chat("bench")
    before = robot.say("/clock manual", "put the black cube in the tub")
    reply = robot.say(*timing, correction, "/clock auto")
    assert {"in(giant, tub)", "on(black, top)"} <= set(reply.facts)
    assert math.dist(reply.positions["black"], before.positions["black"]) < 0.01


@pytest.mark.parametrize(
    ("correction", "fact"), [("I meant the pail", "in(cone, pail)"), ("no, on the coaster", "on(cone, mat)")]
)
def test_the_target_is_changed_in_mid_task(chat, correction, fact):
    reply = chat("bench").say("/clock manual", "put the cone in the tub", "/step", correction, "/clock auto")
    assert (len(reply.did), fact in reply.facts) == (1, True)


def test_not_that_one_asks_among_the_others(chat):
    reply = chat("bench").say("put the black cube in the tub", "not that one")
    assert (reply.asks, len(reply.options), "on(black, top)" in reply.facts) == ("which", 2, True)


def test_a_switch_that_was_set_by_mistake_is_set_back(chat):
    reply = chat("lab").say("turn on the fan", "no, the centrifuge")
    assert reply.did == ["switch_off(fan)", "go(lab)", "switch_on(spinner)"]


def test_the_other_steps_are_not_done_again(chat):
    reply = chat("lab").say("put the large flask on the rack and press the buzzer", "no, the pipette")
    assert "press(buzzer)" not in reply.did
    assert {"on(pipette, rack)", "on(large, bench)"} <= set(reply.facts)


def test_it_asks_if_either_thing_could_be_meant(chat):
    reply = chat("bench").say("put the black cube on the wooden cube", "no, the smallest cube")
    assert (reply.asks, reply.did) == ("which", [])


def test_a_correction_applies_to_a_skill_too(chat):
    reply = chat("bench").say("to stow something, put it in the tub", "stow the black cube", "no, the cone")
    assert {"in(cone, tub)", "on(black, top)"} <= set(reply.facts)


def test_undo_after_a_command_puts_things_back_and_leaves_the_memory(chat):
    robot = chat("lab")
    reply = robot.say("to chime, press the buzzer", "put the amber vial on the desk", "undo that")
    assert ("in(amber, freezer)" in reply.facts, "open(freezer)" in reply.facts) == (True, False)
    assert len(robot.agent.skills) == 1


def test_with_no_other_of_its_kind_it_asks_what_is_meant_instead(chat):
    robot = chat("bench")
    reply = robot.say("put the cone in the tub", "not there")
    assert (reply.asks, list(reply.did)) == ("what", [])
    assert "in(cone, pail)" in robot.say("the pail").facts
    assert robot.say("not that one").asks == "what"
    assert {"in(black, pail)", "on(cone, top)"} <= set(robot.say("the black cube").facts)


@pytest.mark.parametrize(
    ("correction", "fact"),
    [("no, take the black cube", "in(black, tub)"), ("no, the black cube in the pail", "in(black, pail)")],
)
def test_what_a_correction_leaves_unsaid_is_kept(chat, correction, fact):
    assert {fact, "on(cone, top)"} <= set(chat("bench").say("put the cone in the tub", correction).facts)


def test_a_correction_is_not_taken_for_the_answer_to_which(chat):
    reply = chat("bench").say("put the cube in the tub", "no, the cone")
    assert (reply.asks, list(reply.did)) == (None, ["pick(cone)", "put(cone, tub)"])


def test_a_corrected_standing_order_takes_the_place_of_the_old_one(chat):
    robot = chat("bench")
    robot.say("whenever a cube is on the coaster, put it in the tub", "I meant the pail")
    assert list(robot.say("/move black on mat").did) == ["pick(black)", "put(black, pail)"]


def test_a_step_that_is_rejected_by_name_is_the_only_one_replaced(chat):
    talk = chat("home")
    talk.say("/clock manual", "put the milk in the sink and ring the bell", "/step 2")
    reply = talk.say("no, turn on the lamp instead of ringing the bell", "/step 30")
    assert {"in(milk, sink)", "powered(lamp)"} <= set(reply.facts)
    assert "press(bell)" not in reply.did


def test_what_went_back_on_purpose_is_not_told_as_undone(chat):
    assert chat("bench").say("put the black cube in the tub", "no, the wooden one").said[-1] == "Done."
