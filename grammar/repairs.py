"""Other spellings of a text, each of which is parsed in its own right."""

from __future__ import annotations

from collections.abc import Collection, Iterator, Sequence
from functools import lru_cache, partial
from itertools import islice, product
from typing import NamedTuple

from showtell.grammar.ccg.entries import Grammar
from showtell.grammar.lookup import Lookup
from showtell.grammar.readings import Repair
from showtell.grammar.senses import OwnWords
from showtell.grammar.tokens import Token
from showtell.lexicon.meanings import kinds
from showtell.lexicon.numbers import is_number_word
from showtell.lexicon.word_lists import word_map, word_set
from showtell.lexicon.words import analyses, frequency, homophones, is_name

TO_OWN_WORD = 1.2
"""The cost of taking an unknown word for one of the vocabulary or the grammar."""
TO_COMMON_WORD = 1.9
TO_RARE_WORD = 3.2
"""This costs more than leaving the word unknown, since it may be a new task or thing."""
SECOND_SLIP = 0.8
"""What a second slip costs in a long word. In a short one it is twice that."""
OF_REAL_WORD = 1.5
"""What it costs more if the word that was typed exists."""
MOST_SPELLINGS = 6
_COMMON = 5
_LONG = 8
_TELLING = 5
"""A shorter word with a letter wrong or missing may have been meant for many others."""

_LONGEST_DEFINED = 4


class Spelling(NamedTuple):
    """The tokens of a text with some words put right."""

    tokens: tuple[Token, ...]
    cost: float = 0.0
    repairs: tuple[Repair, ...] = ()


