"""Which routine deals with each thing that is said, when no open question takes it, and with each need of a node."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any, assert_never

from showtell.agent.behaviour.jobs import Step
from showtell.agent.behaviour.monitoring.need import Felt
from showtell.agent.behaviour.range_monitoring import OutOfRange
from showtell.agent.dialogue.reference import clarification, facts
from showtell.agent.dialogue.repair import failure_recovery, fixes, run_corrections, unused_words
from showtell.agent.dialogue.runs import leaving_out
from showtell.agent.dialogue.showing.failures import out_of_range
from showtell.agent.dialogue.showing.lessons import show
from showtell.agent.dialogue.tasks import control, interviews, kept_states, permissions, proposals, schedules, tuning
from showtell.agent.dialogue.teaching import lessons, skills, statements, versions
from showtell.agent.dialogue.turns.exchanges import Exchange
from showtell.agent.dialogue.turns.state import DialogueState
from showtell.agent.dialogue.wording import lines
from showtell.agent.grounding.clarification_requests import (
    AnswerWanted,
    ClarificationRequest,
    HowTo,
    MakeItSo,
    Missing,
    NeedsLeave,
    Stuck,
    TakeInstead,
    ToSchedule,
    Unused,
    WhatIs,
    WhatIsMeant,
    WhereBelongs,
    Whether,
    WhichThing,
    WhichVariant,
)
from showtell.grammar.dialogue_acts import (
    Answer,
    Cancel,
    Correction,
    Edit,
    Forget,
    ForgetFix,
    Frame,
    Means,
    Naming,
    Otherwise,
    Permit,
    Postpone,
    Query,
    RemoveStep,
    Rename,
    Resume,
    Several,
    Signal,
    Statement,
    Teach,
    Timed,
    Undo,
)
from showtell.grammar.frames import Achieve, And, Condition, Description, If, Later, Not, Or, Repeat, Task


def _felt(talk: DialogueState, need: Felt, step: Step) -> Exchange[None]:
    from showtell.agent.dialogue.monitoring.alarms import felt  # Most conversations never come to it.

    return felt(talk, need, step)


FOR_NEED: dict[type[ClarificationRequest], Callable[[DialogueState, Any, Step], Exchange[None]]] = {
    WhichThing: clarification.which_thing,
    WhichVariant: clarification.which_variant,
    WhatIs: clarification.what_is,
    WhatIsMeant: clarification.what_is_meant,
    Missing: clarification.missing,
    Whether: clarification.whether,
    TakeInstead: failure_recovery.offer_a_like_thing,
    MakeItSo: proposals.make_it_so,
    NeedsLeave: proposals.needs_leave,
    WhereBelongs: proposals.where_belongs,
    HowTo: lessons.how_to,
    Unused: unused_words.account_for,
    Stuck: failure_recovery.ask_for_help,
    AnswerWanted: interviews.interview,
    ToSchedule: schedules.schedule,
    Felt: _felt,
    OutOfRange: out_of_range,
}


def respond(talk: DialogueState, frame: Frame) -> Exchange[None]:
    match frame:
        case Task():
            if (yield from kept_states.may_go_ahead(talk, frame)):
                control.command(talk, frame)
        case Achieve() | And() | Or() | If() | Repeat() | Later() | Not():
            control.command(talk, frame)
        case Timed(command, when):
            control.command(talk, command, when)
        case Otherwise(command):
            control.otherwise(talk, command)
        case Correction():
            yield from run_corrections.correct(talk, frame)
        case Cancel(Task() as step, "steps") if not control.to_cancel(talk, frame):
            yield from skills.drop_step(talk, step)
        case Cancel():
            yield from control.cancel(talk, frame)
        case Teach(shown=True):
            yield from show(talk, frame)
        case Teach():
            yield from lessons.teach(talk, frame)
        case Edit(None, RemoveStep(Description() as name)) if talk.agenda.jobs:
            leaving_out.resume(talk, Resume(without=name))
        case Resume():
            leaving_out.resume(talk, frame)
        case ForgetFix():
            yield from fixes.forget(talk, frame)
        case Edit():
            yield from skills.edit(talk, frame)
        case Rename(None) | Forget(None):
            if skill := (yield from skills.one_skill(talk, None)):
                named = Rename(skill.task, frame.name) if isinstance(frame, Rename) else Forget(skill.task)
                yield from respond(talk, named)
        case Rename(task, name):
            assert task
            skills.rename(talk, task, name)
        case Postpone():
            yield from control.postpone(talk, frame)
        case Undo():
            yield from versions.undo_edit(talk, frame)
        case Forget(what):
            if isinstance(what, Task):
                yield from skills.forget(talk, what)
            elif isinstance(what, Condition):
                facts.forget(talk, facts.stated_as(talk, what))
            elif what:
                statements.forget_word(talk, what)
        case Statement(condition, True):
            facts.remember(talk, condition)
        case Statement(condition):
            yield from statements.statement(talk, condition)
        case Naming():
            yield from statements.naming(talk, frame)
        case Means():
            yield from statements.means(talk, frame)
        case Permit():
            yield from permissions.permit(talk, frame)
        case Signal():
            yield from _signal(talk, frame)
        case Answer() | Query() | Several():
            talk.say(lines.NO_QUESTION)
        case _:
            assert_never(frame)


def _signal(talk: DialogueState, signal: Signal) -> Exchange[None]:
    busy = bool(talk.agenda.jobs)
    match signal:
        case Signal.CONTINUE:
            control.go_on(talk)
        case Signal.TRY_AGAIN | Signal.TRY if busy:
            control.go_on(talk)
        case Signal.DO_AGAIN | Signal.TRY_AGAIN:
            control.again(talk)
        case Signal.KEEP if skill := tuning.tuned(talk):
            tuning.keep(talk, skill)
        case Signal.SKIP:
            control.skip(talk)
        case Signal.CANCEL | Signal.GIVE_UP | Signal.MYSELF:
            control.never_mind(talk)
        case Signal.SCRATCH if busy:
            control.never_mind(talk)
        case Signal.UNDO | Signal.SCRATCH:
            yield from versions.undo(talk)
        case Signal.REDO:
            versions.redo(talk)
        case Signal.KEEP:
            fixes.remember(talk)
        case Signal.NEXT:
            leaving_out.next_round(talk)
        case Signal.TRY if task := skills.just_taught(talk):
            control.command(talk, task)
        case Signal.NO if talk.agenda.active:
            control.pause(talk)
        case Signal.TRY | Signal.START_OVER:
            talk.say(lines.NO_LESSON)
        case Signal.YES:
            talk.say(lines.NO_QUESTION)
        case _:
            talk.say(lines.OKAY)
