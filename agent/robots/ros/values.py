"""An action's things and values on their way into a message, and the value that comes back in the answer."""

from __future__ import annotations

import json
import math
from collections.abc import Mapping
from contextlib import suppress

from showtell.agent.robots.refusals import Refused, seen, the
from showtell.agent.robots.ros.bindings import Binding
from showtell.agent.robots.ros.messages import RosJson, filled
from showtell.grammar.frames import Negated, Quantity
from showtell.lexicon.hints import hint
from showtell.task_memory.domain import Domain
from showtell.task_memory.effects import Effect, NumericEffect, bound
from showtell.task_memory.primitives import TEXT, Action, Primitive
from showtell.task_memory.scene import Scene


def message_for(binding: Binding, action: Action, scene: Scene) -> RosJson:
    """Raises `Refused`."""
    values: dict[str, RosJson] = {}
    things = {name: seen(scene, id) for name, id in zip(binding.primitive.things, action.things, strict=True)}
    placing = binding.primitive.placing
    if placing and (position := action.position or things[placing.target].position):
        values |= {f"position.{axis}": number for axis, number in zip("xyz", position, strict=True)}
    for name, thing in things.items():
        values |= {name: thing.id, f"{name}.kind": thing.kind}
        values |= {f"{name}.{axis}": number for axis, number in zip("xyz", thing.position or (), strict=False)}
    for name, value in action.values.items():
        values[name] = _sendable(value, binding.words.get(name))
    try:
        return filled(binding.message, values)
    except KeyError:
        unplaced = next(thing for thing in things.values() if thing.position is None)
        raise Refused(f"I do not know where {the(unplaced)} is") from None


def _sendable(value: float | str, words: Mapping[str, RosJson] | None) -> RosJson:
    if not isinstance(value, str):
        # rosbridge takes a whole number for any number field, but 250.0 for none that is an integer. A change of unit
        # leaves noise in the last digits.
        rounded = float(f"{value:.12g}")
        return int(rounded) if rounded.is_integer() else rounded
    if words is not None and value.lower() not in words:
        raise Refused(f'I can do that only with {" or ".join(words)}, and not with "{value}"')
    return value if words is None else words[value.lower()]


def value_in(answer: RosJson, binding: Binding, domain: Domain) -> float | bool | str:
    """What the action gives back. Raises `Refused` if the answer lacks it."""
    name, primitive, found = binding.endpoint.name, binding.primitive, answer
    for key in binding.value.split("."):
        fields = {str(index): one for index, one in enumerate(found)} if isinstance(found, list) else found
        if not isinstance(fields, dict) or key not in fields:
            advice = hint(key, fields) if isinstance(fields, dict) else ""
            raise Refused(f'the answer of {name} has no field "{binding.value}".{advice}'.rstrip("."))
        found = fields[key]
    if primitive.senses and primitive.senses[0].relation not in domain.measures:
        if isinstance(found, bool):
            return found
        wanted = "true or false"
    elif primitive.gives == TEXT and not primitive.senses:
        if isinstance(found, str):
            return found
        wanted = "text"
    else:
        # A std_srvs/Trigger has only text to give a number in. rosbridge gives null for one that is not finite.
        with suppress(ValueError, OverflowError):
            if isinstance(found, int | float | str) and not isinstance(found, bool) and math.isfinite(float(found)):
                return float(found)
        wanted = "a number"
    raise Refused(f'{name} answered with {json.dumps(found)[:40]} for "{binding.value}", which is not {wanted}')


def sensed(primitive: Primitive, action: Action, value: float | bool | str, domain: Domain) -> tuple[Effect, ...]:
    """What a value that an action has sensed says of the scene."""
    if not primitive.senses or isinstance(value, str):
        return ()
    holds = bound(primitive.senses[0], dict(zip(primitive.things, action.things, strict=True)))
    if (unit := domain.measures.get(holds.relation)) is not None:
        return (NumericEffect(holds.relation, holds.terms[0], "=", Quantity(value, unit), unit),)
    return (holds if value else Negated(holds),)
