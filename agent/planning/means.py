"""A task's means: the ways in which a named appliance brings a goal about, and what is to be undone afterwards."""

from __future__ import annotations

from collections.abc import Container, Iterator
from itertools import islice, product

from showtell.agent.planning.failures import Blocked, NoPlan, NothingFits
from showtell.agent.planning.ground_actions import GroundMethod
from showtell.agent.planning.operators import schemas, sign_of
from showtell.grammar.frames import AllOf, AnyOf, Condition, Description, Holds, Negated, Ref
from showtell.grammar.walking import find
from showtell.task_memory.conditions import conjuncts
from showtell.task_memory.domain import GoalTask, Process
from showtell.task_memory.effects import bound
from showtell.task_memory.revisions import differing
from showtell.task_memory.situation import Situation

_MOST_WAYS = 200


def by_its_means(goal: Condition, use: GroundMethod, situation: Situation) -> Condition:
    """The goal, with the conditions of a process that brings it about, if the task names a means or a time.

    So the appliance is run even for a thing that is hot already, and is still running when the goal is met.
    """
    task = use.method
    assert isinstance(task, GoalTask)
    if not (task.means or task.duration):
        return goal
    means = {use.ids[task.means]} if task.means in use.ids else task.means and situation.of_kind(task.means)
    if task.means in use.ids and list(use.ids.values()).count(use.ids[task.means]) > 1:
        means = situation.scene.things  # "Boil water in the pan" heats the pan, by whatever does that.
    if task.means and not means:
        raise NoPlan(Blocked(goal, NothingFits(Description(task.means.split(" or ")[0], (), "any"))))
    ways = list(islice(_ways(conjuncts(goal)[0], means or situation.scene.things, situation), _MOST_WAYS))
    if not ways:
        raise NoPlan(Blocked(goal, _lacking(conjuncts(goal)[0], means or (), situation)))
    return AllOf((AnyOf(tuple(ways)), goal))


def _ways(goal: Condition, means: Container[str], situation: Situation) -> Iterator[Condition]:
    for schema in schemas(situation.domain).get(sign_of(goal), ()):
        known = schema.unified(goal) if isinstance(schema.source, Process) else None
        if known is None or any(id not in situation.of_kind(schema.kinds[name]) for name, id in known.items()):
            continue
        free = [name for name in schema.kinds if name not in known]
        for chosen in product(*(situation.of_kind(schema.kinds[name]) for name in free)):
            if any(id in means for id in chosen or known.values()) and set(chosen).isdisjoint(known.values()):
                yield AllOf(bound(schema.needs, known | dict(zip(free, chosen, strict=True))))


def _lacking(goal: Condition, means: Container[str], situation: Situation) -> NothingFits | None:
    """The kind of thing without which a means does not work, as a sink does not without a tap."""
    for schema in schemas(situation.domain).get(sign_of(goal), ()):
        things = {
            kind: situation.of_kind(kind)
            for name, kind in schema.kinds.items()
            if name not in (schema.unified(goal) or ())
        }
        absent = [kind for kind, found in things.items() if not found]
        if absent and (not means or any(id in means for found in things.values() for id in found)):
            return NothingFits(Description(absent[0].split(" or ")[0], (), "any"))
    return None


def with_clean_up(goal: Condition, situation: Situation) -> GroundMethod | None:
    """A state that was asked for as a use of the task that has it for its goal, so that the same is undone after it."""
    wanted = {each.relation for each in find(goal, Holds)}
    tasks = (each for each in situation.domain.tasks if each.undoes and isinstance(each.goal, Holds))
    task = next((each for each in tasks if getattr(each.goal, "relation", "") in wanted), None)
    return GroundMethod(GoalTask(task.declared, goal, undoes=task.undoes), {}) if task else None


def clean_up(task: GoalTask, before: Situation, now: Situation, among: Container[str] | None = None) -> AllOf:
    """That each state which the task `undoes`, and which has come about since `before`, is false again."""
    old, new = before.scene, now.scene
    changed = (*differing(old.things, new.things), *(fact[1] for fact in sorted(new.facts - old.facts) if fact[1:]))
    ids = [
        id for id in dict.fromkeys(changed) if id in old.things and id in new.things and (among is None or id in among)
    ]
    return AllOf(
        tuple(
            Negated(Holds(state, (Ref(id),)))
            for state in task.undoes
            for id in ids
            if now.test(state, new.things[id]) and not before.test(state, old.things[id])
            if Holds(state, (Ref(id),)) not in conjuncts(task.goal)
        )
    )
