"""The household domain, and how it gives way to a user's own."""

from __future__ import annotations

from dataclasses import replace
from functools import cache
from pathlib import Path

from showtell.agent.robots import standard
from showtell.grammar.frames import Holds
from showtell.grammar.walking import find
from showtell.lexicon.garbage import collection_paused
from showtell.lexicon.units import NUMBER
from showtell.task_memory.documents import read_document
from showtell.task_memory.domain import Domain
from showtell.task_memory.domain_files.reading import domain_from
from showtell.task_memory.effects import NumericEffect

FILE = Path(__file__).with_name("household.yaml")


@cache
@collection_paused()
def domain() -> Domain:
    """Its verbs are all a `fallback`, but for the everyday actions that it only amends."""
    read = domain_from(read_document(FILE), standard.DOMAIN, checked=False)
    everyday = {action.phrases for action in standard.DOMAIN.actions}
    return replace(
        read,
        states={name: replace(state, describes=True) for name, state in read.states.items()},
        actions=tuple(replace(action, _fallback=action.phrases not in everyday) for action in read.actions),
        tasks=tuple(replace(task, declared=replace(task.declared, _fallback=True)) for task in read.tasks),
        idioms=tuple(replace(idiom, fallback=True) for idiom in read.idioms),
    )


def beneath(own: Domain | None) -> Domain:
    """What is left of it beside a user's domain: nothing that uses a state for which that has a word of its own."""
    whole = domain()
    if own is None:
        return whole
    taken = {*own.state_words, *own.measures}
    lost = {name for name, state in whole.states.items() if not taken.isdisjoint((name, *state.opposites))}

    def is_kept(*formulas: object) -> bool:
        return lost.isdisjoint(each.relation for each in find(formulas, Holds))

    # Its measures are bare numbers, and "more than 5" is to go on meaning a user's own, if that is one.
    counts = NUMBER not in own.measures.values() and taken.isdisjoint(whole.measures)
    names = {action.name for action in own.actions}
    names |= {action.name for action in whole.actions if not counts and find(action.effects, NumericEffect)}
    return replace(
        whole,
        states={
            name: replace(state, also=tuple(word for word in state.also if word not in taken))
            for name, state in whole.states.items()
            if name not in lost
        },
        measures=whole.measures if counts else {},
        actions=tuple(a for a in whole.actions if a.name not in names and is_kept(a.preconditions, a.effects)),
        processes=tuple(each for each in whole.processes if is_kept(each.when, each.effects)),
        tasks=tuple(task for task in whole.tasks if is_kept(task.goal)),
    )
