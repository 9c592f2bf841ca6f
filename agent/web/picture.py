"""The route that gives pictures of a robot under physics, for the page's 3D view."""

from __future__ import annotations

import asyncio
from base64 import b64encode
from dataclasses import dataclass
from typing import Annotated

from fastapi import APIRouter, Query, Request, Response

from showtell.agent.robots.mujoco.viewpoint import LARGEST, Pictured, Viewpoint
from showtell.agent.web.api import Calling, problems
from showtell.agent.web.guards import is_loopback
from showtell.agent.web.limits import Refusal, too_many
from showtell.agent.web.shapes import Problem, as_response

MOST_DRAWING = 4
_USUAL = Viewpoint()

router = APIRouter(prefix="/api")


@dataclass(frozen=True, slots=True)
class Picture:
    """`frame` changes whenever something has moved. `jpeg` is in Base64, and empty if that frame has been `seen`."""

    frame: int
    jpeg: str


@router.get(
    "/picture",
    response_model=Picture,
    responses={409: {"model": Problem, "description": "This robot has no physics."}, **problems(422, 429)},
)
async def picture(
    request: Request,
    caller: Calling,
    azimuth: Annotated[float, Query(ge=0, le=360)] = _USUAL.azimuth,
    elevation: Annotated[float, Query(ge=-90, le=0)] = _USUAL.elevation,
    distance: Annotated[float, Query(ge=0.3, le=6)] = _USUAL.distance,
    width: Annotated[int, Query(ge=16, le=LARGEST[0])] = _USUAL.width,
    height: Annotated[int, Query(ge=16, le=LARGEST[1])] = _USUAL.height,
    seen: Annotated[int, Query(description="The frame that the client has, from this viewpoint.")] = -1,
) -> Response:
    """The arm under physics, from so many degrees and metres. Only a client on the same machine may ask."""
    caller.relay.rate.charge(caller.address)
    robot, drawing = caller.relay.session.agent.robot, request.app.state.drawing
    if not isinstance(robot, Pictured):
        raise Refusal(409, "Only --robot mujoco has pictures.")
    # Drawing is dear, and takes its time from the robot's.
    if not is_loopback(caller.address):
        raise Refusal(403, "The 3D view is only for a browser on the robot's own machine, or at the end of a tunnel.")
    if (frame := robot.frame) == seen:
        return as_response(Picture(frame, ""))
    if len(drawing) >= MOST_DRAWING:
        raise too_many(f"{MOST_DRAWING} pictures are being drawn already.")
    drawing.add(drawn := asyncio.wrap_future(robot.picture(Viewpoint(azimuth, elevation, distance, width, height))))
    drawn.add_done_callback(drawing.discard)
    return as_response(Picture(frame, b64encode(await drawn).decode()))
