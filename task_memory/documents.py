"""A YAML or JSON document, read into typed values, with every complaint pointing at its file and line.

    class Action(msgspec.Struct, frozen=True):
        phrases: tuple[str, ...]
        seconds: NotNegative = 0.0

    document = read_document(path)
    actions = document.convert(dict[str, Action])
    raise document.error(("cap", "phrases", 1), "this phrase lacks {tube}.")

msgspec checks the types and their `Meta` constraints. This module first takes each value as people write it: a
struct's keys and a `Literal` in any letter case, `yes` for true, a decimal comma, one value for a list of one, and a
key with no value for one left out. A struct refuses an unknown key. A field of the type `Document` is left as it is.
"""

from __future__ import annotations

import json
import math
import re
import unicodedata
from collections import Counter
from collections.abc import Collection, Mapping
from dataclasses import field
from functools import cache
from pathlib import Path
from types import NoneType, UnionType
from typing import Annotated, Any, Literal, TypeAlias, TypeVar, Union, get_args, get_origin, overload

import msgspec
from msgspec import Meta, Struct
from msgspec.structs import FieldInfo

from showtell.lexicon.errors import BadInput
from showtell.lexicon.hints import FLAGS, UNPRINTABLE, hint, nearest, quoted, typed_number
from showtell.lexicon.immutable import immutable
from showtell.task_memory.texts import read_text
from showtell.task_memory.yaml_text import BARE, MAX_BYTES, KeyPath, error_at, load

T = TypeVar("T")

MAX_TEXT = 500
"""Characters, where a field's `Meta` has no `max_length` of its own."""
MAX_NUMBER = 1e6

Number: TypeAlias = Annotated[float, Meta(ge=-MAX_NUMBER, le=MAX_NUMBER)]
NotNegative: TypeAlias = Annotated[float, Meta(ge=0, le=MAX_NUMBER)]
Count: TypeAlias = Annotated[int, Meta(ge=0, le=int(MAX_NUMBER))]

_UNSEEN = re.compile(r"[\u200b\u202a-\u202e\u2066-\u2069\ufeff\ufffe\uffff]")
"""These would make a word differ from what it looks like."""
_THOUSANDS = re.compile(r"[-+\N{MINUS SIGN}\N{EN DASH}]?[1-9]\d{0,2},\d{3}")
_LISTS = (tuple, list, frozenset)


def read_document(path: Path, most_bytes: int = MAX_BYTES) -> Document:
    return parse_document(read_text(path, most_bytes), str(path))


def parse_document(text: str, source: str = "") -> Document:
    """Errors name the `source` and the line, if a source is given."""
    content, lines = load(text, source)
    return Document(content, source, lines)


def parse_json(text: str, source: str, line: int = 0) -> Document:
    """For JSON in bulk, which YAML's parser reads slowly. All of it counts as that `line`, and NaN is `None`."""
    try:
        return Document(_JSON.decode(text), source, {(): line})
    except json.JSONDecodeError as error:
        cause = f"this is not JSON ({error.msg.removesuffix(' at')} at column {error.colno})."
        raise error_at(source, line or error.lineno, cause) from None
    except RecursionError:
        raise error_at(source, line, "this is nested too deeply.") from None
    except KeyError as error:
        raise error_at(source, line, f"{quoted(error.args[0])} is given twice.") from None


def _without_repeats(pairs: list[tuple[str, object]]) -> dict[str, object]:
    if len(entries := dict(pairs)) < len(pairs):
        raise KeyError(Counter(key for key, _ in pairs).most_common(1)[0][0])
    return entries


# Whole numbers are read as floats too, since a very long one is slow to convert, and then overflows.
_JSON = json.JSONDecoder(object_pairs_hook=_without_repeats, parse_int=float, parse_constant=lambda _: None)


