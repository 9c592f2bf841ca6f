"""Frames for what people say besides commands: answers, statements, questions, teaching and mending."""

from __future__ import annotations

from enum import Enum
from typing import Literal, TypeAlias

from showtell.grammar.frames import Command, Condition, Occasion, Role, Task, Term
from showtell.lexicon.immutable import immutable


class Signal(Enum):
    """A move with nothing in it but its kind. Each has many wordings in the grammar."""

    YES = "yes"
    NO = "no"
    STOP = "stop"
    PAUSE = "wait"
    CONTINUE = "continue"
    CANCEL = "never mind"
    DONE = "done"
    TRY = "try"
    TRY_AGAIN = "try again"
    DO_AGAIN = "do that again"
    SKIP = "skip it"
    GIVE_UP = "give up"
    MYSELF = "I'll do it myself"
    ACCEPT = "that's fine"
    DONT_KNOW = "I don't know"
    SCRATCH = "scratch that"
    START_OVER = "start over"
    UNDO = "undo that"
    KEEP = "do it that way from now on"
    REDO = "redo"
    NEXT = "go on with the next one"
    ASIDE = "take your time"
    SAY_AGAIN = "say that again"
    GREET = "hello"
    THANK = "thank you"
    FAREWELL = "goodbye"
    REMARK = "I was just saying"


@immutable
class Answer:
    """A phrase on its own: "the red one", "red", "both", "it's the remote", or with a `prep`, "in the box"."""

    term: Term
    prep: str | None = None
    at: Occasion | None = None
    """If it is a time: "at half past six"."""


@immutable
class Correction:
    """Something in place of what was said before.

    `wanted` alone: "no, the blue one", "I meant the box", "use the blue one instead", "in the box instead", "put it
    in the box instead". `rejected` alone: "not that one". Both: "the blue one, not the red one".
    """

    wanted: Answer | Command | None
    rejected: Term | None = None


@immutable
class Timed:
    """A command with its place in the queue: "first ...", "... first" and "... right now", or "after that ..."."""

    command: Command
    when: Literal["now", "afterwards"]


@immutable
class Otherwise:
    """The other branch of an "if" that was said on the line before."""

    command: Command


@immutable
class Statement:
    """Something is so. "This is the kitchen", "a beaker is a cup" and "the blue mug is my mug" hold `is`.

    One that is `lasting` is to be stored, whatever it is about: "remember that ...".
    """

    condition: Condition
    lasting: bool = False


@immutable
class Naming:
    """A name for one thing: "call this one Bob", "the red block is called Bob". The name keeps its capitals."""

    term: Term
    name: str


@immutable
class Means:
    """A meaning: "stash means put away", "beaker means cup", or with no `word`, "it means put it in the box"."""

    word: Task | Term | None
    meaning: Command | Term


QueryKind: TypeAlias = Literal[
    "doing",  # what are you doing
    "why",
    "did",  # what did you do
    "wrong",  # what went wrong
    "abilities",  # what can you do, help
    "how",  # how do you TASK
    "conditions",  # what do you check when you TASK
    "preview",  # what would you do if I said COMMAND
    "so far",  # what do you have so far
    "orders",  # what are your standing orders
    "queue",  # what is left to do
    "step",  # which step are you on
    "fixes",  # what fixes do you have for TASK
    "rules",  # what must you not do
    "where",  # where is TERM, where are you
    "what",  # what is in the box, what do you see: the things that fit TERM
    "holding",  # what are you holding
    "describe",  # what is TERM, what colour is TERM
    "how many",  # how many TERM are there
    "whether",  # is CONDITION
    "which done",  # what did you open
    "earlier",  # was CONDITION, where was TERM
    "recall",  # what have I told you about TERM, where do cups go
    "whose",  # whose is TERM
    "how many done",  # how many cups have you washed
    "how often",  # how often have you TASK
    "how long",  # how long did that take
    "when last",  # when did you last TASK
    "troubles",  # what went wrong today
    "work",  # what have you done since nine
]


@immutable
class Query:
    """A question to the robot. None moves anything."""

    asking: QueryKind
    about: Term | Condition | Command | None = None
    since: Occasion | float | None = None
    """For the log of work: a time of day, or so many seconds ago."""


@immutable
class Teach:
    """The start of a lesson: "let me teach you how to tidy up", or all of it if it has a `body`: "to tidy up, ...".

    "Let me show you" and "watch me" are `shown`. They, and "let me teach you", may name no task.
    """

    task: Task | None
    body: Command | None = None
    shown: bool = False
    again: bool = False


@immutable
class Goal:
    """What a skill is for: "you are done when ...", "tidying up is done when ..."."""

    condition: Condition


