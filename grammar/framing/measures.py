"""Measures of things: "the volume of the tube is under 10 ml", "a shaft with a diameter over 20 mm"."""

from __future__ import annotations

from dataclasses import replace

from showtell.grammar.ccg.logical_forms import FormNode
from showtell.grammar.frames import ANY_MEASURE, Description, InRange, Pronoun, Quantity, Role, Term
from showtell.grammar.framing import amounts
from showtell.grammar.framing.chains import Senseless
from showtell.grammar.terms import COMPARISONS
from showtell.lexicon import units
from showtell.lexicon.meanings import kinds
from showtell.lexicon.tables import listed
from showtell.lexicon.word_lists import word_map


def in_range(feature: str, terms: tuple[Term, ...], said: FormNode) -> InRange:
    """A range in the unit that it was said in. The 5 of "between 5 and 10 ml" takes its unit from the other bound."""
    exactly = said.get("exactly") or said.get("about")
    ends = [amounts.single(end) if end else None for end in (exactly or said.get("low"), exactly or said.get("high"))]
    unit = next((end.unit for end in reversed(ends) if end and end.unit), units.NUMBER)
    if not all(units.fits(end.unit, unit) for end in ends if end):
        raise Senseless
    if feature == "weight" and len(terms) == 1 and unit != units.NUMBER and units.fits(unit, "kilogram"):
        return InRange(feature, terms, *amounts.bounds(said))
    low, high = (units.convert(end.value, end.unit, unit) if end else None for end in ends)
    if low is not None and high is not None and low > high:
        low, high = high, low
    return InRange("" if feature == ANY_MEASURE else feature, terms, low, high, unit, "strict" in said.values)


def equal_to(amount: Quantity, thing: Term) -> InRange:
    """Of a thing that has this much of some measure."""
    return InRange("", (thing,), amount.value, amount.value, amount.unit or units.NUMBER)


def split(subject: Term) -> tuple[str, Term | None]:
    """The measure that a noun phrase names, and what it is of: "the volume of the tube", "the red tube's volume"."""
    if not isinstance(subject, Description):
        raise Senseless
    words, relations = subject.attributes, subject.relations
    at = next(
        (at for at, word in enumerate(words) if word in word_map("owners of a measure") or word.endswith(("'s", "s'"))),
        -1,
    )
    name = " ".join((*words[at + 1 :], subject.noun))
    if at >= 0 and words[at] in word_map("owners of a measure") and not relations:
        return name, Pronoun(word_map("owners of a measure")[words[at]])
    if at >= 0:
        noun = words[at].removesuffix("'s").removesuffix("'")
        return name, Description(noun, words[:at], subject.limit, relations)
    match relations:
        case ():
            return name, None
        case (Role("of" | "in" | "inside" | "on", bearer),):
            return name, bearer
        case (Role("of", Description() as bearer), *others):
            return name, replace(bearer, relations=(*bearer.relations, *others))
    raise Senseless


def is_measure(term: Term) -> bool:
    """Whether a noun phrase more likely names a measure than a thing."""
    if not isinstance(term, Description):
        return False
    if term.noun.rpartition(" ")[2] in listed("measures"):
        return True
    return not kinds(term.noun) and any(role.prep == "of" for role in term.relations)


def asked(about: Term) -> Term:
    """Makes "the tube's volume" the same as "the volume of the tube"."""
    if not (isinstance(about, Description) and is_measure(about)) or about.relations:
        return about
    name, bearer = split(about)
    return Description(name, relations=(Role("of", bearer),)) if bearer else about


def as_relation(measured: InRange, denied: bool = False) -> Role:
    """The relation that picks out the things of which a range holds."""
    low, high = measured.low, measured.high
    if low == high:
        ends = [("of", low)]
    else:
        ends = [(COMPARISONS[side, measured.strict], end) for side, end in (("low", low), ("high", high))]
    unit = "" if measured.unit == units.NUMBER else measured.unit
    limits = tuple(Role(prep, Quantity(end, unit)) for prep, end in ends if end is not None)
    return Role("without" if denied else "with", Description(measured.feature or ANY_MEASURE, relations=limits))


def some_amount(said: FormNode) -> Term:
    """An amount that is only bounded: "never dispense more than 50 ml"."""
    bounded = in_range("", (), said)
    if bounded.unit == units.NUMBER:
        raise Senseless  # "Take more than two" counts things.
    return as_relation(bounded).object
