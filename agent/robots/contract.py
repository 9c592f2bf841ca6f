"""The tests that every robot must pass. They need pytest, and they move the robot.

Subclass `RobotContract` in a test file, and give it a `robot` fixture and an `action`.
"""

from __future__ import annotations

import threading
import time
from abc import ABC, abstractmethod
from collections.abc import Callable
from contextlib import suppress

import pytest

from showtell.agent.robots.own import slip_in_primitives, slip_in_scene
from showtell.agent.robots.protocol import Outcome, Robot, RobotError
from showtell.agent.robots.refusals import effects_of
from showtell.grammar.frames import Slot
from showtell.grammar.walking import find
from showtell.task_memory.effects import ConditionalEffect
from showtell.task_memory.primitives import Action
from showtell.task_memory.scene import Scene
from showtell.task_memory.situation import Situation
from showtell.task_memory.transitions import after


class RobotContract(ABC):
    """The `robot` fixture gives a fresh robot for each test. A test whose hook is not overridden is skipped."""

    patience = 60.0
    """Seconds in which an action must end."""
    settling = 1.0
    """Seconds after a halt by which all must be still."""

    @abstractmethod
    def action(self, robot: Robot) -> Action:
        """An action that can be done at the start, takes a while, and has effects that do not hold yet."""

    def sabotage(self, robot: Robot) -> Callable[[], object]:
        """Makes that action fail, and gives a function that mends this."""
        pytest.skip("override sabotage() to test a failure")

    def disturb(self, robot: Robot) -> None:
        """Adds, moves or removes a thing, as a person might."""
        pytest.skip("override disturb() to test a scene that changes")

    def disconnect(self, robot: Robot) -> None:
        """Cuts the link to the robot."""
        pytest.skip("override disconnect() to test a lost connection")

    def wait(self, robot: Robot, seconds: float) -> None:
        """Lets time pass. Override it for a simulated clock."""
        time.sleep(seconds)

    def _until(self, robot: Robot, happened: Callable[[], bool], what: str) -> None:
        for _ in range(round(self.patience / 0.02)):
            if happened():
                return
            self.wait(robot, 0.02)
        pytest.fail(f"{what} within {self.patience:g} s")

    def _outcome(self, robot: Robot, action: Action | None = None) -> Outcome:
        """Starts the action, if one is given, and polls to the end. A `RobotError` counts as a failure."""
        try:
            if action:
                robot.start(action)
            self._until(robot, lambda: robot.poll().status != "running", "the action did not end")
            return robot.poll()
        except RobotError as error:
            return Outcome("failed", str(error), retry=False)

    def _succeed(self, robot: Robot, action: Action | None = None) -> None:
        outcome = self._outcome(robot, action)
        assert outcome.status == "done", f"the action failed: {outcome.reason}"

    def _fail(self, robot: Robot, action: Action | None = None) -> None:
        outcome = self._outcome(robot, action)
        assert outcome.status == "failed", 'poll() said "done" of an action that cannot have been done'
        assert outcome.reason, "a failure needs a reason, for the robot to say"

    def _achieved(self, robot: Robot, action: Action) -> bool:
        """Whether the scene shows the action's declared effects."""
        declared = {(one.name, one.variant): one for one in robot.primitives}
        primitive = declared.get((action.name, action.variant))
        assert primitive, f"the action's name and variant must be one of {list(declared)}"
        effects = effects_of(primitive, action)
        scene = robot.scene()
        return all(id in scene.things for id in action.things) and after(Situation(scene), effects).scene == scene

    def test_it_declares_its_primitives_soundly(self, robot: Robot) -> None:
        assert isinstance(robot, Robot), "it needs primitives, scene, start, poll and halt"
        assert not (slip := slip_in_primitives(robot.primitives)), slip
        keys = [(one.name, one.variant) for one in robot.primitives]
        assert keys, "it has no primitives"
        assert len(set(keys)) == len(keys), "two primitives have the same name and variant"
        for one in robot.primitives:
            used = {slot.name for slot in find((one.preconditions, one.effects, one.suits), Slot)}
            variables = {effect.variable for effect in find(one.effects, ConditionalEffect)}
            assert used <= {*one.parameters, *variables}, (
                f"{one.name} has a condition on something that is not its parameter"
            )
            for phrase in one.phrases:
                assert all(f"{{{name}}}" in phrase for name in one.parameters), f'"{phrase}" lacks a parameter'

    def test_its_scene_hangs_together(self, robot: Robot) -> None:
        check_scene(robot.scene())

    def test_an_action_runs_without_blocking_and_shows_its_effects(self, robot: Robot) -> None:
        action = self.action(robot)
        assert not self._achieved(robot, action), "choose an action whose effects do not hold yet"
        robot.start(action)
        assert robot.poll().status == "running", "start() must return while the action is under way"
        self._succeed(robot)
        assert self._achieved(robot, action), 'the scene must show the effects as soon as poll() says "done"'
        assert robot.poll().status == "done", "poll() must go on giving the last outcome"
        check_scene(robot.scene())

    def test_a_halt_from_another_thread_ends_the_action(self, robot: Robot) -> None:
        action = self.action(robot)
        robot.start(action)
        self.wait(robot, 0.1)
        halting = threading.Thread(target=robot.halt, daemon=True)
        halting.start()
        halting.join(self.patience)
        assert not halting.is_alive(), "halt() must not block"
        self.wait(robot, self.settling)
        assert robot.poll().status == "failed", 'a halted action must end as "failed"'
        still = _layout(robot.scene())
        self.wait(robot, self.settling)
        assert _layout(robot.scene()) == still, "it went on after the halt"
        assert not self._achieved(robot, action), "it finished the action in spite of the halt"

    def test_it_acts_again_straight_after_a_halt(self, robot: Robot) -> None:
        action = self.action(robot)
        robot.start(action)
        robot.halt()
        self._succeed(robot, action)
        assert self._achieved(robot, action), "the halt spoilt the action that came after it"

    def test_a_halt_with_nothing_to_end_changes_nothing(self, robot: Robot) -> None:
        robot.halt()
        action = self.action(robot)
        self._succeed(robot, action)
        robot.halt()
        robot.halt()
        self.wait(robot, self.settling)
        assert self._achieved(robot, action), "a halt must not undo anything, or let go of what is held"

    def test_an_action_on_a_thing_that_is_not_there_fails_with_a_reason(self, robot: Robot) -> None:
        action = self.action(robot)
        if not action.things:
            pytest.skip("the action has no things")
        self._fail(robot, Action(action.name, ("no such id",) * len(action.things), action.variant))

    def test_a_failure_has_a_reason_and_can_be_got_over(self, robot: Robot) -> None:
        action = self.action(robot)
        mend = self.sabotage(robot)
        self._fail(robot, action)
        assert not self._achieved(robot, action), "the scene shows the effects of an action that failed"
        mend()
        self._succeed(robot, self.action(robot))

    def test_a_change_shows_in_a_new_scene_and_not_in_the_old(self, robot: Robot) -> None:
        old = robot.scene()
        before = dict(old.things)
        self.disturb(robot)
        self._until(robot, lambda: dict(robot.scene().things) != before, "the change did not show")
        assert dict(old.things) == before, "a scene is a snapshot, and must not change once it is handed out"
        check_scene(robot.scene())

    def test_a_lost_connection_is_a_failure_and_no_crash(self, robot: Robot) -> None:
        action = self.action(robot)
        robot.start(action)
        self.disconnect(robot)
        self._fail(robot)
        self._fail(robot, action)
        for method in (robot.halt, robot.scene):
            with suppress(RobotError):
                method()


def _layout(scene: Scene) -> object:
    points = (scene.gripper.position, scene.robot_position)
    return scene.reported_facts(), points


def check_scene(scene: Scene) -> None:
    """Asserts that a scene hangs together."""
    assert not (slip := slip_in_scene(scene)), slip
    for id, thing in scene.things.items():
        assert thing.kind, f'"{id}" has no kind'
        assert thing.location is None or thing.location.of in scene.things, f'"{id}" lies on something unknown'
        assert all(outer.of != id for outer in scene.supports(id)), f'"{id}" lies on itself'
    if held := scene.gripper.holding:
        assert held in scene.things, "what is held must be among the things"
        assert scene.things[held].location is None, "what is held has no location"
    if place := scene.robot_at:
        assert place in scene.things, "the robot's place must be among the things"
        assert scene.things[place].place, "the robot is at something that is not a place"
