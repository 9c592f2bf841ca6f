"""Reads VEIL-500 in its three layouts: `native.xml`, the ACL-2015 `data.xml` and Lingua's `instructions.csv`."""

from __future__ import annotations

import csv
import io
import re
from collections.abc import Iterator
from pathlib import Path
from xml.etree import ElementTree

from agent.evaluation.corpus import Corpus, Instruction, Outcome, read_text
from lexicon.errors import BadInput

NAME = "VEIL-500"
FILE_NAMES = ("instructions.csv", "base.csv", "native.xml", "data.xml", "acl2015/data.xml")
_POINT = re.compile(r"<point[\s>]")
_OLD_TEXT = re.compile(r"Old\s+text\s*:")
_SENTENCE_END = re.compile(r"[!?\n]|\.(?!\d)|(?<!\d)\.")
_NUMBERED_NAME = re.compile(r"(?<=[a-z]{3})_?\d+\b")
_MARKS = {"true": True, "yes": True, "false": False, "no": False}
_HEADER_WITHIN = 10


def read_veil(path: Path) -> Corpus:
    """The corpus in a file, or in a folder that has one of the usual files."""
    if path.is_dir():
        found = next((path / name for name in FILE_NAMES if (path / name).is_file()), None)
        if found is None:
            raise BadInput(f"{path} has none of {', '.join(FILE_NAMES)}. Name the corpus's file.")
        path = found
    text = read_text(path)
    if not text.strip():
        raise BadInput(f"{path} is empty.")
    corpus = Corpus(NAME, path)
    (_read_points if text.lstrip().startswith("<") else _read_rows)(text, corpus)
    return corpus.checked()


def _read_points(text: str, corpus: Corpus) -> None:
    """Parses each `<point>` by itself, so that one with broken XML costs no other."""
    starts = [match.start() for match in _POINT.finditer(text)]
    if not starts:
        raise BadInput(f"{corpus.path} has no <point> elements, so it is not {NAME}.")
    line, counted = 1, 0
    for number, (start, end) in enumerate(zip(starts, [*starts[1:], len(text)], strict=True), 1):
        line, counted = line + text.count("\n", counted, start), start
        try:
            sentences = list(_sentences(_typed_text(text[start:end])))
            if not sentences:
                raise ValueError("it has no text")
        except (ValueError, ElementTree.ParseError) as error:
            corpus.problems.append(f"point {number} (line {line}): {str(error).partition(': line')[0]}")
            continue
        for index, sentence in enumerate(sentences):
            corpus.instructions.append(Instruction(f"{number}-{index}", sentence, any(map(str.isalpha, sentence))))


def _typed_text(xml: str) -> str:
    """What the person wrote, without the bars that cut it into segments."""
    record, closed, _ = xml.partition("</point>")
    if not closed:
        raise ValueError("it is cut short")
    point = ElementTree.fromstring(record + closed)
    element = next((found for tag in ("sentence", "text") if (found := point.find(tag)) is not None), None)
    if element is None:
        raise ValueError("it has neither <sentence> nor <text>")
    # The segmented text of the native release is at times cut short or repeated, but the old text is whole.
    return _OLD_TEXT.split("".join(element.itertext()))[-1].replace("|", " ")


def _sentences(text: str) -> Iterator[str]:
    """Sentences as the Lingua paper prepares them (§6.1): in lower case, and with "cup1" as "cup"."""
    for piece in _SENTENCE_END.split(_NUMBERED_NAME.sub("", text.lower())):
        if sentence := " ".join(piece.split()):
            yield sentence


def _column(name: str) -> str:
    return "".join(filter(str.isalnum, name.lower()))


def _header(lines: list[str], path: Path) -> tuple[int, str, list[str]]:
    """The header's line number, the delimiter and the columns' names."""
    for number, line in enumerate(lines[:_HEADER_WITHIN], 1):
        for delimiter in ",;\t|":
            columns = [_column(name) for name in line.split(delimiter)]
            if "sentence" in columns and (len(columns) > 1 or delimiter == ","):
                return number, delimiter, columns
    raise BadInput(f'{path} is neither XML nor a CSV file with a column named "Sentence", so it is not {NAME}.')


def _read_rows(text: str, corpus: Corpus) -> None:
    lines = list(io.StringIO(text, newline=None))
    at, delimiter, columns = _header(lines, corpus.path)
    while at < len(lines):
        rest = (lines[index] for index in range(at, len(lines)))
        reader = csv.reader(rest, delimiter=delimiter, skipinitialspace=True, strict=True)
        line = at + 1
        try:
            cells = next(reader)
        except csv.Error:
            # A quote that is not closed would swallow the rows after it, so go on from the very next line.
            corpus.problems.append(f"line {line}: its quotation marks do not match, or it is far too long")
            at += 1
            continue
        at += reader.line_num
        if any(cell.strip() for cell in cells) and [_column(cell) for cell in cells] != columns:
            try:
                corpus.instructions.append(_instruction(columns, cells, line))
            except ValueError as error:
                corpus.problems.append(f"line {line}: {error}")


def _instruction(columns: list[str], cells: list[str], line: int) -> Instruction:
    named = max(index for index, name in enumerate(columns, 1) if name)
    if len(cells) < named or any(cell.strip() for cell in cells[len(columns) :]):
        raise ValueError(f"it has {len(cells)} cells, and the header has {len(columns)}")
    row = {name: " ".join(cell.split()) for name, cell in zip(columns, cells, strict=False)}
    valid, tree, parsed = (_mark(name, row.get(name, "")) for name in ("valid", "tree", "parsed"))
    if not row["sentence"] and valid is not False:
        raise ValueError("it has no sentence")
    lingua = None if tree is None else Outcome.TREE if tree else Outcome.PARSE_ONLY if parsed else Outcome.FAILURE
    id = "-".join(row[name] for name in ("sampleid", "sentenceid") if row.get(name)) or str(line)
    # Lingua's authors left the mark out on many rows that they counted as valid.
    return Instruction(id, row["sentence"], valid is not False, lingua)


def _mark(column: str, cell: str) -> bool | None:
    try:
        mark = {0.0: False, 1.0: True}.get(float(cell.replace(",", ".")))
    except ValueError:
        mark = _MARKS.get(cell.lower())
    if cell and mark is None:
        raise ValueError(f"{column.capitalize()} is {cell[:40]!r}, and must be 0, 1 or empty")
    return mark
