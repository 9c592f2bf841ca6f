"""Conversations in which the robot is shown a task."""

import pytest

from showtell.demos.recording_file import write_recording
from tests.demos.stage import recorded, workshop

BENCH = """
things:
  bench:  {kind: bench, fixed: true, position: [0.5, 0, -0.02], extent: [0.9, 1.2, 0.04]}
  crate:  {kind: crate, fixed: true, container: true, on: bench, position: [0.5, 0.45, 0.05], extent: [0.2, 0.2, 0.1]}
  bucket: {kind: bucket, fixed: true, container: true, on: bench, position: [0.5, -0.45, 0.05], extent: [0.2, 0.2, 0.1]}
  fan:    {kind: fan, fixed: true, powered: false, on: bench, position: [0.9, 0.55, 0.05], extent: [0.05, 0.05, 0.1]}
  pink:   {kind: cube, color: pink, on: bench, position: [0.3, 0, 0.02], extent: [0.04, 0.04, 0.04]}
  teal:   {kind: cube, color: teal, on: bench, position: [0.45, 0, 0.02], extent: [0.04, 0.04, 0.04]}
  gray:   {kind: cube, color: gray, on: bench, position: [0.6, 0, 0.02], extent: [0.04, 0.04, 0.04]}
"""
TEA = """
things:
  bench: {kind: bench, fixed: true, position: [0.5, 0, -0.02], extent: [0.9, 1.2, 0.04]}
  bowl:  {kind: bowl, on: bench, position: [0.5, 0, 0.02], extent: [0.14, 0.14, 0.04]}
  spoon: {kind: spoon, on: bench, position: [0.1, 0.5, 0.02], extent: [0.04, 0.04, 0.04]}
"""
TOWER = ("let me show you how to make a pile", "/move teal on pink", "/move gray on teal", "done")


def puts(reply):
    return [action for action in reply.did if action.startswith("put")]


@pytest.fixture
def robot(chat):
    return chat(BENCH)


def test_one_demonstration_gives_a_skill_for_other_things_too(robot):
    assert robot.say("let me show you how to stow the pink cube").asks == "show"
    assert "I saw you put the pink cube in the crate." in robot.say("/move pink in crate").said
    assert robot.say("done").asks is None
    robot.restart()
    assert puts(robot.say("stow the gray cube")) == ["put(gray, crate)"]


def test_watch_me_goes_on_from_the_steps_that_were_told(robot):
    robot.say("air the room", "turn on the fan", "watch me", "/move pink in bucket")
    assert robot.say("done").did == ["switch_on(fan)"]
    robot.restart()
    assert robot.say("air the room").did == ["switch_on(fan)", "pick(pink)", "put(pink, bucket)"]


def test_a_spoken_step_may_speak_of_what_was_just_moved(robot):
    robot.say("let me show you how to pack up", "/move teal in crate", "press it", "/move pink in crate", "done")
    robot.restart()
    assert robot.say("pack up").did[1:4] == ["put(teal, crate)", "press(teal)", "pick(pink)"]


def test_a_machine_that_is_switched_on_and_off_is_run(robot):
    robot.say("let me show you how to test the fan", "/set fan powered true", "/set fan powered false", "done")
    assert robot.say("test the fan").did == ["switch_on(fan)", "switch_off(fan)"]


@pytest.mark.parametrize(
    "pile", [["pink on teal"], ["pink on gray"], ["pink on gray", "teal on pink"], ["gray on pink"]]
)
def test_a_pile_is_built_from_any_start(robot, pile):
    robot.say(*TOWER)
    robot.restart()
    reply = robot.say(*(f"/move {each}" for each in pile), "make a pile")
    assert {"on(teal, pink)", "on(gray, teal)"} <= set(reply.facts) and reply.asks is None


def test_what_is_knocked_down_in_mid_task_is_put_back(robot):
    robot.say(*TOWER)
    robot.restart()
    reply = robot.say("/clock manual", "make a pile", "/step 2", "/move teal in bucket", "/clock auto")
    assert puts(reply)[-2:] == ["put(teal, pink)", "put(gray, teal)"]


def test_slips_can_be_taken_back(robot):
    robot.say("let me show you how to pack up", "/move gray in crate", "start over", "/move teal in crate")
    robot.say("/move pink in bucket", "scratch that")
    assert "teal" in (so_far := robot.say("what do you have so far?").said[0]) and "pink" not in so_far
    robot.say("done")
    robot.restart()
    assert puts(robot.say("pack up")) == ["put(teal, crate)"]


@pytest.mark.parametrize(
    "lines", [["done"], ["/move pink in crate", "never mind"], ["/move crate to 0.8 0 0.05", "done"]]
)
def test_nothing_is_kept_of_an_empty_or_cancelled_demonstration(robot, lines):
    assert robot.say("let me show you how to pack up", *lines).asks is None
    assert robot.agent.skills == []


def test_nothing_moves_while_the_robot_watches(robot):
    robot.say("whenever the pink cube is in the crate, turn on the fan", "let me show you how to pack up")
    assert robot.say("/move pink in crate").did == robot.say("continue").did == []
    assert robot.say("done").did == ["switch_on(fan)"]


def test_showing_again_adds_and_can_be_undone(robot):
    robot.say("let me show you how to pack up", "/move pink in crate", "done")
    robot.restart()
    robot.say("let me show you again", "/move pink in bucket", "done")
    assert robot.say("pack up").did == []
    assert puts(robot.say("undo that", "yes", "pack up")) == ["put(pink, crate)"]


