"""When a move feels wrong: the robot says what it felt, and the person accepts it, or says or shows what to do."""

from __future__ import annotations

from showtell.agent.behaviour import operations
from showtell.agent.behaviour.jobs import Step
from showtell.agent.behaviour.monitoring.need import Felt
from showtell.agent.behaviour.monitoring.runs import SkillRun, skill_run
from showtell.agent.behaviour.monitoring.state import monitors_of
from showtell.agent.dialogue.monitoring.branches import Alarm
from showtell.agent.dialogue.monitoring.instructions import instructed
from showtell.agent.dialogue.monitoring.shown import shown
from showtell.agent.dialogue.repair import failure_recovery
from showtell.agent.dialogue.runs.leaving_out import as_said
from showtell.agent.dialogue.teaching.features import disregard, felt_features
from showtell.agent.dialogue.turns.exchanges import AGREEING, Ask, Exchange
from showtell.agent.dialogue.turns.state import DialogueState
from showtell.agent.dialogue.wording import lines
from showtell.agent.dialogue.wording import monitoring as words
from showtell.agent.planning.failures import Failed
from showtell.demos.motions.anomalies import Dropped, Pushed, Silent, Strayed, Unusual
from showtell.demos.motions.branches import without_branches
from showtell.grammar.dialogue_acts import Answer, Correction, Disregard, Edit, Frame, Signal, Statement, Teach, Timed
from showtell.grammar.frames import Command, Ref, Task
from showtell.grammar.walking import find
from showtell.task_memory.skills import Skill, key

_OPTIONS = ("that's fine, carry on", "let me show you", "try again", "give up")


def felt(talk: DialogueState, need: Felt, stuck: Step) -> Exchange[None]:
    """It ends with the first answer that changes something. If the move still feels wrong then, its node asks again."""
    run = skill_run(stuck, talk.runtime)
    step = run.step if run else as_said(talk, stuck)
    thing = need.held or talk.runtime.scene.gripper.holding
    name = talk.words.thing(thing) if thing else "it"
    talk.latest.trouble = " ".join(words.what_was_felt(a, "it" if n else name) for n, a in enumerate(need.anomalies))
    talk.speak_of(*map(Ref, (thing,) if thing else need.move.action.things))
    if run:
        talk.focus.skill = key(run.skill)
    anomaly = need.anomalies[0]
    teachable = run is not None and not isinstance(anomaly, Silent)

    def answers(frame: Frame) -> bool:
        match frame:
            case Edit(_, Disregard(feature)):
                return run is not None and feature in felt_features()
            case Teach(task, None):
                return teachable and (task is None or task.verb == (run and run.skill.task.verb))
        # The same task for another thing is a new command, and no way to deal with this one.
        return failure_recovery.helps(frame) and all(_calls_back(talk, frame, stuck, thing))

    options = _OPTIONS if teachable else _OPTIONS[2:]
    answer = yield Ask("help", f"{talk.latest.trouble} {words.WHAT_NOW}", answers, options, (thing,) if thing else ())
    # A remark such as "some are heavier" settles nothing, and "carry on" may follow it on the same line.
    while (isinstance(answer, Teach) and not answer.shown) or (isinstance(answer, Statement) and need.is_of_grasp):
        answer = yield Ask("help", words.TELL_ME, answers, options)
    if run:  # The skill may have been changed while the question was open.
        run = skill_run(stuck, talk.runtime)
    reached_for = need.move.action.things[0] if need.move.primitive.grasps else None
    alarm = Alarm(anomaly, thing or reached_for, stuck, run) if run and teachable else None
    if _calls_back(talk, answer, stuck, thing):
        answer = Signal.TRY_AGAIN
    match answer:
        case Signal() if answer in AGREEING:
            _accept(talk, need, stuck, run)
        case Edit(_, Disregard(feature)) if run:
            if disregard(talk, run.skill, feature):
                operations.replace_body(talk.agenda, run.step, without_branches(run.body, felt_features()[feature]))
            operations.retry(stuck)
        case Teach() if alarm:
            with operations.attending(stuck):
                yield from shown(talk, alarm)
        case Answer() | Correction() | Timed() if alarm:
            yield from instructed(talk, alarm, answer)
        case _ if alarm and isinstance(answer, Command):
            yield from instructed(talk, alarm, answer)
        case _:
            yield from _as_any_trouble(talk, answer, need, stuck, step)
            if run and need.held and answer in (Signal.SKIP, Signal.MYSELF):
                run.let_pass(need.held)


def _calls_back(talk: DialogueState, frame: Frame, stuck: Step, thing: str | None) -> list[bool]:
    """For each call in a frame to a skill that is under way, whether it may be about the same thing."""
    running = {key(skill) for skill in stuck.callers}
    return [
        thing is None
        or task.object is None
        or any(each.id == thing for each in talk.grounder().references.fitting(task.object))
        for task in find(frame, Task)
        if any(isinstance(call.method, Skill) and key(call.method) in running for call in talk.grounder().calls(task))
    ]


def _accept(talk: DialogueState, need: Felt, stuck: Step, run: SkillRun | None) -> None:
    """A reading is stored at once. A force or a path is stored when the move is over, with all of its run."""
    anomaly, led = need.anomalies[0], monitors_of(stuck).led
    operations.retry(stuck)
    if led and need.move.primitive.variant == "path" and not need.is_of_grasp:
        led.accept(talk.heard if isinstance(anomaly, Pushed | Strayed | Unusual) else None)
        talk.say(words.CARRYING_ON if led.accepted else lines.TRYING_AGAIN)
    elif run and need.held and need.is_of_grasp:
        Alarm(anomaly, need.held, stuck, run).accept(talk, [a for a in need.anomalies if isinstance(a, Unusual)])
    elif (watch := monitors_of(stuck).watch) and not isinstance(anomaly, Dropped | Silent):
        watch.accept()
        if run:
            run.accepted_with(talk.heard)
        talk.say(words.CARRYING_ON if run else lines.GOING_ON)
    else:
        talk.say(lines.TRYING_AGAIN)


def _as_any_trouble(talk: DialogueState, answer: Frame, need: Felt, stuck: Step, step: Step) -> Exchange[None]:
    trouble = Failed(need.move, talk.latest.trouble, 1)
    if answer is Signal.MYSELF:
        with operations.attending(stuck):
            answer = yield Ask("help", lines.OVER_TO_YOU, failure_recovery.helps, ("done", "give up"))
        if answer in failure_recovery.DID_IT:
            operations.skip(stuck)
    if answer is Signal.TRY_AGAIN and (led := monitors_of(stuck).led):
        led.restart()
    yield from failure_recovery.take_help(talk, answer, trouble, stuck)
    if not stuck.progress.done and step.job.outcome is None:
        operations.retry(stuck)
