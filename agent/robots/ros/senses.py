"""What a ROS robot knows of its surroundings: its pose, what its topics report, and the effects of its actions."""

from __future__ import annotations

import math
import time
from collections import deque
from collections.abc import Callable, Iterable, Mapping
from contextlib import suppress
from dataclasses import replace
from typing import Any

import msgspec

from showtell.agent.robots.detections import supported
from showtell.agent.robots.domains import with_built_in, with_states
from showtell.agent.robots.protocol import RobotError
from showtell.agent.robots.ros import vision
from showtell.agent.robots.ros.bindings import Endpoint
from showtell.agent.robots.ros.config import Navigation, RosConfig
from showtell.agent.robots.ros.facts import read_facts
from showtell.agent.robots.thing_entries import Ids, check_states, measures_in, new_id, read_things
from showtell.grammar.frames import Vector
from showtell.lexicon.errors import BadInput
from showtell.lexicon.forms import plain
from showtell.task_memory import rotations
from showtell.task_memory.documents import MAX_NUMBER, Document, parse_document
from showtell.task_memory.effects import Effect
from showtell.task_memory.geometry import box_of
from showtell.task_memory.rotations import normalised
from showtell.task_memory.scene import Fact, Gripper, Location, Scene, Thing
from showtell.task_memory.situation import Situation
from showtell.task_memory.transitions import WorldState, after

ARRIVED = 0.75
"""Metres from its goal within which the robot is there. Nav2's own tolerance is 0.25 unless it is set otherwise."""
LAG = 0.5
"""Seconds for which an action's declared effects count for more than a scene message, which may be older than they."""
_NOTICEABLE = 0.05
_TURNED = 2.0
"""Metres and degrees. A smaller change of the robot's pose is noise, and makes no new scene."""


class _SceneMessage(msgspec.Struct, frozen=True):
    things: Document | None = None
    holding: Document | None = None
    facts: Document | None = None
    complete: bool = False


class _Feed:
    """A topic that reports things: its latest message, and the things that it gave last."""

    def __init__(self, topic: Endpoint, read: Callable[[Any], Scene]) -> None:
        self.topic, self.read = topic, read
        self.unread: deque[Any] = deque(maxlen=1)
        self.heard = time.monotonic()
        self.ids: frozenset[str] = frozenset()
        self.complaint = ""

    def hear(self, message: Any) -> None:
        self.heard = time.monotonic()
        self.unread.append(message)


