"""Putting things where they have been said to belong, and a guess at the place for a like thing."""

from __future__ import annotations

from dataclasses import replace

from showtell.agent.grounding.clarification_requests import HowTo, WhereBelongs
from showtell.agent.grounding.reference_resolution import ReferenceResolver, Unsettled
from showtell.agent.planning.ground_actions import GroundMethod
from showtell.grammar.frames import AllOf, Condition, Description, Holds, Ref, Task
from showtell.lexicon.forms import plain
from showtell.lexicon.meanings import is_kind_of
from showtell.lexicon.tables import groups
from showtell.task_memory.assertions import home_of, stated_places
from showtell.task_memory.domain import GoalTask
from showtell.task_memory.scene import Thing
from showtell.task_memory.situation import Situation
from showtell.task_memory.truth import truth


def with_homes(uses: tuple[GroundMethod, ...], task: Task, references: ReferenceResolver) -> tuple[GroundMethod, ...]:
    """The uses with each thing's own place in their goals. With no thing, a use is for all that have a place."""
    situation = references.situation
    things = [situation.scene.things[id] for use in uses for id in use.ids.values()]
    homeless = [thing for thing in things if not home_of(thing, situation)]
    if len(things) > 1:  # Of many things, those that are shut away somewhere are tidy enough.
        homeless = [thing for thing in homeless if not (thing.location and thing.location.relation == "in")]
    if homeless:
        like = _like(homeless[0], situation) if homeless[0].id not in references.scope.declined else None
        is_teachable = len(homeless) == len(things) and getattr(uses[0].method, "optional", False)
        if like or not is_teachable or homeless[0].id in references.scope.declined:
            raise Unsettled(WhereBelongs(homeless[0].id, like))
        raise Unsettled(HowTo(task))
    everything = [thing for thing in situation.scene.things.values() if thing.movable and not _is_with_someone(thing)]
    found = []
    for use in uses:
        assert isinstance(use.method, GoalTask)
        own = [situation.scene.things[id] for id in use.ids.values()] or everything
        if goals := [goal for thing in own if (goal := _at_home(thing, references))]:
            found.append(replace(use, method=replace(use.method, goal=AllOf(tuple(goals)))))
    if not found:
        raise Unsettled(HowTo(task))
    return tuple(found)


def _is_with_someone(thing: Thing) -> bool:
    return thing.location is not None and thing.location.relation == "with"


def _at_home(thing: Thing, references: ReferenceResolver) -> Condition | None:
    if (home := home_of(thing, references.situation)) is None:
        return None
    places = [Holds(home.prep, (Ref(thing.id), Ref(place.id))) for place in references.fitting(home.object)]
    if there := [each for each in places if truth(each, references.situation)]:
        return there[0]
    return Holds(home.prep, (Ref(thing.id), Ref(references.things(home.object)[0])))


def _like(thing: Thing, situation: Situation) -> Holds | None:
    """The latest statement about another thing of the narrowest family that this one is of."""
    for family in groups("families of things")[0]:
        if is_kind_of(plain(thing.kind), family):
            for stated in reversed(stated_places(situation)):
                subject = stated.terms[0]
                if isinstance(subject, Description) and is_kind_of(plain(subject.noun), family):
                    return stated
    return None
