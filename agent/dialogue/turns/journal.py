"""A bounded record of what was heard, said, asked and done."""

from __future__ import annotations

import logging
from collections import deque
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from datetime import datetime
from logging.handlers import RotatingFileHandler
from typing import Literal, TypeAlias

EntryKind: TypeAlias = Literal["heard", "said", "asked", "did", "shown"]
"""What is "shown" is the console's own output, which the robot does not say."""

MOST_ENTRIES = 1000
LOG_BYTES = 256 * 1024


@dataclass(frozen=True, slots=True)
class Entry:
    """One line of the record. Entries are numbered from 1, for as long as the program runs."""

    number: int
    time: datetime
    kind: EntryKind
    text: str

    @property
    def shown(self) -> str:
        """As a console shows it."""
        return {"heard": "> {}", "did": "  ({})", "shown": "{}"}.get(self.kind, "Robot: {}").format(self.text)

    def __str__(self) -> str:
        return f"{self.time:%Y-%m-%d %H:%M:%S} {self.kind:<5} {' '.join(self.text.split())}"


class Journal:
    """Keeps the latest entries, and hands each new one to its listeners, on the thread that owns the agent."""

    def __init__(self) -> None:
        self.entries: deque[Entry] = deque(maxlen=MOST_ENTRIES)
        self.listeners: list[Callable[[Entry], None]] = []

    def note(self, kind: EntryKind, text: str) -> None:
        entry = Entry(self.entries[-1].number + 1 if self.entries else 1, datetime.now(), kind, text)
        self.entries.append(entry)
        for listener in self.listeners:
            listener(entry)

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

    def write(self, entry: Entry) -> None:
        if entry.kind != "shown":
            self.emit(logging.makeLogRecord({"msg": str(entry)}))

    def handleError(self, record: logging.LogRecord) -> None:
        """A log that cannot be written is no reason to stop the robot, or to print a traceback."""

    def close(self) -> None:
        with suppress(OSError):
            super().close()
