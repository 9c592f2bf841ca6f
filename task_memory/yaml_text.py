"""YAML or JSON text as plain data, with the line of each value, within limits on size, nesting and aliases."""

from __future__ import annotations

import json
import re
from itertools import pairwise
from typing import TypeAlias

import yaml

from showtell.lexicon.errors import BadInput
from showtell.lexicon.hints import quoted

KeyPath: TypeAlias = tuple[str | int, ...]

MAX_BYTES = 5_000_000
MAX_VALUES = 500_000
"""With every alias written out. A long text counts as one more for each hundred characters."""
MAX_DEPTH = 20
BARE = ...
"""The value of the key in `{key}`, which is a slip more often than a wish for nothing."""

_NOT_TEXT = re.compile(r"[\x00-\x08\x0b\x0c\x0e-\x1f\x7f-\x84\x86-\x9f\ud800-\udfff\ufffe\uffff]")
_NOTHING = ("", "~", "null", "Null", "NULL")
_UNTAGGED = "?"
_TAGS = (_UNTAGGED, *(f"tag:yaml.org,2002:{name}" for name in ("str", "int", "float", "bool", "null", "seq", "map")))
_TAG_DIRECTIVE = re.compile(r"(?:^|[\n\r\x85\u2028\u2029\ufeff])%TAG")
_TITLE = re.compile(r"(?:[ \t]*(?:#.*)?\n)*+ *([^\s\[{%?&!.-][^:\n]*)\n")
_ESCAPED_PAIR = re.compile(r"(?<!\\)\\ud[89ab][0-9a-f]{2}\\ud[c-f][0-9a-f]{2}", re.IGNORECASE)


class Quoted(str):
    """Text that was written in quotes, and so was not meant as a number or a truth."""


class _Loader(yaml.CBaseLoader):
    """It makes none of YAML 1.1's guesses at types, so `on` is a word, and no tag runs any code."""

    def resolve(self, kind: object, value: object, implicit: object) -> str:
        return _UNTAGGED


def error_at(source: str, line: int, cause: str) -> BadInput:
    """What was typed, and not read from a file, has no `source`."""
    if not source:
        return BadInput(cause[0].upper() + cause[1:])
    return BadInput(f"{source}, line {line}: {cause}" if line else f"{source}: {cause}")


def check_is_text(text: str, source: str = "") -> None:
    if bad := _NOT_TEXT.search(text):
        raise error_at(source, _line_at(text, bad.start()), f"the character U+{ord(bad[0]):04X} is not text.")


def load(text: str, source: str) -> tuple[object, dict[KeyPath, int]]:
    """Dictionaries, lists, text and `None`, and the line at each path. A number stays text."""
    if len(text) > MAX_BYTES:
        raise error_at(source, 1, f"this is larger than the limit of {MAX_BYTES // 1_000_000} MB.")
    # JSON writes a rare character as two escapes, which YAML parsers refuse.
    text = _ESCAPED_PAIR.sub(lambda pair: str(json.loads(f'"{pair[0]}"')), text)
    text = text.replace("\N{NO-BREAK SPACE}", " ")  # As in what is pasted from a web page.
    _check_is_data(text, source)
    tree = _Tree(source)
    try:
        tree.check_limits(text)
        roots = [
            root for root in yaml.compose_all(text, _Loader) if root.value or isinstance(root, yaml.CollectionNode)
        ]
    except yaml.MarkedYAMLError as error:
        raise _syntax_error(error, text, source) from error
    for second in roots[1:]:
        raise tree.error(second, "a second document starts here. Keep to one in a file.")
    tree.lines[()] = _line(roots[0]) if roots else 1
    return tree.plain(roots[0], (), 0) if roots else None, tree.lines


def _line_at(text: str, index: int) -> int:
    return text.count("\n", 0, index) + 1


def _line(part: yaml.Node | yaml.Event) -> int:
    return part.start_mark.line + 1 if part.start_mark else 1


def _check_is_data(text: str, source: str) -> None:
    check_is_text(text, source)
    if directive := _TAG_DIRECTIVE.search(text):  # The parser would compare each with all the others.
        raise error_at(source, _line_at(text, directive.end()), "%TAG is not supported.")
    if text.lstrip().startswith("```"):
        cause = "this is in a Markdown fence. Remove both lines with ```."
        raise error_at(source, _line_at(text, text.index("`")), cause)
    if source and (title := _TITLE.match(text)) and text[title.end() :].strip():
        cause = f"{title[1][:40]!r} is not data. If it is a title or a remark, put a # before it."
        raise error_at(source, _line_at(text, title.start(1)), cause)


