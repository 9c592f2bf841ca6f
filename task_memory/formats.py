"""The memory file's format: making a new file, telling which format a file has, and bringing an older one up to date.

docs/skills.md says how to add a migration.
"""

from __future__ import annotations

import os
import sqlite3
from collections.abc import Callable
from contextlib import closing, suppress
from itertools import count
from pathlib import Path
from typing import TypeAlias

from showtell.lexicon.errors import BadInput, ShowtellError
from showtell.task_memory import database
from showtell.task_memory.database import cause_of, connect, make_durable, not_a_memory, pragma, reading, writing

Migration: TypeAlias = Callable[[sqlite3.Connection], None]


def _to_format_2(db: sqlite3.Connection) -> None:
    """Format 2 only adds records and fields, such as amounts, which an older release would take for damage."""


MIGRATIONS: tuple[Migration, ...] = (_to_format_2,)
"""The first takes a file from format 1 to 2, and so on. One that has been released is never changed."""

_APPLICATION = int.from_bytes(b"SHWT")
_FORMAT_1 = (
    """CREATE TABLE changes (
        id INTEGER PRIMARY KEY,
        time TEXT NOT NULL,
        words TEXT NOT NULL,
        undoes INTEGER REFERENCES changes (id))""",
    """CREATE TABLE versions (
        key TEXT NOT NULL,
        change INTEGER NOT NULL REFERENCES changes (id),
        json TEXT,
        PRIMARY KEY (key, change))""",
    f"PRAGMA application_id = {_APPLICATION}",
    "PRAGMA user_version = 1",
)
_PATIENCE = 15
"""How many times longer than for a change a program waits for another one's migration."""


def latest() -> int:
    """The format that this release writes."""
    return 1 + len(MIGRATIONS)


def format_of(db: sqlite3.Connection, path: Path | None) -> int:
    """0 for an empty file. Another program's file and a newer release's are refused."""
    with reading(db):
        tables, application, found = (pragma(db, name) for name in ("schema_version", "application_id", "user_version"))
    if not (tables or application or found):
        return 0
    if application != _APPLICATION:
        raise not_a_memory(path)
    if found < 1:
        raise ValueError(f"there is no format {found}")
    if found > latest():
        raise BadInput(
            f"{path}: this memory file has format {found}, and this Showtell reads up to {latest()}. "
            "It was left as it is. Upgrade Showtell to open it."
        )
    return int(found)


def create(db: sqlite3.Connection, path: Path | None) -> None:
    """A new file goes through the migrations too, so that it is just like an old one."""
    with writing(db):
        if not format_of(db, path):  # Another program may have come first.
            for statement in _FORMAT_1:
                db.execute(statement)
            _run_migrations(db, 1)


def migrate(db: sqlite3.Connection, path: Path, check: Callable[[], object], *, is_copy: bool) -> None:
    """Backs the file up, and then runs the migrations that it lacks and `check`, all in one transaction."""
    found, backup = format_of(db, path), None
    db.execute(f"PRAGMA busy_timeout = {round(1000 * _PATIENCE * database.BUSY_SECONDS)}")
    try:
        with writing(db):
            if (found := format_of(db, path)) < latest():  # Another program may have come first.
                db.execute(f"PRAGMA user_version = {found}")  # Only a write shows that the file is read-only.
                backup = None if is_copy else _back_up(path.resolve(), found)
                _run_migrations(db, found)
                check()
    except ShowtellError:
        raise
    except Exception as error:  # A migration is arbitrary code, and its faults must not pass for damage to the file.
        with suppress(sqlite3.Error, OSError):
            # Or else each try would leave one more, on a disk that may be full already.
            if backup and format_of(db, path) == found:
                backup.unlink()
        cause = cause_of(error) or getattr(error, "strerror", None) or f"{type(error).__name__}: {error}"
        raise ShowtellError(
            f"{path}: this memory file has format {found}, and could not be brought up to {latest()} ({cause}). "
            "It was left as it is."
        ) from error
    finally:
        db.execute(f"PRAGMA busy_timeout = {round(1000 * database.BUSY_SECONDS)}")


def _run_migrations(db: sqlite3.Connection, found: int) -> None:
    def within_the_transaction(action: int, *_: object) -> int:
        return sqlite3.SQLITE_DENY if action == sqlite3.SQLITE_TRANSACTION else sqlite3.SQLITE_OK

    # A commit, such as the one with which `executescript` may begin, would leave half a migration in the file.
    db.set_authorizer(within_the_transaction)
    try:
        for migration in MIGRATIONS[found - 1 :]:
            migration(db)
    finally:
        db.set_authorizer(None)
    db.execute(f"PRAGMA user_version = {latest()}")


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
            make_durable(target)
            source.backup(target)
        return draft.rename(backup)
    finally:
        draft.unlink(missing_ok=True)
