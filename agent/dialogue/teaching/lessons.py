"""Lessons: the steps of a task are collected, perhaps tried, and kept as a skill."""

from __future__ import annotations

from dataclasses import replace

from showtell.agent.behaviour.jobs import Step
from showtell.agent.dialogue.reference.anaphora import AnaphoraResolver
from showtell.agent.dialogue.reference.frame_matching import names_step
from showtell.agent.dialogue.teaching import editing
from showtell.agent.dialogue.teaching.drafts import Draft, keep, try_out
from showtell.agent.dialogue.teaching.parameters import generalised, subjects
from showtell.agent.dialogue.teaching.soundness import is_sound
from showtell.agent.dialogue.turns.exchanges import Ask, Cancelled, Exchange
from showtell.agent.dialogue.turns.state import DialogueState
from showtell.agent.dialogue.wording import lines, reports, sharing
from showtell.agent.grounding.clarification_requests import HowTo
from showtell.agent.grounding.method_index import is_waiting
from showtell.demos.motions.naming import motion_name
from showtell.grammar.dialogue_acts import (
    Answer,
    Cancel,
    Change,
    Correction,
    Edit,
    Frame,
    Goal,
    Means,
    Otherwise,
    Query,
    RemoveStep,
    ReplaceStep,
    Signal,
    Teach,
    Timed,
)
from showtell.grammar.frames import SAME_NOUN, And, Command, Description, If, Not, Task
from showtell.grammar.walking import find, rewritten
from showtell.task_memory.skills import Skill, Verb, key

DEEPEST_LESSON = 8
_SIGNALS = (Signal.DONE, Signal.TRY, Signal.TRY_AGAIN, Signal.SCRATCH, Signal.UNDO, Signal.START_OVER, Signal.DONT_KNOW)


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
    known = talk.memory.get(talk.focus.skill or "")
    if move.again and isinstance(known, Skill):
        return known.task
    frame = yield Ask("what", lines.WHICH_TASK, lambda frame: _task_in(frame) is not None)
    task = _task_in(frame)
    assert task
    return task


def taught_alike(talk: DialogueState, task: Task) -> bool:
    return talk.memory.get(key(Skill(task, And(())))) is not None


def lesson(talk: DialogueState, draft: Draft, whole: Command | None = None) -> Exchange[bool]:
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
            learned = yield from _collect(talk, draft)
        else:
            learned = (yield from add_step(talk, draft, whole)) and keep(talk, draft)
    except Cancelled:
        talk.say(lines.LESSON_DROPPED.format(talk.words.do(draft.task)))
        learned = False
    finally:
        del talk.drafts[depth:]
        talk.focus.topics, talk.focus.deed = topics, deed
        if draft.trial:
            talk.agenda.drop(draft.trial)
    return learned


