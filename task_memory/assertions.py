"""What the person has stated: which statement replaces which, and which ones bear on a thing."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

from showtell.grammar.frames import Condition, Description, Group, Holds, Role, Term
from showtell.grammar.walking import find
from showtell.lexicon.forms import american, plain
from showtell.lexicon.meanings import is_kind_of
from showtell.lexicon.tables import heads
from showtell.task_memory.conditions import atom_of, conjuncts, denied
from showtell.task_memory.scene import Thing
from showtell.task_memory.situation import GENERAL_NOUNS, Situation
from showtell.task_memory.skills import Assertion, gist
from showtell.task_memory.stated import IS, TAKES, owner_of, said_of, subject_of, with_verb

BELONGS = "belongs"
"""What "belongs in" and "belongs on" are values of."""

_FEATURES = heads("relations with one value")


def feature_of(relation: str) -> str | None:
    """What a relation gives the one value of, if it does: a thing belongs in one place, but may be liked by many."""
    return _FEATURES.get(relation)


def asserted(condition: Condition) -> list[Assertion]:
    """A statement as it is stored: one record for each of its parts, and for each thing of a list."""
    return [Assertion(each, _topic(each)) for part in conjuncts(condition) for each in _one_by_one(part)]


def _one_by_one(condition: Condition) -> list[Condition]:
    match condition:
        case Holds(relation, (Group("and", items), *rest)):
            return [Holds(relation, (item, *rest)) for item in items]
    return [condition]


def _topic(condition: Condition) -> str:
    match condition:
        case Holds("takes", (who, Description(noun))):
            return gist(Holds(TAKES, (who, Description(noun))))
        case Holds("is", (Description(limit="the") as one, value)) if (
            owner_of(one) or getattr(value, "limit", "") != "any"
        ):
            return american(gist(Holds(IS, (one,))))
        case Holds("in" | "on" | "at", (Description(limit="the" | "all") as thing, _)):
            return gist(Holds("at", (thing,)))
    if isinstance(condition, Holds) and (feature := feature_of(condition.relation)):
        return gist(Holds(feature, condition.terms[:-1]))
    return gist(atom_of(condition))


def contradicted(new: Assertion, known: Sequence[Assertion]) -> list[Assertion]:
    """Those that a new statement takes the place of: its denial, and another value of the same feature."""
    denial, known = gist(denied(new.condition)), said_of(subject_of(new.condition), known)
    return [old for old in known if old != new and (old.topic == new.topic or gist(old.condition) == denial)]


def about(subject: Term | Thing, situation: Situation, feature: str) -> list[Holds]:
    """The stated values of a feature for a thing or a kind, those that describe it most closely first."""
    stated = (each.condition for each in reversed(with_verb(feature, situation.assertions)))
    values = (each for each in stated if isinstance(each, Holds) and feature_of(each.relation) == feature)
    found = [each for each in values if _covers(each.terms[0], subject, situation)]

    def closeness(one: Holds) -> tuple[int, int]:
        said = one.terms[0]
        wider = sum(_covers(other.terms[0], said, situation) for other in found)
        return wider, len(said.attributes) if isinstance(said, Description) else 0

    return sorted(found, key=closeness, reverse=True)


def _covers(said: Term, subject: Term | Thing, situation: Situation) -> bool:
    """Whether what was stated of "fruit" holds of an apple, be that a thing or a word."""
    if not isinstance(said, Description):
        return said == subject or (isinstance(subject, Thing) and subject in situation.fitting(said))
    if isinstance(subject, Thing):
        return bool(situation.narrowed([subject], said))
    if not isinstance(subject, Description):
        things = situation.fitting(subject)
        return bool(things) and all(_covers(said, thing, situation) for thing in things)
    is_of_kind = said.noun in GENERAL_NOUNS or is_kind_of(plain(subject.noun), plain(said.noun))
    return (
        is_of_kind and set(said.attributes) <= set(subject.attributes) and set(said.relations) <= {*subject.relations}
    )


def home_of(thing: Thing, situation: Situation) -> Role | None:
    """Where a thing has been said to belong."""
    return next(map(as_place, about(thing, situation, BELONGS)), None)


def stated_places(situation: Situation) -> list[Holds]:
    stated = (each.condition for each in with_verb(BELONGS, situation.assertions))
    return [each for each in stated if isinstance(each, Holds) and feature_of(each.relation) == BELONGS]


def as_place(stated: Holds) -> Role:
    return Role(stated.relation.removeprefix(f"{BELONGS} "), stated.terms[-1])


def mentioning(term: Term, situation: Situation) -> list[Assertion]:
    """The statements that speak of a thing or a kind, in any role."""
    kind = replace(term, limit="any") if isinstance(term, Description) else term
    return [
        each
        for each in situation.assertions
        if any(_covers(said, kind, situation) for holds in find(each.condition, Holds) for said in holds.terms)
    ]
