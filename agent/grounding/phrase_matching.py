"""Whether a task has the wording of a pattern, and which of its terms fills each parameter."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import field, replace
from typing import TypeAlias

from showtell.grammar import english
from showtell.grammar.frames import (
    ANY_MEASURE,
    Description,
    Group,
    Pronoun,
    Quantity,
    Ref,
    Region,
    Role,
    Slot,
    Task,
    Term,
    Words,
)
from showtell.lexicon.forms import singular
from showtell.lexicon.immutable import immutable
from showtell.lexicon.tables import listed
from showtell.lexicon.units import NUMBER, fits, unit
from showtell.task_memory.conditions import usual, usual_role
from showtell.task_memory.effects import Value
from showtell.task_memory.phrases import LOOSE, Pattern
from showtell.task_memory.primitives import DIRECTION, MESSAGE, REGION, SUBSTANCE, TEXT
from showtell.task_memory.situation import Situation
from showtell.task_memory.skills import OBJECT

Named: TypeAlias = list[tuple[str, Term]]
"""A task's terms, each under "object" or its preposition."""

_SIGNED = ("length", "angle", "temperature", "speed", "force", "torque", NUMBER)
"""The dimensions in which an amount may be negative."""


@immutable
class Match:
    """The term or value for each parameter. `lacks` has the keys of those that were not said, or not usably.

    `folded` counts the task's roles that had to be read as saying where a thing is.
    """

    terms: Mapping[str, Term]
    values: Mapping[str, Value | Slot] = field(default_factory=dict)
    lacks: tuple[str, ...] = ()
    folded: int = 0


def head_of(verb: str) -> str:
    """A verb with its last preposition in the usual spelling: "drip into" is "drip in"."""
    stem, _, last = verb.rpartition(" ")
    return f"{stem} {usual(last)}" if stem and last in _SPELLINGS else verb


_SPELLINGS = frozenset(word for word in listed("function words") if usual(word) in ("in", "on", "to"))


def views(task: Task, takes_object: bool) -> Iterator[tuple[str, Named]]:
    """The ways to cut a task into a verb and its things. "Go to the door" is also the verb "go to" with an object."""
    roles = [(role.prep, role.object) for role in task.roles]
    yield head_of(task.verb), [(OBJECT, task.object), *roles] if task.object else roles
    if task.object is None and roles:
        for at, (prep, term) in enumerate(roles):
            if at == 0 or prep == "from":
                yield f"{task.verb} {prep}", [(OBJECT, term), *roles[:at], *roles[at + 1 :]]
    elif not roles and not takes_object:  # "Go home", and "go" with no place.
        yield f"{task.verb} to", [(OBJECT, task.object)] if task.object else []


def matched(pattern: Pattern, types: Mapping[str, str], named: Named, situation: Situation) -> Match | None:
    """`types` are those of the parameters that take no thing."""
    amounts = {key: types[name] for key, name in pattern.fillers.items() if isinstance(name, str) and name in types}
    named = _rekeyed(_lifted(named, pattern, amounts), pattern, amounts) if amounts else _lifted(named, pattern, {})
    given: dict[str, Term] = {}
    # "The mug with a spoon in it" names a load where there is also a place to put it.
    is_put = not listed("placing prepositions").isdisjoint(pattern.fillers) and "with" not in pattern.fillers
    is_put |= "with" not in pattern.fillers and _is_loaded(dict(named), situation)
    for key, term in named:
        if key in pattern.fillers and key not in given:
            given[key] = term
            continue
        host = OBJECT if key in ("from", "with") else next(reversed(given), "")
        is_where = (
            (key in listed("locating prepositions") or (key == "with" and is_put))
            and host in given
            and not isinstance(term, Quantity)
        )
        if (located := _located(given[host], Role(key, term)) if is_where else None) is None:
            return None
        given[host] = located
    terms, values, lacks = dict[str, Term](), dict[str, Value | Slot](), list[str]()
    for key, filler in pattern.fillers.items():
        said = given.get(key)
        if not isinstance(filler, str):
            if said is None or not _same_wording(filler, said, situation):
                return None
        elif said is None or (key in amounts and isinstance(said, Quantity) and _value(said, amounts[key]) is None):
            lacks.append(key)
        elif key in amounts:
            if (value := said if isinstance(said, Slot) else _value(said, amounts[key], situation)) is None:
                return None
            values[filler] = value
        elif isinstance(said, Quantity):
            return None
        else:
            terms[filler] = said
    return Match(terms, values, tuple(lacks), len(named) - len(given))


def _is_loaded(said: Mapping[str, Term], situation: Situation) -> bool:
    """Whether what follows "with" is in or on the object, as in "take the mug with the spoon", and so is no tool."""
    if "with" not in said or not isinstance(thing := said.get(OBJECT), Description):
        return False
    supports = {each.location.of for each in situation.fitting(said["with"]) if each.location}
    vessels = (situation.scene.things[id] for id in supports if id in situation.scene.things)
    return any(each.movable and (each in situation.fitting(thing) or not situation.fitting(thing)) for each in vessels)


def _value(said: Term, type: str, situation: Situation | None = None) -> Value | None:
    """A bare number is no amount of a unit, since the person may have another in mind."""
    if type == MESSAGE:
        return said if isinstance(said, Words | Description) else None
    if type == SUBSTANCE:
        name = situation and situation.substance_named(said)
        return Words(name) if name else said if isinstance(said, Words) else None
    if type == REGION:
        return said if isinstance(said, Region) else None
    if type in (TEXT, DIRECTION):
        if type == TEXT and isinstance(said, Quantity):
            return Words(english.term(said))
        if type == TEXT and isinstance(said, Description) and said.limit == "the" and not said.relations:
            return Words(" ".join((*said.attributes, said.noun)))
        return said if isinstance(said, Words) else None
    if not isinstance(said, Quantity) or not fits(said.unit, type) or (not said.unit and type != NUMBER):
        return None
    own = unit(type)
    return said if said.value >= 0 or (own and any(each in own.dimension for each in _SIGNED)) else None


