"""The task memory: one SQLite file that holds every version of everything that was taught."""

from __future__ import annotations

import sqlite3
from collections.abc import Iterable, Iterator, Mapping
from contextlib import closing, contextmanager, suppress
from dataclasses import dataclass
from datetime import UTC, datetime
from pathlib import Path
from typing import TypeVar

from showtell.lexicon.errors import ShowtellError
from showtell.task_memory import formats
from showtell.task_memory.codec import decode, encode
from showtell.task_memory.database import connect, make_durable, not_a_memory, pragma, reading, reported, writing
from showtell.task_memory.privacy import keep_private
from showtell.task_memory.skills import Knowledge, key

K = TypeVar("K", bound=Knowledge)

_STANDS = "undoes IS NULL AND id NOT IN (SELECT undoes FROM changes WHERE undoes IS NOT NULL)"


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

    With no path, the memory ends with the program. A file of an older format is backed up and migrated. One that is
    damaged or too new is refused, and left as it is.
    """

    def __init__(self, path: Path | str | None = None) -> None:
        self.path = None if path is None else Path(path)
        self.revision = 0
        """Goes up whenever the knowledge changes."""
        self._known: dict[str, Knowledge] = {}
        self._by_type: dict[type, list[Knowledge]] = {}
        self._decoded: dict[tuple[str, int], Knowledge] = {}
        """What `refresh` last read, by key and hash, so that another program's one change costs one decoding."""
        self._seen_version: int | None = None
        self._own: set[int | None] = set()
        self._db = connect(self.path)
        with self._closed_on_failure():
            self._prepare(self.path, is_copy=False)
        if self.path:
            keep_private(self.path, default_path().parent)

    @classmethod
    def copy_of(cls, path: Path) -> TaskMemory:
        """What a file holds, in a memory that ends with the program. The file is neither made nor changed."""
        copy = cls()
        if not is_missing(path):
            with copy._closed_on_failure(), reported(path):
                with closing(connect(path)) as source, reading(source):
                    # This takes the lock, with a time limit. `backup` would wait for it for ever.
                    found = formats.format_of(source, path)
                    _check_length(source, path)
                    if not found:
                        return copy
                    copy._db.close()
                    copy._db, copy._seen_version = connect(None), None
                    source.backup(copy._db)
                copy._prepare(path, is_copy=True)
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
        with self._changing():
            if any(self._known.get(its_key) != known for its_key, known in (expecting or {}).items()):
                raise self._overtaken()
            if all(self._known.get(its_key) == known for its_key, known in changed.items()):
                return
            change = self._insert(words, changed)
        self._own.add(change)
        self._apply(changed)

    def amend(self, known: Knowledge) -> None:
        """Rewrites the newest version of something. It is no change of the person's, so `undo` passes over it."""
        its_key = key(known)
        amended = self._known.get(its_key)
        with self._changing():
            if amended is None or self._known.get(its_key) != amended:  # Another program has changed it since.
                return
            self._db.execute(
                "UPDATE versions SET json = ?1 WHERE key = ?2"
                " AND change = (SELECT MAX(change) FROM versions WHERE key = ?2)",
                (_stored(known), its_key),
            )
        self._take(self._known | {its_key: known})

    def last_change(self, its_key: str | None = None, *, own: bool = False) -> tuple[int, str] | None:
        """The number of the latest change that still stands, and the words that made it.

        With a key, it is the latest to that thing. With `own`, it is the latest that was made through this object.
        """
        with reported(self.path):
            rows = self._db.execute(
                f"SELECT id, words FROM changes WHERE {_STANDS}"
                " AND (?1 IS NULL OR id IN (SELECT change FROM versions WHERE key = ?1)) ORDER BY id DESC",
                (its_key,),
            )
            with closing(rows):
                return next(((id, words) for id, words in rows if not own or id in self._own), None)

    def before(self, change: int) -> dict[str, Knowledge | None]:
        """Each thing that a change touched, as it was before."""
        with reported(self.path):
            rows = self._db.execute(
                "SELECT key, (SELECT json FROM versions old WHERE old.key = new.key AND old.change < new.change"
                " ORDER BY old.change DESC LIMIT 1) FROM versions new WHERE change = ? ORDER BY rowid",
                (change,),
            ).fetchall()
            return {its_key: _read(its_key, text) for its_key, text in rows}

    def undo(self, words: str, *, change: int | None = None) -> None:
        """Takes a change back, by default the latest, by storing the versions before it once more.

        If it is no longer the latest to each thing that it touched, nothing is changed.
        """
        with self._changing():
            if (last := self.last_change()) is None and change is None:
                return
            change = change or (last[0] if last else 0)
            earlier = self.before(change)
            if any((self.last_change(its_key) or (None,))[0] != change for its_key in earlier):
                raise ShowtellError(f"{self.path}: that has been changed again since. Nothing in it was changed.")
            self._insert(words, earlier, undoes=change)
        self._apply(earlier)

    def history(self, its_key: str | None = None) -> list[Version]:
        """Every version of one thing, or of everything, oldest first."""
        with reported(self.path):
            rows = self._db.execute(
                "SELECT key, CAST(time AS TEXT), CAST(words AS TEXT), json FROM versions JOIN changes ON change = id"
                f" {'' if its_key is None else 'WHERE key = :key'} ORDER BY id, key",
                {"key": its_key},
            ).fetchall()
            return [Version(k, datetime.fromisoformat(time), words, _read(k, text)) for k, time, words, text in rows]

    def refresh(self) -> None:
        """Takes in what another program has stored since."""
        with reported(self.path):
            self._refresh(self.path)

    def _refresh(self, path: Path | None) -> None:
        with reading(self._db):
            # It differs only after another connection's commit, which may have been a newer release's migration.
            if (version := pragma(self._db, "data_version")) == self._seen_version:
                return
            if formats.format_of(self._db, path) != formats.latest():
                raise ShowtellError(f"{path}: another file was put in this one's place. Start Showtell again.")
            # SQLite takes the other columns from the row that has the maximum.
            rows = self._db.execute("SELECT key, json, MAX(change) FROM versions GROUP BY key ORDER BY 3, rowid")
            texts = {(its_key, hash(text)): text for its_key, text, _ in rows if text is not None}
        decoded = {row: self._decoded.get(row) or _read(row[0], text) for row, text in texts.items()}
        self._decoded = {row: known for row, known in decoded.items() if known}
        self._take({its_key: known for (its_key, _), known in self._decoded.items()})
        self._seen_version = version

    def _take(self, known: dict[str, Knowledge]) -> None:
        self._known, self._by_type = known, {}
        self.revision += 1

    def _insert(self, words: str, changed: Mapping[str, Knowledge | None], undoes: int | None = None) -> int | None:
        rows = [(its_key, _stored(known) if known else None) for its_key, known in changed.items()]
        row = (datetime.now(UTC).isoformat(timespec="seconds"), words.encode(errors="replace").decode(), undoes)
        change = self._db.execute("INSERT INTO changes (time, words, undoes) VALUES (?, ?, ?)", row).lastrowid
        self._db.executemany(
            "INSERT INTO versions (key, change, json) VALUES (?, ?, ?)", [(k, change, text) for k, text in rows]
        )
        return change

    def _apply(self, changed: Mapping[str, Knowledge | None]) -> None:
        kept = {its_key: known for its_key, known in self._known.items() if its_key not in changed}
        self._take(kept | {its_key: known for its_key, known in changed.items() if known})

    def _prepare(self, path: Path | None, *, is_copy: bool) -> None:
        with reported(path):
            make_durable(self._db)
            with reading(self._db):
                found = formats.format_of(self._db, path)
                if path and not is_copy:
                    _check_length(self._db, path)
                # Not `quick_check`, which passes an index that has lost a row.
                if (verdict := pragma(self._db, "integrity_check(1)")) != "ok":
                    raise ValueError(verdict)
            if not found:
                formats.create(self._db, path)
            elif path and found < formats.latest():
                formats.migrate(self._db, path, self._read_every_version, is_copy=is_copy)
            self._refresh(path)

    def _read_every_version(self) -> None:
        for its_key, text in self._db.execute("SELECT key, json FROM versions").fetchall():
            _read(its_key, text)

    def _overtaken(self) -> ShowtellError:
        return ShowtellError(f"{self.path}: another program has just changed this. Nothing in it was changed.")

    @contextmanager
    def _changing(self) -> Iterator[None]:
        with reported(self.path), writing(self._db):
            self._refresh(self.path)
            yield

    @contextmanager
    def _closed_on_failure(self) -> Iterator[None]:
        try:
            yield
        except BaseException:
            self.close()
            raise


def is_missing(path: Path) -> bool:
    """Whether there is surely no such file. One in a folder that cannot be looked into may be there."""
    try:
        path.stat()
    except (OSError, ValueError) as error:
        return isinstance(error, FileNotFoundError)
    return False


def _check_length(db: sqlite3.Connection, path: Path) -> None:
    """SQLite reads the missing end of a page as zeros, and takes a file of one byte for an empty one."""
    pages = pragma(db, "page_count")
    with suppress(OSError):
        if path.stat().st_size % pragma(db, "page_size"):
            raise ValueError("it is cut short") if pages else not_a_memory(path)


def _read(its_key: str, text: str | None) -> Knowledge | None:
    """Under another key than its own, a thing could be neither replaced nor forgotten."""
    known = None if text is None else decode(text)
    if known and key(known) != its_key:
        raise ValueError(f'"{key(known)}" is stored as "{its_key}"')
    return known


def _stored(known: Knowledge) -> str:
    """One row that could not be read back would make the whole file unreadable, so none is written."""
    try:
        _read(key(known), text := encode(known))
    except (ValueError, TypeError, RecursionError) as error:
        raise ShowtellError(f"That cannot be stored ({error}). Nothing was changed.") from None
    return text