def _collect(talk: DialogueState, draft: Draft) -> Exchange[bool]:
    prompt = lines.HOW.format(talk.words.do(draft.task))
    prompt += "" if talk.memory.all(Skill) or len(talk.drafts) > 1 else f" {lines.HOW_HINT}"
    frame: Frame | None = None
    while True:
        options = ("try", "done", "scratch that", "cancel") if draft.steps else ("cancel",)
        frame = frame or (yield Ask("how", prompt, _is_said_while_teaching, options, lasting=True))
        said, frame, prompt = _as_meant(talk, draft, frame), None, lines.NEXT_STEP
        draft.heard.append(talk.heard)
        match said:
            case Signal.DONT_KNOW:
                raise Cancelled
            case Signal() | Query() | Edit(_, RemoveStep() | ReplaceStep()) if not draft.steps:
                prompt = lines.NO_STEPS
            case Signal.DONE:
                if keep(talk, draft):
                    return True
                prompt = lines.WHAT_ELSE
            case Signal.TRY | Signal.TRY_AGAIN:
                frame = yield from _try(talk, draft, anew=said is Signal.TRY_AGAIN)
                if frame is Signal.YES and keep(talk, draft, tried=True):
                    return True
                prompt = lines.WHAT_ELSE if frame else lines.TRY_BROKEN_OFF
                frame = None if isinstance(frame, Signal) else frame
            case Signal.SCRATCH | Signal.UNDO | Signal.NO:
                prompt, frame = yield from _scratch(talk, draft, ask_first=said is Signal.NO)
            case Signal.START_OVER:
                draft.steps, draft.goal, draft.trial, prompt = (), None, None, lines.STARTING_OVER
            case Query():
                prompt = f"{lines.SO_FAR.format(reports.steps(talk.words, draft.skill(talk)))} {lines.WHAT_ELSE}"
            case Means(_, Task() as meaning) if _is_synonym(talk, draft, meaning):
                if talk.store([Verb(draft.task.verb, meaning.verb)], words="; ".join(draft.heard)):
                    talk.say(lines.VERB_LEARNED.format(draft.task.verb, meaning.verb))
                    return True
            case Teach(shown=True):
                try:
                    if (yield from talk.shown_lesson(talk, draft.task, draft.steps, goal=draft.goal)):
                        return True
                except Cancelled:
                    if not draft.steps:  # Otherwise only the demonstration is dropped, and not what was told.
                        raise
                prompt = lines.BACK_TO.format(talk.words.do(draft.task))
            case Teach(Task(), body) if body:
                yield from teach(talk, said)
                if (
                    talk.runtime.methods.calls(draft.task, talk.situation)
                    and said.task
                    and said.task.verb == draft.task.verb
                ):
                    return True
                prompt = lines.BACK_TO.format(talk.words.do(draft.task))
            case Means(_, meaning) if isinstance(meaning, Command):
                if (yield from add_step(talk, draft, meaning)) and keep(talk, draft):
                    return True
                prompt = lines.WHAT_ELSE
            case _:
                prompt = yield from _amend(talk, draft, said)


def _scratch(talk: DialogueState, draft: Draft, *, ask_first: bool) -> Exchange[tuple[str, Frame | None]]:
    """Takes out the last step. Gives the next prompt, and what was said if that was neither yes nor no."""
    last = reports.step(talk.words, draft.skill(talk), draft.steps[-1])
    answer = (yield _yes_or_no(lines.SHALL_I_SCRATCH.format(last))) if ask_first else Signal.YES
    if answer not in (Signal.YES, Signal.ACCEPT):
        return lines.NEXT_STEP, None if answer is Signal.NO else answer
    draft.steps = draft.steps[:-1]
    return lines.SCRATCHED.format(last), None


def _yes_or_no(text: str) -> Ask:
    """A question within a lesson, past which the person may just go on teaching."""

    def accepts(frame: Frame) -> bool:
        return frame in (Signal.YES, Signal.NO, Signal.ACCEPT) or is_for_a_lesson(frame)

    return Ask("confirm", text, accepts, ("yes", "no"), lasting=True)


def _amend(talk: DialogueState, draft: Draft, said: Frame) -> Exchange[str]:
    """Takes a step, or a change to the steps so far, and gives the next prompt."""
    lessons_before, steps_before = talk.memory.revision, draft.steps
    match said:
        case Timed(command, when):
            added = yield from add_step(talk, draft, command, first=when == "now")
        case Otherwise(command):
            added = yield from _add_otherwise(talk, draft, command)
        case Edit(_, change):
            added = yield from _change(talk, draft, change)
            if added and isinstance(change, Goal):
                return lines.GOAL_NOTED.format(talk.words.clause(change.condition))
        case Correction(Answer() | Task() as wanted, rejected) if draft.steps:
            added = yield from _change(talk, draft, ReplaceStep(wanted, rejected or -1))
        case _ if isinstance(said, Command):
            added = yield from add_step(talk, draft, said)
        case _:
            return lines.HOW.format(talk.words.do(draft.task))
    if talk.memory.revision != lessons_before or not added:
        return lines.BACK_TO.format(talk.words.do(draft.task))
    if isinstance(said, Edit | Correction) and draft.steps[: len(steps_before)] != steps_before:
        return lines.STEPS_NOW.format(reports.steps(talk.words, draft.skill(talk)))
    return lines.NEXT_STEP


