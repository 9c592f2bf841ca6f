"""Reads a line by the stored wordings, where it cannot be acted on as it stands."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from contextlib import suppress
from dataclasses import replace
from itertools import islice

from showtell.agent.dialogue.confirmation import whole_frame
from showtell.agent.dialogue.paraphrases.templates import Utterance, fillings, words_of_things
from showtell.agent.dialogue.reading_selection import Interpretation, ReadingSelector
from showtell.agent.dialogue.selection.sense import Answers, Fit
from showtell.agent.dialogue.tasks.prohibitions import in_force
from showtell.agent.dialogue.turns.state import DialogueState
from showtell.grammar.dialogue_acts import Answer, Query
from showtell.grammar.frames import Command, Not
from showtell.grammar.parser import Parser
from showtell.grammar.tokens import PUNCTUATION
from showtell.grammar.walking import find, parts
from showtell.lexicon.errors import BadInput
from showtell.lexicon.word_lists import word_set
from showtell.task_memory.ownership import words_of
from showtell.task_memory.wordings import THING, Wording, is_guarded, is_slot

_MOST_FILLINGS = 12


class Rewording:
    """A wording gives only text, which is then read, checked and bound by rules like any other. It changes nothing."""

    def __init__(self, talk: DialogueState, parser: Parser, selector: ReadingSelector) -> None:
        self.selector = selector
        self._talk, self._parser = talk, parser

    def understand(self, text: str, answers: Answers) -> Interpretation:
        as_said = self.selector.understand(text, answers)
        wordings = self._talk.memory.all(Wording)
        with suppress(BadInput):  # The meaning may be longer than the parser reads.
            if wordings and isinstance(frame := whole_frame(as_said), Not) and as_said.sense is Fit.UNKNOWN_TASK:
                return self._forbidding(wordings, as_said, frame) or as_said
            return self.by(wordings, as_said, answers) or as_said
        return as_said

    def by(self, wordings: list[Wording], as_said: Interpretation, answers: Answers) -> Interpretation | None:
        """The line as one of these wordings has it, if that makes more sense."""
        text, sense = as_said.parse.text, as_said.sense if whole_frame(as_said) else Fit.NONE
        if not wordings or sense is Fit.FITS or is_guarded(text):
            return None
        line = self.utterance(text)
        words = set(line.words)
        possible = [each for each in wordings if all(is_slot(word) or word in words for word in each.said.split())]
        # A rule may be in the person's own words too, and would not know them in others.
        of_rules = words_of(tuple(in_force(self._talk)))
        usable = [each for each in possible if of_rules.isdisjoint(each.own_words)]
        for meant in (*self._as_lines(usable, line, answers), *self._as_words(usable, line, answers)):
            if meant.sense < min(sense, Fit.OUT_OF_PLACE) and not find(whole_frame(meant), Not):
                return replace(meant, parse=replace(meant.parse, text=text))
        return None

    def utterance(self, text: str) -> Utterance:
        tokens = self._parser.tokens(text, self.selector.vocabulary)
        return Utterance(text, [token for token in tokens if token.word not in PUNCTUATION])

    def _forbidding(self, wordings: list[Wording], as_said: Interpretation, frame: Not) -> Interpretation | None:
        """ "Never" before a wording forbids what that means."""
        line = self.utterance(as_said.parse.text)
        after = next((at + 1 for at, word in enumerate(line.words[:-1]) if word in word_set("denials")), 0)
        rest = self.utterance(line.typed(range(after, len(line.words))))
        meant = None if is_guarded(rest.text) else next(self._as_lines(wordings, rest, None), None)
        if not (meant and as_said.reading and isinstance(body := whole_frame(meant), Command)):
            return None
        return Interpretation(as_said.parse, replace(as_said.reading, frame=replace(frame, body=body)), meant.sense)

    def _as_lines(self, wordings: Iterable[Wording], line: Utterance, answers: Answers) -> Iterator[Interpretation]:
        """The wording with the most words of its own first."""
        for wording in sorted((each for each in wordings if not each.is_word), key=lambda each: -len(each.said)):
            for spans in islice(fillings(wording.said.split(), line.words), _MOST_FILLINGS):
                fillers = {name: line.typed(span) for name, span in spans.items()}
                things = [self._as_things(filler) for name, filler in fillers.items() if is_slot(name, THING)]
                if all(things):
                    meant = self.selector.understand(wording.filled(fillers), answers)
                    frame = whole_frame(meant)
                    # Each filler must stay one thing, or it could bring an order of its own into the meaning.
                    if isinstance(frame, Command) and all(thing & {*parts(frame)} for thing in things):
                        yield meant

    def _as_words(self, wordings: Iterable[Wording], line: Utterance, answers: Answers) -> Iterator[Interpretation]:
        here, spans = words_of_things(self.selector.vocabulary), dict[range, str]()
        for wording in (each for each in wordings if each.is_word and each.said not in here):
            for span in line.places_of(wording.said.split()):
                if not any(at in other for other in spans for at in span):
                    spans[span] = wording.meaning
        meant = self.selector.understand(line.replacing(spans), answers) if spans else None
        if meant and isinstance(whole_frame(meant), Command | Answer | Query):
            yield meant

    def _as_things(self, text: str) -> set[object]:
        readings = self._parser.parse(text, self.selector.vocabulary).readings
        frames = (each.frame for each in readings if not each.skipped and not each.repairs)
        return {frame.term for frame in frames if isinstance(frame, Answer) and frame.prep is None}
