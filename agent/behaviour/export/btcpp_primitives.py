"""A tree for each primitive, which stands in for the planner: it first makes the preconditions true where it can."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import assert_never

from showtell.agent.behaviour.export.btcpp_nodes import Model, TreeFile, XmlNode, fallback, inverted, port, sequence
from showtell.agent.grounding.methods import is_everyday
from showtell.grammar import english
from showtell.grammar.frames import AllOf, AnyOf, Condition, Holds, InRange, Negated, Ref, Slot, Term
from showtell.task_memory.effects import Effect
from showtell.task_memory.primitives import DIRECTION, TEXT, Primitive, holds

ORDINALS = ("first", "second", "third", "fourth", "fifth", "sixth")
_LOCATE = Model(
    "Action",
    {"thing": "a thing's id", "what": '"place", or "container" for the outermost closed one that it is in'},
    {"found": "the id; the node fails if there is none"},
)
_RANGE = {
    "feature": "a measure, such as weight",
    "low": "in metres or kilograms, unless there is a unit",
    "high": "likewise",
}
_UNPLANNED = {
    "uncovered": "a thing has another on top of it",
    "room on": "a thing has no room on it for another",
    "empty-handed": "the gripper already holds something else",
}


class PrimitiveTrees:
    def __init__(self, document: TreeFile, primitives: Sequence[Primitive]) -> None:
        self._document = document
        self._primitives = primitives
        self._building: list[Primitive] = []

    def holds(self, relation: str, values: Sequence[str], name: str = "") -> XmlNode:
        ports = dict(zip(ORDINALS, values, strict=False))
        inputs = {"relation": "a word such as in, open or red"} | dict.fromkeys(ports, "an id, or a description")
        return self._document.leaf("Holds", Model("Condition", inputs), {"relation": relation, **ports}, name)

    def in_range(self, condition: InRange, things: Sequence[str], amount: str = "") -> XmlNode:
        """`amount` is a port that stands for the range's bounds."""
        ports = dict(zip(ORDINALS, things, strict=False))
        ends = {
            key: amount or repr(end)
            for key, end in (("low", condition.low), ("high", condition.high))
            if end is not None
        }
        more = {"unit": condition.unit, "strict": "true" * condition.strict}
        inputs = _RANGE | dict.fromkeys(ports, "an id, or a description")
        inputs |= {"unit": "that of the bounds", "strict": "true if they are left out"} if condition.unit else {}
        given = {"feature": condition.feature, **ports, **ends, **{key: value for key, value in more.items() if value}}
        return self._document.leaf("InRange", Model("Condition", inputs), given)

    def test(self, condition: Condition, values: Mapping[str, str]) -> XmlNode:
        """A primitive's own condition, whose terms are its parameters."""
        match condition:
            case Negated(inner):
                return inverted(self.test(inner, values))
            case Holds(relation, terms):
                return self.holds(relation, [_value(term, values) for term in terms])
            case AllOf(parts) | AnyOf(parts):
                return (sequence if isinstance(condition, AllOf) else fallback)(
                    *(self.test(part, values) for part in parts)
                )
            case InRange(_, terms):
                ports = [_value(term, values) for term in terms]
                has_amount = bool(condition.unit) and len(ports) > 1
                return self.in_range(condition, ports[:1] if has_amount else ports, ports[1] if has_amount else "")
            case _:
                assert_never(condition)

    def call(self, primitive: Primitive, values: Mapping[str, str], name: str = "") -> XmlNode:
        """A use of the primitive's tree, which is skipped if the effects hold. With no conditions, it needs none."""
        document, words = self._document, f"{primitive.name} {primitive.variant}"
        inputs = {port(parameter): described(primitive.values.get(parameter, "")) for parameter in primitive.parameters}
        given = {port(parameter): values[parameter] for parameter in primitive.parameters}
        action = document.id_for((primitive.name, primitive.variant), words)
        if not (primitive.preconditions or primitive.effects):
            return document.leaf(action, Model("Action", inputs), given, name)
        id = document.id_for(action, f"do {words}")
        if id not in document.trees:
            document.trees[id] = None
            self._building.append(primitive)
            own = {parameter: f"{{{port(parameter)}}}" for parameter in primitive.parameters}
            bare = document.leaf(action, Model("Action", inputs), {port(key): value for key, value in own.items()})
            work = sequence(*(self.ensure(condition, own) for condition in primitive.preconditions), bare)
            plain = (each for each in primitive.effects if isinstance(each, Holds | Negated))
            done = [] if primitive.is_repeatable else [self.test(effect, own) for effect in plain]
            document.trees[id] = fallback(sequence(*done), work) if done else work
            self._building.pop()
        return document.leaf(id, Model("SubTree", inputs), given, name)

    def ensure(self, condition: Condition, values: Mapping[str, str]) -> XmlNode:
        """Succeeds if the condition holds or it could make it hold."""
        match condition:
            case Holds("reachable", (term,)):
                remedies = self._on_the("place", lambda action: action.drives, _value(term, values))
            case Holds("accessible", (term,)):
                remedies = self._on_the("container", _opens, _value(term, values))
            case Holds("receptive", (term,)):
                opened = self.ensure(Holds("open", (term,)), values)
                return sequence(self.ensure(Holds("accessible", (term,)), values), opened, self.test(condition, values))
            case Holds(relation) if relation in _UNPLANNED:
                self._document.note(f"The planner is not exported: where {_UNPLANNED[relation]}, the tree fails.")
                remedies = []
            case _:
                if not self.can_achieve(condition) and self._building and not is_everyday(self._building[-1]):
                    self._document.note(
                        "The planner is not exported: a tree fails where no one action meets a precondition."
                    )
                return next(self.achievers(condition, values), self.test(condition, values))
        return fallback(self.test(condition, values), *remedies)

    def can_achieve(self, condition: Condition) -> bool:
        return any(self._with_effect(condition))

    def achievers(self, condition: Condition, values: Mapping[str, str]) -> Iterator[XmlNode]:
        """A use of each primitive that has the condition as an effect."""
        for primitive, terms in self._with_effect(condition):
            yield self.call(primitive, {name: _value(term, values) for name, term in terms.items()})

    def _with_effect(self, condition: Condition) -> Iterator[tuple[Primitive, dict[str, Term]]]:
        for primitive in self._primitives:
            for effect in primitive.effects if primitive not in self._building else ():
                terms = _matched(effect, condition)
                if terms is not None and terms.keys() == set(primitive.parameters):
                    yield primitive, terms

    def _on_the(self, what: str, does_it: Callable[[Primitive], bool], thing: str) -> list[XmlNode]:
        """Finds the thing's place or container, and does such a primitive to it."""
        for primitive in self._primitives:
            if does_it(primitive) and len(primitive.parameters) == 1:
                name = primitive.name
                found = f"{{the_{what}}}"
                locate = self._document.leaf("Locate", _LOCATE, {"thing": thing, "what": what, "found": found})
                if primitive not in self._building:
                    return [sequence(locate, self.call(primitive, {primitive.parameters[0]: found}))]
                # A tree cannot call itself, so the container around a container gets the bare action.
                action, parameter = (
                    self._document.id_for((name, primitive.variant), name),
                    port(primitive.parameters[0]),
                )
                bare = self._document.leaf(action, Model("Action"), {parameter: found})
                return [sequence(locate, self.ensure(Holds("reachable", (Slot("it"),)), {"it": found}), bare)]
        return []


def described(type: str) -> str:
    """What a port of a parameter's type holds."""
    return "a thing's id" if not type else f"a {type}" if type in (TEXT, DIRECTION) else f"a number, in {type}"


def _opens(action: Primitive) -> bool:
    return action.effects == (holds("open", *action.parameters),)


def _value(term: Term, values: Mapping[str, str]) -> str:
    return values[term.name] if isinstance(term, Slot) else term.id if isinstance(term, Ref) else english.term(term)


def _matched(effect: Effect, wanted: Condition) -> dict[str, Term] | None:
    """The terms that a primitive's parameters must have for its effect to be what is wanted."""
    match effect, wanted:
        case Negated(a), Negated(b):
            return _matched(a, b)
        case Holds(relation, own), Holds(other, terms) if relation == other and len(own) == len(terms):
            pairs = list(zip(own, terms, strict=True))
            if all(isinstance(a, Slot) or a == b for a, b in pairs):
                return {a.name: b for a, b in pairs if isinstance(a, Slot)}
    return None
