"""What the Franka decides, on an arm that only says what it would do."""

import math
import threading
from dataclasses import replace
from itertools import count

import pytest

from showtell import Agent, RobotError, Session
from showtell.agent.robots.franka import DryArm, Franka
from showtell.agent.robots.franka.arm import Reflex
from showtell.agent.robots.worlds import load_world, world_from
from showtell.demos.recording import Pose, Sample
from showtell.lexicon.errors import BadInput
from showtell.task_memory.documents import parse_document
from showtell.task_memory.geometry import Box
from showtell.task_memory.primitives import Action
from showtell.task_memory.scene import Location, Thing
from tests.agent.robots.polling import do, until

WORKSPACE = Box.between((0.2, -0.5, 0.0), (0.7, 0.5, 0.6))
PICK = Action("pick", ("it",))


class WatchedArm(DryArm):
    def __init__(self):
        self.said, self.poses, self.trouble, self.offset, self.load = [], [], None, 0.0, None
        super().__init__(self.said.append)

    def move(self, path):
        self.poses.append(path[-1].pose)
        super().move(path)

    def moving(self):
        if self.trouble:
            raise self.trouble
        return False

    def state(self):
        pose, _ = super().state()
        x, y, z = pose.position
        lifted = self.gripping() and z > 0.05
        wrench = None if self.load is None else (0, 0, 1.5 - 9.81 * self.load * lifted, 0, 0, 0)
        return replace(pose, position=(x + self.offset, y, z)), wrench


@pytest.fixture
def arm():
    return WatchedArm()


@pytest.fixture
def franka(arm):
    made = []

    def franka(it="position: [0.4, -0.2, 0.02]", others="", source=None):
        table = "table: {kind: table, fixed: true, position: [0.5, 0, -0.02]}"
        world = world_from(parse_document(f"things: {{{table}, it: {{kind: block, {it}}}, {others}}}"))
        made.append(Franka(arm, world, WORKSPACE, source))
        return made[-1]

    yield franka
    for robot in made:
        robot.close()


def test_a_dry_run_says_each_motion_and_its_target(franka, arm):
    assert do(franka(), PICK).status == "done"
    assert [line.removeprefix("Dry run: ") for line in arm.said] == [
        "open the gripper.",
        "move the gripper to x 0.400, y -0.200, z 0.090.",
        "move the gripper to x 0.400, y -0.200, z 0.020.",
        "close the gripper to 40 mm.",
        "move the gripper to x 0.400, y -0.200, z 0.110.",
    ]


@pytest.mark.parametrize(
    ("it", "others", "reason"),
    [
        ("position: [0.9, 0, 0.02]", "", "x 0.90, y 0.00, z 0.09, which is outside my workspace"),
        ("position: [0.69, 0.49, 0.02]", "", "too far for my arm"),
        ("position: [0.4, 0, 0.56]", "", "outside my workspace"),  # Only the lift would be.
        ("position: [0.4, 0, 0.05], extent: [0.1, 0.1, 0.1]", "", "too wide"),
        (
            "position: [0.4, 0, 0.02], in: jar",
            "jar: {kind: jar, container: true, position: [0.4, 0, 0.1], extent: [0.1, 0.1, 0.2]}",
            "too deep",
        ),
    ],
)
def test_what_cannot_be_done_is_refused_before_anything_moves(franka, arm, it, others, reason):
    assert reason in do(franka(it, others), PICK).reason
    assert arm.said == []


def test_a_path_that_leaves_the_workspace_is_refused_before_anything_moves(franka, arm):
    robot = franka()
    robot.follow([Sample(n / 50, Pose((0.4, 0, -0.01 if n == 3 else 0.2))) for n in range(50)])
    assert "outside my workspace" in do(robot).reason
    assert arm.said == []


