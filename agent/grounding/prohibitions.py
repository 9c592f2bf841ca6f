"""Which rule, if any, forbids an action or a skill."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace

from showtell.agent.grounding.method_index import MethodIndex, MethodMatch
from showtell.agent.planning.ground_actions import GroundAction, GroundMethod, declared
from showtell.agent.robots.standard import MOVE_GRIPPER, PICK, PUT_IN, PUT_ON
from showtell.grammar.frames import ANY_NOUN, Achieve, Command, Description, Group, Ref, Task, Term
from showtell.grammar.walking import find, replaced
from showtell.task_memory.primitives import Primitive
from showtell.task_memory.relations import within
from showtell.task_memory.scene import Thing
from showtell.task_memory.situation import Situation
from showtell.task_memory.skills import Rule, Skill, key
from showtell.task_memory.truth import truth

TOUCHING = frozenset({"touch", "use", "handle", "disturb"})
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
                if truth(state.condition, situation.after(move.effects)) and not truth(state.condition, situation):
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
    yield GroundMethod(move.primitive, move.ids)
    if move.primitive.name == MOVE_GRIPPER.name:
        (target,) = move.ids.values()
        held = situation.scene.gripper.holding
        if held is None:
            yield GroundMethod(PICK, {"thing": target})
        elif held != target:
            yield from (GroundMethod(put, {"thing": held, "target": target}) for put in (PUT_IN, PUT_ON))


def _covers(call: MethodMatch, use: GroundMethod, situation: Situation) -> bool:
    if isinstance(call.method, Skill):
        if isinstance(use.method, Skill) and key(call.method) == key(use.method):
            return _all_fit(call.terms, use.ids, situation)
        return False
    ruled, done = declared(call.method), declared(use.method)
    if ruled is None or done is None:
        return False
    if ruled.name == "put" and "target" not in call.terms and done.name == PICK.name:
        return _all_fit(call.terms, use.ids, situation)  # What must not be moved is not picked up either.
    if ruled.name != done.name:
        return False
    if ruled.name != "put":
        return _all_fit(call.terms, use.ids, situation)
    return _covers_put(call.terms, use.ids, ruled.variant == done.variant, ruled.variant in ("in", "at"), situation)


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
