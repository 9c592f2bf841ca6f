"""The real roslibpy against a server on loopback."""

import math
import socket
import subprocess
import sys
import time
from dataclasses import replace

import pytest

from showtell import Agent, BadInput, Session
from showtell.agent.robots.contract import RobotContract
from showtell.agent.robots.protocol import RobotError
from showtell.agent.robots.ros import Rosbridge
from showtell.agent.robots.ros.senses import LAG
from showtell.agent.robots.worlds import load_world
from showtell.robots import connect_ros
from showtell.task_memory.primitives import Action
from tests.agent.robots.polling import do, until
from tests.agent.robots.ros.bench import CUP, DOMAIN, EXAMPLE, GO, SPIN, SPINNING, published, sent, show


class TestTheContract(RobotContract):
    settling = 0.3

    @pytest.fixture
    def robot(self, bridge, connect):
        self.bridge, bridge.speed = bridge, 3
        return connect("scene_topic: /showtell/scene")

    def action(self, robot):
        return GO

    def wait(self, robot, seconds):
        time.sleep(seconds)
        if seconds == self.settling:
            until(lambda: robot.scene() and robot.poll().status != "running")  # A busy computer may need longer.

    def sabotage(self, robot):
        self.bridge.trouble = "abort"
        return lambda: setattr(self.bridge, "trouble", None)

    def disturb(self, robot):
        show(self.bridge, things={"cup": CUP})

    def disconnect(self, robot):
        self.bridge.reachable = False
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


def test_a_service_is_a_primitive_with_effects(bridge, connect):
    robot = connect(EXAMPLE.read_text(), DOMAIN)
    assert "does not exist" in do(robot, Action("undock")).reason
    bridge.services["/undock"] = lambda request: {"success": False, "message": "the cable is in"}
    assert do(robot, Action("undock")).reason == "/undock failed (the cable is in)"
    assert robot.scene().facts == {("docked",)}
    bridge.services["/undock"] = lambda request: {"success": True, "message": ""}
    assert do(robot, Action("undock")).status == "done"
    assert robot.scene().facts == set()
    assert {call["timeout"] for call in sent(bridge, "call_service") if call["service"] == "/undock"} == {120}


def test_an_action_is_sent_the_thing_from_the_scene_topic(bridge, connect):
    robot, goals = connect(EXAMPLE.read_text(), DOMAIN), []
    bridge.actions["/pick"] = lambda goal: goals.append(goal) or {}
    show(bridge, things={"12": CUP})
    until(lambda: "12" in robot.scene().things)
    assert do(robot, Action("pick", ("12",))).status == "done"
    assert goals == [{"object": "12", "point": {"x": 0.5, "y": 0.25, "z": 0.8}, "gently": True}]
    assert robot.scene().gripper.holding == "12"
    show(bridge, things={}, facts=["charged(robot)"])
    until(lambda: robot.scene().facts == {("charged", "robot")})
    assert robot.scene().gripper.holding is None


@pytest.mark.parametrize("heading", [0, 90, -135])
def test_it_comes_back_to_a_named_spot_with_the_heading_that_it_had_there(bridge, tmp_path, heading):
    def at(agent, x, y, degrees):
        bridge.move_to(x, y, math.radians(degrees))
        Session(agent).run(
            60, until=lambda: (agent.scene.robot_position, agent.scene.robot_heading) == ((x, y, 0), degrees)
        )

    with Agent(connect_ros(bridge.address, timeout=60), tmp_path / "memory") as agent:
        at(agent, 2, 1, heading)
        Session(agent).line("this is the kitchen")
    with Agent(connect_ros(bridge.address, timeout=60), tmp_path / "memory") as agent:
        at(agent, 0, 3, 10)
        assert Session(agent).line("go to the kitchen").did == ["go(kitchen)"]
    assert math.degrees(bridge.heading) == pytest.approx(heading)


@pytest.mark.parametrize("version", ["2.1", "1.3"])
def test_an_action_that_answers_that_it_failed_has_no_effects(bridge, connect, version):
    robot, bridge.version = connect(EXAMPLE.read_text(), DOMAIN), version
    bridge.actions["/pick"] = lambda goal: {"success": False, "message": "too heavy"}
    show(bridge, things={"12": CUP})
    until(lambda: "12" in robot.scene().things)
    assert do(robot, Action("pick", ("12",))).reason == "/pick failed (too heavy)"
    assert robot.scene().gripper.holding is None


