"""Chores by a robot that sees only its own room, and nothing behind a door."""

import pytest


@pytest.fixture
def robot(chat):
    return chat("home", partial=True)


@pytest.mark.parametrize(
    ("order", "result"),
    [
        ("heat the milk", "hot(milk)"),
        ("chill the banana", "cold(banana)"),
        ("wash the bowl", "clean(bowl)"),
        ("make sure the bowl is clean", "clean(bowl)"),
        ("slice the banana", "sliced(banana)"),
        ("fill the red cup with water", "contains(red_cup, water)"),
        ("heat the milk and bring it to me", "has(me, milk)"),
    ],
)
def test_it_finds_the_means_and_leaves_nothing_running(robot, order, result):
    robot.say("go to the living room")
    reply = robot.say(order)
    assert reply.said[-1] == "Done." and result in reply.facts
    assert not {"powered(tap)", "powered(microwave)"} & set(reply.facts)


def test_what_was_heated_behind_a_door_is_no_longer_called_cold(robot):
    robot.say("heat the milk")
    assert robot.say("is the milk cold?").said[0].startswith("No")


@pytest.mark.parametrize("order", ["toast the banana", "bring me an apple"])
def test_a_search_in_vain_closes_each_door_again(robot, order):
    reply = robot.say(order)
    assert "I don't see" in reply.said[-1] and "open(fridge)" in reply.did
    assert not [fact for fact in reply.facts if fact.startswith("open(")]


def test_a_search_keeps_to_the_rules(robot):
    reply = robot.say("never open the cupboard", "wipe the table")
    assert "open(cupboard)" not in reply.did and "I don't see a sponge" in reply.said[-1]


@pytest.mark.parametrize(
    "order",
    ["put all the cups on the counter", "for each cup, put it on the counter", "make sure no cup is in the kitchen"],
)
def test_all_says_where_it_has_not_looked(robot, order):
    assert "I have not looked in" in (said := robot.say(order).said[-1]) and "the cupboard" in said


@pytest.mark.parametrize("order", ["put all the cups that are on the table in the sink", "turn off all the radios"])
def test_all_is_plainly_done_if_none_can_be_shut_away(robot, order):
    assert robot.say(order).said[-1] == "Done."


def test_it_goes_round_before_it_tidies_up(robot):
    assert "in(red_cup, cupboard)" in robot.say("cups go in the cupboard", "tidy up").facts
