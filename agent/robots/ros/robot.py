"""A ROS 2 robot: Nav2 drives it, and a ROS file binds its other actions to messages."""

from __future__ import annotations

import atexit
import logging
import math
import threading
import time
from collections.abc import Sequence
from dataclasses import replace

from showtell.agent.robots.domains import with_built_in
from showtell.agent.robots.protocol import DONE, RUNNING, STOPPED, Outcome, RobotError
from showtell.agent.robots.refusals import Refused, declaration, effects_of
from showtell.agent.robots.ros.bindings import Endpoint
from showtell.agent.robots.ros.config import Navigation, RosConfig
from showtell.agent.robots.ros.link import LOST, Link
from showtell.agent.robots.ros.messages import RosJson
from showtell.agent.robots.ros.orders import MOVING, Order, SentOrder
from showtell.agent.robots.ros.senses import ARRIVED, Senses
from showtell.agent.robots.ros.values import message_for, sensed, value_in
from showtell.agent.robots.worlds import World
from showtell.lexicon.errors import BadInput
from showtell.task_memory.primitives import Action, Primitive
from showtell.task_memory.rotations import about_z
from showtell.task_memory.scene import UPRIGHT, Scene

NAVIGATE_TO_POSE = "nav2_msgs/action/NavigateToPose"


