"""A ROS 2 robot, over rosbridge."""

from showtell.agent.robots.ros.config import RosConfig, load_ros_config
from showtell.agent.robots.ros.link import DryLink, Rosbridge
from showtell.agent.robots.ros.robot import RosRobot

__all__ = ["DryLink", "RosConfig", "RosRobot", "Rosbridge", "load_ros_config"]
