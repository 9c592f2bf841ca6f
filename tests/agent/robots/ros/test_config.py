import re
from textwrap import dedent

import pytest

from showtell.agent.robots import standard
from showtell.agent.robots.ros import load_ros_config
from showtell.agent.robots.ros.rosbridge import websocket_url
from showtell.lexicon.errors import BadInput
from showtell.task_memory.primitives import holds, lacks
from tests.agent.robots.ros.bench import DOMAIN, EXAMPLE, domain

TEXT = EXAMPLE.read_text()


def load(path):
    return load_ros_config(path, DOMAIN)


def message_of(path, fields):
    path.write_text(TEXT.replace("    value: message\n", f"    value: message\n    message: {fields}\n"))
    return load(path).bindings[-1].message


def test_the_example_binds_the_domains_actions_and_a_built_in_one():
    config = load(EXAMPLE)
    assert {binding.primitive for binding in config.bindings} == {*DOMAIN.actions, standard.PICK}
    assert config.bindings[0].primitive.effects == config.navigation.primitive.preconditions == (lacks("docked"),)


def test_the_manuals_files_are_read(tmp_path):
    page = (EXAMPLE.parents[2] / "docs/integrating/ros.md").read_text(encoding="utf-8")
    declared, bound, detections = re.findall(r"```yaml\n(.*?)```", page, re.DOTALL)
    (path := tmp_path / "ros.yaml").write_text(bound + detections)
    config = load_ros_config(path, domain(declared))
    assert ([one.value for one in config.bindings], config.detections.classes["41"]) == (
        ["", "reading.millilitres"],
        "cup",
    )


def test_a_file_that_declares_its_actions_is_told_what_to_move_where(tmp_path):
    (path := tmp_path / "ros.yaml").write_text(
        "navigation: {preconditions: [not docked]}\nprimitives:\n  wipe:\n    parameters: [surface]\n"
        "    phrases: ['wipe {surface}']\n    preconditions: [reachable(surface), not docked]\n"
        "    effects: [clean(surface)]\n    action: /wipe\n    type: my_robot_msgs/action/Wipe\n"
    )
    with pytest.raises(BadInput, match=r'line 5: .* Declare "wipe" under "actions" in a domain file, move its phrases'):
        load_ros_config(path)
    path.write_text(re.sub(r"    (p|e).*\n", "", path.read_text()))
    changes = (EXAMPLE.parents[2] / "CHANGELOG.md").read_text(encoding="utf-8")
    upgraded = domain(dedent(re.search(r"`--config` file now only binds.*?```yaml\n(.*?)```", changes, re.DOTALL)[1]))
    assert load_ros_config(path, upgraded).bindings[0].primitive.effects == (holds("clean", "surface"),)


def test_a_domains_action_needs_a_file_that_binds_it():
    with pytest.raises(BadInput, match=r'Bind "undock" .* in a --config file'):
        load(None)
    assert load_ros_config(None, domain("states: {clean: {}}")).bindings == ()


def test_namesakes_are_bound_by_their_variants_and_a_domains_own_go_is_nav2s(tmp_path):
    declared = domain("""
actions:
  go: {parameters: {place: thing}, phrases: "go to {place}", suits: place(place), effects: "at(robot, place)", cost: 9}
  press: {parameters: {shirt: shirt}, phrases: "iron {shirt}"}
  lock door: {name: lock, variant: door, phrases: lock the door}
  lock lid: {name: lock, variant: lid, phrases: lock the lid}
""")
    bindings = "".join(f"  {key}: {{service: /s, type: a/srv/B}}\n" for key in ("press", "lock_door", "Lock lid"))
    (path := tmp_path / "ros.yaml").write_text(f"primitives:\n{bindings}")
    config = load_ros_config(path, declared)
    assert (config.navigation.primitive, *(one.primitive for one in config.bindings)) == declared.actions


