"""A fix that worked in a taught skill is kept until the job ends, and then offered as a branch of the skill."""

from __future__ import annotations

from dataclasses import replace

from showtell.agent.behaviour.jobs import Step
from showtell.agent.dialogue.teaching.editing import with_body
from showtell.agent.dialogue.teaching.parameters import generalised
from showtell.agent.dialogue.teaching.soundness import is_sound
from showtell.agent.dialogue.turns.exchanges import Exchange, confirm
from showtell.agent.dialogue.turns.state import DialogueState, Fix
from showtell.agent.dialogue.wording import lines, reports
from showtell.agent.grounding.scope import Scope
from showtell.agent.planning.failures import Blocked, Failure, NothingFits
from showtell.grammar.frames import (
    ANY_NOUN,
    And,
    Command,
    Condition,
    Description,
    Holds,
    If,
    Negated,
    Or,
    Ref,
)
from showtell.grammar.walking import replaced
from showtell.task_memory.skills import Skill, key


def note_fix(talk: DialogueState, step: Step, fix: Fix) -> None:
    """Keeps a fix to a taught skill until the job has ended, when it is known whether it worked."""
    scope = step.scope
    if scope.skill is None or step.job.origin == "trial":
        return
    fixes = talk.fixes.setdefault(step.job, {}).setdefault(scope, [])
    earlier = next((each for each in fixes if each.step == fix.step or each.command == fix.step), None)
    if earlier and earlier.instead and fix.instead:
        fix = replace(earlier, command=fix.command)  # The first fix did not work.
    if earlier and (fix.instead or earlier.trouble == fix.trouble):
        fixes.remove(earlier)
        fix = fix if fix.instead else replace(fix, command=And((earlier.command, fix.command)))
    fixes.append(fix)


def fixed_before(talk: DialogueState, step: Step, trouble: Failure) -> Command | None:
    """What was done instead of this step for an earlier thing of the same command, in the very same trouble."""
    for scope, fixes in talk.fixes.get(step.job, {}).items():
        for fix in fixes if scope is not step.scope and scope.skill == step.scope.skill else ():
            if fix.instead and (fix.step, fix.trouble) == (step.command, trouble) and fix.command != fix.step:
                return generalised(talk, fix.command, scope.parameters)
    return None


def offer_to_remember(talk: DialogueState, scope: Scope, fixes: list[Fix]) -> Exchange[None]:
    """Each fix becomes a branch of the skill, which is taken only when the same trouble comes again."""
    skill = scope.skill and talk.memory.get(key(scope.skill))
    if not isinstance(skill, Skill):
        return
    body: Command = skill.body
    for fix in fixes:
        body = replaced(body, fix.step, generalised(talk, _branch(fix, scope), scope.parameters))
    new = with_body(skill, body)
    if new == skill:
        return
    words = talk.heard
    if not (yield from confirm(lines.REMEMBER_FIX.format(talk.words.do(skill.task)))):
        talk.say(lines.ONLY_THIS_ONCE)
    elif is_sound(talk, new) and talk.store([new], words=words):
        talk.focus.skill = key(new)
        talk.say(lines.FIX_KEPT.format(reports.read_back(talk.words, new)))


def _branch(fix: Fix, scope: Scope) -> Command:
    guard = _guard(fix.trouble, scope)
    if guard is None:  # The trouble does not show beforehand, so the step is tried first.
        return Or((fix.step, fix.command if fix.instead else And((fix.command, fix.step))))
    if fix.instead:
        return If("if", guard, fix.command, fix.step)
    return And((If("if", guard, fix.command), fix.step))


def _guard(trouble: Failure, scope: Scope) -> Condition | None:
    match trouble:
        case NothingFits(Description() as term, 0):
            return Negated(Holds("exists", (replace(term, limit="any"),)))
        case Blocked(Negated(Holds("on", (Ref(), Ref(id) as covered)))):
            said = (term for term, ids in scope.mentions.items() if ids == (id,) and isinstance(term, Description))
            return Holds("on", (Description(ANY_NOUN, (), "any"), next(said, covered)))
    return None
