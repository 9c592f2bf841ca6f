"""The connection to rosbridge, through roslibpy, and its stand-in for a dry run."""

from __future__ import annotations

import json
import logging
import threading
import time
import uuid
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, Protocol
from urllib.parse import urlsplit

from showtell.agent.robots.protocol import DONE, RUNNING, Outcome, RobotError
from showtell.agent.robots.ros.config import Endpoint
from showtell.agent.robots.ros.messages import RosJson
from showtell.lexicon.errors import BadInput

USUAL_PORT = 9090
LOST = "I have lost the connection to ROS"
CONNECTING_SECONDS = 5.0
_PING_SECONDS = 2.0
_CANCEL_AGAIN_SECONDS = 0.25
_CANCELED, _ABORTED = 5, 6
"""From action_msgs/msg/GoalStatus."""


@dataclass(eq=False)
class PendingCall:
    """A goal or a request that has been sent. Its outcome is set when the other side answers, or the link drops."""

    endpoint: Endpoint
    id: str
    outcome: Outcome = RUNNING
    heard: bool = False
    """Whether any feedback has come."""


class Link(Protocol):
    """No method blocks. Messages are passed to `receive` on another thread."""

    @property
    def connected(self) -> bool: ...

    def subscribe(self, topic: str, type: str, receive: Callable[[Any], None]) -> None: ...

    def advertise(self, topic: Endpoint) -> None: ...

    def send(self, endpoint: Endpoint, message: RosJson, seconds: float = 0.0) -> PendingCall:
        """`seconds` is how long a service may take."""

    def cancel(self, call: PendingCall) -> None: ...

    def close(self) -> None: ...


def websocket_url(address: str) -> str:
    """From HOST, HOST:PORT, or a ws:// or wss:// address."""
    try:
        parts = urlsplit(address if "://" in address else f"ws://{address}")
        if parts.scheme in ("ws", "wss") and parts.hostname and " " not in address:
            return parts.geturl() if parts.port or "://" in address else f"{parts.geturl()}:{USUAL_PORT}"
    except ValueError:
        pass
    raise BadInput(f'"{address}" is not the address of a rosbridge. Write HOST, HOST:PORT or ws://HOST:PORT.')


