"""A skill file as knowledge, with the line on which each piece stands."""

from __future__ import annotations

import json
import math
import re
from collections.abc import Callable, Mapping
from dataclasses import field
from itertools import chain
from pathlib import Path
from typing import Any, TypeVar

from showtell.agent.dialogue.tasks.prohibitions import split
from showtell.agent.dialogue.teaching.soundness import MOST_STEPS
from showtell.agent.sharing.lines import at_line, check_format, numbered_lines
from showtell.agent.sharing.phrases import FORMAT, HEADING, LISTS, Reader, exact, is_exact
from showtell.agent.sharing.titles import mention
from showtell.demos.geometry import vector
from showtell.grammar.frames import And, Command, Condition, Description, Group, Later, Region, Slot, Task, Vector
from showtell.grammar.readings import Vocabulary
from showtell.grammar.walking import find
from showtell.lexicon.errors import BadInput
from showtell.lexicon.forms import plain
from showtell.lexicon.hints import hint, typed_number
from showtell.lexicon.immutable import immutable
from showtell.task_memory.assertions import asserted
from showtell.task_memory.codec import decode, encode
from showtell.task_memory.retelling import Thread
from showtell.task_memory.skills import (
    Assertion,
    Evidence,
    Knowledge,
    Noun,
    PlaceName,
    Rule,
    Schedule,
    Skill,
    Verb,
    arguments,
    key,
)
from showtell.task_memory.wordings import Wording, checked

MOST_LINES = 50_000
"""Not counting comments and empty lines."""
LONGEST_LINE = 100_000

_LONGEST_LABEL = 200
_STEP = "-"
_OPENING = ("skill", "noun", "name", "verb", "word", "wording", "place", "rule", "fact", "schedule")
_OF_A_SKILL = (_STEP, "order", "goal", "needs", "evidence")
_WITH_A_WORD = ("noun", "name", "verb", "word", "place", "evidence")
_BULLET = re.compile(r"[-–—*•]|\d+[.)]\s")
_COMMA = re.compile(r"[,;]|\.$")
_HEADING = re.compile(r"showtell\W+skills\W+format\W*(\d{1,9})\W*", re.IGNORECASE)

T = TypeVar("T")


@immutable
class FileEntry:
    """`needs` are the verbs that a skill leaves to its robot, and `step_lines` the line of each of its steps."""

    known: Knowledge
    line: int
    needs: frozenset[str] = frozenset()
    step_lines: tuple[int, ...] = ()


@immutable
class SkillFile:
    path: Path
    entries: Mapping[str, FileEntry]


@immutable
class _Row:
    """A line, "label word: value", and those that belong to it."""

    number: int
    label: str
    word: str
    value: str
    below: list[_Row] = field(default_factory=list)

    def each(self, label: str) -> list[_Row]:
        return [row for row in self.below if row.label == label]

    def listed(self, label: str) -> frozenset[str]:
        return frozenset(filter(None, (plain(word) for row in self.each(label) for word in _COMMA.split(row.value))))


def read(path: Path) -> SkillFile:
    """Raises `BadInput`, with the file and the line, at the first thing that is wrong."""
    rows = _rows(path)
    words = Vocabulary(
        nouns=frozenset(row.word for row in rows if row.word and row.label not in ("verb", "word")),
        verbs=frozenset(row.word for row in rows if row.word and row.label == "verb").union(
            *(row.listed("verbs") for row in rows)
        ),
    )
    entries: dict[str, FileEntry] = {}
    for row in rows:
        entry = _EntryReader(path, row, words).entry()
        try:
            decode(encode(entry.known))
        except ValueError as error:
            raise BadInput(f"{path}:{row.number}: this cannot be stored ({error}).") from None
        if (first := entries.setdefault(key(entry.known), entry)) is not entry:
            raise BadInput(f"{path}:{row.number}: {mention(entry.known)} is on line {first.line} too. Keep one.")
    return SkillFile(path, entries)


def spoken(text: str, read: Callable[[str], T], reader: Reader, thread: Thread) -> T:
    """A step or a goal, after the steps that the thread has followed."""
    text, antecedents = reader.antecedents(text)
    return thread.understood(read(text), antecedents)


