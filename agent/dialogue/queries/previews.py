"""What the robot would do for a command, in words."""

from __future__ import annotations

from collections.abc import Iterable, Iterator

from showtell.agent.behaviour.jobs import Job
from showtell.agent.dialogue.turns.state import DialogueState
from showtell.agent.dialogue.wording import failures, reports
from showtell.agent.grounding.clarification_requests import HowTo, Stuck, Unsensed
from showtell.agent.grounding.reference_resolution import Unsettled
from showtell.agent.grounding.rehearsal import rehearsed
from showtell.agent.grounding.scope import Scope
from showtell.agent.planning.failures import NoPlan
from showtell.agent.planning.ground_actions import Wait
from showtell.grammar.frames import Command
from showtell.task_memory.skills import Rule


def deeds(talk: DialogueState, command: Command, rules: Iterable[Rule] = ()) -> Iterator[str]:
    """As far as can be known beforehand. A loop, a wait or a choice is given in its own words."""
    say = talk.words
    try:
        for step in rehearsed(command, talk.runtime.context(Job(Scope(command), rules=list(rules)))):
            yield reports.WOULD_WAIT.format(say.clause(step.purpose)) if isinstance(step, Wait) else say.do(step)
    except NoPlan as no_plan:
        yield reports.WOULD_BE_STUCK.format(failures.cause(say, no_plan.failure))
    except Unsettled as unsettled:
        match unsettled.need:
            case Stuck(trouble):
                yield reports.WOULD_BE_STUCK.format(failures.cause(say, trouble))
            case HowTo(task):
                yield reports.WOULD_ASK_HOW.format(say.do(task))
            case Unsensed(goal):
                yield reports.WOULD_FIND_OUT.format(say.clause(goal))
            case need:
                term = getattr(need, "term", None)
                yield reports.WOULD_ASK.format(say.term(term) if term else say.doing(command))
