"""Narrows the things that a noun fits by the adjectives before it and the phrases after it."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from itertools import combinations

from showtell.grammar.frames import (
    ANY_NOUN,
    Description,
    Group,
    Pronoun,
    Ref,
    Role,
    Term,
)
from showtell.grammar.terms import antecedent
from showtell.lexicon.forms import plain
from showtell.lexicon.meanings import kinds
from showtell.lexicon.numbers import ordinal
from showtell.lexicon.tables import headed, listed
from showtell.task_memory import groups, people, ranking, regions, stated, substances
from showtell.task_memory.bridges import resting_on
from showtell.task_memory.conditions import built_in_state, usual_role
from showtell.task_memory.groups import Members
from showtell.task_memory.measures import is_within, range_of, weight_range
from showtell.task_memory.near_names import with_near_colours
from showtell.task_memory.referents import Referents
from showtell.task_memory.relations import BUILT_IN, LOCATING, SIDES, gap, within
from showtell.task_memory.scene import ROBOT, SPEAKER, Thing, without
from showtell.task_memory.spatial_index import is_between, shortlist
from showtell.task_memory.thing_words import by_word, is_among

_SIDE_NOUNS = listed("side nouns")
_POSITIVE = listed("positive degrees")
_GROUND = {*map(Description, listed("words for the ground"))}
_CLEARLY_NEARER = 2.0
_STILL_NEAR = 0.3


def qualified(
    referents: Referents, things: list[Thing], adjectives: list[str], relations: Sequence[Role]
) -> list[Thing]:
    comparing = []
    for adjective in _joined(referents, with_near_colours(adjectives, referents.scene)):
        if (ranking.compares(adjective) or ordinal(adjective)) and not any(
            is_among(adjective, thing.attributes) for thing in things
        ):
            comparing.append(adjective)
        else:
            things = [thing for thing in things if _modifies(referents, adjective, thing)]
    are_people = bool(things) and all(thing.is_person for thing in things)
    relations = (
        people.unnested(relations) if are_people else [r for each in relations for r in _hoisted(referents, each)]
    )
    for said in sorted(relations, key=lambda role: usual_role(role).prep in ("near", "nearest", "farthest")):
        role = usual_role(said)
        if any(map(ordinal, comparing)) and (start := _counted_from(referents, said)):
            things = _related(referents, things, start[1])
            comparing.append(start[0])
        elif (
            are_people
            and (so := people.placed_so(referents.scene, things, role, referents.fitting(role.object))) is not None
        ):
            things = so
        elif (found := regions.picked_out(things, said, referents)) is not None:
            things = found
        elif comparing and (each := _each_group(referents, role)):
            return [
                t for group in each for t in qualified(referents, [t for t in things if t in group], adjectives, ())
            ]
        elif side := _side_named(role) or _end_named(referents, role):
            comparing.append(side)
        else:
            things = _related(referents, things, role)
    if _SIDE_NOUNS.intersection(comparing) and all(role.prep != "from" for role in relations):
        # "The last on the right" is the rightmost, but "the last from the right" is the leftmost.
        comparing = [word for word in comparing if ordinal(word) != -1]
    return (
        ranking.in_turn(referents.scene, things, comparing, partial(_foremost_of, referents)) if comparing else things
    )


def is_everywhere(place: Term) -> bool:
    """ "The house" and "the whole building" are no places of their own."""
    return isinstance(place, Description) and place.noun.rpartition(" ")[2] in listed("words for the whole place")


def _hoisted(referents: Referents, role: Role) -> tuple[Role, ...]:
    """With one desk, in "the thing on the desk that is on the left" it is the thing that is on the left."""
    anchor = role.object
    if not isinstance(anchor, Description) or role.prep not in LOCATING:
        return (role,)
    match anchor:
        case Description("side" | "end", (word,), _, (Role("of", whole),)) if word.endswith("most"):
            return Role("from", whole), Role("is", Description(ANY_NOUN, (word,)))
    ranks = tuple(word for word in anchor.attributes if ranking.compares(word) and word.endswith("est"))
    plainer = replace(anchor, attributes=tuple(word for word in anchor.attributes if word not in ranks))
    if ranks and [each.fixed for each in referents.fitting(plainer)] == [True]:
        return Role(role.prep, plainer), Role("is", Description(ANY_NOUN, ranks))
    if len(anchor.relations) != 1:
        return (role,)
    inner, bare = usual_role(anchor.relations[0]), replace(anchor, relations=())
    supports = referents.fitting(bare)
    if [each.fixed for each in supports] != [True]:
        return (role,)
    is_beside_its_load = inner.prep in (*SIDES, "under", "above") and any(
        each.movable and within(referents.scene, each, supports[0]) for each in referents.fitting(inner.object)
    )
    if _side_named(inner) or is_beside_its_load:
        return Role(role.prep, bare), inner
    return (role,)


def _foremost_of(referents: Referents, things: Sequence[Thing], word: str) -> list[Thing]:
    name = ranking.SCALE_OF.get(word, word).rpartition(" ")[2]
    is_own = " " in word or name in ("volume", "temperature") or name in referents.domain.measures
    scale = referents.scale(word) if is_own else None
    if scale:
        return ranking.best(things, scale)
    ranked = ranking.ranked(referents.scene, things, word)
    # Among tables of several kinds, a side table is "the small one", however much is piled on it.
    listed_kinds = (
        headed("kinds by size").get(ranking.SCALE_OF.get(word, ""), ()) if word in _POSITIVE and ranked else ()
    )
    usual = [thing for thing in things if plain(thing.kind) in listed_kinds]
    return ranking.ranked(referents.scene, usual, word) if usual else ranked


def _each_group(referents: Referents, role: Role) -> list[Members]:
    """The groups of "the top block of each tower"."""
    if role.prep in groups.RELATIONS and isinstance(role.object, Description) and role.object.limit == "all":
        return groups.described(role.object, referents) if groups.group_kind(role.object, referents) else []
    return []


def _counted_from(referents: Referents, role: Role) -> tuple[str, Role] | None:
    """The end and the whole in "the second from the top of the pile"."""
    match role:
        case Role("from", Description(noun, (), _, (Role("of") as whole,))) if noun in _SIDE_NOUNS:
            return noun, whole
        case Role("on", pile) if groups.group_kind(pile, referents):
            return "top", Role("of", pile)
    return None


def _end_named(referents: Referents, role: Role) -> str | None:
    """The end of a scale in "the tube with the lowest volume"."""
    match role:
        case Role("with", Description(noun, words, _, ())):
            degree, _, name = " ".join((*words, noun)).partition(" ")
            end = next((end for end, each in headed("ends of a scale").items() if degree in each), None)
            return f"{end} {name}" if end and referents.scale(name) else None
    return None


def _joined(referents: Referents, words: list[str]) -> list[str]:
    """With the words of a place's name as one: "living room", in "the living room lamp"."""
    for start, end in combinations(range(len(words) + 1), 2):
        name = " ".join(words[start:end])
        if end - start > 1 and any(thing.place for thing in referents.scene.index(by_word).get(name, {}).values()):
            return [*words[:start], name, *_joined(referents, words[end:])]
    return words


