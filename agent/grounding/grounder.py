"""From a task or a condition in words to methods and things."""

from __future__ import annotations

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import field, replace
from itertools import cycle, product

from showtell.agent.grounding.arrangements import Arranger
from showtell.agent.grounding.attention import HANDLED, LOADED, SET_ASIDE, TREATED
from showtell.agent.grounding.clarification_requests import HowTo, Missing, Stuck, Unsensed, WhatIs, WhichVariant
from showtell.agent.grounding.compartments import (
    into_the_last_vessel,
    onto_what_is_served,
    with_containers,
    with_contents,
)
from showtell.agent.grounding.destinations import Put, as_put
from showtell.agent.grounding.fallbacks import is_fallback, puts_away
from showtell.agent.grounding.goal_tasks import is_placing
from showtell.agent.grounding.homes import with_homes
from showtell.agent.grounding.interpretation import Interpreter
from showtell.agent.grounding.limits import MOST_STEPS_AT_ONCE
from showtell.agent.grounding.method_index import MethodIndex, MethodMatch
from showtell.agent.grounding.methods import is_everyday, value_types
from showtell.agent.grounding.preparation import is_treatment, moved_parameter
from showtell.agent.grounding.reference_resolution import Purpose, ReferenceResolver, Unsettled, as_term
from showtell.agent.grounding.region_grounding import RegionGrounder
from showtell.agent.grounding.sensing import unsensed_in
from showtell.agent.grounding.stock import from_stock
from showtell.agent.planning.failures import TooMany, Unsuited
from showtell.agent.planning.ground_actions import GroundMethod, Method, declared, unsuited
from showtell.grammar.frames import (
    ANY_NOUN,
    Condition,
    Description,
    Group,
    Holds,
    InRange,
    Pronoun,
    Ref,
    Region,
    Role,
    Slot,
    Spot,
    Task,
    Term,
    Words,
)
from showtell.grammar.terms import antecedent
from showtell.grammar.walking import rewritten
from showtell.lexicon.forms import plain
from showtell.lexicon.immutable import immutable
from showtell.task_memory.domain import GoalTask
from showtell.task_memory.effects import Value
from showtell.task_memory.primitives import SUBSTANCE, Primitive
from showtell.task_memory.ranking import top_first
from showtell.task_memory.scene import Thing
from showtell.task_memory.situation import Situation
from showtell.task_memory.skills import OBJECT, Skill, arguments, key
from showtell.task_memory.surface_parts import region_of

_DEEPEST_INHERITED = 4


