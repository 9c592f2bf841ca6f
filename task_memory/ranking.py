"""Adjectives that compare things with each other: biggest, nearest, leftmost, top."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from functools import cache

from showtell.grammar.frames import Vector
from showtell.lexicon.numbers import ordinal
from showtell.lexicon.tables import groups, headed, listed
from showtell.task_memory.kd_tree import KdTree
from showtell.task_memory.scene import ROBOT, Location, Scene, Thing, without
from showtell.task_memory.sides import along, flat, way

Measure = Callable[[Scene, Thing], float | None]

_TIE = 1e-4
_SIZE_WORDS = {word: rank for rank, words in enumerate(groups("sizes"), 1) for word in words}
_ELSEWHERE = 1000.0
"""Metres added for a thing at another place: it is further than anything here."""


def distance(scene: Scene, a: Thing, b: Thing) -> float | None:
    if a.position is None or b.position is None:
        return None
    return math.dist(a.position, b.position) + (_ELSEWHERE if scene.place_of(a.id) != scene.place_of(b.id) else 0)


def distance_to_any(scene: Scene, anchors: Sequence[Thing]) -> Callable[[Thing], float | None]:
    """The `distance` to the nearest of them."""
    spots: dict[str | None, list[Vector]] = {}
    for anchor in anchors:
        if anchor.position:
            spots.setdefault(scene.place_of(anchor.id), []).append(anchor.position)
    trees = {place: KdTree(there) for place, there in spots.items()}
    everywhere = cache(lambda: KdTree([spot for there in spots.values() for spot in there]))

    def least(thing: Thing) -> float | None:
        if thing.position is None or not trees:
            return None
        if tree := trees.get(scene.place_of(thing.id)):
            return tree.distance(thing.position)
        return everywhere().distance(thing.position) + _ELSEWHERE

    return least


def _from_robot(scene: Scene, thing: Thing) -> float | None:
    robot = scene.thing(ROBOT)
    return distance(scene, thing, robot) if robot else None


def handiest_first(scene: Scene, things: Sequence[Thing]) -> list[Thing]:
    """What is in the gripper, then what lies free, and the nearest of those first."""
    robot = scene.thing(ROBOT)

    def effort(thing: Thing) -> tuple[bool, bool, float]:
        buried = scene.located("on", thing.id) or any(at.relation in ("in", "with") for at in scene.supports(thing.id))
        return (thing.id != scene.gripper.holding, bool(buried), (robot and distance(scene, thing, robot)) or 0.0)

    return sorted(things, key=effort)


def top_first(scene: Scene, ids: Sequence[str]) -> tuple[str, ...]:
    """In an order in which none has to be cleared off another."""
    under = {Location("on", id) for id in ids}
    return tuple(sorted(ids, key=lambda id: -sum(at in under for at in scene.supports(id))))


def median(values: Sequence[float]) -> float:
    """The `statistics` module would add to the start-up time."""
    ordered = sorted(values)
    return (ordered[len(ordered) // 2] + ordered[(len(ordered) - 1) // 2]) / 2


def _size(scene: Scene, thing: Thing) -> float | None:
    # A world may give a size in words and leave the extent to be chosen, so the words settle a tie.
    said = next((_SIZE_WORDS[word] for word in thing.attributes if word in _SIZE_WORDS), _SIZE_WORDS["medium"])
    return (math.prod(thing.extent) ** (1 / 3) if thing.extent else 0) + said * 10 * _TIE


def _axis(axis: int) -> Measure:
    return lambda scene, thing: thing.position[axis] if thing.position else None


def _toward(side: str) -> Measure:
    return lambda scene, thing: along(flat(thing.position), way(side, scene, thing)) if thing.position else None


def _measure(name: str) -> Measure:
    return lambda scene, thing: scene.measures.get((name, thing.id))


def _extent(of: Callable[[Sequence[float]], float]) -> Measure:
    return lambda scene, thing: of(thing.extent) if thing.extent else None


_SCALES: dict[str, Measure] = {
    "size": _size,
    "height": _extent(lambda extent: extent[2]),
    "length": _extent(max),
    "thickness": _extent(min),
    "width": _extent(lambda extent: extent[1]),
    "weight": lambda scene, thing: thing.nominal_weight if thing.weight is None else thing.weight,
    "distance": _from_robot,
    "x": _toward("back"),
    "y": _toward("left"),
    "volume": _measure("volume"),
    "temperature": _measure("temperature"),
    "z": _axis(2),
}
SCALE_OF = {word: end for end, words in headed("scales").items() for word in words}
"""The end of a scale that each adjective names, such as "most weight"."""
_RANKS = {word: (_SCALES[end.split()[1]], 1 if end.startswith("most") else -1) for word, end in SCALE_OF.items()}
_PLAIN = listed("positive degrees")
_MIDDLE = listed("middle adjectives")


def compares(adjective: str) -> bool:
    return adjective in _RANKS or adjective in _MIDDLE


def best(things: Sequence[Thing], measure: Callable[[Thing], float | None]) -> list[Thing]:
    """Those that measure highest. If one cannot be measured none is ruled out, and the person has to be asked."""
    scores = [score for thing in things if (score := measure(thing)) is not None]
    if len(scores) < len(things):
        return list(things)
    top = max(scores, default=0)
    return [thing for thing, score in zip(things, scores, strict=True) if score >= top - _TIE]


def nearest(things: Sequence[Thing], apart: Callable[[Thing], float | None]) -> list[Thing]:
    return best(things, lambda thing: None if (metres := apart(thing)) is None else -metres)


def ranked(scene: Scene, things: Sequence[Thing], adjective: str) -> list[Thing]:
    """The things that a comparing adjective picks out from among these."""
    if adjective in _MIDDLE:
        middle = [median(axis) for axis in zip(*(thing.position for thing in things if thing.position), strict=True)]
        return best(things, lambda thing: thing.position and -math.dist(thing.position, middle))
    measure, sign = _RANKS[adjective]
    if measure is _SCALES["z"] and _are_level(things):
        measure = _toward("far")  # The top of a flat surface is its far side.
    said = {word for thing in things for word in thing.attributes} & _PLAIN
    if adjective in _PLAIN and any(_RANKS[word][0] is measure for word in said):
        return []  # The world says which are big and which small, and has not said it of these.
    return best(things, lambda thing: None if (score := measure(scene, thing)) is None else sign * score)


def scale(scene: Scene, word: str) -> Callable[[Thing], float | None] | None:
    """The values by which an adjective ranks things, its foremost the highest, or those of a scale such as "weight"."""
    measure, sign = _RANKS.get(word, (_SCALES.get(word), 1))
    return measure and (lambda thing: None if (value := measure(scene, thing)) is None else sign * value)


def in_turn(
    scene: Scene,
    things: Sequence[Thing],
    words: Sequence[str],
    pick: Callable[[Sequence[Thing], str], list[Thing]] | None = None,
) -> list[Thing]:
    """What comparing adjectives leave, one after another. An ordinal counts by the last, or else along a row."""
    pick = pick or (lambda among, word: ranked(scene, among, word))
    place, adjectives = next(filter(None, map(ordinal, words)), None), [word for word in words if not ordinal(word)]
    if place and not adjectives:
        if not _are_level(things) or len({round(thing.position[1], 2) for thing in things if thing.position}) < len(
            things
        ):
            return []
        adjectives = ["leftmost"]
    for word in adjectives[:-1] if place else adjectives:
        things = pick(things, word)
    if not place:
        return list(things)
    order: list[list[Thing]] = []
    while things and (place < 0 or sum(map(len, order)) < place) and (foremost := pick(things, adjectives[-1])):
        order.append(foremost)
        things = without(things, foremost)
    return order[-1] if order and sum(map(len, order)) >= place else []


def _are_level(things: Sequence[Thing]) -> bool:
    """Whether they all stand on one thing."""
    return len({thing.location for thing in things}) == 1 and all(
        t.location and t.location.relation == "on" for t in things
    )


def beyond(things: Sequence[Thing], others: Sequence[Thing], measure: Callable[[Thing], float | None]) -> list[Thing]:
    """Those that measure higher than all the others: "heavier than the jar"."""
    marks = [mark for other in others if (mark := measure(other)) is not None]
    known = marks and len(marks) == len(others)
    return [thing for thing in things if known and (own := measure(thing)) is not None and own > max(marks) + _TIE]
