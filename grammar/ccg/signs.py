"""Interned categories, with caches of what each makes alone and with a neighbour.

A grammar has a few hundred categories, and its charts a few thousand different sets of them. So the work of unifying
is done once for each pair, and filling a chart is looking up.
"""

from __future__ import annotations

from functools import cache
from operator import attrgetter

from showtell.grammar.ccg.categories import Category, Functor, bound, skeleton, unify
from showtell.grammar.ccg.combinators import combinations
from showtell.grammar.ccg.entries import LexicalEntry, UnaryRule
from showtell.grammar.ccg.statements import GrammarError
from showtell.lexicon.immutable import immutable

MOST_PAIRS = 100_000
"""Shapes are forgotten once this many pairs of them have met, which bounds the memory of a long run."""
LONGEST_CHAIN = 20
"""More unary rules in a row than this can only be a loop."""


class Sign:
    """A category in the chart. One that was composed or raised is `barred` from applying in that direction.

    That is Eisner's normal form: whatever such an application would give, plain application gives as well.
    `closure` has all that unary rules make of it, at what cost, and `sources` what they make it of.
    `joins` has what a functor makes with each sign that has stood on the side of its slash.
    """

    __slots__ = (
        "alone",
        "barred",
        "category",
        "closure",
        "gives",
        "joins",
        "number",
        "skeleton",
        "slash",
        "sources",
        "wants",
    )

    def __init__(self, category: Category, barred: str, number: int) -> None:
        self.category = category
        self.barred = barred
        self.number = number
        self.skeleton = skeleton(category)
        functor = category if isinstance(category, Functor) else None
        self.slash = functor.slash if functor else ""
        self.wants = skeleton(functor.argument) if functor else ""
        self.gives = skeleton(functor.result) if functor and functor.mode != "*" else ""
        self.alone = (self,)
        self.sources: list[tuple[UnaryRule, Sign]] = []
        self.closure: list[tuple[Sign, float]] = []
        self.joins: dict[Sign, list[Join]] = {}


@immutable
class Join:
    """Two signs that make a third."""

    left: Sign
    right: Sign
    result: Sign
    rule: str
    shared: int


class Shape:
    """The set of signs in a cell. `joins` has what it makes with each shape that has stood on its right.

    `offers` has its signs by the skeleton of the argument that they could be, or could compose as.
    """

    __slots__ = ("backward", "forward", "joins", "offers")

    def __init__(self, signs: frozenset[Sign]) -> None:
        self.joins: dict[Shape, tuple[Join, ...]] = {}
        self.offers: dict[str, tuple[Sign, ...]] = {}
        ordered = sorted(signs, key=attrgetter("number"))
        self.forward = [sign for sign in ordered if sign.slash == "/"]
        self.backward = [sign for sign in ordered if sign.slash == "\\"]
        for sign in ordered:
            for name in (sign.skeleton, sign.gives) if sign.gives else (sign.skeleton,):
                self.offers[name] = self.offers[name] + sign.alone if name in self.offers else sign.alone


class Signs:
    """The signs and shapes of one grammar."""

    def __init__(self, rules: list[UnaryRule]) -> None:
        self._rules: dict[str, list[UnaryRule]] = {}
        for rule in rules:
            self._rules.setdefault(skeleton(rule.argument), []).append(rule)
        self._signs: dict[tuple[Category, str], Sign] = {}
        self.of_entry = cache(self._of_entry)
        self._shapes: dict[frozenset[Sign], Shape] = {}
        self._pairs = 0

    def _of_entry(self, entry: LexicalEntry) -> Sign:
        return self._sign(entry.category, "")

    def make_room(self) -> None:
        """Empties the cache of shapes if it is full. Shapes refer to each other, so their links are cut."""
        if self._pairs + 10 * len(self._shapes) > MOST_PAIRS:
            for shape in self._shapes.values():
                shape.joins.clear()
            self._shapes.clear()
            self._pairs = 0

    def shape(self, signs: frozenset[Sign]) -> Shape:
        if (shape := self._shapes.get(signs)) is None:
            shape = self._shapes[signs] = Shape(signs)
        return shape

    def joins(self, left: Shape, right: Shape) -> tuple[Join, ...]:
        """All that a sign of the one shape makes with a sign of the other. It is kept in `left.joins`."""
        found: list[Join] = []
        for functors, offers in ((left.forward, right.offers), (right.backward, left.offers)):
            for functor in functors:
                for other in offers.get(functor.wants, ()):
                    known = functor.joins.get(other)
                    found += self._join(functor, other) if known is None else known
        self._pairs += 1
        joins = left.joins[right] = tuple(found)
        return joins

    def _join(self, functor: Sign, other: Sign) -> list[Join]:
        direction, left, right = (">", functor, other) if functor.slash == "/" else ("<", other, functor)
        joins = functor.joins[other] = [
            Join(left, right, self._sign(result, direction if rule[1:] == "B" else ""), rule, shared)
            for result, rule, shared in combinations(left.category, right.category)
            if rule[0] == direction and rule != functor.barred
        ]
        return joins

    def _sign(self, category: Category, barred: str, chain: tuple[UnaryRule, ...] = ()) -> Sign:
        if (sign := self._signs.get((category, barred))) is not None:
            return sign
        if len(chain) > LONGEST_CHAIN:
            raise GrammarError(f"{chain[-1].source}: this rule leads back to its own category")
        changes = []
        for rule in self._rules.get(skeleton(category), ()):
            if bindings := unify(rule.argument, category):
                result = bound(rule.result, bindings[0])
                bar = {"/": ">", "\\": "<"}[result.slash] if rule.raises and isinstance(result, Functor) else ""
                changes.append((rule, self._sign(result, bar, (*chain, rule))))
        sign = self._signs[category, barred] = Sign(category, barred, len(self._signs))
        cheapest: dict[Sign, float] = {}
        for rule, changed in changes:
            changed.sources.append((rule, sign))
            for reached, cost in [(changed, 0.0), *changed.closure]:
                cheapest[reached] = min(cheapest.get(reached, float("inf")), cost + rule.cost)
        sign.closure = list(cheapest.items())
        return sign
