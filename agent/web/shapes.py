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

NodeStatus = Literal[
    "running", "asking", "done", "skipped", "failed", "stopped", "given up", "waiting", "standing", "on hold"
]


def _stop_fits(text: object) -> object:
    return "stop" if isinstance(text, str) and len(text) > MOST_CHARACTERS and stops(text) else text


LineText = Annotated[str, Field(max_length=MOST_CHARACTERS), BeforeValidator(_stop_fits)]
Short = Annotated[str, Field(max_length=MOST_CHARACTERS)]
Metres = Annotated[float, Field(ge=-1e6, le=1e6)]
Wait = Annotated[float, Field(ge=0, le=LONGEST_WAIT, description=WAITING)]


class _Strict(BaseModel):
    model_config = ConfigDict(strict=True, extra="forbid", use_attribute_docstrings=True)


class Saying(_Strict):
    text: Annotated[LineText, Field(examples=["put the red block in the bin"])]
    """What the person says, or one of the console's `/` lines."""
    wait: Wait = 0
    run: Short | None = None
    """The `run` of `/api/about` that the line was meant for. After a restart it is refused, unless it is a stop."""
    keep: bool = False
    """If it is a `/` line that changes the simulated scene, the scene is kept for the next start."""


class Waiting(_Strict):
    wait: Wait = 0


class Pointing(_Strict):
    id: Annotated[str, Field(max_length=MOST_CHARACTERS, examples=["red_block"])]
    """A thing's id, as in `/api/scene`."""
    wait: Wait = 0


class Dropping(_Strict):
    id: Annotated[Short, Field(examples=["red_block"])]
    onto: Short | None = None
    """The thing or place that it is let go over."""
    x: Metres
    y: Metres


class Opening(_Strict):
    text: str | None
    """A world file's text, or null for the world that the server was started with."""
    name: Annotated[str, Field(max_length=255)] = "the world"
    """What an error calls it."""


class Restoring(_Strict):
    key: Short
    number: Annotated[float, Field(ge=1, le=1_000_000, multiple_of=1)]
    """As in `/api/skills/history`."""


@dataclass(frozen=True, slots=True)
class WorldText:
    text: str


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
    has_worlds: bool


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
    drives: bool


@dataclass(frozen=True, slots=True)
class LessonView:
    """The skill that is being taught, and its steps so far."""

    name: str
    steps: list[str]


@dataclass(frozen=True, slots=True)
class StateView:
    """It is `held` if a task or a standing order waits for "continue"."""

    state: State
    question: OpenQuestion | None
    action: RunningAction | None
    held: bool
    lesson: LessonView | None


@dataclass(frozen=True, slots=True)
class Amount:
    name: str
    value: float
    unit: str


@dataclass(frozen=True, slots=True)
class ThingView:
    """One thing. It is directly on, in, at or with (`relation`) the thing `of`.

    `grid` is its rows and columns, and `cell` the one that it stands in. `adjectives` are by a world file's keys.
    """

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
    names: list[str]
    person: bool
    states: list[str]
    amounts: list[Amount]
    contents: list[str]
    grid: list[int] | None
    cell: str | None
    heading: float | None
    adjectives: dict[str, list[str]]


@dataclass(frozen=True, slots=True)
class SceneView:
    """In metres: z is up, x is away from the robot, and y is to its left. Headings are degrees from +x."""

    things: list[ThingView]
    holding: str | None
    mobile: bool
    robot_at: str | None
    facts: list[str]
    robot_position: Vector | None
    robot_heading: float | None


@dataclass(frozen=True, slots=True)
class TreeNode:
    """`left_out` counts the children that are not listed, in a very large tree. A group is no step itself."""

    name: str
    status: NodeStatus
    note: str
    children: list[TreeNode]
    left_out: int = 0
    is_group: bool = False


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
class KnownView:
    """Anything but a skill, of a `sort` such as rule or fact. One that is not `stored` ends with the program."""

    key: str
    sort: str
    text: str
    stored: bool


@dataclass(frozen=True, slots=True)
class StepChange:
    """A step, against the version before."""

    change: Literal["kept", "added", "removed"]
    text: str


@dataclass(frozen=True, slots=True)
class SkillVersion:
    """A skill as it was after the person's `words`. There is no `read_back` if they made the robot forget it.

    There is no `number` if its steps did not change, or if the skill has been forgotten since.
    """

    key: str
    time: datetime
    words: str
    read_back: str | None
    number: int | None
    steps: list[StepChange]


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
