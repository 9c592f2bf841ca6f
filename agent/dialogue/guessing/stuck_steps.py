"""A step that is stuck, and how the things and orders of a line bear on it."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from functools import cached_property
from typing import TypeVar

from showtell.agent.behaviour.jobs import Step
from showtell.agent.dialogue.guessing.gist import Gist
from showtell.agent.dialogue.reference.frame_matching import (
    as_task,
    leaves,
    mentions,
    names_step,
    same_thing,
    same_verb,
    terms,
)
from showtell.agent.dialogue.repair.instructions import troubled_term
from showtell.agent.dialogue.runs.leaving_out import as_said, is_one_of_several, round_of
from showtell.agent.dialogue.runs.record import later_steps
from showtell.agent.dialogue.selection.weights import Features
from showtell.agent.planning.failures import Blocked, Failure, NothingFits
from showtell.grammar.cues import Clause
from showtell.grammar.frames import Command, Description, Pronoun, Ref, Task, Term
from showtell.grammar.terms import antecedent, is_plural
from showtell.grammar.walking import find
from showtell.task_memory.conditions import usual
from showtell.task_memory.scene import Thing
from showtell.task_memory.situation import GENERAL_NOUNS

T = TypeVar("T", bound=Term)


class StuckStep:
    """`troubled` is the step's own term for the thing or place in trouble, which the line may name though absent."""

    def __init__(self, gist: Gist, trouble: Failure, stuck: Step) -> None:
        self.gist, self.trouble, self._talk = gist, trouble, gist.talk
        self.step = as_said(gist.talk, stuck)
        self.command = self.step.scope.filled(self.step.command)
        self.troubled = troubled_term(gist.talk, self.step, trouble)
        self.is_one_of_several = (turn := round_of(stuck)) is not None and is_one_of_several(turn)
        gist.missing = [self.troubled] if isinstance(self.troubled, Description) else []

    @property
    def lasts(self) -> bool:
        """Whether the robot sees that the trouble is still there, so that it is no use to try again."""
        is_watched = self._talk.runtime.scene.complete and not self.step.job.held
        return isinstance(self.trouble, NothingFits | Blocked) and is_watched

    @cached_property
    def stand_ins(self) -> list[tuple[Features, Description]]:
        """The things in the line that could take the place of the one in trouble, with the words around them."""
        return list(self._stand_ins())

    def is_troubled(self, term: Term) -> bool:
        return self.troubled is not None and same_thing(self._talk, _one_of(term), self.troubled)

    def is_in_the_step(self, term: Term) -> bool:
        step = (self.command, self.trouble)
        return isinstance(term, Pronoun) or self.is_troubled(term) or mentions(self._talk, step, term)

    def is_in_the_run(self, term: Term) -> bool:
        run = (self.step.scope.filled(self.step.scope.body), self.step.job.command, self.trouble)
        return isinstance(term, Pronoun) or mentions(self._talk, run, _one_of(term))

    def is_another_dismissed(self) -> bool:
        """Whether all that the line does without is a thing of another step."""
        named = [thing for clause in self.gist.clauses if "dismissing" in clause for thing in clause.things]
        return bool(named) and all(self.is_in_the_run(each) and not self.is_in_the_step(each) for each in named)

    def comes_later(self, command: Command) -> bool:
        """Whether an order is a step that is still to come, and so would be done twice."""
        later = (leaf for each in later_steps(self.step).values() for leaf in leaves(self.step.scope.filled(each)))
        return any(names_step(self._talk, command, leaf) for leaf in later)

    def is_no_cure(self, command: Command) -> bool:
        """Whether an order has nothing to do with a taught step, and cannot make its missing thing appear."""
        things = find(self.gist.spelt_out(command), Description)
        if not (isinstance(self.trouble, NothingFits) and self.lasts and self.step.scope.skill and things):
            return False
        is_another_task = any(self._talk.runtime.methods.is_taught(task.verb) for task in find(command, Task))
        refers_to_it = any(isinstance(each, Task) and find(each, Pronoun) for each in leaves(command))
        return not (is_another_task or refers_to_it or any(mentions(self._talk, self.command, t) for t in things))

    def only_offers(self, command: Command) -> bool:
        """Whether an order, in a taught task, is only a way to name a stand-in."""
        if not (self.step.scope.skill and isinstance(command, Task) and self.stand_ins):
            return False
        # "Everything goes in the bag" is about the things of the task.
        is_sweeping = any(each.noun in GENERAL_NOUNS and is_plural(each) for each in find(command.object, Description))
        if is_sweeping or self.invents_the_receiver(command):
            return True
        step = as_task(self.command) if isinstance(self.command, Task) else None
        is_the_step = step and same_verb(self._talk, command, step) and len(command.roles) == len(step.roles)
        if not isinstance(self.trouble, NothingFits) or (is_the_step and command.object):
            return False
        named = (self.gist.thing(term) for term in terms(command) if isinstance(term, Description))
        things, body = [*filter(None, named)], self.step.scope.filled(self.step.scope.body)
        new = [thing for thing in things if not mentions(self._talk, body, Ref(thing.id))]
        said = tuple(self.gist.things)
        has_a_place = len(things) != len(new) and any(mentions(self._talk, said, Ref(t.id)) for t in things[1:])
        return len(new) == 1 and not has_a_place and new[0].movable and new[0].powered is None and self._suits(new[0])

    def invents_the_receiver(self, command: Command) -> bool:
        """Whether a stand-in would go to a person that the line does not name: "I'll have the banana instead"."""
        receivers = (term for each in leaves(self.gist.spelt_out(command)) for term in terms(each)[1:])
        is_named = "speaker" in self.gist or any(map(self._is_a_person, self.gist.things))
        return bool(self.stand_ins) and any(map(self._is_a_person, receivers)) and not is_named

    def _is_a_person(self, term: Term) -> bool:
        thing = self.gist.thing(term)
        return term == Pronoun("me") or (thing is not None and thing.is_person)

    def _stand_ins(self) -> Iterator[tuple[Features, Description]]:
        gist, own = self.gist, {*self.step.scope.slots.values()}
        for number, clause in enumerate(gist.clauses):
            places = [at for at, piece in enumerate(clause.pieces) if piece.thing]
            for before, at, after in zip([-1, *places], places, [*places[1:], len(clause.pieces)], strict=False):
                term = clause.pieces[at].thing
                assert term
                thing = gist.thing(term)
                if thing is None or self.is_in_the_step(term) or not self._suits(thing):
                    continue
                if not own.isdisjoint(each.id for each in self._talk.situation.fitting(term)):
                    continue  # What the skill was called for stands in for nothing else in it.
                lead, tail = Clause((), clause.pieces[before + 1 : at]), Clause((), clause.pieces[at + 1 : after])
                if after < len(clause.pieces) and tail.pieces and "denial" in tail.pieces[-1]:
                    tail = Clause((), tail.pieces[:-1])  # "The tray instead of the bin" denies the bin.
                features = _features(clause, lead, tail, gist.clauses[number + 1 :])
                yield features, term if is_plural(self.troubled or term) else _one_of(term)

    def _suits(self, thing: Thing) -> bool:
        tasks = [as_task(each) for each in leaves(self.command)]
        if self.troubled is None or len(tasks) != 1:
            return False
        task = tasks[0]
        if not (task.object and self.is_troubled(antecedent(task.object))):
            return thing.container or (not thing.movable and thing.powered is None)
        old = self.gist.thing(self.troubled)
        is_alike = thing.movable if task.roles else old is None or old.container == thing.container
        places = tuple(role for role in task.roles if usual(role.prep) != "from")
        return is_alike and self.gist.is_sound(replace(task, object=Ref(thing.id), roles=places))


