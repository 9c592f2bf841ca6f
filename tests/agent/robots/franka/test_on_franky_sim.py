"""The real franky against franky-sim. What is asserted of the block is its position in MuJoCo."""

import math
import signal
import subprocess
import sys
import time
from pathlib import Path

import pytest

from showtell import Agent, Session
from showtell.agent.robots.contract import RobotContract
from showtell.agent.robots.franka import Franka, FrankyArm
from showtell.agent.robots.franka.arm import Reflex
from showtell.agent.robots.protocol import DONE
from showtell.agent.robots.worlds import load_world
from showtell.demos.recording import Pose, Sample
from showtell.task_memory.geometry import Box
from showtell.task_memory.primitives import Action
from tests.agent.robots.polling import do, until

PICK = Action("pick", ("red_block",))
INTO_BIN = Action("put", ("red_block", "bin"), "in")


def at_rest(lab):
    until(lambda: not lab.robot._feed.stream)
    return lab.arm.state()[0].position


class TestTheContract(RobotContract):
    @pytest.fixture
    def robot(self, lab):
        self.lab = lab
        return lab.connect(detector=True)

    def action(self, robot):
        return PICK

    def wait(self, robot, seconds):
        time.sleep(seconds)
        if seconds == self.settling:
            at_rest(self.lab)  # On a busy computer the simulation falls behind the clock.

    def sabotage(self, robot):
        """The block goes, and the detector does not notice."""
        sim, seen = self.lab.sim, self.lab.sim.things()
        sim.things = lambda: seen
        sim.ask("put red_block -0.5 0 0.02")

        def mend():
            sim.ask("put red_block 0.5 0.06 0.02")
            del sim.things

        return mend

    def disturb(self, robot):
        self.lab.sim.ask("put red_block 0.42 0.3 0.02")

    def disconnect(self, robot):
        self.lab.sim.end()


def test_a_block_is_placed_within_five_millimetres_and_measured_on_the_way(lab):
    robot = lab.connect()
    assert do(robot, PICK).status == "done"
    picking = robot.measurements()
    assert list(dict.fromkeys(sample.phase for sample in picking if sample.phase)) == ["reach", "grasp", "carry"]
    assert (picking[-1].grasping, picking[-1].opening) == (True, pytest.approx(0.04, abs=0.003))
    assert do(robot, Action("put", ("red_block", "table"), "on", (0.42, -0.08, 0.02))).status == "done"
    assert math.dist(lab.block(), (0.42, -0.08, 0.02)) < 0.005


def test_a_halt_in_mid_carry_stops_short_and_keeps_hold(lab):
    robot = lab.connect(speed=0.1)
    do(robot, PICK)
    robot.start(INTO_BIN)
    until(lambda: lab.block()[1] > 0.08)
    robot.halt()
    assert at_rest(lab)[1] < 0.25
    robot.close()
    time.sleep(0.3)
    assert lab.block()[2] > 0.08
    # The next program does not know what is held, and must not drop it.
    lab.robot = Franka(FrankyArm("127.0.0.1", realtime=False), load_world("sorting"), Box((0, 0, 0), (2, 2, 2)))
    assert "holding something that I do not know" in do(lab.robot, PICK).reason
    assert lab.block()[2] > 0.08


def test_a_slip_is_noticed(lab):
    robot = lab.connect()
    do(robot, PICK)
    lab.sim.ask("put red_block -0.5 0 0.02")
    assert do(robot, INTO_BIN).reason == "the block slipped out of my gripper"


def test_a_taught_path_is_followed(lab):
    robot = lab.connect()
    circle = [(0.45 + 0.05 * math.cos(n / 16), 0.05 * math.sin(n / 16), 0.15) for n in range(101)]
    robot.follow([Sample(n / 50, Pose(point)) for n, point in enumerate(circle)])
    assert do(robot).status == "done"
    followed = [sample.hand.position for sample in robot.measurements() if sample.phase is None and sample.time > 0.3]
    assert max(min(math.dist(point, wanted) for wanted in circle) for point in followed) < 0.005
    assert max(min(math.dist(point, wanted) for point in followed) for wanted in circle) < 0.02


def test_the_arm_gives_way_to_a_hand_and_records_it(lab):
    robot = lab.connect()
    robot.start_leading()
    lab.sim.ask("push 0 8 0")
    until(lambda: lab.arm.state()[0].position[1] > -0.05)
    lab.sim.ask("push 0 0 0")
    robot.work_gripper(True)
    until(lambda: lab.arm.opening() < 0.01)
    samples = robot.stop_leading()
    assert samples[-1].hand.position[1] - samples[0].hand.position[1] > 0.04
    assert samples[0].opening - samples[-1].opening > 0.03
    assert do(robot, PICK).status == "done"


def test_after_a_lost_link_it_connects_again_when_told_to_recover(lab):
    robot = lab.connect()
    lab.sim.end()
    assert "lost the connection" in do(robot, PICK).reason
    lab.sim = type(lab.sim)()
    assert 'say "recover"' in do(robot, PICK).reason
    assert [do(robot, action) for action in (Action("recover"), PICK)] == [DONE, DONE]


def test_frankys_collision_error_is_put_into_words(lab):
    """franky-sim has no reflexes, so this raises the error by hand, in libfranka's wording."""
    import franky

    lab.connect()
    with pytest.raises(Reflex, match="I bumped into something"), lab.arm._translated():
        raise franky.ControlException('libfranka: Move command aborted: motion aborted by reflex! ["cartesian_reflex"]')


def test_stop_in_mid_motion_keeps_hold_and_continue_finishes_the_command(lab):
    with Agent(lab.connect(speed=0.1)) as agent:
        session = Session(agent)
        agent.hear("Please put the red block in the bin.")
        session.run(120, until=lambda: lab.block()[1] > 0.07)
        assert session.line("stop").state == "paused"
        assert at_rest(lab)[1] < 0.28
        assert lab.block()[2] > 0.08
        assert session.line("continue").did[-1] == "put(red_block, bin)"
    assert math.dist(lab.block(), (0.42, 0.3, 0.02)) < 0.03


def test_ctrl_c_halts_the_arm_and_it_keeps_hold(lab, tmp_path):
    lab.connect().close()
    options = "--robot franka --address 127.0.0.1 --no-realtime --world sorting --workspace 0.2 0.7 -0.5 0.5 0 0.4"
    # A test run in the background would pass its deafness to Ctrl-C on to the program.
    main = "import signal as s; s.signal(s.SIGINT, s.default_int_handler); import showtell.__main__"
    command = [sys.executable, "-c", main, "chat", *options.split(), "--memory", tmp_path / "memory"]
    with subprocess.Popen(command, stdin=subprocess.PIPE, stderr=subprocess.PIPE, text=True) as chat:
        print("put the block in the bin", file=chat.stdin, flush=True)
        until(lambda: lab.block()[1] > 0.07 or chat.poll() is not None)
        chat.send_signal(signal.SIGINT)
        assert "Traceback" not in chat.communicate(timeout=120)[1]
    time.sleep(0.5)
    _, y, z = lab.block()
    assert (0.07 < y < 0.28, z > 0.08) == (True, True)


def test_the_sorting_example_sorts_each_block(lab):
    lab.sim.end()  # The example starts its own.
    example = Path(__file__).parents[4] / "examples/robots/franka_sorting.py"
    printed = subprocess.run([sys.executable, example], capture_output=True, text=True, timeout=900, check=True).stdout
    for where in ("red_block is in the bin", "green_block is in the bin", "blue_block is in the box"):
        assert where in printed
