"""The rules that join two neighbouring categories: application, and harmonic and crossed composition."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

from showtell.grammar.ccg.categories import Category, Functor, atoms, bound, unify


class Combination(NamedTuple):
    """What two categories make, and by which rule: `>`, `<`, `>B`, `<B`, `>Bx` or `<Bx`.

    The functor's last `shared` atoms were unified with the other category's first ones, and so are their indices.
    """

    result: Category
    rule: str
    shared: int


def combinations(left: Category, right: Category) -> Iterator[Combination]:
    """Every way in which the two combine."""
    if isinstance(left, Functor) and left.slash == "/":
        yield from _consume(left, right, ">")
    if isinstance(right, Functor) and right.slash == "\\":
        yield from _consume(right, left, "<")


def _consume(functor: Functor, other: Category, direction: str) -> Iterator[Combination]:
    if bindings := unify(functor.argument, other):
        yield Combination(bound(functor.result, bindings[0]), direction, len(atoms(other)))
    if not isinstance(other, Functor):
        return
    harmonic = other.slash == functor.slash
    allowed = "^." if harmonic else "x."
    if functor.mode in allowed and other.mode in allowed and (bindings := unify(functor.argument, other.result)):
        result = Functor(
            bound(functor.result, bindings[0]), other.slash, other.mode, bound(other.argument, bindings[1])
        )
        yield Combination(result, direction + ("B" if harmonic else "Bx"), len(atoms(other.result)))