def test_it_carries_a_thing_over_what_is_in_the_way(franka, arm):
    robot = franka(others="vase: {kind: vase, position: [0.4, 0, 0.15], extent: [0.1, 0.1, 0.3]}")
    do(robot, PICK)
    arm.poses.clear()
    assert do(robot, Action("put", ("it", "table"), "on", (0.4, 0.3, 0.02))).status == "done"
    up, across, down, _ = (pose.position for pose in arm.poses)
    assert (up[:2], across[:2], down[:2]) == ((0.4, -0.2), (0.4, 0.3), (0.4, 0.3))
    assert min(up[2], across[2]) > 0.3 + 0.02


def test_the_wrist_turns_to_the_side_that_fits(franka, arm):
    do(franka("position: [0.4, 0, 0.01], extent: [0.02, 0.15, 0.02]"), PICK)
    x, y, *_ = arm.poses[-1].orientation
    assert abs(2 * math.atan2(y, x)) == pytest.approx(math.pi / 2)
    assert "Dry run: close the gripper to 20 mm." in arm.said


def test_a_motion_that_ends_off_its_target_is_a_failure(franka, arm):
    arm.offset = 0.02
    assert do(franka(), PICK).reason == "my gripper ended up 20 mm from where it should be"


def test_a_grasp_on_nothing_is_a_failure(franka, arm):
    robot, arm.close = franka(), lambda expected: DryArm.close(arm, 0.0)
    assert do(robot, PICK).reason == "I felt nothing where the block should be"
    assert robot.scene().gripper.holding is None


def test_after_a_reflex_nothing_moves_until_it_is_told_to_recover(franka, arm):
    robot = franka()
    arm.trouble = Reflex("I bumped into something")
    outcome = do(robot, PICK)
    assert (outcome.reason, outcome.retry) == ('I bumped into something; say "recover" when it is safe', False)
    arm.trouble, said = None, len(arm.said)
    assert do(robot, PICK) == outcome
    assert len(arm.said) == said
    assert [do(robot, action).status for action in (Action("recover"), PICK)] == ["done", "done"]


def test_a_reflex_is_spoken_and_the_task_goes_on_when_the_person_says_recover(franka, arm):
    with Agent(franka("position: [0.4, 0, 0.02], on: table")) as agent:
        session, arm.trouble = Session(agent), Reflex("I bumped into something")
        reply = session.line("pick up the block")
        assert reply.asks == "help"
        assert "I bumped into something" in " ".join(reply.said)
        arm.trouble = None
        reply = session.line("recover")
        if reply.asks == "confirm":
            reply = session.line("no")
        assert "holding(it)" in reply.facts, reply.said


def test_any_exception_halts_the_arm_and_does_not_open_the_hand(franka, arm):
    robot = franka()
    do(robot, PICK)
    arm.trouble = ZeroDivisionError("oops")
    assert do(robot, Action("put", ("it", "table"), "on", (0.4, 0.3, 0.02))).reason == "oops"
    assert arm.said[-1] == "Dry run: stop."
    assert (robot.scene().gripper.holding, arm.gripping()) == ("it", True)


@pytest.mark.parametrize("asked", ["poll", "scene"])
def test_a_stop_that_fails_is_raised_once_and_nothing_moves_after_it(franka, arm, asked):
    def stuck():
        raise Reflex("my arm did not confirm that it has stopped")

    robot, arm.moving, arm.stop = franka(), lambda: True, stuck
    robot.start(PICK)
    until(lambda: arm.poses)
    robot.halt()
    with pytest.raises(RobotError, match="did not confirm that it has stopped"):
        until(lambda: not getattr(robot, asked)())
    assert "recover" in do(robot, PICK).reason
    assert len(arm.poses) == 1


def test_a_halted_action_is_running_until_the_arm_stands_still(franka, arm):
    still = threading.Event()
    robot, arm.moving, arm.stop = franka(), lambda: True, still.wait
    robot.start(PICK)
    until(lambda: arm.poses)
    robot.halt()
    assert robot.poll().status == "running"
    still.set()
    assert do(robot).reason == "I was stopped"


def test_what_is_lifted_is_weighed(franka, arm):
    arm.load, robot = 0.7, franka()
    do(robot, PICK)
    assert robot.scene().things["it"].weight == pytest.approx(0.7)


