"""Ranges of a domain's measures: as they are said, and in the unit that the measure is declared in."""

from __future__ import annotations

from dataclasses import replace

from showtell.grammar.frames import ANY_MEASURE, Description, InRange, Quantity, Role
from showtell.lexicon.units import NUMBER, convert, fits
from showtell.task_memory.domain import Domain

_ROUNDING = 1e-9


def declared(said: InRange, domain: Domain) -> InRange | None:
    """A range of one thing in its measure's own name and unit. `None` if the domain has no such measure."""
    unit = said.unit or si_unit(said.feature)
    names = [said.feature] if said.feature else [name for name, own in domain.measures.items() if is_like(unit, own)]
    if len(said.terms) > 1 or len(names) != 1 or names[0] not in domain.measures:
        return None
    return in_unit(replace(said, feature=names[0], unit=unit), domain.measures[names[0]])


def si_unit(feature: str) -> str:
    """That of a feature which every scene has."""
    return "kilogram" if feature == "weight" else "metre"


def is_like(said: str, own: str) -> bool:
    """Whether an amount in one unit can be given in another."""
    return said == own or (NUMBER not in (said, own) and bool(said) and fits(said, own))


def in_unit(said: InRange, unit: str) -> InRange | None:
    """`None` if the unit is of another dimension. A bare number is taken to be in it."""
    if said.unit in (unit, NUMBER):
        return replace(said, unit=unit)
    if not is_like(said.unit, unit):
        return None
    low, high = (None if end is None else convert(end, said.unit, unit) for end in (said.low, said.high))
    return replace(said, low=low, high=high, unit=unit)


def is_within(value: float | None, wanted: InRange) -> bool | None:
    if value is None:
        return None
    margin = _ROUNDING if wanted.strict else -_ROUNDING if wanted.unit else 0.0
    return (wanted.low is None or wanted.low + margin <= value) and (
        wanted.high is None or value <= wanted.high - margin
    )


def range_of(role: Role, domain: Domain) -> InRange | None:
    """The range in "a tube with a volume under 10 ml", with no thing in it."""
    return (said := _as_said(role)) and declared(said, domain)


def weight_range(role: Role) -> InRange | None:
    """The range in "a box heavier than 2 kilos", in kilograms."""
    said = _as_said(role)
    is_a_weight = said and said.feature in (ANY_MEASURE, "weight") and said.unit != NUMBER
    return in_unit(said, si_unit("weight")) if said and is_a_weight else None


def bounded(feature: str, how: str, value: float, unit: str) -> InRange:
    """The range that is "over", "at most" or "of" an amount, with no thing in it."""
    low = value if how in ("over", "at least", "of") else None
    high = value if how in ("under", "at most", "of") else None
    return InRange(feature, (), low, high, unit, how in ("over", "under"))


def _as_said(role: Role) -> InRange | None:
    match role:
        case Role("with", Description(noun, words, _, (Role(how, Quantity(value, unit)),))):
            return bounded(" ".join((*words, noun)), how, value, unit or NUMBER)
    return None
