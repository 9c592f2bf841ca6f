"""What a detector reports: checked before an arm moves by it, and each thing set on what is beneath it."""

from __future__ import annotations

import math
from collections.abc import Collection, Iterable
from dataclasses import replace
from itertools import islice
from typing import Any

from showtell.agent.robots.protocol import RobotError
from showtell.agent.robots.thing_entries import MAX_THINGS, circles
from showtell.task_memory.documents import MAX_NUMBER
from showtell.task_memory.geometry import box_of, support_at, things_near
from showtell.task_memory.rotations import normalised
from showtell.task_memory.scene import ROBOT, Location, Scene, Thing


def checked(reported: Iterable[object]) -> dict[str, Thing]:
    """The things by their ids, with tuples of floats in place of lists and arrays. Raises `RobotError`."""
    things: dict[str, Thing] = {}
    for thing in islice(reported, MAX_THINGS + 1):
        if not isinstance(thing, Thing):
            raise RobotError(f"my detector gave a {type(thing).__name__} in place of a Thing")
        try:
            if str(thing.id) in things or str(thing.id) == ROBOT:
                raise ValueError("its id is taken")
            things[thing.id] = _plain(thing)
        except ValueError as error:
            raise RobotError(f"my detector gave the thing {thing.id!r:.40}, but {error}") from error
    if len(things) > MAX_THINGS:
        raise RobotError(f"my detector gave more than {MAX_THINGS:,} things")
    return things


def _plain(thing: Thing) -> Thing:
    if not all(isinstance(text, str) and text.strip() for text in (thing.id, thing.kind)):
        raise ValueError("its id and its kind must be text")
    for words in (thing.names, thing.attributes):
        if not (isinstance(words, tuple | list) and all(isinstance(word, str) for word in words)):
            raise ValueError("its names and its attributes must be tuples of words")
    if not (thing.location is None or (isinstance(thing.location, Location) and isinstance(thing.location.of, str))):
        raise ValueError("its location must be a Location")
    turn = _numbers(thing.orientation, "orientation", 4)
    if (orientation := normalised(turn)) is None:
        raise ValueError("its orientation is all zeros")
    return replace(
        thing,
        names=tuple(thing.names),
        attributes=tuple(thing.attributes),
        position=None if thing.position is None else _numbers(thing.position, "position", 3),
        extent=None if thing.extent is None else _numbers(thing.extent, "extent", 3, low=0),
        orientation=turn if math.isclose(math.hypot(*turn), 1) else orientation,
        weight=None,
    )


def _numbers(given: Any, what: str, count: int, low: float = -MAX_NUMBER) -> Any:
    try:
        numbers = () if isinstance(given, str) else tuple(map(float, islice(given, count + 1)))
    except (TypeError, ValueError, OverflowError):
        numbers = ()
    if len(numbers) != count or not all(low <= number <= MAX_NUMBER for number in numbers):
        raise ValueError(f"its {what} must be {count} finite numbers" + ", none below zero" * (low == 0))
    return numbers


def supported(scene: Scene, detected: Collection[str]) -> Scene:
    """The scene with each detected thing that lies on nothing known on or in whatever is beneath it."""
    places = [thing for thing in scene.things.values() if thing.place]

    def location(thing: Thing) -> Location | None:
        if thing.location and thing.location.of in scene.things:
            return thing.location
        if thing.id == scene.gripper.holding or thing.position is None or thing.id not in detected:
            return None
        near = {one.id: one for one in (thing, *things_near(scene, box_of(thing)), *places)}
        return support_at(replace(scene, things=near), thing.id, thing.position)

    things = {id: replace(thing, location=location(thing)) for id, thing in scene.things.items()}
    for circle in list(circles(things)):
        # Two boxes that overlap may each seem to be in the other. The largest is taken to be the outermost.
        id = max(circle, key=lambda one: math.prod(box_of(things[one]).extent))
        things[id] = replace(things[id], location=None)
    return replace(scene, things=things)
