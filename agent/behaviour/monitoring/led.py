"""One run of a led motion: its path in the present scene, its monitor, and what is learned from it. It needs numpy."""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace

import numpy as np

from showtell.agent.behaviour.runtime import Runtime
from showtell.demos.motions import RATE
from showtell.demos.motions.anomalies import Anomaly, Modality, Pulse, Pushed, Strayed
from showtell.demos.motions.band import BandMonitor
from showtell.demos.motions.feel import Feel, feel_of
from showtell.demos.motions.motion import Motion, MotionFrame
from showtell.demos.motions.streams import OPENING, POSITION, mended, row_of, trimmed
from showtell.demos.motions.teaching import with_motion
from showtell.demos.recording import Sample
from showtell.lexicon.errors import ShowtellError
from showtell.task_memory.skills import Skill

_UNREHEARSED = 4.0
"""A hand and a controller press differently, so until the robot's own first run the wrench gets this much more room."""
_SAME_END = 0.03
_MODALITIES: dict[str, Modality] = {"path": "pose", "force": "wrench"}


class LedRun:
    """It lasts through halts, so the motion goes on from where it stopped. `skill_key` is `None` in a lesson's try."""

    def __init__(self, motion: Motion, skill_key: str | None, anchor: str | None, runtime: Runtime) -> None:
        self.accepted: str | None = None
        """The words with which the person let it carry on. It then raises no more alarms, and refines the motion."""
        self._motion = motion
        self._skill_key = skill_key
        self._anchor = anchor
        self._runtime = runtime
        self._frame = MotionFrame()
        self.restart()

    @property
    def pulse(self) -> Pulse:
        return self._monitor.pulse

    def accept(self, words: str | None) -> None:
        self.accepted = words

    def restart(self) -> None:
        self._monitor = BandMonitor(self._motion.band, {}, driven=True)
        self._samples: list[Sample] = []
        self._offset: float | None = None

    def path(self) -> list[Sample]:
        """What is left of the motion, over its thing as that stands now."""
        if self._anchor:
            self._frame = MotionFrame.of(self._runtime.anchoring.last_seen(self._anchor))
        motion, skill = self._motion, self._skill()
        feel = feel_of(skill) if skill else Feel()
        ignored = feel.ignored
        self._monitor.limits = {modality: most for name, modality in _MODALITIES.items() if (most := feel.most(name))}
        thresholds = {} if self.accepted else dict(motion.thresholds)
        if thresholds and not motion.rehearsed:
            thresholds["wrench"] *= _UNREHEARSED
        for feature in ignored & _MODALITIES.keys():
            thresholds.pop(_MODALITIES[feature], None)
        self._monitor.resume(thresholds, [OPENING] if "width" in ignored or not motion.rehearsed else [])
        self._offset = None
        return motion.path(self._frame, min(self._monitor.index, len(motion.band.mean) - 2))

    def step(self, sample: Sample) -> Anomaly | None:
        if sample.phase == "reach":
            self.pulse.hear("pose", sample.time)
            return None
        if self._offset is None:
            self._offset = (self._samples[-1].time + 1 / RATE if self._samples else 0.0) - sample.time
        self._samples.append(replace(sample, time=sample.time + self._offset))
        match anomaly := self._monitor.step(sample.time, self._frame.inward(np.array(row_of(sample)))):
            case Pushed(force):
                return replace(anomaly, force=self._frame.direction(force))
            case Strayed(offset):
                return replace(anomaly, offset=self._frame.direction(offset))
        return anomaly

    def finish(self) -> None:
        """The robot's first repetition joins the model quietly (CIP §4.1), and a run that was accepted as a change."""
        skill, memory = self._skill(), self._runtime.memory
        if skill is None or not self._samples or (self._motion.rehearsed and not self.accepted):
            return
        with suppress(ShowtellError):  # A run that cannot be learned from has still been done.
            run = self._frame.inward(mended("this run", self._samples).values)
            refined = with_motion(skill, self._motion.with_run(run, own=True))
            if self.accepted:
                memory.change(self.accepted, [refined])
            else:
                memory.amend(refined)

    def led_to_the_end(self, source: str, samples: Sequence[Sample]) -> Motion | None:
        """If the person led the arm on to where the motion ends, the motion refined with that run (CIP §4.3)."""
        rest = self._frame.inward(trimmed(mended(source, samples)).values)
        mean = self._motion.band.mean
        if np.linalg.norm(rest[-1, POSITION] - mean[-1, POSITION]) > _SAME_END:
            return None
        gaps = np.linalg.norm(mean[[0, self._monitor.index]][:, POSITION] - rest[0, POSITION], axis=1)
        if gaps[1] < gaps[0]:
            # Their run starts in the middle, so the robot's own start goes before it, in the channels that both have.
            start = self._frame.inward(np.array([row_of(sample) for sample in self._samples]))
            rest = np.concatenate((start, rest))
            rest[:, np.isnan(rest).any(axis=0)] = np.nan
        return None if np.isnan(rest[0, POSITION]).any() else self._motion.with_run(rest, own=False)

    def recorded(self, source: str, name: str, samples: Sequence[Sample]) -> Motion:
        """Another motion in the same frame."""
        return Motion.learn(name, [self._frame.inward(trimmed(mended(source, samples)).values)])

    def _skill(self) -> Skill | None:
        skill = self._runtime.memory.get(self._skill_key) if self._skill_key else None
        return skill if isinstance(skill, Skill) else None
