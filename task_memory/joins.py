"""The things of which some conditions on parameters hold, found without trying every combination."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping
from functools import lru_cache

from showtell.grammar.frames import ANY_NOUN, Condition, Holds, Ref, Slot, Term
from showtell.grammar.walking import find
from showtell.task_memory.effects import bound
from showtell.task_memory.geometry import load_of
from showtell.task_memory.situation import Situation
from showtell.task_memory.thing_words import is_a
from showtell.task_memory.truth import plain_truth


def bindings(
    kinds: Mapping[str, str], conditions: tuple[Condition, ...], situation: Situation
) -> Iterator[dict[str, str]]:
    """Each way to give the parameters things of their kinds, such that all the conditions are known to hold."""
    counts = {name: len(situation.of_kind(kind)) for name, kind in kinds.items()}
    if not all(counts.values()):
        return
    order = tuple(sorted(kinds, key=counts.__getitem__))
    tests = _tests(order, conditions)

    def extended(ids: dict[str, str]) -> Iterator[dict[str, str]]:
        if not all(plain_truth(bound(condition, ids), situation) for condition in tests[len(ids)]):
            return
        if len(ids) == len(order):
            yield ids
            return
        name = order[len(ids)]
        for id in _candidates(name, kinds[name], tests[len(ids) + 1], ids, situation):
            yield from extended({**ids, name: id})

    yield from extended({})


@lru_cache(maxsize=1024)
def _tests(order: tuple[str, ...], conditions: tuple[Condition, ...]) -> list[list[Condition]]:
    """The conditions that can be tested once so many of the parameters have their things."""
    tests: list[list[Condition]] = [[] for _ in range(len(order) + 1)]
    for condition in conditions:
        tests[max((order.index(slot.name) + 1 for slot in find(condition, Slot)), default=0)].append(condition)
    return tests


def _candidates(
    name: str, kind: str, tests: list[Condition], ids: Mapping[str, str], situation: Situation
) -> Iterable[str]:
    """What is to be in or on a known thing is among that thing's load."""
    scene = situation.scene
    for condition in tests:
        match condition:
            case Holds("in" | "on", (Slot(inner), outer)) if inner == name and (id := _id(outer, ids)) in scene.things:
                load = load_of(scene, id)
                return [thing.id for thing in load if kind == ANY_NOUN or is_a(thing, kind)]
    return situation.of_kind(kind)


def _id(term: Term, ids: Mapping[str, str]) -> str:
    return term.id if isinstance(term, Ref) else ids.get(term.name, "") if isinstance(term, Slot) else ""
