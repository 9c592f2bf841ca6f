"""A scene together with the words for it: which things a description fits."""

from __future__ import annotations

import re
from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property, lru_cache
from itertools import combinations
from typing import cast

from showtell.grammar.frames import (
    ANY_NOUN,
    Condition,
    Description,
    Group,
    Holds,
    Negated,
    Pronoun,
    Ref,
    Region,
    Role,
    Term,
    Words,
)
from showtell.grammar.terms import antecedent
from showtell.grammar.walking import rewritten
from showtell.lexicon.forms import plain, singular
from showtell.lexicon.meanings import is_colour, is_kind_of, opposite, same_meaning
from showtell.lexicon.numbers import ordinal
from showtell.lexicon.tables import headed, listed
from showtell.lexicon.units import unit
from showtell.task_memory import groups, people, ranking, regions, stated, substances
from showtell.task_memory.bearings import FACING
from showtell.task_memory.bridges import SPANNING, resting_on
from showtell.task_memory.conditions import built_in_state, canonical, of_each_denied, sensed_by, usual_role
from showtell.task_memory.directions import way_of
from showtell.task_memory.domain import Domain, Process
from showtell.task_memory.groups import Members
from showtell.task_memory.indexes import Index, Keys
from showtell.task_memory.measures import is_within, range_of, weight_range
from showtell.task_memory.near_names import near_shapes, with_near_colours
from showtell.task_memory.partitives import as_compound, as_whole
from showtell.task_memory.relations import BUILT_IN, DERIVED, SIDES, Relation, by_kind, gap, within
from showtell.task_memory.scene import ROBOT, SPEAKER, Scene, Thing, without
from showtell.task_memory.skills import Assertion, Noun
from showtell.task_memory.spatial_index import is_between, shortlist
from showtell.task_memory.substances import CONTAINS
from showtell.task_memory.surface_parts import part_of, region_of

GENERAL_NOUNS = listed("general nouns")
ACCEPTS = "accepts"
_PLACE_NOUNS = listed("place nouns")
_SIDE_NOUNS = listed("side nouns")
_GROUND = {*map(Description, listed("words for the ground"))}
_VACANCY = listed("words for an empty cell") | listed("words for a full cell") - {"full"}
_HUMP = re.compile(r"(?<=[a-z])(?=[A-Z])")
"""A thing that a detector calls BlueBox is the blue box."""
_BETWEEN_SETS = ("nearest", "farthest", "except", "between")
_CLEARLY_NEARER = 2.0
_STILL_NEAR = 0.3


