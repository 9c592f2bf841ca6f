"""What a person can teach: skills, words, names and rules."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TypeAlias

from grammar.frames import And, Command, Condition, Description, Slot, Task, Term
from grammar.walking import find

OBJECT = "object"


def arguments(task: Task) -> dict[str, Term]:
    """A task's things, by the name of the slot that each would fill."""
    named = {role.prep: role.object for role in task.roles}
    return {OBJECT: task.object, **named} if task.object else named


@dataclass(frozen=True, slots=True)
class Skill:
    """A task and how it is done.

    Each thing in `task` that the body or the goal stands a `Slot` for is a parameter, and its description tells
    variants apart. Any other is part of the name, like the tea in "make tea".
    """

    task: Task
    body: And
    goal: Condition | None = None

    @property
    def parameters(self) -> frozenset[str]:
        return frozenset(slot.name for slot in find((self.body, self.goal), Slot))


@dataclass(frozen=True, slots=True)
class Noun:
    """A taught word for a kind of thing ("a beaker is a cup"), or a name for one thing ("Bob", "my mug")."""

    word: str
    meaning: Description
    is_name: bool = False


@dataclass(frozen=True, slots=True)
class Verb:
    """A taught word for another verb: "stash means put away"."""

    word: str
    meaning: str


@dataclass(frozen=True, slots=True)
class PlaceName:
    """A name for a place: "this is the kitchen". Rooms look alike and ids do not last, so its position is kept too."""

    word: str
    kind: str
    position: tuple[float, float, float] | None


@dataclass(frozen=True, slots=True)
class Rule:
    """Something that must not be done, always or only `when` a condition holds."""

    forbidden: Command
    when: Condition | None = None


Knowledge: TypeAlias = Skill | Noun | Verb | PlaceName | Rule
