"""The file that maps a ROS robot's actions, services and topics to primitives."""

from __future__ import annotations

import json
import re
from collections.abc import Collection, Mapping
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Literal, TypeAlias

from agent.robots import standard
from agent.robots.documents import Value, hint, read_document
from grammar.frames import Condition, Holds, Negated, Ref, Slot
from task_memory.primitives import Primitive
from task_memory.scene import ROBOT, SPEAKER, Fact

Json: TypeAlias = "bool | int | float | str | list[Json] | dict[str, Json] | None"
Channel: TypeAlias = Literal["action", "service", "topic"]

CHANNELS: tuple[Channel, ...] = ("action", "service", "topic")
STANDARD = {
    "_".join(filter(None, (one.name, one.variant))): one for one in (*standard.ARM, standard.PUT_AT, *standard.HANDLING)
}
FEATURES = ("kind", "x", "y", "z")
_DECLARING = ("phrases", "parameters", "preconditions", "effects", "suits")
_BLANK = re.compile(r"\{([\w.]+)\}")
_FACT = re.compile(r"([^(),]+?)\s*(?:\(([^()]*)\))?")
_NUMBER = re.compile(r"-?(0|[1-9]\d{0,17})(\.\d+)?([eE][-+]?\d{1,2})?")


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
    message: Json
    seconds: float
    on_halt: Json = None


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
    """`patience` is the time, in seconds, that the robot has to confirm a cancel or to take up a drive."""

    navigation: Navigation | None = Navigation()
    bindings: tuple[Binding, ...] = ()
    scene_topic: str | None = None
    facts: frozenset[Fact] = frozenset()
    patience: float = 5.0


def load_config(path: Path) -> RosConfig:
    parts = read_document(path).fields("the file", ("navigation", "scene_topic", "facts", "patience", "primitives"))
    config = RosConfig()
    listed = parts["primitives"].entries('"primitives"') if "primitives" in parts else {}
    navigation = _navigation(parts["navigation"]) if "navigation" in parts else config.navigation
    if navigation and "go" in listed:
        raise listed["go"].error('"go" is Nav2\'s. To give it another meaning, also write "navigation: false".')
    return RosConfig(
        navigation,
        tuple(_binding(name, entry) for name, entry in listed.items()),
        parts["scene_topic"].text('"scene_topic"') if "scene_topic" in parts else None,
        frozenset(map(read_fact, parts["facts"].items() if "facts" in parts else ())),
        parts["patience"].number('"patience"', 0.1, 600) if "patience" in parts else config.patience,
    )


def _navigation(value: Value) -> Navigation | None:
    if isinstance(value.content, str):
        return Navigation() if value.flag('"navigation"') else None
    keys = value.fields('"navigation"', ("action", "frame", "pose_topic", "pose_type", "preconditions"))
    preconditions = _conditions(keys.pop("preconditions", None), standard.GO.parameters)
    return Navigation(**{key: one.text(f'"{key}"') for key, one in keys.items()}, preconditions=preconditions)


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
    blanks += ["position.x", "position.y", "position.z"] if primitive.name == "put" else []
    for key in {"message", "on_halt"} & keys.keys():
        keys[key].entries(f'"{key}"')
    return Binding(
        primitive,
        Endpoint(channel, keys[channel].text(f'"{channel}"'), keys["type"].text('"type"')),
        _template(keys["message"], blanks) if "message" in keys else {},
        keys["seconds"].number('"seconds"', low=0) if "seconds" in keys else 0.0 if channel == "topic" else 120.0,
        _template(keys["on_halt"], ()) if "on_halt" in keys else None,
    )


def _primitive(name: str, entry: Value, keys: Mapping[str, Value]) -> Primitive:
    """One with a standard name starts from the standard declaration, and what the file gives is added to that."""
    if name in STANDARD and "parameters" in keys:
        raise keys["parameters"].error(f'"{name}" is standard, and has: {", ".join(STANDARD[name].parameters)}.')
    parameters = keys["parameters"].texts("a parameter") if "parameters" in keys else ()
    base = STANDARD.get(name, Primitive(name, parameters))
    phrases = keys["phrases"].items() if "phrases" in keys else []
    if not (phrases or base.phrases):
        raise entry.error(f'"{name}" needs "phrases", unless it has a standard name.{hint(name, STANDARD)}')
    for phrase in phrases:
        if sorted(_BLANK.findall(phrase.text("a phrase"))) != sorted(base.parameters):
            wanted = ", ".join(f"{{{one}}}" for one in base.parameters) or "no braces, as there are no parameters"
            raise phrase.error(f"this phrase must have {wanted}.")
    return replace(
        base,
        phrases=(*base.phrases, *(phrase.text("a phrase") for phrase in phrases)),
        preconditions=(*base.preconditions, *_conditions(keys.get("preconditions"), base.parameters)),
        effects=(*base.effects, *_conditions(keys.get("effects"), base.parameters)),
        suits=(*base.suits, *_conditions(keys.get("suits"), base.parameters)),
    )


def read_fact(value: Value) -> Fact:
    """A fact as it is reported: "docked", "open(door)", "on(cup, table)"."""
    text = value.text("a fact")
    if not (match := _FACT.fullmatch(text)):
        raise value.error(f'"{text}" is not of the form name(a, b). In a list, put quotes around one with a comma.')
    return (match[1], *(term.strip() for term in (match[2] or "").split(",") if term.strip()))


def _conditions(listing: Value | None, parameters: Collection[str]) -> tuple[Condition, ...]:
    conditions: list[Condition] = []
    for item in listing.items() if listing else ():
        relation, *terms = read_fact(item)
        known = (*parameters, ROBOT, SPEAKER)
        for term in terms:
            if term not in known:
                raise item.error(f'"{term}" is not a parameter.{hint(term, known)}')
        said = Holds(relation.removeprefix("not "), tuple(Slot(t) if t in parameters else Ref(t) for t in terms))
        conditions.append(Negated(said) if relation.startswith("not ") else said)
    return tuple(conditions)


def _template(value: Value, blanks: Collection[str]) -> Json:
    match value.content:
        case dict(entries):
            if len(entries) == 1 and (key := next(iter(entries))) in blanks and entries[key].content is None:
                raise value.error(f'put quotes around "{{{key}}}".')
            return {key: _template(one, blanks) for key, one in entries.items()}
        case list(items):
            return [_template(item, blanks) for item in items]
        case str(text):
            for blank in _BLANK.findall(text):
                if blank not in blanks:
                    raise value.error(f'there is nothing to fill "{{{blank}}}" with.{hint(blank, blanks)}')
            typed = not value.quoted and (text.lower() in ("true", "false") or _NUMBER.fullmatch(text))
            scalar: Json = json.loads(text.lower()) if typed else text
            return scalar
    return None


def filled(template: Json, values: Mapping[str, str | float]) -> Json:
    """The message with its blanks filled. A blank on its own keeps its type. Raises `KeyError` for a missing one."""
    match template:
        case dict():
            return {key: filled(one, values) for key, one in template.items()}
        case list():
            return [filled(one, values) for one in template]
        case str():
            whole = _BLANK.fullmatch(template)
            return values[whole[1]] if whole else _BLANK.sub(lambda blank: str(values[blank[1]]), template)
    return template
