"""An exchange is a routine that yields its questions and is sent the answers, so that it reads from top to bottom."""

from __future__ import annotations

from collections.abc import Callable, Generator, Sequence
from contextlib import closing
from dataclasses import replace
from functools import partial
from typing import Literal, TypeAlias, TypeVar, cast

from showtell.agent.behaviour.jobs import Job
from showtell.agent.dialogue.wording.phrases import numbered
from showtell.grammar.dialogue_acts import Answer, Correction, Frame, Signal
from showtell.grammar.frames import SAME_NOUN, Description, Pronoun, Quantity, Term
from showtell.grammar.walking import parts
from showtell.lexicon import tables
from showtell.lexicon.forms import plain
from showtell.lexicon.immutable import immutable
from showtell.lexicon.numbers import ordinal

QuestionKind: TypeAlias = Literal["which", "what", "how", "show", "confirm", "help", "answer"]

AGREEING = (Signal.YES, Signal.CONTINUE, Signal.ACCEPT)

T = TypeVar("T")


@immutable
class Ask:
    """An open question. It is sent only a frame that it `accepts`; the dialogue deals with any other.

    `options` are answers as the person could say them, and `ids` the things that it is about. A `lasting` one, such
    as a lesson's, stays open when the person stops the robot or the task that raised it. `lapse` is said if it is
    closed with no answer.
    """

    kind: QuestionKind
    text: str
    accepts: Callable[[Frame], bool]
    options: tuple[str, ...] = ()
    ids: tuple[str, ...] = ()
    lasting: bool = False
    lapse: str = ""


@immutable
class Await:
    """Waits, with no question open, until a job has ended, or until something is said that it `accepts`."""

    job: Job
    accepts: Callable[[Frame], bool] | None = None


class Cancelled(Exception):
    """Thrown into an exchange when the person says "never mind"."""


class PassedBy(Exception):
    """Raised from a `passable` exchange, with the frame that was said in place of an answer."""

    def __init__(self, frame: Frame) -> None:
        self.frame = frame


Exchange: TypeAlias = Generator[Ask | Await, Frame, T]


def confirm(text: str, lapse: str = "") -> Exchange[bool]:
    """A yes-or-no question. If the person says something else instead, it lapses."""
    answer = yield Ask("confirm", text, lambda frame: frame in (*AGREEING, Signal.NO), ("yes", "no"), lapse=lapse)
    return answer in AGREEING


def passable(exchange: Exchange[T], goes_on: Callable[[Frame], bool]) -> Exchange[T]:
    """A part of a lasting exchange. Its questions last too, but give way to a frame with which the whole `goes_on`."""
    with closing(exchange):
        try:
            waiting = next(exchange)
            while True:
                assert isinstance(waiting, Ask)
                frame = yield replace(waiting, accepts=partial(_either, waiting.accepts, goes_on), lasting=True)
                if not waiting.accepts(frame):
                    raise PassedBy(frame)
                waiting = exchange.send(frame)
        except StopIteration as end:
            return cast("T", end.value)


def _either(one: Callable[[Frame], bool], other: Callable[[Frame], bool], frame: Frame) -> bool:
    return one(frame) or other(frame)


def ask_for(
    kind: QuestionKind, text: str, read: Callable[[Frame], T | None], options: tuple[str, ...] = ()
) -> Exchange[T]:
    """What `read` finds in the first frame in which it finds anything."""
    found = read((yield Ask(kind, text, lambda frame: read(frame) is not None, options)))
    assert found is not None
    return found


def choose(text: str, options: Sequence[str], *, either: bool = False) -> Exchange[int]:
    """The index of one of some options, which the person names by its number or by words that only it has.

    With `either`, that word is an answer too, and gives the first.
    """
    anyone = Answer(Description(SAME_NOUN, (), "any"))
    return ask_for(
        "which", text, lambda frame: 0 if either and frame == anyone else _named(frame, options), tuple(options)
    )


def one_of(question: str, items: Sequence[T], worded: Callable[[T], str]) -> Exchange[T]:
    """The only item, or else the one that the person picks from the numbered list that goes into the question."""
    if len(items) == 1:
        return items[0]
    options = [worded(item) for item in items]
    return items[(yield from choose(question.format(numbered(options)), options))]


def wanted_in(frame: Frame) -> Answer | None:
    """The phrase in "the blue one" and "no, the blue one"."""
    wanted = frame.wanted if isinstance(frame, Correction) else frame
    return wanted if isinstance(wanted, Answer) else None


def numbered_by(term: Term) -> int | None:
    """The number in "the second one", "number two" and "the last", from 1, or -1."""
    if isinstance(term, Quantity) and not term.unit and term.value >= 1 and term.value % 1 == 0:
        return int(term.value)
    if not isinstance(term, Description):
        return None
    for word in (*term.attributes, *term.noun.split()):
        if number := int(word) if word.isdecimal() else ordinal(word):
            return number
    return term.limit if isinstance(term.limit, int) and term.noun in tables.listed("counted options") else None


def _named(frame: Frame, options: Sequence[str]) -> int | None:
    frame = frame.wanted if isinstance(frame, Correction) and frame.wanted else frame
    if isinstance(frame, Signal) or (isinstance(frame, Answer) and isinstance(frame.term, Pronoun)):
        return None
    if isinstance(frame, Answer) and (number := numbered_by(frame.term)) and number <= len(options):
        return number - 1 if number > 0 else len(options) - 1
    words = _words(frame)
    having = [n for n, option in enumerate(options) if words and words <= set(plain(option).replace(",", "").split())]
    return having[0] if len(having) == 1 else None


def _words(frame: Frame) -> set[str]:
    said = (getattr(part, field, "") or "" for part in parts(frame) for field in ("verb", "noun", "attributes"))
    phrases = (phrase for each in said for phrase in ((each,) if isinstance(each, str) else each))
    return {word for phrase in phrases for word in plain(phrase).split()} - tables.listed("option nouns")
