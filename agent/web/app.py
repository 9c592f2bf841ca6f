"""The web application: the page, the routes, their description, and one form for every error."""

from __future__ import annotations

from importlib.metadata import version
from importlib.resources import files
from typing import Any

from fastapi import FastAPI, Request, Response
from fastapi.exceptions import RequestValidationError
from starlette.exceptions import HTTPException
from starlette.routing import Route
from starlette.types import ASGIApp

from showtell.agent.web import api, editing, picture, rasa_channel
from showtell.agent.web.guards import Access, Guard
from showtell.agent.web.limits import Refusal
from showtell.agent.web.lines import body_stops
from showtell.agent.web.relay import Relay
from showtell.agent.web.shapes import Problem, as_response
from showtell.lexicon.errors import BadInput, ShowtellError

_MEDIA_TYPES = {"html": "text/html", "css": "text/css", "js": "text/javascript", "svg": "image/svg+xml"}
_MOST_FAULTS = 3


def build_app(relay: Relay, access: Access, mcp: ASGIApp | None = None) -> ASGIApp:
    app = FastAPI(
        title="Showtell",
        version=version("showtell"),
        summary="Talk to one robot, and watch it think.",
        docs_url=None,  # FastAPI's viewers load their scripts from the network.
        redoc_url=None,
        redirect_slashes=False,
        responses=api.problems(401, 403, 503),
        generate_unique_id_function=lambda route: route.name,
    )
    app.state.relay, app.state.streams = relay, set()
    app.state.drawing = set()
    app.include_router(api.router)
    app.include_router(editing.router)
    app.include_router(picture.router)
    app.include_router(rasa_channel.router)
    if mcp:
        app.router.routes.append(Route("/mcp", mcp, include_in_schema=False))
    for kind in (ShowtellError, HTTPException, RequestValidationError, Exception):
        app.add_exception_handler(kind, _explain)
    public = _add_page(app)
    _describe_token(app.openapi(), required=access.token is not None)
    _describe_vectors(app.openapi())
    return Guard(app, access, public)


def _add_page(app: FastAPI) -> frozenset[str]:
    """The page's files are read now, once, so that no request leads to the disk. Gives their paths."""
    page = {
        "/" if file.name == "index.html" else f"/{file.name}": (file.read_bytes(), _MEDIA_TYPES[suffix])
        for file in files("showtell.agent.web").joinpath("page").iterdir()
        if (suffix := file.name.rpartition(".")[2]) in _MEDIA_TYPES
    }

    async def send_file(request: Request) -> Response:
        content, media_type = page[request.scope["route"].path]
        return Response(content, media_type=media_type)

    for path in page:
        app.add_api_route(path, send_file, methods=["GET", "HEAD"], include_in_schema=False)
    return frozenset(page)


def _describe_token(description: dict[str, Any], *, required: bool) -> None:
    description["components"]["securitySchemes"] = {"token": {"type": "http", "scheme": "bearer"}}
    if required:
        description["security"] = [{"token": []}]


def _describe_vectors(part: object) -> None:
    """As lists of three numbers. Many tools that read OpenAPI trip over the `prefixItems` that a tuple is given."""
    if isinstance(part, dict) and "prefixItems" in part:
        part["items"] = part.pop("prefixItems")[0]
    for inner in part.values() if isinstance(part, dict) else part if isinstance(part, list) else ():
        _describe_vectors(inner)


async def _explain(request: Request, error: Exception) -> Response:
    match error:
        case Refusal():
            return as_response(Problem(str(error)), error.status, error.headers)
        case RequestValidationError():
            return await _malformed(request, " ".join(map(_fault, error.errors()[:_MOST_FAULTS])), 422)
        case HTTPException(status_code=400):
            cause = "is not UTF-8" if isinstance(error.__cause__, UnicodeError) else "cannot be read as JSON"
            return await _malformed(request, f"The body {cause}.", 400)
        case HTTPException(status_code=404):
            return as_response(Problem("There is no such route. /openapi.json lists them."), 404)
        case HTTPException():
            return as_response(Problem(f"{error.detail}."), error.status_code, dict(error.headers or {}))
        case ShowtellError():
            return as_response(Problem(str(error)), 422 if isinstance(error, BadInput) else 503)
    return as_response(Problem("A fault in Showtell itself. The server's log says more."), 500)


async def _malformed(request: Request, detail: str, status: int) -> Response:
    """A mistake elsewhere in a request must not cost its "stop"."""
    if body_stops(request.scope["path"], await request.body()):
        request.app.state.relay.stop()
        detail += ' The line began with "stop", so the robot has been halted.'
    return as_response(Problem(detail), status)


def _fault(fault: dict[str, Any]) -> str:
    """Pydantic's words for it, without the input, which may be large or no valid text."""
    if fault["type"] == "json_invalid":
        return f"The body is not JSON: {fault['ctx']['error']} at character {fault['loc'][-1]}."
    if fault["type"] in ("string_too_long", "too_long"):  # The one fault that a person at the page can make.
        return f"The {fault['loc'][-1]} is too long: the limit is {fault['ctx']['max_length']:,} characters."
    return f"{'.'.join(str(part)[:40] for part in fault['loc'][1:]) or 'body'}: {fault['msg']}."
