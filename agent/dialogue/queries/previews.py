"""What the robot would do for a command, worked out on a copy of the scene."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from showtell.agent.behaviour.limits import DEEPEST
from showtell.agent.dialogue.turns.state import DialogueState
from showtell.agent.dialogue.wording import failures, reports
from showtell.agent.grounding.built_in import SAYING
from showtell.agent.grounding.clarification_requests import Forbidden, HowTo, Stuck, TooMany
from showtell.agent.grounding.grounder import Grounder
from showtell.agent.grounding.reference_resolution import ReferenceResolver, Unsettled
from showtell.agent.grounding.scope import Scope
from showtell.agent.planning.goals import goals
from showtell.agent.planning.ground_actions import Aim, GroundAction, GroundMethod
from showtell.agent.planning.planner import NoPlan, Planner
from showtell.demos.motions.naming import motion_name
from showtell.grammar.frames import Achieve, AllOf, And, Command, Condition, If, Task
from showtell.task_memory.skills import Skill
from showtell.task_memory.truth import truth


class Preview:
    """Goes as far as can be known beforehand. A loop, a wait or a choice is given in its own words."""

    def __init__(self, talk: DialogueState) -> None:
        self._talk = talk
        self._situation = talk.situation
        self._rules = talk.runtime.rules_for(None)
        self._planner = Planner(talk.runtime.methods.primitives, self._rules)

    def deeds(self, command: Command) -> Iterator[str]:
        say = self._talk.words
        try:
            yield from self._of_command(command, Scope(command), ())
        except NoPlan as failure:
            yield reports.WOULD_BE_STUCK.format(failures.cause(say, failure.trouble))
        except Unsettled as unsettled:
            match unsettled.need:
                case Stuck(trouble):
                    yield reports.WOULD_BE_STUCK.format(failures.cause(say, trouble))
                case HowTo(task):
                    yield reports.WOULD_ASK_HOW.format(say.do(task))
                case need:
                    term = getattr(need, "term", None)
                    yield reports.WOULD_ASK.format(say.term(term) if term else say.doing(command))

    def _of_command(self, command: Command, scope: Scope, callers: Sequence[Skill]) -> Iterator[str]:
        runtime = self._talk.runtime
        grounder = Grounder(ReferenceResolver(self._situation, scope, runtime.recent), runtime.methods, callers)
        match command:
            case And(steps):
                for step in steps:
                    yield from self._of_command(step, scope, callers)
            case If("if", condition, then, otherwise) if (
                holds := truth(grounder.condition(condition), self._situation)
            ) is not None:
                scope.mentions |= grounder.references.mentions
                yield from self._of_command((then if holds else otherwise) or And(()), scope, callers)
            case Achieve(condition):
                yield from self._of_state(grounder.condition(condition, wanted=True))
            case Task(verb) if not (
                verb in SAYING or runtime.methods.waits(command, self._situation) or motion_name(command)
            ):
                uses = grounder.uses(command)
                scope.mentions |= grounder.references.mentions
                for use in uses:
                    yield from self._of_use(use, callers)
            case _:
                yield self._talk.words.do(scope.filled(command))

    def _of_use(self, use: GroundMethod, callers: Sequence[Skill]) -> Iterator[str]:
        match use.method:
            case Skill() | Aim() if rule := self._rules.against_use(use, self._situation):
                raise NoPlan(Forbidden(rule))
            case Skill() if len(callers) >= DEEPEST:
                raise NoPlan(TooMany("skills"))
            case Skill() as skill:
                if self._situation is not self._talk.situation or not self._talk.grounder().is_done(use):
                    yield from self._of_command(skill.body, Scope(skill.body, skill, dict(use.ids)), (skill, *callers))
            case Aim(_, goal):
                yield from self._of_state(goal(use.ids, self._talk.runtime.origins))
            case primitive:
                move = GroundAction(primitive, use.ids)
                if not (move.effects and truth(AllOf(move.effects), self._situation)):
                    yield from self._of_moves(self._planner.prepare(move, self._situation))

    def _of_state(self, condition: Condition) -> Iterator[str]:
        for goal in goals(condition, self._situation):
            yield from self._of_moves(self._planner.achieve(goal, self._situation))

    def _of_moves(self, moves: Sequence[GroundAction]) -> Iterator[str]:
        for move in moves:
            self._situation = self._situation.after(move.effects)
            yield self._talk.words.do(move)
