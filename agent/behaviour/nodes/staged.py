"""The node of a task that uses something as a means: it meets its goal, lets any time pass, and cleans up."""

from __future__ import annotations

from dataclasses import field, replace

from py_trees.behaviour import Behaviour
from py_trees.common import Status

from showtell.agent.behaviour import labels
from showtell.agent.behaviour.jobs import Step
from showtell.agent.behaviour.nodes.base import Choice, Compile, StepNode
from showtell.agent.behaviour.nodes.labelled import Label
from showtell.agent.behaviour.nodes.resolution import Attain, search
from showtell.agent.behaviour.runtime import Runtime
from showtell.agent.grounding.clarification_requests import Stuck
from showtell.agent.grounding.goal_tasks import STAGES, seconds_of, stage_goal
from showtell.agent.planning.failures import NoPlan
from showtell.agent.planning.ground_actions import GroundMethod
from showtell.grammar.frames import Condition
from showtell.lexicon.immutable import mutable
from showtell.task_memory.scene import Scene, Thing
from showtell.task_memory.situation import Situation
from showtell.task_memory.truth import truth


@mutable
class _Stages:
    """Each stage's goal is settled when it begins. The wait `ends` on the job's own time."""

    before: Situation | None = None
    goals: dict[str, Condition | None] = field(default_factory=dict)
    ends: float | None = None
    origins: dict[str, Thing] = field(default_factory=dict)
    """Where its thing came from, which "put it back" then means, and not the sink."""


class Staged(StepNode):
    """Has one child for each stage that has something to do, and succeeds when the last has."""

    def __init__(self, name: Label, use: GroundMethod, step: Step, runtime: Runtime, compile: Compile) -> None:
        super().__init__(name, step, runtime, compile)
        self._use = use
        self._nodes: dict[str, Behaviour] = {}
        self._search: Attain | None = None

    def decide(self) -> Choice:
        stages, runtime = self.progress.attachment(_Stages), self.runtime
        if stages.before is None:
            stages.before, scene = runtime.situation, runtime.scene
            for id in list(self._use.ids.values())[:1]:
                stages.origins[id] = (
                    runtime.origins.get(id, scene.things[id]) if id == scene.gripper.holding else scene.things[id]
                )
        stages.before = _with_newly_seen(stages.before, runtime.scene)
        if self._search:
            return self._search
        for stage in STAGES:
            if stage not in stages.goals:
                try:
                    acted_on = self.step.job.record.before
                    goal = stage_goal(stage, self._use, stages.before, runtime.situation, runtime.origins, acted_on)
                except NoPlan as no_plan:
                    self._search = search(self, no_plan.failure)
                    return self._search or self.ask(Stuck(no_plan.failure))
                stages.goals[stage] = None if stage != STAGES[0] and truth(goal, runtime.situation) else goal
            step = self.step.inner(stage, self.step.command, last=False)
            if (wanted := stages.goals[stage]) and not step.progress.done:
                if stage not in self._nodes:
                    label = labels.of_condition("make sure", wanted, step, runtime)
                    name = self.label if stage == STAGES[0] else label
                    self._nodes[stage] = Attain(name, wanted, step, runtime, self.compile)
                return self._nodes[stage]
            stages.ends = self.now + seconds_of(self._use) if stages.ends is None else stages.ends
            if self.now < stages.ends - 1e-9:
                return self.sleep_until(stages.ends)
        runtime.origins.update(stages.origins)
        return Status.SUCCESS

    def child_ended(self, child: Behaviour) -> Status | None:
        if child is not self._search:
            return super().child_ended(child)
        self._search = None
        return None


def _with_newly_seen(before: Situation, now: Scene) -> Situation:
    """A thing that comes into view was as it is first seen, and is to be left so."""
    new = () if now.complete else now.things.keys() - before.scene.things.keys()
    if not new:
        return before
    things = {**before.scene.things, **{id: thing for id, thing in now.things.items() if id in new}}
    facts = before.scene.facts.union(fact for fact in now.facts if fact[1:2] and fact[1] in new)
    return before.of(replace(before.scene, things=things, facts=facts))
