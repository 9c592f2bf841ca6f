"""Words of a command that are about how things stood before it, and not when their step comes."""

from __future__ import annotations

from dataclasses import replace
from itertools import pairwise

from showtell.agent.grounding.grounder import Grounder
from showtell.agent.grounding.reference_resolution import ReferenceResolver, as_term
from showtell.grammar.frames import And, Command, Description, Ref, Role, Task
from showtell.grammar.walking import find, rewritten
from showtell.lexicon.meanings import opposite

FORMER_PLACE = "in the former place of"


def as_things_stand(command: Command, grounder: Grounder) -> Command:
    return _with_former_places(_with_trades(command, grounder.references), grounder)


def _with_former_places(command: Command, grounder: Grounder) -> Command:
    """ "Where the pen was" is where it is now if this command moves it, and otherwise where the robot took it from."""
    if all(role.prep != FORMER_PLACE for role in find(command, Role)):
        return command
    fitting = grounder.references.fitting
    moved = {thing for task in find(command, Task) if task.object and task.roles for thing in fitting(task.object)}

    def place(part: object) -> Role | None:
        if not isinstance(part, Role) or part.prep != FORMER_PLACE or len(things := fitting(part.object)) != 1:
            return None
        at = (things[0] if things[0] in moved else grounder.origins.get(things[0].id, things[0])).location
        return Role(at.relation, Ref(at.of)) if at else None

    return rewritten(command, place)


def _with_trades(command: Command, references: ReferenceResolver) -> Command:
    """In "open the closed gates and close the open ones", the second step's things are those that are open now."""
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
