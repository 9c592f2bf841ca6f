"""What a node may need from the person. The dialogue words them."""

from __future__ import annotations

from typing import Literal

from showtell.agent.planning.failures import Failure
from showtell.agent.planning.ground_actions import GroundAction, GroundMethod
from showtell.grammar.frames import Command, Condition, Description, Holds, Later, Role, Task, Term
from showtell.lexicon.immutable import immutable
from showtell.task_memory.scene import Scene
from showtell.task_memory.skills import Skill


class ClarificationRequest:
    """The base of all that a node can ask. The dialogue has one exchange for each kind."""

    __slots__ = ()

    def has_lapsed(self, scene: Scene) -> bool:
        """Whether a need that a watcher raised has gone away by itself."""
        return False


@immutable
class WhichThing(ClarificationRequest):
    term: Term
    ids: tuple[str, ...]


@immutable
class WhichVariant(ClarificationRequest):
    """Several variants of a skill are equally far from a thing."""

    id: str
    variants: tuple[Skill, ...]


@immutable
class WhatIs(ClarificationRequest):
    """A word in a description is unknown."""

    term: Description
    word: str


@immutable
class WhatIsMeant(ClarificationRequest):
    """A pronoun stands for nothing."""

    term: Term


@immutable
class Missing(ClarificationRequest):
    """A task lacks its object, or the role with this preposition. `type` is that of a value, such as a unit."""

    task: Task
    prep: str | None
    type: str = ""


@immutable
class Unsensed(ClarificationRequest):
    """The words turn on a state or a measure that is known only once this goal has been met, by sensing it."""

    goal: Condition


@immutable
class HowTo(ClarificationRequest):
    task: Task


@immutable
class Unused(ClarificationRequest):
    """A `part` of a task would shape nothing that is done: a word, or a role.

    A "style", a "purpose", a "spot" on a place and a "quality" that cannot be seen leave the outcome as it is. These
    may not: a "way", a "share" of one thing, an "exception" that fits nothing, a "load" that would be taken off, and
    the "example" in a skill's steps. `about` is the term concerned, and `instead` the term or the step to go on with.
    """

    kind: Literal["style", "purpose", "spot", "quality", "way", "share", "exception", "load", "example"]
    part: str | Role
    about: Term | None = None
    instead: Term | Command | None = None


@immutable
class Whether(ClarificationRequest):
    """The robot cannot tell if a condition holds."""

    condition: Condition


@immutable
class Stuck(ClarificationRequest):
    trouble: Failure


@immutable
class TakeInstead(ClarificationRequest):
    """Nothing fits all that was `said`, and something fits most of it."""

    said: Description
    meant: Description


@immutable
class MakeItSo(ClarificationRequest):
    """Nothing fits what was `said` yet, and these uses would make something fit."""

    said: Description
    uses: tuple[GroundMethod, ...]


@immutable
class NeedsLeave(ClarificationRequest):
    """The plan has a move that nobody asked for, and that is not made without the person's leave."""

    move: GroundAction


@immutable
class WhereBelongs(ClarificationRequest):
    """A thing has no known place. `like` says where a like thing belongs."""

    id: str
    like: Holds | None


@immutable
class AnswerWanted(ClarificationRequest):
    """A task puts a question to this person."""

    person: str
    message: Term


@immutable
class ToSchedule(ClarificationRequest):
    """A command is to be stored for its time. One that later steps wait for only lacks its hour."""

    command: Later
    is_awaited: bool
