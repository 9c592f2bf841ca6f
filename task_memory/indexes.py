"""Indexes over things, which a scene takes over from the scene before it and updates for what has changed."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterable, Mapping
from itertools import compress, count
from operator import is_not
from typing import Generic, TypeAlias, TypeVar

T = TypeVar("T")

Keys: TypeAlias = Callable[[T], Iterable[Hashable]]
"""The keys under which an index files a value."""
Index: TypeAlias = Mapping[Hashable, Mapping[str, T]]
"""For each key, its values by their ids, in the order of the scene. It never changes."""


def differing(old: Mapping[str, T], new: Mapping[str, T]) -> list[str]:
    """The ids that were added or removed, or have another object."""
    if old is new:
        return []
    if list(old) == list(new):
        return list(compress(new, map(is_not, old.values(), new.values())))
    return [*(id for id, value in new.items() if old.get(id) is not value), *(id for id in old if id not in new)]


class Indexes(Generic[T]):
    """The latest index of each sort, shared by scenes that were made from one another."""

    def __init__(self) -> None:
        self._latest: dict[Keys[T], tuple[Mapping[str, T], Index[T]]] = {}

    def of(self, values: Mapping[str, T], keys: Keys[T]) -> Index[T]:
        old, index = self._latest.get(keys, ({}, {}))
        if changed := differing(old, values):
            is_new = 2 * len(changed) > len(values)
            index = _built(values, keys) if is_new else _updated(index, old, values, changed, keys)
        self._latest[keys] = (values, index)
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
        before, now = (set(keys(values[id])) if id in values else set() for values in (old, new))
        for key in before | now:
            if key not in copies:
                copies[key] = dict(index.get(key, {}))
            if key in now:
                copies[key][id] = new[id]
            else:
                del copies[key][id]
        grown |= now - before
    # The order must not depend on which scenes came before, or a replay could choose other things.
    if unordered := [key for key in grown if len(copies[key]) > 1]:
        rank = dict(zip(new, count()))
        for key in unordered:
            ids = sorted(copies[key], key=rank.__getitem__)
            copies[key] = dict(zip(ids, map(copies[key].__getitem__, ids), strict=True))
    updated = {**index, **copies}
    for key in (key for key, values in copies.items() if not values):
        del updated[key]
    return updated
