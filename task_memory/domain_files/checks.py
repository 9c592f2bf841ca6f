"""Faults of a domain as a whole: a phrase that fits two actions equally, and processes that never settle."""

from __future__ import annotations

import math
from collections.abc import Hashable, Iterator, Mapping
from dataclasses import replace
from itertools import islice, product

from showtell.grammar.frames import Condition, Holds, InRange, Negated, Quantity, Ref
from showtell.grammar.walking import find
from showtell.lexicon.units import unit
from showtell.task_memory.documents import Document
from showtell.task_memory.domain import Domain, Process
from showtell.task_memory.effects import Effect, NumericEffect, bound
from showtell.task_memory.joins import MOST_TRIES, TooManyCombinations
from showtell.task_memory.phrases import Filler, patterns
from showtell.task_memory.primitives import Primitive
from showtell.task_memory.scene import Scene, Thing
from showtell.task_memory.situation import Situation
from showtell.task_memory.transitions import NeverSettles, WorldState, after

_MOST_STARTS = 256
"""How many starting states are tried, among all the processes."""


def check_phrases(document: Document, verbs: Mapping[tuple[str, str], Primitive]) -> None:
    """Refuses a phrase that two actions or tasks have for the same things, and two actions of one name."""
    seen: dict[Hashable, str] = {}
    for path, verb in verbs.items():
        if path[0] == "actions" and (other := seen.setdefault((verb.name, verb.variant), path[1])) != path[1]:
            raise document.error(path, f'"{other}" has the name "{verb.name}" too. Give each a "variant".')
        for number, only in enumerate([(phrase,) for phrase in verb.phrases] or [()]):
            for pattern in patterns(replace(verb, phrases=only)):
                takes = frozenset((key, _takes(filler, verb)) for key, filler in pattern.fillers.items())
                by_key = {filler: key for key, filler in pattern.fillers.items() if isinstance(filler, str)}
                key = (pattern.verb, takes, frozenset(bound(verb.suits, by_key)))
                if (other := seen.setdefault(key, " ".join(path))) != " ".join(path):
                    raise document.error(
                        (*path, "phrases", number),
                        f'the phrase "{"".join(only) or verb.name}" fits "{other.partition(" ")[2]}" and "{path[1]}" '
                        "equally, for the same things. Reword one, or give them different kinds of thing.",
                    )


def _takes(filler: Filler, verb: Primitive) -> Hashable:
    if not isinstance(filler, str):
        return filler
    if filler in verb.values:
        return found.dimension if (found := unit(verb.values[filler])) else verb.values[filler]
    return verb.kinds.get(filler)


def check_settles(document: Document, domain: Domain, base: Domain) -> None:
    """Sets off each process that takes no time among things of its own, from each state of what the others test."""
    instant = tuple(process for process in base.extended(domain).processes if not process.seconds)
    probed = replace(base.extended(domain), actions=(), processes=instant)
    own = [process for process in domain.processes if not process.seconds]
    for process in own:
        ids = {name: name for name in process.kinds}
        scene = Scene.of(*(_thing(name, kind) for name, kind in process.kinds.items()))
        others = [kind for other in instant for kind in other.kinds.values() if kind not in process.kinds.values()]
        for kind in others:
            scene = scene.with_thing(_thing(f"other {kind}", kind))
        situation = Situation(scene, domain=probed)
        wanted = [effect for condition in bound(process.when, ids) for effect in _making_true(condition)]
        starts = product((False, True), repeat=len(tested := _tested(instant, scene)))
        combinations = math.prod(len(situation.of_kind(kind)) for kind in process.kinds.values())
        for start in islice(starts, max(min(_MOST_STARTS // max(len(own), 4), MOST_TRIES // (combinations or 1)), 1)):
            facts = [fact for fact, true in zip(tested, start, strict=True) if true]
            try:
                WorldState(situation).changed(after(after(situation, facts), wanted))
            except TooManyCombinations as error:
                raise document.error(("processes", process.name), str(error)) from None
            except NeverSettles as error:
                names = " and ".join(f'"{name}"' for name in dict.fromkeys((process.name, *error.names)))
                raise document.error(
                    ("processes", process.name),
                    f"the process {names} never settles: its effects set it off again, "
                    'and no time passes. Give it "seconds".',
                ) from None


def _thing(id: str, kind: str) -> Thing:
    return Thing(id, kind.split(" or ")[0], container=True, open=False, powered=False)


def _making_true(condition: Condition) -> Iterator[Effect]:
    match condition:
        case InRange(measure, (Ref() as thing,), low, high, unit, strict):
            value = (low + strict if high is None else (low + high) / 2) if low is not None else (high or 0) - strict
            yield NumericEffect(measure, thing, "=", Quantity(value, unit), unit)
        case Holds() | Negated():
            yield condition
        case _:
            yield from find(condition, Holds)[:1]


def _tested(processes: tuple[Process, ...], scene: Scene) -> list[Holds]:
    """The states of the scene's things that any of the processes tests."""
    found = (
        Holds(held.relation, (Ref(thing.id),))
        for process in processes
        for held in find(process.when, Holds)
        if len(held.terms) == 1
        for thing in scene.things.values()
        if thing.kind == process.kinds.get(getattr(held.terms[0], "name", ""), "").split(" or ")[0]
    )
    return list(dict.fromkeys(found))