def test_a_topic_is_advertised_once_and_its_message_is_done_when_it_has_come_back(bridge, connect):
    robot = connect(SPIN.replace("on_halt: {data: false}, seconds: 600", ""), SPINNING)
    assert do(robot, Action("spin")).status == "done"
    assert published(bridge) == [{"data": True}]
    assert [one["type"] for one in sent(bridge, "advertise") if one["topic"] == "/spin"] == ["std_msgs/msg/Bool"]


@pytest.mark.parametrize(
    ("old", "new", "complaint"),
    [
        ("Bool", "Boolean", "cannot use std_msgs/msg/Boolean, the type of /spin"),
        ("{data: true}", "{dta: true}", 'no field "dta". Did you mean "data"?'),
        ("{data: false}", "{data: 0}", '"data" must be true or false, not a whole number'),
        ("Bool, message: {data: true}, on_halt: {data: false}", "Int32, message: {data: 9999999999}", "out of range"),
        ("/spin", "/amcl_pose", "has the type geometry_msgs/msg/PoseWithCovarianceStamped, not std_msgs/msg/Bool"),
        ("primitives:", "navigation: {pose_type: nav_msgs/Odometry}\nprimitives:", "not nav_msgs/Odometry"),
    ],
)
def test_a_message_that_rosbridge_would_drop_is_refused_at_the_start(bridge, connect, old, new, complaint):
    with pytest.raises(BadInput) as refusal:
        connect(SPIN.replace(old, new), SPINNING, timeout=2)
    assert complaint in str(refusal.value)
    assert published(bridge) == []


def test_a_message_that_rosbridge_drops_later_is_not_called_done(bridge, connect):
    robot = connect(SPIN.replace("on_halt: {data: false}, seconds: 600", ""), SPINNING, patience=0.2)
    bridge.topic_types["/spin"] = "std_msgs/msg/String"
    assert "did not pass on my message to /spin" in do(robot, Action("spin")).reason


def test_the_same_scene_message_again_corrects_an_effect_that_was_wrongly_assumed(bridge, connect):
    robot = connect(EXAMPLE.read_text(), DOMAIN)
    bridge.actions["/pick"] = lambda goal: {}
    show(bridge, things={"12": CUP})
    until(lambda: "12" in robot.scene().things)
    do(robot, Action("pick", ("12",)))
    assert robot.scene().gripper.holding == "12"
    show(bridge, things={"12": CUP})
    until(lambda: robot.scene().gripper.holding is None)


def test_a_scene_message_from_before_an_actions_end_does_not_undo_it(bridge, connect):
    robot = connect(EXAMPLE.read_text(), DOMAIN)
    bridge.services["/undock"] = lambda request: show(bridge, facts=["docked"]) or time.sleep(0.3) or {}
    do(robot, Action("undock"))
    time.sleep(LAG + 0.1)
    assert robot.scene().facts == set()


def test_a_silent_scene_topic_is_named_and_its_things_are_not_acted_on(bridge, connect):
    robot = connect(EXAMPLE.read_text(), DOMAIN)
    show(bridge, things={"12": CUP}, complete=True)
    until(lambda: "12" in robot.scene().things)
    robot._senses._config = replace(robot._senses._config, silence=0.2)
    with pytest.raises(RobotError, match=r"/showtell/scene has been silent for 0\.2 seconds"):
        until(lambda: not robot.scene())
    assert ("12" in robot.scene().things, robot.scene().complete) == (False, False)
    assert "has been silent" in do(robot, Action("pick", ("12",))).reason
    assert do(robot, GO).status == "done"
    until(lambda: show(bridge, things={"12": CUP}) or "12" in robot.scene().things)


def test_a_broken_scene_message_is_named_and_the_last_scene_is_kept(bridge, connect):
    robot = connect(EXAMPLE.read_text(), DOMAIN)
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
    pytest.importorskip("roslibpy")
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
    robot = connect(EXAMPLE.read_text(), DOMAIN)
    until(lambda: "cup" in robot.scene().things)
    with Agent(robot) as agent:
        assert Session(agent).line("pick up the cup").did == ["undock()", "go(west_room)", "pick(cup)"]


def test_the_patrol_example_drives_between_the_spots_that_were_named():
    pytest.importorskip("roslibpy")
    pytest.importorskip("websockets")
    command = [sys.executable, EXAMPLE.with_name("ros_patrol.py")]
    printed = subprocess.run(command, capture_output=True, text=True, timeout=600, check=True).stdout
    assert "Nav2 was sent to: (4.0, 1.0) (-3.0, 2.0) (4.0, 1.0)" in printed
