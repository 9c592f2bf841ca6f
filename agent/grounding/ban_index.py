"""The few bans, of many, that could bear on an action."""

from __future__ import annotations

from collections.abc import Hashable, Sequence

from showtell.agent.grounding.consequences import Consequences, changed_by_processes, names_in
from showtell.grammar.frames import ANY_NOUN, Description, Group, Pronoun, Term
from showtell.grammar.walking import find
from showtell.task_memory.bans import Ban
from showtell.task_memory.domain import Domain
from showtell.task_memory.scene import Thing
from showtell.task_memory.situation import Situation
from showtell.task_memory.skills import Rule


class BanIndex:
    """By the sort of thing that their nouns may fit, which no action changes."""

    def __init__(self, bans: Sequence[tuple[Rule, Ban]], domain: Domain) -> None:
        self._bans = [each for each in bans if each[1].kind not in ("call", "left")]
        by_process = changed_by_processes(domain)
        self._always = {
            at
            for at, (_, ban) in enumerate(self._bans)
            if ban.kind == "action" or find(ban.state, Pronoun) or (ban.state and names_in(ban.state) & by_process)
        }
        self._by_sort: dict[Hashable, set[int]] = {}

    def concerning(self, consequences: Consequences) -> list[tuple[Rule, Ban]]:
        """Those with a term for a thing that the action involves, in their order."""
        situation, found = consequences.before, set(self._always)
        for thing in (situation.scene.things[id] for id in consequences.involved if id in situation.scene.things):
            found |= self._about(thing, situation)
        return [self._bans[at] for at in sorted(found)]

    def _about(self, thing: Thing, situation: Situation) -> set[int]:
        sort = (thing.kind, thing.names, thing.attributes, thing.place, thing.container, thing.marker)
        if sort not in self._by_sort:
            terms = {role.object for _, ban in self._bans for role in ban.arguments}
            fitting = {term for term in terms if _may_fit(term, thing, situation)}
            self._by_sort[sort] = {
                at for at, (_, ban) in enumerate(self._bans) if any(role.object in fitting for role in ban.arguments)
            }
        return self._by_sort[sort]


def _may_fit(term: Term, thing: Thing, situation: Situation) -> bool:
    match term:
        case Group(_, items):
            return any(_may_fit(item, thing, situation) for item in items)
        case Description(noun) if noun != ANY_NOUN and noun not in situation.nouns:
            by_noun, by_material = Description(noun), Description(ANY_NOUN, (noun,))
            return bool(situation.narrowed([thing], by_noun) or situation.narrowed([thing], by_material))
    return True
