"""Precondition resolution: nodes that follow a plan, and plan again whenever the scene changes."""

from __future__ import annotations

from abc import abstractmethod
from collections.abc import Hashable
from dataclasses import field, replace
from typing import Literal

from py_trees.behaviour import Behaviour
from py_trees.common import Status

from showtell.agent.behaviour import labels
from showtell.agent.behaviour.events import AlreadySo, Slipped
from showtell.agent.behaviour.executor import Attempt
from showtell.agent.behaviour.jobs import Step
from showtell.agent.behaviour.limits import TRIES
from showtell.agent.behaviour.nodes.base import Choice, Compile, StepNode
from showtell.agent.behaviour.nodes.invocation import Invocation
from showtell.agent.behaviour.nodes.labelled import Label
from showtell.agent.behaviour.nodes.perform import Perform
from showtell.agent.behaviour.runtime import Moment, Runtime
from showtell.agent.grounding.clarification_requests import NeedsLeave, Stuck
from showtell.agent.grounding.context import Context
from showtell.agent.grounding.exploration import unexplored
from showtell.agent.planning.failures import Blocked, Failed, Failure, Forbidden, NoPlan, NothingFits, Unmet
from showtell.agent.planning.goals import batches, goals
from showtell.agent.planning.ground_actions import GroundAction, Wait
from showtell.agent.planning.planner import Plan
from showtell.grammar.frames import AllOf, Condition, Holds, Negated, Ref
from showtell.grammar.walking import find
from showtell.lexicon.immutable import mutable
from showtell.task_memory.conditions import conjuncts
from showtell.task_memory.scene import Scene
from showtell.task_memory.situation import Situation
from showtell.task_memory.truth import perceivable, truth

_MOST_TIMES_MADE = 6
"""How often one step may make the same move, as far from its end. More means that it is going round in circles."""
_SHOWN_AHEAD = 8
_PATIENCE = 10.0
"""Seconds by which a process may be late, beside half its own time, before the robot asks for help."""


@mutable
class Looks:
    """What a step has opened only to look inside, and is to close again."""

    opened: list[Holds] = field(default_factory=list)


