"""The node of a task: it grounds the words when it starts, and then expands."""

from __future__ import annotations

from dataclasses import field, replace

from py_trees.behaviour import Behaviour
from py_trees.common import Status

from showtell.agent.behaviour import labels
from showtell.agent.behaviour.events import Found
from showtell.agent.behaviour.jobs import REMAKING, Step
from showtell.agent.behaviour.nodes.base import Choice
from showtell.agent.behaviour.nodes.grounded import GroundedNode, things_are_there
from showtell.agent.behaviour.nodes.interaction import Interaction
from showtell.agent.behaviour.nodes.invocation import Invocation
from showtell.agent.behaviour.nodes.resolution import Act, Attain
from showtell.agent.behaviour.nodes.staged import Staged
from showtell.agent.grounding.clarification_requests import ClarificationRequest, Stuck
from showtell.agent.grounding.fallbacks import puts_away
from showtell.agent.grounding.goal_tasks import goal_of
from showtell.agent.grounding.preparation import moved_parameter, taken_out
from showtell.agent.grounding.reference_resolution import Unsettled
from showtell.agent.grounding.unused_words import accounted_uses
from showtell.agent.planning.failures import Forbidden
from showtell.agent.planning.ground_actions import GroundAction, GroundMethod, with_load
from showtell.grammar.frames import ANY_NOUN, AllOf, Description, Holds, Pronoun, Ref, Task
from showtell.grammar.walking import find
from showtell.lexicon.immutable import mutable
from showtell.task_memory.domain import GoalTask
from showtell.task_memory.primitives import Primitive
from showtell.task_memory.ranking import compares
from showtell.task_memory.situation import Situation
from showtell.task_memory.skills import Skill
from showtell.task_memory.truth import truth


@mutable
class _Tower:
    """What stood on what when its put ended, over the first `seen` uses. A put that was skipped adds nothing."""

    storeys: list[Holds] = field(default_factory=list)
    seen: int = 0


