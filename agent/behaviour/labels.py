"""Plain words for moves, uses and steps: the names of the tree's nodes."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from typing import TypeVar

from showtell.agent.behaviour.jobs import Step
from showtell.agent.behaviour.runtime import Runtime
from showtell.agent.grounding.methods import phrased
from showtell.agent.planning.ground_actions import GroundAction, GroundMethod, declared
from showtell.grammar import english
from showtell.grammar.frames import Condition, Holds, Negated, Pronoun, Ref, Role, Task, Term
from showtell.grammar.terms import is_quantified
from showtell.grammar.walking import rewritten
from showtell.task_memory.conditions import sensed_by
from showtell.task_memory.skills import OBJECT, Skill

T = TypeVar("T")


def as_task(use: GroundMethod | GroundAction) -> Task:
    """The task that would ask for just this."""
    method = use.primitive if isinstance(use, GroundAction) else use.method
    refs: dict[str, Term] = {**{name: Ref(id) for name, id in use.ids.items()}, **use.values}
    if primitive := declared(method):
        return phrased(primitive, refs)
    assert isinstance(method, Skill)
    roles = tuple(Role(role.prep, refs.get(role.prep, role.object)) for role in method.task.roles)
    return replace(method.task, object=refs.get(OBJECT, method.task.object), roles=roles)


def of_use(use: GroundMethod | GroundAction, runtime: Runtime) -> Callable[[], str]:
    return lambda: english.command(runtime.in_words(as_task(use)))


def of_step(step: Step, runtime: Runtime) -> Callable[[], str]:
    return lambda: english.command(runtime.in_words(step.scope.filled(step.command)))


def of_condition(lead: str, condition: Condition, step: Step, runtime: Runtime) -> Callable[[], str]:
    return lambda: f"{lead} {english.condition(runtime.in_words(step.scope.filled(plainly(condition))))}"


def plainly(frame: T) -> T:
    """With the planner's conditions as people put them."""

    def plain(part: object) -> object | None:
        match part:
            case Negated(Holds("open" | "powered" as state, terms)) if not any(map(is_quantified, terms)):
                return Holds("closed" if state == "open" else "off", terms)
            case Holds("not open" | "not powered" as state, terms):
                return Holds("closed" if state == "not open" else "off", terms)
            case Holds("set down at", terms):
                return Holds("in", terms)
            case Holds("reachable", (thing,)):
                return Holds("near", (Pronoun("you"), thing))
            case Holds(_, terms) if state_sensed := sensed_by(part):
                return Holds(f"checked for {state_sensed.relation}", terms)
        return None

    return rewritten(frame, plain)