class Speller:
    """Proposes spellings, for one grammar."""

    def __init__(self, grammar: Grammar, lookup: Lookup) -> None:
        self._lookup = lookup
        self._before_object = (
            lookup.listed("target-verb") | lookup.listed("giving-verb") | word_set("other words before an object")
        )
        self._reserved, self._idle = lookup.listed("reserved"), lookup.listed("idle")
        self._counted = lookup.listed("counted")
        self._glossing = tuple(f"{words} " for words in lookup.listed("glossing"))
        self._slips = {
            typed: [word for name, word in grammar.members[*typed.split(),] if name == "slip"]
            for typed in lookup.listed("slip")
        }
        # Each vocabulary has a cache of its own, so that one that is out of use can be freed.
        self._candidates = lru_cache(maxsize=4)(
            lambda own: lru_cache(maxsize=2048)(partial(self._find_candidates, own))
        )

    def likely(self, tokens: Sequence[Token], own: OwnWords) -> list[Spelling]:
        """Spellings that put right the words that are unknown, or rare and one slip from the vocabulary's."""
        options: dict[int, list[tuple[str, float]]] = {}
        defined = self._defined(tokens)
        for at, token in enumerate(tokens):
            if token.owner or token.quoted or at < defined:
                continue
            if counted := self._counts(tokens, at, own):
                options[at] = [(counted, TO_OWN_WORD), (token.word, 0)]
            elif found := self._candidates(own)(token.word, self._lookup.is_unknown(token, own)):
                options[at] = [*found, (token.word, 0)]
        if not options:
            return []
        choices = (dict(zip(options, chosen, strict=True)) for chosen in islice(product(*options.values()), 64))
        harmless = {
            (at, word) for at, found in options.items() for word, _ in found if self._is_harmless(tokens[at], word, own)
        }
        spellings = [spelling for chosen in choices if (spelling := _respelt(tokens, chosen, harmless)).repairs]
        spellings.sort(key=lambda spelling: spelling.cost - 3 * len(spelling.repairs))
        return spellings[:MOST_SPELLINGS]

    def unlikely(self, tokens: Sequence[Token]) -> Iterator[Spelling]:
        """Spellings with one real word taken for another."""
        for at, token in enumerate(tokens):
            if " ".join(each.word for each in tokens[at : at + 2]) in word_set("phrases with no slip"):
                continue
            for word in self._slips.get(token.word, ()):
                harmless = [(at, word)] if word_map("harmless slips").get(token.word) == word else []
                yield _respelt(tokens, {at: (word, TO_OWN_WORD + OF_REAL_WORD)}, harmless)

    def uncontracted(self, tokens: Sequence[Token]) -> Iterator[Spelling]:
        """Spellings with "the lamp's on" as "the lamp is on"."""
        for at, token in enumerate(tokens):
            if token.owner and token.owner != token.word:
                yield _respelt(tokens, {at: (f"{token.owner} is", 0.5)})._replace(repairs=())

    def _counts(self, tokens: Sequence[Token], at: int, own: OwnWords) -> str | None:
        """The number that was heard as another word, before what it counts: "put to bolts on the tray", "for times"."""
        if not 0 < at < len(tokens) - 1:
            return None
        following = tokens[at + 1].word
        counted = following in self._counted or (
            tokens[at - 1].word in self._before_object
            and any(sense.word_class == "plural" for sense in own.senses.get((following,), ()))
        )
        counted = counted and not is_number_word(tokens[at].word)
        return next(filter(is_number_word, homophones(tokens[at].word)), None) if counted else None

    def _is_harmless(self, token: Token, taken: str, own: OwnWords) -> bool:
        """Whether a repair gives only an article or a courtesy, and no word that matters is as near."""
        from rapidfuzz.distance import OSA

        typed, words = token.word, taken.split()
        if self._idle.isdisjoint(words) or not self._lookup.is_unknown(token, own) or is_name(typed):
            return False
        if len(words) > 1:
            return "".join(words) == typed
        # "Thre" may be "three", but "teh" and "thee" have no letter that "the" lacks.
        is_plain = set(typed) == set(taken) or len(taken) >= _TELLING
        return is_plain and OSA.distance(typed, taken) == 1 and all(OSA.distance(typed, w) > 1 for w in own.singles)

    def _defined(self, tokens: Sequence[Token]) -> int:
        """How many tokens stand before "means". They are being defined, so they may be anything."""
        for at in range(1, min(len(tokens), _LONGEST_DEFINED + 1)):
            rest = " ".join(token.word for token in tokens[at:]) + " "
            if rest.startswith(self._glossing):
                return at
        return 0

    def _find_candidates(self, own: OwnWords, word: str, unknown: bool) -> tuple[tuple[str, float], ...]:
        if word in own.singles or not word.isalpha():
            return ()
        if word not in self._reserved and (heard := sorted(homophones(word) & own.singles)):
            return tuple((other, TO_OWN_WORD) for other in heard)
        if word in self._lookup.own_words:
            return ()
        if not unknown and (not own.singles or frequency(word) >= _COMMON):
            return ()
        from showtell.lexicon.spelling import repairs

        found = repairs(word, own.singles)
        if not unknown:
            return tuple((other, TO_OWN_WORD) for other in found if other in own.singles)
        if ours := [other for other in found if other in own.singles]:
            # A plural is one slip further than its singular, not a rival.
            return tuple((other, TO_OWN_WORD) for other in ours if other[:-1] not in ours or word.endswith("s"))[:3]
        return tuple((other, self._cost(word, other) + 0.1 * rank) for rank, other in enumerate(found[:2]))

    def _cost(self, typed: str, taken: str) -> float:
        from rapidfuzz.distance import OSA

        further = SECOND_SLIP * (OSA.distance(typed, taken) - 1) * (1 if len(typed) >= _LONG else 2)
        words = taken.split()
        if all(word in self._lookup.own_words for word in words):
            return TO_OWN_WORD + further
        return (TO_COMMON_WORD if all(map(_is_everyday, words)) else TO_RARE_WORD) + further


def _is_everyday(word: str) -> bool:
    """Whether a robot is likely to hear this word: a common one, or a noun that is very common or names a thing."""
    found = analyses(word)
    if found and found[0].word_class == "noun":
        return frequency(word) >= 8 * _COMMON or (bool(kinds(found[0].lemma)) and frequency(word) > 0)
    return frequency(word) >= _COMMON


def _respelt(
    tokens: Sequence[Token], chosen: dict[int, tuple[str, float]], harmless: Collection[tuple[int, str]] = ()
) -> Spelling:
    respelt: list[Token] = []
    repairs: list[Repair] = []
    for at, token in enumerate(tokens):
        taken = chosen[at][0] if at in chosen else token.word
        if taken == token.word:
            respelt.append(token)
        else:
            is_filler = taken == "please" and len(tokens) > 1
            respelt += [] if is_filler else [Token(word, token.start, token.end) for word in taken.split()]
            repairs.append(Repair(token.word, taken, (at, taken) in harmless))
    return Spelling(tuple(respelt), sum(cost for _, cost in chosen.values()), tuple(repairs))