@immutable
class Grounder:
    """Grounds with a resolver, whose `mentions` it fills. It raises `Unsettled` where it needs the person.

    `is_done` and `is_workable` judge a use, and so pick among things that the words do not tell apart.
    """

    references: ReferenceResolver
    methods: MethodIndex
    callers: Sequence[Skill] = ()
    is_done: Callable[[GroundMethod], bool] = lambda use: False
    is_workable: Callable[[GroundMethod], bool] = lambda use: True
    origins: Mapping[str, Thing] = field(default_factory=dict)

    @property
    def situation(self) -> Situation:
        return self.references.situation

    def uses(self, task: Task) -> tuple[GroundMethod, ...]:
        """What to do, in order: one use for each thing that the task is about."""
        put = self.as_put(task)
        task = put.task
        if put.spot:
            self.references.mentions[SET_ASIDE] = ()
        calls = self.calls(task)
        if not any(isinstance(call.method, Skill) or not is_everyday(call.method) for call in calls):
            arranger = Arranger(self.references, self.methods)
            if (reworded := arranger.reworded(task)) is not task:
                return self.uses(reworded)
            if arranged := arranger.uses(task):
                return arranged
        if not calls:
            raise Unsettled(HowTo(task))
        if calls[0].lacks:
            return self._completed(task, calls[0])
        self._check_substances(calls[0])
        if nearby := self._found_here(calls[0]):
            return nearby
        calls = [self._with_regions(call) for call in calls]
        terms = list(calls[0].terms.values())
        calls = [call for call in calls if list(call.terms.values()) == terms]

        def ground(meant: list[Term]) -> tuple[GroundMethod, ...]:
            return tuple(self._use(calls, ids) for ids in self._combinations(calls, meant))

        # A task may share its wording with the action that puts, and that is the one to interpret.
        puts = (call for call in calls if isinstance(call.method, Primitive) and call.method.placing)
        first = next(puts, calls[0]) if is_everyday(calls[0].method) and moved_parameter(calls[0].method) else calls[0]
        uses = Interpreter(self.references, self.methods, self.uses, self._delivered).uses(first, ground)
        if uses and task.object and not isinstance(first.pattern.fillers.get(OBJECT, ""), str):
            # After "drill a hole in the plate", "it" is the plate.
            self.references.mentions[task.object] = tuple(id for use in uses for id in list(use.ids.values())[:1])
        uses = with_homes(uses, task, self.references) if puts_away(calls[0].method) else uses
        return self.regions.grounded(uses, task)

    def as_put(self, task: Task) -> Put:
        """The task with its parameters filled in and, if it is a built-in put, with one destination."""
        task = with_containers(self.references.scope.filled(task), self.references, is_a_put=self._puts(task))
        is_a_put = self._puts(task)
        task = onto_what_is_served(with_contents(task, self.references, is_a_put=is_a_put), self.situation)
        added = into_the_last_vessel(task, self.references)
        if added is not task and all(is_everyday(call.method) for call in self.calls(task)):
            return Put(added)
        if not is_a_put and isinstance(task.object, Description) and task.object.relations and task.roles:
            is_a_put = any(is_everyday(call.method) and _places(call.method) for call in self.calls(task))
        return as_put(task, self.references, self.origins) if is_a_put else Put(task)

    def _puts(self, task: Task) -> bool:
        return self.methods.puts(task.verb) and not self.methods.is_taught(task.verb)

    @property
    def regions(self) -> RegionGrounder:
        return RegionGrounder(self.references, self.methods, self.origins)

    @property
    def _delivered(self) -> frozenset[str]:
        """What the robot has itself put where it is, but not to be heated or washed there."""
        scene = self.situation.scene
        in_work = {id for term, ids in self.references.spoken_of if term in (TREATED, LOADED) for id in ids}
        return frozenset(id for id in self.origins if id in scene.things and id != scene.gripper.holding) - in_work

    def _with_regions(self, call: MethodMatch) -> MethodMatch:
        """A skill's parameter takes a region in place of a thing."""
        if not isinstance(call.method, Skill):
            return call
        places = {
            name: found for name, term in call.terms.items() if (found := region_of(Role("at", term), self.situation))
        }
        terms = {name: term for name, term in call.terms.items() if name not in places}
        return replace(call, terms=terms, values={**call.values, **places}) if places else call

    def _check_substances(self, call: MethodMatch) -> None:
        """A task that needs a drink which is nowhere says so, and not that some other carton lacks it."""
        situation = self.situation
        for name, type in value_types(call.method).items() if isinstance(call.method, GoalTask) else ():
            said = call.values.get(name)
            if type == SUBSTANCE and isinstance(said, Words) and said.text not in situation.domain.substances:
                self.references.suited(Description(said.text, (), "any"), Purpose(), most=1)

    def _found_here(self, call: MethodMatch) -> tuple[GroundMethod, ...]:
        """A thing that is only to be found is not sought elsewhere if there is one where the robot is."""
        scene = self.situation.scene
        match call.method, list(call.terms.items()):
            case GoalTask(own, reports=True), [(name, Description(limit="the" | "any") as term)] if not own.interaction:
                here = [each.id for each in self.references.fitting(term) if scene.place_of(each.id) == scene.robot_at]
                if len(here) == 1:
                    for said in (term, replace(term, relations=term.relations[:-1])):
                        self.references.mentions[said] = (here[0],)
                    return (GroundMethod(call.method, {name: here[0]}),)
        return ()

    def calls(self, task: Task) -> list[MethodMatch]:
        return self.methods.calls_within(self.callers, task, self.situation)

    def condition(self, condition: Condition, *, wanted: bool = False) -> Condition:
        """The condition with a thing for each "the". One that fits nothing stays, unless the state is `wanted`."""

        def settled(part: object) -> object | None:
            if not isinstance(part, Holds | InRange):
                return None
            if wanted and isinstance(part, Holds) and part.relation in ("in", "on") and part.terms[1:]:
                part = replace(
                    part, terms=(from_stock(self.references, part.terms[0], part.terms[1:]), *part.terms[1:])
                )
            return replace(part, terms=tuple(self._settled(term, part, wanted) for term in part.terms))

        grounded = rewritten(self.situation.canonical(self.references.scope.filled(condition)), settled)
        if not wanted and (goal := unsensed_in(grounded, self.situation)):
            raise Unsettled(Unsensed(goal))
        return grounded

    def _settled(self, term: Term, part: Holds | InRange, wanted: bool) -> Term:
        references = self.references
        references.check_sensed(term)
        match term:
            case Region():
                return self.regions.region(term)
            case Words():
                return term
            case Spot(anchor):
                return replace(term, anchor=anchor and self._settled(anchor, part, wanted))
            case Group(joint, items):
                return Group(joint, tuple(self._settled(item, part, wanted) for item in items))
            case _ if not references.fitting(term):
                need = references.why_nothing_fits(term)
                nothing_to_do = isinstance(term, Description) and term.limit != "the" and not isinstance(need, WhatIs)
                if (wanted and not nothing_to_do) or not isinstance(need, Stuck):
                    raise Unsettled(need)
            case Description(count=int(count)) if wanted or self._is_miscounted(term, count):
                return as_term(references.things(term))
            case Description(limit="the") | Pronoun() if not _only_describes(term, part):
                return as_term(references.things(term, Purpose(lambda id: self._lacks_state(id, part, term))))
        return references.with_context(term)

    def _is_miscounted(self, term: Description, count: int) -> bool:
        """Whether "both windows" is said where there is one, or three."""
        return self.situation.scene.complete and len(self.references.fitting(term)) != count

    def _lacks_state(self, id: str, part: Holds | InRange, term: Term) -> Condition | None:
        """Of two boxes, "the box is open" is about the one with a lid."""
        needs = {"open": "openable", "powered": "switchable"}.get(part.relation if isinstance(part, Holds) else "")
        able = [thing.id for thing in self.references.fitting(term) if needs and self.situation.test(needs, thing)]
        return Holds(needs, (Ref(id),)) if needs and able and id not in able else None

    def _completed(self, task: Task, call: MethodMatch) -> tuple[GroundMethod, ...]:
        held, method = self.situation.scene.gripper.holding, call.method
        if OBJECT in call.lacks and held and _places(method):
            return self.uses(replace(task, object=Ref(held)))
        handled = next((ids for term, ids in self.references.spoken_of if term == HANDLED), ())
        if OBJECT in call.lacks and is_treatment(method) and len(handled) == 1 and not self.references.scope.skill:
            return self.uses(replace(task, object=Ref(handled[0])))  # "Put the bun in the oven. Heat for a minute."
        fillers = call.pattern.fillers
        types = {key: value_types(method).get(str(fillers[key]), "") if key in fillers else key for key in call.lacks}
        lacking = min(call.lacks, key=lambda key: (bool(types[key]), key != OBJECT))
        if types[lacking]:  # An amount is not asked for where the task cannot be done anyway.
            for term in call.terms.values():
                self.references.suited(term, Purpose(), most=1)
        raise Unsettled(Missing(task, None if lacking == OBJECT else lacking, types[lacking]))

    def _combinations(self, calls: list[MethodMatch], terms: list[Term]) -> list[tuple[str, ...]]:
        known: list[str | None] = [None] * len(terms)
        for index, term in enumerate(terms):  # What cannot be done at all is found before anything is asked.
            if not isinstance(term, Group):
                suited = self.references.suited(term, self._purpose(calls, known, index), most=2)
                known[index] = suited[0].id if len(suited) == 1 else None
        chosen: dict[int, tuple[str, ...]] = {}
        shared_out = len(terms) == 2 and _is_indefinite(terms[0])
        for index in (1, 0) if shared_out else range(len(terms)):
            times = len(chosen[1]) if shared_out and index == 0 else 1
            term = terms[index] if index else from_stock(self.references, terms[0], terms[1:])
            if index and not shared_out and len(chosen[0]) == 1 and _places(calls[0].method):
                term = _one_of(term)
            chosen[index] = self.references.things(term, self._purpose(calls, known, index), times)
            self.references.mentions[terms[index]] = chosen[index]
            known[index] = chosen[index][0] if len(chosen[index]) == 1 else None
        if terms and isinstance(antecedent(terms[0]), Group) and moved_parameter(calls[0].method):
            chosen[0] = self._less_their_loads(chosen[0])
        if terms and getattr(terms[0], "limit", "") == "all" and _places(calls[0].method):
            chosen[0] = top_first(self.situation.scene, chosen[0])
        # A thing ends up in one place, so several things are dealt out among several places.
        are_apart = len(terms) == 2 and set(chosen[0]).isdisjoint(chosen[1])
        if shared_out or (are_apart and len(chosen[0]) > 1 and _places(calls[0].method)):
            return list(zip(chosen[0], cycle(chosen[1])))
        if math.prod(map(len, chosen.values())) > MOST_STEPS_AT_ONCE:
            raise Unsettled(Stuck(TooMany("uses")))
        return list(product(*(chosen[index] for index in range(len(terms)))))

    def _less_their_loads(self, ids: tuple[str, ...]) -> tuple[str, ...]:
        """After "put the pen in the box", "take them to the desk" leaves the pen in the box."""
        scene = self.situation.scene
        vessels = {id for id in ids if scene.things[id].container or self.situation.is_carrier(scene.things[id])}
        return tuple(
            id for id in ids if id not in self.origins or not any(at.of in vessels for at in scene.supports(id))
        )

    def _purpose(self, calls: list[MethodMatch], known: list[str | None], index: int) -> Purpose:
        def ids(id: str) -> list[str | None]:
            return [*known[:index], id, *known[index + 1 :]]

        def judged(id: str, judge: Callable[[GroundMethod], bool], otherwise: bool) -> bool:
            whole = tuple(each for each in ids(id) if each)
            try:
                return judge(self._use(calls, whole)) if len(whole) == len(known) else otherwise
            except Unsettled:
                return otherwise

        takes = index == 0 and isinstance(calls[0].method, Primitive) and bool(calls[0].method.grasps)
        taken = self.origins.get(self.situation.scene.gripper.holding or "")
        return Purpose(
            unsuited=lambda id: self._why_none_suits(calls, ids(id)),
            needed=lambda id: not judged(id, self.is_done, False),
            workable=lambda id: judged(id, self.is_workable, True),
            is_a_support=index > 0
            and any(isinstance(call.method, Primitive) and call.method.placing for call in calls),
            left=taken.location.of if taken and taken.location else "",
            uses_up=index == 0 and _places(calls[0].method),
            takes=takes,
            delivered=self._delivered if takes else (),
        )

    def _why_none_suits(self, calls: list[MethodMatch], ids: Sequence[str | None], depth: int = 0) -> Condition | None:
        reasons = []
        for call in calls:
            given = {name: id for name, id in zip(call.terms, ids, strict=False) if id}
            if (reason := self._unsuited(call.method, given, depth)) is None:
                return None
            reasons.append(reason)
        # That a thing is no place is true of most, and seldom what went wrong.
        return min(reasons, key=lambda reason: isinstance(reason, Holds) and reason.relation == "place", default=None)

    def _unsuited(self, method: Method, ids: dict[str, str], depth: int) -> Condition | None:
        """A skill can act on what each of the steps that it always does can act on."""
        if primitive := declared(method):
            return unsuited(primitive, ids, self.situation)
        if not isinstance(method, Skill) or depth > _DEEPEST_INHERITED:
            return None
        for step in method.body.steps:
            if isinstance(step, Task) and any(isinstance(term, Slot) for term in arguments(step).values()):
                calls = replace(self, callers=(method,)).calls(step)
                given = (
                    [ids.get(t.name) if isinstance(t, Slot) else None for t in calls[0].terms.values()] if calls else []
                )
                if (
                    any(given)
                    and not is_fallback(calls[0].method)
                    and (reason := self._why_none_suits(calls, given, depth + 1))
                ):
                    return reason
        return None

    def _use(self, calls: list[MethodMatch], ids: tuple[str, ...]) -> GroundMethod:
        uses = [GroundMethod(call.method, dict(zip(call.terms, ids, strict=True)), _values(call)) for call in calls]
        suiting = [use for use in uses if not self._unsuited(use.method, dict(use.ids), 0)]
        if not suiting:
            raise Unsettled(Stuck(Unsuited(self._why_none_suits(calls, ids) or Holds("exists"))))
        variants = [use for use in suiting if isinstance(use.method, Skill)]
        return self._closest(variants, ids) if len(variants) > 1 else suiting[0]

    def _closest(self, variants: list[GroundMethod], ids: tuple[str, ...]) -> GroundMethod:
        best = variants
        for closeness in (_whole_fits, _true_words):
            scores = [sum(closeness(*each, self.situation) for each in _described(use, self.situation)) for use in best]
            highest = max(scores)
            best = [use for use, score in zip(best, scores, strict=True) if score == highest]
        skills = tuple(use.method for use in best if isinstance(use.method, Skill))
        if len({skill.body for skill in skills}) == 1 or not ids:
            return best[0]
        if (answer := self.references.scope.variants.get(ids[0])) and key(answer) in map(key, skills):
            return best[[*map(key, skills)].index(key(answer))]
        raise Unsettled(WhichVariant(ids[0], skills))


