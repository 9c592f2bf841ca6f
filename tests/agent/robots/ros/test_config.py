import re
from pathlib import Path

import pytest

from agent.robots import standard
from agent.robots.ros import load_config
from agent.robots.ros.link import websocket_url
from lexicon.errors import BadInput
from task_memory.primitives import holds, lacks

EXAMPLE = Path(__file__).parents[4] / "examples/robots/ros.yaml"


def test_the_example_declares_its_primitives():
    config = load_config(EXAMPLE)
    undock, pick, _ = (binding.primitive for binding in config.bindings)
    assert undock.effects == config.navigation.preconditions == (lacks("docked"),)
    assert pick == standard.PICK


def test_the_manuals_primitive_is_read(tmp_path):
    page = (EXAMPLE.parents[2] / "docs/ros.md").read_text(encoding="utf-8")
    (path := tmp_path / "ros.yaml").write_text(re.search(r"```yaml\n(.*?)```", page, re.DOTALL)[1])
    assert load_config(path).bindings[0].primitive.preconditions == (holds("reachable", "surface"), lacks("docked"))


def test_only_bare_numbers_and_truths_lose_their_text(tmp_path):
    path = tmp_path / "ros.yaml"
    path.write_text(EXAMPLE.read_text().replace("{data: true}", '{a: 1, b: 1.5, c: "1", d: no, e: 007, f: [False]}'))
    assert load_config(path).bindings[-1].message == {"a": 1, "b": 1.5, "c": "1", "d": "no", "e": "007", "f": [False]}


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
    ],
)
def test_a_broken_file_is_refused_with_its_line(tmp_path, old, new, complaint):
    path = tmp_path / "ros.yaml"
    path.write_text(EXAMPLE.read_text().replace(old, new))
    with pytest.raises(BadInput, match=r"ros\.yaml, line \d+") as refusal:
        load_config(path)
    assert complaint in str(refusal.value)


def test_an_address_may_leave_out_the_scheme_and_the_port():
    assert {websocket_url(one) for one in ("127.0.0.1", "127.0.0.1:9090", "ws://127.0.0.1:9090")} == {
        "ws://127.0.0.1:9090"
    }
    for wrong in ("", "http://127.0.0.1", "127.0.0.1:port"):
        with pytest.raises(BadInput, match="not the address of a rosbridge"):
            websocket_url(wrong)
