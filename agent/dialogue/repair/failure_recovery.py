"""When the robot is stuck: it says why, and takes a fix."""

from __future__ import annotations

from functools import partial

from showtell.agent.behaviour import operations
from showtell.agent.behaviour.jobs import Step
from showtell.agent.dialogue.reference.frame_matching import leaves, mentions, only_takes_another, same_thing, terms
from showtell.agent.dialogue.reference.substitution import substitution
from showtell.agent.dialogue.repair.instructions import (
    calls_the_same_skill,
    has_moved_on,
    in_this_run,
    is_undone_later,
    moved_by,
    names_the_step,
    replaces,
    stand_in,
    stuck_on,
    takes_elsewhere,
    troubled_ids,
    troubled_term,
)
from showtell.agent.dialogue.runs.branches import NOTHING
from showtell.agent.dialogue.runs.leaving_out import (
    as_said,
    end_round,
    is_one_of_several,
    later_without,
    left_out,
    round_of,
    things_of,
)
from showtell.agent.dialogue.runs.record import cause_of, changes_in, fix_as_before, later_steps, note_fix, number_of
from showtell.agent.dialogue.showing.lessons import shown_help
from showtell.agent.dialogue.tasks import control, proposals
from showtell.agent.dialogue.tasks.corrections import put_back
from showtell.agent.dialogue.turns.exchanges import Ask, Await, Exchange
from showtell.agent.dialogue.turns.state import DialogueState
from showtell.agent.dialogue.wording import failures, lines, reports, unused
from showtell.agent.dialogue.wording import repairs as words
from showtell.agent.grounding.clarification_requests import Stuck, TakeInstead
from showtell.agent.grounding.reference_resolution import as_term
from showtell.agent.grounding.unused_words import without
from showtell.agent.planning.failures import Blocked, Failed, Failure, NothingFits, Unmet
from showtell.grammar.dialogue_acts import (
    Answer,
    Correction,
    Edit,
    Frame,
    RemoveStep,
    Resume,
    Several,
    Signal,
    Statement,
    StepName,
    Teach,
    Timed,
)
from showtell.grammar.frames import And, Command, Condition, Description, Holds, Not, Ref, Role, Task, Term
from showtell.grammar.sequences import steps_of
from showtell.grammar.terms import antecedent
from showtell.grammar.walking import find, replaced
from showtell.task_memory.assertions import feature_of
from showtell.task_memory.conditions import denied, usual
from showtell.task_memory.scene import Thing
from showtell.task_memory.truth import perceivable, truth

_GO_ON = (Signal.TRY_AGAIN, Signal.TRY, Signal.DO_AGAIN, Signal.CONTINUE, Signal.ACCEPT, Signal.DONE, Signal.YES)
DID_IT = (Signal.DONE, Signal.CONTINUE, Signal.YES)
_OPTIONS = ("try again", "skip it", "let me show you", "I'll do it myself", "give up")


def offer_a_like_thing(talk: DialogueState, need: TakeInstead, step: Step) -> Exchange[None]:
    """In a taught skill, a thing of another kind is one fix among others, which may be declined or kept."""
    is_its_own = need.said in step.scope.parameters.values()
    if as_said(talk, step).scope.skill is None or is_its_own or talk.situation.fitting(Description(need.said.noun)):
        return proposals.take_instead(talk, need, step)
    return ask_for_help(talk, Stuck(NothingFits(need.said)), step, like=need.meant)


