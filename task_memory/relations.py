"""The relations that can be tested on a scene, and the type by which a user adds another."""

from __future__ import annotations

import inspect
import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

from showtell.grammar.frames import Condition, Holds, Negated, Ref
from showtell.lexicon.forms import plain
from showtell.lexicon.meanings import is_kind_of
from showtell.task_memory.bridges import resting_on, rests_on
from showtell.task_memory.geometry import extent_of
from showtell.task_memory.scene import ROBOT, SPEAKER, Location, Scene, Thing
from showtell.task_memory.sides import along, flat, way
from showtell.task_memory.substances import FILLED, contents, poured_into

NEAR = 0.10
"""Metres between two small things that are next to each other. Larger things may be further apart."""
_ASIDE = 0.01
_A_CUPBOARD = 0.6
"""Its width, in metres."""
SIDES = {"left of": "left", "right of": "right", "behind": "back", "in front of": "front"}
"""The side of a thing that each relation to it names."""
LOCATING = ("on", "in", "from", "at")
"""The relations that say where a thing is, in their usual spellings."""
OF_THE_THINGS = ("on", "in", "at", "has", "holding", "open", "powered")
"""The relations that a scene keeps in its things and its gripper, and not among its facts."""


@dataclass(frozen=True)
class Relation:
    """A word that is true or false of things: an adjective for one thing, a preposition for two.

    `test` takes the scene and the things, and gives `None` if it cannot tell.
    """

    name: str
    test: Callable[..., bool | None]

    @cached_property
    def arity(self) -> int:
        return len(inspect.signature(self.test).parameters) - 1


def gap(a: Thing, b: Thing) -> float | None:
    """The horizontal distance between two things' boxes."""
    if a.position is None or b.position is None:
        return None
    sizes = zip(a.extent or (0, 0, 0), b.extent or (0, 0, 0), strict=True)
    apart = [abs(p - q) - (s + t) / 2 for p, q, (s, t) in zip(a.position, b.position, sizes, strict=True)]
    return math.hypot(max(apart[0], 0), max(apart[1], 0))


def within(scene: Scene, a: Thing, b: Thing) -> bool:
    """Whether `a` is `b`, or would go along if `b` were moved."""
    return a.id == b.id or any(location.of == b.id for location in scene.supports(a.id))


def _carried_by(scene: Scene, a: Thing, b: Thing) -> bool:
    """Whether `a` is `b` or is inside it. What is on top of `b` is cleared away before `b` is picked up."""
    return (
        a.id == b.id
        or Location("in", b.id) in scene.supports(a.id)
        or (scene.gripper.holding == b.id and within(scene, a, b))
    )


def _at(scene: Scene, a: Thing, b: Thing) -> bool | None:
    if not b.place:
        return _near(scene, a, b)
    # A room may be at a floor or a wing, and then so is all that is in the room.
    place = scene.place_of(a.id)
    return a.id != b.id and place is not None and (place == b.id or Location("at", b.id) in scene.supports(place))


def _on(scene: Scene, a: Thing, b: Thing) -> bool | None:
    return _at(scene, a, b) if b.place else rests_on(scene, a, b)


def _in(scene: Scene, a: Thing, b: Thing) -> bool | None:
    if b.place:
        return _at(scene, a, b)
    # People say "in the sofa" and "in the plate" too.
    return Location("in", b.id) in scene.supports(a.id) if b.container else _on(scene, a, b)


def _with(scene: Scene, a: Thing, b: Thing) -> bool:
    return any(inner.location and inner.location.of == outer.id for inner, outer in ((a, b), (b, a)))


def _from(scene: Scene, a: Thing, b: Thing) -> bool:
    return a.id != b.id and within(scene, a, b)


def _side_by_side(scene: Scene, a: Thing, b: Thing) -> bool:
    held = scene.gripper.holding == a.id
    return not (held or within(scene, a, b) or within(scene, b, a)) and scene.place_of(a.id) == scene.place_of(b.id)


def _near(scene: Scene, a: Thing, b: Thing) -> bool | None:
    if ROBOT in (a.id, b.id) or b.id == SPEAKER or b.place:
        return a.id != b.id and scene.place_of(a.id) == scene.place_of(b.id)
    if not _side_by_side(scene, a, b):
        return False
    apart = gap(a, b)
    return None if apart is None else apart <= max(NEAR, *((b.extent or (0, 0, 0))[:2]))


def _side(side: str) -> Callable[[Scene, Thing, Thing], bool | None]:
    def test(scene: Scene, a: Thing, b: Thing) -> bool | None:
        if a.position is None or b.position is None:
            return None
        return _side_by_side(scene, a, b) and along(flat(a.position) - flat(b.position), way(side, scene, b)) > _ASIDE

    return test


def _above(scene: Scene, a: Thing, b: Thing) -> bool:
    if Location("on", b.id) in scene.supports(a.id) or rests_on(scene, a, b) or (scene.mobile and is_built_under(b, a)):
        return True
    return bool(
        a.position and b.position and _side_by_side(scene, a, b) and gap(a, b) == 0 and a.position[2] > b.position[2]
    )


def is_built_under(a: Thing, b: Thing) -> bool:
    """Whether one fixture is below another, as loosely as people say that of cupboards."""
    if not (a.fixed and b.fixed and a.position and b.position and a.location == b.location):
        return False
    return (gap(a, b) or 0.0) <= _A_CUPBOARD and b.position[2] - a.position[2] > NEAR


def _is_a(a: Thing, kind: str) -> bool:
    return any(is_kind_of(plain(word), kind) for word in (a.kind, *a.names))


