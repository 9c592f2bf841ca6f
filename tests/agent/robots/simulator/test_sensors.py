from statistics import mean, stdev

import pytest

from showtell.agent.robots.protocol import SimulatedClock
from showtell.agent.robots.sensing import Following, Sensing
from showtell.agent.robots.simulator.directions import direct
from showtell.agent.robots.simulator.sensors import FORCE_NOISE, Simulator
from showtell.agent.robots.worlds import load_world
from showtell.demos.recording import Pose, Sample
from showtell.lexicon.errors import BadInput
from showtell.task_memory.primitives import Action

PICK, PUT = Action("pick", ("red_block",)), Action("put", ("red_block", "bin"), "in")


def simulator(**options):
    robot = Simulator(load_world("sorting"), SimulatedClock(), **options)
    direct(robot, "/set red_block weight 1.5")
    return robot


def do(robot, action):
    robot.start(action)
    samples = []
    while (outcome := robot.poll()).status == "running":
        robot.clock.advance_to(robot.due())
        samples += robot.measurements()
    return samples, outcome


def test_a_pick_feels_the_weight_and_the_width_at_fifty_hertz():
    robot = simulator()
    samples, _ = do(robot, PICK)
    assert isinstance(robot, Sensing) and isinstance(robot, Following)
    assert [sample.time for sample in samples] == pytest.approx([n / 50 for n in range(101)])
    assert list(dict.fromkeys(sample.phase for sample in samples)) == ["reach", "grasp", "carry"]
    empty, loaded = ([sample.wrench[2] for sample in part] for part in (samples[:60], samples[-10:]))
    assert (mean(empty) - mean(loaded)) / 9.81 == pytest.approx(1.5, abs=0.12)
    assert stdev(empty) == pytest.approx(FORCE_NOISE, rel=0.3)
    assert samples[-1].opening == pytest.approx(0.04, abs=0.002)
    assert robot.measurements() == []


def test_the_seed_settles_the_noise():
    first, same, other = (do(simulator(seed=seed), PICK)[0] for seed in (1, 1, 2))
    assert first == same != other


def test_the_scenes_readings_are_noisy_only_when_asked_for():
    exact, noisy = simulator(), simulator(exact=False)
    do(exact, PICK), do(noisy, PICK)
    weight = noisy.scene().things["red_block"].weight
    assert exact.scene().things["red_block"].weight == 1.5 != weight == pytest.approx(1.5, abs=0.05)
    assert noisy.scene() is noisy.scene()


def test_a_slip_waits_for_something_to_be_carried_and_lets_it_fall():
    robot = simulator()
    direct(robot, "/fault slip")
    assert do(robot, PICK)[1].status == "done"
    samples, outcome = do(robot, PUT)
    assert (outcome.status, samples[0].grasping, samples[-1].grasping) == ("failed", True, False)
    assert robot.scene().gripper.holding is None
    assert do(robot, PICK)[1].status == do(robot, PUT)[1].status == "done"


def test_a_bump_that_nobody_feels_still_fails_the_action():
    robot = simulator()
    direct(robot, "/fault bump")
    _, outcome = do(robot, PICK)
    assert (outcome.status, outcome.retry, robot.take_finished()) == ("failed", False, [])


def test_a_halt_on_a_path_leaves_the_gripper_where_it_was():
    robot = simulator()
    robot.follow([Sample(n / 50, Pose((0.4 + n / 500, 0.0, 0.1))) for n in range(101)])
    robot.clock.advance_to(2.0)
    robot.halt()
    assert robot.poll().status == "failed"
    assert robot.scene().gripper.position == pytest.approx((0.5, 0.0, 0.1))


@pytest.mark.parametrize("line", ["/fault", "/fault melt", "/fault bump hard", "/fault bump -3", "/fault slip 2"])
def test_a_fault_that_makes_no_sense_is_refused(line):
    robot = simulator()
    with pytest.raises(BadInput):
        direct(robot, line)
    assert do(robot, PICK)[1].status == "done"


def test_a_program_is_told_of_a_misspelt_fault_or_action():
    with pytest.raises(BadInput, match='Did you mean "slip"'):
        simulator().inject("slipp")
    with pytest.raises(BadInput, match='Did you mean "pick"'):
        simulator().fail("pik")
