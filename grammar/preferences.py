"""When a reading that skips or repairs words is worth offering."""

from __future__ import annotations

from collections.abc import Sequence

from showtell.grammar.dialogue_acts import Frame, Means, Rename, Teach
from showtell.grammar.frames import SAME_NOUN, Achieve, Task
from showtell.grammar.readings import Repair
from showtell.grammar.tokens import tokenize
from showtell.grammar.walking import parts
from showtell.lexicon.numbers import numbers_at
from showtell.lexicon.word_lists import word_set
from showtell.lexicon.words import analyses

MOST_SKIPPED = 0.4
"""A reading may leave out this share of a text's words."""


def may_skip(frame: Frame, skipped: Sequence[str], length: int) -> bool:
    """Whether enough is left to offer: most of the words, and an order with a real verb and something to act on."""
    words = [token.word for typed in skipped for token in tokenize(typed)]
    if any(map(is_never_skipped, words)):
        return False
    return len(skipped) <= MOST_SKIPPED * length and any(
        isinstance(part, Achieve)
        or (isinstance(part, Task) and bool(part.object or part.roles) and _is_verb(part.verb))
        for part in parts(frame)
    )


def is_never_skipped(word: str) -> bool:
    """A reading that leaves out "not" or "neither" says the opposite of what was meant. So may one without a number."""
    return word in word_set("denials") or (word != SAME_NOUN and bool(numbers_at((word,), 0)))


def _is_verb(verb: str) -> bool:
    return any(analysis.word_class == "verb" for analysis in analyses(verb.partition(" ")[0]))


def coining(frame: Frame, repairs: Sequence[Repair]) -> float:
    """What a reading costs more for repairing the very word that is being taught."""
    return 2.0 * sum(repair.taken == _coined(frame) for repair in repairs)


def _coined(frame: Frame) -> str:
    """The word that a frame brings into use, which is as likely new as mistyped."""
    match frame:
        case Teach(Task(verb)) | Means(Task(verb)) | Rename(_, Task(verb)):
            return verb.partition(" ")[0]
    return ""


def is_strained(cost: float, length: int) -> bool:
    """Ordinary text costs about 0.3 a token."""
    return cost > 2 + 0.45 * length


def is_far_fetched(cost: float, length: int) -> bool:
    """For a reading with no remark and no unknown word. Few lines that are read rightly cost this much."""
    return cost > 3.2 + 0.25 * length


def is_plain(cost: float, length: int) -> bool:
    return cost < 0.2 * length
