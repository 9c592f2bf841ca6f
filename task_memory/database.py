"""SQLite as the task memory uses it: connections, transactions, and its errors in plain words."""

from __future__ import annotations

import os
import sqlite3
import sys
from collections.abc import Iterable, Iterator, Mapping
from contextlib import AbstractContextManager, closing, contextmanager, suppress
from itertools import count
from pathlib import Path
from typing import Any

from showtell.lexicon.errors import BadInput, ShowtellError
from showtell.task_memory.privacy import create_private

BUSY_SECONDS = 2.0
PATIENCE = 15
"""How many times longer than for a change a program waits for another one's migration."""

_APPLICATION = int.from_bytes(b"SHWT")
_CAUSES = {
    sqlite3.SQLITE_FULL: "the disk is full",
    sqlite3.SQLITE_READONLY: "the memory file is read-only",
    sqlite3.SQLITE_READONLY_DIRECTORY: "the memory file's folder is read-only",
    sqlite3.SQLITE_READONLY_DBMOVED: "the memory file was moved, replaced or deleted while Showtell had it open",
    sqlite3.SQLITE_READONLY_ROLLBACK: "a change was cut off, and cannot be taken back while the file is read-only",
    sqlite3.SQLITE_CANTOPEN: "the memory file or its folder cannot be written to",
    sqlite3.SQLITE_PERM: "the system forbids the use of the memory file",
    sqlite3.SQLITE_BUSY: "another program is holding the memory file",
    sqlite3.SQLITE_IOERR: "the disk failed to read or write the memory file, and may be full",
    sqlite3.SQLITE_IOERR_DELETE: "the memory file's journal cannot be deleted, so its folder may be read-only",
    **dict.fromkeys(
        (sqlite3.SQLITE_IOERR_LOCK, sqlite3.SQLITE_IOERR_RDLOCK),
        "the memory file cannot be locked, as in some network folders",
    ),
}
"""By extended result code, or else by the primary one in its lowest byte."""


class SqliteDatabase(sqlite3.Connection):
    """The `Database` of one file."""

    rowid = ""
    path: Path | None
    is_copy: bool

    def __str__(self) -> str:
        return str(self.path)

    def rows(self, sql: str, parameters: Mapping[str, object] | None = None) -> list[Any]:
        return self.execute(sql, parameters or {}).fetchall()

    def for_each(self, sql: str, parameters: Iterable[Mapping[str, object]]) -> None:
        self.executemany(sql, parameters)

    @contextmanager
    def reading(self) -> Iterator[None]:
        if self.in_transaction:
            yield
        else:
            with self._transaction("DEFERRED"):
                yield

    def writing(self) -> AbstractContextManager[None]:
        """The write lock is taken first, since SQLite does not wait for it on behalf of a connection that has read."""
        self._make_durable()
        return self._transaction("IMMEDIATE")

    @contextmanager
    def reported(self) -> Iterator[None]:
        try:
            yield
        except sqlite3.ProgrammingError as error:
            raise ShowtellError(f"The task memory cannot be used ({str(error).rstrip('.')}).") from None
        except (sqlite3.Error, ValueError) as error:
            if cause := cause_of(error):
                raise ShowtellError(f"{self}: {cause}. Nothing in it was changed.") from None
            if getattr(error, "sqlite_errorcode", 0) == sqlite3.SQLITE_NOTADB:
                raise self._not_a_memory() from None
            raise BadInput(
                f"{self}: this memory file is damaged ({' '.join(str(error).split())[:200]}). It was left as it is. "
                "Restore a copy, or name another with --memory."
            ) from None

    def stamp(self) -> int:
        tables, application, found = map(self._pragma, ("schema_version", "application_id", "user_version"))
        if not (tables or application or found):
            return 0
        if application != _APPLICATION:
            raise self._not_a_memory()
        if found < 1:
            raise ValueError(f"there is no format {found}")
        return int(found)

    def set_stamp(self, number: int) -> None:
        self.execute(f"PRAGMA application_id = {_APPLICATION}")
        self.execute(f"PRAGMA user_version = {number}")

    def check(self) -> None:
        self._check_length()
        # Not `quick_check`, which passes an index that has lost a row.
        if (verdict := self._pragma("integrity_check(1)")) != "ok":
            raise ValueError(verdict)

    @contextmanager
    def migrating(self, to: int) -> Iterator[None]:
        found, backup = 0, None
        self.execute(f"PRAGMA busy_timeout = {round(1000 * PATIENCE * BUSY_SECONDS)}")
        try:
            with self.writing():
                if (found := self.stamp()) < to and self.path and not self.is_copy:
                    self.set_stamp(found)  # Only a write shows that the file is read-only.
                    backup = _back_up(self.path.resolve(), found)
                # A commit, such as the one with which `executescript` may begin, would leave half a migration.
                self.set_authorizer(_within_the_transaction)
                try:
                    yield
                finally:
                    self.set_authorizer(None)
        except Exception:
            with suppress(sqlite3.Error, OSError):
                # Or else each try would leave one more, on a disk that may be full already.
                if backup and self.stamp() == found:
                    backup.unlink()
            raise
        finally:
            self.execute(f"PRAGMA busy_timeout = {round(1000 * BUSY_SECONDS)}")

    def in_memory(self) -> SqliteDatabase:
        """A copy that ends with the program. This connection is closed."""
        copy = connect(None)
        with closing(self), self.reported(), self.reading():
            # This takes the lock, with a time limit. `backup` would wait for it for ever.
            found = self.stamp()
            self._check_length()
            if found:
                self.backup(copy)
        copy.path, copy.is_copy = self.path, True
        return copy

    def _make_durable(self) -> None:
        """A change is committed by deleting its journal. Only EXTRA syncs that, and on macOS only `fullfsync` syncs.

        The journal is SQLite's default one, not a write-ahead log, so that the file is whole by itself at rest, and can
        be read in a read-only folder.
        """
        self.execute("PRAGMA synchronous = EXTRA")
        self.execute("PRAGMA fullfsync = ON")

    def _pragma(self, name: str) -> Any:
        return self.execute(f"PRAGMA {name}").fetchone()[0]

    @contextmanager
    def _transaction(self, kind: str) -> Iterator[None]:
        self.execute(f"BEGIN {kind}")
        try:
            yield
            self.execute("COMMIT")
        finally:
            # Some errors end the transaction. Others, such as a commit that a reader holds up, leave it open.
            if self.in_transaction:
                self.execute("ROLLBACK")

    def _check_length(self) -> None:
        """SQLite reads the missing end of a page as zeros, and takes a file of one byte for an empty one."""
        pages = self._pragma("page_count")
        with suppress(OSError):
            if self.path and not self.is_copy and self.path.stat().st_size % self._pragma("page_size"):
                raise ValueError("it is cut short") if pages else self._not_a_memory()

    def _not_a_memory(self) -> BadInput:
        return BadInput(
            f"{self}: this is not a Showtell memory file. It was left as it is. Name another with --memory."
        )


