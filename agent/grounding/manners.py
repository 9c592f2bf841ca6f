"""What the manners and directions that are said with a task do to it."""

from __future__ import annotations

from dataclasses import replace
from typing import Literal

from showtell.grammar.frames import (
    ANY_NOUN,
    Description,
    Role,
    Task,
    Words,
)
from showtell.lexicon.tables import listed
from showtell.task_memory.primitives import DIRECTION


def kind_of_manner(manner: str) -> Literal["idle", "style", "purpose", "way"]:
    """What a manner does to a task. Only a "way" may make it another action, as any that is not listed is taken to."""
    lead, _, rest = manner.partition(" ")
    if manner in listed("idle manners"):
        return "idle"
    if rest and lead in listed("openings of a purpose"):
        return "purpose"
    return "style" if manner in listed("manners of style") or lead in listed("openings of a deadline") else "way"


def tells_which(manner: str, task: Task) -> bool:
    """A purpose says why and not how, but in "something to sit on" it is all that says which thing."""
    kind = kind_of_manner(manner)
    return kind == "way" or (kind == "purpose" and task.object == Description(ANY_NOUN, (), "any"))


def with_direction(task: Task) -> Task | None:
    """With the direction that it has as a manner, a particle or a place as a role: "jog it up", "to the left"."""
    directions, (stem, _, particle) = listed("directions"), task.verb.rpartition(" ")
    for word in (word for word in task.manner if word in directions):
        rest = replace(task, manner=tuple(each for each in task.manner if each != word))
        return replace(rest, roles=(*task.roles, Role(DIRECTION, Words(word))))
    for role in task.roles:
        if (
            isinstance(role.object, Description)
            and role.object == Description(role.object.noun)
            and role.object.noun in directions
        ):
            return replace(
                task, roles=(*(r for r in task.roles if r is not role), Role(DIRECTION, Words(role.object.noun)))
            )
    if stem and particle in directions:
        return replace(task, verb=stem, roles=(*task.roles, Role(DIRECTION, Words(particle))))
    return None
