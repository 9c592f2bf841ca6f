"""Steering a mobile robot by distances and angles, and rotating a thing."""

import pytest

YARD = """
robot: {at: barn, heading: 180}
things:
  farm: {kind: farm, place: true, position: [0, 0, 0], extent: [60, 60, 3]}
  barn: {kind: barn, place: true, at: farm, position: [2, 1, 0], extent: [12, 12, 3]}
  pump: {kind: pump, fixed: true, at: barn, position: [2, 5, 0.5]}
  bench: {kind: bench, fixed: true, at: barn, position: [0, 0, 0.4], extent: [1, 1, 0.05]}
  ruler: {kind: ruler, on: bench, extent: [0.3, 0.04, 0.01]}
"""


@pytest.mark.parametrize(
    ("line", "did"),
    [
        ("turn right", "turn(-90)"),
        ("pivot 20 degrees to your left", "turn(20)"),
        ("um, to the right seventy degrees", "turn(-70)"),
        ("turn to your left", "turn(90)"),
        ("uhhh t turn fff left", "turn(90)"),
        ("turn around", "turn(180)"),
        ("turn left a little", "turn(15)"),
        ("take a right", "turn(-90)"),
        ("drive 3 metres", "drive(3)"),
        ("go back a yard", "drive(-0.9144)"),
        ("reverse 40 cm", "drive(-0.4)"),
        ("keep going forward two metres", "drive(2)"),
        ("twist the ruler a quarter turn clockwise", "rotate(ruler, -90)"),
    ],
)
def test_a_direction_gives_the_amount_its_sign(chat, line, did):
    reply = chat(YARD).say(line)
    assert (reply.did, reply.state) == ([did], "idle")


def test_the_reply_has_the_robots_pose_and_the_headings_of_things(chat):
    reply = chat(YARD).say("drive two metres, turn left and drive one metre", "rotate the ruler 30 degrees left")
    assert reply.positions["robot"] == (0, 0, 0)
    assert reply.headings == {"robot": -90, "ruler": 30}
    assert {"at(robot, barn)", "at(barn, farm)"} <= set(reply.facts)


def test_a_way_or_an_amount_that_is_left_out_is_asked_for(chat):
    robot = chat(YARD)
    assert robot.say("turn 30 degrees").asks == "what"
    assert robot.say("right").did == ["turn(-30)"]
    assert robot.say("drive backwards").asks == "what"
    assert robot.say("two metres").did == ["drive(-2)"]


def test_a_fixed_arm_does_not_drive(chat):
    assert chat("blocks").say("drive forward one metre").did == []
