"""A ROS 2 robot: Nav2 drives it, and a configuration file says what else it can do."""

from __future__ import annotations

import atexit
import math
import threading
import time
from collections.abc import Sequence
from dataclasses import dataclass, replace

from showtell.agent.robots import rules, standard
from showtell.agent.robots.protocol import DONE, RUNNING, STOPPED, Outcome, RobotError
from showtell.agent.robots.ros.config import Binding, Endpoint, Navigation, RosConfig
from showtell.agent.robots.ros.link import LOST, Link, PendingCall
from showtell.agent.robots.ros.messages import RosJson, filled
from showtell.agent.robots.ros.senses import ARRIVED, Senses
from showtell.agent.robots.rules import Refused, the
from showtell.agent.robots.worlds import World
from showtell.grammar.frames import Condition, Vector
from showtell.lexicon.errors import BadInput
from showtell.task_memory.primitives import Action, Primitive
from showtell.task_memory.scene import UPRIGHT, Scene

NAVIGATE_TO_POSE = "nav2_msgs/action/NavigateToPose"
UNCONFIRMED = "ROS has not confirmed that I have stopped, so I may still be moving"


@dataclass(eq=False)
class _Order:
    """An action as a message. It has no `call` while it waits for the goal before it to be cancelled."""

    endpoint: Endpoint
    message: RosJson
    seconds: float
    effects: tuple[Condition, ...] = ()
    destination: Vector | None = None
    on_halt: RosJson = None
    call: PendingCall | None = None
    sent: float = 0.0


