"""A scene's things as a revision of those before, so that what has changed is found without a look at the rest."""

from __future__ import annotations

from collections.abc import Mapping
from itertools import compress
from operator import is_not
from typing import TypeVar

T = TypeVar("T")

_REMEMBERED = 12


class Revision(dict[str, T]):
    """Values with some of them changed or added. It is never changed afterwards."""

    __slots__ = ("since",)

    def __init__(self, values: Mapping[str, T], changes: Mapping[str, T]) -> None:
        super().__init__(values)
        self.update(changes)
        earlier = list(values.since.items())[:_REMEMBERED] if isinstance(values, Revision) else []
        ids = tuple(changes)
        self.since: dict[object, tuple[str, ...]] = {object(): (), **{mark: more + ids for mark, more in earlier}}
        """Under a mark for itself and for each of its latest forebears, the ids that have been changed since."""

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Revision):
            return super().__eq__(other)
        return all(id in self and id in other and self[id] == other[id] for id in differing(self, other))

    def __ne__(self, other: object) -> bool:
        return not self == other


def differing(old: Mapping[str, T], new: Mapping[str, T]) -> list[str]:
    """The ids that were added or removed, or have another object. No object stands under two ids."""
    if old is new:
        return []
    if (revised := _revised(old, new)) is not None:
        return [id for id in dict.fromkeys(revised) if old.get(id) is not new.get(id)]
    if len(old) == len(new):
        changed = list(compress(new, map(is_not, old.values(), new.values())))
        if all(id in old for id in changed):
            return [id for id in changed if old[id] is not new[id]]
    return [*(id for id, value in new.items() if old.get(id) is not value), *(id for id in old if id not in new)]


def keeps_order(old: Mapping[str, T], new: Mapping[str, T]) -> bool:
    """Whether they have the same ids, in the same order."""
    revised = _revised(old, new)
    if revised is None or not all(id in old and id in new for id in revised):
        return list(old) == list(new)
    return True


def _revised(old: Mapping[str, T], new: Mapping[str, T]) -> tuple[str, ...] | None:
    """The ids that either has changed since their latest common forebear, if they know of one."""
    if isinstance(old, Revision) and isinstance(new, Revision):
        return next((old.since[mark] + ids for mark, ids in new.since.items() if mark in old.since), None)
    return None
