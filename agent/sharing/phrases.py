"""One value in a skill file: English, or the exact stored form where English would lose something."""

from __future__ import annotations

import re
from collections.abc import Callable, Mapping
from functools import cache, lru_cache
from typing import Any, TypeVar, cast

from showtell.grammar import english
from showtell.grammar.dialogue_acts import Answer, Edit, Frame, Goal, Statement, Teach
from showtell.grammar.frames import Command, Condition, Description, Group, Task, Term
from showtell.grammar.parser import Parser
from showtell.grammar.readings import Parse, Vocabulary
from showtell.lexicon.errors import BadInput
from showtell.lexicon.immutable import immutable
from showtell.task_memory.codec import decode_as

FORMAT = 1
HEADING = "showtell skills, format"
LISTS = ("nouns", "adjectives", "verbs", "prepositions")
"""The fields of a `Vocabulary`, which an entry may list."""

_CACHED = 2048
_ANTECEDENT = re.compile(r"\[ *(it|them|there) *:([^\[\]]+)\]$", re.IGNORECASE)

T = TypeVar("T")


def is_exact(text: str) -> bool:
    return text.startswith("{")


def with_antecedents(text: str, antecedents: Mapping[str, Term]) -> str:
    """For a pronoun that a reader would take for something else: "close it [it: the fridge]"."""
    return " ".join((text, *(f"[{word}: {english.term(term)}]" for word, term in antecedents.items())))


def exact(text: str, kind: object) -> Any:
    """Only Showtell's own records, of the types that may stand there, can come out of it."""
    try:
        return decode_as(text, cast(Any, kind))
    except ValueError as error:
        raise BadInput(f"this is not in Showtell's exact form ({error}).") from None


@cache
def _parser() -> Parser:
    return Parser()


@lru_cache(_CACHED)
def _parsed(text: str, vocabulary: Vocabulary) -> Parse:
    """Many skills have steps in common."""
    return _parser().parse(text, vocabulary)


@immutable
class Reader:
    """Reads with no scene at hand, and guesses nothing: a word that is unknown, misspelt or left over is an error.

    The words that a file has `taught` count only in a line that cannot be read without them. So adding a word to a
    file changes the meaning of no other line.
    """

    vocabulary: Vocabulary
    taught: Vocabulary | None = None

    def task(self, text: str) -> Task:
        def titled(frame: Frame) -> Task | None:
            return frame.task if isinstance(frame, Teach) and frame.body is None else None

        return self._read("let me teach you how to ", text, "the name of a task", titled)

    def command(self, text: str) -> Command:
        return self._read("", text, "a step", lambda frame: frame if isinstance(frame, Command) else None)

    def condition(self, text: str) -> Condition:
        def goal(frame: Frame) -> Condition | None:
            return frame.change.condition if isinstance(frame, Edit) and isinstance(frame.change, Goal) else None

        return self._read("you are done when ", text, "a condition", goal)

    def statement(self, text: str) -> Condition:
        return self._read("", text, "a fact", lambda frame: frame.condition if isinstance(frame, Statement) else None)

    def thing(self, text: str) -> Description | Group:
        def meant(frame: Frame) -> Description | Group | None:
            term = frame.term if isinstance(frame, Answer) and frame.prep is None else None
            return term if isinstance(term, Description | Group) else None

        return self._read("", text, "a thing", meant)

    def antecedents(self, text: str) -> tuple[str, dict[str, Term]]:
        """Takes off what `with_antecedents` put on."""
        given: dict[str, Term] = {}
        while found := _ANTECEDENT.search(text):
            if found[1].lower() in given:
                raise BadInput(f'this says twice what "{found[1]}" stands for.')
            given[found[1].lower()] = self.thing(found[2])
            text = text[: found.start()].rstrip()
        return text, given

    def _read(self, lead: str, text: str, what: str, wanted: Callable[[Frame], T | None]) -> T:
        try:
            return self._as_listed(lead, text, what, wanted)
        except BadInput:
            if self.taught is None:
                raise
        joined = Vocabulary(*(getattr(self.vocabulary, name) | getattr(self.taught, name) for name in LISTS))
        return Reader(joined)._as_listed(lead, text, what, wanted)

    def _as_listed(self, lead: str, text: str, what: str, wanted: Callable[[Frame], T | None]) -> T:
        try:
            parse = _parsed(lead + text, self.vocabulary)
        except BadInput as error:
            raise BadInput(f"{error}.") from None
        fitting = [(reading, found) for reading in parse.readings if (found := wanted(reading.frame))]
        repairs = fitting[0][0].repairs if fitting else ()
        if parse.unknown or repairs:
            word = repairs[0].typed if repairs else parse.unknown[0]
            guess = f' Did you mean "{repairs[0].taken}"?' if repairs else ""
            lists = '"nouns:", "adjectives:" or "verbs:"'
            raise BadInput(f'the word "{word}" is not known.{guess} If it is right, list it under {lists}.')
        if not fitting:
            lost = f' I lost my way at "{parse.trouble}".' if parse.trouble else ""
            raise BadInput(f'"{text[:80]}" cannot be read as {what}.{lost}')
        reading, found = fitting[0]
        if reading.skipped:
            raise BadInput(f'"{text[:80]}" can be read only without "{" ".join(reading.skipped)}".')
        return found


def unknown_words(text: str) -> frozenset[str]:
    """Those that the lexicon lacks."""
    try:
        return frozenset(_parser().parse(text).unknown)
    except BadInput:
        return frozenset()
