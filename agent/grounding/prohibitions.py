"""Which rule, if any, forbids an action or a skill."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace

from showtell.agent.grounding.goal_tasks import is_placing
from showtell.agent.grounding.method_index import MethodIndex, MethodMatch, is_everyday
from showtell.agent.planning.ground_actions import GroundAction, GroundMethod, Method, declared
from showtell.grammar.frames import (
    ANY_NOUN,
    Achieve,
    Command,
    Description,
    Group,
    Holds,
    Quantity,
    Ref,
    Slot,
    Task,
    Term,
)
from showtell.grammar.walking import find, replaced
from showtell.lexicon.tables import listed
from showtell.lexicon.units import convert, fits
from showtell.task_memory.conditions import conjuncts
from showtell.task_memory.domain import GoalTask
from showtell.task_memory.primitives import PLACINGS, Placing, Primitive
from showtell.task_memory.relations import within
from showtell.task_memory.scene import Thing
from showtell.task_memory.situation import Situation
from showtell.task_memory.skills import Rule, Skill, key
from showtell.task_memory.transitions import after
from showtell.task_memory.truth import truth

TOUCHING = listed("verbs of touching")
"""A rule with one of these verbs forbids every action on its thing."""


class Rules:
    """The rules in force. One whose condition cannot be tested is taken to apply."""

    def __init__(self, rules: Iterable[Rule], methods: MethodIndex) -> None:
        self._rules = tuple(rules)
        self._methods = methods

    def against_use(self, use: GroundMethod, situation: Situation) -> Rule | None:
        """The rule that forbids calling a method with these things."""
        applying = self._applying(situation)
        return next((rule for rule, forbidden in applying if self._forbids(forbidden, use, situation)), None)

    def against_move(self, move: GroundAction, situation: Situation) -> Rule | None:
        """The rule that forbids an action, or the state that it would bring about."""
        for rule, forbidden in self._applying(situation):
            if any(self._forbids(forbidden, use, situation) for use in _amounts_to(move, situation)):
                return rule
            for state in find(forbidden, Achieve):
                if truth(state.condition, after(situation, move.changes)) and not truth(state.condition, situation):
                    return rule
        return None

    def can_keep(self, rule: Rule, situation: Situation) -> bool:
        """Whether the robot knows the verbs, and so can tell when it would break the rule."""
        tasks = find(rule.forbidden, Task)
        return all(task.verb in TOUCHING or self._methods.calls(task, situation) for task in tasks)

    def _applying(self, situation: Situation) -> Iterator[tuple[Rule, Command]]:
        """Each rule in force, with what it now forbids. "Never lift a box if the box is open" spares closed ones."""
        for rule in self._rules:
            tested = find(rule.when, Description)
            shared = next((term for term in find(rule.forbidden, Description) if definite(term) in tested), None)
            if rule.when and shared:
                refs = (Ref(thing.id) for thing in _ruled(shared, situation))
                meant = tuple(
                    r for r in refs if truth(replaced(rule.when, definite(shared), r), situation) is not False
                )
                if meant:
                    yield rule, replaced(rule.forbidden, shared, Group("or", meant))
            elif rule.when is None or truth(rule.when, situation) is not False:
                yield rule, rule.forbidden

    def _forbids(self, forbidden: Command, use: GroundMethod, situation: Situation) -> bool:
        for task in find(forbidden, Task):
            calls = self._methods.calls(task, situation)
            if any(_covers(call, use, situation) for call in calls):
                return True
            if not calls and task.verb in TOUCHING and task.object and isinstance(use.method, Primitive):
                touched = [id for id in use.ids.values() if not situation.scene.things[id].place]
                if any(thing.id in touched for thing in situation.fitting(task.object)):
                    return True
        return False


def definite(term: Description) -> Description:
    return replace(term, limit="the")


def _amounts_to(move: GroundAction, situation: Situation) -> Iterator[GroundMethod]:
    """The action, and the pick or put that working the gripper by hand would come to."""
    yield GroundMethod(move.primitive, move.ids, move.values)
    if move.primitive.geometry == "hover":
        (target,), held = move.ids.values(), situation.scene.gripper.holding
        for action in situation.domain.actions:
            if held is None and action.grasps and len(action.things) == 1:
                yield GroundMethod(action, {action.things[0]: target})
            elif held not in (None, target) and (way := action.placing) and way.relation in ("in", "on"):
                yield GroundMethod(action, {way.thing: held or "", way.target: target})


def _covers(call: MethodMatch, use: GroundMethod, situation: Situation) -> bool:
    if not all(_is_same(said, use.values.get(name)) for name, said in call.values.items()):
        return False
    if isinstance(call.method, Skill):
        if isinstance(use.method, Skill) and key(call.method) == key(use.method):
            return _all_fit(call.terms, use.ids, situation)
        return False
    ruled, done = declared(call.method), declared(use.method)
    if ruled is None or done is None:
        return False
    # A user's own action names one way to put a thing. The everyday verbs stand for every way.
    way = _placing(call.method) if is_everyday(call.method) else None
    if way is None:
        return (ruled.name, ruled.variant) == (done.name, done.variant) and _all_fit(call.terms, use.ids, situation)
    terms = {
        role: call.terms[name] for role, name in (("thing", way.thing), ("target", way.target)) if name in call.terms
    }
    if "target" not in terms and done.grasps:  # What must not be moved is not picked up either.
        return _all_fit(terms, {"thing": use.ids[done.things[0]]}, situation)
    if (taken := _placing(use.method)) is None:
        return False
    ids = {"thing": use.ids[taken.thing], "target": use.ids[taken.target]}
    return _covers_put(terms, ids, way.relation == taken.relation, way.relation in ("in", "at"), situation)


def _is_same(said: object, given: object) -> bool:
    if isinstance(said, Quantity) and isinstance(given, Quantity) and fits(given.unit, said.unit):
        return convert(given.value, given.unit, said.unit) == said.value
    return said == given


def _placing(method: Method) -> Placing | None:
    match conjuncts(method.goal)[0] if isinstance(method, GoalTask) and is_placing(method) else None:
        case Holds(relation, (Slot(thing), Slot(target))):
            return Placing(PLACINGS.get(relation, relation), thing, target)
    return method.placing if isinstance(method, Primitive) else None


def _covers_put(
    terms: Mapping[str, Term], ids: Mapping[str, str], same_way: bool, nests: bool, situation: Situation
) -> bool:
    """A knife that must not go in the bin must not go there in a cup, nor into a cup that is in the bin."""
    scene = situation.scene
    moved, target = scene.things[ids["thing"]], scene.things[ids["target"]]
    if "thing" in terms and not any(within(scene, thing, moved) for thing in _ruled(terms["thing"], situation)):
        return False
    return "target" not in terms or any(
        same_way if thing == target else nests and within(scene, target, thing)
        for thing in _ruled(terms["target"], situation)
    )


def _all_fit(terms: Mapping[str, Term], ids: Mapping[str, str], situation: Situation) -> bool:
    return all(any(thing.id == ids.get(name) for thing in _ruled(term, situation)) for name, term in terms.items())


def _ruled(term: Term, situation: Situation) -> list[Thing]:
    """All that a rule's term covers. "Anything" covers fixed things and people too."""
    if isinstance(term, Description) and term.noun == ANY_NOUN and not term.attributes and not term.relations:
        return list(situation.scene.things.values())
    return situation.fitting(term)
