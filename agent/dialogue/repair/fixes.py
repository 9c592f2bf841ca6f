"""Keeping the fixes that worked in a taught skill, listing them and forgetting them."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

from showtell.agent.behaviour.jobs import Job
from showtell.agent.dialogue.reference.frame_matching import in_place_of, mentions
from showtell.agent.dialogue.runs import branches
from showtell.agent.dialogue.runs.record import as_run, fixed_skills
from showtell.agent.dialogue.teaching.editing import with_body
from showtell.agent.dialogue.teaching.skills import variants
from showtell.agent.dialogue.teaching.soundness import is_sound
from showtell.agent.dialogue.turns.exchanges import AGREEING, Ask, Exchange, one_of
from showtell.agent.dialogue.turns.state import DialogueState, Fix
from showtell.agent.dialogue.wording import lines, reports
from showtell.agent.dialogue.wording import repairs as words
from showtell.grammar.dialogue_acts import Answer, ForgetFix, Frame, Signal
from showtell.grammar.frames import Command, Description, Holds, If, Or, Slot, Task
from showtell.task_memory.skills import OBJECT, Skill, key


def offers(talk: DialogueState, job: Job) -> list[Exchange[None]]:
    """For a job that has ended. Its fixes stay on record while the person may still correct or keep them."""
    worked = job.outcome == "done" and job.origin != "trial"
    found = [_offer(talk, job, *each) for each in fixed_skills(talk, job).items()] if worked else []
    kept = (job, talk.latest.fixed and talk.latest.fixed.job)
    talk.fixes = {each: runs for each, runs in talk.fixes.items() if each in kept or not each.outcome}
    return found


def remember(talk: DialogueState) -> None:
    """ "Remember that": the fixes and corrections to the latest run that had any become part of its skill."""
    step = talk.latest.fixed
    is_at_hand = step is not None and (step.job is talk.latest.job or step.job in talk.fixes)
    if step is None or not is_at_hand or step.job.outcome == "dropped" or not step.scope.skill:
        talk.say(words.NOTHING_TO_KEEP)
    elif step.job.outcome is None and step.job in talk.fixes:
        talk.latest.approved = step.job
        talk.say(words.WILL_KEEP)
    elif not _keep(talk, step.scope.skill, as_run(talk, step.job, step.scope), talk.heard):
        talk.say(words.NOTHING_TO_KEEP)


def listing(talk: DialogueState, task: Task | None) -> str:
    worded = [_worded(talk, *each) for each in _kept(talk, task)]
    return reports.listing(words.FIXES, worded) if worded else words.NO_FIXES


def forget(talk: DialogueState, move: ForgetFix) -> Exchange[None]:
    heard, kept = talk.heard, _kept(talk, move.task)
    if about := move.about:
        kept = [(skill, branch) for skill, branch in kept if mentions(talk, reports.spelled_out(skill, branch), about)]
    elif move.task is None:
        kept = [each for each in kept if key(each[0]) == talk.focus.skill] or kept
    if not kept:
        talk.say(words.NO_FIXES)
        return
    skill, branch = yield from one_of(words.WHICH_FIX, kept, lambda each: _worded(talk, *each))
    new = with_body(skill, branches.without(skill.body, branch))
    if not new.body.steps:
        talk.say(lines.WOULD_BE_EMPTY.format(talk.words.do(skill.task)))
    elif talk.store_skill(new, heard):
        talk.say(words.FIX_FORGOTTEN.format(reports.read_back(talk.words, new)))


def _offer(talk: DialogueState, job: Job, skill: Skill, fixes: list[Fix]) -> Exchange[None]:
    if talk.memory.get(key(skill)) is None or not with_body(skill, _body(skill, fixes)).body.steps:
        return
    heard, only = talk.heard, None
    text = lines.REMEMBER_FIX.format(talk.words.do(skill.task))
    asking = Ask("confirm", text, _answers_the_offer, ("yes", "no"), lapse=words.FIX_NOT_KEPT)
    answer = Signal.YES if talk.latest.approved is job else (yield asking)
    if isinstance(answer, Answer):
        kind = in_place_of(talk, answer.term, skill.task.object) if skill.task.object else None
        if not isinstance(kind, Description) or OBJECT not in skill.parameters:
            talk.say(words.CANNOT_LIMIT)
            return
        only = Holds("is", (Slot(OBJECT), replace(kind, limit="any")))
    if answer is Signal.NO:
        talk.say(lines.ONLY_THIS_ONCE)
    elif not _keep(talk, skill, branches.mended(skill.body.steps, fixes, only), heard):
        talk.say(words.NOTHING_TO_KEEP)


def _answers_the_offer(frame: Frame) -> bool:
    return frame in (*AGREEING, Signal.KEEP, Signal.NO) or (isinstance(frame, Answer) and frame.prep in ("for", "with"))


def _body(skill: Skill, fixes: Sequence[Fix]) -> Command:
    return replace(skill.body, steps=tuple(branches.mended(skill.body.steps, fixes)))


def _keep(talk: DialogueState, skill: Skill, steps: Sequence[Command], heard: str) -> bool:
    """False if there is nothing new, or the skill's steps are no longer those that were run."""
    stored = talk.memory.get(key(skill))
    if not isinstance(stored, Skill) or stored.body != skill.body or tuple(steps) == skill.body.steps:
        return False
    new = with_body(stored, replace(skill.body, steps=tuple(steps)))
    if is_sound(talk, new) and talk.store_skill(new, heard):
        talk.say(lines.FIX_KEPT.format(reports.read_back(talk.words, new)))
    return True


def _kept(talk: DialogueState, task: Task | None) -> list[tuple[Skill, If | Or]]:
    skills = variants(talk, task) if task else talk.memory.all(Skill)
    return [(skill, branch) for skill in skills for branch in branches.branches_in(skill.body)]


def _worded(talk: DialogueState, skill: Skill, branch: Command) -> str:
    return words.FIX.format(talk.words.do(skill.task), reports.step(talk.words, skill, branch))
