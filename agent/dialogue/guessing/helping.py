"""When the robot is stuck, a line gives it something to do, another thing or place, or leave to go on without."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from itertools import pairwise
from typing import TypeVar

from showtell.agent.behaviour.jobs import Step
from showtell.agent.dialogue.guessing.gist import Gist, Guess, Refusal
from showtell.agent.dialogue.guessing.steps import steps_in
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
from showtell.agent.dialogue.runs.leaving_out import as_said, left_out
from showtell.agent.dialogue.runs.record import later_steps
from showtell.agent.dialogue.selection.sense import Fit, Sense
from showtell.agent.dialogue.selection.weights import ASK, Features
from showtell.agent.dialogue.turns.exchanges import Ask
from showtell.agent.dialogue.wording import guesses as words
from showtell.agent.grounding.goal_tasks import is_placing
from showtell.agent.planning.failures import Blocked, Failure, NothingFits
from showtell.grammar.cues import Clause
from showtell.grammar.dialogue_acts import Answer, Correction, Frame, Otherwise, Several, Signal, Statement, Timed
from showtell.grammar.frames import And, Command, Description, Group, If, Not, Pronoun, Ref, Role, Task, Term
from showtell.grammar.terms import antecedent, is_plural
from showtell.grammar.walking import find
from showtell.task_memory.conditions import usual
from showtell.task_memory.domain import GoalTask
from showtell.task_memory.scene import Thing

T = TypeVar("T", bound=Term)

_AGREEABLE = (Signal.CONTINUE, Signal.ACCEPT, Signal.YES)
_IDLE = (*_AGREEABLE, Signal.NO, Signal.CANCEL, Signal.THANK, Signal.ASIDE, Signal.TRY_AGAIN, Signal.SKIP)


class Help:
    """The guesses at one line, for one step that is stuck."""

    def __init__(self, gist: Gist, question: Ask, trouble: Failure, stuck: Step) -> None:
        self._gist, self._talk, self._question, self._trouble = gist, gist.talk, question, trouble
        self._step = as_said(gist.talk, stuck)
        self._command = self._step.scope.filled(self._step.command)
        self._troubled = troubled_term(gist.talk, self._step, trouble)
        gist.absent = [self._troubled] if isinstance(self._troubled, Description) else []

    def guess(self) -> Guess | Refusal | None:
        """`None` if the line's own reading stands."""
        gist = self._gist
        if self._stands():
            # Before a "carry on", the dialogue would take a verb that it does not know for a mere preamble.
            return next(
                (Guess(each) for each in gist.frames[:-1] if isinstance(each, Task) and each.verb == "use"), None
            )
        found = steps_in(gist, [each for each in gist.clauses if not self._is_about_the_trouble(each)])
        found = None if found and found.commands and self._comes_later(found.command) else found
        if found and found.commands and not self._only_offers(found.command) and not self._is_the_step(found.command):
            said = self._talk.words.do(gist.spelt_out(found.command))
            if found.instead or "dismissing" in gist or self._is_no_cure(found.command):
                asked = words.SHALL_I_INSTEAD.format(said, self._talk.words.doing(self._command))
                return Guess(Correction(found.command), asked)
            return Guess(found.command, words.SHALL_I.format(said))
        weights = gist.selector.weights
        ranked = sorted(((weights.score(f), guess) for f, guess in self._candidates()), key=lambda each: -each[0])
        rivals = [score for score, guess in ranked if guess != ranked[0][1]]
        if ranked and ranked[0][0] > max([0, *rivals]) + weights.values[ASK]:
            return ranked[0][1]
        return Refusal(words.NO_HELP) if gist.frames and not all(map(self._is_credible, gist.frames)) else None

    @property
    def _lasts(self) -> bool:
        """Whether the robot sees that the trouble is still there, so that it is no use to try again."""
        is_watched = self._talk.runtime.scene.complete and not self._step.job.held
        return isinstance(self._trouble, NothingFits | Blocked) and is_watched

    def _stands(self) -> bool:
        gist = self._gist
        if not gist.whole.reading or not gist.whole.reading.is_whole:
            return False
        if isinstance(gist.frame, Several) and self._question.accepts(gist.frame):
            return gist.is_plain or self._fits(gist.frames[0])
        moves = [each for each in gist.frames if each not in _IDLE and each is not Signal.REMARK]
        if moves:
            is_told = not any(self._candidates_named()) or bool(find(moves[0], Description))
            is_undone = Signal.SKIP in gist.frames and left_out(moves[0]) is None
            return len(moves) == 1 and is_told and not is_undone and self._fits(moves[0])
        is_empty = all(each in (Signal.REMARK, Signal.ASIDE) for each in gist.frames)
        if any(self._candidates_named()) or (is_empty and (not gist.is_plain or Signal.REMARK is gist.frame)):
            return False
        has_more = len(leaves(self._step.scope.body)) > 1
        if gist.frame is Signal.CANCEL and has_more and "letting-be" in gist:
            return False
        if gist.frame is Signal.CONTINUE and not self._step.scope.skill and self._step.job.record.started is None:
            return True  # The person insists on an order that has not been begun.
        return Signal.SKIP in gist.frames or not (self._lasts and has_more and gist.frames[-1] in _AGREEABLE)

    def _fits(self, frame: Frame) -> bool:
        gist = self._gist
        if (name := left_out(frame)) is not None:
            if gist.is_plain and self._dismisses_another():
                return True
            is_this = name == -1 and "dismissing" in gist  # "Omit that step."
            return (
                self._question.accepts(frame)
                and not is_this
                and (isinstance(name, int | Command) or self._is_in_the_run(name))
            )
        match frame:
            case Answer(term) | Correction(Answer(term)):
                is_known = all(gist.thing(each) for each in find(term, Description))
                is_known &= not isinstance(term, Group) or len(term.items) <= sum(bool(p.thing) for p in gist.pieces)
                rejects = isinstance(frame, Correction) and frame.rejected and not self._is_in_the_step(frame.rejected)
                is_vague = isinstance(term, Pronoun) and any(self._candidates_named())
                return is_known and not rejects and not is_vague and not self._is_troubled(term)
            case If("if", condition, _, None) if self._troubled and mentions(self._talk, condition, self._troubled):
                return False  # The trouble is the condition of any fix.
            case Task("use", Description() as thing, ()):
                return gist.thing(thing) is not None
            case And((Task("use") as first, *rest)) | Correction(And((Task("use") as first, *rest))):
                return self._fits(first) and gist.is_sound(And(tuple(rest)))
            case Correction(None) if any(self._candidates_named()):
                return False
            case Otherwise():
                return False
            case Timed(command) | Correction(command) | command if isinstance(command, Command):
                is_instead = isinstance(frame, Correction) and not self._only_approaches(command)
                is_doubtful = self._only_offers(command) or (frame is command and self._is_no_cure(command))
                return gist.is_sound(command) and (is_instead or not is_doubtful)
            case Statement():
                return not self._lasts
        return True

    def _is_credible(self, frame: Frame) -> bool:
        """Whether a move may be meant as it is read, though it does not fit. A taught task is not given up for less."""
        if isinstance(frame, Signal) or self._fits(frame):
            return frame is not Signal.ASIDE or self._gist.is_plain
        named = (piece for piece in self._gist.pieces if piece.thing or piece.stranger)
        is_new = self._gist.whole.sense is Fit.UNKNOWN_TASK
        names_a_thing = any(not is_new or (piece.thing and self._is_in_the_step(piece.thing)) for piece in named)
        is_alone = self._gist.is_plain and len([f for f in self._gist.frames if not isinstance(f, Signal)]) == 1
        if isinstance(frame, Statement):
            return is_alone and "towards" in self._gist
        return is_alone and (self._step.scope.skill is None or names_a_thing or self._gist.whole.sense is Fit.FITS)

    def _only_offers(self, command: Command) -> bool:
        """Whether an order, in a taught task, only fetches what can stand in for a missing thing."""
        if not (isinstance(self._trouble, NothingFits) and self._step.scope.skill and isinstance(command, Task)):
            return False
        step = as_task(self._command) if isinstance(self._command, Task) else None
        if step and same_verb(self._talk, command, step) and command.object and len(command.roles) == len(step.roles):
            return False
        things = [
            thing for term in terms(command) if isinstance(term, Description) and (thing := self._gist.thing(term))
        ]
        new = [
            thing
            for thing in things
            if not mentions(self._talk, self._step.scope.filled(self._step.scope.body), Ref(thing.id))
        ]
        said = tuple(piece.thing for piece in self._gist.pieces)
        is_named = len(things) == len(new) or not any(mentions(self._talk, said, Ref(t.id)) for t in things[1:])
        return len(new) == 1 and is_named and new[0].movable and new[0].powered is None and self._suits(new[0])

    def _only_approaches(self, command: Command) -> bool:
        """The grammar takes "pop the tag in" for a visit."""
        methods = (use.method for use in Sense(self._talk, command, None).uses)
        return all(isinstance(method, GoalTask) and not is_placing(method) for method in methods)

    def _comes_later(self, command: Command) -> bool:
        """Whether an order is a step that is still to come, and so would be done twice."""
        later = (leaf for each in later_steps(self._step).values() for leaf in leaves(self._step.scope.filled(each)))
        return any(names_step(self._talk, command, leaf) for leaf in later)

    def _is_the_step(self, command: Command) -> bool:
        return self._troubled is not None and mentions(self._talk, self._gist.spelt_out(command), self._troubled)

    def _is_no_cure(self, command: Command) -> bool:
        """Whether an order has nothing to do with a taught step, and cannot make its missing thing appear."""
        is_missing = isinstance(self._trouble, NothingFits) and self._lasts
        things, own = find(self._gist.spelt_out(command), Description), self._step.scope.skill
        is_another_task = any(self._talk.runtime.methods.is_taught(task.verb) for task in find(command, Task))
        is_within = any(isinstance(t, Task) and find(t, Pronoun) for t in leaves(command))
        is_apart = not is_within and not any(mentions(self._talk, self._command, thing) for thing in things)
        return bool(own and things) and is_missing and is_apart and not is_another_task

    def _is_about_the_trouble(self, clause: Clause) -> bool:
        is_only = all(self._is_troubled(each) for each in clause.things)
        is_negative = any(cue in clause for cue in ("denial", "dismissing", "lacking", "going-on"))
        if "copula" in clause and "putting" not in clause:
            return True
        return is_only and (
            bool(clause.things) or (is_negative and "towards" not in clause and "speaker" not in clause)
        )

    def _is_troubled(self, term: Term) -> bool:
        return self._troubled is not None and same_thing(self._talk, _one_of(term), self._troubled)

    def _is_in_the_run(self, term: Term) -> bool:
        run = (self._step.scope.filled(self._step.scope.body), self._step.job.command, self._trouble)
        return isinstance(term, Pronoun) or mentions(self._talk, run, _one_of(term))

    def _candidates(self) -> Iterator[tuple[Features, Guess]]:
        gist, named = self._gist, list(self._candidates_named())
        for features, term in named:
            assert self._troubled
            asked = words.SHALL_I_USE.format(self._talk.words.term(term), self._talk.words.term(self._troubled))
            yield features, Guess(Correction(Answer(term), self._troubled), asked)
        is_denied = any("denial" in each and any(map(self._is_troubled, each.things)) for each in gist.clauses)
        others = (each for each in gist.clauses if "proposing" in each and "dismissing" not in each)
        found = {
            "help: dismisses something": "dismissing" in gist,
            "help: says to go on": "going-on" in gist or (bool(gist.frames) and gist.frames[-1] in _AGREEABLE),
            "help: denies the thing that is lacking": is_denied or any(find(f, Not) for f in gist.frames),
            "help: skips, though it offers something": any(map(self._offers_something, others)),
            "help: skips, though it dismisses something else": self._dismisses_another(),
            "help: skips, though the person will see to it": "taking-over" in gist,
        }
        features = {name: 1.0 for name, holds in found.items() if holds}
        yield features, Guess(Signal.SKIP, words.SHALL_I_SKIP.format(self._talk.words.doing(self._command)))

    def _dismisses_another(self) -> bool:
        """Whether all that the line does without is a thing of another step."""
        named = [thing for clause in self._gist.clauses if "dismissing" in clause for thing in clause.things]
        return bool(named) and all(self._is_in_the_run(each) and not self._is_in_the_step(each) for each in named)

    def _offers_something(self, clause: Clause) -> bool:
        is_unknown = any("determiner" in piece and not after.cues for piece, after in pairwise(clause.pieces))
        return is_unknown or not all(map(self._is_in_the_run, clause.things))

    def _candidates_named(self) -> Iterator[tuple[Features, Description]]:
        """The things in the line that could take the place of the one in trouble."""
        for number, clause in enumerate(self._gist.clauses):
            places = [at for at, piece in enumerate(clause.pieces) if piece.thing]
            for before, at, after in zip([-1, *places], places, [*places[1:], len(clause.pieces)], strict=False):
                term = clause.pieces[at].thing
                assert term
                thing = self._gist.thing(term)
                if thing and not self._is_in_the_step(term) and self._suits(thing):
                    lead, tail = Clause((), clause.pieces[before + 1 : at]), Clause((), clause.pieces[at + 1 : after])
                    if after < len(clause.pieces) and tail.pieces and "denial" in tail.pieces[-1]:
                        tail = Clause((), tail.pieces[:-1])  # "The tray instead of the bin."
                    later = self._gist.clauses[number + 1 :]
                    is_one = not is_plural(self._troubled or term)
                    yield _features(clause, lead, tail, later), _one_of(term) if is_one else term

    def _is_in_the_step(self, term: Term) -> bool:
        return (
            isinstance(term, Pronoun)
            or self._is_troubled(term)
            or mentions(self._talk, (self._command, self._trouble), term)
        )

    def _suits(self, thing: Thing) -> bool:
        tasks = [as_task(each) for each in leaves(self._command)]
        if self._troubled is None or len(tasks) != 1:
            return False
        task = tasks[0]
        if task.object and self._is_troubled(antecedent(task.object)):
            is_alike = thing.movable or not task.roles
            return is_alike and self._gist.is_sound(replace(task, object=Ref(thing.id), roles=_plain(task)))
        return thing.container or (not thing.movable and thing.powered is None)


