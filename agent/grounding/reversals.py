"""Two steps that trade things' places or states: "open the closed gates and close the open ones"."""

from __future__ import annotations

from dataclasses import replace
from itertools import pairwise

from showtell.agent.grounding.reference_resolution import ReferenceResolver, as_term
from showtell.grammar.frames import And, Command, Description, Task
from showtell.lexicon.meanings import opposite


def as_things_stand(command: Command, references: ReferenceResolver) -> Command:
    """With the second step's things as they are now. Later, its words would fit what the first step has done too."""
    if not isinstance(command, And):
        return command
    steps = list(command.steps)
    for at, (first, second) in enumerate(pairwise(command.steps), 1):
        if isinstance(first, Task) and isinstance(second, Task) and _trade(first, second) and second.object:
            ids = [thing.id for thing in references.fitting(second.object)]
            steps[at] = replace(second, object=as_term(ids)) if ids else second
    return replace(command, steps=tuple(steps))


def _trade(first: Task, second: Task) -> bool:
    some, others = first.object, second.object
    if not (isinstance(some, Description) and isinstance(others, Description) and others.limit == "all"):
        return False
    if first.roles and second.roles:
        return _goes_to_the_place_of(second, some) and _goes_to_the_place_of(first, others)
    return opposite(first.verb, second.verb) and any(opposite(a, b) for a in some.attributes for b in others.attributes)


def _goes_to_the_place_of(task: Task, things: Description) -> bool:
    return task.roles[-1].object in (role.object for role in things.relations)
