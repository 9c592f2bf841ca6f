"""Every answer that the robot offers is understood, and gets the conversation further."""

import random

import pytest

SHOWN = ["/move red_block in the box", "let me show you how to park the red block", "/move red_block to 0.5 0.1 0.02"]


def cups(seed):
    """From two to nine, of few kinds, so that many are twins. Half of the worlds have them all alike."""
    draw = random.Random(seed)
    looks = ["color: white", "color: white, size: big", "color: red", "is: chipped"][: 1 if seed % 2 else 4]
    rows = [f"  c{n}: {{kind: cup, {draw.choice(looks)}, on: table}}" for n in range(2 + seed % 8)]
    return "\n".join(["things:", "  table: {kind: table, fixed: true}", *rows])


@pytest.mark.parametrize("seed", range(16))
def test_each_answer_to_which_leaves_fewer_to_choose_from(chat, seed):
    robot = chat(cups(seed))
    options = robot.say("pick up the cup").options
    assert options
    for option in options:
        robot.restart()
        robot.say("pick up the cup")
        before = robot.agent.internals.ask.ids
        assert robot.say(option).understood
        ask = robot.agent.internals.ask
        assert ask is None or ask.kind != "which" or set(ask.ids) < set(before)


@pytest.mark.parametrize(
    ("world", "lines"),
    [
        ("blocks", [*SHOWN, "done"]),
        ("blocks", SHOWN),
        ("blocks", ["let me teach you how to tidy up", "put the red block in the bin"]),
        ("blocks", ["/fail pick 9", "put the red block in the bin"]),
        ("blocks", ["/fail pick 9", "put the red block in the bin", "I'll do it myself"]),
        ("blocks", ["to cheer, say hooray", "forget how to cheer"]),
        ("home", ["in a minute ring the bell", "in five minutes ring the bell", "cancel the timer"]),
        ("home", ["never open the fridge", "bring me the milk"]),
    ],
)
def test_each_answer_to_any_other_question_is_taken(chat, world, lines):
    options = chat(world).say(*lines).options
    assert options
    for option in options:
        robot = chat(world)
        asked = robot.say(*lines)
        reply = robot.say(option)
        assert reply.understood and reply.said
        assert option == "try again" or reply.said[-1] != asked.said[-1]
        assert not any("Did you mean" in line for line in reply.said)
