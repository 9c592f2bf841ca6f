"""What a step or a skill would bring about, inferred from its steps where that is sound."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from itertools import permutations

from showtell.agent.grounding.context import Context
from showtell.agent.grounding.expansion import Calling, Expansion, Intent, Unforeseen, Wanted
from showtell.agent.grounding.grounder import Grounder
from showtell.agent.grounding.methods import value_types
from showtell.agent.grounding.reference_resolution import ReferenceResolver, Unsettled
from showtell.agent.grounding.scope import Scope
from showtell.agent.planning.failures import NoPlan
from showtell.agent.planning.goals import goals, subject
from showtell.agent.planning.ground_actions import GroundAction, GroundMethod
from showtell.grammar.frames import Achieve, AnyOf, Command, Condition, Or, Ref
from showtell.grammar.walking import find
from showtell.lexicon.immutable import immutable
from showtell.task_memory.conditions import all_of, conflict, implies
from showtell.task_memory.domain import GoalTask
from showtell.task_memory.primitives import Primitive
from showtell.task_memory.skills import Skill
from showtell.task_memory.truth import truth, unfolded

_MOST_INFERRED_STEPS = 500


@immutable
class _Deed:
    """One step's effect, and the conditions that the step needs. An effect that was `asked` for may be passing."""

    effect: Condition
    needs: tuple[Condition, ...] = ()
    asked: bool = False


class _NotKnown(Exception):
    """The steps do something that is no state, or that depends on a choice."""


class EffectInference:
    """Answers for one context, and changes nothing."""

    def __init__(self, context: Context) -> None:
        self._context = context
        self._situation = context.situation
        self._walk = Expansion(context, _definite, lambda skill, use: Achieve(skill.goal) if skill.goal else skill.body)

    def grounder(self, scope: Scope, callers: Sequence[Skill] = ()) -> Grounder:
        """One that picks, among things that the words do not tell apart, those for which the work is still to do."""
        references = ReferenceResolver(self._situation, scope, self._context.recent)
        return Grounder(
            references, self._context.methods, callers, self.is_done, self.is_workable, self._context.origins
        )

    def effects(self, use: GroundMethod) -> Condition | None:
        """What holds once a use is over. `None` if there is more to it than a state, as with ringing a bell."""
        return self._inferred(self._walk.of_use(use, ()))

    def outcome(self, command: Command, scope: Scope, callers: Sequence[Skill]) -> Condition | None:
        """Likewise for a step."""
        return self._inferred(self._walk.of_command(command, scope.copy(), callers))

    def is_done(self, use: GroundMethod) -> bool:
        effects = self.effects(use)
        return bool(effects and truth(effects, self._situation))

    def is_workable(self, use: GroundMethod) -> bool:
        if not isinstance(use.method, Primitive):
            return not self._context.rules.against_use(use, self._situation)
        try:
            self._context.planner.check_action(
                GroundAction(use.method, use.ids, values=use.values), self._context.state
            )
        except NoPlan:
            return False
        return True

    def skills_for(self, goal: Condition, callers: Sequence[Skill]) -> Iterator[GroundMethod]:
        """The taught skills that would make a goal true, for where no plan of primitives does."""
        ids = [ref.id for ref in find(goal, Ref) if ref.id in self._situation.scene.things]
        for skill in self._context.methods.skills:
            names = sorted(skill.parameters)
            is_usable = skill not in callers and skill.parameters.isdisjoint(value_types(skill))
            for chosen in permutations(ids, len(names)) if is_usable else ():
                use = GroundMethod(skill, dict(zip(names, chosen, strict=True)))
                effects = self.effects(use)
                if effects and implies(effects, goal) and (skill.goal or self._steps_work(use)):
                    yield use

    def _steps_work(self, use: GroundMethod) -> bool:
        """Whether a skill's own steps have plans, so that it would not get stuck just where the planner did."""
        state = self._context.state
        try:
            for deed in self._deeds(self._walk.of_use(use, ())):
                plan = self._context.planner.achieve(goals(deed.effect, state.situation), state)
                state = plan.states[-1] if plan.steps else state
        except (NoPlan, _NotKnown, Unsettled):
            return False
        return True

    def _inferred(self, intents: Iterable[Intent]) -> Condition | None:
        try:
            return _net(list(self._deeds(intents)))
        except (_NotKnown, Unsettled, NoPlan):
            return None

    def _deeds(self, intents: Iterable[Intent]) -> Iterator[_Deed]:
        situation = self._situation
        for number, intent in enumerate(intents):
            match intent:
                case _ if number > _MOST_INFERRED_STEPS:
                    raise _NotKnown
                case GroundAction(primitive) if not primitive.is_repeatable:
                    needs = tuple(
                        c for needed in intent.preconditions for c in unfolded(needed, situation) or (needed,)
                    )
                    yield from (_Deed(situation.canonical(effect), needs) for effect in intent.effects)
                case Wanted(condition, asked):
                    yield from (
                        _Deed(goal, asked=asked) for goal in (goals(condition, situation) if asked else (condition,))
                    )
                case Unforeseen(Or(steps, None), scope, callers):
                    ways = (self._deeds(self._walk.of_command(step, scope, callers)) for step in steps)
                    yield _Deed(AnyOf(tuple(_net(list(deeds)) for deeds in ways)))
                case Calling(GroundMethod(GoalTask(own))) if own.interaction:
                    raise _NotKnown
                case Calling():
                    pass
                case _:
                    raise _NotKnown


def _definite(context: Context, scope: Scope, callers: Sequence[Skill]) -> Grounder:
    return Grounder(ReferenceResolver(context.situation, scope, context.recent), context.methods, callers)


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
    return all_of(lasting)


def supersedes(later: Condition, earlier: Condition) -> bool:
    """Whether a later state takes the place of an earlier one: they conflict, or they place the same thing."""
    if later == earlier or {ref.id for ref in find(later, Ref)}.isdisjoint(ref.id for ref in find(earlier, Ref)):
        return False
    return conflict(later, earlier) or (subject(later) is not None and subject(later) == subject(earlier))
