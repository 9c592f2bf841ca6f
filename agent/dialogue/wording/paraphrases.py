"""What the robot says about the person's own wordings."""

from __future__ import annotations

from showtell.task_memory.wordings import AMOUNT, Wording, is_slot

OFFER = 'Shall I remember that "{}" means "{}"?'
KEPT = "Okay, I'll remember that."
ONLY_THE_START = 'I understood "{}", but not "{}". How else would you say that part?'

_THINGS, _AMOUNTS = "XYZW", "NMKL"


def spoken(wording: Wording) -> tuple[str, str]:
    """Its two sides, with a letter for each slot."""
    things, amounts, words = iter(_THINGS), iter(_AMOUNTS), wording.said.split()
    letters = {word: next(amounts if is_slot(word, AMOUNT) else things) for word in words if is_slot(word)}
    return " ".join(letters.get(word, word) for word in words), wording.filled(letters).rstrip(".!?")