def test_a_new_lesson_with_another_ending_replaces_the_old(robot):
    robot.say("let me show you how to pack up", "/move pink in crate", "done")
    assert "in place of" in robot.say("let me show you how to pack up", "/move pink in bucket", "done").said[0]
    assert puts(robot.say("/move pink in crate", "pack up")) == ["put(pink, bucket)"]


def test_showing_quite_another_task_again_asks_first(robot):
    robot.say("let me show you how to pack up", "/move pink in crate", "done")
    before = robot.agent.internals.skills
    assert robot.say("/move pink on bench", "let me show you again", "/move teal on gray", "done").asks == "confirm"
    robot.say("no")
    assert robot.agent.internals.skills == before


@pytest.mark.parametrize(("answer", "spot"), [("beside the bowl", (0.7, 0.07)), ("in the same place", (0.5, 0.27))])
def test_a_frame_that_is_in_doubt_is_asked_about(chat, answer, spot):
    robot = chat(TEA)
    assert robot.say("let me show you how to lay the cover", "/move spoon to 0.5 0.27 0.02", "done").asks == "which"
    reply = robot.say(answer, "/move spoon to 0.1 0.5 0.02", "/move bowl to 0.7 -0.2 0.02", "lay the cover")
    assert reply.positions["spoon"][:2] == pytest.approx(spot)


def test_a_tolerance_is_changed_by_talking(chat):
    robot = chat(TEA)
    robot.say("let me show you how to lay the cover", "/move spoon to 0.5 0.12 0.02", "done")
    assert puts(robot.say("/move spoon to 0.6 0.15 0.02", "lay the cover"))
    assert not robot.say("within 15 cm is fine", "/move spoon to 0.6 0.15 0.02", "lay the cover").did


def test_the_exact_spot_can_be_let_go(robot):
    robot.say("let me show you how to pack up", "/move pink to 0.56 0.51 0.02", "done", "the exact spot doesn't matter")
    assert robot.say("/move pink to 0.44 0.39 0.02", "pack up").did == []


def test_the_order_can_be_let_go_while_it_is_shown(robot):
    robot.say(
        "let me show you how to pack up", "/move pink in crate", "/move teal in crate", "the order doesn't matter"
    )
    assert "in any order" in robot.say("done").said[0]


def test_a_demonstration_in_answer_to_help_becomes_a_branch(robot):
    robot.say("to stow a cube, put it in the crate", "/add safe {kind: safe, fixed: true, on: crate}")
    assert robot.say("stow the pink cube").asks == "help"
    assert robot.say("let me show you", "/move pink in bucket", "done").asks == "confirm"
    assert puts(robot.say("yes", "stow the teal cube")) == ["put(teal, bucket)"]
    assert puts(robot.say("/remove safe", "stow the gray cube")) == ["put(gray, crate)"]


def test_recordings_are_played_with_spoken_steps_around_them(robot, tmp_path):
    for name, order in (("one take", ("pink", "teal")), ("two", ("teal", "pink"))):
        write_recording(recorded(workshop(), *(f"{c}_cube in crate" for c in order)), tmp_path / f"{name}.jsonl")
    assert robot.say("pack up", f'/show "{tmp_path}/one take.jsonl" {tmp_path}/two.jsonl').asks == "show"
    reply = robot.say("then turn on the fan", "done")
    assert "in any order" in reply.said[0]
    assert puts(reply) == ["put(pink, crate)", "put(teal, crate)"] and reply.did[-1] == "switch_on(fan)"


def test_a_bad_recording_is_named_and_the_lesson_goes_on(robot, tmp_path):
    (tmp_path / "empty.jsonl").touch()
    assert not robot.say(f"/show {tmp_path}/empty.jsonl").understood
    reply = robot.say("let me show you how to pack up", f"/show {tmp_path}/empty.jsonl")
    assert "empty.jsonl: the recording is empty" in reply.said[0]
    assert (reply.understood, reply.asks, robot.agent.internals.skills) == (False, "show", [])


def test_a_step_that_is_the_task_itself_is_refused_and_the_rest_is_kept(robot):
    assert "for ever" in robot.say("let me show you how to pack up", "/move pink in crate", "pack up").said[0]
    robot.say("done")
    assert puts(robot.say("/move pink on bench", "pack up")) == ["put(pink, crate)"]


def test_a_spot_beside_a_tall_thing_serves_for_a_low_one(chat):
    robot = chat("""
things:
  counter: {kind: counter, fixed: true, position: [0.5, 0, -0.02], extent: [0.9, 1.2, 0.04]}
  cup: {kind: cup, on: counter, position: [0.3, -0.3, 0.05], extent: [0.07, 0.07, 0.1]}
  mug: {kind: mug, on: counter, position: [0.6, 0.3, 0.02], extent: [0.07, 0.07, 0.04]}
  spoon: {kind: spoon, on: counter, position: [0.7, -0.1, 0.005], extent: [0.12, 0.02, 0.01]}
""")
    robot.say("let me show you how to serve the cup", "/move spoon to 0.3 -0.42 0.005", "done")
    reply = robot.say("serve the mug")
    assert reply.asks is None and reply.positions["spoon"] == pytest.approx((0.6, 0.18, 0.005))


def test_that_the_spot_does_not_matter_answers_where_it_belongs(chat):
    robot = chat("blocks")
    robot.say("/move red_block in the box", "let me show you how to park the red block")
    assert robot.say("/move red_block to 0.5 0.1 0.02", "done").asks == "which"
    assert "make sure the red block is on the table" in robot.say("the exact spot doesn't matter").said[-1]
