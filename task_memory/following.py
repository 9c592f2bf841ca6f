"""A thread that fetches what other robots store on a server, so that the robot itself never waits for the network."""

from __future__ import annotations

import threading
from collections import deque
from collections.abc import Callable, Iterator
from contextlib import closing

import psycopg

from showtell.lexicon.errors import ShowtellError
from showtell.task_memory.changelog import Changelog, News
from showtell.task_memory.locations import ServerUrl
from showtell.task_memory.postgresql import PostgresDatabase

_LOOK_SECONDS = 1.0
"""The server announces each change. Looking this often as well shows that it is still there."""
_RETRY_SECONDS = 0.25


class Follower:
    """`wake` is called from its thread when there is news, or when the server is lost or back."""

    def __init__(self, url: ServerUrl, robot: str, seen: int, wake: Callable[[], None]) -> None:
        self.trouble = ""
        self._db = PostgresDatabase(url)
        self._log = Changelog(self._db, robot)
        self._seen, self._wake = seen, wake
        self._arrived: deque[News] = deque()
        self._closed = threading.Event()
        threading.Thread(target=self._follow, name="memory", daemon=True).start()

    def take(self) -> Iterator[News]:
        while self._arrived:
            yield self._arrived[0]
            self._arrived.popleft()  # Only once it has been taken in, so that none is skipped.

    def close(self) -> None:
        """The thread ends by itself, within a second."""
        self._closed.set()

    def _follow(self) -> None:
        with closing(self._db):
            while not self._closed.is_set():
                try:
                    self._fetch()
                    self._db.wait_for_change(_LOOK_SECONDS)
                except psycopg.Error as error:
                    self._lose(self._db.trouble(error))
                except ShowtellError as error:
                    self._lose(str(error))

    def _fetch(self) -> None:
        self._db.listen()
        news = self._log.news(self._seen)
        is_new, was_lost = news.until != self._seen, bool(self.trouble)
        if is_new:
            self._arrived.append(news)
        self._seen, self.trouble = news.until, ""
        if is_new or was_lost:
            self._wake()

    def _lose(self, trouble: str) -> None:
        self.trouble, was_lost = trouble, bool(self.trouble)
        if not was_lost:
            self._wake()
        self._closed.wait(_RETRY_SECONDS)
