"""Nodes that choose: if, when, and one of several steps."""

from __future__ import annotations

from py_trees.behaviour import Behaviour
from py_trees.common import Status

from showtell.agent.behaviour.events import AlreadySo, NotSo
from showtell.agent.behaviour.jobs import Step
from showtell.agent.behaviour.nodes.base import Choice, Compile, StepNode
from showtell.agent.behaviour.nodes.grounded import GroundedNode
from showtell.agent.behaviour.nodes.labelled import Label, prefixed
from showtell.agent.behaviour.runtime import Runtime
from showtell.grammar.frames import If, Or
from showtell.task_memory.truth import truth


class Conditional(GroundedNode):
    """Tests its condition once, and then has the status of the branch that fits. With none, it succeeds."""

    def __init__(self, name: Label, frame: If, step: Step, runtime: Runtime, compile: Compile) -> None:
        super().__init__(name, step, runtime, compile)
        self._frame = frame
        self._branches = {True: compile(step.inner(True, frame.then), runtime)}
        if frame.otherwise:
            self._branches[False] = prefixed("otherwise", compile(step.inner(False, frame.otherwise), runtime))
        self.add_children(list(self._branches.values()))

    def decide(self) -> Choice:
        if self.progress.branch.verdict is None:
            verdict = self.test(self._frame.condition)
            if not isinstance(verdict, bool):
                return verdict
            self.progress.branch.verdict = verdict
        if self.progress.branch.verdict not in self._branches:
            self.runtime.events.append(NotSo(self.step.job, self.step.scope.filled(self._frame.condition)))
        self.feedback_message = "yes" if self.progress.branch.verdict else "no"
        branch = self._branches.get(self.progress.branch.verdict)
        return branch if branch and branch.status != Status.SUCCESS else Status.SUCCESS


class Awaiting(Conditional):
    """A "when" that later steps wait for. It runs until the condition holds, and never makes it true itself."""

    def decide(self) -> Choice:
        if self.progress.branch.verdict is None:
            verdict = self.glance(self._frame.condition)
            if verdict is not True:
                return Status.RUNNING if verdict is False else verdict
            self.progress.branch.verdict = True
        return super().decide()


class Alternatives(StepNode):
    """Succeeds as soon as one of its steps has, or holds already. Only the last may ask for help.

    With a cause, the first asks too, about any other trouble.
    """

    def __init__(self, name: Label, frame: Or, step: Step, runtime: Runtime, compile: Compile) -> None:
        super().__init__(name, step, runtime, compile)
        self._for_a_cause = frame.cause is not None
        quiet = 0 if self._for_a_cause else len(frame.steps) - 1
        self._steps = [step.inner(n, each, quiet=n < quiet) for n, each in enumerate(frame.steps)]
        self.add_children([compile(each, runtime) for each in self._steps])

    def decide(self) -> Choice:
        if self.progress.branch.verdict is None and not self._for_a_cause:
            self.progress.branch.verdict = True
            inference = self.runtime.inference(self.step.job)
            outcomes = (inference.outcome(step.command, step.scope, step.callers) for step in self._steps)
            for outcome in filter(None, outcomes):
                if truth(outcome, self.runtime.situation):
                    self.runtime.events.append(AlreadySo(self.step.job, outcome))
                    return Status.SUCCESS
        return self.children[min(self.progress.branch.alternative, len(self._steps) - 1)]

    def child_ended(self, child: Behaviour) -> Status | None:
        if self._for_a_cause:
            return None if child is self.children[0] and self.progress.branch.alternative else child.status
        if child.status == Status.SUCCESS or self.progress.branch.alternative >= len(self._steps) - 1:
            return child.status
        self.progress.branch.alternative += 1
        return None
