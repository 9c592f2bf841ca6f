"""What one action would bring about, and the things for which that is what a ban is about."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace
from functools import cached_property, lru_cache
from itertools import product

from showtell.agent.grounding.rule_resolution import ANYTHING, LET_GO, action_name, amount_bound
from showtell.agent.planning.ground_actions import GroundAction
from showtell.agent.robots.kinematics import after_motion, in_space, performed
from showtell.agent.robots.refusals import Refused
from showtell.grammar.frames import (
    ANY_NOUN,
    Condition,
    Description,
    Group,
    Holds,
    InRange,
    Pronoun,
    Quantity,
    Ref,
    Region,
    Role,
    Slot,
    Term,
)
from showtell.grammar.walking import find, parts
from showtell.lexicon.immutable import immutable
from showtell.lexicon.units import convert, fits
from showtell.task_memory import sides
from showtell.task_memory.bans import Ban
from showtell.task_memory.conditions import conjuncts
from showtell.task_memory.domain import Domain
from showtell.task_memory.effects import Value, bound
from showtell.task_memory.measures import bounded, is_within
from showtell.task_memory.relations import SIDES, within
from showtell.task_memory.revisions import differing
from showtell.task_memory.scene import ROBOT, Scene
from showtell.task_memory.situation import Situation
from showtell.task_memory.transitions import WorldState, after
from showtell.task_memory.truth import plain_truth, unfolded

Ids = Mapping[str, str]
"""A thing's id for each parameter."""

_BY_POSITION = frozenset({"near", "above", "under", "between", *SIDES})
_ASIDE = 1e-3
_LONGEST_CHAIN = 8
"""Of processes that follow from one action."""


