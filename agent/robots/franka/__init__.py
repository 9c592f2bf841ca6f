"""A Franka arm with its hand, through franky."""

from agent.robots.franka.arm import DryArm, FrankyArm
from agent.robots.franka.robot import Franka

__all__ = ["DryArm", "Franka", "FrankyArm"]
