"""A listening server: one thread for HTTP, and one that owns the agent."""

from __future__ import annotations

import asyncio
import errno
import socket
import threading
from collections.abc import Callable
from contextlib import suppress
from types import TracebackType
from typing import Self

import uvicorn
from starlette.types import ASGIApp

from showtell.agent.session import Session
from showtell.agent.web.app import build_app
from showtell.agent.web.connections import BACKLOG, bounded_protocol
from showtell.agent.web.guards import Access
from showtell.agent.web.limits import USUAL_RATE
from showtell.agent.web.relay import Relay
from showtell.lexicon.errors import ShowtellError

_CLOSING_SECONDS = 1


class Server:
    """Serves a session for the length of a `with` block, and halts the robot at its end. Port 0 takes a free one."""

    def __init__(
        self,
        session: Session,
        access: Access,
        port: int,
        *,
        rate: float = USUAL_RATE,
        fast: bool = False,
        mcp: Callable[[Relay], ASGIApp] | None = None,
    ) -> None:
        self.ended = threading.Event()
        """Set when either thread has ended. If it failed, the end of the block raises its error."""
        self._session = session
        self._relay = Relay(session, rate, fast=fast)
        config = uvicorn.Config(
            build_app(self._relay, access, mcp(self._relay) if mcp else None),
            http=bounded_protocol(),
            backlog=BACKLOG,
            ws="none",
            lifespan="off",
            log_config=None,
            log_level="error",
            access_log=False,  # It would show a token that is in a query.
            proxy_headers=False,
            server_header=False,
            timeout_keep_alive=60,
            timeout_graceful_shutdown=_CLOSING_SECONDS,
        )
        self._http = uvicorn.Server(config)
        self._socket = _listening(access.host, port)
        self._loop = asyncio.new_event_loop()
        self._errors: list[BaseException] = []
        self._threads = [self._thread(self._serve_http), self._thread(lambda: self._relay.serve(self._loop))]
        host = socket.gethostname() if access.host in ("", "0.0.0.0", "::") else access.host
        self.url = f"http://{f'[{host}]' if ':' in host else host}:{self._socket.getsockname()[1]}"

    def __enter__(self) -> Self:
        for thread in self._threads:
            thread.start()
        return self

    def __exit__(
        self, kind: type[BaseException] | None, error: BaseException | None, trace: TracebackType | None
    ) -> None:
        self._session.agent.halt()
        with suppress(RuntimeError):  # The loop has closed already.
            self._loop.call_soon_threadsafe(self._relay.close)
        self._http.should_exit = True
        self._session.close()
        for thread in self._threads:
            thread.join()
        self._socket.close()
        if self._errors and error is None:
            raise self._errors[0]

    def _serve_http(self) -> None:
        with asyncio.Runner(loop_factory=lambda: self._loop) as runner:
            runner.run(self._http.serve([self._socket]))

    def _thread(self, work: Callable[[], None]) -> threading.Thread:
        def run() -> None:
            try:
                work()
            except BaseException as error:
                self._errors.append(error)
            finally:
                self.ended.set()

        return threading.Thread(target=run, daemon=True)


def _listening(host: str, port: int) -> socket.socket:
    # "localhost" is not looked up, so that no resolver can make it mean an address that others can reach.
    address = "127.0.0.1" if host.lower() == "localhost" else host
    try:
        listening = socket.create_server((address, port), family=socket.AF_INET6 if ":" in host else socket.AF_INET)
    except (OSError, TypeError, UnicodeError) as error:
        if getattr(error, "errno", None) == errno.EADDRINUSE:
            raise ShowtellError(f"Port {port} is in use. Choose another with --port.") from None
        raise ShowtellError(f'Cannot listen on "{host}", port {port}: {error}') from None
    # Connections inherit this. Without it, each reply's body waits 40 ms for its head to be acknowledged.
    listening.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
    return listening
