"""Which things an "except" leaves out of a task."""

from __future__ import annotations

from dataclasses import replace
from typing import TypeGuard

from showtell.grammar.frames import (
    ANY_NOUN,
    SAME_NOUN,
    Achieve,
    Command,
    Description,
    Group,
    Holds,
    Not,
    Pronoun,
    Role,
    Task,
    Term,
)
from showtell.grammar.framing.chains import Senseless
from showtell.grammar.framing.relatives import apposed
from showtell.grammar.terms import antecedent, is_plural
from showtell.grammar.walking import find, replaced, rewritten
from showtell.lexicon.word_lists import word_map, word_set


def with_exceptions(object: Term | None, roles: list[Role]) -> tuple[Term | None, list[Role]]:
    """Moves an "except" to the things that it is about: "put the blocks in the bin except the red one"."""
    kept, exceptions = [], []
    for role in (rewritten(each, lambda part: _as_exception(part, object)) for each in roles):
        place = role.object
        if role.prep == "except":
            exceptions.append(role)
        elif (
            isinstance(place, Description) and place.relations and object and is_plural(object) and not is_plural(place)
        ):
            exceptions += [relation for relation in place.relations if relation.prep == "except"]
            others = tuple(relation for relation in place.relations if relation.prep != "except")
            kept.append(Role(role.prep, replace(place, relations=others)))
        else:
            kept.append(role)
    if isinstance(object, Description) and is_plural(object):
        object = replace(object, relations=tuple(_as_exception(role, object) or role for role in object.relations))
    several = [
        at for at, role in enumerate(kept) if isinstance(role.object, Description) and role.object.limit == "all"
    ]
    if exceptions and several and isinstance(object, Description) and object.limit != "all":
        own = [role for role in exceptions if getattr(role.object, "noun", "") == object.noun]
        others = tuple(role for role in exceptions if role not in own)  # "A peg in each jar except the red one."
        kept[several[-1]], exceptions = Role(kept[several[-1]].prep, _except(kept[several[-1]].object, others)), own
    return (_except(object, tuple(exceptions)) if exceptions else object), kept


def _as_exception(part: object, things: Term | None) -> Role | None:
    """In "put the jars on the shelf without the red one", it is not the shelf that lacks a jar."""
    match part, things:
        case Role("without", Description(noun, _, "the" | "all") as one), Description(limit="all"):
            return Role("except", one) if noun in (SAME_NOUN, things.noun) or things.noun == ANY_NOUN else None
    return None


def only(things: Term | None, some: Term) -> Description:
    """What is left of a task's things by "but only the red ones", "only three" or "both clean"."""
    things = things and antecedent(things)
    if not (isinstance(things, Description) and isinstance(some, Description)):
        raise Senseless
    if some.noun not in (SAME_NOUN, things.noun) and things.noun != ANY_NOUN:
        raise Senseless
    some = replace(some, relations=tuple(role for role in some.relations if not isinstance(role.object, Pronoun)))
    noun = things.noun if some.noun == SAME_NOUN else some.noun
    is_counted = isinstance(some.limit, int) or not (some.attributes or some.relations)
    limit = some.limit if is_counted else things.limit
    return replace(apposed(things, some), noun=noun, limit=limit, count=None)


def of_the_kind(term: Term, rejected: Description) -> Term:
    """The bottom shelf, in "not the top shelf, put it on the bottom one"."""
    return replace(term, noun=rejected.noun) if isinstance(term, Description) and term.noun == SAME_NOUN else term


def without_rejected(object: Description, rejected: Description, roles: list[Role]) -> Description:
    """What "not ..." or "instead of ..." says of a task's object: its kind, or which of several it is not."""
    if object.noun == SAME_NOUN:
        return replace(object, noun=rejected.noun)
    # In "put the pegs in the blue bin, not the red one", it is a bin that is rejected.
    of_a_place = any(isinstance(role.object, Description) and role.object.attributes for role in roles)
    alike = rejected.noun == object.noun or (not of_a_place and (rejected.noun == SAME_NOUN or object.noun == ANY_NOUN))
    is_open = object.limit != "the" or "other" in object.attributes or not (object.attributes or object.relations)
    if alike and is_open and rejected != object and (rejected.limit in ("the", "all") or rejected.attributes):
        attributes = tuple(word for word in object.attributes if word != "other")
        return replace(object, attributes=attributes, relations=(*object.relations, Role("except", rejected)))
    return object


