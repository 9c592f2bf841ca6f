"""Descriptions that name a thing by a portion or a part of it: "a loaf of bread", "the edge of the table"."""

from __future__ import annotations

from dataclasses import replace

from showtell.grammar.frames import ANY_NOUN, Description, Role
from showtell.lexicon.tables import listed
from showtell.task_memory.domain import Domain


def as_compound(said: Description) -> Description | None:
    """ "A box of tissues" as "a tissue box"."""
    match said.relations:
        case (Role("of", Description() as inner), *rest):
            words = (*said.attributes, *inner.attributes)
            return replace(
                said, noun=f"{inner.noun} {said.noun}", attributes=words, relations=(*inner.relations, *rest)
            )
    return None


def as_whole(said: Description, domain: Domain) -> Description | None:
    """The description of the thing itself. "A slice of bread" and "a bread slice" are both "a sliced bread".

    "A piece of fruit" is a whole one.
    """
    *modifiers, head = said.noun.split()
    state = next(((each.name,) for each in domain.states.values() if head in each.nouns), ())
    if not state and head not in listed("portions"):
        return None
    match said.relations:
        case (Role("of", Description() as whole), *rest):
            limit = whole.limit if said.limit == "the" and whole.limit == "any" else said.limit
            state = () if whole.noun in listed("families of things") and head in listed("portions") else state
            own = said.attributes if head not in listed("parts of any thing") else ()
            words = tuple(
                dict.fromkeys((*own, *(modifiers if own == said.attributes else ()), *whole.attributes, *state))
            )
            return replace(said, noun=whole.noun, attributes=words, limit=limit, relations=(*whole.relations, *rest))
    if state and not modifiers:
        return replace(said, noun=ANY_NOUN, attributes=(*said.attributes, *state))
    if modifiers and head not in listed("parts of any thing"):
        return replace(said, noun=" ".join(modifiers), attributes=tuple(dict.fromkeys((*said.attributes, *state))))
    return None
