"""Logical forms: the predications of a derivation's entries and rules, joined by unifying their indices."""

from __future__ import annotations

from collections.abc import Iterator
from typing import TypeAlias

from showtell.grammar.ccg.chart import Derivation, DerivationStep
from showtell.grammar.ccg.entries import PREDICATE, WORD, Item, LexicalEntry, UnaryRule
from showtell.grammar.ccg.signs import Join


class FormNode:
    """An index with its predicate. `edges` lead to other nodes, and `values` are words.

    Several under one relation stand in the order in which they were said. A node may be reached by several edges.
    """

    __slots__ = ("edges", "pred", "values")

    def __init__(self, pred: str = "") -> None:
        self.pred = pred
        self.edges: dict[str, list[FormNode]] = {}
        self.values: dict[str, list[str]] = {}

    def __getitem__(self, relation: str) -> FormNode:
        return self.edges[relation][0]

    def get(self, relation: str) -> FormNode | None:
        nodes = self.edges.get(relation)
        return nodes[0] if nodes else None

    def value(self, relation: str, default: str = "") -> str:
        words = self.values.get(relation)
        return words[0] if words else default

    def values_within(self, relation: str) -> list[str]:
        """The values of a relation on this node and on all that it leads to, nearest first."""
        nodes = [self]
        for node in nodes:
            for inners in node.edges.values():
                for inner in inners:
                    if inner not in nodes:
                        nodes.append(inner)
        return [words for node in nodes for words in node.values.get(relation, ())]

    def __str__(self) -> str:
        return "@" + self._written({})

    def _written(self, names: dict[FormNode, str]) -> str:
        if self in names:
            return names[self]
        name = names[self] = f"x{len(names) + 1}"
        parts = [self.pred] if self.pred else []
        parts += [f"<{relation}>{word}" for relation, words in self.values.items() for word in words]
        parts += [f"<{relation}>{node._written(names)}" for relation, nodes in self.edges.items() for node in nodes]
        return f"{name}({' ^ '.join(parts)})"


_Use: TypeAlias = tuple[LexicalEntry | UnaryRule, int, str]
"""An entry or rule, the number of its first variable in the whole derivation, and its word."""


class _Unifier:
    """Replays a derivation. `same` maps a variable to one that it has been unified with, or to itself."""

    def __init__(self, steps: tuple[DerivationStep, ...]) -> None:
        self.steps = iter(steps)
        self.same: list[int] = []
        self.uses: list[_Use] = []

    def indices(self) -> list[int]:
        """The variables of the atoms of the next constituent."""
        step, same = next(self.steps), self.same
        if isinstance(step, Join):
            functor, other, shared = self.indices(), self.indices(), step.shared
            if step.rule[0] == "<":
                functor, other = other, functor
        elif isinstance(step, Item):
            return self._fresh(step.entry, step.word)
        else:
            functor = self._fresh(step, "")
            other = self.indices()
            shared = len(other)
        for at in range(shared):
            one, two = functor[at - shared], other[at]
            while same[one] != one:
                one = same[one]
            while same[two] != two:
                two = same[two]
            if one < two:
                same[two] = one
            else:
                same[one] = two
        return functor[:-shared] + other[shared:]

    def _fresh(self, source: LexicalEntry | UnaryRule, word: str) -> list[int]:
        first = len(self.same)
        self.same += range(first, first + source.variables)
        if source.meaning:
            self.uses.append((source, first, word))
        return [first + index for index in source.indices]


def logical_form(derivation: Derivation) -> FormNode:
    """The node of the derivation's first index, from which the others are reached."""
    unifier = _Unifier(derivation.steps)
    root = unifier.indices()[0]
    nodes: list[FormNode] = []
    for variable, earlier in enumerate(unifier.same):
        nodes.append(nodes[earlier] if earlier < variable else FormNode())
    for source, first, word in unifier.uses:
        for said in source.meaning:
            node, relation, dependent = nodes[first + said.head], said.relation, said.dependent
            if isinstance(dependent, int):
                node.edges.setdefault(relation, []).append(nodes[first + dependent])
            elif relation == PREDICATE:
                node.pred = dependent
            else:
                node.values.setdefault(relation, []).append(word if dependent == WORD else dependent)
    return nodes[root]


def derivation_lines(derivation: Derivation) -> list[str]:
    """The derivation as an indented tree: each step's category, and its rule or its word and line of the grammar."""
    return list(_lines(iter(derivation.steps), 0))


def _lines(steps: Iterator[DerivationStep], depth: int) -> Iterator[str]:
    step, indent = next(steps), "  " * depth
    if isinstance(step, Item):
        yield f'{indent}{step.entry.category}  "{step.word}"  {step.entry.source}  +{step.cost:.2f}'
    elif isinstance(step, UnaryRule):
        yield f"{indent}{step.result}  {'T' if step.raises else 'rule'}  {step.source}  +{step.cost:.2f}"
        yield from _lines(steps, depth + 1)
    else:
        yield f"{indent}{step.result.category}  {step.rule}"
        yield from _lines(steps, depth + 1)
        yield from _lines(steps, depth + 1)