class RosRobot:
    """The places to drive to come from a world file, from the scene topic, or from the person naming them."""

    def __init__(self, link: Link, *, config: RosConfig | None = None, world: World | None = None) -> None:
        self._link, self._config = link, config or RosConfig()
        navigation, bindings = self._config.navigation, self._config.bindings
        self._senses = Senses(_mapped(world) if world else Scene(), self._config)
        self._bindings = {(one.primitive.name, one.primitive.variant): one for one in bindings}
        self._lock = threading.RLock()
        self._order: _Order | None = None
        self._outcome = DONE
        self._cancelling: tuple[PendingCall, float] | None = None
        going = [replace(standard.GO, preconditions=navigation.preconditions)] if navigation else []
        self.primitives: Sequence[Primitive] = (*going, *(binding.primitive for binding in bindings))
        if navigation:
            link.subscribe(navigation.pose_topic, navigation.pose_type, self._senses.hear_pose)
        if self._config.scene_topic:
            link.subscribe(self._config.scene_topic, "std_msgs/msg/String", self._senses.hear_scene)
        # Subscribers need a while to find a new publisher, so this cannot wait for the first message.
        for topic in dict.fromkeys(one.endpoint for one in bindings if one.endpoint.channel == "topic"):
            link.advertise(topic)
        atexit.register(self.close)

    def scene(self) -> Scene:
        """Raises `RobotError`, once, when a cancel has not been confirmed in time."""
        with self._lock:
            order = self._order
            if order is None:
                self._has_stopped()
        return self._senses.scene(driving=bool(order and order.destination))

    def start(self, action: Action) -> None:
        with self._lock:
            self.halt()
            try:
                self._order, self._outcome = self._order_for(action, self._senses.scene(driving=False)), RUNNING
            except Refused as refusal:
                self._outcome = Outcome("failed", str(refusal))
            self._advance(sending_only=True)

    def poll(self) -> Outcome:
        with self._lock:
            self._advance()
            return self._outcome

    def halt(self) -> None:
        with self._lock:
            if order := self._order:
                self._order, self._outcome = None, STOPPED
                self._withdraw(order)

    def close(self) -> None:
        """Cancels any goal, waits a little for that to be confirmed, and hangs up."""
        atexit.unregister(self.close)
        self.halt()
        if self._cancelling:
            call, deadline = self._cancelling
            while call.outcome is RUNNING and time.monotonic() < deadline:
                time.sleep(0.01)
        self._link.close()

    def _order_for(self, action: Action, scene: Scene) -> _Order:
        rules.check_declared(self.primitives, action)
        if action.name == "go" and (navigation := self._config.navigation):
            return self._drive(action, scene, navigation)
        binding = self._bindings[action.name, action.variant]
        ids = dict(zip(binding.primitive.parameters, action.things, strict=True))
        effects = binding.primitive.bound(binding.primitive.effects, ids)
        message = _message(binding, action, scene)
        return _Order(binding.endpoint, message, binding.seconds, effects, on_halt=binding.on_halt)

    def _drive(self, action: Action, scene: Scene, navigation: Navigation) -> _Order:
        place = scene.things.get(action.things[0])
        target = action.position or (place.position if place else None)
        if target is None:
            raise Refused("I do not know where that is on my map")
        x, y, _ = target
        from_x, from_y, _ = self._senses.position or target
        heading = math.atan2(y - from_y, x - from_x)
        given = place.orientation if place and place.orientation != UPRIGHT else None
        orientation = given or (0.0, 0.0, math.sin(heading / 2), math.cos(heading / 2))
        pose: RosJson = {
            "position": {"x": x, "y": y, "z": 0.0},
            "orientation": dict(zip("xyzw", orientation, strict=True)),
        }
        # Zero means the latest transform. rosbridge would put in its own clock's time, which may not be Nav2's.
        header: RosJson = {"frame_id": navigation.frame, "stamp": {"sec": 0, "nanosec": 0}}
        message: RosJson = {"pose": {"header": header, "pose": pose}}
        return _Order(Endpoint("action", navigation.action, NAVIGATE_TO_POSE), message, math.inf, destination=target)

    def _advance(self, sending_only: bool = False) -> None:
        if (order := self._order) is None:
            return
        try:
            if order.call is None and self._has_stopped():
                order.call = self._link.send(order.endpoint, order.message, order.seconds)
                order.sent = time.monotonic()
            outcome = RUNNING if sending_only or order.call is None else self._standing(order, order.call)
        except RobotError as error:
            outcome = Outcome("failed", str(error), retry=False)
        if outcome.status != "running":
            self._order, self._outcome = None, outcome

    def _standing(self, order: _Order, call: PendingCall) -> Outcome:
        waited, outcome = time.monotonic() - order.sent, call.outcome
        if outcome is RUNNING:
            # Some versions of rosbridge say nothing of a goal that is rejected. Nav2 gives feedback all the time.
            if waited > (self._config.patience if order.destination and not call.heard else order.seconds):
                self._withdraw(order)
                return Outcome("failed", f"{order.endpoint.name} did not answer in time", retry=False)
        elif outcome is DONE and order.endpoint.channel == "topic" and waited < order.seconds:
            return RUNNING if self._link.connected else Outcome("failed", LOST, retry=False)
        elif outcome is DONE:
            self._senses.assume(order.effects)
            # The pose topic is slow, and may be silent once the robot stands still.
            here = self._senses.position
            if order.destination and not (here and math.dist(here[:2], order.destination[:2]) <= ARRIVED):
                self._senses.position = (*order.destination[:2], 0.0)
        return outcome

    def _withdraw(self, order: _Order) -> None:
        if order.call and order.call.outcome is RUNNING:
            self._link.cancel(order.call)
            if order.endpoint.channel == "action":
                self._cancelling = (order.call, time.monotonic() + self._config.patience)
        elif order.call and order.on_halt is not None and self._link.connected:
            self._link.send(order.endpoint, order.on_halt)

    def _has_stopped(self) -> bool:
        """Whether the goal that was cancelled last has ended."""
        if self._cancelling is None:
            return True
        call, deadline = self._cancelling
        if call.outcome is RUNNING and time.monotonic() < deadline:
            return False
        self._cancelling = None
        if call.outcome is RUNNING or not self._link.connected:
            raise RobotError(UNCONFIRMED)
        return True


def _message(binding: Binding, action: Action, scene: Scene) -> RosJson:
    values: dict[str, str | float] = {}
    things = [rules.seen(scene, id) for id in action.things]
    for name, thing in zip(binding.primitive.parameters, things, strict=True):
        values |= {name: thing.id, f"{name}.kind": thing.kind}
        values |= {f"{name}.{axis}": number for axis, number in zip("xyz", thing.position or (), strict=False)}
    if things and (position := action.position or things[-1].position):
        values |= {f"position.{axis}": number for axis, number in zip("xyz", position, strict=True)}
    try:
        return filled(binding.message, values)
    except KeyError:
        unplaced = next(thing for thing in things if thing.position is None)
        raise Refused(f"I do not know where {the(unplaced)} is") from None


def _mapped(world: World) -> Scene:
    """The world without the positions that were only guessed."""
    things = world.scene.things
    if guessed := sorted(id for id in world.unplaced if things[id].place):
        raise BadInput(f'A real robot needs to know where to drive: give "{guessed[0]}" its position on the map.')
    return replace(world.scene, things={**things, **{id: replace(things[id], position=None) for id in world.unplaced}})
