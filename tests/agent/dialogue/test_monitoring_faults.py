"""Conversations about collisions, slips and silent sensors, and about motions that were led."""

import math
import random

import pytest

from showtell import Agent, Session, SimulatedClock, load_world
from showtell.agent.robots.simulator import PlainSimulator
from showtell.demos.motions.motion import motion_from
from showtell.demos.motions.naming import motion_evidence
from showtell.demos.recording import Pose, Recording, Sample
from showtell.demos.recording_file import write_recording
from showtell.task_memory.scene import Thing

SCULLERY = """
things:
  bench: {kind: bench, fixed: true, position: [0.5, 0, -0.02], extent: [0.9, 1.4, 0.04]}
  board: {kind: board, on: bench, position: [0.5, 0, 0.01], extent: [0.3, 0.3, 0.02]}
  plate: {kind: plate, on: bench, position: [0.8, 0.5, 0.02], extent: [0.2, 0.2, 0.04]}
  tub: {kind: tub, fixed: true, container: true, on: bench, position: [0.3, 0.5, 0.05]}
  basket: {kind: basket, fixed: true, container: true, on: bench, position: [0.4, -0.5, 0.05]}
  bell: {kind: bell, fixed: true, on: bench, position: [0.8, -0.4, 0.05]}
  tin: {kind: tin, weight: 0.4, on: bench, position: [0.2, 0, 0.03], extent: [0.05, 0.05, 0.06]}
"""
BOARD = Thing("b", "board", position=(0.5, 0.0, 0.01), extent=(0.3, 0.3, 0.02))


def said(reply):
    return " ".join(reply.said)


@pytest.fixture
def packer(chat):
    robot = chat(SCULLERY)
    robot.say("to pack a tin, put it in the tub", "pack the tin", "/move tin to 0.2 0 0.03")
    return robot


def in_the_put(robot, fault):
    """Packs the tin, with a fault that begins half a second into the put."""
    robot.say("/move tin to 0.2 0 0.03", "/clock manual", "pack the tin", "/wait 2.5", f"/fault {fault}")
    return robot.say("/clock auto")


@pytest.fixture
def led(tmp_path):
    """Writes a recording in which the arm is led in a straight line, 2 cm above the board."""

    def write(start=(0.4, -0.1), end=(0.6, 0.1), bow=0.0, seed=0):
        noise, samples = random.Random(seed), []
        for number in range(151):
            share = number / 150
            x, y = (a + share * (b - a) for a, b in zip(start, end, strict=True))
            point = tuple(noise.gauss(value, 0.0003) for value in (x, y, 0.04 + bow * math.sin(math.pi * share)))
            wrench = (0.0, 0.0, 6 * math.sin(math.pi * share), 0.0, 0.0, 0.0)
            samples.append(Sample(number / 50, Pose(point), 0.0, wrench=wrench, grasping=False))
        path = tmp_path / f"led{seed}.jsonl"
        write_recording(Recording("led", "gripper", {"b": BOARD}, tuple(samples)), path)
        return f"/show {path}"

    return write


@pytest.fixture
def wiper(chat, led):
    robot = chat(SCULLERY)
    robot.say("let me show you how to wipe the board", led(), "done")
    assert robot.say("wipe the board").did == ["follow()"]
    return robot


def motion_of(robot, name=""):
    return motion_from(motion_evidence(robot.agent.internals.skills[0], name))


def gripper(robot):
    return robot.simulator.truth().gripper.position


@pytest.mark.parametrize(
    ("fault", "words", "within"),
    [
        ("bump", "in my way", 0.3),
        ("bump 200", "hit something hard", 0.1),
        ("slip", "dropped the tin", 0.2),
        ("mute", "silent", 0.6),
    ],
)
def test_a_fault_halts_the_move_and_is_named(packer, fault, words, within):
    reply = in_the_put(packer, fault)
    assert (reply.asks, reply.did) == ("help", [])
    assert words in said(reply)
    assert 0 < packer.simulator.clock.now() - packer.simulator.fault_began <= within
    assert ("holding(tin)" in reply.facts) == (fault != "slip")
    assert "in(tin, tub)" in packer.say("try again").facts


