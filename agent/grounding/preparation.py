"""A description of a thing to be moved as a goal: "a hot potato" is one that is hot, or else one that is heated."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from itertools import combinations
from typing import cast

from showtell.agent.grounding.approximation import approximated
from showtell.agent.grounding.method_index import MethodIndex
from showtell.agent.planning.ground_actions import GroundMethod, Method, declared, unsuited
from showtell.agent.planning.operators import schemas, sign_of
from showtell.grammar.frames import ANY_NOUN, Condition, Description, Group, Holds, Ref, Role, Slot, Task, Term, Words
from showtell.grammar.terms import least_count
from showtell.grammar.walking import find
from showtell.lexicon.forms import plain
from showtell.lexicon.immutable import immutable
from showtell.lexicon.words import analyses
from showtell.task_memory.conditions import conflict, conjuncts, implies, usual_role
from showtell.task_memory.domain import GoalTask
from showtell.task_memory.effects import Value, bound
from showtell.task_memory.primitives import PLACINGS, Primitive
from showtell.task_memory.scene import Thing
from showtell.task_memory.situation import GENERAL_NOUNS, Situation
from showtell.task_memory.substances import CONTAINS, FILLED
from showtell.task_memory.truth import truth

_MOST_DEMANDS = 4


@immutable
class Treatment:
    """A method that makes a word true of its one thing."""

    method: Method
    values: tuple[tuple[str, Value], ...] = ()

    def on(self, id: str) -> GroundMethod:
        primitive = declared(self.method)
        assert primitive
        return GroundMethod(self.method, {primitive.things[0]: id}, dict(self.values))

    def goal(self, id: str) -> Condition:
        use = self.on(id)
        goal = (
            self.method.goal
            if isinstance(self.method, GoalTask)
            else cast(Condition, cast(Primitive, self.method).effects[0])
        )
        return conjuncts(bound(goal, use.ids, use.values))[0]


@immutable
class Preparation:
    """What fits `term` is made to fit the whole description by some treatments, and by putting a `load` in or on it."""

    term: Description
    treatments: tuple[Treatment, ...] = ()
    load: tuple[Term, ...] = ()


def preparation(said: Description, methods: MethodIndex, situation: Situation) -> Preparation | None:
    """The least that makes a description fit enough things."""
    said = situation.plainer(said) or said
    plain_term, demands = _split(said, methods, situation)
    count = least_count(said)
    # "A slice" of nothing in particular is no reason to cut whatever is nearest.
    demands = [] if said.noun in GENERAL_NOUNS else demands
    for size in range(len(demands[:_MOST_DEMANDS]) + 1 if demands else 0):
        for unmet in combinations(demands, size):
            met = [each for each in demands if each not in unmet]
            term = replace(
                plain_term,
                relations=(*plain_term.relations, *(Role("with", m) for m in met if not isinstance(m, Treatment))),
            )
            near = None if situation.fitting(term) else approximated(term, situation)
            if near and near.doubtful and size < len(demands) and len(near.term.relations) < len(term.relations):
                continue
            things = situation.fitting(near.term if near else term)
            able = [thing for thing in things if all(_allows(thing, each, each in met, situation) for each in demands)]
            if len(able) >= count:
                others = tuple(Ref(thing.id) for thing in things if thing not in able)
                term = (
                    replace(term, relations=(*term.relations, Role("except", Group("and", others)))) if others else term
                )
                treatments = sorted((each for each in unmet if isinstance(each, Treatment)), key=_order)
                return Preparation(term, tuple(treatments), tuple(e for e in unmet if not isinstance(e, Treatment)))
    return None


def drawn(said: Description, method: Method, methods: MethodIndex, situation: Situation) -> Preparation | None:
    """To "boil some water" where there is none, a vessel that is made for the purpose is filled first."""
    filling = _for_filling(said, methods, situation) if isinstance(method, GoalTask) else []
    if not filling or filling[0].values or not isinstance(method, GoalTask):
        return None
    made_for_it = (schema for schema in schemas(situation.domain).get(sign_of(method.goal), ()))
    kinds = [
        schema.kinds[find(schema.effect, Slot)[0].name] for schema in sorted(made_for_it, key=lambda s: len(s.kinds))
    ]
    vessels = (thing for kind in kinds if kind != ANY_NOUN for thing in situation.of_kind(kind).values())
    empty = (each for each in vessels if each.movable and each.container and situation.test("empty", each))
    return next((Preparation(Description(plain(each.kind), ("empty",), "any"), tuple(filling)) for each in empty), None)


def _allows(thing: Thing, demand: Treatment | Term, is_met: bool, situation: Situation) -> bool:
    if not isinstance(demand, Treatment):
        return is_met or thing.container or situation.is_carrier(thing)
    if is_met:
        return bool(truth(demand.goal(thing.id), situation))
    use = demand.on(thing.id)
    return (primitive := declared(use.method)) is not None and unsuited(primitive, use.ids, situation) is None


def _order(treatment: Treatment) -> tuple[bool, ...]:
    """What is done by hand comes first, then what leaves a vessel empty, then filling it, and then the rest."""
    task = treatment.method
    if not isinstance(task, GoalTask):
        return ()
    empties = any(each.relation == FILLED for each in find(task.afterwards, Holds))
    return (not empties, not any(each.relation == CONTAINS for each in find(task.goal, Holds)))


def _split(said: Description, methods: MethodIndex, situation: Situation) -> tuple[Description, list[Treatment | Term]]:
    """A description without what could be brought about, and those treatments and things to put in."""
    *modifiers, head = said.noun.split()
    is_a_name = situation.has_word(said.noun)
    found = {
        word: _for_word(word, methods, situation) for word in (*said.attributes, *(() if is_a_name else modifiers))
    }
    demands: list[Treatment | Term] = [each for each in found.values() if each]
    kept = []
    for role in said.relations:
        prep, inner = usual_role(role).prep, role.object
        if prep in ("with", "of", "filled with") and (filling := _for_filling(inner, methods, situation)):
            demands += filling
        elif prep == "with" and isinstance(inner, Description | Group):
            demands += inner.items if isinstance(inner, Group) and inner.joint == "and" else (inner,)
        else:
            kept.append(role)
    noun = " ".join((*(word for word in modifiers if not found.get(word)), head))
    words = tuple(word for word in said.attributes if not found[word])
    return replace(said, noun=noun, attributes=words, relations=tuple(kept)), demands


def _for_word(word: str, methods: MethodIndex, situation: Situation) -> Treatment | None:
    """By the state that it names, or by the verb of which it is the participle: "microwaved"."""
    domain = situation.domain
    if (state := domain.state_words.get(plain(word))) and state[0] not in domain.sensed:
        return next(
            (each for each in _treatments(methods) if state[1] and each.goal("") == Holds(state[0], (Ref(""),))), None
        )
    verbs = [use.lemma for use in analyses(plain(word)) if use.word_class == "verb" and use.inflection == "past"]
    called = (call.method for verb in verbs for call in methods.calls(Task(verb, Slot("it")), situation))
    return next((Treatment(each) for each in called if Treatment(each) in _treatments(methods)), None)


def _treatments(methods: MethodIndex) -> Iterator[Treatment]:
    """The household's methods of one thing that end in one of the domain's states. Its tasks go before its actions."""
    every: list[Method] = [*methods.domain.tasks, *methods.domain.actions]
    for method in every:
        primitive = declared(method)
        if primitive and primitive._fallback and len(primitive.parameters) == len(primitive.things) == 1:
            goal = Treatment(method).goal("")
            if isinstance(goal, Holds) and (goal.relation in methods.domain.states or goal.relation == CONTAINS):
                yield Treatment(method)


def _for_filling(said: Term, methods: MethodIndex, situation: Situation) -> list[Treatment]:
    """For the "hot water" of "a cup of hot water", or none if any of its words cannot be made true."""
    name = situation.substance_named(replace(said, attributes=())) if isinstance(said, Description) else None
    if not name or not isinstance(said, Description):
        return []
    found = [next(_for_substance(name, methods), None), *(_for_word(w, methods, situation) for w in said.attributes)]
    return [each for each in found if each] if all(found) else []


def _for_substance(name: str, methods: MethodIndex) -> Iterator[Treatment]:
    for task in methods.domain.tasks:
        match task.goal:
            case Holds(relation, (Slot(), Words() | Slot() as what)) if (
                relation == CONTAINS and len(task.declared.things) == 1
            ):
                if what == Words(name) or isinstance(what, Slot):
                    yield Treatment(task, ((what.name, Words(name)),) if isinstance(what, Slot) else ())


def taken_out(use: GroundMethod) -> GroundMethod:
    """A use that ends with its thing in the gripper, so that what was opened to get it back is closed again too."""
    task = use.method
    if not isinstance(task, GoalTask) or not task.undoes:
        return use
    held = Holds("holding", (Slot(task.declared.things[0]),))
    kept = (each for each in task.afterwards if not conflict(each, held) and not implies(held, each))
    return replace(use, method=replace(task, afterwards=(*kept, held)))


def is_treatment(method: Method) -> bool:
    """Whether a household method changes what its first thing is like, and not where it is."""
    primitive = declared(method)
    if primitive is None or not primitive._fallback or not primitive.things:
        return False
    return any(
        each.terms[:1] == (Slot(primitive.things[0]),) and each.relation not in PLACINGS
        for each in find(method.goal if isinstance(method, GoalTask) else primitive.effects, Holds)[:1]
    )


def moved_parameter(method: Method) -> str | None:
    """The parameter for the thing that a method takes or puts, if that is what it does."""
    if isinstance(method, Primitive):
        return method.placing.thing if method.placing else method.things[0] if method.grasps else None
    primitive = declared(method)
    is_a_put = primitive and not is_treatment(method) and Holds("movable", (Slot("thing"),)) in primitive.suits
    return "thing" if is_a_put else None


def opens(method: Method) -> bool:
    return isinstance(method, Primitive) and any(getattr(each, "relation", "") == "open" for each in method.effects)
