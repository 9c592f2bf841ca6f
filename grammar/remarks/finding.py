"""The spans of a line that may be remarks, with their costs.

Each competes with the grammar's own readings of its words, which are nearly always cheaper where there are any.
"""

from __future__ import annotations

from collections.abc import Iterator

from showtell.grammar.remarks.clauses import (
    end_of_grounds,
    end_of_habit,
    ends,
    is_whole,
    runs_on_from_an_order,
    verb_of_clause,
)
from showtell.grammar.remarks.line import PUNCTUATION, Line
from showtell.grammar.remarks.reports import end_of_report, quoted_first, reported_words, to_another
from showtell.grammar.remarks.topics import topics
from showtell.grammar.tokens import COMMA, STOP
from showtell.grammar.verbatim import Span
from showtell.grammar.word_classes import UNKNOWN, WordSense

REMARK, REMARK_WORD = 2.2, 0.3
"""The cost of a remark, and of each of its words. An unknown word costs what it does anywhere."""
REPORTED = 1.2
"""The whole cost of reported speech. It is low, so that the order inside it never wins."""
IN_DOUBT = 2.0
"""What a remark costs more if it may bear on an order beside it."""
JOINED = 1.5
"""What a reason costs less where its first word does the work of a comma."""
ALTERING = "altering-remark"
"""The class of a remark that may narrow an order, put it off or take it back."""


def spans(line: Line) -> Iterator[Span]:
    for start in range(line.length):
        if line.word(start - 1) in ("", STOP) and (end := quoted_first(line, start) or to_another(line, start)):
            yield start, end, WordSense("remark", "", REPORTED)
        if line.word(start - 1) in ("", STOP) and (end := _rhetorical(line, start)):
            yield start, end, WordSense("remark", "", 0)
        if line.words[start] == COMMA and line.word(start + 1) in ("which", "who"):
            yield from _passing(line, start)
        if length := line.has(start, "reason"):
            yield from _reason(line, start, start + length)
        if line.word(start - 1) in ("", *PUNCTUATION) or line.has(start - 1, "before-remark"):
            yield from _from(line, start)
        elif runs_on_from_an_order(line, start):
            yield from (span for span in _from(line, start) if is_whole(line, start, span[1]))


def _rhetorical(line: Line, start: int) -> int | None:
    """The end of "ring a bell?", which only its question mark tells from an order."""
    end = start + line.has(start, "rhetorical")
    return end if end > start and line.text[line.tokens[end - 1].end :].lstrip().startswith("?") else None


def _from(line: Line, start: int) -> Iterator[Span]:
    if line.has(start, "supposing") and not line.has(start, "previewing"):
        end = end_of_report(line, start + 1)
        if line.word(start - 1) == COMMA and any(line.orders[:start]):  # "Open it, hypothetically."
            yield start, end, WordSense(ALTERING, line.typed(start, end), REPORTED + IN_DOUBT)
        else:
            yield start, end, WordSense("remark", "", REPORTED)
    elif line.has(start, "subordinator"):
        if habit := end_of_habit(line, start):
            yield start, habit, WordSense("remark", "", REPORTED)
    elif (verb := verb_of_clause(line, start)) is not None:
        for end in ends(line, verb):
            if (said := reported_words(line, start, end)) is not None:
                yield from _senses(line, start, end_of_report(line, said), REPORTED, reported=True)
                return
            yield from _senses(line, start, end, _cost(line, start, end))
    elif grounds := end_of_grounds(line, start):
        yield from _senses(line, start, grounds, _cost(line, start, grounds))


def _passing(line: Line, start: int) -> Iterator[Span]:
    """A relative clause with its commas, unless it may bear on the order."""
    end = line.next_mark(start + 1, PUNCTUATION)
    if not (line.has_any(start, end, "alters") or line.has_any(start, end, "asks") or "not" in line.words[start:end]):
        yield start, end + (line.word(end) == COMMA), WordSense("passing-clause", "", _cost(line, start, end))


def _reason(line: Line, start: int, clause: int) -> Iterator[Span]:
    """A remark with the word that joins it on: "before it spoils", "or I'll be late"."""
    if line.words[start] == "to":
        end = line.next_mark(clause, PUNCTUATION)
        yield from _senses(line, start, end, _cost(line, clause, end))
    elif (line.word(clause) != "you" or line.words[start] == "as") and (verb := verb_of_clause(line, clause)):
        for end in ends(line, verb):
            # "Open it or I'll be late" gives a reason, but "if it's hot or it's full" does not.
            if line.words[start] not in ("or", "otherwise") or line.has_any(clause, end, "future"):
                runs_on = line.word(start - 1) not in ("", *PUNCTUATION)
                yield from _senses(line, start, end, _cost(line, clause, end) - JOINED * runs_on)


def _cost(line: Line, start: int, end: int) -> float:
    return REMARK + sum(UNKNOWN if line.unknown[at] else REMARK_WORD for at in range(start, end))


def _senses(line: Line, start: int, end: int, cost: float, reported: bool = False) -> Iterator[Span]:
    """A remark, with the thing that it is about left to the grammar if a later pronoun may stand for that."""
    whole = end - start == line.length
    clause = start + line.has(start, "reason")
    alters = not reported and _alters(line, clause, end)
    in_doubt = alters or (not reported and line.has_any(clause, end, "asks"))
    things = topics(line, start, end) if line.has_any(end, line.length, "anaphor") else []
    runs_on = line.word(end) not in ("", *PUNCTUATION) and not line.has(end, "conjunction")
    if whole:
        yield start, end, WordSense("remark", "", cost + IN_DOUBT * in_doubt)
    elif in_doubt or len(things) > 1 or (runs_on and line.has_any(start, end, "subordinator")):
        yield start, end, WordSense(ALTERING if alters else "doubtful-remark", line.typed(start, end), cost + IN_DOUBT)
    elif not things:
        yield start, end, WordSense("remark", "", cost)
    else:
        first, last = things[0]
        if owner := line.tokens[last - 1].owner:  # In "the box's full", that is no plural.
            yield last - 1, last, WordSense("noun", owner, 0.2)
        if first == start:
            yield last, end, WordSense("after-first-topic", "", cost)
        elif last == end:
            yield start, first, WordSense("before-last-topic", "", cost)
        else:
            yield from (
                (start, first, WordSense("before-topic", "", cost)),
                (last, end, WordSense("after-topic", "", 0)),
            )


def _alters(line: Line, start: int, end: int) -> bool:
    """Whether a remark may narrow an order, put it off or take it back."""
    # "The van comes at five, open the gate then", and "open it and you're fired".
    is_occasion = "then" in (line.word(end), line.word(end + 1), line.words[-1]) and end < line.length
    is_threat = line.words[start - 1 : start + 1] == ("and", "you")
    if line.word(start - 1) == "because":
        return False
    afterwards = any(line.orders[:start]) and line.word(start) not in ("it", "they")
    said = line.has_any(start, end, "alters") or (afterwards and line.has_any(start, end, "alters-afterwards"))
    return is_occasion or is_threat or said
