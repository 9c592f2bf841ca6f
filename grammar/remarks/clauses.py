"""Where a clause that asks for nothing starts, and where it ends."""

from __future__ import annotations

from collections.abc import Iterator

from showtell.grammar.remarks.line import PUNCTUATION, Line, commonest, has_form, is_person
from showtell.grammar.tokens import COMMA, STOP
from showtell.lexicon.word_lists import word_set
from showtell.lexicon.words import is_name

_LONGEST_SUBJECT = 7


def verb_of_clause(line: Line, start: int) -> int | None:
    """Where the verb is, if a clause with a subject starts here, or one that drops its "I" or "it"."""
    at = start
    while skip := line.has(at, "scene-setting"):
        at += skip + (line.word(at + skip) == COMMA)
    if line.has(at, "setting-preposition"):  # "On Mondays we ..."
        phrase = range(at + 2, min(at + _LONGEST_SUBJECT, line.next_mark(at, PUNCTUATION)))
        at = next((each for each in phrase if line.has(each, "speaker")), at)
    if length := line.has(at, "subjectless"):
        return None if line.word(at + length) == "you" else at + length - 1
    if line.has(at, "request"):
        return None
    if line.has(at, "asking"):
        # A question that stands alone is better not understood than taken for a remark.
        stop = line.next_mark(at, PUNCTUATION)
        return at if stop - start < line.length and not line.has_any(stop, stop + 3, "sequel") else None
    if line.has(at, "speaker") or (line.has(at, "subject") and _is_finite(line, at + 1)):
        return at + 1
    if commonest(line.word(at)) == "past" and not line.orders[at] and line.has(at + 1, "determiner", "object"):
        return at  # "Closed it last night."
    if commonest(line.word(at)) == "gerund":  # "Putting it away is a bore."
        clause = range(at + 1, line.next_mark(at, PUNCTUATION))
        return next((each for each in clause if line.words[each] in word_set("verbs after a gerund")), None)
    return _verb_after_noun(line, at)


def _verb_after_noun(line: Line, start: int) -> int | None:
    tokens = line.tokens
    if start >= line.length or line.orders[start]:
        return None
    if not (line.has(start, "determiner") or tokens[start].owner or _is_subject_noun(line, start)):
        return None
    for at in range(start, min(line.length - 1, start + _LONGEST_SUBJECT)):
        if line.words[at] in PUNCTUATION or (at > start and line.has(at, "relative", "subordinator")):
            return None
        if tokens[at].owner and _is_contracted(line, at):
            return at
        after_noun = not line.has(at, "determiner") or line.words[at] in word_set("demonstratives")
        if after_noun and (_is_finite(line, at + 1) or _agrees_with_a_plural(line, at + 1)):
            return at + 1
    return None


def _is_subject_noun(line: Line, at: int) -> bool:
    word = line.words[at]
    return (
        word in line.own.things
        or bool(line.has(at, "title-of-person"))
        or is_name(word)
        or commonest(word) == "plural"
        or is_person(word)
        or (line.unknown[at] and bool(line.has(at + 1, "reporting", "auxiliary")))
        or (
            commonest(word) == "noun"
            and any(line.word(at + step) in word_set("auxiliaries after a subject") for step in (1, 2))
        )
    )


def _is_contracted(line: Line, at: int) -> bool:
    """Whether the "'s" is a verb: "the radio's too loud", but not "the radio's cable"."""
    following = line.word(at + 1)
    return following not in line.own.things and commonest(following) not in ("noun", "plural")


def _is_finite(line: Line, at: int) -> bool:
    word = line.word(at)
    if line.has(at, "auxiliary") or (line.has(at, "frequency") and line.word(at + 1) not in ("", *PUNCTUATION)):
        return True
    if word in line.own.things:
        return False
    # "The one filled with water" is no clause, and "the nurse filled the jug" is.
    has_object = line.has(at + 1, "determiner", "object") or line.has(at, "reporting", "intransitive")
    only_past = commonest(word) == "past" and not has_form(word, "participle")
    return only_past or commonest(word) == "third" or bool(has_object and has_form(word, "past", "third"))


def _agrees_with_a_plural(line: Line, at: int) -> bool:
    noun = line.words[at - 1]
    return commonest(noun) == "plural" and noun not in line.own.things and commonest(line.word(at)) == "base"


def runs_on_from_an_order(line: Line, at: int) -> bool:
    before = line.words[at - 1]
    return bool(line.has(at, "subject")) and (before in line.own.things or before in word_set("last words of an order"))


