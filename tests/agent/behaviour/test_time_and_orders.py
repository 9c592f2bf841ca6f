"""Loops, waits, timers and standing orders."""

import pytest


@pytest.fixture
def robot(chat):
    robot = chat("lab")
    robot.say("/move robot at lab", "/clock manual")
    return robot


def test_a_wait_takes_its_time_and_a_pause_does_not_count(robot):
    robot.say("wait for 20 seconds, then press the buzzer", "/wait 10", "wait", "/wait 100", "continue")
    assert robot.say("/wait 9").did == []
    assert robot.say("/wait 4").did == ["press(buzzer)"]


def test_a_duration_bounds_a_loop(robot):
    reply = robot.say("press the buzzer for 9 seconds", "/clock auto")
    assert (len(reply.did), reply.state) == (4, "idle")


@pytest.mark.parametrize("bound", ["until the fan is on", "while the fan is off"])
def test_a_condition_ends_a_loop_in_mid_action(robot, bound):
    assert len(robot.say(f"keep pressing the buzzer {bound}", "/wait 5").did) == 2
    reply = robot.say("/set fan powered true", "/clock auto")
    assert (reply.did, reply.state) == ([], "idle")


def test_a_loop_does_not_end_with_a_thing_in_mid_air(chat):
    reply = chat("bench").say("put a cube in the tub until there are no cubes on the worktop")
    assert {"in(black, tub)", "in(white, tub)", "in(giant, tub)"} <= set(reply.facts)


def test_an_endless_loop_with_nothing_to_do_lets_time_pass(chat):
    reply = chat("lab").say("repeatedly turn on the light")
    assert (reply.did, reply.state) == ([], "running")


def test_a_when_in_the_middle_holds_up_the_later_steps(robot):
    robot.say("wait until the fan is on, then press the buzzer", "/wait 300")
    assert robot.say("/set fan powered true", "/wait 2").did == ["press(buzzer)"]


def test_when_fires_once_and_whenever_each_time(robot):
    robot.say("when the fan is on, open the centrifuge", "whenever the fan is on, press the buzzer", "/clock auto")
    assert robot.say("/set fan powered true").did == ["open(spinner)", "press(buzzer)"]
    robot.say("/set fan powered false", "/set spinner open false")
    assert robot.say("/set fan powered true").did == ["press(buzzer)"]


def test_whenever_takes_each_thing_including_those_already_there(chat):
    robot = chat("bench")
    assert len(robot.say("whenever you see a white cube on the worktop, put it in the pail").did) == 4
    assert robot.say("/add new {kind: cube, color: white, on: top}").did == ["pick(new)", "put(new, pail)"]


def test_a_standing_order_does_not_fight_the_planner(chat):
    reply = chat("lab").say("whenever the freezer is open, close it", "bring me the amber vial")
    assert reply.did[1:5] == ["open(freezer)", "pick(amber)", "go(office)", "put(amber, me)"]
    assert (reply.did[-1], reply.state) == ("close(freezer)", "idle")


def test_a_standing_order_breaks_into_an_endless_task_which_then_goes_on(robot):
    robot.say(
        "keep pressing the buzzer", "whenever the centrifuge is open, close it", "/wait 1", "/set spinner open true"
    )
    assert robot.say("/step 3").did == ["press(buzzer)", "close(spinner)", "press(buzzer)"]


def test_orders_that_undo_each_other_do_not_starve_a_command(robot):
    robot.say("whenever the centrifuge is open, close it", "whenever the centrifuge is closed, open it")
    assert "press(buzzer)" in robot.say("press the buzzer", "/step 4").did


def test_timers_wait_without_holding_up_other_commands(robot):
    assert robot.say("in two minutes, open the centrifuge", "every 50 seconds, press the buzzer").state == "idle"
    assert robot.say("pick up the large flask", "/wait 49").did == ["pick(large)"]
    assert robot.say("/wait 75").did == ["press(buzzer)", "press(buzzer)", "open(spinner)"]


def test_nothing_moves_by_itself_after_a_restart(robot):
    robot.say("whenever the light is on, press the buzzer", "keep pressing the buzzer")
    robot.restart()
    reply = robot.say("/wait 100")
    assert (reply.did, reply.state) == ([], "idle")
