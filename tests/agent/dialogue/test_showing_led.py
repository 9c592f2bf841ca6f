"""Showing by leading the arm."""

import pytest

from showtell import Agent, RobotError, Session, SimulatedClock, Simulator, load_world
from showtell.demos.recording import Pose, Sample
from tests.agent.dialogue.test_showing import BENCH


class LedArm(Simulator):
    """The simulator, with an arm that the test leads."""

    loose = False

    def start_leading(self):
        self.loose, self.closed, self.samples, self.began = True, False, [], self.clock.now()
        self.hand = (0.3, 0.2, 0.3)

    def work_gripper(self, closed):
        self.closed = closed

    def stop_leading(self):
        self.loose = False
        return self.samples

    def lead(self, to):
        start = self.hand
        for tick in range(1, 51):
            self.hand = tuple(a + (b - a) * tick / 50 for a, b in zip(start, to, strict=True))
            self.clock.advance_to(self.clock.now() + 0.02)
            self.samples.append(Sample(self.clock.now() - self.began, Pose(self.hand), 0.04 if self.closed else 0.08))


@pytest.fixture
def arm(tmp_path):
    (tmp_path / "bench.yaml").write_text(BENCH)
    robot = LedArm(load_world(tmp_path / "bench.yaml"), SimulatedClock())
    with Agent(robot) as agent:
        robot.say = Session(agent).line
        yield robot


def test_pick_and_drop_are_said_aloud_between_other_steps(arm):
    assert "lead" in arm.say("let me show you how to pack up").said[0] and arm.loose
    arm.lead((0.45, 0, 0.02))
    arm.say("pick")
    assert arm.closed
    arm.lead((0.5, 0.45, 0.2))
    arm.say("drop")
    arm.lead((0.5, 0.45, 0.3))
    arm.say("turn on the fan")
    arm.say("done")
    assert not arm.loose
    assert arm.say("pack up").did == ["pick(teal)", "put(teal, crate)", "switch_on(fan)"]


def test_the_grippers_own_state_will_do(arm):
    arm.say("let me show you how to make a pile")
    for to, closed in (((0.3, 0, 0.02), True), ((0.6, 0, 0.06), False), ((0.6, 0, 0.3), False)):
        arm.lead(to)
        arm.closed = closed
    arm.say("done")
    assert arm.say("make a pile").did == ["pick(pink)", "put(pink, gray)"]


def test_an_arm_that_takes_hold_of_nothing_has_learned_a_motion(arm):
    arm.say("let me show you how to wave")
    for y in (-0.2, 0.2, -0.2):
        arm.lead((0.3, y, 0.3))
    assert "motion" in arm.say("done").said[0]


def test_a_cancelled_lesson_leaves_the_arm_stiff(arm):
    arm.say("let me show you how to wave")
    arm.say("never mind")
    assert not arm.loose


def test_an_arm_that_cannot_be_led_now_can_still_watch(arm):
    def refuse():
        raise RobotError("its brakes are on")

    arm.start_leading = refuse
    reply = arm.say("let me show you how to pack up")
    assert "its brakes are on" in reply.said[0] and reply.asks == "show"