def sparing(steps: list[Command]) -> list[Command]:
    """Makes an exception of what is to be left as it is: "turn everything off but leave the radio on"."""
    kept: list[Command] = []
    for step in steps:
        spared = False
        step = _less_what_stays(_with_late_exception(step, kept), kept)
        for at, earlier in enumerate(kept):
            if _is_sweeping(earlier) and (thing := _left_out(step, earlier)):
                kept[at], spared = replace(earlier, object=_except(earlier.object, (Role("except", thing),))), True
        match step:
            case Achieve(Holds(state, _)) if spared and state in word_set("states of being spared"):
                continue
            case Task("keep", Description() as thing, (Role(prep, place),)) if spared:
                step = Achieve(Holds(prep, (thing, place)))
        if not (spared and isinstance(step, Task) and not step.roles):
            kept.append(step)
    return kept


def _less_what_stays(step: Command, earlier: list[Command]) -> Command:
    """In "leave the red peg where it is and box the other pegs", the others are all but that one."""
    if not (_is_sweeping(step) and isinstance(things := step.object, Description) and "other" in things.attributes):
        return step
    stays = [thing for each in earlier if isinstance(each, Not) and (thing := _left_out(each, step))]
    if not stays:
        return step
    noun = stays[0].noun if things.noun == SAME_NOUN else things.noun
    kind = replace(things, noun=noun, attributes=tuple(word for word in things.attributes if word != "other"))
    return replace(step, object=_except(kind, tuple(Role("except", thing) for thing in stays)))


def _with_late_exception(step: Command, earlier: list[Command]) -> Command:
    """Hands it to its step, in "box the pegs and ring the bell, but not the red peg"."""
    for thing in (each for each in find(step, Description) if each.limit == "the" and isinstance(step, Task)):
        match thing.relations:
            case (*own, Role("except", Description(noun)) as late) if noun != thing.noun:
                for at, other in enumerate(earlier):
                    if _is_sweeping(other) and noun in (SAME_NOUN, getattr(other.object, "noun", "")):
                        earlier[at] = replace(other, object=_except(other.object, (late,)))
                        return replaced(step, thing, replace(thing, relations=tuple(own)))
    return step


def _is_sweeping(step: Command) -> TypeGuard[Task]:
    if not (isinstance(step, Task) and isinstance(step.object, Description)):
        return False
    return step.object.limit == "all" or step.verb.split()[0] in word_set("verbs of emptying")


def _left_out(step: Command, sweeping: Task) -> Description | None:
    match step:
        case Not(Task("move" | "touch", Description() as thing, ()), False) | Task(
            "leave" | "keep", Description() as thing
        ):
            return thing if thing != sweeping.object else None
        case Not(Task(verb, Description(limit="the") as thing, roles), False):
            is_same = roles == sweeping.roles or all(isinstance(role.object, Pronoun) for role in roles)
            return thing if is_same and verb.split()[0] == sweeping.verb.split()[0] else None
        case Achieve(Holds(state, (Description() as thing,))) if state in word_set("states of being spared"):
            return replace(thing, limit=1) if thing.limit == "any" else thing
        case Task(verb, Description() as thing, ()) if verb in word_set("verbs of sparing"):
            return replace(thing, limit=1) if thing.limit == "any" else thing
        case Achieve(Holds(state, (Description() as thing,))) if state in word_map("opposite states"):
            return thing if thing != sweeping.object and not sweeping.roles else None
    return None


def _except(term: Term | None, exceptions: tuple[Role, ...]) -> Term:
    match term:
        case Description():
            return replace(term, relations=term.relations + exceptions)
        case Group(how, items):
            return Group(how, tuple(_except(item, exceptions) for item in items))
        case Pronoun(_, refers) if refers:
            return _except(refers, exceptions)
    raise Senseless
