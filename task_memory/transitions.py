"""The one transition function: what effects do to a situation, and the processes that follow.

The planner and the simulator both go by it. It moves nothing in space, so positions stay as they were.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import field, replace
from typing import Literal, cast

from showtell.grammar.frames import AllOf, Holds, Negated, Ref, Words
from showtell.grammar.walking import find
from showtell.lexicon.errors import ShowtellError
from showtell.lexicon.forms import plain
from showtell.lexicon.immutable import immutable
from showtell.task_memory.conditions import conjuncts, sensed_by
from showtell.task_memory.domain import Domain, Process
from showtell.task_memory.effects import ConditionalEffect, Effect, NumericEffect, bound
from showtell.task_memory.joins import TooManyCombinations, bindings
from showtell.task_memory.primitives import PLACINGS, SUBSTANCE
from showtell.task_memory.revisions import Revision
from showtell.task_memory.scene import ROBOT, Fact, Location, Scene
from showtell.task_memory.situation import Situation
from showtell.task_memory.substances import CONTAINS, FILLED, contents, ids_in

MOST_ROUNDS = 100
"""How often processes that take no time may set each other off."""
_ROUNDING = 1e-9


class NeverSettles(ShowtellError):
    """Processes that take no time keep setting each other off."""

    def __init__(self, names: Iterable[str]) -> None:
        self.names = sorted(set(names))
        super().__init__(f'the process "{self.names[0]}" never settles')


@immutable
class GroundProcess:
    """A process with a thing's id for each of its parameters, in their order."""

    process: Process
    things: tuple[str, ...]

    @property
    def ids(self) -> dict[str, str]:
        return dict(zip(self.process.kinds, self.things, strict=True))

    @property
    def effects(self) -> tuple[Effect, ...]:
        return bound(self.process.effects, self.ids)


@immutable
class WorldState:
    """A situation at a time, with the processes whose conditions hold in it.

    Each has the time at which it takes effect, or `None` if it has done so or was never started.
    """

    situation: Situation
    time: float = 0.0
    active: Mapping[GroundProcess, float | None] = field(default_factory=dict)

    @staticmethod
    def at_rest(situation: Situation, time: float = 0.0) -> WorldState:
        """The start of a world, at which no process has begun."""
        return WorldState(situation, time, dict.fromkeys(_active(situation)))

    @property
    def due(self) -> float | None:
        """When the next process takes effect."""
        return min((due for due in self.active.values() if due is not None), default=None)

    def observed(self, situation: Situation) -> WorldState:
        """With the processes started and broken off that a change of the situation starts and breaks off."""
        active = {each: self.active.get(each, self.time + each.process.seconds) for each in _active(situation)}
        return WorldState(situation, self.time, active)

    def changed(self, situation: Situation) -> WorldState:
        """Likewise, after those that take no time have taken effect."""
        return self.observed(situation).at(self.time)

    def after(self, effects: Iterable[Effect], seconds: float = 0.0) -> WorldState:
        """The state once an action that takes so long has had its effects."""
        ended = self.at(self.time + seconds)
        return ended.changed(after(ended.situation, effects))

    def at(self, time: float) -> WorldState:
        """The state at a later time. Processes that are due together all take effect."""
        state, rounds = self, 0
        while (due := state.due) is not None and due <= time + _ROUNDING:
            rounds = 1 if due > state.time + _ROUNDING else rounds + 1
            ripe = [each for each, when in state.active.items() if when is not None and when <= due + _ROUNDING]
            if rounds > MOST_ROUNDS:
                raise NeverSettles(each.process.name for each in ripe)
            fired = WorldState(state.situation, max(due, state.time), {**state.active, **dict.fromkeys(ripe)})
            state = fired.observed(after(state.situation, [effect for each in ripe for effect in each.effects]))
        return WorldState(state.situation, max(time, state.time), state.active)


def _active(situation: Situation) -> Iterator[GroundProcess]:
    for process in situation.processes:
        try:
            for ids in bindings(process.kinds, process.when, situation):
                yield GroundProcess(process, tuple(ids[name] for name in process.kinds))
        except TooManyCombinations as error:
            raise TooManyCombinations(
                f'The process "{process.name}" would have to be tried on {error}. '
                "Give its parameters narrower kinds, or conditions that tie them to each other."
            ) from None


