"""The conditions and effects of a domain file, from their text.

conditions  holding(tube); not capped(tube) or volume(tube) < 10 ml; in(some sponge, sink)
effects     capped(tube); volume(tube) += amount; hot(x) for every food x if in(x, pot) and powered(stove)
"""

from __future__ import annotations

import re
from collections.abc import Mapping
from dataclasses import replace
from typing import Literal, cast

from showtell.grammar.frames import (
    AllOf,
    AnyOf,
    Condition,
    Description,
    Holds,
    InRange,
    Negated,
    Quantity,
    Ref,
    Slot,
    Term,
    Words,
)
from showtell.lexicon.forms import plain
from showtell.lexicon.hints import hint, quoted
from showtell.lexicon.immutable import immutable
from showtell.lexicon.units import NUMBER, convert, unit
from showtell.task_memory.bearings import FACING
from showtell.task_memory.documents import MAX_NUMBER
from showtell.task_memory.domain import Domain
from showtell.task_memory.effects import ConditionalEffect, Effect, NumericEffect
from showtell.task_memory.measures import is_like
from showtell.task_memory.primitives import REGION, SUBSTANCE, is_value
from showtell.task_memory.regions import PLACED
from showtell.task_memory.relations import BUILT_IN, DERIVED, OF_THE_THINGS
from showtell.task_memory.scene import ROBOT, SPEAKER
from showtell.task_memory.situation import ACCEPTS
from showtell.task_memory.substances import CONTAINS, FILLED

AS_BEFORE = "as before"
"""In a task's goal: the thing lies where it did before the robot last took it."""
IN_ITS_PLACE = "in its place"
"""As a task's goal: the thing lies where it has been said to belong."""

_ARITIES = {
    **{relation.name: relation.arity for relation in BUILT_IN},
    **dict.fromkeys((*DERIVED, AS_BEFORE, IN_ITS_PLACE), 1),
    CONTAINS: 2,
    ACCEPTS: 2,
    "empty-handed": 0,
    **dict.fromkeys((PLACED, FACING, "room on"), 2),
}
_CHANGEABLE = (*OF_THE_THINGS, "set down at", CONTAINS, FILLED)
_LITERAL = re.compile(
    r"(?P<denied>not\b\s*)?(?P<name>[^\W\d][\w -]*?)\s*(?:\((?P<terms>[^()]*)\))?\s*"
    r"(?:(?P<sign>[<>+=!*/-]?=|[<>])\s*(?P<amount>.*))?",
    re.IGNORECASE,
)
_AMOUNT = re.compile(r"(?P<number>[-+]?(?:\d+\.?\d*|\.\d+)(?:e[-+]?\d+)?)\s*(?P<unit>.*)")
_QUALIFIED = re.compile(r"(?P<effect>.*?)(?: for every (?P<kind>.+?) (?P<variable>\w+))?(?: if (?P<condition>.+))?")
_SIGNS = str.maketrans({"≥": ">=", "≤": "<=", "\N{MINUS SIGN}": "-"})
_COMPARISONS = ("<", "<=", "=", ">=", ">")
_CHANGES = ("=", "+=", "-=")


class BadFormula(ValueError):
    """The message is the cause, as a sentence."""


