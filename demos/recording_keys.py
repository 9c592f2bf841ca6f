"""What each kind of line in a recording's file may say."""

from __future__ import annotations

from typing import Annotated, Literal, TypeAlias

from msgspec import Meta, Struct, field

from showtell.demos.file_values import Coordinate
from showtell.demos.recording import (
    FURTHEST,
    WIDEST_OPENING,
    GripKind,
    Mover,
    Phase,
)
from showtell.task_memory.documents import Count, Document, NotNegative, Number

_LATEST = 1e11
"""Seconds. A clock that counts them from 1970 fits, and one that counts milliseconds does not."""

Unmeasured: TypeAlias = Literal["nan"] | None
_Time: TypeAlias = Annotated[float, Meta(ge=-_LATEST, le=_LATEST, description="the time in seconds")]
_Coordinate: TypeAlias = Coordinate | Unmeasured
PositionParts: TypeAlias = tuple[_Coordinate, _Coordinate, _Coordinate]
PoseParts: TypeAlias = tuple[_Coordinate, ...]
_Length: TypeAlias = Annotated[float, Meta(ge=0, le=FURTHEST, description=f"0 to {FURTHEST:g} metres")] | Unmeasured
_Opening: TypeAlias = Annotated[float, Meta(ge=-0.01, le=WIDEST_OPENING, description=f"0 to {WIDEST_OPENING:g} metres")]
_Load: TypeAlias = Annotated[float, Meta(ge=-1e4, le=1e4, description="within 10,000 newtons")] | Unmeasured
_Part: TypeAlias = Number | Unmeasured


class Located(Struct, kw_only=True):
    on: Document | None = None
    in_: Document | None = field(default=None, name="in")
    at: Document | None = None
    with_: Document | None = field(default=None, name="with")


class RecordedThingKeys(Located, kw_only=True):
    kind: str
    name: tuple[str, ...] = ()
    size: tuple[str, ...] = ()
    shape: tuple[str, ...] = ()
    color: tuple[str, ...] = ()
    material: tuple[str, ...] = ()
    is_: tuple[str, ...] = field(default=(), name="is")
    place: bool = False
    fixed: bool = False
    container: bool = False
    open: bool | None = None
    powered: bool | None = None
    position: PositionParts | None = None
    extent: tuple[_Length, _Length, _Length] | None = None
    orientation: tuple[_Part, _Part, _Part, _Part] | None = None
    weight: NotNegative | None = None
    marker: Count | None = None


class HeaderKeys(Struct):
    showtell_recording: int
    mover: Mover
    continuous: bool = True
    things: dict[str, Document] = {}


class SampleKeys(Struct, forbid_unknown_fields=True):
    t: _Time
    hand: PoseParts | None = None
    wrist: PositionParts | None = None
    opening: _Opening | Unmeasured = None
    wrench: tuple[_Load, _Load, _Load, _Load, _Load, _Load] | None = None
    grasping: bool | None = None
    things: dict[str, PoseParts | None] = {}
    phase: Phase | None = None
    mark: str | None = None


class PickKeys(Struct):
    t: _Time
    mark: GripKind
    thing: Document | None = None


class ReleaseKeys(Located, kw_only=True):
    t: _Time
    mark: GripKind
    thing: Document | None = None


class SwitchKeys(Struct):
    t: _Time
    mark: Literal["open", "powered"]
    thing: Document
    value: bool


class SaidKeys(Struct):
    t: _Time
    mark: str
    text: str
