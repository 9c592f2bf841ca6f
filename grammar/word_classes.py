"""The open classes that a word may be in, and what each costs. Rare uses cost more, and a vocabulary's nothing."""

from __future__ import annotations

from collections.abc import Iterator
from functools import lru_cache
from math import log
from typing import NamedTuple

from showtell.grammar.ccg.entries import Grammar
from showtell.grammar.ccg.wordings import Phrase
from showtell.grammar.loading import VERB_CLASSES
from showtell.grammar.tokens import tokenize
from showtell.lexicon import numbers, units
from showtell.lexicon.forms import gerund, participle, plain, plural, third_person
from showtell.lexicon.meanings import is_colour, kinds
from showtell.lexicon.verbs import usage
from showtell.lexicon.word_lists import word_set
from showtell.lexicon.words import WordAnalysis, analyses, guesses

UNKNOWN = 2.2
"""The cost of a word that no list has."""
COINED_VERB = 3.0
"""The cost of taking any other word for a verb: a task may have any name."""
_VERB_AS_THING, _VERB_AS_NOUN = 1.3, 1.9
_FORMS = {"base": "base", "gerund": "ing", "past": "past", "participle": "past", "third": "third"}


class WordSense(NamedTuple):
    """One way to take a word: its class in the grammar, the word that stands in the logical form, and the cost."""

    word_class: str
    word: str
    cost: float


def unit_senses(words: str) -> Iterator[WordSense]:
    """The sense of a unit, if this is one. Its class is its dimension, where the grammar has a use for that."""
    if not units.starts_unit(words.partition(" ")[0]) or (unit := units.spoken_unit(words)) is None:
        return
    if unit.dimension in ("time", "length", "mass"):
        yield WordSense(unit.dimension, words, 0)
    else:
        yield WordSense("unit" if units.is_only_a_unit(words) else "unit-or-thing", words, 0)


def _verb_class(verb: str) -> str:
    found = usage(verb)
    if found.needs_goal:
        return "placing-verb"
    return "verb" if found.classes.isdisjoint(word_set("classes of handling")) else "handling-verb"


