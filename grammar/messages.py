"""Where a message for someone may start and end in a line: "tell Ada | that dinner is ready | and come back"."""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterable, Iterator, Sequence
from itertools import takewhile

from showtell.grammar.ccg.wordings import Phrase
from showtell.grammar.frames import Words
from showtell.grammar.tokens import COMMA, STOP, Token, as_typed
from showtell.grammar.verbatim import Span
from showtell.grammar.word_classes import WordSense
from showtell.lexicon.tables import listed
from showtell.lexicon.word_lists import word_set
from showtell.lexicon.words import analyses, is_name

_KINDS = ("statement", "request", "query", "matter")
_OPENED, _ABOUT, _BARE = 0.3, 0.5, 1.6
"""What a message costs that starts with "that" or "whether", with "about", and with no such word."""
_PAST_AN_ORDER, _PAST_A_TIME = 4.0, 0.7
_ADDRESSED, _PAST_A_HEARER = 0.7, 2.0
_LONGEST_HEARER = 14

_JOINTS = (COMMA, STOP, "and", "then", "but")


class Messages:
    """Finds the spans of one line. `classes` gives the members of a closed class."""

    def __init__(
        self,
        text: str,
        tokens: Sequence[Token],
        classes: Callable[[str], Collection[Phrase]],
        is_order: Callable[[str], bool],
    ) -> None:
        self._text, self._tokens, self._classes, self._is_order = text, tokens, classes, is_order
        self._words = tuple(token.word for token in tokens)

    def after(self, verb: int) -> Iterator[Span]:
        """Those of the verb at this place. Whom it is for may take any number of words."""
        words = self._words
        for start in range(verb + 1, min(len(words), verb + _LONGEST_HEARER)):
            if words[start] == STOP or self._tokens[start].quoted:
                return
            kind = next((kind for kind in _KINDS if self._starts(f"{kind}-opener", start)), None)
            if kind is None and (words[start] in (*_JOINTS, *word_set("finite verbs")) or words[verb] == "ask"):
                continue
            if not self._may_open(kind, verb, start):
                continue
            # "Remind her of the meeting at ten" says when the meeting is. The speaker knows that already.
            is_news = kind == "matter" and words[verb + 1] not in ("me", "us")
            is_reminder = words[verb] in word_set("words of reminding")
            for end, cost in self._ends(start, kind == "request", is_reminder=is_reminder, is_news=is_news):
                typed = as_typed(self._text, self._tokens[start:end])
                if kind and end > start + 1:
                    yield (
                        start,
                        end,
                        WordSense(f"{kind}-message", typed, cost + (_ABOUT if kind == "matter" else _OPENED)),
                    )
                elif not kind and self._is_a_clause(start, end):
                    yield start, end, WordSense("statement-message", f"that {typed}", cost + _BARE)

    def _is_a_clause(self, start: int, end: int) -> bool:
        has_a_subject = self._starts("speaker", start) and end > start + 1
        return has_a_subject or any(map(_is_finite, self._words[start + 1 : end]))

    def _may_open(self, kind: str | None, verb: int, start: int) -> bool:
        """A request has its verb next. What follows "tell me" is for the robot to answer, and not to repeat."""
        words = self._words
        if words[verb] == "find":
            return kind == "query" and words[verb + 2 : verb + 3] == ("from",)
        if (
            words[verb] not in word_set("words of reminding")
            and words[verb] != "ask"
            and words[verb + (-1 if words[verb] == "know" else 1)] in ("me", "us")
        ):
            return kind == "statement" or (kind == "request" and start == verb + 2)
        if kind is None:
            return words[start] not in listed("locating prepositions")
        if kind == "request" and words[start] == "to":
            return any(use.word_class == "verb" for word in words[start + 1 : start + 2] for use in analyses(word))
        return kind != "request" or words[start] != "for" or words[verb] == "ask"

    def addressed(self, start: int, speeches: Iterable[Span], things: Collection[str]) -> Iterator[Span]:
        """Words to say more likely end before "to" and someone than run on past that."""
        words = self._words
        clause = takewhile(lambda at: words[at] not in (STOP, "then"), range(start + 1, len(words) - 1))
        to = next((at for at in clause if words[at] == "to" and self._is_someone(at + 1, things)), None)
        if to and not self._tokens[start].quoted:
            typed = as_typed(self._text, self._tokens[start:to])
            yield start, to, WordSense("speech", typed, _ADDRESSED)
        for first, end, sense in speeches:
            yield (
                first,
                end,
                WordSense(sense.word_class, sense.word, sense.cost + _PAST_A_HEARER * bool(to and end > to)),
            )

    def _is_someone(self, at: int, things: Collection[str]) -> bool:
        is_named = is_name(self._words[at]) or self._words[at] in things
        return is_named or any(self._starts("addressee", each) for each in range(at, at + 3))

    def _ends(self, start: int, is_request: bool, *, is_reminder: bool, is_news: bool) -> Iterator[tuple[int, float]]:
        """An order after "and" is the robot's own, unless the message is an order too."""
        words, cost = self._words, 0.0
        for end in range(start + 1, len(words)):
            if words[end - 1] in _JOINTS:
                continue
            if words[end] in _JOINTS:
                at = next((n for n in range(end, len(words)) if words[n] not in (COMMA, "and", "but")), end)
                orders = not is_request and (self._is_order(words[at]) or words[at] in word_set("verbs of speaking"))
                resumes = words[at] == STOP or self._starts("resuming", at) or orders
                if resumes or not is_request:
                    yield end, cost
                cost += _PAST_AN_ORDER * resumes
            elif is_news and words[end] == "at":
                continue
            elif is_reminder and self._starts("timing", end) and words[end - 1] not in word_set("finite verbs"):
                yield end, cost
                cost += _PAST_A_TIME
        yield len(words), cost

    def _starts(self, word_class: str, at: int) -> bool:
        return any(self._words[at : at + length] in self._classes(word_class) for length in (1, 2, 3, 4))


def _is_finite(word: str) -> bool:
    return (
        word in word_set("finite verbs")
        or any(use.inflection in ("third", "past") for use in analyses(word)[:1])
        or word in word_set("verbs of wanting")
    )


def as_message(text: str) -> Words:
    """What is given as a message on a line of its own is said as it stands, unless it starts as a report does."""
    return Words(text, reported=text.lower().partition(" ")[0] in word_set("openings of a report"))
