"""Chooses among the ways to do an action: the first that the arm can reach, and in which nothing is hit."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import TypeAlias, assert_never

import mujoco

from showtell.agent.robots.franka.arm import WIDEST
from showtell.agent.robots.franka.steps import ArmStep, CloseFingers, MoveHand, OpenFingers
from showtell.agent.robots.mujoco.model import ARM_DOFS, JOINTS, Numbers, wxyz
from showtell.agent.robots.mujoco.physics import FLOOR, Physics, poses
from showtell.agent.robots.mujoco.trajectories import InverseKinematics, Trajectory
from showtell.agent.robots.mujoco.verdicts import described
from showtell.agent.robots.refusals import Refused
from showtell.demos.recording import Pose
from showtell.lexicon.immutable import immutable
from showtell.task_memory.geometry import load_of, minus, plus
from showtell.task_memory.rotations import inverse, product, rotated
from showtell.task_memory.scene import ROBOT, Scene

_PLAY = 0.014
"""Metres by which the fingers open wider than a thing. Opened fully, they would hit its neighbours."""
_LEAST_GAP = 0.0012
"""Between what moves and anything else. It is less than the height from which a thing is let go."""
_BERTH = 0.004
"""Between what is carried and all but its new support. A corner that passes closer may catch."""


@immutable
class Spread:
    """The fingers go to this opening."""

    width: float


Move: TypeAlias = Trajectory | Spread | CloseFingers


def rehearsed(ways: Iterable[Sequence[ArmStep]], scene: Scene, physics: Physics, ik: InverseKinematics) -> list[Move]:
    """The moves of the first way that works. Raises `Refused` with what is wrong with the best."""
    refusals: list[Refused] = []
    solved: dict[tuple[bytes, MoveHand], Trajectory] = {}
    data = mujoco.MjData(physics.model)
    for way in ways:
        try:
            return _Rehearsal(scene, physics, data, ik, solved).moves(way)
        except Refused as refusal:
            refusals.append(refusal)
    raise refusals[0]


class _Rehearsal:
    """Moves the arm, and what it carries, through a copy of the physics' state. Nothing else moves there."""

    def __init__(
        self,
        scene: Scene,
        physics: Physics,
        data: mujoco.MjData,
        ik: InverseKinematics,
        solved: dict[tuple[bytes, MoveHand], Trajectory],
    ) -> None:
        self._scene, self._physics, self._data, self._ik, self._solved = scene, physics, data, ik, solved
        self._joints = physics.joints
        data.qpos[:] = physics.data.qpos
        self._closely_met = {ROBOT, FLOOR}
        self._touching = self._near()
        self._carried: dict[str, Pose] = {}
        """With their poses as seen from the hand."""
        self._take(scene.gripper.holding)

    def moves(self, way: Sequence[ArmStep]) -> list[Move]:
        moves: list[Move] = []
        for support in (step.location for step in way if isinstance(step, OpenFingers) and step.location):
            self._closely_met |= {one.of for one in (support, *self._scene.supports(support.of))}
        for step, following in zip(way, [*way[1:], None], strict=False):
            match step:
                case MoveHand():
                    if isinstance(following, CloseFingers):
                        moves.append(self._spread(following.width + _PLAY))
                    moves.append(self._move(step))
                case OpenFingers():
                    width = 2 * float(self._data.qpos[JOINTS]) + _PLAY if step.position else WIDEST
                    moves.append(self._spread(width, checked=step.position is not None))
                    self._touching |= {frozenset((ROBOT, id)) for id in self._carried}
                    self._carried = {}
                case CloseFingers(thing, width):
                    self._data.qpos[JOINTS:ARM_DOFS] = width / 2
                    self._take(thing)
                    self._touching |= {pair for pair in self._near() if ROBOT not in pair}
                    moves.append(step)
                case _:
                    assert_never(step)
        return moves

    def _take(self, id: str | None) -> None:
        hand = self._physics.hand(self._data)
        back = inverse(hand.orientation)
        for each in (id, *(one.id for one in load_of(self._scene, id))) if id else ():
            if each in self._physics.loose:
                pose = self._physics.pose(each)
                offset = rotated(back, minus(pose.position, hand.position))
                self._carried[each] = Pose(offset, product(back, pose.orientation))

    def _spread(self, width: float, checked: bool = True) -> Spread:
        self._data.qpos[JOINTS:ARM_DOFS] = min(width, WIDEST) / 2
        if checked:
            self._check()
        return Spread(min(width, WIDEST))

    def _move(self, step: MoveHand) -> Trajectory:
        key = (self._joints.tobytes(), step)
        if key not in self._solved:
            self._solved[key] = self._ik.trajectory(self._joints, step.path, step.phase)
        trajectory = self._solved[key]
        # A taught motion may be meant to touch things.
        for joints in trajectory.knots[1:] if trajectory.eased else ():
            self._pose(joints)
            self._check()
        self._joints = trajectory.knots[-1]
        return trajectory

    def _pose(self, joints: Numbers) -> None:
        self._data.qpos[:JOINTS] = joints
        mujoco.mj_kinematics(self._physics.model, self._data)
        hand = self._physics.hand(self._data)
        for id, pose in self._carried.items():
            position = plus(hand.position, rotated(hand.orientation, pose.position))
            orientation = product(hand.orientation, pose.orientation)
            poses(self._data)[self._physics.loose[id]] = [*position, *wxyz(orientation)]

    def _near(self) -> set[frozenset[str]]:
        found = self._physics.overlaps(self._data, -_BERTH)
        return {pair for pair, depth in found if depth > -_LEAST_GAP or not pair & self._closely_met}

    def _check(self) -> None:
        ours = {ROBOT, *self._carried}
        for pair in sorted(self._near(), key=sorted):
            if pair in self._touching or not pair & ours or (pair <= ours and len(pair) == 2):
                continue
            if pair == {ROBOT}:
                raise Refused("my arm would be in its own way")
            (other,) = pair - ours
            obstacle = "the floor" if other == FLOOR else described(self._scene.things[other])
            raise Refused(f"{'my hand' if ROBOT in pair else 'it'} would hit {obstacle}")
