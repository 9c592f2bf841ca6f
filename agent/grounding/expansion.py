"""The one walk through a whole command, skills included, down to the actions and goals that it asks for."""

from __future__ import annotations

from collections.abc import Callable, Container, Hashable, Iterator, Mapping, Sequence
from dataclasses import field
from typing import TypeAlias

from showtell.agent.grounding.clarification_requests import ClarificationRequest, Stuck
from showtell.agent.grounding.context import Context
from showtell.agent.grounding.goal_tasks import STAGES, stage_goal
from showtell.agent.grounding.grounder import Grounder
from showtell.agent.grounding.limits import DEEPEST
from showtell.agent.grounding.reference_resolution import Unsettled
from showtell.agent.grounding.scope import Scope
from showtell.agent.planning.failures import NoPlan, TooMany
from showtell.agent.planning.ground_actions import GroundAction, GroundMethod
from showtell.demos.motions.naming import motion_name
from showtell.grammar.frames import Achieve, And, Command, Condition, Description, If, Repeat, Task
from showtell.grammar.walking import find
from showtell.lexicon.immutable import immutable, mutable
from showtell.task_memory.domain import GoalTask
from showtell.task_memory.skills import Skill
from showtell.task_memory.truth import truth


@immutable
class Wanted:
    """A state to bring about. One that was `asked` for in so many words is no verb's goal."""

    condition: Condition
    asked: bool = False


@immutable
class Calling:
    """What follows is what a skill or a task comes to."""

    use: GroundMethod


@immutable
class Choosing:
    """What follows turns on the scene as it is then: a branch, or any of several things."""


@immutable
class Unforeseen:
    """A step that the walk does not go into: a loop, a wait, words to say, or one of several steps."""

    command: Command
    scope: Scope
    callers: Sequence[Skill]


@immutable
class Unclear:
    """A step whose words cannot be grounded without the person."""

    need: ClarificationRequest


Intent: TypeAlias = GroundAction | Wanted | Calling | Choosing | Unforeseen | Unclear
Path: TypeAlias = tuple[Hashable, ...]


@immutable
class Descent:
    """From a step to its part of this name: another command, one of its `uses`, or a skill's body in its `scope`."""

    name: Hashable
    command: Command | None = None
    uses: tuple[GroundMethod, ...] = ()
    scope: Scope | None = None


@mutable
class Expansion:
    """Each step is grounded only when it is reached, so a caller may move the `context` on between two intents.

    `body_of` gives what a skill comes to, or `None` if there is nothing to do. It raises `NoPlan`. `trail` leads to the
    step of the latest intent. By their paths, it passes over steps that are `done`, and runs skills in known `scopes`.
    """

    context: Context
    grounder: Callable[[Context, Scope, Sequence[Skill]], Grounder]
    body_of: Callable[[Skill, GroundMethod], Command | None]
    done: Container[Path] = ()
    scopes: Mapping[Path, Scope] = field(default_factory=dict)
    uses_of: Callable[[Grounder, Task], tuple[GroundMethod, ...]] = lambda grounder, task: grounder.uses(task)
    may_branch: Callable[[], bool] = lambda: True
    trail: tuple[Descent, ...] = ()

    @property
    def path(self) -> Path:
        return tuple(descent.name for descent in self.trail)

    def of_command(self, command: Command, scope: Scope, callers: Sequence[Skill]) -> Iterator[Intent]:
        try:
            yield from self._of_command(command, scope, callers)
        except Unsettled as unsettled:
            yield Unclear(unsettled.need)

    def of_part(self, name: Hashable, command: Command, scope: Scope, callers: Sequence[Skill]) -> Iterator[Intent]:
        return self._below(Descent(name, command), self.of_command(command, scope, callers))

    def _below(self, descent: Descent, intents: Iterator[Intent]) -> Iterator[Intent]:
        above = self.trail
        self.trail = (*above, descent)
        try:
            if not self.done or self.path not in self.done:
                yield from intents
        finally:
            self.trail = above

    def _of_command(self, command: Command, scope: Scope, callers: Sequence[Skill]) -> Iterator[Intent]:
        methods, situation = self.context.methods, self.context.situation
        grounder = self.grounder(self.context, scope, callers)
        match command:
            case Task() | Repeat() if restated := methods.restated(scope.filled(command), situation):
                yield from self.of_part("restated", restated, scope, callers)
            case And(steps):
                for number, step in enumerate(steps):
                    yield from self.of_part(number, step, scope, callers)
            case If("if", condition, then, otherwise) if self.may_branch():
                yield Choosing()
                holds = truth(grounder.condition(condition), situation)
                scope.note(grounder.references.mentions)
                if holds is None:
                    yield Unforeseen(command, scope, callers)
                elif branch := then if holds else otherwise:
                    yield from self.of_part(holds, branch, scope, callers)
            case Repeat(body, each=things) if things:
                yield Choosing()
                for id in grounder.references.things(scope.filled(things)):
                    scope.take_turn(scope.filled(things), id)
                    yield from self.of_part((id,), body, scope, callers)
                scope.take_turn(scope.filled(things), None)
            case Achieve(condition):
                wanted = grounder.condition(condition, wanted=True)
                scope.note(grounder.references.mentions)
                yield Wanted(wanted, asked=True)
            case Task() as task if not (
                methods.says(task) or methods.waits(task, situation) or motion_name(task) is not None
            ):
                if any(each.limit not in ("the", "all") for each in find(task, Description)):
                    yield Choosing()
                uses = self.uses_of(grounder, task)
                scope.note(grounder.references.mentions)
                for use in uses:
                    yield from self._below(Descent(use.name, uses=uses), self.of_use(use, callers))
            case _:
                yield Unforeseen(command, scope, callers)

    def of_use(self, use: GroundMethod, callers: Sequence[Skill]) -> Iterator[Intent]:
        match use.method:
            case Skill() if len(callers) >= DEEPEST:
                raise NoPlan(TooMany("skills"))
            case Skill() as skill:
                yield Calling(use)
                if body := self.body_of(skill, use):
                    known = self.scopes.get(self.path) if self.scopes else None
                    scope = known.copy() if known else Scope.of(use)
                    intents = self.of_command(known.body if known else body, scope, (skill, *callers))
                    yield from self._below(Descent("body", scope=scope), intents)
            case GoalTask():
                yield Calling(use)
                before = self.context.situation
                for stage in STAGES if use.method.has_stages else STAGES[:1]:
                    try:
                        yield Wanted(stage_goal(stage, use, before, self.context.situation, self.context.origins))
                    except NoPlan as no_plan:
                        yield Unclear(Stuck(no_plan.failure))
                        return
            case primitive:
                yield GroundAction(primitive, use.ids, values=use.values)
