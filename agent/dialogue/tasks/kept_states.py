"""An order that a standing "keep it so" would undo at once."""

from __future__ import annotations

from collections.abc import Iterator

from showtell.agent.behaviour import operations
from showtell.agent.behaviour.jobs import Job
from showtell.agent.behaviour.standing_orders import StandingOrder
from showtell.agent.dialogue.reference.anaphora import AnaphoraResolver
from showtell.agent.dialogue.turns.exchanges import Exchange, confirm
from showtell.agent.dialogue.turns.state import DialogueState
from showtell.agent.dialogue.wording import lines
from showtell.agent.grounding.scope import Scope
from showtell.grammar.frames import Achieve, Condition, If, Ref, Task, Term
from showtell.grammar.terms import antecedent
from showtell.grammar.walking import rewritten
from showtell.task_memory.conditions import conjuncts, denied
from showtell.task_memory.truth import truth


def may_go_ahead(talk: DialogueState, task: Task) -> Exchange[bool]:
    """If the person agrees, the standing order ends."""
    if not (found := _undoing(talk, task)):
        return True
    order, state = found
    if not (yield from confirm(lines.AGAINST_A_KEPT_STATE.format(talk.words.clause(state), talk.words.do(task)))):
        talk.say(lines.OKAY)
        return False
    operations.cancel_orders(talk.runtime, [order])
    return True


def _undoing(talk: DialogueState, said: Task) -> tuple[StandingOrder, Condition] | None:
    keeping = list(_kept_states(talk))
    if not keeping:
        return None
    task = AnaphoraResolver(talk).resolved(said)
    outcome = talk.runtime.inference(Job(Scope(task))).outcome(task, Scope(task), ())
    made = conjuncts(outcome) if outcome else ()
    return next(
        ((order, kept) for order, kept in keeping if denied(kept) in made and truth(kept, talk.situation)), None
    )


def _kept_states(talk: DialogueState) -> Iterator[tuple[StandingOrder, Condition]]:
    for order in talk.runtime.orders:
        match order.command:
            case If("whenever", _, Achieve(state)) if not (order.held or order.when_idle):
                yield order, talk.situation.canonical(_of_its_things(talk, state))


def _of_its_things(talk: DialogueState, state: Condition) -> Condition:
    def one(part: object) -> Ref | None:
        things = talk.situation.fitting(antecedent(part)) if isinstance(part, Term) else []
        return Ref(things[0].id) if len(things) == 1 else None

    return rewritten(state, one)