class Senses:
    """Messages come on the link's thread. What is wrong with one is raised once, when the agent asks for the scene."""

    def __init__(self, known: Scene, config: RosConfig) -> None:
        # What an action has to sense is hidden from the agent and not from the robot, so this has no actions.
        self._domain = replace(with_built_in(config.domain), actions=())
        known = with_states(known, self._domain)
        self._known, self._config = known.things, config
        self._navigation = config.navigation or Navigation()
        self._told = _Feed(Endpoint("topic", config.scene_topic or "", "std_msgs/msg/String"), self._reported)
        self._feeds = [self._told] if config.scene_topic else []
        if settings := config.detections:
            tracker = vision.Tracker(settings)
            seen = _Feed(Endpoint("topic", settings.topic, vision.TYPE), lambda m: self._detected(m, tracker, seen))
            self._feeds.append(seen)
        self._scene = replace(
            known,
            mobile=config.navigation is not None,
            robot_at=None,
            facts=known.facts | config.facts,
            complete=not self._feeds,
        )
        self._state = WorldState.at_rest(self._situation(), time.monotonic())
        self._adjective_states: set[str] = set()
        self._only_sensed = with_built_in(config.domain).sensed
        self._last_report: tuple[str, Scene] | None = None
        self._wrong_pose = self._pose_complaint = ""
        self._deaf_until = 0.0
        self.position: Vector | None = None
        self._heading: float | None = None

    def topics(self) -> dict[Endpoint, Callable[[Any], None]]:
        """Each topic that it needs, and where its messages are to go."""
        topics: dict[Endpoint, Callable[[Any], None]] = {feed.topic: feed.hear for feed in self._feeds}
        if navigation := self._config.navigation:
            topics[Endpoint("topic", navigation.pose_topic, navigation.pose_type)] = self.hear_pose
        return topics

    def hear_pose(self, message: Any) -> None:
        """From a PoseStamped, a PoseWithCovarianceStamped or an Odometry."""
        try:
            frame = message.get("header", {}).get("frame_id", "").lstrip("/")
            while "pose" in message:
                message = message["pose"]
            x, y = (float(message["position"][axis]) for axis in "xy")
            turn = message.get("orientation")
            orientation = normalised([float(turn[axis]) for axis in "xyzw"]) if turn else None
            heading = round(math.degrees(rotations.heading(orientation)), 1) if orientation else None
        except (AttributeError, LookupError, TypeError, ValueError, OverflowError):
            self._wrong_pose = "gives something that is not a pose"
            return
        if frame not in ("", self._navigation.frame.lstrip("/")):
            # A spot that was named in one frame would be driven to in the other.
            self._wrong_pose = (
                f"gives poses in the frame {frame[:40]!r}, and my goals are in {self._navigation.frame!r}"
            )
        elif abs(x) <= MAX_NUMBER and abs(y) <= MAX_NUMBER:
            self.position, self._heading, self._wrong_pose = (x, y, 0.0), heading, ""
        else:
            self._wrong_pose = "gives a position that is on no map"

    def scene(self, driving: bool) -> Scene:
        """During a drive the robot is at no place, so that passing through one does not count as going there."""
        if (wrong := self._wrong_pose) and wrong != self._pose_complaint:
            self._pose_complaint = wrong
            raise RobotError(f"I cannot tell where I am, as {self._navigation.pose_topic} {wrong}")
        for feed in self._feeds if time.monotonic() >= self._deaf_until else ():
            try:
                self._take_in(feed)
            except RobotError as error:
                if str(error) != feed.complaint:
                    feed.complaint = str(error)
                    raise
        self._run_processes()
        scene, position, heading = self._scene, self.position, self._heading
        if position and scene.robot_position and math.dist(position, scene.robot_position) < _NOTICEABLE:
            position = scene.robot_position
        place = None if driving or position is None else _place_at(scene, position)
        before = scene.robot_heading
        if heading is not None and before is not None and abs(math.remainder(heading - before, 360)) < _TURNED:
            heading = before
        if (place, position, heading) != (scene.robot_at, scene.robot_position, scene.robot_heading):
            self._scene = replace(scene, robot_at=place, robot_position=position, robot_heading=heading)
        return self._scene

    def assume(self, effects: Iterable[Effect]) -> None:
        """The effects hold until a message that comes after them says otherwise."""
        for feed in self._feeds:
            with suppress(RobotError):
                self._take_in(feed)
        self._run_processes()
        scene = after(self._situation(), effects).scene
        if replace(scene, robot_at=self._scene.robot_at) != self._scene:  # Only the pose tells where the robot is.
            self._scene, self._deaf_until = scene, time.monotonic() + LAG
            self._run_processes()

    def blindness(self) -> str | None:
        """Why things may be missing from the scene, if a topic is silent."""
        return next(filter(None, map(self._silence, self._feeds)), None)

    def _situation(self) -> Situation:
        return Situation(self._scene, domain=self._domain)

    def _run_processes(self) -> None:
        """A scene topic shows what happens by itself. With none, the domain's processes are taken to run on time."""
        state, now = self._state, time.monotonic()
        if self._config.scene_topic or not self._domain.processes:
            return
        if self._scene is not state.situation.scene:
            state = replace(state, time=min(now, state.due or now)).observed(state.situation.of(self._scene))
        self._state = state.at(now)
        self._scene = self._state.situation.scene

    def _silence(self, feed: _Feed) -> str | None:
        limit = self._config.silence
        silent = time.monotonic() - feed.heard > limit
        return f"I cannot see, as {feed.topic.name} has been silent for {limit:g} seconds" if silent else None

    def _take_in(self, feed: _Feed) -> None:
        if silence := self._silence(feed):
            if feed.ids or self._scene.complete:
                self._scene, feed.ids = replace(self._scene, things=self._without(feed), complete=False), frozenset()
            raise RobotError(silence)
        if feed.unread:
            scene, feed.complaint = feed.read(feed.unread.pop()), ""
            self._scene = self._scene if scene == self._scene else scene

    def _without(self, feed: _Feed) -> dict[str, Thing]:
        """The things as they are without those that the feed gave, but for one in the gripper."""
        gone = feed.ids - {self._scene.gripper.holding}
        things = {**self._known, **{id: thing for id, thing in self._scene.things.items() if id not in gone}}
        return {id: _grounded(thing, things) for id, thing in things.items()}

    def _detected(self, message: Any, tracker: vision.Tracker, feed: _Feed) -> Scene:
        old, held = self._scene, self._scene.gripper.holding
        seen = tracker.things(message, old.things)
        for id in seen.keys() & self._known.keys():
            # A detector knows where a thing is. The world file knows better what it is.
            seen[id] = replace(
                old.things[id], location=None, position=seen[id].position, orientation=seen[id].orientation
            )
        scene = supported(replace(old, things=self._without(feed) | seen), seen)
        feed.ids = frozenset(seen) | (feed.ids & {held})
        placed = {
            id: replace(thing, location=Location("at", place))
            for id in seen.keys() - {held}
            if not (thing := scene.things[id]).location and thing.position and (place := _place_at(old, thing.position))
        }
        return replace(scene, things={**scene.things, **placed})

    def _reported(self, message: Any) -> Scene:
        text = message.get("data") if isinstance(message, dict) else None
        text = text if isinstance(text, str) else ""
        if self._last_report and self._last_report[0] == text and self._last_report[1] == self._scene:
            return self._scene
        try:
            scene = self._parsed(text)
        except BadInput as error:
            raise RobotError(f"I cannot read the scene in {error}") from error
        self._last_report = (text, scene)
        return scene

    def _parsed(self, text: str) -> Scene:
        document = parse_document(text, self._told.topic.name)
        if document.content is None:
            raise document.error((), "the message is empty. A scene with nothing in it is {}.")
        parts = document.convert(_SceneMessage, "the message")
        others = {id for feed in self._feeds if feed is not self._told for id in feed.ids}
        known = {**self._known, **{id: thing for id, thing in self._scene.things.items() if id in others}}
        told = read_things(parts.things, known)[0] if parts.things else {}
        things = {**known, **told}
        things = {id: _grounded(thing, things) for id, thing in things.items()}
        held = Ids(things).thing(parts.holding).id if parts.holding else None
        if held and not things[held].movable:
            raise document.error(("holding",), f'"{held}" cannot be held, as it is fixed, a place or the speaker.')
        if held:
            things[held] = replace(things[held], location=None)
        measures = {key: value for key, value in self._scene.measures.items() if key[1] in things}
        for written, entry in parts.things.convert(dict[str, Document], '"things"').items() if parts.things else ():
            check_states(entry, told[id := new_id(written, entry)], self._domain)
            measures |= measures_in(id, entry, self._domain)
        facts = self._facts(read_facts(parts.facts, self._domain) if parts.facts else None, told)
        self._told.ids = frozenset(told)
        scene = replace(self._scene, things=things, gripper=Gripper(held), facts=facts, measures=measures)
        return with_states(replace(scene, complete=parts.complete), self._domain)

    def _facts(self, listed: frozenset[Fact] | None, told: Mapping[str, Thing]) -> frozenset[Fact]:
        """The facts after a message, before its adjectives are added.

        Listed facts replace the others, but for what an action has sensed and the topic has never given. With none,
        only those states are taken back that the topic gives as adjectives.
        """
        words, old = self._domain.state_words, self._scene.facts
        adjectives = {plain(word) for thing in told.values() for word in thing.attributes}
        self._adjective_states.update(words[word][0] for word in adjectives & words.keys())
        self._only_sensed -= self._adjective_states | {name for name, *_ in listed or ()}
        if listed is not None:
            return listed.union(fact for fact in old if fact[0] in self._only_sensed)
        return frozenset(fact for fact in old if not (fact[0] in self._adjective_states and told.keys() & fact[1:]))


def _grounded(thing: Thing, things: Mapping[str, Thing]) -> Thing:
    """With no location, if what it lay on is gone."""
    return replace(thing, location=None) if thing.location and thing.location.of not in things else thing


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
