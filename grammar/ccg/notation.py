"""Reads grammar files. `docs/grammar.md` describes their notation."""

from __future__ import annotations

import re
from collections.abc import Collection, Iterable, Iterator
from pathlib import Path
from typing import Literal, cast

from grammar.ccg.categories import Atom, Category, Functor, Mode, Values, atoms
from grammar.ccg.entries import PREDICATE, Entry, Grammar, Predication, Rule
from grammar.ccg.wordings import wordings
from lexicon.errors import BadInput

_DECLARATION = re.compile(r"(atoms|feature|class|let)\b\s*([\w-]*)\s*[:=](?!=)\s*(.*)")
_DEFINITION = re.compile(r"([^{}]+?)\s*(?:\{([^{}]*)\})?\s*(?:\+(\d*\.?\d+))?")
_ABBREVIATION = re.compile(r"\b[A-Z][A-Z_]+\b")
_CATEGORY_PIECE = re.compile(r"[/\\](?:[.^]|x(?![a-z]))?|[a-z]+(?:\[[^\]]*\])?(?::[a-z]\d?\b)?|\S")
_ATOM = re.compile(r"([a-z]+)(?:\[([^\]]*)\])?(?::(\w+))?")
_MEANING_PIECE = re.compile(r'"[^"]*"|[\w*.-]+|\S')
_VARIABLE = re.compile(r"[a-z]\d?")


class GrammarError(BadInput):
    """A mistake in a grammar file, with its file and line."""


def read_grammar(paths: Iterable[Path], open_classes: Collection[str] = ()) -> Grammar:
    """The grammar in these files. `open_classes` are the classes of words that the files may use without listing."""
    reader = _Reader(open_classes)
    for path in paths:
        try:
            text = path.read_text(encoding="utf-8")
        except (OSError, UnicodeDecodeError) as error:
            raise GrammarError(f"{path}: cannot be read as a grammar: {error}") from error
        for number, line in _statements(text):
            try:
                reader.read(line, f"{path.name}:{number}")
            except ValueError as error:
                raise GrammarError(f"{path}:{number}: {error}") from error
    return reader.grammar


def _statements(text: str) -> Iterator[tuple[int, str]]:
    """Each statement with its line number. An indented line goes on with the one before, unless it starts with `:=`."""
    start, statement = 0, ""
    for number, raw in enumerate(text.splitlines(), 1):
        if not (line := raw.partition("#")[0].strip()):
            continue
        if raw[0].isspace() and statement and not (line.startswith(":=") and ":=" in statement):
            statement += " " + line
            continue
        if statement:
            yield start, statement
        start, statement = number, line
    if statement:
        yield start, statement


class _Variables(dict[str, int]):
    """Numbers the index variables of one entry as they come up."""

    def number(self, name: str | None) -> int:
        return self.setdefault(name or f"_{len(self)}", len(self))


