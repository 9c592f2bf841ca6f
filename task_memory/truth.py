"""Whether a condition is true, false or unknown in a situation."""

from __future__ import annotations

import math
import operator
from collections.abc import Callable, Iterable
from dataclasses import replace
from itertools import chain
from typing import assert_never

from showtell.grammar.frames import (
    AllOf,
    AnyOf,
    Condition,
    Description,
    Group,
    Holds,
    InRange,
    Negated,
    Ref,
    Region,
    Spot,
    Term,
    Vector,
    Words,
)
from showtell.grammar.terms import antecedent, is_quantified
from showtell.grammar.walking import find, replaced
from showtell.lexicon.meanings import is_kind_of, opposite
from showtell.lexicon.tables import listed
from showtell.task_memory.bearings import FACING, is_facing
from showtell.task_memory.conditions import is_robot
from showtell.task_memory.measures import declared, in_unit, is_within, si_unit
from showtell.task_memory.ranking import beyond
from showtell.task_memory.regions import PLACED, has_such_cells, is_in, is_placed
from showtell.task_memory.relations import BUILT_IN, DERIVED
from showtell.task_memory.rotations import heading, turned
from showtell.task_memory.scene import ROBOT, Thing, without
from showtell.task_memory.situation import GENERAL_NOUNS, Situation
from showtell.task_memory.spatial_index import shortlist
from showtell.task_memory.substances import CONTAINS, contents
from showtell.task_memory.surface_parts import part_of
from showtell.task_memory.unknowns import Unknown, doubtful, is_abstract, is_owned, reports

COUNTS_COMPARED: dict[str, Callable[[int, int], bool]] = {
    "more numerous than": operator.gt,
    "less numerous than": operator.lt,
    "as numerous as": operator.eq,
}


def truth(condition: Condition, situation: Situation) -> bool | None:
    """`None` is unknown: a measurement is missing, or the answer may lie in the part of the scene that is not seen."""
    return plain_truth(situation.canonical(condition), situation)


def verdict(condition: Condition, situation: Situation) -> bool | Unknown:
    """The truth of what a person asks or makes a step depend on.

    For a plan, a thing with no switch is simply not on. Here that is unknown, as is the state of what is not there.
    """
    doubts: list[Unknown] = []
    value = plain_truth(situation.canonical(condition), situation, doubts)
    return next(iter(doubts), Unknown("unreported", condition)) if value is None else value


def witnesses(condition: Condition, situation: Situation) -> tuple[Term, list[str]] | None:
    """What a condition is about ("a block"), with the things that make the condition true in its place."""
    terms = _subjects(situation.canonical(condition))
    open_ones = [
        t
        for t in terms
        if (isinstance(t, Description) and t.limit not in ("the", "all")) or (isinstance(t, Group) and t.joint == "or")
    ]
    for term in open_ones or [t for t in terms if isinstance(t, Description) and t.limit == "the"]:
        things = candidates(condition, term, situation)
        return term, [id for id in things if verdict(replaced(condition, term, Ref(id)), situation) is True]
    return None


def perceivable(condition: Condition, situation: Situation) -> bool:
    """Whether the scene could ever show it. No robot sees that a room is "tidy" unless its things say so."""
    things = situation.scene.things.values()
    return all(
        situation.knows_relation(relation)
        or situation.has_word(relation)
        or any(opposite(word, relation) for word in {word for thing in things for word in thing.attributes})
        for relation in (holds.relation.removeprefix("not ") for holds in find(situation.canonical(condition), Holds))
    )


def unfolded(condition: Condition, situation: Situation) -> list[Condition] | None:
    """The plain conditions that a derived one stands for, or `None` if it is plain itself."""
    if not isinstance(condition, Holds) or condition.relation not in DERIVED:
        return None
    things = [thing for term in condition.terms for thing in situation.fitting(term)]
    return _derived(condition.relation, things, situation) if len(things) == len(condition.terms) else None


def _derived(relation: str, things: list[Thing], situation: Situation) -> list[Condition]:
    if relation == "liftable" and situation.lifts_with_load(things[0]):
        return []
    return DERIVED[relation](situation.scene, *things)


def position(term: Term, situation: Situation) -> Vector | None:
    """Where a thing's centre or a spot is."""
    if not isinstance(term, Spot):
        return next((thing.position for thing in situation.fitting(term)), None)
    origin = position(term.anchor, situation) if term.anchor else (0.0, 0.0, 0.0)
    anchors = situation.fitting(term.anchor) if term.anchor and term.turned else []
    x, y, z = turned(term.offset, heading(anchors[0].orientation)) if anchors else term.offset
    return origin and (origin[0] + x, origin[1] + y, origin[2] + z)


