"""What a ROS robot asks of its connection, and a stand-in for a dry run."""

from __future__ import annotations

import json
import uuid
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, Literal, Protocol, TypeAlias

from showtell.agent.robots.ros.bindings import Endpoint
from showtell.agent.robots.ros.messages import RosJson

LOST = "I have lost the connection to ROS"

Ending: TypeAlias = Literal["answered", "succeeded", "canceled", "aborted", "refused", "unanswered"]
"""A service, and a goal whose status an older rosbridge leaves out, is only "answered"."""


@dataclass(eq=False)
class PendingCall:
    """A goal, a request or a message on its way. The link sets its fields, on another thread."""

    endpoint: Endpoint
    message: RosJson
    id: str = field(default_factory=lambda: f"showtell:{uuid.uuid4().hex}")
    heard: float | None = None
    """When there was last a sign that the goal is being pursued."""
    lost: bool = False
    """Whether the link has dropped since it was sent."""
    withdrawn: bool = False
    answer: Any = None
    """The result's fields, or rosbridge's words for why it refused."""
    ending: Ending | None = None
    """`None` for as long as the robot may be acting on it."""


class Link(Protocol):
    """Only `check` and `close` block. Messages are passed to `receive` on another thread."""

    opened: float
    """When it last connected, by `time.monotonic`."""

    @property
    def connected(self) -> bool: ...

    def check(self, samples: Mapping[Endpoint, Sequence[RosJson]]) -> None:
        """Raises `BadInput` unless each topic can have its type, and carry messages like these."""

    def subscribe(self, topic: Endpoint, receive: Callable[[Any], None]) -> None: ...

    def prepare(self, endpoint: Endpoint) -> None:
        """Readies it for `send`. ROS's nodes need a while to find each other, so this cannot wait for a message."""

    def send(self, endpoint: Endpoint, message: RosJson, seconds: float) -> PendingCall:
        """Sends it now or never. `seconds` is how long a service may take."""

    def insist(self, topic: Endpoint, message: RosJson) -> PendingCall:
        """Publishes a message that must arrive, after a reconnect if need be."""

    def cancel(self, call: PendingCall) -> None:
        """Cancels a goal, after a reconnect if need be. Anything else is only held back, if it has not yet gone."""

    def close(self) -> None: ...


class DryLink:
    """Says each message and where it would go, and connects to nothing."""

    connected, opened = True, 0.0

    def __init__(self, say: Callable[[str], None]) -> None:
        self._say = say

    def check(self, samples: Mapping[Endpoint, Sequence[RosJson]]) -> None:
        """Only rosbridge knows the types."""

    def subscribe(self, topic: Endpoint, receive: Callable[[Any], None]) -> None:
        self._say(f"Dry run: listen to {topic.name}.")

    def prepare(self, endpoint: Endpoint) -> None:
        if endpoint.channel == "topic":
            self._say(f"Dry run: advertise {endpoint.name}.")

    def send(self, endpoint: Endpoint, message: RosJson, seconds: float = 0.0) -> PendingCall:
        self._say(f"Dry run: send the {endpoint.channel} {endpoint.name} {json.dumps(message, ensure_ascii=False)}.")
        return PendingCall(endpoint, message, ending="succeeded")

    def insist(self, topic: Endpoint, message: RosJson) -> PendingCall:
        return self.send(topic, message)

    def cancel(self, call: PendingCall) -> None:
        """Every call has ended as soon as it is sent."""

    def close(self) -> None:
        """There is no connection."""
