"""What the tree has to tell the person. The dialogue words it."""

from __future__ import annotations

from typing import TypeAlias

from showtell.agent.behaviour.jobs import Job
from showtell.agent.behaviour.standing_orders import StandingOrder
from showtell.agent.grounding.findings import Finding
from showtell.agent.grounding.scope import Answered
from showtell.agent.planning.ground_actions import GroundAction
from showtell.grammar.frames import Condition, Words
from showtell.lexicon.immutable import immutable


@immutable
class Speak:
    """The step "say ..."."""

    text: str


@immutable
class Addressed:
    """The robot has reached a person, to tell, remind or follow them. With no message, it greets them."""

    person: str
    kind: str
    message: Words | Finding | None
    replies: tuple[Answered, ...] = ()


@immutable
class AlreadySo:
    """A step was skipped, since this holds."""

    job: Job
    condition: Condition


@immutable
class NotSo:
    """An "if" with no other branch did nothing, since this does not hold."""

    job: Job
    condition: Condition


@immutable
class TimedOut:
    """A loop or a wait has reached its time limit before this came to hold."""

    condition: Condition


@immutable
class Found:
    id: str


@immutable
class Acted:
    """An action has ended well, perhaps with a value that it gave back."""

    job: Job
    move: GroundAction
    value: float | bool | str | None = None


@immutable
class Slipped:
    """An action failed. It may be tried again."""

    move: GroundAction
    reason: str


@immutable
class Ordered:
    order: StandingOrder


@immutable
class Paused:
    """The step "wait", with no end to it, was reached."""


@immutable
class Ended:
    """A job was done or dropped."""

    job: Job


@immutable
class RobotLost:
    reason: str


@immutable
class HaltConfirmed:
    """The robot has confirmed a stop that took a while."""


@immutable
class NotHalted:
    reason: str


Event: TypeAlias = (
    Speak
    | Addressed
    | AlreadySo
    | NotSo
    | TimedOut
    | Found
    | Acted
    | Slipped
    | Ordered
    | Paused
    | Ended
    | RobotLost
    | HaltConfirmed
    | NotHalted
)
