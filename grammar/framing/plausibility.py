"""What a task costs more for being unlikely in any scene, by its verb's frames and the kinds of its nouns.

The chart sees only categories. These costs reorder the few readings that it gives.
"""

from __future__ import annotations

from dataclasses import replace

from showtell.grammar.frames import Command, Description, Group, Pronoun, Quantity, Role, Task, Term
from showtell.grammar.terms import COMPARISONS, antecedent
from showtell.lexicon.meanings import kinds
from showtell.lexicon.verbs import usage
from showtell.lexicon.word_lists import word_set

_NOTHING: frozenset[str] = frozenset()


def implausibility(task: Task, object_was_said: bool) -> float:
    verb, _, particle = task.verb.partition(" ")
    cost = _of_particle(task, verb, particle) if particle else 0.0
    if not object_was_said and not particle:
        if task.roles:
            cost += _of_bare_place(verb, task.roles[0], task.object is not None)
        elif verb in word_set("verbs that say nothing alone") and not task.object and not task.manner:
            cost += 1.5
    cost += _of_amounts(task, verb, object_was_said)
    if task.object == Pronoun("you"):
        cost += 2.5
    if isinstance(task.object, Description):
        cost += 1.0 * (
            task.object.noun in word_set("nouns of direction") and task.verb in word_set("verbs of steering")
        )
        for relation in task.object.relations:
            other = relation.object
            # A tool is the verb's, and so is a place that is not yet known: "take some soup in a bowl".
            new_place = relation.prep in ("in", "on") and isinstance(other, Description) and other.limit == "any"
            cost += 0.8 * (_is_tool(relation) or (new_place and "container" in _kinds(other)))
            cost += _of_role(relation)
        # Nothing is on two things at once.
        cost += 0.8 * (sum(relation.prep == "on" for relation in task.object.relations) > 1)
    elif isinstance(task.object, Group) and task.roles:
        # In "put salt in the jar and rice in the pan", the first place is not where the salt is.
        placed = (item for item in task.object.items[:-1] if isinstance(item, Description))
        cost += 0.8 * any(relation.prep in ("in", "on") for item in placed for relation in item.relations)
    previous = ""
    for role in task.roles:
        cost += _of_role(role) + 0.3 * (previous == "with" and role.prep == "from") + 0.8 * (previous == role.prep)
        previous = role.prep
    return cost


def detour(step: Command, following: Command) -> float:
    """In "bring the cups in the hall and put them on the desk", the hall is where the cups are.

    Likewise nobody puts a thing nowhere and then moves it: "put the cup and hook on the desk" is about a hook.
    """
    match step, following:
        case Task(verb, object, roles), Task(then, Pronoun(_, refers), places) if refers == object:
            is_located = len(roles) == 1 and roles[0].prep in word_set("prepositions of position")
            if verb in word_set("verbs of transport") and is_located and then in word_set("putting verbs"):
                return 2.0
            return 1.0 * bool(verb in word_set("putting verbs") and places and not roles)
    return 0.0


def _of_amounts(task: Task, verb: str, object_was_said: bool) -> float:
    """An amount after a verb of motion says how far, and after any other it is the object: "add 5 ml"."""
    moves = verb in word_set("verbs with an extent")
    match task:
        case Task(_, Quantity(of=None)):
            return 0.8 * moves
        case Task(_, _, (Role("by", Quantity()), *_)) if not object_was_said:
            return 0.6 * (not moves)
    # In "go to 5" and "take it to 12", the number names a place.
    return 0.6 * (
        verb in word_set("verbs with a destination")
        and any(isinstance(r.object, Quantity) and not r.object.unit for r in task.roles)
    )


def _kinds(term: Term | None) -> frozenset[str]:
    if isinstance(term, Group):
        return _kinds(term.items[0])
    return kinds(term.noun) if isinstance(term, Description) else _NOTHING


