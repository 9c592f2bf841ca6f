"""The way from a text to its readings: tokens, lexical items, chart, logical forms, frames."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from itertools import islice
from math import inf
from typing import NamedTuple, TypeAlias

from showtell.grammar.ccg.chart import Chart, Derivation
from showtell.grammar.ccg.effort import Effort
from showtell.grammar.ccg.entries import Grammar, Item
from showtell.grammar.ccg.logical_forms import FormNode, logical_form
from showtell.grammar.ccg.signs import Signs
from showtell.grammar.dialogue_acts import Answer, Frame, Query, Several, Signal
from showtell.grammar.excerpts import Excerpt, excerpts
from showtell.grammar.framing.asking import as_a_question
from showtell.grammar.framing.habits import words_of_habit
from showtell.grammar.framing.untrusted import checked_frames
from showtell.grammar.framing.utterances import frames
from showtell.grammar.loading import english_grammar
from showtell.grammar.lookup import CLOCK, Lookup
from showtell.grammar.preferences import FAR_FETCHED, coining, is_strained, may_skip
from showtell.grammar.readings import Parse, Reading, Vocabulary
from showtell.grammar.remarks.line import PLEASE
from showtell.grammar.repairs import Speller, Spelling
from showtell.grammar.senses import OwnWords
from showtell.grammar.tokens import COMMA, PUNCTUATION, Token, tokenize, without_stutters
from showtell.lexicon.errors import BadInput
from showtell.lexicon.garbage import collection_paused

MOST_CHARACTERS = 2000
MOST_WORDS = 120
"""A contraction counts as the words that it stands for, and a bracket as a word."""
MOST_READINGS = 8
MOST_FORMS = 16
"""No more logical forms than this are built for one spelling of a text."""
MARGIN = 2.0
"""A reading that costs this much more than the best is left out."""
SHORT_MARGIN = 3.5
"""The same for up to three words, where only the dialogue can tell an answer from the name of a task."""
FURTHER = 3.0
"""How far past the margin the engine looks, where the cheapest forms prove senseless or unlikely."""
MOST_TO_SKIP_IN = 45
"""A text of more tokens than this is read whole or not at all."""
ROOT = "text"

Tagger: TypeAlias = Callable[[list[str]], Sequence[str | None]]
_NO_WORDS = Vocabulary()


class Form(NamedTuple):
    """A logical form with its cost, and its derivation where the engine keeps one."""

    cost: float
    node: FormNode
    derivation: Derivation | None = None


class Analysis(NamedTuple):
    """A reading, with the logical form that it came from."""

    reading: Reading
    form: Form
    passes_over: bool = False
    """Whether it takes some words for a remark, and so does not read them."""


class Parser:
    """Reads English. `tagger` gives a class for each word, which guides the reading of unknown ones."""

    @collection_paused()
    def __init__(self, grammar: Grammar | None = None, tagger: Tagger | None = None) -> None:
        self.grammar = grammar or english_grammar()
        self._tagger = tagger
        # A form that cannot be framed is a fault in Showtell if the grammar is the bundled one, and else the user's.
        self._trusted = grammar is None
        self._lookup = Lookup(self.grammar)
        self._speller = Speller(self.grammar, self._lookup)
        self._signs = Signs(self.grammar.rules)
        self._fillers, self._saying = self._lookup.listed("filler"), self._lookup.listed("saying")
        self._asking, self._stutters = self._lookup.listed("asking"), self._lookup.listed("stutter")

    def parse(self, text: str, vocabulary: Vocabulary = _NO_WORDS) -> Parse:
        """The best few readings of a text. Raises `BadInput` for one that is too long or too involved."""
        return self.analyse(text, vocabulary)[0]

    def analyse(self, text: str, vocabulary: Vocabulary = _NO_WORDS) -> tuple[Parse, list[Form]]:
        """The parse, and the logical form of each of its readings."""
        own = self._lookup.words(vocabulary)
        tokens = self._tokens(text, own)
        unknown = [token for token in tokens if self._lookup.is_unknown(token, own)]
        effort = Effort()
        search = _Search(self, text, tokens, own, unknown, effort)
        # One unknown word may be a task to learn. Nothing but unknown words is noise, unless they are misspelt.
        best = search.run(as_typed=len(tokens) == 1 or len(unknown) < len(tokens)) if tokens else []
        parse = Parse(
            text,
            tuple(analysis.reading for analysis in best),
            tuple(dict.fromkeys(t.owner or t.word for t in unknown if not (best and CLOCK.fullmatch(t.word)))),
            "" if best else self._trouble(text, tokens, own, effort),
        )
        return parse, [analysis.form for analysis in best]

    def tokens(self, text: str, vocabulary: Vocabulary = _NO_WORDS) -> list[Token]:
        """Those that it reads, which fillers and stutters are not."""
        return self._tokens(text, self._lookup.words(vocabulary))

    def excerpts(self, text: str, vocabulary: Vocabulary, only_free: bool) -> Iterator[list[Excerpt]]:
        """The parts of a text that can be read as orders by themselves."""
        own = self._lookup.words(vocabulary)
        tokens = self._tokens(text, own)
        if 2 < len(tokens) <= MOST_TO_SKIP_IN:
            chart = Chart(self._lookup.items(text, tokens, own), len(tokens), self._signs, Effort())
            yield from excerpts(self._lookup.line(text, tokens, own), chart.atoms, only_free)

    def _forms(
        self, items: Sequence[Item], length: int, max_cost: float, margin: float, effort: Effort
    ) -> Iterator[Form]:
        """The logical forms of `length` tokens, cheapest first: up to `max_cost`, and `margin` above the first.

        This is all that another engine has to do in its own way.
        """
        chart = Chart(items, length, self._signs, effort)
        for derivation in chart.derivations(ROOT, min(max_cost, chart.cost(ROOT) + margin)):
            yield Form(derivation.cost, logical_form(derivation), derivation)

    def _tokens(self, text: str, own: OwnWords) -> list[Token]:
        if len(text) > MOST_CHARACTERS:
            raise BadInput(f"that is {len(text):,} characters long, and I can read {MOST_CHARACTERS:,} at a time")
        tokens = tokenize(text, self._fillers - own.things, self._saying | own.quoting)
        tokens = without_stutters(tokens, self._stutters - own.things)
        words = sum(token.word not in PUNCTUATION for token in tokens)
        if words > MOST_WORDS:
            raise BadInput(f"that is {words} words long, and I can read {MOST_WORDS} at a time")
        return tokens

    def _trouble(self, text: str, tokens: Sequence[Token], own: OwnWords, effort: Effort) -> str:
        """What follows the longest start of the text that can be read by itself."""
        if not tokens:
            return text.strip()
        chart = Chart(self._lookup.items(text, tokens, own), len(tokens), self._signs, effort)
        read = next((end for end in reversed(range(2, len(tokens))) if chart.cost(ROOT, 0, end) < inf), 0)
        return text[tokens[read].start : tokens[-1].end].strip(" ,.")


class _Search:
    """Finds the readings of one text. Costlier ways of reading it are tried only if the cheaper ones do badly."""

    def __init__(
        self,
        parser: Parser,
        text: str,
        tokens: Sequence[Token],
        own: OwnWords,
        unknown: Sequence[Token],
        effort: Effort,
    ) -> None:
        self._parser, self._text, self._own = parser, text, own
        self._typed = Spelling(tuple(tokens))
        self._effort = effort
        self._tagger, self._has_unknown = parser._tagger if unknown else None, bool(unknown)
        # Nothing is gained by offering "wait seconds" for "wait 1e999 seconds", or an order for a question.
        self._may_skip = not any(token.word.lstrip("-")[:1].isdigit() for token in unknown) and not (
            tokens and tokens[0].word in parser._asking
        )
        self._margin = SHORT_MARGIN if len(tokens) <= 3 else MARGIN
        self._found: dict[Frame, Analysis] = {}
        self._lowest = inf
        self._altering: tuple[str, ...] = ()

    def run(self, as_typed: bool) -> list[Analysis]:
        speller, tokens = self._parser._speller, self._typed.tokens
        if as_typed:
            self._read(self._typed)
            if any(isinstance(frame, Answer) for frame in self._found) and (
                end := _last_please(self._text, tokens[-1])
            ):
                # "Tweezers" is an answer, and "tweezers, please" may ask for them.
                self._read(Spelling((*tokens, Token("please", *end))))
        likely = speller.likely(tokens, self._own)
        for spelling in likely if len(tokens) <= MOST_TO_SKIP_IN else likely[:1]:
            if as_typed or len(spelling.repairs) == len(tokens):
                self._read(spelling)
        if as_typed and len(tokens) <= MOST_TO_SKIP_IN:
            for spelling in islice(speller.uncontracted(tokens), 3):
                self._read(spelling)
            if is_strained(self._lowest, len(tokens)):
                for spelling in islice(speller.unlikely(tokens), 8):
                    self._read(spelling, in_full=True)
            if not self._found and self._may_skip:
                self._read(likely[0] if likely else self._typed, skipping=True)
        best = sorted(self._found.values(), key=_rank)
        # The dialogue prefers a reading that fits the scene. It must not find one by passing over a clause that asks
        # for something, nor by making an order of a remark.
        best = [each for each in best if each.passes_over == best[0].passes_over or _is_reply(each.reading.frame)]
        return [analysis for analysis in best if analysis.reading.cost <= self._lowest + self._margin][:MOST_READINGS]

    def _read(self, spelling: Spelling, skipping: bool = False, in_full: bool = False) -> None:
        """Reads one spelling. To read it `in_full` is to pass over no remark."""
        parser, tokens = self._parser, spelling.tokens
        tags = self._tagger([token.word for token in tokens]) if self._tagger else ()
        items = parser._lookup.items(self._text, tokens, self._own, tags)
        remarks, self._altering = parser._lookup.remarks(self._text, tokens, self._own)
        if in_full:
            remarks = []
        items += remarks + (parser._lookup.skips(self._text, tokens) if skipping else [])
        self._read_items(items, spelling, skipping)
        # Many cheap forms that prove senseless must not crowd out the line as one remark.
        whole = [item for item in remarks if item.end - item.start == len(tokens) and item.cost < self._lowest]
        if whole and not spelling.repairs:
            self._read_items(whole, spelling, skipping)

    def _read_items(self, items: Sequence[Item], spelling: Spelling, skipping: bool) -> None:
        parser, tokens = self._parser, spelling.tokens
        for margin in (self._margin, self._margin + FURTHER):
            max_cost = self._lowest + self._margin - spelling.cost
            first = inf
            for form in islice(parser._forms(items, len(tokens), max_cost, margin, self._effort), MOST_FORMS):
                first = min(first, spelling.cost + form.cost)
                if self._has_enough(below=round(spelling.cost + form.cost, 3)):
                    break
                self._take(form, spelling, skipping)
            if first == inf or self._lowest < first + self._margin:
                return

    def _has_enough(self, below: float) -> bool:
        """Whether so many readings cost less than this that no form of this cost could be among the best."""
        cheaper = (each for each in self._found.values() if each.reading.cost < below and not each.passes_over)
        return len(self._found) >= MOST_READINGS and len(list(cheaper)) >= MOST_READINGS

    def _take(self, form: Form, spelling: Spelling, skipping: bool) -> None:
        tokens = spelling.tokens
        left_out = _skipped(form.node) if skipping or (len(tokens) > 1 and tokens[1].word == COMMA) else ()
        framed = frames(form.node) if self._parser._trusted else checked_frames(form.node, form.derivation)
        for frame, extra, unframed, passes_over, drops_a_statement in framed:
            if drops_a_statement and not unframed:
                unframed = self._altering
            if skipping and not may_skip(frame, left_out, len(tokens)):
                continue
            cost = round(spelling.cost + form.cost + extra + coining(frame, spelling.repairs), 3)
            skipped = left_out + unframed
            for_good = bool(skipped) and set(skipped) <= set(words_of_habit(form.node))
            is_clean = not (self._has_unknown or skipped or spelling.repairs or drops_a_statement or passes_over)
            far = is_clean and cost > FAR_FETCHED.at(len(tokens)) and not _has_remark(form.node)
            frame = as_a_question(frame, form.node) if self._text.rstrip().endswith("?") else frame
            has_remarks = passes_over or drops_a_statement or isinstance(frame, Several)
            reading = Reading(frame, cost, skipped, spelling.repairs, for_good, far, has_remarks)
            analysis = Analysis(reading, form, passes_over)
            if cost < self._found.setdefault(frame, analysis).reading.cost:
                self._found[frame] = analysis
            self._lowest = min(self._lowest, cost)


def _has_remark(form: FormNode) -> bool:
    return form.pred == "remark" or (form.pred == "several" and any(map(_has_remark, (form["first"], form["next"]))))


def _last_please(text: str, last: Token) -> tuple[int, int] | None:
    found = PLEASE.match(text, last.end)
    return found.span(1) if found else None


def _is_reply(frame: Frame) -> bool:
    return isinstance(frame, Answer | Query | Signal) and frame is not Signal.REMARK


def _rank(analysis: Analysis) -> tuple[float, _Tie]:
    return analysis.reading.cost, _Tie(analysis.reading.frame)


class _Tie(NamedTuple):
    """Orders readings of equal cost by what they say, so that every engine gives the same order."""

    frame: Frame

    def __lt__(self, other: tuple[object, ...]) -> bool:
        return repr(self.frame) < repr(other[0])


def _skipped(form: FormNode) -> tuple[str, ...]:
    """The words that a logical form marks as left out."""
    words = (word for skipped in form.values_within("skipped") for word in skipped.split())
    return tuple(word for typed in words if (word := typed.strip(",.:;!?")))
