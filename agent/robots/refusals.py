"""When an action cannot be done, with the reason as a clause for the robot to say."""

from __future__ import annotations

from collections.abc import Iterable

from showtell.agent.robots.protocol import RobotError
from showtell.grammar import english
from showtell.grammar.frames import Condition, Holds, Quantity, Ref, Slot, Words
from showtell.task_memory.conditions import atom_of, denied
from showtell.task_memory.effects import Effect, Value, bound
from showtell.task_memory.primitives import Action, Primitive
from showtell.task_memory.scene import ROBOT, SPEAKER, Scene, Thing
from showtell.task_memory.situation import Situation
from showtell.task_memory.thing_words import is_a
from showtell.task_memory.truth import truth, unfolded

_UNMET = {
    "movable": "I cannot lift {0}",
    "container": "nothing can be put in {0}",
    "surface": "nothing can be put on {0}",
    "person": "nothing can be handed to {0}",
    "place": "{0} is not a place that I can drive to",
    "solid": "{0} is not something to touch",
    "openable": "{0} has no door or lid",
    "switchable": "{0} has no switch",
    "open": "{0} is closed",
    "at": "I am not at {1}",
    "holding": "I am not holding {0}",
    "not holding": "I am already holding {0}",
    "not on": "{0} is on top of {1}",
    "not carried by": "I cannot put {1} on or in itself, or anything that it carries",
    "not brakes locked": "my brakes are locked",
}


class Refused(RobotError):
    """An action cannot be done. The message is a clause for the robot to say."""


def the(thing: Thing) -> str:
    return "you" if thing.id == SPEAKER else f"the {thing.kind}"


def declaration(primitives: Iterable[Primitive], action: Action) -> Primitive:
    """The one of a robot's primitives that an action is."""
    key = (action.name, action.variant, len(action.things), set(action.values))
    for one in primitives:
        if (one.name, one.variant, len(one.things), set(one.values)) == key:
            return one
    raise Refused(f"I have no such action as {action}")


def seen(scene: Scene, id: str) -> Thing:
    if id not in scene.things:
        raise Refused("I can no longer see it")
    return scene.things[id]


def arguments(primitive: Primitive, action: Action) -> tuple[dict[str, str], dict[str, Value]]:
    """An action's things and values, by the names of their parameters."""
    values = {
        name: Words(value) if isinstance(value, str) else Quantity(value, primitive.values[name])
        for name, value in action.values.items()
    }
    return dict(zip(primitive.things, action.things, strict=True)), dict(values)


def effects_of(primitive: Primitive, action: Action) -> tuple[Effect, ...]:
    return bound(primitive.effects, *arguments(primitive, action))


def check_possible(primitive: Primitive, action: Action, situation: Situation) -> None:
    """Raises `Refused` for the first of its things that does not suit, or of its preconditions that is false."""
    ids, values = arguments(primitive, action)
    for name, id in ids.items():
        thing = seen(situation.scene, id)
        if name in primitive.kinds and not is_a(thing, primitive.kinds[name]):
            raise Refused(f"{the(thing)} is no {primitive.kinds[name]}")
    conditions = bound((*primitive.suits, *primitive.preconditions), ids, values)
    # Where the robot is matters before anything that it would find there.
    check_true(sorted(conditions, key=lambda each: getattr(each, "relation", "") != "reachable"), situation)


def check_true(conditions: Iterable[Condition], situation: Situation) -> None:
    for condition in conditions:
        if (parts := unfolded(condition, situation)) is not None:
            check_true(parts, situation)
        elif truth(condition, situation) is False:
            raise Refused(_reason(condition, situation.scene))


def _reason(unmet: Condition, scene: Scene) -> str:
    def name(term: Ref | Slot) -> str:
        return the(scene.things[term.id]) if isinstance(term, Ref) and term.id != ROBOT else "I"

    stated = atom_of(unmet)
    if isinstance(stated, Holds) and all(isinstance(term, Ref) for term in stated.terms):
        words = _UNMET.get("not " * (stated is not unmet) + stated.relation)
        if words and (stated.relation != "at" or stated.terms[0] == Ref(ROBOT)):
            return words.format(*(name(term) for term in stated.terms if isinstance(term, Ref)))
    return english.condition(denied(unmet), name, as_robot=True)
