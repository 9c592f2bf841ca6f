"""Teach a robot: tell it, show it, and when something goes wrong, talk it through.

These names are the public API. The packages that they come from are internal.
"""

from importlib import import_module
from typing import TYPE_CHECKING

from showtell.lexicon.garbage import collection_paused

if TYPE_CHECKING:
    from showtell.agent.agent import Agent, Question
    from showtell.agent.dialogue.turns.journal import Entry
    from showtell.agent.robots import standard
    from showtell.agent.robots.protocol import Outcome, Robot, RobotError, SimulatedClock, WallClock
    from showtell.agent.robots.simulator.sensors import Simulator
    from showtell.agent.robots.worlds import load_world
    from showtell.agent.session import Reply, Session
    from showtell.lexicon.errors import BadInput, ShowtellError
    from showtell.task_memory.ownership import Speaker
    from showtell.task_memory.primitives import Action, Primitive, holds, lacks
    from showtell.task_memory.relations import Relation
    from showtell.task_memory.scene import Gripper, Location, Scene, Thing

__all__ = [
    "Action",
    "Agent",
    "BadInput",
    "Entry",
    "Gripper",
    "Location",
    "Outcome",
    "Primitive",
    "Question",
    "Relation",
    "Reply",
    "Robot",
    "RobotError",
    "Scene",
    "Session",
    "ShowtellError",
    "SimulatedClock",
    "Simulator",
    "Speaker",
    "Thing",
    "WallClock",
    "holds",
    "lacks",
    "load_world",
    "standard",
]

_HOMES = (
    "lexicon.errors",
    "task_memory.scene",
    "task_memory.primitives",
    "task_memory.relations",
    "task_memory.ownership",
    "agent.robots.protocol",
    "agent.robots.domains",
    "agent.robots.worlds",
    "agent.robots.simulator.sensors",
    "agent.dialogue.turns.journal",
    "agent.agent",
    "agent.session",
)
"""Where the names are, the quickest to import first."""


@collection_paused()
def _imported(name: str) -> object:
    """Each name is imported at its first use, so that a command which needs few of them starts quickly."""
    for home in _HOMES if name in __all__ else ():
        if found := getattr(import_module(f"showtell.{home}"), name, None):
            return globals().setdefault(name, found)
    raise AttributeError(f"module 'showtell' has no attribute '{name}'")


if not TYPE_CHECKING:  # A type checker would take any misspelt name or module for one of these.
    __getattr__ = _imported


def __dir__() -> list[str]:
    return sorted(__all__)