def _modifies(referents: Referents, word: str, thing: Thing) -> bool:
    """Whether a word before the noun fits: "red block", "open box", "M8 bolt", "kitchen table"."""
    if (state := word.removeprefix("not ")) in referents.domain.state_words and state not in plain(thing.kind).split():
        return referents.test(state, thing) is (state == word)
    if (meant := built_in_state(state)).endswith(("open", "powered")):
        is_so = thing.open if meant.endswith("open") else thing.powered
        if is_so is not None:
            return is_so == (meant.startswith("not ") != (state == word))
        if state != word:
            return False
    if any(word == f"{own}s" for own in plain(thing.kind).split()[:-1]):
        return True  # "The baby's chair."
    if word.startswith("not "):
        return not _modifies(referents, word.removeprefix("not "), thing)
    if word in listed("words for single") and not referents.has_word(word):
        return groups.is_single(referents.scene, thing)
    if word in listed("words for uncovered") and not referents.has_word(word):
        return not resting_on(referents.scene, thing.id)
    if people.is_of_gender(thing, word):
        return True
    if word in listed("idle adjectives"):
        return word != "my" or not any(plain(thing.kind) in plain(name).split()[1:] for name in thing.names)
    contrast = headed("idle without a contrast").get(word)
    if contrast and not any(map(referents.has_word, (word, *contrast))):
        return True
    if word in listed("plain adjectives") and " " not in thing.kind and not thing.names:
        return True
    if any(word in plain(name).split() for name in (thing.kind, *thing.names)) or referents.test(word, thing):
        return True
    return any(outer.place and within(referents.scene, thing, outer) for outer in referents.called(word))


