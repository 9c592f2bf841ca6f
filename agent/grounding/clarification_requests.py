"""What a node may need from the person, and the troubles that leave it stuck. The dialogue words them."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Literal, TypeAlias

from showtell.agent.planning.ground_actions import GroundAction
from showtell.grammar.frames import Condition, Description, Task, Term
from showtell.task_memory.scene import Scene
from showtell.task_memory.skills import Rule, Skill


@dataclass(frozen=True, slots=True)
class NothingFits:
    """No thing fits a term, or too few do."""

    term: Term
    found: int = 0


@dataclass(frozen=True, slots=True)
class Unsuited:
    """An action cannot act on a thing, since this condition of its is not met."""

    needed: Condition


@dataclass(frozen=True, slots=True)
class Forbidden:
    rule: Rule


@dataclass(frozen=True, slots=True)
class Blocked:
    """No plan makes a condition true. `cause` is what stands in the way of the likeliest one."""

    needed: Condition
    cause: Failure | None = None


@dataclass(frozen=True, slots=True)
class Failed:
    """An action has failed too often, or must not be tried again unasked."""

    move: GroundAction
    reason: str
    tries: int
    retry: bool = True


@dataclass(frozen=True, slots=True)
class Unmet:
    """Every step has been done, and the goal still does not hold."""

    goal: Condition


@dataclass(frozen=True, slots=True)
class TooMany:
    """A limit has been reached: on skills inside each other, on steps that take no time, or on standing orders."""

    what: Literal["skills", "steps", "orders", "uses"]


Failure: TypeAlias = NothingFits | Unsuited | Forbidden | Blocked | Failed | Unmet | TooMany


@dataclass(frozen=True, slots=True)
class ClarificationRequest:
    """The base of all that a node can ask. The dialogue has one exchange for each kind."""

    def has_lapsed(self, scene: Scene) -> bool:
        """Whether a need that a watcher raised has gone away by itself."""
        return False


@dataclass(frozen=True, slots=True)
class WhichThing(ClarificationRequest):
    term: Term
    ids: tuple[str, ...]


@dataclass(frozen=True, slots=True)
class WhichVariant(ClarificationRequest):
    """Several variants of a skill are equally far from a thing."""

    id: str
    variants: tuple[Skill, ...]


@dataclass(frozen=True, slots=True)
class WhatIs(ClarificationRequest):
    """A word in a description is unknown."""

    term: Description
    word: str


@dataclass(frozen=True, slots=True)
class WhatIsMeant(ClarificationRequest):
    """A pronoun stands for nothing."""

    term: Term


@dataclass(frozen=True, slots=True)
class Missing(ClarificationRequest):
    """A task lacks its object, or the role with this preposition."""

    task: Task
    prep: str | None


@dataclass(frozen=True, slots=True)
class HowTo(ClarificationRequest):
    task: Task


@dataclass(frozen=True, slots=True)
class Whether(ClarificationRequest):
    """The robot cannot tell if a condition holds."""

    condition: Condition


@dataclass(frozen=True, slots=True)
class Stuck(ClarificationRequest):
    trouble: Failure
