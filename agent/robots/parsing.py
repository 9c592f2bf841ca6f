"""Turns YAML or JSON text into a document's values, within limits on size, nesting and aliases."""

from __future__ import annotations

import json
import re
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

import yaml

from showtell.agent.robots.documents import NOT_TEXT, Value
from showtell.task_memory.texts import read_text

MAX_BYTES = 5_000_000
MAX_VALUES = 500_000
"""With every alias written out. A long text counts as one more for each hundred characters."""
MAX_DEPTH = 20

_NOTHING = ("", "~", "null", "Null", "NULL")
_TAGS = tuple(f"tag:yaml.org,2002:{name}" for name in ("str", "int", "float", "bool", "null", "seq", "map"))
_TAG_DIRECTIVE = re.compile(r"(?:^|[\n\r\x85\u2028\u2029\ufeff])%TAG")
_TITLE = re.compile(r"(?:[ \t]*(?:#.*)?\n)*+ *([^\s\[{%?&!.-][^:\n]*)\n")
_ESCAPED_PAIR = re.compile(r"(?<!\\)\\ud[89ab][0-9a-f]{2}\\ud[c-f][0-9a-f]{2}", re.IGNORECASE)


def read_document(path: Path) -> Value:
    return parse_document(read_text(path, MAX_BYTES), str(path))


def check_is_text(text: str, source: str = "") -> None:
    if bad := NOT_TEXT.search(text):
        raise _where(text, bad.start(), source).error(f"the character U+{ord(bad[0]):04X} is not text.")


def _where(text: str, index: int, source: str) -> Value:
    return Value(None, source, text.count("\n", 0, index) + 1)


def parse_document(text: str, source: str = "") -> Value:
    """The content of a text. Errors name the `source` and the line, if a source is given."""
    if len(text) > MAX_BYTES:
        raise Value(None, source, 1).error(f"this is larger than the limit of {MAX_BYTES // 1_000_000} MB.")
    # JSON writes a rare character as two escapes, which YAML parsers refuse.
    text = _ESCAPED_PAIR.sub(lambda pair: str(json.loads(f'"{pair[0]}"')), text)
    text = text.replace("\N{NO-BREAK SPACE}", " ")  # As in what is pasted from a web page.
    check_is_text(text, source)
    if directive := _TAG_DIRECTIVE.search(text):  # The parser would compare each with all the others.
        raise _where(text, directive.end(), source).error("%TAG is not supported.")
    if text.lstrip().startswith("```"):
        raise _where(text, text.index("`"), source).error("this is in a Markdown fence. Remove both lines with ```.")
    if source and (title := _TITLE.match(text)) and text[title.end() :].strip():
        raise _where(text, title.start(1), source).error(
            f"{title[1][:40]!r} is not data. If it is a title or a remark, put a # before it."
        )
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
        self._count = 0

    def document(self) -> Value:
        documents = (self._value(event, 0) for event in self._events if isinstance(event, yaml.NodeEvent))
        filled = (document for document in documents if document.content is not None)
        first = next(filled, Value(None, self._source, 1))
        for second in filled:
            raise second.error("a second document starts here. Keep to one in a file.")
        return first

    def _value(self, event: yaml.NodeEvent, depth: int, line: int = 0) -> Value:
        where = Value(None, self._source, line or (event.start_mark.line + 1 if event.start_mark else 1))
        if isinstance(event, yaml.AliasEvent):
            if event.anchor not in self._anchors:
                raise where.error(f"the alias *{event.anchor} has no anchor before it.")
            value = replace(self._anchors[event.anchor], line=where.line)
            self._admit(where, value.size, depth + value.depth)
            return value
        if (tag := getattr(event, "tag", None)) and tag not in _TAGS:
            raise where.error(f"the tag {tag[:40]!r} is not supported. Put quotes around text that starts with a !.")
        if isinstance(event, yaml.ScalarEvent):
            value = _scalar(event, where)
            self._admit(where, value.size, depth)
        else:
            self._admit(where, 1, depth + 1)
            value = self._collection(event, depth, where)
        if event.anchor:
            self._anchors[event.anchor] = value
        return value

    def _admit(self, where: Value, size: int, depth: int) -> None:
        self._count += size
        if self._count > MAX_VALUES:
            raise where.error(f"there are more than {MAX_VALUES:,} values, counting those behind aliases.")
        if depth > MAX_DEPTH:
            raise where.error(f"this is nested more than {MAX_DEPTH} deep.")

    def _collection(self, start: yaml.NodeEvent, depth: int, where: Value) -> Value:
        mapping, braced = isinstance(start, yaml.MappingStartEvent), getattr(start, "flow_style", False)
        parts: list[Value] = []
        commas: set[str] = set()
        before: yaml.Event = start
        while isinstance(event := next(self._events), yaml.NodeEvent):
            # A mapping's value is found on its key's line.
            part = self._value(event, depth + 1, parts[-1].line if mapping and len(parts) % 2 else 0)
            if braced and isinstance(event, yaml.ScalarEvent) and part.content is None and not event.value:
                part = replace(part, bare=True)
            if braced and not mapping:
                commas.add(_comma_between(before, event))
            parts.append(part)
            before = event
        if commas >= {"spaced", "decimal"}:
            raise where.error("write this list with decimal points, not commas, and a space after each comma.")
        size, below = 1 + sum(part.size for part in parts), max((part.depth for part in parts), default=0)
        return Value(_paired(parts) if mapping else parts, self._source, where.line, size, below + 1)


def _scalar(event: yaml.ScalarEvent, where: Value) -> Value:
    quoted = bool(event.style) or event.tag == _TAGS[0]
    if not quoted and event.value.startswith(tuple("“”„‘’‚«")):
        raise where.error(f"{event.value[0]} is a curly quote. Use straight ones.")
    content = None if not quoted and event.value in _NOTHING else event.value
    return Value(content, where.source, where.line, 1 + len(event.value) // 100, quoted=quoted)


def _comma_between(one: yaml.Event, other: yaml.Event) -> str:
    """What the comma between two items of a list looks like, so that `[0,4, 1]` is not taken for three numbers."""
    if not (isinstance(one, yaml.ScalarEvent) and isinstance(other, yaml.ScalarEvent)):
        return ""
    if not (one.end_mark and other.start_mark) or one.end_mark.line != other.start_mark.line:
        return ""
    if other.start_mark.column > one.end_mark.column + 1:
        return "spaced"
    whole = one.value.lstrip("+-\N{MINUS SIGN}\N{EN DASH}").isdigit()
    return "decimal" if whole and other.value.isdigit() and not other.style else ""


def _paired(parts: list[Value]) -> dict[str, Value]:
    merged: dict[str, Value] = {}
    own: dict[str, Value] = {}
    for key, value in zip(parts[::2], parts[1::2], strict=True):
        name = key.text("a key")
        if name == "<<" and not key.quoted:
            for defaults in value.items():
                for inherited, default in defaults.entries('what follows "<<"').items():
                    merged.setdefault(inherited, default)
        elif name in own:
            value.check_not_stray("this", name)
            raise key.error(f'"{name}" is given twice' + (f", first on line {own[name].line}." if key.source else "."))
        else:
            own[name] = value
    return {**merged, **own}
