"""Whether someone's free answer to a question is a yes or a no, and what it may name."""

from __future__ import annotations

import re

from showtell.lexicon.contractions import expand
from showtell.lexicon.forms import plain
from showtell.lexicon.tables import listed


def polarity(text: str) -> bool | None:
    """`None` if it has neither, has both ("yes, but not now"), or is in doubt."""
    words = " ".join(word for typed in re.findall(r"[\w']+", text.lower().replace("’", "'")) for word in expand(typed))
    left, found = f" {words} ", set[bool | None]()
    meanings = {"doubting replies": None, "agreeing replies": True, "declining replies": False}
    phrases = ((phrase, meaning) for section, meaning in meanings.items() for phrase in listed(section))
    for phrase, meaning in sorted(phrases, key=lambda each: -len(each[0])):  # "Why not" before "not".
        if f" {phrase} " in left:
            left = left.replace(f" {phrase} ", " | ")
            found.add(meaning)
    return found.pop() if len(found) == 1 else None


def noun_phrases(text: str) -> list[str]:
    """Each run of up to three words, longest first, for an answer that the grammar cannot read."""
    words = plain(" ".join(re.findall(r"\w+", text))).split()
    return [" ".join(words[at : at + length]) for length in (3, 2, 1) for at in range(len(words) - length + 1)]
