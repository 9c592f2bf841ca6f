"""The built-in simulator."""

from showtell.agent.robots.simulator.robot import PlainSimulator

__all__ = ["PlainSimulator"]
