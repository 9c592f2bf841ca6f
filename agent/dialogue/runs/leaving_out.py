"""Going on without something: a step, every step about a thing, or the rest of one thing's round."""

from __future__ import annotations

from dataclasses import replace

from showtell.agent.behaviour import operations
from showtell.agent.behaviour.jobs import Job, Step
from showtell.agent.dialogue.reference.anaphora import AnaphoraResolver
from showtell.agent.dialogue.reference.frame_matching import as_task, mentions, names_step, same_thing
from showtell.agent.dialogue.runs.branches import NOTHING
from showtell.agent.dialogue.runs.record import later_steps
from showtell.agent.dialogue.tasks import control
from showtell.agent.dialogue.tasks.corrections import put_back
from showtell.agent.dialogue.turns.state import DialogueState
from showtell.agent.dialogue.wording import lines
from showtell.agent.dialogue.wording import repairs as words
from showtell.agent.grounding.reference_resolution import as_term
from showtell.grammar.dialogue_acts import Cancel, Disregard, Edit, Forget, Frame, RemoveStep, Resume, StepName
from showtell.grammar.frames import Achieve, Command, Description, Group, Not, Repeat, Role, Task, Term
from showtell.grammar.terms import antecedent, is_plural
from showtell.grammar.walking import find, replaced, rewritten


def left_out(frame: Frame) -> StepName | None:
    """What a line asks to do without, in any of the ways of saying so."""
    match frame:
        case Edit(None, RemoveStep(name)) | Resume(None, name):
            return name
        case Edit(None, Disregard(noun)):
            return Description(noun)
        case Cancel(what) | Forget(what) if isinstance(what, Term | Task):
            return what
        case Not(Task() as task, lasting=False):
            return task
    return None


def as_said(talk: DialogueState, step: Step) -> Step:
    """The step as the person said or taught it, which a step inside a built-in skill is not."""
    known = talk.runtime.methods_for(step.job)
    return next(each for each in step.outwards() if each.scope.skill is None or known.has_skill(each.scope.skill)).whole


def round_of(step: Step) -> Step | None:
    """The part of a job that is for one thing of several, or else the run of the outermost skill."""
    inwards = [(each, each.outer) for each in step.outwards() if each.outer][::-1]
    several = (
        each
        for each, outer in inwards
        if len(outer.progress.call.uses or ()) > 1 or (isinstance(outer.command, Repeat) and outer.command.each)
    )
    return next(several, None) or next((outer for each, outer in inwards if each.scope is not outer.scope), None)


def is_one_of_several(turn: Step) -> bool:
    """Whether a round has others beside it: it is one of a step's uses, or a turn of a loop, which has none."""
    return turn.outer is not None and len(turn.outer.progress.call.uses or ()) != 1


def things_of(turn: Step) -> tuple[str, ...]:
    """The ids of what a round is for."""
    uses = (turn.outer.progress.call.uses if turn.outer else None) or ()
    return next((tuple(use.ids.values())[:1] for use in uses if use.name == turn.path[-1]), ())


def end_round(talk: DialogueState, turn: Step) -> None:
    ids = things_of(turn)
    operations.leave_out(turn)
    talk.agenda.again(turn.job)
    talk.say(words.ROUND_ENDED.format(talk.words.term(as_term(ids))) if ids else lines.SKIPPING)
    if (held := talk.runtime.scene.gripper.holding) and held in ids:
        put_back(talk, turn.job, ids)


def next_round(talk: DialogueState) -> None:
    job = talk.agenda.foremost
    if job and job.current and (turn := round_of(job.current)) and things_of(turn):
        end_round(talk, turn)
    else:
        control.skip(talk)


def resume(talk: DialogueState, move: Resume) -> None:
    """ "Carry on with the pear", and "carry on, but leave the pear"."""
    job, about = talk.agenda.foremost, AnaphoraResolver(talk).resolved(move.about or move.without)
    if job is None:
        talk.say(lines.NOTHING_TO_CONTINUE)
    elif move.without is None:
        named = [each for each in talk.agenda.jobs if isinstance(about, Term) and _is_about(talk, each, about)]
        talk.agenda.resume(named)
        talk.say(lines.GOING_ON if named else words.NOT_IN_THE_TASK)
    elif isinstance(about, Term | Command) and _do_without(talk, job, about):
        talk.agenda.again(job)
        talk.agenda.resume()
        talk.say(words.GOING_ON_WITHOUT.format(talk.words.term(about) if isinstance(about, Term) else "that"))
    else:
        talk.say(words.NOT_IN_THE_TASK)


def later_without(talk: DialogueState, step: Step, name: Term | Command) -> dict[int, Command]:
    """The later steps of a run that change if it does without a thing or a step."""
    thinned = {number: _without(talk, step, later, name) for number, later in later_steps(step).items()}
    return {number: new for number, new in thinned.items() if new != later_steps(step)[number]}


def _is_about(talk: DialogueState, job: Job, term: Term) -> bool:
    runs = [each.scope.filled(each.scope.body) for each in job.current.outwards()] if job.current else []
    fitting = talk.grounder().references.fitting
    groups = (each for each in find(job.command, Description) if is_plural(each))
    return mentions(talk, (job.command, *runs), term) or any({*fitting(term)} & {*fitting(each)} for each in groups)


def _do_without(talk: DialogueState, job: Job, name: Term | Command) -> bool:
    """False if nothing that is left to do has it."""
    ids = {thing.id for thing in talk.grounder().references.fitting(name)} if isinstance(name, Term) else set()
    steps, found = list((job.current or job.first_step()).outwards()), False
    for step in reversed(steps):
        for use in step.progress.call.uses or ():
            part = step.inner(use.name, step.command)
            is_named = not isinstance(name, Term) and names_step(talk, name, step.scope.filled(step.command))
            if not part.progress.done and (is_named or not ids.isdisjoint(things_of(part))):
                operations.leave_out(part)
                found = True
    for step in {each.scope: each for each in reversed(steps)}.values():
        if changed := later_without(talk, step, name):
            operations.thin_out(talk.agenda, step, changed)
            found = True
    if found and (held := talk.runtime.scene.gripper.holding) in ids:
        put_back(talk, job, [held or ""])
    return found


def _without(talk: DialogueState, step: Step, command: Command, name: Term | Command) -> Command:
    def thinned(part: object) -> object | None:
        if not isinstance(part, Task | Achieve):
            return None
        if not isinstance(name, Term):
            return NOTHING if names_step(talk, name, step.scope.filled(part)) else part
        match thing := as_task(part).object and antecedent(as_task(part).object or name):
            case Group("and", items) if kept := [each for each in items if not same_thing(talk, name, each)]:
                return replaced(part, thing, Group("and", tuple(kept)) if kept[1:] else kept[0])
            case _ if thing and same_thing(talk, name, step.scope.filled(thing)):
                return NOTHING
            case Description(limit="all") if {*talk.situation.fitting(name)} & {*talk.situation.fitting(thing)}:
                return replaced(part, thing, replace(thing, relations=(*thing.relations, Role("except", name))))
        return part

    return rewritten(command, thinned)
