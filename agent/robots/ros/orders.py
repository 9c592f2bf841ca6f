"""An action as a message to ROS: how it stands, how it is stopped, and whether that has worked."""

from __future__ import annotations

import time
from typing import Any

from showtell.agent.robots.protocol import DONE, RUNNING, Outcome
from showtell.agent.robots.ros.bindings import Endpoint
from showtell.agent.robots.ros.link import LOST, Link, PendingCall
from showtell.agent.robots.ros.messages import RosJson
from showtell.grammar.frames import Vector
from showtell.lexicon.immutable import immutable
from showtell.task_memory.effects import Effect
from showtell.task_memory.primitives import Action

MOVING = "I may still be moving"


@immutable
class Order:
    """What to send. A drive has a `destination`, and gives feedback all the time in place of having a time limit.

    `value` is the field of the answer that the action gives back.
    """

    action: Action
    endpoint: Endpoint
    message: RosJson
    seconds: float
    effects: tuple[Effect, ...] = ()
    destination: Vector | None = None
    on_halt: RosJson = None
    value: str = ""


class SentOrder:
    """An order from when it is sent until the robot is known to have stopped acting on it."""

    def __init__(self, link: Link, order: Order, patience: float) -> None:
        self.order, self._link, self._patience = order, link, patience
        self._name, self._channel = order.endpoint.name, order.endpoint.channel
        self._call = link.send(order.endpoint, order.message, order.seconds)
        self._sent = time.monotonic()
        self._stop: PendingCall | None = None
        self._stopped: float | None = None

    def outcome(self) -> Outcome:
        """How it stands, before any `stop`. After a failure the robot may still be acting on it."""
        call, now = self._call, time.monotonic()
        if self._channel == "topic":
            return self._published(now)
        if call.lost and call.ending in (None, "canceled"):
            return _failed(f"{LOST}, and {MOVING}")
        if call.ending:
            return self._judged()
        if self._channel == "service":
            return RUNNING
        if call.heard is None and now > self._sent + self._patience:
            # rosbridge says nothing of a goal that is rejected, and Nav2 rejects every goal while it is inactive.
            return _failed(f"{self._name} did not take up my goal; it may not be running, or not be active yet")
        if self.order.destination and call.heard and now > call.heard + self._patience:
            return _failed(f"{self._name} has been silent for {self._patience:g} seconds, and {MOVING}")
        if not self.order.destination and now > self._sent + self.order.seconds:
            return _failed(f"{self._name} did not finish in {self.order.seconds:g} seconds")
        return RUNNING

    def stop(self) -> None:
        """Does what can be done to end it. It may be called again."""
        self._stopped = self._stopped or time.monotonic()
        if self.order.on_halt is None:
            self._link.cancel(self._call)
        elif self._stop is None or (self._stop.ending is None and self._link.connected):
            self._stop = self._link.insist(self.order.endpoint, self.order.on_halt)

    @property
    def answer(self) -> Any:
        return self._call.answer

    @property
    def over(self) -> bool:
        """Whether the robot is known not to be acting on it."""
        call, waited = self._call, time.monotonic() - self._sent
        if self.order.on_halt is not None:
            return bool(self._stop and self._stop.ending)
        if self._channel == "topic":
            return waited >= self.order.seconds and (call.ending is not None or waited > self._patience)
        never_taken_up = self._channel == "action" and call.heard is None and not call.lost and waited > self._patience
        return call.ending is not None or never_taken_up

    @property
    def succeeded(self) -> bool:
        """Whether it was carried out all the same, after a `stop`."""
        # An older rosbridge gives a cancelled goal no status.
        endings = {"action": "succeeded", "service": "answered", "topic": None if self.order.seconds else "succeeded"}
        return self._call.ending is not None and self._call.ending == endings[self._channel] and self._judged() is DONE

    @property
    def live(self) -> bool:
        """Whether there is reason to think that the robot is still acting on it. If not, ROS may have died."""
        now, heard = time.monotonic(), self._call.heard
        recent = max(heard or 0.0, self._stopped or 0.0, self._link.opened) + self._patience
        return now < recent or (not self.order.destination and now < self._sent + self.order.seconds)

    def why_not_stopped(self) -> str | None:
        """After a `stop`. `None` while it is over, or may yet prove to have worked."""
        if self.over:
            return None
        if self._channel == "service":
            return f"a call to {self._name} cannot be cancelled"
        if self._channel == "topic" and self.order.on_halt is None and self.order.seconds:
            return f'{self._name} has no "on_halt" message'
        if not self._link.connected or (self._call.lost and self._link.opened < self._sent):
            return LOST
        if self._stopped and time.monotonic() > max(self._stopped, self._link.opened) + self._patience:
            return "ROS has not confirmed that I have stopped"
        return None

    def _published(self, now: float) -> Outcome:
        """A message that lasts is ended by its `on_halt` when its time is up, and is done when that has gone."""
        order, call = self.order, self._stop or self._call
        if call.lost or not self._link.connected:
            return _failed(f"{LOST}, and {MOVING}")
        if call.ending is None:
            late = now > (self._stopped or self._sent) + self._patience
            return (
                _failed(f"rosbridge did not pass on my message to {self._name}; its log says why") if late else RUNNING
            )
        if now < self._sent + order.seconds:
            return RUNNING
        if order.seconds and order.on_halt is not None and self._stop is None:
            self.stop()
            return RUNNING
        return DONE

    def _judged(self) -> Outcome:
        """An older rosbridge gives no status, so the usual fields of a result count too."""
        name, ending, answer = self._name, self._call.ending, self._call.answer
        fields = answer if isinstance(answer, dict) and self._channel != "topic" else {}
        code = fields.get("error_code") if isinstance(fields.get("error_code"), int) else 0
        detail = fields.get("error_msg") or fields.get("message") or (code and f"error {code}")
        because = f" ({detail})" if detail else ""
        if ending == "unanswered":
            return _failed(f"{name} did not answer in {self.order.seconds:g} seconds, and {MOVING}")
        if ending == "refused":
            return _failed(f"{name} {'failed' if self._channel == 'service' else 'refused my goal'} ({answer})")
        if ending == "canceled":
            return _failed(f"my goal on {name} was cancelled, so someone may have taken over")
        if ending == "aborted" and not detail:
            # This is how Nav2 ends a goal that another has pre-empted. To send it again would override them.
            return _failed(f"{name} ended my goal and gave no reason, so someone may have taken over")
        if ending == "aborted":
            return Outcome("failed", f"{name} gave up{because}", retry=not self.order.destination)
        denied = fields.get("success") is False and self.order.value != "success"
        if denied or (code and ending == "answered" and self._channel == "action"):
            return Outcome("failed", f"{name} failed{because}", retry=not self.order.destination)
        return DONE


def _failed(reason: str) -> Outcome:
    return Outcome("failed", reason, retry=False)
