"""The need that a move which feels wrong raises."""

from __future__ import annotations

from typing import TYPE_CHECKING

from showtell.agent.grounding.clarification_requests import ClarificationRequest
from showtell.agent.planning.ground_actions import GroundAction
from showtell.lexicon.immutable import immutable
from showtell.task_memory.scene import Scene

if TYPE_CHECKING:
    from showtell.demos.motions.anomalies import Anomaly

_NOTICED = 0.03
"""A change of weight that is no noise, in kilograms."""


@immutable
class Felt(ClarificationRequest):
    """A move felt wrong, in one way or more. `held` is the thing that was in the gripper, if it is about that.

    It `is_of_grasp` if it is about that thing's width, or about its `weight`.
    """

    anomalies: tuple[Anomaly, ...]
    move: GroundAction
    held: str | None = None
    is_of_grasp: bool = False
    weight: float | None = None

    def has_lapsed(self, scene: Scene) -> bool:
        """The person has taken the thing, or changed its weight, without a word."""
        if not self.is_of_grasp:
            return False
        if self.held is None or self.held != scene.gripper.holding:
            return True
        now = scene.things[self.held].weight
        return self.weight is not None and now is not None and abs(now - self.weight) > _NOTICED
