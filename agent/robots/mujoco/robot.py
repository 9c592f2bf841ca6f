"""The arm under physics, as a simulated robot."""

from __future__ import annotations

import math
import random
from collections.abc import Iterable, Sequence
from concurrent.futures import Future
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING

from showtell.agent.robots.mujoco import reading, verdicts, ways
from showtell.agent.robots.mujoco.camera import Renderer, jpeg
from showtell.agent.robots.mujoco.executing import Overloaded, Playback, brake, settle
from showtell.agent.robots.mujoco.layout import within_reach
from showtell.agent.robots.mujoco.model import solids
from showtell.agent.robots.mujoco.physics import PERIOD, Physics
from showtell.agent.robots.mujoco.rehearsal import Move, rehearsed
from showtell.agent.robots.mujoco.trajectories import InverseKinematics, Trajectory
from showtell.agent.robots.mujoco.viewpoint import Viewpoint
from showtell.agent.robots.protocol import DONE, RUNNING, Clock, Outcome, RobotError
from showtell.agent.robots.simulator.robot import PlainSimulator, Run
from showtell.agent.robots.simulator.sensors import BUMP_FORCE, FaultKind, check_fault
from showtell.agent.robots.worlds import World
from showtell.demos.motions.naming import FOLLOW
from showtell.demos.recording import Sample
from showtell.lexicon.errors import BadInput
from showtell.task_memory.geometry import load_of
from showtell.task_memory.primitives import Action
from showtell.task_memory.revisions import differing
from showtell.task_memory.scene import ROBOT, Scene, Thing

if TYPE_CHECKING:
    from showtell.agent.robots.mujoco.video import Video

MOST_THINGS = 100
_GLANCE = 3 * PERIOD
"""Between two ticks of the agent. With less than a served session's tick, the arm would fall behind real time."""


@dataclass(slots=True)
class _Motion:
    """An action that the arm carries out. `standing` is the scene as people have left it."""

    run: Run
    execution: Playback
    standing: Scene
    path: Sequence[Sample] = ()
    halted_at: float = math.inf

    @property
    def handled(self) -> set[str]:
        subject = ways.subject_of(self.run)
        return {subject, *(one.id for one in load_of(self.standing, subject))} if subject else set()


