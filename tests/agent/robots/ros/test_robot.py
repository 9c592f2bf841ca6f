"""The real roslibpy against a server on loopback."""

import json
import socket
import subprocess
import sys
import time
from dataclasses import replace
from pathlib import Path

import pytest

from showtell import Agent, BadInput, Session
from showtell.agent.robots.contract import RobotContract
from showtell.agent.robots.protocol import RobotError
from showtell.agent.robots.ros import Rosbridge, RosConfig, RosRobot, load_ros_config
from showtell.agent.robots.worlds import load_world
from showtell.robots import connect_ros
from showtell.task_memory.primitives import Action

pytest.importorskip("roslibpy")
pytest.importorskip("websockets")

from examples.robots.rosbridge_sim import Bridge

EXAMPLE = Path(__file__).parents[4] / "examples/robots/ros.yaml"
GO = Action("go", ("east_room",))
CUP = {"kind": "cup", "at": "hallway", "position": [0.5, 0.25, 0.8]}


def until(happened):
    deadline = time.monotonic() + 60
    while not happened():
        assert time.monotonic() < deadline
        time.sleep(0.005)


def do(robot, action=None):
    if action:
        robot.start(action)
    until(lambda: robot.poll().status != "running")
    return robot.poll()


def show(bridge, **scene):
    bridge.publish("/showtell/scene", {"data": json.dumps(scene)})


def sent(bridge, op):
    return [message for message in bridge.received if message["op"] == op]


@pytest.fixture
def bridge():
    bridge = Bridge(speed=10)
    yield bridge
    bridge.end()


@pytest.fixture
def connect(bridge):
    made = []

    def connect(config=None, patience=30):
        config = replace(config or RosConfig(), patience=patience)
        made.append(robot := RosRobot(Rosbridge(bridge.address, timeout=60), config=config, world=load_world("patrol")))
        until(lambda: robot.scene().robot_at == "hallway")
        return robot

    yield connect
    bridge.trouble = None
    for robot in made:
        robot.close()


class TestTheContract(RobotContract):
    settling = 0.3

    @pytest.fixture
    def robot(self, bridge, connect):
        self.bridge, bridge.speed = bridge, 3
        return connect(RosConfig(scene_topic="/showtell/scene"))

    def action(self, robot):
        return GO

    def wait(self, robot, seconds):
        time.sleep(seconds)
        if seconds == self.settling:
            until(lambda: robot.scene() and not robot._cancelling)  # A busy computer may need longer.

    def sabotage(self, robot):
        self.bridge.trouble = "abort"
        return lambda: setattr(self.bridge, "trouble", None)

    def disturb(self, robot):
        show(self.bridge, things={"cup": CUP})

    def disconnect(self, robot):
        self.bridge._server.shutdown()
        self.bridge.drop_clients()


def test_go_is_a_navigate_to_pose_goal(bridge, connect):
    assert do(connect(), GO).status == "done"
    (goal,) = sent(bridge, "send_action_goal")
    assert (goal["action"], goal["action_type"]) == ("/navigate_to_pose", "nav2_msgs/action/NavigateToPose")
    assert goal["args"]["pose"]["header"] == {"frame_id": "map", "stamp": {"sec": 0, "nanosec": 0}}
    assert goal["args"]["pose"]["pose"]["position"] == {"x": 1, "y": -5, "z": 0}
    assert sum(part**2 for part in goal["args"]["pose"]["pose"]["orientation"].values()) == pytest.approx(1)


def test_it_drives_to_a_spot_that_only_the_agent_has_a_name_for(bridge, connect):
    robot = connect()
    assert do(robot, Action("go", ("larder",), position=(-3.0, 0.0, 0.0))).status == "done"
    assert bridge.position == pytest.approx((-3, 0), abs=0.02)
    assert robot.scene().robot_at is None
    assert robot.scene().robot_position == pytest.approx((-3, 0, 0), abs=0.06)


