"""The decorators for internal types: dataclasses that are quick to define and quick to make."""

from __future__ import annotations

from dataclasses import dataclass, field, fields
from functools import cached_property
from operator import attrgetter
from typing import Any, TypeVar, cast, dataclass_transform

T = TypeVar("T")


@dataclass_transform(frozen_default=True, field_specifiers=(field,))
def immutable(cls: type[T]) -> type[T]:
    """Like `dataclass(frozen=True, slots=True)`, but it is mypy that refuses a write to a field.

    A frozen dataclass compiles six methods, which for hundreds of types was a quarter of the start-up, and sets each
    field by a call. This compiles `__init__` alone, at its first use. Public types stay frozen, since their users may
    not run mypy.
    """
    made: Any = mutable(cls)
    compared = attrgetter("__class__", *(each.name for each in fields(made) if each.compare))
    hashed = attrgetter("__class__", *(each.name for each in fields(made) if each.compare and each.hash is not False))

    def equals(self: T, other: object) -> bool:
        return compared(self) == compared(other) if other.__class__ is self.__class__ else NotImplemented

    for name, method in (("__eq__", equals), ("__hash__", lambda self: hash(hashed(self)))):
        if vars(made).get(name) is None:
            setattr(made, name, method)
    return cast("type[T]", made)


@dataclass_transform(frozen_default=True, eq_default=False, field_specifiers=(field,))
def unique(cls: type[T]) -> type[T]:
    """Like `immutable`, for a type whose instances are equal only to themselves."""
    return mutable(cls)


@dataclass_transform(eq_default=False, field_specifiers=(field,))
def mutable(cls: type[T]) -> type[T]:
    """Like `dataclass(slots=True, eq=False)`."""
    cls.__doc__ = cls.__doc__ or cls.__name__  # Or `dataclass` works out a signature for it, which is slow.
    slots = cached_property not in map(type, vars(cls).values())  # That keeps its value in `__dict__`.
    made: Any = dataclass(slots=slots, init=False, eq=False, repr=False)(cls)
    made.__init__ = _PendingInit(made)
    made.__repr__ = vars(made).get("__repr__", _shown)
    return cast("type[T]", made)


class _PendingInit:
    """Stands for a dataclass's `__init__`, until it is looked up. Then a subclass is made to lend the real one."""

    def __init__(self, kind: type) -> None:
        self._kind: Any = kind

    def __get__(self, instance: object, owner: type) -> object:
        lender: type = dataclass(eq=False, repr=False)(type(self._kind.__name__, (self._kind,), {"__doc__": "-"}))
        self._kind.__init__ = vars(lender)["__init__"]
        return self._kind.__init__.__get__(instance, owner)


def _shown(value: Any) -> str:
    shown = (f"{each.name}={getattr(value, each.name)!r}" for each in fields(value) if each.repr)
    return f"{type(value).__qualname__}({', '.join(shown)})"