def _features(clause: Clause, lead: Clause, tail: Clause, later: list[Clause]) -> Features:
    """Those of a thing that is named, from the words before it and after it."""
    denials = [at for at, piece in enumerate(lead.pieces) if piece.has("denial", "dismissing")]
    # "Don't use the tray" denies it, and "no worries just use the tray" does not.
    is_direct = bool(denials) and "denial" in lead.pieces[denials[-1]] and lead.pieces[denials[-1]].words != ("no",)
    is_proposed = "proposing" in Clause((), lead.pieces[denials[-1] + 1 if denials else 0 :])
    is_a_place = bool(lead.pieces) and lead.pieces[-1].has("towards", "source")
    is_dismissed = bool(denials) and not is_proposed and not is_a_place
    found = {
        "help: names a thing that suits": True,
        "help: proposes it": is_proposed,
        "help: approves of it": "approving" in tail,
        "help: denies it": is_direct or is_dismissed or tail.has("denial", "lacking"),
        "help: takes it back": any(each.opens_with("retraction") for each in later),
        "help: only says where something is": is_a_place and "copula" in clause and "putting" not in clause,
        "help: names it while taking over": "taking-over" in clause,
    }
    return {name: 1.0 for name, holds in found.items() if holds}


def _one_of(term: T) -> T:
    """A plural as any one of its kind, since "we are out of labels" is about the label."""
    return replace(term, limit="any") if isinstance(term, Description) and term.limit == "all" else term
