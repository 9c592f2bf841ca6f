"""What a remark is about, for the sake of a later "it"."""

from __future__ import annotations

from collections.abc import Callable

from showtell.grammar.remarks.line import Line, commonest, is_concrete, is_person
from showtell.lexicon.meanings import kinds, same_meaning


def topics(line: Line, start: int, end: int) -> list[tuple[int, int]]:
    """The noun phrases that "it" may stand for: the scene's things, or failing those, any that is no person."""
    runs = _runs(line, start, end, lambda word: _describes(line, word), line.own.heads.__contains__)
    runs = runs or _runs(line, start, end, is_concrete, is_concrete)[:1]
    things: list[tuple[int, int]] = []
    for first, last in runs:
        between = line.words[things[-1][1] : first] if things else ()
        if between[:1] in (("in",), ("on",), ("at",), ("from",)) and len(between) <= 2:
            things[-1] = things[-1][0], last
        elif not (things and "room" in kinds(line.words[last - 1])):
            things.append((first, last))
    return things


def _describes(line: Line, word: str) -> bool:
    """A scene that has a large box may be told of the big one."""
    adjectives = line.own.vocabulary.adjectives if commonest(word) == "adjective" else ()
    return word in line.own.things or any(same_meaning(word, each) for each in adjectives)


def _runs(
    line: Line, start: int, end: int, is_part: Callable[[str], bool], is_noun: Callable[[str], bool]
) -> list[tuple[int, int]]:
    """Each run of words that may be part of a thing's name, up to its last noun."""
    runs: dict[int, int] = {}
    first = start
    for at in range(start, end):
        word = line.tokens[at].owner or line.words[at]
        if not is_part(word) or line.has(at, "reserved", "auxiliary"):
            first = at + 1
        elif is_noun(word) and not is_person(word):
            runs[first] = at + 1
    return list(runs.items())
