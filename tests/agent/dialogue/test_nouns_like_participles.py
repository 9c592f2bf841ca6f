"""A noun that is also a form of a verb describes no other thing."""

import pytest


@pytest.mark.parametrize("noun", ["stove", "building", "ceiling"])
def test_a_thing_that_is_not_there_is_not_taken_for_one_of_those_just_named(chat, noun):
    robot = chat("home")
    assert robot.say(f"put the red cup on the {noun}").did == []
    assert f'on the {noun}"' in robot.say("never mind", f"never put the red cup on the {noun}").said[0]
