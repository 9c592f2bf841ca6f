"""The node that repeats a step, or waits."""

from __future__ import annotations

from dataclasses import replace
from itertools import islice

from py_trees.behaviour import Behaviour
from py_trees.common import Status

from showtell.agent.behaviour.events import AlreadySo, NotSo, TimedOut
from showtell.agent.behaviour.jobs import Step
from showtell.agent.behaviour.nodes.base import Choice, Compile
from showtell.agent.behaviour.nodes.grounded import GroundedNode
from showtell.agent.behaviour.nodes.labelled import Label
from showtell.agent.behaviour.nodes.resolution import Attain
from showtell.agent.behaviour.runtime import Runtime
from showtell.agent.behaviour.standing_orders import next_beat
from showtell.agent.grounding.method_index import is_waiting
from showtell.agent.planning.ground_actions import GroundAction
from showtell.grammar.frames import Achieve, Holds, Negated, Repeat, Task
from showtell.lexicon.immutable import mutable
from showtell.task_memory.conditions import conjuncts, denied, is_robot
from showtell.task_memory.recurrence import deadline
from showtell.task_memory.truth import truth

_IDLE_LAP = 1.0
"""Seconds that a lap takes in which there was nothing to do."""


@mutable
class _Laps:
    """How many moves the job had made when this lap began, and whether this lap is the last."""

    moves_before: int = 0
    ending: bool = False
    limit: float | None = None
    """Seconds from its start to the time of day at which it ends."""
    _for_good: bool = False

    def note(self, over: bool, *, by_own_action: bool) -> None:
        """A bell that rings in mid-lap ends the loop. A door that the lap itself opens, and closes again, does not."""
        self._for_good |= over and not self.ending and not by_own_action
        self.ending = over or self._for_good


def is_last_lap(step: Step) -> bool:
    """Whether a loop around a step has reached its bound."""
    return any(each.progress.attachment(_Laps).ending for each in step.outwards() if isinstance(each.command, Repeat))


class Loop(GroundedNode):
    """Runs its body lap after lap, and succeeds when a bound is reached. In a lesson's try, an endless one runs once.

    A bound on time, or a condition, lets a lap finish, unless the robot has only driven in it so far. An endless loop
    inside that lap ends with its own. "Turn on the fan for a minute" turns it on once, and off a minute later.
    """

    def __init__(self, name: Label, frame: Repeat, step: Step, runtime: Runtime, compile: Compile) -> None:
        super().__init__(name, step, runtime, compile)
        self._frame = frame
        self._lap: Behaviour | None = None
        self._reverting: Attain | None = None
        self._laps = self.progress.attachment(_Laps)
        if not is_waiting(frame.body):
            self._next_lap()

    def decide(self) -> Choice:
        if end := deadline(self._frame.until, self.runtime.calendar.now()):
            self._laps.limit = self._laps.limit or self.runtime.calendar.seconds_until(end)
            self._frame = replace(self._frame, until=None, seconds=self._laps.limit)
        progress, seconds = self.progress.loop, self._frame.seconds
        if progress.started is None:
            progress.started = self.now
            progress.passing = self._passing_state()
            self._laps.moves_before = self.step.job.record.made
        if not progress.over:
            over = self._is_over()
            if not isinstance(over, bool):
                return over
            self._laps.note(over, by_own_action=self.runtime.ended is not None)
            progress.over = self._laps.ending and not self._under_way()
            if progress.over and self.step.job.record.made == 0 and self.now == progress.started:
                self._excuse()
            elif progress.over and seconds is not None and (until := self._frame.until) and self.glance(until) is False:
                self.runtime.events.append(TimedOut(self.step.scope.filled(until)))
        if progress.over:
            return self._reverted()
        waits = self._lap is None or bool(progress.passing and progress.laps)
        if seconds is not None and self.now < progress.started + seconds:
            self.sleep_until(progress.started + seconds)
            if waits:
                self.step.job.due = progress.started + seconds
        if self._lap is None or waits:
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
        if progress.passing:
            progress.started = self.now
        elif frame.every:
            progress.resumes = next_beat(progress.started or 0, frame.every, self.now)
        elif self.step.job.record.made == self._laps.moves_before and frame.times is None:
            progress.resumes = self.now + _IDLE_LAP
        self._laps.moves_before = self.step.job.record.made
        self.progress.parts.pop("lap", None)
        self.remove_child(child)
        self._next_lap()
        return None

    def _excuse(self) -> None:
        """Says why a loop is over before it has begun."""
        frame, job = self.step.scope.filled(self._frame), self.step.job
        if frame.until and not frame.while_ and frame.seconds != 0:
            self.runtime.events.append(AlreadySo(job, frame.until))
        elif frame.while_ and not frame.until:
            self.runtime.events.append(NotSo(job, frame.while_))

    def _next_lap(self) -> None:
        self._lap = self.compile(self.step.inner("lap", self._frame.body, last=False), self.runtime)
        self.add_child(self._lap)

    def _is_over(self) -> bool | Choice:
        frame, progress = self._frame, self.progress.loop
        bounds = (frame.times, frame.seconds, frame.until, frame.while_)
        if all(bound is None for bound in bounds):
            return is_last_lap(self.step) or (self.step.job.origin == "trial" and progress.laps > 0)
        if frame.times is not None and progress.laps >= frame.times:
            return True
        is_timed = progress.laps or not progress.passing  # A state's time counts from when it is brought about.
        if frame.seconds is not None and is_timed and self.now >= (progress.started or 0) + frame.seconds - 1e-9:
            return True
        if frame.until and (met := self.glance(frame.until)) is not False:
            return met
        if frame.while_:
            holds = self.glance(frame.while_)
            return not holds if isinstance(holds, bool) else holds
        return False

    def _under_way(self) -> bool:
        record = self.step.job.record
        return not all(map(_only_drives, islice(reversed(record.moves), record.made - self._laps.moves_before)))

    def _passing_state(self) -> Holds | Negated | None:
        """The switch or door that the body sets, if it does nothing else and is to do so for a while."""
        frame = self._frame
        if frame.times is not None or frame.every or not isinstance(frame.body, Task | Achieve) or self._lap is None:
            return None
        if frame.seconds is None and not frame.until and not frame.while_:
            return None
        outcome = self.runtime.inference(self.step.job).outcome(frame.body, self.step.scope, self.step.callers)
        match conjuncts(outcome) if outcome else ():
            case (Holds("powered" | "open") | Negated(Holds("powered")) as state,):
                is_only_kept = frame.seconds is None or isinstance(frame.body, Achieve)
                return None if truth(state, self.runtime.situation) and is_only_kept else state
        return None

    def _reverted(self) -> Choice:
        state = self.progress.loop.passing
        if state is None or not self.progress.loop.laps:
            return Status.SUCCESS
        if self._reverting is None:
            step = self.step.inner("revert", self.step.command)
            self._reverting = Attain("and then undo that", denied(state), step, self.runtime, self.compile)
        return Status.SUCCESS if self._reverting.status == Status.SUCCESS else self._reverting


def _only_drives(move: GroundAction) -> bool:
    return bool(move.effects) and all(
        isinstance(each, Holds) and any(map(is_robot, each.terms)) for each in move.effects
    )
