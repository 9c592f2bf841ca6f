"""What the robot says of its own accord as the tree runs."""

from __future__ import annotations

from itertools import dropwhile
from typing import assert_never

from showtell.agent.behaviour import operations
from showtell.agent.behaviour.events import (
    Acted,
    Addressed,
    AlreadySo,
    Ended,
    Event,
    Found,
    HaltConfirmed,
    NotHalted,
    NotSo,
    Ordered,
    Paused,
    RobotLost,
    Slipped,
    Speak,
    TimedOut,
)
from showtell.agent.behaviour.jobs import Deed, Job
from showtell.agent.behaviour.standing_orders import with_its_duration
from showtell.agent.dialogue.turns.state import DialogueState
from showtell.agent.dialogue.wording import failures, lines, people, repairs, reports, unknowns
from showtell.agent.dialogue.wording.phrases import listed, sentence
from showtell.agent.dialogue.wording.schedules import entry
from showtell.agent.grounding.attention import HANDLED
from showtell.agent.grounding.consequences import changed_by_processes, names_in
from showtell.agent.grounding.exploration import unexplored
from showtell.agent.planning.ground_actions import GroundAction
from showtell.grammar.frames import AllOf, And, AnyOf, Condition, Holds, If, Negated, Ref
from showtell.grammar.walking import find
from showtell.task_memory.conditions import denied
from showtell.task_memory.relations import DERIVED
from showtell.task_memory.skills import key
from showtell.task_memory.truth import truth, verdict
from showtell.task_memory.unknowns import Unknown


def tell(talk: DialogueState, events: list[Event]) -> None:
    """Says each event that is worth saying. A job that had nothing to do says why, in place of "Done"."""
    say = talk.words
    excuses: dict[Job, str] = {}
    endings: dict[Job, str] = {}
    spoke = False
    for event in events:
        match event:
            case Speak(text):
                talk.say(text)
                spoke = True
            case Addressed():
                talk.say(people.addressed(say, event))
                spoke = True
            case AlreadySo(job, condition):
                excuses.setdefault(job, lines.ALREADY.format(say.clause(condition)))
            case NotSo(job, condition):
                untrue = _untrue(condition)
                excuses.setdefault(job, lines.NOT_SO.format(say.clause(untrue)))
                last = job.command.steps[-1] if isinstance(job.command, And) else job.command
                if isinstance(last, If) and job.scope.filled(last.condition) == condition:
                    line = lines.NOT_SO if last is job.command else lines.DONE_BUT_NOT_SO
                    endings[job] = line.format(say.clause(untrue))
            case TimedOut(condition):
                talk.say(lines.TIME_IS_UP.format(say.clause(_untrue(condition))))
                spoke = True
            case Found(id):
                talk.say(reports.where(say, talk.runtime.scene.things[id]))
                spoke = True
            case Acted(job, move, value):
                findings = reports.findings(say, move, value) if move.purpose is None else []
                talk.journal.note("did", say.do(move))
                for finding in findings:
                    talk.say(finding)
                talk.latest.finished = job
            case Slipped(move, reason):
                talk.latest.trouble = sentence(failures.slipped(say, move, reason))
                talk.journal.note("did", f"failed to {say.do(move)}: {reason}")
            case Ordered(order):
                talk.say(lines.ORDER_TAKEN.format(entry(say, order)))
                state = with_its_duration(order.command.condition)[0] if isinstance(order.command, If) else None
                found = state and verdict(state, talk.situation)
                if isinstance(found, Unknown) and found.reason == "unreported":
                    talk.say(unknowns.MAY_NOT_NOTICE.format(unknowns.reason(say, found)))
                spoke = True
            case Paused():
                talk.say(lines.PAUSED)
            case RobotLost(reason):
                talk.latest.trouble = lines.ROBOT_LOST.format(reason.rstrip("."))
                talk.say(talk.latest.trouble)
            case HaltConfirmed():
                talk.say(lines.STOPPED_FOR_THIS)
            case NotHalted(reason):
                talk.latest.trouble = lines.NOT_HALTED.format(reason.rstrip("."))
                if event is next(each for each in events if each == event):
                    talk.say(talk.latest.trouble)
            case Ended(job):
                _tell_of_its_run(talk, job)
                if job.outcome == "done" and not _tell_shortfall(talk, job) and _is_awaited(talk, events, job, spoke):
                    ending = excuses[job] if job in excuses and not job.record.made else endings.get(job, lines.DONE)
                    talk.say(_as_far_as_seen(talk, job, ending))
            case _:
                assert_never(event)
    _acknowledge(talk)


def _untrue(condition: Condition) -> Condition:
    """The parts of "a cup is red and clean" are not each denied of every cup."""
    return Negated(condition) if isinstance(condition, AllOf | AnyOf) else denied(condition)


