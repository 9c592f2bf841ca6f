"""Commands as lists of steps, and lists of steps as commands."""

from __future__ import annotations

from collections.abc import Sequence

from showtell.grammar.frames import And, Command


def steps_of(command: Command) -> tuple[Command, ...]:
    """Those of an ordered list, or else the command alone."""
    return command.steps if isinstance(command, And) and command.ordered else (command,)


def in_sequence(steps: Sequence[Command]) -> Command:
    """An ordered list, unless there is just one step."""
    return steps[0] if len(steps) == 1 else And(tuple(steps))
