"""Finds the lexical items of a text: which entries of the grammar may cover which of its tokens."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from functools import lru_cache

from grammar.ccg.entries import Entry, Grammar, Item, Phrase
from grammar.readings import Vocabulary
from grammar.tokens import COMMA, STOP, Token
from grammar.word_classes import COINED_VERB, OUT_OF_SCENE, Sense, WordClasses
from lexicon.meanings import is_colour, kinds
from lexicon.numbers import is_number_word, numbers_at, unit
from lexicon.words import analyses, is_known, is_name, starts_compound

SKIP = 3.0
"""The cost of leaving words out, with `SKIP_WORD` more for each."""
SKIP_WORD = 1.5
LONGEST_SKIP = 5
LONGEST_NAME = 3
VERB_AS_NOUN = 1.2
"""What a word costs more as a noun where it is more likely a verb or a unit."""
FIRST_AND_UNKNOWN = 0.7
"""What an unknown word costs less as a verb at the start of a sentence."""
IN_A_LIST = 0.7
"""What an unlikely verb costs more where it may be one more noun of a list."""
TAGGED = 0.7
"""What an unknown word costs more outside the class that a tagger gave it."""
_NOUNS = ("noun", "plural", "modifier")
_RUNNING_OVER = {COMMA: 0.8, "for": 0.8, "first": 0.8} | dict.fromkeys(("if", "when", "whenever", "until", "while"), 3)
_Span = tuple[int, int, Sense]


class Words:
    """A vocabulary, ready for looking up."""

    def __init__(self, senses: Mapping[Phrase, list[Sense]]) -> None:
        self.senses = senses
        self.starts = {phrase[:length] for phrase in senses for length in range(1, len(phrase) + 1)}
        self.singles = frozenset(word for phrase in senses for word in phrase)
        self.things = frozenset(
            word for phrase, found in senses.items() if found[0].word_class in (*_NOUNS, "adjective") for word in phrase
        )


class Lookup:
    """The lexical stage, for one grammar."""

    def __init__(self, grammar: Grammar) -> None:
        self._grammar = grammar
        self._classes = WordClasses(grammar)
        self._longest: dict[Phrase, int] = {}
        for phrase in (*grammar.phrases, *grammar.members):
            if len(phrase) > self._longest.get(phrase[:2], 0):
                self._longest[phrase[:2]] = len(phrase)
        self._listed: dict[str, set[Phrase]] = {}
        for phrase, classes in grammar.members.items():
            for name, _ in classes:
                self._listed.setdefault(name, set()).add(phrase)
        self.own_words = frozenset().union(*grammar.phrases, *grammar.members)
        self._last_words = {phrase[-1] for phrase in (*grammar.phrases, *grammar.members)}
        self._barriers, self._titles = self.listed("no-verb-after"), self.listed("title")
        self._saying, self._naming, self._reserved = (
            self.listed("saying"),
            self.listed("naming"),
            self.listed("reserved"),
        )
        self._fixed = lru_cache(maxsize=8192)(self._fixed_entries)
        self.words = lru_cache(maxsize=8)(self._words)

    def listed(self, word_class: str) -> frozenset[str]:
        """The members of a closed class."""
        return frozenset(" ".join(phrase) for phrase in self._listed.get(word_class, ()))

    def _words(self, vocabulary: Vocabulary) -> Words:
        return Words(self._classes.of_vocabulary(vocabulary))

    def is_unknown(self, token: Token, own: Words) -> bool:
        word = token.owner or token.word
        return (
            not token.quoted
            and word not in self.own_words
            and word not in own.singles
            and token.word not in own.singles
            and not is_known(word)
            and not any(sense.cost == 0 for sense in self._classes.of_word(word))
        )

    def items(self, text: str, tokens: Sequence[Token], own: Words, tags: Sequence[str | None] = ()) -> list[Item]:
        """Every item but those that skip words. `tags` are a tagger's classes for the tokens, or none."""
        words = tuple(token.word for token in tokens)
        items = []
        for start in range(len(words)):
            for end in range(start + 1, min(len(words), start + self._longest.get(words[start : start + 2], 1)) + 1):
                for entry, word in self._fixed(words[start:end]):
                    items.append(Item(start, end, entry, word, entry.cost))
        classes = self._grammar.classes
        for start, end, (name, word, cost) in self._spans(text, tokens, words, own, tags):
            for entry in classes.get(name, ()):
                items.append(Item(start, end, entry, word, cost + entry.cost))
        return items

    def skips(self, text: str, tokens: Sequence[Token]) -> list[Item]:
        """The items that leave out a few words in a row, or an aside in brackets."""
        items = []
        entries = self._grammar.classes.get("skipped", ())
        for start, first in enumerate(tokens):
            closing = (
                next((at for at in range(start, len(tokens)) if tokens[at].word == ")"), 0) if first.word == "(" else 0
            )
            if closing:
                aside = text[first.end : tokens[closing].start]
                items += [Item(start, closing + 1, entry, aside, SKIP + entry.cost) for entry in entries]
            words = 0
            for end, last in enumerate(tokens[start : start + LONGEST_SKIP], start + 1):
                words += last.word not in (COMMA, STOP)
                skipped = text[first.start : last.end].strip(" ,.")
                for entry in entries:
                    items.append(Item(start, end, entry, skipped, SKIP + SKIP_WORD * words + entry.cost))
        return items

    def _fixed_entries(self, phrase: Phrase) -> tuple[tuple[Entry, str], ...]:
        grammar = self._grammar
        found = [(entry, " ".join(phrase)) for entry in grammar.phrases.get(phrase, ())]
        for name, word in grammar.members.get(phrase, ()):
            found += [(entry, word) for entry in grammar.classes.get(name, ())]
        return tuple(found)

    def _spans(
        self, text: str, tokens: Sequence[Token], words: Phrase, own: Words, tags: Sequence[str | None]
    ) -> Iterator[_Span]:
        titled = not self._titles.isdisjoint(words)
        for start, token in enumerate(tokens):
            if token.quoted:
                yield start, start + 1, Sense("speech", text[token.start : token.end], 0)
                continue
            before = words[start - 1] if start else STOP
            verbs = COINED_VERB if before in self._last_words else COINED_VERB - 0.1
            if before in self._barriers and not titled:
                verbs = -1
            tag = tags[start] if tags and self.is_unknown(token, own) else None
            for sense in self._single(token, own, tag):
                if sense.cost <= verbs or "." not in sense.word_class:
                    extra = self._in_context(sense, token, before, own)
                    yield start, start + 1, sense._replace(cost=sense.cost + extra) if extra else sense
            end = start + 1
            while end <= len(words) and words[start:end] in own.starts:
                yield from ((start, end, sense) for sense in own.senses.get(words[start:end], ()))
                end += 1
            if token.word in self._reserved:
                if token.word in ("a", "one"):
                    yield from self._numbers(words, start)
            else:
                yield from self._numbers(words, start)
                yield from self._compounds(words, start, own)
            if token.word in self._saying or f"{before} {token.word}" in self._saying:
                yield from self._speeches(text, tokens, words, start + 1)
        if not self._naming.isdisjoint(words):
            yield from self._names(text, tokens)
        last = tokens[-1]
        if (
            words[-2:-1] == ("is",)
            and text[last.start : last.end].istitle()
            and not (last.owner or last.word in own.singles)
        ):
            yield len(words) - 1, len(words), Sense("proper", text[last.start : last.end], 0.3)
        for at, word in enumerate(words):
            called = at == 0 and words[2:3] == ("you",) and word not in self.own_words and not self._is_verb(word, own)
            if (called or is_name(word)) and (word not in own.singles or COMMA in words[max(0, at - 1) : at + 2]):
                yield at, at + 1, Sense("first-name", word, 0)
        if len(words) > 2 and words[1] == COMMA and words[2] not in ("and", "then") and self.is_unknown(tokens[0], own):
            yield 0, 1, Sense("vocative", text[tokens[0].start : tokens[0].end], 1)

    def _in_context(self, sense: Sense, token: Token, before: str, own: Words) -> float:
        """What a sense costs more, or less, for the word before it."""
        if sense.word_class in _NOUNS:
            if (before == STOP and self._is_verb(token.word, own)) or (
                before == "to" and self._is_infinitive(token.word, own)
            ):
                return VERB_AS_NOUN
            if (is_number_word(before) or before in ("every", "each")) and (token.word == "times" or unit(token.word)):
                return VERB_AS_NOUN
        elif sense.word_class == "adjective" and sense.cost > 0.5 and is_name(token.word):
            return VERB_AS_NOUN
        elif "." in sense.word_class and sense.cost > 2.4:
            if before in ("and", COMMA):
                return IN_A_LIST
            if before == STOP and sense.word_class == "verb.base" and self.is_unknown(token, own):
                return -FIRST_AND_UNKNOWN
        return 0

    def _is_verb(self, word: str, own: Words) -> bool:
        senses = self._classes.of_word(word)
        return word not in own.things and any(s.word_class.endswith(".base") and s.cost < 2 for s in senses)

    def _is_infinitive(self, word: str, own: Words) -> bool:
        """Whether a word after "to" is likelier a verb than a place: "to watch", but "to sink"."""
        return (
            self._is_verb(word, own)
            and [one.word_class for one in analyses(word)[:1]] == ["verb"]
            and kinds(word).isdisjoint(("container", "surface", "furniture", "place", "room"))
        )

    def _single(self, token: Token, own: Words, tag: str | None) -> Sequence[Sense]:
        senses: Sequence[Sense] = self._classes.of_word(token.word)
        if token.owner:
            plurals = [
                sense._replace(cost=sense.cost + 0.5) for sense in senses if sense.word_class in ("plural", "time")
            ]
            owner = f"{token.owner}'" if token.owner == token.word else f"{token.owner}'s"
            return [Sense("possessive", owner, 0.3), *plurals]
        if given := own.senses.get((token.word,)):
            taken = {sense.word_class for sense in given}
            if "skill.base" in taken:
                taken |= {"verb.base", "placing-verb.base", "handling-verb.base"}
            senses = [
                sense
                if "-verb." in sense.word_class
                else sense._replace(cost=min(COINED_VERB, sense.cost + OUT_OF_SCENE))
                for sense in senses
                if sense.word_class not in taken
            ]
        if tag:
            wanted = _NOUNS if tag == "noun" else (tag,)
            senses = [
                sense._replace(cost=sense.cost - TAGGED * (sense.word_class.partition(".")[0] in wanted))
                for sense in senses
            ]
        return senses

    @staticmethod
    def _numbers(words: Phrase, start: int) -> Iterator[_Span]:
        for value, end in numbers_at(words[start : start + 8], 0) if _may_count(words[start]) else ():
            yield start, start + end, Sense("number", str(value), 0)
            if isinstance(value, int) and value >= 0 and words[start] != "a":
                yield start, start + end, Sense("label", str(value), 0 if words[start].isdigit() else 0.8)

    @staticmethod
    def _compounds(words: Phrase, start: int, own: Words) -> Iterator[_Span]:
        """The lexicon's nouns of several words. "The black box" is more likely a box that is black."""
        compound = words[start]
        for end in range(start + 1, len(words)):
            if not starts_compound(compound):
                return
            compound += " " + words[end]
            for analysis in analyses(compound):
                if analysis.word_class != "noun" or " of " in compound or is_colour(words[start]):
                    continue
                if words[start : end + 1] in own.senses or (words[start],) in own.senses:
                    continue
                cost = 0.45 if analyses(words[start])[:1] and analyses(words[start])[0].word_class == "noun" else 0.6
                yield start, end + 1, Sense("noun" if analysis.inflection == "base" else "plural", analysis.lemma, cost)
                if analysis.inflection == "base":
                    yield start, end + 1, Sense("modifier", compound, cost)

    def _speeches(self, text: str, tokens: Sequence[Token], words: Phrase, start: int) -> Iterator[_Span]:
        """What may be said aloud. It is dearer for each boundary that it runs over, so "say hi twice" is a loop."""
        boundaries = self._listed.get("boundary", set())
        first = start + (words[start : start + 1] == (COMMA,))
        if first >= len(tokens) or tokens[first].quoted:
            return
        cost = 0.8
        for end in range(first + 1, len(tokens) + 1):
            at_boundary = any(words[end : end + length] in boundaries for length in (1, 2, 3))
            at_boundary = at_boundary or words[end + 1 : end + 2] == ("times",)
            if (at_boundary or end == len(tokens)) and words[end - 1] not in (COMMA, STOP):
                yield start, end, Sense("speech", text[tokens[first].start : tokens[end - 1].end], min(cost, 6))
            if at_boundary:
                cost += _RUNNING_OVER.get(words[end], 1.5)

    def _names(self, text: str, tokens: Sequence[Token]) -> Iterator[_Span]:
        """The last words of each sentence. A name is short, unless capitals show that it goes on."""
        for end in range(1, len(tokens) + 1):
            if end < len(tokens) and tokens[end].word not in (COMMA, STOP, "and", "from"):
                continue
            for start in range(max(1, end - LONGEST_NAME), end):
                parts = tokens[start:end]
                if all(part.word not in (COMMA, STOP) for part in parts):
                    cost = sum(0.1 if text[part.start].isupper() else 0.7 for part in parts)
                    cost += 2 * (parts[0].word in self._reserved - {"my", "your"})
                    yield start, end, Sense("name", text[parts[0].start : parts[-1].end], cost)


@lru_cache(maxsize=4096)
def _may_count(word: str) -> bool:
    """Whether a number can start with this word."""
    return bool(numbers_at((word, "five"), 0) or numbers_at((word, "half"), 0))
