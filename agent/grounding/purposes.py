"""A purpose that is part of the order: to put a thing in an appliance "to heat it up" is to heat it there."""

from __future__ import annotations

from dataclasses import replace

from showtell.agent.grounding.method_index import MethodIndex, kind_of_manner
from showtell.agent.planning.ground_actions import unsuited
from showtell.grammar.frames import And, Command, Not, Pronoun, Task
from showtell.grammar.walking import rewritten
from showtell.task_memory.domain import GoalTask
from showtell.task_memory.situation import Situation


def with_purposes(command: Command, methods: MethodIndex, situation: Situation) -> Command:
    """Only where the place is the means to the purpose: "put it on the counter to cool" chills nothing."""

    def extended(task: object) -> object | None:
        if isinstance(task, Not):
            return task
        if not isinstance(task, Task) or not task.object or len(task.roles) != 1:
            return None
        for purpose in (each for each in task.manner if kind_of_manner(each) == "purpose"):
            it = task.object if isinstance(task.object, Pronoun) else Pronoun("it", task.object)
            chore = Task(purpose.split()[1], it, task.roles)
            if _has_its_means(chore, methods, situation):
                return And((replace(task, manner=tuple(each for each in task.manner if each != purpose)), chore))
        return None

    return rewritten(command, extended)


def _has_its_means(chore: Task, methods: MethodIndex, situation: Situation) -> bool:
    for call in methods.calls(chore, situation):
        if isinstance(task := call.method, GoalTask) and task.means in call.terms:
            things = situation.fitting(call.terms[task.means])
            return any(not unsuited(task.declared, {task.means: thing.id}, situation) for thing in things)
    return False
