"""A conversation as it is recorded, and the text file that `/save` writes and `showtell replay` reads."""

from __future__ import annotations

import math
import os
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path

from agent.agent import Agent
from agent.dialogue.journal import Entry
from agent.robots.documents import hint
from agent.robots.worlds import bundled_worlds
from grammar.frames import Words
from grammar.walking import find
from lexicon.errors import BadInput
from task_memory.codec import decode, encode
from task_memory.primitives import Action
from task_memory.skills import Knowledge, Skill, key
from task_memory.texts import read_text

MOST_TURNS = 5000
MOST_ACTIONS = 100_000
LONGEST_TURN = 7 * 24 * 3600.0

_HEADING = "# A Showtell conversation. `showtell replay` checks the rows below each line, but not the comments."
_OF_THE_FILE = ("world", "partial", "teaches", "before")
_OF_A_TURN = ("did", "asks", "state", "baffled", "says", "fact", "not", "lasts")


@dataclass(slots=True)
class Turn:
    """A line, and what came of it before the next. In real time, it `lasts` for some seconds of the robot's clock."""

    line: str
    number: int = 0
    did: list[str] = field(default_factory=list)
    said: list[str] = field(default_factory=list)
    asks: str | None = None
    state: str = "idle"
    understood: bool = True
    lasts: float | None = None
    facts: dict[str, bool] = field(default_factory=dict)


@dataclass(slots=True)
class Transcript:
    """`before` is what the memory held at the start, under each key that the conversation changed."""

    turns: list[Turn] = field(default_factory=list)
    world: str | None = None
    partial: bool = False
    before: dict[str, Knowledge | None] = field(default_factory=dict)


class Recorder:
    """Keeps a session's turns. Past its limits it keeps no more, since a conversation replays only from its start."""

    def __init__(self, agent: Agent) -> None:
        self.turns: list[Turn] = []
        self.is_whole = True
        self._agent = agent
        self._at_start = agent.memory.everything()
        self._since: float | None = None
        self._actions = 0
        agent.journal.listeners.append(self._hear)

    def begin(self, line: str) -> None:
        self.settle()
        self.is_whole &= len(self.turns) < MOST_TURNS
        if self.is_whole:
            self.turns.append(Turn(" ".join(line.splitlines())))
        self._since = None

    def taken(self, understood: bool, *, timed: bool) -> None:
        if self.is_whole:
            self.turns[-1].understood = understood
            self._since = self._agent.clock.now() if timed else None

    def did(self, actions: Sequence[Action]) -> None:
        self._actions += len(actions)
        self.is_whole &= self._actions <= MOST_ACTIONS
        if self.is_whole and self.turns:
            self.turns[-1].did += map(_deed, actions)

    def settle(self) -> None:
        """Notes how things stand at the end of the latest turn."""
        if self.is_whole and self.turns:
            turn, question = self.turns[-1], self._agent.question
            turn.asks, turn.state = question.kind if question else None, self._agent.state
            turn.lasts = None if self._since is None else self._agent.clock.now() - self._since

    def changes(self) -> dict[str, Knowledge | None]:
        now = self._agent.memory.everything()
        keys = sorted(self._at_start.keys() | now.keys())
        return {k: self._at_start.get(k) for k in keys if not are_alike(self._at_start.get(k), now.get(k))}

    def save(self, path: Path, world: str | None, *, partial: bool) -> int:
        """Writes the conversation to a new file, and gives the number of its lines."""
        self.settle()
        if not self.is_whole:
            raise BadInput(f"Only a conversation of up to {MOST_TURNS:,} lines and {MOST_ACTIONS:,} actions is saved.")
        if not self.turns:
            raise BadInput("There is no conversation to save yet.")
        skills = (*self._at_start.values(), *self._agent.memory.all(Skill))
        steps = {words.text for words in find(skills, Words)}
        rows = [_HEADING, *_start(world and _seen_from(path.parent, world), partial, self.changes())]
        rows += (row for turn in self.turns for row in _rows(turn, steps))
        _write_new(path, "\n".join(rows) + "\n")
        return len(self.turns)

    def _hear(self, entry: Entry) -> None:
        if self.is_whole and self.turns and entry.kind in ("said", "asked") and len(self.turns[-1].said) < 1000:
            self.turns[-1].said.append(entry.text)


def are_alike(one: Knowledge | None, other: Knowledge | None) -> bool:
    """Merely running a skill adds to its evidence, so that does not count."""
    if isinstance(one, Skill) and isinstance(other, Skill):
        return one is other or replace(one, evidence=()) == replace(other, evidence=())
    return one == other


