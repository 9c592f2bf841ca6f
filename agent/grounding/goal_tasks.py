"""The domain's tasks that a robot can bring about, and the goal that each asks for."""

from __future__ import annotations

from collections.abc import Container, Iterable, Mapping
from dataclasses import replace

from showtell.agent.planning.ground_actions import GroundMethod
from showtell.agent.planning.means import by_its_means, clean_up
from showtell.grammar.frames import AllOf, Condition, Holds, Negated, Quantity, Ref
from showtell.grammar.walking import find, rewritten
from showtell.lexicon.units import convert
from showtell.task_memory.bearings import FACING
from showtell.task_memory.conditions import conjuncts
from showtell.task_memory.domain import Domain, GoalTask
from showtell.task_memory.domain_files.formulas import AS_BEFORE
from showtell.task_memory.effects import bound
from showtell.task_memory.regions import PLACED
from showtell.task_memory.scene import ROBOT, Thing
from showtell.task_memory.situation import Situation

STAGES = ("goal", "undoing", "afterwards", "undoing again")


def available(domain: Domain, relations: Iterable[str]) -> list[GoalTask]:
    """Without those that need a drive or a put which the robot lacks, and with a put for each of `relations`."""
    drives, puts = any(each.drives for each in domain.actions), any(each.placing for each in domain.actions)

    def is_possible(task: GoalTask) -> bool:
        if any(
            held.terms[:1] == (Ref(ROBOT),) and held.relation in (FACING, PLACED) for held in find(task.goal, Holds)
        ):
            return {"turn", "drive"} <= {each.geometry for each in domain.actions}
        if all(isinstance(each, Holds) and each.relation == "reachable" for each in conjuncts(task.goal)):
            return drives or (task.reports and not task.declared.needs_wheels)
        return puts or not is_placing(task)

    beside = [task for task in domain.tasks if isinstance(task.goal, Holds) and task.goal.relation == "near"]
    own = (_placing_into(task, relation) for task in beside[-1:] for relation in relations)
    return [task for task in (*domain.tasks, *own) if is_possible(task)]


def is_placing(task: GoalTask) -> bool:
    """Whether its goal says where a thing is to lie, which may be anywhere but in the gripper."""
    match conjuncts(task.goal)[-1]:
        case Holds(relation, terms):
            return relation in (AS_BEFORE, PLACED, "near", "set down at") or (
                len(terms) == 2 and bool(task.declared.variant)
            )
        case Negated(Holds("holding")):
            return True
    return False


def _placing_into(beside: GoalTask, relation: str) -> GoalTask:
    assert isinstance(beside.goal, Holds)
    phrases = tuple(phrase.replace("} near {", f"}} {relation} {{") for phrase in beside.declared.phrases)
    return GoalTask(
        replace(beside.declared, phrases=phrases, variant=relation), replace(beside.goal, relation=relation)
    )


def goal_of(use: GroundMethod, origins: Mapping[str, Thing]) -> Condition:
    """`origins` has each thing as it was before the robot last took it."""
    assert isinstance(use.method, GoalTask)

    def as_before(part: object) -> object | None:
        match part:
            case Holds(relation, (Ref(id),)) if relation == AS_BEFORE:
                return lying_as(origins[id]) if id in origins else Negated(Holds("holding", (Ref(id),)))
        return None

    return rewritten(bound(use.method.goal, use.ids, use.values), as_before)


def stage_goal(
    stage: str,
    use: GroundMethod,
    before: Situation,
    now: Situation,
    origins: Mapping[str, Thing],
    acted_on: Container[str] | None = None,
) -> Condition:
    """What one of the `STAGES` of a task is to bring about. It raises `NoPlan` if the task's means is lacking."""
    assert isinstance(use.method, GoalTask)
    if stage == "goal":
        return by_its_means(goal_of(use, origins), use, now)
    if stage == "afterwards":
        return AllOf(bound(use.method.afterwards, use.ids, use.values))
    return clean_up(use.method, before, now, acted_on)


def seconds_of(use: GroundMethod) -> float:
    """How long a task's means is to run."""
    time = use.values.get(use.method.duration) if isinstance(use.method, GoalTask) else None
    return convert(time.value, time.unit, "second") if isinstance(time, Quantity) else 0.0


def lying_as(thing: Thing) -> Condition:
    """The condition that a thing is where it was in this snapshot of it."""
    it = Ref(thing.id)
    if thing.location is None:
        return Holds("holding", (it,))
    of = Ref(thing.location.of)
    if thing.location.relation == "with":
        return Holds("has", (of, it))
    return Holds("set down at" if thing.location.relation == "at" else thing.location.relation, (it, of))