def _lifted(named: Named, pattern: Pattern, amounts: Mapping[str, str]) -> Named:
    """With what hangs on a term as a role of its own, where the pattern has that role: "the cap on the tube"."""
    said, lifted = {key for key, _ in named}, Named()
    for key, term in named:
        more: Named = []
        noun, _, number = term.noun.rpartition(" ") if isinstance(term, Description) else ("", "", "")
        if number.isdecimal() and f"{key} {noun}" in amounts:  # "To channel 4."
            key, term = f"{key} {noun}", Quantity(int(number), "")
        if isinstance(term, Quantity) and term.of:
            more, term = [("of", term.of)], replace(term, of=None)
        is_set = key in pattern.fillers and not isinstance(pattern.fillers[key], str)
        while isinstance(term, Description) and term.relations:
            role = usual_role(term.relations[-1])
            match role:
                case Role(prep, Description(noun, (), _, (Role("of", Quantity() as amount),))) if noun == ANY_MEASURE:
                    role = Role(prep, amount)  # In "top up the cup with 5 ml", the cup does not have them yet.
            is_amount = isinstance(role.object, Quantity) and role.prep in amounts
            if (
                role.prep in said
                or role.prep not in pattern.fillers
                or not (is_set or is_amount or role.prep == "from")
            ):
                break
            term, more = replace(term, relations=term.relations[:-1]), [(role.prep, role.object), *more]
        lifted += [(key, term), *more]
    return lifted


def _rekeyed(named: Named, pattern: Pattern, amounts: Mapping[str, str]) -> Named:
    """With each amount under the key that the pattern has for it, where the wording leaves no doubt."""
    said = dict(named)
    keys = {key: key for key in said}
    if OBJECT in amounts and "of" in pattern.fillers and isinstance(said.get(OBJECT), Description):
        keys[OBJECT] = "of"  # "Add water" lacks the amount of "add {amount} of water".
    elif OBJECT not in amounts and isinstance(said.get(OBJECT), Quantity) and "to" in said.keys() - pattern.fillers:
        keys[OBJECT], keys["to"] = LOOSE, OBJECT  # "Give 5 ml to the fern" is "give the fern 5 ml".
    alike = {LOOSE, OBJECT, *listed("prepositions of a setting")}
    for key, term in named:
        if isinstance(term, Quantity | Words) and keys[key] in alike and keys[key] not in amounts:
            free = [own for own in amounts if own in alike and own not in keys.values()]
            fitting = [own for own in free if _value(term, amounts[own])] or free
            keys[key] = fitting[0] if len(fitting) == 1 else keys[key]
    return [(keys[key], term) for key, term in named]


def _located(term: Term, role: Role) -> Term | None:
    match term:
        case Description():
            return replace(term, relations=(*term.relations, role))
        case Group(joint, items):
            return Group(joint, tuple(_located(item, role) or item for item in items))
    return term if role.prep == "from" and not isinstance(term, Quantity) else None


def _same_wording(taught: Term, said: Term, situation: Situation) -> bool:
    match taught, said:
        case _, Pronoun(_, refers) if refers:
            return _same_wording(taught, refers, situation)
        case Description(), Description():
            told_apart = _words(said) ^ _words(taught)
            same_roles = {*map(usual_role, said.relations)} == {*map(usual_role, taught.relations)}
            same_head = singular(taught.noun.split()[-1]) == singular(said.noun.split()[-1])
            if same_head and same_roles and told_apart <= listed("possessives"):
                return not isinstance(said.limit, int) or said.limit in (1, taught.limit)
            return taught.limit == "any" and _is_among(said, taught, situation)
        case Description(), Ref() | Pronoun("me"):
            return _is_among(said, taught, situation)
    return taught == said


def _words(described: Description) -> set[str]:
    return {*described.attributes, *described.noun.split()[:-1]}


def _is_among(said: Term, taught: Description, situation: Situation) -> bool:
    things = situation.fitting(said)
    return bool(things) and set(things) <= set(situation.fitting(taught))


def worded(pattern: Pattern, terms: Mapping[str, Term]) -> Task:
    """The task that a pattern makes with these terms for its parameters."""
    filled = {key: terms[filler] if isinstance(filler, str) else filler for key, filler in pattern.fillers.items()}
    direction = filled.pop(DIRECTION, None)
    manner = (direction.text,) if isinstance(direction, Words) else ()
    match filled.get(OBJECT), filled.get("of"):
        case Quantity() as amount, of if of:
            filled[OBJECT] = replace(amount, of=filled.pop("of"))
        case Description() as thing, Quantity():
            filled[OBJECT] = replace(thing, relations=(Role("of", filled.pop("of")),))
    verb, _, last = pattern.verb.rpartition(" ")
    if verb and OBJECT in filled and last in listed("prepositions after a verb"):
        roles = (Role(last if key == OBJECT else pattern.said.get(key) or key, term) for key, term in filled.items())
        return Task(verb, None, tuple(roles), manner)
    direct = filled.pop(OBJECT, None)
    roles = (Role(pattern.said.get(key) or key, term) for key, term in filled.items())
    return Task(pattern.verb, direct, tuple(roles), manner)
