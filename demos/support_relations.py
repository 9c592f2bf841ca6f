"""What a thing lies on or in, worked out from poses alone."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Collection, Mapping
from dataclasses import replace
from itertools import product

from showtell.demos.demonstration import Demonstration, Displacement
from showtell.demos.geometry import across
from showtell.demos.handling import FELL
from showtell.grammar.frames import Vector
from showtell.lexicon.meanings import kinds
from showtell.task_memory.geometry import CONTACT, ORIGIN, box_of, contact, plus, resting_height, support_at
from showtell.task_memory.rotations import is_upright
from showtell.task_memory.scene import Location, Scene, Thing

_STACKED = 0.05
"""Metres that a thing of unknown size may be off the middle of the one it is on."""
_TALLEST = 0.16
_OVER_CONTAINER = 0.2
_SLACK = 0.025
"""Metres by which a camera may misjudge a height."""
_FAIR_SHARE = 0.25
"""A thing that bears less than this share of what another does is only grazed by an untidy stack."""
_WIDEST_PIER = 0.6
_CELL = 0.25
"""Metres. What a thing lies on has its middle this near, unless it is more than twice as wide."""


def resting_places(scene: Scene) -> dict[str, Location | None]:
    """That of each thing with a position. Only its neighbours are tried, so the work grows with their number."""
    things = [thing for thing in scene.things.values() if thing.position]
    cells = [(int(box.centre[0] // _CELL), int(box.centre[1] // _CELL)) for box in map(box_of, things)]
    wide = {index for index, thing in enumerate(things) if max(box_of(thing).extent[:2]) >= 2 * _CELL}
    around = defaultdict[tuple[int, int], set[int]](set)
    for index, (row, column) in enumerate(cells):
        for cell in product((row - 1, row, row + 1), (column - 1, column, column + 1)):
            around[cell].add(index)
    near = {cell: Scene.of(*(things[index] for index in sorted(around[cell] | wide))) for cell in set(cells)}
    return {thing.id: resting_place(near[cell], thing.id) for thing, cell in zip(things, cells, strict=True)}


def resting_place(scene: Scene, id: str, dropped: bool = False, moved: Collection[str] = ()) -> Location | None:
    """By the things' sizes where those are known, and else by what is below. Nothing is dropped in what is `moved`."""
    thing = scene.things[id]
    if thing.position is None:
        return None
    others = [other for other in scene.things.values() if other.id != id and other.position and not other.place]
    unsized = [other for other in others if not (other.extent and thing.extent)]
    if dropped:
        containers = {
            other.id: apart
            for other in unsized
            if other.position and other.position[2] < thing.position[2] + _OVER_CONTAINER
            if other.container or (other.extent is None and other.id not in moved and other.kind != thing.kind)
            if (apart := across(thing.position, other.position)) < _OVER_CONTAINER
        }
        if containers:
            return Location("in", min(containers, key=containers.__getitem__))
    if below := _stacked_on(thing, unsized):
        return Location("in" if _may_contain(below, thing) else "on", below.id)
    return _by_size(Scene.of(thing, *(other for other in others if other.extent)), thing, dropped)


def bridged(shown: Demonstration, move: Displacement) -> tuple[str, ...]:
    """The keys of the things that a move laid its thing across, if they are several."""
    thing = shown.thing(move.thing)
    if not (move.precise and move.rest and move.rest.relation == "on" and thing and thing.extent):
        return ()
    upper, borne = box_of(replace(thing, position=move.position)), dict[str, float]()
    for standing in move.around:
        other = shown.thing(standing.key)
        if other and other.extent and max(other.extent[:2]) <= _WIDEST_PIER and not other.place:
            lower = box_of(replace(other, position=standing.pose.position, orientation=standing.pose.orientation))
            is_beneath = abs(upper.bottom - lower.top) <= min(CONTACT, lower.extent[2] / 2)
            if is_beneath and (patch := contact(upper, lower)):
                if patch.extent[:2] == plus(upper.extent, ORIGIN)[:2]:
                    return ()  # It lies wholly on this one.
                borne[standing.key] = patch.extent[0] * patch.extent[1]
    keys = sorted(key for key, area in borne.items() if area >= _FAIR_SHARE * max(borne.values()))
    return tuple(keys) if len(keys) > 1 and move.rest.of in keys else ()


def landing(
    thing: Thing, rest: Location | None, things: Mapping[str, Thing], dropped: bool, was: Thing
) -> Vector | None:
    """Where a thing ends up that was last seen in the air, or `None` if it rests where it was seen."""
    x, y, z = box_of(thing).centre
    if rest and thing.extent and things[rest.of].extent:
        height = resting_height(things[rest.of], rest.relation) + thing.extent[2] / 2
    elif dropped and rest is None:
        height = box_of(was).centre[2]  # With no table in the scene, it falls as low as it lay before.
    else:
        return None
    return (x, y, height) if z - height > FELL else None


def _by_size(scene: Scene, thing: Thing, dropped: bool) -> Location | None:
    box = box_of(thing)
    raised = plus(box.centre, (0.0, 0.0, _SLACK / 2))
    location = support_at(scene, thing.id, raised)
    over = [t for t in scene.things.values() if t.container and t is not thing and box_of(t).covers(box.centre)]
    container = max((t for t in over if box_of(t).bottom < raised[2]), key=lambda t: box_of(t).bottom, default=None)
    if container is None:
        return location
    outer = box_of(container)
    below = scene.things[location.of] if location else container
    if below is not container and box_of(below).top > outer.bottom + _SLACK:
        # It is on something in the container or on it. What is dropped on the contents slides off them.
        return Location("in", container.id) if dropped and box_of(below).top < outer.top else location
    is_lid = min(box.extent[:2]) > 0.8 * min(outer.extent[:2]) or container.open is False
    return Location("on" if is_lid and box.bottom > outer.top - _SLACK else "in", container.id)


def _stacked_on(thing: Thing, others: list[Thing]) -> Thing | None:
    here = box_of(thing).centre
    below = [
        other
        for other in others
        if other.position
        and is_upright(other.orientation)  # An upright marker is on a side, and nothing stands on it.
        and across(here, other.position) < min(_STACKED, max(here[2] - other.position[2], _SLACK))
        and 0.012 < here[2] - other.position[2] < _TALLEST
    ]
    return max(below, key=lambda other: box_of(other).centre[2], default=None)


def _may_contain(below: Thing, thing: Thing) -> bool:
    """A cube on a "green box" is a stack, and a cube on a "kitting box" is in it."""
    return below.container or (
        below.extent is None and not below.attributes and below.kind != thing.kind and "container" in kinds(below.kind)
    )
