"""What a description that fits nothing may still mean, once the words that the scene cannot vouch for are set aside.

A describing word is confirmed, denied or unknown. One that is unknown holds up no command that has a single candidate.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import combinations
from typing import Literal

from showtell.grammar.frames import Description, Role, Term
from showtell.lexicon.forms import plain
from showtell.lexicon.immutable import immutable
from showtell.lexicon.meanings import is_colour, is_kind_of, opposite, same_meaning
from showtell.lexicon.numbers import ordinal
from showtell.lexicon.tables import groups, headed, listed
from showtell.lexicon.words import analyses, is_known
from showtell.task_memory import ranking
from showtell.task_memory.conditions import built_in_state, usual, usual_role
from showtell.task_memory.partitives import as_compound
from showtell.task_memory.relations import by_kind, gap, within
from showtell.task_memory.scene import Thing
from showtell.task_memory.situation import GENERAL_NOUNS, Situation
from showtell.task_memory.surface_parts import part_of

_MOST_RELATIONS = 4
_CLOSE_BY = 1.5
"""Metres within which one thing may be said to be beside another, in a room."""
_TOUCHING = 0.3
_UNLISTED = listed("parts of a room") | listed("parts of a thing")


@immutable
class Approximation:
    """A description that fits something. If it is `doubtful`, it leaves out words that seem to be false of that."""

    term: Description
    doubtful: bool = False


def approximated(said: Description, situation: Situation) -> Approximation | None:
    """The closest description that fits, if what was said fits nothing for want of knowledge and not of things."""
    if not situation.scene.complete:
        return None
    if (compound := as_compound(said)) and compound.noun in headed("near nouns") and not situation.fitting(said):
        said = compound
    if (found := _without_unknown_words(said, situation)) is None:
        whole = situation.plainer(said)
        return approximated(whole, situation) if whole else None
    for term, doubtful in _with_fewer_relations(found.term, situation):
        if term != said and situation.fitting(term):
            alike = _look_alike(found.term, term, situation) if doubtful else None
            return Approximation(alike or term, doubtful or found.doubtful)
    return None


def whole_of(term: Term, situation: Situation) -> Term:
    """The table, for "the far end of the table top"."""
    while isinstance(term, Description) and not situation.has_word(term.noun) and (whole := situation.plainer(term)):
        term = whole
    return term


def _look_alike(said: Description, loosened: Description, situation: Situation) -> Description | None:
    """A thing that is much like what was said and is where it was said to be, if the one of that name is not."""
    lost = [role for role in map(usual_role, said.relations) if role not in loosened.relations]
    kinds = next((group for group in groups("look alikes") if any(is_kind_of(said.noun, each) for each in group)), ())
    places = [role for role in lost if role.prep in ("in", "on", "from")][:1]
    for term in (replace(said, noun=kind, relations=(place,)) for kind in kinds for place in places):
        near = term if situation.fitting(term) else next(_with_fewer_relations(term, situation))[0]
        if situation.fitting(near):
            return near
    return None


def _without_unknown_words(said: Description, situation: Situation) -> Approximation | None:
    """`None` if the noun fits nothing, or the scene denies a word of every thing that it fits."""
    if situation.fitting(replace(said, relations=())):
        return Approximation(said)
    words = plain(said.noun).split()
    for other in headed("near nouns").get(" ".join(words), ()) if len(words) > 1 else ():
        if situation.has_word(other) and (near := _without_unknown_words(replace(said, noun=other), situation)):
            return Approximation(near.term, True)
    for other in headed("near nouns").get(words[-1], ()) if len(words) > 1 else ():
        if situation.has_word(compound := " ".join((*words[:-1], other))):
            return _without_unknown_words(replace(said, noun=compound), situation)
    heads = (" ".join(words[start:]) for start in range(len(words)))
    head = next((head for head in heads if situation.fitting(Description(head, (), said.limit))), None)
    if head in GENERAL_NOUNS or (noun := head or _near_noun(said.noun, situation)) is None:
        return None
    kept, doubtful = replace(said, noun=noun, attributes=(), relations=()), head is None
    modifiers = words[: len(words) - len(head.split())] if head else []
    for word in (*said.attributes, *modifiers):
        if situation.fitting(more := replace(kept, attributes=(*kept.attributes, word))):
            kept = more
        elif _is_unmarked(word, situation) or _has_no_lid_to_tell(word, situation.fitting(kept)):
            doubtful = True
        elif not _is_unknown(word, situation.fitting(kept), situation):
            return None
        elif _is_far_from(word, situation.fitting(kept), situation):
            doubtful = True
        elif word in modifiers and not _is_adjective(word):
            # A noun before the noun may make it another kind of thing: a tea bag is not just any bag.
            doubtful |= is_known(plain(said.noun)) or any(" " in each.kind for each in situation.fitting(kept))
        else:
            # Beside a rolling pin, "the rolling pen" is more likely a slip.
            doubtful |= any(word in plain(each.kind).split()[:-1] for each in situation.scene.things.values())
    return Approximation(replace(kept, relations=said.relations), doubtful)


def _is_far_from(word: str, things: Sequence[Thing], situation: Situation) -> bool:
    """Whether a word names a fixture in another room than these fixtures: the study's lamp is no "oven light"."""
    named, place_of = situation.fitting(Description(word)), situation.scene.place_of
    are_fixed = bool(named) and not any(each.movable for each in (*named, *things))
    return are_fixed and {place_of(each.id) for each in named}.isdisjoint(place_of(each.id) for each in things)


