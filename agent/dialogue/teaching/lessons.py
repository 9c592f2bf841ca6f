"""Lessons: the steps of a task are collected, perhaps tried, and kept as a skill."""

from __future__ import annotations

from dataclasses import replace
from functools import partial, reduce
from typing import TypeVar

from showtell.agent.behaviour import operations
from showtell.agent.behaviour.jobs import Step
from showtell.agent.dialogue.reference.anaphora import AnaphoraResolver, taken_up
from showtell.agent.dialogue.reference.frame_matching import tasks_in
from showtell.agent.dialogue.reference.parameters import generalised, subjects
from showtell.agent.dialogue.runs.record import number_of
from showtell.agent.dialogue.tasks import control
from showtell.agent.dialogue.teaching import editing
from showtell.agent.dialogue.teaching.drafts import Draft, keep, try_out
from showtell.agent.dialogue.teaching.lesson_talk import (
    as_its_own,
    as_meant,
    is_for_a_lesson,
    is_said_while_teaching,
    referring_back,
)
from showtell.agent.dialogue.teaching.read_backs import acknowledge_steps, steps_said_back
from showtell.agent.dialogue.teaching.soundness import is_sound
from showtell.agent.dialogue.turns.exchanges import Ask, Cancelled, Exchange, PassedBy, ask_for, confirm, passable
from showtell.agent.dialogue.turns.state import DialogueState
from showtell.agent.dialogue.wording import lines, reports, sharing
from showtell.agent.dialogue.wording import repairs as words
from showtell.agent.grounding.arrangements import is_arrangement
from showtell.agent.grounding.clarification_requests import HowTo
from showtell.agent.grounding.method_index import is_timed_wait, is_waiting
from showtell.agent.grounding.unused_words import unused_manners, without
from showtell.demos.motions.naming import motion_name
from showtell.grammar.dialogue_acts import (
    Change,
    Correction,
    Disregard,
    Edit,
    Frame,
    Goal,
    Means,
    Otherwise,
    Query,
    ReplaceStep,
    Revise,
    Signal,
    Statement,
    Teach,
    Timed,
    Tolerance,
)
from showtell.grammar.frames import Achieve, And, Command, If, Not, Slot, Task
from showtell.grammar.sequences import in_sequence, steps_of
from showtell.task_memory.skills import OBJECT, Skill, Verb, key

DEEPEST_LESSON = 8

T = TypeVar("T")


def how_to(talk: DialogueState, need: HowTo, step: Step) -> Exchange[None]:
    """The learn-method node's lesson. The task that waits for it runs once the skill is kept."""
    task = talk.grounder(step.scope).references.with_context(need.task)
    if skill := step.scope.skill:  # It may have been taught to another kind of robot.
        talk.say(sharing.LACKS_AN_ACTION.format(talk.words.do(skill.task), talk.words.do(task)))
    if not (yield from lesson(talk, Draft(task, step))):
        talk.agenda.drop(step.job)


def teach(talk: DialogueState, move: Teach) -> Exchange[None]:
    """ "Let me teach you how to ...", and a whole skill in one sentence. Neither runs anything."""
    task = move.task or (yield from named_task(talk, move))
    draft = Draft(AnaphoraResolver(talk).resolved(task))
    if move.body is None and taught_alike(talk, draft.task):
        talk.say(lines.HOW_ANEW)
    yield from lesson(talk, draft, move.body)


def named_task(talk: DialogueState, move: Teach) -> Exchange[Task]:
    """The task of a lesson that names none: "again" is the one just spoken of, and otherwise the person is asked."""
    if move.again and (known := talk.skill_in_focus):
        return known.task
    return (yield from ask_for("what", lines.WHICH_TASK, task_in))


def taught_alike(talk: DialogueState, task: Task) -> bool:
    return talk.memory.get(key(Skill(task, And(())))) is not None


def lesson(
    talk: DialogueState, draft: Draft, whole: Command | None = None, opening: Edit | None = None
) -> Exchange[bool]:
    """True if something was learned. With the `whole` body given, it asks only about steps that it does not know."""
    if len(talk.drafts) >= DEEPEST_LESSON:
        talk.say(lines.TOO_MANY_LESSONS.format(talk.words.do(draft.task), DEEPEST_LESSON))
        return False
    draft.heard.append(talk.heard)
    topics, deed, depth = talk.focus.topics, talk.focus.deed, len(talk.drafts)
    talk.focus.topics = list(subjects(draft.task).values())
    try:
        talk.drafts.append(draft.skill(talk))
        if whole is None:
            learned = yield from _Collector(talk, draft, opening).collect()
        else:
            learned = (yield from add_step(talk, draft, whole)) and keep(talk, draft)
    except Cancelled:
        talk.say((words.LEFT_AS_IT_WAS if draft.base else lines.LESSON_DROPPED).format(talk.words.do(draft.task)))
        learned = False
    finally:
        del talk.drafts[depth:]
        talk.focus.topics, talk.focus.deed = topics, deed
        if draft.trial:
            talk.agenda.drop(draft.trial)
    if learned and not depth and not draft.waiting and draft.task.object:
        skill, talk.focus.deed = draft.skill(talk), draft.task  # For "now do the same with ...".
        talk.speak_of(*(reports.spelled_out(skill, Slot(name)) for name in skill.parameters & {OBJECT}))
    return learned