def _related(referents: Referents, things: list[Thing], role: Role) -> list[Thing]:
    if role.prep.startswith("not "):
        return without(things, _related(referents, things, Role(role.prep.removeprefix("not "), role.object)))
    if isinstance(role.object, Group) and role.object.joint == "and" and role.prep == "with":
        for item in role.object.items:
            things = _related(referents, things, Role("with", item))
        return things
    if wanted := range_of(role, referents.domain):
        return [thing for thing in things if is_within(referents.measure(wanted.feature, thing), wanted)]
    # While some are unweighed, those that are known to fit must not pass for all that do.
    if (wanted := weight_range(role)) and all(thing.weight is not None for thing in things if thing.movable):
        return [thing for thing in things if is_within(thing.weight, wanted)]
    if (
        role.prep in ("with", "of", "filled with")
        and isinstance(role.object, Description)
        and not role.object.relations
    ):
        vessels = substances.holding(referents.scene, role.object.noun)
        if filled := [thing for thing in things if thing in vessels]:
            return [
                thing for thing in filled if all(_modifies(referents, word, thing) for word in role.object.attributes)
            ]
    anchors = referents.fitting(role.object) or (
        referents.fitting(Ref(ROBOT)) if role.object == Description(ROBOT) else []
    )
    if role == Role("in", Pronoun("here")):
        anchors = [room for each in anchors for room in referents.fitting(Ref(referents.scene.place_of(each.id) or ""))]
    is_a_group = role.prep in groups.RELATIONS and groups.group_kind(role.object, referents)
    if is_a_group and isinstance(group := antecedent(role.object), Description):
        return groups.among(things, role, groups.described(group, referents), referents.scene)
    if role.prep.endswith(" than") and (scale := referents.scale(role.prep.removesuffix(" than"))):
        return ranking.beyond(things, anchors, scale)
    if not anchors and role.prep == "in" and is_everywhere(role.object):
        return things
    if not anchors and role.prep in ("on", "from") and role.object in _GROUND:
        return [thing for thing in things if thing.location and not groups.beneath(referents.scene, thing)]
    if role.prep in headed("stated of a person"):
        return _as_stated(referents, things, headed("stated of a person")[role.prep][0], anchors)
    match role.prep:
        case "is" if isinstance(role.object, Group):
            return [thing for thing in things if thing in anchors]
        case "at" if upon := [t for t in things if any(t is not a and within(referents.scene, t, a) for a in anchors)]:
            return upon  # "The book at the desk."
        case "is" if isinstance(role.object, Description) and not role.object.noun.isdigit():
            return referents.narrowed(things, role.object)
        case "except" if isinstance(some := role.object, Description) and some.noun == ANY_NOUN and some.relations:
            return without(things, (*anchors, *referents.narrowed(things, some)))  # A room's fixtures too.
        case "except" if {*things}.isdisjoint(anchors):  # "The lights, except the shed" are those that are not in it.
            return [t for t in things if not any(not a.movable and within(referents.scene, t, a) for a in anchors)]
        case "except":
            return without(things, anchors)
        case "between":
            return [thing for thing in without(things, anchors) if is_between(thing, anchors)]
        case "nearest" | "farthest":
            return _by_distance(referents, things, anchors, -1 if role.prep == "nearest" else 1)
        case "with" | "without" if role.object == Description(ANY_NOUN, (), "any"):  # Not what it stands on.
            loaded = [t for t in things if any(referents.scene.located(how, t.id) for how in ("in", "on", "with"))]
            return loaded if role.prep == "with" else without(things, loaded)
        case "without" if isinstance(getattr(role.object, "limit", None), int):
            return without(things, _related(referents, things, Role("with", role.object)))
        case "without":
            near = shortlist(referents.scene, "with", anchors)
            return [t for t in things if all(referents.test("without", t, anchor) for anchor in near(t))]
    is_built_in = referents.relations.get(role.prep) in BUILT_IN
    near = shortlist(referents.scene, role.prep if is_built_in else "", anchors)
    if role.prep == "with" and isinstance(role.object, Description) and isinstance(count := role.object.limit, int):
        return [t for t in things if sum(bool(referents.test("with", t, anchor)) for anchor in near(t)) >= count]
    found = [t for t in things if any(t.id != anchor.id and referents.test(role.prep, t, anchor) for anchor in near(t))]
    if role.prep == "on" and not found and anchors and all(_is_open_fronted(referents, each) for each in anchors):
        return _related(referents, things, Role("in", role.object))
    if role.prep == "near" and not found:
        upon = [t for t in things if any(a.fixed and t is not a and within(referents.scene, t, a) for a in anchors)]
        return _relatively_near(referents, things, anchors) or upon
    return found


