"""Looking through frames, and making changed copies of them."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import fields, is_dataclass, replace
from functools import cache
from operator import is_
from typing import Any, TypeVar, cast

T = TypeVar("T")

_PLAIN = frozenset({"str", "bool", "int", "float", "None", "tuple[str, ...]"})


@cache
def _inner_fields(kind: type) -> tuple[str, ...] | None:
    """Those that may hold a frame, to judge by their annotations. `None` if this is no type of frame."""
    if not (is_dataclass(kind) and fields(kind)):
        return None
    return tuple(field.name for field in fields(kind) if not _PLAIN.issuperset(str(field.type).split(" | ")))


def parts(frame: object) -> Iterator[object]:
    """The frame and everything inside it, outermost first and left to right."""
    waiting: list[Any] = [frame]
    while waiting:
        part = waiting.pop()
        if type(part) is tuple:
            waiting += part[::-1]
        elif (names := _inner_fields(part.__class__)) is not None:
            yield part
            for name in reversed(names):
                if inner := getattr(part, name):
                    waiting.append(inner)


def find(frame: object, kind: type[T]) -> list[T]:
    """The parts of one type."""
    return [part for part in parts(frame) if isinstance(part, kind)]


def rewritten(frame: T, change: Callable[[object], object | None]) -> T:
    """The frame with each part that `change` answers for replaced, and not looked into any further.

    What holds no such part stays the same object.
    """
    result: Any = frame
    if isinstance(frame, tuple):
        items = [rewritten(item, change) for item in frame]
        result = frame if all(map(is_, items, frame)) else tuple(items)
    elif (names := _inner_fields(result.__class__)) is not None and (result := change(frame)) is None:
        news = {}
        for name in names:
            if (old := getattr(frame, name)) and (new := rewritten(old, change)) is not old:
                news[name] = new
        result = replace(cast(Any, frame), **news) if news else frame
    return cast(T, result)


def replaced(frame: T, old: object, new: object) -> T:
    """A copy with `new` wherever `old` stood."""
    return rewritten(frame, lambda part: new if part == old else None)


def replaced_once(frame: T, old: object, new: object) -> T:
    """A copy with `new` in place of the very object `old`. Parts that only equal it stay."""
    return rewritten(frame, lambda part: new if part is old else None)
