"""The node that repeats a step, or waits."""

from __future__ import annotations

from py_trees.behaviour import Behaviour
from py_trees.common import Status

from showtell.agent.behaviour.jobs import Step
from showtell.agent.behaviour.nodes.base import Choice, Compile
from showtell.agent.behaviour.nodes.grounded import GroundedNode
from showtell.agent.behaviour.nodes.resolution import Attain
from showtell.agent.behaviour.runtime import Runtime
from showtell.agent.behaviour.standing_orders import next_beat
from showtell.agent.grounding.built_in import is_waiting
from showtell.agent.grounding.effect_inference import EffectInference
from showtell.grammar.frames import Holds, Negated, Repeat, Task
from showtell.task_memory.conditions import conjuncts, denied
from showtell.task_memory.truth import truth

_IDLE_LAP = 1.0
"""Seconds that a lap takes in which there was nothing to do."""


class Loop(GroundedNode):
    """Runs its body lap after lap, and succeeds when a bound is reached. In a lesson's try, an endless one runs once.

    A bound on time, or a condition, ends a lap midway, except that what the lap has picked up is first put where it
    belongs. "Turn on the fan for a minute" turns it on once, and off when the minute is over.
    """

    def __init__(self, name: str, frame: Repeat, step: Step, runtime: Runtime, compile: Compile) -> None:
        super().__init__(name, step, runtime, compile)
        self._frame = frame
        self._lap: Behaviour | None = None
        self._reverting: Attain | None = None
        self._moves_before = 0
        if not is_waiting(frame.body):
            self._next_lap()

    def decide(self) -> Choice:
        progress = self.progress.loop
        if progress.started is None:
            progress.started = self.now
            progress.passing = self._passing_state()
        if not progress.over:
            over = self._is_over()
            if not isinstance(over, bool):
                return over
            progress.over = over and not self._carrying()
        if progress.over:
            return self._reverted()
        if self._frame.seconds is not None and self.now < progress.started + self._frame.seconds:
            self.sleep_until(progress.started + self._frame.seconds)
        if self._lap is None or (progress.passing and progress.laps):
            return Status.RUNNING
        if progress.resumes is not None and self.now < progress.resumes:
            return self.sleep_until(progress.resumes)
        return self._lap

    def child_ended(self, child: Behaviour) -> Status | None:
        if child is not self._lap or child.status != Status.SUCCESS:
            return super().child_ended(child)
        frame, progress = self._frame, self.progress.loop
        progress.laps += 1
        self.feedback_message = f"{progress.laps} done"
        if frame.every:
            progress.resumes = next_beat(progress.started or 0, frame.every, self.now)
        elif self.step.job.record.made == self._moves_before and frame.times is None:
            progress.resumes = self.now + _IDLE_LAP
        self.progress.parts.pop("lap", None)
        self.remove_child(child)
        self._next_lap()
        return None

    def _next_lap(self) -> None:
        self._lap = self.compile(self.step.inner("lap", self._frame.body, last=False), self.runtime)
        self._moves_before = self.step.job.record.made
        self.add_child(self._lap)

    def _is_over(self) -> bool | Choice:
        frame, progress = self._frame, self.progress.loop
        bounds = (frame.times, frame.seconds, frame.until, frame.while_)
        if self.step.job.origin == "trial" and progress.laps and all(bound is None for bound in bounds):
            return True
        if frame.times is not None and progress.laps >= frame.times:
            return True
        if frame.seconds is not None and self.now >= (progress.started or 0) + frame.seconds - 1e-9:
            return True
        if frame.until and (met := self.glance(frame.until)) is not False:
            return met
        if frame.while_:
            holds = self.glance(frame.while_)
            return not holds if isinstance(holds, bool) else holds
        return False

    def _carrying(self) -> bool:
        under_way = self._lap is not None and self.step.job.record.made > self._moves_before
        return under_way and self.runtime.scene.gripper.holding in self.step.job.record.before

    def _passing_state(self) -> Holds | Negated | None:
        """The switch or door that the body sets, if it does nothing else and is to do so for a while."""
        frame = self._frame
        if frame.times is not None or frame.every or not isinstance(frame.body, Task) or self._lap is None:
            return None
        if frame.seconds is None and not frame.until and not frame.while_:
            return None
        outcome = EffectInference(self.runtime, self.step.job).outcome(self.step.inner("lap", frame.body))
        match conjuncts(outcome) if outcome else ():
            case (Holds("powered" | "open") | Negated(Holds("powered")) as state,):
                return None if truth(state, self.runtime.situation) and frame.seconds is None else state
        return None

    def _reverted(self) -> Choice:
        state = self.progress.loop.passing
        if state is None or not self.progress.loop.laps:
            return Status.SUCCESS
        if self._reverting is None:
            step = self.step.inner("revert", self.step.command)
            self._reverting = Attain("and then undo that", denied(state), step, self.runtime, self.compile)
        return Status.SUCCESS if self._reverting.status == Status.SUCCESS else self._reverting
