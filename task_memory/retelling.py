"""A skill's things as they are spoken of with no scene at hand: its parameters, and what "it" stands for."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace
from typing import TypeVar

from showtell.grammar import english
from showtell.grammar.frames import Description, Group, Holds, InRange, Pronoun, Quantity, Role, Slot, Task, Term
from showtell.grammar.terms import antecedent
from showtell.grammar.walking import find, parts, rewritten
from showtell.lexicon.tables import listed
from showtell.task_memory.skills import Skill, arguments

T = TypeVar("T")

_POINTING = ("it", "them", "there")


class Thread:
    """Follows a skill's steps in order, as a reader would.

    A parameter that is "a red book" in the task is "the red book" in the steps. "It" and "them" are the first thing of
    the clause before, and "there" is where the last thing went.
    """

    def __init__(self, task: Task) -> None:
        self._words: dict[Slot, Term] = {
            Slot(name): replace(term, limit="the")
            for name, term in arguments(task).items()
            if isinstance(term, Description) and term.limit in ("any", "the") and not term.relations
        }
        self._slots: dict[object, Slot] = {words: slot for slot, words in reversed(self._words.items())}
        self._it: Term | None = next(iter(self._words), None)
        self._there: Term | None = None
        self._amounts = {name: term for name, term in arguments(task).items() if isinstance(term, Quantity)}
        self._words |= {Slot(name): replace(amount, of=None) for name, amount in self._amounts.items()}

    def worded(self, frame: T) -> T:
        """With a description in place of each parameter."""
        return rewritten(frame, lambda part: self._words.get(part) if isinstance(part, Slot) else None)

    def understood(self, frame: T, given: Mapping[str, Term]) -> T:
        """What `worded` gave, with its parameters back and its pronouns resolved. `given` settles some of those."""

        def term(part: object) -> object | None:
            if isinstance(part, Pronoun) and part.word in _POINTING:
                meant = given.get(part.word) or part.refers or self._expected(part)
                meant = meant and rewritten(antecedent(meant), term)
                return meant if isinstance(meant, Slot) else Pronoun(part.word, meant)
            return self._slots.get(part) if isinstance(part, Description) else None

        def clause(part: object) -> object | None:
            return self._noted(rewritten(part, term)) if isinstance(part, Task | Holds | InRange) else None

        return rewritten(with_amount_slots(frame, self._amounts), clause)

    def follow(self, frame: object) -> None:
        """Moves on past a step whose pronouns are resolved already."""
        for clause in parts(frame):
            if isinstance(clause, Task | Holds | InRange):
                self._noted(clause)

    def unmistakable(self, frame: T) -> T:
        """With the thing itself in place of each pronoun that a reader would take for another: "close the fridge"."""

        def term(part: object) -> object | None:
            if not isinstance(part, Pronoun) or part.refers is None:
                return None
            meant = antecedent(part)
            if meant == self._expected(part) and not isinstance(meant, Slot):
                return part
            return replace(meant, limit="the") if isinstance(meant, Description) and meant.limit == "any" else meant

        def clause(part: object) -> object | None:
            return self._noted(rewritten(part, term)) if isinstance(part, Task | Holds | InRange) else None

        return rewritten(frame, clause)

    def _expected(self, pronoun: Pronoun) -> Term | None:
        return self._there if pronoun.word == "there" else self._it

    def _noted(self, clause: Task | Holds | InRange) -> Task | Holds | InRange:
        terms = arguments(clause).values() if isinstance(clause, Task) else clause.terms
        things = (thing for thing in map(antecedent, terms) if isinstance(thing, Description | Group | Slot))
        self._it = next(things, self._it)
        if isinstance(clause, Task):
            self._there = next((antecedent(role.object) for role in clause.roles if role.prep != "from"), self._there)
        return clause


def with_amount_slots(frame: T, amounts: Mapping[str, Quantity]) -> T:
    """With a slot for each amount that is just one of a task's own, or that is called "that amount"."""
    bare = {name: replace(amount, of=None) for name, amount in amounts.items()}

    def slot(part: object) -> object | None:
        match part:
            case Task(_, Quantity(of=of) as said) if of and replace(said, of=None) in bare.values():
                # A slot stands for the amount alone, so what it is an amount of becomes a role.
                return rewritten(
                    replace(part, object=replace(said, of=None), roles=(Role("of", of), *part.roles)), slot
                )
            case Quantity():
                same = [name for name, amount in bare.items() if amount == part]
            case Description(noun, _, _, ()) if noun in listed("words for the amount"):
                same = list(bare)
            case _:
                return None
        return Slot(same[0]) if len(same) == 1 else None

    return rewritten(frame, slot) if amounts else frame


def retold(skill: Skill) -> Skill:
    """The skill as it is to be worded, with nothing in it that could be mistaken."""
    body = Thread(skill.task).unmistakable(skill.body)
    goal = skill.goal and Thread(Task("")).unmistakable(skill.goal)
    # If both the task and a step said "a cup", the step's would be taken for the parameter.
    others = {thing.noun for thing in find((body, goal), Description) if thing.limit == "any"}
    parameters = [term for name, term in arguments(skill.task).items() if name in skill.parameters]

    def definite(part: object) -> object | None:
        if isinstance(part, Description) and part in parameters and part.noun in others:
            return replace(part, limit="the")
        return None

    return replace(skill, task=rewritten(skill.task, definite), body=body, goal=goal)


def lesson(skill: Skill) -> list[str]:
    """The sentences that teach a skill again, one to a line."""
    plain = retold(skill)
    return english.lesson(plain.task, plain.body, plain.goal)
