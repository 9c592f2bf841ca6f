"""Which guess the state of the dialogue calls for, and the question by which a guess is read back."""

from __future__ import annotations

from showtell.agent.dialogue.guessing import agreement, helping, lessons, openings
from showtell.agent.dialogue.guessing.gist import Gist, Guess, Rejection
from showtell.agent.dialogue.guessing.stuck_steps import StuckStep
from showtell.agent.dialogue.selection.sense import Fit
from showtell.agent.dialogue.turns.exchanges import Ask, Exchange, confirm
from showtell.agent.dialogue.turns.stack import OpenExchange
from showtell.agent.dialogue.wording import guesses as words
from showtell.agent.dialogue.wording import lines
from showtell.agent.dialogue.wording.showing import WHAT_WAS_THAT
from showtell.agent.grounding.clarification_requests import Stuck
from showtell.grammar.dialogue_acts import Frame, Signal, Teach, Timed
from showtell.grammar.frames import Command

_MOST_WORDS = 60
"""Nothing is guessed of a longer line."""


def guess(gist: Gist, top: OpenExchange | None) -> Guess | Rejection | None:
    """`None` if the line is to be taken as the grammar reads it."""
    question = top.waiting if top else None
    if len(gist.text.split()) > _MOST_WORDS:
        return None
    if not isinstance(question, Ask):
        return openings.guess(gist) if top is None else None
    if question.kind in ("how", "show"):
        return lessons.guess(gist, question)
    if question.kind == "confirm":
        return agreement.guess(gist, question)
    if question.text in (lines.WHICH_TASK, WHAT_WAS_THAT):
        return openings.name(gist, question)
    if top and top.asked and isinstance(need := top.asked.need, Stuck) and "skip it" in question.options:
        return helping.guess(StuckStep(gist, need.trouble, top.asked.step), question)
    return None


def read_back(gist: Gist, guess: Guess) -> Exchange[Frame | None]:
    """The guess if the person agrees to it. If not, a plain order is taken as it was said."""
    talk, heard = gist.talk, gist.talk.heard
    agrees = yield from confirm(guess.question or lines.HEARD.format(heard), lapse=words.NOT_TAKEN.format(heard))
    talk.heard = heard
    if agrees:
        return guess.frame
    if guess.frame is Signal.YES:
        return Signal.NO
    if gist.frame is Signal.CANCEL:
        return gist.frame
    is_an_order = isinstance(gist.frame, Command | Timed) or (isinstance(gist.frame, Teach) and bool(talk.drafts))
    if gist.is_plain and is_an_order and gist.whole.sense in (Fit.FITS, Fit.UNKNOWN_TASK):
        return gist.frame
    talk.say(lines.SAY_IT_AGAIN)
    return None