class _Collector:
    """The turns of one lesson. Each leaves the next `_prompt`, or else a frame that is `_pending` as if just said."""

    def __init__(self, talk: DialogueState, draft: Draft, opening: Edit | None) -> None:
        self._talk, self._draft, self._opening = talk, draft, opening
        hint = "" if talk.memory.all(Skill) or len(talk.drafts) > 1 else f" {lines.HOW_HINT}"
        self._prompt = lines.HOW.format(talk.words.do(draft.task)) + hint
        self._pending: Frame | None = opening
        self._wrong: int | None = None
        """The step, from 1, that has been said to be wrong, and that the next line is to put right."""

    def collect(self) -> Exchange[bool]:
        """Ends once something is kept, or raises `Cancelled`."""
        talk, draft = self._talk, self._draft
        while True:
            options = ("try", "done", "scratch that", "cancel") if draft.steps else ("cancel",)
            asking = Ask("how", self._prompt, partial(is_said_while_teaching, talk), options, lasting=True)
            frame = self._pending or (yield asking)
            if frame is Signal.DONE and draft.heard[1:] and draft.heard[-1] == talk.heard:
                talk.say(_without_asking(self._prompt))  # The line that ends the lesson had a step too.
            said = as_meant(talk, draft, frame, self._wrong)
            self._prompt, self._pending, self._wrong = lines.NEXT_STEP, None, None
            draft.heard.append(talk.heard)
            try:
                if (yield from self._signal(said) if isinstance(said, Signal) else self._take(said)):
                    return True
            except PassedBy as passed:
                self._prompt = lines.WHAT_ELSE
                self._pending = None if passed.frame is Signal.CANCEL else passed.frame

    def _signal(self, signal: Signal) -> Exchange[bool]:
        """True if it ends the lesson."""
        talk, draft = self._talk, self._draft
        self._prompt = lines.WHAT_ELSE
        match signal:
            case Signal.DONT_KNOW:
                raise Cancelled
            case Signal.SKIP if draft.waiting and not draft.steps:
                operations.leave_out(draft.waiting.whole)
                talk.agenda.again(draft.waiting.job)
                talk.say(lines.SKIPPING)
                return True
            case Signal.DONE | Signal.SKIP if not draft.steps and len(talk.drafts) > 1:
                raise Cancelled  # It is the outer lesson that the person has in mind.
            case _ if not draft.steps:
                self._prompt = lines.NO_STEPS
            case Signal.DONE:
                return keep(talk, draft)
            case Signal.TRY | Signal.TRY_AGAIN:
                answer, self._prompt = yield from _try(talk, draft, anew=signal is Signal.TRY_AGAIN)
                self._pending = None if answer in (Signal.YES, Signal.NO) else answer
                return answer is Signal.YES and keep(talk, draft, tried=True)
            case Signal.SCRATCH | Signal.UNDO | Signal.NO:
                last = reports.step(talk.words, draft.skill(talk), draft.steps[-1])
                if signal is not Signal.NO or (
                    yield from _within_a_lesson(confirm(lines.SHALL_I_SCRATCH.format(last)))
                ):
                    draft.steps, self._prompt = draft.steps[:-1], lines.SCRATCHED.format(last)
            case Signal.START_OVER:
                draft.steps, draft.goal, draft.trial, self._prompt = (), None, None, lines.STARTING_OVER
        return False

    def _take(self, said: Frame) -> Exchange[bool]:
        """True if it ends the lesson."""
        talk, draft = self._talk, self._draft
        match said:
            case Edit(_, Goal() | Tolerance() | Disregard()):
                self._prompt = yield from _amend(talk, draft, said)
            case Query() | Edit() if not draft.steps:
                self._prompt = lines.NO_STEPS
            case Edit(_, Revise(None)):
                known = reports.read_back(talk.words, draft.skill(talk))
                self._prompt = words.OPENED.format(known) if said is self._opening else words.WHAT_TO_CHANGE
            case Edit(_, Revise(name)) if name:
                at = yield from _within_a_lesson(editing.number_named(talk, draft.skill(talk), name))
                self._wrong = at + 1
                self._prompt = words.WHAT_FOR_THE_STEP.format(steps_said_back(talk, draft, [draft.steps[at]]))
            case Task() if draft.steps and len(talk.drafts) == 1 and is_the_task(talk, said):
                if (yield from _within_a_lesson(offer_to_end(talk, said))) and keep(talk, draft):
                    if not draft.waiting:
                        control.command(talk, said)
                    return True
            case Statement(state):
                if (yield from _within_a_lesson(confirm(words.IS_IT_A_STEP.format(talk.words.do(Achieve(state)))))):
                    self._pending = Achieve(state)
            case Query():
                so_far = lines.SO_FAR.format(reports.steps(talk.words, draft.skill(talk)))
                self._prompt = f"{so_far} {lines.WHAT_ELSE}"
            case Means(_, Task() as meaning) if _is_synonym(talk, draft, meaning):
                if talk.store([Verb(draft.task.verb, meaning.verb)], words="; ".join(draft.heard)):
                    talk.say(lines.VERB_LEARNED.format(draft.task.verb, meaning.verb))
                    return True
            case Means(_, meaning) if isinstance(meaning, Command):
                self._prompt = lines.WHAT_ELSE
                return (yield from add_step(talk, draft, meaning)) and keep(talk, draft)
            case Teach(task, body, shown) if shown or (task and body):
                self._prompt = lines.BACK_TO.format(talk.words.do(draft.task))
                return (yield from self._watch() if shown else self._define(said))
            case _:
                self._prompt = yield from _amend(talk, draft, said)
        return False

    def _watch(self) -> Exchange[bool]:
        """The rest is shown. If that is cancelled, the steps that were told remain."""
        talk, draft = self._talk, self._draft
        try:
            return (yield from talk.shown_lesson(talk, draft.task, draft.steps, goal=draft.goal))
        except Cancelled:
            if not draft.steps:
                raise
        return False

    def _define(self, definition: Teach) -> Exchange[bool]:
        """True if it defines the very task of this lesson."""
        talk, task = self._talk, self._draft.task
        yield from teach(talk, definition)
        is_this_one = definition.task is not None and definition.task.verb == task.verb
        return is_this_one and bool(talk.runtime.methods.calls(task, talk.situation))


