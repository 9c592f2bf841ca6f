"""The things of which some conditions on parameters hold, found without trying every combination."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping
from functools import lru_cache
from itertools import count
from math import inf

from showtell.grammar.frames import Condition, Holds, Ref, Slot, Term
from showtell.grammar.walking import find
from showtell.lexicon.errors import BadInput
from showtell.task_memory.bridges import rests_on
from showtell.task_memory.effects import bound
from showtell.task_memory.geometry import box_of, load_of, things_near
from showtell.task_memory.situation import Situation
from showtell.task_memory.truth import plain_truth

MOST_TRIES = 30_000
"""How many combinations of things may be tried for one set of conditions."""


class TooManyCombinations(BadInput):
    """Conditions leave their parameters so free that trying all the things for them would take too long."""


def bindings(
    kinds: Mapping[str, str], conditions: tuple[Condition, ...], situation: Situation
) -> Iterator[dict[str, str]]:
    """Each way to give the parameters things of their kinds, such that all the conditions are known to hold."""
    counts = {name: len(situation.of_kind(kind)) for name, kind in kinds.items()}
    if not all(counts.values()):
        return
    order, tests = _join_order(tuple(sorted(kinds, key=counts.__getitem__)), conditions)
    tries = count()

    def extended(ids: dict[str, str]) -> Iterator[dict[str, str]]:
        if next(tries) > MOST_TRIES:
            raise TooManyCombinations(f"more than {MOST_TRIES:,} combinations of things")
        if not all(plain_truth(bound(condition, ids), situation) for condition in tests[len(ids)]):
            return
        if len(ids) == len(order):
            yield ids
            return
        name = order[len(ids)]
        for id in _candidates(name, kinds[name], conditions, ids, situation):
            yield from extended({**ids, name: id})

    yield from extended({})


@lru_cache(maxsize=1024)
def _join_order(rarest: tuple[str, ...], conditions: tuple[Condition, ...]) -> tuple[list[str], list[list[Condition]]]:
    """The parameters, and the conditions that can be tested once so many of them have their things.

    Each next parameter is the rarest of those that a condition lacks fewest of.
    """
    named = [{slot.name for slot in find(condition, Slot)} for condition in conditions]
    order: list[str] = []
    while left := [name for name in rarest if name not in order]:
        lacking = [names.difference(order) for names in named]
        order.append(min(left, key=lambda name: min((len(each) for each in lacking if name in each), default=inf)))
    tests: list[list[Condition]] = [[] for _ in range(len(order) + 1)]
    for condition, names in zip(conditions, named, strict=True):
        tests[max((order.index(name) + 1 for name in names), default=0)].append(condition)
    return order, tests


def _candidates(
    name: str, kind: str, conditions: tuple[Condition, ...], ids: Mapping[str, str], situation: Situation
) -> Iterable[str]:
    """What is to be in or on a known thing is among its load, and what is to be in a declared relation is in a fact."""
    scene, things = situation.scene, situation.of_kind(kind)
    for condition in conditions:
        match condition:
            case Holds("in" | "on", (Slot(inner), outer)) if inner == name and (id := _id(outer, ids)) in scene.things:
                return [thing.id for thing in load_of(scene, id) if thing.id in things]
            case Holds("in" | "on", (inner, Slot(outer))) if outer == name and (id := _id(inner, ids)) in scene.things:
                thing = scene.things[id]
                around = (each.id for each in things_near(scene, box_of(thing)) if rests_on(scene, thing, each))
                place = scene.place_of(id) or ""
                near = (*(at.of for each in (id, place) for at in scene.supports(each)), place, *around)
                return [each for each in dict.fromkeys(near) if each in things]
            case Holds(relation, (_, _) as terms) if (
                relation in situation.domain.relations and relation not in situation.relations and Slot(name) in terms
            ):
                at = terms.index(Slot(name))
                other = _id(terms[1 - at], ids)
                pairs = (fact[1:] for fact in scene.facts if fact[0] == relation)
                return sorted({pair[at] for pair in pairs if other in ("", pair[1 - at]) and pair[at] in things})
    return things


def _id(term: Term, ids: Mapping[str, str]) -> str:
    return term.id if isinstance(term, Ref) else ids.get(term.name, "") if isinstance(term, Slot) else ""
