"""The routes under /api."""

from __future__ import annotations

import asyncio
from dataclasses import dataclass
from typing import Annotated, Any

from fastapi import APIRouter, Depends, Header, Query, Request, Response
from fastapi.responses import StreamingResponse
from starlette.types import Receive, Scope, Send

from showtell.agent.dialogue.turns.journal import Entry
from showtell.agent.session import Reply, stops
from showtell.agent.voice.uploads import transcribe
from showtell.agent.web import shapes
from showtell.agent.web.limits import LONGEST_WAIT, MOST_STREAMS, Refusal, too_many
from showtell.agent.web.relay import Relay
from showtell.agent.web.shapes import Problem, as_response

router = APIRouter(prefix="/api")


@dataclass(frozen=True, slots=True)
class Caller:
    """Who has made a request, and of which robot."""

    relay: Relay
    address: str


async def _caller(request: Request) -> Caller:
    return Caller(request.app.state.relay, request.client.host if request.client else "")


Calling = Annotated[Caller, Depends(_caller)]
WaitInQuery = Annotated[float, Query(ge=0, le=LONGEST_WAIT, description=shapes.WAITING)]


@dataclass(frozen=True, slots=True)
class AudioReply(Reply):
    """A reply with what was `heard`, which is empty if there was no speech."""

    heard: str


def problems(*statuses: int) -> dict[int | str, dict[str, Any]]:
    """The refusals that a route may give, for the OpenAPI description."""
    return {status: {"model": Problem, "description": _PROBLEMS[status]} for status in statuses}


_PROBLEMS = {
    400: "The body cannot be read.",
    401: "The token is missing or wrong.",
    403: "A foreign Host or Origin, or a `/` line that is not taken over HTTP.",
    408: "The body came too slowly.",
    409: "It cannot be done as things stand.",
    413: "The body is too large.",
    422: "A field is missing, or has a wrong value.",
    429: "Too many requests. Retry-After says for how many seconds.",
    503: "The server is closing, or lacks what this needs.",
}
WITH_A_BODY = (400, 408, 413, 422, 429)
_STREAM = {"description": "Server-sent events.", "content": {"text/event-stream": {"schema": {"type": "string"}}}}
_SOUND = {"required": True, "content": {"application/octet-stream": {"schema": {"type": "string", "format": "binary"}}}}


@router.post("/say", response_model=Reply, responses=problems(409, *WITH_A_BODY))
async def say(saying: shapes.Saying, caller: Calling) -> Response:
    """Says a line to the robot. A stop or a cry halts it at once, whatever the limits."""
    return as_response(
        await caller.relay.say(saying.text, caller.address, saying.wait, run=saying.run, keep=saying.keep)
    )


@router.post("/stop", response_model=shapes.Halted)
async def stop(caller: Calling) -> Response:
    """Halts the robot, as the word "stop" does, and answers without waiting for its turn. It is no safety stop."""
    caller.relay.stop()
    return as_response(shapes.Halted(not caller.relay.session.agent.internals.runtime.executor.last_halt_failed))


@router.post("/wait", response_model=Reply, responses=problems(*WITH_A_BODY))
async def wait(caller: Calling, waiting: shapes.Waiting | None = None) -> Response:
    """Says nothing, and replies with what the robot has said and done since its last reply."""
    return as_response(await caller.relay.wait(caller.address, waiting.wait if waiting else 0))


@router.post("/point", response_model=Reply, responses=problems(409, *WITH_A_BODY))
async def point(pointing: shapes.Pointing, caller: Calling) -> Response:
    """Answers the open question with a thing, if it `takes_pointing`."""
    return as_response(await caller.relay.point(pointing.id, caller.address, pointing.wait))


