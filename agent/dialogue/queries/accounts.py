"""Answers about what was done. They go by the record, in the words of the time."""

from __future__ import annotations

from showtell.agent.behaviour import labels
from showtell.agent.behaviour.jobs import Deed, Job
from showtell.agent.dialogue.queries.scene_questions import about_things, whether
from showtell.agent.dialogue.reference.frame_matching import leaves, names_step, terms
from showtell.agent.dialogue.runs.leaving_out import as_said, round_of
from showtell.agent.dialogue.runs.record import later_steps, number_of
from showtell.agent.dialogue.turns.state import DialogueState
from showtell.agent.dialogue.wording import repairs, reports
from showtell.agent.dialogue.wording.phrases import listed, sentence
from showtell.agent.grounding.consequences import Consequences
from showtell.agent.grounding.effect_inference import EffectInference
from showtell.agent.grounding.rule_resolution import bans_of
from showtell.agent.grounding.scope import Scope
from showtell.agent.grounding.unused_words import unused_manners
from showtell.grammar.frames import ANY_NOUN, And, Command, Condition, Description, Holds, Not, Ref, Repeat, Task, Term
from showtell.grammar.terms import antecedent, is_plural
from showtell.grammar.walking import find, parts, replaced
from showtell.lexicon import tables
from showtell.task_memory.conditions import denied
from showtell.task_memory.domain import GoalTask
from showtell.task_memory.skills import Skill
from showtell.task_memory.truth import truth, verdict


def did(talk: DialogueState, about: Command | None, times: int = 0) -> str:
    """ "What did you do?", or with a task, "did you ...?"."""
    match about:
        case And(steps) if not find(about, Not):
            return " ".join(did(talk, step) for step in steps)
        case Repeat(Task() as task, int(count)):
            return did(talk, task, count)
    if isinstance(about, Task) and _is_on_record(talk, about):
        if deeds := _deeds_for(talk, about):
            return _answer_with(talk, about, deeds, times)
        if job := _job_for(talk, about):
            return reports.YES.format(reports.did(talk.words, _of(talk, job)).removesuffix("."))
        return reports.NOT_IN_THE_RECORD.format(talk.words.do(about))
    job = talk.agenda.foremost
    deeds = _of(talk, job) or _of(talk, talk.latest.finished)
    return reports.did(talk.words, deeds) if deeds else reports.NOTHING_DONE


def which(talk: DialogueState, task: Task) -> str:
    """ "What did you open?" """
    if not _is_on_record(talk, task):
        return reports.CANNOT_TELL
    deeds = _deeds_for(talk, task)
    return reports.did(talk.words, deeds) if deeds else reports.NOT_IN_THE_RECORD.format(talk.words.do(task))


def _answer_with(talk: DialogueState, task: Task, deeds: list[Deed], times: int) -> str:
    """Where the record cannot bear out every word of the question, the account comes with no "yes"."""
    account, things = reports.did(talk.words, deeds[-3:]), find(task, Description)
    if any(each.noun == ANY_NOUN and each.limit == "all" for each in things):
        # The record does not show what "everything" was at the time, but the scene shows what is left to do.
        outcome = EffectInference(talk.runtime.context(deeds[-1].job)).outcome(task, Scope(task), ())
        is_all = outcome and talk.situation.scene.complete and truth(outcome, talk.situation)
        answer = reports.YES if is_all else reports.ONLY_IN_PART if outcome and not is_all else "{}."
        return answer.format(reports.did(talk.words, deeds).removesuffix("."))
    if any(unused_manners(talk.grounder(), task)) or any("other" in each.attributes for each in things):
        return account
    counted = next((each for each in things if isinstance(each.limit, int)), None)
    asked = times or (counted and counted.limit)
    if isinstance(asked, int) and (len(deeds) > asked or (counted and counted.count == "several")):
        return reports.did(talk.words, deeds)  # "Yes" would be wrong for "only once" and "fewer than three".
    answer = reports.YES if len(deeds) >= times and _covers_each(talk, task) else reports.ONLY_IN_PART
    return answer.format(account.removesuffix("."))


def earlier(talk: DialogueState, about: Term | Condition) -> str:
    """Where a thing was, or whether something was so, before the robot last acted on the things concerned."""
    references = talk.grounder().references
    about = references.with_context(about)
    ids = {
        thing.id for term in parts(about) if isinstance(term, Description | Ref) for thing in references.fitting(term)
    }
    acted = [deed for deed in talk.runtime.deeds if ids.intersection(list(deed.move.ids.values())[:1])]
    if not acted:
        now = whether(talk, about) if isinstance(about, Condition) else about_things(talk, "where", about)
        return f"{now} {reports.ONLY_THE_PRESENT}"
    then = next(deed for deed in acted if deed.job is acted[-1].job).before
    if isinstance(about, Condition):
        found = verdict(about, then)
        told = reports.before(talk.words.clause(about if found else denied(about)))
        return (reports.YES if found else reports.NO).format(told) if isinstance(found, bool) else reports.CANNOT_TELL
    places = (Holds(at.relation, (Ref(each.id), Ref(at.of))) for each in then.fitting(about) if (at := each.location))
    told = listed([reports.before(talk.words.clause(each)) for each in places])
    return sentence(told) if told else reports.CANNOT_TELL


