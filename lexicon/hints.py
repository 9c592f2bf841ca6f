"""What every reader of files and options says of a word that is wrong: the word itself, and the nearest right one."""

from __future__ import annotations

import math
import re
from collections.abc import Collection, Iterable

FLAGS = {"true": True, "yes": True, "on": True, "false": False, "no": False, "off": False}
"""The words for true and false."""
_LONGEST = 500
UNPRINTABLE = re.compile(r"[\x00-\x1f\x7f-\x9f\ud800-\udfff]")
_PLAIN_SIGNS = str.maketrans(",\N{MINUS SIGN}\N{EN DASH}", ".--")


def typed_number(text: str) -> float:
    """A number as people type it, perhaps with a decimal comma or a printer's minus. NaN if it is none."""
    try:
        return float(text.translate(_PLAIN_SIGNS))
    except ValueError:
        return math.nan


def quoted(words: str) -> str:
    """Short and printable, to go into a message."""
    return '"' + UNPRINTABLE.sub("?", words[:40]) + "..." * (len(words) > 40) + '"'


def nearest(word: str, known: Iterable[str], likeness: float = 0.5) -> str | None:
    from rapidfuzz import process
    from rapidfuzz.distance import OSA

    near = process.extractOne(
        word[:_LONGEST], list(known), scorer=OSA.normalized_similarity, processor=str.lower, score_cutoff=likeness
    )
    return near[0] if near else None


def hint(word: str, known: Collection[str]) -> str:
    """A sentence to follow a complaint about a word: the nearest right one, or else the choices if they are few."""
    if near := nearest(word, known):
        return f" Did you mean {quoted(near)}?"
    return f" Choose from: {', '.join(known)}." if 0 < len(known) <= 20 else ""
