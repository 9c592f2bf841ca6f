"""Commands that cannot be done as they stand, and come to putting things somewhere."""

from __future__ import annotations

from contextlib import suppress
from dataclasses import replace

from showtell.agent.grounding.grounder import Grounder
from showtell.agent.grounding.preparation import preparation
from showtell.agent.grounding.reference_resolution import Unsettled
from showtell.grammar.frames import Achieve, Command, Description, Holds, Role, Task
from showtell.grammar.sequences import in_sequence, steps_of
from showtell.task_memory.conditions import usual
from showtell.task_memory.primitives import PLACINGS, Primitive

_PUT, _MOVE = "put", "move"


def as_prepared_put(command: Command, grounder: Grounder) -> Command:
    """For "I need a clean bowl on the table", where a bowl must first be washed."""
    match command:
        case Achieve(Holds(relation, (Description(limit="any" | int()) as thing, place)), ()) if relation in PLACINGS:
            if not grounder.references.fitting(thing) and preparation(thing, grounder.methods, grounder.situation):
                return Task(_PUT, thing, (Role(relation, place),))
    return command


def beyond_one_hand(command: Command, grounder: Grounder) -> Command | None:
    """With a put in place of a last step such as "pick up the towels", so that its destination is asked for."""
    *before, last = steps_of(command) or (command,)
    if isinstance(last, Task) and last.object and all(usual(role.prep) == "from" for role in last.roles):
        with suppress(Unsettled):
            methods = [use.method for use in grounder.uses(last)]
            if len(methods) > 1 and all(isinstance(each, Primitive) and each.grasps for each in methods):
                return in_sequence([*before, replace(last, verb=_MOVE)])
    return None
