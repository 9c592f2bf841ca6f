"""When the robot is stuck: it says why, and takes a fix."""

from __future__ import annotations

from dataclasses import replace

from showtell.agent.behaviour import operations
from showtell.agent.behaviour.jobs import Step
from showtell.agent.dialogue.reference.anaphora import AnaphoraResolver
from showtell.agent.dialogue.reference.frame_matching import (
    as_task,
    leaves,
    mentions,
    names_step,
    only_takes_another,
    same_thing,
    same_verb,
    terms,
)
from showtell.agent.dialogue.reference.substitution import substitution
from showtell.agent.dialogue.repair.fixes import fixed_before, note_fix
from showtell.agent.dialogue.showing.lessons import shown_help
from showtell.agent.dialogue.tasks import control
from showtell.agent.dialogue.tasks.corrections import put_back
from showtell.agent.dialogue.turns.exchanges import Ask, Await, Exchange
from showtell.agent.dialogue.turns.state import DialogueState, Fix
from showtell.agent.dialogue.wording import failures, lines, reports, unused
from showtell.agent.grounding.clarification_requests import Stuck
from showtell.agent.grounding.reference_resolution import as_term
from showtell.agent.grounding.unused_words import without
from showtell.agent.planning.failures import Blocked, Failed, Failure, Forbidden, NothingFits, Unmet, Unsuited
from showtell.grammar.dialogue_acts import (
    Answer,
    Correction,
    Edit,
    Frame,
    RemoveStep,
    Signal,
    Statement,
    StepName,
    Teach,
    Timed,
)
from showtell.grammar.frames import (
    Achieve,
    And,
    Command,
    Description,
    Holds,
    Not,
    Ref,
    Role,
    Task,
    Term,
)
from showtell.grammar.terms import antecedent
from showtell.grammar.walking import find, parts, replaced
from showtell.task_memory.assertions import feature_of
from showtell.task_memory.conditions import usual
from showtell.task_memory.scene import Thing

_GO_ON = (Signal.TRY_AGAIN, Signal.TRY, Signal.DO_AGAIN, Signal.CONTINUE, Signal.ACCEPT, Signal.DONE, Signal.YES)
_OPTIONS = ("try again", "skip it", "let me show you", "I'll do it myself", "give up")


def ask_for_help(talk: DialogueState, need: Stuck, stuck: Step) -> Exchange[None]:
    """It ends with the first answer that changes something. If the step is still stuck then, its node asks again."""
    step = as_said(talk, stuck)
    if earlier := fixed_before(talk, step, need.trouble):
        operations.replace_body(talk.agenda, step, replaced(step.scope.body, step.command, earlier))
        return
    command = step.scope.filled(step.command)
    talk.latest.trouble = failures.what_went_wrong(talk.words, command, need.trouble)
    talk.speak_of(*_things(talk, step))
    text = failures.stuck(talk.words, command, need.trouble)
    if found := _elsewhere(talk, step, need.trouble):
        offer = unused.ELSEWHERE.format(talk.latest.trouble, reports.where(talk.words, found[0]))
        answer = yield Ask("confirm", offer, lambda frame: frame is Signal.NO or helps(frame), ("yes", "no"))
        if answer is Signal.YES:
            operations.replace_step(talk.agenda, step, found[1])
            return
    if not found or answer is Signal.NO:
        answer = yield Ask("help", text, helps, _OPTIONS, _troubled(need.trouble))
    if answer is Signal.MYSELF:
        answer = yield Ask("help", lines.OVER_TO_YOU, helps, ("done", "give up"))
        if answer in (Signal.DONE, Signal.CONTINUE, Signal.YES) and not _only_prepares(need.trouble):
            operations.skip(stuck)
    yield from take_help(talk, answer, need.trouble, stuck)


