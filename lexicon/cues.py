"""What the bare words of a line show, with no parser. It is a second opinion on a reading, and never a reading."""

from __future__ import annotations

import re
from collections.abc import Iterator

from showtell.lexicon.cries import words_in
from showtell.lexicon.tables import listed

_LONGEST_PHRASE = 3


def forbids(line: str) -> bool:
    """Whether it has a word that rules something out: "never", "off limits"."""
    words = f" {' '.join(words_in(line))} ".replace(" never mind ", " ")
    opens_so = any(words.startswith(f" {each} ") for each in listed("openings that forbid"))
    return opens_so or any(f" {each} " in words for each in listed("words that forbid"))


def excluded(line: str) -> Iterator[list[str]]:
    """The words of each short phrase that is said to be left out: "green tomato", in "..., except the green tomato"."""
    cues = "|".join(sorted(listed("words that exclude"), key=len, reverse=True))
    for clause in re.split(r"[,.;:!?]|\b(?:and|or|then|please|though)\b", line.lower()):
        *before, last = re.split(rf"\b(?:{cues})\b", " ".join(words_in(clause)))
        words = [word for word in last.split() if word not in listed("words around what is excluded")]
        if before and 0 < len(words) <= _LONGEST_PHRASE:
            yield words


def leads_into_a_question(words: str) -> bool:
    """Whether these words make a question of an order that follows them: "for what reason did"."""
    return not listed("verbs that open a question").isdisjoint(words_in(words)[-2:])