def ask_for_help(talk: DialogueState, need: Stuck, stuck: Step, like: Term | None = None) -> Exchange[None]:
    """It ends with the first answer that changes something. If the step is still stuck then, its node asks again."""
    step = as_said(talk, stuck)
    if fix_as_before(talk, step, need.trouble):
        return
    command = step.scope.filled(step.command)
    talk.latest.trouble = failures.what_went_wrong(talk.words, command, need.trouble)
    talk.speak_of(*stuck_on(step), *(Ref(id) for each in stuck.outwards() for id in each.scope.slots.values()))
    text = failures.stuck(talk.words, command, need.trouble)
    answer: Frame = Signal.NO
    if like:
        answer = yield _offer(words.USE_THIS.format(talk.latest.trouble, talk.words.term(like)))
        answer = Answer(like) if answer is Signal.YES else answer
    elif found := _elsewhere(talk, step, need.trouble):
        answer = yield _offer(unused.ELSEWHERE.format(talk.latest.trouble, reports.where(talk.words, found[0])))
        if answer is Signal.YES:
            operations.replace_step(talk.agenda, step, found[1])
            return
    elif place := _place_as_before(talk, step, need.trouble):
        answer = yield _offer(words.HERE_TOO.format(talk.latest.trouble, talk.words.term(place.term)))
        answer = place if answer is Signal.YES else answer
    elif _was_done_without(talk, step, need.trouble):
        answer = yield _offer(words.SKIP_THIS_TOO.format(talk.latest.trouble))
        answer = Signal.SKIP if answer is Signal.YES else answer
    if answer is Signal.NO:
        accepts = partial(_helps_here, talk, step, need.trouble)
        answer = yield Ask("help", text, accepts, _OPTIONS, troubled_ids(need.trouble))
    if answer is Signal.MYSELF:
        answer = yield Ask("help", lines.OVER_TO_YOU, helps, ("done", "give up"))
        if answer in DID_IT and not _only_prepares(need.trouble) and (wanted := _still_to_do(talk, stuck)):
            doubt = words.STILL_NOT_SO.format(talk.words.clause(denied(wanted)))
            answer = yield Ask("help", doubt, helps, ("done", "try again", "give up"))
        if answer in DID_IT and not _only_prepares(need.trouble):
            operations.skip(stuck)
    yield from take_help(talk, answer, need.trouble, stuck)


def _offer(text: str) -> Ask:
    return Ask("confirm", text, lambda frame: frame is Signal.NO or helps(frame), ("yes", "no"))


def take_help(talk: DialogueState, answer: Frame, trouble: Failure, stuck: Step) -> Exchange[None]:
    step = as_said(talk, stuck)
    match answer:
        case Signal.GIVE_UP | Signal.DONT_KNOW:
            talk.drop(step.job)
        case Signal.NEXT if (turn := round_of(stuck)) and is_one_of_several(turn):
            _end_round(talk, step, trouble, turn, NOTHING)
        case Signal.SKIP | Signal.NEXT:
            _leave_out(talk, stuck, trouble, None)
        case Several((Correction(command) | command, _)) if isinstance(command, Command):
            yield from _send_away(talk, stuck, trouble, in_this_run(talk, command, step), ends=True)
        case _ if (name := left_out(answer)) is not None:
            turn = round_of(stuck)
            if turn and isinstance(name, Term) and any(same_thing(talk, name, Ref(id)) for id in things_of(turn)):
                _end_round(talk, step, trouble, turn, NOTHING)
            elif names_the_step(talk, name, step, trouble):
                _leave_out(talk, stuck, trouble, name)
            elif isinstance(name, int) or not (changed := later_without(talk, step, name)):
                talk.say(lines.NOT_THE_STUCK_STEP)
            else:
                operations.thin_out(talk.agenda, step, changed)
                talk.say(lines.SKIPPING)
        case Resume(about) if about and not mentions(talk, step.scope.filled(step.scope.body), about):
            yield from _use_instead(talk, step, trouble, Answer(about))
        case Signal() | Statement() | Resume():
            if isinstance(trouble, Unmet) and answer is not Signal.TRY_AGAIN:
                operations.skip(stuck)
            operations.retry(stuck)
            talk.say(lines.GOING_ON if stuck.progress.done else lines.TRYING_AGAIN)
        case Teach():
            if instruction := (yield from shown_help(talk, step)):
                yield from take_help(talk, instruction, trouble, stuck)
        case Answer():
            yield from _use_instead(talk, step, trouble, answer)
        case Correction(Answer() as wanted, rejected):
            yield from _use_instead(talk, step, trouble, wanted, rejected)
        case And((Task("use", thing, ()) as use, *more)) | Correction(And((Task("use", thing, ()) as use, *more))) if (
            thing and not talk.grounder().calls(use)
        ):
            also = in_this_run(talk, And(tuple(more)), step)
            yield from _use_instead(talk, step, trouble, Answer(thing), also=also)
        case Correction(Task() as task) if calls_the_same_skill(talk, task, step):
            talk.drop(step.job, for_another=True)
            control.command(talk, task)
        case Correction(command) if isinstance(command, Command):
            command = in_this_run(talk, command, step)
            other = only_takes_another(talk, command, step.scope.filled(step.command))
            if other := other or stand_in(talk, command, step, trouble):
                yield from _use_instead(talk, step, trouble, Answer(other))
            elif is_undone_later(talk, command, step):
                ends = None if takes_elsewhere(talk, command, step) else True
                yield from _send_away(talk, stuck, trouble, command, ends=ends)
            else:
                _do_instead(talk, stuck, trouble, command)
        case Task("use", thing, ()) if thing and not talk.grounder().calls(answer):
            yield from _use_instead(talk, step, trouble, Answer(thing))
        case Timed(command):
            yield from _do_first(talk, stuck, trouble, in_this_run(talk, command, step))
        case _ if isinstance(answer, Command):
            command = in_this_run(talk, answer, step)
            if other := stand_in(talk, command, step, trouble):
                yield from _use_instead(talk, step, trouble, Answer(other))
            elif is_undone_later(talk, command, step):
                instead = takes_elsewhere(talk, command, step)
                yield from _send_away(talk, stuck, trouble, command, ends=None, instead=instead)
            elif replaces(talk, command, step, trouble) or takes_elsewhere(talk, command, step):
                _do_instead(talk, stuck, trouble, command)
            elif has_moved_on(talk, command, step, trouble):
                talk.drop(step.job, for_another=True)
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
            return frame in (*_GO_ON, Signal.SKIP, Signal.NEXT, Signal.GIVE_UP, Signal.MYSELF, Signal.DONT_KNOW)
        case Several((Correction(command) | command, Signal.NEXT)):
            return isinstance(command, Command) and not isinstance(command, Not)
        case Correction(wanted):
            return wanted is not None
        case Timed(_, when):
            return when == "now"
        case Teach(task, None, True) | Edit(task, RemoveStep()):
            return task is None
        case Statement(Holds(relation)):
            return relation != "is" and not feature_of(relation)
    return isinstance(frame, Answer | Command | Resume) and not isinstance(frame, Not)


