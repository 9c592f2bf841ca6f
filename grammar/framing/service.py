"""Dialogue acts about stated facts, schedules and the log of work, from logical forms."""

from __future__ import annotations

from dataclasses import replace
from typing import cast

from showtell.grammar.ccg.logical_forms import FormNode
from showtell.grammar.dialogue_acts import Answer, Cancel, Forget, Frame, Postpone, Query, QueryKind, Statement
from showtell.grammar.frames import SAME_NOUN, AllOf, And, Condition, Description, Holds, Later, Negated, Pronoun, Task
from showtell.grammar.framing import amounts
from showtell.grammar.framing.chains import LISTS, Senseless, members
from showtell.grammar.framing.commands import Commands
from showtell.grammar.framing.occasions import occasion
from showtell.grammar.terms import is_someone
from showtell.lexicon.meanings import kinds
from showtell.lexicon.word_lists import word_set
from showtell.lexicon.words import is_name

MOVES = ("telling", "untelling", "recalling", "owning", "timed", "unscheduled", "unscheduling", "work")


def move(node: FormNode, commands: Commands) -> Frame:
    term = commands.things.term
    match node.pred:
        case "telling":
            return Statement(_fact(node["fact"], commands), lasting=True)
        case "untelling":
            return Forget(
                Holds("about", (term(node["about"]),)) if "about" in node.edges else _fact(node["fact"], commands)
            )
        case "recalling":
            return Query("recall", _fact(node["fact"], commands))
        case "owning" if isinstance(owner := term(node["owner"]), Description):
            return Statement(Holds("is", (term(node["thing"]), Description(SAME_NOUN, (f"{owner.noun}'s",)))))
        case "timed":
            return Answer(Description("time"), at=occasion(node["timing"]))
        case "unscheduled":
            return _entry(node, commands)
        case "unscheduling":
            entry, timing = _entry(node["entry"], commands), node.get("timing")
            if timing and "loosely" in node.values and occasion(timing).either_half:
                raise Senseless  # "Set the dial to three."
            return Postpone(entry, 0, occasion(timing)) if timing else entry
        case "work":
            deed, since = node.get("deed"), node.get("since")
            within = since and since.get("within")
            start = amounts.duration(within) if within else occasion(since) if since else None
            return Query(cast(QueryKind, node.value("asking")), commands.command(deed) if deed else None, start)
    raise Senseless


def _entry(node: FormNode, commands: Commands) -> Cancel:
    if about := node.get("about"):
        return Cancel(commands.command_or_term(about), "orders")
    if timing := node.get("timing"):
        return Cancel(Later(And(()), 0, occasion(timing)), "orders")
    if "reminder" in node.value("kind"):
        return Cancel(Task("remind"), "orders", each="all" in node.values)
    return Cancel("all" if "all" in node.values else Pronoun("it") if "latest" in node.values else None, "schedules")


def _fact(node: FormNode, commands: Commands) -> Condition:
    things = commands.things
    if node.pred in LISTS and node["first"].pred == "fact":
        return AllOf(tuple(_fact(member, commands) for member in members(node)))
    if node.pred != "fact":
        return things.condition(node)
    who, relation = things.term(node["subject"]), node.value("relation")
    what = things.term(node["object"]) if "object" in node.edges else None
    is_a_thing = isinstance(who, Description) and kinds(who.noun) and not (is_someone(who) or is_name(who.noun))
    if is_a_thing or who == Pronoun("you") or isinstance(what, Pronoun) or getattr(what, "noun", "") == SAME_NOUN:
        raise Senseless  # "I like the blue one" is a choice.
    if "named" in node.values and ("limit" in node["subject"].values or not is_name(node["subject"].value("noun"))):
        raise Senseless
    if relation == "takes":
        if not isinstance(what, Description) or not set(what.attributes) & word_set("owning pronouns"):
            raise Senseless
        way = node.get("way")
        if way and way.pred == "role":
            what = replace(what, relations=tuple(things.roles(way)))
        elif way:
            what = replace(what, attributes=(*what.attributes, *things.qualities(way)))
    if what is None and relation.endswith(" in"):
        relation = relation.removesuffix(" in")  # "Where does she work?" asks for the one value of "works".
    stated = Holds(relation, (who, what) if what else (who,))
    return Negated(stated) if "denied" in node.values else stated
