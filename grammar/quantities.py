"""Numbers, amounts and ranges in English: "30 millilitres", "between 5 and 10 percent"."""

from __future__ import annotations

from collections.abc import Sequence

from showtell.grammar.frames import Quantity, Role
from showtell.grammar.terms import COMPARISONS
from showtell.lexicon import units
from showtell.lexicon.forms import plural


def amount(value: float, unit: str) -> str:
    """A number with its unit spelt out: "30 millilitres", "37 degrees celsius"."""
    number = f"{value:z.12f}".rstrip("0").rstrip(".") if abs(value) < 1 else f"{value:.15g}"
    if (known := units.unit(unit)) is None or known.name == units.NUMBER:
        return number
    return f"{number} {known.name if value == 1 else known.plural}"


def digits(number: float) -> str:
    return f"{number:z.4f}".rstrip("0").rstrip(".")


def length_or_weight(values: Sequence[float], feature: str) -> str:
    """One or two amounts in the unit that suits them: "5 and 10 centimetres"."""
    small, large, factor = ("gram", "kilogram", 1000) if feature == "weight" else ("centimetre", "metre", 100)
    unit, scale = (small, factor) if max(map(abs, values)) < 1 else (large, 1)
    numbers = " and ".join(digits(round(value * scale, 1 if unit == small else 3)) for value in values)
    return f"{numbers} {unit if numbers == '1' else plural(unit)}"


def bounds(low: float | None, high: float | None, unit: str, strict: bool) -> str:
    """The bounds of any measure: "over 5 millilitres", "between 5 and 10 percent"."""
    if low is not None and high is not None:
        return amount(high, unit) if low == high else f"between {amount(low, '')} and {amount(high, unit)}"
    if low is not None:
        return f"{COMPARISONS['low', strict]} {amount(low, unit)}"
    return "any amount" if high is None else f"{COMPARISONS['high', strict]} {amount(high, unit)}"


def bounds_in(relations: Sequence[Role]) -> str:
    """What follows a measure's noun, if these are its bounds: "over 20 millimetres"."""
    match relations:
        case (Role("at least", Quantity(low)), Role("at most", Quantity(high, unit))):
            return bounds(low, high, unit, strict=False)
        case (Role(prep, Quantity(value, unit, None)),) if prep == "of" or prep in COMPARISONS.values():
            return f"{'of ' * prep.startswith('at ')}{prep} {amount(value, unit)}"
    return ""