def measured(feature: str, terms: tuple[Term, ...], situation: Situation) -> float | None:
    """The present value of a feature, if the scene has it."""
    match feature, terms:
        case "weight", (thing,):
            return next((found.weight for found in situation.fitting(thing)), None)
        case "distance", (gripper, thing) if is_robot(gripper):
            here, there = situation.scene.gripper.position, position(thing, situation)
            return math.dist(here, there) if here and there else None
        case "horizontal distance", (a, b):
            here, there = position(a, situation), position(b, situation)
            return math.dist(here[:2], there[:2]) if here and there else None
        case "height", (a, b):
            here, there = position(a, situation), position(b, situation)
            return here[2] - there[2] if here and there else None
        case "distance", (a, b):
            here, there = position(a, situation), position(b, situation)
            return math.dist(here, there) if here and there else None
        case "width", (thing,):
            held = situation.scene.gripper
            return held.opening if any(found.id == held.holding for found in situation.fitting(thing)) else None
        case "opening", _:
            return situation.scene.gripper.opening
    return None


def plain_truth(condition: Condition, situation: Situation, doubts: list[Unknown] | None = None) -> bool | None:
    """The `truth` of a condition that is in its canonical form already, or with a list for `doubts`, its `verdict`."""
    known = len(doubts or ())
    match condition:
        case Negated(inner):
            value = None if (value := plain_truth(inner, situation, doubts)) is None else not value
        case AllOf() | AnyOf() if doubts is not None and (each := of_each_thing(condition, situation)):
            value = plain_truth(each, situation, doubts)
        case Holds("is", (_, Description(noun, (owner,)))) if doubts is not None and is_owned(noun, owner, situation):
            doubts.append(Unknown("unreported", condition))
            value = None
        case Holds(relation, (some, others)) if relation in COUNTS_COMPARED:
            counts = (len(situation.fitting(term)) for term in (some, others))
            value = COUNTS_COMPARED[relation](*counts) if situation.scene.complete else None
            if doubts is not None and (untold := {**doubtful(some, situation), **doubtful(others, situation)}):
                doubts += (Unknown("unreported", each) for each in untold.values())
                value = None
        case AllOf(conditions):
            value = _all(plain_truth(part, situation, doubts) for part in conditions)
        case AnyOf(conditions):
            value = _any(plain_truth(part, situation, doubts) for part in conditions)
        case Holds() | InRange():
            value = _of_terms(condition, situation, doubts)
        case _:
            assert_never(condition)
    if doubts and value is not None:
        del doubts[known:]
    return value


def of_each_thing(condition: Condition, situation: Situation) -> Condition | None:
    """ "A cup is red and clean" is about one cup, and "every cup is red or clean" about each by itself."""
    if not isinstance(condition, AllOf | AnyOf) or len(condition.conditions) < 2:
        return None
    claims = [each for each in condition.conditions if isinstance(each, Holds) and each.terms]
    if len(claims) < len(condition.conditions) or len({each.terms[0] for each in claims}) > 1:
        return None
    subject, limit = claims[0].terms[0], "any" if isinstance(condition, AllOf) else "all"
    if not isinstance(subject, Description) or subject.limit != limit or not situation.scene.complete:
        return None
    ids = candidates(claims[0], subject, situation)
    each = tuple(replace(condition, conditions=tuple(with_term(c, 0, Ref(id)) for c in claims)) for id in ids)
    return (AnyOf(each) if limit == "any" else AllOf(each)) if each else None


def _of_terms(condition: Holds | InRange, situation: Situation, doubts: list[Unknown] | None) -> bool | None:
    """Replaces the first term that is not one thing by each thing that it may be."""
    if (paired := _of_pairs(condition, situation)) is not None:
        return paired
    for index, term in list(enumerate(condition.terms))[:: -1 if is_of_each_place(condition) else 1]:
        if isinstance(term, Ref | Spot | Region) or (
            isinstance(term, Words) and getattr(condition, "relation", "") == CONTAINS
        ):
            continue
        term = antecedent(term)
        items = term.items if isinstance(term, Group) else tuple(map(Ref, candidates(condition, term, situation)))
        values = (plain_truth(with_term(condition, index, item), situation, doubts) for item in items)
        value = _counted(term, values, bool(items), situation.scene.complete)
        if doubts is None or value or isinstance(term, Group):
            return value
        doubt = _doubt(condition, index, term, bool(items), situation)
        if value is None and not situation.scene.complete:
            doubt = Unknown("unseen", term)
        doubts += [doubt] if doubt else []
        return None if doubt else value
    value = _of_things(condition, situation)
    if doubts is not None and (value is None or _is_unreported(condition, situation)):
        doubts.append(Unknown("unreported", condition))
        return None
    return value