class RosRobot:
    """The places to drive to come from a world file, from the scene topic, or from the person naming them.

    An order waits until the one before it is over. After a halt, `poll` says "running" for as long as that may go on.
    """

    def __init__(self, link: Link, *, config: RosConfig | None = None, world: World | None = None) -> None:
        self._link, self._config = link, config or RosConfig()
        navigation, bindings = self._config.navigation, self._config.bindings
        self._senses = Senses(_mapped(world) if world else Scene(), self._config)
        self._bindings = {(one.primitive.name, one.primitive.variant): one for one in bindings}
        self._lock = threading.RLock()
        self._waiting: Order | None = None
        self._running: SentOrder | None = None
        self._lasting: dict[Endpoint, SentOrder] = {}
        """Messages that are done, but last until a halt."""
        self._stopping: list[SentOrder] = []
        self._reported: set[SentOrder] = set()
        """Those of `_stopping` of which the person knows that they may not have stopped."""
        self._outcome = DONE
        going = [navigation.primitive] if navigation else []
        self.domain, self._whole = self._config.domain, with_built_in(self._config.domain)
        self.primitives: Sequence[Primitive] = (*going, *(binding.primitive for binding in bindings))
        topics = self._senses.topics()
        samples: dict[Endpoint, list[RosJson]] = {topic: [] for topic in topics}
        for binding in bindings:
            if binding.endpoint.channel == "topic":
                samples.setdefault(binding.endpoint, []).extend(binding.samples())
        link.check(samples)
        for topic, receive in topics.items():
            link.subscribe(topic, receive)
        drives = [Endpoint("action", navigation.action, NAVIGATE_TO_POSE)] if navigation else []
        for endpoint in dict.fromkeys([*drives, *(binding.endpoint for binding in bindings)]):
            link.prepare(endpoint)
        atexit.register(self.close)

    def scene(self) -> Scene:
        """Like `poll`, it raises `RobotError`, once, when a stop turns out not to have worked."""
        with self._lock:
            self._follow_stops()
            order = self._running.order if self._running else self._waiting
            return self._senses.scene(driving=bool(order and order.destination))

    def start(self, action: Action) -> None:
        with self._lock:
            self._withdraw(STOPPED)
            try:
                self._waiting, self._outcome = self._order_for(action, self._senses.scene(driving=False)), RUNNING
            except Refused as refusal:
                self._outcome = Outcome("failed", self._senses.blindness() or str(refusal))
            self._send()

    def poll(self) -> Outcome:
        with self._lock:
            if self._running and (outcome := self._running.outcome()).status != "running":
                self._end(self._running, outcome)
            self._send()
            self._follow_stops()
            going_on = self._outcome is STOPPED and self._stopping and self._link.connected
            return RUNNING if going_on else self._outcome

    def halt(self) -> None:
        """Raises `RobotError` if it is already plain that the robot cannot be stopped now."""
        with self._lock:
            self._drop_stopped()
            self._stopping += self._lasting.values()
            self._lasting.clear()
            for sent in self._stopping:
                sent.stop()
            self._withdraw(STOPPED)
            self._reported.clear()
            if reason := self._failed_stop():
                raise RobotError(reason)

    def close(self) -> None:
        """Halts, waits a little for that to be confirmed, and hangs up."""
        atexit.unregister(self.close)
        try:
            self.halt()
            while self._stopping:
                time.sleep(0.01)
                with self._lock:
                    if reason := self._failed_stop():
                        raise RobotError(reason)
        except RobotError as error:
            logging.getLogger("showtell").warning("The robot may not have stopped: %s.", error)
        finally:
            self._stopping = []
            self._link.close()

    def _order_for(self, action: Action, scene: Scene) -> Order:
        primitive = declaration(self.primitives, action)
        effects = effects_of(primitive, action)
        if (navigation := self._config.navigation) and primitive is navigation.primitive:
            return replace(self._drive(action, scene, navigation), effects=effects)
        binding = self._bindings[action.name, action.variant]
        message = message_for(binding, action, scene)
        return Order(action, binding.endpoint, message, binding.seconds, effects, None, binding.on_halt, binding.value)

    def _drive(self, action: Action, scene: Scene, navigation: Navigation) -> Order:
        place = scene.things.get(action.things[0])
        target = action.position or (place.position if place else None)
        if target is None:
            raise Refused("I do not know where that is on my map")
        x, y, _ = target
        from_x, from_y, _ = self._senses.position or target
        heading = math.atan2(y - from_y, x - from_x) if action.heading is None else math.radians(action.heading)
        given = place.orientation if place and place.orientation != UPRIGHT else None
        orientation = given or about_z(heading)
        pose: RosJson = {
            "position": {"x": x, "y": y, "z": 0.0},
            "orientation": dict(zip("xyzw", orientation, strict=True)),
        }
        # Zero means the latest transform. rosbridge would put in its own clock's time, which may not be Nav2's.
        header: RosJson = {"frame_id": navigation.frame, "stamp": {"sec": 0, "nanosec": 0}}
        message: RosJson = {"pose": {"header": header, "pose": pose}}
        endpoint = Endpoint("action", navigation.action, NAVIGATE_TO_POSE)
        return Order(action, endpoint, message, math.inf, destination=target)

    def _send(self) -> None:
        """Sends the waiting order once those before it are over."""
        if (order := self._waiting) is None:
            return
        try:
            if not self._link.connected:
                raise RobotError(LOST)
            self._drop_stopped()
            for sent in self._stopping:
                if reason := sent.why_not_stopped():
                    self._reported.add(sent)
                    raise RobotError(f"{reason}, so {MOVING}")
                return
            self._running = SentOrder(self._link, order, self._config.patience)
        except RobotError as error:
            self._outcome = Outcome("failed", str(error), retry=False)
        self._waiting = None

    def _end(self, sent: SentOrder, outcome: Outcome) -> None:
        if outcome.status == "done":
            self._running, self._outcome = None, self._take_effect(sent)
            if not sent.over:
                self._lasting[sent.order.endpoint] = sent
        else:
            self._withdraw(outcome)
            # A stop that cannot even be sent is left to be raised, so that the agent knows that the robot runs on.
            if MOVING in outcome.reason and not sent.why_not_stopped():
                self._reported.add(sent)

    def _take_effect(self, sent: SentOrder) -> Outcome:
        """Of an order that ROS has carried out. It fails only if its answer lacks the value that it should give."""
        order, effects, outcome = sent.order, sent.order.effects, DONE
        if order.value and sent.answer is not None:  # A dry run has no answers.
            binding = self._bindings[order.action.name, order.action.variant]
            try:
                value = value_in(sent.answer, binding, self._whole)
                effects += sensed(binding.primitive, order.action, value, self._whole)
                outcome = Outcome("done", value=value)
            except Refused as refusal:
                outcome = Outcome("failed", str(refusal), retry=False)
        self._senses.assume(effects)
        # The pose topic is slow, and may be silent once the robot stands still.
        here = self._senses.position
        if order.destination and not (here and math.dist(here[:2], order.destination[:2]) <= ARRIVED):
            self._senses.position = (*order.destination[:2], 0.0)
        return outcome

    def _withdraw(self, outcome: Outcome) -> None:
        if sent := self._running:
            sent.stop()
            self._stopping.append(sent)
        if sent or self._waiting:
            self._running, self._waiting, self._outcome = None, None, outcome

    def _drop_stopped(self) -> None:
        for sent in list(self._stopping):
            # One that has long given no sign of life has died with its server. The person hears of that first.
            if sent.over or (sent in self._reported and self._link.connected and not sent.live):
                self._stopping.remove(sent)
                self._reported.discard(sent)
                if sent.succeeded:
                    self._take_effect(sent)

    def _follow_stops(self) -> None:
        if reason := self._failed_stop():
            raise RobotError(f"{reason}, so {MOVING}")

    def _failed_stop(self) -> str | None:
        """Why a stop has not worked, if that is news."""
        self._drop_stopped()
        for sent in self._stopping:
            if sent not in self._reported and (reason := sent.why_not_stopped()):
                self._reported.add(sent)
                return reason
        return None


def _mapped(world: World) -> Scene:
    """The world without the positions that were only guessed."""
    things = world.scene.things
    if guessed := sorted(id for id in world.unplaced if things[id].place):
        raise BadInput(f'A real robot needs to know where to drive: give "{guessed[0]}" its position on the map.')
    return replace(world.scene, things={**things, **{id: replace(things[id], position=None) for id in world.unplaced}})
