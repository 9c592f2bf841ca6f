"""Reads VEIL-500 in its three layouts: `native.xml`, the ACL-2015 `data.xml` and Lingua's `instructions.csv`."""

from __future__ import annotations

import csv
import re
from collections.abc import Iterable, Iterator
from itertools import islice
from pathlib import Path

from rapidfuzz.distance import OSA

from showtell.agent.evaluation.corpus import MOST_RECORDS, Corpus, Instruction, TreeOutcome, corpus_text, parsed_xml
from showtell.lexicon.errors import BadInput
from showtell.lexicon.hints import FLAGS, typed_number

NAME = "VEIL-500"
FILE_NAMES = ("instructions.csv", "base.csv", "native.xml", "data.xml", "acl2015/data.xml")
_POINT = re.compile(r"<point[\s>/]")
_COMMENT = re.compile(r"<!--.*?(?:-->|\Z)", re.DOTALL)
_OLD_TEXT = re.compile(r"Old\s+text\s*:")
_SENTENCE = re.compile(r"(?:[^.!?\n]++|(?<=\d)\.(?=\d))++")
_NUMBERED_NAME = re.compile(r"(?<=[a-z]{3})_?\d+\b")
_MARKED = ("valid", "tree", "parsed")
_DELIMITERS = ",;\t|"
_HEADER_WITHIN = 10
_MOST_LINES = 5 * MOST_RECORDS
_LONGEST_HEADER = 10_000
_MOST_LINES_IN_A_ROW = 20


def read_veil(path: Path) -> Corpus:
    """The corpus in a file, or in a folder that has one of the usual files."""
    path = _file(path)
    text = corpus_text(path)
    if not text.strip():
        raise BadInput(f"{path} is empty.")
    corpus = Corpus(NAME, path)
    (_read_points if text.lstrip().startswith("<") else _read_rows)(text, corpus)
    return corpus.checked()


def _file(path: Path) -> Path:
    try:
        if not path.is_dir():
            return path
        found = next((path / name for name in FILE_NAMES if (path / name).is_file()), None)
    except OSError as error:
        raise BadInput(f"{path}: cannot read it ({error.strerror}).") from None
    if found is None:
        raise BadInput(f"{path} has none of {', '.join(FILE_NAMES)}. Name the corpus's file.")
    return found


def _read_points(text: str, corpus: Corpus) -> None:
    """Parses each `<point>` by itself, so that one with broken XML costs no other."""

    def blanked(comment: re.Match[str]) -> str:
        return "\n" * comment[0].count("\n") if comment[0].endswith("-->") else comment[0]

    text = _COMMENT.sub(blanked, text)
    starts = [match.start() for match in islice(_POINT.finditer(text), MOST_RECORDS + 1)]
    if not starts:
        raise BadInput(f"{corpus.path} has no <point> elements, so it is not {NAME}.")
    line, counted = 1, 0
    for number, (start, end) in enumerate(zip(starts, [*starts[1:], len(text)], strict=True), 1):
        line, counted = line + text.count("\n", counted, start), start
        try:
            sentences = list(islice(_sentences(_typed_text(text[start:end])), MOST_RECORDS + 1))
            if not sentences:
                raise ValueError("it has no text")
        except ValueError as error:
            corpus.leave_out(f"point {number} (line {line})", str(error).partition(": line")[0])
            continue
        for index, sentence in enumerate(sentences):
            corpus.add(Instruction(f"{number}-{index}", sentence, any(map(str.isalpha, sentence))))


def _typed_text(xml: str) -> str:
    """What the person wrote, without the bars that cut it into segments."""
    record, closed, _ = xml.partition("</point>")
    if not closed:
        raise ValueError("it is cut short")
    point = parsed_xml(record + closed)
    element = next((found for tag in ("sentence", "text") if (found := point.find(tag)) is not None), None)
    if element is None:
        raise ValueError("it has neither <sentence> nor <text>")
    # The segmented text of the native release is at times cut short or repeated, but the old text is whole.
    return _OLD_TEXT.split("".join(element.itertext()))[-1].replace("|", " ")