@pytest.mark.parametrize(
    ("trouble", "reason"),
    [
        ("abort", "gave up (no valid path)"),
        ("reject", "refused my goal (Action goal was rejected)"),
        ("silent", "did not answer"),
    ],
)
def test_a_goal_that_comes_to_nothing_is_a_failure_in_words(bridge, connect, trouble, reason):
    robot = connect(patience=0.2 if trouble == "silent" else 30)
    bridge.trouble = trouble
    assert reason in do(robot, GO).reason


def test_a_cancel_that_an_older_rosbridge_loses_is_sent_again(bridge, connect):
    robot, bridge.trouble, bridge.speed = connect(), "old", 0.05
    robot.start(GO)
    robot.halt()
    assert do(robot, Action("go", ("hallway",))).status == "done"
    assert not bridge.goals


def test_a_cancel_that_is_not_confirmed_is_spoken_of_once(bridge, connect):
    robot, bridge.trouble, bridge.speed = connect(patience=0.2), "deaf", 0.05
    robot.start(GO)
    until(lambda: bridge.goals)
    robot.halt()
    with pytest.raises(RobotError, match="may still be moving"):
        until(lambda: not robot.scene())
    assert robot.scene().mobile


def test_no_new_goal_is_sent_until_the_old_one_has_ended(bridge, connect):
    robot, bridge.trouble, bridge.speed = connect(patience=0.2), "deaf", 0.05
    robot.start(GO)
    assert "may still be moving" in do(robot, Action("go", ("west_room",))).reason
    until(lambda: bridge.goals)
    assert len(sent(bridge, "send_action_goal")) == 1


def test_after_a_dropped_link_the_goal_is_cancelled_and_nothing_is_sent_late(bridge, connect):
    robot, bridge.speed = connect(), 0.05
    robot.start(GO)
    until(lambda: bridge.goals)
    bridge.drop_clients()
    assert "lost the connection" in do(robot).reason
    assert "lost the connection" in do(robot, Action("go", ("west_room",))).reason
    until(lambda: not bridge.goals)
    assert len(sent(bridge, "send_action_goal")) == 1
    bridge.move_to(1, 5)
    until(lambda: robot.scene().robot_at == "west_room")


def test_closing_cancels_the_goal(bridge, connect):
    robot, bridge.speed = connect(), 0.05
    robot.start(GO)
    until(lambda: bridge.goals)
    robot.close()
    assert not bridge.goals


def test_a_service_is_a_primitive_with_effects(bridge, connect):
    robot = connect(load_ros_config(EXAMPLE))
    assert "does not exist" in do(robot, Action("undock")).reason
    bridge.services["/undock"] = lambda request: {"success": False, "message": "the cable is in"}
    assert do(robot, Action("undock")).reason == "/undock failed (the cable is in)"
    assert robot.scene().facts == {("docked",)}
    bridge.services["/undock"] = lambda request: {"success": True, "message": ""}
    assert do(robot, Action("undock")).status == "done"
    assert robot.scene().facts == set()
    assert {call["timeout"] for call in sent(bridge, "call_service")} == {120}


def test_an_action_is_sent_the_thing_from_the_scene_topic(bridge, connect):
    robot, goals = connect(load_ros_config(EXAMPLE)), []
    bridge.actions["/pick"] = lambda goal: goals.append(goal) or {}
    show(bridge, things={"12": CUP})
    until(lambda: "12" in robot.scene().things)
    assert do(robot, Action("pick", ("12",))).status == "done"
    assert goals == [{"object": "12", "point": {"x": 0.5, "y": 0.25, "z": 0.8}, "gently": True}]
    assert robot.scene().gripper.holding == "12"
    show(bridge, things={}, facts=["charged(robot)"])
    until(lambda: robot.scene().facts == {("charged", "robot")})
    assert robot.scene().gripper.holding is None


@pytest.mark.parametrize("trouble", [None, "old"])
def test_an_action_that_answers_that_it_failed_has_no_effects(bridge, connect, trouble):
    robot, bridge.trouble = connect(load_ros_config(EXAMPLE)), trouble
    bridge.actions["/pick"] = lambda goal: {"success": False, "message": "too heavy"}
    show(bridge, things={"12": CUP})
    until(lambda: "12" in robot.scene().things)
    assert do(robot, Action("pick", ("12",))).reason == "/pick failed (too heavy)"
    assert robot.scene().gripper.holding is None


