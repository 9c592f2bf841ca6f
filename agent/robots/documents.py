"""Reads YAML and JSON files into values that know their line, so that every complaint can point at it."""

from __future__ import annotations

import json
import math
import re
from collections.abc import Collection, Iterator
from dataclasses import dataclass, replace
from pathlib import Path

import yaml

from grammar.frames import Vector
from lexicon.errors import BadInput
from task_memory.texts import read_text

MAX_BYTES = 5_000_000
MAX_VALUES = 500_000
"""With every alias written out."""
MAX_DEPTH = 20
MAX_TEXT = 500
MAX_NUMBER = 1e6

_FLAGS = {"true": True, "yes": True, "on": True, "false": False, "no": False, "off": False}
_NOTHING = ("", "~", "null", "Null", "NULL")
_ESCAPED_PAIR = re.compile(r"(?<!\\)\\ud[89ab][0-9a-f]{2}\\ud[c-f][0-9a-f]{2}", re.IGNORECASE)


def hint(word: str, known: Collection[str]) -> str:
    """A sentence to follow a complaint about a word: the nearest right one, or else the choices if they are few."""
    from rapidfuzz import process
    from rapidfuzz.distance import OSA

    if near := process.extractOne(word, list(known), scorer=OSA.normalized_similarity, processor=str.lower):
        nearest, likeness, _ = near
        if likeness >= 0.5:
            return f' Did you mean "{nearest}"?'
    return f" Choose from: {', '.join(known)}." if 0 < len(known) <= 20 else ""


@dataclass(frozen=True, slots=True)
class Value:
    """A piece of a document. A scalar stays text until it is asked for as something else, so `on` is just a word."""

    content: str | list[Value] | dict[str, Value] | None
    source: str
    line: int
    size: int = 1
    quoted: bool = False

    def error(self, cause: str) -> BadInput:
        return BadInput(f"{self.source}, line {self.line}: {cause}" if self.source else cause[0].upper() + cause[1:])

    def _wanted(self, what: str, form: str) -> BadInput:
        match self.content:
            case str(text):
                found = json.dumps(text[:40], ensure_ascii=False)
            case None:
                found = "nothing"
            case content:
                found = f"a list of {len(content)}" if isinstance(content, list) else "keys and values"
        return self.error(f"{what} must be {form}, but I found {found}.")

    def text(self, what: str) -> str:
        if not isinstance(self.content, str) or not self.content.strip():
            raise self._wanted(what, "text")
        text = " ".join(self.content.split())
        if len(text) > MAX_TEXT or re.search(r"[\x00-\x1f\x7f-\x9f]", text):
            raise self._wanted(what, f"printable text of at most {MAX_TEXT} characters")
        return text

    def texts(self, what: str) -> tuple[str, ...]:
        """One text, or a list of them."""
        return tuple(item.text(what) for item in self.items())

    def choice(self, what: str, options: Collection[str]) -> str:
        word = self.text(what)
        if word.lower() not in options:
            raise self.error(f'{what} cannot be "{word}".{hint(word, options)}')
        return word.lower()

    def flag(self, what: str) -> bool:
        if not isinstance(self.content, str) or self.content.lower() not in _FLAGS:
            raise self._wanted(what, "true or false")
        return _FLAGS[self.content.lower()]

    def number(self, what: str, low: float = -MAX_NUMBER, high: float = MAX_NUMBER) -> float:
        try:
            number = float(self.content.replace(",", ".")) if isinstance(self.content, str) else math.nan
        except ValueError:
            number = math.nan
        if math.isnan(number):
            raise self._wanted(what, "a number")
        if not low <= number <= high:
            raise self._wanted(what, f"between {low:,.10g} and {high:,.10g}")
        return number

    def whole_number(self, what: str) -> int:
        number = self.number(what, low=0)
        if not number.is_integer():
            raise self._wanted(what, "a whole number")
        return int(number)

    def numbers(self, what: str, count: int, low: float = -MAX_NUMBER) -> list[float]:
        if not isinstance(self.content, list) or len(self.content) != count:
            commas = isinstance(self.content, list) and len(self.content) > count
            raise self._wanted(what, f"a list of {count} numbers" + (" (with decimal points, not commas)" * commas))
        return [item.number(what, low) for item in self.content]

    def vector(self, what: str, low: float = -MAX_NUMBER) -> Vector:
        x, y, z = self.numbers(what, 3, low)
        return (x, y, z)

    def quaternion(self, what: str) -> tuple[float, float, float, float]:
        x, y, z, w = self.numbers(what, 4)
        if (length := math.hypot(x, y, z, w)) < 1e-6:
            raise self.error(f"{what} is all zeros, which is no rotation. Upright is [0, 0, 0, 1].")
        return (x / length, y / length, z / length, w / length)

    def items(self) -> list[Value]:
        """The items of a list. A single value counts as a list of one."""
        if self.content is None:
            return []
        return self.content if isinstance(self.content, list) else [self]

    def entries(self, what: str) -> dict[str, Value]:
        """A mapping whose keys are the user's own."""
        if self.content is not None and not isinstance(self.content, dict):
            raise self._wanted(what, "keys and values, such as {key: value}")
        return self.content or {}

    def fields(self, what: str, known: Collection[str], required: Collection[str] = ()) -> dict[str, Value]:
        """A mapping with set keys, in any letter case. Keys with no value are left out."""
        fields: dict[str, Value] = {}
        for written, value in self.entries(what).items():
            key = written.strip().lower()
            if key not in known:
                if key.isdigit():
                    raise value.error(f'{what} has a stray "{key}". Write numbers with a decimal point, not a comma.')
                if ":" in key:
                    raise value.error(f'{what} needs a space after the colon in "{written}".')
                raise value.error(f'{what} has an unknown key "{written}".{hint(key, known)}')
            if key in fields:
                raise value.error(f'{what} has the key "{key}" twice.')
            if value.content is not None:
                fields[key] = value
        for key in required:
            if key not in fields:
                raise self.error(f'{what} needs a value for "{key}".')
        return fields