@immutable
class Formulas:
    """Reads formulas over a domain's states, measures and relations, and parameters with these types."""

    domain: Domain
    types: Mapping[str, str]

    def conditions(self, text: str) -> tuple[Condition, ...]:
        choices = ([self._condition(each) for each in _split(part, "or")] for part in _parts(text))
        return tuple(options[0] if len(options) == 1 else AnyOf(tuple(options)) for options in choices)

    def effects(self, text: str) -> tuple[Holds | Negated | NumericEffect | ConditionalEffect, ...]:
        return tuple(map(self._qualified, _parts(text)))

    def side_effects(self, text: str) -> tuple[Effect, ...]:
        """Effects that the planner never acts for."""
        found = (
            each if isinstance(each, ConditionalEffect) else ConditionalEffect(each, AllOf(()))
            for each in self.effects(text)
        )
        return tuple(replace(each, incidental=True) for each in found)

    def sensed(self, text: str) -> tuple[Holds, ...]:
        """States and measures of things, with no value: `cloudy(tube)`, `volume(tube)`."""
        found = []
        for match in map(_literal, _parts(text)):
            name, known = plain(match["name"]), (*self.domain.state_words, *self.domain.measures)
            if name not in known or match["sign"] or match["denied"]:
                raise BadFormula(f"only a state or a measure can be sensed, not {quoted(match[0])}.{hint(name, known)}")
            found.append(Holds(self.domain.state_words.get(name, (name,))[0], self._terms(match, 1)))
        return tuple(found)

    def _condition(self, text: str) -> Condition:
        match = _literal(text)
        if not match["sign"] and plain(match["name"]) not in self.domain.measures:
            return self._fact(match)
        name, (thing,), amount = self._measure(match, _COMPARISONS)
        terms, bound = ((thing, amount), 0.0) if isinstance(amount, Slot) else ((thing,), amount.value)
        sign = match["sign"]
        low, high = None if "<" in sign else bound, None if ">" in sign else bound
        within = InRange(name, terms, low, high, self.domain.measures[name], "=" not in sign)
        return Negated(within) if match["denied"] else within

    def _qualified(self, text: str) -> Holds | Negated | NumericEffect | ConditionalEffect:
        match = _QUALIFIED.fullmatch(text)
        assert match
        inner = replace(self, types={**self.types, match["variable"]: match["kind"]}) if match["kind"] else self
        effect = inner._effect(match["effect"])
        if not (match["kind"] or match["condition"]):
            return effect
        condition = AllOf(inner.conditions(";".join(_split(match["condition"] or "", "and"))))
        return ConditionalEffect(effect, condition, match["variable"] or "", match["kind"] or "")

    def _effect(self, text: str) -> Holds | Negated | NumericEffect:
        match = _literal(text)
        if "some " in (match["terms"] or "") or "every " in (match["terms"] or ""):
            raise BadFormula(f'{quoted(text)} must say which thing. For all, write "... for every KIND x".')
        if match["sign"] or plain(match["name"]) in self.domain.measures:
            name, (thing,), amount = self._measure(match, _CHANGES)
            if match["denied"]:
                raise BadFormula(f'{quoted(text)} changes a measure, so it cannot have "not".')
            sign = cast(Literal["=", "+=", "-="], match["sign"])
            return NumericEffect(name, thing, sign, amount, self.domain.measures[name])
        name = match["name"].lower()
        if name in _ARITIES and name not in _CHANGEABLE and name not in self.domain.state_words:
            raise BadFormula(f'"{name}" follows from the scene, so it cannot be an effect.')
        return self._fact(match)

    def _fact(self, match: re.Match[str]) -> Holds | Negated:
        domain, true = self.domain, not match["denied"]
        name = match["name"].lower().replace("_", "-")
        name = name if name in _ARITIES else plain(name)
        own = {state.name: 0 for state in domain.states.values() if state.of} | dict.fromkeys(domain.relations, 2)
        arities = {**_ARITIES, **own, **dict.fromkeys(domain.state_words, 1)}
        if name not in arities:
            raise BadFormula(f'there is no state or relation "{name}".{hint(name, (*arities, *domain.measures))}')
        terms = self._terms(match, arities[name])
        if any(map(self._is_substance, terms[:1])) or (name == CONTAINS) != any(map(self._is_substance, terms)):
            raise BadFormula(
                f'only "{CONTAINS}(THING, SUBSTANCE)" has a substance, which is listed under "substances".'
            )
        name, said_true = domain.state_words.get(name, (name, True))
        return Holds(name, terms) if true == said_true else Negated(Holds(name, terms))

    def _is_substance(self, term: Term) -> bool:
        return isinstance(term, Words) or (isinstance(term, Slot) and self.types[term.name] == SUBSTANCE)

    def _measure(self, match: re.Match[str], signs: tuple[str, ...]) -> tuple[str, tuple[Term, ...], Quantity | Slot]:
        name, measures = plain(match["name"]), self.domain.measures
        if name not in measures:
            raise BadFormula(f'there is no measure "{name}".{hint(name, measures)}')
        if match["sign"] not in signs:
            raise BadFormula(f"{quoted(match[0])} needs one of {', '.join(signs)} and then an amount.")
        amount = self._amount(match["amount"], name, is_difference=match["sign"] in ("+=", "-="))
        return name, self._terms(match, 1), amount

    def _amount(self, text: str, measure: str, is_difference: bool) -> Quantity | Slot:
        own, amounts = self.domain.measures[measure], [name for name, type in self.types.items() if is_value(type)]
        written = _AMOUNT.fullmatch(text)
        if text not in amounts and not written:
            raise BadFormula(f"{quoted(text)} is no number, and no parameter that is an amount.{hint(text, amounts)}")
        said = (written["unit"] or own) if written else self.types[text]
        if not is_like(said, own) or not (said == NUMBER or unit(said)):
            raise BadFormula(f'"{measure}" is in {own}, and {quoted(text)} cannot be given in that.')
        if not written:
            return Slot(text)
        if abs(value := float(written["number"])) > MAX_NUMBER:
            raise BadFormula(f"{quoted(text)} is too large. An amount may be at most {MAX_NUMBER:,.0f}.")
        if said == own:
            return Quantity(value, own)
        return Quantity(convert(value, said, own) - is_difference * convert(0, said, own), own)

    def _terms(self, match: re.Match[str], arity: int) -> tuple[Term, ...]:
        names = [name.strip() for name in (match["terms"] or "").split(",") if name.strip()]
        if len(names) != arity:
            wanted = ("no thing", "one thing", "two things")[arity]
            raise BadFormula(f'"{match["name"]}" is said of {wanted}, and {quoted(match[0])} has {len(names)}.')
        return tuple(map(self._term, names))

    def _term(self, name: str) -> Term:
        quantifier, _, kind = name.partition(" ")
        if kind and quantifier in ("some", "every"):
            return Description(plain(kind), (), "any" if quantifier == "some" else "all")
        things = [each for each, type in self.types.items() if not is_value(type)]
        if name in things or self.types.get(name) in (SUBSTANCE, REGION):
            return Slot(name)
        if plain(name) in self.domain.substances:
            return Words(plain(name))
        if name in (ROBOT, SPEAKER):
            return Ref(name)
        if name in self.types:
            raise BadFormula(f'"{name}" is an amount or text, so nothing holds of it.')
        raise BadFormula(f"there is no parameter {quoted(name)}.{hint(name, (*things, *self.domain.substances))}")


def names_in(text: str) -> set[str]:
    """The words that stand in brackets, and so for things."""
    return {name.strip() for terms in re.findall(r"\(([^()]*)\)", text) for name in terms.split(",")}


def _parts(text: str) -> list[str]:
    return [part.strip() for part in text.translate(_SIGNS).split(";") if part.strip()]


def _split(text: str, word: str) -> list[str]:
    """At a word that stands outside brackets."""
    return re.split(rf"\s+{word}\s+(?![^()]*\))", text)


def _literal(text: str) -> re.Match[str]:
    if match := _LITERAL.fullmatch(text.strip()):
        return match
    joined = ' Put ";" between two of them.' * (text.count("(") > 1 and text.count("(") == text.count(")"))
    raise BadFormula(f'{quoted(text)} is not of the form "state(thing)" or "measure(thing) >= 5".{joined}')
