"""PostgreSQL as the task memory uses it: a connection that comes back, transactions, and errors in plain words."""

from __future__ import annotations

import logging
import math
import re
import socket
import threading
import time
from collections.abc import Iterable, Iterator, Mapping
from contextlib import AbstractContextManager, contextmanager, suppress
from functools import cache
from typing import Any

import psycopg
from psycopg.conninfo import conninfo_to_dict
from psycopg.pq import TransactionStatus

from showtell.lexicon.errors import BadInput, ShowtellError
from showtell.task_memory import database
from showtell.task_memory.locations import ServerUrl

SILENT_SECONDS = 5.0
"""A server that takes longer over one statement counts as lost."""

_LOCK = int.from_bytes(b"SHWT")
_DEFAULTS = {"connect_timeout": "3", "application_name": "showtell"}
_ROWS_A_SECOND = 500
_WATCH_SECONDS = 0.5

# Without a handler, the driver prints its own warnings about a lost connection, which is reported here anyway.
logging.getLogger("psycopg").addHandler(logging.NullHandler())


class PostgresDatabase:
    """The `Database` on a server. Its tables are in the schema `showtell`, apart from anything else there."""

    rowid = "rowid BIGINT GENERATED ALWAYS AS IDENTITY,"

    def __init__(self, url: ServerUrl) -> None:
        self._url = url
        try:
            self._settings: dict[str, Any] = _DEFAULTS | conninfo_to_dict(url.url) | {"client_encoding": "utf8"}
        except (psycopg.Error, ValueError):  # Its message quotes the URL.
            raise BadInput(
                'The memory\'s URL cannot be read. Check its options, and write "%" as %25 and a space as %20.'
            ) from None
        self._connection: psycopg.Connection[Any] | None = None
        self._closed = False
        self._deadline = math.inf
        self._patience = SILENT_SECONDS

    def __str__(self) -> str:
        return str(self._url)

    def rows(self, sql: str, parameters: Mapping[str, object] | None = None) -> list[Any]:
        with self._answering(self._patience) as connection:
            cursor = connection.execute(_with_placeholders(sql) if parameters else sql, parameters)
            return cursor.fetchall() if cursor.description else []

    def for_each(self, sql: str, parameters: Iterable[Mapping[str, object]]) -> None:
        rows = list(parameters)
        with self._answering(self._patience + len(rows) / _ROWS_A_SECOND) as connection, connection.cursor() as cursor:
            cursor.executemany(_with_placeholders(sql), rows)

    @contextmanager
    def reading(self) -> Iterator[None]:
        if self._in_transaction():
            yield
        else:
            with self._transaction("BEGIN ISOLATION LEVEL REPEATABLE READ READ ONLY"):
                yield

    def writing(self) -> AbstractContextManager[None]:
        return self._writing(database.BUSY_SECONDS)

    @contextmanager
    def migrating(self, to: int) -> Iterator[None]:
        self._patience = database.PATIENCE * SILENT_SECONDS
        try:
            with self._writing(database.PATIENCE * database.BUSY_SECONDS):
                yield
        finally:
            self._patience = SILENT_SECONDS

    @contextmanager
    def reported(self) -> Iterator[None]:
        try:
            yield
        except psycopg.Error as error:
            raise ShowtellError(f"{self.trouble(error)} Nothing in it was changed.") from None
        except ValueError as error:
            raise BadInput(f"{self}: this memory is damaged ({str(error)[:200]}). It was left as it is.") from None

    def trouble(self, error: psycopg.Error) -> str:
        if isinstance(error, psycopg.errors.LockNotAvailable):
            return f"{self}: another program is holding the memory."
        cause = (error.diag.message_primary or str(error)).partition("\n")[0].rpartition("failed: ")[2]
        what = "refuses" if self._connection and not self._connection.closed else "cannot be reached"
        return f"{self}: the server {what} ({' '.join(cause.split())[:200]})."

    def stamp(self) -> int:
        tables = {name for (name,) in self.rows("SELECT tablename FROM pg_tables WHERE schemaname = 'showtell'")}
        if tables and "format" not in tables:
            raise BadInput(f'{self}: the schema "showtell" there is not a Showtell memory. It was left as it is.')
        return int(self.rows("SELECT COALESCE(MAX(number), 0) FROM showtell.format")[0][0]) if tables else 0

    def set_stamp(self, number: int) -> None:
        if not self.rows("SELECT 1 FROM pg_namespace WHERE nspname = 'showtell'"):  # Or it needs no right to make one.
            self.rows("CREATE SCHEMA showtell")
        self.rows("CREATE TABLE IF NOT EXISTS format (number INTEGER NOT NULL); DELETE FROM format")
        self.rows("INSERT INTO format VALUES (:number)", {"number": number})

    def check(self) -> None:
        """The server looks after its own pages."""

    def listen(self) -> None:
        """From now on, `wait_for_change` misses none."""
        self._begin("LISTEN showtell")

    def wait_for_change(self, seconds: float) -> None:
        if self._connection:
            list(self._connection.notifies(timeout=seconds, stop_after=1))

    def close(self) -> None:
        self._closed = True
        if self._connection:
            self._connection.close()

    def _writing(self, patience: float) -> AbstractContextManager[None]:
        """Writers take turns, so that changes are committed in the order of their ids, and no reader skips one."""
        return self._transaction(
            f"BEGIN ISOLATION LEVEL READ COMMITTED; SET LOCAL lock_timeout = {round(1000 * patience)};"
            f" SELECT pg_advisory_xact_lock({_LOCK}); NOTIFY showtell",
            is_change=True,
        )

    @contextmanager
    def _transaction(self, begin: str, *, is_change: bool = False) -> Iterator[None]:
        try:
            self._begin(begin)
            yield
            try:
                self.rows("COMMIT")
            except psycopg.OperationalError as error:
                if not is_change:
                    raise
                raise ShowtellError(f"{self.trouble(error)} It may or may not have stored the change.") from None
        finally:
            if self._in_transaction():
                with suppress(psycopg.Error):
                    self.rows("ROLLBACK")

    def _begin(self, sql: str) -> None:
        """A connection that has lain idle may have been lost to a restart, which shows only when it is used."""
        if self._closed:
            raise ShowtellError("The task memory cannot be used (it has been closed).")
        if self._connection and not self._connection.closed:
            try:
                self.rows(sql)
                return
            except psycopg.OperationalError:
                if not self._connection.closed:
                    raise
        self._connection = psycopg.connect(autocommit=True, **self._settings)
        line = socket.socket(fileno=socket.dup(self._connection.fileno()))
        threading.Thread(target=self._watch, args=(self._connection, line), name="watchdog", daemon=True).start()
        self.rows(
            "SET search_path = showtell; SET jit = off;"
            f" SET idle_in_transaction_session_timeout = {round(1000 * database.PATIENCE * database.BUSY_SECONDS)};"
            " SELECT set_config('synchronous_commit', 'on', false) WHERE current_setting('synchronous_commit') = 'off'"
        )
        self.rows(sql)

    def _in_transaction(self) -> bool:
        begun = (TransactionStatus.INTRANS, TransactionStatus.INERROR)
        return self._connection is not None and self._connection.info.transaction_status in begun

    @contextmanager
    def _answering(self, seconds: float) -> Iterator[psycopg.Connection[Any]]:
        assert self._connection
        self._deadline = time.monotonic() + seconds
        try:
            yield self._connection
        finally:
            self._deadline = math.inf

    def _watch(self, connection: psycopg.Connection[Any], line: socket.socket) -> None:
        """The driver would wait for ever on a server that hangs, so the socket is shut when the time is up."""
        with line, suppress(OSError):
            while not connection.closed:
                if time.monotonic() > self._deadline and connection is self._connection:
                    line.shutdown(socket.SHUT_RDWR)
                time.sleep(_WATCH_SECONDS)


@cache
def _with_placeholders(sql: str) -> str:
    return re.sub(r":([a-z]+)", r"%(\1)s", sql.replace("%", "%%"))
