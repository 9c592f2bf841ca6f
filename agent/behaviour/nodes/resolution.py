"""Precondition resolution: nodes that follow a plan, and plan again whenever the scene changes."""

from __future__ import annotations

from abc import abstractmethod
from dataclasses import replace
from typing import Literal

from py_trees.behaviour import Behaviour
from py_trees.common import Status

from showtell.agent.behaviour.events import AlreadySo, Slipped
from showtell.agent.behaviour.executor import Attempt
from showtell.agent.behaviour.jobs import Step
from showtell.agent.behaviour.limits import TRIES
from showtell.agent.behaviour.nodes.base import Choice, Compile, StepNode
from showtell.agent.behaviour.nodes.invocation import Invocation
from showtell.agent.behaviour.nodes.perform import Perform
from showtell.agent.behaviour.runtime import Moment, Runtime
from showtell.agent.grounding.clarification_requests import Blocked, Failed, Failure, Stuck, Unmet
from showtell.agent.grounding.effect_inference import EffectInference
from showtell.agent.planning.goals import goals
from showtell.agent.planning.ground_actions import GroundAction
from showtell.agent.planning.planner import NoPlan
from showtell.grammar.frames import AllOf, Condition, Holds, Negated, Ref
from showtell.task_memory.situation import Situation
from showtell.task_memory.truth import perceivable, truth

_MOST_TIMES_MADE = 6
"""How often one step may make the same move. More means that it is going round in circles."""
_SHOWN_AHEAD = 8


class Resolution(StepNode):
    """Succeeds when there is nothing left to plan. It asks for help when there is no plan, or an action keeps failing.

    While it asks it still plans, so it goes on by itself if the person mends the scene.
    """

    def __init__(self, name: str, step: Step, runtime: Runtime, compile: Compile) -> None:
        super().__init__(name, step, runtime, compile)
        self._planned_in: Situation | None = None
        self._plan: tuple[GroundAction, ...] | Failure = ()
        self._skill: Invocation | None = None

    @abstractmethod
    def plan(self) -> tuple[GroundAction, ...]:
        """The moves that are left. Raises `NoPlan`."""

    def decide(self) -> Choice:
        attempt = self.progress.plan.attempt
        if attempt and attempt is not self.runtime.executor.attempt:
            self.progress.plan.attempt = self._planned_in = None
            self._take_stock(attempt)
            if isinstance(self.current_child, Perform) and self.current_child.attempt is attempt:
                return self.current_child  # So that the leaf ends as its action did.
            return self._choose()
        if self._skill and self._skill.status != Status.SUCCESS:
            return self._skill
        if self._planned_in is not self.runtime.situation:
            self._planned_in, self._plan = self.runtime.situation, self._planned()
        if attempt:
            return self._while_running(attempt)
        if not isinstance(self._plan, tuple):
            return self._skill or self.ask(Stuck(self._plan))
        return self._begin(self._plan) if self._plan else Status.SUCCESS

    def child_ended(self, child: Behaviour) -> Status | None:
        if child is not self._skill:
            return None
        self._skill = self._planned_in = None
        return super().child_ended(child)

    def _planned(self) -> tuple[GroundAction, ...] | Failure:
        try:
            return self.plan()
        except NoPlan as failure:
            trouble = failure.trouble
        if isinstance(trouble, Blocked) and not self.progress.plan.attempt:
            for use in EffectInference(self.runtime, self.step.job).skills_for(trouble.needed, self.step.callers):
                step = self.step.inner(("skill", trouble.needed), self.step.command, last=False)
                if step.progress.done and not perceivable(trouble.needed, self.runtime.situation):
                    return ()
                if not step.progress.done:
                    self._skill = Invocation(use, step, self.runtime, self.compile)
                break
        return trouble

    def _while_running(self, attempt: Attempt) -> Choice:
        move, plan = attempt.move, self._plan
        still_wanted = isinstance(plan, tuple) and plan and _alike(plan[0], move)
        # A real robot's scene may show an action's effect before the action has ended.
        nearly_over = move.effects and truth(AllOf(move.effects), self.runtime.situation)
        running = attempt.running and (still_wanted or nearly_over) and not self._watched("during", move)
        if running and isinstance(self.current_child, Perform):
            return self.current_child
        self.runtime.executor.halt()
        self.runtime.wake_at(self.runtime.clock.now())
        return Status.RUNNING

    def _begin(self, plan: tuple[GroundAction, ...]) -> Choice:
        move, failed = plan[0], self.progress.plan.failed
        if failed and (failed.tries >= TRIES or not failed.retry) and _alike(failed.move, move):
            return self.ask(Stuck(failed))
        if self.progress.plan.made[str(move.action)] >= _MOST_TIMES_MADE:
            return self.ask(Stuck(Unmet(move.purpose or AllOf(move.effects))))
        waiting = self.current_child
        if isinstance(waiting, Perform) and waiting.attempt is None and waiting.move == move:
            return waiting
        if self._watched("before", move):
            return self._choose()
        shown = [child for child in self.children[-_SHOWN_AHEAD:] if child.status == Status.SUCCESS]
        for child in [child for child in self.children if child not in shown]:
            self.remove_child(child)
        ahead = [Perform(each, each is plan[-1], self.step, self.runtime) for each in plan[:_SHOWN_AHEAD]]
        self.add_children([*ahead])
        return ahead[0]

    def _take_stock(self, attempt: Attempt) -> None:
        move, progress = attempt.move, self.progress.plan
        if attempt.outcome.status == "done":
            progress.made[str(move.action)] += 1
            if progress.failed and _alike(progress.failed.move, move):
                progress.failed = None
            self.made(move)
            self._watched("after", move)
        elif attempt.outcome.status == "failed":
            earlier = progress.failed.tries if progress.failed and _alike(progress.failed.move, move) else 0
            progress.failed = Failed(move, attempt.outcome.reason, earlier + 1, attempt.outcome.retry)
            self.runtime.events.append(Slipped(move, attempt.outcome.reason))

    def made(self, move: GroundAction) -> None:
        """Called when a move has ended well."""

    def _watched(self, when: Literal["before", "during", "after"], move: GroundAction) -> bool:
        moment = Moment(when, move, self.step, self.runtime)
        self.progress.need = next(filter(None, (watch(moment) for watch in self.runtime.watchers)), None)
        return self.progress.need is not None

    def already(self, condition: Condition) -> tuple[GroundAction, ...]:
        if not self.progress.plan.made and not self.progress.plan.attempt and not self.progress.plan.failed:
            self.runtime.events.append(AlreadySo(self.step.job, condition))
        return ()


