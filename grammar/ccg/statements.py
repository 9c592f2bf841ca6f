"""Cuts a grammar file into statements, and knows the line and column of any place in one."""

from __future__ import annotations

import re
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from showtell.lexicon.encoding import decoded
from showtell.lexicon.errors import BadInput

MOST_BYTES = 1_000_000
# XML, and so the export, cannot hold these.
_UNPRINTABLE = re.compile(r"[\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]")


class GrammarError(BadInput):
    """A mistake in a grammar file, with its place."""


class _Line(NamedTuple):
    number: int
    indent: int
    text: str


class SourceStatement:
    """One or more lines without their comments, joined by spaces into a `text`."""

    def __init__(self, path: Path, lines: list[_Line]) -> None:
        self._path, self._lines = path, lines
        self.text = " ".join([line.text for line in lines])
        self.source = f"{path.name}:{lines[0].number}"

    def error(self, cause: str, at: int) -> GrammarError:
        """The error for a mistake at a place in the text."""
        for line in self._lines:
            if at <= len(line.text):
                break
            at -= len(line.text) + 1
        return GrammarError(f"{self._path}:{line.number}:{line.indent + at + 1}: {cause}")


def statements(path: Path) -> Iterator[SourceStatement]:
    """An indented line goes on with the one before, unless its `:=` starts another entry for the same words."""
    lines: list[_Line] = []
    is_entry = False
    for number, raw in enumerate(_text(path).split("\n"), 1):
        code = raw.partition("#")[0]
        if not code.isprintable() and (odd := _UNPRINTABLE.search(code)):
            raise GrammarError(f"{path}:{number}:{odd.start() + 1}: there is a control character, {odd[0]!r}")
        if not (text := code.strip()):
            continue
        indent = len(code) - len(code.lstrip())
        if lines and (not indent or (is_entry and text.startswith(":="))):
            yield SourceStatement(path, lines)
            lines, is_entry = [], False
        lines.append(_Line(number, indent, text))
        is_entry = is_entry or ":=" in text
    if lines:
        yield SourceStatement(path, lines)


def _text(path: Path) -> str:
    try:
        with path.open("rb") as file:
            data = file.read(MOST_BYTES + 1)
    except OSError as error:
        raise GrammarError(f"{path}: cannot be read: {error.strerror}") from error
    if len(data) > MOST_BYTES:
        raise GrammarError(f"{path}: a grammar file may have {MOST_BYTES:,} bytes at most")
    try:
        return decoded(data)
    except UnicodeDecodeError as error:
        before = data[: error.start].decode("utf-8-sig", "replace").split("\n")
        where = f"{path}:{len(before)}:{len(before[-1]) + 1}"
        raise GrammarError(f"{where}: this is not UTF-8. Save the file as UTF-8.") from error
