"""The band that a led motion is expected to keep to, and the monitor that holds a run against it."""

from __future__ import annotations

import math
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from showtell.demos.geometry import vector
from showtell.demos.motions import RATE
from showtell.demos.motions.anomalies import (
    MODALITIES,
    Anomaly,
    Dropped,
    Modality,
    Pulse,
    Pushed,
    Stalled,
    Strayed,
    Streak,
    Unusual,
    least_quiet_threshold,
)
from showtell.demos.motions.dtw import OnlineAlignment, warped
from showtell.demos.motions.gmm_gmr import Mixture
from showtell.demos.motions.streams import (
    CHANNELS,
    FLOORS,
    FORCE,
    GRASPING,
    OPENING,
    ORIENTATION,
    POSITION,
    TORQUE,
    Array,
)

SAMPLES = 12
"""The paper waits for 30 samples, 0.6 s, from the threshold's crossing. This leaves time for the fault to build up."""
MARGIN = 1.3
LEAST_THRESHOLDS: dict[Modality, float] = {"pose": 4.0, "wrench": 4.7, "gripper": 3.7}
"""A few runs understate the spread. These are the distances that 1 Gaussian sample in 1,000 passes, in 3, 6 and 2-D."""
TARE_SAMPLES = 5
STALL = 3 * RATE
_SLACK = 5
"""Contact may come this many samples sooner or later than the pose says."""
_WRENCH = CHANNELS["wrench"]


@dataclass(frozen=True, eq=False)
class Band:
    """The mean and covariance of the channels at each step. A channel that no run measured has a mean of NaN."""

    mean: Array
    covariance: Array

    @staticmethod
    def fit(runs: Sequence[Array]) -> Band:
        """The first run sets the pace. Each run's wrench counts from its value at the start."""
        runs = [_tared(run) for run in runs]
        measured = np.array([~np.isnan(run[0]) for run in runs])
        shared = np.asarray(measured.all(axis=0))
        aligned = [runs[0]]
        for run in runs[1:]:
            aligned.append(warped(_facing(run, runs[0]), runs[0], shared))
        stack = np.array(aligned)
        # A run that lacks a channel borrows it from those that have it, and so adds nothing to its spread.
        borrowed = np.nansum(stack, axis=0) / np.maximum(measured.sum(axis=0), 1)
        mean, covariance = Mixture.fit(np.where(np.isnan(stack), borrowed, stack)).regress(stack.shape[1])
        mean[:, ORIENTATION] /= np.linalg.norm(mean[:, ORIENTATION], axis=1, keepdims=True)
        mean[:, ~measured.any(axis=0)] = np.nan
        return Band(mean, covariance + np.diag(FLOORS**2))

    @cached_property
    def whiteners(self) -> dict[Modality, Array]:
        """For each modality and step, the matrix that turns a deviation into one whose length is its distance."""
        return {
            modality: np.linalg.inv(np.linalg.cholesky(self.covariance[:, channels, channels]))
            for modality, channels in CHANNELS.items()
        }

    def thresholds(self, runs: Sequence[Array]) -> dict[Modality, float]:
        """Those that let each of these runs pass, with a margin (CIP equations 3 and 4)."""
        needed = dict.fromkeys(MODALITIES, 0.0)
        for run in runs:
            trace = traced(self, {}, run)
            for modality, distances in trace.distances.items():
                needed[modality] = max(needed[modality], least_quiet_threshold(distances, SAMPLES))
        return {name: round(max(LEAST_THRESHOLDS[name], MARGIN * least), 2) for name, least in needed.items()}


@dataclass
class Trace:
    """A run as the monitor saw it: for each sample, its row, its step on the band, and each modality's distance."""

    rows: list[Array] = field(default_factory=list)
    steps: list[int] = field(default_factory=list)
    distances: dict[Modality, list[float]] = field(default_factory=lambda: {name: [] for name in MODALITIES})
    alarm: tuple[int, Modality, Anomaly] | None = None
    """The first one, with its sample's number."""