@router.post(
    "/audio", response_model=AudioReply, responses=problems(*WITH_A_BODY), openapi_extra={"requestBody": _SOUND}
)
async def audio(request: Request, caller: Calling, wait: WaitInQuery = 0) -> Response:
    """Says what is in a sound file of up to 30 seconds: WebM, MP4, WAV, FLAC, Ogg or MP3. Needs the `voice` extra."""
    relay = caller.relay
    if request.headers.get("content-type", "").lower().startswith("multipart/"):
        raise Refusal(422, "Send the sound file as the body itself, and not in a form: curl --data-binary @FILE")
    heard = await asyncio.to_thread(transcribe, await request.body(), relay.session.agent)
    if heard.text:
        text = "stop" if heard.is_stop and not stops(heard.text) else heard.text
        reply = await relay.say(text, caller.address, wait, unsure=not heard.sure)
    else:
        reply = await relay.call(lambda: relay.session.reply(understood=False), caller.address)
    return as_response(reply.as_json() | {"heard": heard.text})


@router.get("/about", response_model=shapes.About, responses=problems(429))
async def about(caller: Calling) -> Response:
    """Which robot this is, and some things to say to it."""
    caller.relay.rate.charge(caller.address)
    return as_response(caller.relay.feed.about)


@router.get("/state", response_model=shapes.StateView, responses=problems(429))
async def state(caller: Calling) -> Response:
    """Whether a task is under way, the open question, and the running action."""
    return _view("state", caller)


@router.get("/scene", response_model=shapes.SceneView, responses=problems(429))
async def scene(caller: Calling) -> Response:
    """The simulator's whole world, or what a real robot believes to be there."""
    return _view("scene", caller)


@router.get("/tree", response_model=shapes.TreeView, responses=problems(429))
async def tree(caller: Calling) -> Response:
    """The behaviour tree, in plain words."""
    return _view("tree", caller)


@router.get("/skills", response_model=list[shapes.SkillView], responses=problems(429))
async def skills(caller: Calling) -> Response:
    """The taught skills, the latest first."""
    return _view("skills", caller)


@router.get("/knowledge", response_model=list[shapes.KnownView], responses=problems(429))
async def knowledge(caller: Calling) -> Response:
    """The rules, facts, words and all else that was taught, but for the skills."""
    return _view("knowledge", caller)


@router.get("/skills/history", response_model=list[shapes.SkillVersion], responses=problems(422, 429))
async def history(caller: Calling, key: Annotated[str, Query(description="Only this skill's.")] = "") -> Response:
    """Every version of every skill, the oldest first."""
    return as_response(await caller.relay.call(lambda: caller.relay.views.knowledge.history(key), caller.address))


@router.get("/conversation", response_model=list[Entry], responses=problems(422, 429))
async def conversation(
    caller: Calling, after: Annotated[int, Query(ge=0, description="Only entries with a higher number.")] = 0
) -> Response:
    """The latest 1,000 things that were heard, said, asked, done and shown, whichever client they were for."""
    caller.relay.rate.charge(caller.address)
    return as_response(caller.relay.feed.entries(after))


@router.get("/events", response_class=Response, responses={200: _STREAM, **problems(422, 429)})
async def events(caller: Calling, last_event_id: Annotated[str, Header()] = "") -> Response:
    """`about` once; an `entry` for each line of the conversation; each view as it changes.

    The views are `scene`, `state`, `tree`, `skills` and `knowledge`, as the routes of those names give them.
    With Last-Event-ID, the entries go on from that one.
    """
    caller.relay.rate.charge(caller.address)
    return _Stream(caller.relay.feed.events(last_event_id), media_type="text/event-stream")


class _Stream(StreamingResponse):
    """Counts itself among the open streams."""

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        streams: set[_Stream] = scope["app"].state.streams
        if len(streams) >= MOST_STREAMS:
            raise too_many(f"{MOST_STREAMS} event streams are open already.")
        streams.add(self)
        try:
            await super().__call__(scope, receive, send)
        finally:
            streams.discard(self)


def _view(name: str, caller: Caller) -> Response:
    caller.relay.rate.charge(caller.address)
    return Response(caller.relay.feed.view(name), media_type="application/json")
