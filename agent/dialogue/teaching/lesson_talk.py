"""Which of the things that a person says belong to an open lesson, and what they mean there."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import replace

from showtell.agent.dialogue.reference.anaphora import AnaphoraResolver
from showtell.agent.dialogue.reference.frame_matching import (
    are_alike,
    as_task,
    leaves,
    mentions,
    names_step,
    nearest_steps,
    same_thing,
    same_verb,
    terms,
)
from showtell.agent.dialogue.reference.parameters import generalised, subjects
from showtell.agent.dialogue.teaching.drafts import Draft
from showtell.agent.dialogue.turns.state import DialogueState
from showtell.agent.dialogue.wording import reports
from showtell.grammar.dialogue_acts import (
    AddStep,
    Answer,
    Cancel,
    Correction,
    Edit,
    Frame,
    Means,
    Otherwise,
    Query,
    RemoveStep,
    ReplaceStep,
    Signal,
    Statement,
    StepName,
    Teach,
    Timed,
)
from showtell.grammar.frames import (
    SAME_NOUN,
    Command,
    Description,
    Holds,
    Not,
    Pronoun,
    Quantity,
    Repeat,
    Slot,
    Task,
    Term,
)
from showtell.grammar.walking import find, parts, replaced, rewritten
from showtell.lexicon.units import convert, fits
from showtell.task_memory.conditions import usual
from showtell.task_memory.skills import OBJECT
from showtell.task_memory.truth import truth

_SIGNALS = (
    *(Signal.DONE, Signal.KEEP, Signal.TRY, Signal.TRY_AGAIN),
    *(Signal.SCRATCH, Signal.UNDO, Signal.START_OVER, Signal.DONT_KNOW),
)


def is_for_a_lesson(frame: Frame) -> bool:
    match frame:
        case Not(lasting=True):
            return False
        case Means(word, meaning):
            return isinstance(meaning, Command) and not isinstance(word, Description)
        case Teach(task, body, shown):
            return shown or task is None or body is not None
        case Edit(task):
            return task is None
        case Cancel(among="steps"):
            return True
    kinds = Command | Timed | Otherwise | Correction
    return frame in _SIGNALS or frame == Query("so far") or isinstance(frame, kinds)


def is_said_while_teaching(talk: DialogueState, frame: Frame) -> bool:
    match frame:
        case Statement(Holds(relation, (_, _)) as state) if usual(relation) in ("in", "on"):
            # Where a thing is not, it may be meant to go.
            return truth(state, talk.situation) is False
    names_a_step = isinstance(frame, Cancel) and frame.among is None and isinstance(frame.what, int)
    return frame in (Signal.NO, Signal.SKIP) or names_a_step or _says_which(frame) or is_for_a_lesson(frame)


def as_meant(talk: DialogueState, draft: Draft, frame: Frame, about: StepName | None = None) -> Frame:
    """What elsewhere cancels, corrects or forbids something, in a lesson changes a step, which it may be `about`."""
    match frame:
        case Signal.KEEP:
            return Signal.DONE
        case Signal.SCRATCH | Signal.UNDO if about:
            return Edit(None, RemoveStep(about))
        case Cancel(what) if isinstance(what, int | Command):
            return Edit(None, RemoveStep(what))
        case Timed(command) | Edit(None, AddStep(command)) if isinstance(frame, Timed) or not draft.steps:
            return command
        case Correction(None):
            return Signal.NO
        case Not(Task() as task):
            said = _in_its_terms(talk, draft, task)
            if any(names_step(talk, said, step) and names_step(talk, step, said) for step in draft.steps[-1:]):
                return Signal.SCRATCH
        case Means(None, command) if draft.steps and isinstance(command, Command):
            return command
        case Answer() | Correction() if draft.steps:
            return _correction(talk, draft, frame, about)
        case Correction(command) if isinstance(command, Command):
            return command
        case _ if about and isinstance(frame, Command):
            return Edit(None, ReplaceStep(frame, about))
    return frame


def as_its_own(command: Command, named: Mapping[str, Term], earlier: Sequence[Command]) -> Command:
    """In a lesson about "a towel", the first step's "the towel in the bedroom" is that towel, wherever it is."""
    subject, first = named.get(OBJECT), next((as_task(leaf).object for leaf in leaves(command)), None)
    if not (isinstance(subject, Description) and isinstance(first, Description)) or find(tuple(earlier), Slot):
        return command
    is_located = bool(first.relations) and all(usual(role.prep) in ("in", "on", "at") for role in first.relations)
    is_it = (
        subject.limit == "any" and not subject.relations and replace(first, relations=()) == Description(subject.noun)
    )
    return replaced(command, first, replace(first, relations=())) if is_located and is_it else command


