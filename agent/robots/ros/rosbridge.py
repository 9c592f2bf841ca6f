"""The link to rosbridge, through roslibpy.

With its default flags, rosbridge reads nothing more from a connection while that connection's goal or service call is
under way, and a rejected goal is under way for ever. So each call has a connection of its own, and the main one stays
free for topics and cancels.
"""

from __future__ import annotations

import logging
import threading
import time
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any
from urllib.parse import urlsplit

from showtell.agent.robots.protocol import RobotError
from showtell.agent.robots.ros.bindings import Endpoint
from showtell.agent.robots.ros.link import LOST, Ending, PendingCall
from showtell.agent.robots.ros.messages import RosJson, is_echo
from showtell.agent.robots.ros.type_check import check_topics
from showtell.lexicon.errors import BadInput

USUAL_PORT = 9090
CONNECTING_SECONDS = 5.0
_PING_SECONDS = 2.0
_DISCOVERY_SECONDS = 1.0
"""In which subscribers find a publisher that a new connection has made."""
_CANCEL_DELAYS = tuple(0.1 * 2**n for n in range(9))
_ENDINGS: dict[int, Ending] = {4: "succeeded", 5: "canceled", 6: "aborted"}
"""From action_msgs/msg/GoalStatus. In any other status a goal is active."""


def websocket_url(address: str) -> str:
    """From HOST, HOST:PORT, or a ws:// or wss:// address."""
    try:
        parts = urlsplit(address if "://" in address else f"ws://{address}")
        if parts.scheme in ("ws", "wss") and parts.hostname and " " not in address:
            return parts.geturl() if parts.port or "://" in address else f"{parts.geturl()}:{USUAL_PORT}"
    except ValueError:
        pass
    raise BadInput(f'"{address}" is not the address of a rosbridge. Write HOST, HOST:PORT or ws://HOST:PORT.')


@dataclass(eq=False)
class _Transit:
    """What the link keeps of a call until it has ended."""

    ros: Any = None
    connection: Any = None
    """The call's own, while it is open."""
    sent: bool = False
    lasting: bool = False
    others: frozenset[str] = frozenset()
    """The goals that the action had before this one."""
    listed: bool = False
    goal_id: RosJson = None
    """ROS's own id for the goal. rosbridge does not tell it, so it is the one that was new in the action's status."""
    timer: Any = None


