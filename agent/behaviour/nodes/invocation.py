"""The node that runs a skill."""

from __future__ import annotations

from py_trees.behaviour import Behaviour
from py_trees.common import Status

from showtell.agent.behaviour import labels
from showtell.agent.behaviour.events import AlreadySo
from showtell.agent.behaviour.jobs import Step
from showtell.agent.behaviour.nodes.base import Choice, Compile, StepNode
from showtell.agent.behaviour.runtime import Runtime
from showtell.agent.grounding.clarification_requests import Stuck
from showtell.agent.grounding.limits import DEEPEST
from showtell.agent.grounding.scope import Scope
from showtell.agent.planning.failures import Forbidden, TooMany, Unmet
from showtell.agent.planning.ground_actions import GroundMethod
from showtell.task_memory.skills import Skill
from showtell.task_memory.truth import perceivable, truth


class Invocation(StepNode):
    """Expands a skill's body when it starts, unless the skill's effects hold. It succeeds when the body has.

    If the skill has a stated goal that is still false then, it asks for help.
    """

    def __init__(self, use: GroundMethod, step: Step, runtime: Runtime, compile: Compile) -> None:
        super().__init__(labels.of_use(use, runtime), step, runtime, compile)
        assert isinstance(use.method, Skill)
        self._use = use
        self._skill = use.method
        self._body: Behaviour | None = None

    def decide(self) -> Choice:
        runtime, progress = self.runtime, self.progress
        if rule := runtime.rules_for(self.step.job).against_use(self._use, runtime.situation):
            return self.ask(Stuck(Forbidden(rule)))
        if progress.call.scope is None or not progress.call.begun:
            if runtime.methods.has_skill(self._skill) and self._skill not in self.step.job.record.skills_used:
                self.step.job.record.skills_used.append(self._skill)
            if len(self.step.callers) >= DEEPEST:
                return self.ask(Stuck(TooMany("skills")))
            effects = runtime.inference(self.step.job).effects(self._use)
            if effects and truth(effects, runtime.situation):
                runtime.events.append(AlreadySo(self.step.job, effects))
                return Status.SUCCESS
            progress.call.scope, progress.call.begun = progress.call.scope or Scope.of(self._use), True
        if self._body is None:
            self._body = self.compile(self.step.within(progress.call.scope), runtime)
        if self._body.status != Status.SUCCESS:
            return self._body
        goal = self._skill.goal and runtime.inference(self.step.job).effects(self._use)
        if goal and truth(goal, runtime.situation) is False and perceivable(goal, runtime.situation):
            return self.ask(Stuck(Unmet(goal)))
        runtime.spend(runtime.rules_for(None).drawn_on(self._use, runtime.situation))
        for finisher in runtime.finishers:
            finisher(self.step.within(progress.call.scope))
        return Status.SUCCESS
