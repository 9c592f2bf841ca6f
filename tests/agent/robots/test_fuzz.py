"""Whatever is done to a world, a ROS file, a message or a console line, it is read whole or refused with a cause."""

import copy
import json
import math
from contextlib import suppress
from dataclasses import fields, replace
from pathlib import Path

import yaml
from hypothesis import given, settings
from hypothesis import strategies as st

from showtell import Action, BadInput, Location, RobotError, SimulatedClock, Simulator, Thing
from showtell.agent.robots.contract import check_scene
from showtell.agent.robots.domains import load_domain
from showtell.agent.robots.ros import DryLink, RosConfig, RosRobot
from showtell.agent.robots.ros.config import config_from
from showtell.agent.robots.ros.senses import Senses
from showtell.agent.robots.simulator.directions import USAGE, direct
from showtell.agent.robots.sources import Belief
from showtell.agent.robots.thing_entries import ThingKeys
from showtell.agent.robots.worlds import BUNDLED, load_world, world_from
from showtell.task_memory.documents import parse_document

THING_KEYS = ThingKeys.__struct_encode_fields__
SEEDED = settings(max_examples=150, derandomize=True, deadline=None, database=None)

WORLDS = [(BUNDLED / f"{name}.yaml").read_text() for name in ("blocks", "bell", "sorting")]
ROS_DOMAIN = load_domain(Path(__file__).parents[3] / "examples/robots/ros_domain.yaml")
CONFIG = (Path(__file__).parents[3] / "examples/robots/ros.yaml").read_text()
MESSAGE = """{"things": {"1": {"kind": "box", "container": true, "at": "hallway", "position": [1, 2, 0.8]},
"2": {"kind": "cup", "in": "1"}}, "holding": "2", "facts": ["docked"], "complete": false}"""
HOME, PATROL, BLOCKS = map(load_world, ("home", "patrol", "blocks"))

NUMBERS = f"0 -1 1 0.5 0,5 1,000 1e6 -1e6 1e-320 1e999 .nan nan .inf -inf 0x10 1_0 ٣ ² {'9' * 5000}".split()
WORDS = (
    "me Me robot table bin hall hallway 1 2 thing true No ~ null '' \"\" on pick put go put_on {thing} '{thing.x}' "
    "'{position.x}' open(thing) 'on(thing,me)' holding(robot) not( é 整 \x00 \x1b \x85 \u2028 \ufeff \u202e “a” "
    '"\\ud800" "\\0" *a &a <<  !!binary !!python/object:os.system !x ? | > - , : # % @ ` --- ... [ ] { } [] {}'
).split(" ")
LISTS = ("[0, 0, 0]", "[1e6, 1e6, 1e6]", "[1e-9, 0, 5]", "[0, 1, 0, 1]", "[1e-320, 0, 0, 0]", "[[a]]", "[~]", "&a [*a]")
scraps = st.sampled_from([*NUMBERS, *WORDS]) | st.sampled_from(LISTS) | st.text(max_size=4)
keys = st.sampled_from([*THING_KEYS, *"<< things robot parameters effects suits preconditions message on_halt".split()])


def written(tree):
    """As YAML, with each scalar as it stands, so that a scrap may be any piece of syntax."""
    if isinstance(tree, dict):
        return "{" + ",\n ".join(f"{key}: {written(value)}" for key, value in tree.items()) + "}"
    return f"[{', '.join(map(written, tree))}]" if isinstance(tree, list) else tree


def slots(tree):
    for key in tree if isinstance(tree, dict) else range(len(tree)) if isinstance(tree, list) else ():
        yield tree, key
        yield from slots(tree[key])


@st.composite
def mutants(draw, text):
    """The document with a few of its parts replaced, dropped, renamed or copied, or its text cut about."""
    if draw(st.integers(0, 4)) == 0:
        start = draw(st.integers(0, len(text)))
        return text[:start] + draw(scraps) + text[start + draw(st.integers(0, 9)) :]
    tree = yaml.load(text, getattr(yaml, "CBaseLoader", yaml.BaseLoader))
    for holder, key in slots(tree):
        if isinstance(holder[key], str) and "{" in holder[key]:
            holder[key] = json.dumps(holder[key])
    for _ in range(draw(st.integers(1, 3))):
        spots = list(slots(tree)) or [({"": ""}, "")]
        (holder, key), (other, other_key) = draw(st.sampled_from(spots)), draw(st.sampled_from(spots))
        change = draw(st.sampled_from(["replace", "copy", "drop", "add", "rename"]))
        if change == "drop":
            del holder[key]
        elif change in ("replace", "copy") or isinstance(holder, list):
            holder[key] = copy.deepcopy(other[other_key]) if change == "copy" else draw(scraps)
        elif change == "add":
            holder[draw(keys)] = draw(scraps)
        else:
            holder[draw(keys | scraps)] = holder.pop(key)
    return written(tree)


