"""A parser whose chart is OpenCCG's. Tokens, lexical choice and frames are shared with the built-in one."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Self
from xml.etree import ElementTree

from showtell.grammar.ccg.categories import Atom, Functor
from showtell.grammar.ccg.effort import Effort
from showtell.grammar.ccg.entries import Grammar, Item, LexicalEntry
from showtell.grammar.openccg.export import OWN_WORD, Word, write_grammar
from showtell.grammar.openccg.jvm import Jvm
from showtell.grammar.openccg.reading import read_logical_form
from showtell.grammar.parser import MOST_FORMS, ROOT, Form, Parser, Tagger
from showtell.lexicon.errors import BadInput

MOST_TOKENS = 40
"""OpenCCG's time and memory grow steeply with the length of a text."""
SECONDS = 60.0
_ROUNDING = 1e-9

# OpenCCG ranks all that spans the text, of whatever category. With this after the last word, only whole lines do.
_CLOSING = LexicalEntry(Functor(Atom("whole"), "\\", "*", Atom(ROOT)), (0, 0), 1, (), 0, "the end of the text")


class OpenCCGParser(Parser):
    """Starts a JVM of its own, so use it in a `with` block or call `close`. It gives a chart up after `seconds`."""

    def __init__(self, grammar: Grammar | None = None, tagger: Tagger | None = None, seconds: float = SECONDS) -> None:
        super().__init__(grammar, tagger)
        self._seconds = seconds
        lists = (self.grammar.phrases.added(), *self.grammar.classes.values(), [_CLOSING])
        # OpenCCG refuses a word that it does not know, so each entry has a stand-in word, and the real one is put back.
        self._stand_ins = {entry: f"e{n}" for n, entry in enumerate(dict.fromkeys(e for each in lists for e in each))}
        families = {name: [entry] for entry, name in self._stand_ins.items()}
        with TemporaryDirectory(prefix="showtell-openccg-", ignore_cleanup_errors=True) as temporary:
            folder = Path(temporary)
            write_grammar(folder, families, (Word(name, name, OWN_WORD) for name in families), self.grammar.rules)
            self._jvm = Jvm(folder / "grammar.xml")

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def close(self) -> None:
        """Ends the JVM."""
        self._jvm.close()

    def _forms(
        self, items: Sequence[Item], length: int, max_cost: float, margin: float, effort: Effort
    ) -> Iterator[Form]:
        if length > MOST_TOKENS:
            raise BadInput(f"that has {length} words and commas, and with OpenCCG I can read {MOST_TOKENS} at a time")
        items = [*items, Item(length, length + 1, _CLOSING, "", 0)]
        lines = "\n".join(f"{item.start} {item.end} {self._stand_ins[item.entry]} {item.cost}" for item in items)
        parses = ElementTree.fromstring(self._jvm.parse(lines, length + 1, MOST_FORMS, self._seconds))
        if parses.get("stopped"):
            raise BadInput(f"OpenCCG took more than {self._seconds:g} s over that")

        def word(name: str, statement: ElementTree.Element) -> str:
            return items[int(statement.attrib["item"])].word if name == OWN_WORD else name

        for parse in parses:
            cost = float(parse.attrib["cost"])
            if cost > max_cost + _ROUNDING:
                return
            max_cost = min(max_cost, cost + margin)
            yield Form(cost, read_logical_form(parse[0], word))
