"""The task memory: every version of everything that was taught, in a SQLite file or on a PostgreSQL server."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import ExitStack, closing, contextmanager, suppress
from importlib.util import find_spec
from pathlib import Path
from typing import TYPE_CHECKING, TypeVar

from showtell.lexicon.errors import ShowtellError
from showtell.task_memory import formats
from showtell.task_memory.changelog import Changelog, News, Row, Version, read
from showtell.task_memory.database import connect
from showtell.task_memory.dialect import Database
from showtell.task_memory.locations import (
    MemoryLocation,
    ServerUrl,
    default_path,
    is_missing,
    local_stem,
    location_of,
    robot_name,
)
from showtell.task_memory.ownership import PERSON, as_seen, check_change, concerns_others
from showtell.task_memory.privacy import keep_private
from showtell.task_memory.skills import Knowledge, key

if TYPE_CHECKING:
    from showtell.task_memory.following import Follower

K = TypeVar("K", bound=Knowledge)


class TaskMemory:
    """Skills, words, names and rules. A change is stored, whole or not at all, when its method returns.

    With no location, the memory ends with the program. One of an older format is migrated. One that is damaged or too
    new is refused, and left as it is. `name` tells this robot from others that share the memory.
    """

    def __init__(self, location: MemoryLocation | str | None = None, name: str | None = None) -> None:
        self.location = None if location is None else location_of(location)
        self.robot = robot_name(self.location, name)
        self.path = local_stem(self.location, self.robot)
        """The file, or for a server what stands for it. The log and the line history are named after it."""
        self.revision = 0
        """Goes up whenever the knowledge changes."""
        self.speaker = PERSON
        """Whose line is being dealt with. A change is recorded as theirs, and refused if they may not make it."""
        self.on_news: Callable[[], None] = lambda: None
        """Called from another thread when `catch_up` has something to take in."""
        self._known: dict[str, Knowledge] = {}
        self._by_type: dict[type, list[Knowledge]] = {}
        self._seen = 0
        self._own: set[int] = set()
        self._unnoticed: dict[str, str] | None = None
        """What other programs have changed since `rely_on_present`, by key, with the robot's name."""
        self._follower: Follower | None = None
        self._open(_connected(self.location))
        if self.path:
            with suppress(OSError):  # With a server, nothing else has made the log's folder.
                self.path.parent.mkdir(mode=0o700, parents=True, exist_ok=True)
            keep_private(self.path, default_path().parent)
        if isinstance(self.location, ServerUrl):
            from showtell.task_memory.following import Follower

            self._follower = Follower(self.location, self.robot, self._seen, lambda: self.on_news())

    @classmethod
    def copy_of(cls, location: MemoryLocation, name: str | None = None) -> TaskMemory:
        """What a memory holds, in one that ends with the program. The original is neither made nor changed."""
        copy = cls(None, robot_name(location, name))
        if is_missing(location):
            return copy
        with ExitStack() as failing:
            failing.callback(copy.close)
            if isinstance(location, Path):
                copy.close()
                copy._open(connect(location).in_memory())
            else:
                with closing(_connected(location)) as source, source.reported():
                    if formats.format_of(source):
                        Changelog(source, copy.robot).copy_to(copy._log)
                copy.refresh()
            failing.pop_all()
        return copy

    def copy_to(self, other: TaskMemory) -> int:
        """Copies all of it, with its history and every robot's own, into an empty one. Gives the number of changes."""
        copied = self._log.copy_to(other._log)
        other.refresh()
        return copied

    def is_empty(self) -> bool:
        """Whether no robot has ever stored anything in it."""
        return not self._seen

    def close(self) -> None:
        if self._follower:
            self._follower.close()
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

    def rely_on_present(self) -> None:
        """From now on, a change to something that another program has changed meanwhile is refused, once."""
        self._unnoticed = {}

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
                raise ShowtellError(f"{self._db}: another program has just changed this. Nothing in it was changed.")
            differing = [its_key for its_key, known in changed.items() if self._known.get(its_key) != known]
            if not differing:
                return
            unnoticed = self._unnoticed or {}
            if others := [unnoticed.pop(its_key) for its_key in differing if its_key in unnoticed]:
                raise ShowtellError(
                    f"{self._called(others[0])} has just changed this too, and I have that version now. "
                    "Say it again if you still want it."
                )
            change = self._add(words, changed)
        self._own.add(change)
        self._apply(changed, change)

    def amend(self, known: Knowledge) -> None:
        """Refines something for this robot alone. It is no change of the person's, so `undo` passes over it."""
        its_key = key(known)
        amended = self._known.get(its_key)
        with self._changing():
            if amended is None or self._known.get(its_key) != amended:  # Another program has changed it since.
                return
            change = self._log.add("", "", [(its_key, known, True)], undoes=None, amends=True)
        self._apply({its_key: known}, change)

    def last_change(self, its_key: str | None = None, *, own: bool = False) -> tuple[int, str] | None:
        """The number of this robot's latest change that still stands, and the words that made it.

        With a key, it is anyone's latest to that thing. With `own`, it is the latest that was made through this object.
        """
        with self._using(), self._db.reading():
            changes = self._log.standing(its_key)
        return next(((each.id, each.words) for each in changes if not own or each.id in self._own), None)

    def before(self, change: int) -> dict[str, Knowledge | None]:
        """Each thing that a change touched, as it was before."""
        with self._using(), self._db.reading():
            keys, rows = self._log.before(change)
            return dict.fromkeys(keys) | self._folded(rows, {})

    def undo(self, words: str, *, change: int | None = None) -> None:
        """Takes one of this robot's changes back, by default the latest, by storing the versions before it once more.

        If it is no longer the latest to each thing that it touched, nothing is changed.
        """
        with self._changing():
            if (last := self.last_change()) is None and change is None:
                return
            change = change or (last[0] if last else 0)
            earlier = self.before(change)
            for latest in (self._log.standing(its_key)[:1] for its_key in earlier):
                if latest and not self._log.is_mine(latest[0].robot):
                    raise ShowtellError(f"{self._called(latest[0].robot)} changed that last, and I undo only my own.")
                if not latest or latest[0].id != change:
                    raise ShowtellError(f"{self._db}: that has been changed again since. Nothing in it was changed.")
            undoing = self._add(words, earlier, undoes=change)
        self._apply(earlier, undoing)

    def history(self, its_key: str | None = None) -> list[Version]:
        """Every version of one thing, or of everything, oldest first."""
        with self._using(), self._db.reading():
            return self._log.history(its_key)

    def refresh(self) -> None:
        """Takes in what another program has stored since."""
        with self._using():
            self._take(self._log.news(self._seen))

    def catch_up(self, *, may_wait: bool) -> None:
        """Likewise, but of a server it takes only what has arrived. A file is read only if it `may_wait` for it."""
        if self._follower:
            with self._db.reported():
                for news in self._follower.take():
                    self._take(news)
        elif may_wait:
            self.refresh()

    @property
    def trouble(self) -> str:
        """Why the server cannot be used just now. Empty if it can."""
        return self._follower.trouble if self._follower else ""

    def _open(self, db: Database) -> None:
        self._db, self._log = db, Changelog(db, self.robot)
        with ExitStack() as failing, db.reported():
            failing.callback(db.close)
            formats.prepare(db, self._log.read_every_version)
            self.refresh()
            failing.pop_all()

    def _take(self, news: News) -> None:
        if news.anew:
            self._apply(dict.fromkeys(self._known) | self._folded(news.rows, {}), news.until)
        elif news.until > self._seen:
            rows = [row for row in news.rows if row.change > self._seen]
            changed = {k: known for k, known in self._folded(rows, self._known).items() if known != self._known.get(k)}
            if self._unnoticed is not None:
                self._unnoticed |= {row.key: row.robot for row in rows if row.key in changed}
            self._apply(changed, news.until)

    def _folded(self, rows: Iterable[Row], earlier: Mapping[str, Knowledge]) -> dict[str, Knowledge | None]:
        """What some rows make of the things that they touch, for this robot."""
        changed: dict[str, Knowledge | None] = {}
        for row in rows:
            known, mine = read(row.key, row.json), changed.pop(row.key, earlier.get(row.key))
            changed[row.key] = known if self._log.is_mine(row.robot) else as_seen(known, mine)
        return changed

    def _add(self, words: str, changed: Mapping[str, Knowledge | None], undoes: int | None = None) -> int:
        """Every change that anyone asks for comes through here."""
        for its_key, new in changed.items():
            check_change(self.speaker, self._known.get(its_key), new, self._known.values())
        versions = [(k, new, not concerns_others(self._known.get(k), new)) for k, new in changed.items()]
        return self._log.add(words, self.speaker.name, versions, undoes=undoes, amends=False)

    def _apply(self, changed: Mapping[str, Knowledge | None], until: int) -> None:
        self._seen = until
        if not changed:
            return
        known = self._known.copy()
        gone = [known.pop(its_key) for its_key in changed if its_key in known]
        added = {its_key: new for its_key, new in changed.items() if new}
        known.update(added)
        self._known, stale = known, {type(each) for each in gone}
        self._by_type = {
            kind: [*listed, *more] if (more := [each for each in added.values() if isinstance(each, kind)]) else listed
            for kind, listed in self._by_type.items()
            if not any(issubclass(each, kind) for each in stale)
        }
        self.revision += 1

    def _called(self, robot: str) -> str:
        return "Another program" if self._log.is_mine(robot) else f'The robot "{robot}"'

    @contextmanager
    def _using(self) -> Iterator[None]:
        if self.trouble:  # Trying a server that is known to be lost would only hold the robot up.
            raise ShowtellError(f"{self.trouble} Nothing in it was changed.")
        with self._db.reported():
            yield

    @contextmanager
    def _changing(self) -> Iterator[None]:
        with self._using(), self._db.writing():
            self._take(self._log.news(self._seen))
            yield


def _connected(location: MemoryLocation | None) -> Database:
    if not isinstance(location, ServerUrl):
        return connect(location)
    if not find_spec("psycopg"):
        raise ShowtellError(
            "PostgreSQL's driver is not installed. In Showtell's folder, run: pip install \".[postgres]\""
        )
    from showtell.task_memory.postgresql import PostgresDatabase

    return PostgresDatabase(location)
