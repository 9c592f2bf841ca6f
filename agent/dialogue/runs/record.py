"""The record of what was done about each trouble in the run of a taught skill, in the skill's own terms."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace
from typing import TypeVar

from showtell.agent.behaviour import operations
from showtell.agent.behaviour.jobs import Job, Step
from showtell.agent.dialogue.reference.parameters import generalised
from showtell.agent.dialogue.runs.branches import NOTHING, SOMETHING, applied, mended
from showtell.agent.dialogue.turns.state import DialogueState, Fix
from showtell.agent.grounding.methods import phrased
from showtell.agent.grounding.scope import Scope
from showtell.agent.planning.failures import Blocked, Failed, Failure, NothingFits, Unsuited
from showtell.grammar.frames import And, AnyOf, Command, Condition, Description, Holds, Negated, Ref, Task
from showtell.grammar.walking import parts, replaced, rewritten
from showtell.lexicon.meanings import is_colour
from showtell.task_memory.conditions import denied
from showtell.task_memory.skills import Skill

T = TypeVar("T")


def number_of(step: Step) -> int | None:
    """Which step of its skill or command a step is, or is a part of, from 0."""
    within = [each for each in step.outwards() if each.scope is step.scope]
    number = within[-2].path[-1] if len(within) > 1 and isinstance(step.scope.body, And) else None
    return number if isinstance(number, int) else None


def later_steps(step: Step) -> dict[int, Command]:
    at, body = number_of(step), step.scope.body
    return dict(list(enumerate(body.steps))[at + 1 :]) if at is not None and isinstance(body, And) else {}


def changes_in(step: Step, body: Command) -> dict[int, Command]:
    """The steps in which another body differs from that of a step's run."""
    old = step.scope.body
    if not isinstance(old, And) or not isinstance(body, And):
        return {}
    return {number: new for number, (was, new) in enumerate(zip(old.steps, body.steps, strict=True)) if was != new}


def note_fix(
    talk: DialogueState, step: Step, trouble: Failure, command: Command, others: Mapping[int, Command] | None = None
) -> None:
    """To be called before the run is changed. `command` takes the step's place, and `others` that of other steps."""
    scope, at, cause = step.scope, number_of(step), cause_of(talk, step, trouble)
    if scope.skill is None or at is None or cause is None or not isinstance(scope.body, And):
        return
    own = replaced(scope.body.steps[at], step.command, command)
    changed = tuple((number, new) for number, new in (others or {}).items() if (number, new) != (at, own))
    fix = Fix(cause, at, step.command, *generalised(talk, (command, changed), scope.parameters))
    fixes = talk.fixes.setdefault(step.job, {}).setdefault(scope, [])
    if fixes and (fixes[-1].cause, fixes[-1].at) == (cause, at) and step.command in parts(fixes[-1].command):
        first = fixes.pop()  # The last fix for this trouble was not enough, so the two become one.
        both = tuple(dict((*first.others, *fix.others)).items())
        fix = replace(first, command=replaced(first.command, step.command, fix.command), others=both)
    fixes.append(fix)
    talk.latest.fixed = step


def correct_fix(talk: DialogueState, step: Step, body: Command) -> None:
    """To be called before the run is changed: the latest fix was to have been as in this body."""
    fixes = talk.fixes[step.job][step.scope]
    last, changed = fixes.pop(), generalised(talk, tuple(changes_in(step, body).items()), step.scope.parameters)
    fixes.append(replace(last, others=tuple(dict((*last.others, *changed)).items())))


def fix_as_before(talk: DialogueState, step: Step, trouble: Failure) -> bool:
    """Does what was done for an earlier thing of the same command in the same trouble, unless an action has failed."""
    scope, cause = step.scope, cause_of(talk, step, trouble)
    runs = talk.fixes.get(step.job, {})
    earlier = (fix for other in runs if other is not scope and other.skill == scope.skill for fix in runs[other])
    fix = next((each for each in earlier if (each.step, each.cause) == (step.command, cause)), None)
    if fix is None or isinstance(cause, Task) or fix.step in parts(fix.command) or not isinstance(scope.body, And):
        return False
    if fix.command == NOTHING:
        operations.leave_out(step)
    operations.replace_body(talk.agenda, step, replace(scope.body, steps=tuple(applied(scope.body.steps, fix))))
    return True


def fixed_skills(talk: DialogueState, job: Job) -> dict[Skill, list[Fix]]:
    """The fixes of a job by skill. Where the runs for two things were fixed at one step, the first counts."""
    found: dict[Skill, list[Fix]] = {}
    for scope, fixes in talk.fixes.get(job, {}).items():
        assert scope.skill
        taken = {number for fix in found.setdefault(scope.skill, []) for number in fix.span}
        found[scope.skill] += [fix for fix in fixes if taken.isdisjoint(fix.span)]
    return found


def as_run(talk: DialogueState, job: Job, scope: Scope) -> list[Command]:
    """The steps of a skill with all that its run was told: answers and corrections in them, and fixes as branches."""
    assert scope.skill and isinstance(scope.body, And)
    fixes = talk.fixes.get(job, {}).get(scope, [])
    fixed = {number for fix in fixes for number in fix.span}
    steps = [
        old if number in fixed or old == new else generalised(talk, new, scope.parameters)
        for number, (old, new) in enumerate(zip(scope.skill.body.steps, scope.body.steps, strict=True))
    ]
    return mended(steps, fixes)


def cause_of(talk: DialogueState, step: Step, trouble: Failure) -> Task | Condition | None:
    """What tells this trouble from others in a later run, if anything does."""
    cause: Task | Condition
    match trouble:
        case NothingFits(Description() as term, 0):
            # The cause keeps only the adjectives that a later run can test, which "soggy" and "her" are not.
            seen = tuple(word for word in term.attributes if is_colour(word) or talk.situation.has_word(word))
            is_vague = term.attributes != seen and not talk.situation.fitting(replace(term, attributes=seen))
            cause = Negated(
                Holds("exists", (replace(term, limit="any", attributes=seen if is_vague else term.attributes),))
            )
        case Blocked(Negated(Holds("on", (Ref(), Ref() as covered)))):
            cause = Holds("on", (SOMETHING, covered))
        case Blocked(needed) | Unsuited(needed) if needed != AnyOf(()):
            cause = denied(needed)
        case Failed(move):
            cause = phrased(move.primitive, {**{name: Ref(id) for name, id in move.ids.items()}, **move.values})
        case _:
            return None
    return generalised(talk, _as_said(step.scope, cause), step.scope.parameters)


def _as_said(scope: Scope, frame: T) -> T:
    """With the skill's own words for each thing that it has spoken of."""

    def worded(part: object) -> object | None:
        if not isinstance(part, Ref) or part.id in scope.slots.values():
            return None
        return next((t for t, ids in scope.mentions.items() if ids == (part.id,) and isinstance(t, Description)), None)

    return rewritten(frame, worded)
