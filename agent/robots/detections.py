"""What a detector reports: checked before an arm moves by it, and each thing set on what is beneath it."""

from __future__ import annotations

import math
from collections.abc import Collection, Iterable, Iterator
from dataclasses import replace
from itertools import islice, product
from typing import Any

from showtell.agent.robots.protocol import RobotError
from showtell.agent.robots.worlds import MAX_THINGS, circles
from showtell.task_memory.documents import MAX_NUMBER
from showtell.task_memory.geometry import CONTACT, box_of, support_at
from showtell.task_memory.scene import ROBOT, Location, Scene, Thing

_CELL = 0.1
"""Metres. Things are filed by the cells that they cover, so that each is compared only with those near it."""
_MOST_CELLS = 25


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
    if (length := math.hypot(*turn)) < 1e-6:
        raise ValueError("its orientation is all zeros")
    return replace(
        thing,
        names=tuple(thing.names),
        attributes=tuple(thing.attributes),
        position=None if thing.position is None else _numbers(thing.position, "position", 3),
        extent=None if thing.extent is None else _numbers(thing.extent, "extent", 3, low=0),
        orientation=turn if math.isclose(length, 1) else _numbers([part / length for part in turn], "orientation", 4),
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
    filed: dict[tuple[int, int] | None, list[Thing]] = {}
    for thing in scene.things.values():
        for cell in _cells(thing):
            filed.setdefault(cell, []).append(thing)

    def location(thing: Thing) -> Location | None:
        if thing.location and thing.location.of in scene.things:
            return thing.location
        if thing.id == scene.gripper.holding or thing.position is None or thing.id not in detected:
            return None
        cell = (math.floor(thing.position[0] / _CELL), math.floor(thing.position[1] / _CELL))
        near = {one.id: one for one in (thing, *filed.get(cell, ()), *filed.get(None, ()))}
        return support_at(replace(scene, things=near), thing.id, thing.position)

    things = {id: replace(thing, location=location(thing)) for id, thing in scene.things.items()}
    for circle in list(circles(things)):
        # Two boxes that overlap may each seem to be in the other. The largest is taken to be the outermost.
        id = max(circle, key=lambda one: math.prod(box_of(things[one]).extent))
        things[id] = replace(things[id], location=None)
    return replace(scene, things=things)


def _cells(thing: Thing) -> Iterator[tuple[int, int] | None]:
    """A large thing is filed under `None`, and counts as near everything."""
    if thing.position:
        box = box_of(thing)
        rows, columns = (
            range(math.floor((box.low(axis) - CONTACT) / _CELL), math.floor((box.high(axis) + CONTACT) / _CELL) + 1)
            for axis in (0, 1)
        )
        yield from product(rows, columns) if len(rows) * len(columns) <= _MOST_CELLS else [None]