class Rosbridge:
    """It connects again by itself after a drop, and then stops what was left behind.

    roslibpy keeps what is sent while the link is down for later. A robot must not set off on an old order, so messages
    go straight to a connection that is open, or nowhere. The private methods all run on Twisted's thread.
    """

    def __init__(self, address: str, *, timeout: float = CONNECTING_SECONDS) -> None:
        self._url, self._timeout = websocket_url(address), timeout
        try:
            import roslibpy
        except ImportError as error:
            raise BadInput('ROS needs the "ros" extra: pip install ".[ros]"') from error
        for name in ("roslibpy", "twisted"):
            # Without a handler, a message that roslibpy does not know would print a traceback.
            logging.getLogger(name).addHandler(logging.NullHandler())
        self._roslibpy: Any = roslibpy
        self._connection: Any = None
        self.opened = 0.0
        self._standing: list[dict[str, RosJson]] = []
        self._calls: dict[PendingCall, _Transit] = {}
        self._goals: dict[str, frozenset[str]] = {}
        self._ready = threading.Event()
        self._ros = self._connect(self._opened, self._dropped)
        from twisted.internet import reactor

        self._reactor: Any = reactor
        self._ros.factory.manager.run()
        if not self._ready.wait(timeout):
            self.close()
            raise RobotError(f"I cannot reach rosbridge at {self._url}. Is rosbridge_websocket running there?")

    @property
    def connected(self) -> bool:
        return self._connection is not None

    def check(self, samples: Mapping[Endpoint, Sequence[RosJson]]) -> None:
        check_topics(self, samples, self._timeout)

    def subscribe(self, topic: Endpoint, receive: Callable[[Any], None]) -> None:
        self._ros.on(topic.name, receive)
        self._reactor.callFromThread(self._keep_up, "subscribe", topic)

    def prepare(self, endpoint: Endpoint) -> None:
        if endpoint.channel == "topic":
            self._reactor.callFromThread(self._keep_up, "advertise", endpoint)
            # rosbridge tells only its log of a message that it drops, so one counts as sent when it comes back.
            self.subscribe(endpoint, partial(self._hear_echo, endpoint))
        elif endpoint.channel == "action":
            status = Endpoint("topic", f"{endpoint.name}/_action/status", "action_msgs/msg/GoalStatusArray")
            self.subscribe(status, partial(self._hear_status, endpoint))

    def forget(self, topic: Endpoint) -> None:
        """Undoes `prepare` for a topic."""
        self._reactor.callFromThread(self._forget, topic)

    def send(self, endpoint: Endpoint, message: RosJson, seconds: float) -> PendingCall:
        if not self.connected:
            raise RobotError(LOST)
        self._reactor.callFromThread(self._send, call := PendingCall(endpoint, message), seconds)
        return call

    def insist(self, topic: Endpoint, message: RosJson) -> PendingCall:
        self._reactor.callFromThread(self._send, call := PendingCall(topic, message), 0.0, lasting=True)
        return call

    def cancel(self, call: PendingCall) -> None:
        call.withdrawn = True
        self._reactor.callFromThread(self._cancel, call)

    def close(self) -> None:
        closed = threading.Event()
        self._reactor.callFromThread(self._close, closed)
        closed.wait(1.0)

    def _connect(self, opened: Callable[[Any], None], dropped: Callable[[], None]) -> Any:
        ros = self._roslibpy.Ros(self._url, transport="twisted")
        ros.factory.maxDelay = _PING_SECONDS
        ros.factory.setProtocolOptions(autoPingInterval=_PING_SECONDS, autoPingTimeout=2 * _PING_SECONDS)
        ros.on("close", lambda _: dropped())
        ros.on("ready", opened)
        if ros.factory._proto:  # Twisted's thread, if it was running already, has been quicker than this one.
            opened(ros.factory._proto)
        return ros

    def _close(self, closed: threading.Event) -> None:
        for call in list(self._calls):
            self._release(call)
        connection, self._connection = self._connection, None
        self._ros.on("close", lambda _: closed.set())
        _hang_up(self._ros, connection)
        if connection is None:
            closed.set()

    def _say(self, message: dict[str, RosJson]) -> None:
        if self._connection:
            self._connection.send_ros_message(message)

    def _keep_up(self, op: str, topic: Endpoint) -> None:
        self._standing.append({"op": op, "id": f"showtell:{topic.name}", "topic": topic.name, "type": topic.type})
        self._say(self._standing[-1])

    def _forget(self, topic: Endpoint) -> None:
        for message in [one for one in self._standing if one["topic"] == topic.name]:
            self._standing.remove(message)
            self._say({**message, "op": f"un{message['op']}"})
        for call in [one for one in self._calls if one.endpoint == topic]:
            self._end(call, "unanswered")

    def _opened(self, connection: Any) -> None:
        self.opened, self._connection = time.monotonic(), connection
        for message in self._standing:
            self._say(message)
        for call, transit in list(self._calls.items()):
            if transit.lasting:
                self._say({"op": "publish", "topic": call.endpoint.name, "msg": call.message})
                self._schedule(call, _DISCOVERY_SECONDS, self._publish, call)
            elif call.endpoint.channel == "action":
                self._cancel(call)
        self._ready.set()

    def _dropped(self) -> None:
        self._connection = None
        for call in list(self._calls):
            self._lose(call)

    def _lose(self, call: PendingCall) -> None:
        if transit := self._calls.get(call):
            call.lost = call.withdrawn = True
            if transit.lasting:
                transit.sent = False
            elif call.endpoint.channel == "topic":
                self._end(call, "unanswered")
            else:
                self._cancel(call)

    def _send(self, call: PendingCall, seconds: float, lasting: bool = False) -> None:
        transit = self._calls[call] = _Transit(lasting=lasting)
        if not self.connected:
            self._lose(call)
        elif call.endpoint.channel == "topic":
            self._publish(call)
        else:

            def dropped() -> None:
                transit.connection = None
                _hang_up(transit.ros, None)
                self._lose(call)

            transit.ros = self._connect(partial(self._request, call, seconds), dropped)
            if call.endpoint.channel == "service":
                self._schedule(call, seconds, self._end, call, "unanswered")

    def _publish(self, call: PendingCall) -> None:
        self._calls[call].sent = self.connected
        self._say({"op": "publish", "topic": call.endpoint.name, "msg": call.message})

    def _request(self, call: PendingCall, seconds: float, connection: Any) -> None:
        endpoint, transit = call.endpoint, self._calls[call]
        transit.connection = connection
        if call.withdrawn:
            self._end(call, "canceled")
            return
        transit.sent, transit.others = True, self._goals.get(endpoint.name, frozenset())
        request = {"id": call.id, endpoint.channel: endpoint.name, "args": call.message}
        if endpoint.channel == "service":
            # Left to itself, a newer rosbridge gives up on a service after 5 seconds.
            connection.send_ros_service_request(
                {"op": "call_service", "type": endpoint.type, "timeout": seconds, **request},
                lambda values: self._end(call, "answered", dict(values)),
                lambda reason: self._end(call, "refused", reason),
            )
        else:
            connection.send_ros_action_goal(
                {"op": "send_action_goal", "action_type": endpoint.type, "feedback": True, **request},
                lambda result: self._hear_result(call, result["status"].value, result["values"]),
                lambda _: self._hear_of(call),
                lambda result: self._end(call, "refused", result["values"]),
            )

    def _hear_echo(self, topic: Endpoint, message: RosJson) -> None:
        for call, transit in list(self._calls.items()):
            if call.endpoint == topic and transit.sent and is_echo(call.message, message):
                self._end(call, "succeeded", message)

    def _hear_of(self, call: PendingCall) -> None:
        first, call.heard = call.heard is None, time.monotonic()
        if first and call.withdrawn:
            self._cancel(call)

    def _hear_result(self, call: PendingCall, status: int, values: Any) -> None:
        # An older rosbridge wraps the result up with its status.
        wrapped = isinstance(values, dict) and values.keys() == {"status", "result"}
        fields = values["result"] if wrapped and isinstance(values["result"], dict) else values
        self._end(call, _ENDINGS.get(status, "answered"), fields)

    def _hear_status(self, action: Endpoint, message: Any) -> None:
        ids = {str(id := one["goal_info"]["goal_id"]): (id, one["status"]) for one in message["status_list"]}
        active = {key: id for key, (id, status) in ids.items() if status not in _ENDINGS}
        self._goals[action.name] = frozenset(ids)
        for call, transit in list(self._calls.items()):
            if call.endpoint.name != action.name or not transit.sent:
                continue
            new = [id for key, id in active.items() if key not in transit.others]
            # Once a call is withdrawn, a new goal may be the next one, or an operator's.
            if new and not (transit.listed or call.withdrawn):
                transit.listed, transit.goal_id = True, new[0] if len(new) == 1 else None
                self._hear_of(call)
            elif call.lost and not (str(transit.goal_id) in active if transit.goal_id else new):
                self._end(call, "canceled")  # Its result may have gone to a connection that was lost.

    def _cancel(self, call: PendingCall, tries: int = 0) -> None:
        """Asks again and again: rosbridge loses a cancel that comes before the goal has been accepted."""
        if (transit := self._calls.get(call)) is None or call.endpoint.channel == "topic":
            return
        if not transit.sent:
            self._end(call, "canceled")
        if not (transit.sent and call.endpoint.channel == "action" and self.connected):
            return
        if tries == len(_CANCEL_DELAYS):
            if call.heard is None:
                self._end(call, "unanswered")
            return
        # rosbridge 2.1 takes a cancel from any connection. A newer one takes it only from the goal's own.
        message: dict[str, RosJson] = {"op": "cancel_action_goal", "id": call.id, "action": call.endpoint.name}
        self._say(message)
        if transit.connection:
            transit.connection.send_ros_message(message)
        if transit.goal_id and (tries or not transit.connection):
            service = Endpoint("service", f"{call.endpoint.name}/_action/cancel_goal", "action_msgs/srv/CancelGoal")
            # With a stamp, ROS would also cancel every older goal.
            goal: RosJson = {"goal_id": transit.goal_id, "stamp": {"sec": 0, "nanosec": 0}}
            self._send(PendingCall(service, {"goal_info": goal}), self._timeout)
        self._schedule(call, _CANCEL_DELAYS[tries], self._cancel, call, tries + 1)

    def _schedule(self, call: PendingCall, seconds: float, *work: Any) -> None:
        """In place of what was scheduled for the call before."""
        transit = self._calls[call]
        _unschedule(transit)
        transit.timer = self._reactor.callLater(seconds, *work)

    def _end(self, call: PendingCall, ending: Ending, answer: Any = None) -> None:
        if call in self._calls:
            call.answer, call.ending = answer, ending
            self._release(call)

    def _release(self, call: PendingCall) -> None:
        _unschedule(transit := self._calls.pop(call))
        if transit.ros:
            _hang_up(transit.ros, transit.connection)


def _unschedule(transit: _Transit) -> None:
    if transit.timer and transit.timer.active():
        transit.timer.cancel()


def _hang_up(ros: Any, connection: Any) -> None:
    """For good, even if it is only now connecting."""
    ros.off("ready")
    ros.on("ready", lambda late: late.send_close())
    ros.factory.stopTrying()
    if connection:
        connection.send_close()
