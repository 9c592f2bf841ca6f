"""What can feel wrong, and the rule that turns a run of distances into an alarm."""

from __future__ import annotations

from collections import deque
from collections.abc import Iterable
from typing import Literal, TypeAlias

from showtell.grammar.frames import Vector
from showtell.lexicon.immutable import immutable

GRAVITY = 9.81
SILENCE = 0.5
"""How many seconds a sensor may give nothing before the motion is halted."""
HARD = 3.0
"""A distance of this many thresholds is a hard collision, which is not waited out."""
HARD_SAMPLES = 2

Modality: TypeAlias = Literal["pose", "wrench", "gripper"]
MODALITIES: tuple[Modality, ...] = ("pose", "wrench", "gripper")
Feature: TypeAlias = Literal["width", "weight"]
FEATURES: tuple[Feature, ...] = ("width", "weight")
"""What is felt of a thing that is held, in the order in which a pick feels it."""


@immutable
class Unusual:
    """The weight or width of what is held, in kilograms or metres, and the least and most that are usual."""

    feature: Feature
    value: float
    usual: tuple[float, float]


@immutable
class Pushed:
    """A force and a torque that were not expected, along the robot's axes."""

    force: Vector
    torque: float


@immutable
class Strayed:
    """How far the gripper is from a taught path, in metres, and how far it is turned, in degrees."""

    offset: Vector
    angle: float


@immutable
class Dropped:
    """The gripper should hold something, and does not."""


@immutable
class Stalled:
    """The gripper has stopped getting any further along a taught path."""


@immutable
class Silent:
    """A sensor has stopped in mid-run. With no `modality`, all have."""

    modality: Modality | None = None


Anomaly: TypeAlias = Unusual | Pushed | Strayed | Dropped | Stalled | Silent


class Streak:
    """Counts the consecutive samples whose distance is over a threshold (CIP §4.2)."""

    def __init__(self, samples: int) -> None:
        self._needed = samples
        self.over = 0
        self._far_over = 0

    @property
    def hard(self) -> bool:
        return self._far_over >= HARD_SAMPLES

    def alarms(self, distance: float, threshold: float) -> bool:
        self.over = self.over + 1 if distance > threshold else 0
        self._far_over = self._far_over + 1 if distance > HARD * threshold else 0
        return self.over >= self._needed or self.hard


def least_quiet_threshold(distances: Iterable[float], samples: int) -> float:
    """The lowest threshold at which a `Streak` of this length would let all of these distances pass."""
    recent: deque[float] = deque(maxlen=samples)
    lowest = 0.0
    for distance in distances:
        recent.append(distance)
        if len(recent) == samples:
            lowest = max(lowest, min(recent))
        if len(recent) >= HARD_SAMPLES:
            lowest = max(lowest, min(recent[-1 - back] for back in range(HARD_SAMPLES)) / HARD)
    return lowest


class Pulse:
    """Notices when a sensor that has been heard goes silent. One that was never heard is one that the robot lacks."""

    def __init__(self) -> None:
        self._heard: dict[Modality, float] = {}

    def hear(self, modality: Modality, time: float) -> None:
        self._heard[modality] = time

    def silent(self, time: float) -> Silent | None:
        """What has been silent for too long, by this time."""
        quiet = [modality for modality, last in self._heard.items() if time - last > SILENCE]
        if not quiet:
            return None
        return Silent(quiet[0] if len(quiet) < len(self._heard) or len(quiet) == 1 else None)
