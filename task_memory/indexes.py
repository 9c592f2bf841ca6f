"""Indexes over things, which a scene takes over from the scene before it and updates for what has changed."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterable, Mapping
from functools import partial
from itertools import count, islice
from operator import indexOf
from typing import Generic, TypeAlias, TypeVar

from showtell.task_memory.revisions import differing, keeps_order

T = TypeVar("T")
_FEW = 3
_MOST_SORTS = 64
"""Past this many, the index that has gone unused longest is dropped."""

Keys: TypeAlias = Callable[[T], Iterable[Hashable]]
"""The keys under which an index files a value."""
Index: TypeAlias = Mapping[Hashable, Mapping[str, T]]
"""For each key, its values by their ids, in the order of the scene. It never changes."""


class Indexes(Generic[T]):
    """The latest index of each sort, shared by scenes that were made from one another."""

    def __init__(self) -> None:
        self._latest: dict[Keys[T], tuple[Mapping[str, T], Index[T]]] = {}

    def of(self, values: Mapping[str, T], keys: Keys[T]) -> Index[T]:
        old, index = self._latest.pop(keys, ({}, {}))
        if not keeps_order(old, values) or 2 * len(changed := differing(old, values)) > len(values):
            index = _built(values, keys)
        elif changed:
            index = _updated(index, old, values, changed, keys)
        self._latest[keys] = (values, index)
        if len(self._latest) > _MOST_SORTS:
            del self._latest[next(iter(self._latest))]
        return index


def _built(values: Mapping[str, T], keys: Keys[T]) -> Index[T]:
    index: dict[Hashable, dict[str, T]] = {}
    for id, value in values.items():
        for key in keys(value):
            index.setdefault(key, {})[id] = value
    return index


def _updated(
    index: Index[T], old: Mapping[str, T], new: Mapping[str, T], changed: list[str], keys: Keys[T]
) -> Index[T]:
    copies: dict[Hashable, dict[str, T]] = {}
    grown: set[Hashable] = set()
    for id in changed:
        before, now = (set(keys(values[id])) for values in (old, new))
        for key in before | now:
            if key not in copies:
                copies[key] = dict(index.get(key, {}))
            if key in now:
                copies[key][id] = new[id]
            else:
                del copies[key][id]
        grown |= now - before
    # The order must not depend on which scenes came before, or a replay could choose other things.
    if unordered := [key for key in grown if not _ends_in_order(copies[key], new, len(changed))]:
        rank = dict(zip(new, count()))
        for key in unordered:
            ids = sorted(copies[key], key=rank.__getitem__)
            copies[key] = dict(zip(ids, map(copies[key].__getitem__, ids), strict=True))
    updated = {**index, **copies}
    for key in (key for key, values in copies.items() if not values):
        del updated[key]
    return updated


def _ends_in_order(some: dict[str, T], values: Mapping[str, T], added: int) -> bool:
    """Whether the ids that were added last stand where they belong. With many of them, it is quicker to assume not."""
    last = list(islice(reversed(some), added + 1))
    return len(last) == 1 or (added <= _FEW and last == sorted(last, key=partial(indexOf, values), reverse=True))