def read_document(path: Path) -> Value:
    return parse_document(read_text(path, MAX_BYTES), str(path))


def parse_document(text: str, source: str = "") -> Value:
    """The content of a text. Errors name the `source` and the line, if a source is given."""
    # JSON writes a rare character as two escapes, which YAML parsers refuse.
    text = _ESCAPED_PAIR.sub(lambda pair: str(json.loads(f'"{pair[0]}"')), text)
    if bad := re.search(r"[\x00-\x08\x0b\x0c\x0e-\x1f\x7f-\x84\x86-\x9f\ud800-\udfff\ufffe\uffff]", text):
        where = Value(None, source, text.count("\n", 0, bad.start()) + 1)
        raise where.error(f"the character U+{ord(bad[0]):04X} is not text.")
    try:
        # Only the parser's events are used, so none of YAML 1.1's guesses at types apply, and no tag runs any code.
        return _Composer(yaml.parse(text, getattr(yaml, "CBaseLoader", yaml.BaseLoader)), source).document()
    except yaml.MarkedYAMLError as error:
        line = error.problem_mark.line + 1 if error.problem_mark else 1
        cause = f"this is not valid YAML or JSON: {error.problem}"
        if any(row.lstrip(" ").startswith("\t") for row in text.split("\n")[line - 1 : line]):
            cause += " (indent with spaces, not tabs)"
        elif error.context_mark and error.context_mark.line + 1 != line:
            cause += f" ({error.context} that starts on line {error.context_mark.line + 1})"
        raise Value(None, source, line).error(f"{cause}.") from error


class _Composer:
    """Builds values from a parser's events, within the limits."""

    def __init__(self, events: Iterator[yaml.Event], source: str) -> None:
        self._events = events
        self._source = source
        self._anchors: dict[str, Value] = {}

    def document(self) -> Value:
        documents = [self._value(event, 0) for event in self._events if isinstance(event, yaml.NodeEvent)]
        filled = [document for document in documents if document.content is not None]
        if len(filled) > 1:
            raise filled[1].error("a second document starts here. Keep to one in a file.")
        return filled[0] if filled else Value(None, self._source, 1)

    def _value(self, event: yaml.NodeEvent, depth: int, line: int = 0) -> Value:
        line = line or (event.start_mark.line + 1 if event.start_mark else 1)
        if isinstance(event, yaml.ScalarEvent):
            content = None if not event.style and event.value in _NOTHING else event.value
            value = Value(content, self._source, line, quoted=bool(event.style))
        elif isinstance(event, yaml.AliasEvent):
            if event.anchor not in self._anchors:
                raise Value(None, self._source, line).error(f"the alias *{event.anchor} has no anchor before it.")
            return replace(self._anchors[event.anchor], line=line)
        else:
            value = self._collection(event, depth, Value(None, self._source, line))
        if event.anchor:
            self._anchors[event.anchor] = value
        return value

    def _collection(self, start: yaml.NodeEvent, depth: int, where: Value) -> Value:
        if depth >= MAX_DEPTH:
            raise where.error(f"this is nested more than {MAX_DEPTH} deep.")
        mapping = isinstance(start, yaml.MappingStartEvent)
        parts: list[Value] = []
        size = 1
        while isinstance(event := next(self._events), yaml.NodeEvent):
            # A mapping's value is found on its key's line.
            parts.append(self._value(event, depth + 1, parts[-1].line if mapping and len(parts) % 2 else 0))
            size += parts[-1].size
            if size > MAX_VALUES:
                raise parts[-1].error(f"there are more than {MAX_VALUES:,} values, counting those behind aliases.")
        return Value(_paired(parts) if mapping else parts, self._source, where.line, size)


def _paired(parts: list[Value]) -> dict[str, Value]:
    merged: dict[str, Value] = {}
    own: dict[str, Value] = {}
    for key, value in zip(parts[::2], parts[1::2], strict=True):
        name = key.text("a key")
        if name == "<<":
            for defaults in value.items():
                merged = {**defaults.entries('what follows "<<"'), **merged}
        elif name in own:
            raise key.error(f'"{name}" is given twice' + (f", first on line {own[name].line}." if key.source else "."))
        else:
            own[name] = value
    return {**merged, **own}
