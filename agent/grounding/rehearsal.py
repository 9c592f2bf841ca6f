"""A whole command played out on a copy of the scene, as far as can be known before anything moves."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace

from showtell.agent.grounding.context import Context
from showtell.agent.grounding.effect_inference import EffectInference
from showtell.agent.grounding.expansion import Calling, Expansion, Unforeseen, Wanted
from showtell.agent.grounding.scope import Scope
from showtell.agent.planning.failures import Forbidden, NoPlan
from showtell.agent.planning.goals import batches, goals
from showtell.agent.planning.ground_actions import GroundAction, Wait
from showtell.agent.planning.planner import Plan
from showtell.grammar.frames import Command


def rehearsed(
    command: Command, context: Context, scope: Scope | None = None
) -> Iterator[GroundAction | Wait | Command]:
    """The steps in order, with what cannot be foreseen in its own words. It raises `Unsettled` and `NoPlan`."""
    walk = Expansion(
        context,
        lambda now, scope, callers: EffectInference(now).grounder(scope, callers),
        lambda skill, use: None if EffectInference(walk.context).is_done(use) else skill.body,
    )

    def followed(plan: Plan) -> Iterator[GroundAction | Wait]:
        if plan.steps:
            walk.context = replace(walk.context, state=plan.states[-1])
        return iter(plan.steps)

    for intent in walk.of_command(command, scope or Scope(command), ()):
        match intent:
            case Calling(use) if rule := context.rules.against_use(use, walk.context.situation):
                raise NoPlan(Forbidden(rule))
            case GroundAction() if not intent.is_needless(walk.context.situation):
                yield from followed(context.planner.prepare(intent, walk.context.state))
            case Wanted(condition):
                for batch in batches(goals(condition, walk.context.situation), walk.context.situation):
                    yield from followed(context.planner.achieve(batch, walk.context.state))
            case Unforeseen(step, its_scope):
                yield its_scope.filled(step)
