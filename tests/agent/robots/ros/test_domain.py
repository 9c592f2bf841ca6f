"""A domain's actions, states, measures and processes on a ROS robot."""

import json
import subprocess
import sys

import pytest

from showtell import Agent, Session
from showtell.task_memory.primitives import Action
from tests.agent.robots.polling import do, until
from tests.agent.robots.ros.bench import DOMAIN, EXAMPLE, domain, published, show

FERN = {"kind": "plant", "at": "hallway", "position": [0.5, 0.5, 0.3]}
INSPECT = Action("inspect", ("fern",))


@pytest.fixture
def robot(bridge, connect):
    show(bridge, things={"fern": FERN})
    robot = connect(EXAMPLE.read_text().replace("seconds: 2\n", "seconds: 0.1\n"), DOMAIN)
    until(lambda: "fern" in robot.scene().things)
    return robot


@pytest.fixture
def line(robot):
    with Agent(robot) as agent:
        yield Session(agent).line


def test_an_amount_is_sent_in_the_declared_unit_and_has_its_effect(bridge, line):
    goals = []
    bridge.actions["/water"] = lambda goal: goals.append(goal) or {}
    line("water the plant with 0.25 litres")
    reply = line("water the plant with 2.5 ml")
    assert json.dumps([goal["millilitres"] for goal in goals]) == "[250, 2.5]"
    assert "level(fern)=252.5" in reply.facts


def test_a_direction_is_sent_as_its_value_and_one_with_none_is_refused(bridge, line):
    assert line("spin right").did == ["spin(right)"]
    assert "only with left or right" in " ".join(line("spin up").said)
    assert published(bridge, "/cmd_vel") == [{"angular": {"z": -0.5}}, {"angular": {"z": 0}}]


def test_text_is_sent_as_it_was_said(bridge, robot, line):
    line('announce "Lunch is at 12"')
    do(robot, Action("announce", values={"words": "{words}"}))
    until(lambda: published(bridge, "/speech") == [{"data": "Lunch is at 12"}, {"data": "{words}"}])


@pytest.mark.parametrize(("dusty", "answer"), [(True, "Yes"), (False, "No")])
def test_a_question_is_answered_from_what_a_service_senses(bridge, line, dusty, answer):
    bridge.services["/inspect"] = lambda request: {"report": {"dusty": dusty}}
    reply = line("is the plant dusty?")
    assert (reply.did, reply.said[-1].split(",")[0]) == (["inspect(fern)"], answer)


def test_what_was_sensed_outlasts_a_message_with_other_facts(bridge, robot):
    bridge.services["/inspect"] = lambda request: {"report": {"dusty": True}}
    do(robot, INSPECT)
    show(bridge, things={"fern": FERN}, facts=["charged"])
    until(lambda: robot.scene().facts == {("charged",), ("dusty", "fern")})


def test_the_value_that_an_action_gives_is_said(bridge, line):
    bridge.services["/battery"] = lambda request: {"success": True, "message": "87.5"}
    assert "87.5" in " ".join(line("read the battery").said)


@pytest.mark.parametrize(
    ("action", "answer", "complaint"),
    [
        (INSPECT, {"report": {"dustty": True}}, 'no field "report.dusty". Did you mean "dustty"?'),
        (INSPECT, {"report": {"dusty": "no"}}, "not true or false"),
        (Action("charge"), {"message": "nan"}, "not a number"),
        (Action("charge"), {"message": None}, "not a number"),
    ],
)
def test_an_answer_without_its_value_is_a_failure(bridge, robot, action, answer, complaint):
    bridge.services["/inspect"] = bridge.services["/battery"] = lambda request: answer
    assert complaint in do(robot, action).reason


def test_success_may_be_the_sensed_state_and_is_then_no_failure(bridge, connect):
    show(bridge, things={"fern": FERN | {"is": ["dusty"]}})
    robot = connect(EXAMPLE.read_text().replace("report.dusty", "success"), DOMAIN)
    until(lambda: ("dusty", "fern") in robot.scene().facts)
    bridge.services["/inspect"] = lambda request: {"success": False}
    outcome = do(robot, INSPECT)
    assert (outcome.status, outcome.value, ("dusty", "fern") in robot.scene().facts) == ("done", False, False)


def test_the_scene_topic_gives_states_and_measures_and_takes_them_back(bridge, robot):
    show(bridge, things={"fern": FERN | {"is": ["dusty", "green"], "measures": {"level": "0.1 l"}}})
    until(lambda: robot.scene().measures == {("level", "fern"): 100})
    assert (robot.scene().facts, robot.scene().things["fern"].attributes) == (
        {("docked",), ("dusty", "fern")},
        ("green",),
    )
    show(bridge, things={"fern": FERN})
    until(lambda: robot.scene().facts == {("docked",)})


def test_with_no_scene_topic_a_task_waits_for_a_process_that_is_taken_to_run_on_time(bridge, connect):
    declared = domain("""
states: {sprayed: {}, dry: {}}
actions: {spray: {parameters: {room: hallway}, phrases: "spray {room}", effects: sprayed(room)}}
processes: {drying: {parameters: {room: hallway}, when: sprayed(room), seconds: 0.5, effects: dry(room)}}
tasks: {treat: {parameters: {room: hallway}, phrases: "treat {room}", goal: dry(room)}}
""")
    bridge.services["/spray"] = lambda request: {}
    robot = connect("primitives: {spray: {service: /spray, type: std_srvs/srv/Empty}}", declared)
    with Agent(robot) as agent:
        agent.hear("treat the hallway")
        Session(agent).run(60, until=lambda: ("sprayed", "hallway") in agent.scene.facts)
        assert ("dry", "hallway") not in agent.scene.facts
        said = []
        Session(agent).run(60, until=lambda: said.extend(agent.take_said()) or "Done." in said)
        assert ("dry", "hallway") in agent.scene.facts


def test_the_command_line_needs_only_the_two_files(bridge, tmp_path):
    files = ["--domain", EXAMPLE.with_name("ros_domain.yaml"), "--config", EXAMPLE, "--memory", tmp_path / "memory"]
    command = [sys.executable, "-m", "showtell", "chat", "--robot", "ros", "--address", bridge.address, *files]
    subprocess.run(command, input='announce "hello"\n', capture_output=True, text=True, timeout=120, check=True)
    assert published(bridge, "/speech") == [{"data": "hello"}]


def test_a_bound_turn_is_sent_with_the_sign_of_its_direction(bridge, connect):
    goals = []
    bridge.actions["/pivot"] = lambda goal: goals.append(goal) or {}
    robot = connect('primitives: {turn: {action: /pivot, type: lab_msgs/action/Pivot, message: {degrees: "{angle}"}}}')
    with Agent(robot) as agent:
        assert Session(agent).line("turn 20 degrees to the right").did == ["turn(-20)"]
    assert goals == [{"degrees": -20}]