def _tell_of_its_run(talk: DialogueState, job: Job) -> None:
    """Which kept fixes an ended job used, and what a standing order has undone."""
    say = talk.words
    if job.record.skills_used and job.origin != "trial":
        talk.focus.skill = key(job.record.skills_used[0])
    for cause, ids in job.record.diverted:
        whose = f" for {say.thing(ids[0])}" if ids and Ref(ids[0]) not in find(cause, Ref) else ""
        talk.say(repairs.FIX_USED.format(say.do(cause), whose))
    if job.origin == "order" and job.record.made and (undone := _undoes(talk, job)):
        talk.say(lines.KEPT_TO_A_RULE.format(reports.did(say, undone).removeprefix("I ").rstrip(".")))


def _tell_shortfall(talk: DialogueState, job: Job) -> bool:
    """Says what a finished job left out, or what has come undone. False if there is nothing of the kind."""
    if job.record.skipped:
        left_out = listed([talk.words.do(each) for each in job.record.skipped], "or")
        talk.say((lines.DONE_BUT if job.record.made else lines.LEFT_UNDONE).format(left_out))
        if job.record.rounds:
            talk.say(repairs.TALLY.format(*job.record.rounds))
        return True
    if lapsed := _lapsed(talk, job):
        talk.say(lines.DONE_BUT_UNDONE.format(listed([talk.words.clause(denied(each)) for each in lapsed])))
    return bool(lapsed)


def _as_far_as_seen(talk: DialogueState, job: Job, ending: str) -> str:
    """An ending that owns up to the closed containers in which more of "all the cups" may be."""
    seen = talk.runtime.anchoring.visited
    shut = {goal: None for term in job.record.surveyed for goal in unexplored(term, talk.situation, seen)}
    return unknowns.SO_FAR.format(ending, unknowns.not_looked(talk.words, list(shut))) if shut else ending


def _is_awaited(talk: DialogueState, events: list[Event], job: Job, spoke: bool) -> bool:
    """Whether the person waits to hear that a job is done. What the robot has just said may be its ending."""
    if not (job is talk.latest.job or job.acknowledged):
        return False
    if not job.record.made:
        return not spoke
    return not (spoke and job.record.moves[-1].primitive.interaction) and not _goes_on(talk, events, job)


def _lapsed(talk: DialogueState, job: Job) -> list[Condition]:
    """What a job was asked for and was seen to bring about, and has since been undone, though nobody asked for that."""
    deeds, situation = list(dropwhile(lambda deed: deed.job is not job, talk.runtime.deeds)), talk.situation
    natural, found = changed_by_processes(situation.domain), list[Condition]()
    for number, deed in enumerate(deeds[:-1]):
        move, later = deed.move, deeds[number + 1 :]
        if deed.job is not job or move.purpose is not None or not move.effects or not move.ids or move.primitive.grasps:
            continue
        effect, thing = move.effects[0], next(iter(move.ids.values()))
        things = [situation.scene.things.get(id) for id in move.ids.values()]
        if not names_in(effect).isdisjoint(natural) or not all(each and not each.is_person for each in things):
            continue
        own = (each.move for each in later if not _only_makes_room(each.move))
        is_superseded = move.primitive.drives or any(thing in each.ids.values() for each in own)
        is_superseded |= thing in job.record.taken_back
        last_asked = next((ids for term, ids in talk.runtime.recent if term == HANDLED), ())
        is_superseded |= last_asked == (thing,) == (situation.scene.gripper.holding,)  # "Heat it and take it out."
        if not is_superseded and deed.was_seen and truth(effect, situation) is False:
            found.append(effect)
    return found


def _undoes(talk: DialogueState, job: Job) -> list[Deed]:
    """The moves of a standing order that take back what the person's latest command asked for."""
    asked = (each.move for each in talk.runtime.deeds if each.job is talk.latest.job and each.move.purpose is None)
    undone = {denied(effect) for move in asked for effect in move.effects[:1] if not move.primitive.grasps}
    return [each for each in talk.runtime.deeds if each.job is job and undone.intersection(each.move.effects)]


def _only_makes_room(move: GroundAction) -> bool:
    """Whether a pick or a put is for no place of the thing's own."""
    match move.purpose:
        case Negated() | Holds("holding"):
            return bool(move.primitive.grasps or move.primitive.placing)
    return isinstance(move.purpose, Holds) and move.purpose.relation in DERIVED


def _goes_on(talk: DialogueState, events: list[Event], job: Job) -> bool:
    """Whether more of the person's commands follow, so that "Done" would be said too soon."""
    later = [event.job for event in events[events.index(Ended(job)) + 1 :] if isinstance(event, Ended)]
    return any(other.origin == "person" and not other.held for other in (*talk.agenda.jobs, *later))


def _acknowledge(talk: DialogueState) -> None:
    """A command gets its "Okay" once it is plain that it raises no question at the start."""
    job = talk.latest.job
    if job and job is talk.agenda.active and not job.acknowledged and not job.asked:
        operations.acknowledge(job)
        if talk.journal.entries and talk.journal.entries[-1].kind == "heard":
            talk.say(lines.OKAY)
