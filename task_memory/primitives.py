"""How a robot declares what it can do, and the actions that the agent asks of it."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass

from showtell.grammar.frames import Condition, Holds, Negated, Ref, Slot, Vector
from showtell.grammar.walking import rewritten


def holds(relation: str, *parameters: str) -> Holds:
    """A condition on a primitive's parameters: `holds("open", "door")`."""
    return Holds(relation, tuple(Slot(name) for name in parameters))


def lacks(relation: str, *parameters: str) -> Negated:
    """The opposite of `holds`."""
    return Negated(holds(relation, *parameters))


@dataclass(frozen=True, slots=True)
class Primitive:
    """One thing that a robot can do.

    A phrase is a way to ask for it, with each parameter in braces: "put {thing} on {target}". "The" marks a one-word
    noun that is part of the phrase: "open the gripper". The first phrase is the one that the robot uses itself.

    `suits` says which things it can act on at all, and picks among namesakes. The planner makes the `preconditions`
    true, in their order. A primitive whose `effects` all hold is skipped, and one with no effects is always done.
    Primitives that share a `name` differ in their `variant`.
    """

    name: str
    parameters: tuple[str, ...] = ()
    phrases: tuple[str, ...] = ()
    preconditions: tuple[Condition, ...] = ()
    effects: tuple[Condition, ...] = ()
    suits: tuple[Condition, ...] = ()
    variant: str = ""
    cost: float = 1.0

    def bound(self, conditions: tuple[Condition, ...], ids: Mapping[str, str]) -> tuple[Condition, ...]:
        """Some of its conditions, with things in place of the parameters."""
        return rewritten(
            conditions, lambda part: Ref(ids[part.name]) if isinstance(part, Slot) and part.name in ids else None
        )


@dataclass(frozen=True, slots=True)
class Action:
    """A primitive applied to things, whose ids are in the order of its parameters.

    A put may give the `position` at which the thing's centre is to end up. Without one, the robot chooses.
    """

    name: str
    things: tuple[str, ...] = ()
    variant: str = ""
    position: Vector | None = None

    def __str__(self) -> str:
        return f"{self.name}({', '.join(self.things)})"
