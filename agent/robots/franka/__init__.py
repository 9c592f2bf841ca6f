"""A Franka arm with its hand, through franky."""

from showtell.agent.robots.franka.arm import DryArm
from showtell.agent.robots.franka.hardware import FrankyArm
from showtell.agent.robots.franka.robot import Franka

__all__ = ["DryArm", "Franka", "FrankyArm"]
