"""A robot that sees only what is in view, under ids that change."""

import pytest


@pytest.fixture
def robot(chat):
    return chat("lab", partial=True)


def test_it_looks_in_other_places_and_inside_containers_before_it_asks(robot):
    reply = robot.say("bring me the amber vial")
    assert ("has(me, amber)" in reply.facts, reply.asks) == (True, None)


def test_it_asks_when_it_has_looked_everywhere(robot):
    reply = robot.say("bring me the hammer")
    assert reply.asks == "help"
    assert {"go(lab)", "go(store)", "open(freezer)"} <= set(reply.did)


def test_it_goes_straight_back_to_what_it_has_seen(robot):
    robot.say("go to the laboratory", "go to the store room", "go to the office")
    assert robot.say("put the large flask on the rack").did == [
        "go(lab)",
        "pick(large)",
        "go(store)",
        "put(large, rack)",
    ]


def test_it_still_means_the_same_thing_after_its_id_has_changed(robot):
    robot.say("put the pipette in the waste basket", "go to the laboratory")
    robot.say("/add twin {kind: pipette, on: bench}")
    assert "on(twin, desk)" in robot.say("put the pipette that is on the bench on the desk").facts


def test_a_thing_that_was_moved_while_out_of_sight_is_looked_for(robot):
    robot.say("go to the laboratory", "/move pipette on rack")
    assert "holding(pipette)" in robot.say("pick up the pipette").facts


def test_all_means_those_in_other_places_too(robot):
    reply = robot.say("/add third {kind: flask, on: rack}", "put all the flasks on the desk")
    assert {"on(large, desk)", "on(small, desk)", "on(third, desk)"} <= set(reply.facts)


def test_a_condition_about_another_place_is_looked_into(robot):
    assert "switch_on(fan)" in robot.say("if there is a flask on the tray, turn on the fan").did


def test_names_and_skills_hold_no_ids(robot):
    robot.say("pick up the pipette", "call this one Pip", "to stow something, put it on the rack")
    robot.restart()
    assert "on(pipette, rack)" in robot.say("go to the laboratory", "stow Pip").facts
