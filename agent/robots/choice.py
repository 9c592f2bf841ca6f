"""The command-line options that choose a robot, and the robot that they ask for."""

from __future__ import annotations

import argparse
import importlib
import inspect
import sys
from pathlib import Path

from agent.robots.documents import hint
from agent.robots.protocol import Clock, Robot, RobotError
from agent.robots.simulator import Simulator
from agent.robots.worlds import DEFAULT_WORLD, bundled_worlds, load_world
from lexicon.errors import BadInput, ShowtellError

SIMULATOR_NAMES = ("sim", "simulator")


def add_options(parser: argparse.ArgumentParser) -> None:
    group = parser.add_argument_group("the robot and its world")
    group.add_argument(
        "--world",
        metavar="FILE",
        help=f"a world file, or one of {', '.join(bundled_worlds())} (in the simulator, {DEFAULT_WORLD} by default)",
    )
    group.add_argument(
        "--robot",
        metavar="NAME",
        default="sim",
        help="sim (the default), franka, ros, or your own package.module:Class",
    )
    group.add_argument(
        "--partial", action="store_true", help="the simulated robot sees only what is in view, under ids that change"
    )


def is_simulated(args: argparse.Namespace) -> bool:
    """Whether the options ask for the built-in simulator, the one robot that can run on simulated time."""
    return args.robot.lower() in SIMULATOR_NAMES


def open_robot(args: argparse.Namespace, clock: Clock) -> Robot:
    if is_simulated(args):
        return Simulator(load_world(args.world), clock, partial=args.partial)
    if args.partial:
        raise BadInput("--partial is a setting of the built-in simulator, and cannot be used with another robot.")
    if ":" in args.robot:
        return _users_robot(args, clock)
    raise BadInput(
        f'There is no robot called "{args.robot}".{hint(args.robot, ("sim", "franka", "ros"))}'
        " Name one of your own as package.module:Class."
    )


def _users_robot(args: argparse.Namespace, clock: Clock) -> Robot:
    """Calls the class or function, with the `world` and the `clock` if it has parameters of those names."""
    module_name, _, name = args.robot.partition(":")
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
        if "world" in wanted and (args.world or wanted["world"].default is inspect.Parameter.empty):
            given["world"] = load_world(args.world)
        robot = make(**given)
    except ShowtellError:
        raise
    except Exception as error:
        raise RobotError(f"{args.robot} could not be started: {type(error).__name__}: {error}") from error
    if not isinstance(robot, Robot):
        missing = [part for part in ("primitives", "scene", "start", "poll", "halt") if not hasattr(robot, part)]
        raise BadInput(f"{args.robot} is not a robot: it lacks {', '.join(missing)}.")
    return robot
