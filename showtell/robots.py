"""What it takes to write a robot or a source of scenes, and the real robots that come with Showtell."""

from agent.robots.franka import DryArm, Franka, FrankyArm
from agent.robots.protocol import DONE, RUNNING, Outcome, Robot, RobotError
from agent.robots.ros import Rosbridge, RosRobot, load_config
from agent.robots.sensing import Following, Sensing
from agent.robots.sources import SceneSource
from agent.robots.standard import ARM, GO, HAND_OVER, HANDLING, PICK, PUT_AT, PUT_IN, PUT_ON
from agent.robots.worlds import World, load_world
from demos.recording import Pose, Sample
from task_memory.geometry import Box
from task_memory.primitives import Action, Primitive, holds, lacks
from task_memory.scene import Gripper, Location, Scene, Thing

__all__ = [
    "ARM", "DONE", "GO", "HANDLING", "HAND_OVER", "PICK", "PUT_AT", "PUT_IN", "PUT_ON", "RUNNING", "Action", "Box",
    "DryArm", "Following", "Franka", "FrankyArm", "Gripper", "Location", "Outcome", "Pose", "Primitive", "Robot",
    "RobotError", "RosRobot", "Rosbridge", "Sample", "Scene", "SceneSource", "Sensing", "Thing", "World", "holds",
    "lacks", "load_config", "load_world",
]  # fmt: skip
