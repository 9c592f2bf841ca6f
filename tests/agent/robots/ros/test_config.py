import re
from pathlib import Path

import pytest

from showtell.agent.robots import standard
from showtell.agent.robots.ros import load_ros_config
from showtell.agent.robots.ros.rosbridge import websocket_url
from showtell.lexicon.errors import BadInput
from showtell.task_memory.primitives import holds, lacks

EXAMPLE = Path(__file__).parents[4] / "examples/robots/ros.yaml"


def test_the_example_declares_its_primitives():
    config = load_ros_config(EXAMPLE)
    undock, pick, _ = (binding.primitive for binding in config.bindings)
    assert undock.effects == config.navigation.preconditions == (lacks("docked"),)
    assert pick == standard.PICK


def test_the_manuals_primitive_is_read(tmp_path):
    page = (EXAMPLE.parents[2] / "docs/ros.md").read_text(encoding="utf-8")
    (path := tmp_path / "ros.yaml").write_text(re.search(r"```yaml\n(.*?)```", page, re.DOTALL)[1])
    assert load_ros_config(path).bindings[0].primitive.preconditions == (holds("reachable", "surface"), lacks("docked"))


def test_only_bare_numbers_and_truths_lose_their_text(tmp_path):
    path = tmp_path / "ros.yaml"
    path.write_text(EXAMPLE.read_text().replace("{data: true}", '{a: 1, b: 1.5, c: "1", d: "no", e: 007, f: [False]}'))
    assert load_ros_config(path).bindings[-1].message == {
        "a": 1,
        "b": 1.5,
        "c": "1",
        "d": "no",
        "e": "007",
        "f": [False],
    }


@pytest.mark.parametrize(
    ("written", "meant"),
    [("0,5", 0.5), (".5", 0.5), ("+1", 1), ("2.", 2.0), ("1e-3", 0.001), ("!!str 1", "1"), ("[1,2]", [1, 2])],
)
def test_a_number_in_a_message_is_sent_as_one(tmp_path, written, meant):
    (path := tmp_path / "ros.yaml").write_text(EXAMPLE.read_text().replace(" {data: true}", f"\n      data: {written}"))
    assert load_ros_config(path).bindings[-1].message == {"data": meant}


@pytest.mark.parametrize(
    ("old", "new"),
    [("not docked", "Not Docked"), ("[docked]", "[DOCKED, not asleep]"), ("  pick:", "  Pick:"), ("\n", "\r\n")],
)
def test_a_file_as_people_write_it_gives_the_same_robot(tmp_path, old, new):
    (path := tmp_path / "ros.yaml").write_bytes(EXAMPLE.read_text().replace(old, new).encode("utf-16"))
    assert load_ros_config(str(path)) == load_ros_config(EXAMPLE)


@pytest.mark.parametrize(
    ("old", "new", "complaint"),
    [
        ("service:", "servcie:", 'Did you mean "service"?'),
        ("    service: /undock\n", "", 'just one of "action", "service" and "topic"'),
        ("    type: std_srvs/srv/Trigger\n", "", 'needs a value for "type"'),
        ("  pick:", "  pik:", 'Did you mean "pick"?'),
        ("  pick:", "  go:", "Nav2's"),
        ("{thing.x}", "{thign.x}", 'Did you mean "thing.x"?'),
        ('"{thing}"', "{thing}", 'put quotes around "{thing}"'),
        ("twirl", '"twirl {thing}"', "no parameters"),
        ("effects: [not docked]", "effects: [open(door)]", '"door" is not a parameter'),
        ("effects: [not docked]", "effects: [at(robot, me)]", "put quotes around one with a comma"),
        ("seconds: 60", "on_halt: {}", "only a topic"),
        ("seconds: 60", "seconds: 1,000", "could be 1.000 or 1000"),
        pytest.param(EXAMPLE.read_text(), "", "is empty", id="empty"),
        ("seconds: 60", "seconds: 0", "at least 0.1"),
        ("{data: true}", "{data: yes}", 'write true, or put quotes around "yes"'),
        ("{data: true}", "{data: 0,5}", "decimal point, not a comma"),
        ("{data: true}", "{x: 0,5, y: 1,5}", "decimal point, not a comma"),
        ("{data: true}", "{data: [0,4, 0,1]}", "decimal points, not commas"),
        ("{data: true}", "{data:true}", "a space after the colon"),
        ("{data: true}", "{data: null}", "needs a value"),
        ("{data: true}", "{data: 1e999}", "must be a number"),
        ('"{thing}"', "“it”", "curly quote"),
        ("/undock", "/un dock", "must be a ROS name"),
        ("std_srvs/srv/Trigger", "Trigger", "package/srv/Name"),
        ("my_robot_msgs/action/Pick", "my_robot_msgs/srv/Pick", "package/action/Name"),
        ("  spin:", "  Undock:", "given twice"),
        ("twirl]", "twirl]\n    parameters: [a, a]", "a name of its own"),
        ("twirl]", "twirl]\n    parameters: a, b", "cannot name a parameter"),
        ("twirl]", '"twirl {"]', "no braces"),
        ("seconds: 60", "preconditions: reachabel(thing)", 'Did you mean "reachable"?'),
        ("seconds: 60", "effects: on(thing)", "about two things"),
        ("seconds: 60", "effects: open(robot)", "of the robot"),
        ("facts: [docked]", "facts: [open(door)]", "told by the things"),
    ],
)
def test_a_broken_file_is_refused_with_its_line(tmp_path, old, new, complaint):
    path = tmp_path / "ros.yaml"
    path.write_text(EXAMPLE.read_text().replace(old, new))
    with pytest.raises(BadInput, match=r"ros\.yaml, line \d+") as refusal:
        load_ros_config(path)
    assert complaint in str(refusal.value)


def test_an_address_may_leave_out_the_scheme_and_the_port():
    assert {websocket_url(one) for one in ("127.0.0.1", "127.0.0.1:9090", "ws://127.0.0.1:9090")} == {
        "ws://127.0.0.1:9090"
    }
    for wrong in ("", "http://127.0.0.1", "127.0.0.1:port"):
        with pytest.raises(BadInput, match="not the address of a rosbridge"):
            websocket_url(wrong)
