"""Which things a term stands for. Where the words leave a choice that is not the robot's to make, it is a question."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Container, Iterable, Sequence
from dataclasses import replace
from itertools import islice
from typing import TypeVar

from showtell.agent.grounding.approximation import approximated
from showtell.agent.grounding.attention import CARRIED, HANDLED, LANDMARK, TREATED, attended
from showtell.agent.grounding.clarification_requests import (
    ClarificationRequest,
    Stuck,
    Unsensed,
    WhatIs,
    WhatIsMeant,
    WhichThing,
)
from showtell.agent.grounding.salience import salient
from showtell.agent.grounding.scope import Scope
from showtell.agent.grounding.sensing import unsensed
from showtell.agent.grounding.shares import share_of
from showtell.agent.grounding.twins import are_interchangeable, are_twins, by_context
from showtell.agent.planning.failures import NothingFits, Unsuited
from showtell.grammar.frames import Condition, Description, Group, Limit, Pronoun, Ref, Role, Term
from showtell.grammar.terms import least_count
from showtell.grammar.walking import find, rewritten
from showtell.lexicon.forms import plain
from showtell.lexicon.immutable import immutable
from showtell.lexicon.meanings import kinds
from showtell.lexicon.numbers import ordinal
from showtell.lexicon.tables import listed
from showtell.lexicon.word_lists import word_set
from showtell.lexicon.words import is_known
from showtell.task_memory import ranking
from showtell.task_memory.scene import Thing
from showtell.task_memory.situation import GENERAL_NOUNS, Situation
from showtell.task_memory.surface_parts import part_of
from showtell.task_memory.truth import with_fixtures

_MOST_TRIED = 12
_A_FEW = 3
"""The most that "some" and "a few" come to. They are two at least, and not all, where the scene allows."""
_STAND_INS = listed("stand-in nouns")
_OTHER = listed("words for another")

T = TypeVar("T")


class Unsettled(Exception):
    """The words cannot be grounded without the person."""

    def __init__(self, need: ClarificationRequest) -> None:
        self.need = need


@immutable
class Purpose:
    """What the verb asks of a thing: why it does not suit, if it is still to be done, and if that would work."""

    unsuited: Callable[[str], Condition | None] = lambda id: None
    needed: Callable[[str], bool] = lambda id: True
    workable: Callable[[str], bool] = lambda id: True
    is_a_support: bool = False
    left: str = ""
    """What the thing in the gripper was taken from."""
    uses_up: bool = False
    """The thing is put somewhere, and is then no longer free for another step."""
    takes: bool = False
    delivered: Container[str] = ()
    """For a verb that `takes` a thing, those that the robot has itself put where they are."""


class ReferenceResolver:
    """Grounds terms in one scope, and gathers in `mentions` what each has stood for. It changes nothing."""

    def __init__(self, situation: Situation, scope: Scope, recent: Sequence[tuple[Term, tuple[str, ...]]] = ()) -> None:
        self.situation = situation
        self.scope = scope
        self.mentions: dict[Term, tuple[str, ...]] = {}
        self.vague: set[Term] = set()
        """Descriptions from which a word that was to say which thing has been set aside."""
        self._recent = recent

    def fresh(self) -> ReferenceResolver:
        """One that goes by the same, and has grounded nothing yet."""
        return ReferenceResolver(self.situation, self.scope, self._recent)

    def things(self, term: Term, purpose: Purpose | None = None, times: int = 1) -> tuple[str, ...]:
        """The ids for a term. "A block" gives `times` blocks, for "put a block in each box"."""
        purpose = purpose or Purpose()
        self.check_sensed(term)
        match term:
            case Pronoun(_, refers) if refers and not self.recalled(refers):
                return self.things(refers, purpose, times)
            case Description() if share := share_of(term, self.situation):
                ids = self.things(share, purpose, times)
            case Description(limit="all") if self._lacks_a_contrast(term, purpose):
                raise Unsettled(WhichThing(term, tuple(thing.id for thing in self.suited(term, purpose))))
            case Group("and", items):
                ids = tuple(dict.fromkeys(id for item in items for id in self.things(item, purpose, times)))
            case Group("or", items):
                ids = self._either(term, items, purpose)
            case Description(count=int(count)) if term.limit in ("all", count):
                ids = self._just_so_many(term, count, purpose)
            case Description(count="here") if term not in self.scope.chosen and not self.scope.skill:
                things, scene = self.suited(term, purpose), self.situation.scene
                here = [thing for thing in things if scene.place_of(thing.id) == scene.robot_at]
                ids = self._chosen(term, here or things, purpose, times)
            case Description(noun, (word,), "any") if noun in GENERAL_NOUNS and ranking.compares(word):
                ids = self.things(replace(term, limit="the"), purpose)  # If none is known to be heavy, it asks.
            case Description(limit=int(most), count="several") if term not in self.scope.chosen:
                there = len(self.suited(term, purpose, most=times * most)) if most else 0
                ids = self._any(term, self.fitting(term), there, purpose)
            case Description(limit="any", count="several") if term not in self.scope.chosen:
                there = len(self.suited(term, purpose, most=_A_FEW + 1))
                ids = self._any(term, self.fitting(term), times * (there - (there > 2)), purpose)
            case Description(limit="any" | int()) if term not in self.scope.chosen:
                count = times * (least_count(term))
                ids = self._any(term, self.fitting(term), count, purpose)
            case _:
                ids = self._chosen(term, self.suited(term, purpose), purpose, times)
        for id in ids if isinstance(term, Description) and term.relations and len(ids) == 1 else ():
            # After "the cup on the red tray", "the other red tray" is not that one.
            if location := (thing := self.situation.scene.things.get(id)) and thing.location:
                self.mentions[Ref(location.of)] = (location.of,)
        self.mentions[term] = ids
        if isinstance(term, Description) and term.relations:
            # A later "it" may refer to the cup of "take the cup from the table" without its table.
            self.mentions.setdefault(replace(term, relations=term.relations[:-1]), ids)
        return ids

    def suited(self, term: Term, purpose: Purpose, most: int | None = None) -> list[Thing]:
        """The things that fit a term and that the verb can act on. There is at least one."""
        self.check_sensed(term)
        fitting = self.fitting(term)
        if not fitting:
            raise Unsettled(self.why_nothing_fits(term))
        suiting = list(islice((thing for thing in fitting if not purpose.unsuited(thing.id)), most))
        if not suiting and _is_general(term):  # "Everything in the hall" is its loose things, unless it is to be shut.
            fixtures = with_fixtures(self.with_context(term), self.situation)
            suiting = [thing for thing in fixtures if not purpose.unsuited(thing.id)][:most]
        if not suiting:
            raise Unsettled(Stuck(Unsuited(next(filter(None, (purpose.unsuited(thing.id) for thing in fitting))))))
        return suiting

    def check_sensed(self, term: Term) -> None:
        """Raises `Unsettled` while something has yet to be sensed that decides which things a term fits."""
        if self.situation.domain.sensed and (goal := unsensed(self.with_context(term), self.situation)):
            raise Unsettled(Unsensed(goal))

    def fitting(self, term: Term) -> list[Thing]:
        term = self.with_context(term)
        held = self.situation.scene.gripper.holding
        if isinstance(term, Pronoun) and term.word in word_set("pronouns of things") and not term.refers and held:
            return self.situation.fitting(Ref(held))
        return self.situation.fitting(term)

    def recalled(self, term: Term) -> tuple[str, ...]:
        """What a term stood for when it was last grounded. Inside a skill, only this run counts."""
        earlier = () if self.scope.skill else next((ids for said, ids in self._recent if said == term), ())
        return self.mentions.get(term) or self.scope.mentions.get(term) or earlier

    @property
    def spoken_of(self) -> tuple[tuple[Term, tuple[str, ...]], ...]:
        """What terms have lately stood for, the newest first."""
        return (*reversed(self.scope.mentions.items()), *self._recent)

    def called(self, noun: str) -> tuple[str, ...]:
        """What a noun was last taken for."""
        return next((ids for term, ids in self.spoken_of if isinstance(term, Description) and term.noun == noun), ())

    def at_hand(self, said: Description) -> Thing | None:
        """The thing in the gripper, or else that last handled or the vessel that it is in, if "the ..." may mean it.

        It does if it fits, wherever it is said to be, or if that was the person's name for it.
        """
        scene, said = self.situation.scene, unplaced(said)
        handled = (ids[0] for term, ids in self.spoken_of if term == HANDLED and len(ids) == 1)
        thing = scene.things.get(scene.gripper.holding or next(handled, ""))
        if not thing or said.limit != "the" or said.noun in GENERAL_NOUNS or self.scope.skill:
            return None
        vessel = scene.things.get(thing.location.of) if thing.location else None
        return next((each for each in (thing, vessel) if each and each.movable and self._may_mean(said, each)), None)

    def is_in_work(self, thing: Thing | None) -> bool:
        """Whether a thing is in the gripper, or has just been treated, and so has yet to be put somewhere."""
        treated = next((ids for term, ids in self.spoken_of if term == TREATED), ())
        return thing is not None and thing.id in (self.situation.scene.gripper.holding, *treated)

    def _may_mean(self, said: Description, thing: Thing) -> bool:
        names = (term for term, ids in self.spoken_of if isinstance(term, Description) and ids == (thing.id,))
        for name in map(unplaced, names) if _OTHER.isdisjoint(said.attributes) else ():
            added = (word for word in said.attributes if word not in name.attributes)
            if (said.noun, said.relations) == (name.noun, name.relations) and not any(
                self.situation.has_word(word) or ranking.compares(word) or ordinal(word) for word in added
            ):
                return True
        near = None if self.fitting(said) else approximated(said, self.situation)
        return thing in self.fitting(near.term if near and not near.doubtful else said)

    def with_context(self, frame: T) -> T:
        """A frame in which pronouns, "the other" and "the same" no longer depend on what was said before."""

        def settled(part: object) -> object | None:
            match part:
                case Pronoun(_, refers) if refers:
                    ids = self.recalled(refers)
                    return as_term(ids) if ids else self.with_context(refers)
                case Description() if share := share_of(part, self.situation):
                    return self.with_context(share)
                case Description(_, attributes) if _OTHER.intersection(attributes) or "same" in attributes:
                    return self._by_contrast(part)
                case Description(relations=relations) if any(role.prep == "except" for role in relations):
                    return self._with_exceptions(part)
            return None

        return rewritten(frame, settled)

    def why_nothing_fits(self, term: Term) -> ClarificationRequest:
        term = term.refers if isinstance(term, Pronoun) and term.refers and not self.recalled(term.refers) else term
        if isinstance(term, Pronoun) and not term.refers and term.word not in ("me", "here"):
            return WhatIsMeant(term)
        for described in find(term, Description) if not isinstance(term, Pronoun) else ():
            if not part_of(described, self.situation) and (word := self._unknown_word(described)):
                return WhatIs(described, word)
        return Stuck(NothingFits(self.with_context(term) if isinstance(term, Pronoun) else term))

    def _unknown_word(self, described: Description) -> str | None:
        words = [word for phrase in (described.noun, *described.attributes) for word in plain(phrase).split()]
        if self.situation.has_word(described.noun):
            words = words[len(described.noun.split()) :]
        strange = (word for word in words if word in _STAND_INS or not (is_known(word) or word.isdigit()))
        return next((word for word in strange if not self.situation.has_word(word)), None)

    def _lacks_a_contrast(self, term: Description, purpose: Purpose) -> bool:
        """Whether "the other pegs" or "every other peg" would be all of them, since none has been spoken of."""
        if "other" not in term.attributes or term.relations or not (purpose.uses_up or purpose.takes):
            return False
        things = self.fitting(term)
        if term in self.scope.chosen or self.scope.skill or len(things) < 2:
            return False
        kind = replace(term, attributes=tuple(word for word in term.attributes if word != "other"))
        return all(map(purpose.needed, (thing.id for thing in things))) and things == self.situation.fitting(kind)

    def _by_contrast(self, described: Description) -> Term:
        own = tuple(word for word in described.attributes if word not in _OTHER and word != "same")
        kind = replace(described, attributes=own, relations=self.with_context(described.relations))
        ids = {thing.id for thing in self.situation.fitting(kind)}
        said = (*reversed(self.mentions.items()), *self._recent)
        spoken_of = [(term, found) for term, earlier in said if term != described and (found := ids & {*earlier})]
        if not spoken_of:
            return kind
        last = spoken_of[0][1]
        if "same" in described.attributes:
            return as_term(sorted(last))
        # After "one here and another there", "the rest" are neither of them.
        for term, found in spoken_of[1:] if described.limit == "all" else ():
            is_definite = isinstance(term, Description) and term.limit in ("the", "all")
            if last | found == ids or (is_definite and term not in self.scope.mentions):
                break
            last |= found
        return replace(kind, relations=(*kind.relations, Role("except", as_term(sorted(last)))))

    def _with_exceptions(self, described: Description) -> Description:
        """With things for the exceptions that name none: the adjective in "except red", the count in "all but one"."""
        relations = self.with_context(described.relations)
        whole = replace(described, relations=tuple(role for role in relations if role.prep != "except"))

        def spared(term: Term) -> Term:
            match term:
                case Group(joint, items):
                    return Group(joint, tuple(map(spared, items)))
                case Description(noun, attributes, _, ()) if not self.situation.fitting(term):
                    qualified = replace(whole, attributes=(*whole.attributes, *attributes, noun))
                    return qualified if self.situation.fitting(qualified) else term
                case Description(limit=int(count), count=None):
                    among = self.situation.narrowed(self.situation.fitting(whole), term)
                    ids = [thing.id for thing in ranking.handiest_first(self.situation.scene, among)]
                    return as_term(ids[-count:]) if ids and count else Group("and", ())
            return term

        settled = (Role(role.prep, spared(role.object)) if role.prep == "except" else role for role in relations)
        return replace(described, relations=tuple(settled))

    def _just_so_many(self, term: Term, count: int, purpose: Purpose) -> tuple[str, ...]:
        """For "both" and "the three". Where there are more, the person says which."""
        things = self.suited(term, purpose)
        ids = [thing.id for thing in things]
        if len(ids) < count:
            raise Unsettled(Stuck(NothingFits(term, found=len(ids))))
        answer, limit = self.scope.chosen.get(term, (ids, "the"))
        named = [thing for thing in things if thing.id in answer]
        if len(named) > count and limit == "the":
            needed = [thing for thing in named if purpose.needed(thing.id)]
            if needed and len(needed) != count:
                raise Unsettled(WhichThing(term, tuple(thing.id for thing in named)))
            named = needed or named
        if len(named) > count and limit not in ("the", "all"):
            return self._any(term, named, count, purpose)
        return self._place_by_place([thing.id for thing in named])

    def _place_by_place(self, ids: list[str]) -> tuple[str, ...]:
        """What is held comes first, and then place by place, so that no drive is made twice."""
        scene = self.situation.scene
        places = {place: at for at, place in enumerate(dict.fromkeys((scene.robot_at, *map(scene.place_of, ids))))}
        return tuple(sorted(ids, key=lambda id: (id != scene.gripper.holding, places[scene.place_of(id)])))

    def _either(self, term: Term, items: Iterable[Term], purpose: Purpose) -> tuple[str, ...]:
        options: list[tuple[str, ...]] = []
        troubles: list[Unsettled] = []
        for item in items:
            try:
                options.append(self.things(item, purpose))
            except Unsettled as trouble:
                troubles.append(trouble)
        if not options:
            raise troubles[0]
        return min(options, key=lambda ids: (any(map(purpose.needed, ids)), not all(map(purpose.workable, ids))))

    def _chosen(self, term: Term, things: list[Thing], purpose: Purpose, times: int) -> tuple[str, ...]:
        ids = [thing.id for thing in things]
        limit: Limit = term.limit if isinstance(term, Description) else "all"
        if term in self.scope.chosen:
            answer, answered_limit = self.scope.chosen[term]
            if not any(id in self.situation.scene.things for id in answer):
                raise Unsettled(Stuck(NothingFits(as_term(answer))))
            if kept := [id for id in answer if id in ids]:
                ids, limit = kept, answered_limit
                if limit == "any" and (earlier := self.scope.mentions.get(term, ()))[:1] and purpose.needed(earlier[0]):
                    ids = [id for id in ids if id in earlier] or ids  # "Either" chooses once for the whole command.
        if limit == "all":
            return self._place_by_place(ids)
        if limit == "the":
            return self._the(term, ids, purpose)
        count = times * (1 if limit == "any" else limit)
        return self._any(term, [thing for thing in things if thing.id in ids], count, purpose)

    def _the(self, term: Term, ids: list[str], purpose: Purpose) -> tuple[str, ...]:
        if len(ids) == 1:
            return (ids[0],)
        if len(earlier := self.scope.mentions.get(term, ())) == 1 and earlier[0] in ids and purpose.needed(earlier[0]):
            return earlier
        needed = [id for id in ids if purpose.needed(id)]
        if not needed:
            return tuple(ids)  # Whichever was meant, there is nothing to do.
        scene = self.situation.scene
        if (held := scene.gripper.holding) in needed and not _is_general(term):
            return (held or "",)
        if (same := self._still_meant(purpose)) in ids and scene.mobile and not _is_general(term):
            return (same or "",)
        if len(needed) > 1 and not _is_general(term):
            needed = attended(needed, scene, self.spoken_of)
        things = [scene.things[id] for id in needed]
        # Between a knife and a butter knife, "the knife" is the one that has no other name.
        things = [each for each in things if plain(each.kind) == getattr(term, "noun", "")] or things
        things = salient(term, things, self.situation, is_a_support=purpose.is_a_support, left=purpose.left)
        if len(things) > 1 and are_twins(things, scene) and not _is_general(term):
            things = by_context(things, scene, self.spoken_of, purpose.delivered)
            if term not in self.vague and are_interchangeable(things, scene, is_a_support=purpose.is_a_support):
                things = ranking.handiest_first(scene, things)[:1]
        if len(things) > 1:
            raise Unsettled(WhichThing(term, tuple(thing.id for thing in things)))
        return (things[0].id,)

    def _still_meant(self, purpose: Purpose) -> str | None:
        """The thing that is meant though there is nothing to do for it: "take the cup", of one that is in hand."""
        if purpose.takes:
            return self.situation.scene.gripper.holding
        term, ids = next((each for each in self.spoken_of if each[0] in (CARRIED, HANDLED, LANDMARK)), (None, ()))
        return ids[0] if purpose.uses_up and term == CARRIED and len(ids) == 1 else None

    def _any(self, term: Term, things: list[Thing], count: int, purpose: Purpose) -> tuple[str, ...]:
        """The handiest things for which the work is still to do, and can be done. It looks no further than it must."""
        workable: list[str] = []
        unworkable: list[str] = []
        done: list[str] = []
        # "A peg in this jar and a peg in that one" are two pegs.
        taken = self.scope.taken() - {self.situation.scene.gripper.holding} if purpose.uses_up else set()
        if purpose.is_a_support and _is_general(term):  # "Anywhere" is not on the nearest muffin, nor in a hand.
            things = [each for each in things if each.fixed and "surface" in kinds(plain(each.kind))] or things
        handiest = [thing.id for thing in ranking.handiest_first(self.situation.scene, things)]
        if count > 1:
            handiest = _of_one_kind_first(handiest, count, term, self.situation)
        if purpose.delivered and self.situation.scene.mobile:
            handiest.sort(key=purpose.delivered.__contains__)
        for id in sorted(handiest, key=taken.__contains__) if taken else handiest:
            if len(workable) >= count or len(workable) + len(unworkable) >= count + _MOST_TRIED:
                break
            if not purpose.unsuited(id):
                (done if not purpose.needed(id) else workable if purpose.workable(id) else unworkable).append(id)
        ids = (*workable, *unworkable, *done)
        if len(ids) < count:
            raise Unsettled(Stuck(NothingFits(term, found=len(self.suited(term, purpose, most=count)))))
        return ids[:count]


def _of_one_kind_first(ids: list[str], count: int, term: Term, situation: Situation) -> list[str]:
    """ "Two bottles" are two that are alike, where the noun is the head of several kinds."""
    kind_of = {id: plain(situation.scene.things[id].kind) for id in ids}
    if not all(kind.endswith(getattr(term, "noun", "")) for kind in kind_of.values()):
        return ids
    enough = next((kind for kind, number in Counter(kind_of.values()).items() if number >= count), None)
    return sorted(ids, key=lambda id: kind_of[id] != enough)


def unplaced(said: Description) -> Description:
    """With only those relations that are part of a name, as in "the bar of soap"."""
    return replace(
        said, relations=tuple(replace(role, object=_bare(role.object)) for role in said.relations if role.prep == "of")
    )


def _bare(term: Term) -> Term:
    return unplaced(term) if isinstance(term, Description) else term


def as_term(ids: Sequence[str]) -> Term:
    return Ref(ids[0]) if len(ids) == 1 else Group("and", tuple(map(Ref, ids)))


def _is_general(term: Term) -> bool:
    return isinstance(term, Description) and term.noun in GENERAL_NOUNS and not term.attributes