def test_a_topic_is_advertised_first_and_told_of_a_halt(bridge, connect):
    robot = connect(load_ros_config(EXAMPLE))
    robot.start(Action("spin"))
    assert robot.poll().status == "running"
    robot.halt()
    until(lambda: len(sent(bridge, "publish")) == 2)
    assert [message["msg"] for message in sent(bridge, "publish")] == [{"data": True}, {"data": False}]
    assert [(one["topic"], one["type"]) for one in sent(bridge, "advertise")] == [("/spin", "std_msgs/msg/Bool")]


def test_a_broken_scene_message_is_named_and_the_last_scene_is_kept(bridge, connect):
    robot = connect(load_ros_config(EXAMPLE))
    show(bridge, things={"cup": CUP})
    until(lambda: "cup" in robot.scene().things)
    show(bridge, things={"cup": {"knid": "cup"}})
    with pytest.raises(RobotError, match=r'/showtell/scene, line 1: .* Did you mean "kind"'):
        until(lambda: not robot.scene())
    assert "cup" in robot.scene().things


@pytest.mark.parametrize(
    ("message", "complaint"),
    [
        ({"header": {"frame_id": "odom"}, "pose": {"position": {"x": 9, "y": 9}}}, "in the frame 'odom'"),
        ({"pose": {"position": {"x": None, "y": 9}}}, "not a pose"),
        ({"pose": {"position": {"x": 1e300, "y": 9}}}, "on no map"),
    ],
)
def test_a_pose_that_cannot_be_used_is_named_once_and_not_believed(bridge, connect, message, complaint):
    robot = connect()
    bridge.publish("/amcl_pose", message)
    with pytest.raises(RobotError, match=complaint):
        until(lambda: not robot.scene())
    assert robot.scene().robot_at == "hallway"


def test_a_rosbridge_that_is_not_there_is_one_line():
    with socket.socket() as unused:
        unused.bind(("127.0.0.1", 0))
        with pytest.raises(RobotError, match=r"cannot reach rosbridge at ws://127\.0\.0\.1"):
            Rosbridge(f"127.0.0.1:{unused.getsockname()[1]}", timeout=0.2)


def test_a_world_that_is_refused_leaves_no_connection_behind(bridge):
    with pytest.raises(BadInput, match="its position on the map"):
        connect_ros(bridge.address, world=load_world("home"), timeout=60)
    until(lambda: not bridge._clients)


def test_the_agent_plans_with_the_files_primitives(bridge, connect):
    bridge.services["/undock"] = lambda request: {"success": True}
    bridge.actions["/pick"] = lambda goal: {}
    show(bridge, things={"cup": {"kind": "cup", "at": "west_room", "position": [1, 5, 0.8]}})
    robot = connect(load_ros_config(EXAMPLE))
    until(lambda: "cup" in robot.scene().things)
    with Agent(robot) as agent:
        assert Session(agent).line("pick up the cup").did == ["undock()", "go(west_room)", "pick(cup)"]


@pytest.mark.parametrize("trouble", [None, "deaf"])
def test_stop_cancels_the_goal_or_the_robot_says_that_it_could_not(bridge, connect, trouble):
    bridge.trouble, bridge.speed = trouble, 0.05
    bridge.move_to(1, 1)
    with Agent(robot := connect()) as agent:
        session, said = Session(agent), []
        agent.hear("go to a room")
        session.run(60, until=lambda: bool(bridge.goals))
        robot._config = replace(robot._config, patience=0.2 if trouble else 30)
        said += session.line("stop").said

        def warned():
            said.extend(agent.take_said())
            return "may still be moving" in " ".join(said)

        session.run(60, until=lambda: warned() or not bridge.goals)
        assert warned() == bool(bridge.goals) == bool(trouble)


def test_the_patrol_example_drives_between_the_spots_that_were_named():
    command = [sys.executable, EXAMPLE.with_name("ros_patrol.py")]
    printed = subprocess.run(command, capture_output=True, text=True, timeout=600, check=True).stdout
    assert "Nav2 was sent to: (4.0, 1.0) (-3.0, 2.0) (4.0, 1.0)" in printed
