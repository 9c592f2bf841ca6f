"""A ROS file: Nav2's names, the topics that give the scene, and where each action's message goes."""

from __future__ import annotations

import math
from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path
from typing import Annotated, Literal

import msgspec

from showtell.agent.robots import standard
from showtell.agent.robots.domains import with_built_in
from showtell.agent.robots.ros.bindings import Binding, Name, by_key, read_bindings, read_type
from showtell.agent.robots.ros.facts import read_facts
from showtell.lexicon.errors import BadInput
from showtell.lexicon.immutable import immutable
from showtell.task_memory.documents import MAX_NUMBER, Document, read_document
from showtell.task_memory.domain import Domain
from showtell.task_memory.domain_files.formulas import BadFormula, Formulas
from showtell.task_memory.primitives import Primitive
from showtell.task_memory.scene import Fact


@immutable
class Detections:
    """A topic of vision_msgs/Detection3DArray in the `frame`. `classes` gives the kind for a class id."""

    topic: str
    frame: str
    score: float
    classes: Mapping[str, str]


@immutable
class Navigation:
    """Nav2's names, by default as its own launch files have them, and the action that it does."""

    action: str = "/navigate_to_pose"
    frame: str = "map"
    pose_topic: str = "/amcl_pose"
    pose_type: str = "geometry_msgs/msg/PoseWithCovarianceStamped"
    primitive: Primitive = standard.GO


@immutable
class RosConfig:
    """What `load_ros_config` gives. `domain` is what the user declares, beyond the built-in domain.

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
    domain: Domain | None = None


class _NavigationKeys(msgspec.Struct, frozen=True):
    action: Name | None = None
    frame: str | None = None
    pose_topic: Name | None = None
    pose_type: Document | None = None
    preconditions: Document | None = None


class _DetectionKeys(msgspec.Struct, frozen=True):
    topic: Name
    frame: str | None = None
    score: Annotated[float, msgspec.Meta(ge=0, le=1)] = 0.5
    classes: dict[str, str] = {}


class _ConfigFile(msgspec.Struct, frozen=True):
    navigation: bool | _NavigationKeys = True
    scene_topic: Name | None = None
    detections: _DetectionKeys | None = None
    silence: Literal["forever"] | Annotated[float, msgspec.Meta(ge=0.1, le=MAX_NUMBER)] = RosConfig().silence
    facts: Document | None = None
    patience: Annotated[float, msgspec.Meta(ge=0.1, le=600)] = RosConfig().patience
    primitives: dict[str, Document] = {}


def load_ros_config(path: str | Path | None, domain: Domain | None = None) -> RosConfig:
    """Reads a ROS file for a domain of the user's. With no file the robot only drives."""
    return config_from(Document({}) if path is None else read_document(Path(path)), domain)


def config_from(document: Document, domain: Domain | None = None) -> RosConfig:
    if document.content is None:
        raise document.error((), "the file is empty. A robot that only drives needs none.")
    file, declared = document.convert(_ConfigFile), domain.actions if domain else ()
    actions = by_key(declared)
    if file.navigation and document.at("primitives", standard.GO.name).content is not None:
        cause = '"go" is Nav2\'s. To give it another meaning, also write "navigation: false".'
        raise document.error(("primitives", standard.GO.name), cause)
    bindings = read_bindings(file.primitives, actions)
    navigation = _navigation(file.navigation, actions[standard.GO.name], domain)
    done = [binding.primitive for binding in bindings]
    for action in declared:
        if action not in done and not (navigation and action == navigation.primitive):
            key = min((key for key, one in actions.items() if one is action), key=len)
            cause = f'Bind "{key}" to a topic, a service or an action, under "primitives"'
            if not document.source:
                raise BadInput(f"The domain has an action that ROS cannot do yet. {cause} in a --config file.")
            raise document.error(("primitives",), f"the domain has an action that ROS cannot do yet. {cause}.")
    for written, binding in zip(file.primitives, bindings, strict=True):
        if not binding.value and (binding.primitive.gives or (binding.primitive.senses and not file.scene_topic)):
            cause = f'"{written}" needs a "value": the field of the answer that has what it gives or senses.'
            raise document.error(("primitives", written), cause)
    detections = None
    if keys := file.detections:
        detections = Detections(keys.topic, keys.frame or (navigation or Navigation()).frame, keys.score, keys.classes)
        if navigation and detections.frame != navigation.frame:
            raise document.error(("detections", "frame"), f'things must be in the goals\' frame, "{navigation.frame}".')
    facts = read_facts(file.facts, with_built_in(domain)) if file.facts else frozenset()
    silence = math.inf if file.silence == "forever" else file.silence
    return RosConfig(navigation, bindings, file.scene_topic, facts, file.patience, detections, silence, domain)


def _navigation(given: bool | _NavigationKeys, go: Primitive, domain: Domain | None) -> Navigation | None:
    if given is False:
        return None
    usual, keys, preconditions = Navigation(), _NavigationKeys() if given is True else given, go.preconditions
    if go.parameters != go.things or len(go.things) != 1:
        raise BadInput('For Nav2, the domain\'s "go" must take just a place. Or write "navigation: false" and bind it.')
    for item in keys.preconditions.items() if keys.preconditions else ():
        if go is not standard.GO:
            raise item.error((), 'the domain declares "go", so its preconditions belong there.')
        try:
            preconditions += Formulas(with_built_in(domain), go.types).conditions(item.convert(str, "a precondition"))
        except BadFormula as error:
            advice = "Your own states are declared in a domain file, which --domain names."
            raise item.error((), f"{error} {advice}") from None
    return Navigation(
        keys.action or usual.action,
        keys.frame or usual.frame,
        keys.pose_topic or usual.pose_topic,
        read_type(keys.pose_type, "topic") if keys.pose_type else usual.pose_type,
        replace(go, preconditions=preconditions),
    )