def is_of_each_place(condition: Condition) -> bool:
    """ "A peg is in every jar" needs no one peg that is in them all."""
    match condition:
        case Holds("in" | "on" | "at", (Description(limit="any" | int()), Description(limit="all") as places)):
            return places.count is None or places.count == 2
    return False


def _doubt(condition: Holds | InRange, index: int, term: Term, some_fit: bool, situation: Situation) -> Unknown | None:
    """Why it is not surely false, though no thing that is known to fit a term makes it true."""
    if not isinstance(term, Description) or (some_fit and term.limit in ("the", "all")):
        return None
    for id, untold in doubtful(term, situation).items():
        if plain_truth(with_term(condition, index, Ref(id)), situation) is not False:
            return Unknown("unreported", untold)
    for place in (role.object for role in term.relations if not some_fit and role.prep in ("in", "on")):
        if isinstance(place, Description) and place.limit == "the" and not _is_known_place(place, situation):
            return Unknown("absent", place)  # "Nothing in the attic" is not known to be so where there is no attic.
    is_a_state = len(condition.terms) == 1 and not getattr(condition, "relation", "").endswith(("exists", "holding"))
    if not some_fit and is_abstract(term, situation, said_of=index > 0 and getattr(condition, "relation", "") == "is"):
        return Unknown("unreported", condition)
    if some_fit or not is_a_state:
        return None
    if situation.fitting(term):
        return Unknown("unreported", condition)
    return Unknown("absent", term) if term.limit in ("the", "all") else None


def _is_known_place(place: Description, situation: Situation) -> bool:
    is_everywhere = place.noun in listed("words for the whole place") or place.noun in listed("words for the ground")
    return bool(is_everywhere or situation.fitting(place) or part_of(place, situation) or not situation.scene.complete)


def _is_unreported(condition: Holds | InRange, situation: Situation) -> bool:
    match condition:
        case Holds(word, (Ref(id),)) if thing := situation.scene.thing(id):
            return not reports(word, thing, situation)
        case Holds(relation, (_, _)) if _scale_of(relation, situation):
            return False
        case Holds(relation, (_, _, *_)):
            return not situation.knows_relation(relation) and all(f[0] != relation for f in situation.scene.facts)
    return False


def _of_pairs(condition: Holds | InRange, situation: Situation) -> bool | None:
    """For "a ball is on a block", the answer without trying every pair. `None` where that is not the case at hand."""
    match condition:
        case Holds(relation, (Description(limit="any") as first, Description(limit="any") as second)) if (
            situation.relations.get(relation) in BUILT_IN and situation.scene.complete
        ):
            scene = situation.scene
            things, anchors = (
                [scene.things[id] for id in candidates(condition, t, situation)] for t in (first, second)
            )
            near = shortlist(scene, relation, anchors)
            verdict = _any(situation.test(relation, thing, anchor) for thing in things for anchor in near(thing))
            return verdict if verdict or all(thing.position for thing in (*things, *anchors)) else None
    return None


def with_term(condition: Holds | InRange, index: int, term: Term) -> Condition:
    """For one of the things that a term covers. A denial that is said of each is then a denial of the whole."""
    terms = (*condition.terms[:index], term, *condition.terms[index + 1 :])
    if isinstance(condition, Holds) and condition.relation.startswith("not ") and not is_quantified(terms[0]):
        return Negated(Holds(condition.relation.removeprefix("not "), terms))
    return replace(condition, terms=terms)


def _counted(term: Term, values: Iterable[bool | None], some_fit: bool, complete: bool) -> bool | None:
    unseen: list[bool | None] = [] if complete else [None]
    match term:
        case Group("and"):
            return _all(values)
        case Description(limit="all"):
            return _all(chain(values, unseen)) if some_fit else _any(unseen)
        case Description(limit=int(count)):
            seen = [*values, *unseen]
            return _any(seen) if seen.count(True) >= count else None if None in seen else False
        case Description(limit="the") if some_fit:
            return _any(values)
    return _any(chain(values, unseen) if isinstance(term, Description) else values)


