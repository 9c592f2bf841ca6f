"""A thing that rests on several others: said, shown, and cleared away."""

import pytest

WORLD = """
things:
  table: {kind: table, fixed: true, position: [0.45, 0, -0.025], extent: [0.7, 1.1, 0.05]}
  red: {kind: block, color: red, on: table, position: [0.4, 0.025, 0.02], extent: [0.04, 0.04, 0.04]}
  blue: {kind: block, color: blue, on: table, position: [0.4, -0.025, 0.02], extent: [0.04, 0.04, 0.04]}
  green: {kind: block, color: green, on: table, position: [0.6, 0.2, 0.02], extent: [0.04, 0.04, 0.04]}
  white: {kind: block, color: white, on: table, position: [0.6, -0.2, 0.02], extent: [0.04, 0.04, 0.04]}
  jar: {kind: jar, on: table, position: [0.45, 0.025, 0.04], extent: [0.04, 0.04, 0.08]}
"""
BRIDGE = "put the green block across the red and the blue"


def where(robot, id):
    return pytest.approx(robot.simulator.truth().things[id].position, abs=1e-4)


@pytest.mark.parametrize(
    "line",
    [
        BRIDGE,
        "lay the green one across the top of the blue block and the red block",
        "place the green block straddling the red block and the blue block",
    ],
)
def test_a_bridge_is_laid_over_the_gap(chat, line):
    robot = chat(WORLD)
    assert robot.say(line).state == "idle"
    assert where(robot, "green") == (0.4, 0, 0.06)
    assert robot.say(line).did == []


@pytest.mark.parametrize("pier", ["red", "blue"])
@pytest.mark.parametrize("laying", [BRIDGE, "/move green to 0.4 0 0.06"])
def test_each_thing_under_a_bridge_is_covered(chat, pier, laying):
    robot = chat(WORLD)
    assert robot.say(laying, f"is the green block on the {pier} block?").said[-1].startswith("Yes")
    assert robot.say(f"pick up the {pier} block").did == ["pick(green)", "put(green, table)", f"pick({pier})"]


@pytest.mark.parametrize(("other", "why"), [("white block", "too far apart"), ("jar", "not at the same height")])
def test_nothing_moves_for_a_bridge_that_would_fall(chat, other, why):
    reply = chat(WORLD).say(f"put the green block across the red block and the {other}")
    assert reply.did == [] and why in reply.said[-1]


def test_a_tower_beside_another_block_does_not_cover_it(chat):
    robot = chat(WORLD)
    assert robot.say("put the green block on the red block", "pick up the blue block").did == ["pick(blue)"]


@pytest.mark.parametrize("blue", ["0.55 0 0.02", "0.3 0.21 0.02"])
def test_a_shown_pyramid_is_built_in_a_new_layout(chat, blue):
    robot = chat(WORLD)
    robot.say("/move blue to 0.3 -0.3 0.02", "let me show you how to build a pyramid")
    assert "across" in robot.say("/move blue to 0.4 -0.025 0.02", "/move green to 0.4 0 0.06", "done").said[-1]
    robot.restart()
    assert robot.say("/move red to 0.3 0.3 0.02", f"/move blue to {blue}", "build a pyramid").state == "idle"
    assert (where(robot, "blue"), where(robot, "green")) == ((0.3, 0.25, 0.02), (0.3, 0.275, 0.06))
    assert robot.say("build a pyramid").did == []


def test_the_facts_name_each_support_of_a_bridge(chat):
    assert {"on(green, red)", "on(green, blue)"} <= set(chat(WORLD).say(BRIDGE).facts)
