"""Why a step cannot go on. The dialogue words these."""

from __future__ import annotations

from typing import Literal, TypeAlias

from showtell.agent.planning.ground_actions import GroundAction
from showtell.grammar.frames import Condition, Term
from showtell.lexicon.immutable import immutable
from showtell.task_memory.skills import Rule
from showtell.task_memory.unknowns import Unknown


@immutable
class NothingFits:
    """No thing fits a term, or too few do."""

    term: Term
    found: int = 0


@immutable
class Unsuited:
    """An action cannot act on a thing, since this condition of its is not met."""

    needed: Condition


@immutable
class Forbidden:
    rule: Rule


@immutable
class Blocked:
    """No plan makes a condition true. `cause` is what stands in the way of the likeliest one."""

    needed: Condition
    cause: Failure | None = None


@immutable
class Failed:
    """An action has failed too often, or must not be tried again unasked."""

    move: GroundAction
    reason: str
    tries: int
    retry: bool = True


@immutable
class Unmet:
    """Every step has been done, and the goal still does not hold."""

    goal: Condition


@immutable
class Untold:
    """What is to be waited for is something that the robot cannot tell."""

    unknown: Unknown


@immutable
class TooMany:
    """A limit has been reached: on skills inside each other, steps that take no time, standing orders or the like."""

    what: Literal["skills", "steps", "orders", "uses", "combinations"]


@immutable
class NoRoom:
    """A thing cannot be put in a region. `about` is what is missing, full or in the way. `room` is for how many."""

    why: Literal[
        "no such place",
        "no grid",
        "off the grid",
        "full",
        "taken",
        "too small",
        "nothing beneath",
        "unknown",
        "unmeasured",
        "out of reach",
        "a pile",
        "no pair",
        "one support",
        "uneven",
        "too far apart",
    ]
    about: Term | None
    room: int = 0


Failure: TypeAlias = NoRoom | NothingFits | Unsuited | Forbidden | Blocked | Failed | Unmet | Untold | TooMany


class NoPlan(Exception):
    """There is no plan, for this reason."""

    def __init__(self, failure: Failure) -> None:
        self.failure = failure
