"""Stopping, and goals that come to nothing, against a rosbridge with its default flags."""

import threading
import time

import pytest

from showtell import Agent, RobotError, Session
from showtell.agent.robots.protocol import STOPPED
from showtell.task_memory.primitives import Action
from tests.agent.robots.polling import do, until
from tests.agent.robots.ros.bench import DOMAIN, EXAMPLE, GO, SPIN, SPINNING, published, sent

BACK = Action("go", ("hallway",))
ON, OFF = {"data": True}, {"data": False}
every_version = pytest.mark.parametrize("version", ["1.3", "2.1", "2.7"])


def driving(bridge, robot):
    bridge.speed, feedback = 0.05, bridge.position
    robot.start(GO)
    until(lambda: bridge.position != feedback and robot._running._call.heard)
    time.sleep(0.05)
    return robot


def cut_off(bridge, robot):
    bridge.reachable = False
    bridge.drop_clients()
    until(lambda: not robot._link.connected)


@every_version
def test_a_halt_ends_the_drive_and_is_not_called_a_stop_until_it_has(bridge, connect, version):
    bridge.version = version
    robot = driving(bridge, connect())
    robot.halt()
    assert (do(robot), bridge.goals) == (STOPPED, {})
    assert robot.scene().robot_at == "hallway"


@every_version
def test_a_goal_that_is_halted_at_once_does_not_set_off_later(bridge, connect, version):
    robot, bridge.version, bridge.speed = connect(), version, 0.05
    robot.start(GO)
    until(lambda: sent(bridge, "send_action_goal"))
    robot.halt()
    assert (do(robot, BACK).status, bridge.goals) == ("done", {})


def test_a_cancel_that_is_not_confirmed_is_spoken_of_once(bridge, connect):
    robot, bridge.trouble = connect(patience=1), "deaf"
    driving(bridge, robot).halt()
    with pytest.raises(RobotError, match="may still be moving"):
        until(lambda: not robot.scene())
    assert robot.scene().mobile
    with pytest.raises(RobotError, match="has not confirmed"):
        robot.halt()


def test_no_new_goal_is_sent_while_the_old_one_goes_on(bridge, connect):
    robot, bridge.trouble = connect(patience=1), "deaf"
    driving(bridge, robot)
    for _ in range(2):
        assert "may still be moving" in do(robot, BACK).reason
    assert len(sent(bridge, "send_action_goal")) == 1


def test_an_operator_who_takes_over_is_not_overridden(bridge, connect):
    bridge.speed = 0.05
    with Agent(connect()) as agent:
        session = Session(agent)
        threading.Thread(target=lambda: (until(lambda: bridge.goals), bridge.take_over(-9, 0))).start()
        reply = session.line("go to a room")
        assert "someone may have taken over" in " ".join(reply.said)
    assert (len(sent(bridge, "send_action_goal")), list(bridge.goals)) == (1, ["operator"])


def test_a_drive_that_nav2_gives_up_is_not_tried_again_unasked(bridge, connect):
    bridge.trouble = "abort"
    outcome = do(connect(), GO)
    assert (outcome.reason, outcome.retry) == ("/navigate_to_pose gave up (no valid path)", False)


@every_version
def test_a_rejected_goal_is_named_and_can_be_tried_again(bridge, connect, version):
    bridge.version, bridge.trouble = version, "inactive"
    with Agent(connect(patience=1)) as agent:
        session = Session(agent)
        said = " ".join(session.line("go to a room").said)
        assert "did not take up my goal" in said
        bridge.trouble = None
        reply = session.line("try again")
        assert reply.did in (["go(east_room)"], ["go(west_room)"])
        assert "moving" not in said + " ".join(reply.said)


def test_a_nav2_that_dies_in_mid_drive_is_named_and_works_again_when_it_is_back(bridge, connect):
    robot = driving(bridge, connect(patience=1))
    bridge.trouble = "dead"
    assert "/navigate_to_pose has been silent for 1 seconds" in do(robot).reason
    time.sleep(1.1)
    bridge.trouble, bridge.speed = None, 10
    assert do(robot, GO).status == "done"


@every_version
def test_after_a_lost_link_its_goal_is_cancelled_and_nothing_is_sent_late(bridge, connect, version):
    bridge.version = version
    cut_off(bridge, robot := driving(bridge, connect()))
    with pytest.raises(RobotError, match="lost the connection to ROS, so I may still be moving"):
        do(robot)
    assert "lost the connection" in do(robot).reason
    with pytest.raises(RobotError, match="lost the connection"):
        robot.halt()
    assert "lost the connection" in do(robot, BACK).reason
    bridge.reachable = True
    until(lambda: not bridge.goals)
    assert len(sent(bridge, "send_action_goal")) == 1
    assert do(robot, BACK).status == "done"