def _is_tool(relation: Role) -> bool:
    if relation.prep == "with" and isinstance(relation.object, Pronoun):
        return True
    if relation.prep != "with" or not isinstance(thing := relation.object, Description):
        return False
    return (
        "tool" in kinds(thing.noun)
        or "your" in thing.attributes
        or not word_set("handsets").isdisjoint(thing.noun.split())
    )


def _of_particle(task: Task, verb: str, particle: str) -> float:
    """In "boil in the microwave", "in" is no particle: the verb has no such one, and a microwave is a place."""
    if verb in word_set("verbs with on and off"):
        return 0.0
    known = usage(verb)
    cost = 0.7 if known.frames and particle not in known.particles and particle != "ready" else 0.0
    if particle in ("up", "down") and verb in word_set("verbs of climbing") and task.object:
        cost += 0.5
    is_a_place = not word_set("kinds of place").isdisjoint(_kinds(task.object))
    may_be_a_preposition = particle in word_set("particles that are prepositions")
    return cost + 1.5 * (may_be_a_preposition and is_a_place and not task.roles)


def _of_bare_place(verb: str, role: Role, has_object: bool) -> float:
    """In "put on some music" and "pour in the milk", what follows is no place."""
    place = role.object
    if verb in word_set("verbs with on and off") and role.prep in ("on", "off"):
        return 1.5
    if role.prep not in word_set("particles that place") or not isinstance(place, Description):
        return 0.0
    particles, found = usage(verb).particles, kinds(place.noun)
    if (
        role.prep not in particles
        or not word_set("kinds of place").isdisjoint(found)
        or (has_object and role.prep == "in" and "device" in found)
    ):
        return 0.0
    if role.prep != "in" and "food" in found:
        return 0.0
    return 0.0 if place.noun in word_set("nouns of position") or usage(verb).is_motion else 1.0


def _is_thing_with_place(term: Term, prep: str) -> bool:
    return isinstance(term, Description) and prep == "from" and any(each.prep == prep for each in term.relations)


def _of_role(role: Role) -> float:
    place = role.object
    if isinstance(place, Group) and isinstance(place.items[0], Quantity):
        return 1.5 * (role.prep == "from")  # "From 20 to 37 degrees" offers no choice.
    if isinstance(place, Group) and any(_is_thing_with_place(item, role.prep) for item in place.items[1:]):
        return 1.0  # In "a peg from the jar and a nail from the tin", the nail is no second place.
    if isinstance(place, Group):
        # Nobody names the same place twice: "put it in the microwave and microwave for a minute".
        return 2.5 * (len(set(place.items)) < len(place.items))
    if isinstance(place, Quantity):
        return 0.6 * (role.prep in COMPARISONS.values())  # That is a bound of some thing's measure.
    if not isinstance(place, Description):
        return 0.0
    cost = 0.0
    for relation in place.relations:
        own, other = kinds(place.noun), _kinds(relation.object)
        if _is_tool(relation) or (relation.prep == "with" and "room" in own):
            cost += 0.8
        elif (
            relation.prep in ("in", "on")
            and (place.noun == "floor" or not word_set("kinds that stand on the floor").isdisjoint(own))
            and not isinstance(relation.object, Pronoun)
        ):
            # A table is not in a box or on a couch, so that is where something else is to go.
            cost += 0.6 * (not {"container", "furniture"}.isdisjoint(other) and "container" not in own)
    return cost


def taking(step: Command, following: Command) -> Command:
    """In "move the cup and put it on the tray", to move it nowhere is to take it. Nor is a fetched thing brought."""
    match step, following:
        case Task(verb, object, roles, ()) as task, Task(then, Pronoun(_, refers), (_, *_)) if object:
            if all(role.prep in word_set("prepositions of source") for role in roles):
                if verb == "move" and then in word_set("putting verbs") and refers == object:
                    return replace(task, verb="take")
                if verb in word_set("verbs of retrieving") and refers == antecedent(object):
                    return replace(task, verb="get")
    return step
