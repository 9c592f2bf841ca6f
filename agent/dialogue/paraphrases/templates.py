"""Finds the things and amounts of a line, makes a wording of two lines, and fits a line to a wording."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import suppress
from itertools import pairwise

from showtell.grammar.readings import Vocabulary
from showtell.grammar.tokens import Token
from showtell.lexicon.errors import BadInput
from showtell.lexicon.forms import plain, singular
from showtell.lexicon.immutable import immutable
from showtell.lexicon.numbers import numbers_at
from showtell.lexicon.tables import listed
from showtell.lexicon.units import unit
from showtell.task_memory.wordings import AMOUNT, THING, Wording, checked, is_slot, slot

_LONGEST_FILLER = 12


@immutable
class Mention:
    """A thing or an amount among a line's tokens. Its `gist` is the same wherever it is mentioned."""

    kind: str
    gist: tuple[object, ...]
    span: range


@immutable
class Utterance:
    """A text with its words, less punctuation and fillers."""

    text: str
    tokens: Sequence[Token]

    @property
    def words(self) -> list[str]:
        return [token.word for token in self.tokens]

    def typed(self, span: range) -> str:
        return self.text[self.tokens[span[0]].start : self.tokens[span[-1]].end]

    def replacing(self, spans: dict[range, str]) -> str:
        text = self.text
        for span in sorted(spans, key=lambda each: -each.start):
            text = text[: self.tokens[span[0]].start] + spans[span] + text[self.tokens[span[-1]].end :]
        return text

    def places_of(self, phrase: Sequence[str]) -> list[range]:
        words, found = self.words, [range(0)]
        for at in range(len(words)):
            if at >= found[-1].stop and words[at : at + len(phrase)] == list(phrase):
                found.append(range(at, at + len(phrase)))
        return found[1:]

    def mentions(self, vocabulary: Vocabulary) -> list[Mention]:
        """A thing is a noun of the scene, with the scene's words and the article before it."""
        words = self.words
        compounds = {" ".join(pair) for noun in vocabulary.nouns for pair in pairwise(plain(noun).split())}
        heads = {plain(noun).rpartition(" ")[2] for noun in vocabulary.nouns}
        describing = words_of_things(vocabulary)
        found, at = [], 0
        while at < len(words):
            first = end = at + (words[at] in listed("articles") or words[at] in listed("possessives"))
            while end < len(words) and {words[end], singular(words[end])} & describing:
                end += 1
                # "The blue block bin" is two things, and "the coffee table" one.
                if words[end - 1] in heads and singular(" ".join(words[end - 1 : end + 1])) not in compounds:
                    break
            while end > first and not {words[end - 1], singular(words[end - 1])} & heads:
                end -= 1
            if end > first:
                found.append(Mention(THING, tuple(words[first:end]), range(at, end)))
            elif amounts := _amounts_at(words, at):
                found.append(amounts[-1])
            at = max(at + 1, found[-1].span.stop if found else 0)
        return found


def words_of_things(vocabulary: Vocabulary) -> set[str]:
    return {word for phrase in vocabulary.nouns | vocabulary.adjectives for word in plain(phrase).split()}


def generalised(first: Utterance, second: Utterance, vocabulary: Vocabulary) -> Wording | None:
    """The first as a wording of the second, if it has things or amounts and the second has them all."""
    said, meant = first.mentions(vocabulary), second.mentions(vocabulary)
    if not said or not {each.gist for each in said} <= {each.gist for each in meant}:
        return None
    words = first.words
    slots = {
        mention.gist: slot(mention.kind, sum(each.kind == mention.kind for each in said[:number]))
        for number, mention in enumerate(said)
    }
    for mention in reversed(said):
        words[mention.span.start : mention.span.stop] = [slots[mention.gist]]
    with suppress(BadInput):
        return checked(" ".join(words), second.replacing({m.span: slots[m.gist] for m in meant if m.gist in slots}))
    return None


def fillings(pattern: Sequence[str], words: Sequence[str], at: int = 0) -> Iterator[dict[str, range]]:
    """Each way in which the words from `at` on are those of a wording, as the span of each slot."""
    if not pattern or at == len(words):
        if not pattern and at == len(words):
            yield {}
        return
    first, *rest = pattern
    if not is_slot(first):
        yield from fillings(rest, words, at + 1) if words[at] == first else ()
        return
    ends: Sequence[int] = range(at + 1, min(at + _LONGEST_FILLER, len(words)) + 1)
    if is_slot(first, AMOUNT):
        ends = [amount.span.stop for amount in _amounts_at(words, at)]
    for end in ends:
        yield from ({first: range(at, end), **others} for others in fillings(rest, words, end))


def _amounts_at(words: Sequence[str], at: int) -> list[Mention]:
    """A number, and then that number with its unit, the longest last."""
    found = []
    for value, end in numbers_at(words, at):
        found.append(Mention(AMOUNT, (value,), range(at, end)))
        if end < len(words) and words[end] not in listed("placing prepositions") and (its := unit(words[end])):
            found.append(Mention(AMOUNT, (value, its), range(at, end + 1)))
    return sorted(found, key=lambda each: len(each.span))
