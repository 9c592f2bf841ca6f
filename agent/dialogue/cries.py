"""Whether a line halts a moving robot: by its words, which `lexicon.cries` finds, and by the sense that it makes."""

from __future__ import annotations

from typing import Literal, TypeAlias

from showtell.agent.dialogue.confirmation import whole_frame
from showtell.agent.dialogue.reading_selection import Interpretation
from showtell.agent.dialogue.selection.sense import Fit
from showtell.agent.dialogue.turns.exchanges import Ask
from showtell.agent.dialogue.turns.state import DialogueState
from showtell.agent.grounding.method_index import is_waiting
from showtell.grammar.dialogue_acts import Correction, Frame, Query, Signal, Statement, moves_of
from showtell.grammar.frames import Command, Description, Holds, Not, Quantity, Repeat, Task, Words
from showtell.grammar.framing.reporting import topic_of
from showtell.grammar.walking import find, parts
from showtell.lexicon.cries import Cry, cry_in, words_in
from showtell.lexicon.meanings import kinds
from showtell.lexicon.tables import listed
from showtell.task_memory.situation import GENERAL_NOUNS

HaltReason: TypeAlias = Literal["cry", "doubt"]

SHORT = 8
"""The most words in a line that halts the robot just because it may be a cry."""
_CALM = (
    Signal.ASIDE,
    Signal.KEEP,
    Signal.NEXT,
    Signal.YES,
    Signal.ACCEPT,
    Signal.CONTINUE,
    Signal.THANK,
    Signal.GREET,
    Signal.FAREWELL,
    Signal.SKIP,
)


def is_under_way(talk: DialogueState) -> bool:
    """Whether the robot is moving, or will by itself go on with a task."""
    job = talk.agenda.active
    return job is not None and not job.asked


def halt_reason(
    talk: DialogueState, text: str, understood: Interpretation | None, question: Ask | None
) -> HaltReason | None:
    if not is_under_way(talk):
        # There is nothing to halt, but "watch out" is still no task to be learnt.
        unknown = understood is not None and understood.sense in (Fit.UNKNOWN_TASK, Fit.NONE)
        return "cry" if unknown and question is None and cry_in(text) is Cry.WHOLE else None
    if _is_cry(talk, text, understood, question):
        return "cry"
    moving = talk.runtime.executor.attempt is not None or talk.runtime.executor.latched
    return "doubt" if moving and _may_be_a_cry(talk, text, understood, question) else None


def _is_cry(talk: DialogueState, text: str, understood: Interpretation | None, question: Ask | None) -> bool:
    """Whether a line has the words or the tone of a cry, and has not proved to be anything else."""
    frame = whole_frame(understood)
    things = things_named(talk, frame)
    cry = cry_in(text, frozenset(word for thing in things for word in (*thing.attributes, *thing.noun.split())))
    if cry is Cry.NONE or understood is None or frame is None:
        return cry is not Cry.NONE
    if question and question.accepts(frame) and (frame is Signal.NO or (cry < Cry.WARNING and not question.lasting)):
        return cry is Cry.WHOLE and len(words_in(text)) > 1
    if cry >= Cry.WARNING:
        return True
    frames = moves_of(frame)
    if any(isinstance(each, Correction) for each in frames) and understood.sense < Fit.OUT_OF_PLACE:
        return False
    if cry is Cry.SHOUTED and all(each in _CALM for each in frames):
        return False
    if any(isinstance(each, Not) for each in frames):
        # "Don't touch the vase" is a rule, unless it is shouted or the robot is at the vase. "Don't drop it" is a cry.
        attempt = talk.runtime.executor.attempt
        named = {thing.id for term in things for thing in talk.situation.fitting(term)}
        at_hand = attempt is not None and not named.isdisjoint(attempt.move.ids.values())
        return "!" in text or not named or (at_hand and understood.sense is not Fit.FITS)
    if any(isinstance(each, Statement | Query) or each is Signal.REMARK for each in frames):
        return True
    # A wait of no length is not meant for after the task: "could you wait a second".
    if frame == Repeat(Task("wait"), seconds=1) or (isinstance(frame, Task) and is_waiting(frame)):
        return True
    # "Close the stop valve!" names what it is about, and "put it down!" does not.
    return understood.sense is not Fit.FITS or (cry is Cry.SHOUTED and not find(frame, Description))


def _may_be_a_cry(talk: DialogueState, text: str, understood: Interpretation | None, question: Ask | None) -> bool:
    """Whether a line that is short, or speaks of the robot, has not proved to be ordinary talk.

    No list holds every cry, so the burden of proof is on the line.
    """
    words = words_in(text)
    if understood is None or not words or (len(words) > SHORT and listed("words for the hearer").isdisjoint(words)):
        return False
    reading = understood.reading
    if reading is None:
        return True
    frame = reading.frame
    if question and (question.accepts(frame) or (question.lasting and understood.sense is Fit.FITS)):
        return False
    if len(words) > SHORT and not isinstance(frame, Statement | Signal):
        return False
    if not reading.is_whole and frame not in _CALM:
        return understood.sense is not Fit.FITS or not isinstance(frame, Command | Correction | Query)
    frames = moves_of(frame)
    is_misplaced = understood.sense is Fit.OUT_OF_PLACE and frame not in _CALM
    return is_misplaced or not any(_is_ordinary(talk, each, understood.sense) for each in frames)


def _is_ordinary(talk: DialogueState, frame: Frame, sense: Fit) -> bool:
    """An order or a question says what it is about. "Put it down" and "do you see the step?" do not."""
    match frame:
        case Signal.REMARK | Signal.DONE:
            return False
        case Statement(Holds("is", (Description(limit=limit) as thing, Description())), _):
            return limit != "the" or bool(talk.situation.fitting(thing))  # "A cog is a gear", "the cog is mine".
        case Statement(_, to_remember):
            return to_remember
        case Query(asking, about):
            things = find(about, Description)
            return _names_a_thing(talk, frame) or (all(map(topic_of, things)) and (asking != "whether" or bool(things)))
        case Task(verb) if sense is not Fit.UNKNOWN_TASK and not talk.runtime.methods.is_taught(verb):
            is_exact = any(isinstance(each, Words | Quantity) for each in parts(frame))
            may_turn_up = sense is not Fit.FITS and any("concrete" in kinds(t.noun) for t in find(frame, Description))
            return _names_a_thing(talk, frame) or may_turn_up or is_exact
        case Task() if sense is Fit.UNKNOWN_TASK:
            return _names_a_thing(talk, frame)
    return True


def _names_a_thing(talk: DialogueState, frame: Frame) -> bool:
    """The "way" of "make way" is a word for a place only by a stretch."""
    nouns = (each.noun for each in things_named(talk, frame))
    return any(talk.situation.has_word(noun) or noun in GENERAL_NOUNS or "concrete" in kinds(noun) for noun in nouns)


def things_named(talk: DialogueState, frame: Frame | None) -> list[Description]:
    return [thing for thing in find(frame, Description) if talk.situation.fitting(thing)]
