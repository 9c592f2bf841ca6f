"""Methods and actions with their arguments, and the steps that a plan is made of."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import field, replace
from functools import cached_property
from typing import TypeAlias

from showtell.grammar.frames import (
    AllOf,
    Condition,
    Description,
    Holds,
    Negated,
    Quantity,
    Ref,
    Slot,
    Vector,
    Words,
)
from showtell.grammar.walking import find
from showtell.lexicon.immutable import immutable
from showtell.lexicon.units import convert
from showtell.task_memory.conditions import atom_of, sensed
from showtell.task_memory.domain import GoalTask
from showtell.task_memory.effects import Effect, Value, bound
from showtell.task_memory.primitives import Action, Primitive
from showtell.task_memory.scene import ROBOT
from showtell.task_memory.situation import Situation
from showtell.task_memory.skills import Skill
from showtell.task_memory.thing_words import is_a
from showtell.task_memory.transitions import GroundProcess
from showtell.task_memory.truth import truth

Method: TypeAlias = Primitive | GoalTask | Skill


@immutable
class GroundMethod:
    """A method with a thing's id, or a value, for each of its parameters.

    `part` tells a use that only prepares for another from that one.
    """

    method: Method
    ids: Mapping[str, str]
    values: Mapping[str, Value] = field(default_factory=dict)
    part: tuple[str | int, ...] = ()

    @property
    def name(self) -> tuple[str | int, ...]:
        """What tells it from the other uses of one step."""
        return (*self.ids.values(), *self.part)


@immutable
class GroundAction:
    """One action of a plan. `purpose` is the condition that it is there for, if nobody asked for it."""

    primitive: Primitive
    ids: Mapping[str, str]
    position: Vector | None = None
    purpose: Condition | None = None
    values: Mapping[str, Value] = field(default_factory=dict)

    @cached_property
    def action(self) -> Action:
        """As the robot is given it, with each amount in the declared unit."""
        primitive = self.primitive
        values = {
            name: convert(said.value, said.unit, primitive.values[name]) if isinstance(said, Quantity) else said.text
            for name, said in self.values.items()
            if isinstance(said, Quantity | Words)
        }
        things = tuple(self.ids[name] for name in primitive.things)
        order = primitive.parameters if values else ()
        return Action(primitive.name, things, primitive.variant, self.position, values=values, parameters=order)

    @cached_property
    def changes(self) -> tuple[Effect, ...]:
        """All of its effects, with what it lets the robot know."""
        known = (sensed(each.relation, *each.terms) for each in self.primitive.senses)
        return bound((*self.primitive.effects, *known), self.ids, self.values)

    @property
    def effects(self) -> tuple[Condition, ...]:
        """Those of its effects that are plain conditions."""
        return tuple(effect for effect in self.changes if isinstance(effect, Holds | Negated))

    def is_needless(self, situation: Situation) -> bool:
        """Whether all that it is for holds already."""
        return not self.primitive.is_repeatable and bool(truth(AllOf(self.effects), situation))

    @cached_property
    def preconditions(self) -> tuple[Condition, ...]:
        return bound(self.primitive.preconditions, self.ids, self.values)


@immutable
class Wait:
    """A step of a plan in which the robot lets a process run, until the time that it is `due`."""

    process: GroundProcess
    due: float
    purpose: Condition


def with_load(situation: Situation, asked: GroundAction) -> Situation:
    """The situation in which a put that was asked for has given a carrier a load to be lifted with."""
    placing = asked.primitive.placing
    target = situation.scene.things.get(asked.ids[placing.target]) if placing else None
    if not (placing and target and situation.is_carrier(target)) or situation.loads is None:
        return situation
    return replace(situation, loads=situation.loads | {(asked.ids[placing.thing], target.id)})


def declared(method: Method) -> Primitive | None:
    """The declaration of anything but a skill."""
    return method.declared if isinstance(method, GoalTask) else method if isinstance(method, Primitive) else None


def unsuited(primitive: Primitive, ids: Mapping[str, str], situation: Situation) -> Condition | None:
    """The first reason why a primitive cannot act on these things, as far as they go. `None` if it can."""
    for name, kind in primitive.kinds.items():
        if (thing := situation.scene.thing(ids.get(name, ""))) and not is_a(thing, kind):
            return Holds("is", (Ref(thing.id), Description(kind, (), "any")))
    for condition in primitive.suits:
        holds = atom_of(condition)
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
        ground = bound(condition, ids)
        if not find(ground, Slot) and truth(ground, situation) is False:
            return ground
    # The robot does the acting, and is none of the things that it can handle.
    return Holds("movable", (Ref(ROBOT),)) if ROBOT in ids.values() else None