class BandMonitor:
    """Judges a run, sample by sample, in the band's own frame. A modality with no threshold raises no alarm.

    A `driven` run is the robot's own, and must keep moving.
    """

    def __init__(self, band: Band, thresholds: Mapping[Modality, float], driven: bool = False) -> None:
        self.thresholds = dict(thresholds)
        self.limits: Mapping[Modality, float] = {}
        """Metres off the path and newtons off the usual force, in place of those modalities' thresholds."""
        self.pulse = Pulse()
        self.trace = Trace()
        self._band = band
        self._driven = driven
        self._blind: list[int] = []
        self._tracker = OnlineAlignment(band.mean)
        self._streaks = {modality: Streak(SAMPLES) for modality in MODALITIES}
        self._first: list[Array] = []
        self._tare = np.zeros(6)
        self._furthest = self._waited = 0

    @property
    def index(self) -> int:
        """The step of the band that the run has come to."""
        return self._tracker.index

    def resume(self, thresholds: Mapping[Modality, float], blind: Collection[int] = ()) -> None:
        """Starts counting afresh, as after a halt. `blind` channels are not compared."""
        self.thresholds, self._blind = dict(thresholds), list(blind)
        self.pulse, self._waited = Pulse(), 0
        self._streaks = {modality: Streak(SAMPLES) for modality in MODALITIES}

    def step(self, time: float, row: Array) -> Anomaly | None:
        row = self._prepared(row)
        if not math.isnan(row[: ORIENTATION.stop].sum()):
            self._tracker.advance(row)
        self.trace.rows.append(row)
        self.trace.steps.append(self.index)
        alarms: list[tuple[float, Modality, Anomaly]] = []
        for modality, channels in CHANNELS.items():
            distance = 0.0
            if not np.isnan(row[channels]).all():
                self.pulse.hear(modality, time)
                distance = self._distance(modality, row)
                threshold = self.thresholds.get(modality, math.inf)
                share = distance / threshold
                if modality in self.limits and modality in self.thresholds:
                    off = np.nan_to_num(row - self._band.mean[self.index])[POSITION if modality == "pose" else FORCE]
                    share = float(np.linalg.norm(off)) / self.limits[modality]
                if self._streaks[modality].alarms(share, 1.0):
                    alarms.append((share, modality, self._anomaly(modality, row)))
            self.trace.distances[modality].append(distance)
        if self._stalls():
            alarms.append((0.0, "pose", Stalled()))
        if not alarms:
            return self.pulse.silent(time)
        _, modality, anomaly = max(alarms, key=lambda alarm: alarm[0])
        self.trace.alarm = self.trace.alarm or (len(self.trace.rows) - 1, modality, anomaly)
        return anomaly

    def _prepared(self, row: Array) -> Array:
        row = np.where(np.isfinite(row), row, np.nan)
        if row[ORIENTATION] @ self._band.mean[self.index, ORIENTATION] < 0:
            row[ORIENTATION] *= -1
        if len(self._first) < TARE_SAMPLES and not math.isnan(row[_WRENCH].sum()):
            self._first.append(row[_WRENCH].copy())
            self._tare = np.median(self._first, axis=0)
        row[_WRENCH] -= self._tare
        return row

    def _distance(self, modality: Modality, row: Array) -> float:
        """CIP equation 2. A channel that the run or the band lacks counts as expected."""
        slack = _SLACK if modality != "pose" else 0
        near, channels = slice(max(self.index - slack, 0), self.index + slack + 1), CHANNELS[modality]
        deviations = row - self._band.mean[near]
        deviations[:, self._blind] = 0.0
        deviations[np.isnan(deviations)] = 0.0
        whitened = self._band.whiteners[modality][near] @ deviations[:, channels, None]
        return math.sqrt((whitened**2).sum(axis=(1, 2)).min())

    def _stalls(self) -> bool:
        self._waited = 0 if self.index > self._furthest else self._waited + 1
        self._furthest = max(self._furthest, self.index)
        under_way = self._furthest < len(self._band.mean) - RATE
        return self._driven and under_way and "pose" in self.thresholds and self._waited > STALL

    def _anomaly(self, modality: Modality, row: Array) -> Anomaly:
        mean = self._band.mean[self.index]
        off = np.nan_to_num(row - mean)
        if modality == "pose":
            alike = min(abs(float(row[ORIENTATION] @ mean[ORIENTATION])), 1.0)
            return Strayed(vector(off[POSITION].tolist()), math.degrees(2 * math.acos(alike)))
        if modality == "wrench":
            return Pushed(vector(off[FORCE].tolist()), float(np.linalg.norm(off[TORQUE])))
        if off[GRASPING] < -0.5:
            return Dropped()
        usual = float(np.nan_to_num(mean[OPENING]))
        return Unusual("width", usual + float(off[OPENING]), (usual, usual))


def traced(band: Band, thresholds: Mapping[Modality, float], run: Array) -> Trace:
    """What the monitor makes of a whole run."""
    monitor = BandMonitor(band, thresholds)
    for number, row in enumerate(run):
        monitor.step(number / RATE, row)
    return monitor.trace


def _tared(run: Array) -> Array:
    run = run.copy()
    run[:, _WRENCH] -= np.median(run[:TARE_SAMPLES, _WRENCH], axis=0)
    return run


def _facing(run: Array, reference: Array) -> Array:
    """The run with its quaternions on the same side as the reference's."""
    if run[0, ORIENTATION] @ reference[0, ORIENTATION] < 0:
        run[:, ORIENTATION] *= -1
    return run