def _syntax_error(error: yaml.MarkedYAMLError, text: str, source: str) -> BadInput:
    line = error.problem_mark.line + 1 if error.problem_mark else 1
    cause = f"this is not valid YAML or JSON: {error.problem}"
    if any(row.lstrip(" ").startswith("\t") for row in text.split("\n")[line - 1 : line]):
        cause += " (indent with spaces, not tabs)"
    elif error.context_mark and error.context_mark.line + 1 != line:
        cause += f" ({error.context} that starts on line {error.context_mark.line + 1})"
    return error_at(source, line, f"{cause}.")


class _Tree:
    """Writes the library's nodes out as plain data, aliases and all."""

    def __init__(self, source: str) -> None:
        self.lines: dict[KeyPath, int] = {}
        self._source = source
        self._count = 0

    def error(self, part: yaml.Node | yaml.Event, cause: str) -> BadInput:
        return error_at(self._source, _line(part), cause)

    def check_limits(self, text: str) -> None:
        """Before the library composes, which it does whole and by recursion."""
        count = depth = 0
        for event in yaml.parse(text, _Loader):
            count += isinstance(event, yaml.NodeEvent)
            depth += isinstance(event, yaml.CollectionStartEvent) - isinstance(event, yaml.CollectionEndEvent)
            self._admit(event, count, depth)

    def _admit(self, part: yaml.Node | yaml.Event, count: int, depth: int) -> None:
        if count > MAX_VALUES:
            raise self.error(part, f"there are more than {MAX_VALUES:,} values, counting those behind aliases.")
        if depth > MAX_DEPTH:
            raise self.error(part, f"this is nested more than {MAX_DEPTH} deep.")

    def plain(self, node: yaml.Node, path: KeyPath, depth: int) -> object:
        scalar = isinstance(node, yaml.ScalarNode)
        self._count += 1 + scalar * len(node.value) // 100
        self._admit(node, self._count, depth + (not scalar))
        if node.tag not in _TAGS:
            cause = f"the tag {node.tag[:40]!r} is not supported. Put quotes around text that starts with a !."
            raise self.error(node, cause)
        if isinstance(node, yaml.ScalarNode):
            return self._scalar(node)
        if isinstance(node, yaml.MappingNode):
            return self._mapping(node, path, depth + 1)
        if {_comma_between(*pair) for pair in pairwise(node.value)} >= {"spaced", "decimal"}:
            raise self.error(node, "write this list with decimal points, not commas, and a space after each comma.")
        self.lines.update(((*path, index), _line(item)) for index, item in enumerate(node.value))
        return [self.plain(item, (*path, index), depth + 1) for index, item in enumerate(node.value)]

    def _scalar(self, node: yaml.ScalarNode) -> str | None:
        if node.style or node.tag.endswith(":str"):
            return Quoted(node.value)
        if node.value.startswith(tuple("“”„‘’‚«")):
            raise self.error(node, f"{node.value[0]} is a curly quote. Use straight ones.")
        return None if node.value in _NOTHING else node.value

    def _mapping(self, node: yaml.MappingNode, path: KeyPath, depth: int) -> dict[str, object]:
        merged: dict[str, object] = {}
        own: dict[str, object] = {}
        for key, value in node.value:
            written = self.plain(key, path, depth)
            if not isinstance(written, str) or not (name := " ".join(written.split())):
                raise self.error(key, "a key must be text. Put quotes around a value that starts with a bracket.")
            if name == "<<" and not isinstance(written, Quoted):
                for defaults in value.value if isinstance(value, yaml.SequenceNode) else [value]:
                    if not isinstance(inherited := self.plain(defaults, (*path, name), depth), dict):
                        raise self.error(key, 'what follows "<<" must be keys and values, such as {key: value}.')
                    merged = inherited | merged
                continue
            bare = node.flow_style and value.value == "" and not value.style
            if name in own and not (bare and name.isdigit()):  # Those are decimal commas, for the reader to name.
                first = f", first on line {self.lines[*path, name]}" * bool(self._source)
                raise self.error(key, f"{quoted(name)} is given twice{first}.")
            self.lines[*path, name] = _line(key)
            own[name] = BARE if bare else self.plain(value, (*path, name), depth)
        return merged | own


def _comma_between(one: yaml.Node, other: yaml.Node) -> str:
    """What the comma between two items of a list looks like, so that `[0,4, 1]` is not taken for three numbers."""
    if not (isinstance(one, yaml.ScalarNode) and isinstance(other, yaml.ScalarNode)):
        return ""
    if one.end_mark.line != other.start_mark.line:
        return ""
    if other.start_mark.column != one.end_mark.column + 1:
        return "spaced"
    whole = one.value.lstrip("+-\N{MINUS SIGN}\N{EN DASH}").isdigit()
    return "decimal" if whole and other.value.isdigit() and not other.style else ""
