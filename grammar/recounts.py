"""A command with another number in place of its own: "no, three", "make it three times"."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace

from showtell.grammar.frames import SAME_NOUN, Command, Description, Quantity, Repeat, Task, Term
from showtell.grammar.walking import find, replaced
from showtell.lexicon.immutable import immutable

_TIMES = "time"
_ONE = Description(SAME_NOUN, (), "any")


@immutable
class Recount:
    """The `whole` command with the new number. Against the old, it asks for a `difference` more, or a `surplus` less.

    `things` are what the old number counted, unless it counted times.
    """

    whole: Command
    difference: Command | None
    surplus: int
    things: Description | None


def recounted(command: Command, said: Term) -> Recount | None:
    """`None` unless the words are only a number, and the command has just one that it could replace."""
    counted = [each for each in find(command, Description) if isinstance(each.limit, int)]
    if not counted and isinstance(command, Task) and isinstance(one := command.object, Description):
        counted = [one] if one.limit == "any" else []
    said = replace(said, limit=1) if isinstance(said, Description) and said == _ONE else said
    match said, command, counted:
        case Description(noun, (), int(times), ()), Repeat(_, int(before)) as loop, _ if noun == _TIMES:
            return _recount(lambda count: replace(loop, times=count), before, times, None)
        case Description(noun, (), int(times), ()), Task(), _ if noun == _TIMES:
            return _recount(lambda count: Repeat(command, count), 1, times, None)
        case Quantity(number, "", None) | Description(_, (), int(number), ()), _, [
            Description(limit=limit) as things
        ] if number % 1 == 0 and getattr(said, "noun", SAME_NOUN) == SAME_NOUN and not find(command, Quantity):
            return _recount(
                lambda count: replaced(command, things, replace(things, limit=count, count=None)),
                limit if isinstance(limit, int) else 1,
                int(number),
                things,
            )
    return None


def _recount(with_count: Callable[[int], Command], before: int, now: int, things: Description | None) -> Recount:
    return Recount(with_count(now), with_count(now - before) if now > before else None, max(before - now, 0), things)
