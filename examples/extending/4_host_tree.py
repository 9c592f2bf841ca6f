"""The agent as one node of your own py_trees tree, under a branch that recharges.

When the battery is low the selector pre-empts the agent, which halts the robot. Afterwards the task goes on where it
was, and no finished step is done again.
"""

from py_trees.behaviour import Behaviour
from py_trees.common import Status
from py_trees.composites import Selector

from showtell import Agent, SimulatedClock, Simulator, load_world


class Recharge(Behaviour):
    """Fails while there is charge, and otherwise runs until the battery is full."""

    charge = 100

    def update(self) -> Status:
        charging = self.charge < (100 if self.status == Status.RUNNING else 20)
        if charging and self.status != Status.RUNNING:
            print("recharging")
        self.charge += 10 if charging else -5
        return Status.RUNNING if charging else Status.FAILURE


clock = SimulatedClock()
robot = Simulator(load_world("home"), clock)

with Agent(robot) as agent:
    root = Selector("robot", memory=False, children=[Recharge("recharge"), agent.node])
    agent.hear("ring the bell, then bring me the banana")
    while agent.state == "running":
        root.tick_once()
        clock.advance_to(clock.now() + 1)
        for action in robot.take_finished():
            print(action)