class WordClasses:
    """The senses of words, by the lexicon and the grammar's lists of everyday verbs."""

    def __init__(self, grammar: Grammar) -> None:
        self._members, self._phrases = grammar.members, grammar.phrases
        self.of_word = lru_cache(maxsize=8192)(self._of_word)
        self.of_entry = lru_cache(maxsize=8192)(self._of_vocabulary_entry)

    def _listed_as(self, word: str) -> list[str]:
        return [name for name, _ in self._members.get((word,), ())]

    def _everyday(self, verb: str) -> list[str]:
        return [name for name in self._listed_as(verb) if name in VERB_CLASSES]

    def _of_word(self, word: str) -> tuple[WordSense, ...]:
        cheapest: dict[tuple[str, str], float] = {}
        for word_class, lemma, cost in self._senses(word):
            cheapest[word_class, lemma] = min(cost, cheapest.get((word_class, lemma), cost))
        return tuple(WordSense(*key, round(cost, 2)) for key, cost in cheapest.items())

    def _senses(self, word: str) -> Iterator[WordSense]:
        if (position := numbers.ordinal(word)) is not None:
            yield from (WordSense("ordinal", str(position), 0), WordSense("adjective", word, 0.2))
        yield from unit_senses(word)
        if "reserved" in self._listed_as(word) or numbers.is_number_word(word) or not word[0].isalpha():
            return
        known = analyses(word)
        is_plural = any(analysis.inflection == "plural" and analysis.share > 0.5 for analysis in known)
        for analysis in known or guesses(word):
            if is_plural and analysis.word_class == "noun" and analysis.inflection == "base":
                continue  # Dictionaries also list "chips" and "steps" as nouns of their own.
            yield from self._analysed(word, analysis, 0 if known else UNKNOWN)
        for name in self._everyday(word):
            yield WordSense(f"{name}.base", word, 0)
        if (word,) in self._phrases and known:
            return
        if not any(analysis.word_class == "verb" and analysis.inflection != "third" for analysis in known):
            yield WordSense("verb.base", word, COINED_VERB)
        if not any(analysis.word_class == "noun" for analysis in known):
            yield from (WordSense("noun", word, COINED_VERB), WordSense("modifier", word, COINED_VERB))
        if len(word) == 1 or (word[-1].isdigit() and not known):
            yield WordSense("label", word, 0.3)

    def _analysed(self, word: str, analysis: WordAnalysis, extra: float) -> Iterator[WordSense]:
        rarity = extra + min(2.0, -0.4 * log(analysis.share))
        is_command = bool(self._everyday(word))
        match analysis.word_class:
            case "noun":
                # A colour is a noun only in the last resort: "the red" is "the red one".
                cost = 0.1 + (2 if is_colour(word) and "food" not in kinds(word) else min(rarity, extra + 1.2))
                if is_command:
                    is_thing = "concrete" in kinds(word) and "place" not in kinds(word)
                    cost = max(cost, (_VERB_AS_THING if is_thing else _VERB_AS_NOUN) + 0.7 * (analysis.share < 0.1))
                singular = analysis.inflection == "base"
                yield WordSense("noun" if singular else "plural", analysis.lemma, cost)
                yield WordSense("modifier", word, cost + (0.5 * is_command if singular else 2))
            case "adjective":
                if analysis.inflection in ("superlative", "comparative"):
                    yield WordSense("superlative", word, 0.2)
                yield WordSense(
                    "adjective", word, 0.1 if is_colour(word) else 0.1 + min(rarity, extra + 0.9) + 0.2 * extra
                )
            case "adverb":
                yield WordSense(
                    "adverb", word, rarity + (0 if word.endswith("ly") else 1.5) + 2.5 * ((word,) in self._phrases)
                )
            case "verb":
                form = _FORMS[analysis.inflection]
                if form in ("ing", "past") and word != analysis.lemma:
                    # Or "the stove" could be "the one that was staved", where the scene has no stove.
                    is_a_noun = any(each.word_class == "noun" for each in analyses(word)[:1])
                    yield from (
                        WordSense("adjective", word, extra + 0.5 + is_a_noun),
                        WordSense("participle", word, extra + rarity),
                    )
                # "Put" and "set" are nearly always orders, not participles.
                cost = 2 if form == "past" and word == analysis.lemma else 0
                if everyday := self._everyday(analysis.lemma):
                    yield from (WordSense(f"{name}.{form}", analysis.lemma, cost) for name in everyday)
                else:
                    name = _verb_class(analysis.lemma)
                    yield WordSense(f"{name}.{form}", analysis.lemma, cost + 0.3 + 1.2 * rarity - 0.2 * extra)

    def _of_vocabulary_entry(self, word_class: str, written: str) -> tuple[tuple[Phrase, WordSense], ...]:
        lemma = plain(written)
        if not lemma:
            return ()
        forms = [(written, WordSense(word_class, lemma, 0))]
        if word_class == "noun":
            forms.append((written, WordSense("modifier", lemma, 0.1)))
            if plural(lemma) != lemma:
                forms.append((plural(lemma), WordSense("plural", lemma, 0.05)))
        elif word_class == "verb":
            forms = [(lemma, WordSense("skill-name", lemma, 0)), *self._verb_forms(lemma)]
        phrases = ((tuple(token.word for token in tokenize(text)), sense) for text, sense in forms)
        return tuple((phrase, sense) for phrase, sense in phrases if phrase)

    def _verb_forms(self, verb: str) -> Iterator[tuple[str, WordSense]]:
        """A vocabulary's verb. Its particle is left to the grammar, since it may follow the object."""
        head, _, rest = verb.partition(" ")
        if {"particle", "weak-particle"} & set(self._listed_as(rest)):
            verb = head
        elif {"place", "path", "source"} & set(self._listed_as(rest)):
            # "Pipette from" is also "pipette", with its roles in any order.
            yield from ((said, sense._replace(cost=sense.cost + 0.3)) for said, sense in self._verb_forms(head))
        everyday = self._everyday(verb)
        if everyday and "open-verb" not in everyday:
            return
        for form, said in (
            ("base", verb),
            ("ing", gerund(verb)),
            ("past", participle(verb)),
            ("third", third_person(verb)),
        ):
            yield said, WordSense(f"skill.{form}", verb, 2 if form == "past" and said == verb else 0)
