"""What has to be sensed before a description or a condition can be judged."""

from __future__ import annotations

from dataclasses import replace

from showtell.agent.planning.ground_actions import unsuited
from showtell.grammar.frames import Condition, Description, Holds, InRange, Ref, Term
from showtell.grammar.walking import parts
from showtell.task_memory.conditions import sensed
from showtell.task_memory.measures import declared, range_of
from showtell.task_memory.ranking import handiest_first
from showtell.task_memory.situation import Situation
from showtell.task_memory.truth import truth


def unsensed(term: Term, situation: Situation) -> Condition | None:
    """The next thing to sense in order to know which things a term fits. "A cloudy tube" needs only one to be found."""
    domain = situation.domain
    for described in (part for part in parts(term) if isinstance(part, Description)) if domain.sensed else ():
        words = {word: domain.state_words.get(word.removeprefix("not "), ("",))[0] for word in described.attributes}
        roles = {role: within.feature for role in described.relations if (within := range_of(role, domain))}
        names = [name for name in (*words.values(), *roles.values()) if name in domain.sensed]
        wanted = {"any": 1, "the": None, "all": None}.get(str(described.limit), described.limit)
        if not names or (isinstance(wanted, int) and len(situation.fitting(described)) >= wanted):
            continue
        attributes = tuple(word for word in described.attributes if words[word] not in names)
        relations = tuple(role for role in described.relations if roles.get(role) not in names)
        if goal := _next(names, replace(described, attributes=attributes, relations=relations), situation):
            return goal
    return None


def unsensed_in(condition: Condition, situation: Situation) -> Condition | None:
    """Likewise, in order to know whether a condition holds."""
    if not situation.domain.sensed or truth(condition, situation) is not None:
        return None
    for part in parts(condition):
        match declared(part, situation.domain) if isinstance(part, InRange) else part:
            case Holds(name, (term,)) | InRange(name, (term,)) if goal := _next(
                [name.removeprefix("not ")], term, situation
            ):
                return goal
    return None


def _next(names: list[str], term: Term, situation: Situation) -> Condition | None:
    """Of the things that some action can sense it of."""
    actions = situation.domain.actions
    for thing in handiest_first(situation.scene, situation.fitting(term)):
        for name in (name for name in names if situation.is_unsensed(name, thing)):
            sensing = ((each, held.terms[0]) for each in actions for held in each.senses if held.relation == name)
            if isinstance(term, Ref) or any(
                not unsuited(each, {getattr(slot, "name", ""): thing.id}, situation) for each, slot in sensing
            ):
                return sensed(name, Ref(thing.id))
    return None