def assert_sound(scene):
    check_scene(scene)
    for thing in scene.things.values():
        assert all(map(math.isfinite, (*(thing.position or ()), *(thing.extent or ()), *thing.orientation)))
    "".join(scene.reported_facts()).encode()


def assert_says_where(error):
    assert str(error).startswith("file, line ")
    assert len(str(error).encode()) < 3000


@SEEDED
@given(st.sampled_from(WORLDS).flatmap(mutants))
def test_a_world(text):
    try:
        world = world_from(parse_document(text, "file"))
    except BadInput as error:
        assert_says_where(error)
    else:
        assert all(thing.position and thing.extent for thing in world.scene.things.values())
        assert_sound(Simulator(world, SimulatedClock(), partial=True).scene())


@SEEDED
@given(mutants(CONFIG))
def test_a_ros_configuration(text):
    try:
        config = config_from(parse_document(text, "file"), ROS_DOMAIN)
    except BadInput as error:
        assert_says_where(error)
        return
    robot = RosRobot(DryLink(str.encode), config=config, world=PATROL)
    for primitive in robot.primitives:
        words = next((binding.words for binding in config.bindings if binding.primitive is primitive), {})
        values = {name: next(iter(words.get(name, [1.0]))) for name in primitive.values}
        robot.start(Action(primitive.name, ("hallway",) * len(primitive.things), primitive.variant, values=values))
        assert robot.poll().status != "failed"
    json.dumps([binding.message for binding in config.bindings], allow_nan=False)
    robot.close()


json_values = st.recursive(
    st.none() | st.floats() | st.integers() | st.just(10**400) | st.sampled_from(["pose", "map", "1"]),
    lambda inner: (
        st.lists(inner, max_size=2)
        | st.dictionaries(st.sampled_from(["pose", "position", "x", "y", "header", "frame_id", "data"]), inner)
    ),
    max_leaves=6,
)


@SEEDED
@given(mutants(MESSAGE).map(lambda text: {"data": text}) | json_values, json_values)
def test_messages_from_ros(scene, pose):
    senses = Senses(PATROL.scene, RosConfig(scene_topic="file"))
    for topic, receive in senses.topics().items():
        receive(pose if "Pose" in topic.type else scene)
    for _ in ("scene", "pose"):
        with suppress(RobotError):
            senses.scene(driving=False)
    assert_sound(senses.scene(driving=False))


spots = st.tuples(*[st.sampled_from([0.0, 0.02, 0.1, 0.5])] * 3)
detected = st.builds(
    Thing,
    st.sampled_from(["a", "b", "c", "table", "bin"]),
    st.just("box"),
    container=st.booleans(),
    location=st.none() | st.builds(Location, st.sampled_from(["on", "in"]), st.sampled_from(["a", "b", "table", "z"])),
    position=st.none() | spots | spots.map(list),
    extent=st.none() | spots,
)
spoiled = st.builds(
    lambda thing, key, value: replace(thing, **{key: value}),
    detected,
    st.sampled_from([field.name for field in fields(Thing)]),
    json_values | st.tuples(st.floats(), st.floats(), st.floats()),
)


@SEEDED
@given(st.lists(st.lists(detected | detected | spoiled, max_size=3), max_size=3))
def test_a_detector(looks):
    class Detector:
        def things(self):
            return looks.pop()

    belief = Belief(BLOCKS.scene, Detector())
    while looks:
        with suppress(RobotError):
            assert_sound(belief.scene())


ids = st.sampled_from([*HOME.scene.things, "robot", "new"])
lines = st.one_of(
    st.builds("/add {} {{kind: box, {}: {}, {}: {}}}".format, st.just("new") | scraps, keys, scraps, keys, ids),
    st.builds("/add {} {{kind: box, {}: {}}}".format, st.just("new") | scraps, keys, scraps),
    st.builds("/set {} {} {}".format, ids, keys, scraps | ids),
    st.builds("/move {} {} {}".format, ids, st.sampled_from(["on", "in", "at", "to"]), ids | scraps),
    st.builds("/move {} to {} {} {}".format, ids, *[st.sampled_from(NUMBERS)] * 3),
    st.builds("/remove {}".format, ids),
    st.builds("{} {} {}".format, st.sampled_from(list(USAGE)), st.sampled_from(["pick", "bump"]) | scraps, scraps),
)


@SEEDED
@given(st.lists(lines, max_size=8), st.booleans())
def test_console_lines(lines, partial):
    robot = Simulator(HOME, SimulatedClock(), partial=partial)
    for line in lines:
        before = robot.truth()
        try:
            assert "\x1b" not in direct(robot, line)
        except BadInput as error:
            assert robot.truth() is before
            assert "\x1b" not in str(error)
        assert_sound(robot.truth())
        assert_sound(robot.scene())