class Subtree(GroundedNode):
    """Has one child for each thing that the task is about, and succeeds when they all have.

    It asks which thing is meant, what a word means, or how the task is done. If a thing disappears before the task is
    through with it, the words are grounded anew. If its puts build a tower, what has come down is built again.
    """

    _child: tuple[GroundMethod, Behaviour] | None = None
    _reached: tuple[object, int] = (None, 0)
    """The uses, and how many of them are known to be done."""
    _rebuilding: Attain | None = None
    _unsettled: tuple[Situation, object, ClarificationRequest] | None = None

    def decide(self) -> Choice:
        call = self.progress.call
        if (use := self._next_use()) and any(id not in self.runtime.scene.things for id in use.ids.values()):
            call.uses = None
        if call.uses is None and (waiting := self._ground()):
            return waiting
        use = self._next_use()
        if rebuilding := self._rebuild():
            return rebuilding
        if use is None:
            return Status.SUCCESS
        said = self.step.command if isinstance(self.step.command, Task) else None
        if rule := self.runtime.rules_for(self.step.job).against_use(use, self.runtime.situation, said):
            return self.ask(Stuck(Forbidden(rule)))
        if self._child is None or self._child[0] is not use:
            seems_done = not self.runtime.scene.complete and self.runtime.inference(self.step.job).is_done(use)
            if seems_done and (looking := self.verify(use.ids.values())):
                return looking
            self._child = (use, self._expanded(use))
        return self._child[1]

    def child_ended(self, child: Behaviour) -> Status | None:
        match self._child:
            case (GroundMethod(GoalTask(own, reports=True), ids), node) if node is child and not own.interaction:
                self.runtime.events += map(Found, ids.values())
        return super().child_ended(child)

    def _ground(self) -> Choice | None:
        task, scope, situation = self.step.command, self.step.scope, self.runtime.situation
        assert isinstance(task, Task)
        if looking := self.survey(self._spoken_for(task)):
            return looking
        answers = (scope.answers(), dict(scope.mentions))
        if self._unsettled and self._unsettled[0] is situation and self._unsettled[1] == answers:
            return self.look_or_ask(self._unsettled[2])
        grounder = self.grounder()
        try:
            self.progress.call.uses = self._without_needless_picks(accounted_uses(grounder, task, self.runtime.origins))
        except Unsettled as unsettled:
            self._unsettled = (situation, answers, unsettled.need)
            return self.look_or_ask(unsettled.need)
        self.remember(grounder.references)
        self.progress.attachment(_Tower).seen = 0
        return None

    def _spoken_for(self, task: Task) -> list[Description]:
        """The descriptions of which every thing counts. A bare "tidy up" is about everything."""
        calls = () if self.runtime.scene.complete or task.object else self.grounder().calls(task)
        if any(puts_away(call.method) and not call.lacks for call in calls):
            return [Description(ANY_NOUN, (), "all")]
        return [each for each in find(task, Description) if _takes_in_all(each)]

    def _rebuild(self) -> Attain | None:
        """After each put of a tower, the node that makes its storeys stand again, if one no longer does."""
        if self._rebuilding and not self._rebuilding.progress.done:
            return self._rebuilding
        uses, done, situation = self.progress.call.uses or (), self._reached[1], self.runtime.situation
        tower = self.progress.attachment(_Tower)
        if tower.seen == done or not (storeys := _storeys(uses)):
            return None
        if self._rebuilding:  # If it was skipped, what is still down is let go.
            tower.storeys = [each for each in tower.storeys if truth(each, situation)]
        earlier = (each for each in tower.storeys if each in storeys)
        new = (each for each in storeys[tower.seen : done] if truth(each, situation))
        there = (each for each in (*earlier, *new) if things_are_there(each, situation.scene))
        tower.storeys, self._rebuilding = list(dict.fromkeys(there)), None
        if truth(goal := AllOf(tuple(tower.storeys)), situation) is False:
            name = labels.of_condition("again: make sure", goal, self.step, self.runtime)
            self.progress.parts.pop((REMAKING, done), None)
            step = self.step.inner((REMAKING, done), self.step.command, last=False)
            self._rebuilding = Attain(name, goal, step, self.runtime, self.compile)
        else:
            tower.seen = done
        return self._rebuilding

    def _without_needless_picks(self, uses: tuple[GroundMethod, ...]) -> tuple[GroundMethod, ...]:
        """One gripper cannot "take the cups and put them in the sink" in that order, so the puts do the taking."""
        picks = len(uses) > 1 and all(isinstance(use.method, Primitive) and use.method.grasps for use in uses)
        following = self.step.following
        pronouns = find(following, Pronoun) if isinstance(following, Task) else []
        return () if picks and any(pronoun.word == "them" for pronoun in pronouns) else uses

    def _is_moved_next(self, use: GroundMethod) -> bool:
        """Whether the step after this one takes its one thing somewhere: "heat the soup and bring it to me"."""
        following, grounder = self.step.following, self.grounder()
        calls = grounder.calls(self.step.scope.filled(following)) if isinstance(following, Task) else []
        moved = calls[0].terms.get(moved_parameter(calls[0].method) or "") if calls else None
        # One that is to be taken "out of the oven" has to be left there.
        things = (
            grounder.references.fitting(moved)
            if moved and all(r.prep != "from" for r in getattr(moved, "relations", ()))
            else []
        )
        return [thing.id for thing in things if thing.movable] == list(use.ids.values())[:1]

    def _next_use(self) -> GroundMethod | None:
        uses = self.progress.call.uses or ()
        done = self._reached[1] if self._reached[0] is uses else 0
        while done < len(uses) and self._part(uses[done]).progress.done:
            done += 1
        self._reached = (uses, done)
        return uses[done] if done < len(uses) else None

    def _part(self, use: GroundMethod) -> Step:
        return self.step.inner(use.name, self.step.command)

    def _expanded(self, use: GroundMethod) -> Behaviour:
        step, runtime = self._part(use), self.runtime
        if use is not (self.progress.call.uses or (use,))[-1]:
            step = replace(step, last=False)
        match use.method:
            case Skill():
                return Invocation(use, step, runtime, self.compile)
            case GoalTask(own) if own.interaction:
                return Interaction(use, step, runtime, self.compile)
            case GoalTask(has_stages=True):
                whole = taken_out(use) if self._is_moved_next(use) else use
                return Staged(labels.of_use(use, runtime), whole, step, runtime, self.compile)
            case GoalTask():
                return Attain(labels.of_use(use, runtime), goal_of(use, runtime.origins), step, runtime, self.compile)
            case primitive:
                action = GroundAction(primitive, use.ids, values=use.values)
                runtime.situation = with_load(runtime.situation, action)
                return Act(labels.of_use(use, runtime), action, step, runtime, self.compile)


def _storeys(uses: tuple[GroundMethod, ...]) -> list[Holds]:
    """What each use brings about, if each puts a thing on the thing of the one before. Otherwise nothing."""
    storeys: list[Holds] = []
    for use in uses:
        placing = use.method.placing if isinstance(use.method, Primitive) else None
        if placing is None or placing.relation != "on":
            return []
        upper, lower = Ref(use.ids[placing.thing]), Ref(use.ids[placing.target])
        if storeys and storeys[-1].terms[0] != lower:
            return []
        storeys.append(Holds("on", (upper, lower)))
    return storeys if len(storeys) > 1 else []


def _takes_in_all(term: Description) -> bool:
    return term.limit == "all" or any(map(_is_superlative, term.attributes))


def _is_superlative(word: str) -> bool:
    """The heaviest of those that are in view need not be the heaviest. The nearest is."""
    return compares(word) and word.endswith("est") and word not in ("nearest", "closest")
