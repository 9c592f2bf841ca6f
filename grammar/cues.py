"""A shallow reading of a line: its clauses, each with the things that it names and the cues in `data/cues.txt`."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import field
from functools import cache
from itertools import groupby, product
from typing import TYPE_CHECKING

from showtell.grammar.ccg.notation import read_grammar
from showtell.grammar.ccg.phrase_table import PhraseTable
from showtell.grammar.ccg.wordings import Phrase
from showtell.grammar.frames import Description
from showtell.grammar.loading import DATA
from showtell.grammar.remarks.line import PUNCTUATION, commonest, is_concrete, is_person
from showtell.grammar.tokens import Token
from showtell.lexicon.forms import singular
from showtell.lexicon.immutable import immutable
from showtell.lexicon.meanings import is_colour
from showtell.lexicon.numbers import is_number_word
from showtell.lexicon.words import is_known

ACTING = ("putting", "taking", "pressing", "switching", "opening", "handing", "going")
"""The cues for what a step does."""
_LONGEST_NAME = 4
_OPENING = ("joint", "reason", "setting", "condition", "retraction")
"""The cues that start a clause."""
_CLOSED = {*_OPENING, "determiner", "pronoun", "speaker", "copula", "denial", "towards", "source", "beside", "courtesy"}
"""The cues that are no part of a thing's name."""


@immutable
class Piece:
    """A word or a phrase. It names a `thing` that is here, or one that is `absent`, or has `cues` by class."""

    words: Phrase
    start: int
    end: int
    cues: Mapping[str, str] = field(default_factory=dict)
    thing: Description | None = None
    absent: bool = False

    def __contains__(self, cue: str) -> bool:
        return cue in self.cues

    def has(self, *cues: str) -> bool:
        return any(cue in self.cues for cue in cues)


class Cued:
    """A line or a part of one, with the cues and the things of its `pieces`."""

    __slots__ = ()

    if TYPE_CHECKING:

        @property
        def pieces(self) -> Sequence[Piece]: ...

    def __contains__(self, cue: str) -> bool:
        return self.has(cue)

    def has(self, *cues: str) -> bool:
        return any(piece.has(*cues) for piece in self.pieces)

    @property
    def things(self) -> list[Description]:
        return [piece.thing for piece in self.pieces if piece.thing]


@immutable
class Clause(Cued):
    """Its `pieces` come after those that join it on, which are its `opening`."""

    opening: tuple[Piece, ...]
    pieces: tuple[Piece, ...]

    def opens_with(self, *cues: str) -> bool:
        return any(piece.has(*cues) for piece in self.opening)

    def word_for(self, cue: str) -> str | None:
        """What the last cue of a class stands for."""
        return next((piece.cues[cue] for piece in reversed(self.pieces) if cue in piece), None)

    @property
    def is_all_known(self) -> bool:
        """Whether each piece is a thing or a cue."""
        return all(piece.thing or piece.cues for piece in self.pieces)

    @property
    def has_a_number(self) -> bool:
        words = (word for piece in self.pieces if not piece.thing and not piece.cues for word in piece.words)
        return any(word != "one" and (word.isdigit() or is_number_word(word)) for word in words)


@cache
def _table() -> PhraseTable[tuple[str, str]]:
    return read_grammar([DATA / "cues.txt"]).members


def cues_of(*words: str) -> Mapping[str, str]:
    """The classes of a phrase, each with the word that it stands for there."""
    return {name: word or " ".join(words) for name, word in _table().get(words, ())}


def has_any(tokens: Sequence[Token], classes: Sequence[str]) -> bool:
    words = [undrawn(token.word) for token in tokens]
    found = (each for at in range(len(words)) for _, entries in _table().prefixes(words[at:]) for each in entries)
    return any(name in classes for name, _ in found)


def pieces(tokens: Sequence[Token], thing_named: Callable[[str], Description | None]) -> list[Piece]:
    """`thing_named` gives the description of a noun phrase, if that fits a thing here."""
    tokens = list(_uncontracted(tokens))
    words, found, at = tuple(undrawn(token.word) for token in tokens), list[Piece](), 0
    while at < len(words):
        end = at + max((length for length, _ in _table().prefixes(words[at:])), default=1)
        cues = cues_of(*words[at:end])
        named = next(_things(words, at, thing_named), None)
        if named and named[0] >= end:
            end, piece = named[0], Piece(words[at : named[0]], tokens[at].start, tokens[named[0] - 1].end, {}, named[1])
        else:
            is_new = not cues and any("determiner" in each for each in found[-2:]) and _is_a_noun(words[at])
            piece = Piece(words[at:end], tokens[at].start, tokens[end - 1].end, cues, absent=is_new)
        found.append(piece)
        at = end
    return found


def clauses(line: Sequence[Piece]) -> list[Clause]:
    runs = [(opens, tuple(run)) for opens, run in groupby(line, lambda each: each.has(*_OPENING))]
    openings = [(), *(run for _, run in runs)]
    return [Clause(openings[at], run) for at, (opens, run) in enumerate(runs) if not opens]


def _uncontracted(tokens: Sequence[Token]) -> Iterator[Token]:
    """ "The tray's the spare" has an "is", where "the tray's edge" has none."""
    for token, following in zip(tokens, [*(each.word for each in tokens[1:]), ""], strict=False):
        is_a_verb = token.owner and (cues_of(following) or commonest(following) not in ("noun", "plural"))
        yield from (token._replace(word=token.owner), token._replace(word="is")) if is_a_verb else (token,)


def _things(
    words: Phrase, start: int, thing_named: Callable[[str], Description | None]
) -> Iterator[tuple[int, Description]]:
    """The noun phrases that start here and fit a thing, the longest first, each with its end."""
    article = max((n for n, found in _table().prefixes(words[start:]) if "determiner" in dict(found)), default=0)
    first = start + article
    stop = next((at for at in range(first, len(words)) if not _may_name(words[at])), len(words))
    for end in range(min(stop, first + _LONGEST_NAME), first, -1):
        # In "light the lamp" and "bin it", the first word is a verb.
        has_an_object = not article and not {"determiner", "pronoun"}.isdisjoint(cues_of(*words[end : end + 1]))
        said = words[first:end]
        if has_an_object and end - first == 1 and "copula" not in cues_of(*words[end + 1 : end + 2]):
            continue
        wordings = [said]
        if len(said) == 2 and is_colour(said[1]):
            wordings.append(said[::-1])  # "The cup white."
        if article and all(
            commonest(word) in ("adjective", "") and word.isalpha() and not is_colour(word) for word in said[:-1]
        ):
            wordings.append(said[-1:])  # "The wretched lid", "the lil bell."
        # "Her blanket" may be the only blanket, whose owner the scene does not give.
        articles = [words[start:first], ()] if "another" in cues_of(words[start]) else [words[start:first]]
        for lead, wording in product(articles, dict.fromkeys(wordings)):
            if thing := thing_named(" ".join((*lead, *wording))):
                yield end, thing


def _may_name(word: str) -> bool:
    cues = cues_of(word).keys()
    return word not in PUNCTUATION and (word.isalnum() or is_number_word(word)) and _CLOSED.isdisjoint(cues)


def _is_a_noun(word: str) -> bool:
    return not is_known(word) or (
        is_concrete(singular(word)) and not is_person(word) and commonest(word) != "adjective"
    )


def undrawn(word: str) -> str:
    """ "Yesss" is "yes"."""
    short = "".join(letter for letter, _ in groupby(word))
    return short if cues_of(short) and not (is_known(word) or cues_of(word)) else word
