"""Reads HuRIC's `.hrc` files: each command, with the actions and arguments that its authors labelled."""

from __future__ import annotations

import re
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple
from xml.etree import ElementTree
from xml.etree.ElementTree import Element

from agent.evaluation.corpus import Argument, Corpus, Instruction, Label, read_text
from lexicon.errors import BadInput
from lexicon.forms import plain, singular

NAME = "HuRIC"
_STATEMENTS = frozenset({"Being_located", "Being_in_category"})
_NOT_THINGS = frozenset(
    {"Manner", "Direction", "Distance", "Angle", "Area", "Speed", "Time", "Operational_state", "Desired_state"}
)
_SPLIT_ENDING = re.compile(r" (?=(?:'(?:s|m|d|re|ve|ll)|n't)\b)")


class _Token(NamedTuple):
    surface: str
    lemma: str
    tag: str


def read_huric(path: Path) -> Corpus:
    """The commands in a file, or in all the files under a folder. Of a folder with several languages, the English."""
    if not path.exists():
        raise BadInput(f"Cannot read {path}: there is no such file or folder.")
    folder = path / "en" if (path / "en").is_dir() else path
    files = sorted(file for file in folder.rglob("*") if file.suffix.lower() == ".hrc") if folder.is_dir() else [path]
    if not files:
        raise BadInput(f"{path} has no .hrc files. Name the folder of {NAME}'s English commands.")
    corpus = Corpus(NAME, path)
    for file in files:
        try:
            corpus.instructions += list(_instructions(file))
        except (BadInput, ValueError, ElementTree.ParseError) as error:
            corpus.problems.append(f"{file.name}: {str(error).rstrip('.')}")
    return corpus.checked()


def _instructions(file: Path) -> Iterator[Instruction]:
    root = ElementTree.fromstring(read_text(file).lstrip())
    commands = list(root.iter("command"))
    if not commands:
        raise ValueError("it has no <command>")
    for number, command in enumerate(commands, 1):
        text = _SPLIT_ENDING.sub("", " ".join(command.findtext("sentence", "").split()))
        if not text:
            raise ValueError("it has no sentence")
        id = root.get("id", file.stem) + (f"-{number}" if len(commands) > 1 else "")
        yield Instruction(id, text, labels=_labels(command))


def _labels(command: Element) -> tuple[Label, ...] | None:
    """The actions that are asked for, in the order they are said."""
    frames = list(command.iter("frame"))
    if not frames:
        return None
    tokens = {
        int(token.get("id", "0")): _Token(*(token.get(name, "") for name in ("surface", "lemma", "pos")))
        for token in command.findall("tokens/token")
    }
    placed: list[tuple[list[int], Label]] = []
    for frame in frames:
        if frame.get("name") in _STATEMENTS:
            continue
        unit = _span(frame.findall("lexicalUnit/token"), tokens)
        elements = (_argument(element, tokens) for element in frame.iter("frameElement"))
        verbs = tuple(plain(tokens[id].lemma or tokens[id].surface) for id in unit)
        placed.append((unit, Label(frame.get("name", ""), verbs, tuple(filter(None, elements)))))
    return tuple(label for _, label in sorted(placed, key=lambda pair: pair[0]))


def _span(references: list[Element], tokens: dict[int, _Token]) -> list[int]:
    ids = sorted(int(reference.get("id", "0")) for reference in references)
    if missing := [id for id in ids if id not in tokens]:
        raise ValueError(f"a label points at token {missing[0]}, which is not there")
    return ids


def _argument(element: Element, tokens: dict[int, _Token]) -> Argument | None:
    """A labelled phrase, unless it is the robot itself."""
    words = [tokens[id] for id in _span(element.findall("token"), tokens)]
    text = " ".join(word.surface for word in words)
    kind = element.get("type", "")
    if kind == "Agent" or text in ("you", "robot", "'s", "we", ""):
        return None
    # The corpus's own heads are at times missing or wrong, so any noun of the phrase's first noun group will do.
    heads: set[str] = set()
    for word in words:
        if heads and word.tag.startswith(("IN", "TO", "W")) and word.surface != "of":
            break
        if word.tag.startswith("NN") or word.tag == "PRP":
            heads.add(_noun(word))
    scored = kind not in _NOT_THINGS and (bool(heads) or words[-1].tag not in ("RP", "RB", "IN"))
    head = element.get("semanticHead", "")
    if head.isdecimal() and int(head) in tokens:
        heads.add(_noun(tokens[int(head)]))
    opening = words[0].tag in ("IN", "TO") or any(word.tag in ("IN", "TO") for word in words[1:2] if _is_lead(words[0]))
    return Argument(kind, text, frozenset(heads or {_noun(words[-1])}), opening, scored)


def _noun(word: _Token) -> str:
    return singular(plain(word.surface).rpartition(" ")[2])


def _is_lead(word: _Token) -> bool:
    """Whether a word can start a preposition of two, as "next" and "close" do."""
    return word.tag.startswith(("JJ", "RB", "RP"))
