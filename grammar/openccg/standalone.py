"""The grammar with its words, for use in OpenCCG's own tools."""

from __future__ import annotations

from collections.abc import Iterator
from pathlib import Path

from showtell.grammar.ccg.entries import Grammar, LexicalEntry
from showtell.grammar.openccg.export import FILES, Word, write_grammar
from showtell.grammar.word_classes import COINED_VERB, WordClasses
from showtell.lexicon.errors import BadInput
from showtell.lexicon.numbers import in_words
from showtell.lexicon.spelling import common_words

_OUR_MARK = b'name="showtell"'


def export_grammar(grammar: Grammar, folder: Path) -> int:
    """Writes the grammar, its fixed wordings and the lexicon's common words, and returns the number of words.

    A wording of several words is one word with underscores, as is usual in OpenCCG: "next_to".
    """
    for path in (folder / name for name in FILES):
        if path.is_file() and not _is_ours(path):
            raise BadInput(f"{path} is not from an earlier export, so it is left alone. Name another folder.")
    families: dict[str, list[LexicalEntry]] = {name: entries for name, entries in grammar.classes.items() if entries}
    words = list(_class_words(grammar))
    names: dict[LexicalEntry, str] = {}
    for phrase, entries in grammar.phrases.items():
        for entry in entries:
            name = names.setdefault(entry, f"wording{len(names)}")
            families[name] = [entry]
            words.append(Word("_".join(phrase), name, " ".join(phrase)))
    usable = [word for word in dict.fromkeys(words) if word.family in families]
    write_grammar(folder, families, usable, grammar.rules)
    return len({word.form for word in usable})


def _is_ours(path: Path) -> bool:
    try:
        with path.open("rb") as file:
            return _OUR_MARK in file.read(200)
    except OSError:
        return False


def _class_words(grammar: Grammar) -> Iterator[Word]:
    for phrase, classes in grammar.members.items():
        yield from (Word("_".join(phrase), name, stem or " ".join(phrase)) for name, stem in classes)
    for number in range(100):
        yield from (Word(form, "number", str(number)) for form in (str(number), in_words(number)))
    senses = WordClasses(grammar).of_word
    for form in sorted(common_words()):
        yield from (Word(form, sense.word_class, sense.word) for sense in senses(form) if sense.cost < COINED_VERB)
