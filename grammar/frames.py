"""Frames for things, conditions and commands: the one form in which a task is said, stored, edited and run."""

from __future__ import annotations

from typing import Literal, TypeAlias

from showtell.lexicon.immutable import immutable

Vector: TypeAlias = tuple[float, float, float]
Limit: TypeAlias = Literal["the", "any", "all"] | int

WEEKDAYS = ("Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday", "Sunday")

ANY_NOUN = "thing"
"""The noun of "something", "anything" and "everything"."""
SAME_NOUN = "one"
"""The noun of "the red one", "the other", "both" and "either": whatever kind was just spoken of."""
ANY_MEASURE = "amount"
"""The noun of a measure that goes unnamed, as in "the tubes that hold more than 5 ml" and "add at least 5 ml"."""
TIME_OF_DAY = "time of day"
"""The feature of a range in minutes after midnight. One that is `strict` was said with no am or pm."""
WEEKDAY = "weekday"
"""The feature of a range that is one day of the week. 0 is Monday."""
TIMESTAMP = "timestamp"
"""The feature of a range whose upper bound is the moment at which a rule lapses. It is never stored."""
DURATION = "duration"
"""The feature of a range that says how long the condition beside it has held: "has been open for five minutes"."""


# Terms: what a noun phrase means.


@immutable
class Description:
    """Things picked out by words: "the two red blocks on the table".

    `noun` is singular and keeps its compound ("coffee table"); a proper name is a noun too. `attributes` are the
    adjectives as said, with superlatives ("biggest"), sides ("left"), "other", "same" and possessives ("my",
    "your", "zoe's"). One that is denied starts with "not ". `limit` is "the" for a singular that is definite or
    bare, "any" for "a" and "some", and "all" for "every", "both" and a plural that is definite or bare.
    `count` is how many "both" and "the three" say that there are in all, or "several" for "some" and "a few".
    It is "here" for "the lights" and other fittings, which are those of one room unless "all" is said.
    """

    noun: str
    attributes: tuple[str, ...] = ()
    limit: Limit = "the"
    relations: tuple[Role, ...] = ()
    count: int | Literal["several", "here"] | None = None


@immutable
class Pronoun:
    """One of it, them, him, her, this, that, there, here, me and you. `refers` is its antecedent, if known."""

    word: str
    refers: Term | None = None


@immutable
class Group:
    """Things that are listed: "the cup, the plate and the fork"."""

    joint: Literal["and", "or"]
    items: tuple[Term, ...]


@immutable
class Words:
    """Text taken as it was typed, such as what follows "say".

    A message that is `reported` starts with "that", "to" or a question word, and its pronouns are the sender's.
    """

    text: str
    reported: bool = False


@immutable
class Spot:
    """A point, in metres along the robot's axes from the centre of `anchor`, or from the origin if there is none.

    One that is `turned` is along the anchor's own axes, seen from above, and so turns with it.
    """

    anchor: Term | None
    offset: Vector
    turned: bool = False


@immutable
class Slot:
    """A parameter of a skill or a primitive. A skill's are named "object", or by their role's preposition."""

    name: str


@immutable
class Ref:
    """One thing in the present scene. Ids do not last, so a `Ref` is never stored."""

    id: str


@immutable
class Quantity:
    """An amount: "30 ml of water". `unit` is a name from `lexicon.units`, or "" for a bare number."""

    value: float
    unit: str
    of: Term | None = None


@immutable
class Region:
    """A place that is no thing: a preposition with its anchor, and perhaps a distance.

    It is "in" a part of a surface ("the far left corner of the tray", "slot B2") or a `Spot`, "between" two things,
    "near" a part, or on a side of a thing or of another region, at a `distance` that is the gap between them.
    With no anchor, it lies that far in a direction from where a thing is.
    """

    prep: str
    anchor: Term | None
    distance: Quantity | None = None


Term: TypeAlias = Description | Pronoun | Group | Words | Spot | Slot | Ref | Quantity | Region

ANSWER = Description("answer")
"""What someone has just replied to the robot's question. It holds "yes" or "no", and "it" may refer to it."""


@immutable
class Role:
    """A preposition, as said, with its object. It completes a verb or narrows a description.

    "Put it there" and "come here" have the role "to". Among a description's relations, "with" says what is in or on
    the thing, "except" leaves things out, "nearest" and "farthest" rank them, and "not in" denies. A measure is
    "with" its noun, whose own relations are "of", "over", "under", "at least" or "at most" a `Quantity`.
    """

    prep: str
    object: Term


# Conditions.


