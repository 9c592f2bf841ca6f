"""The running physics: the arm's servos, what its wrist and fingers feel, and what touches what."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Collection, Iterator
from dataclasses import dataclass
from itertools import count
from typing import Any

import mujoco
import numpy as np

from showtell.agent.robots.mujoco import model as models
from showtell.agent.robots.mujoco.model import ARM_DOFS, FINGERS, FINGERTIPS, HOME, JOINTS, Numbers, xyzw
from showtell.demos.geometry import vector
from showtell.demos.motions import RATE
from showtell.demos.motions.anomalies import GRAVITY
from showtell.demos.recording import Pose
from showtell.task_memory.scene import ROBOT, Scene, Thing

PERIOD = 1 / RATE
FLOOR = ""
"""Stands for the floor among the ids of things, as `ROBOT` does for the arm."""
SQUEEZING = -2 * models.GRIP_FORCE / models.GRIP_STIFFNESS
"""The fingers press with their full force when their servo aims this far past where they are."""
_STEPS = round(PERIOD / models.TIMESTEP)
_LAG = 0.1
"""Seconds by which the model's joint servos trail a moving target: their damping over their stiffness."""
_STILL = np.array([0.002, 0.002, 0.002, 0.03, 0.03, 0.03])
_STILL_PERIODS = 4
_SLACK = 0.002
_OVERLAP = 0.004
_MOST_RAISINGS = 1000


@dataclass(frozen=True, slots=True, eq=False)
class Snapshot:
    """All that a picture needs. `things` is the same object for as long as the model is the same."""

    number: int
    time: float
    things: tuple[Thing, ...]
    floor: float
    qpos: Numbers


