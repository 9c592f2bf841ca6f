"""A corpus as it has been read: its instructions, their labels, and the records that could not be used."""

from __future__ import annotations

import io
from dataclasses import dataclass, field
from enum import Enum
from pathlib import Path
from xml.etree import ElementTree
from xml.etree.ElementTree import Element

from showtell.lexicon.encoding import decoded_prose
from showtell.lexicon.errors import BadInput
from showtell.lexicon.immutable import immutable
from showtell.task_memory.texts import read_text

MOST_RECORDS = 200_000
DEEPEST_XML = 30
MOST_ELEMENTS = 500_000


class TreeOutcome(Enum):
    """The three outcomes of the Lingua paper (§6.1)."""

    TREE = "tree"
    PARSE_ONLY = "parse only"
    FAILURE = "failure"


@immutable
class Argument:
    """A labelled phrase. `heads` are the nouns that may stand for it, and `kind` is the corpus's name for its role.

    One that is not `scored`, such as a direction, is neither missed nor held against a frame that has it.
    """

    kind: str
    text: str
    heads: frozenset[str]
    has_preposition: bool
    scored: bool = True


@immutable
class ActionLabel:
    """A labelled action. `verbs` are the words that ask for it."""

    kind: str
    verbs: tuple[str, ...]
    arguments: tuple[Argument, ...]

    def __str__(self) -> str:
        arguments = ", ".join(f"{argument.kind}: {argument.text}" for argument in self.arguments)
        return f"{self.kind}/{' '.join(self.verbs)}({arguments})"


@immutable
class Instruction:
    """One sentence. `lingua` is what Lingua made of it, and `labels` what it means, where the corpus says."""

    id: str
    text: str
    valid: bool = True
    lingua: TreeOutcome | None = None
    labels: tuple[ActionLabel, ...] | None = None


@dataclass(slots=True)
class Corpus:
    """The instructions of a file or folder. Each of the `problems` names a record that was left out, and why."""

    name: str
    path: Path
    instructions: list[Instruction] = field(default_factory=list)
    problems: list[str] = field(default_factory=list)

    def add(self, instruction: Instruction) -> None:
        self._check_room()
        self.instructions.append(instruction)

    def leave_out(self, record: str, cause: object) -> None:
        self._check_room()
        self.problems.append(f"{record}: {cause}")

    def _check_room(self) -> None:
        if len(self.instructions) + len(self.problems) >= MOST_RECORDS:
            raise BadInput(f"{self.path} has more than the limit of {MOST_RECORDS:,} instructions. Split it.")

    def checked(self) -> Corpus:
        """This corpus, if there is anything in it to evaluate."""
        if any(instruction.valid for instruction in self.instructions):
            return self
        if self.instructions:
            raise BadInput(f"{self.path} has no valid instruction: all {len(self.instructions)} are invalid.")
        cause = f" The first fault is in {self.problems[0].rstrip('.?')}." if self.problems else ""
        raise BadInput(f"{self.path} has no {self.name} instructions.{cause}")


def corpus_text(path: Path) -> str:
    """A corpus may have been through a spreadsheet, which is why it may be in Windows' own encoding."""
    return read_text(path, decode=decoded_prose)


def parsed_xml(text: str) -> Element:
    """Raises `ValueError` for XML that is broken, or that would take far more time or memory than its size."""
    if "<!ENTITY" in text:
        raise ValueError("it declares an XML entity, which no corpus needs")
    depth, events = 0, ElementTree.iterparse(io.StringIO(text), ("start", "end"))
    try:
        for count, (event, element) in enumerate(events):
            depth += 1 if event == "start" else -1
            if depth > DEEPEST_XML or count >= 2 * MOST_ELEMENTS:
                raise ValueError(f"it has XML nested over {DEEPEST_XML} deep, or over {MOST_ELEMENTS:,} elements")
            root: Element = element
    except ElementTree.ParseError as error:
        raise ValueError(str(error)) from None
    return root
