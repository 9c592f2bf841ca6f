"""Whether a line halts a moving robot: by its words, which `lexicon.cries` finds, and by the sense that it makes."""

from __future__ import annotations

from typing import Literal, TypeAlias

from showtell.agent.dialogue.reading_selection import Interpretation
from showtell.agent.dialogue.selection.sense import Fit
from showtell.agent.dialogue.turns.exchanges import Ask
from showtell.agent.dialogue.turns.state import DialogueState
from showtell.agent.grounding.method_index import is_waiting
from showtell.grammar.dialogue_acts import Correction, Frame, Query, Several, Signal, Statement
from showtell.grammar.frames import Command, Description, Holds, Not, Repeat, Task
from showtell.grammar.walking import find
from showtell.lexicon.cries import Cry, cry_in, words_in
from showtell.task_memory.truth import truth

Alarm: TypeAlias = Literal["cry", "nonsense"]

SHORT = 8
"""The most words in a line that halts the robot just because it makes no sense."""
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


def is_cry(talk: DialogueState, text: str, understood: Interpretation | None, question: Ask | None) -> bool:
    """Whether a line has the words or the tone of a cry, and has not proved to be anything else."""
    frame = plain_frame(understood)
    things = things_named(talk, frame)
    cry = cry_in(text, frozenset(word for thing in things for word in (*thing.attributes, *thing.noun.split())))
    if cry is Cry.NONE or understood is None or frame is None:
        return cry is not Cry.NONE
    if question and question.accepts(frame) and (frame is Signal.NO or (cry < Cry.WARNING and not question.lasting)):
        return cry is Cry.WHOLE and len(words_in(text)) > 1
    if cry >= Cry.WARNING:
        return True
    frames = frame.frames if isinstance(frame, Several) else (frame,)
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


def makes_no_sense(talk: DialogueState, text: str, understood: Interpretation | None, question: Ask | None) -> bool:
    """Whether a short line is nothing that the robot can act on, and so may be a cry that it does not know."""
    if understood is None or not 0 < len(words_in(text)) <= SHORT:
        return False
    reading = understood.reading
    if reading is None:
        return True
    frame = reading.frame
    if frame in _CALM or (question and question.accepts(frame)):
        return False
    if reading.skipped or reading.repairs:
        return understood.sense is not Fit.FITS or not isinstance(frame, Command | Correction | Query)
    if isinstance(frame, Statement):
        match frame.condition:
            case Holds("is", (Description(limit="any" | "all"), _)):  # "A cog is a gear" teaches a word.
                return False
        return truth(frame.condition, talk.situation) is not True
    unknown = understood.sense is Fit.UNKNOWN_TASK and not things_named(talk, frame)
    about_nothing = understood.sense is Fit.NOT_HERE and isinstance(frame, Task) and not find(frame, Description)
    return unknown or about_nothing or understood.sense is Fit.OUT_OF_PLACE or frame is Signal.REMARK


def plain_frame(understood: Interpretation | None) -> Frame | None:
    """The frame, if it was read with no word skipped or repaired."""
    reading = understood.reading if understood else None
    if reading is None or reading.skipped or reading.repairs or reading.frame is Signal.REMARK:
        return None
    return reading.frame


def things_named(talk: DialogueState, frame: Frame | None) -> list[Description]:
    return [thing for thing in find(frame, Description) if talk.situation.fitting(thing)]
