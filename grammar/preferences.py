"""When a reading is worth offering: what it may skip or repair, and what it may cost."""

from __future__ import annotations

from collections.abc import Sequence

from showtell.grammar.dialogue_acts import Frame, Means, Rename, Teach
from showtell.grammar.frames import SAME_NOUN, Achieve, Task
from showtell.grammar.readings import Repair
from showtell.grammar.tokens import tokenize
from showtell.grammar.walking import parts
from showtell.lexicon.immutable import immutable
from showtell.lexicon.numbers import numbers_at
from showtell.lexicon.word_lists import word_set
from showtell.lexicon.words import analyses

MOST_SKIPPED = 0.4
"""A reading may leave out this share of a text's words."""


@immutable
class CostLimit:
    """A cost that grows with the number of words in a text."""

    base: float
    per_word: float

    def at(self, length: int) -> float:
        return self.base + self.per_word * length


PLAIN = CostLimit(0.0, 0.2)
"""Under this, a reading has no unlikely entry to speak of."""
ROBOT_TALK = CostLimit(2.0, 0.15)
"""The most for a line that an open microphone takes as meant for the robot."""
ORDINARY = CostLimit(1.6, 0.3)
"""The most for a reading that is trusted above a guess. Ordinary text costs about 0.3 a token."""
STRAINED = CostLimit(2.0, 0.45)
"""Over this, other spellings and parts of the line are tried."""
FAR_FETCHED = CostLimit(3.2, 0.25)
"""Few lines with no remark and no unknown word cost more than this and are read rightly."""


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
    return cost > STRAINED.at(length)


def is_plain(cost: float, length: int) -> bool:
    return cost < PLAIN.at(length)
