"""With no question open, a line that speaks of teaching opens a lesson."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import dropwhile, takewhile

from showtell.agent.dialogue.guessing.gist import Gist, Guess
from showtell.agent.dialogue.guessing.steps import steps_in
from showtell.agent.dialogue.selection.sense import Fit
from showtell.agent.dialogue.teaching.skills import variants
from showtell.agent.dialogue.wording import guesses as words
from showtell.grammar.cues import Clause, Piece, clauses, cues_of
from showtell.grammar.dialogue_acts import (
    Answer,
    Edit,
    Frame,
    Query,
    Revise,
    Several,
    Signal,
    Statement,
    Teach,
    Timed,
    moves_of,
)
from showtell.grammar.frames import ANY_NOUN, SAME_NOUN, And, Command, Description, Pronoun, Task
from showtell.grammar.remarks.line import commonest, has_form, is_person
from showtell.grammar.sequences import steps_of
from showtell.grammar.walking import find
from showtell.lexicon.words import analyses, counts

_DO = "do"
"""The verb of a task whose name is a noun."""
_LONGEST_NAME = 8
_FURTHEST = 4
"""How many words may lie between the cue and the "to" or the colon before the name."""


def guess(gist: Gist) -> Guess | None:
    """`None` if the line's own reading stands, or nothing better is found."""
    lessons = [frame for frame in gist.frames if isinstance(frame, Teach)]
    others = [frame for frame in gist.frames if not isinstance(frame, Teach | Signal)]
    named = next((each for each in lessons if each.task and _is_a_name(each.task)), None)
    if more := _one_more_step(gist, named, others):
        return more
    if lessons and lessons[-1] == Teach(None, shown=lessons[-1].shown) and (task := _asked_about(gist)):
        return Guess(replace(lessons[-1], task=task))
    is_sound = gist.whole.sense is Fit.FITS and not any(isinstance(each, Statement) for each in others)
    if named and named.task and named.body is None and not gist.is_plain:
        # The grammar may have passed over "it's called ...", or taken a word of the chatter into the name.
        is_surer = bool(find(named.task, Pronoun))
        renamed = (_lesson(gist, name, lessons) for name in _names(gist, surest=not is_surer))
        if guessed := next(filter(None, renamed), None):
            return guessed
    is_read = bool(lessons or others) or (gist.is_plain and gist.frame not in (Signal.REMARK, Signal.MYSELF))
    # "How to cash up" is a heading, where "how do you cash up?" is a question.
    is_a_heading = any(isinstance(each, Query) and each.asking == "how" for each in others) and "?" not in gist.text
    is_a_heading = is_a_heading and not any(variants(gist.talk, task) for task in find(tuple(others), Task))
    if (named or not lessons) and is_sound and is_read and not is_a_heading:
        return None
    if named and named.body and gist.whole.sense is Fit.INCOMPLETE:
        guessed = next(filter(None, (_lesson(gist, name, lessons) for name in _names(gist))), None)
        return guessed or (Guess(named) if gist.is_plain and not others else None)
    if named:
        is_beside = gist.frames[1:] and gist.whole.reading and gist.whole.reading.is_whole
        return Guess(named) if is_beside and all(_is_chatter(gist, each) for each in others) else None
    if call := _call(gist):
        return call
    is_a_question = gist.is_plain and isinstance(gist.frame, Query) and not is_a_heading
    if is_a_question or not gist.may_have("teaching", "heading", "defining") or "self-taught" in gist:
        return None
    return next(filter(None, (_lesson(gist, name, lessons) for name in _names(gist))), None)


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
    goes_on = bool(gist.pieces) and ("joint" in gist.pieces[0] or "sequence" in gist.pieces[0])
    is_defined = goes_on and any(isinstance(each, Teach) and each.body for each in gist.readings(talk.heard)[:1])
    return Guess(Several((Edit(task, Revise()), step)), question) if is_defined else None


def _call(gist: Gist) -> Guess | None:
    """A taught task that is one clause of a line, where the others name nothing: "now you try. Serve tea."."""
    talk, methods = gist.talk, gist.talk.runtime.methods
    is_a_remark = gist.frame is Signal.REMARK and not gist.may_have("calling")
    if not methods.skills or is_a_remark or gist.may_have("denial", "condition", "teaching"):
        return None
    for clause in gist.clauses:
        others = [other for other in gist.clauses if other is not clause]
        name = list(dropwhile(lambda piece: not _is_taught(gist, piece) and _only_calls(piece), clause.pieces))
        if name and _is_taught(gist, name[0]) and len(name) < len(gist.pieces):
            call = gist.read(gist.typed(name))
        else:
            call = gist.read(f"{_DO} {gist.typed(name)}") if name and methods.is_taught(_DO) else None
        is_alone = not any(other.things or _is_to_be_learnt(other) for other in others)
        if is_alone and isinstance(call, Task) and methods.is_taught(call.verb) and gist.is_sound(call):
            is_plain = all(_only_calls(piece) for other in others for piece in other.pieces)
            return Guess(call, "" if is_plain and "?" not in gist.text else words.SHALL_I.format(talk.words.do(call)))
    return None


def _is_taught(gist: Gist, piece: Piece) -> bool:
    return gist.talk.runtime.methods.is_taught(piece.words[0])


def _only_calls(piece: Piece) -> bool:
    return "calling" in piece or ("courtesy" in piece and "musing" not in piece)


def _is_to_be_learnt(clause: Clause) -> bool:
    return clause.opens_with("sequence") or (
        not clause.pieces[0].cues and commonest(clause.pieces[0].words[0]) == "base"
    )