def _near_noun(noun: str, situation: Situation) -> str | None:
    """The kind of some thing that people call by this noun when they are not exact: a cup, for "the mug"."""
    words = plain(noun).split()
    for name in (" ".join(words[start:]) for start in range(len(words))):
        near = (word for said, words in headed("near nouns").items() if same_meaning(name, said) for word in words)
        if found := next((word for word in near if situation.fitting(Description(word))), None):
            return found
    wider = [kind for kind in map(str, situation.scene.index(by_kind)) if is_kind_of(plain(noun), kind)]
    return wider[0] if len(wider) == 1 and situation.fitting(Description(wider[0]))[0].movable else None


def _is_unmarked(word: str, situation: Situation) -> bool:
    """Whether a word is for a household state that the scene gives to nothing at all, and so may not keep track of."""
    state, _ = situation.domain.state_words.get(plain(word), ("", True))
    return (
        bool(state) and situation.domain.states[state].describes and all(f[0] != state for f in situation.scene.facts)
    )


def _has_no_lid_to_tell(word: str, things: Sequence[Thing]) -> bool:
    """Whether "open" or "closed" is said of things that hold nothing, such as a book, and have no such state here."""
    return built_in_state(word).endswith("open") and all(t.open is None and not t.container for t in things)


def _is_unknown(word: str, things: Sequence[Thing], situation: Situation) -> bool:
    """Whether the scene can neither confirm nor deny a word that none of these things has."""
    is_owner, word = "'" in word, plain(word)
    is_testable = word in situation.domain.state_words or situation.knows_relation(word) or ranking.compares(word)
    is_owner |= word in listed("possessives") or word.startswith("not ")
    if is_testable or is_owner or any(word in words for words in headed("built-in states").values()):
        return False
    if (
        word[:1].isdigit()
        or (ordinal(word) or 0) > len(things)
        or not all(map(is_known, word.split()))
        or any(each.place for each in situation.fitting(Description(word)))
    ):
        return False
    alike = situation.fitting(Description(plain(things[0].kind), (word,)))
    return not alike and not any(_are_rivals(word, own) for thing in things for own in map(plain, thing.attributes))


def _are_rivals(word: str, other: str) -> bool:
    groups = headed("rival adjectives").values()
    same_sort = (is_colour(word) and is_colour(other)) or any(word in each and other in each for each in groups)
    return same_sort or opposite(word, other)


def _is_adjective(word: str) -> bool:
    return any(use.word_class == "adjective" for use in analyses(word))


