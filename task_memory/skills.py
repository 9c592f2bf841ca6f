"""What a person can teach: skills, words, names, rules and facts."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import astuple, field
from datetime import datetime
from functools import cached_property
from typing import TypeAlias, TypeVar

from showtell.grammar.frames import (
    And,
    AnyOf,
    Command,
    Condition,
    Description,
    Group,
    Holds,
    If,
    InRange,
    Later,
    Negated,
    Not,
    Occasion,
    Or,
    Pronoun,
    Quantity,
    Region,
    Repeat,
    Role,
    Slot,
    Spot,
    Task,
    Term,
    Vector,
    Words,
)
from showtell.grammar.walking import find, parts, rewritten
from showtell.lexicon.immutable import immutable
from showtell.lexicon.tables import listed
from showtell.lexicon.word_lists import word_set
from showtell.task_memory.bans import Ban, Permission
from showtell.task_memory.wordings import Wording

OBJECT = "object"

T = TypeVar("T")


def arguments(task: Task) -> dict[str, Term]:
    """A task's things, by the name of the slot that each would fill."""
    named = {role.prep: role.object for role in task.roles}
    return {OBJECT: task.object, **named} if task.object else named


def with_arguments(frame: T, terms: Mapping[str, Term]) -> T:
    """With each of these terms in place of the slot of its name."""
    return rewritten(frame, lambda part: terms.get(part.name) if isinstance(part, Slot) else None) if terms else frame


@immutable
class Evidence:
    """What a skill was learned from, such as a demonstration. It is kept with the skill, and read by `demos`."""

    kind: str
    json: str


@immutable
class Skill:
    """A task and how it is done.

    Each thing in `task` that the body or the goal stands a `Slot` for is a parameter, and its description tells
    variants apart. Any other is part of the name, like the tea in "make tea".
    """

    task: Task
    body: And
    goal: Condition | None = None
    evidence: tuple[Evidence, ...] = ()

    @cached_property
    def parameters(self) -> frozenset[str]:
        return frozenset(slot.name for slot in find((self.body, self.goal), Slot))

    @cached_property
    def messages(self) -> frozenset[str]:
        """The parameters that its steps say, or tell to someone."""
        verbs = listed("verbs of saying") | word_set("verbs with a hearer")
        said = (each.object for each in find(self.body, Task) if each.verb in verbs)
        vague = {
            name
            for name, term in arguments(self.task).items()
            if getattr(term, "noun", "") in listed("words for a message")
        }
        return frozenset(each.name for each in said if isinstance(each, Slot)) & vague

    @cached_property
    def _key(self) -> str:
        # The amount that a parameter was taught with is only an example.
        said = sorted(arguments(self.task).items())
        amounts = {name for name, term in said if isinstance(term, Quantity) and name in self.parameters}
        things = (f"{name} {'an amount' if name in amounts else gist(term)}" for name, term in said)
        return ", ".join((f"skill {self.task.verb}", *things))


@immutable
class Noun:
    """A taught word for a kind of thing ("a beaker is a cup"), or a name for one thing ("Bob") or for a region."""

    word: str
    meaning: Description | Group | Region
    is_name: bool = False


@immutable
class Verb:
    """A taught word for another verb: "stash means put away"."""

    word: str
    meaning: str


@immutable
class PlaceName:
    """A name for a place: "this is the kitchen". Rooms look alike and ids do not last, so its position is kept too.

    A spot that was not one of the robot's places has no `kind`, and may have the robot's `heading` there, in degrees.
    """

    word: str
    kind: str
    position: Vector | None
    heading: float | None = None


@immutable
class Rule:
    """Something that must not be done, always or only `when` a condition holds.

    `bans` are what its words came to when it was given. One from a file or an older memory has only its words.
    """

    forbidden: Command
    when: Condition | None = None
    permissions: tuple[Permission, ...] = ()
    bans: tuple[Ban, ...] = field(default=(), compare=False)


@immutable
class Assertion:
    """A fact that the person has stated: "cups go in the cupboard". A newer one with its `topic` takes its place."""

    condition: Condition
    topic: str


@immutable
class Schedule:
    """A command for a time of day. `given` is the local time from which one that does not recur counts."""

    command: Later
    given: str = ""

    def __post_init__(self) -> None:
        at = self.command.at
        if at is None or at.either_half or not (at.minutes or at.until is not None) or not (at.recurs or self.given):
            raise ValueError("a schedule needs its time of day, and either its days or when it was given")
        if self.given and datetime.fromisoformat(self.given).tzinfo:
            raise ValueError("a schedule's times are local ones")


Knowledge: TypeAlias = Skill | Noun | Verb | PlaceName | Rule | Assertion | Wording | Schedule


def key(known: Knowledge) -> str:
    """What tells one piece of knowledge from another. Teaching something with the same key replaces it."""
    match known:
        case Skill():
            return known._key
        case Noun(word) | PlaceName(word):
            return f"noun {word}"
        case Verb(word):
            return f"verb {word}"
        case Rule(forbidden, when):
            return f"rule {gist(forbidden)} {gist(when)}".strip()
        case Assertion(_, topic):
            return f"fact {topic}"
        case Wording(said):
            return f"wording {said}"
        case Schedule(command, given):
            return f"schedule {gist(command)} {given}".strip()


def gist(frame: object) -> str:
    """The words of a frame that matter to its identity, which articles do not."""
    words: list[str] = []
    for part in parts(frame):
        match part:
            case Description(noun, attributes, limit):
                words += (*([str(limit)] if isinstance(limit, int) else []), *sorted(attributes), noun)
            case Task(verb, manner=manner):
                words += (verb, *manner)
            case Role(word) | Region(word) | Holds(word) | Words(word) | Pronoun(word) | If(word):
                words.append(word)
            case InRange(feature, _, low, high, unit):
                words.append(f"{feature} {low}..{high} {unit}".strip())
            case Quantity(value, unit):
                words.append(f"{value:g} {unit}".strip())
            case Spot(_, offset):
                words.append(str(offset))
            case Repeat(_, times, seconds, until, _, every, None):
                words.append(f"repeat {times} {seconds} {every} {'until' if until else 'while'}")
            case Occasion():
                words.append(" ".join(map(str, astuple(part))))
            case Later(_, seconds):
                words.append(f"in {seconds}")
            case Negated() | Not():
                words.append("not")
            case AnyOf() | Or() | Group("or"):
                words.append("either")
    return " ".join(words)
