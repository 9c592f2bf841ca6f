"""The tests that any robot can be run against. They need pytest."""

from showtell.agent.robots.contract import RobotContract

__all__ = ["RobotContract"]
