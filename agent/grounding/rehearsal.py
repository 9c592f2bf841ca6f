"""A whole command played out on a copy of the scene, as far as can be known before anything moves."""

from __future__ import annotations

from collections.abc import Container, Iterator, Mapping, Sequence
from dataclasses import replace

from showtell.agent.grounding.clarification_requests import (
    ClarificationRequest,
    HowTo,
    Missing,
    Stuck,
    TakeInstead,
    Unsensed,
    Unused,
    WhatIs,
)
from showtell.agent.grounding.context import Context
from showtell.agent.grounding.effect_inference import EffectInference
from showtell.agent.grounding.expansion import (
    Calling,
    Descent,
    Expansion,
    Intent,
    Path,
    Unclear,
    Unforeseen,
    Wanted,
)
from showtell.agent.grounding.grounder import Grounder
from showtell.agent.grounding.limits import MOST_CHECKED, MOST_PLANNED_AHEAD
from showtell.agent.grounding.method_index import is_waiting
from showtell.agent.grounding.reference_resolution import Unsettled
from showtell.agent.grounding.scope import Scope
from showtell.agent.grounding.unused_words import accounted_uses, unused_manners
from showtell.agent.planning.failures import Blocked, Forbidden, NoPlan, NothingFits
from showtell.agent.planning.goals import batches, goals
from showtell.agent.planning.ground_actions import GroundAction, GroundMethod, Wait, declared, with_load
from showtell.agent.planning.planner import Plan
from showtell.grammar.frames import And, Command, Description, Holds, Not, Repeat, Task
from showtell.lexicon.immutable import immutable
from showtell.task_memory.skills import Skill


@immutable
class Foreseen:
    """A question that a step will raise. If it comes `at_once`, the step's node puts it before anything is done."""

    need: ClarificationRequest
    trail: tuple[Descent, ...]
    at_once: bool


def rehearsed(command: Command, context: Context) -> Iterator[GroundAction | Wait | Command]:
    """The steps in order, with what cannot be foreseen in its own words. It raises `Unsettled` and `NoPlan`."""
    rehearsal = Rehearsal(Scope(command), context)
    for intent in rehearsal.intents():
        match intent:
            case Unclear(need):
                raise Unsettled(need)
            case Unforeseen(step, scope):
                yield scope.filled(step)
            case _:
                yield from rehearsal.played(intent)