def test_positions_that_were_guessed_are_not_used(arm):
    with pytest.raises(BadInput, match='give "cup" a position'):
        Franka(arm, world_from(parse_document("things: {cup: {kind: cup}}")), WORKSPACE)
    with pytest.raises(BadInput, match="fixed arm"):
        Franka(arm, load_world("home"), WORKSPACE)


class Detector:
    seen = ()

    def things(self):
        return self.seen


def test_a_detectors_things_come_and_go_and_rest_on_the_worlds(franka):
    detector = Detector()
    robot = franka(source=detector)
    detector.seen = [Thing("7", "nut", position=(0.5, 0.1, 0.02))]
    scene = robot.scene()
    assert (scene.things["7"].location, scene.complete) == (Location("on", "table"), False)
    detector.seen = [Thing("7", "nut", position=(0.5005, 0.1, 0.02))]
    assert robot.scene() is scene
    detector.seen = []
    assert "7" not in robot.scene().things


def test_a_thing_that_the_hand_hides_from_the_detector_is_still_held(franka):
    detector = Detector()
    detector.seen = [Thing("it", "block", position=(0.4, 0.1, 0.02), extent=(0.04, 0.04, 0.04))]
    robot = franka(source=detector)
    do(robot, PICK)
    detector.seen = []
    assert "holding(it)" in robot.scene().reported_facts()
    assert robot.scene().things["it"].position[:2] == (0.4, 0.1)


@pytest.mark.parametrize(
    ("seen", "complaint"),
    [
        ([{"id": "7"}], "a dict in place of a Thing"),
        ([Thing(7, "nut")], "must be text"),
        ([Thing("7", "nut"), Thing("7", "bolt")], "its id is taken"),
        ([Thing("7", "nut", position=(math.nan, 0, 0))], "position must be 3 finite numbers"),
        ([Thing("7", "nut", extent=(1, 1, -1))], "none below zero"),
        ([Thing("7", "nut", attributes="red")], "tuples of words"),
        ([Thing("7", "nut", orientation=(0, 0, 0, 0))], "all zeros"),
        ((Thing(str(n), "nut") for n in count()), "more than 10,000 things"),
    ],
)
def test_a_detectors_nonsense_is_named_and_nothing_moves(franka, arm, seen, complaint):
    detector = Detector()
    detector.seen = seen
    assert complaint in do(franka(source=detector), PICK).reason
    assert arm.said == []


def test_detected_boxes_that_overlap_are_not_each_in_the_other(franka):
    detector = Detector()
    detector.seen = [
        Thing(id, "box", container=True, position=[0.5, 0.3, 0.05], extent=[side] * 3)
        for id, side in (("small", 0.09), ("big", 0.1))
    ]
    facts = franka(source=detector).scene().reported_facts()
    assert [fact for fact in facts if fact.startswith("in(")] == ["in(small, big)"]


def test_a_thing_in_a_container_that_is_yet_to_be_seen_lies_on_nothing(franka):
    robot = franka("position: [0.4, 0, 0.02], in: tub", "tub: {kind: tub, container: true}", Detector())
    assert do(robot, PICK).status == "done"


def test_a_detector_that_crashes_is_put_into_words_and_nothing_moves(franka, arm):
    detector = Detector()
    detector.seen = None
    assert "my detector failed (TypeError" in do(franka(source=detector), PICK).reason
    assert arm.said == []


def test_a_nudge_is_made_and_one_out_of_the_workspace_is_refused_before_the_pick(franka, arm):
    with Agent(franka("on: table, position: [0.4, -0.2, 0.02]")) as agent:
        line = Session(agent).line
        reply = line("move the block 35 cm to the right")
        assert ("out of my reach" in " ".join(reply.said), arm.poses) == (True, [])
        line("give up")
        assert line("move the block 5 cm to the left").positions["it"] == pytest.approx((0.4, -0.15, 0.02), abs=0.002)
