"""Conditionals in a row that are branches of one choice."""

from __future__ import annotations

from dataclasses import replace

from showtell.grammar.frames import ANSWER, Command, Condition, Holds, If, Pronoun, Task
from showtell.grammar.framing.habits import opposite
from showtell.grammar.framing.reporting import ASK
from showtell.grammar.terms import antecedent, is_quantified
from showtell.grammar.walking import find, rewritten


def exclusive(steps: list[Command]) -> list[Command]:
    """In "if it is on, turn it off, and if it is off, turn it on", the first branch must not set off the second."""
    asks = any(task.verb == ASK for task in find(tuple(steps), Task))
    joined: list[Command] = []
    for step in steps:
        match joined[-1:], step:
            case [If("if", first, _, None) as last], If("if", second, then, None) if _is_its_denial(second, first) or (
                second == Holds("no", (ANSWER,)) and not asks
            ):
                joined[-1] = replace(last, otherwise=then)
            case _:
                joined.append(step)
    return joined


def _is_its_denial(second: Condition, first: Condition) -> bool:
    """ "A door is open" and "a door is closed" may both be true."""
    is_of_some = isinstance(first, Holds) and isinstance(second, Holds) and any(map(is_quantified, first.terms))
    second, first = rewritten((second, first), lambda part: antecedent(part) if isinstance(part, Pronoun) else None)
    return second == opposite(first) and not is_of_some
