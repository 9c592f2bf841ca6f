"""Knowledge as JSON, and back.

A record is an object whose "is" is its type's tag, and a field at its default is left out. So the tags, the names of
fields and their defaults are the stored format: `tests/task_memory/test_store_vocabulary.py` pins them.
"""

from __future__ import annotations

import json
from collections.abc import Callable
from dataclasses import MISSING, fields, is_dataclass
from functools import cache
from types import UnionType
from typing import Any, Literal, TypeVar, Union, cast, get_args, get_origin, get_type_hints

from showtell.grammar import frames
from showtell.grammar.frames import Ref
from showtell.lexicon.immutable import immutable
from showtell.task_memory import bans, scene, skills, wordings
from showtell.task_memory.skills import Knowledge

DEEPEST = 100
"""Levels of JSON. Frames are compared, worded and compiled by recursion, which this keeps within Python's limit."""
LARGEST_NUMBER = 1e15

_TAG = "is"
_NEVER_EMPTY = frozenset({"items", "conditions", "verb", "noun", "word", "relation", "said"})
_NEVER_NEGATIVE = frozenset({"times", "seconds", "every", "limit"})

T = TypeVar("T")

TAGS: dict[type, str] = {
    bans.Ban: "Ban",
    bans.Permission: "Permission",
    frames.Achieve: "Achieve",
    frames.AllOf: "AllOf",
    frames.And: "And",
    frames.AnyOf: "AnyOf",
    frames.Description: "Description",
    frames.Expected: "Expected",
    frames.Group: "Group",
    frames.Holds: "Holds",
    frames.If: "If",
    frames.InRange: "InRange",
    frames.Later: "Later",
    frames.Negated: "Negated",
    frames.Not: "Not",
    frames.Occasion: "Occasion",
    frames.Or: "Or",
    frames.Pronoun: "Pronoun",
    frames.Quantity: "Quantity",
    frames.Region: "Region",
    frames.Repeat: "Repeat",
    frames.Role: "Role",
    frames.Slot: "Slot",
    frames.Spot: "Spot",
    frames.Task: "Task",
    frames.Words: "Words",
    scene.Location: "Location",
    scene.Thing: "Thing",
    skills.Assertion: "Assertion",
    skills.Evidence: "Evidence",
    skills.Noun: "Noun",
    skills.PlaceName: "PlaceName",
    skills.Rule: "Rule",
    skills.Schedule: "Schedule",
    skills.Skill: "Skill",
    skills.Verb: "Verb",
    wordings.Wording: "Wording",
}
"""What each type is stored as. A class may be renamed, but its tag may not."""


def stored_as(tag: str) -> Callable[[type[T]], type[T]]:
    """Gives a tag to a record type of a folder above this one."""

    def tagged(kind: type[T]) -> type[T]:
        TAGS[kind] = tag
        return kind

    return tagged


def encode(known: object) -> str:
    """Knowledge, or any other frozen dataclass of tuples, frames and plain values."""
    return json.dumps(_plain(known), ensure_ascii=True, separators=(",", ":"))


def decode(text: str) -> Knowledge:
    """Raises `ValueError` if the text is not what `encode` writes, or holds a value that could not be used."""
    return cast(Knowledge, decode_as(text, cast(Any, Knowledge)))


def decode_as(text: str, kind: type[T]) -> T:
    """Likewise, for a value of another type. Only records of the types that may stand in one can come out of it."""
    try:
        return cast(T, _typed(json.loads(text, object_pairs_hook=_object), _shape(cast(Any, kind)), "value", 0))
    except RecursionError:
        raise _too_deep() from None
    except TypeError as error:
        raise ValueError(str(error)) from error


