"""The Franka as a robot. All that waits for the arm is done on a thread of its own."""

from __future__ import annotations

import atexit
import logging
import math
import queue
import threading
from collections import deque
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace

from showtell.agent.robots import standard
from showtell.agent.robots.franka.arm import Arm, LinkLost, Reflex
from showtell.agent.robots.franka.executing import POLL_SECONDS, SHUT, Execution, Interrupted, with_hand
from showtell.agent.robots.franka.feed import SampleBuffer, SensorFeed
from showtell.agent.robots.franka.steps import CloseFingers, OpenFingers, closing_at, steps_along, steps_for
from showtell.agent.robots.protocol import DONE, RUNNING, STOPPED, Outcome, RobotError
from showtell.agent.robots.refusals import Refused, declaration
from showtell.agent.robots.sources import JITTER, Belief, SceneSource
from showtell.agent.robots.worlds import World
from showtell.demos.recording import Sample
from showtell.lexicon.errors import BadInput
from showtell.task_memory.geometry import Box, minus, plus
from showtell.task_memory.primitives import Action, Primitive
from showtell.task_memory.scene import Scene

RECOVER = Primitive("recover", phrases=("recover", "reconnect", "reset the arm", "recover the arm"))


@dataclass(eq=False)
class _Job:
    """Work for the arm's thread, which sets its outcome."""

    work: Callable[[threading.Event], None]
    halted: threading.Event = field(default_factory=threading.Event)
    stream: SampleBuffer = field(default_factory=SampleBuffer)
    outcome: Outcome = RUNNING


