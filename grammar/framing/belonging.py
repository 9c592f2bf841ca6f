"""Statements of where things belong, from logical forms."""

from __future__ import annotations

from dataclasses import replace

from showtell.grammar.ccg.logical_forms import FormNode
from showtell.grammar.frames import AllOf, Condition, Description, Holds, Negated
from showtell.grammar.framing.chains import LISTS, Senseless, members
from showtell.grammar.framing.things import Things
from showtell.grammar.terms import is_someone
from showtell.lexicon.word_lists import word_map


def belonging(node: FormNode, things: Things) -> Condition:
    """ "Cups go in the cupboard" is `belongs in`. With no place, as in "where do cups go?", it is a bare `belongs`."""
    if node.pred in LISTS:
        return AllOf(tuple(belonging(member, things) for member in members(node)))
    if "generic" in node.values and not _is_a_kind(node["thing"]):
        raise Senseless
    subject = things.term(node["thing"])
    if "only" in node["thing"].values or (isinstance(subject, Description) and "only" in subject.attributes):
        raise Senseless  # "Only pegs go in the crate" is a rule.
    if is_someone(subject) or "person" in node["thing"].values:
        raise Senseless
    if "role" not in node.edges:
        return Holds("belongs", (subject,))
    role, *others = things.roles(node["role"], subject)
    if others or role.prep not in word_map("where things belong"):
        raise Senseless  # "Belongs to" says whose it is.
    role = replace(role, prep=word_map("where things belong")[role.prep])
    stated = Holds(f"belongs {role.prep}", (subject, role.object))
    return Negated(stated) if "denied" in node.values else stated


def _is_a_kind(thing: FormNode) -> bool:
    """Whether a subject has no article, as "cups" and "dry food" have none."""
    if thing.pred in LISTS:
        return all(map(_is_a_kind, members(thing)))
    return (
        thing.pred == "thing"
        and not thing.values.keys() & {"limit", "owner", "share", "only", "label"}
        and not thing.edges.keys() & {"count", "numbered"}
    )