def rule_in(text: str, reader: Reader) -> Rule:
    rules, rest = split(reader.command(text))
    if len(rules) != 1 or rest:
        raise BadInput('a rule is one sentence with "never", such as "never put the knife in the bin".')
    return rules[0][0]


def fact_in(text: str, reader: Reader) -> Assertion:
    facts = asserted(reader.statement(text))
    if len(facts) != 1:
        raise BadInput('a fact is one statement about one thing or kind, such as "cups belong in the cupboard".')
    return facts[0]


def wording_in(text: str) -> Wording:
    said, equals, meaning = text.partition("=")
    if not equals:
        raise BadInput('write "wording: WHAT IS SAID = WHAT IT MEANS".')
    return checked(said, meaning)


def schedule_in(text: str, reader: Reader) -> Schedule:
    command = reader.command(text)
    if (
        not (isinstance(command, Later) and command.at and command.at.recurs and command.at.minutes)
        or command.at.either_half
    ):
        raise BadInput('a schedule has its days and its hour, such as "every weekday at 08:00, ring the bell".')
    return Schedule(command)


def place_in(word: str, text: str) -> PlaceName:
    kind, at, where = f" {' '.join(text.lower().split())} ".partition(" at ")
    where, facing, degrees = where.partition(" facing ")
    turn = _position(f"0 0 {degrees}")
    if facing and (kind.strip() or not turn):
        raise BadInput('write "place WORD: at X Y Z facing DEGREES", for a spot of no kind.')
    position = _position(where if at else " ".join(kind.split()[-3:]))
    if bool(at) != bool(position):
        raise BadInput('write "place WORD: KIND at X Y Z", in metres.')
    return PlaceName(word, plain(kind), position, turn[2] if turn else None)


def _position(text: str) -> Vector | None:
    numbers = [typed_number(number.strip("(),;")) for number in text.split()]
    return vector(numbers) if len(numbers) == 3 and math.isfinite(sum(numbers)) else None


def is_skill_file(text: str) -> bool:
    """Whether a file's text has the heading, sound or not as the rest may be."""
    return any(_HEADING.fullmatch(line.strip()[:_LONGEST_LABEL]) for line in text.splitlines())


def _rows(path: Path) -> list[_Row]:
    lines = numbered_lines(path, MOST_LINES)
    first = next(lines, (1, ""))
    if not _HEADING.fullmatch(first[1][:_LONGEST_LABEL]):
        raise BadInput(f'{path}:{first[0]}: this is not a skill file, which begins with "{HEADING} {FORMAT}".')
    rows: list[_Row] = []
    for number, line in chain([first], lines):
        with at_line(path, number):
            if heading := _HEADING.fullmatch(line[:_LONGEST_LABEL]):  # Two exports may have been joined.
                check_format(heading[1], FORMAT)
            else:
                _file(_row(number, line), rows)
    return rows


def _row(number: int, line: str) -> _Row:
    if len(line) > LONGEST_LINE and not line.lower().startswith("evidence"):
        raise BadInput(f"only evidence may have a line of over {LONGEST_LINE:,} letters.")
    if bullet := _BULLET.match(line):
        return _Row(number, _STEP, "", line[bullet.end() :].strip())
    lead, colon, value = line.partition(":")
    label, _, word = plain(lead[:_LONGEST_LABEL]).partition(" ")
    labels = [each for each in (*_OPENING, *_OF_A_SKILL, *LISTS) if each != _STEP]
    if not colon:
        raise BadInput(f'"{line[:60]}" is neither a step, which begins with "- ", nor "label: value".')
    if label not in labels:
        raise BadInput(f'there is no "{label[:60]}:" in a skill file.{hint(label, labels)}')
    if len(lead) > _LONGEST_LABEL:
        raise BadInput(f"there may be {_LONGEST_LABEL} letters before the colon.")
    if word and label not in _WITH_A_WORD:
        raise BadInput(f'write "{label}:", with nothing between the word and the colon.')
    if label in _WITH_A_WORD and not word and not is_exact(value.strip()):
        raise BadInput(f'write "{label} WORD: ...".')
    return _Row(number, label, word, value.strip())