class _Reader:
    def __init__(self, open_classes: Collection[str]) -> None:
        self.grammar = Grammar()
        self._classes = set(open_classes)
        self._atoms: set[str] = set()
        self._feature_of: dict[str, str] = {}
        self._abbreviations: dict[str, str] = {}
        self._categories: dict[str, tuple[Category, list[str | None]]] = {}
        self._words = ""

    def read(self, line: str, source: str) -> None:
        if ":=" in line:
            words, _, definition = line.partition(":=")
            self._words = self._expanded(words.strip()) or self._words
            self._entry(definition.strip(), source)
        elif line.startswith(("rule ", "raise ")):
            self._rule(line, source)
        elif declaration := _DECLARATION.fullmatch(line):
            self._declare(*declaration.groups())
        else:
            raise ValueError("expected WORDS := CATEGORY, or one of atoms, feature, class, let, rule and raise")

    def _declare(self, keyword: str, name: str, body: str) -> None:
        if keyword == "atoms":
            self._atoms.update(body.split())
        elif keyword == "let":
            self._abbreviations[name] = f"({self._expanded(body)})"
        elif keyword == "feature":
            if taken := self._feature_of.keys() & body.split():
                raise ValueError(f"the value {min(taken)} belongs to another feature")
            self.grammar.features[name] = tuple(body.split())
            self._feature_of.update(dict.fromkeys(body.split(), name))
        else:
            self._classes.add(name)
            for member in self._expanded(body).split(";"):
                pattern, _, word = member.partition("=")
                for phrase in wordings(pattern):
                    self.grammar.members.setdefault(phrase, []).append((name, word.strip() or " ".join(phrase)))

    def _entry(self, definition: str, source: str) -> None:
        if not self._words:
            raise ValueError("the entry has no words")
        written, meaning, cost = self._parts(definition)
        variables = _Variables()
        category, indices = self._category(written, variables)
        predications = _Meaning(meaning, variables).read()
        entry = Entry(category, indices, len(variables), predications, cost, source)
        if not self._words.startswith("$"):
            for phrase in wordings(self._words):
                self.grammar.phrases.setdefault(phrase, []).append(entry)
            return
        for name in self._words.replace("$", "").replace("|", " ").split():
            if name not in self._classes:
                raise ValueError(f"there is no class of words named {name}")
            self.grammar.classes.setdefault(name, []).append(entry)

    def _rule(self, line: str, source: str) -> None:
        keyword, _, rest = line.partition(" ")
        before, arrow, definition = rest.partition("=>")
        if not arrow:
            raise ValueError("a rule is written CATEGORY => CATEGORY")
        written, meaning, cost = self._parts(definition.strip())
        variables = _Variables()
        result, outer = self._category(written, variables)
        argument, inner = self._category(before.strip(), variables)
        predications = _Meaning(meaning, variables).read()
        self.grammar.rules.append(
            Rule(argument, result, outer + inner, len(variables), predications, cost, source, keyword == "raise")
        )

    @staticmethod
    def _parts(definition: str) -> tuple[str, str, float]:
        if not (parts := _DEFINITION.fullmatch(definition)):
            raise ValueError("expected CATEGORY { MEANING } +COST")
        return parts[1], parts[2] or "", float(parts[3] or 0)

    def _expanded(self, text: str) -> str:
        try:
            return _ABBREVIATION.sub(lambda name: self._abbreviations[name[0]], text)
        except KeyError as error:
            raise ValueError(f"{error.args[0]} has not been defined with let") from None

    def _category(self, written: str, variables: _Variables) -> tuple[Category, tuple[int, ...]]:
        if written not in self._categories:
            pieces = _CATEGORY_PIECE.findall(self._expanded(written))[::-1]
            names: list[str | None] = []
            category = self._functor(pieces, names)
            if pieces:
                raise ValueError(f"the category has a stray {pieces[-1]}")
            assert len(names) == len(atoms(category))
            self._categories[written] = category, names
        category, names = self._categories[written]
        return category, tuple(map(variables.number, names))

    def _functor(self, pieces: list[str], names: list[str | None]) -> Category:
        category = self._operand(pieces, names)
        while pieces and pieces[-1][0] in "/\\":
            piece = pieces.pop()
            slash, mode = cast(Literal["/", "\\"], piece[0]), cast(Mode, piece[1:] or "*")
            category = Functor(category, slash, mode, self._operand(pieces, names))
        return category

    def _operand(self, pieces: list[str], names: list[str | None]) -> Category:
        if not pieces:
            raise ValueError("the category ends too soon")
        piece = pieces.pop()
        if piece == "(":
            inner = self._functor(pieces, names)
            if not pieces or pieces.pop() != ")":
                raise ValueError("the category lacks a closing )")
            return inner
        atom = _ATOM.fullmatch(piece)
        if not atom or atom[1] not in self._atoms:
            raise ValueError(f"{atom[1] if atom else piece} is not one of the atoms")
        names.append(atom[3])
        features = dict(self._feature(written.strip()) for written in atom[2].split(",")) if atom[2] else {}
        return Atom(atom[1], tuple(sorted(features.items())))

    def _feature(self, written: str) -> tuple[str, Values]:
        if written.startswith("?"):
            if written[1:] not in self.grammar.features:
                raise ValueError(f"there is no feature named {written[1:]}")
            return written[1:], None
        values = frozenset(written.split("|"))
        if strange := values - self._feature_of.keys():
            raise ValueError(f"{min(strange)!r} is not a value of any feature")
        feature, *others = {self._feature_of[value] for value in values}
        if others:
            raise ValueError(f"{written} are values of different features")
        return feature, values


class _Meaning:
    """Flattens `e=task(verb=*, role=role(prep=to, object=x)) x(limit=the)` to predications."""

    def __init__(self, written: str, variables: _Variables) -> None:
        self._pieces = ["", *_MEANING_PIECE.findall(written)[::-1]]
        self._variables = variables
        self._predications: list[Predication] = []

    def read(self) -> tuple[Predication, ...]:
        while self._pieces[-1]:
            name = self._pieces.pop()
            if not _VARIABLE.fullmatch(name):
                raise ValueError(f"the meaning has {name} where a variable belongs")
            head = self._variables.number(name)
            if self._takes("="):
                self._predications.append(Predication(head, PREDICATE, self._word()))
            self._relations(head)
        heads = [head for head, relation, _ in self._predications if relation == PREDICATE]
        if len(heads) != len(set(heads)):
            raise ValueError("the meaning gives one variable two predicates")
        return tuple(self._predications)

    def _takes(self, piece: str) -> bool:
        return self._pieces[-1] == piece and bool(self._pieces.pop())

    def _word(self) -> str:
        piece = self._pieces[-1]
        if piece in ("", "(", ")", ",", "="):
            raise ValueError(f"the meaning has {piece or 'nothing'} where a word belongs")
        return self._pieces.pop()

    def _relations(self, head: int) -> None:
        if not self._takes("("):
            return
        while not self._takes(")"):
            relation = self._word()
            if not self._takes("="):
                raise ValueError(f"the relation {relation} has no value")
            value = self._word()
            if self._pieces[-1] == "(":
                inner = self._variables.number(None)
                self._predications += [Predication(head, relation, inner), Predication(inner, PREDICATE, value)]
                self._relations(inner)
            elif _VARIABLE.fullmatch(value):
                self._predications.append(Predication(head, relation, self._variables.number(value)))
            else:
                self._predications.append(Predication(head, relation, value.strip('"')))
            self._takes(",")
