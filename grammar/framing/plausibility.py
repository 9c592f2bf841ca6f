"""What a task costs more for being unlikely in any scene, by its verb's frames and the kinds of its nouns.

The chart sees only categories. These costs reorder the few readings that it gives.
"""

from __future__ import annotations

from grammar.frames import Description, Group, Pronoun, Role, Task, Term
from lexicon.meanings import kinds
from lexicon.verbs import usage

_PLACES = frozenset({"container", "surface", "furniture", "place", "room"})
_STANDING = frozenset({"furniture", "room"})
_ALSO_PREPOSITIONS = frozenset({"in", "on", "over", "through", "around", "along", "inside", "down"})
_SWITCHING = frozenset({"turn", "switch", "toggle", "power", "flip", "flick", "shut"})
_NOTHING: frozenset[str] = frozenset()


def implausibility(task: Task, object_was_said: bool) -> float:
    verb, _, particle = task.verb.partition(" ")
    cost = _of_particle(task, verb, particle) if particle else 0.0
    if not object_was_said and not particle:
        if task.roles:
            cost += _of_bare_place(verb, task.roles[0])
        elif verb in ("get", "turn", "move") and not task.object and not task.manner:
            cost += 1.5
    if isinstance(task.object, Description) and task.object.noun == "bit" and verb in ("move", "turn"):
        cost += 1.0
    previous = ""
    for role in task.roles:
        cost += _of_role(role) + 0.3 * (previous == "with" and role.prep == "from")
        previous = role.prep
    return cost


def _kinds(term: Term | None) -> frozenset[str]:
    if isinstance(term, Group):
        return _kinds(term.items[0])
    return kinds(term.noun) if isinstance(term, Description) else _NOTHING


def _of_particle(task: Task, verb: str, particle: str) -> float:
    """In "boil in the microwave", "in" is no particle: the verb has no such one, and a microwave is a place."""
    if verb in _SWITCHING:
        return 0.0
    known = usage(verb)
    cost = 0.7 if known.frames and particle not in known.particles else 0.0
    if (
        particle in _ALSO_PREPOSITIONS
        and particle != "down"
        and not task.roles
        and not _PLACES.isdisjoint(_kinds(task.object))
    ):
        cost += 1.0
    return cost


def _of_bare_place(verb: str, role: Role) -> float:
    """In "put on some music" and "pour in the milk", what follows is no place."""
    place = role.object
    if role.prep not in ("in", "on", "over") or not isinstance(place, Description):
        return 0.0
    particles, found = usage(verb).particles, kinds(place.noun)
    if role.prep not in particles or not _PLACES.isdisjoint(found) or (role.prep == "in" and "device" in found):
        return 0.0
    if role.prep != "in" and "food" in found:
        return 0.0
    return 0.0 if place.noun in ("top", "side", "left", "right", "middle", "front") or usage(verb).is_motion else 1.0


def _of_role(role: Role) -> float:
    place = role.object
    if isinstance(place, Group):
        # Nobody names the same place twice: "put it in the microwave and microwave for a minute".
        return 2.5 * (len(set(place.items)) < len(place.items))
    if not isinstance(place, Description):
        return 0.0
    cost = 0.0
    for relation in place.relations:
        own, other = kinds(place.noun), _kinds(relation.object)
        if relation.prep == "with" and "tool" in other:
            cost += 0.8
        elif (
            relation.prep in ("in", "on") and not _STANDING.isdisjoint(own) and not isinstance(relation.object, Pronoun)
        ):
            # A table is not in a box or on a couch, so that is where something else is to go.
            cost += 0.6 * (not {"container", "furniture"}.isdisjoint(other) and "container" not in own)
    return cost
