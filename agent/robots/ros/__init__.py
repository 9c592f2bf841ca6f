"""A ROS 2 robot, over rosbridge."""

from showtell.agent.robots.ros.config import RosConfig, load_ros_config
from showtell.agent.robots.ros.link import DryLink
from showtell.agent.robots.ros.robot import RosRobot
from showtell.agent.robots.ros.rosbridge import Rosbridge

__all__ = ["DryLink", "RosConfig", "RosRobot", "Rosbridge", "load_ros_config"]
