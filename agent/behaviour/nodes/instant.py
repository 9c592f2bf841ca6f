"""Nodes for the steps that move nothing: saying, pausing, a rule, and giving a standing order."""

from __future__ import annotations

from dataclasses import replace

from py_trees.behaviour import Behaviour
from py_trees.common import Status

from showtell.agent.behaviour.events import Addressed, Ordered, Paused, Speak
from showtell.agent.behaviour.limits import MOST_QUEUED
from showtell.agent.behaviour.nodes.base import Choice, StepNode
from showtell.agent.behaviour.nodes.grounded import GroundedNode
from showtell.agent.behaviour.standing_orders import StandingOrder, with_its_end
from showtell.agent.grounding.clarification_requests import Missing, Stuck
from showtell.agent.grounding.findings import finding
from showtell.agent.grounding.reference_resolution import Unsettled, as_term
from showtell.agent.planning.failures import Forbidden, TooMany
from showtell.grammar import english
from showtell.grammar.frames import And, Description, If, Later, Not, Repeat, Task, Words
from showtell.grammar.framing.reporting import is_topical
from showtell.grammar.walking import rewritten
from showtell.task_memory.scene import SPEAKER
from showtell.task_memory.skills import Rule


class Say(GroundedNode):
    """Says its words, and succeeds."""

    def decide(self) -> Choice:
        task = self.step.scope.filled(self.step.command)
        assert isinstance(task, Task)
        if task.object is None:
            return self.ask(Missing(task, None))
        if isinstance(task.object, Description) and is_topical(task.object, spoken=True):
            try:
                self.runtime.events.append(Addressed(SPEAKER, "tell", finding(task.object, self.grounder().references)))
            except Unsettled as unsettled:
                return self.look_or_ask(unsettled.need)
            return Status.SUCCESS
        text = task.object.text if isinstance(task.object, Words) else english.term(self.runtime.in_words(task.object))
        if rule := self.runtime.rules_for(self.step.job).against_speech(text, self.runtime.situation):
            return self.ask(Stuck(Forbidden(rule)))
        is_reported = isinstance(task.object, Words) and task.object.reported
        self.runtime.events.append(Addressed(SPEAKER, "remind", Words(text, True)) if is_reported else Speak(text))
        return Status.SUCCESS


class Pause(StepNode):
    """A "wait" with no end. It holds its job, and succeeds when the person says to go on."""

    def decide(self) -> Choice:
        if self.progress.intervention.waited_for:
            return Status.SUCCESS
        self.progress.intervention.waited_for = True
        self.step.job.held = "paused"
        self.runtime.events.append(Paused())
        return Status.RUNNING


class Refrain(GroundedNode):
    """A "don't" among a skill's steps. It succeeds at once, and binds the rest of the job."""

    def decide(self) -> Choice:
        frame = self.grounder().references.with_context(self.step.scope.filled(self.step.command))
        assert isinstance(frame, Not)
        if Rule(frame.body) not in self.step.job.rules:
            self.step.job.rules.append(Rule(frame.body))
        outer, number = self.step.outer, self.step.path[-1]
        if frame.meanwhile and outer and isinstance(outer.command, And) and isinstance(number, int):
            later = (
                each for each in enumerate(outer.command.steps) if each[0] > number and not isinstance(each[1], Not)
            )
            if bounded := next(later, None):
                self.step.job.rule_ends[Rule(frame.body)] = outer.inner(*bounded).progress
        return Status.SUCCESS


class Delegate(GroundedNode):
    """Hands its command to a standing order, and succeeds, so that other commands need not wait."""

    def decide(self) -> Choice:
        scope = self.step.scope
        frame, seconds = with_its_end(scope.filled(self.step.command))
        assert isinstance(frame, If | Later | Repeat)
        if self.runtime.passing_orders >= MOST_QUEUED:
            return self.ask(Stuck(TooMany("orders")))
        due = None
        if isinstance(frame, If):
            settled = self.settled(frame.condition)
            if isinstance(settled, Status | Behaviour):
                return settled
            # "The parcel" stays a description, for the next parcel, unless the person had to say which.
            chosen = {term: ids for term, ids in scope.mentions.items() if term in scope.chosen}
            condition = rewritten(
                frame.condition,
                lambda part: as_term(chosen[part]) if isinstance(part, Description) and part in chosen else None,
            )
            frame = replace(frame, condition=self.grounder().references.with_context(condition))
        else:
            due = self.runtime.clock.now() + (frame.seconds if isinstance(frame, Later) else frame.every or 0)
        order = StandingOrder(frame, scope, due, None if seconds is None else self.now + seconds)
        # Two timers are two things to do, but an order that is given again is the same order.
        same = (each for each in self.runtime.orders if (each.command, each.scope.chosen) == (frame, scope.chosen))
        if isinstance(frame, Later) or (standing := next(same, None)) is None:
            self.runtime.orders.append(order)
        elif standing.held or standing.ends != order.ends:
            self.runtime.orders[self.runtime.orders.index(standing)] = order
        self.runtime.events.append(Ordered(order))
        self.runtime.wake_now()
        return Status.SUCCESS
