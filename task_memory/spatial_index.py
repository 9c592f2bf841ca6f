"""Relations to any of many things ("a block next to a ball"), without trying every pair."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable, Sequence
from itertools import chain, product, takewhile

from showtell.task_memory import sides
from showtell.task_memory.geometry import box_of, things_near
from showtell.task_memory.relations import NEAR, SIDES
from showtell.task_memory.scene import ROBOT, SPEAKER, Scene, Thing

FEW = 16
"""Up to this many are simply all tried."""
_BY_SUPPORT = frozenset({"on", "in", "from", "of", "with", "has"})
_CELL = 3 * NEAR
"""Metres. Two things no wider than `NEAR` that are near each other lie in neighbouring cells."""

Shortlist = Callable[[Thing], Iterable[Thing]]


def shortlist(scene: Scene, relation: str, anchors: Sequence[Thing]) -> Shortlist:
    """For any thing, those of the anchors to which it might stand in a built-in relation."""
    if len(anchors) > FEW:
        if relation in _BY_SUPPORT:
            return _by_support(scene, anchors, bridges=relation == "on")
        if relation == "near":
            return _by_cell(anchors)
        if relation in SIDES and len(ways := {sides.way(SIDES[relation], scene, each) for each in anchors}) == 1:
            return _by_side(anchors, ways.pop())
    return lambda thing: anchors


def is_between(thing: Thing, anchors: Sequence[Thing]) -> bool:
    """Whether, seen from the thing, two of the anchors lie more than a right angle apart."""
    if (here := thing.position) is None:
        return False
    ways = [complex(at[0] - here[0], at[1] - here[1]) for anchor in anchors if (at := anchor.position)]
    ways = [way for way in ways if way]
    least = most = 0.0
    for turn in (way / ways[0] for way in ways):
        angle = math.atan2(turn.imag, turn.real)
        least, most = min(least, angle), max(most, angle)
        if most - least > math.pi / 2:
            return True
    return False


def _by_support(scene: Scene, anchors: Sequence[Thing], bridges: bool) -> Shortlist:
    by_id = {anchor.id: anchor for anchor in anchors}
    borne: dict[str, list[Thing]] = {}
    for anchor in anchors:
        if anchor.location:
            borne.setdefault(anchor.location.of, []).append(anchor)

    def around(thing: Thing) -> Iterable[Thing]:
        outer = (scene.place_of(thing.id), *(location.of for location in scene.supports(thing.id)))
        beside = (other.id for other in things_near(scene, box_of(thing))) if bridges and thing.movable else ()
        return chain((by_id[id] for id in chain(outer, beside) if id in by_id), borne.get(thing.id, ()))

    return around


def _by_cell(anchors: Sequence[Thing]) -> Shortlist:
    cells: dict[tuple[int, int] | None, list[Thing]] = {}
    for anchor in anchors:
        cells.setdefault(_cell(anchor), []).append(anchor)

    def around(thing: Thing) -> Iterable[Thing]:
        if (cell := _cell(thing)) is None:
            return anchors
        near = product(range(cell[0] - 1, cell[0] + 2), range(cell[1] - 1, cell[1] + 2))
        return chain.from_iterable(cells.get(each, ()) for each in (None, *near))

    return around


def _cell(thing: Thing) -> tuple[int, int] | None:
    """`None` for one that can be near to things further off."""
    is_small = max((thing.extent or (0, 0))[:2]) <= NEAR and not thing.place and thing.id not in (ROBOT, SPEAKER)
    return (int(thing.position[0] // _CELL), int(thing.position[1] // _CELL)) if is_small and thing.position else None


def _by_side(anchors: Sequence[Thing], way: sides.Way) -> Shortlist:
    def along(thing: Thing) -> float:
        return sides.along(sides.flat(thing.position), way) if thing.position else math.inf

    ordered = sorted(anchors, key=along)
    return lambda thing: takewhile(lambda anchor: along(anchor) < along(thing), ordered) if thing.position else ()
