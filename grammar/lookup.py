"""Finds the lexical items of a text: which entries of the grammar may cover which of its tokens."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator, Sequence
from functools import cache, lru_cache
from itertools import chain
from typing import TypeAlias

from showtell.grammar import senses, verbatim
from showtell.grammar.ccg.entries import Grammar, Item, LexicalEntry
from showtell.grammar.ccg.wordings import Phrase
from showtell.grammar.loading import VERB_CLASSES
from showtell.grammar.messages import Messages
from showtell.grammar.readings import Vocabulary
from showtell.grammar.remarks import finding
from showtell.grammar.remarks.line import Line, commonest, has_form
from showtell.grammar.senses import After, OwnWords
from showtell.grammar.tokens import COMMA, STOP, Token
from showtell.grammar.verbatim import Span
from showtell.grammar.word_classes import WordClasses, WordSense, unit_senses
from showtell.lexicon.meanings import is_colour
from showtell.lexicon.numbers import is_number_word, numbers_at
from showtell.lexicon.units import is_only_a_unit, starts_unit
from showtell.lexicon.words import analyses, is_known, is_name, starts_compound

_Choice: TypeAlias = tuple[LexicalEntry, str, float]
"""An entry, the word that it stands for, and their cost."""

CLOCK = re.compile(r"\d\d?:\d\d", re.ASCII)
_CACHED = 8192
_COINED_COMPOUND = 3.5
_LONGEST_NUMBER = 8
_LONGEST_UNIT = 5
_PLAIN_NOUN = 0.35
"""A word that costs no more than this as a noun is seldom anything else."""


class Lookup:
    """The lexical stage, for one grammar."""

    def __init__(self, grammar: Grammar) -> None:
        self._grammar = grammar
        self._classes = WordClasses(grammar)
        self._listed = cache(self._members)
        self.own_words, last_words = set[str](), set[str]()
        for wording in (*grammar.phrases.wordings, *grammar.members.wordings):
            wording.gather(self.own_words, last_words)
        self._after = (
            dict.fromkeys(last_words, After.GRAMMAR_WORD)
            | dict.fromkeys(self.listed("no-verb-after"), After.ARTICLE)
            | {STOP: After.NOTHING, "to": After.TO, "and": After.LIST_ITEM, COMMA: After.LIST_ITEM}
            | dict.fromkeys(("every", "each"), After.NUMBER)
        )
        self._titles, self._reserved = self.listed("title"), self.listed("reserved")
        self._saying, self._naming = self.listed("saying"), self.listed("naming")
        self._messaging = self.listed("messaging")
        self._everyday_verbs = frozenset().union(*map(self.listed, VERB_CLASSES))
        self._of_phrase = lru_cache(_CACHED)(self._items_for_phrase)
        self._of_word = lru_cache(_CACHED)(self._choices_for_word)
        self._of_compound = lru_cache(_CACHED)(self._senses_of_compound)
        self._is_unlisted = lru_cache(_CACHED)(self._is_in_no_list)
        self._latest = OwnWords()
        self.words = lru_cache(8)(self._words)

    def listed(self, word_class: str) -> frozenset[str]:
        """The members of a closed class."""
        return frozenset(map(" ".join, self._listed(word_class)))

    def is_unknown(self, token: Token, own: OwnWords) -> bool:
        word = token.owner or token.word
        return self._is_unlisted(word) and not (token.quoted or word in own.singles or token.word in own.singles)

    def items(self, text: str, tokens: Sequence[Token], own: OwnWords, tags: Sequence[str | None] = ()) -> list[Item]:
        """Every item but remarks and those that skip words. `tags` are a tagger's classes for the tokens, or none."""
        words = tuple(token.word for token in tokens)
        titled = not self._titles.isdisjoint(words)
        items = []
        after = After.NOTHING
        for start, token in enumerate(tokens):
            for end in self._ends(words, start):
                items += self._of_phrase(words[start:end], start)
            # The cache is keyed by what the vocabulary says of the word, or it would keep every vocabulary alive.
            given, unknown = tuple(own.senses.get((token.word,), ())), self.is_unknown(token, own)
            tag = tags[start] if tags and unknown else None
            choices = self._of_word(token.word, token.owner, after, given, unknown, token.word in own.things, tag)
            items += [Item(start, start + 1, entry, word, cost) for entry, word, cost in choices]
            after = After.NUMBER if _is_number(token.word) else self._after.get(token.word, After.OTHER_WORD)
            if words[start + 1 :] and (token.word == "an" or _may_count(token.word)) and _is_unit(words[start + 1]):
                after = After.NUMBER
            if titled and after is After.ARTICLE:
                after = After.GRAMMAR_WORD
        return items + self._items(chain(self._longer(text, tokens, words, own), self._people(text, tokens, own)))

    def line(self, text: str, tokens: Sequence[Token], own: OwnWords) -> Line:
        unknown = [self.is_unknown(token, own) for token in tokens]
        orders = [self._is_order(token.word, own) for token in tokens]
        return Line(text, tokens, own, unknown, orders, self._grammar.members)

    def remarks(self, text: str, tokens: Sequence[Token], own: OwnWords) -> tuple[list[Item], tuple[str, ...]]:
        """The items that take a clause for a remark, and the words of the first that may alter an order."""
        spans = list(finding.spans(self.line(text, tokens, own)))
        altering = [sense.word for _, _, sense in spans if sense.word_class == finding.ALTERING]
        return self._items(spans), tuple(altering[:1])

    def skips(self, text: str, tokens: Sequence[Token]) -> list[Item]:
        """The items that leave words out."""
        return self._items(verbatim.skips(text, tokens))

    def _items(self, spans: Iterable[Span]) -> list[Item]:
        return [Item(start, end, *choice) for start, end, sense in spans for choice in self._choices(sense)]

    def _choices(self, sense: WordSense) -> list[_Choice]:
        entries = self._grammar.classes.get(sense.word_class, ())
        return [(entry, sense.word, sense.cost + entry.cost) for entry in entries]

    def _words(self, vocabulary: Vocabulary) -> OwnWords:
        words = self._latest = self._latest.grown_to(vocabulary, self._classes.of_entry)
        return words

    def _is_in_no_list(self, word: str) -> bool:
        free = any(sense.cost == 0 for sense in self._classes.of_word(word))
        return not (word in self.own_words or is_known(word) or free)

    def _members(self, word_class: str) -> frozenset[Phrase]:
        return frozenset(phrase for wording in self._grammar.listed.get(word_class, ()) for phrase in wording.phrases())

    def _ends(self, words: Phrase, start: int) -> list[int]:
        """Where the grammar's phrases that start here end."""
        rest, grammar = words[start:], self._grammar
        return sorted(
            {start + length for length, _ in (*grammar.phrases.prefixes(rest), *grammar.members.prefixes(rest))}
        )

    def _items_for_phrase(self, phrase: Phrase, start: int) -> list[Item]:
        choices = [(entry, " ".join(phrase), entry.cost) for entry in self._grammar.phrases.get(phrase, ())]
        for name, word in self._grammar.members.get(phrase, ()):
            choices += self._choices(WordSense(name, word or " ".join(phrase), 0))
        return [Item(start, start + len(phrase), entry, word, cost) for entry, word, cost in choices]

    def _choices_for_word(
        self,
        word: str,
        owner: str,
        after: After,
        given: Sequence[WordSense],
        unknown: bool,
        is_thing: bool,
        tag: str | None,
    ) -> list[_Choice]:
        found: Sequence[WordSense] = self._classes.of_word(word)
        if owner:
            found = senses.of_possessive(word, owner, found)
        elif given:
            found = senses.beside_vocabulary(found, given)
        found = senses.in_place(word, found, after, unknown, is_thing)
        if tag:
            found = senses.tagged(found, tag)
        return [choice for sense in found for choice in self._choices(sense)]

    def _longer(self, text: str, tokens: Sequence[Token], words: Phrase, own: OwnWords) -> Iterator[Span]:
        """What may be several words long: a vocabulary's phrases, numbers, units, compounds, speech and new names."""
        messages = Messages(text, tokens, self._listed, lambda word: self._is_order(word, own))
        for start, word in enumerate(words):
            if word in self._messaging or " ".join(words[start : start + 2]) in self._messaging:
                yield from messages.after(start)
            if CLOCK.fullmatch(word):
                yield start, start + 1, WordSense("clock", word, 0)
            end = start + 1
            while end <= len(words) and words[start:end] in own.starts:
                found = own.senses.get(words[start:end], ())
                yield from ((start, end, senses.unless_owner(sense, tokens[end - 1].owner)) for sense in found)
                end += 1
            if _may_count(word):
                yield from _numbers(words, start)
            if start and _starts_unit(word):
                for end in range(start + 2, min(len(words), start + _LONGEST_UNIT) + 1):
                    yield from ((start, end, sense) for sense in unit_senses(" ".join(words[start:end])))
            end = start + 1
            while word not in self._reserved and end < len(words) and starts_compound(" ".join(words[start:end])):
                end += 1
                if words[start:end] not in own.senses and (word,) not in own.senses:
                    yield from ((start, end, sense) for sense in self._of_compound(words[start:end]))
            if self._is_a_coined_verb(words[start : start + 3]):
                yield start, start + 2, WordSense("verb.base", " ".join(words[start : start + 2]), _COINED_COMPOUND)
            if tokens[start].quoted:
                word_class = "quotation" if words[start - 1] in own.quoting else "speech"
                yield start, start + 1, WordSense(word_class, text[tokens[start].start : tokens[start].end], 0)
            elif word in self._saying or f"{words[start - 1]} {word}" in self._saying:
                speeches = verbatim.speeches(text, tokens, start + 1, self._listed("boundary"))
                yield from messages.addressed(start + 1, speeches, own.things)
        if not self._naming.isdisjoint(words):
            yield from verbatim.names(text, tokens, self._reserved)

    def _senses_of_compound(self, words: Phrase) -> list[WordSense]:
        """The lexicon's noun of these words, unless the grammar would make the same of them anyway.

        "The black box" is left to the grammar too, as a box that is black.
        """
        compound = " ".join(words)
        nouns = [analysis for analysis in analyses(compound) if analysis.word_class == "noun"]
        if not nouns or "of" in words or is_colour(words[0]) or all(map(self._is_plain_noun, words)):
            return []
        first = analyses(words[0])
        cost = 0.45 if first and first[0].word_class == "noun" else 0.6
        found = [WordSense("noun" if noun.inflection == "base" else "plural", noun.lemma, cost) for noun in nouns]
        return found + [WordSense("modifier", compound, cost) for noun in nouns if noun.inflection == "base"]

    def _is_a_coined_verb(self, words: Phrase) -> bool:
        """Whether a noun and a verb make one verb before an article, as in "gift wrap the book"."""
        if len(words) < 3 or self._after.get(words[2]) is not After.ARTICLE or not self.own_words.isdisjoint(words[:1]):
            return False
        return has_form(words[0], "base") and commonest(words[0]) == "noun" and has_form(words[1], "base")

    def _is_plain_noun(self, word: str) -> bool:
        found = self._classes.of_word(word)
        return any(sense.word_class in ("noun", "plural") and sense.cost <= _PLAIN_NOUN for sense in found)

    def _people(self, text: str, tokens: Sequence[Token], own: OwnWords) -> Iterator[Span]:
        """Names that address the robot ("Sam, open it"), and one that is given by its capital ("this is Rex")."""
        words = [token.word for token in tokens]
        first, last = tokens[0], tokens[-1]
        for at, word in enumerate(words):
            called = is_name(word) or (at == 0 and words[2:3] == ["you"] and self._is_only_noun(word))
            if called and (word not in own.singles or COMMA in words[max(0, at - 1) : at + 2]):
                yield at, at + 1, WordSense("first-name", word, 0)
        if words[1:2] == [COMMA] and words[2:3] not in (["and"], ["then"]) and self.is_unknown(first, own):
            yield 0, 1, WordSense("vocative", text[first.start : first.end], 1)
        typed = text[last.start : last.end]
        if words[-2:-1] == ["is"] and typed.istitle() and not (last.owner or last.word in own.singles):
            yield len(words) - 1, len(words), WordSense("proper", typed, 0.3)

    def _is_order(self, word: str, own: OwnWords) -> bool:
        return word in self._everyday_verbs or any(s.word_class == "skill.base" for s in own.senses.get((word,), ()))

    def _is_only_noun(self, word: str) -> bool:
        found = self._classes.of_word(word)
        return word not in self.own_words and is_known(word) and not senses.is_likely_verb(found)


def _numbers(words: Phrase, start: int) -> Iterator[Span]:
    for value, length in numbers_at(words[start : start + _LONGEST_NUMBER], 0):
        yield start, start + length, WordSense("number", str(value), 0)
        if isinstance(value, int) and value >= 0 and words[start] != "a":
            yield start, start + length, WordSense("label", str(value), 0 if words[start].isdigit() else 0.8)


_is_unit = lru_cache(_CACHED)(is_only_a_unit)
_starts_unit = lru_cache(_CACHED)(starts_unit)
_is_number = lru_cache(_CACHED)(is_number_word)


@lru_cache(_CACHED)
def _may_count(word: str) -> bool:
    """Whether a number can start with this word."""
    return bool(numbers_at((word, "five"), 0) or numbers_at((word, "half"), 0))
