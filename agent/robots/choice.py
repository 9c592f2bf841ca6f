"""The command-line options that choose a robot, and the robot that they ask for."""

from __future__ import annotations

import argparse
from pathlib import Path

from showtell.agent.robots import standard
from showtell.agent.robots.domains import bundled_domains, load_domain, whole_domain
from showtell.agent.robots.mujoco import open_mujoco
from showtell.agent.robots.own import own_detector, own_robot
from showtell.agent.robots.protocol import Clock, Robot, WallClock
from showtell.agent.robots.simulator.sensors import Simulator
from showtell.agent.robots.sources import SceneSource
from showtell.agent.robots.worlds import DEFAULT_WORLD, World, bundled_worlds, load_world
from showtell.lexicon.errors import BadInput
from showtell.lexicon.hints import hint
from showtell.task_memory.domain import Domain
from showtell.task_memory.scene import Scene

SIMULATOR_NAMES = ("sim", "simulator")
_OWN_OPTIONS = {
    "sim": ("partial",),
    "mujoco": ("partial", "video"),
    "franka": (
        *("address", "dry_run", "workspace", "speed", "force", "no_realtime"),
        *("detector", "calibration", "camera", "marker_size"),
    ),
    "ros": ("address", "dry_run", "config"),
}


def add_options(parser: argparse.ArgumentParser) -> None:
    group = parser.add_argument_group("the robot and its world")
    group.add_argument(
        "--world",
        metavar="FILE",
        help=f"a world file, or one of {', '.join(bundled_worlds())} (in the simulator, {DEFAULT_WORLD} by default)",
    )
    add_domain_option(group)
    group.add_argument(
        "--robot",
        metavar="NAME",
        default="sim",
        help="sim (the default), mujoco, franka, ros, or your own package.module:Class",
    )
    group.add_argument(
        "--partial", action="store_true", help="the simulated robot sees only what is in view, under ids that change"
    )
    group.add_argument("--video", metavar="FILE", type=Path, help="mujoco: film the run, as .mp4, .webm or .webp")
    real = parser.add_argument_group("a real robot")
    real.add_argument("--address", metavar="HOST", help="the Franka's address, or rosbridge's HOST[:PORT]; no default")
    real.add_argument("--dry-run", action="store_true", help="say each motion and its target, and connect to nothing")
    real.add_argument("--config", metavar="FILE", type=Path, help="ros: its topics, services and actions")
    real.add_argument(
        "--workspace",
        nargs=6,
        type=float,
        metavar=("X0", "X1", "Y0", "Y1", "Z0", "Z1"),
        help="franka: the box, in metres, that the fingertips must stay in",
    )
    real.add_argument("--speed", type=float, metavar="SHARE", help="franka: the share of its full speed (0.1)")
    real.add_argument("--force", type=float, metavar="NEWTONS", help="franka: the force of a grasp, 30 to 70 (30)")
    real.add_argument("--no-realtime", action="store_true", help="franka: do without a real-time kernel")
    real.add_argument("--detector", metavar="MODULE:CLASS", help="franka: your own source of scenes")
    real.add_argument("--calibration", metavar="FILE", type=Path, help="franka: find things by their markers")
    real.add_argument("--camera", metavar="N", type=int, help="franka: the camera that sees the markers (0)")
    real.add_argument("--marker-size", metavar="METRES", type=float, help="franka: the side of a marker (0.04)")


def add_domain_option(parser: argparse._ActionsContainer) -> None:
    parser.add_argument("--domain", metavar="FILE", help=f"a domain file, or one of {', '.join(bundled_domains())}")


def own_domain(args: argparse.Namespace) -> Domain | None:
    """What the world's domain file and `--domain` declare."""
    if getattr(args, "world", None):
        return load_world(args.world, args.domain).domain
    return load_domain(args.domain) if args.domain else None


def domain_for(args: argparse.Namespace) -> Domain:
    """All that a user's own robot, or else the usual one, can do in the domain that the options name. Nothing moves."""
    if not args.robot:
        return whole_domain(standard.EVERY, own_domain(args))
    robot = own_robot(args.robot, None, WallClock())
    try:
        return whole_domain(robot.primitives, own_domain(args) or getattr(robot, "domain", None))
    finally:
        getattr(robot, "close", lambda: None)()


