"""A corpus as it has been read: its instructions, their labels, and the records that could not be used."""

from __future__ import annotations

import codecs
from dataclasses import dataclass, field
from enum import Enum
from pathlib import Path

from lexicon.errors import BadInput

LARGEST_FILE = 200_000_000
"""In bytes. The corpora are a few megabytes, so anything larger is the wrong file."""


class Outcome(Enum):
    """The three outcomes of the Lingua paper (§6.1)."""

    TREE = "tree"
    PARSE_ONLY = "parse only"
    FAILURE = "failure"


@dataclass(frozen=True, slots=True)
class Argument:
    """A labelled phrase. `heads` are the nouns that may stand for it, and `kind` is the corpus's name for its role.

    One that is not `scored`, such as a direction, is neither missed nor held against a frame that has it.
    """

    kind: str
    text: str
    heads: frozenset[str]
    has_preposition: bool
    scored: bool = True


@dataclass(frozen=True, slots=True)
class Label:
    """A labelled action. `verbs` are the words that ask for it."""

    kind: str
    verbs: tuple[str, ...]
    arguments: tuple[Argument, ...]

    def __str__(self) -> str:
        arguments = ", ".join(f"{argument.kind}: {argument.text}" for argument in self.arguments)
        return f"{self.kind}/{' '.join(self.verbs)}({arguments})"


@dataclass(frozen=True, slots=True)
class Instruction:
    """One sentence. `lingua` is what Lingua made of it, and `labels` what it means, where the corpus says."""

    id: str
    text: str
    valid: bool = True
    lingua: Outcome | None = None
    labels: tuple[Label, ...] | None = None


@dataclass(slots=True)
class Corpus:
    """The instructions of a file or folder. Each of the `problems` names a record that was left out, and why."""

    name: str
    path: Path
    instructions: list[Instruction] = field(default_factory=list)
    problems: list[str] = field(default_factory=list)

    def checked(self) -> Corpus:
        """This corpus, if there is anything in it to evaluate."""
        if any(instruction.valid for instruction in self.instructions):
            return self
        if self.instructions:
            raise BadInput(f"{self.path} has no valid instruction: all {len(self.instructions)} are invalid.")
        cause = f" The first fault is in {self.problems[0]}." if self.problems else ""
        raise BadInput(f"{self.path} has no {self.name} instructions.{cause}")


def read_text(path: Path) -> str:
    """A file's text, be it in UTF-8, UTF-16 or the encoding that Windows saves in."""
    try:
        if path.stat().st_size > LARGEST_FILE:
            raise BadInput(f"{path} is over {LARGEST_FILE // 1_000_000} MB, which is too large to be the corpus.")
        data = path.read_bytes()
    except OSError as error:
        raise BadInput(f"Cannot read {path}: {error.strerror}.") from error
    if data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return data.decode("utf-16", errors="replace")
    if b"\0" in data:
        raise BadInput(f"{path} is not a text file. If it is an archive or a workbook, unpack it or save it as CSV.")
    try:
        return data.decode("utf-8-sig")
    except UnicodeDecodeError:
        return data.decode("cp1252", errors="replace")
