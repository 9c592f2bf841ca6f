"""The parts of a rambling line that read as whole texts, each with the features of the words around it."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from itertools import combinations, islice
from math import inf

from showtell.grammar.asides import Aside, Costs, asides, features, may_be_left, may_be_part
from showtell.grammar.readings import Reading
from showtell.grammar.remarks.line import PUNCTUATION, Line, commonest, has_form
from showtell.grammar.remarks.topics import topics
from showtell.grammar.tokens import COMMA
from showtell.lexicon.immutable import immutable
from showtell.lexicon.tables import listed

MOST_EXCERPTS = 10
GUESSED = "a part of the order is guessed"
"""An excerpt with this feature is read back, whatever it scores."""
_ORDER = "m[order]"
_PLAIN, _PLAIN_A_WORD = 2.0, 0.35
"""What an excerpt may cost. The grammar finds a dear reading for almost any words."""
_LEFT_OUT, _FOREIGN = 0.6, 1.2
"""In choosing which to read, the cost of a word that is left out, and of a foreign one that is kept."""
_MOST_FOREIGN, _MOST_GAPS, _LONGEST_START = 2, 6, 5
_SLACK = 0.3


@immutable
class Excerpt:
    """`text` has the `topic`, a thing that was named before it, in the place of its "it". The ranges count tokens."""

    text: str
    span: range
    topic: range
    left_out: tuple[str, ...]
    features: Mapping[str, float]
    cost: float

    def is_read_by(self, reading: Reading) -> bool:
        """Whether a reading of the text takes all of it for the order. A much cheaper one passes over some words."""
        return not reading.has_remarks and reading.cost > self.cost - _SLACK


def excerpts(line: Line, costs: Costs, only_free: bool) -> Iterator[list[Excerpt]]:
    """The longest first, each with an excerpt for each thing that its "it" may be."""
    tokens, ranked = line.tokens, []
    words = [at for at in range(line.length) if line.words[at] not in PUNCTUATION]
    foreign = [at for at in words if line.is_foreign(at)]
    starts = [at for at in words if at not in foreign or has_form(line.words[at], "base")]
    starts = [at for at in starts if not line.has(at - 1, "speaker")]  # "As they | say, ...".
    ends = [at + 1 for at in words if _may_end(line, at)]
    cuts = [at for at in range(line.length + 1) if at in (0, line.length) or tokens[at - 1].end <= tokens[at].start]
    for start, end in combinations(cuts, 2):
        if start not in starts or end not in ends or (price := _price(line, range(start, end), costs)) == inf:
            continue
        inside = sum(start <= at < end for at in words)
        names = line.has_any(start, end, "anaphor") or not line.own.heads.isdisjoint(line.words[start:end])
        strange = sum(start < at < end for at in foreign)
        if (
            names
            and (inside > 1 or _asks_for(line, range(start, end)))
            and inside < len(words)
            and price <= _PLAIN + _PLAIN_A_WORD * inside
            and strange <= _MOST_FOREIGN
        ):
            ranked.append((price - _LEFT_OUT * inside + _FOREIGN * strange, start, end))
    spans = (range(start, end) for _, start, end in sorted(ranked))
    yield from _interrupted(line, costs)
    usable = (span for span in spans if not only_free or _is_free(line, span))
    for span in sorted(islice(usable, MOST_EXCERPTS), key=len, reverse=True):
        yield list(_excerpts(line, span, costs))


def _price(line: Line, span: range, costs: Costs) -> float:
    atoms = costs(span.start, span.stop)
    kinds = (name for name in atoms if name == _ORDER or (name.startswith("np") and _asks_for(line, span)))
    return min((atoms[name] for name in kinds), default=inf)


def _asks_for(line: Line, span: range) -> bool:
    """Whether it may be a thing that is asked for by its name: "..., so goggles, please"."""
    is_apart = line.word(span.start - 1) in PUNCTUATION or line.has(span.start - 1, "before-remark")
    return bool(is_apart) and line.is_followed_by_please(span[-1]) and not any(line.orders[span.start : span.stop])


def _may_end(line: Line, at: int) -> bool:
    is_a_verb = commonest(line.words[at]) in ("past", "gerund", "third") and line.words[at] not in line.own.singles
    is_small = line.has(at, "auxiliary", "speaker", "conjunction", "subordinator") or line.words[at] in listed(
        "articles"
    )
    return line.word(at + 1) in ("", *PUNCTUATION) or not (is_a_verb or is_small)


def _interrupted(line: Line, costs: Costs) -> Iterator[list[Excerpt]]:
    """The line without an aside between commas: "put the cup, bless it, in the sink"."""
    commas = [at for at in range(line.length) if line.words[at] == COMMA]
    for first, last in islice(combinations(commas, 2), _MOST_GAPS):
        begun = any(line.orders[max(0, first - _LONGEST_START) : first])
        aside = Aside(range(first + 1, last), "after", "commas on both sides")
        if line.has_any(first, last, "alters-afterwards"):
            continue  # "Close, I mean open, the door."
        if begun and line.has(last + 1, "determiner", "place", "path") and may_be_left(line, aside):
            text = f"{line.typed(0, first)} {line.typed(last + 1, line.length)}"
            found = dict.fromkeys(features(line, aside, range(0), range(first), costs), 1.0)
            yield [Excerpt(text, range(line.length), range(0), (line.typed(first + 1, last),), found, 0)]


def _is_open(line: Line, topic: range, things: list[range]) -> bool:
    """Whether "it" may as well be another of the things. It is the first of them, unless they are a list."""
    return len(things) > 1 and (topic != things[0] or line.word(topic.stop) in ("and", "or"))


def _is_free(line: Line, span: range) -> bool:
    return not line.is_quoted(span.start) and all(may_be_left(line, aside) for aside in asides(line, span))


def _excerpts(line: Line, span: range, costs: Costs) -> Iterator[Excerpt]:
    start, end = span.start, span.stop
    first_thing = next((at for at in span if line.words[at] in line.own.heads), end)
    pronoun = next((at for at in range(start, first_thing) if line.has(at, "anaphor")), None)
    sides = (side for side in (range(start), range(end, line.length)) if side)
    left_out = tuple(filter(None, (line.typed(side.start, side.stop).strip(" ,.;:!") for side in sides)))
    things = [] if pronoun is None else [range(*thing) for thing in topics(line, 0, start)]
    for topic in things or [range(0)]:
        text = line.typed(start, end) + " please" * _asks_for(line, span)
        if topic and pronoun is not None:
            token, offset = line.tokens[pronoun], line.tokens[start].start
            named = " ".join(line.tokens[at].owner or line.words[at] for at in topic)
            text = f"{text[: token.start - offset]}the {named}{text[token.end - offset :]}"
        found = {name: 1.0 for aside in asides(line, span) for name in features(line, aside, topic, span, costs)}
        found["left out: words"] = (line.length - len(span)) / 5
        if _is_open(line, topic, things) or any(may_be_part(line, aside, span, topic) for aside in asides(line, span)):
            found[GUESSED] = 1.0
        yield Excerpt(text, span, topic, left_out, found, _price(line, span, costs))