def referring_back(step: Command, earlier: Sequence[Command]) -> Command:
    """The step with "the box" as the one box that the steps before it speak of."""
    spoken_of = find(tuple(earlier), Description)

    def meant(part: object) -> object | None:
        if not isinstance(part, Description):
            return part if isinstance(part, Pronoun) else None
        fitting = {
            each
            for each in spoken_of
            if (part.noun in (each.noun, each.noun.rpartition(" ")[2]) and {*part.attributes} <= {*each.attributes})
        }
        spoken_of.append(part)
        if part.limit != "the" or part.relations or len(fitting) != 1 or (thing := fitting.pop()) == part:
            return None
        spoken_of.pop()
        # Where the thing lay when it was first spoken of, it may lie no longer.
        return Pronoun("it", thing) if thing.limit == "any" or thing.relations else replace(thing, limit="the")

    return rewritten(step, meant)


def _correction(talk: DialogueState, draft: Draft, frame: Frame, about: StepName | None) -> Frame:
    """A correction is to the latest step, unless only an earlier one is like it or has what it rejects."""
    wanted = frame.wanted if isinstance(frame, Correction) else frame
    rejected = frame.rejected if isinstance(frame, Correction) else None
    if not isinstance(wanted, Answer | Command):
        return frame
    steps = list(enumerate(draft.steps, 1))
    if rejected and isinstance(wanted, Answer):
        return Edit(None, ReplaceStep(wanted, rejected))
    if rejected and isinstance(wanted, Command):
        new = _in_its_terms(talk, draft, wanted)
        about = about or next((n for n, step in reversed(steps) if is_put_right(talk, step, new, rejected)), None)
        if about is None:
            return wanted  # "Put the fork in the bag, not the box" only stresses where a new thing goes.
    elif isinstance(wanted, Command) and not about:
        new = _in_its_terms(talk, draft, wanted)
        told = (leaf for _, step in steps for leaf in leaves(step))
        verbs = [leaf for leaf in told if any(same_verb(talk, as_task(leaf), as_task(each)) for each in leaves(new))]
        alike = nearest_steps(talk, new, verbs)
        about = next((n for n, step in reversed(steps) if any(each in parts(step) for each in alike)), None)
    elif isinstance(wanted, Answer) and isinstance(amount := wanted.term, Quantity) and not about:
        for number, step in reversed(steps):
            if isinstance(step, Repeat) and step.seconds and fits(amount.unit, "second"):
                seconds = convert(amount.value, amount.unit, "second")
                return Edit(None, ReplaceStep(replace(step, seconds=seconds), number))
            if find(step, Quantity):
                return Edit(None, ReplaceStep(wanted, number))
    elif isinstance(wanted, Answer) and not about:
        about = next((n for n, step in reversed(steps) if _has_a_place_for(talk, draft, step, wanted)), None)
    return Edit(None, ReplaceStep(wanted, about or -1))


def is_put_right(talk: DialogueState, step: Command, new: Command, rejected: Term) -> bool:
    """Whether a step has the rejected thing, and either handles that or handles the same thing as the new step."""
    handled = [thing for leaf in leaves(step) if (thing := as_task(leaf).object)]
    meant = [rejected, *(thing for leaf in leaves(new) if (thing := as_task(leaf).object))]
    is_about_it = not handled or any(same_thing(talk, one, other) for one in meant for other in handled)
    return is_about_it and mentions(talk, step, rejected)


def _has_a_place_for(talk: DialogueState, draft: Draft, step: Command, wanted: Answer) -> bool:
    """Whether a step has a thing that the wanted one could stand for, as "ring the bell" has none for a napkin."""
    said = (term for leaf in leaves(reports.spelled_out(draft.skill(talk), step)) for term in terms(leaf))
    fitting = talk.grounder().references.fitting
    return any(not fitting(term) or are_alike(talk, wanted.term, term) for term in said)


def _in_its_terms(talk: DialogueState, draft: Draft, command: Command) -> Command:
    named = subjects(draft.task)
    return generalised(talk, AnaphoraResolver(talk, list(named.values())).resolved(command), named)


def _says_which(frame: Frame) -> bool:
    """Whether this is "the red one" or "in the bin", which says more of the last step."""
    if not isinstance(frame, Answer):
        return False
    term = frame.term
    narrows = isinstance(term, Description) and term.noun == SAME_NOUN and bool(term.attributes or term.relations)
    return narrows or frame.prep is not None