@dataclass(frozen=True)
class Situation:
    """A scene, the relations that can be tested on it, the nouns and facts that it was told, and the domain."""

    scene: Scene
    relations: Mapping[str, Relation] = field(default_factory=lambda: {each.name: each for each in BUILT_IN})
    nouns: Mapping[str, Noun] = field(default_factory=dict)
    domain: Domain = field(default_factory=Domain)
    assertions: Sequence[Assertion] = ()
    loads: frozenset[tuple[str, str]] | None = None
    """Each thing that the person has had put on a carrier, with that carrier. With `None`, any load may be lifted."""

    def of(self, scene: Scene) -> Situation:
        """The same words for another scene."""
        return Situation(scene, self.relations, self.nouns, self.domain, self.assertions, self.loads)

    def canonical(self, condition: Condition) -> Condition:
        """The one form of a condition, with each of the domain's states by its own name: "raw" is not `machined`."""

        def named(part: object) -> object | None:
            match part:
                case Holds("in", (what, vessel)) | Holds("contains" | "has" | "full of", (vessel, what)) if (
                    name := self.substance_named(what)
                ) and not self.fitting_things(what):
                    return Holds(CONTAINS, (vessel, Words(name)))
                case Holds("between" | "in between", (thing, Group() as ends)):
                    return Holds("at", (thing, Region("between", ends)))
                case Holds(prep, (thing, Group() as ends)) if prep == SPANNING:
                    return Holds("at", (thing, Region(SPANNING, ends)))
                case Holds(prep, (thing, Description() | Pronoun() as place)) if (
                    region := region_of(Role(prep, place), self)
                ) and region.prep not in ("nearest", "farthest"):
                    return Holds("at", (thing, region))
                case Holds("face" | "faces" | "facing", (Pronoun("you"), Description() as place)) if way_of(place):
                    return Holds(FACING, (Ref(ROBOT), Region("in", place)))
                case Holds("exists", (Description() as cells,)) if (some := part_of(cells, self)) and some.is_cells:
                    return Holds("exists", (Region("in", cells),))
                case Holds("full", (rack,)) if (racks := self.fitting(rack)) and all(each.grid for each in racks):
                    free = Description("cell", ("empty",), "any", (Role("of", rack),))
                    return Negated(Holds("exists", (Region("in", free),)))
                case Holds(word, (Description() as cells,)) if word in _VACANCY and part_of(cells, self):
                    taken = Holds("at", (Description(ANY_NOUN, (), "any"), Region("in", cells)))
                    return Negated(taken) if word in listed("words for an empty cell") else taken
                case Holds(word, (term,)) if found := self.domain.state_meant(word.removeprefix("not "), term):
                    found = of_each_denied(found.condition) if isinstance(found, Negated) else found
                    return of_each_denied(found) if word.startswith("not ") else found
            return None

        return canonical(rewritten(condition, named))

    def is_unsensed(self, name: str, thing: Thing) -> bool:
        """Whether a state or a measure of a thing is one that an action has yet to sense."""
        return name in self.domain.sensed and (name, thing.id) not in self.scene._sensed

    def states_of(self, thing: Thing) -> list[str]:
        """The domain's states that are known to hold of a thing."""
        return [name for name in self.domain.states if (name, thing.id) in self.scene.facts and self.test(name, thing)]

    def measure(self, name: str, thing: Thing) -> float | None:
        """One of the domain's measures, in its own unit."""
        return None if self.is_unsensed(name, thing) else self.scene.measures.get((name, thing.id), 0.0)

    def of_kind(self, kind: str) -> Mapping[str, Thing]:
        """The things that a parameter of this kind may take."""
        if kind == ANY_NOUN:
            return self.scene.things
        kinds = self.domain.kinds if kind in self.domain.kinds else frozenset({kind})
        return self.scene.index(_by_kinds(kinds)).get(kind, {})

    @property
    def processes(self) -> list[Process]:
        """Those for which the scene has things of all the kinds."""
        present = self.scene.index(_by_kinds(self.domain.kinds)) if self.domain.processes else {}
        return [p for p in self.domain.processes if all(k in present or k == ANY_NOUN for k in p.kinds.values())]

    def is_carrier(self, thing: Thing) -> bool:
        return thing.movable and any(is_a(thing, kind) for kind in self.domain.carriers)

    def lifts_with_load(self, thing: Thing) -> bool:
        """Whether a thing is picked up with what is on it, and is not cleared first."""
        tops = self.scene.located("on", thing.id)
        is_meant = any(self.loads is None or (top.id, thing.id) in self.loads for top in tops)
        return is_meant and self.is_carrier(thing)

    def substance_named(self, term: Term) -> str | None:
        if not isinstance(term, Description) or term.relations or term.attributes:
            return None
        return term.noun if substances.is_substance(term.noun, self.scene, self.domain.substances) else None

    def fitting_things(self, term: Term) -> list[Thing]:
        """What a term fits, but for the vessels that it names only by what is in them."""
        vessels = substances.holding(self.scene, term.noun) if isinstance(term, Description) else []
        return without(self.fitting(term), vessels)

    def test(self, relation: str, *things: Thing) -> bool | None:
        """Whether a relation or an adjective holds of these things. `None` is "cannot tell"."""
        if relation in self.domain.state_words and len(things) == 1:
            return self._has_state(things[0], *self.domain.state_words[relation])
        if relation == ACCEPTS and len(things) == 2:
            takes = (kinds for kind, kinds in self.domain.accepts.items() if is_a(things[0], kind))
            return all(is_a(things[1], kinds) for kinds in takes)
        known = self.relations.get(relation)
        if known and known.arity == len(things):
            return known.test(self.scene, *things)
        if (relation, *(thing.id for thing in things)) in self.scene.facts:
            return True
        if state := sensed_by(Holds(relation)):
            return not self.is_unsensed(state.relation, things[0])
        if len(things) != 1:
            return False
        thing = things[0]
        if ranking.compares(relation) and not self._said(thing, relation):
            return thing.id in self._foremost(plain(thing.kind), relation)
        return self._said(thing, relation) or any(other.id == thing.id for other in self._called(relation))

    def _has_state(self, thing: Thing, state: str, wanted: bool) -> bool | None:
        if self.is_unsensed(state, thing):
            return None
        words = self.domain.state_words
        said = thing.attributes and any(words.get(plain(word)) == (state, True) for word in thing.attributes)
        return bool(said or (state, thing.id) in self.scene.facts) == wanted

    def fitting(self, term: Term) -> list[Thing]:
        """Every thing that a term could stand for, whatever its article."""
        match term:
            case Ref(id):
                return [thing] if (thing := self.scene.thing(id)) else []
            case Description():
                if term not in self._fits:
                    self._fits[term] = self._described(term)
                return self._fits[term]
            case Group(_, items):
                return list(dict.fromkeys(thing for item in items for thing in self.fitting(item)))
            case Pronoun(_, refers) if refers:
                return self.fitting(refers)
            case Pronoun("me"):
                return self.fitting(Ref(SPEAKER))
            case Pronoun("you"):
                return self.fitting(Ref(ROBOT))
            case Pronoun("here"):
                return self.fitting(Ref(SPEAKER if SPEAKER in self.scene.things else self.scene.robot_at or SPEAKER))
        return []

    def narrowed(self, things: Sequence[Thing] | None, description: Description) -> list[Thing]:
        """Those of some things, or of all, that a description fits. "The biggest" is the biggest of these."""
        if groups.group_kind(description, self):
            ids = self.scene.things if things is None else {thing.id for thing in things}
            return [group[-1] for group in self.groups(description) if group[-1].id in ids]
        if meaning := stated.meaning_of(description, self.assertions):
            return self.narrowed(things, meaning)
        if not self._called(description.noun) and (someone := people.as_a_person(description)):
            return people.likeliest(self.narrowed(things, someone), description.noun)
        units = [*map(plain, description.attributes), *plain(description.noun).split()]
        for head_of in (self._called, self._akin, self._vessels, self._clipped):
            # The longest name wins: "coffee table" before a table that has to do with coffee.
            for start in range(len(units)):
                head = " ".join(units[start:])
                if named := head_of(head):
                    if head in _PLACE_NOUNS and description.limit == "the" and head not in self._kinds:
                        named = [*named, *self._akin(head)]  # "The room" need not be the one called "... room".
                    ids = {thing.id: thing for thing in named}
                    among = list(ids.values()) if things is None else [thing for thing in things if thing.id in ids]
                    roles = description.relations
                    if head_of == self._vessels and roles and usual_role(roles[0]).prep in ("in", "from"):
                        # "The water in the kettle" is the kettle.
                        own = [thing for thing in among if thing in self.fitting(roles[0].object)]
                        among, roles = (own, roles[1:]) if own else (among, roles)
                    found = self._qualified(among, units[:start], roles)
                    if found:
                        return found
                if head in self.nouns and self.nouns[head].is_name:
                    return []  # "My mug" is that one, or none.
        if not (self._called(units[-1]) or self._akin(units[-1])):
            for shape in near_shapes(units[-1], has_a_colour=any(map(is_colour, units))):
                if self._called(shape):
                    return self.narrowed(things, replace(description, noun=shape, attributes=tuple(units[:-1])))
        if len(units) > 1 and units[-1] in listed("parts that stand for the whole"):
            return self.narrowed(things, replace(description, noun=" ".join(units[:-1]), attributes=()))
        whole = self.plainer(description)
        return self.narrowed(things, whole) if whole else []

    def plainer(self, description: Description) -> Description | None:
        """The same thing by its own noun: a "bar of soap" is the soap bar, and a "loaf of bread" the bread."""
        compound = as_compound(description)
        if compound is None and self._by_word.get(plain(description.noun)):
            return None
        return compound if compound and self._by_word.get(compound.noun) else as_whole(description, self.domain)

    def groups(self, description: Description) -> list[Members]:
        """The piles or rows that a description fits."""
        return groups.described(description, self, self.narrowed)

    def scale(self, word: str) -> Callable[[Thing], float | None] | None:
        """The values of things by a measure or an adjective, a domain's too: "weight", "fullest", "most volume"."""
        end, _, name = ranking.SCALE_OF.get(word, word).rpartition(" ")
        measures = self.domain.measures
        alike = [each for each in measures if name in (each, (own := unit(measures[each])) and own.dimension)]
        if name not in measures and (len(alike) != 1 or name in ("length", "distance")):
            return ranking.scale(self.scene, next((w for w, at in ranking.SCALE_OF.items() if at == word), word))
        measure, sign = name if name in measures else alike[0], -1 if end == "least" else 1
        return lambda thing: None if (value := self.measure(measure, thing)) is None else sign * value

    def knows_relation(self, name: str) -> bool:
        declared = name in self.domain.states or name in self.domain.relations or sensed_by(Holds(name)) is not None
        return (
            declared or name in self.relations or name in DERIVED or name in (*_BETWEEN_SETS, ACCEPTS, CONTAINS, FACING)
        )

    def has_word(self, word: str) -> bool:
        """Whether anything in the scene goes by this noun or adjective, or it is one that can be tested."""
        word = plain(word)
        return (
            bool(self._called(word))
            or word in self.nouns
            or word in self.relations
            or word in self.domain.state_words
            or word in self.domain.measures
            or word in substances.in_scene(self.scene)
            or any(_among(word, cast(tuple[str, ...], each)) for each in self.scene.index(_by_attributes))
        )

    @cached_property
    def _fits(self) -> dict[Description, list[Thing]]:
        return {}

    @cached_property
    def _ranked(self) -> dict[tuple[str, str], set[str]]:
        return {}

    def _foremost(self, kind: str, adjective: str) -> set[str]:
        """The ids of the biggest, or the nearest, of all the things of a kind."""
        if (kind, adjective) not in self._ranked:
            things = list(self._kinds.get(kind, {}).values())
            labelled = [thing for thing in things if self._said(thing, adjective)]  # The world's "bottom shelf".
            self._ranked[kind, adjective] = {t.id for t in labelled or ranking.ranked(self.scene, things, adjective)}
        return self._ranked[kind, adjective]

    @property
    def _kinds(self) -> Index[Thing]:
        return self.scene.index(by_kind)

    @property
    def _by_word(self) -> Index[Thing]:
        return self.scene.index(_by_word)

    def _described(self, description: Description) -> list[Thing]:
        things = None
        if description.noun in GENERAL_NOUNS and not self._by_word.get(description.noun):
            things = [thing for thing in self.scene.things.values() if not thing.place and thing.id != SPEAKER]
            located = any(usual_role(role).prep in ("on", "in", "from", "at") for role in description.relations)
            if located and not description.attributes:
                # "Everything on the table" does not mean the bin that is bolted to it, but "something on the bin" may.
                movable = self.narrowed([thing for thing in things if thing.movable], description)
                if movable or not any(self._is_container(role.object) for role in description.relations):
                    return movable
        found = self.narrowed(things, description)
        if description.limit in ("the", "any") and len(found) > 1:
            found = [thing for thing in found if thing.id != SPEAKER]  # Nobody calls themselves "the person".
        if any(ranking.compares(word) or ordinal(word) in (1, -1) for word in description.attributes) and isinstance(
            description.limit, int
        ):
            # "The two biggest" are the biggest, and then the biggest of the rest.
            things = list(self.scene.things.values()) if things is None else things
            while len(found) < description.limit and (more := self.narrowed(without(things, found), description)):
                found = [*found, *more]
        return found

    def _is_container(self, term: Term) -> bool:
        return any(thing.container or thing.movable for thing in self.fitting(term))

    def _called(self, noun: str) -> list[Thing]:
        found = list(self._by_word.get(noun, {}).values())
        if taught := self.nouns.get(noun) or self.nouns.get(singular(noun)):
            others = replace(self, nouns={word: each for word, each in self.nouns.items() if each is not taught})
            found += without(others.fitting(taught.meaning), found)
        elif noun in GENERAL_NOUNS and not found:
            return list(self.scene.things.values())
        return found

    def _akin(self, noun: str) -> list[Thing]:
        """Things that the noun fits only as a synonym or a wider kind."""
        looks = self.scene.index(_by_sort).values()
        ids = {id for alike in looks if _is_akin(next(iter(alike.values())), noun) for id in alike}
        return [thing for id, thing in self.scene.things.items() if id in ids] if ids else []

    def _vessels(self, noun: str) -> list[Thing]:
        """A substance names its vessel: "boil the water"."""
        return substances.holding(self.scene, noun)

    def _clipped(self, noun: str) -> list[Thing]:
        """Things whose kind begins with the noun: "the remote" is the remote control."""
        if noun in headed("rival adjectives")["material"]:
            return []  # A glass bottle is no glass.
        clipped = (things for kind, things in self._kinds.items() if str(kind).startswith(f"{noun} "))
        return [thing for things in clipped for thing in things.values()]

    def _said(self, thing: Thing, adjective: str) -> bool:
        return _among(adjective, thing.attributes)

    def _qualified(self, things: list[Thing], adjectives: list[str], relations: Sequence[Role]) -> list[Thing]:
        comparing = []
        for adjective in self._joined(with_near_colours(adjectives, self.scene)):
            if (ranking.compares(adjective) or ordinal(adjective)) and not any(
                self._said(thing, adjective) for thing in things
            ):
                comparing.append(adjective)
            else:
                things = [thing for thing in things if self._modifies(adjective, thing)]
        are_people = bool(things) and all(thing.is_person for thing in things)
        relations = people.unnested(relations) if are_people else [r for each in relations for r in self._hoisted(each)]
        for said in sorted(relations, key=lambda role: usual_role(role).prep in ("near", "nearest", "farthest")):
            role = usual_role(said)
            if any(map(ordinal, comparing)) and (start := self._counted_from(said)):
                things = self._related(things, start[1])
                comparing.append(start[0])
            elif (
                are_people and (so := people.placed_so(self.scene, things, role, self.fitting(role.object))) is not None
            ):
                things = so
            elif (found := regions.picked_out(things, said, self)) is not None:
                things = found
            elif comparing and (each := self._each_group(role)):
                return [t for group in each for t in self._qualified([t for t in things if t in group], adjectives, ())]
            elif side := _side_named(role) or self._end_named(role):
                comparing.append(side)
            else:
                things = self._related(things, role)
        if _SIDE_NOUNS.intersection(comparing) and all(role.prep != "from" for role in relations):
            # "The last on the right" is the rightmost, but "the last from the right" is the leftmost.
            comparing = [word for word in comparing if ordinal(word) != -1]
        return ranking.in_turn(self.scene, things, comparing, self._foremost_of) if comparing else things

    def _hoisted(self, role: Role) -> tuple[Role, ...]:
        """With one desk, in "the thing on the desk that is on the left" it is the thing that is on the left."""
        anchor = role.object
        if not isinstance(anchor, Description) or role.prep not in ("on", "in", "from", "at"):
            return (role,)
        ranks = tuple(word for word in anchor.attributes if ranking.compares(word) and word.endswith("est"))
        plainer = replace(anchor, attributes=tuple(word for word in anchor.attributes if word not in ranks))
        if ranks and [each.fixed for each in self.fitting(plainer)] == [True]:
            return Role(role.prep, plainer), Role("is", Description(ANY_NOUN, ranks))
        if len(anchor.relations) != 1:
            return (role,)
        inner, bare = usual_role(anchor.relations[0]), replace(anchor, relations=())
        supports = self.fitting(bare)
        if [each.fixed for each in supports] != [True]:
            return (role,)
        is_beside_its_load = inner.prep in (*SIDES, "under", "above") and any(
            each.movable and within(self.scene, each, supports[0]) for each in self.fitting(inner.object)
        )
        if _side_named(inner) or is_beside_its_load:
            return Role(role.prep, bare), inner
        return (role,)

    def _foremost_of(self, things: Sequence[Thing], word: str) -> list[Thing]:
        name = ranking.SCALE_OF.get(word, word).rpartition(" ")[2]
        is_own = " " in word or name in ("volume", "temperature") or name in self.domain.measures
        scale = self.scale(word) if is_own else None
        return ranking.best(things, scale) if scale else ranking.ranked(self.scene, things, word)

    def _each_group(self, role: Role) -> list[Members]:
        """The groups of "the top block of each tower"."""
        if role.prep in groups.RELATIONS and isinstance(role.object, Description) and role.object.limit == "all":
            return self.groups(role.object) if groups.group_kind(role.object, self) else []
        return []

    def _counted_from(self, role: Role) -> tuple[str, Role] | None:
        """The end and the whole in "the second from the top of the pile"."""
        match role:
            case Role("from", Description(noun, (), _, (Role("of") as whole,))) if noun in _SIDE_NOUNS:
                return noun, whole
            case Role("on", pile) if groups.group_kind(pile, self):
                return "top", Role("of", pile)
        return None

    def _end_named(self, role: Role) -> str | None:
        """The end of a scale in "the tube with the lowest volume"."""
        match role:
            case Role("with", Description(noun, words, _, ())):
                degree, _, name = " ".join((*words, noun)).partition(" ")
                end = next((end for end, each in headed("ends of a scale").items() if degree in each), None)
                return f"{end} {name}" if end and self.scale(name) else None
        return None

    def _joined(self, words: list[str]) -> list[str]:
        """With the words of a place's name as one: "living room", in "the living room lamp"."""
        for start, end in combinations(range(len(words) + 1), 2):
            name = " ".join(words[start:end])
            if end - start > 1 and any(thing.place for thing in self._by_word.get(name, {}).values()):
                return [*words[:start], name, *self._joined(words[end:])]
        return words

    def _modifies(self, word: str, thing: Thing) -> bool:
        """Whether a word before the noun fits: "red block", "open box", "M8 bolt", "kitchen table"."""
        if (state := word.removeprefix("not ")) in self.domain.state_words and state not in plain(thing.kind).split():
            return self.test(state, thing) is (state == word)
        if (meant := built_in_state(state)).endswith(("open", "powered")):
            is_so = thing.open if meant.endswith("open") else thing.powered
            if is_so is not None:
                return is_so == (meant.startswith("not ") != (state == word))
            if state != word:
                return False
        if word.startswith("not "):
            return not self._modifies(word.removeprefix("not "), thing)
        if word in listed("words for single") and not self.has_word(word):
            return groups.is_single(self.scene, thing)
        if word in listed("words for uncovered") and not self.has_word(word):
            return not resting_on(self.scene, thing.id)
        if people.is_of_gender(thing, word):
            return True
        if word in listed("idle adjectives"):
            return word != "my" or not any(plain(thing.kind) in plain(name).split()[1:] for name in thing.names)
        if word == "new" and not (self.has_word("new") or self.has_word("old")):
            return True  # "Whenever a new parcel arrives" tells no parcel from another.
        if word in listed("plain adjectives") and " " not in thing.kind and not thing.names:
            return True
        if any(word in plain(name).split() for name in (thing.kind, *thing.names)) or self.test(word, thing):
            return True
        return any(outer.place and within(self.scene, thing, outer) for outer in self._called(word))

    def _related(self, things: list[Thing], role: Role) -> list[Thing]:
        if role.prep.startswith("not "):
            return without(things, self._related(things, Role(role.prep.removeprefix("not "), role.object)))
        if isinstance(role.object, Group) and role.object.joint == "and" and role.prep == "with":
            for item in role.object.items:
                things = self._related(things, Role("with", item))
            return things
        if wanted := range_of(role, self.domain):
            return [thing for thing in things if is_within(self.measure(wanted.feature, thing), wanted)]
        # While some are unweighed, those that are known to fit must not pass for all that do.
        if (wanted := weight_range(role)) and all(thing.weight is not None for thing in things if thing.movable):
            return [thing for thing in things if is_within(thing.weight, wanted)]
        if (
            role.prep in ("with", "of", "filled with")
            and isinstance(role.object, Description)
            and not role.object.relations
        ):
            vessels = substances.holding(self.scene, role.object.noun)
            if filled := [thing for thing in things if thing in vessels]:
                return [
                    thing for thing in filled if all(self._modifies(word, thing) for word in role.object.attributes)
                ]
        anchors = self.fitting(role.object) or (self.fitting(Ref(ROBOT)) if role.object == Description(ROBOT) else [])
        is_a_group = role.prep in groups.RELATIONS and groups.group_kind(role.object, self)
        if is_a_group and isinstance(group := antecedent(role.object), Description):
            return groups.among(things, role, self.groups(group), self.scene)
        if role.prep.endswith(" than") and (scale := self.scale(role.prep.removesuffix(" than"))):
            return ranking.beyond(things, anchors, scale)
        if not anchors and role.prep in ("on", "from") and role.object in _GROUND:
            return [thing for thing in things if thing.location and not groups.beneath(self.scene, thing)]
        if role.prep in headed("stated of a person"):
            return self._as_stated(things, headed("stated of a person")[role.prep][0], anchors)
        match role.prep:
            case "is" if isinstance(role.object, Group):
                return [thing for thing in things if thing in anchors]
            case "at" if upon := [t for t in things if any(t is not a and within(self.scene, t, a) for a in anchors)]:
                return upon  # "The book at the desk."
            case "is" if isinstance(role.object, Description) and not role.object.noun.isdigit():
                return self.narrowed(things, role.object)
            case "except":
                return without(things, anchors)
            case "between":
                return [thing for thing in without(things, anchors) if is_between(thing, anchors)]
            case "nearest" | "farthest":
                return self._by_distance(things, anchors, -1 if role.prep == "nearest" else 1)
            case "without":
                near = shortlist(self.scene, "with", anchors)
                return [t for t in things if all(self.test("without", t, anchor) for anchor in near(t))]
        is_built_in = self.relations.get(role.prep) in BUILT_IN
        near = shortlist(self.scene, role.prep if is_built_in else "", anchors)
        found = [t for t in things if any(t.id != anchor.id and self.test(role.prep, t, anchor) for anchor in near(t))]
        if role.prep == "near" and not found:
            upon = [t for t in things if any(a.fixed and t is not a and within(self.scene, t, a) for a in anchors)]
            return self._relatively_near(things, anchors) or upon
        return found

    def _as_stated(self, things: list[Thing], relation: str, persons: list[Thing]) -> list[Thing]:
        """For "something that Ada likes"."""
        subjects = [name for each in persons for name in (*map(plain, each.names), *[each.id] * (each.id == SPEAKER))]
        terms = (term for subject in subjects for term in stated.objects_of(relation, subject, self.assertions))
        ids = {thing.id for term in terms for thing in self.fitting(term)}
        return [thing for thing in things if thing.id in ids]

    def _by_distance(self, things: list[Thing], anchors: list[Thing], sign: int) -> list[Thing]:
        distance = ranking.distance_to_any(self.scene, anchors)

        def measure(thing: Thing) -> float | None:
            return None if (metres := distance(thing)) is None else sign * metres

        return ranking.best(without(things, anchors), measure) if anchors else []

    def _relatively_near(self, things: list[Thing], anchors: list[Thing]) -> list[Thing]:
        """With nothing right beside the anchor, "next to" still fits a thing that is much nearer than the others."""
        gaps = sorted(
            (apart, index)
            for index, thing in enumerate(things)
            for anchor in anchors
            if not within(self.scene, thing, anchor)
            and self.scene.place_of(thing.id) == self.scene.place_of(anchor.id)
            and (apart := gap(thing, anchor)) is not None
        )
        if not gaps or gaps[0][0] > _STILL_NEAR:
            return []
        return list(dict.fromkeys(things[index] for apart, index in gaps if apart <= gaps[0][0] * _CLEARLY_NEARER))


