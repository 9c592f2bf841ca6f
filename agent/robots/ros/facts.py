"""Facts and conditions as the configuration file and the scene topic write them: `docked`, `not open(door)`."""

from __future__ import annotations

import inspect
import re
from collections.abc import Collection

from showtell.grammar.frames import Condition, Holds, Negated, Ref, Slot
from showtell.lexicon.hints import hint
from showtell.task_memory.documents import Document
from showtell.task_memory.relations import BUILT_IN, DERIVED
from showtell.task_memory.scene import ROBOT, SPEAKER, Fact

_FACT = re.compile(r"([^(),]+?)\s*(?:\(([^()]*)\))?")
_ARITIES = {
    **{relation.name: relation.arity for relation in BUILT_IN},
    **{name: len(inspect.signature(parts).parameters) - 1 for name, parts in DERIVED.items()},
}
_TOLD_BY_THE_THINGS = ("on", "in", "at", "has", "holding", "open", "powered")
_LONG = 7
"""Letters. A shorter word that is one slip from a built-in relation is often a word of its own: "clean", "clear"."""


def read_facts(listing: Document) -> frozenset[Fact]:
    """What is true. One that is denied is left out, like all else that is false."""
    facts: set[Fact] = set()
    for item in listing.items():
        true, relation, terms = _parts(item)
        if relation in _TOLD_BY_THE_THINGS and terms:
            raise item.error((), f'"{relation}" is told by the things and by "holding", and not among the facts.')
        if true:
            facts.add((relation, *terms))
    return frozenset(facts)


def read_conditions(
    listing: Document | None, parameters: Collection[str], *, effects: bool = False
) -> tuple[Condition, ...]:
    conditions: list[Condition] = []
    known = (*parameters, ROBOT, SPEAKER)
    for item in listing.items() if listing else ():
        true, relation, written = _parts(item)
        terms = [term if term in known else term.lower() for term in written]
        for term in terms:
            if term not in known:
                raise item.error((), f'"{term}" is not a parameter.{hint(term, known)}')
        _check_relation(item, relation, len(terms))
        if effects and relation in (*_TOLD_BY_THE_THINGS, "set down at") and ROBOT in terms[relation == "at" :]:
            raise item.error((), f'an action cannot make "{relation}" true or false of the robot.')
        said = Holds(relation, tuple(Slot(term) if term in parameters else Ref(term) for term in terms))
        conditions.append(said if true else Negated(said))
    return tuple(conditions)


def _parts(value: Document) -> tuple[bool, str, list[str]]:
    text = value.convert(str, "a fact")
    if not (match := _FACT.fullmatch(text)):
        raise value.error((), f'"{text}" is not of the form name(a, b). In a list, put quotes around one with a comma.')
    relation, terms = match[1].lower(), [term.strip() for term in (match[2] or "").split(",") if term.strip()]
    return not relation.startswith("not "), relation.removeprefix("not "), terms


def _check_relation(item: Document, relation: str, arity: int) -> None:
    """A relation that is not built in is the robot's own, so a misspelt one would just never hold."""
    from rapidfuzz.distance import OSA

    if _ARITIES.get(relation, arity) != arity and (arity or relation in DERIVED):
        raise item.error((), f'"{relation}" is about {("no thing", "one thing", "two things")[_ARITIES[relation]]}.')
    for name in _ARITIES if relation not in _ARITIES else ():
        if len(name) >= _LONG and name[0] == relation[0] and OSA.distance(name, relation) == 1:
            raise item.error((), f'"{relation}" is too like a built-in relation. Did you mean "{name}"?')
