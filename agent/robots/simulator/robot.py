"""The simulated robot: the rules of a world, played out on a clock."""

from __future__ import annotations

import math
import threading
from collections import deque
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from typing import TypeAlias

from showtell.agent.robots import household, kinematics, standard
from showtell.agent.robots.domains import whole_domain, with_states
from showtell.agent.robots.protocol import DONE, RUNNING, STOPPED, Clock, Outcome, RobotError
from showtell.agent.robots.refusals import Refused, arguments, declaration
from showtell.agent.robots.simulator.view import View
from showtell.agent.robots.worlds import BRAKES_LOCKED, World
from showtell.grammar.frames import Holds, Vector
from showtell.grammar.walking import find
from showtell.lexicon.errors import BadInput
from showtell.lexicon.hints import hint
from showtell.task_memory.domain import Domain, joined
from showtell.task_memory.effects import bound
from showtell.task_memory.geometry import ORIGIN, box_of, plus
from showtell.task_memory.primitives import USUAL_SECONDS, Action, Primitive, holds, lacks
from showtell.task_memory.rotations import turned
from showtell.task_memory.scene import Gripper, Scene
from showtell.task_memory.situation import Situation
from showtell.task_memory.transitions import WorldState, fact

GRIPPER_HOME: Vector = (0.3, 0.0, 0.4)
KEPT_ACTIONS = 10_000

Transition: TypeAlias = Callable[[Scene, Action], Scene]
"""Gives the scene after an action, or raises `RobotError`."""


@dataclass(frozen=True, slots=True)
class Run:
    """An action that is under way, with the world's own ids, and the scenes that it leads from and to."""

    action: Action
    started: float
    due: float
    before: Scene
    expected: Scene
    _primitive: Primitive | None = None


