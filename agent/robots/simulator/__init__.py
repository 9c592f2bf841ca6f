"""The built-in simulator."""

from agent.robots.simulator.robot import Run, Simulator

__all__ = ["Run", "Simulator"]
