"""From steps about particular things to a skill with parameters."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace
from typing import TypeVar

from showtell.agent.dialogue.turns.state import DialogueState
from showtell.agent.grounding.arrangements import is_arrangement
from showtell.agent.grounding.manners import kind_of_manner
from showtell.agent.grounding.method_index import is_waiting
from showtell.grammar.frames import (
    ANY_NOUN,
    And,
    Command,
    Condition,
    Description,
    Group,
    Pronoun,
    Quantity,
    Ref,
    Repeat,
    Role,
    Slot,
    Task,
    Term,
)
from showtell.grammar.remarks.line import has_form
from showtell.grammar.terms import antecedent, is_plural
from showtell.grammar.walking import find, rewritten
from showtell.lexicon.forms import plain
from showtell.lexicon.units import convert, fits
from showtell.task_memory import ranking
from showtell.task_memory.retelling import with_amount_slots
from showtell.task_memory.situation import GENERAL_NOUNS
from showtell.task_memory.skills import OBJECT, Skill, arguments
from showtell.task_memory.surface_parts import part_of

T = TypeVar("T")


def subjects(task: Task) -> dict[str, Term]:
    """The things named in a task that may become parameters, by their slots' names."""
    named = {name: antecedent(term) for name, term in arguments(task).items()}
    return {name: term for name, term in named.items() if isinstance(term, Description | Group | Ref | Quantity)}


def generalised(talk: DialogueState, frame: T, named: Mapping[str, Term]) -> T:
    """The frame with a slot wherever it speaks of one of the task's things, and with no ids."""

    amounts = {name: term for name, term in named.items() if isinstance(term, Quantity)}

    def slot(part: object) -> object | None:
        if isinstance(part, Task) and part.object and is_arrangement(part, talk.runtime.methods):
            # A skill is run for each of its things in turn, and an arrangement needs them all at once.
            several = antecedent(part.object)
            if isinstance(several, Description) and is_plural(several):
                return replace(part, object=several, roles=rewritten(part.roles, slot))
        term = antecedent(part) if isinstance(part, Pronoun) else part
        if isinstance(term, Slot):
            return term
        if not isinstance(term, Description | Group | Ref):
            return None
        exact = next((name for name, subject in named.items() if subject == term), None)
        if not exact and part_of(term, talk.situation):  # A corner of the tray is not the tray.
            alike = (name for name, subject in named.items() if part_of(subject, talk.situation))
            return next((Slot(name) for name in alike if _means(talk, term, named[name])), None)
        meant = (name for name, each in named.items() if not isinstance(each, Quantity) and _means(talk, term, each))
        name = exact or next(meant, None)
        return Slot(name) if name else None

    def timed(part: object) -> object | None:
        if isinstance(part, Repeat) and isinstance(wait := part.body, Task) and is_waiting(wait):
            own = (each for each in amounts.values() if each.unit and fits(each.unit, "second"))
            same = [each for each in own if part == Repeat(wait, seconds=convert(each.value, each.unit, "second"))]
            return replace(wait, roles=(Role("for", same[0]),)) if same else None
        return talk.runtime.methods.restated(part, talk.situation) if amounts and isinstance(part, Repeat) else None

    return talk.lasting(rewritten(with_amount_slots(rewritten(frame, timed), amounts), slot))


def filled(frame: T, named: Mapping[str, Term]) -> T:
    """The frame with the task's things in place of their slots."""
    return rewritten(frame, lambda part: named.get(part.name) if isinstance(part, Slot) else None)


def skill_of(talk: DialogueState, task: Task, steps: tuple[Command, ...], goal: Condition | None = None) -> Skill:
    """The skill for a task, from steps that have been generalised already."""
    slots = {slot.name for slot in find((steps, goal), Slot)}
    named = subjects(task)

    def heading(name: str, term: Term) -> Term:
        return _kind(talk, named[name]) if name in slots else talk.lasting(named.get(name, term))

    roles = tuple(Role(role.prep, heading(role.prep, role.object)) for role in task.roles)
    manner = tuple(word for word in task.manner if kind_of_manner(word) in ("style", "way"))
    return Skill(Task(task.verb, task.object and heading(OBJECT, task.object), roles, manner), And(steps), goal)


def _kind(talk: DialogueState, term: Term) -> Description | Quantity:
    """What a parameter was taught with, apart from where it lay and how it compared."""
    if isinstance(term, Quantity):
        return term
    if isinstance(term, Description):
        ranks = (word for word in term.attributes if ranking.compares(word) and word.endswith(("est", "most")))
        passing = {"other", "same", *ranks}
        lasting = tuple(word for word in term.attributes if word not in passing)
        return Description(term.noun, lasting, "any")
    kinds = {plain(thing.kind) for thing in talk.situation.fitting(term)}
    return Description(kinds.pop() if len(kinds) == 1 else ANY_NOUN, (), "any")


def _means(talk: DialogueState, term: Term, subject: Term) -> bool:
    """Whether a step's "the block" is the task's "the red block"."""
    if isinstance(term, Description) and isinstance(subject, Description):
        is_the_lot = term.limit == "all" and (subject.count == "several" or isinstance(subject.limit, int))
        if term.limit != "the" and not is_the_lot and (term.limit, term.noun) != (subject.limit, subject.noun):
            return False
        if "other" in term.attributes:
            return False
        same_noun = term.noun == subject.noun or subject.noun.endswith(f" {term.noun}") or term.noun in GENERAL_NOUNS
        if same_noun and {*term.attributes} <= {*subject.attributes} and {*term.relations} <= {*subject.relations}:
            return True
    if isinstance(subject, Description) and subject.limit != "the":
        return False
    if isinstance(subject, Description) and has_form(subject.noun, "gerund"):
        return False  # In "do the washing", that is no washing machine.
    references = talk.grounder().references
    things, meant = references.fitting(term), references.fitting(subject)
    if isinstance(subject, Ref) and isinstance(term, Description):
        return term == replace(term, limit="the", relations=()) and bool(meant) and meant[0] in things
    return len(things) == 1 and things == meant and not (isinstance(term, Description) and term.limit != "the")