def test_a_hard_collision_stops_a_plain_command_too(chat):
    robot = chat(SCULLERY)
    assert "newtons" in said(robot.say("/fault bump 40", "put the tin in the tub"))
    assert "in(tin, basket)" in robot.say("put it in the basket instead").facts


def test_what_went_wrong_can_be_asked(packer):
    in_the_put(packer, "bump")
    assert "newtons" in said(packer.say("what did you feel?"))


@pytest.mark.parametrize("answer", [("put it in the basket",), ("let me show you", "/move tin in basket", "done")])
def test_a_way_round_a_collision_is_taken_alone_next_time(packer, answer):
    in_the_put(packer, "bump")
    reply = packer.say(*answer)
    assert "in(tin, basket)" in reply.facts and reply.state == "idle"
    packer.restart()
    reply = in_the_put(packer, "bump")
    assert (reply.asks, reply.did) == (None, ["put(tin, basket)"])
    assert packer.say("/move tin on bench", "pack the tin").did == ["pick(tin)", "put(tin, tub)"]
    assert in_the_put(packer, "slip").asks == "help"


def test_a_push_that_is_accepted_becomes_usual_until_that_is_undone(packer):
    assert in_the_put(packer, "push 10").asks == "help"
    assert "in(tin, tub)" in packer.say("that's fine, carry on").facts
    assert in_the_put(packer, "push 10").asks is None
    assert in_the_put(packer, "push 60").asks == "help"
    packer.restart()
    packer.say("undo that", "yes")
    assert in_the_put(packer, "push 10").asks == "help"


def test_the_force_can_be_ignored_but_a_drop_is_still_noticed(packer):
    in_the_put(packer, "push")
    packer.say("the force doesn't matter")
    assert in_the_put(packer, "push 50").asks is None
    assert in_the_put(packer, "slip").asks == "help"


def test_a_robot_with_no_stream_still_judges_what_it_holds():
    session = Session(Agent(PlainSimulator(load_world("sorting"), SimulatedClock())))
    lines = (
        "to sort a block, put it in the bin",
        "sort the block",
        "/move red_block on table",
        "/set red_block weight 2",
    )
    assert "heavier" in said([session.line(line) for line in (*lines, "sort the block")][-1])


def test_a_led_motion_is_called_by_name_and_follows_its_thing(wiper):
    assert gripper(wiper) == pytest.approx((0.6, 0.1, 0.04), abs=0.003)
    wiper.restart()
    reply = wiper.say("wipe the plate and then ring the bell")
    assert (reply.did, reply.asks) == (["follow()", "press(bell)"], None)
    assert gripper(wiper) == pytest.approx((0.9, 0.6, 0.06), abs=0.003)
    assert "follow the led motion over the board" in said(wiper.say("how do you wipe a board?"))


def test_the_robots_repetition_joins_the_motion_once_and_quietly(wiper):
    wiper.say("wipe the board")
    assert (len(motion_of(wiper).runs), motion_of(wiper).rehearsed) == (2, True)
    assert len(wiper.agent.internals.memory.history()) == 1


def test_a_motion_can_be_shown_again_and_be_a_step_of_another_skill(wiper, led):
    wiper.say("let me show you again", led(bow=0.01, seed=1), "done")
    assert len(motion_of(wiper).runs) == 3
    reply = wiper.say("to tidy up, wipe the board twice and ring the bell", "tidy up")
    assert reply.did == ["follow()", "follow()", "press(bell)"]


def test_a_motion_that_was_stopped_goes_on_from_where_it_was(wiper):
    wiper.say("/clock manual", "wipe the board", "/wait 3", "stop")
    halted = gripper(wiper)
    assert halted[0] == pytest.approx(0.533, abs=0.01)
    assert wiper.say("continue", "/wait 2.2").did == ["follow()"]


