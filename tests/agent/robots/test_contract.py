"""The contract catches robots that break it, and the guide's robot keeps it."""

import numpy as np
import pytest

from showtell import Agent, Session, Simulator
from showtell.agent.robots.protocol import DONE, SimulatedClock
from showtell.agent.robots.worlds import load_world
from showtell.task_memory.primitives import Action
from showtell.testing import RobotContract


class Deaf(Simulator):
    def halt(self):
        pass


class Boastful(Simulator):
    def _finish(self, run):
        return DONE


class Butterfingered(Simulator):
    def halt(self):
        super().halt()
        self.change(self.world.scene)


class OnSimulatedTime(RobotContract):
    def action(self, robot):
        return Action("pick", ("red_block",))

    def wait(self, robot, seconds):
        robot.clock.advance_to(robot.clock.now() + seconds)


@pytest.mark.parametrize(
    ("robot", "check", "complaint"),
    [
        (Deaf, "test_a_halt_from_another_thread_ends_the_action", "must end as"),
        (Boastful, "test_an_action_runs_without_blocking_and_shows_its_effects", "must show the effects"),
        (Butterfingered, "test_a_halt_with_nothing_to_end_changes_nothing", "let go"),
    ],
)
def test_a_faulty_robot_is_caught(robot, check, complaint):
    with pytest.raises(AssertionError, match=complaint):
        getattr(OnSimulatedTime(), check)(robot(load_world("blocks"), SimulatedClock()))


@pytest.fixture
def robot():
    pytest.importorskip("pyrobosim")
    from examples.robots.pyrobosim_robot import Pyrobosim

    # pyrobosim samples its paths and grasps, and gives up on a path after two seconds of the clock.
    np.random.seed(1)
    robot = Pyrobosim(speed=5)
    robot.base.path_planner.max_time, robot.base.path_planner.max_nodes_sampled = 60, 100_000
    yield robot
    robot.close()


def test_a_skill_is_taught_on_pyrobosim_and_the_robot_looks_for_what_it_has_not_seen(robot):
    with Agent(robot) as agent:
        session = Session(agent)
        assert session.line("serve a coke").asks == "how"
        session.line("put it on the table")
        assert "coke" not in {thing.kind for thing in agent.scene.things.values()}
        reply = session.line("done")
        assert (reply.asks, reply.state) == (None, "idle"), reply.said
    assert robot.world.get_object_by_name("soda").parent.parent.name == "table0"


class TestPyrobosim(RobotContract):
    settling = 0.6

    def action(self, robot):
        return Action("go", ("by my_desk_desktop",))

    def sabotage(self, robot):
        robot.base.battery_level = 0
        return lambda: setattr(robot.base, "battery_level", 100)

    def disturb(self, robot):
        robot.base.known_objects.add(robot.world.get_object_by_name("gala"))
