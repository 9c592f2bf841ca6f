"""Monitoring of one primitive action, such as a pick or a put: its wrench and its grip, but not its pose."""

from __future__ import annotations

import math
from collections.abc import Mapping

from showtell.demos.motions.anomalies import GRAVITY, Anomaly, Dropped, Pulse, Pushed, Streak
from showtell.demos.motions.forces import SAMPLES, Despiker, ForceModel, Point
from showtell.demos.recording import Sample

TARE_SAMPLES = 5
GRIP_SAMPLES = 4
OPENING_SPREAD = 0.001
GRIP_THRESHOLD = 5.0
STEADY_LOAD = 2.0
"""A load swings as it is carried. One of this many kilograms doubles the wrench that is allowed."""
_FREE_SPACE = ("reach", "carry")
_UNTRAINED = ForceModel.untrained()
_KEPT_SAMPLES = 3000


class StepMonitor:
    """Judges the samples of one action against the `models` of its phases.

    The wrench is taken from its value at the action's start, and turned so that x is the `heading` of travel. So
    neither the layout, nor the load, nor the sensor's bias counts. `load` is the weight of what is held at the start,
    or 0 if that is unknown, and `None` for an empty gripper. A `limit`, in newtons, takes the place of the models.
    """

    def __init__(
        self,
        models: Mapping[str, ForceModel],
        heading: float = 0.0,
        load: float | None = None,
        forces: bool = True,
        limit: float | None = None,
    ) -> None:
        self.runs: dict[str, list[Point]] = {}
        """What was felt in each phase, to learn from."""
        self.pulse = Pulse()
        self._models = models
        self._cos, self._sin = math.cos(heading), math.sin(heading)
        self._load = load
        self._forces = forces
        self._limit = limit
        self._first: list[Point] = []
        self._tare: Point | None = None
        self._phase = ""
        self._despiked = Despiker()
        self._pushes = Streak(SAMPLES)
        self._slips = Streak(GRIP_SAMPLES)
        self._grip: float | None = None

    def resume(self) -> None:
        """Goes on after a halt with the same zero, so that a force which has lasted is still felt."""
        self.pulse, self._phase = Pulse(), ""

    def step(self, sample: Sample) -> Anomaly | None:
        if (phase := sample.phase or "idle") != self._phase:
            self._phase, self._despiked, self._pushes = phase, Despiker(), Streak(SAMPLES)
        if sample.hand and math.isfinite(sum(sample.hand.position)):
            self.pulse.hear("pose", sample.time)
        return self._gripper(sample) or self._wrench(sample) or self.pulse.silent(sample.time)

    def _gripper(self, sample: Sample) -> Dropped | None:
        opening = sample.opening if sample.opening is not None and math.isfinite(sample.opening) else None
        if opening is None and sample.grasping is None:
            return None
        self.pulse.hear("gripper", sample.time)
        if self._phase != "carry":
            return None
        if self._grip is None:
            self._grip = opening
        change = abs(opening - self._grip) if opening is not None and self._grip is not None else 0.0
        distance = math.inf if sample.grasping is False else change / OPENING_SPREAD
        return Dropped() if self._slips.alarms(distance, GRIP_THRESHOLD) else None

    def _wrench(self, sample: Sample) -> Pushed | None:
        if not self._forces or sample.wrench is None or not math.isfinite(sum(sample.wrench)):
            return None
        self.pulse.hear("wrench", sample.time)
        if self._tare is None:
            self._first.append(sample.wrench)
            if len(self._first) == TARE_SAMPLES:
                self._tare = [sorted(channel)[TARE_SAMPLES // 2] for channel in zip(*self._first, strict=True)]
            return None
        if self._phase == "release":  # The load leaves the gripper here, at a moment that differs from run to run.
            return None
        fx, fy, fz, tx, ty, tz = (value - zero for value, zero in zip(sample.wrench, self._tare, strict=True))
        load = self._load or 0.0
        if self._phase == "carry" and self._load is None:
            # What pulls down in a lift is the thing's weight, which is judged once it is known.
            load, fz, tx, ty = max(-fz, 0.0) / GRAVITY, 0.0, 0.0, 0.0
        elif self._phase == "grasp":  # Fingers that close on a thing may already take its weight off its support.
            fz = max(fz, 0.0)
        cos, sin, scale = self._cos, self._sin, 1 + load / STEADY_LOAD
        turned = (cos * fx + sin * fy, cos * fy - sin * fx, fz, cos * tx + sin * ty, cos * ty - sin * tx, tz)
        point = [value / scale for value in turned]
        if len(run := self.runs.setdefault(self._phase, [])) < _KEPT_SAMPLES:
            run.append(point)
        model = self._models.get(self._phase) or (_UNTRAINED if self._phase in _FREE_SPACE else None)
        if self._limit:
            alarms = self._pushes.alarms(math.hypot(*self._despiked(point)[:3]) * scale, self._limit)
        else:
            alarms = bool(model and self._pushes.alarms(model.distance(self._despiked(point)), model.threshold))
        return Pushed((fx, fy, fz), math.hypot(tx, ty, tz)) if alarms else None
