"""Spelling repair: the known words that a mistyped one is nearest to."""

from __future__ import annotations

from functools import cache

from showtell.lexicon.meanings import NEGATING_PREFIXES, opposite
from showtell.lexicon.tables import DATA, headed, listed
from showtell.lexicon.words import analyses, frequency, is_known, is_name

SHORTEST = 3
"""A shorter word is one slip away from too many others."""
LONGEST = 40
TWO_SLIPS_FROM = 6
"""A word of this many letters may have two slips in it."""
_COMMON = 5


@cache
def common_words() -> frozenset[str]:
    """The words in everyday use, to which a slip may be repaired."""
    words = set((DATA / "common.txt").read_text(encoding="utf-8").split()) | listed("function words")
    words.update(word for group in headed("words").values() for word in group if " " not in word)
    return frozenset(words)


@cache
def _by_length() -> dict[int, list[str]]:
    by_length: dict[int, list[str]] = {}
    for word in common_words():
        by_length.setdefault(len(word), []).append(word)
    return by_length


def repairs(word: str, preferred: frozenset[str] = frozenset()) -> tuple[str, ...]:
    """The nearest words to a mistyped one: those in `preferred` first, then the commonest.

    A slip is one letter added, dropped or changed, two swapped, or a space left out. A word that is preferred, or
    known and not rare, is not repaired. No repair is the opposite of the word, or of another that is as near.
    """
    if not (SHORTEST <= len(word) <= LONGEST and word.isalpha()) or word in preferred or _is_meant(word):
        return ()
    slips = {other: count for other, count in _near(word, preferred).items() if not _opposed(word, other)}
    if is_name(word):
        slips = {other: count for other, count in slips.items() if other in preferred and count == 1}
    if not slips:
        return ()
    fewest = min(slips.values())
    nearest = [other for other, count in slips.items() if count == fewest or other in preferred]
    unopposed = [one for one in nearest if not any(_opposed(one, other) for other in nearest)]
    if len(unopposed) < len(nearest):
        # The word may well have been one of the two opposites, so only the scene can speak for a third.
        unopposed = [other for other in unopposed if other in preferred]
    return tuple(sorted(unopposed, key=lambda other: _rank(word, other, slips[other], other in preferred)))


def _rank(word: str, other: str, slips: int, preferred: bool) -> tuple[float, bool, float, str]:
    # People swap, double and drop letters far more often than they bring in a wrong one, least of all at the start.
    likelihood = (20 if set(word) == set(other) - {" "} else 1) * (5 if word[0] == other[0] else 1)
    commonness = min(map(frequency, other.split())) / (20 if " " in other else 1)
    return slips, not preferred, -likelihood * (commonness + 1), other


def _is_meant(word: str) -> bool:
    """Whether a word is likelier to be meant than mistyped. "Unbox" is, though no dictionary here has it."""
    if is_known(word):
        return frequency(word) >= 2
    return any(
        word.startswith(prefix) and len(word) > len(prefix) + 2 and frequency(word[len(prefix) :]) >= _COMMON
        for prefix in NEGATING_PREFIXES
        if prefix != "de"  # Too many plain words start so.
    )


def _near(word: str, preferred: frozenset[str]) -> dict[str, int]:
    from rapidfuzz.distance import OSA
    from rapidfuzz.process import extract

    limit = 2 if len(word) >= TWO_SLIPS_FROM and not is_known(word) else 1
    lists = [_by_length().get(size, []) for size in range(len(word) - limit, len(word) + limit + 1)]
    slips = {
        other: int(count)
        for words in (*lists, list(preferred))
        for other, count, _ in extract(word, words, scorer=OSA.distance, score_cutoff=limit, limit=None)
        if other != word
    }
    if not is_known(word):
        for cut in range(1, len(word) - 1):
            halves = word[:cut], word[cut:]
            if all(_stands_alone(half, preferred) for half in halves):
                slips[" ".join(halves)] = 1
    return slips


def _stands_alone(word: str, preferred: frozenset[str]) -> bool:
    return word in listed("function words") or (len(word) > 2 and (word in preferred or frequency(word) >= _COMMON))


def _opposed(first: str, second: str) -> bool:
    firsts, seconds = ({word, *(analysis.lemma for analysis in analyses(word))} for word in (first, second))
    return any(opposite(one, other) for one in firsts for other in seconds)
