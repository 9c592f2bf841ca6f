"""A call of a taught task that the grammar has misread, or has lost among other words."""

from __future__ import annotations

from dataclasses import replace
from itertools import dropwhile

from showtell.agent.dialogue.guessing.gist import Gist, Guess
from showtell.agent.dialogue.guessing.task_names import (
    DO,
    only_calls,
    task_named,
)
from showtell.agent.dialogue.reference.frame_matching import same_thing
from showtell.agent.dialogue.teaching.skills import variants
from showtell.agent.dialogue.wording import guesses as words
from showtell.grammar.cues import Clause, Piece
from showtell.grammar.dialogue_acts import Query, Signal
from showtell.grammar.frames import Task
from showtell.grammar.remarks.line import commonest


def misread_call(gist: Gist) -> Guess | None:
    """For a line that makes sense as it is read, but is likelier a call."""
    return _noun_call(gist) or _call_with_a_late_adjective(gist)


def call_among_chatter(gist: Gist) -> Guess | None:
    """A taught task that is one clause of a line, where the others name nothing: "now you try. Serve tea."."""
    talk, methods = gist.talk, gist.talk.runtime.methods
    is_a_remark = gist.frame is Signal.REMARK and not gist.may_have("calling")
    if not methods.skills or is_a_remark or gist.may_have("denial", "condition", "teaching"):
        return None

    def is_taught(piece: Piece) -> bool:
        return methods.is_taught(piece.words[0])

    for clause in gist.clauses:
        others = [other for other in gist.clauses if other is not clause]
        said = list(dropwhile(lambda piece: not is_taught(piece) and only_calls(piece), clause.pieces))
        if said and is_taught(said[0]) and len(said) < len(gist.pieces):
            call = gist.read(gist.typed(said))
        else:
            call = gist.read(f"{DO} {gist.typed(said)}") if said and methods.is_taught(DO) else None
        is_alone = not any(other.things or may_be_an_order(other) for other in others)
        if is_alone and isinstance(call, Task) and methods.is_taught(call.verb) and gist.is_sound(call):
            is_plain = all(only_calls(piece) for other in others for piece in other.pieces)
            return Guess(call, "" if is_plain and "?" not in gist.text else words.SHALL_I.format(talk.words.do(call)))
    return None


def _noun_call(gist: Gist) -> Guess | None:
    """The grammar takes "do the laundry run" for a question, though it is the name of a taught task."""
    if not (isinstance(gist.frame, Query) and "?" not in gist.text and gist.talk.runtime.methods.is_taught(DO)):
        return None
    said = list(dropwhile(only_calls, gist.pieces))
    call = task_named(gist, said) if said else None
    return Guess(call) if call and call.verb == DO and variants(gist.talk, call) else None


def _call_with_a_late_adjective(gist: Gist) -> Guess | None:
    """The grammar takes the last word of "pack the cake pink" for a manner."""
    call = gist.frame
    if not (isinstance(call, Task) and call.manner and gist.talk.runtime.methods.is_taught(call.verb)):
        return None
    named = [each for each in gist.things if each.attributes == call.manner]
    if not (named and call.object and same_thing(gist.talk, call.object, named[0])):
        return None
    meant = replace(call, object=named[0], manner=())
    return Guess(meant, words.SHALL_I.format(gist.talk.words.do(meant)))


def may_be_an_order(clause: Clause) -> bool:
    first = clause.pieces[0]
    return clause.opens_with("sequence") or (not first.cues and commonest(first.words[0]) == "base")