@immutable
class Consequences:
    """Of an action in a situation. Its preconditions need not hold yet."""

    move: GroundAction
    before: Situation

    @staticmethod
    def on_arrival(move: GroundAction, situation: Situation) -> Consequences:
        """Of an action that is still being planned, once the robot has driven to where it is done."""
        reaching = (each for each in move.preconditions if isinstance(each, Holds) and each.relation == "reachable")
        drives = [goal for each in reaching for goal in unfolded(each, situation) or ()]
        return Consequences(move, after(situation, [goal for goal in drives if not plain_truth(goal, situation)]))

    def breaches(self, ban: Ban) -> Iterator[Ids]:
        """Each choice of the ban's things for which the action does what it rules out."""
        move, held = self.move, self.before.scene.gripper.holding
        match ban.kind:
            case "action" if ways := [each for each in find(ban.arguments, Region) if each.anchor is None]:
                yield from self._nudging(ban, ways[0].prep)
            case "action" if ban.name == action_name(move.primitive):
                if are_ruled(ban.arguments, move.ids, move.values, self.before):
                    yield move.ids
            case "drop" if held and move.primitive.geometry == "release":
                yield from self._each(ban, self._load(held))
            case "touch":
                things, taken = self.before.scene.things, self._at_once.scene.gripper.holding
                named = (id for id in move.ids.values() if id in things and not things[id].place)
                yield from self._each(ban, [*named, *([taken] if taken and taken != held else [])])
            case "outcome" if ban.state == LET_GO and move.primitive.geometry == "rotate":
                yield from self._each(ban, [*move.ids.values()])  # What must not be moved is not turned either.
            case "outcome" if ban.state:
                yield from self._brought_about(ban, ban.state)

    @property
    def involved(self) -> set[str]:
        """The things that it acts on or changes at once, with their loads."""
        changed = self._changed(self._at_once)
        return {id for outer in (*self.move.ids.values(), *changed) for id in self._load(outer)} | (
            {*self._load(held)} if (held := self.before.scene.gripper.holding) else set()
        )

    def _nudging(self, ban: Ban, side: str) -> Iterator[Ids]:
        """A put at a position that lies to this side of where the thing was."""
        move, scene, (about, *_) = self.move, self.before.scene, ban.arguments
        if (placing := move.primitive.placing) and move.position:
            thing = scene.things[move.ids[placing.thing]]
            shift = sides.flat(move.position) - sides.flat(thing.position or move.position)
            if sides.along(shift, sides.way(side, scene)) > _ASIDE and thing.id in ruled(about.object, self.before):
                yield {about.prep: thing.id}

    def _each(self, ban: Ban, ids: list[str]) -> Iterator[Ids]:
        (role,) = ban.arguments
        covered = ruled(role.object, self.before)
        return ({role.prep: id} for id in ids if id in covered)

    def _brought_about(self, ban: Ban, state: Condition) -> Iterator[Ids]:
        covered = {role.prep: ruled(role.object, self.before) for role in ban.arguments}
        for later in self._outcomes(state) if all(covered.values()) else ():
            for ids, acting in self._affected(ban, covered, later):
                if _holds(bound(state, acting), later) and not _holds(bound(state, acting), self.before):
                    yield ids

    def _affected(self, ban: Ban, covered: Mapping[str, set[str]], later: Situation) -> Iterator[tuple[Ids, Ids]]:
        """The choices that have a thing which changes, and each again with what carries a thing in its place."""
        changed = self._changed(later)
        if ROBOT in changed and Pronoun("you") in find(ban.state, Pronoun):
            for choice in product(*covered.values()):
                yield (ids := dict(zip(covered, choice, strict=True))), ids
            return
        is_about_where = any(len(each.terms) == 2 or each.relation == "holding" for each in find(ban.state, Holds))
        for at, name in enumerate(covered):
            others = {other: ids for other, ids in covered.items() if other != name}
            for mover in changed:
                for id in (id for id in (self._load(mover) if is_about_where else [mover]) if id in covered[name]):
                    for choice in product(*(_able(ban.state, name, id, *each, later.scene) for each in others.items())):
                        ids = {**dict(zip(others, choice, strict=True)), name: id}
                        yield ids, ({**ids, name: mover} if at == 0 else ids)

    def _changed(self, later: Situation) -> list[str]:
        old, new = self.before.scene, later.scene
        facts = (*(old.facts ^ new.facts), *(key for key, _ in old.measures.items() ^ new.measures.items()))
        ids = [*differing(old.things, new.things), *(id for fact in facts for id in fact[1:])]
        if (old.robot_at, old.robot_position) != (new.robot_at, new.robot_position):
            ids += filter(None, (ROBOT, new.gripper.holding))
        return list(dict.fromkeys(ids))

    def _load(self, id: str) -> list[str]:
        """A thing with what goes along with it. What is on top is cleared away first, unless the action lifts it."""
        scene, move = self.before.scene, self.move
        lifts_all = move.primitive.grasps and Holds("uncovered", (Ref(id),)) not in move.preconditions
        found = [id]
        for outer in found:
            on_top = scene.located("on", outer) if outer != id or lifts_all or scene.gripper.holding == id else []
            found += (thing.id for thing in (*scene.located("in", outer), *on_top) if thing.id not in found)
        return found

    def _outcomes(self, state: Condition) -> Iterator[Situation]:
        """The situations that the action leads to, as far as they could bear on a state."""
        names = names_in(state)
        by_position = self.move.primitive.placing and (
            names & _BY_POSITION or any(isinstance(each, InRange | Region) for each in parts(state))
        )
        yield self._in_space if by_position else self._at_once
        if self.move.primitive.geometry == "hover" and isinstance(conjuncts(state)[0], Holds):
            yield from self._by_hand
        if not names.isdisjoint(changed_by_processes(self.before.domain)):
            yield from self._in_time

    @cached_property
    def _at_once(self) -> Situation:
        if self.move.primitive.geometry in ("grasp", "release", "hover"):
            return _performed(self.move, self.before)
        later = after(self.before, self.move.changes)
        if self.move.primitive.needs_wheels and len(self.move.values) == len(self.move.primitive.values):
            return later.of(after_motion(self.move.primitive, self.move.action, later.scene))
        return later

    @cached_property
    def _in_space(self) -> Situation:
        return self.before.of(in_space(self.before.scene, self._at_once.scene, self.move.position))

    @cached_property
    def _by_hand(self) -> list[Situation]:
        """What the pick or the put would come to, for which the gripper is being moved."""
        held, (target,) = self.before.scene.gripper.holding, self.move.ids.values()
        thing = self.before.scene.things[target]
        if held is None:
            return [after(self.before, [Holds("holding", (Ref(target),))])] if thing.movable else []
        if within(self.before.scene, thing, self.before.scene.things[held]):
            return []
        return [after(self.before, [Holds("in" if thing.container else "on", (Ref(held), Ref(target)))])]

    @cached_property
    def _in_time(self) -> list[Situation]:
        states = [WorldState.at_rest(self.before).changed(self._at_once)]
        while (due := states[-1].due) is not None and len(states) <= _LONGEST_CHAIN:
            states.append(states[-1].at(due))
        return [state.situation for state in states]