class MujocoArm(PlainSimulator):
    """A Franka arm that moves things by contact and friction, in a world whose poses and supports are read from that.

    What has no physics, such as a door, a switch or a domain's own state, follows its declared effects while the arm
    stays still. The scene shows what came of an action once it has ended, and all lies still.
    Only `halt`, `frame` and `picture` may be called from other threads.
    """

    def __init__(self, world: World, clock: Clock, *, partial: bool = False, seed: int = 0) -> None:
        if world.scene.mobile:
            raise BadInput(f'The world "{world.name}" is for a mobile robot, and this robot is a fixed arm.')
        _check_size(world.scene)
        super().__init__(within_reach(world), clock, partial=partial)
        actions = (one for one in self._whole.actions if not (one.placing and one.placing.relation == "with"))
        self._whole = replace(self._whole, actions=tuple(actions))
        self._mirrored = super().truth()
        self._physics = Physics(self._mirrored)
        for pair, _ in self._physics.overlaps(self._physics.data, reading.MOVED):
            if ROBOT in pair and (others := pair & world.scene.things.keys()):
                raise BadInput(f'"{min(others)}" is where the arm stands, at the origin. Give it another position.')
        self._ik = InverseKinematics()
        self._noise = random.Random(seed)
        self._time = clock.now()
        self._motion: _Motion | None = None
        self._execution: Playback | None = None
        self._fault: tuple[FaultKind, float] | None = None
        self._weight: float | None = None
        self._weighed: tuple[Scene, Scene] | None = None
        self._camera = Renderer()
        self._videos: list[Video] = []
        self._come_to_rest()

    def scene(self) -> Scene:
        scene = super().scene()
        if not (held := scene.things.get(scene.gripper.holding or "")):
            return scene
        if self._weighed is None or self._weighed[0] is not scene:
            self._weighed = (scene, scene.with_thing(replace(held, weight=self._weight)))
        return self._weighed[1]

    def truth(self) -> Scene:
        self._mirror()
        while motion := self._motion:
            if self._time + PERIOD <= min(self.clock.now(), motion.halted_at) + 1e-9:
                self._advance(motion)
            elif motion.run is self._run:
                break
            else:
                self._break_off()
        return super().truth()

    def change(self, truth: Scene) -> None:
        _check_size(truth)
        super().change(truth)
        self._mirror()

    def start(self, action: Action) -> None:
        self.halt()
        super().start(action)
        self._execution = None
        # An action that has been told to fail has no effect, so the arm stays still.
        if (run := self._run) and not self._failures.get(action.name):
            self._begin(run)

    def follow(self, path: Sequence[Sample]) -> None:
        self.halt()
        now, truth, end = self.clock.now(), self.truth(), path[-1].hand
        run = Run(Action(FOLLOW, (), "path", end.position if end else None), now, now, truth, truth)
        with self._lock:
            self._run, self._outcome = run, RUNNING
        self._begin(run, path)

    def poll(self) -> Outcome:
        self.truth()
        return self._outcome if self._motion else super().poll()

    def due(self) -> float | None:
        return self._time + _GLANCE if self._motion else super().due()

    def measurements(self) -> Sequence[Sample]:
        self.truth()
        samples = self._execution.samples if self._execution else None
        return [samples.popleft() for _ in range(len(samples))] if samples else ()

    def inject(self, fault: FaultKind, *, force: float = BUMP_FORCE) -> None:
        """A bump or a push is a force on the hand, and a slip loosens the fingers, in this action or a later one."""
        check_fault(fault)
        self._fault = (fault, force)

    @property
    def frame(self) -> int:
        return self._physics.snapshot.number

    def picture(self, viewpoint: Viewpoint) -> Future[bytes]:
        return self._camera.take(self._physics.snapshot, viewpoint, jpeg)

    def film(self, video: Video) -> None:
        """Adds all that moves from now on to a video."""
        video.begin(self._physics.snapshot)
        self._videos.append(video)
        self._physics.watchers.append(video.add)

    def close(self) -> None:
        """Finishes the videos."""
        self._camera.close()
        self._physics.watchers.clear()
        while self._videos:
            self._videos.pop().close()

    def _abort(self, outcome: Outcome) -> None:
        if motion := self._motion:
            motion.halted_at = min(motion.halted_at, self.clock.now())
        super()._abort(outcome)

    def _begin(self, run: Run, path: Sequence[Sample] = ()) -> None:
        try:
            if not (path or ways.needs_the_arm(run)):
                return
            moves = self._moves(run, path)
        except RobotError as refusal:
            self._abort(Outcome("failed", str(refusal)))
            return
        timed = replace(run, due=run.started + sum(move.seconds for move in moves if isinstance(move, Trajectory)))
        self._time, self._execution = run.started, Playback(self._physics, self._noise, moves)
        with self._lock:
            if self._run is run:
                self._run, self._motion = timed, _Motion(timed, self._execution, run.before, path)

    def _moves(self, run: Run, path: Sequence[Sample]) -> list[Move]:
        scene, hand = self._read(run.before, exact=self._physics.loose), self._physics.hand()
        found = ways.ways_along(path, scene, hand) if path else ways.ways(run, scene, hand)
        return rehearsed(found, scene, self._physics, self._ik)

    def _advance(self, motion: _Motion) -> None:
        execution = motion.execution
        execution.fault = execution.fault if execution.struck else self._fault
        self._time += PERIOD
        try:
            going_on = execution.advance()
        except Overloaded as blocked:
            self._abort(Outcome("failed", str(blocked), retry=False))
            self._break_off(yielding=True)
            return
        if execution.struck == PERIOD:
            self._fault = None
        if not going_on:
            self._end(motion)

    def _end(self, motion: _Motion) -> None:
        """The action is done only if the physics bears out its effects."""
        self._motion, self._physics.push = None, 0 * self._physics.push
        run, handled = motion.run, motion.handled
        try:
            expected = self._performed(run._primitive, run.action, motion.standing) if run._primitive else None
        except RobotError:  # A person has changed the scene since the fingers did their part.
            expected = None
        scene = self._read(expected or self._mirrored, exact=handled)
        if flaw := verdicts.flaw(run, expected, scene):
            scene = self._read(self._mirrored)
        # Another try would not put back what has fallen.
        upset = "" if motion.path else verdicts.upset(motion.standing, scene, handled)
        if not (upset or flaw) and run._primitive and run._primitive.placing and (put := ways.subject_of(run)):
            upset = verdicts.tipped(motion.standing.things[put], scene.things[put])
        outcome = Outcome("failed", upset or flaw, retry=not upset) if upset or flaw else DONE
        self._publish(scene)
        if outcome is DONE and run._primitive and run._primitive.senses:
            outcome = Outcome("done", value=self._sensed(run._primitive, run.action))
        with self._lock:
            if self._run is run:
                self._run, self._outcome = None, outcome
                self._finished += [run.action] if outcome.status == "done" else []

    def _break_off(self, yielding: bool = False) -> None:
        self._motion, self._physics.push = None, 0 * self._physics.push
        brake(self._physics, yielding)
        self._come_to_rest()

    def _come_to_rest(self) -> None:
        """This takes no time on the clock, so that whoever looks next sees how it has ended."""
        settle(self._physics)
        self._publish(self._read(self._mirrored))

    def _read(self, scene: Scene, exact: Iterable[str] = ()) -> Scene:
        return reading.with_things(reading.with_gripper(scene, self._physics), self._physics, exact=set(exact))

    def _publish(self, scene: Scene) -> None:
        if scene.gripper.holding != self._mirrored.gripper.holding or self._weight is None:
            self._weight = self._physics.load_weight()
        if scene is not self._mirrored:
            self._mirrored = scene
            self._take(scene, self._state.at(self.clock.now()).changed(self._situation(scene)))

    def _mirror(self) -> None:
        """Brings into the physics what a person, a process or a declared effect has changed."""
        before, scene = self._mirrored, super().truth()
        if scene is before:
            return
        self._mirrored, physics, motion = scene, self._physics, self._motion
        changed = set(differing(before.things, scene.things))
        placed = {id for id in changed if _pose(before.things.get(id)) != _pose(scene.things.get(id))}
        if motion:
            standing = {
                id: thing if id in changed else motion.standing.things[id] for id, thing in scene.things.items()
            }
            motion.standing = replace(scene, things=standing)
        if not changed:
            return
        if physics.gripped() in changed:
            self._weight = None
        if physics.gripped() in placed:
            physics.let_go()
        physics.load(scene, placed)
        if motion is None:
            self._come_to_rest()
        elif not all(id in scene.things for id in (*motion.run.action.things, ways.subject_of(motion.run)) if id):
            self._abort(Outcome("failed", "I can no longer see it"))
        elif placed and not (motion.path or motion.execution.committed):
            self._divert(motion)

    def _divert(self, motion: _Motion) -> None:
        """Finds a new way, since things are no longer where they were."""
        run = motion.run
        assert run._primitive
        brake(self._physics)
        self._come_to_rest()
        scene = self._mirrored
        try:
            run = replace(run, before=scene, expected=self._performed(run._primitive, run.action, scene))
            motion.execution.divert(self._moves(run, ()))
        except RobotError as refusal:
            self._abort(Outcome("failed", str(refusal)))


def _check_size(scene: Scene) -> None:
    if len(solids(scene)) > MOST_THINGS:
        raise BadInput(f"A world under physics can have {MOST_THINGS} things at most.")


def _pose(thing: Thing | None) -> object:
    return thing and (thing.position, thing.orientation, thing.extent, thing.location)