def is_whole(line: Line, start: int, end: int) -> bool:
    """Whether a clause lacks no object. If it does, it says which thing is meant: "the mug I like"."""
    if line.words[start] in ("it", "there") or line.has_any(start + 1, end, "anaphor"):
        return True
    last = line.words[end - 1]
    return line.word(start + 1) in ("am", "are") and commonest(last) in ("noun", "plural", "adjective", "adverb")


def ends(line: Line, verb: int) -> Iterator[int]:
    """Each place at which the clause may end, up to the first at which it must."""
    deed = False
    for at in range(verb + 1, line.length):
        word = line.words[at]
        deed = deed or (line.orders[at - 1] and word not in PUNCTUATION and line.word(at - 2) not in line.own.things)
        if line.is_quoted(at) and line.is_quoted(at - 1) and not line.is_quoted(verb):
            continue
        # "I'll go in, open the window and leave" is one list, all of it the speaker's.
        listing = (
            deed
            and not line.has(at + 1, "request")
            and line.word(at + 1) not in ("so", "but")
            and _goes_on_as_a_list(line, at)
        )
        if word == STOP or (word == COMMA and not (listing or _continues(line, at + 1))):
            yield at
            return
        if line.has(at, "conjunction"):
            if line.word(at - 1) != COMMA:
                yield from [at] if word != "and" or not line.is_imperative(at + 1) else []
            asked = line.has(at + 1, "request", "subordinator") or line.word(at + 1) == "you"
            if asked or line.says_please(at + 1) or (word != "and" and line.is_imperative(at + 1)):
                return
        elif word != COMMA and _starts_an_order(line, verb, at) and not listing:
            yield at
            return
    yield line.length


def _goes_on_as_a_list(line: Line, at: int) -> bool:
    rest = range(at, line.next_mark(at, (STOP,)))
    if "me" in line.words[at : rest.stop]:
        return False
    if any(line.has(each, "and-so-on") == rest.stop - each for each in rest):
        return True
    further = (each for each in rest[1:] if line.words[each] in ("and", "then", COMMA))
    return any(line.is_imperative(each + 1) or commonest(line.word(each + 1)) == "base" for each in further)


def _continues(line: Line, at: int) -> bool:
    at += line.word(at) in word_set("joints of clauses")
    word = line.word(at)
    return bool(line.has(at, "relative")) or (not line.is_imperative(at) and commonest(word) in ("past", "gerund"))


def _starts_an_order(line: Line, verb: int, at: int) -> bool:
    """Whether an order starts here with no mark before it, as in dictation: "I'm off to bed turn the lamp off"."""
    before = line.words[at - 1]
    if at == verb + 1 and not line.has(verb, "intransitive"):
        return False
    if line.has(at - 1, "before-verb", "auxiliary", "frequency", "speaker", "conjunction") or before == COMMA:
        return False
    if line.has(at, "request"):
        return not line.has(at, "subject") or before in line.own.things
    if not (
        line.orders[at]
        and (line.has(at + 1, "determiner", "object") or line.word(at + 1) in word_set("words after an order's verb"))
    ):
        return False
    if line.says_please(at):
        return True
    someone = is_name(before) or is_person(before) or (commonest(before) == "plural" and before not in line.own.things)
    return not (someone or line.has(at - 1, "determiner") or line.has_any(verb, at, "takes-a-clause"))


def end_of_habit(line: Line, start: int) -> int | None:
    """The end of a sentence with a condition whose main clause is no order: "when it rains I shut the door"."""
    end = line.next_mark(start, (STOP,))
    for at in range(start + 3, end - 1):
        if line.is_imperative(at) and (line.words[at - 1] in (COMMA, "then") or _starts_an_order(line, start, at)):
            return None
        if line.has(at, "speaker") and not line.has(at - 1, "conjunction", "subordinator", "relative"):
            asks = any(
                line.has(each, "asks", "alters", "alters-afterwards", "request", "wanting") for each in range(at, end)
            )
            return end if not asks and end in ends(line, at + 1) else None
    return None


def end_of_grounds(line: Line, start: int) -> int | None:
    """The end of words that need no verb to be a reason, as ", so" and an order follow: "frost tonight, so shut it"."""
    end = line.next_mark(start, PUNCTUATION)
    is_followed = line.word(end + 1) == "so" and (
        line.is_imperative(end + 2) or line.has(end + 2, "request") or line.has(end + 3, "wanting")
    )
    asks = any(line.orders[start:end]) or any(word in ("not", "never") for word in line.words[start:end])
    return end if is_followed and end > start and not asks else None
