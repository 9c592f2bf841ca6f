"""The decorator for value types: a dataclass that is quick to define and quick to make."""

from __future__ import annotations

from dataclasses import dataclass, field, fields
from operator import attrgetter
from typing import Any, TypeVar, cast, dataclass_transform

T = TypeVar("T")


@dataclass_transform(frozen_default=True, field_specifiers=(field,))
def immutable(cls: type[T]) -> type[T]:
    """Like `dataclass(frozen=True, slots=True)`, but it is mypy that refuses a write to a field.

    A frozen dataclass compiles six methods, which for hundreds of types was a quarter of the start-up, and sets each
    field by a call. This compiles `__init__` alone. Public types stay frozen, since their users may not run mypy.
    """
    made: Any = dataclass(slots=True, eq=False, repr=False)(cls)
    compared = attrgetter("__class__", *(each.name for each in fields(made) if each.compare))
    hashed = attrgetter("__class__", *(each.name for each in fields(made) if each.compare and each.hash is not False))

    def equals(self: T, other: object) -> bool:
        return compared(self) == compared(other) if other.__class__ is self.__class__ else NotImplemented

    for name, method in (("__eq__", equals), ("__hash__", lambda self: hash(hashed(self))), ("__repr__", _shown)):
        if vars(made).get(name) is None:
            setattr(made, name, method)
    return cast("type[T]", made)


def _shown(value: Any) -> str:
    shown = (f"{each.name}={getattr(value, each.name)!r}" for each in fields(value) if each.repr)
    return f"{type(value).__qualname__}({', '.join(shown)})"
