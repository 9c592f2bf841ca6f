"""The memory's format: making the tables, telling which format they have, and bringing an older one up to date.

docs/contributing/README.md says how to add a migration.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import TypeAlias

from showtell.lexicon.errors import BadInput, ShowtellError
from showtell.task_memory.database import cause_of
from showtell.task_memory.dialect import Database

Migration: TypeAlias = Callable[[Database], None]


def _to_format_2(db: Database) -> None:
    """Who made each change, and what is one robot's own. Format 2 also has more records and fields, such as amounts."""
    db.rows("ALTER TABLE changes ADD COLUMN robot TEXT NOT NULL DEFAULT ''")
    db.rows("ALTER TABLE changes ADD COLUMN speaker TEXT NOT NULL DEFAULT ''")
    db.rows("ALTER TABLE changes ADD COLUMN amends INTEGER NOT NULL DEFAULT 0")
    db.rows("ALTER TABLE versions ADD COLUMN own INTEGER NOT NULL DEFAULT 0")
    db.rows("UPDATE versions SET own = 1 WHERE json LIKE :place", {"place": '{"is":"PlaceName"%'})
    db.rows("CREATE INDEX versions_by_change ON versions (change)")


MIGRATIONS: tuple[Migration, ...] = (_to_format_2,)
"""The first takes a memory from format 1 to 2, and so on. One that has been released is never changed."""

_FORMAT_1 = (
    """CREATE TABLE changes (
        id INTEGER PRIMARY KEY,
        time TEXT NOT NULL,
        words TEXT NOT NULL,
        undoes INTEGER REFERENCES changes (id))""",
    """CREATE TABLE versions ({rowid}
        key TEXT NOT NULL,
        change INTEGER NOT NULL REFERENCES changes (id),
        json TEXT,
        PRIMARY KEY (key, change))""",
)


def latest() -> int:
    """The format that this release writes."""
    return 1 + len(MIGRATIONS)


def format_of(db: Database) -> int:
    """0 for an empty database. Another program's and a newer release's are refused."""
    with db.reading():
        found = db.stamp()
    if found > latest():
        raise BadInput(
            f"{db}: this memory has format {found}, and this Showtell reads up to {latest()}. "
            "It was left as it is. Upgrade Showtell to open it."
        )
    return found


def prepare(db: Database, check: Callable[[], object]) -> None:
    """A new memory goes through the migrations too, so that it is just like an old one."""
    with db.reading():
        found = format_of(db)
        db.check()
    if not found:
        with db.writing():
            if not format_of(db):  # Another program may have come first.
                db.set_stamp(1)
                for statement in _FORMAT_1:
                    db.rows(statement.format(rowid=db.rowid))
                _run_migrations(db, 1)
    elif found < latest():
        migrate(db, found, check)


def migrate(db: Database, found: int, check: Callable[[], object]) -> None:
    """Runs the migrations that it lacks and `check`, all in one transaction."""
    try:
        with db.migrating(latest()):
            if (found := format_of(db)) < latest():  # Another program may have come first.
                _run_migrations(db, found)
                check()
    except ShowtellError:
        raise
    except Exception as error:  # A migration is arbitrary code, and its faults must not pass for damage.
        cause = cause_of(error) or getattr(error, "strerror", None) or f"{type(error).__name__}: {error}"
        raise ShowtellError(
            f"{db}: this memory has format {found}, and could not be brought up to {latest()} ({cause}). "
            "It was left as it is."
        ) from error


def _run_migrations(db: Database, found: int) -> None:
    for migration in MIGRATIONS[found - 1 :]:
        migration(db)
    db.set_stamp(latest())