def take_help(talk: DialogueState, answer: Frame, trouble: Failure, stuck: Step) -> Exchange[None]:
    step = as_said(talk, stuck)
    match answer:
        case Signal.GIVE_UP | Signal.DONT_KNOW:
            talk.agenda.drop(step.job)
            talk.say(lines.DROPPED.format(talk.words.do(step.job.command)))
        case Signal.SKIP:
            operations.leave_out(_one_use(stuck, step))
            talk.say(lines.SKIPPING)
        case Edit(None, RemoveStep(name)):
            if _names_the_step(talk, name, step, trouble):
                yield from take_help(talk, Signal.SKIP, trouble, stuck)
            else:
                talk.say(lines.NOT_THE_STUCK_STEP)
        case Signal() | Statement():
            if isinstance(trouble, Unmet) and answer is not Signal.TRY_AGAIN:
                operations.skip(stuck)
            operations.retry(stuck)
            talk.say(lines.GOING_ON if stuck.progress.done else lines.TRYING_AGAIN)
        case Teach():
            if instruction := (yield from shown_help(talk, step)):
                yield from take_help(talk, instruction, trouble, stuck)
        case Answer() | Correction(Answer()):
            yield from _use_instead(
                talk, step, trouble, answer if isinstance(answer, Correction) else Correction(answer)
            )
        case Correction(command) if isinstance(command, Command):
            command = _resolved(talk, command)
            if other := only_takes_another(talk, command, step.scope.filled(step.command)):
                yield from _use_instead(talk, step, trouble, Correction(Answer(other)))
            else:
                _do_instead(talk, stuck, trouble, command)
        case Task("use", thing, ()) if thing and not talk.grounder().calls(answer):
            yield from _use_instead(talk, step, trouble, Correction(Answer(thing)))
        case Timed(command):
            yield from _do_first(talk, stuck, trouble, _resolved(talk, command))
        case _ if isinstance(answer, Command):
            command = _resolved(talk, answer)
            if _replaces(talk, command, step, trouble):
                _do_instead(talk, stuck, trouble, command)
            elif _has_moved_on(talk, command, step, trouble):
                talk.agenda.drop(step.job)
                talk.say(lines.DROPPED_FOR_THIS.format(talk.words.quoted(step.job.command)))
                control.command(talk, command)
            else:
                yield from _do_first(talk, stuck, trouble, command)


def _elsewhere(talk: DialogueState, step: Step, trouble: Failure) -> tuple[Thing, Command] | None:
    """The one thing that is not where it was said to be taken from, and the step without that place."""
    if isinstance(trouble, NothingFits) and isinstance(term := trouble.term, Description) and not step.scope.skill:
        for source in (role for role in term.relations if usual(role.prep) == "from"):
            said = next((role for role in find(step.command, Role) if role.object == source.object), None)
            things = talk.situation.fitting(without(term, source))
            if said and len(things) == 1 and talk.situation.fitting(source.object):
                return things[0], without(step.command, said)
    return None


def helps(frame: Frame) -> bool:
    match frame:
        case Signal():
            return frame in (*_GO_ON, Signal.SKIP, Signal.GIVE_UP, Signal.MYSELF, Signal.DONT_KNOW)
        case Correction(wanted):
            return wanted is not None
        case Timed(_, when):
            return when == "now"
        case Teach(task, None, True) | Edit(task, RemoveStep()):
            return task is None
        case Statement(Holds(relation)):
            return relation != "is" and not feature_of(relation)
    return isinstance(frame, Answer | Command) and not isinstance(frame, Not)


def as_said(talk: DialogueState, step: Step) -> Step:
    """The step as the person said or taught it, which a step inside a built-in skill is not."""
    known = talk.runtime.methods_for(step.job)
    return next(each for each in step.outwards() if each.scope.skill is None or known.has_skill(each.scope.skill)).whole


def _names_the_step(talk: DialogueState, name: StepName, step: Step, trouble: Failure) -> bool:
    command = step.scope.filled(step.command)
    if isinstance(name, int):
        steps = step.scope.body.steps if isinstance(step.scope.body, And) else (step.scope.body,)
        return any(each is step.command for each in steps[name - 1 : name])
    if isinstance(name, Command):
        return names_step(talk, _resolved(talk, name), command)
    return mentions(talk, (command, trouble), name)


def _one_use(stuck: Step, step: Step) -> Step:
    """Of a step that is about several things, the part for the one that is stuck."""
    return next((each for each in stuck.outwards() if each.outer is step and step.progress.call.uses), step)


def _things(talk: DialogueState, step: Step) -> list[Term]:
    """What "it" means in an answer: the thing that the step is stuck on."""
    if not isinstance(step.command, Task | Achieve):
        return []
    said = [antecedent(term) for term in terms(step.scope.filled(step.command))]
    uses = step.progress.call.uses or ()
    if len(uses) > 1:
        left = (use for use in uses if not step.progress.part(use.name, step.command).done)
        return [*map(Ref, next(left, uses[0]).ids.values())]
    return [as_term(ids) if (ids := step.scope.mentions.get(term)) else term for term in said]