class Act(Resolution):
    """Does one primitive, after the moves that its preconditions need. It is skipped if its effects hold."""

    def __init__(self, name: str, move: GroundAction, step: Step, runtime: Runtime, compile: Compile) -> None:
        super().__init__(name, step, runtime, compile)
        self._move = move

    def plan(self) -> tuple[GroundAction, ...]:
        effects = AllOf(self._move.effects)
        if self.progress.plan.acted:
            return ()
        if effects.conditions and truth(effects, self.runtime.situation):
            return self.already(effects.conditions[0])
        return EffectInference(self.runtime, self.step.job).planner().prepare(self._move, self.runtime.situation)

    def made(self, move: GroundAction) -> None:
        # The robot's word is taken for it, since its scene need not show every effect.
        self.progress.plan.acted = move == self._move


class Attain(Resolution):
    """Makes a condition on things true, one goal at a time."""

    def __init__(self, name: str, condition: Condition, step: Step, runtime: Runtime, compile: Compile) -> None:
        super().__init__(name, step, runtime, compile)
        self._condition = condition

    def plan(self) -> tuple[GroundAction, ...]:
        situation, progress = self.runtime.situation, self.progress.plan
        # It keeps to one goal until that holds, since the way to it may undo another for a while.
        if progress.goal is None or truth(progress.goal, situation):
            progress.goal = self._letting_go(progress.goal) or next(
                (goal for goal in goals(self._condition, situation) if not truth(goal, situation)), None
            )
        if progress.goal is None:
            return self.already(self._condition)
        return EffectInference(self.runtime, self.step.job).planner().achieve(progress.goal, situation)

    def _letting_go(self, met: Condition | None) -> Condition | None:
        """Taking a thing off the table is not over while it is in the gripper, nor if it goes back there."""
        held = Ref(self.runtime.scene.gripper.holding or "")
        if isinstance(met, Negated) and isinstance(met.condition, Holds) and held in met.condition.terms[:1]:
            return AllOf((met, Negated(Holds("holding", (held,)))))
        return None


def _alike(a: GroundAction, b: GroundAction) -> bool:
    """The same action, whatever its exact position, which follows the noise of the scene."""
    return replace(a.action, position=None) == replace(b.action, position=None)
