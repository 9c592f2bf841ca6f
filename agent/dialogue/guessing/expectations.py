"""Which guess the state of the dialogue calls for, and the question by which a guess is read back."""

from __future__ import annotations

from showtell.agent.dialogue.guessing import agreement, lessons, openings
from showtell.agent.dialogue.guessing.gist import Gist, Guess, Refusal
from showtell.agent.dialogue.guessing.helping import Help
from showtell.agent.dialogue.turns.exchanges import Ask, Exchange, confirm
from showtell.agent.dialogue.turns.stack import OpenExchange
from showtell.agent.dialogue.turns.state import DialogueState
from showtell.agent.dialogue.wording import lines
from showtell.agent.grounding.clarification_requests import Stuck
from showtell.grammar.dialogue_acts import Frame, Signal


def guess(gist: Gist, top: OpenExchange | None) -> Guess | Refusal | None:
    """`None` if the line is to be taken as the grammar reads it."""
    question = top.waiting if top else None
    if not isinstance(question, Ask):
        return openings.guess(gist) if top is None else None
    if question.kind in ("how", "show"):
        return lessons.guess(gist, question)
    if question.kind == "confirm":
        return agreement.guess(gist, question)
    if top and top.asked and isinstance(need := top.asked.need, Stuck) and "skip it" in question.options:
        return Help(gist, question, need.trouble, top.asked.step).guess()
    return None


def read_back(talk: DialogueState, guess: Guess, as_read: Frame | None) -> Exchange[Frame | None]:
    """The guess if the person agrees to it. If not, the line `as_read`, if that is plain enough to go by."""
    heard = talk.heard
    agrees = yield from confirm(guess.question)
    talk.heard = heard
    if not agrees and as_read is None and guess.frame is not Signal.YES:
        talk.say(lines.SAY_IT_AGAIN)
    return guess.frame if agrees else Signal.NO if guess.frame is Signal.YES else as_read
