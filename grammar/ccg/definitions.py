"""Reads the two halves of an entry or a rule: its category, and its meaning."""

from __future__ import annotations

import re
from typing import Literal, cast

from showtell.grammar.ccg.categories import Atom, Category, Functor, SlashMode, Values
from showtell.grammar.ccg.entries import PREDICATE, Predication
from showtell.grammar.ccg.pieces import Pieces, nearest

MOST_ATOMS = 24
_CATEGORY_PIECE = re.compile(r"[/\\](?:[.^]|x(?![a-z]))?|[a-z]+(?:\[[^\[\]]*\])?(?::[a-z]\d?\b)?|\S")
_ATOM = re.compile(r"([a-z]+)(?:\[([^\]]*)\])?(?::(\w+))?")
_MEANING_PIECE = re.compile(r'"[^"]*"|[\w*.-]+|\S')
_VARIABLE = re.compile(r"[a-z]\d?")


class Variables(dict[str, int]):
    """Numbers the index variables of one entry as they come up."""

    def number(self, name: str | None) -> int:
        return self.setdefault(name or f"_{len(self)}", len(self))


class Categories:
    """Reads categories, with the `atoms` and features that have been declared so far."""

    def __init__(self) -> None:
        self.atoms: set[str] = set()
        self.feature_of: dict[str, str] = {}

    def read(self, written: str) -> tuple[Category, list[str | None]]:
        """The category, and the name of each atom's index, where it has one."""
        pieces = Pieces(_CATEGORY_PIECE, written)
        names: list[str | None] = []
        category = self._functor(pieces, names)
        if pieces.next:
            raise pieces.mistake(f"the category has a stray {pieces.next}")
        return category, names

    def _functor(self, pieces: Pieces, names: list[str | None]) -> Category:
        category = self._operand(pieces, names)
        while pieces.next.startswith(("/", "\\")):
            piece = pieces.take()
            slash, mode = cast(Literal["/", "\\"], piece[0]), cast(SlashMode, piece[1:] or "*")
            category = Functor(category, slash, mode, self._operand(pieces, names))
        return category

    def _operand(self, pieces: Pieces, names: list[str | None]) -> Category:
        if not pieces.next:
            raise pieces.mistake("the category ends too soon")
        if pieces.takes("("):
            inner = self._functor(pieces, names)
            if not pieces.takes(")"):
                raise pieces.mistake("the category lacks a closing )")
            return inner
        atom = _ATOM.fullmatch(pieces.next)
        if not atom or atom[1] not in self.atoms:
            name = atom[1] if atom else pieces.next
            raise pieces.mistake(f"{name} is not one of the atoms{nearest(name, self.atoms)}")
        if len(names) == MOST_ATOMS:
            raise pieces.mistake(f"a category may have {MOST_ATOMS} atoms at most")
        features = dict(self._feature(written.strip(), pieces) for written in atom[2].split(",")) if atom[2] else {}
        names.append(atom[3])
        pieces.take()
        return Atom(atom[1], tuple(sorted(features.items())))

    def _feature(self, written: str, pieces: Pieces) -> tuple[str, Values]:
        if written.startswith("?"):
            name, known = written[1:], self.feature_of.values()
            if name not in known:
                raise pieces.mistake(f"there is no feature named {name}{nearest(name, known)}")
            return name, None
        values = frozenset(value.strip() for value in written.split("|"))
        if strange := values - self.feature_of.keys():
            raise pieces.mistake(
                f"{min(strange)!r} is not a value of any feature{nearest(min(strange), self.feature_of)}"
            )
        feature, *others = {self.feature_of[value] for value in values}
        if others:
            raise pieces.mistake(f"{written} are values of different features")
        return feature, values


def predications(written: str, variables: Variables) -> tuple[Predication, ...]:
    """Flattens a meaning, such as `e=task(verb=*, role=role(prep=to, object=x)) x(limit=the)`."""
    pieces = Pieces(_MEANING_PIECE, written)
    found: list[Predication] = []
    named: set[str] = set()
    while pieces.next:
        if not _VARIABLE.fullmatch(pieces.next):
            raise pieces.mistake(f"the meaning has {pieces.next} where a variable belongs")
        name = pieces.take()
        head = variables.number(name)
        if pieces.takes("="):
            if name in named:
                raise pieces.mistake(f"the meaning gives {name} two predicates")
            named.add(name)
            found.append(Predication(head, PREDICATE, _word(pieces)))
        found += _relations(pieces, head, variables)
    return tuple(found)


def _word(pieces: Pieces) -> str:
    if pieces.next in ("", "(", ")", ",", "="):
        raise pieces.mistake(f"the meaning has {pieces.next or 'nothing'} where a word belongs")
    return pieces.take()


def _relations(pieces: Pieces, head: int, variables: Variables) -> list[Predication]:
    found: list[Predication] = []
    if not pieces.takes("("):
        return found
    while not pieces.takes(")"):
        if pieces.next == PREDICATE:
            raise pieces.mistake(f"no relation may be named {PREDICATE}")
        relation = _word(pieces)
        if not pieces.takes("="):
            raise pieces.mistake(f"the relation {relation} has no value")
        value = _word(pieces)
        if pieces.next == "(":
            inner = variables.number(None)
            found += [Predication(head, relation, inner), Predication(inner, PREDICATE, value)]
            found += _relations(pieces, inner, variables)
        else:
            dependent = variables.number(value) if _VARIABLE.fullmatch(value) else value.strip('"')
            found.append(Predication(head, relation, dependent))
        pieces.takes(",")
    return found