class Resolution(StepNode):
    """Succeeds when there is nothing left to plan. It asks for help when there is no plan, or an action keeps failing.

    While it asks it still plans, so it goes on by itself if the person mends the scene.
    """

    def __init__(self, name: Label, step: Step, runtime: Runtime, compile: Compile) -> None:
        super().__init__(name, step, runtime, compile)
        self._planned_in: Situation | None = None
        self._plan: Plan | Failure = Plan()
        self._turn: Hashable = None
        self._detour: Invocation | Attain | None = None
        """A skill for what no plan brings about, or a look for what a plan would need."""

    @abstractmethod
    def plan(self, context: Context) -> Plan:
        """The steps that are left. Raises `NoPlan`."""

    def decide(self) -> Choice:
        attempt = self.progress.plan.attempt
        if attempt and attempt is not self.runtime.executor.attempt:
            self.progress.plan.attempt = self._planned_in = None
            self._take_stock(attempt)
            self._go_on_as_planned(attempt)
            if isinstance(self.current_child, Perform) and self.current_child.attempt is attempt:
                return self.current_child  # So that the leaf ends as its action did.
            return self._choose()
        if self._detour and self._detour.status != Status.SUCCESS:
            return self._detour
        # A measure that changes while an action runs is most likely that action's own doing.
        if self._planned_in is not self.runtime.situation and not (attempt and self._only_measures_changed()):
            self._planned_in, self._plan = self.runtime.situation, self._planned()
        if attempt:
            return self._while_running(attempt)
        if not isinstance(self._plan, Plan):
            return self._detour or self.ask(Stuck(self._plan))
        match self._plan.steps:
            case (GroundAction() as move, *_):
                return self._begin(move, self._plan)
            case (Wait() as wait, *_):
                return self._wait(wait)
        self._planned_in = None  # A long job keeps its finished nodes, and each would keep a whole scene.
        return Status.SUCCESS

    def _go_on_as_planned(self, attempt: Attempt) -> None:
        """Saves planning again, if an action has done just what was expected and no rule stands against the next."""
        plan, context = self._plan, self.runtime.context(self.step.job)
        if isinstance(plan, Plan) and attempt.outcome.status == "done" and plan.steps[:1] == (attempt.move,):
            rest = plan.rest_in(context.state)
            if (
                rest
                and rest.steps
                and isinstance(move := rest.steps[0], GroundAction)
                and not context.rules.against_move(move, context.situation)
            ):
                self._planned_in, self._plan = context.situation, rest

    def _only_measures_changed(self) -> bool:
        before, now = self._planned_in and self._planned_in.scene, self.runtime.scene
        return (
            isinstance(before, Scene)
            and before.measures != now.measures
            and replace(before, measures=now.measures) == now
        )

    def _wait(self, wait: Wait) -> Choice:
        runtime, now = self.runtime, self.runtime.clock.now()
        overdue = wait.due + _PATIENCE + wait.process.process.seconds / 2
        self.feedback_message = f"waiting for {wait.process.process.name}"
        if now >= wait.due:
            self._planned_in = None
        if now >= overdue:
            runtime.beliefs.give_up_on(wait.process)
            self.progress.need = Stuck(Unmet(wait.purpose))
            return self._choose()
        runtime.wake_at(wait.due if now < wait.due else overdue)
        return Status.RUNNING

    def child_ended(self, child: Behaviour) -> Status | None:
        if child is not self._detour:
            return None
        self._detour = self._planned_in = None
        return None if isinstance(child, Attain) else super().child_ended(child)

    def _planned(self) -> Plan | Failure:
        try:
            return self.plan(self.runtime.context(self.step.job))
        except NoPlan as no_plan:
            trouble = no_plan.failure
        if isinstance(trouble, Blocked) and not self.progress.plan.attempt:
            for use in self.runtime.inference(self.step.job).skills_for(trouble.needed, self.step.callers):
                step = self.step.inner(("skill", trouble.needed), self.step.command, last=False)
                if step.progress.done and not perceivable(trouble.needed, self.runtime.situation):
                    return Plan()
                if not step.progress.done:
                    self._detour = Invocation(use, step, self.runtime, self.compile)
                break
        if not (self._detour or self.progress.plan.attempt):
            self._detour = search(self, trouble)
        return trouble

    def _while_running(self, attempt: Attempt) -> Choice:
        move, plan = attempt.move, self._plan
        still_wanted = isinstance(plan, Plan) and any(_alike(step, move) for step in plan.steps[:1])
        # A real robot's scene may show an action's effect before the action has ended.
        nearly_over = move.effects and truth(AllOf(move.effects), self.runtime.situation)
        running = attempt.running and (still_wanted or nearly_over) and not self._watched("during", move)
        if running and isinstance(self.current_child, Perform):
            return self.current_child
        self.runtime.executor.halt()
        self.runtime.wake_now()
        return Status.RUNNING

    def _begin(self, move: GroundAction, plan: Plan) -> Choice:
        failed, self._turn = self.progress.plan.failed, (str(move.action), len(plan.steps), self.progress.plan.goal)
        if failed and (failed.tries >= TRIES or not failed.retry) and _alike(failed.move, move):
            return self.ask(Stuck(failed))
        if self.progress.plan.made[self._turn] >= _MOST_TIMES_MADE:
            return self.ask(Stuck(Unmet(move.purpose or AllOf(move.effects))))
        if rule := self.runtime.rules_for(self.step.job).against_move(move, self.runtime.situation):
            return self.ask(Stuck(Forbidden(rule)))
        for step in plan.steps:
            if isinstance(step, GroundAction) and step.primitive.needs_leave and not self._has_leave(step):
                return self.ask(NeedsLeave(step))
        waiting = self.current_child
        if isinstance(waiting, Perform) and waiting.attempt is None and waiting.move == move:
            return waiting
        if self._watched("before", move):
            return self._choose()
        shown = [child for child in self.children[-_SHOWN_AHEAD:] if child.status == Status.SUCCESS]
        for child in [child for child in self.children if child not in shown]:
            self.remove_child(child)
        moves = [step for step in plan.steps[:_SHOWN_AHEAD] if isinstance(step, GroundAction)]
        ahead = [Perform(each, each is plan.steps[-1], self.step, self.runtime) for each in moves]
        self.add_children([*ahead])
        return ahead[0]

    def _take_stock(self, attempt: Attempt) -> None:
        move, progress = attempt.move, self.progress.plan
        if attempt.outcome.status == "done":
            progress.made[self._turn] += 1
            if progress.failed and _alike(progress.failed.move, move):
                progress.failed = None
            self.made(move)
            self._watched("after", move)
        elif attempt.outcome.status == "failed":
            earlier = progress.failed.tries if progress.failed and _alike(progress.failed.move, move) else 0
            progress.failed = Failed(move, attempt.outcome.reason, earlier + 1, attempt.outcome.retry)
            self.runtime.events.append(Slipped(move, attempt.outcome.reason))
            # It has had its effects, so the plan would go on, and a mishap on the way would end in "Done".
            if not attempt.outcome.retry and move.effects and truth(AllOf(move.effects), self.runtime.situation):
                self.progress.need = Stuck(progress.failed)

    def _has_leave(self, move: GroundAction) -> bool:
        """Whether a move is what the step is about, or the person has agreed to it."""
        wanted = conjuncts(self.progress.plan.goal) if self.progress.plan.goal else ()
        return move.purpose is None or move.purpose in wanted or move.action in self.step.scope.agreed

    def made(self, move: GroundAction) -> None:
        """Called when a move has ended well."""

    def _watched(self, when: Literal["before", "during", "after"], move: GroundAction) -> bool:
        moment = Moment(when, move, self.step, self.runtime)
        self.progress.need = next(filter(None, (watch(moment) for watch in self.runtime.watchers)), None)
        return self.progress.need is not None

    def already(self, condition: Condition) -> Plan:
        if not self.progress.plan.made and not self.progress.plan.attempt and not self.progress.plan.failed:
            self.runtime.events.append(AlreadySo(self.step.job, condition))
        return Plan()


