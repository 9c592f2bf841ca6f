"""What a relative clause or a ranking says of a thing, as the attributes and relations of its description."""

from __future__ import annotations

from dataclasses import replace

from showtell.grammar.frames import (
    ANY_NOUN,
    SAME_NOUN,
    AllOf,
    AnyOf,
    Condition,
    Description,
    Group,
    Holds,
    InRange,
    Negated,
    Pronoun,
    Role,
    Slot,
    Term,
)
from showtell.grammar.framing.chains import Senseless
from showtell.grammar.framing.measures import as_relation
from showtell.grammar.terms import is_someone
from showtell.grammar.walking import replaced
from showtell.lexicon.word_lists import word_map, word_set

GAP = Slot("the noun of a relative clause")


def ranked(described: Description) -> Description:
    """Makes "the nearest block to the ball" the same as "the block nearest the ball"."""
    for word in described.attributes:
        if word in word_map("rankings") and described.relations and described.relations[0].prep in ("to", "from"):
            first, *others = described.relations
            attributes = tuple(other for other in described.attributes if other != word)
            return replace(
                described, attributes=attributes, relations=(Role(word_map("rankings")[word], first.object), *others)
            )
    return described


def narrowed(described: Description, clause: Condition, denied: bool = False) -> Term:
    """A description with what a relative clause says of it, as attributes and relations."""
    prefix = "not " if denied else ""
    match clause:
        case Negated(inner):
            return narrowed(described, inner, not denied)
        case AllOf(parts) | AnyOf(parts) if isinstance(clause, AllOf) == denied:
            return Group("or", tuple(narrowed(described, part, denied) for part in parts))
        case AllOf(parts) | AnyOf(parts):
            term: Term = described
            for part in parts:
                if not isinstance(term, Description):
                    raise Senseless
                term = narrowed(term, part, denied)
            return term
        case Holds("exists", _) if not denied:
            return described
        case Holds(relation, (Slot(),)) if (
            relation in word_set("postures") and not is_someone(described) and not denied
        ):
            return described  # "The cup that is standing on the shelf."
        case Holds("is", (Slot(), Description(noun, (*_, rank)) as one)) if (
            noun == SAME_NOUN and rank.endswith(("est", "most")) and not denied
        ):  # "Which of them are the three biggest?"
            limit = one.limit if isinstance(one.limit, int) else described.limit
            return replace(apposed(described, one), limit=limit, count=None)
        case Holds("is", (Slot(), Description(noun, (), _, ()))) if is_someone(described) and not denied:
            return replace(described, attributes=(*described.attributes, noun))  # "People who are men."
        case Holds(relation, (Slot(),)):
            return replace(described, attributes=(*described.attributes, prefix + relation))
        case Holds("is", (Slot(), Description() as kind)) if described.noun in (ANY_NOUN, SAME_NOUN) and not denied:
            return replace(described, noun=kind.noun, attributes=(*described.attributes, *kind.attributes))
        case InRange(_, (Slot(),)) if clause.unit:
            role = as_relation(clause, denied)
        case Holds("is", (Slot(), other)) if denied:
            role = Role("except", other)
        case Holds("has" | "contains" | "holding", (Slot(), other)):
            if isinstance(other, Description):  # "That has nothing on it."
                other = replace(other, relations=tuple(r for r in other.relations if r.object != Pronoun("it")))
            role = Role("without" if denied else "with", other)
        case Holds(relation, (Slot(), other, *_)):
            role = Role(prefix + relation, other)
        case Holds("in" | "on" | "at", (other, Slot())):
            role = Role("without" if denied else "with", other)
        case Holds("holding" | "has", (other, Slot())):
            role = Role(f"{prefix}held by", other)
        case Holds(relation, (other, Slot(), *_)):
            role = Role(f"{prefix}{relation} by", other)
        case _:
            raise Senseless
    whole, place = with_own_exceptions(replace(described, relations=(*described.relations, role)), role.object)
    return replaced(whole, role, Role(role.prep, place))


def with_own_exceptions(things: Term, place: Term) -> tuple[Term, Term]:
    """In "anything on the desk besides the pen", the pen is left out of the things, and not of the one desk."""
    if not (isinstance(things, Description) and isinstance(place, Description)):
        return things, place
    if things.limit == "the" or place.limit != "the":
        return things, place
    exceptions = tuple(role for role in place.relations if role.prep == "except")
    others = tuple(role for role in place.relations if role.prep != "except")
    return replace(things, relations=things.relations + exceptions), replace(place, relations=others)


def apposed(thing: Description, one: Description) -> Description:
    """ "The mug, the blue one" as one description."""
    return replace(thing, attributes=thing.attributes + one.attributes, relations=thing.relations + one.relations)
