"""Methods applied to things, and the moves that a plan is made of."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import TypeAlias

from showtell.grammar.frames import Condition, Holds, Negated, Ref, Slot, Vector
from showtell.grammar.walking import find, rewritten
from showtell.task_memory.primitives import Action, Primitive
from showtell.task_memory.scene import Thing
from showtell.task_memory.situation import Situation
from showtell.task_memory.skills import Skill
from showtell.task_memory.truth import truth


@dataclass(frozen=True, slots=True)
class Aim:
    """A built-in verb that asks for a state, and leaves the actions to the planner: "put it next to the plate".

    `goal` takes the ids of its things, and each thing as it was before the robot last picked it up.
    """

    declared: Primitive
    goal: Callable[[Mapping[str, str], Mapping[str, Thing]], Condition]


Method: TypeAlias = Primitive | Aim | Skill


@dataclass(frozen=True, slots=True)
class GroundMethod:
    """A method with a thing's id for each of its parameters."""

    method: Method
    ids: Mapping[str, str]

    def filled(self, conditions: tuple[Condition, ...]) -> tuple[Condition, ...]:
        return rewritten(conditions, lambda part: Ref(self.ids[part.name]) if isinstance(part, Slot) else None)


@dataclass(frozen=True, slots=True)
class GroundAction:
    """One action of a plan. `purpose` is the condition that it is there for, if nobody asked for it."""

    primitive: Primitive
    ids: Mapping[str, str]
    position: Vector | None = None
    purpose: Condition | None = None

    @property
    def action(self) -> Action:
        things = tuple(self.ids[name] for name in self.primitive.parameters)
        return Action(self.primitive.name, things, self.primitive.variant, self.position)

    @property
    def effects(self) -> tuple[Condition, ...]:
        return self.primitive.bound(self.primitive.effects, self.ids)

    @property
    def preconditions(self) -> tuple[Condition, ...]:
        return self.primitive.bound(self.primitive.preconditions, self.ids)


def declared(method: Method) -> Primitive | None:
    """The declaration of anything but a skill."""
    return method.declared if isinstance(method, Aim) else method if isinstance(method, Primitive) else None


def unsuited(primitive: Primitive, ids: Mapping[str, str], situation: Situation) -> Condition | None:
    """The first reason why a primitive cannot act on these things, as far as they go. `None` if it can."""
    for condition in primitive.suits:
        holds = condition.condition if isinstance(condition, Negated) else condition
        if isinstance(holds, Holds) and holds.relation in situation.relations:
            # This is asked of every thing in the scene, so the usual case does without the general machinery.
            given = [ids.get(term.name) for term in holds.terms if isinstance(term, Slot)]
            if None in given:
                continue
            things = [thing for id in given if id and (thing := situation.scene.things.get(id))]
            if len(things) == len(holds.terms):
                wanted = holds is condition
                if situation.test(holds.relation, *things) in (wanted, None):
                    continue
                failed = Holds(holds.relation, tuple(Ref(thing.id) for thing in things))
                return failed if wanted else Negated(failed)
        (bound,) = primitive.bound((condition,), ids)
        if not find(bound, Slot) and truth(bound, situation) is False:
            return bound
    return None
