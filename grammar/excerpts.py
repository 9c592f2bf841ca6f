"""The parts of a rambling line that read as whole texts, each with the features of the words around it."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping
from itertools import combinations

from showtell.grammar.preferences import is_never_skipped
from showtell.grammar.remarks.line import PUNCTUATION, Line, commonest, is_concrete, is_person
from showtell.grammar.remarks.topics import topics
from showtell.grammar.tokens import STOP
from showtell.lexicon.immutable import immutable
from showtell.lexicon.meanings import kinds

MOST_EXCERPTS = 10
_PLAIN, _PLAIN_A_WORD = 2.0, 0.35
"""What an excerpt may cost. The grammar finds a dear reading for almost any words."""
_LEFT_OUT = 0.6
"""What a word that is left out counts for, in choosing the excerpts that are worth reading."""


@immutable
class Excerpt:
    """`text` has the thing that was named before it in the place of its "it". `span` counts tokens."""

    text: str
    span: range
    left_out: tuple[str, ...]
    features: Mapping[str, float]


def excerpts(line: Line, cost: Callable[[int, int], float]) -> list[Excerpt]:
    """The longest first. `cost` is that of the cheapest reading of some tokens."""
    tokens, ranked = line.tokens, []
    words = [at for at in range(line.length) if line.words[at] not in PUNCTUATION]
    kept = [at for at in words if is_never_skipped(line.words[at])]
    cuts = [at for at in range(line.length + 1) if at in (0, line.length) or tokens[at - 1].end <= tokens[at].start]
    for start, end in combinations(cuts, 2):
        inside = sum(start <= at < end for at in words)
        if start in words and end - 1 in words and 1 < inside < len(words) and all(start <= at < end for at in kept):
            names = line.has_any(start, end, "anaphor") or not line.own.heads.isdisjoint(line.words[start:end])
            if names and (price := cost(start, end)) <= _PLAIN + _PLAIN_A_WORD * inside:
                ranked.append((price - _LEFT_OUT * inside, start, end))
    found = (_excerpt(line, start, end) for _, start, end in sorted(ranked)[:MOST_EXCERPTS])
    return sorted(filter(None, found), key=lambda each: -len(each.span))


def _excerpt(line: Line, start: int, end: int) -> Excerpt | None:
    text, topic = line.typed(start, end), range(0)
    first_thing = next((at for at in range(start, end) if line.words[at] in line.own.heads), end)
    pronoun = next((at for at in range(start, first_thing) if line.has(at, "anaphor")), None)
    if pronoun is not None and (things := topics(line, 0, start)):
        if len(things) > 1:
            return None
        topic, token, offset = range(*things[0]), line.tokens[pronoun], line.tokens[start].start
        named = " ".join(line.tokens[at].owner or line.words[at] for at in topic)
        text = f"{text[: token.start - offset]}the {named}{text[token.end - offset :]}"
    sides = {"before": range(start), "after": range(end, line.length)}
    sides = {name: side for name, side in sides.items() if any(line.words[at] not in PUNCTUATION for at in side)}
    features = dict.fromkeys((name for side in sides.items() for name in _features(line, *side, topic)), 1.0)
    features["left out: words"] = sum(map(len, sides.values())) / 5
    left_out = tuple(line.typed(side.start, side.stop).strip(" ,.;:!") for side in sides.values())
    return Excerpt(text, range(start, end), left_out, features)


def _features(line: Line, where: str, side: range, topic: range) -> Iterator[str]:
    edge, words = side[-1 if where == "before" else 0], [at for at in side if line.words[at] not in PUNCTUATION]
    nearest = words[-1 if where == "before" else 0]
    joint = {STOP: "a full stop", **{mark: "a comma" for mark in PUNCTUATION if mark != STOP}}.get(line.words[edge])
    yield f"{where}: {joint or 'no mark'} between"
    yield f'{where}: "{line.words[nearest]}" nearest'
    yield from (f"{where}: {name} nearest" for name in _classes(line, nearest))
    for at in words:
        if at in topic:
            yield 'before: the thing that "it" is'
            continue
        yield f'left out: "{line.words[at]}"'
        if at + 1 in words:
            yield f'left out: "{line.words[at]} {line.words[at + 1]}"'
        yield from (f"{where}: {name}" for name in _classes(line, at))
        if at == words[0] or line.words[at - 1] in PUNCTUATION or line.has(at - 1, "conjunction"):
            yield f'{where}: a clause from "{line.words[at]}"'
            yield from (f"{where}: a clause from {name}" for name in _classes(line, at))
            if commonest(line.word(at)) == "base" and line.has(at + 1, "determiner"):
                yield "left out: a verb with an object"


def _classes(line: Line, at: int) -> Iterator[str]:
    word = line.tokens[at].owner or line.words[at]
    yield from (f"class {name}" for name in line.classes(at))
    tests = {
        "a word of the scene": word in line.own.things,
        "an everyday verb": line.orders[at],
        "an unknown word": line.unknown[at],
        "a person": is_person(word),
        "a solid thing": is_concrete(word) and not is_person(word),
        "a time": "time" in kinds(word),
    }
    yield from (name for name, holds in tests.items() if holds)
    if use := commonest(word):
        yield f"form {use}"
