"""Whether the grammar's reading of a line makes sense as help with a step that is stuck."""

from __future__ import annotations

from showtell.agent.dialogue.guessing.stuck_steps import StuckStep
from showtell.agent.dialogue.reference.frame_matching import leaves, mentions
from showtell.agent.dialogue.runs.leaving_out import left_out
from showtell.agent.dialogue.selection.sense import Fit, Sense
from showtell.agent.dialogue.turns.exchanges import AGREEING, Ask
from showtell.agent.grounding.goal_tasks import is_placing
from showtell.grammar.dialogue_acts import (
    Answer,
    Correction,
    Frame,
    Otherwise,
    Query,
    Several,
    Signal,
    Statement,
    StepName,
    Timed,
)
from showtell.grammar.frames import And, Command, Description, Group, If, Pronoun, Task, Term
from showtell.grammar.walking import find
from showtell.task_memory.domain import GoalTask

_CHATTER = (Signal.REMARK, Signal.ASIDE)
_IDLE = (*AGREEING, *_CHATTER, Signal.NO, Signal.CANCEL, Signal.THANK, Signal.TRY_AGAIN, Signal.SKIP)
"""The signals that say nothing of how the step is to be done."""


def stands(stuck: StuckStep, question: Ask) -> bool:
    """Whether the line is taken as it is read, with no guess."""
    gist = stuck.gist
    if not gist.whole.reading or not gist.whole.reading.is_whole:
        return False
    if gist.frames[0] is Signal.STOP:
        return True
    if Signal.CANCEL in gist.frames and _may_not_call_it_off(stuck):
        return False
    if isinstance(gist.frame, Several) and question.accepts(gist.frame):
        return gist.is_plain or _fits(stuck, question, gist.frames[0])
    if moves := [each for each in gist.frames if each not in _IDLE]:
        misses_a_thing = stuck.stand_ins and not find(moves[0], Description)
        is_at_odds = Signal.SKIP in gist.frames and left_out(moves[0]) is None
        return len(moves) == 1 and not misses_a_thing and not is_at_odds and _fits(stuck, question, moves[0])
    is_chatter = all(each in _CHATTER for each in gist.frames) and (not gist.is_plain or gist.frame is Signal.REMARK)
    if stuck.stand_ins or is_chatter:
        return False
    if gist.frame is Signal.CONTINUE and not stuck.step.scope.skill and stuck.step.job.record.started is None:
        return True  # The person insists on an order that has not been begun.
    is_a_vain_retry = stuck.lasts and _has_other_steps(stuck) and gist.frames[-1] in AGREEING
    return Signal.SKIP in gist.frames or not is_a_vain_retry


def is_credible(stuck: StuckStep, question: Ask, frame: Frame) -> bool:
    """Whether a move that does not fit may yet be meant as it is read. A taught task is not given up for less."""
    gist = stuck.gist
    if isinstance(frame, Signal) or _fits(stuck, question, frame):
        return frame is not Signal.ASIDE or gist.is_plain
    is_alone = gist.is_plain and sum(not isinstance(each, Signal) for each in gist.frames) == 1
    if isinstance(frame, Statement):
        return is_alone and "towards" in gist
    if gist.whole.sense is Fit.UNKNOWN_TASK:
        names_a_thing = any(map(stuck.is_in_the_step, gist.things))
    else:
        names_a_thing = any(piece.thing or piece.absent for piece in gist.pieces)
    return is_alone and (stuck.step.scope.skill is None or names_a_thing or gist.whole.sense is Fit.FITS)


def _has_other_steps(stuck: StuckStep) -> bool:
    return len(leaves(stuck.step.scope.body)) > 1


def _may_not_call_it_off(stuck: StuckStep) -> bool:
    """Whether a "never mind" may be about the one step, or a "scrap it" about the scrap bin."""
    gist = stuck.gist
    if any(map(gist.holder_in_the_verb, gist.clauses)):
        return True
    says_more = gist.has("letting-be", "going-on") or sum("dismissing" in piece for piece in gist.pieces) > 1
    is_only_signals = all(isinstance(each, Signal) for each in gist.frames)
    is_settled = any(each in (Signal.SKIP, Signal.NEXT) for each in gist.frames)
    return _has_other_steps(stuck) and says_more and is_only_signals and not is_settled


def _fits(stuck: StuckStep, question: Ask, frame: Frame) -> bool:
    gist = stuck.gist
    if (name := left_out(frame)) is not None:
        return (gist.is_plain and stuck.is_another_dismissed()) or (question.accepts(frame) and _is_a_part(stuck, name))
    match frame:
        case Answer(term) | Correction(Answer(term)):
            rejects_another = (
                isinstance(frame, Correction) and frame.rejected and not stuck.is_in_the_step(frame.rejected)
            )
            return _is_a_stand_in(stuck, term) and not rejects_another
        case If("if", condition, _, None) if stuck.troubled and mentions(gist.talk, condition, stuck.troubled):
            return False  # The trouble is the condition of any fix.
        case Task("use", Description() as thing, ()):
            return gist.thing(thing) is not None
        case And((Task("use") as first, *rest)) | Correction(And((Task("use") as first, *rest))):
            return _fits(stuck, question, first) and gist.is_sound(And(tuple(rest)))
        case Correction(None):
            return not stuck.stand_ins
        case Query("whether"):
            return not (stuck.stand_ins and "approving" in gist)  # "Is the tissue okay?" proposes it.
        case Otherwise():
            return False
        case Timed(command) | Correction(command) | command if isinstance(command, Command):
            is_doubtful = stuck.only_offers(command) or (frame is command and stuck.is_no_cure(command))
            is_instead = isinstance(frame, Correction) and not _is_misread(stuck, command)
            return gist.is_sound(command) and (is_instead or not is_doubtful)
        case Statement():
            return not stuck.lasts
    return True


def _is_a_part(stuck: StuckStep, name: StepName) -> bool:
    """Whether what is to be left out is in the run. "Omit that step" reads as the last one, and means the stuck one."""
    if name == -1:
        return "dismissing" not in stuck.gist
    return isinstance(name, int | Command) or stuck.is_in_the_run(name)


def _is_a_stand_in(stuck: StuckStep, term: Term) -> bool:
    gist = stuck.gist
    is_here = all(gist.thing(each) for each in find(term, Description))
    is_all_said = not isinstance(term, Group) or len(term.items) <= len(gist.things)
    is_vague = isinstance(term, Pronoun) and bool(stuck.stand_ins)
    return is_here and is_all_said and not is_vague and not stuck.is_troubled(term)


def _is_misread(stuck: StuckStep, command: Command) -> bool:
    """The grammar takes "pop the tag in" for a visit to the tag, and "I'll have the tag" for an order to bring it."""
    methods = (use.method for use in Sense(stuck.gist.talk, command, None).uses)
    only_approaches = all(isinstance(method, GoalTask) and not is_placing(method) for method in methods)
    return only_approaches or stuck.invents_the_receiver(command)
