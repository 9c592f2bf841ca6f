"""A scene together with the words for it: what holds in it, and which things a noun phrase stands for."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import field, replace
from functools import cached_property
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
from showtell.grammar.walking import rewritten
from showtell.lexicon.forms import plain, singular
from showtell.lexicon.immutable import immutable
from showtell.lexicon.meanings import is_colour
from showtell.lexicon.numbers import ordinal
from showtell.lexicon.tables import headed, listed
from showtell.lexicon.units import unit
from showtell.task_memory import groups, people, ranking, stated, substances
from showtell.task_memory.bearings import FACING
from showtell.task_memory.bridges import SPANNING
from showtell.task_memory.conditions import canonical, of_each_denied, sensed_by, usual_role
from showtell.task_memory.directions import way_of
from showtell.task_memory.domain import Domain, Process
from showtell.task_memory.indexes import Index
from showtell.task_memory.modifiers import qualified
from showtell.task_memory.near_names import near_shapes
from showtell.task_memory.partitives import as_compound, as_whole
from showtell.task_memory.relations import BUILT_IN, DERIVED, LOCATING, Relation, by_kind
from showtell.task_memory.scene import ROBOT, SPEAKER, Scene, Thing, without
from showtell.task_memory.skills import Assertion, Noun
from showtell.task_memory.substances import CONTAINS
from showtell.task_memory.surface_parts import part_of, region_of
from showtell.task_memory.thing_words import (
    PLACE_NOUNS,
    by_attributes,
    by_kinds,
    by_sort,
    by_word,
    is_a,
    is_akin,
    is_among,
)

GENERAL_NOUNS = listed("general nouns")
ACCEPTS = "accepts"
_VACANCY = listed("words for an empty cell") | listed("words for a full cell") - {"full"}
_BETWEEN_SETS = ("nearest", "farthest", "except", "between")


@immutable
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
        return self.scene.index(by_kinds(kinds)).get(kind, {})

    @property
    def processes(self) -> list[Process]:
        """Those for which the scene has things of all the kinds."""
        present = self.scene.index(by_kinds(self.domain.kinds)) if self.domain.processes else {}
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
        if ranking.compares(relation) and not is_among(relation, thing.attributes):
            return thing.id in self._foremost(plain(thing.kind), relation)
        return is_among(relation, thing.attributes) or any(other.id == thing.id for other in self.called(relation))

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
            return [group[-1] for group in groups.described(description, self) if group[-1].id in ids]
        if meaning := stated.meaning_of(description, self.assertions):
            return self.narrowed(things, meaning)
        if not self._named(self.called, description.noun) and (someone := people.as_a_person(description)):
            return people.likeliest(self.narrowed(things, someone), description.noun)
        units = [*map(plain, description.attributes), *plain(description.noun).split()]
        for head_of in (self.called, self._akin, self._vessels, self._clipped):
            # The longest name wins: "coffee table" before a table that has to do with coffee.
            for start in range(len(units)):
                head = " ".join(units[start:])
                if head_of == self._clipped and not start and head in self._kinds:
                    continue  # Where there is a toilet, "the toilet by the door" is no toilet brush.
                if ids := self._named(head_of, head):
                    if head in PLACE_NOUNS and description.limit == "the" and head not in self._kinds:
                        ids = ids | self._named(self._akin, head)  # "The room" need not be one called "... room".
                    among = list(ids.values()) if things is None else [thing for thing in things if thing.id in ids]
                    roles = description.relations
                    if head_of == self._vessels and roles and usual_role(roles[0]).prep in ("in", "from"):
                        # "The water in the kettle" is the kettle.
                        own = [thing for thing in among if thing in self.fitting(roles[0].object)]
                        among, roles = (own, roles[1:]) if own else (among, roles)
                    found = qualified(self, among, units[:start], roles)
                    if found:
                        return found
                if head in self.nouns and self.nouns[head].is_name:
                    return []  # "My mug" is that one, or none.
        if not (self._named(self.called, units[-1]) or self._named(self._akin, units[-1])):
            for shape in near_shapes(units[-1], has_a_colour=any(map(is_colour, units))):
                if self.called(shape):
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
            bool(self.called(word))
            or word in self.nouns
            or word in self.relations
            or word in self.domain.state_words
            or word in self.domain.measures
            or word in substances.in_scene(self.scene)
            or any(is_among(word, cast(tuple[str, ...], each)) for each in self.scene.index(by_attributes))
        )

    def called(self, noun: str) -> list[Thing]:
        """The things that go by just this noun, or that it has been taught to mean."""
        found = list(self._by_word.get(noun, {}).values())
        if taught := self.nouns.get(noun) or self.nouns.get(singular(noun)):
            others = replace(self, nouns={word: each for word, each in self.nouns.items() if each is not taught})
            found += without(others.fitting(taught.meaning), found)
        elif noun in GENERAL_NOUNS and not found:
            return list(self.scene.things.values())
        return found

    def _named(self, head_of: Callable[[str], list[Thing]], noun: str) -> dict[str, Thing]:
        """What one way of naming finds. It is kept, since many rules and variants ask about the same few nouns."""
        if (asked := (head_of.__name__, noun)) not in self._names:
            self._names[asked] = {thing.id: thing for thing in head_of(noun)}
        return self._names[asked]

    @cached_property
    def _names(self) -> dict[tuple[str, str], dict[str, Thing]]:
        return {}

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
            labelled = [
                thing for thing in things if is_among(adjective, thing.attributes)
            ]  # The world's "bottom shelf".
            self._ranked[kind, adjective] = {t.id for t in labelled or ranking.ranked(self.scene, things, adjective)}
        return self._ranked[kind, adjective]

    @property
    def _kinds(self) -> Index[Thing]:
        return self.scene.index(by_kind)

    @property
    def _by_word(self) -> Index[Thing]:
        return self.scene.index(by_word)

    def _described(self, description: Description) -> list[Thing]:
        things = None
        if description.noun in GENERAL_NOUNS and not self._by_word.get(description.noun):
            things = [thing for thing in self.scene.things.values() if not thing.place and thing.id != SPEAKER]
            located = any(usual_role(role).prep in LOCATING for role in description.relations)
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

    def _akin(self, noun: str) -> list[Thing]:
        """Things that the noun fits only as a synonym or a wider kind."""
        looks = self.scene.index(by_sort).values()
        ids = {id for alike in looks if is_akin(next(iter(alike.values())), noun) for id in alike}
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
