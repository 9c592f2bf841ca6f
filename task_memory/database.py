"""SQLite as the task memory uses it: connections, transactions, and its errors in plain words."""

from __future__ import annotations

import sqlite3
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from showtell.lexicon.errors import BadInput, ShowtellError
from showtell.task_memory.privacy import create_private

BUSY_SECONDS = 2.0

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


def connect(path: Path | None) -> sqlite3.Connection:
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
        db = sqlite3.connect(path or ":memory:", timeout=BUSY_SECONDS, isolation_level=None, check_same_thread=False)
    except (OSError, ValueError, sqlite3.Error) as error:
        cause = "it or its folder is not open to you" if isinstance(error, sqlite3.Error) else error
        cause = getattr(cause, "strerror", cause)
        raise BadInput(f"{path}: cannot open this memory file ({cause}). Name another with --memory.") from None
    if sys.version_info >= (3, 12):
        db.autocommit = True  # A later Python will otherwise ignore `isolation_level`, and begin transactions itself.
    return db


def make_durable(db: sqlite3.Connection) -> None:
    """A change is committed by deleting its journal. Only EXTRA syncs that, and on macOS only `fullfsync` syncs.

    The journal is SQLite's default one, not a write-ahead log, so that the file is whole by itself at rest, and can be
    read in a read-only folder.
    """
    db.execute("PRAGMA synchronous = EXTRA")
    db.execute("PRAGMA fullfsync = ON")


def pragma(db: sqlite3.Connection, name: str) -> Any:
    return db.execute(f"PRAGMA {name}").fetchone()[0]


@contextmanager
def reading(db: sqlite3.Connection) -> Iterator[None]:
    """No other program can commit while the block reads."""
    if db.in_transaction:
        yield
    else:
        with _transaction(db, "DEFERRED"):
            yield


@contextmanager
def writing(db: sqlite3.Connection) -> Iterator[None]:
    """The write lock is taken first, since SQLite does not wait for it on behalf of a connection that has read."""
    with _transaction(db, "IMMEDIATE"):
        yield


@contextmanager
def _transaction(db: sqlite3.Connection, kind: str) -> Iterator[None]:
    db.execute(f"BEGIN {kind}")
    try:
        yield
        db.execute("COMMIT")
    finally:
        # Some errors end the transaction. Others, such as a commit that a reader holds up, leave it open.
        if db.in_transaction:
            db.execute("ROLLBACK")


def cause_of(error: BaseException) -> str | None:
    """What is wrong with a sound file's surroundings, if that is what the error is about."""
    code = getattr(error, "sqlite_errorcode", 0)
    return _CAUSES.get(code) or _CAUSES.get(code & 0xFF)


def not_a_memory(path: Path | None) -> BadInput:
    return BadInput(f"{path}: this is not a Showtell memory file. It was left as it is. Name another with --memory.")


@contextmanager
def reported(path: Path | None) -> Iterator[None]:
    """Turns the file's troubles into messages for the person. A `ValueError` is taken for a row that makes no sense."""
    try:
        yield
    except sqlite3.ProgrammingError as error:
        raise ShowtellError(f"The task memory cannot be used ({str(error).rstrip('.')}).") from None
    except (sqlite3.Error, ValueError) as error:
        if cause := cause_of(error):
            raise ShowtellError(f"{path}: {cause}. Nothing in it was changed.") from None
        if getattr(error, "sqlite_errorcode", 0) == sqlite3.SQLITE_NOTADB:
            raise not_a_memory(path) from None
        raise BadInput(
            f"{path}: this memory file is damaged ({' '.join(str(error).split())[:200]}). It was left as it is. "
            "Restore a copy, or name another with --memory."
        ) from None