def _troubled(trouble: Failure) -> tuple[str, ...]:
    """The things that a trouble is about. A put that fails is about its target."""
    return trouble.move.action.things[-1:] if isinstance(trouble, Failed) else tuple(r.id for r in find(trouble, Ref))


def _only_prepares(trouble: Failure) -> bool:
    """Whether what the person took over was only a move on the way, such as opening a door, and not the step."""
    return isinstance(trouble, Blocked) or (isinstance(trouble, Failed) and trouble.move.purpose is not None)


def _resolved(talk: DialogueState, command: Command) -> Command:
    resolver = AnaphoraResolver(talk)
    resolved = resolver.resolved(command)
    resolver.adopt()
    return (
        talk.grounder().references.with_context(resolved)
        if not find(resolved, Description) or len(leaves(resolved)) == 1
        else resolved
    )


def _replaces(talk: DialogueState, command: Command, step: Step, trouble: Failure) -> bool:
    """Whether an instruction is the stuck step done another way, even without the word "instead"."""
    if not isinstance(command, Task) or not isinstance(step.command, Task | Achieve):
        return False
    old, things = as_task(step.scope.filled(step.command)), _things(talk, step)
    if not same_verb(talk, command, old):
        return False
    if command.object and things and same_thing(talk, command.object, things[0]):
        return True
    lacks_object = (
        isinstance(trouble, NothingFits) and old.object is not None and antecedent(old.object) == trouble.term
    )
    same_place = [role.object for role in command.roles] == [role.object for role in old.roles]
    return lacks_object and same_place and not find(old.object, Role)


def _has_moved_on(talk: DialogueState, command: Command, step: Step, trouble: Failure) -> bool:
    """Whether an instruction is a new command rather than help.

    It is if it has nothing to do with the trouble, and either no action could help or one such was tried already.
    """
    involved = [
        replace(part, attributes=(), relations=()) if isinstance(part, Description) else part
        for part in parts(
            (trouble.move.effects, trouble.move.preconditions) if isinstance(trouble, Failed) else trouble
        )
        if isinstance(part, Description | Ref)
    ]
    things = {thing.id for term in involved for thing in talk.situation.fitting(term)}
    spoken_of = (thing.id for each in leaves(command) for term in terms(each) for thing in talk.situation.fitting(term))
    absent = isinstance(trouble, NothingFits) and talk.runtime.scene.complete
    by_location = isinstance(trouble, NothingFits) and bool(find(trouble.term, Role))
    hopeless = isinstance(trouble, Unsuited | Forbidden) or (absent and not by_location)
    if hopeless and not step.job.record.made and len(leaves(step.job.command)) == 1:
        return True
    if not things.isdisjoint(spoken_of):
        return False
    asked_before = step.progress.intervention.digressed
    operations.note_digression(step)
    return asked_before and talk.runtime.scene.complete


def _use_instead(talk: DialogueState, step: Step, trouble: Failure, move: Correction) -> Exchange[None]:
    assert isinstance(move.wanted, Answer)
    found = yield from substitution(
        talk, step.scope, leaves(step.command), move.wanted, move.rejected, _troubled(trouble)
    )
    if found is None:
        talk.say(lines.CANNOT_PLACE)
        return
    mistaken = (
        step.scope.mentions.get(step.scope.filled(found.old), ())
        if found.old == antecedent(terms(found.step)[0])
        else ()
    )
    note_fix(talk, step, Fix(step.command, trouble, found.applied(step.command), instead=True))
    operations.replace_body(talk.agenda, step, found.applied(step.scope.body))
    talk.say(lines.INSTEAD.format(talk.words.do(step.scope.filled(found.result))))
    put_back(talk, step.job, mistaken)


def _do_instead(talk: DialogueState, stuck: Step, trouble: Failure, command: Command) -> None:
    step = as_said(talk, stuck)
    note_fix(talk, step, Fix(step.command, trouble, command, instead=True))
    talk.say(lines.INSTEAD.format(talk.words.do(command)))
    if len(step.progress.call.uses or ()) > 1 and len(leaves(command)) == 1:
        operations.skip(_one_use(stuck, step))
        talk.run(command, first=True)
    else:
        operations.replace_step(talk.agenda, step, command)


def _do_first(talk: DialogueState, stuck: Step, trouble: Failure, command: Command) -> Exchange[None]:
    step = as_said(talk, stuck)
    talk.say(lines.RIGHT_AWAY)
    job = talk.run(command, first=True)
    yield Await(job)
    if job.outcome == "done":
        operations.retry(stuck)
        note_fix(talk, step, Fix(step.command, trouble, command, instead=False))
