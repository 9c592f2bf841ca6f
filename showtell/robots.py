"""The other robots, what a robot or a detector of your own may offer, and the types that they take and give."""

from showtell.agent.robots.connecting import connect_franka, connect_ros
from showtell.agent.robots.mujoco import open_mujoco
from showtell.agent.robots.protocol import Clock
from showtell.agent.robots.sensing import Following, Leadable, Sensing
from showtell.agent.robots.simulator.robot import Run
from showtell.agent.robots.sources import SceneSource
from showtell.agent.robots.worlds import World
from showtell.demos.recording import Pose, Sample

__all__ = [
    "Clock",
    "Following",
    "Leadable",
    "Pose",
    "Run",
    "Sample",
    "SceneSource",
    "Sensing",
    "World",
    "connect_franka",
    "connect_ros",
    "open_mujoco",
]
