"""Plain words for moves, uses and steps: the names of the tree's nodes."""

from __future__ import annotations

from dataclasses import replace

from showtell.agent.behaviour.jobs import Step
from showtell.agent.behaviour.runtime import Runtime
from showtell.agent.grounding.method_index import phrased
from showtell.agent.planning.ground_actions import GroundAction, GroundMethod, declared
from showtell.grammar import english
from showtell.grammar.frames import Condition, Ref, Role, Task
from showtell.task_memory.skills import OBJECT, Skill


def as_task(use: GroundMethod | GroundAction) -> Task:
    """The task that would ask for just this."""
    method = use.primitive if isinstance(use, GroundAction) else use.method
    refs = {name: Ref(id) for name, id in use.ids.items()}
    if primitive := declared(method):
        return phrased(primitive, refs)
    assert isinstance(method, Skill)
    roles = tuple(Role(role.prep, refs.get(role.prep, role.object)) for role in method.task.roles)
    return replace(method.task, object=refs.get(OBJECT, method.task.object), roles=roles)


def of_use(use: GroundMethod | GroundAction, runtime: Runtime) -> str:
    return english.command(runtime.in_words(as_task(use)))


def of_step(step: Step, runtime: Runtime) -> str:
    return english.command(runtime.in_words(step.scope.filled(step.command)))


def of_condition(condition: Condition, step: Step, runtime: Runtime) -> str:
    return english.condition(runtime.in_words(step.scope.filled(condition)))
