"""Attaches the force monitor to a runtime. The monitor is loaded at the first move, not at start-up."""

from __future__ import annotations

from functools import cache
from typing import TYPE_CHECKING

from showtell.agent.behaviour.runtime import Runtime

if TYPE_CHECKING:
    from showtell.agent.behaviour.monitoring.watcher import ForceMonitor


def feel_every_move(runtime: Runtime) -> None:
    @cache
    def feeling() -> ForceMonitor:
        from showtell.agent.behaviour.monitoring.watcher import ForceMonitor

        return ForceMonitor(runtime)

    runtime.watchers.append(lambda moment: feeling().watch(moment))
    runtime.finishers.append(lambda body: feeling().skill_ended(body))
