"""Looking through frames, and making changed copies of them."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import fields, is_dataclass, replace
from functools import cache
from typing import Any, TypeVar, cast

T = TypeVar("T")


@cache
def _field_names(kind: type) -> tuple[str, ...]:
    return tuple(field.name for field in fields(kind)) if is_dataclass(kind) else ()


def parts(frame: object) -> Iterator[object]:
    """The frame and everything inside it, outermost first and left to right."""
    if isinstance(frame, tuple):
        for item in frame:
            yield from parts(item)
    elif names := _field_names(cast(Any, type(frame))):
        yield frame
        for name in names:
            yield from parts(getattr(frame, name))


def find(frame: object, kind: type[T]) -> list[T]:
    """The parts of one type."""
    return [part for part in parts(frame) if isinstance(part, kind)]


def rewritten(frame: T, change: Callable[[object], object | None]) -> T:
    """A copy in which each part that `change` answers for is replaced, and not looked into any further."""
    if isinstance(frame, tuple):
        return cast(T, tuple(rewritten(item, change) for item in frame))
    names = _field_names(cast(Any, type(frame)))
    if not names:
        return frame
    if (changed := change(frame)) is not None:
        return cast(T, changed)
    return cast(T, replace(cast(Any, frame), **{name: rewritten(getattr(frame, name), change) for name in names}))


def replaced(frame: T, old: object, new: object) -> T:
    """A copy with `new` wherever `old` stood."""
    return rewritten(frame, lambda part: new if part == old else None)
