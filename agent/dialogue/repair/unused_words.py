"""Words that would shape nothing: the robot says that it leaves them aside, or asks where they may matter."""

from __future__ import annotations

from typing import assert_never

from showtell.agent.behaviour import operations
from showtell.agent.behaviour.jobs import Step
from showtell.agent.dialogue.reference.anaphora import AnaphoraResolver
from showtell.agent.dialogue.reference.clarification import as_answer, rewrite
from showtell.agent.dialogue.tasks.prohibitions import against_manner
from showtell.agent.dialogue.teaching.lessons import how_to
from showtell.agent.dialogue.turns.exchanges import AGREEING, Ask, Exchange, confirm
from showtell.agent.dialogue.turns.state import DialogueState
from showtell.agent.dialogue.wording import lines, unused
from showtell.agent.grounding.clarification_requests import HowTo, Unused
from showtell.agent.grounding.unused_words import without
from showtell.grammar.dialogue_acts import Signal
from showtell.grammar.frames import Command, Role, Task, Term
from showtell.grammar.walking import replaced

_GO_ON = (*AGREEING, Signal.SKIP)


def account_for(talk: DialogueState, need: Unused, step: Step) -> Exchange[None]:
    """Takes the words out of the run, so that they come up once, and accounts of it tell what was done."""
    rest = need.instead if isinstance(need.instead, Command) else without(step.command, need.part)
    text = unused.worded(talk.words, need, step.scope.filled(rest))
    task = step.scope.filled(step.command)
    if isinstance(task, Task) and isinstance(need.part, str) and (rule := against_manner(talk, task, need.part)):
        talk.say(lines.AGAINST_A_RULE.format(talk.words.do(task), talk.words.rule(rule)))
        talk.agenda.drop(step.job)
        return
    match need.kind:
        case "style" | "purpose" | "spot" | "quality":
            if text not in talk.journal.last_turn():
                talk.say(text)
            _go_on(talk, need, step)
        case "exception":
            yield from _exception(talk, need, step, text)
        case "way" | "share" | "load" | "example":
            if (yield from confirm(text)):
                _go_on(talk, need, step)
            else:
                yield from _declined(talk, need, step)
        case _:
            assert_never(need.kind)


def _go_on(talk: DialogueState, need: Unused, step: Step) -> None:
    if isinstance(need.instead, Command):
        operations.replace_step(talk.agenda, step, need.instead)
    elif need.about and need.instead:
        rewrite(talk, step, need.about, need.instead)
    else:
        operations.replace_body(talk.agenda, step, without(step.scope.body, need.part))


def _declined(talk: DialogueState, need: Unused, step: Step) -> Exchange[None]:
    """The way to use a tool can be taught."""
    if need.kind == "way" and isinstance(need.part, Role) and isinstance(step.command, Task):
        yield from how_to(talk, HowTo(step.scope.filled(step.command)), step)
    else:
        talk.drop(step.job)


def _exception(talk: DialogueState, need: Unused, step: Step, text: str) -> Exchange[None]:
    frame = yield Ask("which", text, lambda said: said in (*_GO_ON, Signal.NO) or bool(as_answer(said)), ("go on",))
    if (answer := as_answer(frame)) and need.about:
        rewrite(talk, step, need.about, AnaphoraResolver(talk).resolved(answer.term))
    elif frame is Signal.NO:
        talk.drop(step.job)
    elif isinstance(need.instead, Term):
        operations.replace_body(talk.agenda, step, replaced(step.scope.body, need.part, Role("except", need.instead)))
    else:
        operations.replace_body(talk.agenda, step, without(step.scope.body, need.part))