class Franka:
    """An arm that works inside a box. After a reflex or a lost link it does nothing until it is told to recover.

    As in the simulator, the scene shows what an action did only once that action has ended. After a halt, `poll` says
    "running" until the arm stands still. If it could not be stopped, `poll` or `scene` raises `RobotError`, once.
    """

    primitives: Sequence[Primitive] = (*(one for one in standard.ARM if one.variant != "with"), RECOVER)

    def __init__(self, arm: Arm, world: World, workspace: Box, source: SceneSource | None = None) -> None:
        if min(workspace.extent) <= 0 or not all(map(math.isfinite, (*workspace.centre, *workspace.extent))):
            raise BadInput("The workspace must be a box, with each lower bound less than its upper one.")
        self._arm, self._workspace, self._source = arm, workspace, source
        half = (workspace.extent[0] / 2, workspace.extent[1] / 2, workspace.extent[2] / 2)
        corners = (minus(workspace.centre, half), plus(workspace.centre, half))
        self._belief = Belief(replace(_measured(world, has_source=source is not None), workspace=corners), source)
        self._feed = SensorFeed(arm)
        self._feed.grasping = arm.gripping() and self._feed.opening > SHUT
        self._fault = ""
        self._failed_stops: deque[str] = deque(maxlen=1)
        self._finger_orders: queue.SimpleQueue[bool] = queue.SimpleQueue()
        self._job = _Job(lambda _: None, outcome=DONE)
        self._jobs: queue.SimpleQueue[_Job | None] = queue.SimpleQueue()
        self._thread = threading.Thread(target=self._serve, daemon=True)
        self._thread.start()
        atexit.register(self.close)

    def scene(self) -> Scene:
        self._raise_failed_stop()
        self._belief.change(self._with_resting_hand)
        return self._belief.scene()

    def start(self, action: Action) -> None:
        if action.name == RECOVER.name:
            self._submit(self._recover)
        else:
            self._execute(lambda execution: self._perform(execution, action), action.things)

    def poll(self) -> Outcome:
        outcome = self._job.outcome
        self._raise_failed_stop()
        return outcome

    def halt(self) -> None:
        self._job.halted.set()

    def close(self) -> None:
        """Halts the arm, waits until it stands still, and hangs up. It keeps hold of what it holds."""
        atexit.unregister(self.close)
        self.halt()
        self._jobs.put(None)
        self._thread.join(5.0)
        for reason in self._failed_stops:
            logging.getLogger("showtell").warning("The arm may not have stopped: %s.", reason)
        self._feed.close()
        self._arm.disconnect()
        getattr(self._source, "close", lambda: None)()

    def measurements(self) -> Sequence[Sample]:
        return self._job.stream.take()

    def follow(self, path: Sequence[Sample]) -> None:
        def along(execution: Execution) -> None:
            for step in steps_along(path, execution.scene, execution.hand, self._workspace):
                execution.do(step)

        self._execute(along)

    def start_leading(self) -> None:
        """Goes limp, so that a person can lead it, and records until `stop_leading`."""
        limp = threading.Event()
        orders = self._finger_orders = queue.SimpleQueue()

        def be_led(execution: Execution) -> None:
            def work_fingers() -> None:
                limp.set()
                if not orders.empty():
                    execution.locate()
                    execution.do(closing_at(execution.scene, execution.hand) if orders.get() else OpenFingers())

            execution.while_moving(self._arm.go_limp, work_fingers)

        job = self._execute(be_led)
        while not limp.wait(POLL_SECONDS):
            if job.outcome is not RUNNING:
                raise RobotError(job.outcome.reason)

    def work_gripper(self, closed: bool) -> None:
        """Closes or opens the fingers while the arm is being led."""
        self._finger_orders.put(closed)

    def stop_leading(self) -> Sequence[Sample]:
        self.halt()
        return [replace(sample, phase=None) for sample in self.measurements()]

    def _raise_failed_stop(self) -> None:
        if self._failed_stops:
            raise RobotError(self._failed_stops.pop())

    def _with_resting_hand(self, scene: Scene) -> Scene:
        gripper, hand, opening = scene.gripper, self._feed.pose, self._feed.opening
        if gripper.position and gripper.opening is not None:
            change = max(math.dist(gripper.position, hand.position), abs(gripper.opening - opening))
            if self._feed.stream or change < JITTER:
                return scene
        return with_hand(scene, hand, opening)

    def _perform(self, execution: Execution, action: Action) -> None:
        declaration(self.primitives, action)
        steps = steps_for(action, execution.scene, execution.hand, self._workspace)
        if (
            self._feed.grasping
            and not execution.scene.gripper.holding
            and any(isinstance(s, CloseFingers) for s in steps)
        ):
            raise Refused("I am holding something that I do not know; take hold of it and tell me to open my gripper")
        for step in steps:
            execution.do(step)

    def _recover(self, halted: threading.Event) -> None:
        self._arm.recover()
        self._fault = ""

    def _execute(self, work: Callable[[Execution], None], things: Sequence[str] = ()) -> _Job:
        def tracked(halted: threading.Event) -> None:
            if self._fault:
                raise Reflex(self._fault)
            execution = Execution(self._arm, self._feed, self._belief.scene(), halted)
            with self._belief.handling(things, lambda: execution.scene):
                work(execution)

        return self._submit(tracked)

    def _submit(self, work: Callable[[threading.Event], None]) -> _Job:
        self.halt()
        job = self._job = _Job(work)
        if self._thread.is_alive():
            self._jobs.put(job)
        else:
            job.outcome = Outcome("failed", "I am no longer connected to my arm", retry=False)
        return job

    def _serve(self) -> None:
        while job := self._jobs.get():
            self._feed.stream = job.stream
            outcome = STOPPED if job.halted.is_set() else self._outcome_of(job)
            self._feed.stream = None
            job.outcome = outcome

    def _outcome_of(self, job: _Job) -> Outcome:
        try:
            job.work(job.halted)
        except Interrupted:
            return STOPPED
        except Refused as refusal:
            return Outcome("failed", str(refusal))
        except (Reflex, LinkLost) as fault:
            self._fault = str(fault)
            reason = f'{fault}; say "recover" when it is safe'
            if job.halted.is_set():
                # Nobody may be waiting for the outcome of an action that was halted.
                self._failed_stops.append(reason)
            return Outcome("failed", reason, retry=False)
        except Exception as error:  # Whatever it was, the arm has been stopped, and this thread must live on.
            return Outcome("failed", str(error) or type(error).__name__, retry=False)
        return DONE


def _measured(world: World, has_source: bool) -> Scene:
    """The world without weights, which the arm feels, and without things whose positions were only guessed."""
    if world.scene.mobile:
        raise BadInput(f'The world "{world.name}" is for a mobile robot, and a Franka is a fixed arm.')
    guessed = {id for id in world.unplaced if not world.scene.things[id].place}
    if guessed and not has_source:
        raise BadInput(f'A real arm must know where things are: give "{min(guessed)}" a position in the world file.')
    things = {id: replace(thing, weight=None) for id, thing in world.scene.things.items() if id not in guessed}
    for id, thing in things.items():
        if thing.location and thing.location.of in guessed:
            things[id] = replace(thing, location=None)
    return replace(world.scene, things=things)
