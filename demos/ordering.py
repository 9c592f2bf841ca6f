"""The order among steps: what demonstrations agree on, and what the steps themselves require (Gustavsson §III-D)."""

from __future__ import annotations

from collections.abc import Collection, Iterator, Sequence
from itertools import accumulate, combinations
from typing import TypeAlias

from showtell.grammar.frames import Achieve, And, Command, Description, Holds, InRange, Slot, Spot, Task, Term
from showtell.grammar.walking import parts

PartialOrder: TypeAlias = set[tuple[int, int]]
"""Pairs of positions in a list of steps, the earlier first."""


def in_order(steps: Sequence[Command], ordered: bool = True) -> Command:
    """The steps as one command, with no needless nesting."""
    flat = [
        inner
        for step in steps
        for inner in (step.steps if isinstance(step, And) and step.ordered == ordered else [step])
    ]
    return flat[0] if len(flat) == 1 else And(tuple(flat), ordered)


def as_body(command: Command) -> And:
    return command if isinstance(command, And) else And((command,))


def leaves(command: Command) -> Iterator[Command]:
    """The steps of a body, however they are grouped."""
    if isinstance(command, And):
        for step in command.steps:
            yield from leaves(step)
    else:
        yield command


def arranged(steps: Sequence[Command], order: PartialOrder) -> Command:
    """Nested sequences and free groups that keep the order. Where no nesting is exact, it is stricter than need be."""
    return _nested(list(range(len(steps))), steps, _closed(order | _required(steps), len(steps)))


def _closed(order: PartialOrder, count: int) -> PartialOrder:
    """With every pair that follows from two others."""
    later: list[set[int]] = [set() for _ in range(count)]
    for a, b in sorted(order, key=lambda pair: (-pair[0], pair[1])):
        if b not in later[a]:
            later[a] |= {b, *later[b]}
    return {(a, b) for a in range(count) for b in later[a]}


def _nested(chosen: list[int], steps: Sequence[Command], order: PartialOrder) -> Command:
    if len(chosen) <= 1:
        return steps[chosen[0]] if chosen else And(())
    groups = _independent(chosen, order)
    if len(groups) > 1:
        return in_order([_nested(group, steps, order) for group in groups], ordered=False)
    # A cut has every step before it ordered before every step after it, so no unordered pair reaches across it.
    partners = (max(m for m in range(n, len(chosen)) if (a, chosen[m]) not in order) for n, a in enumerate(chosen))
    cuts = [n + 1 for n, reach in enumerate(accumulate(partners, max)) if reach == n < len(chosen) - 1]
    if cuts:
        layers = [chosen[start:stop] for start, stop in zip([0, *cuts], [*cuts, len(chosen)], strict=True)]
    else:
        first = [b for b in chosen if not any((a, b) in order for a in chosen)]
        layers = [first, [index for index in chosen if index not in first]]
    return in_order([_nested(layer, steps, order) for layer in layers])


def _independent(chosen: Collection[int], order: PartialOrder) -> list[list[int]]:
    groups: list[list[int]] = []
    for index in chosen:
        linked = [group for group in groups if any((earlier, index) in order for earlier in group)]
        groups = [group for group in groups if group not in linked]
        groups.append(sorted([index, *(member for group in linked for member in group)]))
    return sorted(groups)


def _required(steps: Sequence[Command]) -> PartialOrder:
    """Two steps keep their order if one changes a thing that the other is about."""
    changed, named = [_changed(step) for step in steps], [_named(step) for step in steps]
    return {(a, b) for a, b in combinations(range(len(steps)), 2) if changed[a] & named[b] or changed[b] & named[a]}


def _changed(step: Command) -> set[Term]:
    found: set[Term] = set()
    for part in parts(_without_ranges(step)):
        match part:
            case Task(_, thing) if thing:
                found.add(thing)
            case Holds(_, (thing, *_)) | InRange(_, (thing, *_)) if not isinstance(thing, Spot):
                found.add(thing)
    return found


def _named(step: Command) -> set[Term]:
    return {part for part in parts(_without_ranges(step)) if isinstance(part, Description | Slot)}


def _without_ranges(step: Command) -> object:
    return step.condition if isinstance(step, Achieve) else step