def _values(call: MethodMatch) -> dict[str, Value]:
    return {name: value for name, value in call.values.items() if not isinstance(value, Slot)}


def _described(use: GroundMethod, situation: Situation) -> list[tuple[Description, Thing]]:
    """Each description in a variant's name, with the thing that it would take."""
    assert isinstance(use.method, Skill)
    terms = (each for each in arguments(use.method.task).items() if each[0] in use.ids)
    return [(term, situation.scene.things[use.ids[name]]) for name, term in terms if isinstance(term, Description)]


def _whole_fits(term: Description, thing: Thing, situation: Situation) -> int:
    return bool(situation.narrowed([thing], term))


def _true_words(term: Description, thing: Thing, situation: Situation) -> int:
    """How much a description says that is true."""
    adjectives = (Description(ANY_NOUN, (word,)) for word in term.attributes)
    return _noun_fit(term.noun, thing, situation) + sum(_whole_fits(each, thing, situation) for each in adjectives)


def _noun_fit(noun: str, thing: Thing, situation: Situation) -> int:
    """A name is closer than the kind, the kind than its head, and that than a wider kind such as "fruit"."""
    if noun == ANY_NOUN or not situation.narrowed([thing], Description(noun)):
        return 0
    kind = plain(thing.kind)
    return 5 if noun in map(plain, thing.names) else 3 if noun == kind else 2 if kind.endswith(noun) else 1


def _places(method: Method) -> bool:
    return (
        bool(method.placing) if isinstance(method, Primitive) else isinstance(method, GoalTask) and is_placing(method)
    )


def _one_of(term: Term) -> Term:
    """One thing is put "on the shelves" by putting it on one of them."""
    return (
        replace(term, limit="the")
        if isinstance(term, Description) and (term.limit, term.count) == ("all", None)
        else term
    )


def _is_indefinite(term: Term) -> bool:
    return isinstance(term, Description) and term.limit not in ("the", "all")


def _only_describes(term: Term, part: Holds | InRange) -> bool:
    """In "you see the block" and "it is the red block", any thing that fits will do."""
    if not isinstance(part, Holds) or not isinstance(term, Description):
        return False
    return part.relation == "exists" or (part.relation == "is" and term is part.terms[-1])
