"""The memory's two tables, as one robot reads and writes them. Rows are only ever added, in the order of their ids."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from datetime import UTC, datetime
from typing import NamedTuple

from showtell.lexicon.errors import ShowtellError
from showtell.lexicon.immutable import immutable
from showtell.task_memory import formats
from showtell.task_memory.codec import decode, encode
from showtell.task_memory.dialect import Database
from showtell.task_memory.skills import Knowledge, key

_COLUMNS = {"changes": "id, time, words, undoes, robot, speaker, amends", "versions": "key, change, json, own"}
_JOINED = "versions JOIN changes ON id = change"
_MINE = "robot IN (:robot, '')"
_VISIBLE = f"(own = 0 OR {_MINE})"
_STANDS = "amends = 0 AND undoes IS NULL AND id NOT IN (SELECT undoes FROM changes WHERE undoes IS NOT NULL)"
# The newest version of each thing, and this robot's newest, which has its own part. Forgetting ends that part.
_TELLING = f"""SELECT key, change, json, robot FROM {_JOINED}
    WHERE change > :since AND change <= :until AND {_VISIBLE} AND (json IS NULL OR NOT EXISTS (
        SELECT 1 FROM versions later JOIN changes its ON its.id = later.change
        WHERE later.key = versions.key AND later.change > versions.change AND later.change <= :until
        AND (its.{_MINE} OR (later.own = 0 AND changes.robot NOT IN (:robot, '')))))"""
_IN_ORDER = "ORDER BY change, versions.rowid"


class Row(NamedTuple):
    key: str
    change: int
    json: str | None
    robot: str


class ChangeRow(NamedTuple):
    id: int
    words: str
    robot: str


@immutable
class News:
    """What was stored up to a change. If `anew`, it is all that there is, as after a backup was restored."""

    until: int
    rows: Sequence[Row] = ()
    anew: bool = False


@immutable
class Version:
    """One state of a piece of knowledge, with the words that made it. `known` is `None` once it is forgotten."""

    key: str
    time: datetime
    words: str
    known: Knowledge | None
    robot: str = ""
    speaker: str = ""


@immutable
class Changelog:
    """Changes that have no robot's name were made in a file, and count as this robot's."""

    db: Database
    robot: str

    def is_mine(self, robot: str) -> bool:
        return robot in (self.robot, "")

    def news(self, since: int) -> News:
        with self.db.reading():
            if formats.format_of(self.db) != formats.latest():  # A newer release may have migrated it.
                raise ShowtellError(f"{self.db}: another memory was put in this one's place. Start Showtell again.")
            if (until := self.latest()) == since:
                return News(until)
            given = {"robot": self.robot, "since": since if since < until else 0, "until": until}
            return News(until, [*map(Row._make, self.db.rows(f"{_TELLING} {_IN_ORDER}", given))], until < since)

    def latest(self) -> int:
        return int(self.db.rows("SELECT MAX(id) FROM changes")[0][0] or 0)

    def before(self, change: int) -> tuple[list[str], list[Row]]:
        """The keys that a change touched, and the rows that tell how those stood before it."""
        given = {"robot": self.robot, "since": 0, "until": change - 1, "change": change}
        touched = "SELECT key FROM versions WHERE change = :change"
        rows = self.db.rows(f"{_TELLING} AND key IN ({touched}) {_IN_ORDER}", given)
        return [its_key for (its_key,) in self.db.rows(f"{touched} ORDER BY rowid", given)], [*map(Row._make, rows)]

    def standing(self, its_key: str | None) -> list[ChangeRow]:
        """The changes that have not been undone, newest first: to one thing, or else this robot's."""
        which = _MINE if its_key is None else f"id IN (SELECT change FROM {_JOINED} WHERE key = :key AND {_VISIBLE})"
        sql = f"SELECT id, words, robot FROM changes WHERE {_STANDS} AND {which} ORDER BY id DESC"
        return [*map(ChangeRow._make, self.db.rows(sql, {"key": its_key, "robot": self.robot}))]

    def history(self, its_key: str | None) -> list[Version]:
        rows = self.db.rows(
            f"SELECT key, CAST(time AS TEXT), CAST(words AS TEXT), json, robot, speaker FROM {_JOINED}"
            f" WHERE amends = 0 AND {_VISIBLE} {'' if its_key is None else 'AND key = :key'} ORDER BY id, key",
            {"key": its_key, "robot": self.robot},
        )
        return [
            Version(k, datetime.fromisoformat(time), said, read(k, text), *who) for k, time, said, text, *who in rows
        ]

    def add(
        self,
        words: str,
        speaker: str,
        versions: Sequence[tuple[str, Knowledge | None, bool]],
        *,
        undoes: int | None,
        amends: bool,
    ) -> int:
        """Each version comes with whether it is this robot's own. The caller is `writing`."""
        change, time = self.latest() + 1, datetime.now(UTC).isoformat(timespec="seconds")
        rows = [(its_key, change, _stored(known) if known else None, int(own)) for its_key, known, own in versions]
        self._insert("changes", [(change, time, _storable(words), undoes, self.robot, _storable(speaker), int(amends))])
        self._insert("versions", rows)
        return change

    def copy_to(self, other: Changelog) -> int:
        """Every row, of every robot, with this robot's under the other's name. Gives the number of changes."""
        with self.db.reported(), self.db.reading():
            changes = self.db.rows(f"SELECT {_COLUMNS['changes']} FROM changes ORDER BY id")
            versions = self.db.rows(f"SELECT {_COLUMNS['versions']} FROM versions {_IN_ORDER}")
        renamed = [
            (id, time, _storable(words), undoes, other.robot if self.is_mine(robot) else robot, *rest)
            for id, time, words, undoes, robot, *rest in changes
        ]
        with other.db.reported(), other.db.writing():
            if other.latest():
                raise ShowtellError(f"{other.db}: this memory is not empty, so nothing was copied into it.")
            other._insert("changes", renamed)
            other._insert("versions", versions)
        return len(changes)

    def read_every_version(self) -> None:
        for its_key, text in self.db.rows("SELECT key, json FROM versions"):
            read(its_key, text)

    def _insert(self, table: str, rows: Sequence[Sequence[object]]) -> None:
        names = _COLUMNS[table].split(", ")
        named: Iterator[dict[str, object]] = (dict(zip(names, row, strict=True)) for row in rows)
        self.db.for_each(f"INSERT INTO {table} ({_COLUMNS[table]}) VALUES (:{', :'.join(names)})", named)


def read(its_key: str, text: str | None) -> Knowledge | None:
    """Under another key than its own, a thing could be neither replaced nor forgotten."""
    known = None if text is None else decode(text)
    if known and key(known) != its_key:
        raise ValueError(f'"{key(known)}" is stored as "{its_key}"')
    return known


def _stored(known: Knowledge) -> str:
    """One row that could not be read back would make the whole memory unreadable, so none is written."""
    try:
        read(key(known), text := encode(known))
    except (ValueError, TypeError, RecursionError) as error:
        raise ShowtellError(f"That cannot be stored ({error}). Nothing was changed.") from None
    return text


def _storable(words: str) -> str:
    return words.encode(errors="replace").decode().replace("\0", " ")