def after(situation: Situation, effects: Iterable[Effect]) -> Situation:
    """The situation with these effects. Their conditions are all tested first. A range or a choice is no effect."""
    scene = situation.scene
    for effect in list(unconditional(effects, situation)):
        match effect:
            case Holds():
                scene = _with(scene, fact(effect), True, situation.domain)
            case Negated(Holds() as denied):
                scene = _with(scene, fact(denied), False, situation.domain)
            case NumericEffect(measure, Ref(id)) if id in scene.things:
                value = effect.applied_to(scene.measures.get((measure, id), 0.0))
                scene = replace(scene, measures={**scene.measures, (measure, id): value})
        if situation.domain.sensed and (settled := _settled_by(effect)) and settled[0] in situation.domain.sensed:
            scene = replace(scene, _sensed=scene._sensed | {settled})
    return situation if scene is situation.scene else situation.of(scene)


def unconditional(effects: Iterable[Effect], situation: Situation) -> Iterator[Effect]:
    """The plain effects that these come to in a situation."""
    for effect in effects:
        match effect:
            case AllOf(parts):
                yield from unconditional(parts, situation)
            case ConditionalEffect(inner, condition, variable, kind) if kind == SUBSTANCE:
                vessels = (thing for ref in find(condition, Ref) if (thing := situation.scene.things.get(ref.id)))
                for name in dict.fromkeys(name for vessel in vessels for name in contents(situation.scene, vessel)):
                    yield from unconditional(
                        [bound(replace(effect, variable="", kind=""), {}, {variable: Words(name)})], situation
                    )
            case ConditionalEffect(inner, condition, variable, kind):
                found = bindings({variable: kind} if variable else {}, conjuncts(condition), situation)
                yield from (bound(inner, ids) for ids in found)
            case _:
                yield effect


def fact(condition: Holds) -> Fact:
    """A relation between things in the scene, as a fact."""
    named = (term for term in condition.terms if isinstance(term, Ref | Words))
    return (condition.relation, *(term.id if isinstance(term, Ref) else term.text for term in named))


def _settled_by(effect: Effect) -> Fact | None:
    """The state or measure that is known after an effect, whatever it was before."""
    match effect:
        case Holds() as stated if sensed := sensed_by(stated):
            return fact(sensed)
        case (Holds() as stated) | Negated(Holds() as stated):
            return fact(stated)
        case NumericEffect(measure, Ref(id), "="):
            return (measure, id)
    return None


def _with(scene: Scene, stated: Fact, true: bool, domain: Domain) -> Scene:
    if any(id not in scene.things and id != ROBOT for id in ids_in(stated)) or sensed_by(Holds(stated[0])):
        return scene
    match stated, true:
        case ("open", id), _:
            return scene.with_thing(replace(scene.things[id], open=true))
        case ("powered", id), _:
            return scene.with_thing(replace(scene.things[id], powered=true))
        case ("at", id, place), True if id == ROBOT:
            return replace(scene, robot_at=scene.place_of(place) or place)
        case ("at", id, place), True if scene.things[id].is_person:  # Whoever is led to a thing is then at its place.
            return _moved(scene, id, Location("at", scene.place_of(place) or place), scene.gripper.holding)
        case ("holding", id), True:
            return _moved(scene, id, None, id)
        case ("holding", id), False:
            floor = Location("at", scene.robot_at) if scene.robot_at else None
            return _moved(scene, id, floor, None) if scene.gripper.holding == id else scene
        case (relation, first, second), True if relation in PLACINGS or relation == "at":
            id, target = (second, first) if relation == "has" else (first, second)
            location = Location(cast(Literal["on", "in", "at", "with"], PLACINGS.get(relation, "at")), target)
            return _moved(scene, id, location, None if scene.gripper.holding == id else scene.gripper.holding)
        case ("on" | "in" as relation, id, support), False:
            is_there = scene.things[id].location == Location(relation, support)
            return _moved(scene, id, scene.things[support].location, scene.gripper.holding) if is_there else scene
        case (relation, id), False if relation == FILLED and relation not in domain.states:
            kept = frozenset(each for each in scene.facts if each[:2] != (CONTAINS, id))
            return scene if kept == scene.facts else replace(scene, facts=kept)
        case (state, id), False if id in scene.things and (said := scene.things[id].attributes):
            words = tuple(word for word in said if domain.state_words.get(plain(word), (word, True)) != (state, True))
            scene = scene if words == said else scene.with_thing(replace(scene.things[id], attributes=words))
    if (stated in scene.facts) == true:
        return scene
    return replace(scene, facts=scene.facts | {stated} if true else scene.facts - {stated})


def _moved(scene: Scene, id: str, location: Location | None, holding: str | None) -> Scene:
    things = Revision(scene.things, {id: replace(scene.things[id], location=location)})
    gripper = scene.gripper if holding == scene.gripper.holding else replace(scene.gripper, holding=holding)
    return replace(scene, things=things, gripper=gripper)
