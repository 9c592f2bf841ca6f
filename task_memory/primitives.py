"""How a robot declares what it can do, and the actions that the agent asks of it."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import KW_ONLY, dataclass, field
from functools import cached_property

from showtell.grammar.frames import ANY_NOUN, Condition, Holds, Negated, Ref, Slot, Vector
from showtell.lexicon.immutable import immutable
from showtell.lexicon.units import unit
from showtell.task_memory.effects import Effect
from showtell.task_memory.scene import ROBOT

TEXT = "text"
MESSAGE = "message"
DIRECTION = "direction"
REGION = "region"
SUBSTANCE = "substance"
USUAL_SECONDS = 2.0
PLACINGS = {"on": "on", "in": "in", "has": "with", "set down at": "at"}
"""The relations that say where a thing has been put, with the `Location` that each gives it."""


def is_value(type: str) -> bool:
    """Whether a parameter of this type takes an amount, a direction, text, a message, a substance or a region."""
    return type in (TEXT, MESSAGE, DIRECTION, SUBSTANCE, REGION) or unit(type) is not None


def holds(relation: str, *parameters: str) -> Holds:
    """A condition on a primitive's parameters: `holds("open", "door")`."""
    return Holds(relation, tuple(Slot(name) for name in parameters))


def lacks(relation: str, *parameters: str) -> Negated:
    """The opposite of `holds`."""
    return Negated(holds(relation, *parameters))


@immutable
class Placing:
    """What an action that puts does: which parameter ends up on, in, at or with which."""

    relation: str
    thing: str
    target: str


@immutable
class Steering:
    """The directions that give an action's one amount its sign. The robot itself uses the first of each.

    Where no amount is said, it is `usual`, `slight` for "a bit", or one of the `sizes`, such as 180 for "around".
    With `assumed`, it is positive where no direction is said. Otherwise the robot asks.
    """

    positive: tuple[str, ...]
    negative: tuple[str, ...]
    assumed: bool = False
    usual: float | None = None
    slight: float | None = None
    sizes: Mapping[str, float] = field(default_factory=dict, hash=False)


@dataclass(frozen=True)
class Primitive:
    """One thing that a robot can do.

    A phrase is a way to ask for it, with each parameter in braces: "(put|place) {thing} on {target}". The first
    phrase is the one that the robot uses itself. `types` gives a parameter a kind of thing, a unit, "number",
    "direction" or "text"; any other takes any thing.

    `suits` says which things it can act on at all, and picks among namesakes. The planner makes the `preconditions`
    true. A primitive whose `effects` all hold is skipped, and one with no effects is always done. Primitives that
    share a `name` differ in their `variant`. What it `senses` is unknown until it has been done, and `gives` is the
    type of the value in its `Outcome`. `geometry` names what it does with the gripper, where its effects do not say.
    """

    name: str
    parameters: tuple[str, ...] = ()
    phrases: tuple[str, ...] = ()
    preconditions: tuple[Condition, ...] = ()
    effects: tuple[Effect, ...] = ()
    suits: tuple[Condition, ...] = ()
    variant: str = ""
    cost: float = 1.0
    _: KW_ONLY
    types: Mapping[str, str] = field(default_factory=dict, hash=False)
    seconds: float = USUAL_SECONDS
    senses: tuple[Holds, ...] = ()
    gives: str = ""
    geometry: str = ""
    steering: Steering | None = None
    interaction: str = ""
    """What it does with a person: tell, remind, ask, follow or guide. The planner never does that as a means."""
    repeatable: bool = False
    """It is done when it is asked for, even where its effects hold."""
    needs_leave: bool = False
    """The robot asks before it does this as a means to something else."""
    _fallback: bool = False
    """It gives way to a user's own action or skill with its verb, and to an idiom for things that it does not suit."""

    @cached_property
    def things(self) -> tuple[str, ...]:
        """The parameters that take things."""
        return tuple(name for name in self.parameters if name not in self.values)

    @cached_property
    def values(self) -> Mapping[str, str]:
        """The other parameters, with their types."""
        return {name: self.types[name] for name in self.parameters if is_value(self.types.get(name, ANY_NOUN))}

    @cached_property
    def kinds(self) -> Mapping[str, str]:
        """The parameters that take only one kind of thing."""
        kinds = {name: self.types.get(name, ANY_NOUN).removeprefix("an ").removeprefix("a ") for name in self.things}
        return {name: kind for name, kind in kinds.items() if kind != ANY_NOUN}

    @cached_property
    def is_repeatable(self) -> bool:
        """Whether there is more to it than a state, so that it is done even where its effects hold."""
        plain = all(isinstance(effect, Holds | Negated) for effect in self.effects)
        plain &= not self.interaction
        return bool(self.repeatable or self.values or self.senses or self.gives or not self.effects or not plain)

    @cached_property
    def drives(self) -> bool:
        """Whether it takes the robot to a place."""
        if self.interaction:
            return False
        return any(isinstance(e, Holds) and e.relation == "at" and e.terms[:1] == (Ref(ROBOT),) for e in self.effects)

    @cached_property
    def needs_wheels(self) -> bool:
        """Whether it moves the robot itself: to a place, by a distance or on the spot."""
        return self.drives or self.geometry in ("drive", "turn") or self.interaction in ("follow", "guide")

    @cached_property
    def grasps(self) -> bool:
        """Whether it takes a thing into the gripper."""
        return any(isinstance(effect, Holds) and effect.relation == "holding" for effect in self.effects)

    @cached_property
    def placing(self) -> Placing | None:
        """Where it puts the thing that is held, if that is what it does."""
        for effect in self.effects:
            match effect:
                case Holds(relation, (Slot(first), Slot(second))) if relation in PLACINGS:
                    thing, target = (second, first) if relation == "has" else (first, second)
                    if holds("holding", thing) in self.preconditions:
                        return Placing(PLACINGS[relation], thing, target)
        return None


@dataclass(frozen=True, slots=True)
class Action:
    """A primitive applied to things, whose ids are in the order of its parameters.

    `values` has its amounts, each in the declared unit, and its directions and texts, by their parameters' names.
    A put may give the `position` at which the thing's centre is to end up. Without one, the robot chooses. A drive
    to a spot that the person named gives that spot's `position`, and the `heading` that the robot had there.
    """

    name: str
    things: tuple[str, ...] = ()
    variant: str = ""
    position: Vector | None = None
    _: KW_ONLY
    values: Mapping[str, float | str] = field(default_factory=dict, hash=False)
    heading: float | None = None
    parameters: tuple[str, ...] = field(default=(), compare=False, repr=False)

    @property
    def arguments(self) -> tuple[float | str, ...]:
        """The ids and the values together, in the order of the parameters."""
        things = iter(self.things)
        in_order = [self.values[name] if name in self.values else next(things) for name in self.parameters]
        return tuple(in_order) or (*self.things, *self.values.values())

    def __str__(self) -> str:
        return f"{self.name}({', '.join(each if isinstance(each, str) else f'{each:g}' for each in self.arguments)})"
