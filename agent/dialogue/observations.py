"""What the dialogue tells its observers, such as a study's log."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Literal, TypeAlias

from showtell.agent.behaviour.jobs import Job
from showtell.agent.dialogue.reading_selection import Candidate
from showtell.grammar.dialogue_acts import Frame
from showtell.lexicon.immutable import immutable


@immutable
class Weighed:
    """The readings of the latest line, or the orders within it, the best first."""

    what: Literal["readings", "excerpts"]
    candidates: Sequence[Candidate]


@immutable
class SlashLine:
    text: str


DialogueEvent: TypeAlias = SlashLine | Weighed | Frame | Job
"""A line for the console, what was weighed, a frame that is acted on, or a job that has ended."""
