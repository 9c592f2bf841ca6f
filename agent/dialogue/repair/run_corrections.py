"""Corrections that are about a step in the run of a taught skill, and not about what the skill was called for."""

from __future__ import annotations

from showtell.agent.behaviour import operations
from showtell.agent.behaviour.jobs import Step
from showtell.agent.dialogue.reference.anaphora import AnaphoraResolver
from showtell.agent.dialogue.reference.frame_matching import as_task, leaves, same_thing, same_verb, terms
from showtell.agent.dialogue.reference.substitution import substitution
from showtell.agent.dialogue.runs.record import correct_fix
from showtell.agent.dialogue.tasks import corrections
from showtell.agent.dialogue.turns.exchanges import Exchange, one_of
from showtell.agent.dialogue.turns.state import DialogueState
from showtell.agent.dialogue.wording import lines
from showtell.grammar.dialogue_acts import Answer, Correction
from showtell.grammar.frames import SAME_NOUN, And, Command, Description, Ref, Slot, Task
from showtell.grammar.terms import antecedent
from showtell.grammar.walking import replaced_once


def correct(talk: DialogueState, move: Correction) -> Exchange[None]:
    """Changes the latest fix, or a step of the skill that the latest command called, or else that command."""
    step = _run(talk)
    changed = step and (yield from _changed(talk, step, move))
    if not step or not changed:
        yield from corrections.correct(talk, move)
        return
    old, new, body = changed
    if step.scope in talk.fixes.get(step.job, {}):
        correct_fix(talk, step, body)
    talk.latest.fixed = step
    operations.revise_run(talk.agenda, step, body)
    talk.say(lines.INSTEAD.format(talk.words.do(step.scope.filled(new))))
    was, now = (as_task(leaves(each)[0]).object for each in (old, new))
    if was and not (now and same_thing(talk, step.scope.filled(now), step.scope.filled(was))):
        corrections.put_back(talk, step.job, step.scope.mentions.get(step.scope.filled(was), ()))


def _run(talk: DialogueState) -> Step | None:
    """A step of the latest command's run: the one that was fixed, or any of the one call of a skill that is meant."""
    job, fixed = talk.latest.job, talk.latest.fixed
    if fixed and fixed.job is job:
        return fixed
    if job is None or not isinstance(job.command, Task):
        return None
    calls = [job.first_step().inner(use.name, job.command) for use in job.first_step().progress.call.uses or ()]
    # Of a run for several things that has been halted, it is the one that is under way.
    calls = [each for each in calls if not each.progress.done][:1] if calls[1:] and job.held else calls
    if len(calls) != 1:
        return None
    call = calls[0]
    scope = call.progress.call.scope
    return call.within(scope) if scope and scope.skill and talk.runtime.methods.has_skill(scope.skill) else None


def _changed(talk: DialogueState, step: Step, move: Correction) -> Exchange[tuple[Command, Command, Command] | None]:
    """The step that is meant, what takes its place, and the body with that."""
    scope, fixes = step.scope, talk.fixes.get(step.job, {}).get(step.scope)
    assert isinstance(scope.body, And)
    steps = leaves(scope.body.steps[fixes[-1].at] if fixes else scope.body)
    if isinstance(wanted := move.wanted, Answer):
        taught = [term for each in leaves(fixes[-1].step) for term in terms(each)] if fixes else []
        brought = [term for each in steps for term in terms(each) if fixes and term not in taught]
        if not brought and not _is_for_a_step(talk, step, wanted):
            return None
        ids = [thing.id for term in brought for thing in talk.situation.fitting(term)]
        found = yield from substitution(talk, scope, steps, wanted, move.rejected, ids)
        if found is None or isinstance(found.old, Slot):
            return None
        return found.step, found.result, found.applied(scope.body)
    if not isinstance(wanted, Task):
        return None
    talk.speak_of(*map(Ref, scope.slots.values()))
    new = talk.grounder(step.job.scope).references.with_context(AnaphoraResolver(talk).resolved(wanted))
    alike = [each for each in steps if _does_the_same(talk, new, as_task(scope.filled(each)))]
    if not alike:
        return None
    old = alike[-1]
    if alike[1:] and step.job.outcome is None:
        talk.agenda.hold("paused", [step.job])
        old = yield from one_of(lines.WHICH_STEP, alike, lambda each: talk.words.do(scope.filled(each)))
    return old, new, replaced_once(scope.body, old, new)


def _is_for_a_step(talk: DialogueState, step: Step, wanted: Answer) -> bool:
    """Whether an answer names a place, or a thing of a kind that a step has and the skill's own things are not."""
    things, own = talk.situation.fitting(wanted.term), step.scope.parameters.values()
    kinds = {thing.kind for term in own for thing in talk.situation.fitting(term)}
    if isinstance(wanted.term, Description) and wanted.term.noun == SAME_NOUN and kinds & {t.kind for t in things}:
        return False
    said = (antecedent(term) for each in leaves(step.scope.body) for term in terms(each))
    named = {thing.kind for term in said if not isinstance(term, Slot) for thing in talk.situation.fitting(term)}
    others = [thing for thing in things if thing.kind not in kinds]
    is_place = any(not thing.movable or thing.kind in named for thing in others)
    return len(own) < 2 and (bool(wanted.prep) or is_place or not own)


def _does_the_same(talk: DialogueState, new: Task, old: Task) -> bool:
    """Whether a command takes the same thing somewhere as a step does."""
    if not (new.object and old.object and old.roles):
        return False
    return same_verb(talk, new, old) and same_thing(talk, new.object, old.object)