def test_stop_is_not_answered_with_stopped_while_the_link_is_down(bridge, connect):
    bridge.speed = 0.05
    with Agent(robot := connect()) as agent:
        session = Session(agent)
        agent.hear("go to a room")
        session.run(60, until=lambda: bool(bridge.goals))
        cut_off(bridge, robot)
        session.run(60, until=lambda: "lost the connection" in " ".join(agent.take_said()))
        said = " ".join(session.line("stop").said)
        assert ("may still be moving" in said, "Stopped" in said) == (True, False)
        bridge.reachable = True
        session.run(60, until=lambda: not robot._stopping)
        bridge.speed = 10
        assert not bridge.goals
        assert session.line("continue").did or session.line("try again").did


@every_version
def test_a_reconnect_leaves_an_operators_goal_alone(bridge, connect, version):
    bridge.version = version
    cut_off(bridge, robot := driving(bridge, connect()))
    with pytest.raises(RobotError, match="lost the connection"):
        do(robot)
    bridge.take_over(-9, 0)
    until(lambda: list(bridge.goals) == ["operator"])
    bridge.reachable = True
    until(lambda: robot.scene() and not robot._stopping)
    time.sleep(0.3)
    assert list(bridge.goals) == ["operator"]


def test_closing_cancels_the_goal_and_leaves_no_connection(bridge, connect):
    driving(bridge, connect()).close()
    assert not bridge.goals
    until(lambda: not bridge._clients)


def test_a_service_call_cannot_be_stopped_and_its_effects_still_count(bridge, connect):
    robot, answer = connect(EXAMPLE.read_text(), DOMAIN), threading.Event()
    bridge.services["/undock"] = lambda request: {"success": answer.wait(60)}
    robot.start(Action("undock"))
    until(lambda: any(call["service"] == "/undock" for call in sent(bridge, "call_service")))
    with pytest.raises(RobotError, match="a call to /undock cannot be cancelled"):
        robot.halt()
    assert "cannot be cancelled" in do(robot, GO).reason
    answer.set()
    until(lambda: robot.scene().facts == set())
    assert not sent(bridge, "send_action_goal")


@pytest.mark.parametrize("seconds", [600, 0])
def test_on_halt_is_sent_at_a_halt(bridge, connect, seconds):
    robot = connect(SPIN.replace("600", str(seconds)), SPINNING)
    robot.start(Action("spin"))
    until(lambda: published(bridge) and robot.poll().status == ("running" if seconds else "done"))
    robot.halt()
    until(lambda: published(bridge) == [ON, OFF])


def test_on_halt_is_sent_when_the_time_is_up(bridge, connect):
    assert do(connect(SPIN.replace("600", "0.1"), SPINNING), Action("spin")).status == "done"
    until(lambda: published(bridge) == [ON, OFF])


def test_on_halt_is_sent_after_a_reconnect(bridge, connect):
    robot = connect(SPIN, SPINNING)
    robot.start(Action("spin"))
    until(lambda: published(bridge))
    cut_off(bridge, robot)
    with pytest.raises(RobotError, match="lost the connection"):
        robot.halt()
    bridge.reachable = True
    until(lambda: published(bridge)[-1] == OFF)


def test_with_no_on_halt_it_says_that_it_could_not_stop(bridge, connect):
    with Agent(connect(SPIN.replace("on_halt: {data: false}, ", "").replace("600", "3"), SPINNING)) as agent:
        session = Session(agent)
        agent.hear("spin")
        session.run(60, until=lambda: bool(published(bridge)))
        agent.take_said()
        agent.hear("stop")
        session.run(3)
        said = " ".join(agent.take_said())
    assert 'has no "on_halt" message' in said
    assert "Stopped" not in said


@pytest.mark.parametrize("trouble", [None, "deaf"])
def test_stop_cancels_the_goal_or_the_robot_says_that_it_could_not(bridge, connect, trouble):
    bridge.trouble, bridge.speed = trouble, 0.05
    with Agent(connect(patience=1 if trouble else 30)) as agent:
        session, said = Session(agent), []
        agent.hear("go to a room")
        session.run(60, until=lambda: bool(bridge.goals))
        said += session.line("stop").said

        def warned():
            said.extend(agent.take_said())
            return "may still be moving" in " ".join(said)

        session.run(60, until=lambda: warned() or not bridge.goals)
        assert warned() == bool(bridge.goals) == bool(trouble)
        bridge.trouble = None
