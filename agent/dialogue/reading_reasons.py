"""The feature that decided between two readings, kept for "why did you do that?"."""

from __future__ import annotations

from showtell.agent.dialogue.reading_selection import Interpretation
from showtell.agent.dialogue.selection.weights import Weights
from showtell.agent.dialogue.turns.state import DialogueState
from showtell.agent.dialogue.wording import readings
from showtell.grammar.frames import Command


def reason_for(talk: DialogueState, understood: Interpretation, weights: Weights) -> str:
    """Empty unless another command was weighed. Only one that was likelier at first sight, or as likely, is."""
    for rival in understood.candidates[1:]:
        if isinstance(frame := rival.reading.frame, Command):
            feature, _ = next(iter(weights.deciding(understood.candidates[0].features, rival.features)), ("", 0))
            return readings.OTHERWISE.format(
                talk.words.quoted(frame), readings.BY_FEATURE.get(feature, readings.LIKELIER)
            )
    return ""
