"""Fixes as branches of a skill's body, each taken only for the cause that it was given for."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

from showtell.agent.dialogue.turns.state import Fix
from showtell.grammar.frames import ANY_NOUN, And, Command, Condition, Description, Holds, If, Negated, Or, Task
from showtell.grammar.sequences import in_sequence, steps_of
from showtell.grammar.walking import parts, replaced, replaced_once
from showtell.task_memory.conditions import denied

NOTHING = And(())
"""What stands in the place of a step that is left out, so that the others keep their numbers."""
SOMETHING = Description(ANY_NOUN, (), "any")


def applied(steps: Sequence[Command], fix: Fix) -> list[Command]:
    """The steps as they were run after a fix."""
    changed = {fix.at: replaced(steps[fix.at], _as_taught(steps, fix), fix.command), **dict(fix.others)}
    return [changed.get(number, step) for number, step in enumerate(steps)]


def mended(steps: Sequence[Command], fixes: Sequence[Fix], only: Condition | None = None) -> list[Command]:
    """With a branch for each fix, and as many steps as before. A fix to what another has changed lies within that."""
    result = list(steps)
    for first, *later in _overlapping(fixes):
        low, high = min(min(fix.span) for fix in (first, *later)), max(max(fix.span) for fix in (first, *later)) + 1
        if not later and not first.others:
            old = _as_taught(steps, first)
            new_one = replaced(first.command, first.step, old)
            result[low] = replaced(steps[low], old, _branch(first, old, new_one, only))
        else:
            new = mended(applied(steps, first), later)
            branch = _branch(first, _in_order(steps[low:high]), _in_order(new[low:high]), only)
            result[low:high] = [branch, *[NOTHING] * (high - low - 1)]
    return result


def branches_in(body: Command) -> list[If | Or]:
    """The branches that are ways round a trouble, whether they were kept from a run or told."""

    def is_one(part: object) -> bool:
        if isinstance(part, If):
            return part.word == "if" and (shows_beforehand(part.condition) or shows_beforehand(denied(part.condition)))
        return isinstance(part, Or) and part.cause is not None

    return [part for part in parts(body) if isinstance(part, If | Or) and is_one(part)]


def without(body: Command, branch: If | Or) -> Command:
    """The body with just the usual way in the place of one of its branches."""
    if isinstance(branch, Or):
        usual = branch.steps[0]
    else:
        usual = (branch.otherwise or NOTHING) if shows_beforehand(branch.condition) else branch.then
    return replaced_once(body, branch, usual)


def shows_beforehand(cause: Task | Condition) -> bool:
    """Whether a cause is a missing thing or a covered one, which can be tested before the step is tried."""
    match cause:
        case Negated(Holds("exists")):
            return True
        case Holds("on", (thing, _)):
            return thing == SOMETHING
    return False


def _as_taught(steps: Sequence[Command], fix: Fix) -> Command:
    """The step that was fixed, in the skill's words. Its run may have dropped some, such as "carefully"."""
    return steps[fix.at] if isinstance(steps[fix.at], Task) else fix.step


def _overlapping(fixes: Sequence[Fix]) -> list[list[Fix]]:
    groups: list[list[Fix]] = []
    for fix in fixes:
        touching = [group for group in groups if any({*fix.span} & {*other.span} for other in group)]
        joined = sorted((other for group in touching for other in group), key=fixes.index)
        groups = [*(group for group in groups if group not in touching), [*joined, fix]]
    return groups


def _branch(fix: Fix, old: Command, new: Command, only: Condition | None) -> Command:
    if only:
        return If("if", only, _branch(fix, old, new, None), old)
    if isinstance(fix.cause, Task) or not shows_beforehand(fix.cause):
        return Or((old, new), fix.cause)
    if new == NOTHING:
        return If("if", denied(fix.cause), old)
    if isinstance(new, And) and new.steps[-1] == old:
        return replace(new, steps=(If("if", fix.cause, _in_order(new.steps[:-1])), old))
    return If("if", fix.cause, new, old)


def _in_order(steps: Sequence[Command]) -> Command:
    return in_sequence([inner for step in steps for inner in steps_of(step)])
