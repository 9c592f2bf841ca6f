"""Checks at the start that topics can carry their messages, since rosbridge drops a wrong one without a word.

Each message is published on a private topic of the same type, and must come back. That asks the very code that will
convert the real messages, and needs no model of ROS's types here.
"""

from __future__ import annotations

import json
import time
import uuid
from collections.abc import Iterator, Mapping, Sequence
from typing import Protocol

from showtell.agent.robots.protocol import RobotError
from showtell.agent.robots.ros.bindings import Endpoint
from showtell.agent.robots.ros.link import LOST, PendingCall
from showtell.agent.robots.ros.messages import RosJson
from showtell.lexicon.errors import BadInput
from showtell.lexicon.hints import hint

PRIVATE = "/_showtell"
_TOPIC_TYPE = Endpoint("service", "/rosapi/topic_type", "rosapi_msgs/srv/TopicType")
_FORMS = {bool: "true or false", int: "a whole number", float: "a number", str: "text", list: "a list", dict: "fields"}
_CONVERTED = {(int, float), (list, str), (str, dict)}
"""What rosbridge may take for another type: a whole number, a list of bytes, and "now" for a time."""


class Publishing(Protocol):
    def prepare(self, endpoint: Endpoint) -> None: ...

    def forget(self, topic: Endpoint) -> None: ...

    def send(self, endpoint: Endpoint, message: RosJson, seconds: float) -> PendingCall: ...


def check_topics(link: Publishing, samples: Mapping[Endpoint, Sequence[RosJson]], seconds: float) -> None:
    """Raises `BadInput`. A message that has not come back in `seconds` is taken to have been dropped."""
    for topic in samples:
        _check_type(link, topic, seconds)
    samples = {topic: messages for topic, messages in samples.items() if messages}
    private = {topic.type: Endpoint("topic", f"{PRIVATE}/check_{uuid.uuid4().hex}", topic.type) for topic in samples}
    for twin in private.values():
        link.prepare(twin)
    try:
        for topic, messages in samples.items():
            # An empty message comes back with every field at its default, which shows the fields and their types.
            if (defaults := _answered(link.send(private[topic.type], {}, seconds), seconds)) is None:
                raise BadInput(
                    f"rosbridge cannot use {topic.type}, the type of {topic.name}. Check its spelling, that its package"
                    f" is sourced where rosbridge runs, and that any topics_glob allows {PRIVATE}/*."
                )
            for message in messages:
                slip = next(_slips(message, defaults, ""), None)
                if slip or _answered(link.send(private[topic.type], message, seconds), seconds) is None:
                    slip = slip or f"rosbridge drops {json.dumps(message)}. Is a value out of range, or a list wrong?"
                    raise BadInput(f"The message for {topic.name} does not fit {topic.type}: {slip}")
    finally:
        for twin in private.values():
            link.forget(twin)


def _check_type(link: Publishing, topic: Endpoint, seconds: float) -> None:
    """Only rosapi can tell what type a topic has already. Without it, a clash shows when the topic is used."""
    answer = _answered(link.send(_TOPIC_TYPE, {"topic": topic.name}, seconds), seconds)
    theirs = answer.get("type") if isinstance(answer, dict) else None
    if isinstance(theirs, str) and theirs and theirs.replace("/msg/", "/") != topic.type.replace("/msg/", "/"):
        raise BadInput(f"The topic {topic.name} has the type {theirs}, not {topic.type}.")


def _answered(call: PendingCall, seconds: float) -> RosJson:
    deadline = time.monotonic() + seconds
    while call.ending is None and time.monotonic() < deadline:
        time.sleep(0.002)
    if call.lost:
        raise RobotError(LOST)
    answer: RosJson = call.answer
    return answer


def _slips(given: RosJson, default: RosJson, path: str) -> Iterator[str]:
    """In words, what the defaults show to be wrong. They do not show ranges, or what an empty list would hold."""
    if isinstance(given, dict) and isinstance(default, dict):
        for key, one in given.items():
            if key in default:
                yield from _slips(one, default[key], f"{path}{key}.")
            else:
                yield f'it has no field "{path}{key}".{hint(key, default)}'
    elif type(default) not in (type(given), type(None)) and (type(given), type(default)) not in _CONVERTED:
        yield f'"{path[:-1]}" must be {_FORMS[type(default)]}, not {_FORMS[type(given)]}.'
