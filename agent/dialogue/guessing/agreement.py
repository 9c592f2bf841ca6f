"""After a yes-or-no question, a line that says yes and adds nothing contrary is a yes."""

from __future__ import annotations

from itertools import pairwise

from showtell.agent.behaviour.compiler import is_standing
from showtell.agent.dialogue.guessing.gist import Gist, Guess, Rejection
from showtell.agent.dialogue.selection.sense import Fit
from showtell.agent.dialogue.turns.exchanges import Ask
from showtell.agent.dialogue.wording import guesses as words
from showtell.agent.dialogue.wording import lines
from showtell.grammar.cues import cues_of, undrawn
from showtell.grammar.dialogue_acts import Answer, Frame, Query, Signal, Statement, Teach, Timed
from showtell.grammar.frames import Command, If, Not
from showtell.grammar.walking import parts
from showtell.lexicon.forms import plain
from showtell.lexicon.words import is_known

_SHORT = 3
"""In so few words, a line that is not understood is more likely an answer than a new task."""


def guess(gist: Gist, question: Ask) -> Guess | Rejection | None:
    if "yes" in cues_of(*map(undrawn, plain(gist.text).split())) and gist.frame is not Signal.YES:
        return Guess(Signal.YES)  # "Ya" may be a "you", but not as all of an answer.
    if _is_read_as_an_answer(gist, question):
        return None
    opens_with_yes, says_yes = Signal.YES in gist.frames[:1], gist.may_have("yes")
    if _is_contrary(gist):
        takes_it_back = opens_with_yes and not all(_is_a_further_move(gist, each) for each in gist.frames[1:])
        says_both = says_yes and Signal.NO in gist.frames[1:]
        return Rejection(f"{words.YES_OR_NO} {question.text}") if takes_it_back or says_both else None
    if gist.whole.reading and gist.whole.reading.is_whole and any(_is_a_further_move(gist, f) for f in gist.frames):
        return None
    if says_yes or opens_with_yes:
        # A thing is named either to say again what is agreed to, "whenever the tag is gone", or to change it.
        return Guess(Signal.YES) if gist.has("condition", "setting", "assenting") or not gist.things else None
    if "assenting" in gist and (not gist.things or "condition" in gist):
        is_sure = question.text == words.IS_THAT_A_YES or _only_assents(gist)
        return Guess(Signal.YES, "" if is_sure else words.IS_THAT_A_YES)
    is_lost = gist.whole.sense in (Fit.UNKNOWN_TASK, Fit.INCOMPLETE, Fit.NOT_HERE)
    is_short = not gist.things and len(gist.pieces) <= _SHORT
    return Rejection(f"{lines.NOT_AN_ANSWER} {question.text}") if is_lost and is_short else None


def _is_read_as_an_answer(gist: Gist, question: Ask) -> bool:
    reading = gist.whole.reading
    if reading is None or reading.skipped:
        return False
    if reading.frame in (Signal.YES, Signal.NO):
        is_misspelt = bool(reading.repairs) and not any(is_known(each.typed) for each in reading.repairs)
        if reading.is_whole or (is_misspelt and len(gist.text.split()) > 1):
            return True
    return reading.is_whole and question.accepts(reading.frame) and gist.whole.sense is Fit.FITS


def _is_contrary(gist: Gist) -> bool:
    """Whether a word speaks against the question. The "no" of "there is no label" does not, nor one in a condition."""
    pieces = gist.pieces
    aside = [
        piece for each in gist.clauses if each.opens_with("condition", "setting", "reason") for piece in each.pieces
    ]
    aside += [each for each, after in pairwise(pieces) if each.words == ("no",) and (after.thing or after.absent)]
    return any("contrary" in piece and piece not in aside for piece in pieces)


def _only_assents(gist: Gist) -> bool:
    """Whether the line has nothing but assent, or is short and has that as a first clause of its own."""
    pieces = gist.pieces
    opens_so = len(pieces) <= _SHORT and len(gist.clauses[0].pieces) == 1 and "assenting" in pieces[0]
    return opens_so or all(piece.has("assenting", "courtesy", "joint") for piece in pieces)


def _is_a_further_move(gist: Gist, frame: Frame) -> bool:
    """Whether a move is plainly one of its own, and not the answer said again."""
    command = frame.command if isinstance(frame, Timed) else frame
    if isinstance(command, Command):
        is_a_habit = is_standing(command) or any(isinstance(part, If | Not) for part in parts(command))
        return not is_a_habit and gist.is_sound(command)
    if isinstance(frame, Signal):
        return frame in (Signal.STOP, Signal.PAUSE, Signal.TRY, Signal.CANCEL, Signal.GIVE_UP)
    is_its_own = isinstance(frame, Query | Teach) or not gist.has("yes", "assenting")
    return is_its_own and gist.whole.sense is Fit.FITS and not isinstance(frame, Answer | Statement) and gist.is_plain
