"""The robot's written sentences, worded for the ear."""

from __future__ import annotations

import re
import textwrap

from showtell.lexicon.numbers import in_words
from showtell.lexicon.word_lists import in_order

LONGEST_LIST = 6
"""Items of a list that are read out. The screen shows them all."""
MOST_LETTERS = 400
"""A longer sentence is spoken in pieces, so that it starts soon and no piece is too long a recording."""

_UNITS = {
    "mm": "millimetre",
    "cm": "centimetre",
    "km": "kilometre",
    "m": "metre",
    "kg": "kilogram",
    "g": "gram",
    "ms": "millisecond",
    "s": "second",
    "min": "minute",
    "h": "hour",
    "ml": "millilitre",
    "Nm": "newton metre",
    "N": "newton",
    "°": "degree",
}
_SMALLER = {"metre": ("centimetre", 100), "kilogram": ("gram", 1000)}
_NUMBER = r"(?:(?<![\w.])[-−])?(?<![\w.])\d{1,12}(?:,\d{3})*(?:\.\d{1,20})?"
_NAMES = "|".join([*_UNITS, "metres?", "kilograms?"])
_MEASURE = re.compile(rf"(?:({_NUMBER})( and | to ))?({_NUMBER}) ?({_NAMES})(?![\w'’/])")
_ITEM = re.compile(r"\s*(?:(\d{1,3})[.)]|[-*•])\s+(.*)")
_ORDINALS = in_order("ordinals")[:10]
_SIGNS = {"%": " percent", "&": " and ", "±": " plus or minus ", "->": " then ", "→": " then ", "≈": " about "}


def for_the_ear(text: str) -> list[str]:
    """The sentences to speak for a text, in words alone."""
    sentences = re.split(r"(?<=[.?!:])\s+", " ".join(_lines(text)))
    pieces = (piece for sentence in sentences for piece in textwrap.wrap(_in_words(_shortened(sentence)), MOST_LETTERS))
    return [piece for piece in pieces if re.search(r"\w", piece)]


def _lines(text: str) -> list[str]:
    """Each line as a sentence. Numbered steps are all read, since the person may have to agree to them."""
    lines = []
    for line in filter(str.strip, text.splitlines()):
        if item := _ITEM.fullmatch(line):
            number = int(item[1] or 0)
            place = _ORDINALS[number - 1].capitalize() if 0 < number <= len(_ORDINALS) else f"Step {number}"
            line = f"{place}, {item[2][:1].lower()}{item[2][1:]}" if number else item[2]
        line = line.strip().rstrip(",;")
        lines.append(line if line.rstrip('"”').endswith((".", "?", "!", ":")) else f"{line}.")
    return lines


def _shortened(sentence: str) -> str:
    """Cuts a long list of short items in a statement. A question's options, and steps, are left whole."""
    items = sentence.split(", ")
    if len(items) < LONGEST_LIST + 2 or not sentence.endswith(".") or any(len(i.split()) > 3 for i in items[1:-1]):
        return sentence
    more = len(items) - LONGEST_LIST + (" and " in items[-1])
    return f"{', '.join(items[:LONGEST_LIST])}, and {more} more."


def _in_words(sentence: str) -> str:
    sentence = re.sub(r"(?<=\d) ?– ?(?=\d)|(?<=\d)-(?=\d)", " to ", sentence)
    sentence = _MEASURE.sub(_measure, sentence)
    sentence = re.sub(rf"{_NUMBER}(?!\w|\.\d)", lambda found: _number(_value(found[0])), sentence)
    for sign, words in _SIGNS.items():
        sentence = sentence.replace(sign, words)
    sentence = re.sub(r"\s*[(\[]|[)\]](?=\s)|\s[—–-]\s", ", ", sentence)
    # espeak takes [[...]] for phonemes and <...> for markup, and would spell other signs out.
    return " ".join(re.sub(r"[^\w\s.,;:?!'’-]|_", " ", re.sub(r'["“”)\]]', "", sentence)).split())


def _value(written: str) -> float:
    return float(written.replace(",", "").replace("−", "-"))


def _measure(found: re.Match[str]) -> str:
    values = [_value(number) for number in (found[1], found[3]) if number]
    unit = _UNITS.get(found[4], found[4].removesuffix("s"))
    if unit in _SMALLER and 0 < max(map(abs, values)) < 1:
        unit, factor = _SMALLER[unit]
        values = [value * factor for value in values]
    numbers = [_number(value) for value in values]
    return f"{(found[2] or '').join(numbers)} {unit}{'' if numbers == ['one'] else 's'}"


def _number(value: float) -> str:
    """A number to two decimals, or to two figures where it is smaller than that shows."""
    if value < 0:
        return f"minus {_number(-value)}"
    whole, _, decimals = f"{float(f'{value:.2g}') if value < 0.1 else round(value, 2):f}".partition(".")
    digits = " ".join(in_words(int(digit)) for digit in decimals.rstrip("0"))
    return _whole(int(whole)) + (f" point {digits}" if digits else "")


def _whole(number: int) -> str:
    for size, name in ((10**9, "billion"), (10**6, "million"), (1000, "thousand"), (100, "hundred")):
        if number >= size:
            count, rest = divmod(number, size)
            return f"{_whole(count)} {name}" + (f"{' and' if rest < 100 else ''} {_whole(rest)}" if rest else "")
    return in_words(number)
