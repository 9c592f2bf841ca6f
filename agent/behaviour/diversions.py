"""Alternatives with a cause: a step that is stuck for just that reason turns its run to the other way."""

from __future__ import annotations

from itertools import pairwise

from showtell.agent.behaviour.jobs import Step
from showtell.agent.behaviour.runtime import Runtime
from showtell.agent.planning.failures import Failed, Failure
from showtell.agent.planning.ground_actions import declared
from showtell.grammar.frames import Condition, Or, Task
from showtell.task_memory.truth import truth


def divert(stuck: Step, trouble: Failure, runtime: Runtime) -> bool:
    """True if the step lies in the usual way of an alternative for this trouble, which has now been chosen."""
    for inner, outer in pairwise(stuck.outwards()):
        cause = outer.command.cause if isinstance(outer.command, Or) and inner.path[-1] == 0 else None
        if cause and _is_the_cause(cause := outer.scope.filled(cause), trouble, outer, runtime):
            outer.progress.branch.alternative = 1
            if isinstance(cause, Task):
                stuck.job.record.diverted.append((cause, tuple(outer.scope.slots.values())))
            return True
    return False


def _is_the_cause(cause: Task | Condition, trouble: Failure, step: Step, runtime: Runtime) -> bool:
    if not isinstance(trouble, Failed):
        return not isinstance(cause, Task) and truth(cause, runtime.situation) is True
    if not isinstance(cause, Task):
        return False
    grounder, move = runtime.inference(step.job).grounder(step.scope), trouble.move
    for call in grounder.methods.knowing(()).calls(cause, runtime.situation):
        fitting = ({thing.id for thing in grounder.references.fitting(term)} for term in call.terms.values())
        is_alike = (action := declared(call.method)) is not None and action.name == move.primitive.name
        if is_alike and all(not ids.isdisjoint(move.ids.values()) for ids in fitting):
            return True
    return False
