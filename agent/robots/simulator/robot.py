"""The simulated robot: the rules of a world, played out on a clock."""

from __future__ import annotations

import threading
from collections import deque
from collections.abc import Sequence
from dataclasses import dataclass, replace

from showtell.agent.robots import rules, standard
from showtell.agent.robots.protocol import DONE, RUNNING, STOPPED, Clock, Outcome, RobotError
from showtell.agent.robots.rules import RULES, Refused, Transition
from showtell.agent.robots.simulator.view import View
from showtell.agent.robots.worlds import BRAKES_LOCKED, World
from showtell.grammar.frames import Vector
from showtell.lexicon.errors import BadInput
from showtell.lexicon.hints import hint
from showtell.task_memory.effects import after
from showtell.task_memory.geometry import ORIGIN, box_of, plus
from showtell.task_memory.primitives import Action, Primitive, holds, lacks
from showtell.task_memory.scene import Gripper, Scene

DRIVING_SECONDS = 10.0
ACTION_SECONDS = 2.0
GRIPPER_HOME: Vector = (0.3, 0.0, 0.4)
KEPT_ACTIONS = 10_000

LOCK = Primitive(
    "lock",
    phrases=tuple(f"{verb} the brakes" for verb in ("lock", "apply", "engage", "set", "put on")),
    effects=(holds(*BRAKES_LOCKED),),
)
UNLOCK = Primitive(
    "unlock",
    phrases=tuple(f"{verb} the brakes" for verb in ("unlock", "release", "disengage", "take off")),
    effects=(lacks(*BRAKES_LOCKED),),
)


@dataclass(frozen=True, slots=True)
class Run:
    """An action that is under way, with the world's own ids, and the scenes that it leads from and to."""

    action: Action
    started: float
    due: float
    before: Scene
    expected: Scene


class PlainSimulator:
    """A robot in a world, with no sensors. An action takes effect all at once, when it is polled after its time is up.

    Only `halt` may be called from other threads.
    """

    def __init__(self, world: World, clock: Clock, *, partial: bool = False) -> None:
        if not isinstance(world, World):
            raise BadInput(f"A simulator takes a World, not a {type(world).__name__}. load_world(name) gives one.")
        self.world = world
        self.clock = clock
        self._adjectives = dict(world._adjectives)
        self._primitives = _built_in(world)
        self._rules = {(one.name, one.variant): RULES[one.name] for one in self._primitives}
        self._seconds = {("go", ""): DRIVING_SECONDS}
        self._failures: dict[str, int] = {}
        self._finished: deque[Action] = deque(maxlen=KEPT_ACTIONS)
        self._lock = threading.Lock()
        self._run: Run | None = None
        self._outcome = DONE
        self.partial = partial
        self._view = View(partial)
        scene = world.scene
        base = box_of(scene.things[scene.robot_at]).centre if scene.robot_at else ORIGIN
        self._truth = replace(scene, gripper=Gripper(position=plus(base, GRIPPER_HOME), opening=rules.FULLY_OPEN))
        self._scene = self._view.of(self._truth)

    @property
    def primitives(self) -> Sequence[Primitive]:
        return self._primitives

    def scene(self) -> Scene:
        return self._scene

    def start(self, action: Action) -> None:
        now, key = self.clock.now(), (action.name, action.variant)
        with self._lock:
            self._run = None
            try:
                action = self._in_true_ids(action)
                expected = self._rules[key](self._truth, action)
            except RobotError as refusal:
                self._outcome = Outcome("failed", str(refusal))
            else:
                self._run = Run(action, now, now + self._seconds.get(key, ACTION_SECONDS), self._truth, expected)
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

    def add(self, primitive: Primitive, *, seconds: float = ACTION_SECONDS, rule: Transition | None = None) -> None:
        """Gives the robot another primitive. It has its declared effects, unless a `rule` says what it does.

        A rule gives the scene after the action, or raises `RobotError` with the reason why it fails.
        """

        def as_declared(scene: Scene, action: Action) -> Scene:
            ids = dict(zip(primitive.parameters, action.things, strict=True))
            for name, id in ids.items():
                near = holds("reachable", name) in primitive.preconditions
                (rules.within_reach if near else rules.seen)(scene, id)
            return after(scene, primitive.bound(primitive.effects, ids))

        key = (primitive.name, primitive.variant)
        self._primitives = (*(one for one in self._primitives if (one.name, one.variant) != key), primitive)
        self._rules[key], self._seconds[key] = rule or as_declared, seconds

    @property
    def running(self) -> Run | None:
        return self._run

    def due(self) -> float | None:
        """The time on the clock at which the running action ends."""
        return run.due if (run := self._run) else None

    def truth(self) -> Scene:
        """The whole world, under its own ids."""
        return self._truth

    def change(self, truth: Scene) -> None:
        """Puts the world in another state, as a person might."""
        if truth != self._truth:
            self._truth, self._scene = truth, self._view.of(truth)

    def fail(self, name: str, times: int = 1) -> None:
        """Makes the next tries of an action fail."""
        names = dict.fromkeys(primitive.name for primitive in self._primitives)
        if name not in names:
            raise BadInput(f'The robot has no action "{name}".{hint(name, names)}')
        self._failures[name] = max(times, 0)

    def take_finished(self) -> list[Action]:
        """The actions that have succeeded since the last call, in order and under the world's own ids."""
        finished = list(self._finished)
        self._finished.clear()
        return finished

    def _in_true_ids(self, action: Action) -> Action:
        rules.check_declared(self._primitives, action)
        ids = tuple(true for id in action.things if (true := self._view.true_id(id)))
        if len(ids) < len(action.things):
            raise Refused("I can no longer see it")
        return replace(action, things=ids)

    def _finish(self, run: Run) -> Outcome:
        action = run.action
        if self._failures.get(action.name):
            self._failures[action.name] -= 1
            return Outcome("failed", "it slipped out of my gripper" if action.name == "pick" else "it did not work")
        try:
            undisturbed = self._truth is run.before
            self.change(run.expected if undisturbed else self._rules[action.name, action.variant](self._truth, action))
        except RobotError as refusal:
            return Outcome("failed", str(refusal))
        self._finished.append(action)
        return DONE


def _built_in(world: World) -> tuple[Primitive, ...]:
    primitives = (*standard.ARM, *standard.HANDLING)
    if world.has_brakes:
        braked = replace(standard.GO, preconditions=(*standard.GO.preconditions, lacks(*BRAKES_LOCKED)))
        return (*primitives, standard.PUT_AT, braked, LOCK, UNLOCK)
    return (*primitives, standard.PUT_AT, standard.GO) if world.scene.mobile else primitives