StepName: TypeAlias = Command | Term | int
"""A step of a skill: by what it does, by a thing in it, or by its number from 1, or from -1 for the last."""


@immutable
class AddStep:
    """A new step: "ring the bell first", "also ring the bell", "close the fridge after you take the milk"."""

    step: Command
    place: Literal["start", "end", "before", "after"] = "end"
    anchor: StepName | None = None


@immutable
class RemoveStep:
    """One step fewer: "don't turn off the lamp", "remove the second step", "skip ringing the bell"."""

    step: StepName


@immutable
class ReplaceStep:
    """A step or thing in place of another: "put it on the table instead (of the shelf)", "use the box instead"."""

    new: Command | Answer
    old: StepName | Role | None = None


@immutable
class MoveStep:
    """A step in another place: "do the third step first", "swap the last two"."""

    step: StepName
    place: Literal["start", "end", "before", "after", "swap"]
    anchor: StepName | None = None


@immutable
class Revise:
    """A change that is yet to be said: "the first step is wrong", "I want to change how you tidy up"."""

    step: StepName | None = None


@immutable
class Tolerance:
    """How near is near enough: "within twenty centimetres is fine"."""

    metres: float


@immutable
class Disregard:
    """A feature that does not count, as a noun: "the order doesn't matter", "ignore the weight"."""

    feature: str


@immutable
class Bounds:
    """New ends for a learned range, in metres or kilograms: "the distance can be up to 90 cm". `None` was not said."""

    feature: str
    low: float | None
    high: float | None


Change: TypeAlias = AddStep | RemoveStep | ReplaceStep | MoveStep | Revise | Goal | Tolerance | Disregard | Bounds


@immutable
class Edit:
    """A change to a skill: "when you tidy up, ...". With no `task`, it is to the skill that was just spoken of."""

    task: Task | None
    change: Change


@immutable
class Rename:
    """Another name for a skill: "rename celebrate to signal". With no `task`, it is the one just spoken of."""

    task: Task | None
    name: Task


@immutable
class Postpone:
    """ "Add five minutes to the timer". The `timer` is picked out as it would be for cancelling."""

    timer: Cancel
    seconds: float
    to: Occasion | None = None
    """A schedule's new time: "move the reminder to four"."""
    afresh: bool = False
    """The seconds are the timer's new length, from now: "change the timer to six minutes"."""


@immutable
class Undo:
    """The taking back of the latest change to one skill, or the return to a `version` of it, counted from 1.

    With no `task`, it is the skill just spoken of: "go back to the earlier version".
    """

    task: Task | None
    version: int | None = None


@immutable
class Resume:
    """Going on with the task that is `about` something, or `without` something: "carry on, but leave the pear"."""

    about: Term | None = None
    without: Term | Command | None = None


@immutable
class ForgetFix:
    """The end of a kept fix, of one skill or about one thing: "forget the fix for the bin"."""

    task: Task | None = None
    about: Term | None = None


@immutable
class Forget:
    """The end of a skill ("forget how to celebrate") or of a word or name ("forget the name Bob").

    A condition names a stated fact: "forget that cups go in the cupboard", "forget where cups go".
    With no `what`, it is the skill just spoken of.
    """

    what: Task | Term | Condition | None


@immutable
class Permit:
    """The end of a rule: "you may open the fridge again", "forget the rule about the fridge", "lift that rule"."""

    what: Command | Term | None


@immutable
class Cancel:
    """The end of queued tasks or standing orders.

    "Cancel the one about the fridge", "stop ringing the bell", "cancel the second one", "cancel all standing orders".
    "You don't need to ring the bell any more" may also be `among` the steps of a skill.
    """

    what: StepName | Literal["all"] | None
    among: Literal["orders", "tasks", "steps", "schedules"] | None = None
    each: bool = False
    """It is about all that fit: "cancel my reminders"."""


@immutable
class Several:
    """Moves on one line that are not all commands, in the order said: "that's fine, carry on", "stop, put it down"."""

    frames: tuple[Frame, ...]


DialogueAct: TypeAlias = (
    Signal
    | Answer
    | Correction
    | Timed
    | Otherwise
    | Statement
    | Naming
    | Means
    | Query
    | Teach
    | Edit
    | Rename
    | Undo
    | Resume
    | ForgetFix
    | Postpone
    | Forget
    | Permit
    | Cancel
    | Several
)
Frame: TypeAlias = Command | DialogueAct


def moves_of(frame: Frame) -> tuple[Frame, ...]:
    """The moves of a line, which may be just one."""
    return frame.frames if isinstance(frame, Several) else (frame,)
