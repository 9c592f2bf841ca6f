"""Where parts are taken from: "a bolt" for one box does not come out of another box, which may be finished work."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import replace

from showtell.agent.grounding.reference_resolution import ReferenceResolver
from showtell.grammar.frames import Description, Ref, Role, Term
from showtell.grammar.terms import least_count
from showtell.task_memory.scene import Thing


def from_stock(references: ReferenceResolver, part: Term, targets: Iterable[Term]) -> Term:
    """An indefinite part, less those that lie in or on another holder of the kind that is being filled.

    Inside a skill that holds always. Elsewhere, and for fixed holders that the skill was not called for, it holds
    only while enough others are left, since one bin may well be the stock for another.
    """
    if not isinstance(part, Description) or part.limit in ("the", "all") or part.relations:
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
    if len(fitting) - len(taken) < (least_count(part)):
        kinds = {thing.kind for thing in own}
        taken = [at for at in taken if scope.skill and (things[at.of].movable or things[at.of].kind in kinds)]
    return replace(part, relations=tuple(Role(f"not {at.relation}", Ref(at.of)) for at in dict.fromkeys(taken)))
