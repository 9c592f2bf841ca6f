"""A Franka arm under MuJoCo's physics. Most other modules here need the `mujoco` extra."""

from __future__ import annotations

from importlib.util import find_spec
from pathlib import Path

from showtell.agent.robots.protocol import Clock, Robot, SimulatedClock
from showtell.agent.robots.worlds import World, load_world
from showtell.lexicon.errors import BadInput

PACKAGES = ("av", "franky_sim", "mink", "mujoco", "PIL")


def open_mujoco(
    world: World | Path | str | None = None,
    clock: Clock | None = None,
    *,
    partial: bool = False,
    video: Path | str | None = None,
) -> Robot:
    """The arm in a world, on simulated time unless a clock is given. A `video` is finished when the robot is closed."""
    if not all(map(find_spec, PACKAGES)):
        raise BadInput('An arm under physics needs the "mujoco" extra: pip install ".[mujoco]"')
    from showtell.agent.robots.mujoco.robot import MujocoArm

    arm = MujocoArm(
        world if isinstance(world, World) else load_world(world), clock or SimulatedClock(), partial=partial
    )
    if video is not None:
        from showtell.agent.robots.mujoco.video import Video

        arm.film(Video(Path(video)))
    return arm
