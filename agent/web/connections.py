"""Keeps the open connections few. With no file descriptor left, the server could take no "stop" and store no skill."""

from __future__ import annotations

import asyncio

import h11
from uvicorn.protocols.http.h11_impl import H11Protocol

from showtell.agent.web import limits

BACKLOG = 64
"""Connections that are accepted in one go, before any of them can be counted."""


def bounded_protocol() -> type[asyncio.Protocol]:
    """HTTP for one server. Past the limit, a newcomer takes the place of the connection that has been quiet longest.

    Uvicorn's own limit would turn the newcomer away, and it may be the one that says "stop".
    """
    quietest_first: dict[Connection, None] = {}

    class Connection(H11Protocol):
        def connection_made(self, transport: asyncio.Transport) -> None:  # type: ignore[override]
            super().connection_made(transport)
            quietest_first[self] = None
            if len(quietest_first) > limits.MOST_CONNECTIONS:
                spare = next(each for each in quietest_first if not each.is_being_answered)
                del quietest_first[spare]
                spare.transport.abort()

        def data_received(self, data: bytes) -> None:
            quietest_first[self] = quietest_first.pop(self, None)
            super().data_received(data)

        def connection_lost(self, exc: Exception | None) -> None:
            quietest_first.pop(self, None)
            super().connection_lost(exc)

        @property
        def is_being_answered(self) -> bool:
            has_asked = self.conn.their_state in (h11.DONE, h11.MUST_CLOSE)
            return has_asked and self.conn.our_state in (h11.SEND_RESPONSE, h11.SEND_BODY)

    return Connection
