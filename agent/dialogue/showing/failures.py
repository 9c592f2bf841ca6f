"""ILBERT's three failure dialogues (§3.3): a start that is unusual, an outcome that is, and a case that is new."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace

from showtell.agent.behaviour import operations
from showtell.agent.behaviour.jobs import Step
from showtell.agent.behaviour.range_monitoring import OutOfRange, RangeReading, reading_of, readings, subject_of
from showtell.agent.dialogue.reference.anaphora import AnaphoraResolver
from showtell.agent.dialogue.reference.frame_matching import VERB_OF_STATE, as_task, leaves, names_step
from showtell.agent.dialogue.reference.parameters import generalised
from showtell.agent.dialogue.showing.lessons import beside, shown_fix
from showtell.agent.dialogue.tasks.corrections import put_back
from showtell.agent.dialogue.teaching.editing import with_body
from showtell.agent.dialogue.teaching.soundness import is_sound
from showtell.agent.dialogue.turns.exchanges import AGREEING, Ask, Await, Exchange
from showtell.agent.dialogue.turns.state import DialogueState
from showtell.agent.dialogue.wording import lines, reports
from showtell.agent.dialogue.wording import showing as words
from showtell.demos.adjusting import WIDENING, accepting, widened
from showtell.demos.ordering import in_order
from showtell.grammar.dialogue_acts import Correction, Frame, Signal, Teach, Timed
from showtell.grammar.frames import Achieve, And, Command, Condition, Expected, Holds, If, InRange, Not, Or, Ref, Task
from showtell.grammar.walking import rewritten
from showtell.task_memory.skills import Skill, key

_YES = (*AGREEING, Signal.DONE)
_WAYS_OUT = (Signal.SKIP, Signal.TRY_AGAIN, Signal.MYSELF)
_OPTIONS = ("let me show you", "try again", "skip it", "give up")


def out_of_range(talk: DialogueState, need: OutOfRange, step: Step) -> Exchange[None]:
    """If the answer settles nothing, the step's node asks again."""
    assert isinstance(step.command, Achieve)
    thing = subject_of(step, talk.situation)
    talk.speak_of(*filter(None, [thing]))
    doing = as_task(step.scope.filled(step.command))
    if need.moment == "holding" or isinstance(step.command.condition, InRange):
        doing = Task(VERB_OF_STATE["holding"] if need.moment == "holding" else "move", doing.object)
    unusual = words.unusual(talk.words, need.readings)
    text = (words.ABOUT_TO if need.moment == "before" else words.DID_IT_WORK).format(talk.words.do(doing), unusual)
    talk.latest.trouble = text.rpartition(". ")[0] + "."
    answer = yield Ask("confirm", text, lambda frame: frame is Signal.NO or _settles(frame), ("yes", "no"))
    missed = any(each.expected.range == step.command.condition for each in need.readings)
    if answer is Signal.NO and missed:
        answer = Signal.TRY_AGAIN
    elif answer is Signal.NO:
        answer = yield Ask("help", words.WHAT_INSTEAD, _settles, _OPTIONS)
    if answer is Signal.MYSELF:
        yield Ask("help", lines.OVER_TO_YOU, lambda frame: frame in _YES, ("done", "give up"))
        answer = Signal.SKIP
    match answer:
        case Signal.SKIP:
            operations.settle(step, done=True)
            talk.say(lines.SKIPPING)
        case Signal.TRY_AGAIN:
            operations.retry(step)
            talk.say(lines.TRYING_AGAIN if need.moment == "before" else words.AGAIN)
            if thing and need.moment != "before" and not missed:
                put_back(talk, step.job, (thing.id,))
                operations.accept_start(step)
        case Signal():
            _widen(talk, step, need)
        case Teach():
            heard = talk.heard
            if command := (yield from shown_fix(talk, step)):
                yield from _add_case(talk, step, need, command, heard)
        case Correction(command) | Timed(command) | command if isinstance(command, Command):
            command = talk.grounder().references.with_context(AnaphoraResolver(talk).resolved(command))
            if not _mend_other_step(talk, step, need, command):
                yield from _add_case(talk, step, need, command, talk.heard)


def _settles(frame: Frame) -> bool:
    match frame:
        case Teach(task, None, True):
            return task is None
        case Correction(wanted) | Timed(wanted, "now"):
            return isinstance(wanted, Command)
    return frame in (*_YES, *_WAYS_OUT) or (isinstance(frame, Command) and not isinstance(frame, Not))


