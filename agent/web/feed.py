"""What every client sees, and the stream of server-sent events that keeps each up to date."""

from __future__ import annotations

import asyncio
from collections import deque
from collections.abc import AsyncIterator, Iterable, Mapping
from contextlib import suppress
from itertools import takewhile

from showtell.agent.dialogue.turns.journal import MOST_ENTRIES, Entry
from showtell.agent.web.shapes import About, encode

HEARTBEAT_SECONDS = 5.0
_GATHERING_SECONDS = 0.04


class EventFeed:
    """It keeps the latest of each view and the latest entries, and nothing for any one client.

    A slow client thus costs no memory and holds up nobody: it misses views that were replaced before it could take
    them. Only the event loop's thread may use it.
    """

    def __init__(self, about: About) -> None:
        self.about = about
        self._views: dict[str, object] = {}
        self._encoded: dict[str, str] = {}
        self._entries: deque[tuple[Entry, str]] = deque(maxlen=MOST_ENTRIES)
        self._changed = asyncio.Event()
        self._closed = False

    def take(self, entries: Iterable[Entry], views: Mapping[str, object]) -> None:
        for entry in entries:
            event = f"id: {self.about.run}-{entry.number}\n{_event('entry', encode(entry))}"
            self._entries.append((entry, event))
        self._views.update(views)
        for name in views:
            self._encoded.pop(name, None)
        self._wake()

    def close(self) -> None:
        """Ends every stream."""
        self._closed = True
        self._wake()

    def view(self, name: str) -> str:
        """As JSON, which is made once however many ask for it."""
        if name not in self._encoded:
            self._encoded[name] = encode(self._views[name])
        return self._encoded[name]

    def entries(self, after: int) -> list[Entry]:
        return [entry for entry, _ in self._since(after)]

    async def events(self, last_event_id: str = "") -> AsyncIterator[str]:
        """First all that the client lacks, and then each change."""
        run, _, number = last_event_id.partition("-")
        seen = int(number) if run == self.about.run and number.isdecimal() and len(number) < 19 else 0
        sent: dict[str, object] = {}
        yield f"retry: 1000\n{_event('about', encode(self.about))}"
        while not self._closed:
            changed = self._changed
            entries = self._since(seen)
            names = [name for name, view in self._views.items() if sent.get(name) is not view]
            events = [*(event for _, event in entries), *(_event(name, self.view(name)) for name in names)]
            seen, sent = entries[-1][0].number if entries else seen, dict(self._views)
            yield "".join(events) or ": still here\n\n"
            # In a busy conversation, changes go out together and not in a packet each.
            await asyncio.sleep(_GATHERING_SECONDS)
            with suppress(TimeoutError):
                async with asyncio.timeout(HEARTBEAT_SECONDS):
                    await changed.wait()

    def _since(self, number: int) -> list[tuple[Entry, str]]:
        return list(takewhile(lambda each: each[0].number > number, reversed(self._entries)))[::-1]

    def _wake(self) -> None:
        self._changed.set()
        self._changed = asyncio.Event()


def _event(name: str, data: str) -> str:
    return f"event: {name}\ndata: {data}\n\n"