def _empty(scene: Scene, a: Thing) -> bool | None:
    if {"empty", "full"} & set(a.attributes):
        return "empty" in a.attributes
    if a.place:
        return not any(thing.movable or thing.is_person for thing in scene.located("at", a.id))
    if scene.located("in" if a.container else "on", a.id) or poured_into(scene, a.id):
        return False
    return None if a.container and a.open is False and not scene.complete else True


def _nearest_of_its_kind(scene: Scene, a: Thing, b: Thing) -> bool:
    """Whether no other thing of the kind of `a`, at the place of `b`, is nearer to `b`."""
    place = scene.place_of(b.id)
    alike = [each for each in scene.index(by_kind)[plain(a.kind)].values() if scene.place_of(each.id) == place]
    apart = (math.dist(each.position, b.position) if each.position and b.position else math.inf for each in alike)
    return bool(alike) and min(zip(apart, (each.id for each in alike), strict=True))[1] == a.id


def by_kind(thing: Thing) -> tuple[str]:
    return (plain(thing.kind),)


def _uncovering(scene: Scene, a: Thing) -> list[Condition]:
    return [Negated(Holds("on", (Ref(top.id), Ref(a.id)))) for top in resting_on(scene, a.id)]


def _making_room(scene: Scene, a: Thing, b: Thing) -> list[Condition]:
    """A loose thing of the size of `b`, such as a block under a block, bears only one."""
    tops = [top for top in scene.located("on", a.id) if top.id != b.id]
    if not (tops and a.movable and not a.grid and (a.extent or a.kind == b.kind)):
        return []
    under, *over = (extent_of(each) for each in (a, b, *tops))
    is_full = all(sum(each[axis] for each in over) > under[axis] for axis in (0, 1))
    is_full &= sum(x * y for x, y, _ in over) > under[0] * under[1]
    return [Negated(Holds("on", (Ref(top.id), Ref(a.id)))) for top in tops if is_full]


def _opening(scene: Scene, a: Thing) -> list[Condition]:
    return [*_uncovering(scene, a), *([] if a.open is None else [Holds("open", (Ref(a.id),))])]


def _accessing(scene: Scene, a: Thing) -> list[Condition]:
    around = [scene.things[at.of] for at in scene.supports(a.id) if at.relation == "in" and at.of in scene.things]
    return [step for container in reversed(around) for step in _opening(scene, container)]


def _reaching(scene: Scene, a: Thing) -> list[Condition]:
    place = scene.place_of(a.id)
    return [Holds("at", (Ref(ROBOT), Ref(place)))] if scene.mobile and place else []


def _letting_go(scene: Scene) -> list[Condition]:
    return [Negated(Holds("holding", (Ref(scene.gripper.holding),)))] if scene.gripper.holding else []


DERIVED: dict[str, Callable[..., list[Condition]]] = {
    "uncovered": _uncovering,
    "liftable": _uncovering,
    "room on": _making_room,
    "accessible": _accessing,
    "receptive": lambda scene, a: [*_accessing(scene, a), *_opening(scene, a)],
    "reachable": _reaching,
    "empty-handed": _letting_go,
}
"""Relations that stand for several plain ones. Each gives those, for this scene, in the order to make them true."""

BUILT_IN = (
    Relation("exists", lambda scene, a: True),
    Relation("is", lambda scene, a, b: a.id == b.id),
    Relation("on", _on),
    Relation("in", _in),
    Relation("at", _at),
    Relation("set down at", lambda scene, a, b: scene.gripper.holding != a.id and _at(scene, a, b)),
    Relation("from", _from),
    Relation("of", _from),
    Relation("with", _with),
    Relation("without", lambda scene, a, b: not _with(scene, a, b)),
    Relation("has", lambda scene, a, b: b.location is not None and b.location.of == a.id),
    Relation("holding", lambda scene, a: scene.gripper.holding == a.id),
    Relation("held by", lambda scene, a, b: scene.gripper.holding == a.id if b.id == ROBOT else _with(scene, a, b)),
    Relation("open", lambda scene, a: a.open if a.open is not None else a.container or "open" in a.attributes),
    Relation("powered", lambda scene, a: bool(a.powered)),
    Relation("near", _near),
    Relation("above", _above),
    Relation("under", lambda scene, a, b: _above(scene, b, a)),
    *(Relation(name, _side(side)) for name, side in SIDES.items()),
    Relation("edible", lambda scene, a: _is_a(a, "food") and not _is_a(a, "drink")),
    Relation("drinkable", lambda scene, a: _is_a(a, "drink")),
    Relation("empty", _empty),
    Relation(FILLED, lambda scene, a: bool(poured_into(scene, a.id)) or FILLED in a.attributes),
    Relation("pourable", lambda scene, a: bool(contents(scene, a))),
    Relation("nearest of its kind", _nearest_of_its_kind),
    Relation("clear", lambda scene, a: "clear" in a.attributes or not resting_on(scene, a.id)),
    Relation("carried by", _carried_by),
    Relation("gridded", lambda scene, a: bool(a.grid)),
    Relation("movable", lambda scene, a: a.movable),
    Relation("place", lambda scene, a: a.place),
    *(Relation(name, lambda scene, a: not (a.place or a.is_person or a.id == ROBOT)) for name in ("solid", "surface")),
    Relation("container", lambda scene, a: a.container),
    Relation("person", lambda scene, a: a.is_person),
    Relation("openable", lambda scene, a: a.open is not None),
    Relation("switchable", lambda scene, a: a.powered is not None),
)
