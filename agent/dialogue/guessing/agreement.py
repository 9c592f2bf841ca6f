"""After a yes-or-no question, a line that says yes and adds nothing contrary is a yes."""

from __future__ import annotations

from showtell.agent.behaviour.compiler import is_standing
from showtell.agent.dialogue.guessing.gist import Gist, Guess, Refusal
from showtell.agent.dialogue.selection.sense import Fit
from showtell.agent.dialogue.turns.exchanges import Ask
from showtell.agent.dialogue.wording import guesses as words
from showtell.agent.dialogue.wording import lines
from showtell.grammar.cues import cues_of
from showtell.grammar.dialogue_acts import Answer, Frame, Query, Signal, Statement, Teach, Timed
from showtell.grammar.frames import Command, If, Not
from showtell.grammar.walking import parts
from showtell.lexicon.forms import plain
from showtell.lexicon.words import is_known

_SHORT = 3
"""In so few words, a line that is not understood is more likely an answer than a new task."""


def guess(gist: Gist, question: Ask) -> Guess | Refusal | None:
    """`None` if the line's own reading stands."""
    reading, pieces = gist.whole.reading, gist.pieces
    if "yes" in cues_of(*plain(gist.text).split()) and gist.frame is not Signal.YES:
        return Guess(Signal.YES)  # "Ya" may be a "you", but not as all of an answer.
    if reading and reading.frame in (Signal.YES, Signal.NO) and not reading.skipped:
        is_misspelt = bool(reading.repairs) and not any(is_known(each.typed) for each in reading.repairs)
        if reading.is_whole or (is_misspelt and len(gist.text.split()) > 1):
            return None
    if reading and reading.is_whole and question.accepts(reading.frame) and gist.whole.sense is Fit.FITS:
        return None
    # The "no" of "whenever there is no label" is not against it.
    after = [*pieces[1:], None]
    is_contrary = any(
        "contrary" in piece and not (piece.words == ("no",) and next_ and (next_.thing or next_.stranger))
        for piece, next_ in zip(pieces, after, strict=False)
        if not any(piece in each.pieces for each in gist.clauses if each.opens_with("condition", "setting", "reason"))
    )
    is_yes = gist.may_have("yes")
    if is_contrary:
        is_torn = Signal.YES in gist.frames[:1] and not all(_is_a_further_move(gist, f) for f in gist.frames[1:])
        return (
            Refusal(f"{words.YES_OR_NO} {question.text}") if is_torn or Signal.NO in gist.frames[1:] * is_yes else None
        )
    if reading and reading.is_whole and any(_is_a_further_move(gist, frame) for frame in gist.frames):
        return None
    names_a_thing = any(piece.thing for piece in pieces)
    if is_yes or Signal.YES in gist.frames[:1]:
        is_habit = "condition" in gist or "setting" in gist or "assenting" in gist
        return Guess(Signal.YES) if is_habit or not names_a_thing else None
    if "assenting" in gist and (not names_a_thing or "condition" in gist):
        is_all = all("assenting" in piece or "courtesy" in piece or "joint" in piece for piece in pieces)
        is_all |= question.text == words.IS_THAT_A_YES or (
            len(gist.clauses[0].pieces) == 1 and len(pieces) <= _SHORT and "assenting" in pieces[0]
        )
        return Guess(Signal.YES, "" if is_all else words.IS_THAT_A_YES)
    is_lost = (
        gist.whole.sense in (Fit.UNKNOWN_TASK, Fit.INCOMPLETE, Fit.NOT_HERE)
        and not names_a_thing
        and len(pieces) <= _SHORT
    )
    return Refusal(f"{lines.NOT_AN_ANSWER} {question.text}") if is_lost else None


def _is_a_further_move(gist: Gist, frame: Frame) -> bool:
    """Whether a move is plainly one of its own, and not the answer said again."""
    command = frame.command if isinstance(frame, Timed) else frame
    if isinstance(command, Command):
        return not (is_standing(command) or any(isinstance(p, If | Not) for p in parts(command))) and gist.is_sound(
            command
        )
    if isinstance(frame, Signal):
        return frame in (Signal.STOP, Signal.PAUSE, Signal.TRY, Signal.CANCEL, Signal.GIVE_UP)
    is_telling = isinstance(frame, Query | Teach) or ("yes" not in gist and "assenting" not in gist)
    return is_telling and gist.whole.sense is Fit.FITS and not isinstance(frame, Answer | Statement) and gist.is_plain
