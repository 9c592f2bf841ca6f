"""Reads a file of labelled readings: for each text, the tasks that it asks for, as in `put(cup, in sink)`."""

from __future__ import annotations

import csv
import re
from pathlib import Path

from showtell.agent.evaluation.corpus import Corpus, Instruction, corpus_text
from showtell.agent.evaluation.meaning import FLAGS, Gloss, GlossPhrase
from showtell.lexicon.errors import BadInput
from showtell.lexicon.immutable import immutable

NAME = "labelled"

_TASK = re.compile(r"(?P<verb>\w[^()]*)\((?P<inside>[^()]*)\)(?P<flags>[ +a-z]*)")
_COLUMNS = ("text", "reading")


@immutable
class LabelledText:
    """`readings` are those that are equally right, and `label` is how the file gives them."""

    instruction: Instruction
    label: str
    readings: tuple[tuple[Gloss, ...], ...]


def read_labelled(path: Path) -> tuple[Corpus, list[LabelledText]]:
    """The file has tabs between its cells. A row that cannot be read is among the corpus's problems."""
    corpus, found = Corpus(NAME, path), []
    rows = [(number, line) for number, line in enumerate(corpus_text(path).split("\n"), 1) if line.strip()]
    header = [name.lower() for name in _cells(rows[0][1])] if rows else []
    if not {*_COLUMNS} <= {*header}:
        raise BadInput(f'{path}: its first row must name the columns "text" and "reading", with tabs between them.')
    for number, line in rows[1:]:
        row = dict(zip(header, _cells(line), strict=False))
        try:
            if not all(map(row.get, _COLUMNS)):
                raise ValueError("it needs a text and a reading")
            readings = tuple(map(_reading, row["reading"].lower().split("||")))
        except ValueError as error:
            corpus.leave_out(f"line {number}", error)
            continue
        corpus.add(instruction := Instruction(row.get("id") or str(number), row["text"]))
        found.append(LabelledText(instruction, row["reading"], readings))
    return corpus.checked(), found


def _cells(line: str) -> list[str]:
    """A spreadsheet puts quotation marks round some cells, and a text may also just begin with one."""
    try:
        cells = next(csv.reader([line], delimiter="\t", strict=True))
    except csv.Error:
        cells = line.split("\t")
    return [cell.strip() for cell in cells]


def _reading(text: str) -> tuple[Gloss, ...]:
    return () if text.strip() == "none" else tuple(_gloss(task.strip()) for task in text.split(">"))


def _gloss(text: str) -> Gloss:
    if not (task := _TASK.fullmatch(text)):
        raise ValueError(f'"{text[:60]}" is not written as verb(object, preposition noun)')
    flags = frozenset(task["flags"].replace("+", " ").split())
    if strange := flags - FLAGS:
        raise ValueError(f'there is no flag "+{min(strange)}"')
    thing, *roles = map(str.strip, task["inside"].split(","))
    phrases = [] if thing in ("-", "") else [GlossPhrase("", _nouns(thing))]
    for role in roles:
        *prep, nouns = role.removeprefix("?").split() or [""]
        if not prep:
            raise ValueError(f'the role "{role[:60]}" needs a preposition and a noun')
        phrases.append(GlossPhrase(" ".join(prep), _nouns(nouns), optional=role.startswith("?")))
    return Gloss(" ".join(task["verb"].split()), tuple(phrases), flags)


def _nouns(text: str) -> tuple[str, ...]:
    return tuple(map(str.strip, text.split("|")))