def _of_things(condition: Holds | InRange, situation: Situation) -> bool | None:
    things = []
    for term in condition.terms:
        if isinstance(term, Ref):
            if (thing := situation.scene.thing(term.id)) is None:
                return False
            things.append(thing)
    if isinstance(condition, InRange):
        return _of_a_measure(condition, things, situation)
    if things and isinstance(what := condition.terms[-1], Words):
        is_there = any(is_kind_of(name, what.text) for name in contents(situation.scene, things[0]))
        # Behind a closed door there may be a carton of it.
        return None if not (is_there or situation.scene.complete) and things[0].open is False else is_there
    match condition:
        case Holds(relation, (Ref(id), target)) if relation == FACING and id == ROBOT:
            return is_facing(target, situation)
        case Holds("exists", (Region() as region,)):
            return has_such_cells(region, situation)
        case Holds(relation, (Ref(), Region() as region)):
            return (is_placed if relation == PLACED else is_in)(things[0], region, situation)
    if len(things) == 2 and (scale := _scale_of(condition.relation, situation)):
        if None in map(scale, things):
            return None
        return bool(beyond(things[:1], things[1:], scale))
    if condition.relation in DERIVED and len(things) == len(condition.terms):
        return _all(plain_truth(part, situation) for part in _derived(condition.relation, things, situation))
    return situation.test(condition.relation, *things)


def _scale_of(relation: str, situation: Situation) -> Callable[[Thing], float | None] | None:
    """The values that "heavier than" compares."""
    return situation.scale(relation.removesuffix(" than")) if relation.endswith(" than") else None


def _of_a_measure(condition: InRange, things: list[Thing], situation: Situation) -> bool | None:
    if things and (own := declared(condition, situation.domain)):
        return is_within(situation.measure(own.feature, things[0]), own)
    in_si = in_unit(condition, si_unit(condition.feature)) if condition.unit else condition
    within = in_si and is_within(measured(condition.feature, condition.terms, situation), in_si)
    in_hand = condition.feature == "distance" and condition.terms[0] == Ref(situation.scene.gripper.holding or "")
    return None if within is None else bool(within) and not in_hand


def candidates(condition: Condition, term: Term, situation: Situation) -> list[str]:
    """The things that one of a condition's terms ranges over."""
    things = situation.fitting(term)
    is_general = isinstance(term, Description) and term.noun in GENERAL_NOUNS
    if is_general and isinstance(condition, Holds) and _is_partial_state(condition, situation):
        return [
            thing.id for thing in with_fixtures(term, situation) if _has_state(condition.relation, thing, situation)
        ]
    if isinstance(term, Description) and is_general and not term.attributes and not term.relations:
        # "Is anything on the table?" is about loose things. On a container a fixed thing counts too: it is in the way.
        anchors = [anchor for other in _subjects(condition) if other != term for anchor in situation.fitting(other)]
        if term.limit == "all" or not any(anchor.container or anchor.movable for anchor in anchors):
            things = [thing for thing in without(things, anchors) if thing.movable]
    return [thing.id for thing in things]


def with_fixtures(term: Term, situation: Situation) -> list[Thing]:
    """All that "everything in the hall" fits, which as a rule is only its loose things."""
    if not isinstance(term, Description) or not term.relations:
        return situation.fitting(term)
    return situation.narrowed([t for t in situation.scene.things.values() if not t.place and not t.is_person], term)


def _is_partial_state(condition: Holds, situation: Situation) -> bool:
    word = condition.relation.removeprefix("not ")
    return len(condition.terms) == 1 and (word in ("open", "powered") or not situation.knows_relation(word))


def _has_state(word: str, thing: Thing, situation: Situation) -> bool:
    """ "Everything is off" is about what has a switch, and "anything is open" about what can be shut."""
    return thing.open is not None if word.removeprefix("not ") == "open" else reports(word, thing, situation)


def _subjects(condition: Condition) -> list[Term]:
    match condition:
        case Holds(_, terms) | InRange(_, terms):
            return list(terms)
        case AllOf(conditions) | AnyOf(conditions):
            return [term for part in conditions for term in _subjects(part)]
    return []


def _all(values: Iterable[bool | None]) -> bool | None:
    return _until(False, values)


def _any(values: Iterable[bool | None]) -> bool | None:
    return _until(True, values)


def _until(deciding: bool, values: Iterable[bool | None]) -> bool | None:
    """The deciding value, as soon as it comes. If it never does, the other one, unless some value was unknown."""
    unknown = False
    for value in values:
        if value is None:
            unknown = True
        elif bool(value) is deciding:
            return deciding
    return None if unknown else not deciding
