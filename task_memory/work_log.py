"""The log of one robot's work. It lies beside the memory, as a line of JSON for each entry."""

from __future__ import annotations

import logging
import os
from collections import deque
from contextlib import suppress
from datetime import datetime
from pathlib import Path
from typing import Literal

import msgspec

from showtell.task_memory.scene import Thing

MOST_ENTRIES = 10_000
_MOST_BYTES = 8_000_000
"""The size at which the file is cut down to its latest entries."""
_LONGEST_TEXT = 300


class Handled(msgspec.Struct, frozen=True, array_like=True):
    """A thing as it looked then. Its id tells it from others only within one run."""

    id: str
    kind: str
    names: tuple[str, ...]
    attributes: tuple[str, ...]
    place: bool

    @staticmethod
    def of(thing: Thing) -> Handled:
        return Handled(thing.id, thing.kind, thing.names, thing.attributes, thing.place)


class WorkEntry(msgspec.Struct, frozen=True, omit_defaults=True):
    """An `action` by its name, a whole `task` in words with its verb as its `name`, or a `trouble`."""

    sort: Literal["action", "task", "trouble"]
    time: datetime
    name: str = ""
    things: tuple[Handled, ...] = ()
    words: str = ""
    seconds: float = 0.0


class WorkLog:
    """With no path, it ends with the program. A log that cannot be written never stops the work."""

    def __init__(self, memory: Path | None) -> None:
        self._path = memory and memory.with_name(f"{memory.name}.work")
        self._entries: deque[WorkEntry] | None = None if memory else deque(maxlen=MOST_ENTRIES)

    @property
    def entries(self) -> deque[WorkEntry]:
        """Oldest first. The file is read at the first question."""
        if self._entries is None:
            self._entries, decoder = deque(maxlen=MOST_ENTRIES), msgspec.json.Decoder(WorkEntry)
            with suppress(OSError):
                for line in self._path.read_bytes().splitlines() if self._path else ():
                    with suppress(msgspec.DecodeError):  # The program may have been killed in the middle of a line.
                        self._entries.append(decoder.decode(line))
        return self._entries

    def add(self, entry: WorkEntry) -> None:
        entry = msgspec.structs.replace(entry, words=entry.words[:_LONGEST_TEXT].encode(errors="replace").decode())
        try:
            if self._path:
                self._append(self._path, entry)
        except OSError as error:
            logging.getLogger(__name__).warning("The log of work was not written: %s", error)
            self._entries = self.entries
        if self._entries is not None:
            self._entries.append(entry)

    def _append(self, path: Path, entry: WorkEntry) -> None:
        if path.exists() and path.stat().st_size > _MOST_BYTES:
            shorter = path.with_name(f"{path.name}.new")
            with open(shorter, "wb", opener=_private) as file:
                file.write(msgspec.json.Encoder().encode_lines(self.entries)[-_MOST_BYTES // 2 :])
            shorter.replace(path)
        with open(path, "ab", opener=_private) as file:
            file.write(b"\n" + msgspec.json.encode(entry))


def _private(path: str, flags: int) -> int:
    return os.open(path, flags, 0o600)
