"""Reads the statements of grammar files into a grammar. `docs/contributing/grammar.md` has the notation."""

from __future__ import annotations

import re
from collections.abc import Callable, Collection, Iterable, Sized
from functools import partial
from itertools import repeat
from pathlib import Path
from typing import NamedTuple, TypeVar

from showtell.grammar.ccg.categories import Category
from showtell.grammar.ccg.definitions import Categories, Variables, predications
from showtell.grammar.ccg.entries import Grammar, LexicalEntry, Predication, UnaryRule
from showtell.grammar.ccg.pieces import Mistake, nearest
from showtell.grammar.ccg.statements import SourceStatement, statements
from showtell.grammar.ccg.wordings import PhrasePattern, checked_wording, wording

T = TypeVar("T")

LONGEST_EXPANDED = 50_000
"""How many characters a wording or a category may have, once its abbreviations are written out."""
MOST_WORDINGS = 200_000
"""How many phrases a whole grammar may have."""
_DECLARATION = re.compile(r"(atoms|feature|class|let)\b\s*+([\w-]*+)\s*[:=](?!=)\s*(.*)")
_DEFINITION = re.compile(r"([^{}+]++)(?:\{([^{}]*+)\})?\s*+(?:\+(\d{1,6}(?:\.\d+)?|\.\d+))?")
_ABBREVIATION = re.compile(r"\b[A-Z][A-Z_]+\b")
_MEMBER = re.compile(r"(?:^|;)([^;=]*)(?:=([^;]*))?")
_CLASS_NAME = re.compile(r"[^\s$|]+")


def read_grammar(paths: Iterable[Path], open_classes: Collection[str] = (), *, lazily: bool = False) -> Grammar:
    """The grammar in these files. `open_classes` are the classes of words that the files may use without listing.

    If it is read `lazily`, its limits are not checked, and the entry of a wording is read at its first use.
    """
    reader = _Reader(open_classes, lazily)
    for path in paths:
        for statement in statements(path):
            _placing_mistakes(statement, reader.read, statement)
    return reader.grammar


def _placing_mistakes(statement: SourceStatement, read: Callable[..., T], *arguments: object) -> T:
    try:
        return read(*arguments)
    except Mistake as mistake:
        raise statement.error(str(mistake), mistake.at) from None


class _PutOff:
    """Gives an entry, which it reads when it is first called."""

    def __init__(self, statement: SourceStatement, read: Callable[[], LexicalEntry]) -> None:
        self._statement, self._read = statement, read
        self._entry: LexicalEntry | None = None

    def __call__(self) -> LexicalEntry:
        self._entry = self._entry or _placing_mistakes(self._statement, self._read)
        return self._entry


class _Part(NamedTuple):
    """A part of a statement, and where in the statement it starts."""

    text: str
    start: int

    def group(self, found: re.Match[str], number: int) -> _Part:
        return _Part(found[number] or "", self.start + found.start(number))

    def around(self, mark: str) -> tuple[_Part, _Part]:
        before, _, after = self.text.partition(mark)
        return _Part(before, self.start), _Part(after.lstrip(), self.start + len(self.text) - len(after.lstrip()))


