"""A user's own robot or detector, loaded by its name, with its slips told as theirs and in a line."""

from __future__ import annotations

import importlib
import inspect
import sys
import traceback
from collections.abc import Callable, Mapping, Sequence
from functools import partial
from pathlib import Path
from typing import Any

from showtell.agent.robots import simulator
from showtell.agent.robots.protocol import Clock, Outcome, Robot, RobotError
from showtell.agent.robots.sources import SceneSource
from showtell.agent.robots.worlds import World, load_world
from showtell.lexicon.errors import BadInput, ShowtellError
from showtell.lexicon.hints import hint
from showtell.task_memory.primitives import Action, Primitive
from showtell.task_memory.scene import Scene, Thing

_REQUIRED = ("primitives", "scene", "start", "poll", "halt")
_OPTIONAL = ("close", "measurements", "follow", "start_leading", "stop_leading", "work_gripper")


def own_robot(path: str, world: World | None, clock: Clock) -> Robot:
    robot = _made(path, world, clock)
    if not isinstance(robot, Robot):
        missing = [part for part in _REQUIRED if not hasattr(robot, part)]
        raise BadInput(f"{path} is not a robot: it lacks {', '.join(missing)}.")
    if slip := slip_in_primitives(robot.primitives):
        raise BadInput(f"{path} is not a robot: {slip}.")
    return robot


def guarded(robot: Robot) -> Robot:
    """The robot as the agent calls it. The built-in simulator's faults are Showtell's own, and are left to show."""
    return robot if type(robot).__module__.startswith(simulator.__name__) else _Guarded(robot)


def own_detector(path: str, world: World | None, clock: Clock) -> SceneSource:
    detector = _made(path, world, clock)
    if not isinstance(detector, SceneSource):
        raise BadInput(f"{path} is not a source of scenes: it lacks things().")
    return detector


def slip_in_primitives(primitives: object) -> str:
    """What is wrong with the form of a robot's `primitives`, if anything."""
    if not isinstance(primitives, Sequence):
        return f"its primitives must be a tuple or a list, not a {type(primitives).__name__}"
    for one in primitives:
        if not isinstance(one, Primitive):
            unpack = " (write *standard.ARM, with the star)" * isinstance(one, tuple)
            return f"among its primitives is a {type(one).__name__} in place of a Primitive{unpack}"
        for key in ("parameters", "phrases", "preconditions", "effects", "suits"):
            if not isinstance(getattr(one, key), tuple):
                return f'the {key} of "{one.name}" must be a tuple (a tuple of one needs a comma)'
    return ""


def slip_in_scene(scene: object) -> str:
    """What is wrong with the form of a robot's scene, if anything."""
    if not isinstance(scene, Scene):
        return f"scene() gave a {type(scene).__name__} in place of a Scene"
    if not isinstance(scene.things, Mapping) or not all(
        isinstance(thing, Thing) and thing.id == id for id, thing in scene.things.items()
    ):
        return "scene() must have each Thing under its own id, as Scene.of(*things) does"
    return ""


def _made(path: str, world: World | None, clock: Clock) -> object:
    """Calls the class or function, with the `world` and the `clock` if it has parameters of those names."""
    module_name, _, name = path.rpartition(":")
    if not module_name or module_name.endswith(".py"):
        raise BadInput(f'Write "{path}" as package.module:Class, with no .py. The current folder is searched too.')
    if str(Path.cwd()) not in sys.path:
        sys.path.append(str(Path.cwd()))
    try:
        module = importlib.import_module(module_name)
    except Exception as error:  # The user's own code may raise anything, and no traceback should reach them.
        raise BadInput(f'Cannot import "{module_name}": {type(error).__name__}: {error}') from error
    if not callable(make := getattr(module, name, None)):
        public = [key for key, value in vars(module).items() if callable(value) and not key.startswith("_")]
        raise BadInput(f'"{module_name}" has no class "{name}".{hint(name, public)}')
    try:
        wanted = inspect.signature(make).parameters
        given: dict[str, object] = {"clock": clock} if "clock" in wanted else {}
        if "world" in wanted and (world or wanted["world"].default is inspect.Parameter.empty):
            given["world"] = world or load_world()
        return make(**given)
    except ShowtellError:
        raise
    except Exception as error:
        raise RobotError(f"{path} could not be started: {_told(error)}") from error


def _told(error: Exception) -> str:
    """With the last line that ran in the user's file, which is the first that was called from here."""
    frames = traceback.extract_tb(error.__traceback__)[1:]
    own = [frame for frame in frames if frame.filename == frames[0].filename]
    where = f", at {Path(own[-1].filename).name}, line {own[-1].lineno}" if own else ""
    return f"{type(error).__name__}: {error}{where}"


class _Guarded:
    """The same robot, but whatever it raises or wrongly gives is a `RobotError` that names the method."""

    def __init__(self, robot: Robot) -> None:
        self._robot = robot
        self._checked: Scene | None = None
        self._fault: RobotError | None = None
        for name in _OPTIONAL:
            if hasattr(robot, name):
                setattr(self, name, self._measurements if name == "measurements" else partial(self._call, name))

    def __getattr__(self, name: str) -> Any:
        return getattr(self._robot, name)

    @property
    def primitives(self) -> Sequence[Primitive]:
        return self._robot.primitives

    def scene(self) -> Scene:
        scene: Scene = self._call("scene")
        if (scene is None or scene is not self._checked) and (slip := slip_in_scene(scene)):
            raise RobotError(f"my {slip}")
        self._checked = scene
        return scene

    def start(self, action: Action) -> None:
        self._fault = None
        self._call("start", action)

    def poll(self) -> Outcome:
        fault, self._fault = self._fault, None
        if fault:
            raise fault
        if not isinstance(outcome := self._call("poll"), Outcome):
            raise RobotError(f"my poll() gave a {type(outcome).__name__} in place of an Outcome")
        return outcome

    def halt(self) -> None:
        self._call("halt")

    def _measurements(self) -> Any:
        """Their fault fails the action at the next poll, which halts the robot."""
        try:
            return self._call("measurements")
        except RobotError as error:
            self._fault = error
            raise

    def _call(self, name: str, *arguments: object) -> Any:
        method: Callable[..., object] = getattr(self._robot, name)
        try:
            return method(*arguments)
        except RobotError:
            raise
        except ShowtellError as error:
            raise RobotError(str(error)) from error
        except Exception as error:
            raise RobotError(f"my {name}() raised {_told(error)}") from error
