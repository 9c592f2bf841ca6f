"""What a step or a skill would bring about, inferred from its steps where that is sound."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import permutations

from showtell.agent.behaviour.jobs import Job, Step
from showtell.agent.behaviour.runtime import Runtime
from showtell.agent.grounding.grounder import Grounder
from showtell.agent.grounding.reference_resolution import ReferenceResolver, Unsettled
from showtell.agent.grounding.scope import Scope
from showtell.agent.planning.goals import goals, subject
from showtell.agent.planning.ground_actions import Aim, GroundAction, GroundMethod
from showtell.agent.planning.planner import NoPlan, Planner
from showtell.grammar.frames import Achieve, AllOf, And, AnyOf, Command, Condition, Description, Or, Ref, Task
from showtell.grammar.walking import find
from showtell.task_memory.conditions import canonical, conflict, implies
from showtell.task_memory.primitives import Primitive
from showtell.task_memory.skills import Skill
from showtell.task_memory.truth import truth, unfolded

_MOST_INFERRED_STEPS = 500
_DEEPEST = 8


@dataclass(frozen=True, slots=True)
class _Deed:
    """One step's effect, and the conditions that the step needs. An effect that was `asked` for may be passing."""

    effect: Condition
    needs: tuple[Condition, ...] = ()
    asked: bool = False


class _NotKnown(Exception):
    """The steps do something that is no state, or that depends on a choice."""


class EffectInference:
    """Answers for the present situation, and changes nothing."""

    def __init__(self, runtime: Runtime, job: Job) -> None:
        self._runtime = runtime
        self._job = job
        self._situation = runtime.situation
        self._methods = runtime.methods_for(job)
        self._steps = 0

    def grounder(self, scope: Scope, callers: Sequence[Skill] = ()) -> Grounder:
        references = ReferenceResolver(self._situation, scope, self._runtime.recent)
        return Grounder(references, self._methods, callers, self.is_done, self.is_workable)

    def planner(self) -> Planner:
        return Planner(self._methods.primitives, self._runtime.rules_for(self._job))

    def effects(self, use: GroundMethod) -> Condition | None:
        """What holds once a use is over. `None` if there is more to it than a state, as with ringing a bell."""
        self._steps = 0
        try:
            return self._net(list(self._of_use(use, ())))
        except (_NotKnown, Unsettled):
            return None

    def outcome(self, step: Step) -> Condition | None:
        """Likewise for a step."""
        self._steps = 0
        try:
            return self._net(list(self._of_command(step.command, self._definite(step.scope, step.callers))))
        except (_NotKnown, Unsettled):
            return None

    def is_done(self, use: GroundMethod) -> bool:
        effects = self.effects(use)
        return bool(effects and truth(effects, self._situation))

    def is_workable(self, use: GroundMethod) -> bool:
        if not isinstance(use.method, Primitive):
            return not self._runtime.rules_for(self._job).against_use(use, self._situation)
        try:
            self.planner().prepare(GroundAction(use.method, use.ids), self._situation)
        except NoPlan:
            return False
        return True

    def skills_for(self, goal: Condition, callers: Sequence[Skill]) -> Iterator[GroundMethod]:
        """The taught skills that would make a goal true, for where no plan of primitives does."""
        ids = [ref.id for ref in find(goal, Ref) if ref.id in self._situation.scene.things]
        for skill in self._methods.skills:
            names = sorted(skill.parameters)
            for chosen in permutations(ids, len(names)) if skill not in callers else ():
                use = GroundMethod(skill, dict(zip(names, chosen, strict=True)))
                effects = self.effects(use)
                if effects and implies(effects, goal) and (skill.goal or self._steps_work(use)):
                    yield use

    def _steps_work(self, use: GroundMethod) -> bool:
        """Whether a skill's own steps have plans, so that it would not get stuck just where the planner did."""
        situation = self._situation
        try:
            for deed in self._of_use(use, ()):
                for move in self.planner().achieve(deed.effect, situation):
                    situation = situation.after(move.effects)
        except (NoPlan, _NotKnown, Unsettled):
            return False
        return True

    def _definite(self, scope: Scope, callers: Sequence[Skill]) -> Grounder:
        return Grounder(ReferenceResolver(self._situation, scope, self._runtime.recent), self._methods, callers)

    def _of_use(self, use: GroundMethod, callers: Sequence[Skill]) -> Iterator[_Deed]:
        self._steps += 1
        if self._steps > _MOST_INFERRED_STEPS or len(callers) > _DEEPEST:
            raise _NotKnown
        match use.method:
            case Primitive() as primitive if primitive.effects:
                move = GroundAction(primitive, use.ids)
                needs = tuple(
                    c for needed in move.preconditions for c in unfolded(needed, self._situation) or (needed,)
                )
                yield from (_Deed(canonical(effect), needs) for effect in move.effects)
            case Aim(_, goal):
                yield _Deed(goal(use.ids, self._runtime.origins))
            case Skill() as skill:
                grounder = self._definite(Scope(skill.body, skill, dict(use.ids)), (skill, *callers))
                yield from self._of_command(Achieve(skill.goal) if skill.goal else skill.body, grounder)
            case _:
                raise _NotKnown

    def _of_command(self, command: Command, grounder: Grounder) -> Iterator[_Deed]:
        match command:
            case Task() if all(each.limit in ("the", "all") for each in find(command, Description)):
                for use in grounder.uses(command):
                    yield from self._of_use(use, grounder.callers)
            case Achieve(condition):
                wanted = grounder.condition(condition, wanted=True)
                yield from (_Deed(goal, asked=True) for goal in goals(wanted, self._situation))
            case And(steps):
                for step in steps:
                    yield from self._of_command(step, grounder)
            case Or(steps):
                yield _Deed(AnyOf(tuple(self._net(list(self._of_command(step, grounder))) for step in steps)))
            case _:
                raise _NotKnown

    @staticmethod
    def _net(deeds: list[_Deed]) -> Condition:
        """The effects that last.

        Opening the fridge to put the milk in is a means, so its undoing is no loss. Opening it only to close it again
        is what the person wanted to happen, and then no state says that the task is done.
        """
        lasting = []
        for index, deed in enumerate(deeds):
            later = deeds[index + 1 :]
            undoer = next((n for n, other in enumerate(later) if supersedes(other.effect, deed.effect)), None)
            if undoer is None:
                lasting.append(deed.effect)
            elif not deed.asked and not any(deed.effect in other.needs for other in later[: undoer + 1]):
                raise _NotKnown
        return lasting[0] if len(lasting) == 1 else AllOf(tuple(lasting))


def supersedes(later: Condition, earlier: Condition) -> bool:
    """Whether a later state takes the place of an earlier one: they conflict, or they place the same thing."""
    if later == earlier or {ref.id for ref in find(later, Ref)}.isdisjoint(ref.id for ref in find(earlier, Ref)):
        return False
    return conflict(later, earlier) or (subject(later) is not None and subject(later) == subject(earlier))
