"""The uses of a method whose terms do not all fit as they were said: what is taken for them, and what is done first."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import replace
from typing import TypeAlias

from showtell.agent.grounding.approximation import approximated
from showtell.agent.grounding.attention import CARRIED, HANDLED, LANDMARK, LOADED, OPENED, SET_ASIDE, TREATED
from showtell.agent.grounding.clarification_requests import MakeItSo, TakeInstead
from showtell.agent.grounding.method_index import MethodIndex, MethodMatch
from showtell.agent.grounding.methods import phrased
from showtell.agent.grounding.preparation import (
    Preparation,
    drawn,
    is_treatment,
    moved_parameter,
    opens,
    preparation,
    taken_out,
)
from showtell.agent.grounding.reference_resolution import ReferenceResolver, Unsettled, unplaced
from showtell.agent.planning.ground_actions import GroundMethod, Method
from showtell.grammar.frames import ANY_NOUN, Description, Group, Holds, Ref, Role, Slot, Task, Term
from showtell.grammar.terms import antecedent, least_count
from showtell.lexicon.forms import plain
from showtell.lexicon.immutable import immutable
from showtell.lexicon.tables import listed
from showtell.task_memory.conditions import conjuncts, usual
from showtell.task_memory.domain import GoalTask
from showtell.task_memory.primitives import Primitive
from showtell.task_memory.thing_words import is_a
from showtell.task_memory.truth import truth

_APPROACHES = ("reachable", "facing")

Ground: TypeAlias = Callable[[list[Term]], tuple[GroundMethod, ...]]
"""Gives the uses of the method, for a term in place of each of its own."""


@immutable
class Interpreter:
    """`uses_of` grounds another task. It raises `Unsettled` before it goes by a guess, or makes "the hot one" hot."""

    references: ReferenceResolver
    methods: MethodIndex
    uses_of: Callable[[Task], tuple[GroundMethod, ...]]
    delivered: frozenset[str]

    def uses(self, call: MethodMatch, ground: Ground) -> tuple[GroundMethod, ...]:
        said = {name: self._less_its_goal(term, name, call.method) for name, term in call.terms.items()}
        moved = moved_parameter(call.method)
        first = moved or (next(iter(said), None) if is_treatment(call.method) else None)
        if first in said and (own := self._by_its_own_noun(said[first])):
            uses = self.uses(replace(call, terms={**said, first: own}), ground)
            self._note(said, {**said, first: own})
            return uses
        if moved in said and (items := self._apart(said[moved])):
            return tuple(use for item in items for use in self.uses(replace(call, terms={**said, moved: item}), ground))
        if (then := self._taken_along(call, ground)) is not None:
            return then
        prepared = self._preparation(said[moved]) if moved in said else None
        if moved is None and is_treatment(call.method) and said:
            name = next(iter(said))
            prepared = self._before_treatment(call.method, *said.values())
            moved = name if prepared else None
        spared = self.delivered if isinstance(call.method, Primitive) and call.method.grasps else frozenset()
        meant = {
            name: self._meant(prepared.term if prepared and name == moved else said[name], spared) for name in said
        }
        uses = ground(list(meant.values()))
        self._note(said, meant)
        self._attend(call, uses)
        if moved in said and not prepared and all(moved in use.ids for use in uses):
            return tuple(step for use in uses for step in (*self._kept_on(said[moved], use.ids[moved]), use))
        if not (prepared and moved):
            return uses
        found = tuple(step for use in uses for step in (*self._steps(prepared, use.ids[moved]), use))
        term = antecedent(said[moved])
        is_open = len(found) > len(uses) and term not in self.references.scope.agreed
        if is_open and isinstance(term, Description) and term.limit in ("the", "all"):
            raise Unsettled(MakeItSo(term, tuple(use for use in found if use not in uses)))
        return found

    def _by_its_own_noun(self, term: Term) -> Term | None:
        """Once "the pan" has been taken for a pot, it is that pot for as long as the work is on it."""
        if isinstance(term, Group) and term.joint == "and":
            return self._as_one_load(term)
        if not isinstance(term, Description):
            return None
        thing, name = self.references.at_hand(term), unplaced(term)
        if not thing or thing in self.references.fitting(name):
            return None if (renamed := self._as_before(term)) == term else renamed
        if term == name:
            return Ref(thing.id)
        if name.relations or thing in self.references.fitting(Description(term.noun)):
            return None
        return replace(term, noun=plain(thing.kind))

    def _as_one_load(self, group: Group) -> Ref | None:
        """With the bowl in hand and a key in it, "the bowl and the key" are the bowl as it is."""
        references, scene = self.references, self.references.situation.scene
        load = [each for how in ("in", "on") for each in scene.located(how, scene.gripper.holding or "")]
        items = [unplaced(each) for each in group.items if isinstance(each, Description) and each.limit == "the"]
        others = [each for each in items if not (load and references.at_hand(each))]
        is_one = len(others) + 1 == len(items) == len(group.items)
        is_in_it = is_one and all(any(thing in load for thing in references.fitting(each)) for each in others)
        return Ref(scene.gripper.holding) if scene.gripper.holding and is_in_it else None

    def _less_its_goal(self, term: Term, name: str, method: Method) -> Term:
        """Without a word that the task itself is to make true: "look at it under a lit lamp"."""
        if not isinstance(method, GoalTask) or not isinstance(term, Description) or self.references.fitting(term):
            return term
        goals, situation = conjuncts(method.goal), self.references.situation
        words = (word for word in term.attributes if situation.canonical(Holds(word, (Slot(name),))) not in goals)
        return replace(term, attributes=tuple(words))

    def _apart(self, term: Term) -> tuple[Term, ...]:
        """The items of a list, if any of them has to be prepared."""
        items = term.items if isinstance(term, Group) and term.joint == "and" else ()
        return items if any(map(self._preparation, items)) else ()

    def _taken_along(self, call: MethodMatch, ground: Ground) -> tuple[GroundMethod, ...] | None:
        """ "Put a spoon in a cup on the table", with no cup there, may ask for the cup to end up there too."""
        if not isinstance(method := call.method, Primitive):
            return None
        placing, situation = method.placing, self.references.situation
        said = self._unfitted(call.terms[placing.target]) if placing and situation.scene.complete else None
        if not placing or not said or said.limit != "any" or not said.relations:
            return None
        vessel, where = replace(said, relations=said.relations[:-1]), said.relations[-1]
        things = situation.fitting(vessel)
        if usual(where.prep) not in ("in", "on") or not things or not all(each.movable for each in things):
            return None
        uses = self.uses(replace(call, terms={**call.terms, placing.target: vessel}), ground)
        put = phrased(method, {placing.thing: Ref(uses[-1].ids[placing.target]), placing.target: where.object})
        then = self.uses_of(replace(put, roles=(where,)))
        if said not in self.references.scope.agreed:
            raise Unsettled(MakeItSo(said, then))
        return (*uses, *(replace(use, part=("along",)) for use in then))

    def _unfitted(self, term: Term) -> Description | None:
        """The description in a term, if too few things fit it."""
        described = self.references.with_context(term)
        if not isinstance(described, Description):
            return None
        count = least_count(described)
        return described if len(self.references.fitting(described)) < count else None

    def _preparation(self, term: Term) -> Preparation | None:
        described = self._unfitted(term) if self.references.situation.scene.complete else None
        found = described and preparation(self._as_before(described), self.methods, self.references.situation)
        return found if found and all(map(self._can_be_moved, found.load)) else None

    def _before_treatment(self, method: Method, term: Term, *others: Term) -> Preparation | None:
        """To chill "a slice of lemon" is to slice one first, but to chill "a hot pie" is not to heat one."""
        found = self._preparation(term)
        if found and not found.load and not any(isinstance(each.method, GoalTask) for each in found.treatments):
            return found
        said = self._unfitted(term)
        found = drawn(said, method, self.methods, self.references.situation) if said else None
        for other in others:  # "Boil water in the pan" names the vessel.
            things = self.references.fitting(other)
            if found and isinstance(other, Description) and things and all(t.movable and t.container for t in things):
                return replace(found, term=other)
        return found

    def _can_be_moved(self, term: Term) -> bool:
        meant = prepared.term if (prepared := self._preparation(term)) else term
        near = approximated(described, self.references.situation) if (described := self._unfitted(meant)) else None
        return any(thing.movable for thing in self.references.fitting(near.term if near else meant))

    def _meant(self, term: Term, spared: frozenset[str]) -> Term:
        """A guess is not for one of the `spared` things, if another will do."""
        if isinstance(term, Group):
            # An item is never loosely taken for a thing that another names.
            fitting = self.references.fitting
            named = {*fitting(term)}
            meant = ((item, self._meant(item, spared)) for item in term.items)
            return Group(term.joint, tuple(item if named.issuperset(fitting(near)) else near for item, near in meant))
        situation = self.references.situation
        if (described := self._unfitted(term)) is None:
            return term
        described = self._as_before(described)
        if situation.fitting(described) and described.limit in ("the", "any"):
            return described
        kind = replace(unplaced(described), attributes=(), limit="any")
        bare = (situation.fitting(kind) or situation.fitting(Description(described.noun))) if spared else []
        others = tuple(Role("except", Ref(thing.id)) for thing in bare if thing.id in spared)
        near = (
            approximated(replace(described, relations=(*others, *described.relations)), situation) if others else None
        )
        near = near or approximated(described, situation)
        if near is None:
            return term
        things = situation.fitting(near.term)
        if len(near.term.relations) < len(described.relations):
            self.references.mentions[SET_ASIDE] = ()
        is_a_choice = len(things) > 1 and near.term.limit in ("the", "any")
        if is_a_choice and not near.doubtful:
            self.references.vague.add(which := replace(near.term, limit="the"))
            return which
        if (near.doubtful or len(things) > 1) and described not in self.references.scope.agreed:
            raise Unsettled(TakeInstead(described, near.term))
        return near.term

    def _as_before(self, said: Description) -> Description:
        """With the noun that this one was lately taken for, so that "do you mean the cup?" is asked only once."""
        situation = self.references.situation
        earlier = () if situation.fitting(replace(unplaced(said), attributes=())) else self.references.called(said.noun)
        kinds = {situation.scene.things[id].kind for id in earlier if id in situation.scene.things}
        return replace(said, noun=plain(kinds.pop())) if len(kinds) == 1 and not unplaced(said).relations else said

    def _note(self, said: Mapping[str, Term], meant: Mapping[str, Term]) -> None:
        """A later pronoun stands for the words as they were said."""
        mentions = self.references.mentions
        for name, term in said.items():
            if meant[name] != term and meant[name] in mentions:
                mentions[term] = mentions[antecedent(term)] = mentions[meant[name]]
                if isinstance(term, Description) and term.relations:
                    mentions[replace(term, relations=term.relations[:-1])] = mentions[term]

    def _attend(self, call: MethodMatch, uses: Sequence[GroundMethod]) -> None:
        method = uses[0].method if len(uses) == 1 else call.method
        ids = tuple(id for use in uses for id in list(use.ids.values())[:1])
        placing, situation = getattr(method, "placing", None), self.references.situation
        means = {kind for process in situation.processes for kind in process.kinds.values() if kind != ANY_NOUN}
        targets = [situation.scene.things[id] for use in uses if placing and (id := use.ids.get(placing.target))]
        if is_treatment(method) or moved_parameter(method):
            self.references.mentions[HANDLED] = ids
        if opens(method):
            self.references.mentions[OPENED] = ids
        if placing and call.pattern.verb.split()[0] in listed("verbs of carrying"):
            self.references.mentions[CARRIED] = ids
        if is_treatment(method):
            self.references.mentions[TREATED] = ids
        elif any(each.fixed and is_a(each, kind) for each in targets for kind in means - {"container"}):
            self.references.mentions[LOADED] = ids
        elif isinstance(method, GoalTask) and isinstance(method.goal, Holds) and method.goal.relation in _APPROACHES:
            self.references.mentions[LANDMARK] = tuple(
                id for id in ids if not self.references.situation.scene.things[id].place
            )

    def _kept_on(self, term: Term, id: str) -> Iterator[GroundMethod]:
        """ "The plate with the bread on it" asks for the bread to be on the plate, where it is already."""
        situation, described = self.references.situation, antecedent(term)
        if isinstance(described, Description) and situation.is_carrier(situation.scene.things[id]):
            loads = [role.object for role in described.relations if usual(role.prep) == "with"]
            named = [
                top for top in situation.scene.located("on", id) if any(top in situation.fitting(t) for t in loads)
            ]
            yield from self._steps(Preparation(described, (), tuple(Ref(top.id) for top in named)), id)

    def _steps(self, prepared: Preparation, id: str) -> Iterator[GroundMethod]:
        situation = self.references.situation
        due: Sequence[GroundMethod] = [t.on(id) for t in prepared.treatments if not truth(t.goal(id), situation)]
        yield from (replace(taken_out(use), part=("first", number)) for number, use in enumerate(due))
        relation = "in" if situation.scene.things[id].container else "on"
        for put in (each for each in self.methods.primitives if each.placing and each.placing.relation == relation):
            assert put.placing
            for number, load in enumerate(prepared.load):
                uses = self.uses_of(phrased(put, {put.placing.thing: load, put.placing.target: Ref(id)}))
                yield from (replace(use, part=(*use.part, "load", number)) for use in uses)
            return
