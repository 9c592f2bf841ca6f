"""Teach a robot: tell it, show it, and when something goes wrong, talk it through.

These names are the public API. The packages that they come from are internal.
"""

from showtell.agent.agent import Agent, Question
from showtell.agent.dialogue.turns.journal import Entry
from showtell.agent.robots import standard
from showtell.agent.robots.protocol import Outcome, Robot, RobotError, SimulatedClock, WallClock
from showtell.agent.robots.simulator.sensors import Simulator
from showtell.agent.robots.worlds import load_world
from showtell.agent.session import Reply, Session
from showtell.lexicon.errors import BadInput, ShowtellError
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
    "Thing",
    "WallClock",
    "holds",
    "lacks",
    "load_world",
    "standard",
]