def _sentences(text: str) -> Iterator[str]:
    """Sentences as the Lingua paper prepares them (§6.1): in lower case, and with "cup1" as "cup"."""
    for piece in _SENTENCE.finditer(_NUMBERED_NAME.sub("", text.lower())):
        if sentence := " ".join(piece[0].split()):
            yield sentence


def _column(name: str) -> str:
    return "".join(filter(str.isalnum, name.lower()))


def _header(lines: list[str], path: Path) -> tuple[int, str, list[str]]:
    """The header's line number, the delimiter and the columns' names."""
    filled = ((number, line) for number, line in enumerate(lines, 1) if line.strip(f'{_DELIMITERS}" \n'))
    top = [(number, line[:_LONGEST_HEADER]) for number, line in islice(filled, _HEADER_WITHIN)]
    for number, line in top:
        for delimiter in _DELIMITERS:
            columns = [_column(name) for name in line.split(delimiter)]
            if "sentence" in columns and (len(columns) > 1 or delimiter == ","):
                if twice := [name for name in ("sentence", *_MARKED) if columns.count(name) > 1]:
                    raise BadInput(f'{path}:{number}: two columns are named "{twice[0].capitalize()}". Rename one.')
                return number, delimiter, columns
    names = (_column(name) for _, line in top for name in re.split(f"[{_DELIMITERS}]", line))
    guess = f' Is "{near}" meant to be it?' if (near := _misspelling("sentence", names)) else ""
    raise BadInput(f'{path} is neither XML nor a CSV file with a column named "Sentence", so it is not {NAME}.{guess}')


def _misspelling(name: str, columns: Iterable[str]) -> str | None:
    return next((column for column in columns if OSA.distance(name, column, score_cutoff=1) == 1), None)


def _read_rows(text: str, corpus: Corpus) -> None:
    if text.count("\n") > _MOST_LINES:
        raise BadInput(f"{corpus.path} has more than the limit of {_MOST_LINES:,} lines. Split it.")
    lines = [f"{line}\n" for line in text.split("\n")]
    at, delimiter, columns = _header(lines, corpus.path)
    for name in _MARKED:
        if name not in columns and (near := _misspelling(name, columns)):
            corpus.leave_out(f"line {at}", f'the column "{near}" is not read. Did you mean "{name.capitalize()}"?')
    while at < len(lines):
        rest = lines[at : at + _MOST_LINES_IN_A_ROW]
        reader = csv.reader(rest, delimiter=delimiter, skipinitialspace=True, strict=True)
        line = at + 1
        try:
            cells = next(reader)
        except csv.Error:
            # A quote that is not closed would swallow the rows after it, so go on from the very next line.
            corpus.leave_out(f"line {line}", "its quotation marks do not match, or it is far too long")
            at += 1
            continue
        at += reader.line_num
        if any(cell.strip() for cell in cells) and [_column(cell) for cell in cells] != columns:
            try:
                corpus.add(_instruction(columns, cells, line))
            except ValueError as error:
                corpus.leave_out(f"line {line}", error)


def _instruction(columns: list[str], cells: list[str], line: int) -> Instruction:
    named = max(index for index, name in enumerate(columns, 1) if name)
    if len(cells) < named or any(cell.strip() for cell in cells[len(columns) :]):
        raise ValueError(f"it has {len(cells)} cells, and the header has {len(columns)}")
    row = {name: " ".join(cell.split()) for name, cell in zip(columns, cells, strict=False)}
    valid, tree, parsed = (_mark(name, row.get(name, "")) for name in _MARKED)
    if not row["sentence"] and valid is not False:
        raise ValueError("it has no sentence")
    outcome = TreeOutcome.TREE if tree else TreeOutcome.PARSE_ONLY if parsed else TreeOutcome.FAILURE
    id = "-".join(re.sub(r"[.,]0$", "", row[name]) for name in ("sampleid", "sentenceid") if row.get(name)) or str(line)
    # Lingua's authors left the mark out on many rows that they counted as valid.
    return Instruction(id, row["sentence"], valid is not False, None if tree is None else outcome)


def _mark(column: str, cell: str) -> bool | None:
    mark = {0.0: False, 1.0: True}.get(typed_number(cell), FLAGS.get(cell.lower()))
    if cell and mark is None:
        raise ValueError(f"{column.capitalize()} is {cell[:40]!r}, and must be 0, 1 or empty")
    return mark
