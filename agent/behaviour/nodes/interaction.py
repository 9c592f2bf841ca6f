"""The node of a task that is done with a person: telling, asking or following."""

from __future__ import annotations

from py_trees.behaviour import Behaviour
from py_trees.common import Status

from showtell.agent.behaviour import labels
from showtell.agent.behaviour.events import Addressed
from showtell.agent.behaviour.following import FollowingOrder
from showtell.agent.behaviour.jobs import Step
from showtell.agent.behaviour.nodes.base import Choice, Compile
from showtell.agent.behaviour.nodes.grounded import GroundedNode
from showtell.agent.behaviour.nodes.loop import is_last_lap
from showtell.agent.behaviour.nodes.resolution import Act, Attain
from showtell.agent.behaviour.runtime import Runtime
from showtell.agent.grounding.clarification_requests import AnswerWanted, Stuck
from showtell.agent.grounding.exploration import named_regions, pointed_to
from showtell.agent.grounding.findings import Finding, finding
from showtell.agent.grounding.goal_tasks import goal_of
from showtell.agent.grounding.reference_resolution import Unsettled
from showtell.agent.grounding.scope import Answered
from showtell.agent.planning.failures import Forbidden
from showtell.agent.planning.ground_actions import GroundAction, GroundMethod
from showtell.grammar import english
from showtell.grammar.frames import ANSWER, Description, Ref, Repeat, Task, Words
from showtell.grammar.framing.reporting import topic_of
from showtell.lexicon.immutable import mutable
from showtell.task_memory.domain import GoalTask
from showtell.task_memory.truth import truth


@mutable
class Talking:
    """How far the step has come: what there is to say, if it has been said, and if the answer has come."""

    message: Words | Finding | None = None
    said: bool = False
    answered: bool = False


class Interaction(GroundedNode):
    """Finds out what there is to say, goes to the person, and says it. A question runs until it has been answered.

    A robot that has an action for it does that action, and any other just drives there.
    """

    def __init__(self, use: GroundMethod, step: Step, runtime: Runtime, compile: Compile) -> None:
        super().__init__(labels.of_use(use, runtime), step, runtime, compile)
        assert isinstance(use.method, GoalTask)
        self._use, self._kind = use, use.method.declared.interaction
        self._person, *self._places = (use.ids[name] for name in use.method.declared.things)
        self._talking = self.progress.attachment(Talking)
        self._approach = self._approaching()
        self._catching_up: Attain | None = None

    def decide(self) -> Choice:
        talking = self._talking
        if talking.message is None and (waiting := self._compose()):
            return waiting
        if isinstance(talking.message, Words) and not talking.said:
            rules = self.runtime.rules_for(self.step.job)
            if rule := rules.against_speech(talking.message.text, self.runtime.situation):
                return self.ask(Stuck(Forbidden(rule)))
        if not talking.said:
            if self._approach.status != Status.SUCCESS:
                return self._approach
            talking.said = True
            if self._kind != "ask":
                self.runtime.events.append(self._addressed())
        if self._kind == "ask" and not talking.answered:
            return self.ask(AnswerWanted(self._person, next(iter(self._use.values.values()))))
        return self._follow() if self._kind == "follow" else Status.SUCCESS

    def child_ended(self, child: Behaviour) -> Status | None:
        if child is self._catching_up:
            self.remove_child(child)
            self.progress.parts.pop("catch up", None)
            self._catching_up = None
        return super().child_ended(child)

    def _addressed(self) -> Addressed:
        is_answer = isinstance(found := self._talking.message, Finding) and found.topic == topic_of(ANSWER)
        scope = self.step.scope
        if is_answer and scope.reply:
            return Addressed(self._person, self._kind, found, self._replies(scope.reply))
        return Addressed(self._person, self._kind, found)

    def _replies(self, latest: Answered) -> tuple[Answered, ...]:
        replies, self.step.scope.untold = self.step.scope.untold or (latest,), ()
        return replies

    def _compose(self) -> Choice | None:
        said = next(iter(self._use.values.values()), None)
        if said is None or isinstance(said, Words) or self._kind == "ask":
            self._talking.message = said if isinstance(said, Words) else None
            return None
        if not isinstance(said, Description):
            self._talking.message = Words(english.term(self.runtime.in_words(said)))
            return None
        try:
            found = finding(said, self.grounder().references)
        except Unsettled as unsettled:
            return self.look_or_ask(unsettled.need)
        # A robot that sees only the room that it is in has a look at the one that is asked about.
        if found.is_of_things and (looking := self._look_at(found)):
            return looking
        self._talking.message = found
        return None

    def _look_at(self, found: Finding) -> Behaviour | None:
        situation, looked = self.runtime.situation, self.step.job.record.looked
        if closing := self.close_again():
            return closing
        if not named_regions(found.about, situation):
            return self.look_around(self.runtime.anchoring.visited)
        looked.add(situation.scene.robot_at or "")
        return next(map(self.look, pointed_to(found.about, situation, looked)), None)

    def _approaching(self) -> Behaviour:
        step, runtime = self.step.inner("approach", self.step.command), self.runtime
        kind = self._kind if self._kind in ("ask", "follow") else "tell"
        if action := next((each for each in runtime.methods.primitives if each.interaction == kind), None):
            move = GroundAction(action, {action.things[0]: self._person})
            return Act(labels.of_use(move, runtime), move, step, runtime, self.compile)
        return Attain("go to them", goal_of(self._use, runtime.origins), step, runtime, self.compile)

    def _follow(self) -> Choice:
        """It goes on as a standing order, unless a loop bounds it or later steps wait for the person to get there."""
        runtime = self.runtime
        order = FollowingOrder.of(self._person, next(iter(self._places), None), self.step.scope)
        if self.step.last:
            runtime.orders[:] = [*(each for each in runtime.orders if not isinstance(each, FollowingOrder)), order]
            runtime.wake_now()
        loops = (each.command for each in self.step.outwards() if isinstance(each.command, Repeat))
        is_bounded = any(isinstance(loop.body, Task) and not (loop.times or loop.each or loop.every) for loop in loops)
        if self.step.last or not (self._places or is_bounded):
            return Status.SUCCESS
        beside = goal_of(self._use, runtime.origins)
        if (
            self._catching_up is None
            and truth(beside, runtime.situation) is False
            and runtime.situation.fitting(Ref(self._person))
        ):
            step = self.step.inner("catch up", self.step.command)
            self._catching_up = Attain("catch up", beside, step, runtime, self.compile)
        is_over = order.has_arrived(runtime.situation) or is_last_lap(self.step)
        return self._catching_up or (Status.SUCCESS if is_over else Status.RUNNING)