class Document:
    """Plain data, or a part of it, that knows where it was written. `Document(text)` is a value that was typed."""

    __slots__ = ("_lines", "_path", "content", "source")

    def __init__(
        self, content: object, source: str = "", lines: Mapping[KeyPath, int] | None = None, path: KeyPath = ()
    ) -> None:
        self.content, self.source, self._lines, self._path = content, source, lines or {}, path

    def at(self, *path: str | int) -> Document:
        """The part at a path, whose keys may be in any letter case. One that is not there has no content."""
        part = self
        for step in path:
            match part.content:
                case dict(entries) if isinstance(step, str):
                    key = step if step in entries else next((k for k in entries if caseless(k) == caseless(step)), step)
                    part = part.part(key, entries.get(key))
                case list(items) if isinstance(step, int) and step < len(items):
                    part = part.part(step, items[step])
                case content:
                    part = part.part(step, content if step == 0 else None)
        return part

    def part(self, step: str | int, content: object) -> Document:
        """That content, as if it were written one step down from here."""
        return Document(content, self.source, self._lines, (*self._path, step))

    def error(self, path: KeyPath, cause: str) -> BadInput:
        """It reads "file, line N: cause", with the line of as much of the path as is there."""
        path = self.at(*path)._path
        while path and path not in self._lines:
            path = path[:-1]
        return error_at(self.source, self._lines.get(path, 0), cause)

    def items(self) -> list[Document]:
        """The items of a list. A single value counts as a list of one."""
        if isinstance(self.content, list):
            return [self.part(index, item) for index, item in enumerate(self.content)]
        return [] if self.content is None else [self]

    def required(self, key: str, what: str) -> Document:
        """The part at a key of a mapping that may have any others."""
        if (part := self.at(key)).content is None:
            keys = self.convert(dict[str, Document], what)
            near = nearest(key, (other for other in keys if caseless(other) != caseless(key)), 0.7)
            raise self.error(
                (), f"{what} needs {quoted(key)}." + (f" Is {quoted(near)} meant to be that?" if near else "")
            )
        return part

    def among(self, ids: Collection[str], what: str) -> str:
        """The one of the ids that this text names, in any letter case."""
        if isinstance(self.content, str) and self.content in ids:
            return self.content
        word = self.convert(str, "an id")
        if len(alike := [id for id in ids if caseless(id) == caseless(word)]) != 1:
            raise self.error((), f"{quoted(word)} is not among {what}.{hint(word, ids)}")
        return alike[0]

    def check_not_stray(self, key: str, what: str) -> None:
        """Refuses a key that is a slip of the pen: the 5 of `{x: 0,5}`, or all of `{x:5}`."""
        if key.isdigit() and self.at(key).content is BARE:
            raise self.error((key,), f'{what} has a stray "{key}". Write numbers with a decimal point, not a comma.')
        if ":" in key:
            raise self.error((key,), f"{what} needs a space after the colon in {quoted(key)}.")

    @overload
    def convert(self, kind: type[T], what: str = ...) -> T: ...
    @overload
    def convert(self, kind: object, what: str = ...) -> Any: ...
    def convert(self, kind: object, what: str = "the file") -> Any:
        """The content as a value of that type, or else `BadInput`, in which it is called `what`."""
        return self._converted(_schema(kind), what, "")

    def _converted(self, schema: _Schema, name: str, owner: str) -> object:
        if schema.choices:
            if self.content is None and schema.optional:
                return None
            schema = min(schema.choices, key=self._misfit)
        if schema.base is Document:
            return self
        what = f"{name} of {owner}" if owner.startswith('"') else name
        value = self._tidied(schema, name, owner, what)
        try:
            return msgspec.convert(value, schema.kind)
        except (msgspec.ValidationError, UnicodeEncodeError) as error:
            if schema.fields:  # Its fields are right, so this is from its own `__post_init__`.
                raise self.error((), str(error)) from None
            raise self._wanted(schema, what) from None

    def _misfit(self, schema: _Schema) -> int:
        """How badly one choice of a union suits what is written."""
        if schema.base is dict or schema.fields:
            return 0 if isinstance(self.content, dict) else 4
        if schema.base in _LISTS:
            return 0 if isinstance(self.content, list) else 3
        if isinstance(self.content, dict | list):
            return 5
        value = _scalar(self.content, schema)
        return 1 if schema.base is str else 0 if type(value) is schema.base or value in schema.options else 2

    def _tidied(self, schema: _Schema, name: str, owner: str, what: str) -> object:
        content = self.content
        if schema.fields or schema.base is dict:
            if not isinstance(content, dict | None):
                raise self._wanted(schema, name)
            return self._fields(schema, content or {}, name) if schema.fields else self._entries(schema, name)
        if schema.base in _LISTS:
            items = self.items()
            if schema.length not in (None, len(items)):
                raise self._wanted(schema, what)
            parts = schema.parts if schema.length else schema.parts * len(items)
            return [item._converted(part, name, owner) for item, part in zip(items, parts, strict=True)]
        if isinstance(content, str) and schema.base is str:
            return self._text(content, schema, what)
        if isinstance(content, str) and schema.base in (int, float) and _THOUSANDS.fullmatch(content):
            readings = " or ".join(content.replace(",", mark) for mark in (".", ""))
            raise self.error((), f'{what} is "{content}", which could be {readings}. Write one of those.')
        return _scalar(content, schema)

    def _text(self, written: str, schema: _Schema, what: str) -> str:
        text = unicodedata.normalize("NFC", " ".join(written.split()))
        if bad := UNPRINTABLE.search(text) or _UNSEEN.search(text):
            raise self.error((), f"{what} has the invisible character U+{ord(bad[0]):04X} in it.")
        if len(text) > (most := schema.meta.max_length or MAX_TEXT):
            raise self.error((), f"{what} must be at most {most} characters long.")
        if not text:
            raise self._wanted(schema, what)
        return text

    def _entries(self, schema: _Schema, name: str) -> dict[object, object]:
        """A mapping whose keys are the user's own."""
        keys, values = schema.parts
        entries: dict[object, object] = {}
        for written, content in self.content.items() if isinstance(self.content, dict) else ():
            if content is BARE:
                self.check_not_stray(written, name)
            if (key := self.part(written, written)._converted(keys, "a key", "")) in entries:
                raise self.error((written,), f"{quoted(written)} is given twice.")
            part = self.part(written, None if content is BARE else content)
            entries[key] = part._converted(values, f'"{key}"', name)
        return entries

    def _fields(self, schema: _Schema, entries: dict[str, object], name: str) -> dict[str, object]:
        fields: dict[str, object] = {}
        for written, content in entries.items():
            if (key := written.strip().lower()) not in schema.fields:
                self.check_not_stray(written, name)
                raise self.error((written,), f"{name} has an unknown key {quoted(written)}.{hint(key, schema.fields)}")
            if key in fields:
                raise self.error((written,), f'{name} has the key "{key}" twice.')
            if content is BARE:
                raise self.error((written,), f'{name} needs a value after "{written}".')
            if content is not None:
                kind = _schema(schema.fields[key].type)
                fields[key] = self.part(written, content)._converted(kind, f'"{key}"', name)
        for key in schema.required:
            if key not in fields:
                raise self.error((), f'{name} needs a value for "{key}".')
        return fields

    def _wanted(self, schema: _Schema, what: str) -> BadInput:
        form = schema.form()
        match self.content:
            case str(text) if schema.options:
                return self.error((), f"{what} cannot be {quoted(text)}.{hint(text, schema.options)}")
            case str(text):
                found = quoted(text)
            case list(items):
                found = f"a list of {len(items)}"
                form += " (with decimal points, not commas)" * (len(items) > (schema.length or math.inf))
            case dict():
                found = "keys and values"
            case float(number):
                found = f"{number:g}"
            case content:
                found = "nothing" if content is None else str(content).lower()
        return self.error((), f"{what} must be {form}, but I found {found}.")


