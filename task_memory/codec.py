"""Knowledge as JSON, and back. Class and field names are the stored format, so renaming one needs a migration."""

from __future__ import annotations

import json
from dataclasses import fields, is_dataclass
from functools import cache
from types import NoneType, UnionType
from typing import Any, Literal, TypeVar, Union, cast, get_args, get_origin, get_type_hints

from grammar.frames import Ref
from task_memory.skills import Knowledge

_TAG = "is"
T = TypeVar("T")


def encode(known: object) -> str:
    """Knowledge, or any other frozen dataclass of tuples, frames and plain values."""
    return json.dumps(_plain(known), ensure_ascii=True, separators=(",", ":"))


def decode(text: str) -> Knowledge:
    """Raises `ValueError` if the text is not what `encode` writes."""
    return cast(Knowledge, decode_as(text, cast(Any, Knowledge)))


def decode_as(text: str, kind: type[T]) -> T:
    """Likewise, for a value of another type."""
    try:
        return cast(T, _typed(json.loads(text), kind))
    except (TypeError, RecursionError) as error:
        raise ValueError(str(error)) from error


def _plain(value: object) -> object:
    if isinstance(value, Ref):
        raise ValueError(f"the id {value.id!r} cannot be stored, since ids do not last")
    if isinstance(value, tuple):
        return [_plain(item) for item in value]
    if is_dataclass(value):
        given = {f.name: getattr(value, f.name) for f in fields(value) if getattr(value, f.name) != f.default}
        return {_TAG: type(value).__name__, **{name: _plain(item) for name, item in given.items()}}
    return value


@cache
def _options(hint: Any) -> tuple[Any, ...]:
    return get_args(hint) if get_origin(hint) in (Union, UnionType) else (hint,)


@cache
def _hints(kind: type) -> dict[str, Any]:
    return get_type_hints(kind)


def _typed(value: object, hint: Any) -> object:
    options = _options(hint)
    if isinstance(value, dict):
        for kind in options:
            if _is_record(kind) and kind.__name__ == value.get(_TAG):
                hints = _hints(kind)
                if strange := sorted(value.keys() - hints.keys() - {_TAG}):
                    raise ValueError(f"a {kind.__name__} has no {strange[0][:60]!r}")
                return kind(**{name: _typed(item, hints[name]) for name, item in value.items() if name != _TAG})
    elif isinstance(value, list):
        for kind in options:
            if get_origin(kind) is tuple:
                items = get_args(kind)[:1] * len(value) if ... in get_args(kind) else get_args(kind)
                if len(items) == len(value):
                    return tuple(map(_typed, value, items))
    elif any(_is_a(value, kind) for kind in options):
        return value
    raise ValueError(f"{str(value)[:60]!r} is out of place")


def _is_record(kind: Any) -> bool:
    return is_dataclass(kind) and kind is not Ref


def _is_a(value: object, kind: Any) -> bool:
    if get_origin(kind) is Literal:
        return value in get_args(kind)
    return type(value) is kind or (kind is float and type(value) is int) or (kind is NoneType and value is None)
