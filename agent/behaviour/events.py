"""What the tree has to tell the person. The dialogue words it."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TypeAlias

from showtell.agent.behaviour.jobs import Job
from showtell.agent.behaviour.standing_orders import StandingOrder
from showtell.agent.grounding.findings import Finding
from showtell.agent.grounding.scope import Answered
from showtell.agent.planning.ground_actions import GroundAction
from showtell.grammar.frames import Condition, Words


@dataclass(frozen=True, slots=True)
class Speak:
    """The step "say ..."."""

    text: str


@dataclass(frozen=True, slots=True)
class Addressed:
    """The robot has reached a person, to tell, remind or follow them. With no message, it greets them."""

    person: str
    kind: str
    message: Words | Finding | None
    replies: tuple[Answered, ...] = ()


@dataclass(frozen=True, slots=True)
class AlreadySo:
    """A step was skipped, since this holds."""

    job: Job
    condition: Condition


@dataclass(frozen=True, slots=True)
class NotSo:
    """An "if" with no other branch did nothing, since this does not hold."""

    job: Job
    condition: Condition


@dataclass(frozen=True, slots=True)
class Found:
    id: str


@dataclass(frozen=True, slots=True)
class Acted:
    """An action has ended well, perhaps with a value that it gave back."""

    job: Job
    move: GroundAction
    value: float | bool | str | None = None


@dataclass(frozen=True, slots=True)
class Slipped:
    """An action failed. It may be tried again."""

    move: GroundAction
    reason: str


@dataclass(frozen=True, slots=True)
class Ordered:
    order: StandingOrder


@dataclass(frozen=True, slots=True)
class Paused:
    """The step "wait", with no end to it, was reached."""


@dataclass(frozen=True, slots=True)
class Ended:
    """A job was done or dropped."""

    job: Job


@dataclass(frozen=True, slots=True)
class RobotLost:
    reason: str


@dataclass(frozen=True, slots=True)
class Halted:
    """The robot has confirmed a stop that took a while."""


@dataclass(frozen=True, slots=True)
class NotHalted:
    reason: str


Event: TypeAlias = (
    Speak
    | Addressed
    | AlreadySo
    | NotSo
    | Found
    | Acted
    | Slipped
    | Ordered
    | Paused
    | Ended
    | RobotLost
    | Halted
    | NotHalted
)
