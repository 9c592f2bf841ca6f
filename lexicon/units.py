"""Units of measure, from `data/units.txt`: their spellings, their dimensions, and conversion between them."""

from __future__ import annotations

import unicodedata
from functools import cache, lru_cache

from showtell.lexicon.immutable import immutable
from showtell.lexicon.tables import headed, listed, sections

NUMBER = "number"
"""The unit of a plain number, which is taken to be in whatever unit is wanted. "" is the same."""

_FILE = "units.txt"
_DEGREE = "degree"
_DIGITS = 12
"""Significant digits of a converted value: few enough to hide the error of binary fractions."""
_SIGNS = str.maketrans({"°": f" {_DEGREE} ", "º": f" {_DEGREE} ", "/": " per ", "^": ""} | dict.fromkeys("·⋅*.-_", " "))


@immutable
class Unit:
    """`name` is singular and spelt out. A value `v` is `(v + offset) * factor` in the dimension's base unit.

    `also` names the units of other dimensions that people call by this name: an ounce may be a fluid ounce.
    """

    name: str
    plural: str
    dimension: str
    factor: float
    offset: float = 0.0
    also: tuple[str, ...] = ()


@lru_cache(maxsize=4096)
def unit(word: str) -> Unit | None:
    """The unit that a name or a symbol stands for, however it is typed: "mL", "°C", "newton metres", "mm/s"."""
    said = " ".join(map(_singular, _words(word)))
    if found := _spellings().get(said):
        return found
    amount, _, period = (
        _abbreviations().get(said, said).replace(" an ", " per ").replace(" a ", " per ").partition(" per ")
    )
    return _rate(_spellings().get(amount), _spellings().get(period))


def spoken_unit(word: str) -> Unit | None:
    """The same, for words in a sentence. There, "2 in" and "2 numbers" are no amounts."""
    return None if word in listed("not in sentences", _FILE) else unit(word)


def is_only_a_unit(word: str) -> bool:
    """Whether a word after a number is hardly ever a thing that is counted, as "cups" may well be."""
    return spoken_unit(word) is not None and _singular(word) not in listed("also things", _FILE)


def starts_unit(word: str) -> bool:
    """Whether this lower-case word is a unit, or the first word of one."""
    return _singular(word) in _first_words()


def fits(said_unit: str, declared_unit: str) -> bool:
    """Whether an amount in one unit can be given in the other. Bare degrees fit a temperature, and a number any."""
    declared = unit(declared_unit or NUMBER)
    return declared is not None and _meant(said_unit, declared) is not None


def convert(value: float, from_unit: str, to_unit: str) -> float:
    """An amount in another unit. Raises `ValueError` unless `fits(from_unit, to_unit)`."""
    wanted = unit(to_unit or NUMBER)
    if wanted is None or unit(from_unit or NUMBER) is None:
        raise ValueError(f'"{to_unit if wanted is None else from_unit}" is not a known unit')
    if (said := _meant(from_unit, wanted)) is None:
        raise ValueError(f'an amount in "{from_unit or NUMBER}" cannot be given in "{to_unit or NUMBER}"')
    if said == wanted:
        return float(value)
    scaled = float(f"{(value + said.offset) * said.factor / wanted.factor:.{_DIGITS}g}")
    return round(scaled - wanted.offset, 9) + 0.0 if wanted.offset else scaled


def _meant(said_unit: str, wanted: Unit) -> Unit | None:
    """The unit that a word stands for where an amount of another unit's dimension is wanted."""
    if (said := unit(said_unit or NUMBER)) is None:
        return None
    if said.name == NUMBER or (said.name == _DEGREE and wanted.dimension == "temperature"):
        return wanted
    return next((one for one in (said, *map(unit, said.also)) if one and one.dimension == wanted.dimension), None)


def _rate(amount: Unit | None, period: Unit | None) -> Unit | None:
    if amount is None or period is None or period.dimension != "time":
        return None
    for dimension, (counted,) in headed("rates", _FILE).items():
        if counted == amount.dimension:
            per = f" per {period.name}"
            return Unit(amount.name + per, amount.plural + per, dimension, amount.factor / period.factor)
    return None


def _words(typed: str) -> list[str]:
    return unicodedata.normalize("NFKC", typed.translate(_SIGNS)).translate(_SIGNS).lower().split()


def _singular(word: str) -> str:
    return word[:-1] if len(word) > 2 and word.endswith("s") and word not in _all_words() else word


@cache
def _spellings() -> dict[str, Unit]:
    found: dict[str, Unit] = {}
    for dimension, lines in sections(_FILE).items():
        for line in (line for line in lines if "|" in line):
            size, names, spellings, also, *_ = (*(part.strip() for part in line.split("|")), "", "")
            factor, _plus, offset = size.partition(" + ")
            name, plural = names.split(", ")
            one = Unit(name, plural, dimension, float(factor), float(offset or 0), (also,) if also else ())
            irregular = [] if plural.replace("s ", " ").removesuffix("s") == name.removesuffix("s") else [plural]
            found |= dict.fromkeys(filter(None, (name, *irregular, *spellings.split(", "))), one)
    return found


@cache
def _abbreviations() -> dict[str, str]:
    return {short: rate for rate, shorts in headed("abbreviations", _FILE).items() for short in shorts}


@cache
def _all_words() -> frozenset[str]:
    return frozenset(word for spelling in (*_spellings(), *_abbreviations()) for word in spelling.split())


@cache
def _first_words() -> frozenset[str]:
    return frozenset(spelling.split()[0] for spelling in (*_spellings(), *_abbreviations()))


def unit_words() -> list[str]:
    """Every spelling, for a hint at the nearest."""
    return [*_spellings(), *_abbreviations()]
