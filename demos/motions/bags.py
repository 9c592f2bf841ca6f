"""Reads a led run from a ROS bag: a pose, from a topic or from tf, and a wrench. It needs the `bags` extra."""

from __future__ import annotations

from collections.abc import Collection, Iterator, Mapping, Sequence
from importlib.util import find_spec
from pathlib import Path
from typing import TYPE_CHECKING, Any, NamedTuple

from showtell.demos.motions.topics import Malformed, check_named, chosen, merged
from showtell.demos.recording import MOST_SAMPLES, Pose, Recording, Sample
from showtell.grammar.frames import Vector
from showtell.lexicon.errors import BadInput, ShowtellError
from showtell.task_memory.geometry import plus
from showtell.task_memory.rotations import product, rotated

if TYPE_CHECKING:
    from rosbags.highlevel import AnyReader

_POSES = ("Pose", "PoseStamped", "PoseWithCovarianceStamped", "Odometry", "Transform", "TransformStamped")
_WRENCHES = ("Wrench", "WrenchStamped")
_ORIGIN = Pose((0.0, 0.0, 0.0))


class _Link(NamedTuple):
    """A frame's pose in its parent."""

    parent: str
    child: str
    pose: Pose


def read_bag(path: Path, wanted: Collection[str] = ()) -> Recording:
    """Times are those at which the messages were recorded, which every topic has."""
    if not find_spec("rosbags"):
        raise ShowtellError('ROS bags need the bags extra: pip install ".[bags]"')
    from rosbags.highlevel import AnyReader
    from rosbags.typesys import Stores, get_typestore

    try:
        # Bags from before ROS 2 Iron do not define their own types.
        with AnyReader([path], default_typestore=get_typestore(Stores.ROS2_HUMBLE)) as bag:
            samples = merged(list(_samples(bag, wanted)))
    except Malformed as error:
        raise BadInput(f"{path}: {error}") from None
    except Exception as error:  # A broken bag gives the errors of SQLite, of each decompressor, and of plain Python.
        raise BadInput(f"{path}: it is cut off, or is not a ROS bag ({str(error)[:200].rstrip('.')}).") from error
    if not samples:
        raise BadInput(f"{path}: that frame does not move in it.")
    return Recording(str(path), "gripper", samples=samples)


def _samples(bag: AnyReader, wanted: Collection[str]) -> Iterator[Sample]:
    poses, wrenches = _topics(bag, _POSES), _topics(bag, _WRENCHES)
    tf = []
    if not poses or any(name.strip("/").startswith("tf") for name in wanted):
        tf = [(time, _links(message)) for time, message in _messages(bag, _topics(bag, ["TFMessage"]))]
    chains = _chains(tf, wanted)
    check_named(wanted, [*poses, *chains, *wrenches])
    if (pose := chosen("pose", [*poses, *chains], wanted)) is None:
        raise Malformed(f"no topic holds a pose or a frame that moves. It has: {', '.join([*bag.topics][:20])}.")
    if pose in chains:
        yield from _along(chains[pose], tf)
    else:
        yield from _poses(bag, pose)
    if wrench := chosen("wrench", wrenches, wanted):
        for time, message in _messages(bag, [wrench]):
            felt = getattr(message, "wrench", message)
            yield Sample(time, wrench=(*_vector(felt.force), *_vector(felt.torque)))


def _topics(bag: AnyReader, types: Collection[str]) -> list[str]:
    return [name for name, each in bag.topics.items() if each.msgcount and str(each.msgtype).split("/")[-1] in types]


def _messages(bag: AnyReader, topics: Collection[str]) -> Iterator[tuple[float, Any]]:
    connections = [each for each in bag.connections if each.topic in topics]
    if sum(each.msgcount for each in connections) > MOST_SAMPLES:
        raise Malformed(f"there are more than {MOST_SAMPLES:,} messages in {', '.join(topics)}, which is the limit.")
    for connection, nanoseconds, data in bag.messages(connections) if connections else ():
        yield nanoseconds / 1e9, bag.deserialize(data, connection.msgtype)


def _poses(bag: AnyReader, topic: str) -> Iterator[Sample]:
    first = None
    for time, message in _messages(bag, [topic]):
        frames = (message.header.frame_id if hasattr(message, "header") else "", getattr(message, "child_frame_id", ""))
        if (first := first or frames) != frames:
            raise Malformed(f"{topic} mixes frames: {' '.join(first).strip()}, and {' '.join(frames).strip()}.")
        yield Sample(time, _pose(message))


def _vector(message: Any) -> Vector:
    return (message.x, message.y, message.z)


def _pose(message: Any) -> Pose:
    """Each of the types wraps a plain pose or transform, once or twice."""
    if inner := getattr(message, "pose", None) or getattr(message, "transform", None):
        return _pose(inner)
    is_pose = hasattr(message, "position")
    at, turn = (message.position, message.orientation) if is_pose else (message.translation, message.rotation)
    return Pose(_vector(at), (*_vector(turn), turn.w))


def _links(message: Any) -> list[_Link]:
    return [_Link(t.header.frame_id.strip("/"), t.child_frame_id.strip("/"), _pose(t)) for t in message.transforms]


def _chains(tf: Sequence[tuple[float, list[_Link]]], wanted: Collection[str]) -> dict[str, list[str]]:
    """By the name /tf/BASE/FRAME, the frames from that one up to the base: each link that moves, and those wanted."""
    last = {link.child: link for _, links in tf for link in links}
    moving = {link.child for _, links in tf for link in links if link != last[link.child]}
    names = {name.strip("/") for name in wanted}
    chains = {}
    for child in last:
        chain = [child]
        while (base := last[chain[-1]].parent) not in chain:
            if f"tf/{base}/{child}" in names or (len(chain) == 1 and child in moving):
                chains[f"/tf/{base}/{child}"] = [*chain]
            if base not in last:
                break
            chain.append(base)
    return chains


def _along(chain: Sequence[str], tf: Sequence[tuple[float, list[_Link]]]) -> Iterator[Sample]:
    """A pose whenever a link of the chain is published. A link that never changes holds from the start."""
    seen: dict[str, set[Pose]] = {frame: set() for frame in chain}
    for link in (link for _, links in tf for link in links if link.child in seen):
        seen[link.child].add(link.pose)
    latest = {frame: poses.pop() for frame, poses in seen.items() if len(poses) == 1}
    moving = seen.keys() - latest.keys()
    for time, links in tf:
        if news := {link.child: link.pose for link in links if link.child in moving}:
            latest |= news
            if len(latest) == len(chain):
                yield Sample(time, _composed(chain, latest))


def _composed(chain: Sequence[str], poses: Mapping[str, Pose]) -> Pose:
    pose = _ORIGIN
    for outer in (poses[frame] for frame in chain):
        position = plus(outer.position, rotated(outer.orientation, pose.position))
        pose = Pose(position, product(outer.orientation, pose.orientation))
    return pose
