"""The scope in which words are grounded: a run's body, its parameters, and what its terms have stood for."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import field, replace
from typing import TypeVar

from showtell.agent.planning.ground_actions import GroundMethod
from showtell.grammar.distribution import in_turn
from showtell.grammar.frames import ANSWER, AllOf, AnyOf, Command, Description, Holds, Limit, Pronoun, Ref, Term
from showtell.grammar.walking import rewritten
from showtell.lexicon.immutable import immutable, mutable
from showtell.task_memory.effects import Value
from showtell.task_memory.skills import Skill, with_arguments

T = TypeVar("T")


@immutable
class Answered:
    """What a person replied to the robot's question, whether that is a yes, and the thing that it asks for."""

    person: str
    text: str
    verdict: bool | None
    thing: Term | None

    def in_place_of(self, part: object) -> object | None:
        match part:
            case Holds("yes" | "no" as word, terms) if terms == (ANSWER,) and self.verdict is not None:
                return AllOf(()) if self.verdict == (word == "yes") else AnyOf(())
            case Pronoun(_, refers) if refers == ANSWER:
                return Pronoun("it", self.thing)
        return None


@mutable
class Scope:
    """One run of a command or of a skill's body, with what its words have come to stand for.

    `body` is this run's own copy, which a fix may change. `chosen` has the person's answers to "which?".
    `agreed` and `declined` have what the robot proposed, by their answers.
    """

    body: Command
    skill: Skill | None = None
    slots: dict[str, str] = field(default_factory=dict)
    mentions: dict[Term, tuple[str, ...]] = field(default_factory=dict)
    chosen: dict[Term, tuple[tuple[str, ...], Limit]] = field(default_factory=dict)
    variants: dict[str, Skill] = field(default_factory=dict)
    values: dict[str, Value] = field(default_factory=dict)
    reply: Answered | None = None
    untold: tuple[Answered, ...] = ()
    """The replies that have yet to be passed on."""
    spent: frozenset[str] = frozenset()
    """What "a" and "some" have stood for in earlier steps, and in earlier turns of a loop over things."""
    agreed: set[object] = field(default_factory=set)
    declined: set[object] = field(default_factory=set)

    @staticmethod
    def of(use: GroundMethod) -> Scope:
        """That of a new run of a skill."""
        assert isinstance(use.method, Skill)
        return Scope(use.method.body, use.method, dict(use.ids), values=dict(use.values))

    def copy(self) -> Scope:
        """One in which words may be grounded with no effect on this one."""
        return replace(self, mentions=dict(self.mentions), chosen=dict(self.chosen))

    def answers(self) -> object:
        """A copy of what the person has answered so far, to tell later whether they have answered more."""
        return dict(self.chosen), dict(self.variants), {*self.agreed}, {*self.declined}

    def taken(self) -> set[str]:
        """The things that the robot has itself chosen in this run, where any would do."""
        free = (
            ids
            for term, ids in self.mentions.items()
            if isinstance(term, Description) and term.limit not in ("the", "all")
        )
        return set(self.spent).union(*free)

    def note(self, mentions: Mapping[Term, tuple[str, ...]]) -> None:
        """Takes in what a step's terms stood for. What "a peg" stood for before is still spent."""
        if not self.mentions.keys().isdisjoint(mentions):
            self.spent = frozenset(self.taken())
        self.mentions.update(mentions)

    def take_turn(self, things: Term, id: str | None) -> None:
        """In a loop over some things, lets their singular stand for this one. `None` ends the loop."""
        self.spent = frozenset(self.taken())
        if isinstance(one := in_turn(things), Description):
            for term in (one, Description(one.noun)):
                if id is None:
                    self.chosen.pop(term, None)
                else:
                    self.mentions[term], self.chosen[term] = (id,), ((id,), "the")

    @property
    def parameters(self) -> dict[str, Term]:
        return {**{name: Ref(id) for name, id in self.slots.items()}, **self.values}

    def filled(self, frame: T) -> T:
        """The frame with this run's things and amounts in place of the skill's parameters."""
        return with_arguments(rewritten(frame, self.reply.in_place_of) if self.reply else frame, self.parameters)
