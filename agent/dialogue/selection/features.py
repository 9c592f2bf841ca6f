"""The features of a reading in a conversation. Their weights are in `weights.txt`."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from itertools import takewhile

from showtell.agent.dialogue.selection.sense import Answers, Fit, Sense
from showtell.agent.dialogue.tasks.permissions import lifts_a_rule
from showtell.agent.dialogue.turns.state import DialogueState
from showtell.grammar.dialogue_acts import (
    AddStep,
    Answer,
    Cancel,
    Correction,
    Edit,
    Forget,
    Frame,
    Means,
    Naming,
    Otherwise,
    Permit,
    Postpone,
    Query,
    Rename,
    ReplaceStep,
    Several,
    Signal,
    Timed,
    Undo,
)
from showtell.grammar.frames import SAME_NOUN, Command, Description, Not, Pronoun, Quantity, Repeat, Role, Task, Words
from showtell.grammar.readings import Reading
from showtell.grammar.recounts import recounted
from showtell.grammar.walking import find, parts
from showtell.lexicon.forms import plain, singular

_FAR_DEARER = 2.5
_AS_LIKELY = 1.0


def of_moment(talk: DialogueState, reading: Reading, readings: Sequence[Reading], answers: Answers) -> dict[str, float]:
    """Those that count only in a conversation, and are quick to tell."""
    frame = reading.frame
    is_apt = not reading.skipped and _is_apt(talk, frame, answers)
    return _true(
        {
            "repairs a word": bool(reading.repairs),
            # Leaving words out is no way to make a sentence fit the scene.
            "skips more than the likeliest": len(reading.skipped) > len(readings[0].skipped),
            "is apt just now": is_apt
            or (_is_teaching(talk, answers) and _belongs_to_a_lesson(talk, reading, readings)),
            "permits what is not forbidden": isinstance(frame, Permit)
            and isinstance(frame.what, Command)
            and not is_apt,
            "only describes a thing that is here": _only_describes(talk, reading, readings, answers),
        }
    )


def of_kind(reading: Reading, plainest: Reading, answers: Answers) -> dict[str, float]:
    """Those by which it strays from the likeliest reading that is in its place and repairs no word."""
    frame = reading.frame
    is_answer = answers is not None and answers(frame) and not _only_places(frame)
    stands_alone = is_answer or reading.repairs or frame is Signal.UNDO or isinstance(frame, Undo)
    return _true(
        {
            "is far dearer": not reading.repairs and reading.cost > plainest.cost + _FAR_DEARER,
            # A command that does not fit the scene is still no edit of a skill, nor a statement.
            "is another kind of act": not stands_alone and _is_order(plainest.frame) != _is_order(frame),
            "makes a thing of an adjective": reading.cost > plainest.cost + _AS_LIKELY
            and _splits_a_thing(frame, plainest.frame),
            "drops a thing": not stands_alone and _drops_a_thing(frame, plainest.frame),
        }
    )


def of_sense(
    sense: Sense, reading: Reading, plainest: Reading | None, likeliest: Reading, answers: Answers
) -> dict[str, float]:
    """Those of its fit with the scene and the open question. None may weigh more than nothing."""
    is_other = bool(sense.faults and plainest and _outline(reading.frame) != _outline(plainest.frame))
    features = {
        "is not what was asked for": answers is not None and not _is_asked_for(reading.frame, answers),
        "is out of place": sense.fit is Fit.OUT_OF_PLACE,
        "has other steps, and does not fit either": is_other,
        "makes an unknown task of a yes": sense.fit is Fit.UNKNOWN_TASK and likeliest.frame is Signal.YES,
    }
    return _true(features) | ({"steps that do not fit": sense.faults} if sense.faults else {})


def of_whole(reading: Reading | None, fit: Fit, length: int) -> dict[str, float]:
    """For an excerpt, those of the reading of the whole line that it would replace."""
    if reading is None:
        return {"leaves words aside": 1.0, "whole line: no reading": 1.0}
    strain = min(max(reading.cost - 0.4 * length, 0.0), 12.0) / 3
    if not reading.is_whole:
        kind = "skips or repairs"
    elif reading.is_far_fetched:
        kind = "far-fetched"
    elif fit is not Fit.FITS:
        kind = fit.name.lower().replace("_", " ")
    else:
        kind = "an order" if isinstance(reading.frame, Command) else type(reading.frame).__name__.lower()
    return {"leaves words aside": 1.0, f"whole line: {kind}": 1.0, f"whole line: {kind}, by its strain": strain}


def _true(features: dict[str, bool]) -> dict[str, float]:
    return {name: 1.0 for name, holds in features.items() if holds}


def _only_describes(talk: DialogueState, reading: Reading, readings: Sequence[Reading], answers: Answers) -> bool:
    """ "The bolt on the shelf" can be an order with no verb, but not while there is a bolt on the shelf."""
    frame = reading.frame
    term = frame.term if isinstance(frame, Answer) and frame.prep is None else None
    if not (isinstance(term, Description) and term.relations) or reading.skipped or reading.repairs:
        return False
    if any(each.frame == Task("bring", term, (Role("to", Pronoun("me")),)) for each in readings):
        return False  # "I want the bolt on the shelf."
    likelier = (*takewhile(lambda each: each is not reading, readings), reading)
    if reading.cost > readings[0].cost + _AS_LIKELY or (answers and any(answers(each.frame) for each in likelier)):
        return False
    return bool(talk.grounder().references.fitting(term))


def _is_apt(talk: DialogueState, frame: Frame, answers: Answers) -> bool:
    """ "You can open the fridge" is no command while that is forbidden, and "forget that" ends no whole lesson.

    A skill that was taught as "finish" is called by that word, while the word has nothing else to do.
    """
    if isinstance(frame, Task) and frame == Task(frame.verb):
        is_idle = answers is None and not talk.agenda.jobs and not talk.runtime.orders
        return is_idle and talk.runtime.methods.is_taught(frame.verb)
    if isinstance(frame, Postpone):  # "Set the timer to ..." is about the robot's own, while it has one.
        return frame.afresh and _has_a_timer(talk)
    if isinstance(frame, Correction) and isinstance(frame.wanted, Answer) and (job := talk.latest.job):
        # "Make that three" may be a timer's time.
        return not (answers or _has_a_timer(talk)) and recounted(job.command, frame.wanted.term) is not None
    if isinstance(frame, Several) and isinstance(first := frame.frames[0], Task) and frame.frames[-1] is Signal.NEXT:
        return talk.runtime.methods.is_taught(first.verb)  # "Scrap it" would otherwise cancel the task.
    return bool(answers and answers(frame)) if frame is Signal.SCRATCH else lifts_a_rule(talk, frame)


def _has_a_timer(talk: DialogueState) -> bool:
    return any(order.timed for order in talk.runtime.orders)


def _is_teaching(talk: DialogueState, answers: Answers) -> bool:
    return bool(talk.drafts and answers and answers(Signal.DONE)) and talk.stage is None


def _belongs_to_a_lesson(talk: DialogueState, reading: Reading, readings: Sequence[Reading]) -> bool:
    """There, "that's it" ends the lesson, and "first ..." and "before that ..." say where a step goes."""
    if reading.skipped or reading.repairs != readings[0].repairs:
        return False
    match reading.frame:
        case Edit(None, AddStep(_, "start" | "before") | ReplaceStep(_, int())):
            return True
        case Correction(wanted) if isinstance(wanted, Command):  # After a step, "I mean ..." defines nothing.
            return bool(talk.drafts[-1].body.steps) and readings[0].frame == Means(None, wanted)
        case Signal.DONE | Several((*_, Signal.DONE)):
            return reading.cost <= readings[0].cost + 1.25 * _AS_LIKELY
    return False


def _only_places(frame: Frame) -> bool:
    """Whether this is a command, read as an edit because of a "first" or an "instead"."""
    match frame:
        case Edit(_, AddStep(_, "end" | "after") | ReplaceStep(_, None | Role() | Description())):
            return True
    return False


def _is_order(frame: Frame) -> bool:
    if isinstance(frame, Several):
        return any(map(_is_order, frame.frames))
    return isinstance(frame, Command | Timed | Correction | Otherwise)


def _is_asked_for(frame: Frame, answers: Callable[[Frame], bool]) -> bool:
    """ "Why not?" is a yes only to a question that also takes a no."""
    if isinstance(frame, Several):
        return answers(frame) or _is_asked_for(frame.frames[-1], answers)
    return answers(Signal.NO) if frame is Signal.YES else answers(frame) or _may_interrupt(frame)


def _may_interrupt(frame: Frame) -> bool:
    """Whether this is said at any time, so that an open question is no reason to hear something else in it."""
    return isinstance(frame, Query | Not | Permit | Cancel | Forget | Undo | Postpone | Rename | Naming) or frame in (
        Signal.ASIDE,
        Signal.STOP,
        Signal.PAUSE,
        Signal.CANCEL,
    )


def _drops_a_thing(frame: Frame, first: Frame) -> bool:
    """Whether a reading takes a part of a command for an aside, and so has lost a thing or a manner."""
    if not isinstance(first, Command) or not isinstance(frame, Command):
        return False
    kept = _words(frame).union(*(role.prep.split() for role in find(frame, Role)))
    if any(kept.isdisjoint(manner.split()) for task in find(first, Task) for manner in task.manner):
        return not find(frame, Quantity) and not find(frame, Repeat)  # Those may be what the words came to.
    return len(find(frame, Description)) < len(find(first, Description)) and not _words(first) <= _words(frame)


def _splits_a_thing(frame: Frame, first: Frame) -> bool:
    """Whether a reading takes "the black book" for the black one and a book."""
    now, before = ([each.noun for each in find(one, Description)] for one in (frame, first))
    return len(now) > len(before) and now.count(SAME_NOUN) > before.count(SAME_NOUN)


def _words(frame: Frame) -> set[str]:
    phrases = (phrase for each in find(frame, Description) for phrase in (each.noun, *each.attributes))
    verbs = (phrase for task in find(frame, Task) for phrase in (task.verb, *task.manner))
    quoted = (singular(word) for each in find(frame, Words) for word in plain(each.text).split())
    return {word for phrase in (*phrases, *verbs) for word in phrase.split()}.union(quoted)


def _outline(frame: Frame) -> list[object]:
    return [part.verb if isinstance(part, Task) else type(part) for part in parts(frame) if isinstance(part, Frame)]