def _plain(value: object) -> object:
    if isinstance(value, Ref):
        raise ValueError(f"the id {value.id!r} cannot be stored, since ids do not last")
    if isinstance(value, str):
        return _unicode(value)
    if isinstance(value, tuple):
        return [_plain(item) for item in value]
    if is_dataclass(value):
        given = ((name, getattr(value, name), default) for name, default in _defaults(value.__class__))
        return {_TAG: TAGS[type(value)], **{name: _plain(item) for name, item, default in given if item != default}}
    return value


@cache
def _defaults(kind: type) -> list[tuple[str, object]]:
    return [(f.name, f.default) for f in fields(kind)]


@immutable
class _Shape:
    """What a type hint allows: records by their tag, the items of tuples, plain types, and single words."""

    records: dict[object, type]
    tuples: tuple[tuple[Any, ...], ...]
    types: frozenset[type]
    words: frozenset[object]


@cache
def _shape(hint: Any) -> _Shape:
    options = get_args(hint) if get_origin(hint) in (Union, UnionType) else (hint,)
    return _Shape(
        {TAGS[kind]: kind for kind in options if isinstance(kind, type) and kind in TAGS},
        tuple(get_args(kind) for kind in options if get_origin(kind) is tuple),
        frozenset((*options, int) if float in options else options),
        frozenset(word for kind in options if get_origin(kind) is Literal for word in get_args(kind)),
    )


@cache
def _fields(kind: type) -> tuple[dict[str, _Shape], frozenset[str]]:
    """The shape of each field, and those that have no default."""
    hints = get_type_hints(kind)
    needed = (f.name for f in fields(kind) if f.default is MISSING and f.default_factory is MISSING)
    return {f.name: _shape(hints[f.name]) for f in fields(kind)}, frozenset(needed)


def _object(pairs: list[tuple[str, object]]) -> dict[str, object]:
    if len(record := dict(pairs)) < len(pairs):
        raise ValueError("a record has a field twice")
    return record


def _typed(value: object, shape: _Shape, name: str, depth: int) -> object:
    if depth > DEEPEST:
        raise _too_deep()
    if isinstance(value, dict):
        if isinstance(tag := value.get(_TAG), str) and tag in shape.records:
            return _record(shape.records[tag], value, depth)
    elif isinstance(value, list):
        for hints in shape.tuples:
            shapes = [_shape(hints[0])] * len(value) if ... in hints else [*map(_shape, hints)]
            if len(shapes) == len(value) and (value or name not in _NEVER_EMPTY):
                return tuple([_typed(item, its, name, depth + 1) for item, its in zip(value, shapes, strict=True)])
    elif type(value) in shape.types or value in shape.words:
        if not _is_usable(value, name):
            raise ValueError(f'the "{name}" is empty or out of range')
        return value
    raise ValueError(f'the "{name}" cannot be {json.dumps(value)[:60]}')


def _record(kind: type, given: dict[str, object], depth: int) -> object:
    shapes, needed = _fields(kind)
    if strange := given.keys() - shapes.keys() - {_TAG}:
        raise ValueError(f"a {TAGS[kind]} has no {json.dumps(min(strange))[:60]}, but only {', '.join(shapes)}")
    if missing := needed - given.keys():
        raise ValueError(f'a {TAGS[kind]} lacks its "{min(missing)}"')
    return kind(**{name: _typed(item, shapes[name], name, depth + 1) for name, item in given.items() if name != _TAG})


def _is_usable(value: object, name: str) -> bool:
    if isinstance(value, str):
        return _unicode(value) == value and (name not in _NEVER_EMPTY or bool(value.strip()))
    if isinstance(value, int | float):
        return abs(value) < LARGEST_NUMBER and (value >= 0 or name not in _NEVER_NEGATIVE)  # NaN fails it too.
    return True


def _unicode(text: str) -> str:
    """Bytes of a file's name that are not UTF-8 reach Python as characters that cannot be printed or stored."""
    return text if text.isascii() else text.encode(errors="replace").decode()


def _too_deep() -> ValueError:
    return ValueError(f"it is nested more than {DEEPEST} deep")
