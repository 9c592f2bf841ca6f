"""The monitors of a step's moves, which stay with its progress through halts."""

from __future__ import annotations

from typing import TYPE_CHECKING

from showtell.agent.behaviour.jobs import Step
from showtell.lexicon.immutable import mutable

if TYPE_CHECKING:  # They are loaded at the first move, not at start-up.
    from showtell.agent.behaviour.monitoring.led import LedRun
    from showtell.demos.motions.steps import StepMonitor


@mutable
class Watch:
    """The monitor of a step's latest primitive move. `name` is the action with the kind of thing that it acts on.

    Once the person has `accepted` what it felt, the move's next try raises no alarm, and is learned from.
    """

    name: str
    monitor: StepMonitor
    accepted: bool = False

    def accept(self) -> None:
        self.accepted = True


@mutable
class Monitors:
    watch: Watch | None = None
    led: LedRun | None = None


def monitors_of(step: Step) -> Monitors:
    return step.progress.attachment(Monitors)