def _with_fewer_relations(said: Description, situation: Situation) -> Iterator[tuple[Description, bool]]:
    """With each landmark approximated too, and then without those that are in doubt, the fewest and the last first."""
    roles, doubtful = list[Role](), False
    for role in (_widened(each, replace(said, relations=()), situation) for each in said.relations):
        is_lost = isinstance(role.object, Description) and not situation.fitting(role.object)
        near = approximated(role.object, situation) if is_lost and isinstance(role.object, Description) else None
        is_binding = role.prep == "except" or role.prep.startswith("not ")
        roles.append(Role(role.prep, near.term) if near and not is_binding else role)
        doubtful |= bool(near and near.doubtful)
    yield replace(said, relations=tuple(roles)), doubtful
    if said.noun in GENERAL_NOUNS or said.limit == "all":
        return
    things = situation.fitting(replace(said, relations=()))
    standing = {role: _standing(role, things, situation) for role in roles}
    loose = [role for role in reversed(roles) if standing[role] != "denied"][:_MOST_RELATIONS]
    for count in range(1, len(loose) + 1):
        for left_out in combinations(loose, count):
            kept = tuple(role for role in roles if role not in left_out)
            is_doubtful = doubtful or any(standing[role] == "doubtful" for role in left_out)
            rivals = situation.fitting(replace(said, relations=kept))
            for role in (role for role in left_out if role.prep != "with" and len(rivals) > 1):
                is_clear = sum(_standing(role, [each], situation) == "unknown" for each in rivals) == 1
                yield replace(said, relations=(*kept, Role("nearest", role.object))), is_doubtful or not is_clear
            yield replace(said, relations=kept), is_doubtful


def _widened(role: Role, said: Description, situation: Situation) -> Role:
    """A place by which nothing is found, as the whole that it is a part of, or as any kind of it: an armchair."""
    is_on_it = usual(role.prep) in ("in", "on", "from", "at") or part_of(role.object, situation)
    whole, role = whole_of(role.object, situation), usual_role(role)
    if not is_on_it or situation.fitting(replace(said, relations=(role,))):
        return role
    kinds = (str(kind) for kind in situation.scene.index(by_kind)) if isinstance(whole, Description) else ()
    narrower = (replace(whole, noun=k) for k in kinds if isinstance(whole, Description) and is_kind_of(k, whole.noun))
    exact = (("in", role.object), ("on", role.object), ("at", role.object))
    wider = (Role("from", place) for place in (whole, *narrower) if (role.prep, place) not in exact)
    return next((each for each in wider if situation.fitting(replace(said, relations=(each,)))), role)


def _standing(role: Role, things: Sequence[Thing], situation: Situation) -> Literal["unknown", "doubtful", "denied"]:
    """What the scene says of a relation that it does not confirm."""
    scene, anchors = situation.scene, situation.fitting(role.object)
    if scene.mobile and role.prep == "of" and all(each.fixed for each in (*things, *anchors)):
        return "doubtful"  # A scene need not say which piece of furniture a drawer is part of.
    if scene.mobile and len(things) == 1 and things[0].fixed and role.prep in listed("locating prepositions"):
        elsewhere = [each for each in anchors if scene.place_of(each.id) != scene.place_of(things[0].id)]
        if anchors and not elsewhere and not any(within(scene, each, things[0]) for each in anchors):
            # There is no other to mistake it for, and a scene need not say what a fixture stands on.
            return "unknown" if any((gap(things[0], each) or 0.0) <= _TOUCHING for each in anchors) else "doubtful"
    if not anchors:
        is_unlisted = isinstance(role.object, Description) and role.object.noun.split()[-1] in _UNLISTED
        is_where = role.prep in listed("locating prepositions") or role.prep in (*listed("loose relations"), "with")
        is_where |= role.prep in ("nearest", "farthest")
        return "unknown" if is_unlisted and is_where else "doubtful" if is_where else "denied"
    pairs = [(a, b) for a in things for b in anchors if not b.place and scene.place_of(a.id) == scene.place_of(b.id)]
    if role.prep in listed("loose relations"):
        # Left and right turn on where the speaker of a mobile robot stands, and "near" on how near is near.
        is_close = any((gap(*pair) or 0.0) <= _CLOSE_BY for pair in pairs)
        return "unknown" if scene.mobile and is_close else "doubtful" if pairs else "denied"
    # People mix up the furniture of a room, but a box with no such thing in it is just that.
    is_furniture = scene.mobile and any(not anchor.movable for _, anchor in pairs)
    return (
        "doubtful"
        if role.prep == "with" or (role.prep in listed("locating prepositions") and is_furniture)
        else "denied"
    )