class Rosbridge:
    """It connects again by itself after a drop, and then cancels any goal that was left behind.

    roslibpy keeps what is sent while the link is down for later. A robot must not set off on an old order, so messages
    go straight to the connection that is open, or nowhere.
    """

    def __init__(self, address: str, *, timeout: float = CONNECTING_SECONDS) -> None:
        url = websocket_url(address)
        try:
            import roslibpy
        except ImportError as error:
            raise BadInput('ROS needs the "ros" extra: pip install ".[ros]"') from error
        for name in ("roslibpy", "twisted"):
            # Without a handler, a message that roslibpy does not know would print a traceback.
            logging.getLogger(name).addHandler(logging.NullHandler())
        self._connection: Any = None
        self._standing: list[dict[str, RosJson]] = []
        self._unanswered: dict[str, PendingCall] = {}
        self._ready = threading.Event()
        self._ros: Any = roslibpy.Ros(url, transport="twisted")
        self._ros.factory.maxDelay = _PING_SECONDS
        self._ros.factory.setProtocolOptions(autoPingInterval=_PING_SECONDS, autoPingTimeout=2 * _PING_SECONDS)
        self._ros.on("close", self._dropped)
        self._ros.on("ready", self._opened)
        # It may be connected already. The lambda keeps this one-off listener from replacing the lasting one.
        self._ros.factory.on_ready(lambda connection: self._opened(connection))
        self._ros.factory.manager.run()
        if not self._ready.wait(timeout):
            self.close()
            raise RobotError(f"I cannot reach rosbridge at {url}. Is rosbridge_websocket running there?")

    @property
    def connected(self) -> bool:
        return self._connection is not None

    def subscribe(self, topic: str, type: str, receive: Callable[[Any], None]) -> None:
        self._ros.on(topic, receive)
        self._keep_up({"op": "subscribe", "id": f"showtell:{topic}", "topic": topic, "type": type})

    def advertise(self, topic: Endpoint) -> None:
        self._keep_up({"op": "advertise", "id": f"showtell:{topic.name}", "topic": topic.name, "type": topic.type})

    def send(self, endpoint: Endpoint, message: RosJson, seconds: float = 0.0) -> PendingCall:
        # An older rosbridge files the goals of all its clients under their ids.
        call, connection = PendingCall(endpoint, f"showtell:{uuid.uuid4().hex}"), self._connection
        if connection is None:
            raise RobotError(LOST)
        if endpoint.channel == "topic":
            connection.send_ros_message({"op": "publish", "topic": endpoint.name, "msg": message})
            call.outcome = DONE
            return call

        def end(outcome: Outcome) -> None:
            self._unanswered.pop(call.id, None)
            call.outcome = outcome

        self._unanswered[call.id] = call
        request = {"id": call.id, endpoint.channel: endpoint.name, "args": message}
        if endpoint.channel == "service":
            # Left to itself, a newer rosbridge gives up on a service after 5 seconds.
            connection.send_ros_service_request(
                {"op": "call_service", "type": endpoint.type, "timeout": seconds, **request},
                lambda values: end(_judged(endpoint, dict(values))),
                lambda reason: end(Outcome("failed", f"{endpoint.name} failed ({reason})")),
            )
        else:
            connection.send_ros_action_goal(
                {"op": "send_action_goal", "action_type": endpoint.type, "feedback": True, **request},
                lambda result: end(_judged(endpoint, result["values"], result["status"].value)),
                lambda _: setattr(call, "heard", True),
                lambda result: end(Outcome("failed", f"{endpoint.name} refused my goal ({result['values']})")),
            )
        return call

    def cancel(self, call: PendingCall, until: float | None = None) -> None:
        """Asks again and again for a while: rosbridge loses a cancel that comes before the goal has been accepted."""
        until = until or time.monotonic() + CONNECTING_SECONDS
        if call.endpoint.channel != "action":
            self._unanswered.pop(call.id, None)
        elif call.id in self._unanswered and (connection := self._connection):
            if time.monotonic() < until:
                connection.send_ros_message({"op": "cancel_action_goal", "id": call.id, "action": call.endpoint.name})
                self._ros.call_later(_CANCEL_AGAIN_SECONDS, lambda: self.cancel(call, until))
            elif call.outcome is not RUNNING:
                del self._unanswered[call.id]

    def close(self) -> None:
        connection, self._connection = self._connection, None
        self._ros.off("ready")
        closed = threading.Event()
        self._ros.on("close", lambda _: closed.set())
        self._ros.call_later(0, self._ros.factory.stopTrying)
        if connection:
            connection.send_close()
            closed.wait(1.0)

    def _keep_up(self, message: dict[str, RosJson]) -> None:
        self._standing.append(message)
        if connection := self._connection:
            connection.send_ros_message(message)

    def _opened(self, connection: Any) -> None:
        if connection is not self._connection:
            self._connection = connection
            self._cancel_left_behind()
            for message in self._standing:
                connection.send_ros_message(message)
            self._ready.set()

    def _cancel_left_behind(self) -> None:
        """A newer rosbridge takes a cancel only from the connection that sent the goal, so the action is asked too.

        ROS's own id for the goal is not known here. An empty request cancels all of that action's goals.
        """
        left = list(self._unanswered.values())
        for call in left:
            self.cancel(call)
        for action in {call.endpoint.name for call in left if call.endpoint.channel == "action"}:
            service = Endpoint("service", f"{action}/_action/cancel_goal", "action_msgs/srv/CancelGoal")
            self.send(service, {}, CONNECTING_SECONDS)

    def _dropped(self, _: Any) -> None:
        self._connection = None
        for call in list(self._unanswered.values()):
            call.outcome = Outcome("failed", f"{LOST}, and may still be moving", retry=False)


def _judged(endpoint: Endpoint, values: Any, status: int | None = None) -> Outcome:
    """An older rosbridge gives no status, or wraps the result up with it, so the usual fields of a result count too."""
    fields = values if isinstance(values, dict) else {}
    if endpoint.channel == "action" and fields.keys() == {"status", "result"} and isinstance(fields["result"], dict):
        fields = fields["result"]
    code = fields.get("error_code") if isinstance(fields.get("error_code"), int) else 0
    detail = fields.get("error_msg") or fields.get("message") or (code and f"error {code}")
    because = f" ({detail})" if detail else ""
    if status == _CANCELED:
        return Outcome("failed", f"my goal on {endpoint.name} was cancelled", retry=False)
    if status == _ABORTED:
        return Outcome("failed", f"{endpoint.name} gave up{because}")
    if fields.get("success") is False or (code and not status and endpoint.channel == "action"):
        return Outcome("failed", f"{endpoint.name} failed{because}")
    return DONE


class DryLink:
    """Says each message and where it would go, and connects to nothing."""

    connected = True

    def __init__(self, say: Callable[[str], None]) -> None:
        self._say = say

    def subscribe(self, topic: str, type: str, receive: Callable[[Any], None]) -> None:
        self._say(f"Dry run: listen to {topic}.")

    def advertise(self, topic: Endpoint) -> None:
        self._say(f"Dry run: advertise {topic.name}.")

    def send(self, endpoint: Endpoint, message: RosJson, seconds: float = 0.0) -> PendingCall:
        self._say(f"Dry run: send the {endpoint.channel} {endpoint.name} {json.dumps(message, ensure_ascii=False)}.")
        return PendingCall(endpoint, "", DONE)

    def cancel(self, call: PendingCall) -> None:
        self._say(f"Dry run: cancel {call.endpoint.name}.")

    def close(self) -> None:
        """There is no connection."""