class _Reader:
    def __init__(self, open_classes: Collection[str], lazily: bool) -> None:
        self.grammar = Grammar()
        self._lazily = lazily
        self._wording = wording if lazily else checked_wording
        self._classes = set(open_classes)
        self._categories = Categories()
        self._abbreviations: dict[str, str] = {}
        self._read_before: dict[str, tuple[Category, list[str | None]]] = {}
        self._takers: PhrasePattern | list[list[LexicalEntry]] = []
        """The wording that was last named, or the lists of entries of the classes that were."""
        self._unread: list[_PutOff] = []
        self._wordings = 0

    def read(self, statement: SourceStatement) -> None:
        text, source = statement.text, statement.source
        whole = _Part(text, 0)
        if ":=" in text:
            self._entry(*whole.around(":="), statement)
        elif text.startswith(("rule ", "raise ")):
            self._rule(whole.around(" ")[1], source, raises=text.startswith("raise"))
        elif declaration := _DECLARATION.fullmatch(text):
            self._declare(declaration[1], whole.group(declaration, 2), whole.group(declaration, 3))
        else:
            raise Mistake("expected WORDS := CATEGORY, or one of atoms, feature, class, let, rule and raise")

    def _declare(self, keyword: str, name: _Part, body: _Part) -> None:
        if keyword == "atoms":
            self._categories.atoms.update(body.text.split())
        elif not name.text:
            raise Mistake(f"the {keyword} has no name", name.start)
        elif keyword == "let":
            if not _ABBREVIATION.fullmatch(name.text):
                raise Mistake("an abbreviation is two or more capitals", name.start)
            if name.text in self._abbreviations:
                self._catch_up()
                self._read_before.clear()
            self._abbreviations[name.text] = f"({self._expanded(body, str)})"
        elif keyword == "feature":
            self._feature(name.text, body)
        else:
            self._class(name.text, body)

    def _feature(self, name: str, values: _Part) -> None:
        for value in re.finditer(r"\S+", values.text):
            if self._categories.feature_of.setdefault(value[0], name) != name:
                raise Mistake(f"the value {value[0]} belongs to another feature", values.group(value, 0).start)
        self.grammar.features[name] = (*self.grammar.features.get(name, ()), *values.text.split())

    def _class(self, name: str, members: _Part) -> None:
        self._classes.add(name)
        for member in _MEMBER.finditer(members.text):
            listed = self._expanded(members.group(member, 1), self._wording)
            self._count(listed)
            self.grammar.listed.setdefault(name, []).append(listed)
            self.grammar.members.add(listed, repeat((name, (member[2] or "").strip())).__next__)

    def _entry(self, words: _Part, definition: _Part, statement: SourceStatement) -> None:
        if words.text.startswith("$"):
            self._takers = [self._entries_of(words.group(name, 0)) for name in _CLASS_NAME.finditer(words.text)]
        elif words.text:
            self._takers = self._expanded(words, self._wording)
        if not self._takers:
            raise Mistake("the entry has no words")
        self._count(self._takers)
        if isinstance(self._takers, PhrasePattern):
            self._unread.append(_PutOff(statement, partial(self._defined, definition, statement.source)))
            self.grammar.phrases.add(self._takers, self._unread[-1])
            if not self._lazily:
                self._catch_up()
        else:
            entry = self._defined(definition, statement.source)
            for entries in self._takers:
                entries.append(entry)

    def _catch_up(self) -> None:
        """Reads the entries that were put off."""
        while self._unread:
            self._unread.pop()()

    def _defined(self, definition: _Part, source: str) -> LexicalEntry:
        written, meaning, cost = _halves(definition)
        variables = Variables()
        category, indices = self._category(written, variables)
        said = _meaning(meaning, variables)
        return LexicalEntry(category, indices, len(variables), said, cost, source)

    def _entries_of(self, word_class: _Part) -> list[LexicalEntry]:
        name = word_class.text
        if name not in self._classes:
            raise Mistake(f"there is no class of words named {name}{nearest(name, self._classes)}", word_class.start)
        return self.grammar.classes.setdefault(name, [])

    def _count(self, takers: PhrasePattern | Sized) -> None:
        if not self._lazily:
            self._wordings += takers.size() if isinstance(takers, PhrasePattern) else len(takers)
        if self._wordings > MOST_WORDINGS:
            raise Mistake(f"with this, the grammar has more than {MOST_WORDINGS:,} phrases")

    def _rule(self, rule: _Part, source: str, raises: bool) -> None:
        if "=>" not in rule.text:
            raise Mistake("a rule is written CATEGORY => CATEGORY", rule.start)
        before, definition = rule.around("=>")
        written, meaning, cost = _halves(definition)
        variables = Variables()
        result, outer = self._category(written, variables)
        argument, inner = self._category(before, variables)
        said = _meaning(meaning, variables)
        self.grammar.rules.append(
            UnaryRule(argument, result, outer + inner, len(variables), said, cost, source, raises)
        )

    def _category(self, written: _Part, variables: Variables) -> tuple[Category, tuple[int, ...]]:
        if written.text not in self._read_before:
            self._read_before[written.text] = self._expanded(written, self._categories.read)
        category, names = self._read_before[written.text]
        return category, tuple(map(variables.number, names))

    def _expanded(self, part: _Part, read: Callable[[str], T]) -> T:
        """What `read` makes of a part with its abbreviations written out. A mistake in one is placed at its name."""
        uses = [] if part.text.islower() else list(_ABBREVIATION.finditer(part.text))
        length = len(part.text)
        for use in uses:
            if use[0] not in self._abbreviations:
                cause = f"{use[0]} has not been defined with let{nearest(use[0], self._abbreviations)}"
                raise Mistake(cause, part.start + use.start())
            length += len(self._abbreviations[use[0]])
        if length > LONGEST_EXPANDED:
            raise Mistake(f"written out, this has more than {LONGEST_EXPANDED:,} characters", part.start)
        try:
            return read(_ABBREVIATION.sub(lambda use: self._abbreviations[use[0]], part.text) if uses else part.text)
        except Mistake as mistake:
            at = mistake.at
            for use in uses:
                if at > use.start():
                    length = len(self._abbreviations[use[0]])
                    at = use.start() if at < use.start() + length else at - length + len(use[0])
            raise Mistake(str(mistake), part.start + at) from None


def _halves(definition: _Part) -> tuple[_Part, _Part, float]:
    """The category, the meaning and the cost."""
    found = _DEFINITION.match(definition.text)
    if not found or found.end() < len(definition.text):
        raise Mistake("expected CATEGORY { MEANING } +COST", definition.start + (found.end() if found else 0))
    return definition.group(found, 1), definition.group(found, 2), float(found[3] or 0)


def _meaning(written: _Part, variables: Variables) -> tuple[Predication, ...]:
    try:
        return predications(written.text, variables)
    except Mistake as mistake:
        raise Mistake(str(mistake), written.start + mistake.at) from None
