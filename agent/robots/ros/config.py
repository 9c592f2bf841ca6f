"""The file that maps a ROS robot's actions, services and topics to primitives."""

from __future__ import annotations

import math
import re
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Annotated, Literal, TypeAlias

import msgspec

from showtell.agent.robots import standard
from showtell.agent.robots.ros.facts import read_conditions, read_facts
from showtell.agent.robots.ros.messages import RosJson, template
from showtell.grammar.frames import Condition
from showtell.lexicon.hints import hint
from showtell.task_memory.documents import MAX_NUMBER, Document, NotNegative, read_document
from showtell.task_memory.primitives import Primitive
from showtell.task_memory.scene import ROBOT, SPEAKER, Fact

Channel: TypeAlias = Literal["action", "service", "topic"]

MAX_PRIMITIVES = 1_000
MAX_PARAMETERS = 6
CHANNELS: tuple[Channel, ...] = ("action", "service", "topic")
STANDARD = {"_".join(filter(None, (one.name, one.variant))): one for one in standard.EVERY if one is not standard.GO}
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
    blanks: Mapping[str, str | float] = field(default_factory=dict)
    """What the message may have in braces, each with a value of the type that it will be given."""


@dataclass(frozen=True, slots=True)
class Detections:
    """A topic of vision_msgs/Detection3DArray in the `frame`. `classes` gives the kind for a class id."""

    topic: str
    frame: str
    score: float
    classes: Mapping[str, str]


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

    `patience` is the time, in seconds, that ROS has to take up a goal, to confirm a cancel, and between two feedback
    messages of a drive. `silence` is the time after its last message for which a topic's things are believed.
    """

    navigation: Navigation | None = Navigation()
    bindings: tuple[Binding, ...] = ()
    scene_topic: str | None = None
    facts: frozenset[Fact] = frozenset()
    patience: float = 5.0
    detections: Detections | None = None
    silence: float = 10.0


# rosbridge tells only its own log of a name or a type that it cannot use, so they are checked here.
_Name = Annotated[
    str,
    msgspec.Meta(
        pattern=r"(?a)^(~?/)?[A-Za-z_]\w*(/[A-Za-z_]\w*)*$",
        description="a ROS name, which is letters, digits and _ between slashes",
    ),
]


class _NavigationKeys(msgspec.Struct, frozen=True):
    action: _Name | None = None
    frame: str | None = None
    pose_topic: _Name | None = None
    pose_type: Document | None = None
    preconditions: Document | None = None


class _DetectionKeys(msgspec.Struct, frozen=True):
    topic: _Name
    frame: str | None = None
    score: Annotated[float, msgspec.Meta(ge=0, le=1)] = 0.5
    classes: dict[str, str] = {}


class _PrimitiveKeys(msgspec.Struct, frozen=True):
    type: Document
    action: _Name | None = None
    service: _Name | None = None
    topic: _Name | None = None
    message: dict[str, Document] | None = None
    seconds: NotNegative | None = None
    on_halt: dict[str, Document] | None = None
    phrases: tuple[str, ...] = ()
    parameters: tuple[str, ...] | None = None
    preconditions: Document | None = None
    effects: Document | None = None
    suits: Document | None = None


class _ConfigFile(msgspec.Struct, frozen=True):
    navigation: bool | _NavigationKeys = True
    scene_topic: _Name | None = None
    detections: _DetectionKeys | None = None
    silence: Literal["forever"] | Annotated[float, msgspec.Meta(ge=0.1, le=MAX_NUMBER)] = RosConfig().silence
    facts: Document | None = None
    patience: Annotated[float, msgspec.Meta(ge=0.1, le=600)] = RosConfig().patience
    primitives: dict[str, Document] = {}


def load_ros_config(path: str | Path) -> RosConfig:
    """Reads a configuration file, for `RosRobot`."""
    return config_from(read_document(Path(path)))


def config_from(document: Document) -> RosConfig:
    if document.content is None:
        raise document.error((), "the file is empty. A robot that only drives needs none.")
    file = document.convert(_ConfigFile)
    navigation = _navigation(file.navigation)
    bindings: dict[str, Binding] = {}
    for written, entry in file.primitives.items():
        name = written.lower()
        if navigation and name == "go":
            raise entry.error((), '"go" is Nav2\'s. To give it another meaning, also write "navigation: false".')
        if name in bindings:
            raise entry.error((), f'"{name}" is given twice.')
        if len(bindings) == MAX_PRIMITIVES:
            raise entry.error((), f"there are more than {MAX_PRIMITIVES:,} primitives, which is the limit.")
        bindings[name] = _binding(name, entry)
    facts = read_facts(file.facts) if file.facts else frozenset()
    detections = None
    if keys := file.detections:
        detections = Detections(keys.topic, keys.frame or (navigation or Navigation()).frame, keys.score, keys.classes)
        if navigation and detections.frame != navigation.frame:
            raise document.error(("detections", "frame"), f'things must be in the goals\' frame, "{navigation.frame}".')
    silence = math.inf if file.silence == "forever" else file.silence
    return RosConfig(navigation, tuple(bindings.values()), file.scene_topic, facts, file.patience, detections, silence)


def _type(value: Document, channel: Channel) -> str:
    form = f"package/{_FOLDERS[channel]}/Name"
    if not re.fullmatch(rf"\w+(/{_FOLDERS[channel]})?/\w+", name := value.convert(str, '"type"'), re.ASCII):
        raise value.error((), f'the type of this {channel} must have the form {form}, but I found "{name}".')
    return name


def _navigation(keys: bool | _NavigationKeys) -> Navigation | None:
    usual = Navigation()
    if isinstance(keys, bool):
        return usual if keys else None
    return Navigation(
        keys.action or usual.action,
        keys.frame or usual.frame,
        keys.pose_topic or usual.pose_topic,
        _type(keys.pose_type, "topic") if keys.pose_type else usual.pose_type,
        read_conditions(keys.preconditions, standard.GO.parameters),
    )


def _binding(name: str, entry: Document) -> Binding:
    what = f'the primitive "{name}"'
    keys = entry.convert(_PrimitiveKeys, what)
    targets = zip(CHANNELS, (keys.action, keys.service, keys.topic), strict=True)
    given = [(channel, target) for channel, target in targets if target]
    if len(given) != 1:
        raise entry.error((), f'{what} needs just one of "action", "service" and "topic".')
    channel, target = given[0]
    if keys.on_halt is not None and channel != "topic":
        raise entry.error(("on_halt",), 'only a topic has "on_halt". An action is cancelled, and a service cannot be.')
    least, usual = (0.0, 0.0) if channel == "topic" else (0.1, _USUAL_SECONDS)
    if keys.seconds is not None and keys.seconds < least:
        raise entry.error(("seconds",), f'"seconds" must be at least {least:g}, for the {channel} to answer.')
    primitive = _primitive(name, entry, keys)
    blanks: dict[str, str | float] = {f"{one}{part}": "text" for one in primitive.parameters for part in ("", ".kind")}
    points = [*primitive.parameters, "position"] if primitive.variant else primitive.parameters
    blanks |= {f"{one}.{axis}": 0.5 for one in points for axis in "xyz"}
    return Binding(
        primitive,
        Endpoint(channel, target, _type(keys.type, channel)),
        template(entry.at("message"), blanks) if keys.message else {},
        usual if keys.seconds is None else keys.seconds,
        None if keys.on_halt is None else template(entry.at("on_halt"), ()),
        blanks,
    )


def _primitive(name: str, entry: Document, keys: _PrimitiveKeys) -> Primitive:
    """One with a standard name starts from the standard declaration, and what the file gives is added to that."""
    if name in STANDARD and keys.parameters is not None:
        raise entry.error(("parameters",), f'"{name}" is standard, and has: {", ".join(STANDARD[name].parameters)}.')
    parameters = keys.parameters or ()
    if len(parameters) > MAX_PARAMETERS or len(set(parameters)) < len(parameters):
        raise entry.error(
            ("parameters",), f"there may be up to {MAX_PARAMETERS} parameters, each with a name of its own."
        )
    for one in parameters:
        if not one.isidentifier() or one in (ROBOT, SPEAKER, "position"):
            raise entry.error(
                ("parameters",), f'"{one}" cannot name a parameter. Use another word, or a list of words.'
            )
    base = STANDARD.get(name, Primitive(name, parameters))
    if not (keys.phrases or base.phrases):
        raise entry.error((), f'"{name}" needs "phrases", unless it has a standard name.{hint(name, STANDARD)}')
    for index, phrase in enumerate(keys.phrases):
        words = phrase.split()
        if sorted(word for word in words if {*word} & {*"{}"}) != sorted(f"{{{one}}}" for one in base.parameters):
            wanted = ", ".join(f"{{{one}}}" for one in base.parameters) or "no braces, as there are no parameters"
            raise entry.error(("phrases", index), f"this phrase must have {wanted}.")
    return replace(
        base,
        phrases=(*base.phrases, *keys.phrases),
        preconditions=(*base.preconditions, *read_conditions(keys.preconditions, base.parameters)),
        effects=(*base.effects, *read_conditions(keys.effects, base.parameters, effects=True)),
        suits=(*base.suits, *read_conditions(keys.suits, base.parameters)),
    )
