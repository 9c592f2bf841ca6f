"""What is due runs on time, nothing is left on in silence, a loop ends whole, and undo takes back what was meant."""

import io
import sys

import pytest

from showtell import Agent
from showtell.agent.cli.main import main

WORKSHOP = """
things:
  bench: {kind: bench, fixed: true}
  fan: {kind: fan, powered: false, fixed: true}
  lamp: {kind: lamp, powered: false, fixed: true}
  bell: {kind: bell, fixed: true}
  kiln: {kind: kiln, container: true, open: false, powered: false, fixed: true}
  crate: {kind: crate, container: true, fixed: true}
  tile1: {kind: tile, color: red, on: bench}
  tile2: {kind: tile, color: blue, on: bench}
"""


@pytest.fixture
def robot(chat):
    robot = chat(WORKSHOP)
    robot.say("/clock manual")
    return robot


def said(reply):
    return " ".join(reply.said)


@pytest.mark.parametrize(
    "lines",
    [
        ["turn on the fan", "in a minute, turn off the fan", "put the tile in the crate"],
        ["turn on the fan for a minute", "/wait 5", "first put the tile in the crate"],
        ["turn on the fan, wait a minute and turn it off", "/wait 5", "first put the tile in the crate"],
    ],
)
def test_what_is_due_runs_behind_a_question_which_stays_open(robot, lines):
    assert robot.say(*lines, "/wait 30").asks == "which"
    reply = robot.say("/wait 40")
    assert (reply.did, reply.asks, "Which" in said(reply)) == (["switch_off(fan)"], "which", False)
    assert "in(tile2, crate)" in robot.say("the blue one", "/wait 10").facts


def test_a_timer_does_not_run_after_a_stop_and_the_robot_says_what_that_leaves_on(robot):
    assert "the fan is on" in said(robot.say("turn on the fan", "/wait 5", "in a minute, turn off the fan", "stop"))
    assert robot.say("/wait 100").did == []
    reply = robot.say("cancel everything")
    assert ("the fan is on" in said(reply), reply.asks) == (True, None)


def test_an_order_that_is_stuck_does_not_pile_up(robot):
    robot.say("every minute, put the tile in the crate", "/wait 600")
    assert len(robot.agent.internals.agenda.jobs) == 1


@pytest.mark.parametrize(
    "lines",
    [
        ["turn on the fan for a minute"],
        ["turn on the fan, wait a minute and turn it off"],
        ["to air, turn on the fan, wait a minute and turn it off", "air"],
    ],
)
@pytest.mark.parametrize("drop", ["never mind", "cancel everything"])
def test_a_dropped_task_offers_to_undo_what_it_left_on(robot, lines, drop):
    assert "the fan is on" in said(robot.say(*lines, "/wait 20", "stop"))
    reply = robot.say(drop)
    assert (reply.asks, "the fan is on" in said(reply)) == ("confirm", True)
    assert robot.say("yes", "/wait 5").did == ["switch_off(fan)"]


def test_what_was_to_stay_on_is_not_spoken_of(robot):
    reply = robot.say("turn on the fan and wait a minute", "/wait 20", "never mind")
    assert (reply.asks, len(reply.said)) == (None, 1)


@pytest.mark.parametrize(("last", "status"), [("", 1), ("/wait 100", 0)])
def test_the_exit_status_tells_what_the_end_of_input_leaves_on(tmp_path, monkeypatch, capsys, last, status):
    (tmp_path / "world.yaml").write_text(WORKSHOP)
    monkeypatch.setattr(sys, "stdin", io.StringIO(f"turn on the fan\nin a minute, turn off the fan\n{last}"))
    assert main(["chat", "--world", str(tmp_path / "world.yaml"), "--memory", str(tmp_path / "m.db")]) == status
    assert ("the fan is on" in capsys.readouterr().err) == bool(status)


@pytest.mark.parametrize("between", ["/wait 1", "stop"])
def test_a_skill_that_is_run_twice_leaves_one_standing_order(robot, between):
    robot.say("to chime, every minute ring the bell", "chime", between, "chime", "continue")
    assert robot.say("/wait 130").did == ["press(bell)"] * 2