def _plain(task: Task) -> tuple[Role, ...]:
    return tuple(role for role in task.roles if usual(role.prep) != "from")


def _features(clause: Clause, lead: Clause, tail: Clause, later: list[Clause]) -> Features:
    """Those of a thing that is named, from the words before it and after it."""
    denials = [at for at, piece in enumerate(lead.pieces) if "denial" in piece or "dismissing" in piece]
    # "Don't use the tray" denies it, and "no worries just use the tray" does not.
    is_direct = bool(denials) and "denial" in lead.pieces[denials[-1]] and lead.pieces[denials[-1]].words != ("no",)
    is_proposed = "proposing" in Clause((), lead.pieces[denials[-1] + 1 if denials else 0 :])
    is_led = bool(lead.pieces) and ("towards" in lead.pieces[-1] or "source" in lead.pieces[-1])
    found = {
        "help: names a thing that suits": True,
        "help: proposes it": is_proposed,
        "help: approves of it": "approving" in tail,
        "help: denies it": (bool(denials) and (is_direct or not is_proposed) and not is_led)
        or is_direct
        or "denial" in tail
        or "lacking" in tail,
        "help: takes it back": any(each.opens_with("retraction") for each in later),
        "help: only says where something is": is_led and "copula" in clause and "putting" not in clause,
        "help: names it while taking over": "taking-over" in clause,
    }
    return {name: 1.0 for name, holds in found.items() if holds}


def _one_of(term: T) -> T:
    """ "We are out of labels" is about the label."""
    return replace(term, limit="any") if isinstance(term, Description) and term.limit == "all" else term
