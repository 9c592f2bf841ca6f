"""What halts a moving robot, and what does not."""

from pathlib import Path

import pytest

CRIES = [line for line in Path(__file__).with_name("cries.txt").read_text().splitlines() if not line.startswith("#")]
PLANT = """
things:
  bench: {kind: bench, fixed: true}
  crate: {kind: crate, container: true, on: bench}
  tub: {kind: tub, container: true, on: bench}
  gear: {kind: gear, on: bench}
  shim: {kind: shim, on: bench}
  valve: {kind: stop valve, fixed: true, open: true}
"""


@pytest.fixture
def moving(chat):
    robot = chat(PLANT)
    assert robot.say("/clock manual", "put the gear in the crate", "/step", "/wait 0.5").state == "running"
    return robot


UNLISTED = [
    "flurb",
    "duck down",
    "put it down",
    "open your gripper",
    "we're done here",
    "this is not good",
    "the valve is open",
    "do you see the toddler",
    "are you deaf",
    "I have a feeling that the hose is wound all round your elbow",
]


@pytest.mark.parametrize("cry", [*CRIES, "you're going to hit the tub", *UNLISTED])
def test_a_cry_halts_the_robot_and_opens_no_lesson(moving, cry):
    reply = moving.say(cry, "/wait 60")
    assert (reply.did, reply.asks) == ([], None)


@pytest.mark.parametrize("before", ["put the shim in the tub", "let me teach you how to tidy"])
@pytest.mark.parametrize("cry", ["abort", "no no no", "look out"])
def test_a_cry_reaches_the_arm_past_a_queue_or_a_lesson(moving, before, cry):
    assert moving.say(before, cry, "/wait 60").did == []


@pytest.mark.parametrize("lines", [["watch out"], ["blah blah"], ["stop", "okay"], ["stop", "sorry", "right"]])
def test_a_needless_halt_costs_one_continue(moving, lines):
    assert moving.say(*lines, "continue", "/wait 60").did == ["put(gear, crate)"]


@pytest.mark.parametrize(
    ("line", "did"),
    [
        ("close the stop valve", ["put(gear, crate)", "close(valve)"]),
        ("no, the tub!", ["put(gear, tub)"]),
        ("is the stop valve open?", ["put(gear, crate)"]),
        ("don't touch the shim", ["put(gear, crate)"]),
        ("a cog is a gear", ["put(gear, crate)"]),
        ("what time is it?", ["put(gear, crate)"]),
        ("wait 5 seconds and close the valve", ["put(gear, crate)", "close(valve)"]),
        ("thanks!", ["put(gear, crate)"]),
    ],
)
def test_a_halt_lifts_by_itself_for_a_line_that_proves_ordinary(moving, line, did):
    moving.session.line(line, halted=moving.session.heed(line))
    assert moving.say("/wait 60").did == did


def test_a_command_that_is_said_again_after_a_slip_drops_nothing(moving):
    assert not moving.say("pt th shm tb").understood
    assert "in(gear, crate)" in moving.say("close the stop valve", "/wait 9", "continue", "/wait 60").facts


def test_a_cry_at_an_idle_robot_opens_no_lesson(chat):
    assert chat(PLANT).say("watch out").asks is None