def add_step(talk: DialogueState, draft: Draft, command: Command, *, first: bool = False) -> Exchange[bool]:
    """Adds to the draft, after a lesson for each task in it that is unknown. False if the step was not taken."""
    named = subjects(draft.task)
    resolver = AnaphoraResolver(talk, list(named.values()))
    said = resolver.resolved(command)
    step = generalised(talk, said, named)
    new = step.steps if isinstance(step, And) and step.ordered else (step,)
    longer = replace(draft, steps=(*new, *draft.steps) if first else (*draft.steps, *new))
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
    for task in find(rewritten(command, lambda part: And(()) if isinstance(part, Not) else None), Task):
        built_in = is_waiting(task) or talk.runtime.methods.says(task)
        built_in |= motion_name(task) is not None
        being_taught = any(task.verb == outer.task.verb for outer in talk.drafts)
        if not (built_in or being_taught or talk.grounder().calls(task) or (yield from lesson(talk, Draft(task)))):
            return False
    return True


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
    kinds = Command | Timed | Otherwise | Correction
    return frame in _SIGNALS or frame == Query("so far") or isinstance(frame, kinds)


def _is_said_while_teaching(frame: Frame) -> bool:
    names_a_step = isinstance(frame, Cancel) and frame.among is None and isinstance(frame.what, int)
    return frame is Signal.NO or names_a_step or _says_which(frame) or is_for_a_lesson(frame)


def _says_which(frame: Frame) -> bool:
    """Whether this is "the red one", which says more of the thing in the last step."""
    return isinstance(frame, Answer) and isinstance(frame.term, Description) and frame.term.noun == SAME_NOUN


def _as_meant(talk: DialogueState, draft: Draft, frame: Frame) -> Frame:
    """What elsewhere cancels, corrects or forbids something, in a lesson takes back a step."""
    match frame:
        case Cancel(int(number)):
            return Edit(None, RemoveStep(number))
        case Answer():
            return Correction(frame)
        case Correction(None):
            return Signal.NO
        case Not(Task() as task):
            named = subjects(draft.task)
            said = generalised(talk, AnaphoraResolver(talk, list(named.values())).resolved(task), named)
            if any(names_step(talk, said, step) and names_step(talk, step, said) for step in draft.steps[-1:]):
                return Signal.SCRATCH
    return frame


def _add_otherwise(talk: DialogueState, draft: Draft, command: Command) -> Exchange[bool]:
    before = draft.steps
    last = before[-1] if before else None
    if not isinstance(last, If) or last.otherwise:
        talk.say(lines.NO_IF)
        return False
    if not (yield from add_step(talk, draft, command)):
        return False
    new = draft.steps[len(before) :]
    draft.steps = (*before[:-1], replace(last, otherwise=new[0] if len(new) == 1 else And(new)))
    return True


def _change(talk: DialogueState, draft: Draft, change: Change) -> Exchange[bool]:
    changed = yield from editing.changed(talk, draft.skill(talk), change, subjects(draft.task))
    if changed is None or not is_sound(talk, changed):
        return False
    draft.steps, draft.goal = changed.body.steps, changed.goal
    return True


def _is_synonym(talk: DialogueState, draft: Draft, meaning: Task) -> bool:
    """ "It means put away" gives a word for a verb, where "it means put it away" gives a step."""
    calls = talk.grounder().calls(meaning)
    return meaning == Task(meaning.verb) and not draft.steps and bool(calls) and bool(calls[0].lacks)


def _try(talk: DialogueState, draft: Draft, *, anew: bool) -> Exchange[Frame | None]:
    """Gives the answer to whether the try finished the task, or `None` if it broke off."""
    if not (yield from try_out(talk, draft, anew=anew)):
        return None
    answer = yield _yes_or_no(lines.DID_I_FINISH)
    return Signal.YES if answer in (Signal.ACCEPT, Signal.DONE) else answer


def _task_in(frame: Frame) -> Task | None:
    match frame:
        case Task():
            return frame
        case Teach(task) | Query("how", task) if isinstance(task, Task):
            return task
    return None
