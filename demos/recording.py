"""The one type in which every way of showing is recorded."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Literal, TypeAlias

from showtell.grammar.frames import Command, Vector
from showtell.lexicon.immutable import immutable
from showtell.task_memory.codec import stored_as
from showtell.task_memory.scene import UPRIGHT, Location, Quaternion, Thing

Wrench: TypeAlias = tuple[float, float, float, float, float, float]
"""Force in newtons and torque in newton metres, along the robot's axes."""
Phase: TypeAlias = Literal["idle", "reach", "grasp", "carry", "release"]
PHASES: tuple[Phase, ...] = ("idle", "reach", "grasp", "carry", "release")
GripKind: TypeAlias = Literal["pick", "place", "drop"]
GRIPS: tuple[GripKind, ...] = ("pick", "place", "drop")
Mover: TypeAlias = Literal["hand", "gripper", "unseen"]
"""What moved the things: a person's hand, the robot's gripper as it was led, or nothing that was recorded."""

MOST_SAMPLES = 400_000
"""In a file. Five minutes at 1 kHz fit."""
MOST_DEMONSTRATIONS = 100
FURTHEST = 100.0
"""Metres from the robot. A larger number is in other units."""
WIDEST_OPENING = 1.0
"""Metres. A larger number is in other units."""


@stored_as("Pose")
@dataclass(frozen=True, slots=True)
class Pose:
    """A position in metres and an orientation, in the robot's frame: z is up."""

    position: Vector
    orientation: Quaternion = UPRIGHT


@dataclass(frozen=True, slots=True)
class Sample:
    """What was measured at one moment. A channel that was not measured then is `None`.

    `hand` is the point between the fingertips, of a person or of the gripper, and `opening` is their distance.
    `things` has the poses of those that were seen. `phase` is a label, for training the segmentation.
    """

    time: float
    hand: Pose | None = None
    opening: float | None = None
    things: Mapping[str, Pose] = field(default_factory=dict)
    wrist: Vector | None = None
    wrench: Wrench | None = None
    grasping: bool | None = None
    phase: Phase | None = None


@immutable
class Grip:
    """A thing was taken or let go. After a `place` the exact spot matters, and after a `drop` it does not.

    With no `thing`, it is the one nearest to the hand, or the one that is held. `location` is where the thing came to
    rest, if that is known and need not be worked out from the poses.
    """

    time: float
    kind: GripKind
    thing: str | None = None
    location: Location | None = None


@immutable
class Switch:
    """A door or a switch was worked."""

    time: float
    thing: str
    state: Literal["open", "powered"]
    value: bool


@immutable
class Said:
    """A step that was spoken. Without its frame, `step`, the text is parsed when the recording is learned from."""

    time: float
    text: str
    step: Command | None = None


Mark: TypeAlias = Grip | Switch | Said


@immutable
class Recording:
    """One demonstration. `things` are as they were at its start, and samples and marks are in the order of time.

    `source` names it in messages. Its ids mean nothing outside it. The samples of a `continuous` recording are a
    stream, and those of any other are key poses.
    """

    source: str
    mover: Mover
    things: Mapping[str, Thing] = field(default_factory=dict)
    samples: tuple[Sample, ...] = ()
    marks: tuple[Mark, ...] = ()
    continuous: bool = True
