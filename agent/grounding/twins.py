"""Things in one room that nothing but their positions tells apart: which of them "the ..." is taken to mean."""

from __future__ import annotations

from collections.abc import Container, Hashable, Iterable

from showtell.agent.grounding.attention import LANDMARK
from showtell.grammar.frames import Ref, Term
from showtell.task_memory import ranking
from showtell.task_memory.scene import Scene, Thing
from showtell.task_memory.substances import contents

_AT_A_LANDMARK = 2.0
"""Metres within which a thing is found by walking to a landmark."""


def are_twins(things: list[Thing], scene: Scene) -> bool:
    """Before a fixed arm, where a thing lies is what the work is about, so no two are twins there."""
    looks = {(each.kind, frozenset(each.attributes), each.names, scene.place_of(each.id)) for each in things}
    return scene.mobile and len(looks) == 1 and not (things[0].place or things[0].is_person)


def by_context(
    twins: list[Thing], scene: Scene, spoken_of: Iterable[tuple[Term, tuple[str, ...]]], delivered: Container[str]
) -> list[Thing]:
    """The one last spoken of, or by the landmark that the robot has walked to since. A walk leaves the `delivered`."""
    # A fixture that has been used stays the one that is meant, wherever the robot has been since.
    for term, ids in sorted(spoken_of, key=lambda each: each[0] == LANDMARK and not twins[0].movable):
        named = [each for each in twins if each.id in ids]
        if term == LANDMARK:
            twins = [each for each in twins if each.id not in delivered] or twins
        if term == LANDMARK and not named:
            apart = ranking.distance_to_any(scene, [scene.things[id] for id in ids if id in scene.things])
            if close := [each for each in twins if (metres := apart(each)) is not None and metres <= _AT_A_LANDMARK]:
                return [min(close, key=lambda each: apart(each) or 0.0)]
        elif len(ids) == len(named) == 1 and not isinstance(term, Ref):
            return named
    return twins


def are_interchangeable(twins: list[Thing], scene: Scene, *, is_a_support: bool) -> bool:
    """Whether it can make no difference: they lie together in the same state, or are only to have a thing put down."""

    def state(thing: Thing) -> Hashable:
        facts = frozenset((fact[0], *fact[2:]) for fact in scene.facts if fact[1:2] == (thing.id,))
        measures = frozenset((name, value) for (name, *ids), value in scene.measures.items() if ids == [thing.id])
        load = sorted(each.kind for relation in ("in", "on") for each in scene.located(relation, thing.id))
        return (
            thing.location,
            thing.open,
            thing.powered,
            thing.extent,
            facts,
            measures,
            *contents(scene, thing),
            *load,
        )

    if not twins[0].movable:
        return is_a_support and len({each.location for each in twins}) == 1
    return len(set(map(state, twins))) == 1
