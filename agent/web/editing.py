"""The routes by which the page changes things with no words: a drop, a world, and an earlier version of a skill."""

from __future__ import annotations

from fastapi import APIRouter, Response

from showtell.agent.session import Reply
from showtell.agent.web import shapes
from showtell.agent.web.api import WITH_A_BODY, Caller, Calling, problems
from showtell.agent.web.dropping import direction
from showtell.agent.web.limits import Refusal
from showtell.agent.web.set_up import SetUp
from showtell.agent.web.shapes import as_response

router = APIRouter(prefix="/api", responses=problems(409, 429))


@router.post("/drop", response_model=Reply, responses=problems(*WITH_A_BODY))
async def drop(dropping: shapes.Dropping, caller: Calling) -> Response:
    """Lets a simulated thing go over a spot. It lands as near as there is room, and the scene is kept."""
    relay = caller.relay
    if not relay.feed.about.simulated:
        raise Refusal(409, "Only a simulator's things can be moved from here.")
    line = await relay.call(
        lambda: direction(relay.session.scene, dropping.id, dropping.onto, (dropping.x, dropping.y)), caller.address
    )
    return as_response(await relay.say(line, caller.address, keep=True))


@router.get("/world", response_model=shapes.WorldText)
async def world(caller: Calling) -> Response:
    """The simulated world as it now stands, as a world file."""
    return as_response(shapes.WorldText(await caller.relay.call(_set_up(caller).text, caller.address)))


@router.post("/world/open", response_model=Reply, responses=problems(*WITH_A_BODY))
async def open_world(opening: shapes.Opening, caller: Calling) -> Response:
    """Puts a world in place of the simulated scene, and keeps it. It must be for the same robot and domain."""
    set_up = _set_up(caller)
    return as_response(await caller.relay.call(lambda: set_up.open(opening.text, opening.name), caller.address))


@router.post("/skills/restore", response_model=Reply, responses=problems(*WITH_A_BODY))
async def restore(restoring: shapes.Restoring, caller: Calling) -> Response:
    """Makes an earlier version of a skill the latest. No version is lost."""
    relay = caller.relay

    def work() -> Reply:
        with relay.session.agent.internals.lock:
            relay.views.knowledge.restore(restoring.key, round(restoring.number))
        return relay.session.reply()

    return as_response(await relay.call(work, caller.address))


def _set_up(caller: Caller) -> SetUp:
    if caller.relay.set_up is None:
        raise Refusal(409, "Only the built-in simulator's world can be opened and saved.")
    return caller.relay.set_up
