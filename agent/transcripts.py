"""A conversation as it is recorded, and the text file that `/save` makes of it."""

from __future__ import annotations

import os
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path

from showtell.agent.agent import Agent
from showtell.agent.dialogue.turns.journal import Entry
from showtell.agent.robots.worlds import bundled_worlds
from showtell.grammar.frames import Words
from showtell.grammar.walking import find
from showtell.lexicon.errors import BadInput
from showtell.task_memory.codec import encode
from showtell.task_memory.primitives import Action
from showtell.task_memory.skills import Knowledge, Skill
from showtell.task_memory.texts import write_new_text

FORMAT = 1
MOST_TURNS = 5000
MOST_ACTIONS = 100_000
MOST_LETTERS = 5_000_000
"""Of the lines, and of all that the robot said."""
LONGEST_TURN = 7 * 24 * 3600.0

_HEADING = "# A Showtell conversation. `showtell replay` checks the rows below each line, but not the comments."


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


class Recorder:
    """Keeps a session's turns. Past its limits it lets all go, since a conversation replays only from its start."""

    def __init__(self, agent: Agent) -> None:
        self.turns: list[Turn] = []
        self.is_whole = True
        self._agent = agent
        self._at_start = agent.internals.memory.everything()
        self._since: float | None = None
        self._actions = self._letters = 0
        agent.listen(self._hear)

    def begin(self, line: str) -> None:
        self.settle()
        if self._has_room(turns=1, letters=len(line)):
            self.turns.append(Turn(" ".join(line.splitlines())))
        self._since = None

    def taken(self, understood: bool, *, timed: bool) -> None:
        if self.is_whole:
            self.turns[-1].understood = understood
            self._since = self._agent.clock.now() if timed else None

    def did(self, actions: Sequence[Action]) -> None:
        if self._has_room(actions=len(actions)) and self.turns:
            self.turns[-1].did += map(_deed, actions)

    def settle(self) -> None:
        """Notes how things stand at the end of the latest turn."""
        if self.is_whole and self.turns:
            turn, question = self.turns[-1], self._agent.question
            turn.asks, turn.state = question.kind if question else None, self._agent.state
            turn.lasts = None if self._since is None else min(self._agent.clock.now() - self._since, LONGEST_TURN)

    def check_whole(self) -> None:
        if not self.is_whole:
            raise BadInput(
                f"Only a conversation of up to {MOST_TURNS:,} lines, {MOST_ACTIONS:,} actions and {MOST_LETTERS:,} "
                "letters can be saved or replayed."
            )

    def changes(self) -> dict[str, Knowledge | None]:
        now = self._agent.internals.memory.everything()
        keys = sorted(self._at_start.keys() | now.keys())
        return {k: self._at_start.get(k) for k in keys if not are_alike(self._at_start.get(k), now.get(k))}

    def save(self, path: Path, world: str | None, *, partial: bool) -> int:
        """Writes the conversation to a new file, and gives the number of its lines."""
        self.settle()
        self.check_whole()
        if not self.turns:
            raise BadInput("There is no conversation to save yet.")
        skills = (*self._at_start.values(), *self._agent.internals.memory.all(Skill))
        steps = {words.text for words in find(skills, Words)}
        rows = [_HEADING, *_start(world and _seen_from(path.parent, world), partial, self.changes())]
        rows += (row for turn in self.turns for row in _rows(turn, steps))
        write_new_text(path, "\n".join(rows) + "\n")
        return len(self.turns)

    def _hear(self, entry: Entry) -> None:
        # Even an empty saying takes up room.
        if entry.kind in ("said", "asked") and self._has_room(letters=len(entry.text) + 10) and self.turns:
            self.turns[-1].said.append(entry.text)

    def _has_room(self, turns: int = 0, actions: int = 0, letters: int = 0) -> bool:
        self._actions += actions
        self._letters += letters
        if len(self.turns) + turns > MOST_TURNS or self._actions > MOST_ACTIONS or self._letters > MOST_LETTERS:
            self.is_whole, self.turns, self._at_start = False, [], {}
        return self.is_whole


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
    yield f"format {FORMAT}"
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
