"""What goes in and out over HTTP. The OpenAPI description is made from these."""

from __future__ import annotations

import json
from dataclasses import dataclass, fields, is_dataclass
from datetime import datetime
from typing import Annotated, Literal

from fastapi import Response
from pydantic import BaseModel, BeforeValidator, ConfigDict, Field

from showtell.agent.agent import State
from showtell.agent.dialogue.turns.exchanges import QuestionKind
from showtell.agent.session import stops
from showtell.agent.web.limits import LONGEST_WAIT, MOST_CHARACTERS
from showtell.grammar.frames import Vector

WAITING = "The most seconds to hold the reply back, until the robot has nothing to do or needs an answer."

NodeStatus = Literal["running", "asking", "done", "failed", "waiting", "standing"]


def _stop_fits(text: object) -> object:
    return "stop" if isinstance(text, str) and len(text) > MOST_CHARACTERS and stops(text) else text


LineText = Annotated[str, Field(max_length=MOST_CHARACTERS), BeforeValidator(_stop_fits)]
Wait = Annotated[float, Field(ge=0, le=LONGEST_WAIT, description=WAITING)]


class _Strict(BaseModel):
    model_config = ConfigDict(strict=True, extra="forbid", use_attribute_docstrings=True)


class Saying(_Strict):
    text: Annotated[LineText, Field(examples=["put the red block in the bin"])]
    """What the person says, or one of the console's `/` lines."""
    wait: Wait = 0


class Waiting(_Strict):
    wait: Wait = 0


class Pointing(_Strict):
    id: Annotated[str, Field(max_length=MOST_CHARACTERS, examples=["red_block"])]
    """A thing's id, as in `/api/scene`."""
    wait: Wait = 0


@dataclass(frozen=True, slots=True)
class Problem:
    """Why a request was refused."""

    detail: str


@dataclass(frozen=True, slots=True)
class Halted:
    """Whether the robot's halt worked. Nothing that was said before can start it again."""

    halted: bool = True


@dataclass(frozen=True, slots=True)
class About:
    """What stays the same while the server runs. `run` is new at each start."""

    run: str
    simulated: bool
    voice: bool
    introduction: str
    suggestions: list[str]
    pictured: bool


@dataclass(frozen=True, slots=True)
class OpenQuestion:
    """`options` are answers as they could be said, and `things` the ids of the things that it is about."""

    kind: QuestionKind
    text: str
    options: list[str]
    things: list[str]
    takes_pointing: bool


@dataclass(frozen=True, slots=True)
class RunningAction:
    """The action that is under way. Only the simulator knows how many `seconds` it takes."""

    name: str
    things: list[str]
    words: str
    seconds: float | None


@dataclass(frozen=True, slots=True)
class StateView:
    state: State
    question: OpenQuestion | None
    action: RunningAction | None


@dataclass(frozen=True, slots=True)
class ThingView:
    """One thing. It is directly on, in, at or with (`relation`) the thing `of`."""

    id: str
    label: str
    kind: str
    attributes: list[str]
    place: bool
    movable: bool
    container: bool
    open: bool | None
    powered: bool | None
    relation: Literal["on", "in", "at", "with"] | None
    of: str | None
    position: Vector | None
    extent: Vector


@dataclass(frozen=True, slots=True)
class SceneView:
    """In metres: z is up, x is away from the robot, and y is to its left."""

    things: list[ThingView]
    holding: str | None
    mobile: bool
    robot_at: str | None
    facts: list[str]


@dataclass(frozen=True, slots=True)
class TreeNode:
    """`left_out` counts the children that are not listed, in a very large tree."""

    name: str
    status: NodeStatus
    note: str
    children: list[TreeNode]
    left_out: int = 0


@dataclass(frozen=True, slots=True)
class TreeView:
    """The tasks and standing orders, in their order. While there is no task, `last` is the one that ended last."""

    tasks: list[TreeNode]
    last: TreeNode | None


@dataclass(frozen=True, slots=True)
class SkillView:
    key: str
    name: str
    steps: list[str]
    read_back: str


@dataclass(frozen=True, slots=True)
class SkillVersion:
    """A skill as it was after the person's `words`. There is no `read_back` if they made the robot forget it."""

    key: str
    time: datetime
    words: str
    read_back: str | None


def encode(value: object) -> str:
    """As JSON in ASCII, so that no text can break it. A number that is not finite, as a sensor may give, is null."""
    try:
        return json.dumps(value, default=_plain, allow_nan=False, separators=(",", ":"))
    except ValueError:
        return encode(json.loads(json.dumps(value, default=_plain), parse_constant=lambda _: None))


def as_response(value: object, status: int = 200, headers: dict[str, str] | None = None) -> Response:
    return Response(encode(value), status, headers, "application/json")


def _plain(value: object) -> object:
    if is_dataclass(value):
        return {field.name: getattr(value, field.name) for field in fields(value)}
    if isinstance(value, datetime):
        return value.astimezone().isoformat(timespec="seconds")
    raise TypeError(f"{type(value).__name__} has no JSON form")
