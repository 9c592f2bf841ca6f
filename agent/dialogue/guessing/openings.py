"""With no lesson open, a line may open one, name its task, or add a step to the definition before it."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from itertools import dropwhile

from showtell.agent.dialogue.guessing.calls import call_among_chatter, may_be_an_order, misread_call
from showtell.agent.dialogue.guessing.gist import Gist, Guess, Rejection
from showtell.agent.dialogue.guessing.steps import steps_in
from showtell.agent.dialogue.guessing.task_names import (
    DO,
    announcement,
    is_a_name,
    name_at,
    names,
    task_named,
)
from showtell.agent.dialogue.selection.sense import Fit
from showtell.agent.dialogue.teaching.lessons import task_in
from showtell.agent.dialogue.teaching.skills import variants
from showtell.agent.dialogue.turns.exchanges import Ask
from showtell.agent.dialogue.wording import guesses as words
from showtell.agent.dialogue.wording import lines
from showtell.grammar.cues import Piece, clauses
from showtell.grammar.dialogue_acts import Edit, Frame, Query, Revise, Several, Signal, Statement, Teach, Timed
from showtell.grammar.frames import SAME_NOUN, And, Command, Description, Pronoun, Task
from showtell.grammar.remarks.line import has_form
from showtell.grammar.sequences import steps_of
from showtell.grammar.walking import find


def guess(gist: Gist) -> Guess | Rejection | None:
    lessons = [frame for frame in gist.frames if isinstance(frame, Teach)]
    others = [frame for frame in gist.frames if not isinstance(frame, Teach | Signal)]
    named = next((each for each in lessons if each.task and is_a_name(each.task)), None)
    if more := _one_more_step(gist, named, others):
        return more
    if lessons and lessons[-1] == Teach(None, shown=lessons[-1].shown) and (task := _asked_about(gist)):
        return Guess(replace(lessons[-1], task=task))
    is_a_heading = _is_a_heading(gist, others)
    is_sound = gist.whole.sense is Fit.FITS and not is_a_heading and not any(isinstance(e, Statement) for e in others)
    if named:
        return _for_a_named_lesson(gist, named, others, is_sound)
    is_read = bool(others) or (gist.is_plain and gist.frame not in (Signal.REMARK, Signal.MYSELF))
    if call := misread_call(gist):
        return call
    if is_sound and is_read and not lessons:
        return None
    if call := call_among_chatter(gist):
        return call
    is_a_question = gist.is_plain and isinstance(gist.frame, Query) and not is_a_heading
    may_teach = (
        not is_a_question and gist.may_have("teaching", "heading", "defining", "manner") and "self-taught" not in gist
    )
    if may_teach and (lesson := _lesson(gist) or _nameless_lesson(gist, others)):
        return lesson
    if len(others) == 1 and isinstance(word := others[0], Task) and gist.is_a_stray_word(word):
        return Rejection(words.NO_TASK.format(word.verb))
    return None


def name(gist: Gist, question: Ask) -> Guess | Rejection | None:
    """After "which task?". Almost any words read as a task, but chatter names none."""
    task = task_in(gist.frame) if gist.frame else None
    is_sure = task is not None and has_form(task.verb.split()[0], "base") and gist.is_plain and is_a_name(task)
    is_talk = gist.is_plain and isinstance(gist.frame, Signal | Query) and "ending" not in gist
    if is_sure or is_talk or isinstance(gist.frame, Teach):
        return None
    is_over = bool(gist.talk.stage) and any("ending" in piece for piece in gist.pieces[:2])
    said = name_at(list(dropwhile(lambda piece: piece.has("ending", "entitling", "joint"), gist.pieces)))
    found = task_named(gist, said) if said else None
    if found and (found.verb == DO or has_form(found.verb.split()[0], "base") or gist.is_a_stray_word(found)):
        return Guess(Several((found, Signal.DONE)) if is_over else found)
    return (
        Rejection(f"{lines.NOT_AN_ANSWER} {question.text}") if task and not (gist.things and is_a_name(task)) else None
    )


def _is_a_heading(gist: Gist, others: Sequence[Frame]) -> bool:
    """ "How to cash up" is a heading, where "how do you cash up?" is a question."""
    asks_how = "?" not in gist.text and any(isinstance(each, Query) and each.asking == "how" for each in others)
    return asks_how and not any(variants(gist.talk, task) for task in find(tuple(others), Task))


def _for_a_named_lesson(gist: Gist, named: Teach, others: Sequence[Frame], is_sound: bool) -> Guess | None:
    """The grammar has found the lesson, but may have misread its name, its steps or the chatter beside it."""
    is_strained = named.body is None and not gist.is_plain
    is_a_verb = named.task is not None and has_form(named.task.verb.split()[0], "base")
    if is_strained and (renamed := _lesson(gist, only_titles=is_a_verb and not find(named.task, Pronoun))):
        return renamed
    if is_sound:
        return None
    if named.body and gist.whole.sense is Fit.INCOMPLETE:
        return _lesson(gist) or (Guess(named) if gist.is_plain and not others else None)
    if (
        gist.whole.sense >= Fit.NOT_HERE
        and not gist.is_plain
        and (whole := _lesson(gist))
        and isinstance(whole.frame, Several)
    ):
        return whole
    is_beside = gist.frames[1:] and gist.whole.reading and gist.whole.reading.is_whole
    return Guess(named) if is_beside and all(_is_chatter(gist, each) for each in others) else None


def _asked_about(gist: Gist) -> Task | None:
    """After "do you know how to dust?", "I'll teach you" is about that."""
    said = (*gist.frames, *(gist.readings(gist.talk.heard)[:1] if gist.talk.heard else ()))
    asked = (each.about for each in said if isinstance(each, Query) and each.asking == "how")
    return next((each for each in asked if isinstance(each, Task)), None)


def _one_more_step(gist: Gist, named: Teach | None, others: Sequence[Frame]) -> Guess | None:
    """A definition may run on past a missing comma, or into the next line: "then ring the bell"."""
    talk, step = gist.talk, others[0] if len(others) == 1 else None
    step = step.command if isinstance(step, Timed) else step
    skill = talk.skill_in_focus if talk.latest.change == "taught" else None
    task = named.task if named and named.body else skill.task if skill and not named else None
    if task is None or not isinstance(step, Command) or any(each.verb == task.verb for each in find(step, Task)):
        return None
    question = words.IS_IT_ONE_MORE.format(talk.words.quoted(step), talk.words.do(task))
    if named and named.body:
        return Guess(Several((replace(named, body=None), And((*steps_of(named.body), *steps_of(step))))), question)
    goes_on = any(piece.has("joint", "sequence") for piece in gist.pieces[:1])
    is_defined = goes_on and any(isinstance(each, Teach) and each.body for each in gist.readings(talk.heard)[:1])
    return Guess(Several((Edit(task, Revise()), step)), question) if is_defined else None


def _is_chatter(gist: Gist, frame: Frame) -> bool:
    """The grammar takes "okay genius" and "hiya" for tasks to be learnt."""
    named = (each for each in find(frame, Description) if each.noun != SAME_NOUN)
    return isinstance(frame, Command) and not any(map(gist.thing, named)) and not gist.is_sound(frame)


def _lesson(gist: Gist, *, only_titles: bool = False) -> Guess | None:
    return next(filter(None, (_lesson_on(gist, each) for each in names(gist, only_titles=only_titles))), None)


def _nameless_lesson(gist: Gist, others: Sequence[Frame]) -> Guess | None:
    """The grammar takes "want to learn something new?" for a task to be learnt."""
    is_misread = any(isinstance(each, Task) and not is_a_name(each) for each in others)
    return Guess(Teach(None)) if is_misread and gist.whole.sense is Fit.UNKNOWN_TASK and announcement(gist) else None


def _lesson_on(gist: Gist, said: Sequence[Piece]) -> Guess | None:
    """The lesson on the task that some words name, with the steps that follow them on the same line."""
    task, cue = task_named(gist, said), announcement(gist)
    # What the robot can do already is more likely asked for, unless the line says in so many words that it teaches.
    if task is None or (not (cue and "teaching" in cue and "entitling" not in cue) and gist.is_sound(task)):
        return None
    begun = [each for each in gist.frames if isinstance(each, Teach)]
    lesson = Teach(task, shown=any(each.shown for each in begun) or (not begun and "showing" in gist))
    question = words.IS_IT_A_LESSON.format(gist.talk.words.do(task))
    rest = clauses([piece for piece in gist.pieces if piece.start >= said[-1].end])
    if not any(each.things and "copula" not in each for each in rest):
        # A lesson moves nothing, and its first question reads the name back.
        return Guess(lesson, "" if begun or "teaching" in cue else question) if cue else None
    subject = [replace(task.object, limit="the")] if isinstance(task.object, Description) else []
    found = steps_in(gist, rest, [each for each in subject if gist.thing(each)])
    is_whole = found and not any(map(may_be_an_order, found.idle))
    return Guess(Several((lesson, found.command)), question) if found and is_whole else None
