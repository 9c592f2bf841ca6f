"""What a request must pass before any route sees it: its Host, its Origin, its token and its size."""

from __future__ import annotations

import asyncio
import hmac
import ipaddress
import json
import re
import socket
from dataclasses import dataclass

from starlette.datastructures import Headers, MutableHeaders, QueryParams
from starlette.responses import Response
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from showtell.agent.web import limits
from showtell.agent.web.limits import Refusal
from showtell.agent.web.lines import LINE_FIELDS, body_stops
from showtell.agent.web.shapes import Problem, as_response
from showtell.lexicon.errors import BadInput

SHORTEST_TOKEN = 16
_MAKE_A_TOKEN = 'Make one with: python -c "import secrets; print(secrets.token_urlsafe())"'
_LOCAL_NAMES = ("localhost", "127.0.0.1", "::1")
_HOST = re.compile(r"(?:\[([0-9a-f:.]+)\]|([a-z0-9_.-]+))(?::[0-9]{1,5})?")
_HEADERS = {
    "Content-Security-Policy": "default-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'",
    "X-Content-Type-Options": "nosniff",
    "Referrer-Policy": "same-origin",
    "Cache-Control": "no-store",
}
_PREFLIGHT = {
    "Access-Control-Allow-Methods": "GET, POST",
    "Access-Control-Allow-Headers": "Authorization, Content-Type, Last-Event-ID",
    "Access-Control-Max-Age": "600",
}


@dataclass(frozen=True, slots=True)
class Access:
    """Who may reach the robot: the address to listen on, the token, and further host names and origins to take."""

    host: str = "127.0.0.1"
    token: str | None = None
    hosts: tuple[str, ...] = ()
    origins: tuple[str, ...] = ()

    def __post_init__(self) -> None:
        if self.token is None and not is_loopback(self.host):
            raise BadInput(
                f'Other machines can reach "{self.host}", so it needs --token or SHOWTELL_TOKEN. {_MAKE_A_TOKEN}'
            )
        if self.token is not None and not re.fullmatch(rf"[!-~]{{{SHORTEST_TOKEN},}}", self.token):
            raise BadInput(f"A token has {SHORTEST_TOKEN} or more ASCII characters, and no spaces. {_MAKE_A_TOKEN}")
        for name in self.hosts:
            if not _host_name(name):
                raise BadInput(f'--allow-host takes a name such as robot.example.org, not "{name}".')
        for origin in self.origins:
            _plain_origin(origin)


def is_loopback(host: str) -> bool:
    try:
        return ipaddress.ip_address(host).is_loopback
    except ValueError:
        return host.lower() == "localhost"


