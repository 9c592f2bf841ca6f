"""Rasa's REST channel, so that a chat widget or client that was made for Rasa can talk to the robot."""

from __future__ import annotations

import time
from collections.abc import AsyncIterator
from contextlib import suppress
from dataclasses import dataclass
from typing import Annotated, Any, Literal

from fastapi import APIRouter, Query, Response
from fastapi.responses import StreamingResponse
from pydantic import BaseModel, Field, StrictInt, StrictStr

from showtell.agent.session import Reply
from showtell.agent.web.api import WITH_A_BODY, Caller, Calling, WaitInQuery, problems
from showtell.agent.web.limits import Refusal
from showtell.agent.web.rasa_messages import as_messages
from showtell.agent.web.shapes import LineText, as_response, encode

USUAL_WAIT = 8.0
"""Rasa's own console gives up on a reply after 10 seconds."""
_GREETINGS = ("/get_started", "/greet", "/restart", "/session_start", "/start")
"""Intents that widgets send as they open. The robot is shared, so none of them may start anything anew."""
_STREAMING_SECONDS = 0.5

router = APIRouter(prefix="/webhooks/rest")


class UserMessage(BaseModel):
    """Other fields, such as `metadata`, are passed over. All senders talk to the one robot."""

    message: Annotated[LineText, Field(examples=["put the red block in the bin"])]
    sender: StrictStr | StrictInt | None = None


@dataclass(frozen=True, slots=True)
class Button:
    title: str
    payload: str


class BotMessage(BaseModel):
    recipient_id: str
    text: str
    buttons: list[Button] = []


class Health(BaseModel):
    status: Literal["ok"]


@router.get("/", response_model=Health)
async def health() -> Response:
    """Says that the channel is there."""
    return as_response({"status": "ok"})


_LINES = {"content": {"text/event-stream": {"schema": {"type": "string"}}}}


@router.post("/webhook", response_model=list[BotMessage], responses={200: _LINES, **problems(*WITH_A_BODY)})
async def webhook(
    posted: UserMessage,
    caller: Calling,
    stream: Annotated[bool, Query(description="One message a line, as they come.")] = False,
    wait: WaitInQuery = USUAL_WAIT,
) -> Response:
    """Says a line, and gives what the robot says until it has nothing to do, needs an answer, or time is up."""
    relay, sender = caller.relay, "default" if posted.sender is None else str(posted.sender)
    if posted.message.partition("{")[0].strip() in _GREETINGS:
        about = relay.feed.about
        relay.rate.charge(caller.address)
        reply = Reply([about.introduction], True, None, "idle", [], [], {}, about.suggestions)
    else:
        reply = await relay.say(posted.message, caller.address, 0 if stream else wait)
    if stream:
        return StreamingResponse(_streamed(reply, sender, caller, wait), media_type="text/event-stream")
    return as_response(_addressed(reply, sender))


async def _streamed(reply: Reply, sender: str, caller: Caller, wait: float) -> AsyncIterator[str]:
    end = time.monotonic() + wait
    with suppress(Refusal):  # The status has been sent. What is left unsaid comes with the next reply.
        while True:
            for message in _addressed(reply, sender):
                yield f"{encode(message)}\n"
            if reply.state != "running" or caller.relay.session.manual or (left := end - time.monotonic()) <= 0:
                return
            reply = await caller.relay.wait(caller.address, min(left, _STREAMING_SECONDS))


def _addressed(reply: Reply, sender: str) -> list[dict[str, Any]]:
    return [{"recipient_id": sender, **message} for message in as_messages(reply.said, reply.options)]