def _deed(action: Action) -> str:
    spot = " ".join(f"{metres:z.3f}" for metres in action.position or ())
    return f"{action} at {spot}" if spot else str(action)


def _seen_from(folder: Path, world: str) -> str:
    """So that a conversation and its world can move together."""
    if world.lower() in bundled_worlds():
        return world
    file = Path(world).expanduser().resolve()
    try:
        relative = Path(os.path.relpath(file, folder.resolve())).as_posix()
    except ValueError:  # It is on another drive.
        return str(file)
    return f"./{relative}" if relative.lower() in bundled_worlds() else relative


def _start(world: str | None, partial: bool, before: Mapping[str, Knowledge | None]) -> Iterator[str]:
    if world:
        yield f"world {world}"
    if partial:
        yield "partial"
    for its_key, known in before.items():
        yield f"before {encode(known)}" if known else f"teaches {its_key}"


def _rows(turn: Turn, spoken_steps: set[str]) -> Iterator[str]:
    yield f"\n> {turn.line}"
    for text in turn.said:
        yield from (f"{'says' if text in spoken_steps else '#'} {row}" for row in text.splitlines())
    if not turn.understood:
        yield "baffled"
    yield from (f"did {deed}" for deed in turn.did)
    if turn.asks:
        yield f"asks {turn.asks}"
    if turn.state != "idle":
        yield f"state {turn.state}"
    if turn.lasts is not None:
        yield f"lasts {round(turn.lasts, 6)}"


def _write_new(path: Path, text: str) -> None:
    made = False
    try:
        with path.open("x", encoding="utf-8", errors="replace", newline="\n") as file:
            made = True
            file.write(text)
    except (OSError, ValueError) as error:
        if made:
            path.unlink(missing_ok=True)
        raise BadInput(f"{path}: cannot write a new file there ({getattr(error, 'strerror', error)}).") from None


def read(path: Path) -> Transcript:
    transcript = Transcript()
    for number, row in enumerate(read_text(path).split("\n"), 1):
        if (row := row.strip()).startswith(">"):
            transcript.turns.append(Turn(row[1:].strip(), number))
        elif row and not row.startswith("#"):
            word, *rest = row.split(maxsplit=1)
            try:
                _take(transcript, word.lower(), "".join(rest))
            except ValueError as error:
                raise BadInput(f"{path}:{number}: {error}") from None
    if not 0 < len(transcript.turns) <= MOST_TURNS:
        raise BadInput(f'{path}: a conversation has from 1 to {MOST_TURNS:,} lines that begin with "> ".')
    if transcript.world and transcript.world.lower() not in bundled_worlds():
        transcript.world = str(path.absolute().parent / transcript.world)
    return transcript


def _take(transcript: Transcript, word: str, rest: str) -> None:
    if word not in (*_OF_THE_FILE, *_OF_A_TURN):
        raise ValueError(f'there is no row "{word[:40]}".{hint(word, (*_OF_THE_FILE, *_OF_A_TURN))}')
    if (word in _OF_A_TURN) != bool(transcript.turns):
        raise ValueError(f'"{word}" belongs {"after" if word in _OF_A_TURN else "before"} the first "> LINE".')
    if bool(rest) == (word in ("partial", "baffled")):
        raise ValueError(f'"{word}" takes {"nothing" if rest else "something"} after it.')
    match word:
        case "world":
            transcript.world = rest
        case "partial":
            transcript.partial = True
        case "teaches":
            transcript.before[rest] = None
        case "before":
            known = decode(rest)
            transcript.before[key(known)] = known
        case _:
            _expect(transcript.turns[-1], word, rest)


def _expect(turn: Turn, word: str, rest: str) -> None:
    match word:
        case "did":
            turn.did.append(rest)
        case "says":
            turn.said.append(rest)
        case "asks":
            turn.asks = rest.lower()
        case "state":
            turn.state = rest.lower()
        case "baffled":
            turn.understood = False
        case "fact" | "not":
            turn.facts[rest] = word == "fact"
        case "lasts":
            turn.lasts = _seconds(rest)


def _seconds(text: str) -> float:
    try:
        seconds = float(text.replace(",", "."))
    except ValueError:
        seconds = math.nan
    if not 0 <= seconds <= LONGEST_TURN:
        raise ValueError(f'"lasts" takes a number of seconds up to {LONGEST_TURN:g}, not "{text[:40]}".')
    return seconds
