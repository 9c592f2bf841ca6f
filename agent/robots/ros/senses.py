"""What a ROS robot knows of its surroundings: its pose, the scene topic, and the effects of what it has done."""

from __future__ import annotations

import math
import time
from collections.abc import Iterable
from dataclasses import replace
from typing import Any

import msgspec

from showtell.agent.robots.protocol import RobotError
from showtell.agent.robots.ros.config import Navigation, RosConfig
from showtell.agent.robots.ros.facts import read_facts
from showtell.agent.robots.worlds import Ids, read_things
from showtell.grammar.frames import Condition, Vector
from showtell.lexicon.errors import BadInput
from showtell.task_memory.documents import MAX_NUMBER, Document, parse_document
from showtell.task_memory.effects import after
from showtell.task_memory.geometry import box_of
from showtell.task_memory.scene import Gripper, Scene

ARRIVED = 0.75
"""Metres from its goal within which the robot is there. Nav2's own tolerance is 0.25 unless it is set otherwise."""
LAG = 0.5
"""Seconds for which an action's declared effects count for more than a scene message, which may be older than they."""
_NOTICEABLE = 0.05


class _SceneMessage(msgspec.Struct, frozen=True):
    things: Document | None = None
    holding: Document | None = None
    facts: Document | None = None
    complete: bool = False


class Senses:
    """Messages come on the link's thread. What is wrong with one is raised once, when the agent asks for the scene."""

    def __init__(self, known: Scene, config: RosConfig) -> None:
        self._known, self._topic = known.things, config.scene_topic
        self._navigation = config.navigation or Navigation()
        self._scene = replace(
            known,
            mobile=config.navigation is not None,
            robot_at=None,
            facts=known.facts | config.facts,
            complete=config.scene_topic is None,
        )
        self._message: str | None = None
        self._read: str | None = None
        self._complaint = ""
        self._wrong_pose = self._pose_complaint = ""
        self._deaf_until = 0.0
        self.position: Vector | None = None

    def hear_pose(self, message: Any) -> None:
        """From a PoseStamped, a PoseWithCovarianceStamped or an Odometry."""
        try:
            frame = message.get("header", {}).get("frame_id", "").lstrip("/")
            while "pose" in message:
                message = message["pose"]
            x, y = (float(message["position"][axis]) for axis in "xy")
        except (AttributeError, LookupError, TypeError, ValueError, OverflowError):
            self._wrong_pose = "gives something that is not a pose"
            return
        if frame not in ("", self._navigation.frame.lstrip("/")):
            # A spot that was named in one frame would be driven to in the other.
            self._wrong_pose = (
                f"gives poses in the frame {frame[:40]!r}, and my goals are in {self._navigation.frame!r}"
            )
        elif abs(x) <= MAX_NUMBER and abs(y) <= MAX_NUMBER:
            self.position, self._wrong_pose = (x, y, 0.0), ""
        else:
            self._wrong_pose = "gives a position that is on no map"

    def hear_scene(self, message: Any) -> None:
        text = message.get("data") if isinstance(message, dict) else None
        self._message = text if isinstance(text, str) else ""

    def scene(self, driving: bool) -> Scene:
        """During a drive the robot is at no place, so that passing through one does not count as going there."""
        if (wrong := self._wrong_pose) and wrong != self._pose_complaint:
            self._pose_complaint = wrong
            raise RobotError(f"I cannot tell where I am, as {self._navigation.pose_topic} {wrong}")
        message = self._message
        if message is not None and message != self._read and time.monotonic() >= self._deaf_until:
            self._read = message
            try:
                self._scene, self._complaint = self._reported(message), ""
            except BadInput as error:
                if str(error) != self._complaint:
                    self._complaint = str(error)
                    raise RobotError(f"I cannot read the scene in {error}") from error
        scene, position = self._scene, self.position
        if position and scene.robot_position and math.dist(position, scene.robot_position) < _NOTICEABLE:
            position = scene.robot_position
        place = None if driving or position is None else _place_at(scene, position)
        if (place, position) != (scene.robot_at, scene.robot_position):
            self._scene = replace(scene, robot_at=place, robot_position=position)
        return self._scene

    def assume(self, effects: Iterable[Condition]) -> None:
        if (scene := after(self._scene, effects)) != self._scene:
            self._scene, self._deaf_until = scene, time.monotonic() + LAG

    def _reported(self, text: str) -> Scene:
        document = parse_document(text, self._topic or "")
        if document.content is None:
            raise document.error((), "the message is empty. A scene with nothing in it is {}.")
        parts = document.convert(_SceneMessage, "the message")
        things = {**self._known, **(read_things(parts.things, self._known)[0] if parts.things else {})}
        held = Ids(things).thing(parts.holding).id if parts.holding else None
        if held and not things[held].movable:
            raise document.error(("holding",), f'"{held}" cannot be held, as it is fixed, a place or the speaker.')
        if held:
            things[held] = replace(things[held], location=None)
        return replace(
            self._scene,
            things=things,
            gripper=Gripper(held),
            facts=read_facts(parts.facts) if parts.facts else self._scene.facts,
            complete=parts.complete,
        )


def _place_at(scene: Scene, position: Vector) -> str | None:
    """The nearest of the places whose floor it is on, or whose middle it is at."""
    near = {
        thing.id: distance
        for thing in scene.things.values()
        if thing.place
        and thing.position
        and ((distance := math.dist(thing.position[:2], position[:2])) <= ARRIVED or box_of(thing).covers(position))
    }
    return min(near, key=near.__getitem__, default=None)