FIRING = "to fire, turn on the kiln, wait 30 seconds and turn off the kiln"


@pytest.mark.parametrize(
    "lines",
    [
        [FIRING, "keep firing for 40 seconds"],
        [FIRING, "keep firing until the lamp is on", "/wait 40", "/set lamp powered true", "/set lamp powered false"],
        [FIRING, "to work, keep firing", "work for 40 seconds"],
    ],
)
def test_a_loop_ends_at_the_end_of_a_round(robot, lines):
    robot.say(*lines, "/wait 200")
    assert [entry.text for entry in robot.agent.history if entry.kind == "did"][-1] == "turn off the kiln"
    assert (robot.agent.state, sum(entry.kind == "did" for entry in robot.agent.history)) == ("idle", 4)


def test_the_time_of_a_state_counts_from_when_it_is_brought_about(robot):
    assert robot.say("turn on the fan for a second", "/wait 9").did == ["switch_on(fan)", "switch_off(fan)"]


def test_undo_leaves_what_another_program_has_stored_since(robot):
    robot.say("to chime, ring the bell")
    with Agent(robot.simulator, robot.memory) as other:
        other.hear("never open the kiln")
    robot.say("undo that")
    assert list(robot.agent.internals.memory.everything()) == ["rule open kiln"]


def test_undo_takes_back_a_dont_or_a_timer_and_not_the_skill_before_it(robot):
    robot.say("to chime, ring the bell", "don't open the kiln", "undo that")
    assert robot.say("open the kiln", "/wait 5").did == ["open(kiln)"]
    assert robot.say("in a minute, ring the bell", "undo that", "/wait 100").did == []
    assert robot.agent.skills == ["chime"]


def test_undoing_the_change_to_a_skill_leaves_later_skills_alone(robot):
    robot.say("to chime, ring the bell", "when you chime, also open the kiln", "to air, turn on the fan")
    assert robot.say("undo the change to chime").asks is None
    assert robot.say("chime", "/wait 9").did == ["press(bell)"]
    assert "forgets the skill" in said(robot.say("undo the change to chime"))
    robot.say("no")
    assert sorted(robot.agent.skills) == ["air", "chime"]


@pytest.mark.parametrize(
    "line",
    [
        "if the fan has not stopped within a minute, ring the bell",
        "ring the bell unless the fan is off within a minute",
        "wait until the fan is off. If that takes longer than a minute, ring the bell",
    ],
)
@pytest.mark.parametrize(("event", "did"), [("/wait 0", ["press(bell)"]), ("/set fan powered false", [])])
def test_a_condition_with_a_time_limit_is_waited_for_that_long(robot, line, event, did):
    assert robot.say("/set fan powered true", line, "/wait 50").did == []
    assert (robot.say(event, "/wait 20").did, robot.agent.state) == (did, "idle")


@pytest.mark.parametrize(
    "line",
    [
        "wait up to a minute for the kiln to open, then ring the bell",
        "wait until the kiln is open or a minute has passed, then ring the bell",
        "if the kiln opens within a minute, ring the bell, otherwise ring the bell",
    ],
)
@pytest.mark.parametrize("event", ["/wait 38", "/set kiln open true"])
def test_a_wait_with_a_time_limit_ends_at_whichever_comes_first(robot, line, event):
    assert robot.say(line, "/wait 20").did == []
    assert robot.say(event, "/wait 5").did == ["press(bell)"]


def test_a_timer_is_cancelled_or_put_off_by_its_length(robot):
    robot.say("in two minutes, ring the bell", "in three minutes, open the kiln", "in four minutes, turn on the fan")
    robot.say("cancel the 3-minute timer", "delay the two minute timer by five minutes")
    assert robot.say("add a minute to the timer").asks == "which"
    assert robot.say("the one about the fan", "/wait 290").did == []
    assert [robot.say("/wait 100").did for _ in range(2)] == [["switch_on(fan)"], ["press(bell)"]]
