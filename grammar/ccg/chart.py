"""A packed chart: for each span, the lowest cost of each sign. Derivations are unpacked on demand, cheapest first."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator
from heapq import heappop, heappush
from math import inf
from operator import itemgetter
from typing import NamedTuple, TypeAlias

from showtell.grammar.ccg.categories import Category
from showtell.grammar.ccg.effort import Effort
from showtell.grammar.ccg.entries import Item, UnaryRule
from showtell.grammar.ccg.signs import Join, Shape, Sign, Signs

DerivationStep: TypeAlias = Item | UnaryRule | Join
_Goal: TypeAlias = tuple[int, int, Sign]
_Edge: TypeAlias = tuple[float, DerivationStep, tuple[_Goal, ...]]
_Cell: TypeAlias = tuple[Shape, dict[Sign, float]]

_CELL_STEPS, _PAIR_STEPS = 5, 3
"""The effort for each sign of a cell, and for each pair of cells, beside that of joining their signs."""


class Derivation(NamedTuple):
    """A tree, as its steps from the top down and from left to right."""

    cost: float
    steps: tuple[DerivationStep, ...]


class Chart:
    """What the lexical `items` of a text of `length` tokens can be combined to, by the CKY algorithm."""

    def __init__(self, items: Iterable[Item], length: int, signs: Signs, effort: Effort | None = None) -> None:
        self._signs = signs
        self._length = length
        self._items: dict[_Goal, list[Item]] = {}
        rows: list[dict[int, dict[Sign, float]]] = [defaultdict(dict) for _ in range(length + 1)]
        for item in items:
            sign, costs = signs.of_entry(item.entry), rows[item.start][item.end]
            if sign in costs:
                costs[sign] = min(costs[sign], item.cost)
                self._items[item.start, item.end, sign].append(item)
            else:
                costs[sign], self._items[item.start, item.end, sign] = item.cost, [item]
        self._cells: list[dict[int, _Cell]] = [{} for _ in rows]
        self._edges: dict[_Goal, list[_Edge]] = {}
        signs.make_room()
        self._fill(rows, effort or Effort())

    def _fill(self, rows: list[dict[int, dict[Sign, float]]], effort: Effort) -> None:
        """Fills rows from the last start to the first. A finished cell joins each cell that starts where it ends."""
        signs, cells = self._signs, self._cells
        for start in reversed(range(self._length)):
            row = rows[start]
            for middle in range(start + 1, self._length + 1):
                if (lefts := row.get(middle)) is None:
                    continue
                for sign, cost in tuple(lefts.items()):
                    for reached, extra in sign.closure:
                        if reached not in lefts or cost + extra < lefts[reached]:
                            lefts[reached] = cost + extra
                shape = signs.shape(frozenset(lefts))
                cells[start][middle] = shape, lefts
                known = shape.joins
                steps = _CELL_STEPS * len(lefts) + _PAIR_STEPS * len(cells[middle])
                for end, (other, rights) in cells[middle].items():
                    if (joins := known.get(other)) is None:
                        joins = signs.joins(shape, other)
                    if not joins:
                        continue
                    steps += len(joins)
                    costs = row[end]
                    for join in joins:
                        cost = lefts[join.left] + rights[join.right]
                        if join.result not in costs or cost < costs[join.result]:
                            costs[join.result] = cost
                effort.spend(steps)

    def categories(self, start: int, end: int) -> set[Category]:
        """The categories of a span."""
        cell = self._cells[start].get(end)
        return {sign.category for sign in cell[1]} if cell else set()

    def atoms(self, start: int, end: int) -> dict[str, float]:
        """The lowest cost of each atomic category of a span, as it is written."""
        cell = self._cells[start].get(end)
        return {str(sign.category): cost for sign, cost in cell[1].items() if not sign.slash} if cell else {}

    def _roots(self, start: int, end: int, atom: str) -> list[tuple[Sign, float]]:
        cell = self._cells[start].get(end)
        return [(sign, cell[1][sign]) for sign in cell[0].offers.get(atom, ()) if sign.skeleton == atom] if cell else []

    def cost(self, atom: str, start: int = 0, end: int | None = None) -> float:
        """The lowest cost at which a span, or the whole text, is this atom. It is infinite if there is no way."""
        return min((cost for _, cost in self._roots(start, self._length if end is None else end, atom)), default=inf)

    def derivations(self, atom: str, max_cost: float = inf) -> Iterator[Derivation]:
        """The derivations of the whole text as this atom, cheapest first, up to `max_cost`.

        Since the chart knows the exact cost of finishing any part, each derivation is a cheaper one's first steps,
        one other choice, and the cheapest choices from there on.
        """
        waiting: list[tuple[float, int, tuple[DerivationStep, ...], tuple[_Goal, ...]]] = []
        for sign, cost in self._roots(0, self._length, atom):
            if cost <= max_cost:
                heappush(waiting, (cost, len(waiting), (), ((0, self._length, sign),)))
        order = len(waiting)
        while waiting:
            cost, _, taken, left = heappop(waiting)
            steps, goals = list(taken), list(left)
            while goals:
                goal = goals.pop()
                edges = self._edges.get(goal) or self._edges_to(goal)
                lowest, step, parts = edges[0]
                for other_cost, other_step, other_parts in edges[1:]:
                    if (total := cost + other_cost - lowest) > max_cost:
                        break
                    order += 1
                    heappush(waiting, (total, order, (*steps, other_step), (*goals, *other_parts)))
                steps.append(step)
                goals += parts
            yield Derivation(cost, tuple(steps))

    def _edges_to(self, goal: _Goal) -> list[_Edge]:
        """Each way of making a sign over a span, cheapest first, with its parts from right to left."""
        start, end, sign = goal
        costs = self._cells[start][end][1]
        edges: list[_Edge] = []
        for rule, source in sign.sources:
            if source in costs:
                edges.append((rule.cost + costs[source], rule, ((start, end, source),)))
        for item in self._items.get(goal, ()):
            edges.append((item.cost, item, ()))
        for middle, (left_shape, lefts) in self._cells[start].items():
            if middle >= end:
                break
            if cell := self._cells[middle].get(end):
                joins = left_shape.joins.get(cell[0])
                for join in self._signs.joins(left_shape, cell[0]) if joins is None else joins:
                    if join.result is sign:
                        parts = ((middle, end, join.right), (start, middle, join.left))
                        edges.append((lefts[join.left] + cell[1][join.right], join, parts))
        if len(edges) > 1:
            edges.sort(key=itemgetter(0))
        self._edges[goal] = edges
        return edges
