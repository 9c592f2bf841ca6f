"""Orders that are not given to the robot: reported, quoted, or said to someone else."""

from __future__ import annotations

from showtell.grammar.remarks.line import Line, is_person
from showtell.grammar.tokens import COMMA, STOP
from showtell.lexicon.word_lists import word_set
from showtell.lexicon.words import is_name


def reported_words(line: Line, start: int, end: int) -> int | None:
    """Where the reported words start, if the clause reports an order: "she told me to ...", "it says: ..."."""
    for at in range(start + 1, end):
        if not (length := line.has(at, "reporting")):
            continue
        said = at + length
        if line.word(said) == "to" and line.has(said + 1, "object", "determiner"):
            said += 1
        hearer = said
        if line.has(said, "determiner") and is_person(line.word(said + 1)):
            said += 2
        elif line.has(said, "object") or is_name(line.word(said)):
            said += 1
        # "I said, open it" and "I told you to open it" are the speaker's own orders.
        if line.word(at - 1) == "i" and (said == hearer or line.word(hearer) == "you"):
            return None
        if (
            line.word(said) in (COMMA, "to", "not")
            or line.is_imperative(said)
            or line.has(said, "request", "subordinator")
            or line.is_quoted(said)
        ):
            return said + 1
    return None


def end_of_report(line: Line, start: int) -> int:
    """The end of the sentence, unless the speaker turns to the robot: "..., so bring it"."""
    for at in range(start + 1, line.length):
        if line.is_quoted(at) and line.is_quoted(min(at + 1, line.length - 1)):
            continue
        word, turn = line.words[at], at + (line.words[at] == COMMA)
        asked = line.has(turn + 1, "request") or line.is_imperative(turn + 1)
        if (
            word == STOP
            or (word == COMMA and line.has(turn, "request"))
            or (line.word(turn) in ("so", "but") and asked)
        ):
            return at
    return line.length


def quoted_first(line: Line, start: int) -> int | None:
    """The end of a sentence that starts with someone's words: '"Open up," she said'."""
    end = _end_of_sentence(line, start)
    if line.has(start, "asking") or line.has_any(start, end, "saying"):
        return None
    if line.is_quoted(start) and (line.is_imperative(start) or line.has(start, "request")):
        after = next((at for at in range(start, end) if not line.is_quoted(at)), end)
        if line.has_any(after, end, "reporting") or (line.has(after, "auxiliary") and not line.has(after, "defining")):
            return end
    comma = line.next_mark(start, (COMMA,))
    is_anothers = line.has(comma + 1, "speaker") and line.word(comma + 1) not in ("i", "we")
    if line.is_imperative(start) and is_anothers and line.has(comma + 2, "reporting") and line.word(comma + 3) == COMMA:
        return end
    for at in range(max(start + 3, end - 4), end):
        length = line.has(at, "reporting")
        if length and (at + length == end or line.has(at + length, "after-report") == end - at - length):
            clause = range(max(start, at - 5), at)
            copied = any(line.has(each, "as-said") and line.word(each - 1) not in ("is", "was") for each in clause)
            return None if copied or line.words[at - 1] in word_set("words before no report") else end
    return None


def to_another(line: Line, start: int) -> int | None:
    """The end of a sentence that is said to someone else: "kids, turn it off", "Mrs Lee, come in"."""
    word = line.words[start]
    is_called = line.has(start, "title-of-person") or (is_person(word) and not is_name(word))
    if not is_called or line.has(start, "pet-name") or line.orders[start] or word in line.own.singles:
        return None
    comma = start + 1 + (line.word(start + 1) != COMMA and bool(line.has(start, "title-of-person")))
    return _end_of_sentence(line, start) if line.word(comma) == COMMA else None


def _end_of_sentence(line: Line, start: int) -> int:
    stops = (at for at in range(start, line.length) if line.words[at] == STOP and not line.is_quoted(at))
    return next(stops, line.length)
