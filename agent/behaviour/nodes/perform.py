"""The leaf that has the robot do one action."""

from __future__ import annotations

from collections import deque
from dataclasses import field

from py_trees.common import Status

from showtell.agent.behaviour import labels
from showtell.agent.behaviour.executor import Attempt
from showtell.agent.behaviour.jobs import Step
from showtell.agent.behaviour.nodes.labelled import Labelled
from showtell.agent.behaviour.runtime import Runtime
from showtell.agent.planning.ground_actions import GroundAction
from showtell.lexicon.immutable import mutable
from showtell.task_memory.scene import ROBOT

_MOST_IN_A_TRAIL = 12


@mutable
class Trail:
    """The latest moves that a step has begun. It outlasts the tree, which a halt resets and a change compiles anew."""

    moves: deque[Perform] = field(default_factory=lambda: deque(maxlen=_MOST_IN_A_TRAIL))

    @property
    def done(self) -> list[Perform]:
        return [move for move in self.moves if move.attempt and move.attempt.outcome.status == "done"]


class Perform(Labelled):
    """Starts its action, unless a halt is latched or a rule forbids it, and runs while the robot is at it.

    Pre-emption halts the robot. It succeeds or fails as the action did. The attempt is kept in the step's progress,
    where the outcome can still be read if another task came in between.
    """

    def __init__(self, move: GroundAction, last: bool, step: Step, runtime: Runtime) -> None:
        super().__init__(type(self).__name__)
        self.label = labels.of_use(move, runtime)
        self.move = move
        self.attempt: Attempt | None = None
        self._last = last
        self._step = step
        self._runtime = runtime

    def update(self) -> Status:
        if self.attempt is None:
            self._start()
        if self.attempt is None or self.attempt is self._runtime.executor.attempt:
            return Status.RUNNING
        self.feedback_message = self.attempt.outcome.reason
        return Status.SUCCESS if self.attempt.outcome.status == "done" else Status.FAILURE

    def terminate(self, new_status: Status) -> None:
        if new_status == Status.INVALID and self.attempt and self.attempt.running:
            self._runtime.executor.halt()

    def _start(self) -> None:
        runtime, step = self._runtime, self._step
        if not runtime.admits(self.move, step.job):
            self.feedback_message = "against a rule"
            runtime.wake_now()
            return
        sent = runtime.anchoring.for_robot(self.move.action)
        attempt = Attempt(self.move, sent, self._last, path=step.progress.plan.trajectory)
        if not runtime.executor.start(attempt):
            self.feedback_message = "held by a stop"
            return
        self.attempt = step.progress.plan.attempt = attempt
        step.progress.attachment(Trail).moves.append(self)
        runtime.mover, runtime.began_in = step.job, runtime.situation
        if step.job.record.started is None:
            step.job.record.started = runtime.clock.now() - step.job.time_held
        self.feedback_message = ""
        if self.move.primitive.needs_wheels and (robot := runtime.scene.thing(ROBOT)):
            step.job.record.start = step.job.record.start or robot
            runtime.origins.setdefault(ROBOT, robot)
        for id in self.move.action.things[:1]:
            step.job.record.before.setdefault(id, runtime.scene.things[id])
            if runtime.scene.gripper.holding != id and not self.move.primitive.drives:
                runtime.origins[id] = runtime.scene.things[id]