class Act(Resolution):
    """Does one primitive, after the moves that its preconditions need. It is skipped if its effects hold."""

    def __init__(self, name: Label, move: GroundAction, step: Step, runtime: Runtime, compile: Compile) -> None:
        super().__init__(name, step, runtime, compile)
        self._move = move

    def plan(self, context: Context) -> Plan:
        if self.progress.plan.acted:
            return Plan()
        if self._move.is_needless(context.situation):
            return self.already(self._move.effects[0])
        return context.planner.prepare(self._move, context.state)

    def made(self, move: GroundAction) -> None:
        # The robot's word is taken for it, since its scene need not show every effect.
        self.progress.plan.acted = move == self._move


class Attain(Resolution):
    """Makes a condition on things true, one batch of goals at a time."""

    def __init__(self, name: Label, condition: Condition, step: Step, runtime: Runtime, compile: Compile) -> None:
        super().__init__(name, step, runtime, compile)
        self._condition = condition
        self._batches: list[tuple[Condition, ...]] = []

    def plan(self, context: Context) -> Plan:
        situation, progress = context.situation, self.progress.plan
        # It keeps to one batch until that holds, since the way to it may undo another for a while.
        while progress.goal is None or truth(progress.goal, situation):
            if not self._batches:
                found = batches(goals(self._condition, situation), situation)
                if not found and truth(self._condition, situation) is False:
                    raise NoPlan(Unmet(self._condition))  # Its goals were not all that it asks for.
                if not found:
                    return self.already(self._condition)
                if len(found) > 1:
                    context.planner.check_possible([goal for batch in found for goal in batch], context.state)
                self._batches = found[::-1]
            progress.goal = AllOf(self._batches.pop())
        try:
            return context.planner.achieve(
                progress.goal.conditions if isinstance(progress.goal, AllOf) else [progress.goal], context.state
            )
        except NoPlan:
            if not progress.made:  # The scene may be mended in a way that changes the goals themselves.
                progress.goal, self._batches = None, []
            raise


def search(node: StepNode, trouble: Failure) -> Attain | None:
    """The next drive or opening that may show a tool or an appliance which the robot has not seen yet."""
    while isinstance(trouble, Blocked) and trouble.cause:
        trouble = trouble.cause
    if not isinstance(trouble, NothingFits) or node.step.quiet:
        return None
    looked, runtime = node.step.job.record.looked, node.runtime
    opened = node.progress.attachment(Looks).opened
    goal: Holds | Negated
    if opened:
        goal = Negated(opened.pop())  # It was not in there.
    elif left := unexplored(trouble.term, runtime.situation, runtime.anchoring.visited | looked):
        goal = min(left, key=lambda each: each.relation == "open")
        opened += [goal] if goal.relation == "open" else []
    else:
        return None
    looked.add(find(goal, Ref)[-1].id)
    step = node.step.inner(goal, node.step.command, last=False, quiet=True)
    return Attain(labels.of_condition("look: make sure", goal, node.step, runtime), goal, step, runtime, node.compile)


def _alike(a: GroundAction | Wait, b: GroundAction) -> bool:
    """The same action, whatever its exact position or course, which follows the noise of the scene."""
    if isinstance(a, GroundAction) and a.purpose and a.primitive.needs_wheels and a.values:
        return (a.primitive, a.purpose) == (b.primitive, b.purpose)
    return isinstance(a, GroundAction) and replace(a.action, position=None) == replace(b.action, position=None)
