"""Conversations that once ended in a crash, as mixing and mutating other tests' lines found them."""

import pytest

from showtell.agent.cli.main import main


def test_a_substance_that_is_not_named_is_asked_for(chat):
    robot = chat("home")
    assert robot.say("fill the bowl with 5 ml").asks == "what"
    assert "contains(bowl, water)" in robot.say("water", "yes").facts


@pytest.mark.parametrize(
    "line", ["go to yourself", "find the bowl and yourself", "face yourself", "load both cups onto yourself"]
)
def test_the_robot_is_no_thing_to_act_on(chat, line):
    reply = chat("home").say(line)
    assert reply.did == []
    assert "not something that I can do to myself" in reply.said[-1]


def test_a_skill_that_counts_is_not_exported_as_a_tree(chat, capsys):
    robot = chat("packing")
    robot.say("let me teach you how to take stock", "pick up the fan and tell me how many pegs there are", "done")
    robot.close()
    assert main(["skills", "export", "--format", "btcpp", "--memory", str(robot.memory)]) == 1
    assert "would need Showtell to look for the things" in capsys.readouterr().err