def test_only_bare_numbers_and_truths_lose_their_text(tmp_path):
    assert message_of(tmp_path / "ros.yaml", '{a: 1, b: 1.5, c: "1", d: "no", e: 007, f: [False]}') == {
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
    assert message_of(tmp_path / "ros.yaml", f"\n      data: {written}") == {"data": meant}


@pytest.mark.parametrize(
    ("old", "new"),
    [("not docked", "Not Docked"), ("[docked]", "[DOCKED, not asleep]"), ("  pick:", "  Pick:"), ("\n", "\r\n")],
)
def test_a_file_as_people_write_it_gives_the_same_robot(tmp_path, old, new):
    (path := tmp_path / "ros.yaml").write_bytes(TEXT.replace(old, new).encode("utf-16"))
    assert load(str(path)) == load(EXAMPLE)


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
        ("seconds: 60", "on_halt: {}", "only a topic"),
        ("seconds: 60", "seconds: 1,000", "could be 1.000 or 1000"),
        pytest.param(TEXT, "", "is empty", id="empty"),
        ("seconds: 60", "seconds: 0", "at least 0.1"),
        ("{angular: {z: 0}}", "{data: yes}", 'write true, or put quotes around "yes"'),
        ("{angular: {z: 0}}", "{data: 0,5}", "decimal point, not a comma"),
        ("{angular: {z: 0}}", "{x: 0,5, y: 1,5}", "decimal point, not a comma"),
        ("{angular: {z: 0}}", "{data: [0,4, 0,1]}", "decimal points, not commas"),
        ("{angular: {z: 0}}", "{data:true}", "a space after the colon"),
        ("{angular: {z: 0}}", "{data: null}", "needs a value"),
        ("{angular: {z: 0}}", "{data: 1e999}", "must be a number"),
        ('"{thing}"', "“it”", "curly quote"),
        ("/undock", "/un dock", "must be a ROS name"),
        ("std_srvs/srv/Trigger", "Trigger", "package/srv/Name"),
        ("my_robot_msgs/action/Pick", "my_robot_msgs/srv/Pick", "package/action/Name"),
        ("  spin:", "  Undock:", "given twice"),
        (TEXT[TEXT.index("  charge:") :], "", 'Bind "charge" to a topic'),
        ("    value: message\n", "", '"charge" needs a "value"'),
        ("seconds: 60", "value: height", 'no use for a "value"'),
        ("seconds: 2\n", "value: data\n", "a topic gives no answer"),
        ("report.dusty", "report dusty", "such as reading.value"),
        (', millilitres: "{amount}"', "", 'must pass on "{amount}"'),
        ('"{amount}"', '"{amount.x}"', 'nothing to fill "{amount.x}"'),
        ("{way: {left", "{wya: {left", 'Did you mean "way"?'),
        ("right: -0.5", "rihgt: -0.5", 'Did you mean "right"?'),
        ("[not docked]", "[not dockd]", 'Did you mean "docked"?'),
        ("facts: [docked]", "detections: {topic: /d, frame: base_link}", "in the goals' frame"),
        ("facts: [docked]", "silence: 0", '"silence" must be'),
        ("facts: [docked]", "facts: [open(door)]", "told by the things"),
    ],
)
def test_a_broken_file_is_refused_with_its_line(tmp_path, old, new, complaint):
    path = tmp_path / "ros.yaml"
    path.write_text(TEXT.replace(old, new))
    with pytest.raises(BadInput, match=r"ros\.yaml, line \d+") as refusal:
        load(path)
    assert complaint in str(refusal.value)


def test_an_address_may_leave_out_the_scheme_and_the_port():
    assert {websocket_url(one) for one in ("127.0.0.1", "127.0.0.1:9090", "ws://127.0.0.1:9090")} == {
        "ws://127.0.0.1:9090"
    }
    for wrong in ("", "http://127.0.0.1", "127.0.0.1:port"):
        with pytest.raises(BadInput, match="not the address of a rosbridge"):
            websocket_url(wrong)