def test_a_push_on_a_motion_halts_it_and_carrying_on_refines_it(wiper):
    reply = wiper.say("/fault push 12", "wipe the board")
    assert (reply.asks, reply.did) == ("help", [])
    assert wiper.simulator.clock.now() - wiper.simulator.fault_began < 0.6
    assert wiper.say("that's fine, carry on").did == ["follow()"]
    assert len(motion_of(wiper).runs) == 3
    assert wiper.say("/fault push 12", "wipe the board").asks is None


def test_a_sensor_that_goes_silent_halts_a_motion(wiper):
    assert "silent" in said(wiper.say("/fault mute", "wipe the board"))
    assert wiper.say("try again").did == ["follow()"]


def test_the_person_may_lead_it_through(wiper, led):
    wiper.say("/fault bump", "wipe the board")
    reply = wiper.say("let me lead you through it", led(start=gripper(wiper)[:2], bow=0.03, seed=1), "done")
    assert (reply.state, reply.did, len(motion_of(wiper).runs)) == ("idle", [], 3)
    assert wiper.say("wipe the board").did == ["follow()"]


def test_led_somewhere_else_it_learns_a_way_round(wiper, led):
    wiper.say("/fault bump", "wipe the board")
    assert wiper.say("let me show you", led(start=gripper(wiper)[:2], end=(0.4, 0.1), seed=1), "done").state == "idle"
    wiper.restart()
    assert wiper.say("/fault bump", "wipe the board").asks is None
    assert gripper(wiper) == pytest.approx((0.4, 0.1, 0.04), abs=0.003)


def test_a_robot_that_cannot_follow_a_path_says_so(wiper):
    wiper.close()
    with Agent(PlainSimulator(load_world(wiper.world), SimulatedClock()), wiper.memory) as agent:
        reply = Session(agent).line("wipe the board")
    assert reply.asks == "help" and "cannot follow a path" in said(reply)


def test_a_stream_that_cannot_be_mended_teaches_nothing(chat, tmp_path):
    path = tmp_path / "gap.csv"
    path.write_text("t,x,y,z\n" + "".join(f"{n / 50 + 2 * (n > 30)},{0.4 + n / 100},0,0.1\n" for n in range(60)))
    robot = chat(SCULLERY)
    assert "row 32: there is no position for 2.0 s" in said(
        robot.say("let me show you how to wave", f"/show {path}", "done")
    )
    assert robot.agent.skills == []


def test_a_skill_with_a_motion_is_edited_and_previewed_like_any_other(wiper):
    assert wiper.say("when you wipe a board, ring the bell first").asks is None
    assert "follow the led motion over the plate" in said(wiper.say("what would you do if I said wipe the plate?"))
    assert wiper.say("wipe the plate").did == ["press(bell)", "follow()"]


def test_another_place_that_is_named_before_the_grasp_takes_the_steps_place(packer):
    assert packer.say("/fault bump", "pack the tin").did == []
    assert packer.say("put it in the basket").did == ["pick(tin)", "put(tin, basket)"]


def test_a_spoken_limit_on_the_force_takes_the_place_of_what_was_felt(packer):
    assert "at most 30 newtons" in packer.say("the force can be up to 30 newtons").said[-1]
    assert in_the_put(packer, "push 10").asks is None
    assert in_the_put(packer, "push 60").asks == "help"


def test_a_spoken_limit_on_the_force_holds_for_a_motion(wiper):
    wiper.say("when you wipe the board, the force can be up to 40 newtons", "the path doesn't matter")
    assert wiper.say("/fault push 12", "wipe the board").asks is None
    wiper.say("the force must be under 5 newtons")
    assert wiper.say("/fault push 12", "wipe the board").asks == "help"


def test_a_spoken_limit_on_the_path_halts_a_motion_that_strays_further(wiper):
    wiper.say("when you wipe the board, the force doesn't matter", "you can stray by up to 20 cm")
    assert wiper.say("/fault push 12", "wipe the board").asks is None
    assert "0.1 centimetres" in wiper.say("you can stray by up to 1 mm").said[-1]
    assert wiper.say("/fault push 12", "wipe the board").asks == "help"
