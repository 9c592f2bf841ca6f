"""The words around an order, cut into asides, with the features that tell idle talk from talk that bears on it."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping
from itertools import groupby
from typing import Literal, TypeAlias

from showtell.grammar.preferences import is_never_skipped
from showtell.grammar.remarks.clauses import verb_of_clause
from showtell.grammar.remarks.line import PUNCTUATION, Line, commonest, has_form, is_concrete, is_person
from showtell.grammar.tokens import STOP
from showtell.lexicon.forms import singular
from showtell.lexicon.immutable import immutable
from showtell.lexicon.meanings import is_colour, kinds
from showtell.lexicon.units import is_only_a_unit
from showtell.lexicon.word_lists import word_set
from showtell.lexicon.words import is_name

Flank: TypeAlias = Literal["before", "after"]
Costs: TypeAlias = Callable[[int, int], Mapping[str, float]]
"""The cost of each atomic category that some tokens can be read as."""


@immutable
class Aside:
    """The words between two marks. `joint` is what stands between it and the order, if it is next to that."""

    span: range
    side: Flank
    joint: str | None


def asides(line: Line, order: range) -> list[Aside]:
    found = []
    sides: dict[Flank, range] = {"before": range(order.start), "after": range(order.stop, line.length)}
    for side, tokens in sides.items():
        runs = [list(run) for is_mark, run in groupby(tokens, lambda at: line.words[at] in PUNCTUATION) if not is_mark]
        for run in runs:
            edge = line.words[tokens[-1 if side == "before" else 0]]
            joint = "a full stop" if edge == STOP else "a comma" if edge in PUNCTUATION else "no mark"
            is_next = run is runs[-1 if side == "before" else 0]
            found.append(Aside(range(run[0], run[-1] + 1), side, joint if is_next else None))
    return found


def may_be_left(line: Line, aside: Aside) -> bool:
    """A denial or a number is left only where it belongs to other words: a clause, an idiom, or a thing not here."""
    span, is_before = aside.span, aside.side == "before"
    leads_in = is_before and aside.joint == "no mark" and line.has(span[-1], "before-verb")
    if leads_in and line.has(span[-1], "object") and line.has(span[-1] - 1, "takes-a-clause"):
        return False  # "I saw her open it."
    clause = span.stop if leads_in else next((at for at in span if _starts_a_clause(line, at, span)), span.stop)
    idioms = {at + step for at in span for step in range(line.has(at, "idle-idiom"))}
    return all(
        at >= clause or at in idioms or (is_before and not leads_in and _is_of_another_thing(line, at, span))
        for at in span
        if is_never_skipped(line.words[at])
    )


def may_be_part(line: Line, aside: Aside, order: range, topic: range) -> bool:
    """Whether its form leaves open that it belongs to the order, adds a step to it, or gives it to someone else."""
    span, ordered = aside.span, {line.words[at] for at in (*order, *topic)}
    names_another = any(line.words[at] in line.own.heads - ordered for at in span)
    if names_another and line.is_imperative(_first_word(line, span)):
        return True
    if aside.side == "before" and span.start == 0 and len(span) == 1 and _is_a_name(line, 0):
        return True
    if aside.joint != "no mark":
        return False
    return _leads_in(line, span, names_another) if aside.side == "before" else not _stands_apart(line, span)


def _leads_in(line: Line, span: range, names_a_thing: bool) -> bool:
    """As in "who would open it", "yeet the cup into the bin" and "the mask and open it"."""
    last, first = span[-1], span.stop
    if names_a_thing and word_set("joints of steps") & {line.words[last], line.words[first]}:
        return True
    if names_a_thing and line.has(_first_word(line, span), "determiner") and verb_of_clause(line, span[0]) not in span:
        return True  # It may be the subject: "the jars each | get a lid".
    if line.has(last, "before-remark", "before-order") or line.has(first, "conjunction"):
        return False
    is_verbless = line.has(first, "determiner", "anaphor", "subject") or line.words[first] in line.own.things
    is_verbless = is_verbless and not (line.is_imperative(first) or line.has(first, "request", "speaker"))
    return bool(is_verbless or line.has(last, "auxiliary", "place", "path", "reporting"))


def _stands_apart(line: Line, span: range) -> bool:
    """Whether words that run on from an order start afresh: with a clause, or as a mere courtesy."""
    first = _first_word(line, span)
    if first == span.stop or line.has(span.start, "conjunction", "reason") or line.has(first, "subject", "asking"):
        return True
    is_a_courtesy = all(line.has(at, "idle", "pet-name", "before-remark") for at in span)
    return is_a_courtesy or verb_of_clause(line, first) in span


def _first_word(line: Line, span: range) -> int:
    """The first that is more than "and", "oh" or the like."""
    return next((at for at in span if not line.has(at, "before-remark")), span.stop)


def _is_a_name(line: Line, at: int) -> bool:
    return is_name(line.words[at]) or (line.unknown[at] and line.typed(at, at + 1).istitle())


def _starts_a_clause(line: Line, at: int, span: range) -> bool:
    if line.words[at] == "you" or line.has(at - 1, "subordinator"):
        return False
    has_a_verb = line.has(at, "subject") and has_form(line.word(at + 1), "past", "third")
    return bool(has_a_verb) or verb_of_clause(line, at) in span


def _is_of_another_thing(line: Line, at: int, span: range) -> bool:
    """A number, as in "forty pies to make"."""
    noun = next((each for each in span[at - span.start :] if not is_never_skipped(line.words[each])), at)
    word = line.words[noun]
    is_a_noun = commonest(word) in ("noun", "plural") and line.is_foreign(noun)
    return (
        is_a_noun
        and line.words[at] not in word_set("denials")
        and not is_only_a_unit(word)
        and "time" not in kinds(singular(word))
    )


def features(line: Line, aside: Aside, topic: range, order: range, costs: Costs) -> Iterator[str]:
    """`topic` is the thing that the order's "it" stands for, if that is named before it."""
    span, side = aside.span, aside.side
    kind = _kind(line, span, costs)
    sort = f"{side}: {kind}"
    yield sort
    if aside.joint:
        nearest = span[-1 if side == "before" else 0]
        yield from (f"{side}: {aside.joint} between", f"{sort}, with {aside.joint} between")
        for name in (f'"{line.words[nearest]}"', *_classes(line, nearest)):
            yield f"{side}: {name} nearest" + ", with no mark" * (aside.joint == "no mark")
    for name in (f'"{line.words[span[0]]}"', *_classes(line, span[0])):
        yield f"{side}: a start with {name}"
    ordered = {line.words[at] for at in (*order, *topic)} & line.own.things
    for at in span:
        word = line.words[at]
        if at in topic:
            yield f'{sort}, with the thing that "it" is'
            continue
        yield from (f'left out: "{word}"', f'{side}: "{word}"')
        if at + 1 in span:
            yield f'left out: "{word} {line.words[at + 1]}"'
        for name in _classes(line, at):
            yield from (f"{side}: {name}", f"{sort}, with {name}")
        if word in line.own.things:
            yield f"{side}: {'a word of the order again' if word in ordered else 'another word of the scene'}"
        if commonest(word) == "base" and line.has(at + 1, "determiner", "object") and _may_start(line, at, span):
            yield f"{side}: a verb with {line.words[at + 1] if line.has(at + 1, 'object') else 'an object'}"
            yield f"{side}: a verb with {'a thing' if _is_about_a_thing(line, at, span) else 'no thing'}"


