"""A domain: what things can be, what a robot can do to them, and what then happens by itself."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property

from showtell.grammar.frames import ANY_NOUN, Condition, Description, Holds, Negated, Term
from showtell.lexicon.immutable import immutable
from showtell.task_memory.effects import ConditionalEffect, Effect
from showtell.task_memory.primitives import SUBSTANCE, Primitive


@immutable
class Fluent:
    """A state that is true or false of one thing, with the adjectives for each.

    One that is `of` a part of the robot, such as its brakes, is true or false of no thing in the scene.
    Its `nouns` name a thing that is in it: "a slice of bread".
    """

    name: str
    also: tuple[str, ...] = ()
    opposites: tuple[str, ...] = ()
    of: tuple[str, ...] = ()
    nouns: tuple[str, ...] = ()
    describes: bool = False
    """A world's word for it stays among the thing's adjectives while it holds: "the cold can"."""


@dataclass(frozen=True, eq=False, slots=True)
class Process:
    """What happens by itself. It starts when its conditions become true, and takes effect if they last `seconds`."""

    name: str
    kinds: Mapping[str, str]
    """The kind of thing that each parameter takes."""
    when: tuple[Condition, ...]
    effects: tuple[Effect, ...]
    seconds: float = 0.0
    cost: float = 0.0
    """What the planner counts against setting it off."""


@immutable
class GoalTask:
    """A verb that names an end, and leaves the way to the planner. One that `reports` then says where its thing is.

    `means` is the parameter for, or the kind of, the thing whose process is to bring the goal about, and `duration` the
    parameter for how long that is to run. Then the states that it `undoes` are made false again wherever the way to the
    goal made them true, and what is to hold `afterwards` is brought about.
    """

    declared: Primitive
    """Its name, parameters and phrases, and what it suits."""
    goal: Condition
    reports: bool = False
    means: str = ""
    duration: str = ""
    undoes: tuple[str, ...] = ()
    afterwards: tuple[Condition, ...] = ()
    optional: bool = False
    """Where nothing could serve it, no appliance or no stated place, its words name a task that is yet to be taught."""

    @property
    def has_stages(self) -> bool:
        return bool(self.means or self.duration or self.undoes or self.afterwards)


@immutable
class Idiom:
    """Phrases that `mean` another one, but only where a condition holds of their things: "put the kettle on"."""

    phrases: tuple[str, ...]
    means: str
    condition: Condition
    fallback: bool = False


@dataclass(frozen=True, eq=False)
class Domain:
    """All that a domain file declares. `measures` gives the unit of each, and `relations` hold between two things.

    `carriers` are the kinds that can be lifted with a load on them, and `accepts` has what a kind of container takes.
    """

    states: Mapping[str, Fluent] = field(default_factory=dict)
    measures: Mapping[str, str] = field(default_factory=dict)
    relations: tuple[str, ...] = ()
    actions: tuple[Primitive, ...] = ()
    processes: tuple[Process, ...] = ()
    tasks: tuple[GoalTask, ...] = ()
    idioms: tuple[Idiom, ...] = ()
    substances: tuple[str, ...] = ()
    carriers: tuple[str, ...] = ()
    accepts: Mapping[str, str] = field(default_factory=dict)

    def extended(self, other: Domain) -> Domain:
        """With another's parts first. A part of the other takes the place of one with its name."""
        taken = {word for state in other.states.values() for word in (state.name, *state.also, *state.opposites)}
        kept = {name: state for name, state in self.states.items() if name not in taken}
        processes, tasks = {each.name for each in other.processes}, {task.declared.name for task in other.tasks}
        return Domain(
            {**kept, **other.states},
            {**self.measures, **other.measures},
            tuple(dict.fromkeys((*self.relations, *other.relations))),
            joined(self.actions, other.actions),
            (*other.processes, *(each for each in self.processes if each.name not in processes)),
            (*other.tasks, *(task for task in self.tasks if task.declared.name not in tasks)),
            (*other.idioms, *self.idioms),
            tuple(dict.fromkeys((*self.substances, *other.substances))),
            tuple(dict.fromkeys((*self.carriers, *other.carriers))),
            {**self.accepts, **other.accepts},
        )

    @cached_property
    def state_words(self) -> Mapping[str, tuple[str, bool]]:
        """For each adjective of a thing's state, that state and whether the word says that it holds."""
        return {
            word: (state.name, true)
            for state in self.states.values()
            if not state.of
            for words, true in (((state.name, *state.also), True), (state.opposites, False))
            for word in words
        }

    def state_meant(self, word: str, term: Term) -> Condition | None:
        """What an adjective says of a thing or of a part of the robot, if it is a word for a state."""
        for state in self.states.values():
            if isinstance(term, Description) and term.noun in state.of and word in (*state.also, *state.opposites):
                return Holds(state.name) if word in state.also else Negated(Holds(state.name))
        if word not in self.state_words:
            return None
        name, true = self.state_words[word]
        return Holds(name, (term,)) if true else Negated(Holds(name, (term,)))

    @cached_property
    def kinds(self) -> frozenset[str]:
        """The kinds of thing that its parameters take."""
        sources: list[Primitive | Process] = [*self.actions, *(task.declared for task in self.tasks), *self.processes]
        effects = (effect for each in sources for effect in each.effects if isinstance(effect, ConditionalEffect))
        kinds = (kind for each in sources for kind in each.kinds.values())
        return frozenset((*kinds, *(effect.kind for effect in effects if effect.kind))) - {ANY_NOUN, SUBSTANCE}

    @cached_property
    def sensed(self) -> frozenset[str]:
        """The states and measures that are unknown until an action has sensed them."""
        return frozenset(each.relation for action in self.actions for each in action.senses)


def joined(actions: tuple[Primitive, ...], more: tuple[Primitive, ...]) -> tuple[Primitive, ...]:
    """Both lists of actions. One of `more` takes the place of one with its name and variant."""
    replacing = {(action.name, action.variant): action for action in more}
    return (*(replacing.pop((action.name, action.variant), action) for action in actions), *replacing.values())
