"""What every plan for a goal needs, as disjunctive action landmarks: sets of operators, of each of which it has one."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterable
from dataclasses import field
from itertools import islice
from typing import TypeAlias, TypeVar

from showtell.agent.planning.failures import Blocked, Failure
from showtell.agent.planning.operators import (
    Operator,
)
from showtell.grammar.frames import (
    Condition,
)
from showtell.lexicon.immutable import mutable

Landmarks: TypeAlias = dict[frozenset[Hashable], float]
MOST_CHOICES = 4
"""Of the things or alternatives that would do, only the most promising are searched."""
_MOST_WEIGHED = 24
T = TypeVar("T")


@mutable
class Needs:
    """`helpful` has the operators that can be applied now, each with what it is for."""

    landmarks: Landmarks = field(default_factory=dict)
    helpful: dict[Operator, Condition] = field(default_factory=dict)
    grasped: frozenset[str] = frozenset()
    """The things that every plan takes into the gripper."""


NOTHING = Needs()


def lower_bound(landmarks: Landmarks) -> float:
    """One operator may meet several landmarks, so those that overlap count once."""
    total, used = 0.0, set[Hashable]()
    for keys in sorted(landmarks, key=landmarks.__getitem__, reverse=True):
        if used.isdisjoint(keys):
            total += landmarks[keys]
            used |= keys
    return total


def both(one: Needs, other: Needs) -> Needs:
    if one is NOTHING or other is NOTHING:
        return other if one is NOTHING else one
    return Needs(one.landmarks | other.landmarks, _helpful((one, other)), one.grasped | other.grasped)


def either(goal: Condition, options: list[Needs | Failure]) -> Needs | Failure:
    """What is needed whichever option is taken. With none, the innermost obstacle, which a person can remove."""
    possible = [needs for needs in options if isinstance(needs, Needs) and needs is not NOTHING]
    if not possible:
        cause = next((failure for failure in options if not isinstance(failure, Needs)), None)
        return cause if isinstance(cause, Blocked) else Blocked(goal, cause)
    if len(possible) == 1:
        return possible[0]
    shared = {keys: cost for keys, cost in possible[0].landmarks.items() if all(keys in o.landmarks for o in possible)}
    shared = {keys: min(needs.landmarks[keys] for needs in possible) for keys in shared}
    own = [{keys: cost for keys, cost in needs.landmarks.items() if keys not in shared} for needs in possible]
    if least := min(map(lower_bound, own)):
        shared[frozenset().union(*(keys for landmarks in own for keys in landmarks))] = least
    return Needs(shared, _helpful(possible), frozenset.intersection(*(needs.grasped for needs in possible)))


def most_promising(options: Iterable[T], weigh: Callable[[T], Needs | Failure]) -> list[T]:
    """The most promising few. If none will do, the first, which shows why."""
    weighed: list[tuple[float, T]] = []
    first: list[T] = []
    for option in islice(options, 10 * _MOST_WEIGHED):
        first = first or [option]
        if isinstance(needs := weigh(option), Needs):
            weighed.append((lower_bound(needs.landmarks), option))
            if len(weighed) == _MOST_WEIGHED:
                break
    return [option for _, option in sorted(weighed, key=lambda each: each[0])[:MOST_CHOICES]] or first


def _helpful(options: Iterable[Needs]) -> dict[Operator, Condition]:
    """Each operator keeps the first purpose that it was found for."""
    helpful: dict[Operator, Condition] = {}
    for needs in options:
        helpful |= {operator: why for operator, why in needs.helpful.items() if operator not in helpful}
    return helpful
