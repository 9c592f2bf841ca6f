"""Things from a vision_msgs/Detection3DArray."""

from __future__ import annotations

import math
import uuid
from collections import defaultdict
from collections.abc import Mapping
from dataclasses import replace

import msgspec

from showtell.agent.robots.detections import checked
from showtell.agent.robots.protocol import RobotError
from showtell.agent.robots.ros.config import Detections
from showtell.agent.robots.sources import steadied
from showtell.grammar.frames import Vector
from showtell.task_memory.scene import Thing

TYPE = "vision_msgs/msg/Detection3DArray"
MAX_DETECTIONS = 500
_SAME_THING = 0.1
"""Metres within which a detection with no id of its own is taken for the thing of its kind that was there before."""


class _Xyz(msgspec.Struct, frozen=True):
    x: float = 0.0
    y: float = 0.0
    z: float = 0.0
    w: float = 1.0

    @property
    def vector(self) -> Vector:
        return (self.x, self.y, self.z)


class _Pose(msgspec.Struct, frozen=True):
    position: _Xyz = _Xyz()
    orientation: _Xyz = _Xyz()


class _PoseWithCovariance(msgspec.Struct, frozen=True):
    pose: _Pose = _Pose()


class _Hypothesis(msgspec.Struct, frozen=True):
    class_id: str
    score: float


class _Result(msgspec.Struct, frozen=True):
    hypothesis: _Hypothesis
    pose: _PoseWithCovariance = _PoseWithCovariance()


class _BoundingBox(msgspec.Struct, frozen=True):
    center: _Pose = _Pose()
    size: _Xyz = _Xyz()


class _Header(msgspec.Struct, frozen=True):
    frame_id: str = ""


class _Detection(msgspec.Struct, frozen=True):
    results: tuple[_Result, ...]
    header: _Header = _Header()
    bbox: _BoundingBox = _BoundingBox()
    id: str = ""


class _DetectionArray(msgspec.Struct, frozen=True):
    detections: tuple[_Detection, ...]
    header: _Header = _Header()


class Tracker:
    """Gives a thing the same id from message to message, also after a time out of view."""

    def __init__(self, settings: Detections) -> None:
        self._settings = settings
        self._last_seen: dict[str, Thing] = {}

    def things(self, message: object, believed: Mapping[str, Thing]) -> dict[str, Thing]:
        """Raises `RobotError`. What a detector cannot tell, such as a state, is kept from the `believed` thing."""
        settings = self._settings
        try:
            array = msgspec.convert(message, _DetectionArray)
        except msgspec.ValidationError as error:
            raise RobotError(f"I cannot read the detections in {settings.topic} ({error})") from error
        self._last_seen |= {id: believed[id] for id in self._last_seen.keys() & believed.keys()}
        unmatched: dict[str, dict[str, Thing]] = defaultdict(dict)
        for thing in self._last_seen.values():
            unmatched[thing.kind][thing.id] = thing
        things: list[Thing] = []
        for detection in array.detections:
            best = max(detection.results, key=lambda result: result.hypothesis.score, default=None)
            if best is None or best.hypothesis.score < settings.score:
                continue
            if len(things) == MAX_DETECTIONS:
                raise RobotError(f"{settings.topic} gives more than {MAX_DETECTIONS} things")
            frame = detection.header.frame_id or array.header.frame_id
            if frame.lstrip("/") != settings.frame.lstrip("/"):
                raise RobotError(f"{settings.topic} is in the frame {frame[:40]!r}, and I need {settings.frame!r}")
            kind, box = _kind(best.hypothesis.class_id, settings), detection.bbox
            # A pose estimator may leave the box empty, and give the pose with its hypothesis.
            pose = best.pose.pose if box.center == _Pose() else box.center
            id = detection.id or _id_for(kind, pose.position.vector, unmatched[kind])
            things.append(
                replace(
                    unmatched[kind].pop(id, Thing(id, kind)),
                    location=None,
                    position=pose.position.vector,
                    orientation=(*pose.orientation.vector, pose.orientation.w),
                    extent=box.size.vector if any(box.size.vector) else None,
                )
            )
        seen = {id: steadied(thing, self._last_seen.pop(id, None)) for id, thing in checked(things).items()}
        self._last_seen = dict([*self._last_seen.items(), *seen.items()][-MAX_DETECTIONS:])
        return seen


def _kind(class_id: str, settings: Detections) -> str:
    kind = " ".join(settings.classes.get(class_id, class_id).lower().replace("_", " ").split())
    if not any(letter.isalpha() for letter in kind):
        raise RobotError(f'{settings.topic} gives the class {class_id[:40]!r}, which needs a word under "classes"')
    return kind


def _id_for(kind: str, position: Vector, unmatched: Mapping[str, Thing]) -> str:
    near = {
        id: distance
        for id, thing in unmatched.items()
        if thing.position and (distance := math.dist(thing.position, position)) < _SAME_THING
    }
    return min(near, key=near.__getitem__) if near else f"{kind.replace(' ', '_')}_{uuid.uuid4().hex[:6]}"