def _helps_here(talk: DialogueState, step: Step, trouble: Failure, frame: Frame) -> bool:
    """ "Never mind the card" and "don't ring the bell" are help where they name the step that is stuck."""
    return helps(frame) or ((name := left_out(frame)) is not None and names_the_step(talk, name, step, trouble))


def _still_to_do(talk: DialogueState, stuck: Step) -> Condition | None:
    """What a step is to bring about, if the robot can see that it is not so."""
    talk.agenda.look()
    wanted = talk.runtime.inference(stuck.job).outcome(stuck.command, stuck.scope, stuck.callers)
    return wanted if wanted and truth(wanted, talk.situation) is False and perceivable(wanted, talk.situation) else None


def _leave_out(talk: DialogueState, stuck: Step, trouble: Failure, name: StepName | None) -> None:
    """Skips the step. To do without a thing that is missing is to skip the later steps that handle it too."""
    step = as_said(talk, stuck)
    is_whole = len(step.progress.call.uses or ()) <= 1
    gone = trouble.term if isinstance(trouble, NothingFits) and not trouble.found else name
    others = later_without(talk, step, gone) if isinstance(gone, Term) and is_whole else {}
    if is_whole:
        note_fix(talk, step, trouble, NOTHING, others)
    operations.leave_out(_one_use(stuck, step))
    if others:
        operations.thin_out(talk.agenda, step, others)
    talk.say(lines.SKIPPING)


def _end_round(talk: DialogueState, step: Step, trouble: Failure, turn: Step, done: Command) -> None:
    """`done` was done in place of the step. That is noted as a fix only if the round is a run of the step's skill."""
    if turn.progress.call.scope is step.scope:
        note_fix(talk, step, trouble, done, dict.fromkeys(later_steps(step), NOTHING))
    end_round(talk, turn)


