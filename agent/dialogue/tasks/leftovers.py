"""What a task or a timer leaves on, or open, if it is stopped or dropped."""

from __future__ import annotations

from collections.abc import Iterable, Iterator

from showtell.agent.behaviour.jobs import Job, Step
from showtell.agent.behaviour.standing_orders import StandingOrder
from showtell.agent.dialogue.reference.frame_matching import leaves
from showtell.agent.dialogue.turns.exchanges import Exchange, confirm
from showtell.agent.dialogue.turns.state import DialogueState
from showtell.agent.dialogue.wording import lines
from showtell.agent.dialogue.wording.phrases import listed
from showtell.grammar.frames import Achieve, And, Condition, Holds, Negated
from showtell.task_memory.conditions import conjuncts, denied
from showtell.task_memory.truth import truth


def left_on(talk: DialogueState, owners: Iterable[Job | StandingOrder]) -> list[Condition]:
    """The states that hold now, and that these would have ended. Orders that repeat do not count."""
    jobs = (each if isinstance(each, Job) else each.job_for() for each in owners if isinstance(each, Job) or each.once)
    states = dict.fromkeys(state for job in jobs for state in _to_be_ended(talk, job))
    return [state for state in states if truth(state, talk.situation)]


def warning(talk: DialogueState, states: Iterable[Condition]) -> str:
    """Empty if there are none."""
    clauses = [talk.words.clause(state) for state in states]
    return lines.LEFT_ON.format(listed(clauses, most=len(clauses))) if clauses else ""


def tell(talk: DialogueState, owners: Iterable[Job | StandingOrder]) -> None:
    if text := warning(talk, left_on(talk, owners)):
        talk.say(text)


def offer_to_undo(talk: DialogueState, dropped: list[Job], *, may_ask: bool) -> Exchange[None]:
    """Says what the jobs leave on, and offers to undo as much of it as they brought about themselves."""
    states = left_on(talk, dropped)
    if not states:
        return
    talk.say(warning(talk, states))
    made = {effect for job in dropped for move in job.record.moves for effect in move.effects}
    undoing = [denied(state) for state in states if state in made]
    if not (may_ask and undoing):
        return
    if (yield from confirm(lines.SHALL_I_UNDO.format(listed([talk.words.clause(each) for each in undoing])))):
        talk.latest.job = talk.latest.change = talk.run(And(tuple(map(Achieve, undoing))), first=True)
    else:
        talk.say(lines.OKAY)


def _to_be_ended(talk: DialogueState, job: Job) -> Iterator[Condition]:
    steps = list((job.current or job.first_step()).outwards())
    yield from (step.progress.loop.passing for step in steps if step.progress.loop.passing and step.progress.loop.laps)
    for run in {step.scope: step for step in steps}.values():
        yield from _ended_by(talk, run)


def _ended_by(talk: DialogueState, run: Step) -> Iterator[Condition]:
    """What some step of a command, or of a skill's body, switches off or closes."""
    for command in leaves(run.command):
        outcome = talk.runtime.inference(run.job).outcome(command, run.scope, run.callers)
        for effect in conjuncts(outcome) if outcome else ():
            match effect:
                case Negated(Holds("powered" | "open") as state):
                    yield state
