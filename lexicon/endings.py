"""The regular endings of English words: putting them on, and taking them off."""

from __future__ import annotations

import re
from collections.abc import Iterator
from typing import Literal, TypeAlias

WordClass: TypeAlias = Literal["noun", "verb", "adjective", "adverb"]
Inflection: TypeAlias = Literal["base", "plural", "third", "gerund", "past", "participle", "comparative", "superlative"]

ENDINGS: dict[Inflection, tuple[WordClass, str]] = {
    "plural": ("noun", "s"),
    "third": ("verb", "s"),
    "gerund": ("verb", "ing"),
    "past": ("verb", "ed"),
    "participle": ("verb", "ed"),
    "comparative": ("adjective", "er"),
    "superlative": ("adjective", "est"),
}
_ONE_SHORT_SYLLABLE = re.compile(r"(?:[^aeiou]|qu)*[aeiou][bdgklmnprtvz]")
_CONSONANT_Y = re.compile(r".*[^aeiou]y")


def regular(lemma: str, inflection: Inflection) -> str:
    """The form that the spelling rules give."""
    if inflection == "base":
        return lemma
    ending = ENDINGS[inflection][1]
    if ending != "ing" and _CONSONANT_Y.fullmatch(lemma):
        return lemma[:-1] + ("ies" if ending == "s" else f"i{ending}")
    if ending == "s":
        return lemma + ("es" if lemma.endswith(("s", "x", "z", "ch", "sh")) else "s")
    if ending == "ing" and lemma.endswith("ie"):
        return lemma[:-2] + "ying"
    if lemma.endswith("e") and not (ending == "ing" and lemma.endswith(("ee", "oe", "ye"))):
        return lemma[:-1] + ending
    return lemma + (lemma[-1] if _ONE_SHORT_SYLLABLE.fullmatch(lemma) else "") + ending


def stems(form: str, inflection: Inflection) -> Iterator[str]:
    """Each lemma of which this would be the regular form, real or not, the likeliest first."""
    ending = ENDINGS[inflection][1]
    if not form.endswith(ending):
        return
    bare = form.removesuffix(ending)
    if ending == "s":
        hissing = bare.endswith(("sse", "xe", "zze", "che", "she"))
        candidates = [bare[:-2] + "y", *((bare[:-1], bare) if hissing else (bare, bare[:-1]))]
    else:
        undoubled = [] if bare.endswith("ll") else [bare[:-1]]
        candidates = [bare[:-1] + "y", *undoubled, bare, bare + "e", bare[:-1] + "ie"]
    for stem in dict.fromkeys(candidates):
        if len(stem) > 1 and regular(stem, inflection) == form:
            yield stem
