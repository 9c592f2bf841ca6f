"""The forms of a word: its normal spelling, its singular and plural, its tenses and its degrees."""

from __future__ import annotations

import unicodedata
from functools import lru_cache
from typing import Literal

from showtell.lexicon.endings import Inflection, regular, stems
from showtell.lexicon.tables import Table, headed, listed
from showtell.lexicon.word_lists import in_order
from showtell.lexicon.words import analyses, irregular_form

_AMERICAN = Table("american")
_FOLDED = str.maketrans(
    dict.fromkeys("'’‘ʼ`´\u00ad\u200b\ufeff", "")
    | dict.fromkeys("-‐‑‒–—_", " ")
    | dict.fromkeys("“”„", '"')
    | {"ø": "o", "ł": "l", "đ": "d", "æ": "ae", "œ": "oe", "ı": "i"}
)
_ACCENTS = dict.fromkeys(range(0x300, 0x370))


@lru_cache(maxsize=8192)
def plain(text: str) -> str:
    """The one normal form of a word or a name: "Zoë's O-ring" is "zoes o ring"."""
    decomposed = unicodedata.normalize("NFKD", text.translate(_FOLDED)).casefold()
    folded = decomposed.translate(_ACCENTS).translate(_FOLDED)
    return " ".join(unicodedata.normalize("NFC", folded).split())


def _around_head(noun: str) -> tuple[str, str, str]:
    """What stands before a noun's head, the head, and what follows it: "tea ", "cup", " of gold"."""
    phrase, of, rest = noun.partition(" of ")
    start, space, head = phrase.rpartition(" ")
    return start + space, head, of + rest


@lru_cache(maxsize=4096)
def singular(noun: str) -> str:
    """The singular of a noun or a compound. One that is singular already, or has no singular, stays as it is."""
    start, head, rest = _around_head(noun)
    if head in listed("plural only"):
        return noun
    known = analyses(head)
    nouns = [analysis for analysis in known if analysis.word_class == "noun"]
    if plurals := [analysis for analysis in nouns if analysis.inflection == "plural"]:
        # "Dishes" and "glasses" are lemmas too, but "gas" and "data" are far commoner than their stems.
        if plurals[0].share * 4 >= nouns[0].share and head not in listed("singular only"):
            return start + plurals[0].lemma + rest
        return noun
    if nouns or len(head) < 4 or head.endswith(("us", "is")):
        return noun
    return start + next(stems(head, "plural"), head) + rest


@lru_cache(maxsize=4096)
def plural(noun: str) -> str:
    """The plural of a noun or a compound. One that is plural already stays as it is."""
    start, head, rest = _around_head(noun)
    if not head or head in listed("plural only") or singular(head) != head:
        return noun
    return start + headed("plurals").get(head, (regular(head, "plural"),))[0] + rest


def _conjugated(verb: str, inflection: Inflection) -> str:
    head, space, rest = verb.partition(" ")
    return (irregular_form(head, inflection) or regular(head, inflection)) + space + rest if head else verb


def gerund(verb: str) -> str:
    """The form in -ing: "picking up"."""
    return _conjugated(verb, "gerund")


def past(verb: str) -> str:
    """The past tense: "took out"."""
    return _conjugated(verb, "past")


def participle(verb: str) -> str:
    """The past participle: "taken out"."""
    return _conjugated(verb, "participle")


def third_person(verb: str) -> str:
    """The form that follows "it": "goes back"."""
    return _conjugated(verb, "third")


@lru_cache(maxsize=4096)
def american(words: str) -> str:
    """The American spelling of a lemma or a compound."""
    return " ".join(headed("american").get(word, (_AMERICAN.get(word) or word,))[0] for word in words.split())


def article(phrase: str) -> Literal["a", "an"]:
    """The indefinite article that goes before a phrase."""
    word = phrase.lower().partition(" ")[0]
    if len(word) == 1:
        return "an" if word in "aefhilmnorsx8" else "a"
    if word in ("one", "once") or word.startswith(in_order("starts that take a")):
        return "a"
    return "an" if word.startswith(in_order("starts that take an")) else "a"