def _within_a_lesson(exchange: Exchange[T]) -> Exchange[T]:
    """The person may call its questions off, or just go on teaching, and the lesson stays open."""
    return passable(exchange, lambda frame: frame is Signal.CANCEL or is_for_a_lesson(frame))


def _without_asking(prompt: str) -> str:
    return prompt.removesuffix(lines.NEXT_STEP.removeprefix(lines.OKAY))


def is_the_task(talk: DialogueState, said: Task) -> bool:
    """Whether a command calls the skill that is being taught, and nothing that the robot can do already."""
    calls_it = any(call.method is talk.drafts[-1] for call in talk.grounder().calls(said))
    others = (call for call in talk.runtime.methods.calls(said, talk.situation) if not call.lacks)
    return calls_it and not any(all(map(talk.situation.fitting, call.terms.values())) for call in others)


def offer_to_end(talk: DialogueState, said: Task) -> Exchange[bool]:
    """Whoever gives the task itself may well take the lesson to be over."""
    talk.say(lines.ENDLESS.format(*[talk.words.do(talk.drafts[-1].task)] * 2))
    return confirm(words.END_AND_DO.format(talk.words.do(said)))


def without_reasons(talk: DialogueState, command: Command) -> Command:
    """Why a step is done is said once, and need not be gone into at each run."""
    reasons = [each.part for each in unused_manners(talk.grounder(), command) if each.kind == "purpose"]
    return reduce(without, reasons, command)


def _amend(talk: DialogueState, draft: Draft, said: Frame) -> Exchange[str]:
    """Takes a step, or a change to the steps so far, and gives the next prompt."""
    lessons_before, steps_before = talk.memory.revision, draft.steps
    match said:
        case Otherwise(command):
            added = yield from _add_otherwise(talk, draft, command)
        case Edit(_, change):
            added = yield from _change(talk, draft, change)
            if added and isinstance(change, Goal):
                return lines.GOAL_NOTED.format(talk.words.clause(change.condition))
        case _ if isinstance(said, Command):
            added = yield from add_step(talk, draft, said)
        case _:
            return lines.HOW.format(talk.words.do(draft.task))
    if talk.memory.revision != lessons_before or not added:
        return lines.BACK_TO.format(talk.words.do(draft.task))
    return acknowledge_steps(talk, draft, steps_before)


