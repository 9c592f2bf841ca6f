"""Facts as a ROS file and the scene topic write them: `docked`, `not capped(t1)`."""

from __future__ import annotations

import re

from showtell.task_memory.documents import Document
from showtell.task_memory.domain import Domain
from showtell.task_memory.relations import OF_THE_THINGS
from showtell.task_memory.scene import Fact

_FACT = re.compile(r"([^(),]+?)\s*(?:\(([^()]*)\))?")


def read_facts(listing: Document, domain: Domain) -> frozenset[Fact]:
    """What is true, under the domain's own names for its states. One that is denied is left out, like all else."""
    facts: set[Fact] = set()
    for item in listing.items():
        text = item.convert(str, "a fact")
        if not (match := _FACT.fullmatch(text)):
            cause = f'"{text}" is not of the form name(a, b). In a list, put quotes around one with a comma.'
            raise item.error((), cause)
        word, ids = match[1].lower(), [id.strip() for id in (match[2] or "").split(",") if id.strip()]
        relation, true = domain.state_words.get(said := word.removeprefix("not "), (said, True))
        if relation in OF_THE_THINGS and ids:
            raise item.error((), f'"{relation}" is told by the things and by "holding", and not among the facts.')
        if true == (word == said):
            facts.add((relation, *ids))
    return frozenset(facts)
