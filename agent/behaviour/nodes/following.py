"""The node of a motion that the robot was led through."""

from __future__ import annotations

from typing import TYPE_CHECKING

from py_trees.common import Status

from showtell.agent.behaviour.monitoring.state import monitors_of
from showtell.agent.behaviour.nodes.base import Choice
from showtell.agent.behaviour.nodes.grounded import GroundedNode
from showtell.agent.behaviour.nodes.resolution import Act
from showtell.agent.behaviour.path_following import FREE, OVER
from showtell.agent.grounding.clarification_requests import Stuck
from showtell.agent.grounding.reference_resolution import Unsettled
from showtell.agent.planning.failures import Failed
from showtell.agent.planning.ground_actions import GroundAction
from showtell.agent.robots.sensing import Following
from showtell.demos.motions.naming import anchor_of, motion_evidence, motion_name
from showtell.grammar.frames import Task
from showtell.lexicon.errors import BadInput
from showtell.task_memory.skills import key

if TYPE_CHECKING:
    from showtell.agent.behaviour.monitoring.led import LedRun


class FollowMotion(GroundedNode):
    """Finds the thing that the motion is done on, gets within reach of it, and succeeds at the end of the path.

    It asks for help if the robot cannot follow a path, or the motion is not kept with the skill.
    """

    _child: Act | None = None

    def decide(self) -> Choice:
        if self._child is None:
            move = self._move()
            if not isinstance(move, GroundAction):
                return move
            step = self.step.inner(tuple(move.ids.values()), self.step.command)
            if monitors_of(step).led is None:
                try:
                    monitors_of(step).led = self._led_run(move)
                except BadInput as error:
                    return self.ask(Stuck(Failed(move, str(error), 1)))
            self._child = Act(self.label, move, step, self.runtime, self.compile)
        return Status.SUCCESS if self._child.status == Status.SUCCESS else self._child

    def _move(self) -> GroundAction | Choice:
        task = self.step.scope.filled(self.step.command)
        assert isinstance(task, Task)
        if (anchor := anchor_of(task)) is None:
            return GroundAction(FREE, {})
        references = self.grounder().references
        try:
            ids = references.things(anchor)
        except Unsettled as unsettled:
            return self.look_or_ask(unsettled.need)
        self.remember(references)
        return GroundAction(OVER, {"thing": ids[0]})

    def _led_run(self, move: GroundAction) -> LedRun:
        from showtell.agent.behaviour.monitoring.led import LedRun
        from showtell.demos.motions.motion import motion_from

        if not isinstance(self.runtime.robot, Following):
            raise BadInput("this robot cannot follow a path")
        stored = self.runtime.stored(self.step.scope.skill, self.step.job)
        skill = stored or self.step.scope.skill
        evidence = skill and motion_evidence(skill, motion_name(self.step.command) or "")
        if not skill or not evidence:
            raise BadInput("I have not been led through that motion")
        return LedRun(motion_from(evidence), key(skill) if stored else None, move.ids.get("thing"), self.runtime)