def is_a(thing: Thing, kind: str) -> bool:
    """Whether a thing is of a kind, by its own kind, the head of that, or the lexicon. "A or b" is either."""
    return _is_a(thing.kind, thing.names, kind) or (thing.container and kind == "container")


@lru_cache(maxsize=16384)
def _is_a(own: str, names: tuple[str, ...], kind: str) -> bool:
    words = _words(own, names)
    return any(each in words or is_kind_of(plain(own), each) for each in map(plain, kind.split(" or ")))


def _is_akin(thing: Thing, noun: str) -> bool:
    if (thing.place and noun in _PLACE_NOUNS) or (thing.container and noun == "container"):
        return True
    return any(same_meaning(name, noun) or is_kind_of(name, noun) for name in map(plain, (thing.kind, *thing.names)))


@lru_cache(maxsize=64)
def _by_kinds(kinds: frozenset[str]) -> Keys[Thing]:
    known: dict[Hashable, list[str]] = {}

    def keys(thing: Thing) -> list[str]:
        if (sort := (thing.kind, thing.names, thing.container)) not in known:
            known[sort] = [kind for kind in kinds if is_a(thing, kind)]
        return known[sort]

    return keys


def _by_sort(thing: Thing) -> tuple[Hashable]:
    return ((thing.kind, thing.names, thing.place, thing.container),)


def _by_attributes(thing: Thing) -> tuple[Hashable]:
    return (thing.attributes,)


def _by_word(thing: Thing) -> Iterable[Hashable]:
    marker = () if thing.marker is None else (f"marker {thing.marker}",)
    return (*_words(thing.kind, thing.names), *marker, *(("grid",) if thing.grid else ()))


@lru_cache(maxsize=16384)
def _words(kind: str, names: tuple[str, ...]) -> frozenset[str]:
    """A thing's names, its kind, and the head of either."""
    whole = map(plain, (kind, *names, *(_HUMP.sub(" ", name) for name in names)))
    heads = ((name, singular(name), *(name.split(" ", n)[-1] for n in range(1, name.count(" ") + 1))) for name in whole)
    return frozenset().union(*heads)


@lru_cache(maxsize=4096)
def _among(adjective: str, attributes: tuple[str, ...]) -> bool:
    own = [plain(word) for word in attributes]
    if any(opposite(word, adjective) for word in own):
        return False
    return any(adjective in (word, *word.split()) or same_meaning(word, adjective) for word in own)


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
