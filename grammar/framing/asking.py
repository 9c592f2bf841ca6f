"""Lines that only their question mark makes a question: "lamp on?", "the gate is shut?"."""

from __future__ import annotations

from showtell.grammar.ccg.logical_forms import FormNode
from showtell.grammar.dialogue_acts import Frame, Query, Statement
from showtell.grammar.frames import Holds, Role, Task
from showtell.lexicon.word_lists import word_map

_STATES = {verb: state for state, verb in word_map("verbs that restore a state").items()}


def as_a_question(frame: Frame, form: FormNode) -> Frame:
    """An order with a verb stays one, since "open the gate?" is only polite."""
    match frame:
        case Statement(condition, False):
            return Query("whether", condition)
        case Task(verb, thing, ()) if thing and "terse" in form.values and verb in _STATES:
            return Query("whether", Holds(_STATES[verb], (thing,)))
        case Task("put", thing, (Role(prep, place),)) if thing and "terse" in form.values:
            return Query("whether", Holds(prep, (thing, place)))
    return frame
