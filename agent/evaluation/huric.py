"""Reads HuRIC's `.hrc` files: each command, with the actions and arguments that its authors labelled."""

from __future__ import annotations

import re
import stat
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple
from xml.etree.ElementTree import Element

from showtell.agent.evaluation.corpus import ActionLabel, Argument, Corpus, Instruction, corpus_text, parsed_xml
from showtell.lexicon.errors import BadInput
from showtell.lexicon.forms import plain, singular

NAME = "HuRIC"
_STATEMENTS = frozenset({"Being_located", "Being_in_category"})
_NOT_THINGS = frozenset(
    {"Manner", "Direction", "Distance", "Angle", "Area", "Speed", "Time", "Operational_state", "Desired_state"}
)
_SPLIT_ENDING = re.compile(r" (?=(?:'(?:s|m|d|re|ve|ll)|n't)\b)")
_ID = re.compile(r"\s*\d{1,9}\s*")
_MOST_TOKENS = 1000


class _Token(NamedTuple):
    surface: str
    lemma: str
    tag: str


def read_huric(path: Path) -> Corpus:
    """The commands in a file, or in all the files under a folder. Of a folder with several languages, the English."""
    if not (files := _files(path)):
        raise BadInput(f"{path} has no .hrc files. Name the folder of {NAME}'s English commands.")
    corpus = Corpus(NAME, path)
    for file in files:
        try:
            instructions = list(_instructions(file))
        except (BadInput, ValueError) as error:
            corpus.leave_out(file.name, str(error).removeprefix(f"{file}:").strip(" ."))
            continue
        for instruction in instructions:
            corpus.add(instruction)
    return corpus.checked()


def _files(path: Path) -> list[Path]:
    try:
        if not stat.S_ISDIR(path.stat().st_mode):
            return [path]
        folder = path / "en" if (path / "en").is_dir() else path
        # macOS puts a hidden "._" file beside each one that it zips or copies to a stick.
        return sorted(file for file in folder.rglob("[!.]*") if file.suffix.lower() == ".hrc")
    except OSError as error:
        raise BadInput(f"{path}: cannot read it ({error.strerror}).") from None


def _text_in(element: Element | None) -> str:
    return "" if element is None else "".join(element.itertext())


def _instructions(file: Path) -> Iterator[Instruction]:
    root = parsed_xml(corpus_text(file).lstrip())
    commands = list(root.iter("command"))
    if not commands:
        raise ValueError("it has no <command>")
    for number, command in enumerate(commands, 1):
        text = _SPLIT_ENDING.sub("", " ".join(_text_in(command.find("sentence")).split()))
        if not text:
            raise ValueError("it has no sentence")
        id = root.get("id", file.stem) + (f"-{number}" if len(commands) > 1 else "")
        yield Instruction(id, text, labels=_labels(command))


def _labels(command: Element) -> tuple[ActionLabel, ...] | None:
    """The actions that are asked for, in the order they are said."""
    frames = list(command.iter("frame"))
    if not frames:
        return None
    listed = command.findall("tokens/token")
    tokens = {_id(token): _Token(*(token.get(name, "") for name in ("surface", "lemma", "pos"))) for token in listed}
    if len(tokens) < len(listed):
        raise ValueError("two tokens have the same id")
    if max(len(tokens), len(frames)) > _MOST_TOKENS:
        raise ValueError(f"a command has over {_MOST_TOKENS:,} tokens or frames")
    placed: list[tuple[list[int], ActionLabel]] = []
    for frame in frames:
        if frame.get("name") in _STATEMENTS:
            continue
        unit = _span(frame.findall("lexicalUnit/token"), tokens)
        if not unit:
            raise ValueError("a frame has no <lexicalUnit> to say which word asks for it")
        elements = (_argument(element, tokens) for element in frame.iter("frameElement"))
        verbs = tuple(plain(tokens[id].lemma or tokens[id].surface) for id in unit)
        placed.append((unit, ActionLabel(frame.get("name", ""), verbs, tuple(filter(None, elements)))))
    return tuple(label for _, label in sorted(placed, key=lambda pair: pair[0]))


def _id(token: Element) -> int:
    if not _ID.fullmatch(id := token.get("id", "")):
        raise ValueError(f"a token's id is {id[:40]!r}, and must be a whole number")
    return int(id)


def _span(references: list[Element], tokens: dict[int, _Token]) -> list[int]:
    ids = sorted(map(_id, references))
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
    if _ID.fullmatch(head) and int(head) in tokens:
        heads.add(_noun(tokens[int(head)]))
    opening = words[0].tag in ("IN", "TO") or any(word.tag in ("IN", "TO") for word in words[1:2] if _is_lead(words[0]))
    return Argument(kind, text, frozenset(heads or {_noun(words[-1])}), opening, scored)


def _noun(word: _Token) -> str:
    return singular(plain(word.surface).rpartition(" ")[2])


def _is_lead(word: _Token) -> bool:
    """Whether a word can start a preposition of two, as "next" and "close" do."""
    return word.tag.startswith(("JJ", "RB", "RP"))
