import tempfile
import time
from pathlib import Path

import pytest

from examples.robots.franka_sim import ADDRESS, SimulatedFranka
from showtell.agent.robots.franka import Franka, FrankyArm
from showtell.agent.robots.franka.arm import DOWN, Waypoint
from showtell.agent.robots.worlds import load_world
from showtell.demos.recording import Pose
from showtell.task_memory.geometry import Box

WORKSPACE = Box.between((0.2, -0.5, 0.0), (0.7, 0.5, 0.5))


class Lab:
    """franky-sim in its own process, and a Franka on it."""

    def __init__(self):
        self.sim, self.robot = SimulatedFranka(), None

    def connect(self, detector=False, speed=0.25):
        """With the hand open and out of the way, and the block back at its place."""
        if self.sim.process.poll() is not None:
            self.sim = SimulatedFranka()
        self.sim.ask("put red_block -0.5 0 0.02")
        self.arm = arm = FrankyArm(ADDRESS, speed=speed, realtime=False)
        arm.open()
        arm.move([Waypoint(Pose((0.45, -0.1, 0.2), DOWN))])
        deadline = time.monotonic() + 120
        while arm.fingers_moving() or arm.moving():
            assert time.monotonic() < deadline
            time.sleep(0.01)
        self.sim.ask("put red_block 0.5 0.06 0.02")
        self.robot = Franka(arm, load_world("sorting"), WORKSPACE, self.sim if detector else None)
        return self.robot

    def block(self):
        return self.sim.ask()["red_block"]


@pytest.fixture(scope="module")
def running_lab():
    pytest.importorskip("franky")
    pytest.importorskip("franky_sim")
    fcntl = pytest.importorskip("fcntl")
    # libfranka's ports are fixed, so two test runs on one computer take turns.
    with (Path(tempfile.gettempdir()) / "showtell-franky-sim.lock").open("w") as lock:
        fcntl.flock(lock, fcntl.LOCK_EX)
        lab = Lab()
        yield lab
        lab.sim.end()


@pytest.fixture
def lab(running_lab):
    yield running_lab
    if running_lab.robot:
        running_lab.robot.close()
        running_lab.robot = None
