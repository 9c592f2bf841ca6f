"""The task memory: one SQLite file that holds every version of everything that was taught."""

from __future__ import annotations

import sqlite3
from collections.abc import Iterable, Iterator, Mapping
from contextlib import closing, contextmanager
from dataclasses import dataclass
from datetime import UTC, datetime
from pathlib import Path
from typing import TypeVar

from lexicon.errors import BadInput, ShowtellError
from task_memory.codec import decode, encode
from task_memory.skills import Knowledge, key

FORMAT = 1
_APPLICATION = 0x53485754
_BUSY_SECONDS = 2.0
_SCHEMA = (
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
    f"PRAGMA user_version = {FORMAT}",
)

K = TypeVar("K", bound=Knowledge)


def default_path() -> Path:
    """The file in the user's data folder."""
    from platformdirs import user_data_path

    return user_data_path("showtell") / "memory.db"


@dataclass(frozen=True, slots=True)
class Version:
    """One state of a piece of knowledge, with the words that made it. `known` is `None` once it is forgotten."""

    key: str
    time: datetime
    words: str
    known: Knowledge | None


class TaskMemory:
    """Skills, words, names and rules. A change is on disk, whole or not at all, when its method returns.

    With no path, the memory ends with the program. A file that is damaged or too new is refused and left as it is.
    """

    def __init__(self, path: Path | str | None = None) -> None:
        self.path = None if path is None else Path(path)
        self.revision = 0
        """Goes up whenever the knowledge changes."""
        self._known: dict[str, Knowledge] = {}
        self._by_type: dict[type, list[Knowledge]] = {}
        self._seen_version = -1
        try:
            if self.path:
                self.path.parent.mkdir(parents=True, exist_ok=True)
            # The agent's lock lets one thread in at a time, but not always the one that opened the file.
            self._db = sqlite3.connect(
                self.path or ":memory:", timeout=_BUSY_SECONDS, isolation_level=None, check_same_thread=False
            )
        except (OSError, sqlite3.Error) as error:
            raise _cannot_open(self.path, error) from None
        try:
            self._prepare()
            self.refresh()
        except ShowtellError:
            self.close()
            raise

    @classmethod
    def copy_of(cls, path: Path) -> TaskMemory:
        """What a file holds, in a memory that ends with the program. The file is neither made nor changed."""
        copy = cls()
        copy.path = path  # For the messages.
        try:
            with copy._reported():
                copy._load(path)
            copy._prepare()
            copy._seen_version = -1
            copy.refresh()
        except ShowtellError:
            copy.close()
            raise
        copy.path = None
        return copy

    def close(self) -> None:
        self._db.close()

    def everything(self) -> Mapping[str, Knowledge]:
        """All that is known now, by key. Later changes leave it as it is."""
        return self._known

    def all(self, kind: type[K]) -> list[K]:
        """Everything known of one type, in the order in which it was last changed."""
        if kind not in self._by_type:
            self._by_type[kind] = [known for known in self._known.values() if isinstance(known, kind)]
        return self._by_type[kind]  # type: ignore[return-value]

    def get(self, its_key: str) -> Knowledge | None:
        return self._known.get(its_key)

    def change(
        self,
        words: str,
        keep: Iterable[Knowledge] = (),
        forget: Iterable[Knowledge] = (),
        *,
        expecting: Mapping[str, Knowledge | None] | None = None,
    ) -> None:
        """Stores and forgets in one transaction. `words` is what the person said to bring it about.

        `expecting` is what the caller found under some keys. If that is no longer so, nothing is changed.
        """
        changed = {**{key(old): None for old in forget}, **{key(new): new for new in keep}}
        with self._transaction():
            self.refresh()
            if any(self._known.get(its_key) != known for its_key, known in (expecting or {}).items()):
                raise ShowtellError(f"{self.path}: another program has just changed this. Nothing in it was changed.")
            if all(self._known.get(its_key) == known for its_key, known in changed.items()):
                return
            self._insert(words, changed)
        self._apply(changed)

    def amend(self, known: Knowledge) -> None:
        """Rewrites the newest version of something. It is no change of the person's, so `undo` passes over it."""
        its_key = key(known)
        amended = self._known.get(its_key)
        with self._transaction():
            self.refresh()
            if amended is None or self._known.get(its_key) != amended:  # Another program has changed it since.
                return
            self._db.execute(
                "UPDATE versions SET json = ?1 WHERE key = ?2"
                " AND change = (SELECT MAX(change) FROM versions WHERE key = ?2)",
                (_stored(known), its_key),
            )
        self._take(self._known | {its_key: known})

    def last_change(self) -> tuple[int, str] | None:
        """The number of the latest change that still stands, and the words that made it."""
        with self._reported():
            last: tuple[int, str] | None = self._db.execute(
                "SELECT id, words FROM changes WHERE undoes IS NULL"
                " AND id NOT IN (SELECT undoes FROM changes WHERE undoes IS NOT NULL) ORDER BY id DESC LIMIT 1"
            ).fetchone()
            return last

    def undo(self, words: str) -> None:
        """Takes that change back, by storing the versions before it once more."""
        with self._transaction():
            if (last := self.last_change()) is None:
                return
            self.refresh()
            before = self._db.execute(
                "SELECT key, (SELECT json FROM versions old WHERE old.key = new.key AND old.change < new.change"
                " ORDER BY old.change DESC LIMIT 1) FROM versions new WHERE change = ?",
                (last[0],),
            ).fetchall()
            earlier = {its_key: decode(text) if text else None for its_key, text in before}
            self._insert(words, earlier, undoes=last[0])
        self._apply(earlier)

    def history(self) -> list[Version]:
        """Every version of everything, oldest first."""
        with self._reported():
            rows = self._db.execute(
                "SELECT key, time, words, json FROM versions JOIN changes ON change = id ORDER BY id, key"
            )
            return [
                Version(its_key, datetime.fromisoformat(time), words, decode(text) if text else None)
                for its_key, time, words, text in rows
            ]

    def refresh(self) -> None:
        """Takes in what another program has stored since."""
        with self._reported():
            (version,) = self._db.execute("PRAGMA data_version").fetchone()
            if version != self._seen_version:
                rows = self._db.execute("SELECT key, json, MAX(change) FROM versions GROUP BY key ORDER BY 3")
                self._take({its_key: decode(text) for its_key, text, _ in rows if text})
                self._seen_version = version

    def _take(self, known: dict[str, Knowledge]) -> None:
        self._known, self._by_type = known, {}
        self.revision += 1

    def _insert(self, words: str, changed: Mapping[str, Knowledge | None], undoes: int | None = None) -> None:
        rows = [(its_key, _stored(known) if known else None) for its_key, known in changed.items()]
        row = (datetime.now(UTC).isoformat(timespec="seconds"), words.encode(errors="replace").decode(), undoes)
        change = self._db.execute("INSERT INTO changes VALUES (NULL, ?, ?, ?)", row).lastrowid
        self._db.executemany("INSERT INTO versions VALUES (?, ?, ?)", [(k, change, text) for k, text in rows])

    def _apply(self, changed: Mapping[str, Knowledge | None]) -> None:
        kept = {its_key: known for its_key, known in self._known.items() if its_key not in changed}
        self._take(kept | {its_key: known for its_key, known in changed.items() if known})

    def _load(self, path: Path) -> None:
        try:
            if not path.exists():
                return
            # Not "ro": after a crash, SQLite must roll an unfinished change back before it can read.
            source = sqlite3.connect(
                f"{path.absolute().as_uri()}?mode=rw", timeout=_BUSY_SECONDS, isolation_level=None, uri=True
            )
        except (OSError, sqlite3.Error) as error:
            raise _cannot_open(path, error) from None
        with closing(source):
            # The lock is taken here, with a time limit. `backup` would wait for it for ever.
            source.execute("BEGIN")
            if source.execute("PRAGMA schema_version").fetchone() == (0,):
                return
            self._db.close()
            self._db = sqlite3.connect(":memory:", timeout=_BUSY_SECONDS, isolation_level=None, check_same_thread=False)
            source.backup(self._db)

    def _prepare(self) -> None:
        with self._reported():
            self._db.execute("PRAGMA synchronous = EXTRA")
            if self._is_blank():
                with self._transaction():
                    if self._is_blank():  # Another program may have come first.
                        for statement in _SCHEMA:
                            self._db.execute(statement)
            if self._pragma("application_id") != _APPLICATION:
                raise BadInput(f"{self.path}: this is not a Showtell memory file. Name another with --memory.")
            if (found := int(self._pragma("user_version"))) > FORMAT:
                raise BadInput(
                    f"{self.path}: this memory file has format {found}, and this Showtell reads up to {FORMAT}. "
                    "It was left as it is. Upgrade Showtell to open it."
                )
            if (verdict := self._pragma("quick_check(1)")) != "ok":
                raise ValueError(" ".join(str(verdict).split()))

    def _is_blank(self) -> bool:
        return not self._pragma("schema_version") and not self._pragma("application_id")

    def _pragma(self, name: str) -> int | str:
        value: int | str = self._db.execute(f"PRAGMA {name}").fetchone()[0]
        return value

    @contextmanager
    def _transaction(self) -> Iterator[None]:
        with self._reported(), self._db:
            self._db.execute("BEGIN IMMEDIATE")
            yield

    @contextmanager
    def _reported(self) -> Iterator[None]:
        """Turns the file's troubles into messages for the person."""
        try:
            yield
        except (sqlite3.Error, ValueError) as error:
            cause = _CAUSES.get(getattr(error, "sqlite_errorcode", 0) & 0xFF)
            if cause:
                raise ShowtellError(f"{self.path}: {cause}. Nothing in it was changed.") from None
            raise BadInput(
                f"{self.path}: this memory file is damaged ({error}). It was left as it is. "
                "Restore a copy, or name another with --memory."
            ) from None


def _cannot_open(path: Path | None, error: Exception) -> BadInput:
    return BadInput(f"{path}: cannot open this memory file ({error}). Name another with --memory.")


def _stored(known: Knowledge) -> str:
    """One row that could not be read back would make the whole file unreadable, so none is written."""
    try:
        decode(text := encode(known))
        key(known).encode()
    except (ValueError, TypeError) as error:
        raise ShowtellError(f"That cannot be stored ({error}). Nothing was changed.") from None
    return text


_CAUSES = {
    sqlite3.SQLITE_FULL: "the disk is full",
    sqlite3.SQLITE_READONLY: "the memory file or its folder is read-only",
    sqlite3.SQLITE_CANTOPEN: "the memory file or its folder cannot be written to",
    sqlite3.SQLITE_BUSY: "another program is holding the memory file",
    sqlite3.SQLITE_IOERR: "the disk failed to read or write the memory file, and may be full",
}
