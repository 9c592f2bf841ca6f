"""What vessels hold that is no thing: water, soup. In a condition a substance is its name, as `Words`."""

from __future__ import annotations

from collections.abc import Collection

from showtell.lexicon.forms import plain
from showtell.lexicon.meanings import is_kind_of
from showtell.lexicon.tables import listed
from showtell.task_memory.scene import Fact, Scene, Thing

CONTAINS = "contains"
FILLED = "filled"


def ids_in(fact: Fact) -> Fact:
    """The things that a fact is about, which a substance is not."""
    return fact[1:2] if fact[0] == CONTAINS else fact[1:]


def poured_into(scene: Scene, id: str) -> list[str]:
    """The substances that the scene says are in a thing."""
    return sorted(fact[2] for fact in scene.facts if fact[:2] == (CONTAINS, id) and len(fact) == 3)


def contents(scene: Scene, thing: Thing) -> list[str]:
    """Likewise, but a thing that is called "milk" is a carton of it, which never runs out."""
    is_a_carton = thing.movable and not thing.container and _is_liquid(plain(thing.kind))
    return poured_into(scene, thing.id) or ([plain(thing.kind)] if is_a_carton else [])


def in_scene(scene: Scene) -> dict[str, list[str]]:
    """Each substance that has been poured, with the ids of what it is in."""
    found: dict[str, list[str]] = {}
    for fact in sorted(fact for fact in scene.facts if fact[0] == CONTAINS and len(fact) == 3):
        if fact[1] in scene.things:
            found.setdefault(fact[2], []).append(fact[1])
    return found


def holding(scene: Scene, noun: str) -> list[Thing]:
    """The vessels that hold a substance of this name or kind: "the soup", "the drink"."""
    ids = (id for name, vessels in in_scene(scene).items() if is_kind_of(name, noun) for id in vessels)
    return [scene.things[id] for id in dict.fromkeys(ids)]


def is_substance(noun: str, scene: Scene, declared: Collection[str]) -> bool:
    return noun in declared or noun in in_scene(scene) or _is_liquid(noun)


def _is_liquid(noun: str) -> bool:
    return any(is_kind_of(noun, kind) for kind in listed("liquids"))