class Guard:
    """ASGI middleware. The page's own files hold no data, so they are `public`: the page asks for the token."""

    def __init__(self, app: ASGIApp, access: Access, public: frozenset[str]) -> None:
        self._app = app
        self._token = access.token
        self._public = public
        self._origins = {_plain_origin(origin) for origin in access.origins}
        self._hosts = {*_LOCAL_NAMES, *map(_host_name, access.hosts)}
        if not is_loopback(access.host):
            name = socket.gethostname().lower()
            self._hosts |= {access.host.lower(), name, f"{name}.local"} - {"", "0.0.0.0", "::"}
        self._recordings = 0

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] != "http":
            await self._app(scope, receive, send)
            return
        headers = Headers(scope=scope)
        origin = headers.get("origin", "").lower()
        added = _HEADERS | ({"Access-Control-Allow-Origin": origin} if origin in self._origins else {})

        async def send_guarded(message: Message) -> None:
            if message["type"] == "http.response.start":
                MutableHeaders(scope=message).update(added)
            await send(message)

        try:
            self._check_host(scope, headers)
            self._check_origin(scope, headers)
            if scope["method"] == "OPTIONS" and origin in self._origins:
                await Response(status_code=204, headers=_PREFLIGHT)(scope, receive, send_guarded)
                return
            self._check_token(scope, headers)
            await self._pass_on(scope, receive, send_guarded)
        except Refusal as refusal:
            await as_response(Problem(str(refusal)), refusal.status, refusal.headers)(scope, receive, send_guarded)

    def _check_host(self, scope: Scope, headers: Headers) -> None:
        """A page elsewhere can point its own name at this address, but cannot hide that name."""
        host = headers.get("host", "")
        own_address = str((scope.get("server") or ("",))[0]).removeprefix("::ffff:")
        if not (name := _host_name(host)) or name not in (*self._hosts, own_address):
            raise Refusal(403, f'The Host "{host[:100]}" is not this server\'s. --allow-host adds a name.')

    def _check_origin(self, scope: Scope, headers: Headers) -> None:
        host = headers["host"].lower()
        for origin in headers.getlist("origin"):
            if origin.lower() not in (f"http://{host}", f"https://{host}", *self._origins):
                raise Refusal(403, f'A page from "{origin[:100]}" may not talk to this robot. --allow-origin lets it.')
        # A browser sends no Origin for an image or a script. A link to the page itself is no harm.
        foreign = headers.get("sec-fetch-site") in ("cross-site", "same-site") and "origin" not in headers
        if foreign and scope["path"] not in self._public:
            raise Refusal(403, "This request was made by another site.")

    def _check_token(self, scope: Scope, headers: Headers) -> None:
        if self._token is None or scope["path"] in self._public:
            return
        scheme, _, bearer = headers.get("authorization", "").partition(" ")
        given = bearer.strip() if scheme.lower() == "bearer" else QueryParams(scope["query_string"]).get("token", "")
        if not hmac.compare_digest(given.encode(errors="replace"), self._token.encode()):
            advice = 'Send it as "Authorization: Bearer TOKEN", or as ?token=TOKEN.'
            raise Refusal(
                401, f"The token is {'wrong' if given else 'missing'}. {advice}", {"WWW-Authenticate": "Bearer"}
            )

    async def _pass_on(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["method"] != "POST" or scope["path"] == "/api/stop":  # No route reads the body of these.
            await self._app(scope, receive, send)
        elif scope["path"] != "/api/audio":
            # Rasa reads JSON whatever the Content-Type says, and its clients count on that. So does `curl -d`.
            MutableHeaders(scope=scope)["content-type"] = "application/json"
            most = limits.MOST_WORLD_BYTES if scope["path"] == "/api/world/open" else limits.MOST_BYTES
            await self._app(scope, await _read_ahead(scope, receive, most), send)
        elif self._recordings >= limits.MOST_RECORDINGS:
            raise limits.too_many(f"{limits.MOST_RECORDINGS} recordings are being recognised already.")
        else:
            self._recordings += 1
            try:
                await self._app(scope, await _read_ahead(scope, receive, limits.MOST_AUDIO_BYTES), send)
            finally:
                self._recordings -= 1


async def _read_ahead(scope: Scope, receive: Receive, most: int) -> Receive:
    """Reads the body, but not much past the limit, and gives a way to receive it again."""
    body, more = bytearray(), True
    try:
        async with asyncio.timeout(limits.SECONDS_TO_SEND):
            while more and len(body) <= most:
                message = await receive()
                if message["type"] != "http.request":
                    raise Refusal(400, "The body was cut off.")
                body += message.get("body", b"")
                more = message.get("more_body", False)
    except TimeoutError:
        raise Refusal(408, f"The body did not arrive within {limits.SECONDS_TO_SEND:g} seconds.") from None
    if len(body) <= most:
        whole = bytes(body)
    elif body_stops(scope["path"], body):
        whole = json.dumps({LINE_FIELDS[scope["path"]]: "stop"}).encode()
    else:
        raise Refusal(413, f"The body is too large: the limit is {most:,} bytes.")
    unread: list[Message] = [{"type": "http.request", "body": whole}]

    async def receive_again() -> Message:
        return unread.pop() if unread else await receive()

    return receive_again


def _host_name(host: str) -> str:
    """The name or address in a Host header, or nothing if it is malformed. A tunnel may change the port."""
    match = _HOST.fullmatch(host.lower())
    return match[1] or match[2] if match else ""


def _plain_origin(origin: str) -> str:
    """As a browser would send it."""
    scheme, _, host = origin.lower().removesuffix("/").partition("://")
    if scheme not in ("http", "https") or not _host_name(host):
        raise BadInput(f'--allow-origin takes one site, such as http://localhost:3000, not "{origin}".')
    return f"{scheme}://{host.removesuffix(':80' if scheme == 'http' else ':443')}"