def _is_open_fronted(referents: Referents, thing: Thing) -> bool:
    """Whether "on" it can only mean in it, as with a bookcase that has nothing on its top."""
    is_a_cupboard = thing.fixed and thing.container and thing.open is None and "furniture" in kinds(plain(thing.kind))
    return is_a_cupboard and not referents.scene.located("on", thing.id)


def _as_stated(referents: Referents, things: list[Thing], relation: str, persons: list[Thing]) -> list[Thing]:
    """For "something that Ada likes"."""
    subjects = [name for each in persons for name in (*map(plain, each.names), *[each.id] * (each.id == SPEAKER))]
    terms = (term for subject in subjects for term in stated.objects_of(relation, subject, referents.assertions))
    ids = {thing.id for term in terms for thing in referents.fitting(term)}
    return [thing for thing in things if thing.id in ids]


def _by_distance(referents: Referents, things: list[Thing], anchors: list[Thing], sign: int) -> list[Thing]:
    distance = ranking.distance_to_any(referents.scene, anchors)

    def measure(thing: Thing) -> float | None:
        return None if (metres := distance(thing)) is None else sign * metres

    return ranking.best(without(things, anchors), measure) if anchors else []


def _relatively_near(referents: Referents, things: list[Thing], anchors: list[Thing]) -> list[Thing]:
    """With nothing right beside the anchor, "next to" still fits a thing that is much nearer than the others."""
    gaps = sorted(
        (apart, index)
        for index, thing in enumerate(things)
        for anchor in anchors
        if not within(referents.scene, thing, anchor)
        and referents.scene.place_of(thing.id) == referents.scene.place_of(anchor.id)
        and (apart := gap(thing, anchor)) is not None
    )
    if not gaps or gaps[0][0] > _STILL_NEAR:
        return []
    return list(dict.fromkeys(things[index] for apart, index in gaps if apart <= gaps[0][0] * _CLEARLY_NEARER))


def _side_named(role: Role) -> str | None:
    """The side in "the one on the left", "on top" and "to the left of you", which compares rather than relates."""
    match role:
        case Role(_, Description(noun, _, _, ())) if noun in _SIDE_NOUNS:
            return noun
        case Role(_, Description("side" | "hand side", (*_, side), _, ())) if side in _SIDE_NOUNS:
            return side
        case Role(prep, Pronoun("you")) if prep in SIDES:
            return {"left of": "left", "right of": "right"}.get(prep, "nearest")
    return None