@immutable
class Holds:
    """A relation holds of some things.

    The relation is a preposition (`in`: mug, sink), an adjective or participle (`open`, `red`, `on`: lamp), a verb
    (`holding`: you, mug; `has`: me, mug; `contains`: box, pen), `exists` ("there is", "you see"), or `is` between two
    noun phrases.
    """

    relation: str
    terms: tuple[Term, ...] = ()


@immutable
class InRange:
    """A measured feature lies between two bounds, in metres or kilograms. A bound of `None` is open.

    The features are `weight` (a thing), `distance` (two things, or a thing and a spot) and `opening` (the gripper's).
    `horizontal distance` is seen from above, and `height` is how far the first thing is above the second.
    `width` (a thing) is the opening of the gripper while it holds that thing.

    With a `unit`, it is any other measure, and the bounds are in that unit ("number" if none was said). `feature` is
    then the measure's noun, or "" if none was said: "the tube has more than 5 ml".
    A `strict` range leaves out its bounds.
    """

    feature: str
    terms: tuple[Term, ...]
    low: float | None
    high: float | None
    unit: str = ""
    strict: bool = False


@immutable
class AllOf:
    """Each of these conditions is true."""

    conditions: tuple[Condition, ...]


@immutable
class AnyOf:
    """At least one of these conditions is true."""

    conditions: tuple[Condition, ...]


@immutable
class Negated:
    """The condition is false. "There are no blocks" and "nothing is in the box" deny a description with limit "any"."""

    condition: Condition


Condition: TypeAlias = Holds | InRange | AllOf | AnyOf | Negated


# Commands.


@immutable
class Task:
    """A verb with its arguments. `verb` is the lemma of the word said, with its particle: "pick up"."""

    verb: str
    object: Term | None = None
    roles: tuple[Role, ...] = ()
    manner: tuple[str, ...] = ()


@immutable
class Expected:
    """What demonstrations showed to be usual before a step, once its thing is held, or after it."""

    moment: Literal["before", "holding", "after"]
    range: InRange


@immutable
class Achieve:
    """A state to bring about, and to keep true until the task ends: "make sure the lamp is off".

    Where something that it `expects` is not so, the robot asks before it goes on.
    """

    condition: Condition
    expects: tuple[Expected, ...] = ()


@immutable
class And:
    """Steps in the order they are to be done, or "in any order"."""

    steps: tuple[Command, ...]
    ordered: bool = True


@immutable
class Or:
    """One of these steps: the first that can be done. "If that fails, ..." and "or else ..." say the same.

    With a `cause`, the second is taken only if the first is stuck for that: this action failed, or this is so.
    """

    steps: tuple[Command, ...]
    cause: Task | Condition | None = None


@immutable
class If:
    """A conditional. "If" is tested once, "when" waits and fires once, and "whenever" fires each time."""

    word: Literal["if", "when", "whenever"]
    condition: Condition
    then: Command
    otherwise: Command | None = None


@immutable
class Repeat:
    """A loop, which is endless if it has no bound. "Wait for a minute" and "wait until ..." repeat the task `wait`.

    `every` is the period, in seconds, of "every five minutes". A loop over `each` of some things has no
    other bound, and in its body their description in the singular stands for the one at hand.
    """

    body: Command
    times: int | None = None
    seconds: float | None = None
    until: Condition | None = None
    while_: Condition | None = None
    every: float | None = None
    each: Term | None = None


@immutable
class Occasion:
    """Times of day, in `minutes` after midnight, on some `weekdays` (0 is Monday) or so many days ahead.

    With `either_half`, no am or pm was said. With `every`, it comes at that period, in seconds, `until` a time of day.
    `part` is the "morning" or "evening" of one whose hour has yet to be said.
    """

    minutes: tuple[int, ...] = ()
    weekdays: tuple[int, ...] = ()
    days_ahead: int | None = None
    recurs: bool = False
    either_half: bool = False
    every: float | None = None
    until: int | None = None
    part: str = ""

    def __post_init__(self) -> None:
        times = (*self.minutes, self.until or 0)
        if not all(0 <= each < 1440 for each in times) or not {*self.weekdays} <= {*range(7)}:
            raise ValueError("a time of day or a weekday is out of range")
        if not 0 <= (self.days_ahead or 0) <= 7 or not (self.every is None or 1 <= self.every <= 86400):
            raise ValueError("a day or a period is out of range")


@immutable
class Later:
    """A command on a timer, "in ten minutes, ...", or else `at` an occasion: "every weekday at eight, ..."."""

    body: Command
    seconds: float
    at: Occasion | None = None


@immutable
class Not:
    """What must not be done: "don't ...", or "never ..." if it is `lasting`.

    One that holds `meanwhile` ends with the command that it is a step of: "without ...".
    """

    body: Command
    lasting: bool = False
    meanwhile: bool = False


Command: TypeAlias = Task | Achieve | And | Or | If | Repeat | Later | Not