def _place_as_before(talk: DialogueState, step: Step, trouble: Failure) -> Answer | None:
    """Where an earlier step of this run was told to put its thing, when it met the same missing or covered place."""
    cause, place = cause_of(talk, step, trouble), troubled_term(talk, step, trouble)
    if not isinstance(trouble, NothingFits | Blocked) or not moved_by(step.command):
        return None
    for fix in reversed(talk.fixes.get(step.job, {}).get(step.scope, [])):
        match fix.step, fix.command:
            case Task(_, _, (old,)), Task(_, _, (new,)) if fix.cause == cause and fix.at != number_of(step):
                return Answer(new.object, new.prep) if step.scope.filled(antecedent(old.object)) == place else None
    return None


def _was_done_without(talk: DialogueState, step: Step, trouble: Failure) -> bool:
    """Whether an earlier step of this run lacked the same thing, and the robot was given something else to do."""
    fixes = talk.fixes.get(step.job, {}).get(step.scope, [])
    lacked = (each for fix in fixes if fix.at != number_of(step) for each in find(fix.cause, Description)[:1])
    return isinstance(trouble, NothingFits) and any(same_thing(talk, trouble.term, each) for each in lacked)


def _send_away(
    talk: DialogueState, stuck: Step, trouble: Failure, command: Command, *, ends: bool | None, instead: bool = True
) -> Exchange[None]:
    """Runs a command that takes the skill's thing away. If `ends` is `None`, it asks whether the round is over."""
    step, turn = as_said(talk, stuck), round_of(stuck)
    talk.say(lines.INSTEAD.format(talk.words.do(command)) if instead else lines.RIGHT_AWAY)
    talk.agenda.hold("paused", [step.job])
    job = talk.run(command, first=True)
    yield Await(job)
    if job.outcome == "done" and ends is None:
        thing = talk.words.term(as_term(things_of(turn)) if turn and things_of(turn) else moved_by(command)[0])
        rest = talk.words.do(step.scope.filled(And(tuple(later_steps(step).values()))))
        answers = (Signal.YES, Signal.NEXT, Signal.DONE, Signal.NO, Signal.CONTINUE)
        answer = yield Ask("confirm", words.IS_ROUND_ENDED.format(thing, rest), answers.__contains__, ("yes", "no"))
        ends = answer not in (Signal.NO, Signal.CONTINUE)
    talk.agenda.resume([step.job])
    if job.outcome != "done":
        return
    if ends and turn:
        _end_round(talk, step, trouble, turn, command)
    elif instead:
        note_fix(talk, step, trouble, command)
        operations.skip(step)
    else:
        note_fix(talk, step, trouble, And((command, step.command)))
        operations.retry(stuck)


def _one_use(stuck: Step, step: Step) -> Step:
    """Of a step that is about several things, the part for the one that is stuck."""
    return next((each for each in stuck.outwards() if each.outer is step and step.progress.call.uses), step)


def _only_prepares(trouble: Failure) -> bool:
    """Whether what the person took over was only a move on the way, such as opening a door, and not the step."""
    return isinstance(trouble, Blocked) or (isinstance(trouble, Failed) and trouble.move.purpose is not None)


def _use_instead(
    talk: DialogueState,
    step: Step,
    trouble: Failure,
    wanted: Answer,
    rejected: Term | None = None,
    also: Command | None = None,
) -> Exchange[None]:
    found = yield from substitution(talk, step.scope, leaves(step.command), wanted, rejected, troubled_ids(trouble))
    if found is None:
        talk.say(lines.CANNOT_PLACE)
        return
    is_its_object = found.old == antecedent(terms(found.step)[0])
    mistaken = step.scope.mentions.get(step.scope.filled(found.old), ()) if is_its_object else ()
    body = found.applied(step.scope.body)
    new = found.applied(step.command)
    if also:
        body, new = replaced(body, new, And((new, *steps_of(also)))), And((new, *steps_of(also)))
    note_fix(talk, step, trouble, new, changes_in(step, body))
    operations.replace_body(talk.agenda, step, body)
    talk.say(lines.INSTEAD.format(talk.words.do(step.scope.filled(new if also else found.result))))
    put_back(talk, step.job, mistaken)


def _do_instead(talk: DialogueState, stuck: Step, trouble: Failure, command: Command) -> None:
    step = as_said(talk, stuck)
    note_fix(talk, step, trouble, command)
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
        note_fix(talk, step, trouble, And((command, step.command)))
