"""Spans of a text that are taken as typed: what is to be said aloud, new names, and words that are left out."""

from __future__ import annotations

from collections.abc import Collection, Iterator, Sequence
from typing import TypeAlias

from showtell.grammar.ccg.wordings import Phrase
from showtell.grammar.tokens import COMMA, PUNCTUATION, Token, as_typed
from showtell.grammar.word_classes import WordSense
from showtell.lexicon.word_lists import word_set

Span: TypeAlias = tuple[int, int, WordSense]

SKIP = 3.0
"""The cost of leaving words out, with `SKIP_WORD` more for each."""
SKIP_WORD = 1.5
LONGEST_SKIP = 5
LONGEST_NAME = 3
_SPEECH, _MAX_SPEECH_COST = 0.8, 6.0
_RUNNING_OVER = dict.fromkeys((COMMA, *word_set("weak ends of speech")), 0.8) | dict.fromkeys(
    word_set("strong ends of speech"), 3.0
)


def speeches(text: str, tokens: Sequence[Token], start: int, boundaries: Collection[Phrase]) -> Iterator[Span]:
    """What may be said aloud. It costs more for each boundary that it runs over, so "say hi twice" is a loop."""
    words = tuple(token.word for token in tokens)
    first = start + (words[start : start + 1] == (COMMA,))
    if first >= len(tokens) or tokens[first].quoted:
        return
    cost = _SPEECH
    for end in range(first + 1, len(tokens) + 1):
        counted = words[end + 1 : end + 2] == ("times",)
        at_boundary = counted or any(words[end : end + length] in boundaries for length in (1, 2, 3))
        if (at_boundary or end == len(tokens)) and words[end - 1] not in PUNCTUATION:
            yield start, end, WordSense("speech", as_typed(text, tokens[first:end]), min(cost, _MAX_SPEECH_COST))
        if at_boundary:
            cost += _RUNNING_OVER.get(words[end], 1.5)


def names(text: str, tokens: Sequence[Token], function_words: Collection[str]) -> Iterator[Span]:
    """The last words of each clause. A name is short, unless capitals show that it goes on."""
    for end in range(1, len(tokens) + 1):
        if end < len(tokens) and tokens[end].word not in (*PUNCTUATION, "and", "from"):
            continue
        for start in range(max(1, end - LONGEST_NAME), end):
            parts = tokens[start:end]
            if all(part.word not in PUNCTUATION for part in parts):
                cost = sum(0.1 if text[part.start].isupper() else 0.7 for part in parts)
                cost += 2 * (parts[0].word in function_words and parts[0].word not in ("my", "your"))
                yield start, end, WordSense("name", as_typed(text, parts), cost)


def skips(text: str, tokens: Sequence[Token]) -> Iterator[Span]:
    """A few words in a row, or a whole aside in brackets."""
    opened = None
    for start, token in enumerate(tokens):
        if token.word == "(":
            opened = start
        elif token.word == ")" and opened is not None:
            yield opened, start + 1, WordSense("skipped", text[tokens[opened].end : token.start], SKIP)
        for end in range(start + 1, min(len(tokens), start + LONGEST_SKIP) + 1):
            words = sum(part.word not in PUNCTUATION for part in tokens[start:end])
            yield start, end, WordSense("skipped", as_typed(text, tokens[start:end]), SKIP + SKIP_WORD * words)
