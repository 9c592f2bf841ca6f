"""The server on standard input and output, and on streamable HTTP. On both, a client that goes halts the robot."""

from __future__ import annotations

import asyncio
import threading
from concurrent.futures import Future
from contextlib import suppress

from mcp.server.transport_security import TransportSecuritySettings
from starlette.types import Message, Receive, Scope, Send

from showtell.agent.mcp.driving import Driver
from showtell.agent.mcp.server import build_server
from showtell.agent.session import Session
from showtell.agent.web.relay import Relay

SILENT_SECONDS = 30.0
"""HTTP does not show that a client has gone between two calls, so one that makes none for this long counts as gone."""
_ANY_RATE = 1e9


def serve_stdio(session: Session, *, fast: bool, trusted: bool) -> None:
    """Owns the agent until the client closes its end."""
    relay, loop = Relay(session, _ANY_RATE, fast=fast), asyncio.new_event_loop()
    server, ended = build_server(Driver(relay, trusted=trusted)), Future[None]()

    def talk() -> None:
        try:
            ended.set_result(loop.run_until_complete(server.run_stdio_async()))
        except BaseException as error:
            ended.set_exception(error)
        finally:
            session.agent.halt()
            session.close()

    threading.Thread(target=talk, name="mcp", daemon=True).start()
    relay.serve(loop)
    ended.result()


class HttpEndpoint:
    """An ASGI application for one route of the web server, whose guards it relies on."""

    def __init__(self, relay: Relay, *, trusted: bool) -> None:
        self._driver = Driver(relay, trusted=trusted)
        server = build_server(self._driver)
        # The SDK's own check knows only the loopback names, and not those of --allow-host.
        server.streamable_http_app(transport_security=TransportSecuritySettings(enable_dns_rebinding_protection=False))
        self._sessions = server.session_manager
        self._running: asyncio.Task[None] | None = None
        self._ready = asyncio.Event()

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        self._running = self._running or asyncio.create_task(self._run())
        await self._ready.wait()
        answered = False

        async def receive_watched() -> Message:
            message = await receive()
            if message["type"] == "http.disconnect" and not answered:
                self._driver.leave()
            return message

        async def send_watched(message: Message) -> None:
            nonlocal answered
            if message["type"] == "http.response.body" and not message.get("more_body"):
                answered = True
            elif message["type"] == "http.response.start" and scope["method"] == "DELETE" and message["status"] < 300:
                self._driver.leave()
            await send(message)

        await self._sessions.handle_request(scope, receive_watched, send_watched)

    async def _run(self) -> None:
        """Its end closes the clients' streams, which would otherwise hold up the server's."""
        async with self._sessions.run():
            self._ready.set()
            while not (closed := self._driver.relay.closed).is_set():
                with suppress(TimeoutError):
                    await asyncio.wait_for(closed.wait(), SILENT_SECONDS / 60)
                if self._driver.silent_for > SILENT_SECONDS:
                    self._driver.leave()
