"""What the task memory needs of a database. Its SQL is written once, with `:named` parameters, over this."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from contextlib import AbstractContextManager
from typing import Any, Protocol


class Database(Protocol):
    """A connection. `str` of it names the memory for a message, and has no password."""

    rowid: str
    """What a table's definition needs for its rows to have a `rowid`, which goes up as they are inserted."""

    def rows(self, sql: str, parameters: Mapping[str, object] | None = None) -> list[Any]:
        """Runs one statement."""

    def for_each(self, sql: str, parameters: Iterable[Mapping[str, object]]) -> None:
        """Runs one statement many times."""

    def reading(self) -> AbstractContextManager[None]:
        """The block sees one state of the memory. It may be inside another."""

    def writing(self) -> AbstractContextManager[None]:
        """One transaction, which is durable when the block ends. No other program writes meanwhile."""

    def reported(self) -> AbstractContextManager[None]:
        """Turns the database's errors into messages. A `ValueError` is taken for a row that makes no sense."""

    def stamp(self) -> int:
        """The format that it is marked with, or 0 if it is empty. Another program's data are refused."""

    def set_stamp(self, number: int) -> None: ...

    def check(self) -> None:
        """Raises `ValueError` if it is damaged."""

    def migrating(self, to: int) -> AbstractContextManager[None]:
        """Like `writing`, but it waits longer for another program, and a file is backed up if it is still old."""

    def close(self) -> None: ...
