"""What one method's declaration says: whose it is, the types of its values, and its wordings."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import replace

from showtell.agent.grounding.phrase_matching import worded
from showtell.agent.grounding.steering import unsigned
from showtell.agent.planning.ground_actions import Method, declared
from showtell.agent.robots import standard
from showtell.grammar.frames import (
    Quantity,
    Task,
    Term,
)
from showtell.lexicon.units import NUMBER
from showtell.task_memory.conditions import usual
from showtell.task_memory.phrases import Filler, Pattern, patterns
from showtell.task_memory.primitives import MESSAGE, Primitive
from showtell.task_memory.skills import Skill, arguments

_EVERYDAY = frozenset(
    phrase
    for each in (*standard.DOMAIN.actions, *(t.declared for t in standard.DOMAIN.tasks))
    for phrase in each.phrases
)


def is_everyday(method: Method) -> bool:
    """Whether a method has the built-in domain's phrases, and is no user's own."""
    primitive = declared(method)
    return primitive is not None and (primitive._fallback or _EVERYDAY.issuperset(primitive.phrases or ("",)))


def value_types(method: Method) -> Mapping[str, str]:
    """The type of each parameter that takes no thing. A skill's is the unit of the amount that it was taught with."""
    if isinstance(method, Skill):
        said = arguments(method.task).items()
        amounts = {name: term.unit or NUMBER for name, term in said if isinstance(term, Quantity)}
        return amounts | dict.fromkeys(method.messages, MESSAGE)
    primitive = declared(method)
    return primitive.values if primitive else {}


def kinds_taken(method: Method) -> Mapping[str, str]:
    return primitive.kinds if (primitive := declared(method)) else {}


def phrased(primitive: Primitive, terms: Mapping[str, Term]) -> Task:
    """The task that a primitive's first phrase makes with these things and values."""
    size, way = unsigned(primitive, terms) if primitive.steering else ({}, ())
    task = worded(next(patterns(primitive)), {**terms, **size})
    return replace(task, manner=(*task.manner, *way))


def patterns_for(method: Method) -> Iterator[Pattern]:
    if isinstance(method, Skill):
        named = arguments(method.task).items()
        keys = {name: name if isinstance(term, Quantity) else usual(name) for name, term in named}
        fillers = {keys[name]: name if name in method.parameters else term for name, term in named}
        of = dict([("of", term.of) for _, term in named if isinstance(term, Quantity) and term.of][:1])
        yield Pattern(method.task.verb, {key: _bare(filler) for key, filler in fillers.items()} | of, {})
    elif primitive := declared(method):
        yield from patterns(primitive)


def _bare(filler: Filler) -> Filler:
    return replace(filler, of=None) if isinstance(filler, Quantity) else filler
