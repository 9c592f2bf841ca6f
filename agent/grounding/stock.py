"""Where parts are taken from: "a bolt" for one box does not come out of another box, which may be finished work."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from functools import lru_cache
from typing import TypeGuard

from showtell.agent.grounding.reference_resolution import ReferenceResolver
from showtell.demos.demonstration import demonstrations_of
from showtell.grammar.frames import Description, Ref, Role, Term
from showtell.grammar.terms import least_count
from showtell.task_memory.scene import Location, Thing
from showtell.task_memory.skills import Skill


def from_stock(references: ReferenceResolver, part: Term, targets: Iterable[Term]) -> Term:
    """An indefinite part, less those that lie in or on another holder of the kind that is being filled.

    Inside a skill that holds always. Elsewhere, and for fixed holders that the skill was not called for, it holds
    only while enough others are left, since one bin may well be the stock for another.
    """
    if not _is_indefinite(part):
        return part
    scope, things = references.scope, references.situation.scene.things
    own = [things[id] for id in scope.slots.values() if id in things]
    filled = [*own, *(found[0] for target in targets if len(found := references.fitting(target)) == 1)]
    if not filled or part in scope.chosen:
        return part

    def is_rival(holder: Thing | None) -> bool:
        return holder is not None and holder not in filled and any(holder.kind == each.kind for each in filled)

    fitting = references.fitting(part)
    taken = [
        at
        for thing in fitting
        if (at := thing.location) and at.relation in ("in", "on") and is_rival(things.get(at.of))
    ]
    if len(fitting) - len(taken) < least_count(part):
        kinds = {thing.kind for thing in own}
        taken = [at for at in taken if scope.skill and (things[at.of].movable or things[at.of].kind in kinds)]
    taken += _not_as_shown(references, part, fitting, filled)
    return replace(part, relations=tuple(Role(f"not {at.relation}", Ref(at.of)) for at in dict.fromkeys(taken)))


def _not_as_shown(
    references: ReferenceResolver, part: Description, fitting: Sequence[Thing], filled: Sequence[Thing]
) -> list[Location]:
    """Where a part is not to come from, if the skill was always shown taking it out of a container that is here.

    That is any other container, and while the one that was shown has enough, anywhere else.
    """
    skill, things = references.scope.skill, references.situation.scene.things
    shown = shown_sources(skill).get(part, ()) if skill else ()
    sources = [thing for source in shown for thing in references.fitting(source)]
    if not sources:
        return []
    usual = {thing.id for thing in (*sources, *filled)}
    others = [at for thing in fitting if (at := thing.location) and at.relation in ("in", "on") and at.of not in usual]
    is_stocked = len(fitting) - len(others) >= least_count(part)
    return [at for at in others if is_stocked or things[at.of].container]


@lru_cache(maxsize=64)
def shown_sources(skill: Skill) -> Mapping[Description, Sequence[Description]]:
    """For each indefinite part that was always shown being taken out of a container, those containers."""
    found: dict[Description, list[Description | None]] = {}
    for shown in demonstrations_of(skill):
        terms = {actor.thing.id: actor.term for actor in shown.cast}
        for move in shown.moves:
            source = terms[move.origin.of] if move.origin and move.origin.relation == "in" else None
            if _is_indefinite(part := terms[move.thing]):
                found.setdefault(part, []).append(
                    replace(source, relations=()) if isinstance(source, Description) else None
                )
    return {part: [*filter(None, dict.fromkeys(sources))] for part, sources in found.items() if None not in sources}


def _is_indefinite(part: Term) -> TypeGuard[Description]:
    return isinstance(part, Description) and part.limit not in ("the", "all") and not part.relations
