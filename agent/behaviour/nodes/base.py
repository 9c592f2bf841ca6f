"""The life cycle that all of Showtell's composite nodes share."""

from __future__ import annotations

from abc import abstractmethod
from collections.abc import Callable, Iterator
from typing import TypeAlias

from py_trees.behaviour import Behaviour
from py_trees.common import Status
from py_trees.composites import Composite

from showtell.agent.behaviour.diversions import divert
from showtell.agent.behaviour.jobs import Step
from showtell.agent.behaviour.nodes.asking import Asking, asking_for
from showtell.agent.behaviour.nodes.labelled import Label, Labelled
from showtell.agent.behaviour.runtime import Runtime
from showtell.agent.grounding.clarification_requests import ClarificationRequest, Stuck
from showtell.agent.grounding.limits import MOST_STEPS_AT_ONCE
from showtell.agent.planning.failures import TooMany

Choice: TypeAlias = Status | Behaviour
Compile: TypeAlias = Callable[[Step, Runtime], Behaviour]


class Node(Labelled, Composite):
    """On each tick it decides on a status, or on the child to tick. A child that it turns away from is halted."""

    @abstractmethod
    def decide(self) -> Choice:
        """Called again within the tick when a child has ended, unless `child_ended` gives a status."""

    def child_ended(self, child: Behaviour) -> Status | None:
        return None if child.status == Status.SUCCESS else child.status

    def tick(self) -> Iterator[Behaviour]:
        if self.status != Status.RUNNING:
            self.initialise()
        status: Status | None = None
        while status is None:
            choice = self._choose()
            if isinstance(choice, Status):
                self._turn_to(None)
                status = choice
            else:
                self._turn_to(choice)
                yield from choice.tick()
                status = Status.RUNNING if choice.status == Status.RUNNING else self.child_ended(choice)
        if status != Status.RUNNING:
            self.stop(status)
        self.status = status
        yield self

    def _choose(self) -> Choice:
        return self.decide()

    def _turn_to(self, child: Behaviour | None) -> None:
        before = self.current_child
        if before is not None and before is not child:
            if before.status == Status.RUNNING:
                before.stop(Status.INVALID)
            if isinstance(before, Asking):
                self.remove_child(before)
        if child is not None and child.parent is None:
            self.add_child(child)
        self.current_child = child


class StepNode(Node):
    """The node of one step. It succeeds at once if the step is done, and marks the step done when it succeeds."""

    def __init__(self, name: Label, step: Step, runtime: Runtime, compile: Compile) -> None:
        super().__init__(type(self).__name__)
        self.label = name
        self.step = step
        self.progress = step.progress
        self.runtime = runtime
        self.compile = compile

    @property
    def now(self) -> float:
        """The job's own time, which stands still while the person has it paused."""
        return self.runtime.clock.now() - self.step.job.time_held

    def sleep_until(self, moment: float) -> Status:
        self.runtime.wake_at(moment + self.step.job.time_held)
        return Status.RUNNING

    def ask(self, need: ClarificationRequest) -> Choice:
        """The child that puts the question. A step that has an alternative fails rather than ask for help."""
        if isinstance(need, Stuck) and (divert(self.step, need.trouble, self.runtime) or self.step.quiet):
            return Status.FAILURE
        asking = self.current_child
        return asking if isinstance(asking, Asking) and asking.need == need else asking_for(need, self.step)

    def terminate(self, new_status: Status) -> None:
        if new_status == Status.SUCCESS:
            self.runtime.steps_this_tick += not self.progress.done
            self.progress.done = True

    def _choose(self) -> Choice:
        if self.progress.done:
            return Status.SUCCESS
        self.step.job.current = self.step
        if self.runtime.steps_this_tick > MOST_STEPS_AT_ONCE:
            self.progress.need = Stuck(TooMany("steps"))
        need = self.progress.need
        if need and not self.progress.intervention.attending and need.has_lapsed(self.runtime.scene):
            self.progress.need = None
        return self.ask(self.progress.need) if self.progress.need else self.decide()
