"""Nodes for a state to bring about, and for keeping it true until the task ends."""

from __future__ import annotations

from collections.abc import Iterator

from py_trees.behaviour import Behaviour
from py_trees.common import Status

from showtell.agent.behaviour import labels
from showtell.agent.behaviour.jobs import REMAKING, Kept, Step
from showtell.agent.behaviour.nodes.base import Choice, Compile, Node
from showtell.agent.behaviour.nodes.grounded import GroundedNode, things_are_there
from showtell.agent.behaviour.nodes.resolution import Attain
from showtell.agent.behaviour.nodes.staged import Staged
from showtell.agent.behaviour.runtime import Runtime
from showtell.agent.grounding.effect_inference import supersedes
from showtell.agent.grounding.reference_resolution import Unsettled
from showtell.agent.grounding.unused_words import check_exceptions
from showtell.agent.planning.goals import goals
from showtell.agent.planning.means import with_clean_up
from showtell.grammar.frames import Achieve, Condition, Description, Negated, Ref
from showtell.grammar.walking import find
from showtell.task_memory.truth import truth

_MOST_REMADE = 3
"""How often a state that the robot's own plans keep undoing is made again."""


class MakeSure(GroundedNode):
    """Grounds its condition when it starts, and succeeds once the planner's moves have made it true."""

    _child: Attain | Staged | None = None

    def decide(self) -> Choice:
        progress, kept, situation = self.progress.plan, self.step.kept, self.runtime.situation
        assert isinstance(self.step.command, Achieve)
        if progress.goal and not things_are_there(progress.goal, situation.scene):
            progress.goal = self._child = None
        if progress.goal is None:
            if looking := self.survey(_spoken_for(self.step.command.condition)):
                return looking
            grounder = self.grounder()
            try:
                check_exceptions(grounder, self.step.command)
                progress.goal = grounder.condition(self.step.command.condition, wanted=True)
            except Unsettled as unsettled:
                return self.look_or_ask(unsettled.need)
            self.remember(grounder.references)
            new = goals(progress.goal, situation)
            kept[:] = [k for k in kept if not any(k.condition == g or supersedes(g, k.condition) for g in new)]
        if self._child is None:
            about = (ref.id for ref in find(progress.goal, Ref))
            if not situation.scene.complete and truth(progress.goal, situation) and (looking := self.verify(about)):
                return looking
            step = self.step.inner(progress.goal, self.step.command)
            if use := with_clean_up(progress.goal, situation):
                self._child = Staged(self.label, use, step, self.runtime, self.compile)
            else:
                self._child = Attain(self.label, progress.goal, step, self.runtime, self.compile)
        if self._child.status != Status.SUCCESS:
            return self._child
        kept += (Kept(goal, self.step) for goal in goals(progress.goal, situation) if truth(goal, situation))
        return Status.SUCCESS


def _spoken_for(condition: Condition) -> list[Description]:
    """The descriptions of which every thing counts: "all the mugs", and the windows of "no window"."""
    denied = find(tuple(find(condition, Negated)), Description)
    return [
        each for each in find(condition, Description) if each.limit == "all" or (each in denied and each.limit == "any")
    ]


class KeepTrue(Node):
    """Runs a body, and breaks off to make a state again that someone has undone.

    What a step that was asked for undoes stays undone. What the planner undid on its way is made again at the end.
    """

    def __init__(self, body: Behaviour, step: Step, runtime: Runtime, compile: Compile) -> None:
        super().__init__("keep what was made", [body])
        self._body = body
        self._step = step
        self._runtime = runtime
        self._compile = compile
        self._remaking: Attain | None = None
        self._was_achieving = True

    def tick(self) -> Iterator[Behaviour]:
        yield from super().tick()
        # By the next tick's turn of this node, those above it have each been the job's current step.
        self._was_achieving = any(isinstance(step.command, Achieve) for step in self._doing())

    def decide(self) -> Choice:
        self._notice()
        if self._remaking and self._remaking.status != Status.SUCCESS:
            return self._remaking
        over = self._body.status == Status.SUCCESS
        for kept in self._step.kept:
            if (over or not kept.undone) and truth(kept.condition, self._runtime.situation) is False:
                kept.remade += kept.undone
                kept.undone = False
                if kept.remade <= _MOST_REMADE:
                    return self._remake(kept)
        return Status.SUCCESS if over else self._body

    def _notice(self) -> None:
        ended, all_kept, scene = self._runtime.ended, self._step.kept, self._runtime.scene
        asked_for = ended is not None and not self._was_achieving
        for kept in list(all_kept):
            gone = not things_are_there(kept.condition, scene)
            false = truth(kept.condition, self._runtime.situation) is False
            if gone or (false and ended and not kept.undone and asked_for):
                all_kept.remove(kept)
            elif ended or not false:
                kept.undone = false

    def _doing(self) -> list[Step]:
        current = self._step.job.current
        return [step for step in current.outwards() if step.scope is self._step.scope] if current else []

    def child_ended(self, child: Behaviour) -> Status | None:
        if self._remaking and child is self._remaking:
            # If the person said to skip it, it is still false, and is let go.
            kept = self._step.kept
            kept[:] = [
                k
                for k in kept
                if k.step is not self._remaking.step.outer or truth(k.condition, self._runtime.situation)
            ]
        return super().child_ended(child)

    def _remake(self, kept: Kept) -> Attain:
        if self._remaking:
            self.remove_child(self._remaking)
        kept.step.progress.parts.pop(REMAKING, None)
        name = labels.of_condition("again: make sure", kept.condition, kept.step, self._runtime)
        step = kept.step.inner(REMAKING, kept.step.command)
        self._remaking = Attain(name, kept.condition, step, self._runtime, self._compile)
        return self._remaking