@lru_cache(maxsize=1024)
def names_in(state: Condition) -> frozenset[str]:
    """Its relations and measures."""
    return frozenset(
        (*(each.relation for each in find(state, Holds)), *(each.feature for each in find(state, InRange)))
    )


@lru_cache(maxsize=16)
def changed_by_processes(domain: Domain) -> frozenset[str]:
    effects = tuple(process.effects for process in domain.processes)
    return frozenset((*(each.relation for each in find(effects, Holds)), *(domain.measures if effects else ())))


def _able(state: Condition | None, name: str, id: str, other: str, ids: set[str], scene: Scene) -> Iterable[str]:
    """Those of some things that could be in a state with this one. What is near, on or in it is at the same place."""
    match conjuncts(state) if state else ():
        case (Holds("near" | "on" | "in", (Slot(first), Slot(second))), *_) if {first, second} == {name, other}:
            here, things = scene.place_of(id), scene.things
            if id in things and not things[id].place:
                return [each for each in ids if scene.place_of(each) in (here, each)]
    return ids


def _performed(move: GroundAction, situation: Situation) -> Situation:
    try:
        return situation.of(performed(move.primitive, move.action, situation))
    except Refused:
        return situation


def _holds(state: Condition, situation: Situation) -> bool:
    """What is in a room is on that room's floor too."""
    first, *others = conjuncts(state)
    match first:
        case Holds("at" | "in" | "on" | "near", (thing, Ref(place))) if _is_inside(thing, place, situation):
            return all(plain_truth(each, situation) for each in others)
    return bool(plain_truth(state, situation))


def _is_inside(term: Term, place: str, situation: Situation) -> bool:
    scene: Scene = situation.scene
    rooms = (scene.place_of(thing.id) or "" for thing in situation.fitting(term))
    return any(location.of == place for room in rooms for location in scene.supports(room))


def ruled(term: Term, situation: Situation) -> set[str]:
    """All that a ban's term may cover. "Anything" covers fixed things and people, and what is not sensed may fit."""
    match term:
        case Group(_, items):
            return {id for item in items for id in ruled(item, situation)}
        case Description() if replace(term, limit="any") == ANYTHING:
            return set(situation.scene.things)
        case Description(noun, attributes) if not situation.fitting(term) and situation.has_word(noun):
            # "Metal" covers what is made of it.
            made_of = situation.fitting(replace(term, noun=ANY_NOUN, attributes=(*attributes, noun)))
            if made_of and not situation.fitting(Description(noun)):
                return {thing.id for thing in made_of}
    match term:
        case Description(_, attributes) if situation.domain.sensed:
            words = situation.domain.state_words
            hidden = [word for word in attributes if word in words and words[word][0] in situation.domain.sensed]
            seen = replace(term, attributes=tuple(word for word in attributes if word not in hidden))
            return {t.id for t in situation.fitting(seen) if all(situation.test(w, t) is not False for w in hidden)}
    if isinstance(term, Description) and term.limit == "any":
        term = replace(term, limit="all")  # "Anyone" takes in the speaker.
    return {thing.id for thing in situation.fitting(term)}


def are_ruled(arguments: tuple[Role, ...], ids: Ids, values: Mapping[str, Value], situation: Situation) -> bool:
    """Whether a ban's arguments cover these things and values."""
    return all(
        _is_covered(role.object, values[role.prep])
        if role.prep in values
        else ids.get(role.prep) in ruled(role.object, situation)
        for role in arguments
    )


def _is_covered(said: Term, given: Value) -> bool:
    limit = amount_bound(said) or Role("of", said)
    if not (isinstance(amount := limit.object, Quantity) and isinstance(given, Quantity)):
        return said == given
    wanted = bounded("", limit.prep, amount.value, amount.unit)
    return not fits(given.unit, amount.unit) or bool(is_within(convert(given.value, given.unit, amount.unit), wanted))
