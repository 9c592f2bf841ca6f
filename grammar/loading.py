"""The English grammar: its files, and the classes of words that the lexicon fills."""

from __future__ import annotations

from dataclasses import replace
from functools import cache
from pathlib import Path

from showtell.grammar.ccg.categories import bound
from showtell.grammar.ccg.entries import Grammar, LexicalEntry, Predication
from showtell.grammar.ccg.notation import read_grammar
from showtell.grammar.ccg.signs import Signs
from showtell.lexicon.errors import BadInput

DATA = Path(__file__).parent / "data"
OPEN_CLASSES = (
    *("noun", "plural", "modifier", "adjective", "superlative", "participle", "possessive", "adverb", "preposition"),
    *("verb", "placing-verb", "handling-verb", "skill", "skill-name"),
    *("number", "ordinal", "label", "time", "length", "mass", "unit", "unit-or-thing", "manner"),
    *("speech", "quotation", "name", "proper", "first-name", "vocative", "skipped"),
    *("statement-message", "request-message", "query-message", "matter-message", "clock"),
    *("remark", "doubtful-remark", "passing-clause", "altering-remark"),
    *("before-topic", "after-topic", "before-last-topic", "after-first-topic"),
)
VERB_CLASSES = (
    *("target-verb", "goal-verb", "take-verb", "switch-verb", "open-verb", "motion-verb", "giving-verb"),
    *("verb", "placing-verb", "handling-verb", "skill"),
)


def load_grammar(folder: Path = DATA, *, lazily: bool = False) -> Grammar:
    """The grammar in a folder's `.ccg` files. Each class of verbs becomes one for each form, such as `verb.ing`."""
    if not (paths := sorted(folder.glob("*.[cC][cC][gG]"))):
        raise BadInput(f"{folder} holds no grammar: there is no .ccg file in it")
    grammar = read_grammar(paths, OPEN_CLASSES, lazily=lazily)
    for name in VERB_CLASSES:
        entries = grammar.classes.pop(name, [])
        for form in grammar.features.get("form", ()):
            grammar.classes[f"{name}.{form}"] = [_inflected(entry, form) for entry in entries]
    if folder != DATA:
        _check_rules(grammar)
    return grammar


def _check_rules(grammar: Grammar) -> None:
    """Finds rules that go round in a circle now, and not at the first sentence that meets them."""
    signs = Signs(grammar.rules)
    for entries in (grammar.phrases.added(), *grammar.classes.values()):
        for entry in entries:
            signs.of_entry(entry)


def _inflected(entry: LexicalEntry, form: str) -> LexicalEntry:
    category = bound(entry.category, {"form": frozenset({form})})
    said = () if form == "base" else (Predication(entry.indices[0], "form", form),)
    return replace(entry, category=category, meaning=entry.meaning + said)


@cache
def english_grammar() -> Grammar:
    """The bundled grammar, which is read once. The tests read every entry, so a start need not."""
    return load_grammar(lazily=True)
