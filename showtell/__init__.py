"""Teach a robot: tell it, show it, and when something goes wrong, talk it through.

These names are the public API. The packages that they come from are internal.
"""

from showtell._shadowing import check

check()

from agent.agent import Agent, Question  # noqa: E402
from agent.dialogue.turns.journal import Entry  # noqa: E402
from agent.robots import standard  # noqa: E402
from agent.robots.protocol import Outcome, Robot, RobotError, SimulatedClock, WallClock  # noqa: E402
from agent.robots.simulator.sensors import Simulator  # noqa: E402
from agent.robots.worlds import load_world  # noqa: E402
from agent.session import Reply, Session  # noqa: E402
from lexicon.errors import BadInput, ShowtellError  # noqa: E402
from task_memory.primitives import Action, Primitive, holds, lacks  # noqa: E402
from task_memory.relations import Relation  # noqa: E402
from task_memory.scene import Gripper, Location, Scene, Thing  # noqa: E402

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
    "Thing",
    "WallClock",
    "holds",
    "lacks",
    "load_world",
    "standard",
]