def _is_chatter(gist: Gist, frame: Frame) -> bool:
    """The grammar takes "okay genius" and "hiya" for tasks to be learnt."""
    named = (each for each in find(frame, Description) if each.noun != SAME_NOUN)
    return isinstance(frame, Command) and not any(map(gist.thing, named)) and not gist.is_sound(frame)


def _lesson(gist: Gist, name: Sequence[Piece], begun: Sequence[Teach]) -> Guess | None:
    """With the steps that follow the name on the same line. The grammar may have found that a lesson is `begun`."""
    task, cue = _task(gist, name), _announcement(gist)
    # What the robot can do already is more likely asked for, unless the line says in so many words that it teaches.
    if task is None or (not (cue and "teaching" in cue and "entitling" not in cue) and gist.is_sound(task)):
        return None
    lesson, words_for = Teach(task, shown=any(each.shown for each in begun)), gist.talk.words
    # A lesson moves nothing, and its first question reads the name back. A step that follows must not be carried out.
    question = words.IS_IT_A_LESSON.format(words_for.do(task))
    rest = clauses([piece for piece in gist.pieces if piece.start >= name[-1].end])
    if not any(each.things and "copula" not in each for each in rest):
        return Guess(lesson, "" if begun or "teaching" in cue else question) if cue else None
    subject = [replace(task.object, limit="the")] if isinstance(task.object, Description) else []
    found = steps_in(gist, rest, [each for each in subject if gist.thing(each)])
    return Guess(Several((lesson, found.command)), question) if found and found.commands else None


def _is_a_name(task: Task) -> bool:
    is_vague = isinstance(task.object, Description) and task.object.noun == ANY_NOUN
    head = task.verb.split()[0]
    return (
        "teaching" not in cues_of(head) and not (is_vague and head == _DO) and Pronoun("you") not in find(task, Pronoun)
    )


def _announcement(gist: Gist) -> Piece | None:
    """The cue by which a line says that the robot is to learn something."""
    for clause in gist.clauses:
        for at, piece in enumerate(clause.pieces):
            before = clause.pieces[:at]
            is_own = not any(each.thing or "denial" in each for each in before)
            is_addressed = len(piece.words) > 1 or not any(
                "another" in each or (not each.cues and is_person(each.words[0])) for each in before
            )
            if (is_own and ("teaching" in piece and is_addressed)) or (
                "heading" in piece and is_own and all(each.cues and "another" not in each for each in before)
            ):
                return piece
        if any(each.noun != SAME_NOUN for each in clause.things):
            break
    return None


def _names(gist: Gist, *, surest: bool = False) -> Iterator[Sequence[Piece]]:
    """The runs of words that may name the task, the likeliest first."""
    pieces, cue = gist.pieces, _announcement(gist)
    cue = cue or next(
        (each for each in pieces if "defining" in each or not (_only_calls(each) or "joint" in each)), None
    )
    if cue is None or not {"teaching", "heading", "defining"} & cue.cues.keys():
        return
    first = pieces.index(cue)
    starts = [(2 if "how" in cue.words else 4, first)] if cue.words[1:] or "heading" not in cue else []
    starts += [(1, at) for at, piece in enumerate(pieces) if "entitling" in piece]
    for at, piece in enumerate(pieces if "defining" not in cue else ()):
        doubt = int(piece.cues.get("naming", 0))
        if doubt == 2 or (doubt and first < at <= first + _FURTHEST):
            starts.append((doubt, at))
    for at in (at for doubt, at in sorted(starts) if doubt == 1 or not surest):
        rest = list(dropwhile(lambda each: "naming" in each or "courtesy" in each, pieces[at + 1 :]))
        name = list(takewhile(lambda piece: not _ends_a_name(piece), rest[1:]))
        if rest and len(name) < _LONGEST_NAME and not ("teaching" in rest[0] and len(rest[0].words) > 1):
            yield [rest[0], *name]


def _ends_a_name(piece: Piece) -> bool:
    is_a_sign = not any(character.isalnum() for character in piece.words[0])
    return is_a_sign or any(cue in piece for cue in ("joint", "reason", "condition", "after-a-name"))


def _task(gist: Gist, name: Sequence[Piece]) -> Task | None:
    first, *rest = [word for piece in name for word in piece.words]
    cues = cues_of(first)
    if {"pronoun", "copula", "speaker", "teaching", "denial", "after-a-name", "another", "taking-over"} & cues.keys():
        return None
    is_a_noun = (
        "verb" not in counts(first) and commonest(first) in ("noun", "") and not any(each.thing for each in name)
    )
    if "determiner" in cues or is_a_noun or (rest and "occasion" in cues_of(rest[-1]) and len(rest) == 1):
        things = (each.term for each in gist.readings(" ".join((first, *rest))) if isinstance(each, Answer))
        thing = next((each for each in things if isinstance(each, Description)), None)
        if thing and thing.limit == "the" and "heading" not in cues_of(thing.noun):
            return Task(_DO, thing)
        if "determiner" in cues:
            return None
    has_object = any("determiner" in cues_of(word) for word in rest[:2])
    lemma = next((each.lemma for each in analyses(first) if each.word_class == "verb"), first)
    verb = lemma if has_form(first, "gerund") or has_object else first
    frames: list[Frame] = gist.readings(words.A_LESSON.format(" ".join((verb, *rest))))
    lessons = (each for frame in frames for each in moves_of(frame))
    tasks = (each.task for each in lessons if isinstance(each, Teach) and each.task and each.body is None)
    return next((task for task in tasks if _is_a_name(task) and task.verb.startswith(verb)), None)