def _widen(talk: DialogueState, step: Step, need: OutOfRange) -> None:
    """Algorithm 3. It measures again, since the person may have put things right before they answered."""
    old = step.command
    assert isinstance(old, Achieve)
    found = readings(step, need.moment, talk.situation)
    new = accepting(old, [(each.expected, each.value) for each in found])
    for each in found:
        if each.expected.range == old.condition:
            new = replace(new, condition=widened(each.expected.range, each.value))
    operations.accept_start(step)
    operations.dismiss(step)
    said = words.unusual(talk.words, found)
    if found and _change(talk, step, {old: new}, f"it is fine that {said}"):
        talk.say(words.WIDENED)


def _change(
    talk: DialogueState, step: Step, changes: Mapping[Command, Command], heard: str, in_run: bool = True
) -> bool:
    """Changes steps in this run, and in the stored skill as a new version. False if that was not stored."""

    def changed(body: Command) -> Command:
        return rewritten(body, lambda part: changes.get(part) if isinstance(part, Command) else None)

    if in_run:
        operations.replace_body(talk.agenda, step, changed(step.scope.body))
    skill = step.scope.skill and talk.memory.get(key(step.scope.skill))
    if not isinstance(skill, Skill) or (new := with_body(skill, changed(skill.body))) == skill:
        return False
    talk.focus.skill = key(new)
    return is_sound(talk, new) and talk.store([new], words=heard)


def _mend_other_step(talk: DialogueState, step: Step, need: OutOfRange, command: Command) -> bool:
    """ "No, you should ..." with a step of this very skill: a post-condition has led the tree astray (§3.3.1)."""
    steps = leaves(step.scope.body)
    here = next((n for n, each in enumerate(steps) if each == step.command), 0)
    named = [n for n, each in enumerate(steps) if names_step(talk, command, step.scope.filled(each))]
    if not named:
        return False
    meant = min(named, key=lambda n: (n < here, abs(n - here)))
    if meant == here:
        _widen(talk, step, need)
        return True
    mend, said = (_done_now, words.MENDED_DONE) if meant > here else (_stricter, words.MENDED_NEARER)
    wrong = steps[here:meant] if meant > here else [steps[meant]]
    changes: dict[Command, Command] = {old: new for old in wrong if (new := mend(talk, step, old))}
    if not changes:
        return False
    operations.dismiss(step)
    operations.stop_keeping(step, changes)
    if meant < here:
        talk.run(step.scope.filled(changes[wrong[0]]), first=True)
    if _change(talk, step, changes, talk.heard):
        talk.say(said)
    return True


def _distance(talk: DialogueState, step: Step, other: Command) -> RangeReading | None:
    if isinstance(other, Achieve) and isinstance(other.condition, InRange):
        return reading_of(Expected("after", other.condition), step, talk.situation)
    return None


def _done_now(talk: DialogueState, step: Step, other: Command) -> Command | None:
    """The step, with things as they are now counting as its outcome."""
    if not isinstance(other, Achieve):
        return None
    if reading := _distance(talk, step, other):
        return replace(other, condition=widened(reading.expected.range, reading.value))
    ref = subject_of(replace(step, command=other), talk.situation)
    location = ref and talk.runtime.scene.things[ref.id].location
    if not (location and isinstance(other.condition, Holds) and location.relation in ("on", "in")):
        return None
    there = generalised(talk, Ref(location.of), step.scope.parameters)
    now = Achieve(Holds(location.relation, (other.condition.terms[0], there)))
    return None if now.condition == other.condition else Or((other, now))


def _stricter(talk: DialogueState, step: Step, other: Command) -> Achieve | None:
    reading = _distance(talk, step, other)
    if reading is None or not isinstance(other, Achieve) or reading.value < 0.01:
        return None
    return replace(other, condition=replace(reading.expected.range, high=round(reading.value * (1 - WIDENING), 3)))


def _add_case(talk: DialogueState, step: Step, need: OutOfRange, command: Command, heard: str) -> Exchange[None]:
    """What was shown or said is done, and becomes a subtree for just this case (§3.3.3)."""
    own = step.command
    guard = _guard(need.readings[0]) if need.moment == "before" else None
    extra, instead = beside(talk, command, step)
    job = talk.run(command, first=True)
    yield Await(job)
    if job.outcome != "done":
        return
    operations.settle(step, done=instead)
    if guard and extra:
        fix = generalised(talk, in_order(extra), step.scope.parameters)
        case = If("if", guard, fix, own if instead else None)
        if _change(talk, step, {own: case if instead else And((case, own))}, heard, in_run=False) and step.scope.skill:
            talk.say(words.branch(talk.words, reports.spelled_out(step.scope.skill, case)))


def _guard(reading: RangeReading) -> Condition:
    """What tells this case from the usual one, in the skill's own terms."""
    usual = reading.expected.range
    if reading.relation:
        return Holds(reading.relation, usual.terms)
    if usual.low is not None and reading.value < usual.low:
        return replace(usual, low=None, high=usual.low)
    return replace(usual, low=usual.high, high=None)
