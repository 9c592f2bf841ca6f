"""A line's words, with the classes that tell a remark from an order."""

from __future__ import annotations

import re
from collections.abc import Sequence
from functools import lru_cache

from showtell.grammar.ccg.phrase_table import PhraseTable
from showtell.grammar.senses import OwnWords
from showtell.grammar.tokens import COMMA, STOP, Token
from showtell.lexicon.meanings import kinds
from showtell.lexicon.words import analyses

PUNCTUATION = (COMMA, STOP)
PLEASE = re.compile(r"\W*\b(please|pls|plz)\b", re.IGNORECASE)
_LONGEST_PHRASE = 6
_QUOTATION = re.compile(r"""["“„«][^"“”„«»]+["”“»]|(?<!\w)['‘].+?['’](?!\w)""")


class Line:
    """For each token, `unknown` says if no list has it, and `orders` if it is an everyday verb or a taught one."""

    def __init__(
        self,
        text: str,
        tokens: Sequence[Token],
        own: OwnWords,
        unknown: Sequence[bool],
        orders: Sequence[bool],
        members: PhraseTable[tuple[str, str]],
    ) -> None:
        self.text, self.tokens, self.own, self.unknown, self.orders = text, tokens, own, unknown, orders
        self.words = tuple(token.word for token in tokens)
        self.length = len(tokens)
        self._quotations = [quotation.span() for quotation in _QUOTATION.finditer(text)]
        self._longest = {
            (start, name): length
            for start in range(self.length)
            for length, classes in members.prefixes(self.words[start : start + _LONGEST_PHRASE])
            for name, _ in classes
        }

    def has(self, at: int, *names: str) -> int:
        """The length of the longest phrase that starts here and is in one of these classes, or 0."""
        if len(names) == 1:
            return self._longest.get((at, names[0]), 0)
        return max(self._longest.get((at, name), 0) for name in names)

    def classes(self, at: int) -> list[str]:
        """Those of the phrases that start here."""
        return [name for start, name in self._longest if start == at]

    def word(self, at: int) -> str:
        return self.words[at] if 0 <= at < self.length else ""

    def has_any(self, start: int, end: int, name: str) -> bool:
        return any(self.has(at, name) for at in range(start, end))

    def next_mark(self, start: int, marks: Sequence[str]) -> int:
        return next((at for at in range(start, self.length) if self.words[at] in marks), self.length)

    def typed(self, start: int, end: int) -> str:
        return self.text[self.tokens[start].start : self.tokens[end - 1].end]

    def is_quoted(self, at: int) -> bool:
        return at < self.length and any(first < self.tokens[at].start < last for first, last in self._quotations)

    def is_foreign(self, at: int) -> bool:
        """Whether a word is neither the robot's, nor the scene's, nor of a closed class."""
        word = self.tokens[at].owner or self.words[at]
        is_open = self.unknown[at] or bool(commonest(word))
        return is_open and not (word in self.own.singles or self.orders[at] or self.classes(at))

    def is_imperative(self, at: int) -> bool:
        while self.has(at, "before-order"):
            at += 1
        return at < self.length and (self.orders[at] or self.words[at] in ("do", "never"))

    def is_followed_by_please(self, at: int) -> bool:
        return bool(PLEASE.match(self.text, self.tokens[at].end))

    def says_please(self, at: int) -> bool:
        """Whether "please" stands before a token. It is no token itself."""
        return 0 < at < self.length and "please" in self.text[self.tokens[at - 1].end : self.tokens[at].start].lower()


@lru_cache(maxsize=4096)
def commonest(word: str) -> str:
    """A word's commonest use: the form of a verb, "plural", or else its class."""
    if not (found := analyses(word) if word else ()):
        return ""
    first = found[0]
    if first.word_class == "verb":
        return "past" if first.inflection == "participle" else first.inflection
    return "plural" if first.inflection == "plural" else first.word_class


def has_form(word: str, *forms: str) -> bool:
    return bool(word) and any(each.word_class == "verb" and each.inflection in forms for each in analyses(word))


def _kinds(word: str) -> frozenset[str]:
    return kinds(analyses(word)[0].lemma) if commonest(word) in ("noun", "plural") else frozenset()


def is_person(word: str) -> bool:
    return "person" in _kinds(word)


def is_concrete(word: str) -> bool:
    return "concrete" in kinds(word) | _kinds(word) and "room" not in _kinds(word)
