"""The real robots, and the protocols that a robot or a detector of your own may offer."""

from agent.robots.franka import DryArm, Franka, FrankyArm
from agent.robots.ros import Rosbridge, RosRobot, load_config
from agent.robots.sensing import Following, Sensing
from agent.robots.sources import SceneSource
from demos.recording import Pose, Sample
from task_memory.geometry import Box

__all__ = [
    "Box",
    "DryArm",
    "Following",
    "Franka",
    "FrankyArm",
    "Pose",
    "RosRobot",
    "Rosbridge",
    "Sample",
    "SceneSource",
    "Sensing",
    "load_config",
]
