"""Why the robot cannot tell."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

from showtell.agent.dialogue.wording.phrases import Phrases, listed
from showtell.grammar.frames import Condition, Description, Holds
from showtell.task_memory.unknowns import Unknown

DONT_KNOW = "I don't know: {}."
NOT_SHOWN = "I don't know whether {}: I can't tell that from what I sense."
NOT_LOOKED = "I have not looked in {}"
SO_FAR = "{} But {}."
LAST_SEEN = "That is as I last saw it."
MAY_NOT_NOTICE = "For now {}, so I may not notice."


def reason(say: Phrases, unknown: Unknown) -> str:
    about = unknown.about
    if isinstance(about, Condition):
        return f"I can't tell whether {say.clause(about)}"
    return f"I don't see {say.term(replace(about, limit='any') if isinstance(about, Description) else about)}"


def answer(say: Phrases, unknown: Unknown) -> str:
    if isinstance(unknown.about, Condition):
        return NOT_SHOWN.format(say.clause(unknown.about))
    return DONT_KNOW.format(reason(say, unknown))


def not_looked(say: Phrases, goals: Sequence[Holds]) -> str:
    return NOT_LOOKED.format(listed([say.term(goal.terms[-1]) for goal in goals], "or", most=4))
