"""What a word can be: its lemmas, classes and inflections, and how common each is."""

from __future__ import annotations

from collections.abc import Iterator
from functools import cache, lru_cache
from typing import cast

from showtell.lexicon import numbers
from showtell.lexicon.endings import ENDINGS, Inflection, WordClass, stems
from showtell.lexicon.immutable import immutable
from showtell.lexicon.tables import Table, groups, headed, listed
from showtell.lexicon.word_lists import in_order

CLASS_LETTERS: dict[str, WordClass] = {"n": "noun", "v": "verb", "a": "adjective", "r": "adverb"}
_LEMMAS = Table("lemmas")
_IRREGULAR = Table("irregular")
_NAMES = Table("names")

# Roughly the part of a lemma's uses that are in each form.
_FORM_SHARES: dict[Inflection, float] = {
    "base": 0.7,
    "plural": 0.3,
    "third": 0.08,
    "gerund": 0.2,
    "past": 0.15,
    "participle": 0.2,
    "comparative": 0.04,
    "superlative": 0.04,
}
# Keeps a class that the corpora never show from being ruled out.
_SMOOTHING = 0.5
_EVERYDAY_COUNT = 20
_RARE = 3


@immutable
class WordAnalysis:
    """One way to take a word. `share` is the part of the word's uses that are of this kind."""

    lemma: str
    word_class: WordClass
    inflection: Inflection
    share: float


@lru_cache(maxsize=8192)
def counts(lemma: str) -> dict[WordClass, int]:
    """The classes of a lemma, and how often the corpora have it in each."""
    found = {CLASS_LETTERS[item[0]]: int(item[1:] or 0) for item in (_LEMMAS.get(lemma) or "").split()}
    for word_class in CLASS_LETTERS.values():
        if lemma in headed("words").get(word_class, ()):
            found[word_class] = max(found.get(word_class, 0), _EVERYDAY_COUNT)
    return found


@lru_cache(maxsize=8192)
def analyses(form: str) -> tuple[WordAnalysis, ...]:
    """The ways to take a noun, verb, adjective or adverb, commonest first. A noun may be several words."""
    weights = _weights(form)
    total = sum(weights.values())
    found = (WordAnalysis(*key, weight / total) for key, weight in weights.items())
    return tuple(sorted(found, key=lambda analysis: -analysis.share))


def _weights(form: str) -> dict[tuple[str, WordClass, Inflection], float]:
    return {
        (lemma, word_class, inflection): (counts(lemma)[word_class] + _SMOOTHING) * _FORM_SHARES[inflection]
        for lemma, word_class, inflection in _candidates(form)
        if word_class in counts(lemma)
    }


def _candidates(form: str) -> Iterator[tuple[str, WordClass, Inflection]]:
    for word_class in counts(form):
        yield form, word_class, "base"
    start, space, last = form.rpartition(" ")
    for lemma, inflection in _uninflected(last):
        if inflection != "plural" or last not in listed("plural only"):
            yield start + space + lemma, ENDINGS[inflection][0], inflection


def _uninflected(word: str) -> Iterator[tuple[str, Inflection]]:
    for item in (_IRREGULAR.get(word) or "").split():
        lemma, _, name = item.partition(":")
        yield lemma, cast(Inflection, name)
    for lemma, plurals in headed("plurals").items():
        if word in plurals:
            yield lemma, "plural"
    for inflection in ENDINGS:
        for stem in stems(word, inflection):
            # "Bed" is no form of "be", nor "butter" of "but": a lemma with a form of its own takes no other.
            if inflection in ("plural", "third") or irregular_form(stem, inflection) is None:
                yield stem, inflection


def irregular_form(lemma: str, inflection: Inflection) -> str | None:
    """The form of a verb or an adjective that the spelling rules would get wrong."""
    return _IRREGULAR.get(f"{lemma}:{inflection}")


@lru_cache(maxsize=8192)
def starts_compound(words: str) -> bool:
    """Whether a longer noun starts with these words."""
    start = f"{words} "
    return _LEMMAS.has_prefix(start) or any(noun.startswith(start) for noun in headed("words")["noun"])


def is_known(word: str) -> bool:
    """Whether this is an English word or a number."""
    return bool(analyses(word)) or word in listed("function words") or numbers.is_number_word(word)


@lru_cache(maxsize=8192)
def is_name(word: str) -> bool:
    """Whether this is a first name, and seldom any other word."""
    return _NAMES.get(word) is not None and frequency(word) < _RARE


def homophones(word: str) -> frozenset[str]:
    """The words that a speech recogniser may have heard where it wrote this one."""
    return _sound_alike().get(word, frozenset())


@cache
def _sound_alike() -> dict[str, frozenset[str]]:
    found: dict[str, frozenset[str]] = {}
    for group in groups("homophones"):
        for word in group:
            found[word] = found.get(word, frozenset()) | (frozenset(group) - {word})
    return found


def frequency(word: str) -> int:
    """About how often the corpora have this form: 0 for a rare word, and thousands for "the"."""
    if word in listed("function words"):
        return 5000
    return 200 if numbers.is_number_word(word) else int(sum(_weights(word).values()))


@lru_cache(maxsize=1024)
def guesses(word: str) -> tuple[WordAnalysis, ...]:
    """The ways to take an unknown word, going by its ending. Its place in the sentence decides among them."""
    adjectival = word.endswith(in_order("endings of adjectives")) and word[-2:] != "ly"
    weights: dict[tuple[str, WordClass, Inflection], float] = {
        (word, "noun", "base"): 4,
        (word, "verb", "base"): 8 if word.endswith(in_order("endings of verbs")) else 2,
        (word, "adjective", "base"): 4 if adjectival else 1,
    }
    if word.endswith("ly"):
        weights[word, "adverb", "base"] = 12
    for inflection, (word_class, _) in ENDINGS.items():
        stem = next(stems(word, inflection), None)
        if stem and len(stem) > 2 and not word.endswith(("us", "is")):
            weights[stem, word_class, inflection] = 1 if inflection in ("third", "comparative") else 10
    total = sum(weights.values())
    return tuple(WordAnalysis(*key, weights[key] / total) for key in sorted(weights, key=lambda key: -weights[key]))
