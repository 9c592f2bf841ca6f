"""The file that maps a ROS robot's actions, services and topics to primitives."""

from __future__ import annotations

import re
from collections.abc import Mapping
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Literal, TypeAlias

from showtell.agent.robots import standard
from showtell.agent.robots.documents import Value
from showtell.agent.robots.parsing import read_document
from showtell.agent.robots.ros.facts import read_conditions, read_facts
from showtell.agent.robots.ros.messages import RosJson, template
from showtell.grammar.frames import Condition
from showtell.lexicon.hints import hint
from showtell.task_memory.primitives import Primitive
from showtell.task_memory.scene import ROBOT, SPEAKER, Fact

Channel: TypeAlias = Literal["action", "service", "topic"]

MAX_PRIMITIVES = 1_000
MAX_PARAMETERS = 6
CHANNELS: tuple[Channel, ...] = ("action", "service", "topic")
STANDARD = {"_".join(filter(None, (one.name, one.variant))): one for one in standard.EVERY if one is not standard.GO}
FEATURES = ("kind", "x", "y", "z")
_DECLARING = ("phrases", "parameters", "preconditions", "effects", "suits")
_NAME = re.compile(r"(~?/)?[A-Za-z_]\w*(/[A-Za-z_]\w*)*", re.ASCII)
_FOLDERS: dict[Channel, str] = {"action": "action", "service": "srv", "topic": "msg"}
_USUAL_SECONDS = 120.0


@dataclass(frozen=True, slots=True)
class Endpoint:
    """Something on the ROS side that can be sent a message."""

    channel: Channel
    name: str
    type: str


@dataclass(frozen=True, slots=True)
class Binding:
    """A primitive and the message that does it.

    An action or a service has `seconds` in which to answer. A message on a topic is done when they have passed.
    """

    primitive: Primitive
    endpoint: Endpoint
    message: RosJson
    seconds: float
    on_halt: RosJson = None


@dataclass(frozen=True, slots=True)
class Navigation:
    """Nav2's names, by default as its own launch files have them."""

    action: str = "/navigate_to_pose"
    frame: str = "map"
    pose_topic: str = "/amcl_pose"
    pose_type: str = "geometry_msgs/msg/PoseWithCovarianceStamped"
    preconditions: tuple[Condition, ...] = ()


@dataclass(frozen=True, slots=True)
class RosConfig:
    """What `load_ros_config` gives.

    `patience` is the time, in seconds, that the robot has to confirm a cancel or to take up a drive.
    """

    navigation: Navigation | None = Navigation()
    bindings: tuple[Binding, ...] = ()
    scene_topic: str | None = None
    facts: frozenset[Fact] = frozenset()
    patience: float = 5.0


def load_ros_config(path: str | Path) -> RosConfig:
    """Reads a configuration file, for `RosRobot`."""
    return config_from(read_document(Path(path)))


def config_from(document: Value) -> RosConfig:
    if document.content is None:
        raise document.error("the file is empty. A robot that only drives needs none.")
    parts = document.fields("the file", ("navigation", "scene_topic", "facts", "patience", "primitives"))
    config = RosConfig()
    navigation = _navigation(parts["navigation"]) if "navigation" in parts else config.navigation
    bindings: dict[str, Binding] = {}
    for written, entry in parts["primitives"].entries('"primitives"').items() if "primitives" in parts else ():
        name = written.lower()
        if navigation and name == "go":
            raise entry.error('"go" is Nav2\'s. To give it another meaning, also write "navigation: false".')
        if name in bindings:
            raise entry.error(f'"{name}" is given twice.')
        if len(bindings) == MAX_PRIMITIVES:
            raise entry.error(f"there are more than {MAX_PRIMITIVES:,} primitives, which is the limit.")
        bindings[name] = _binding(name, entry)
    return RosConfig(
        navigation,
        tuple(bindings.values()),
        _name(parts["scene_topic"], "scene_topic") if "scene_topic" in parts else None,
        read_facts(parts["facts"]) if "facts" in parts else config.facts,
        parts["patience"].number('"patience"', 0.1, 600) if "patience" in parts else config.patience,
    )


def _name(value: Value, key: str) -> str:
    """rosbridge tells only its own log of a name or a type that it cannot use, so they are checked here."""
    if not _NAME.fullmatch(name := value.text(f'"{key}"')):
        raise value.error(f'"{name}" is not a ROS name, which is letters, digits and _ between slashes.')
    return name