def caseless(word: str) -> str:
    """An accent may be saved as a character of its own."""
    return unicodedata.normalize("NFC", word).strip().casefold()


def _scalar(content: object, schema: _Schema) -> object:
    """What the text stands for as a value of that type, or else the text."""
    if type(content) is float and content.is_integer() and schema.base in (int, bool):
        return int(content) if schema.base is int else {0.0: False, 1.0: True}.get(content, content)
    if not isinstance(content, str):
        return content
    word = content.strip().lower()
    if schema.base is bool:
        return FLAGS.get(word, content)
    if schema.base in (int, float):
        if not math.isfinite(number := typed_number(word)):
            return content
        return int(number) if schema.base is int and number.is_integer() else number
    return next((option for option in schema.options if option.lower() == word), content)


@immutable
class _Schema:
    """A type annotation, taken apart once."""

    kind: Any
    base: Any
    meta: Meta
    parts: tuple[_Schema, ...] = ()
    length: int | None = None
    choices: tuple[_Schema, ...] = ()
    optional: bool = False
    options: tuple[str, ...] = ()
    fields: Mapping[str, FieldInfo] = field(default_factory=dict)
    required: tuple[str, ...] = ()

    def form(self) -> str:
        """What such a value looks like, in words. A `Meta` may say it in its `description`."""
        if self.meta.description:
            return self.meta.description
        if self.base in (int, float):
            words = {"at least": self.meta.ge, "above": self.meta.gt, "at most": self.meta.le, "below": self.meta.lt}
            bounds = " and ".join(f"{word} {bound:,.10g}" for word, bound in words.items() if bound is not None)
            return f"a {'whole ' * (self.base is int)}number{', ' * bool(bounds)}{bounds}"
        if self.length:
            return f"a list of {self.length} {'numbers' if self.parts[0].base is float else 'values'}"
        if self.base in _LISTS:
            least, most = self.meta.min_length, self.meta.max_length
            return f"a list of {least or 0} to {most:,}" if most else f"a list of {least or 0} or more"
        if self.options:
            return f"one of {', '.join(self.options)}"
        return {str: "text", bool: "true or false"}.get(self.base, "keys and values, such as {key: value}")


@cache
def _schema(kind: Any) -> _Schema:
    bare, meta = get_args(kind)[:2] if get_origin(kind) is Annotated else (kind, Meta())
    base, args = get_origin(bare) or bare, get_args(bare)
    if base in (Union, UnionType):
        choices = tuple(_schema(arg) for arg in args if arg not in (NoneType, msgspec.UnsetType))
        return _Schema(kind, base, meta, choices=choices, optional=NoneType in args)
    if base is Literal:
        return _Schema(kind, base, meta, options=args)
    if issubclass(base, Struct):
        fields = {each.encode_name: each for each in msgspec.structs.fields(base)}
        return _Schema(kind, base, meta, fields=fields, required=tuple(key for key in fields if fields[key].required))
    parts = tuple(_schema(arg) for arg in args if arg is not ...)
    return _Schema(kind, base, meta, parts, len(parts) if base is tuple and ... not in args else None)