class PlainSimulator:
    """A robot in a world, with no sensors. An action takes effect all at once, when it is polled after its time is up.

    Only `halt` may be called from other threads.
    """

    def __init__(self, world: World, clock: Clock, *, partial: bool = False) -> None:
        if not isinstance(world, World):
            raise BadInput(f"A simulator takes a World, not a {type(world).__name__}. load_world(name) gives one.")
        self.world = world
        self.clock = clock
        self._calendar_start = world.time
        self._adjectives = dict(world._adjectives)
        chores = household.beneath(world.domain)
        # Its actions are among the primitives, where a subclass or `add` can take their place.
        self.domain = replace(chores, actions=()).extended(world.domain or Domain())
        self._whole = whole_domain(joined(_built_in(world), chores.actions), self.domain)
        self._transitions: dict[tuple[str, str], Transition] = {}
        self._failures: dict[str, int] = {}
        self._finished: deque[Action] = deque(maxlen=KEPT_ACTIONS)
        self._lock = threading.Lock()
        self._run: Run | None = None
        self._outcome = DONE
        self.partial = partial
        self._view = View(partial)
        scene = with_states(world.scene, self._whole)
        base = box_of(scene.things[scene.robot_at]).centre if scene.robot_at else ORIGIN
        home = turned(GRIPPER_HOME, math.radians(scene.robot_heading or 0.0))
        scene = replace(scene, gripper=Gripper(position=plus(base, home), opening=kinematics.FULLY_OPEN))
        # Nothing is hidden from the simulator until an action senses it, so it goes by a domain with no actions.
        self._known = Situation(scene, domain=replace(self._whole, actions=()))
        self._state = WorldState.at_rest(self._situation(scene), clock.now())
        self._scene = self._view.of(scene)

    @property
    def primitives(self) -> Sequence[Primitive]:
        return self._whole.actions

    def scene(self) -> Scene:
        self.truth()
        return self._scene

    def start(self, action: Action) -> None:
        now, truth = self.clock.now(), self.truth()
        with self._lock:
            self._run = None
            try:
                primitive, action = declaration(self.primitives, action), self._in_true_ids(action)
                expected = self._performed(primitive, action, truth)
            except RobotError as refusal:
                self._outcome = Outcome("failed", str(refusal))
            else:
                self._run = Run(action, now, now + primitive.seconds, truth, expected, primitive)
                self._outcome = RUNNING

    def poll(self) -> Outcome:
        with self._lock:
            # The margin is for a clock that reaches the same moment by adding up smaller steps.
            if (run := self._run) is None or self.clock.now() < run.due - 1e-9:
                return self._outcome
            self._run = None
            self._outcome = Outcome("failed", "it did not work")
        outcome = self._finish(run)
        self._outcome = outcome
        return outcome

    def halt(self) -> None:
        self._abort(STOPPED)

    def _abort(self, outcome: Outcome) -> None:
        """Ends the running action, if there is one, with this outcome and no effect."""
        with self._lock:
            if self._run:
                self._run, self._outcome = None, outcome

    def add(self, primitive: Primitive, *, seconds: float = USUAL_SECONDS, rule: Transition | None = None) -> None:
        """Gives the robot another primitive. It has its declared effects, unless a `rule` says what it does.

        A rule gives the scene after the action, or raises `RobotError` with the reason why it fails.
        """
        primitive = primitive if seconds == USUAL_SECONDS else replace(primitive, seconds=seconds)
        self._whole = replace(self._whole, actions=joined(self._whole.actions, (primitive,)))
        self._transitions.pop((primitive.name, primitive.variant), None)
        if rule:
            self._transitions[primitive.name, primitive.variant] = rule

    @property
    def running(self) -> Run | None:
        return self._run

    def due(self) -> float | None:
        """The time on the clock at which the running action ends or a process takes effect, whichever is first."""
        moments = (run.due if (run := self._run) else None, self._state.due)
        return min((moment for moment in moments if moment is not None), default=None)

    def truth(self) -> Scene:
        """The whole world, under its own ids."""
        if (due := self._state.due) is not None and due <= self.clock.now() + 1e-9:
            self._take(self._state.situation.scene, self._state.at(self.clock.now()))
        return self._state.situation.scene

    def change(self, truth: Scene) -> None:
        """Puts the world in another state, as a person might."""
        if truth != self.truth():
            self._take(truth, self._state.at(self.clock.now()).changed(self._situation(truth)))

    def _take(self, before: Scene, state: WorldState) -> None:
        """Takes a state that processes have led to from a scene."""
        scene = kinematics.in_space(before, state.situation.scene)
        self._state = replace(state, situation=state.situation.of(scene))
        self._scene = self._view.of(scene)

    def _situation(self, scene: Scene) -> Situation:
        return self._known.of(scene)

    def _performed(self, primitive: Primitive, action: Action, scene: Scene) -> Scene:
        if transition := self._transitions.get((primitive.name, primitive.variant)):
            return transition(scene, action)
        return kinematics.performed(primitive, action, self._situation(scene))

    def fail(self, name: str, times: int = 1) -> None:
        """Makes the next tries of an action fail."""
        names = dict.fromkeys(primitive.name for primitive in self.primitives)
        if name not in names:
            raise BadInput(f'The robot has no action "{name}".{hint(name, names)}')
        self._failures[name] = max(times, 0)

    def take_finished(self) -> list[Action]:
        """The actions that have succeeded since the last call, in order and under the world's own ids."""
        finished = list(self._finished)
        self._finished.clear()
        return finished

    def _in_true_ids(self, action: Action) -> Action:
        ids = tuple(true for id in action.things if (true := self._view.true_id(id)))
        if len(ids) < len(action.things):
            raise Refused("I can no longer see it")
        return replace(action, things=ids)

    def _finish(self, run: Run) -> Outcome:
        action, primitive = run.action, run._primitive
        if self._failures.get(action.name):
            self._failures[action.name] -= 1
            slips = primitive is not None and primitive.grasps
            return Outcome("failed", "it slipped out of my gripper" if slips else "it did not work")
        try:
            truth = self.truth()
            self.change(run.expected if truth is run.before else self._redone(run, truth))
        except RobotError as refusal:
            return Outcome("failed", str(refusal))
        self._finished.append(action)
        return Outcome("done", value=self._sensed(primitive, action)) if primitive and primitive.senses else DONE

    def _redone(self, run: Run, truth: Scene) -> Scene:
        """What an action comes to in a scene that has changed since it began."""
        if run._primitive is None:
            return kinematics.gripper_at(truth, run.action.position or ORIGIN)
        return self._performed(run._primitive, run.action, truth)

    def _sensed(self, primitive: Primitive, action: Action) -> float | bool:
        first, truth = fact(bound(primitive.senses[0], *arguments(primitive, action))), self.truth()
        return truth.measures.get(first, 0.0) if first[0] in self._whole.measures else first in truth.facts


def _built_in(world: World) -> tuple[Primitive, ...]:
    """The everyday actions that the world's robot can do. It does not drive with its brakes locked."""

    def is_fitted(action: Primitive) -> bool:
        if holds(*BRAKES_LOCKED) in find(action.effects, Holds):
            return world.has_brakes
        return world.scene.mobile or not (action.needs_wheels or (action.placing and action.placing.relation == "at"))

    def braked(action: Primitive) -> Primitive:
        return replace(action, preconditions=(*action.preconditions, lacks(*BRAKES_LOCKED)))

    actions = filter(is_fitted, standard.DOMAIN.actions)
    return tuple(braked(action) if action.needs_wheels and world.has_brakes else action for action in actions)
