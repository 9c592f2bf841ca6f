"""Interned categories, with caches of what each makes alone and with a neighbour.

A grammar has a few hundred categories, and its charts a few thousand different sets of them. So the work of unifying
is done once for each pair, and filling a chart is looking up.
"""

from __future__ import annotations

from typing import NamedTuple

from grammar.ccg.categories import Category, Functor, bound, skeleton, unify
from grammar.ccg.combinators import combinations
from grammar.ccg.entries import Entry, Rule
from grammar.ccg.notation import GrammarError

MOST_SHAPES = 20_000
"""The cache of shapes is emptied at this size, so that a long run takes no more memory than a short one."""
LONGEST_CHAIN = 20
"""More unary rules in a row than this can only be a loop."""


class Sign:
    """A category in the chart. One that was composed or raised is `barred` from applying in that direction.

    That is Eisner's normal form: whatever such an application would give, plain application gives as well.
    """

    __slots__ = ("barred", "category", "changes", "closure", "gives", "number", "skeleton", "wants")

    def __init__(self, category: Category, barred: str, number: int) -> None:
        self.category = category
        self.barred = barred
        self.number = number
        self.skeleton = skeleton(category)
        functor = category if isinstance(category, Functor) else None
        self.wants = functor.slash + skeleton(functor.argument) if functor else ""
        self.gives = skeleton(functor.result) if functor and functor.mode != "*" else ""
        self.changes: list[tuple[Rule, Sign]] = []
        self.closure: list[tuple[Sign, float]] = []


class Join(NamedTuple):
    """Two signs that make a third."""

    left: Sign
    right: Sign
    result: Sign
    rule: str
    shared: int


class Shape:
    """The set of signs in a cell. `joins` has what it makes with each shape that has stood on its right."""

    __slots__ = ("functors", "joins", "offers", "sources")

    def __init__(self, signs: frozenset[Sign]) -> None:
        self.joins: dict[Shape, tuple[Join, ...]] = {}
        self.offers: dict[str, list[Sign]] = {}
        self.functors: dict[str, list[Sign]] = {"/": [], "\\": []}
        self.sources: dict[Sign, list[tuple[Rule, Sign]]] = {}
        for sign in sorted(signs, key=lambda sign: sign.number):
            self.offers.setdefault(sign.skeleton, []).append(sign)
            if sign.gives:
                self.offers.setdefault(sign.gives, []).append(sign)
            if sign.wants:
                self.functors[sign.wants[0]].append(sign)
            for rule, result in sign.changes:
                self.sources.setdefault(result, []).append((rule, sign))


class Signs:
    """The signs and shapes of one grammar."""

    def __init__(self, rules: list[Rule]) -> None:
        self._rules: dict[str, list[Rule]] = {}
        for rule in rules:
            self._rules.setdefault(skeleton(rule.argument), []).append(rule)
        self._signs: dict[tuple[Category, str], Sign] = {}
        self._of_entry: dict[Entry, Sign] = {}
        self._shapes: dict[frozenset[Sign], Shape] = {}
        self._joins: dict[tuple[Sign, Sign, str], list[Join]] = {}

    def of_entry(self, entry: Entry) -> Sign:
        if (sign := self._of_entry.get(entry)) is None:
            sign = self._of_entry[entry] = self._sign(entry.category, "")
        return sign

    def shape(self, signs: frozenset[Sign]) -> Shape:
        if (shape := self._shapes.get(signs)) is None:
            if len(self._shapes) >= MOST_SHAPES:
                self._shapes.clear()
            shape = self._shapes[signs] = Shape(signs)
        return shape

    def joins(self, left: Shape, right: Shape) -> tuple[Join, ...]:
        """All that a sign of the one shape makes with a sign of the other. It is kept in `left.joins`."""
        found: list[Join] = []
        for functor in left.functors["/"]:
            for other in right.offers.get(functor.wants[1:], ()):
                found += self._join(functor, other, ">")
        for functor in right.functors["\\"]:
            for other in left.offers.get(functor.wants[1:], ()):
                found += self._join(other, functor, "<")
        joins = left.joins[right] = tuple(found)
        return joins

    def _join(self, left: Sign, right: Sign, direction: str) -> list[Join]:
        if (joins := self._joins.get((left, right, direction))) is None:
            barred = (left if direction == ">" else right).barred
            joins = self._joins[left, right, direction] = [
                Join(left, right, self._sign(result, direction if rule[1:] == "B" else ""), rule, shared)
                for result, rule, shared in combinations(left.category, right.category)
                if rule[0] == direction and rule != barred
            ]
        return joins

    def _sign(self, category: Category, barred: str, chain: tuple[Rule, ...] = ()) -> Sign:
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
        sign.changes = changes
        cheapest: dict[Sign, float] = {}
        for rule, changed in changes:
            for reached, cost in [(changed, 0.0), *changed.closure]:
                cheapest[reached] = min(cheapest.get(reached, float("inf")), cost + rule.cost)
        sign.closure = list(cheapest.items())
        return sign