class Physics:
    """Time passes by `step`, one control period at a time."""

    def __init__(self, scene: Scene) -> None:
        self.joints, self.speeds = HOME[:JOINTS].copy(), np.zeros(JOINTS)
        """What the servos are told."""
        self._speeds = self.speeds
        self.fingers = float(HOME[JOINTS])
        self.push = np.zeros(3)
        """A force that someone puts on the hand."""
        self.watchers: list[Callable[[Snapshot], None]] = []
        self._numbers = count()
        self._floor = models.floor_of(models.solids(scene))
        self._build(scene)
        self.data.qpos[:ARM_DOFS], self.data.ctrl[:] = HOME, HOME[: JOINTS + 1]
        self._unbury(self.loose)

    def _build(self, scene: Scene) -> None:
        self._things = models.solids(scene)
        self.model: Any = models.specified(self._things, self._floor).compile()
        self.data: Any = mujoco.MjData(self.model)
        first = self.model.nbody - len(self._things)
        self._owners = [FLOOR, *[ROBOT] * (first - 1), *(thing.id for thing in self._things)]
        self.loose = {one.id: number for number, one in enumerate(filter(models.is_loose, self._things))}
        """Each thing that physics moves, with its row in `poses` and `velocities`."""
        self._hand = [self.model.body(name).id for name in ("hand", *FINGERS)]
        self._site = self.model.site(FINGERTIPS).id
        self._still = 0

    def load(self, scene: Scene, placed: Collection[str]) -> None:
        """Takes on another scene. The arm goes on as it was, and so does each thing that has not been `placed`."""
        old, rows = self.data, self.loose
        self._build(scene)
        data = self.data
        data.time, data.ctrl[:] = old.time, old.ctrl
        data.qpos[:ARM_DOFS], data.qvel[:ARM_DOFS] = old.qpos[:ARM_DOFS], old.qvel[:ARM_DOFS]
        for id, row in self.loose.items():
            if id in rows and id not in placed:
                poses(data)[row], velocities(data)[row] = poses(old)[rows[id]], velocities(old)[rows[id]]
        self._unbury([id for id in self.loose if id in placed or id not in rows])

    def _unbury(self, ids: Collection[str]) -> None:
        """A thing that is put where another is goes on top of it, since the two would fly apart."""
        rank = {id: (poses(self.data)[self.loose[id]][2], self.loose[id]) for id in ids}
        for _ in range(_MOST_RAISINGS):
            rises = {
                max(pair & rank.keys(), key=rank.__getitem__): depth
                for pair, depth in self.overlaps(self.data, _OVERLAP)
                if pair & rank.keys()
            }
            if not rises:
                break
            for id, depth in rises.items():
                poses(self.data)[self.loose[id]][2] += depth
        mujoco.mj_forward(self.model, self.data)
        self._show()

    def step(self) -> None:
        model, data = self.model, self.data
        # The servos aim ahead by what speed and inertia would cost them, or the hand would overshoot by millimetres.
        accelerations, torques = np.zeros((2, model.nv))
        accelerations[:JOINTS], self._speeds = (self.speeds - self._speeds) / PERIOD, self.speeds
        mujoco.mj_mulM(model, data, torques, accelerations)
        aims = self.joints + _LAG * self.speeds + torques[:JOINTS] / model.actuator_gainprm[:JOINTS, 0]
        change = (np.append(aims, self.fingers) - data.ctrl) / _STEPS
        data.xfrc_applied[self._hand[0], :3] = self.push
        for _ in range(_STEPS):
            data.ctrl += change
            mujoco.mj_step(model, data)
        is_still = np.abs(data.qvel[:ARM_DOFS]).max() < _STILL[0] and (np.abs(velocities(data)) < _STILL).all()
        self._still = self._still + 1 if is_still else 0
        self._show()

    def _show(self) -> None:
        self.snapshot = Snapshot(next(self._numbers), self.data.time, self._things, self._floor, self.data.qpos.copy())
        for watcher in self.watchers:
            watcher(self.snapshot)

    def let_go(self) -> None:
        """Parts the fingers just enough."""
        self.fingers = self.opening / 2 + _SLACK

    def stir(self) -> None:
        """Has it count as at rest only once that has been seen anew."""
        self._still = 0

    @property
    def at_rest(self) -> bool:
        return self._still >= _STILL_PERIODS

    def pose(self, id: str) -> Pose:
        row = poses(self.data)[self.loose[id]]
        return Pose(vector(row[:3].round(5)), xyzw(row[3:]))

    def hand(self, data: Any = None) -> Pose:
        """The point between the fingertips."""
        data = data or self.data
        return Pose(vector(data.site_xpos[self._site].round(5)), xyzw(data.xquat[self._hand[0]]))

    @property
    def opening(self) -> float:
        return max(round(float(self.data.qpos[JOINTS:ARM_DOFS].sum()), 5), 0.0)

    @property
    def lag(self) -> float:
        """Radians by which a joint is furthest from where it is told to be."""
        return float(np.abs(self.data.qpos[:JOINTS] - self.joints).max())

    def wrench(self) -> Numbers:
        """What the world exerts on the hand and its fingers, about the fingertips."""
        data = self.data
        mujoco.mj_rnePostConstraint(self.model, data)
        torque, force = data.cfrc_ext[self._hand].sum(axis=0).reshape(2, 3)
        lever = data.subtree_com[self.model.body_rootid[self._hand[0]]] - data.site_xpos[self._site]
        return np.concatenate([force, torque + np.cross(lever, force)])

    def gripped(self) -> str | None:
        """The loose thing that the fingers are closing on, and both touch."""
        if 2 * self.fingers >= self.opening:
            return None
        pairs = self.model.geom_bodyid[self.data.contact.geom].tolist()
        left, right = ({self._owners[sum(pair) - one] for pair in pairs if one in pair} for one in self._hand[1:])
        return min(left & right & self.loose.keys(), default=None)

    def load_weight(self) -> float | None:
        """In kilograms, by the pull on the hand, if what it holds hangs still and free."""
        if not (held := self.gripped()) or any(up > 0 for id, up in self.bearing()[held].items() if id != ROBOT):
            return None
        return round(max(-float(self.wrench()[2]), 0.0) / GRAVITY, 3)

    def bearing(self) -> dict[str, dict[str, float]]:
        """For each thing, the upward force in newtons from each that it touches."""
        borne: dict[str, dict[str, float]] = defaultdict(lambda: defaultdict(float))
        contacts, force = self.data.contact, np.zeros(6)
        for number, bodies in enumerate(self.model.geom_bodyid[contacts.geom].tolist()):
            mujoco.mj_contactForce(self.model, self.data, number, force)
            first, second = (self._owners[body] for body in bodies)
            upward = float(force[:3] @ contacts.frame[number][2::3])
            borne[second][first] += upward
            borne[first][second] -= upward
        return borne

    def overlaps(self, data: Any, depth: float) -> Iterator[tuple[frozenset[str], float]]:
        """What is sunk in what by more than this, and by how much. A depth below zero is a gap."""
        options = self.model.opt
        flags, options.o_margin = options.enableflags, max(-depth, 0.0)
        options.enableflags |= int(mujoco.mjtEnableBit.mjENBL_OVERRIDE)
        mujoco.mj_kinematics(self.model, data)
        mujoco.mj_collision(self.model, data)
        options.enableflags = flags
        contacts = data.contact
        for number in np.flatnonzero(contacts.dist < -depth):
            bodies = self.model.geom_bodyid[contacts.geom[number]]
            yield frozenset(self._owners[body] for body in bodies), -float(contacts.dist[number])


def poses(data: Any) -> Numbers:
    """A row for each loose thing: its position, and then its quaternion with w first."""
    rows: Numbers = data.qpos[ARM_DOFS:].reshape(-1, 7)
    return rows


def velocities(data: Any) -> Numbers:
    rows: Numbers = data.qvel[ARM_DOFS:].reshape(-1, 6)
    return rows
