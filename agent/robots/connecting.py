"""The way in to each real robot, for programs and for the command line."""

from __future__ import annotations

import sys
from collections.abc import Sequence
from pathlib import Path

from showtell.agent.robots.domains import with_domain
from showtell.agent.robots.franka import DryArm, Franka, FrankyArm
from showtell.agent.robots.franka.hardware import GRASP_FORCE, SLOW
from showtell.agent.robots.ros import DryLink, Rosbridge, RosRobot, load_ros_config
from showtell.agent.robots.ros.rosbridge import CONNECTING_SECONDS
from showtell.agent.robots.sources import SceneSource
from showtell.agent.robots.worlds import World
from showtell.lexicon.errors import BadInput
from showtell.task_memory.geometry import Box
from showtell.task_memory.scene import Scene


def connect_franka(
    address: str = "",
    *,
    workspace: Sequence[Sequence[float]],
    world: World | None = None,
    detector: SceneSource | None = None,
    speed: float = SLOW,
    force: float = GRASP_FORCE,
    realtime: bool = True,
    dry_run: bool = False,
) -> Franka:
    """A Franka arm whose fingertips stay in the `workspace`: `((x0, x1), (y0, y1), (z0, z1))`, in metres."""
    try:
        (x0, x1), (y0, y1), (z0, z1) = workspace
        box = Box.between((x0, y0, z0), (x1, y1, z1))
    except (TypeError, ValueError) as error:
        raise BadInput("Give the workspace as three ranges, in metres: ((x0, x1), (y0, y1), (z0, z1)).") from error
    arm = DryArm(_say) if dry_run else FrankyArm(address, speed=speed, force=force, realtime=realtime)
    try:
        return Franka(arm, world or World(Scene()), box, detector)
    except BaseException:
        arm.disconnect()  # An arm takes one connection at a time.
        raise


def connect_ros(
    address: str = "",
    *,
    config: str | Path | None = None,
    world: World | None = None,
    domain: str | Path | None = None,
    timeout: float = CONNECTING_SECONDS,
    dry_run: bool = False,
) -> RosRobot:
    """A ROS 2 robot behind the rosbridge at `HOST[:PORT]`. `config` is the file that binds its actions.

    They are declared in the world's domain, or in a `domain` file that adds to that.
    """
    settings = load_ros_config(config, with_domain(world.domain if world else None, domain))
    link = DryLink(_say) if dry_run else Rosbridge(address, timeout=timeout)
    try:
        return RosRobot(link, config=settings, world=world)
    except BaseException:
        link.close()
        raise


def _say(line: str) -> None:
    sys.stderr.write(f"{line}\n")  # In one piece, since it comes from another thread than the console's lines.