def add_step(talk: DialogueState, draft: Draft, command: Command) -> Exchange[bool]:
    """Adds to the draft, after a lesson for each task in it that is unknown. False if the step was not taken."""
    named = subjects(draft.task)
    resolver = AnaphoraResolver(talk, list(named.values()), draft.steps[-2:])
    said = without_reasons(talk, resolver.resolved(as_its_own(command, named, draft.steps)))
    step = referring_back(generalised(talk, said, named), draft.steps)
    longer = replace(draft, steps=(*draft.steps, *steps_of(step)))
    if not is_sound(talk, longer.skill(talk)):
        return False
    talk.drafts[-1] = longer.skill(talk)
    if not (yield from learn_unknown(talk, said)):
        talk.drafts[-1] = draft.skill(talk)
        return False
    resolver.adopt()
    draft.steps = longer.steps
    return True


def learn_unknown(talk: DialogueState, command: Command) -> Exchange[bool]:
    """Holds a lesson for each task of a command that no method fits. False if one was cancelled."""
    for task in tasks_in(command):
        methods, being_taught = talk.runtime.methods, any(task.verb == outer.task.verb for outer in talk.drafts)
        built_in = is_waiting(task) or is_timed_wait(task) or methods.says(task) or motion_name(task) is not None
        built_in = built_in or is_arrangement(task, methods) or methods.restated(task, talk.situation) is not None
        if not (built_in or being_taught or talk.grounder().calls(task) or (yield from lesson(talk, Draft(task)))):
            return False
    return True


def _add_otherwise(talk: DialogueState, draft: Draft, command: Command) -> Exchange[bool]:
    before = draft.steps
    last = before[-1] if before else None
    if not isinstance(last, If) or last.otherwise:
        talk.say(lines.NO_IF)
        return False
    if not (yield from add_step(talk, draft, command)):
        return False
    draft.steps = (*before[:-1], replace(last, otherwise=in_sequence(draft.steps[len(before) :])))
    return True


def _change(talk: DialogueState, draft: Draft, change: Change) -> Exchange[bool]:
    changed = yield from _within_a_lesson(editing.changed(talk, draft.skill(talk), change, subjects(draft.task)))
    if changed is None or not is_sound(talk, changed):
        return False
    new = And(tuple(step for step in changed.body.steps if step not in draft.steps))
    if not (yield from learn_unknown(talk, reports.spelled_out(changed, new))):
        return False
    draft.steps, draft.goal = changed.body.steps, changed.goal
    if isinstance(change, ReplaceStep) and draft.steps[-1:] == new.steps[-1:]:
        taken_up(talk, reports.spelled_out(changed, new))
    return True


def _is_synonym(talk: DialogueState, draft: Draft, meaning: Task) -> bool:
    """ "It means put away" gives a word for a verb, where "it means put it away" gives a step."""
    calls = talk.grounder().calls(meaning)
    return meaning == Task(meaning.verb) and not draft.steps and bool(calls) and bool(calls[0].lacks)


def _try(talk: DialogueState, draft: Draft, *, anew: bool) -> Exchange[tuple[Frame | None, str]]:
    """Gives the answer to whether the try finished the task, or else what broke it off, and the next prompt."""
    while said := (yield from try_out(talk, draft, _is_said_during_a_try, anew=anew)):
        if isinstance(said, Signal):
            return said, lines.WHAT_ELSE
        anew = False
        draft.heard.append(talk.heard)
        prompt = yield from _amend(talk, draft, as_meant(talk, draft, said, _step_under_way(draft, said)))
        talk.say(_without_asking(prompt))
    if draft.trial is None or draft.trial.outcome != "done":
        return None, lines.TRY_BROKEN_OFF
    try:
        is_finished = yield from passable(confirm(lines.DID_I_FINISH), is_for_a_lesson)
    except PassedBy as passed:
        return Signal.YES if passed.frame in (Signal.DONE, Signal.KEEP) else passed.frame, lines.WHAT_ELSE
    return Signal.YES if is_finished else Signal.NO, lines.WHAT_ELSE


def _is_said_during_a_try(frame: Frame) -> bool:
    return frame in (Signal.DONE, Signal.SCRATCH, Signal.START_OVER) or (
        isinstance(frame, Command | Timed | Correction | Edit) and is_for_a_lesson(frame) and not isinstance(frame, Not)
    )


def _step_under_way(draft: Draft, said: Frame) -> int | None:
    """The step that a correction during a try is about, from 1."""
    current = draft.trial.current if draft.trial and isinstance(said, Correction) else None
    runs = [step for step in current.outwards() if step.scope.skill] if current else []
    numbers = (number_of(step) for step in runs if step.scope is runs[-1].scope)
    return next((number + 1 for number in numbers if number is not None), None)


def task_in(frame: Frame) -> Task | None:
    match frame:
        case Task():
            return frame
        case Teach(task) | Query("how", task) if isinstance(task, Task):
            return task
    return None
