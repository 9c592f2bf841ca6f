"""Syntactic categories, and how their features unify."""

from __future__ import annotations

from typing import Literal, NamedTuple, TypeAlias

Values: TypeAlias = frozenset[str] | None
"""The values that a feature may have, or `None` for a variable. A category has one variable for each feature."""
Bindings: TypeAlias = dict[str, frozenset[str]]
SlashMode: TypeAlias = Literal["*", "^", "x", "."]
"""What a slash allows: application alone, harmonic composition too, crossed composition too, or all of them."""


_SHOWN = {"*": "", "^": "^", "x": "x ", ".": "."}


class Atom(NamedTuple):
    """A basic category. A feature that it does not list unifies with anything, and is not passed on."""

    name: str
    features: tuple[tuple[str, Values], ...] = ()

    def __str__(self) -> str:
        shown = ["|".join(sorted(values)) if values else f"?{feature}" for feature, values in self.features]
        return f"{self.name}[{','.join(shown)}]" if shown else self.name


class Functor(NamedTuple):
    """What becomes a `result`, given an `argument` on its right (`/`) or on its left (`\\`)."""

    result: Category
    slash: Literal["/", "\\"]
    mode: SlashMode
    argument: Category

    def __str__(self) -> str:
        result, argument = (f"({side})" if isinstance(side, Functor) else side for side in (self.result, self.argument))
        return f"{result}{self.slash}{_SHOWN[self.mode]}{argument}"


Category: TypeAlias = Atom | Functor


def atoms(category: Category) -> tuple[Atom, ...]:
    """The category's atoms as they are written, from left to right. Each has an index in the logical form."""
    return (category,) if isinstance(category, Atom) else atoms(category.result) + atoms(category.argument)


def skeleton(category: Category) -> str:
    """The category without features and modes. Only categories with the same skeleton can unify."""
    if isinstance(category, Atom):
        return category.name
    return f"({skeleton(category.result)}{category.slash}{skeleton(category.argument)})"


def unify(one: Category, other: Category) -> tuple[Bindings, Bindings] | None:
    """The values that each category's variables take if the two are to be the same, or `None` if they cannot be."""
    if skeleton(one) != skeleton(other):
        return None
    ours: Bindings = {}
    theirs: Bindings = {}
    for our_atom, their_atom in zip(atoms(one), atoms(other), strict=True):
        their_features = dict(their_atom.features)
        for feature, our_values in our_atom.features:
            if feature not in their_features:
                continue
            their_values = their_features[feature]
            a, b = our_values or ours.get(feature), their_values or theirs.get(feature)
            common = a & b if a and b else a or b
            if common is None:
                continue
            if not common:
                return None
            if our_values is None:
                ours[feature] = common
            if their_values is None:
                theirs[feature] = common
    return ours, theirs


def bound(category: Category, bindings: Bindings) -> Category:
    """The category with values in place of its variables."""
    if not bindings:
        return category
    if isinstance(category, Atom):
        return Atom(category.name, tuple((name, values or bindings.get(name)) for name, values in category.features))
    result, slash, mode, argument = category
    return Functor(bound(result, bindings), slash, mode, bound(argument, bindings))