def why(talk: DialogueState, about: Task | None) -> str:
    job = talk.agenda.foremost
    if about and _is_on_record(talk, about) and not (job and _is_at(talk, job, about)):
        if deeds := _deeds_for(talk, about):
            return reports.why_then(talk.words, deeds[-1])
        if (job := _job_for(talk, about)) is None:
            return reports.NOT_IN_THE_RECORD.format(talk.words.do(about))
        return reports.why(talk.words, job, None, None)
    if (job := job or talk.latest.finished or talk.latest.job) is None:
        return reports.NO_REASON
    if job.asked and talk.latest.trouble:
        return f"{talk.latest.trouble} {reports.why(talk.words, job, None, None)}"
    if about and job.outcome and about.verb not in tables.listed("verbs for any deed") and not _is_at(talk, job, about):
        return reports.CANNOT_TELL
    attempt = talk.runtime.executor.attempt
    if attempt is None or job.current is None:
        return reports.why(talk.words, job, None, None)
    step = as_said(talk, job.current)
    return reports.why(talk.words, job, attempt.move, step.scope.filled(step.command))


def how_far(talk: DialogueState) -> str:
    """Which step the robot is on, and what is left."""
    job = talk.agenda.foremost
    if job is None:
        return reports.IDLE
    step = job.current and as_said(talk, job.current)
    if not step or (number := number_of(step)) is None:
        return " ".join((reports.doing(talk.words, job, None), *left_to_do(talk)))
    scope, say = step.scope, talk.words
    whole, now = say.do(scope.skill.task if scope.skill else scope.body), say.do(scope.filled(step.command))
    count = number + 1 + len(later_steps(step))
    return " ".join((repairs.ON_STEP.format(number + 1, count, whole, now), *left_to_do(talk)))


def left_to_do(talk: DialogueState) -> list[str]:
    """The later steps of the foremost job's run, and the things whose turn has not come."""
    job, say = talk.agenda.foremost, talk.words
    if job is None or job.current is None:
        return []
    step, turn, told = as_said(talk, job.current), round_of(job.current), []
    if later := [say.do(step.scope.filled(each)) for each in later_steps(step).values()]:
        told.append(repairs.STEPS_LEFT.format("; then ".join(later)))
    uses = (turn.outer.progress.call.uses if turn and turn.outer else None) or ()
    names = [use.name for use in uses]
    if turn and (rounds := uses[names.index(turn.path[-1]) + 1 :] if turn.path[-1] in names else ()):
        told.append(repairs.ROUNDS_LEFT.format(listed([say.do(labels.as_task(use)) for use in rounds])))
    return told


def _is_on_record(talk: DialogueState, task: Task) -> bool:
    """Whether the record would show it, as it does not for "did you hear me?" or "did you find it?"."""
    calls = talk.grounder().calls(task)
    if task.verb in tables.listed("verbs for any deed") and task == Task(task.verb):
        return False
    if task.verb in tables.listed("verbs of touching") and task.object:
        return True
    return bool(calls) and not any(isinstance(call.method, GoalTask) and call.method.reports for call in calls)


def _of(talk: DialogueState, job: Job | None) -> list[Deed]:
    return [deed for deed in talk.runtime.deeds if deed.job is job]


def _is_at(talk: DialogueState, job: Job, task: Task) -> bool:
    """Whether the robot is doing this now, or was told to."""
    attempt, bans = talk.runtime.executor.attempt, bans_of(task, None, talk.runtime.methods, talk.situation)
    is_under_way = attempt and any(list(Consequences(attempt.move, talk.situation).breaches(ban)) for ban in bans)
    return bool(is_under_way) or any(names_step(talk, task, step) for step in leaves(job.command))


def _deeds_for(talk: DialogueState, task: Task) -> list[Deed]:
    """The actions that amounted to a task, which are those that a rule against it would have stopped."""
    bans = bans_of(talk.grounder().references.with_context(task), None, talk.runtime.methods, talk.situation)
    deeds = ((deed, Consequences(deed.move, deed.before)) for deed in talk.runtime.deeds)
    return [deed for deed, then in deeds if any(list(then.breaches(ban)) for ban in bans)]


def _covers_each(talk: DialogueState, task: Task) -> bool:
    """Whether it was done for all the things of a plural or a list, or for as many as are counted."""
    for term in map(antecedent, terms(task)):
        things = talk.grounder().references.fitting(term) if is_plural(term) else []
        done = sum(bool(_deeds_for(talk, replaced(task, term, Ref(thing.id)))) for thing in things)
        wanted = term.limit if isinstance(term, Description) and isinstance(term.limit, int) else len(things)
        if things and done < wanted:
            return False
    return True


def _job_for(talk: DialogueState, task: Task) -> Job | None:
    """The latest job that did the whole of a taught skill, with the things that the task names."""
    skills = [call.method for call in talk.grounder().calls(task)]
    if not any(isinstance(each, Skill) for each in skills):
        return None
    for job in dict.fromkeys(deed.job for deed in reversed(talk.runtime.deeds)):
        is_named = any(names_step(talk, task, step) for step in leaves(job.command))
        is_part = task.object is None and any(skill in skills for skill in job.record.skills_used)
        if job.outcome == "done" and not job.record.skipped and (is_named or is_part):
            return job
    return None
