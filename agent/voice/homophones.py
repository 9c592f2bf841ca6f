"""Words that sound alike, and the sentences that a misheard one may have been."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator
from functools import lru_cache

from jellyfish import metaphone
from rapidfuzz.distance import Levenshtein

from showtell.lexicon import tables
from showtell.lexicon.forms import plain

ALIKE = 0.55
"""The least likeness at which one word is tried for another."""
SAME = 0.8
"""The likeness of words that only their spelling or a vowel tells apart: "been" and "bin", "read" and "red"."""

_WORD = re.compile(r"\w+(?:['’.]\w+)*")
# Consonants that differ only in voicing, or as "m" and "n" do, are the ones that noise confuses.
_CONFUSED = str.maketrans("BMX0", "PNJF")


def words_of(text: str) -> list[str]:
    return [plain(word) for word in _WORD.findall(text)]


@lru_cache(maxsize=4096)
def _sounds(words: str) -> str:
    """The consonants. A first vowel counts as one, whichever it is."""
    return re.sub("^[AEIOU]", "A", metaphone(words.replace(" ", "")))


def likeness(first: str, second: str) -> float:
    """From 0 to 1, by the words' consonants and, a little, by their spelling."""
    if first != second and {first, second} <= tables.listed("unstressed"):
        return SAME
    a, b = _sounds(first), _sounds(second)
    spelling = Levenshtein.normalized_similarity(first.replace(" ", ""), second.replace(" ", ""))
    if not a or not b:
        return spelling
    roughly = Levenshtein.normalized_similarity(a.translate(_CONFUSED), b.translate(_CONFUSED))
    return 0.3 * Levenshtein.normalized_similarity(a, b) + 0.5 * roughly + 0.2 * spelling


def variants(text: str, known: Iterable[str]) -> list[tuple[str, float]]:
    """The text with a word, or two in a row, changed for a known one that sounds alike; the most alike first."""
    vocabulary = {plain(phrase) for phrase in known}
    vocabulary |= {word for phrase in vocabulary for word in phrase.split()} | tables.listed("small words")
    found: dict[str, float] = {}
    for start, end, heard in _spans(text):
        is_known = vocabulary.issuperset(heard.split())
        for word in vocabulary - {heard, *heard.split()}:
            if (alike := likeness(heard, word)) >= (SAME if is_known and " " in heard + word else ALIKE):
                # A word that is already one of the robot's is less likely to be the wrong one.
                written = word.capitalize() if start == 0 and text[0].isupper() else word
                changed = text[:start] + written + text[end:]
                found[changed] = max(found.get(changed, 0), alike - 0.15 * is_known)
    return sorted(found.items(), key=lambda each: (-each[1], each[0]))


def _spans(text: str) -> Iterator[tuple[int, int, str]]:
    words = list(_WORD.finditer(text))
    for length in (1, 2):
        for first, last in zip(words, words[length - 1 :], strict=False):
            heard = words_of(text[first.start() : last.end()])
            if not tables.listed("never misheard").intersection(heard):
                yield first.start(), last.end(), " ".join(heard)


def after(name: str, text: str) -> str | None:
    """The rest of a text that calls someone by name, at its start or its end. None if it does not."""
    words, wanted = list(_WORD.finditer(text)), " ".join(words_of(name))
    count = len(wanted.split())
    best, rest = SAME - 0.05, None
    for length in range(max(1, count - 1), min(count + 1, len(words)) + 1):
        greeted = len(words) > length and plain(words[0][0]) in tables.listed("hails")
        for at in {0, int(greeted), len(words) - length}:
            start, end = words[at].start(), words[at + length - 1].end()
            if (alike := likeness(" ".join(words_of(text[start:end])), wanted)) > best:
                best, rest = alike, text[end:].lstrip(" ,.!?:;-") if at <= greeted else text[:start].rstrip(" ,;-")
    return rest