def _file(row: _Row, rows: list[_Row]) -> None:
    if row.label in _OPENING:
        rows.append(row)
    elif not rows or (row.label in _OF_A_SKILL and rows[-1].label != "skill"):
        raise BadInput('this line belongs below a "skill:" line.')
    elif row.label in ("order", "goal") and rows[-1].each(row.label):
        raise BadInput(f'this skill has its "{row.label}:" already.')
    else:
        rows[-1].below.append(row)


class _EntryReader:
    def __init__(self, path: Path, row: _Row, taught: Vocabulary) -> None:
        self._path, self._row = path, row
        self._reader = Reader(Vocabulary(*map(row.listed, LISTS)), taught)

    def entry(self) -> FileEntry:
        row = self._row
        if row.label == "skill":
            return FileEntry(self._skill(), row.number, row.listed("needs"), tuple(s.number for s in row.each(_STEP)))
        with at_line(self._path, row.number):
            return FileEntry(self._word_or_rule(), row.number)

    def _word_or_rule(self) -> Knowledge:
        label, word, value = self._row.label, self._row.word, self._row.value
        if label in ("word", "wording"):
            return checked(word, value.rstrip("."), is_word=True) if label == "word" else wording_in(value)
        if is_exact(value) and not word:
            sorts = {"verb": Verb, "place": PlaceName, "rule": Rule, "fact": Assertion, "schedule": Schedule}
            known: Knowledge = exact(value, sorts.get(label, Noun))
        elif label == "schedule":
            known = schedule_in(value, self._reader)
        elif label == "fact":
            known = fact_in(value, self._reader)
        elif label == "rule":
            known = rule_in(value, self._reader)
        elif label == "place":
            known = place_in(word, value)
        elif label == "verb":
            if not (verb := plain(value.rstrip("."))) or is_exact(value):
                raise BadInput('write "verb WORD: OTHER VERB".')
            known = Verb(word, verb)
        else:
            meaning = exact(value, Description | Group | Region) if is_exact(value) else self._reader.thing(value)
            known = Noun(word, meaning, is_name=label == "name")
        if find((known.forbidden, known.when) if isinstance(known, Rule) else known, Slot):
            raise BadInput("only a skill can have a parameter.")
        return known

    def _skill(self) -> Skill:
        row, reader = self._row, self._reader
        with at_line(self._path, row.number):
            task = exact(row.value, Task) if is_exact(row.value) else reader.task(row.value)
            if find(task, Slot):
                raise BadInput('a task names its things in words, such as "a book".')
            if not 0 < len(row.each(_STEP)) <= MOST_STEPS:
                raise BadInput(f'a skill has from 1 to {MOST_STEPS} steps, each on a line that begins with "- ".')
        thread = Thread(task)
        steps = tuple(self._clause(step, Command, reader.command, task, thread) for step in row.each(_STEP))
        goals = [self._clause(goal, Condition, reader.condition, task, thread) for goal in row.each("goal")]
        ordered = all(map(self._is_ordered, row.each("order")))
        evidence = tuple(map(self._evidence, row.each("evidence")))
        return Skill(task, And(steps, ordered), goals[0] if goals else None, evidence)

    def _clause(self, row: _Row, kind: object, read: Callable[[str], Any], task: Task, thread: Thread) -> Any:
        with at_line(self._path, row.number):
            if is_exact(row.value):
                thread.follow(frame := exact(row.value, kind))
            else:
                frame = spoken(row.value, read, self._reader, thread)
            if strange := {slot.name for slot in find(frame, Slot)} - arguments(task).keys():
                raise BadInput(f'the task has no parameter "{min(strange)}".')
            return frame

    def _is_ordered(self, row: _Row) -> bool:
        if plain(row.value) not in ("any", "given"):
            raise BadInput(f'{self._path}:{row.number}: the order is "any" or "given".')
        return plain(row.value) == "given"

    def _evidence(self, row: _Row) -> Evidence:
        with at_line(self._path, row.number):
            if not row.word:
                evidence: Evidence = exact(row.value, Evidence)
                return evidence
            try:
                json.loads(row.value)
            except (ValueError, RecursionError):
                raise BadInput("this evidence is damaged or cut short. Export the skill again.") from None
            return Evidence(row.word, row.value)