def connect(path: Path | None) -> SqliteDatabase:
    """With no path, the database is in memory. A file that may not be written to is opened for reading.

    No other is: after a crash, SQLite must roll the unfinished change back before it can read.
    """
    try:
        if path and path.exists() and not path.is_file():
            raise ValueError("it is a folder" if path.is_dir() else "it is not an ordinary file")
        if path:
            path.parent.mkdir(mode=0o700, parents=True, exist_ok=True)
            create_private(path)
        # The agent's lock lets one thread in at a time, but not always the one that opened the file.
        db = sqlite3.connect(
            path or ":memory:",
            timeout=BUSY_SECONDS,
            isolation_level=None,
            check_same_thread=False,
            factory=SqliteDatabase,
        )
    except (OSError, ValueError, sqlite3.Error) as error:
        cause = "it or its folder is not open to you" if isinstance(error, sqlite3.Error) else error
        cause = getattr(cause, "strerror", cause)
        raise BadInput(f"{path}: cannot open this memory file ({cause}). Name another with --memory.") from None
    if sys.version_info >= (3, 12):
        db.autocommit = True  # A later Python will otherwise ignore `isolation_level`, and begin transactions itself.
    db.path, db.is_copy = path, False
    return db


def cause_of(error: BaseException) -> str | None:
    """What is wrong with a sound file's surroundings, if that is what the error is about."""
    code = getattr(error, "sqlite_errorcode", 0)
    return _CAUSES.get(code) or _CAUSES.get(code & 0xFF)


def _within_the_transaction(action: int, *_: object) -> int:
    return sqlite3.SQLITE_DENY if action == sqlite3.SQLITE_TRANSACTION else sqlite3.SQLITE_OK


def _back_up(path: Path, found: int) -> Path:
    """The caller holds the write lock, so no other program changes the file or picks a name meanwhile.

    SQLite does not back up from a connection that is writing, so a second one reads what was last committed. The copy
    gets its name only once it is whole.
    """
    draft = path.with_name(f"{path.name}.backup.part")
    names = (f"{path.name}.format{found}{f'-{number}' if number > 1 else ''}.backup" for number in count(1))
    backup = next(free for free in map(path.with_name, names) if not os.path.lexists(free))
    try:
        draft.unlink(missing_ok=True)
        with closing(connect(path)) as source, closing(connect(draft)) as target:
            target.execute("PRAGMA journal_mode = OFF")
            target._make_durable()
            source.backup(target)
        return draft.rename(backup)
    finally:
        draft.unlink(missing_ok=True)
