"""Numbers in words and digits, and ordinals."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from math import copysign
from typing import TypeAlias

from showtell.lexicon.word_lists import in_order, word_map


def _values(name: str) -> dict[str, int]:
    return {word: int(value) for word, value in word_map(name).items()}


_SMALL_WORDS, _TENS_WORDS = in_order("small numbers"), in_order("tens")
_SMALL = {word: value for value, word in enumerate(_SMALL_WORDS)}
_TENS = {word: 10 * value for value, word in enumerate(_TENS_WORDS, 2)}
_ORDINALS = {word: value for value, word in enumerate(in_order("ordinals"), 1)} | dict.fromkeys(in_order("last"), -1)
_SCALES = tuple(_values("scales").items())
_BUNDLES, _FRACTIONS, _TIMES = _values("bundles"), _values("fractions"), _values("how often")
_DIGITS = re.compile(r"[-+]?(?:\d{1,3}(?:,\d{3}){1,4}(?:\.\d{1,20})?|\d{1,15}|\d{0,15}\.\d{1,20})")
_GROUPED = re.compile(r"[1-9]\d{0,2}(?: \d{3}){1,4}")
_RATIO = re.compile(r"(-?\d{1,6})/(\d{1,6})")
_DIGIT_ORDINAL = re.compile(r"([1-9]\d{0,5})(?:st|nd|rd|th)")

_Found: TypeAlias = Iterator[tuple[float, int]]


def ordinal(word: str) -> int | None:
    """The place that "second" or "2nd" names. "Last" is -1."""
    digits = _DIGIT_ORDINAL.fullmatch(word)
    return int(digits[1]) if digits else _ORDINALS.get(word)


def times(word: str) -> int | None:
    """How often "once", "twice" and "thrice" are."""
    return _TIMES.get(word)


def is_number_word(word: str) -> bool:
    """Whether this is a number or an ordinal by itself."""
    return word in _SMALL or word in _TENS or ordinal(word) is not None or _in_digits(word) is not None


def in_words(number: int) -> str:
    """A number below a hundred in words, and any other in digits."""
    if not 0 <= number < 100:
        return str(number)
    if number < 20:
        return _SMALL_WORDS[number]
    tens, ones = divmod(number, 10)
    return _TENS_WORDS[tens - 2] + (f"-{_SMALL_WORDS[ones]}" if ones else "")


def numbers_at(tokens: Sequence[str], start: int) -> list[tuple[float, int]]:
    """The value and the end of each number that starts at a token, the longest first. A whole value is an `int`."""
    if _word(tokens, start) in ("minus", "negative"):
        found = {end: -value for value, end in _unsigned(tokens, start + 1)}
    else:
        found = {end: value for value, end in _unsigned(tokens, start)}
    return [(int(found[end]) if found[end] % 1 == 0 else found[end], end) for end in sorted(found, reverse=True)]


def _word(tokens: Sequence[str], at: int) -> str:
    return tokens[at] if at < len(tokens) else ""


def _in_digits(word: str) -> float | None:
    if _DIGITS.fullmatch(word):
        return float(word.replace(",", ""))
    if (ratio := _RATIO.fullmatch(word)) and int(ratio[2]):
        return int(ratio[1]) / int(ratio[2])
    return None


def _unsigned(tokens: Sequence[str], at: int) -> _Found:
    yield from _bundles(tokens, at)
    yield from _decimals(tokens, at)
    for value, end in _fractions(tokens, at):
        yield value, end
        # "Half an hour" and "a quarter of an hour" are a number and a unit.
        end += _word(tokens, end) == "of"
        if _word(tokens, end) in ("a", "an"):
            yield value, end + 1
    for value, end in _whole(tokens, at, _SCALES):
        yield value, end
        yield from ((value + part, after) for part, after in _decimals(tokens, end))
        if _word(tokens, end) == "and":
            yield from ((value + part, after) for part, after in _fractions(tokens, end + 1))
        elif _RATIO.fullmatch(_word(tokens, end)) and (part := _in_digits(tokens[end]) or 0) > 0:
            yield value + copysign(part, value), end + 1


def _whole(tokens: Sequence[str], at: int, scales: tuple[tuple[str, int], ...]) -> _Found:
    if not scales:
        word = _word(tokens, at)
        if word in _SMALL:
            yield _SMALL[word], at + 1
        elif word in _TENS:
            yield _TENS[word], at + 1
            if 0 < (ones := _SMALL.get(_word(tokens, at + 1), 0)) < 10:
                yield _TENS[word] + ones, at + 2
        elif (value := _in_digits(word)) is not None:
            yield value, at + 1
            end = at + 1
            while _GROUPED.fullmatch(digits := " ".join(tokens[at : end + 1])) and end < len(tokens):
                yield float(digits.replace(" ", "")), (end := end + 1)
        return
    (name, size), smaller = scales[0], scales[1:]
    counts = list(_whole(tokens, at, smaller))
    yield from counts
    for count, end in [*counts, (1, at + (_word(tokens, at) == "a"))]:
        if _word(tokens, end) == name:
            yield count * size, end + 1
            rest = end + 1 + (_word(tokens, end + 1) == "and")
            yield from ((count * size + more, after) for more, after in _whole(tokens, rest, smaller) if more < size)


def _decimals(tokens: Sequence[str], at: int) -> _Found:
    if _word(tokens, at) == "point":
        digits = ""
        while (digit := _SMALL.get(_word(tokens, at + 1 + len(digits)), 10)) < 10:
            digits += str(digit)
            yield float(f"0.{digits}"), at + 1 + len(digits)


def _counted(tokens: Sequence[str], at: int) -> int | None:
    word = _word(tokens, at)
    return 1 if word == "a" else _SMALL.get(word)


def _fractions(tokens: Sequence[str], at: int) -> _Found:
    if _word(tokens, at) == "half":
        yield 0.5, at + 1
    elif _RATIO.fullmatch(_word(tokens, at)) and (part := _in_digits(tokens[at])):
        yield part, at + 1
    elif (count := _counted(tokens, at)) and (parts := _FRACTIONS.get(_word(tokens, at + 1))):
        yield count / parts, at + 2


def _bundles(tokens: Sequence[str], at: int) -> _Found:
    if tuple(tokens[at : at + 3]) == ("half", "a", "dozen"):
        yield 6, at + 3
        return
    count = _counted(tokens, at)
    end = at + (count is not None) + 1
    # "A pair of scissors" is one thing, so a pair is left to the grammar.
    if size := _BUNDLES.get(_word(tokens, end - 1)):
        yield (count or 1) * size, end
        if _word(tokens, end) == "of":
            yield (count or 1) * size, end + 1
