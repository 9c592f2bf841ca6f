"""What an action or a process does, beyond making a relation true or false."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace
from typing import Literal, TypeAlias, TypeVar, cast

from showtell.grammar.frames import (
    Condition,
    Description,
    Holds,
    InRange,
    Negated,
    Quantity,
    Ref,
    Region,
    Slot,
    Term,
    Words,
)
from showtell.grammar.walking import rewritten
from showtell.lexicon.immutable import immutable
from showtell.lexicon.units import convert

Value: TypeAlias = Quantity | Words | Region | Description
"""What fills a parameter that takes no thing: an amount, a direction, a text, a region, or what a message is about."""

T = TypeVar("T")


@immutable
class NumericEffect:
    """Sets a thing's measure, adds to it or takes from it. `unit` is the measure's own."""

    measure: str
    thing: Term
    sign: Literal["=", "+=", "-="]
    amount: Quantity | Slot
    unit: str

    def applied_to(self, value: float) -> float:
        assert isinstance(self.amount, Quantity)
        amount = convert(self.amount.value, self.amount.unit, self.unit)
        if self.sign == "=":
            return amount
        difference = amount - convert(0, self.amount.unit, self.unit)  # A temperature's scale has an offset.
        return round(value + (difference if self.sign == "+=" else -difference), 9)


@immutable
class ConditionalEffect:
    """An effect that holds only on a condition. With a `variable`, it holds for every thing of a `kind` that fits.

    One that is `incidental` comes about all the same, but the planner never acts for its sake.
    """

    effect: Holds | Negated | NumericEffect
    condition: Condition
    variable: str = ""
    kind: str = ""
    incidental: bool = False


Effect: TypeAlias = Condition | NumericEffect | ConditionalEffect


def bound(formula: T, ids: Mapping[str, str], values: Mapping[str, Value] | None = None) -> T:
    """A condition, an effect or a tuple of them, with things and values in place of the parameters that are given.

    A range with a parameter for its second term is that of a measure less that amount: `volume(bottle) >= amount`.
    """

    def filled(part: object) -> object | None:
        match part:
            case Slot(name):
                return Ref(ids[name]) if name in ids else values.get(name) if values else None
            case InRange(_, (thing, Slot(name)), low, high) if values and isinstance(
                said := values.get(name), Quantity
            ):
                shift = convert(said.value, said.unit, part.unit)
                low, high = (None if end is None else end + shift for end in (low, high))
                return replace(part, terms=(rewritten(thing, filled),), low=low, high=high)
        return None

    # The planner does this for every action that it considers, so the usual forms do without the general walk.
    if isinstance(formula, tuple):
        return cast(T, tuple([bound(part, ids, values) for part in formula]))
    if isinstance(formula, Holds) and not values:
        terms = [Ref(ids[t.name]) if type(t) is Slot and t.name in ids else rewritten(t, filled) for t in formula.terms]
        return cast(T, Holds(formula.relation, tuple(terms)))
    return rewritten(formula, filled)
