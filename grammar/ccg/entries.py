"""A loaded grammar: lexical entries and unary rules, each with a category, a meaning and a cost."""

from __future__ import annotations

from dataclasses import dataclass, field

from showtell.grammar.ccg.categories import Category
from showtell.grammar.ccg.phrase_table import PhraseTable
from showtell.grammar.ccg.wordings import PhrasePattern
from showtell.lexicon.immutable import immutable, unique

PREDICATE = "pred"
"""The relation that gives an index its one predicate."""
WORD = "*"
"""In a meaning, the word that the entry was chosen for."""


@immutable
class Predication:
    """In hybrid logic, `@head(<relation> dependent)`. A number is an index variable, and text is a value."""

    head: int
    relation: str
    dependent: int | str


@unique
class LexicalEntry:
    """A category with a meaning. `indices` has the variable of each atom, from left to right.

    The variables are numbered from 0, and there are `variables` of them. `source` is the file and line.
    """

    category: Category
    indices: tuple[int, ...]
    variables: int
    meaning: tuple[Predication, ...]
    cost: float
    source: str


@unique
class UnaryRule:
    """A unary rule, which turns an `argument` into a `result`. `indices` are the result's and then the argument's.

    A rule that `raises` a type is there for composition: applying its result would only repeat a derivation.
    """

    argument: Category
    result: Category
    indices: tuple[int, ...]
    variables: int
    meaning: tuple[Predication, ...]
    cost: float
    source: str
    raises: bool = False


@immutable
class Item:
    """An entry chosen for the tokens from `start` up to `end`. Its `cost` is the entry's and the word's together."""

    start: int
    end: int
    entry: LexicalEntry
    word: str
    cost: float


@dataclass
class Grammar:
    """All that the grammar files say.

    `phrases` are fixed wordings, and `classes` the entries of each class of words. `listed` has the wordings of each
    closed class, and `members` has for each phrase its classes and the word that it stands for there, if it is another.
    """

    features: dict[str, tuple[str, ...]] = field(default_factory=dict)
    phrases: PhraseTable[LexicalEntry] = field(default_factory=PhraseTable)
    classes: dict[str, list[LexicalEntry]] = field(default_factory=dict)
    listed: dict[str, list[PhrasePattern]] = field(default_factory=dict)
    members: PhraseTable[tuple[str, str]] = field(default_factory=PhraseTable)
    rules: list[UnaryRule] = field(default_factory=list)