class Rehearsal:
    """One walk through the body of a scope, which it does not change. `done` and `scopes` are the `Expansion`'s."""

    def __init__(
        self, scope: Scope, context: Context, done: Container[Path] = (), scopes: Mapping[Path, Scope] | None = None
    ) -> None:
        self._scope = scope.copy()
        self._walk = Expansion(context, self._grounder, self._body_of, done, scopes or {}, self._uses_of)
        self._planned = 0
        self._begun = False
        self._exact = context.situation.scene.complete
        """Whether the state is the one that the next step will meet."""
        self._closed = context.situation.scene.complete
        """Whether nobody has been waited for, who might bring or take anything."""
        self._revealing = False
        """Whether a step may have brought a thing to light, or done more than it declares."""

    def intents(self) -> Iterator[Intent]:
        return self._walk.of_command(self._scope.body, self._scope, ())

    def played(self, intent: Intent) -> Iterator[GroundAction | Wait]:
        """The moves for an intent, which take the state along. It raises `NoPlan`."""
        walk = self._walk
        if isinstance(intent, GroundAction):
            state = replace(walk.context.state, situation=with_load(walk.context.situation, intent))
            walk.context = replace(walk.context, state=state)
        match intent:
            case Calling(use) if rule := walk.context.rules.against_use(use, walk.context.situation):
                raise NoPlan(Forbidden(rule))
            case GroundAction() if not intent.is_needless(walk.context.situation):
                yield from self._followed(walk.context.planner.prepare(intent, walk.context.state))
            case Wanted(condition):
                for batch in batches(goals(condition, walk.context.situation), walk.context.situation):
                    yield from self._followed(walk.context.planner.achieve(batch, walk.context.state))

    def first_question(self) -> Foreseen | None:
        """The first that a step would raise whatever happens before it."""
        # A branch is known only if it is chosen before anything has happened.
        self._walk.may_branch = lambda: self._exact and not self._begun
        try:
            for number, need in enumerate(self._needs(self.intents())):
                if need or number >= MOST_CHECKED:
                    at_once = not self._begun and not isinstance(need, Unused)
                    return Foreseen(need, self._walk.trail, at_once) if need else None
        except NoPlan:
            pass  # Skills that call each other without end are stopped when they run.
        return None

    def _needs(self, intents: Iterator[Intent]) -> Iterator[ClarificationRequest | None]:
        for intent in intents:
            match intent:
                case Unclear(need):
                    yield need if self._is_certain(need) else None
                    self._begun, self._exact = True, False
                case Unforeseen(Repeat(body, int(times), None, None, None), scope, callers) if times:
                    rules = self._walk.context.rules
                    self._walk.context = replace(self._walk.context, rules=rules.in_a_loop(times))
                    self._begun |= times > 1 and rules.count  # The first lap's node would find nothing wrong.
                    yield from self._needs(self._walk.of_part("lap", body, scope, callers))
                    self._walk.context = replace(self._walk.context, rules=rules)
                    self._exact &= times == 1
                case Unforeseen(step, scope, callers):
                    yield from unused_manners(self._grounder(self._walk.context, scope, callers), step)
                    self._pass_over(step)
                    # A timed loop has a first lap, whose verbs must be known.
                    if isinstance(step, Repeat) and step.seconds and not is_waiting(step.body):
                        needs = self._needs(self._walk.of_part("lap", step.body, scope, callers))
                        yield from (need for need in needs if isinstance(need, HowTo))
                case _:
                    yield self._obstacle(intent)
                    if isinstance(intent, Calling) and (own := declared(intent.use.method)) and own.interaction:
                        self._begun = True
                        if own.interaction in ("ask", "follow"):  # The rest turns on what the person does.
                            self._exact = self._closed = False

    def _obstacle(self, intent: Intent) -> Stuck | None:
        if self._exact and isinstance(intent, GroundAction | Wanted):
            self._planned += 1
        self._exact &= self._planned <= MOST_PLANNED_AHEAD
        moved = False
        try:
            for number, _ in enumerate(self.played(intent) if self._exact else ()):
                moved = True
                if number >= MOST_CHECKED:
                    self._exact = False
                    break
        except NoPlan as no_plan:
            trouble, inference = no_plan.failure, EffectInference(self._walk.context)
            if not isinstance(trouble, Blocked) or not (
                self._revealing or any(inference.skills_for(trouble.needed, ()))
            ):
                return Stuck(trouble)
            self._exact = False
        self._begun |= moved or (not self._exact and isinstance(intent, GroundAction | Wanted))
        self._exact &= not (moved and self._walk.context.situation.domain.sensed)
        if isinstance(intent, GroundAction):
            opens = any(isinstance(each, Holds) and each.relation == "open" for each in intent.effects)
            self._revealing |= opens or not intent.changes
        return None

    def _pass_over(self, step: Command) -> None:
        if isinstance(step, Not):
            return
        self._begun = self._revealing = True
        if isinstance(step, Task) and self._walk.context.methods.says(step):
            return
        self._exact = False
        self._closed &= isinstance(step, Repeat) and step == Repeat(step.body, seconds=step.seconds)

    def _is_certain(self, need: ClarificationRequest) -> bool:
        match need:
            case Unsensed():
                return False
            case _ if not self._begun:
                return True
            case HowTo() | Unused(kind="style" | "purpose" | "way"):
                return True
            case Missing(_, prep, type):
                return self._exact or bool(prep or type)  # What is held by then may be the object.
            case WhatIs(term) | TakeInstead(term) | Stuck(NothingFits(term)):
                step = self._step()
                may_turn_up = self._revealing and not (
                    isinstance(step, Task) and step.object and term in [role.object for role in step.roles]
                )
                lasting = isinstance(term, Description) and not self._walk.context.situation.fitting(
                    Description(term.noun)
                )
                return self._closed and not may_turn_up and (self._exact or lasting)
        return self._exact

    def _step(self) -> Command:
        for descent in reversed(self._walk.trail):
            if command := descent.scope.body if descent.scope else descent.command:
                return command
        return self._scope.body

    def _grounder(self, context: Context, scope: Scope, callers: Sequence[Skill]) -> Grounder:
        recent = (*reversed(self._scope.mentions.items()), *context.recent)
        return EffectInference(replace(context, recent=recent)).grounder(scope, callers)

    def _uses_of(self, grounder: Grounder, task: Task) -> tuple[GroundMethod, ...]:
        return accounted_uses(grounder, task, self._walk.context.origins)

    def _body_of(self, skill: Skill, use: GroundMethod) -> And | None:
        return None if self._exact and EffectInference(self._walk.context).is_done(use) else skill.body

    def _followed(self, plan: Plan) -> Iterator[GroundAction | Wait]:
        for step, state in zip(plan.steps, plan.states, strict=True):
            context = self._walk.context
            taken = step.ids.values() if isinstance(step, GroundAction) and step.primitive.grasps else ()
            origins = {**context.origins, **{id: context.situation.scene.things[id] for id in taken}}
            self._walk.context = replace(context, state=state, origins=origins)
            yield step