def _type(value: Value, channel: Channel) -> str:
    form = f"package/{_FOLDERS[channel]}/Name"
    if not re.fullmatch(rf"\w+(/{_FOLDERS[channel]})?/\w+", name := value.text('"type"'), re.ASCII):
        raise value.error(f'the type of this {channel} must have the form {form}, but I found "{name}".')
    return name


def _navigation(value: Value) -> Navigation | None:
    if isinstance(value.content, str):
        return Navigation() if value.flag('"navigation"') else None
    keys = value.fields('"navigation"', ("action", "frame", "pose_topic", "pose_type", "preconditions"))
    usual = Navigation()
    return Navigation(
        _name(keys["action"], "action") if "action" in keys else usual.action,
        keys["frame"].text('"frame"') if "frame" in keys else usual.frame,
        _name(keys["pose_topic"], "pose_topic") if "pose_topic" in keys else usual.pose_topic,
        _type(keys["pose_type"], "topic") if "pose_type" in keys else usual.pose_type,
        read_conditions(keys.get("preconditions"), standard.GO.parameters),
    )


def _binding(name: str, entry: Value) -> Binding:
    what = f'the primitive "{name}"'
    keys = entry.fields(what, (*CHANNELS, "type", "message", "seconds", "on_halt", *_DECLARING), required=("type",))
    channels = [channel for channel in CHANNELS if channel in keys]
    if len(channels) != 1:
        raise entry.error(f'{what} needs just one of "action", "service" and "topic".')
    channel = channels[0]
    if "on_halt" in keys and channel != "topic":
        raise keys["on_halt"].error('only a topic has "on_halt". An action is cancelled, and a service cannot be.')
    primitive = _primitive(name, entry, keys)
    blanks = [*primitive.parameters, *(f"{one}.{feature}" for one in primitive.parameters for feature in FEATURES)]
    blanks += ["position.x", "position.y", "position.z"] if primitive.variant else []
    for key in ("message", "on_halt"):
        if key in keys:
            keys[key].entries(f'"{key}"')
    least, usual = (0.0, 0.0) if channel == "topic" else (0.1, _USUAL_SECONDS)
    return Binding(
        primitive,
        Endpoint(channel, _name(keys[channel], channel), _type(keys["type"], channel)),
        template(keys["message"], blanks) if "message" in keys else {},
        keys["seconds"].number('"seconds"', low=least) if "seconds" in keys else usual,
        template(keys["on_halt"], ()) if "on_halt" in keys else None,
    )


def _primitive(name: str, entry: Value, keys: Mapping[str, Value]) -> Primitive:
    """One with a standard name starts from the standard declaration, and what the file gives is added to that."""
    if name in STANDARD and "parameters" in keys:
        raise keys["parameters"].error(f'"{name}" is standard, and has: {", ".join(STANDARD[name].parameters)}.')
    parameters = keys["parameters"].texts("a parameter") if "parameters" in keys else ()
    if len(parameters) > MAX_PARAMETERS or len(set(parameters)) < len(parameters):
        raise keys["parameters"].error(f"there may be up to {MAX_PARAMETERS} parameters, each with a name of its own.")
    for one in parameters:
        if not one.isidentifier() or one in (ROBOT, SPEAKER, "position"):
            raise keys["parameters"].error(f'"{one}" cannot name a parameter. Use another word, or a list of words.')
    base = STANDARD.get(name, Primitive(name, parameters))
    phrases = keys["phrases"].items() if "phrases" in keys else []
    if not (phrases or base.phrases):
        raise entry.error(f'"{name}" needs "phrases", unless it has a standard name.{hint(name, STANDARD)}')
    for phrase in phrases:
        words = phrase.text("a phrase").split()
        if sorted(word for word in words if {*word} & {*"{}"}) != sorted(f"{{{one}}}" for one in base.parameters):
            wanted = ", ".join(f"{{{one}}}" for one in base.parameters) or "no braces, as there are no parameters"
            raise phrase.error(f"this phrase must have {wanted}.")
    return replace(
        base,
        phrases=(*base.phrases, *(phrase.text("a phrase") for phrase in phrases)),
        preconditions=(*base.preconditions, *read_conditions(keys.get("preconditions"), base.parameters)),
        effects=(*base.effects, *read_conditions(keys.get("effects"), base.parameters, effects=True)),
        suits=(*base.suits, *read_conditions(keys.get("suits"), base.parameters)),
    )