def _may_start(line: Line, at: int, span: range) -> bool:
    return at == span[0] or bool(line.has(at - 1, "conjunction", "before-order", "before-remark"))


def _is_about_a_thing(line: Line, verb: int, span: range) -> bool:
    after = range(verb + 1, min(verb + 4, span.stop))
    return any(line.has(at, "anaphor") or is_concrete(line.words[at]) for at in after)


def _kind(line: Line, span: range, costs: Costs) -> str:
    if (first := _first_word(line, span)) == span.stop:
        return "small words"
    atoms = {name.partition("[")[0] for name, cost in costs(first, span.stop).items() if cost < 1 + len(span) / 2}
    tests = {
        "a condition": line.has(first, "subordinator"),
        "a question": line.has(first, "asking", "auxiliary"),
        "a statement": verb_of_clause(line, first) in span,
        "an order": line.is_imperative(first) or commonest(line.words[first]) == "base",
        "a phrase": "pp" in atoms or "adv" in atoms,
        "a thing": "np" in atoms
        and any(line.has(at, "determiner") or line.words[at] in line.own.things for at in span),
        "a statement further on": any(verb_of_clause(line, at) in span for at in span),
    }
    return next((name for name, holds in tests.items() if holds), "other words")


def _classes(line: Line, at: int) -> Iterator[str]:
    word = line.tokens[at].owner or line.words[at]
    yield from (f"class {name}" for name in line.classes(at))
    tests = {
        "a word of the scene": word in line.own.things,
        "an everyday verb": line.orders[at],
        "an unknown word": line.unknown[at],
        "a name": is_name(word) and not commonest(word),
        "a person": is_person(word),
        "a solid thing": is_concrete(word) and not is_person(word),
        "a time": "time" in kinds(word),
        "a colour": is_colour(word),
        "a denial or a number": is_never_skipped(word),
    }
    yield from (name for name, holds in tests.items() if holds)
    if use := commonest(word):
        yield f"form {use}"
