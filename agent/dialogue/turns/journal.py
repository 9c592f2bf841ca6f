"""A bounded record of what was heard, said, asked and done."""

from __future__ import annotations

import io
import logging
from collections import deque
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field, replace
from datetime import datetime
from logging.handlers import RotatingFileHandler
from pathlib import Path
from typing import Literal, TypeAlias

from showtell.lexicon.immutable import mutable
from showtell.task_memory.privacy import create_private

EntryKind: TypeAlias = Literal["heard", "said", "asked", "did", "shown"]
"""What is "shown" is the console's own output, which the robot does not say."""

MOST_ENTRIES = 1000
LOG_BYTES = 256 * 1024
NOT_LOGGED = "(a line that may not have been meant for the robot)"


@dataclass(frozen=True, slots=True)
class Entry:
    """One line of the record. Entries are numbered from 1, for as long as the program runs."""

    number: int
    time: datetime
    kind: EntryKind
    text: str
    speaker: str = ""
    """Who said a line that was heard. Empty for the person."""

    @property
    def shown(self) -> str:
        """As a console shows it."""
        return {"heard": "> {}", "did": "  ({})", "shown": "{}"}.get(self.kind, "Robot: {}").format(self._signed)

    def __str__(self) -> str:
        return f"{self.time:%Y-%m-%d %H:%M:%S} {self.kind:<5} {' '.join(self._signed.split())}"

    @property
    def _signed(self) -> str:
        return f"[{self.speaker}] {self.text}" if self.speaker else self.text


@mutable
class Hearing:
    """A line that is being taken, with the robot's answer to it, which may quote it."""

    entries: list[Entry] = field(default_factory=list)
    meant_for_robot: bool = False


class Journal:
    """Keeps the latest entries, and hands each new one to its listeners, on the thread that owns the agent."""

    def __init__(self) -> None:
        self.entries: deque[Entry] = deque(maxlen=MOST_ENTRIES)
        self.listeners: list[Callable[[Entry], None]] = []
        self.log: Callable[[Entry], None] = lambda entry: None
        """Like a listener, but it is not given talk that may have been meant for someone else."""
        self._hearing: Hearing | None = None

    def note(self, kind: EntryKind, text: str, speaker: str = "") -> None:
        entry = Entry(self.entries[-1].number + 1 if self.entries else 1, datetime.now(), kind, text, speaker)
        self.entries.append(entry)
        if self._hearing:
            self._hearing.entries.append(entry)
        else:
            self.log(entry)
        for listener in self.listeners:
            listener(entry)

    @contextmanager
    def hearing(self) -> Iterator[Hearing]:
        """Keeps the block's entries from the log until it is known whom the line was for."""
        outer, hearing = self._hearing, Hearing()
        self._hearing = hearing
        try:
            yield hearing
        finally:
            self._hearing = outer
            for entry in hearing.entries:
                if hearing.meant_for_robot:
                    self.log(entry)
                elif entry.kind == "heard":
                    self.log(replace(entry, text=NOT_LOGGED))

    def last_turn(self) -> list[str]:
        """What the robot said when it last spoke, before the line that has just been heard."""
        said: list[str] = []
        for entry in reversed(self.entries):
            if entry.kind in ("said", "asked"):
                said.insert(0, entry.text)
            elif entry.kind == "heard" and said:
                break
        return said


class LogFile(RotatingFileHandler):
    """The record on disk. When the file is full it becomes the one backup, and a new one is begun."""

    def __init__(self, path: str) -> None:
        super().__init__(path, maxBytes=LOG_BYTES, backupCount=1, encoding="utf-8", delay=True, errors="replace")

    def _open(self) -> io.TextIOWrapper:
        create_private(Path(self.baseFilename))
        return super()._open()

    def write(self, entry: Entry) -> None:
        if entry.kind != "shown":
            self.emit(logging.makeLogRecord({"msg": str(entry)}))

    def handleError(self, record: logging.LogRecord) -> None:
        """A log that cannot be written is no reason to stop the robot, or to print a traceback."""

    def close(self) -> None:
        with suppress(OSError):
            super().close()