def is_simulated(args: argparse.Namespace) -> bool:
    """Whether the options ask for one of the simulators, the only robots that can run on simulated time."""
    return args.robot.lower() in (*SIMULATOR_NAMES, "mujoco")


def open_robot(args: argparse.Namespace, clock: Clock) -> Robot:
    name = "sim" if args.robot.lower() in SIMULATOR_NAMES else args.robot.lower()
    if name not in _OWN_OPTIONS and ":" not in name:
        own = "Name one of your own as package.module:Class."
        raise BadInput(f'There is no robot called "{args.robot}".{hint(name, _OWN_OPTIONS)} {own}')
    # An option that did nothing could be taken for a limit that holds, so none is ignored.
    for option in sorted({one for options in _OWN_OPTIONS.values() for one in options} - {*_OWN_OPTIONS.get(name, ())}):
        if (value := getattr(args, option, None)) is not None and value is not False:
            robots = " or ".join(robot for robot, options in _OWN_OPTIONS.items() if option in options)
            raise BadInput(f"--{option.replace('_', '-')} is only for --robot {robots}.")
    world = load_world(args.world, args.domain) if args.world else None
    if name == "sim":
        return Simulator(world or load_world(None, args.domain), clock, partial=args.partial)
    if name == "mujoco":
        return open_mujoco(world or load_world(None, args.domain), clock, partial=args.partial, video=args.video)
    if name not in _OWN_OPTIONS:
        return own_robot(args.robot, world, clock)
    if not (args.address or args.dry_run):
        raise BadInput(f"--robot {name} needs --address, as there is no default one. --dry-run needs none.")
    return _franka(args, world, clock) if name == "franka" else _ros(args, world)


def _franka(args: argparse.Namespace, world: World | None, clock: Clock) -> Robot:
    from showtell.agent.robots.connecting import connect_franka

    if (domain := own_domain(args)) and domain.actions:
        raise BadInput(
            f'--robot franka cannot do "{domain.actions[0].name}". Its domain may have no actions of its own.'
        )
    if args.workspace is None:
        raise BadInput("--robot franka needs --workspace X0 X1 Y0 Y1 Z0 Z1: the box that the gripper must stay in.")
    if not (args.world or args.detector):
        raise BadInput("--robot franka needs a --world that says what is on your table, or a --detector.")
    x0, x1, y0, y1, z0, z1 = args.workspace
    return connect_franka(
        args.address or "",
        workspace=((x0, x1), (y0, y1), (z0, z1)),
        world=world,
        detector=_source(args, world, clock),
        realtime=not args.no_realtime,
        dry_run=args.dry_run,
        **{key: value for key in ("speed", "force") if (value := getattr(args, key)) is not None},
    )


def _source(args: argparse.Namespace, world: World | None, clock: Clock) -> SceneSource | None:
    if args.detector and args.calibration:
        raise BadInput("Choose one source of scenes: --detector, or markers with --calibration.")
    if args.calibration:
        try:
            from showtell.agent.robots.markers import MarkerSource
        except ImportError as error:
            raise BadInput('Finding markers needs the "vision" extra: pip install ".[vision]"') from error
        if args.marker_size is not None and not 0 < args.marker_size < 1:
            raise BadInput(f"--marker-size is in metres, above 0 and under 1, not {args.marker_size:g}.")
        size = {"size": args.marker_size} if args.marker_size else {}
        return MarkerSource.opened(world or World(Scene()), args.camera or 0, args.calibration, **size)
    if args.camera is not None or args.marker_size is not None:
        raise BadInput("Finding markers needs --calibration FILE, which `showtell calibrate` writes.")
    return own_detector(args.detector, world, clock) if args.detector else None


def _ros(args: argparse.Namespace, world: World | None) -> Robot:
    from showtell.agent.robots.connecting import connect_ros

    domain = None if world else args.domain  # A world has been loaded with it.
    return connect_ros(args.address or "", config=args.config, world=world, domain=domain, dry_run=args.dry_run)
