"""A declared phrase as a pattern: a verb, with a parameter or a set noun for its object and for each preposition."""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping
from functools import lru_cache
from itertools import takewhile
from typing import TypeAlias

from showtell.grammar.frames import Description, Pronoun, Term
from showtell.lexicon.errors import BadInput
from showtell.lexicon.forms import plain, singular
from showtell.lexicon.hints import hint
from showtell.lexicon.immutable import immutable
from showtell.lexicon.tables import headed, listed
from showtell.task_memory.conditions import usual
from showtell.task_memory.primitives import DIRECTION, Primitive
from showtell.task_memory.skills import OBJECT

LOOSE = "by"
"""The key of an amount that has no preposition: "lower it 5 mm"."""
MOST_WORDINGS = 5000
DEEPEST = 20

Filler: TypeAlias = str | Term
"""A parameter's name, or a term that is part of the wording."""

_BRACKET = re.compile(r"([][()|])")
_CLOSING = {"(": ")", "[": "]"}
_TOKEN = re.compile(r"\{[^{}]*\}|[^\s{}]+")
_ARTICLES = listed("articles") | {"some", "my", "our"}
_NOT_IN_A_VERB = _ARTICLES | {"me"}


@immutable
class Pattern:
    """`fillers` are by "object", "direction" or a preposition in its usual spelling, which `said` has as written."""

    verb: str
    fillers: Mapping[str, Filler]
    said: Mapping[str, str]


def wordings(phrase: str) -> list[str]:
    """Each wording of a phrase with "(a|b)" for a choice and "[c]" for what may be left out, first choices first."""
    return [" ".join(wording.split()) for wording in _choices(iter(_BRACKET.split(phrase)), "")]


def _choices(pieces: Iterator[str], closing: str, depth: int = 0) -> list[str]:
    if depth > DEEPEST:
        raise ValueError(f"has brackets more than {DEEPEST} deep.")
    finished, current = list[str](), [""]
    for piece in pieces:
        if piece in (")", "]") and piece == closing:
            return [*finished, *current]
        if piece in (")", "]") or (piece == "|" and not closing):
            raise ValueError(f'has a "{piece}" with no bracket open before it.')
        if piece == "|":
            finished += current
            current = [""]
            continue
        options = _choices(pieces, _CLOSING[piece], depth + 1) if piece in _CLOSING else [piece]
        options = ["", *options] if piece == "[" else options
        if len(finished) + len(current) * len(options) > MOST_WORDINGS:
            raise ValueError(f"has more than {MOST_WORDINGS:,} wordings.")
        current = [start + option for start in current for option in options]
    if closing:
        raise ValueError("has a bracket that is not closed.")
    return current


def patterns(primitive: Primitive) -> Iterator[Pattern]:
    """Those of all its phrases. With none, it is called by its name."""
    named = " ".join((plain(primitive.name), *(f"{{{name}}}" for name in primitive.parameters[:1])))
    values = tuple(primitive.values.items())
    for phrase in primitive.phrases or (named,):
        try:
            found = _checked(phrase, values, primitive.parameters)
        except ValueError as error:
            raise BadInput(f'The phrase "{phrase[:200]}" of {primitive.name} {error}') from None
        yield from found


@lru_cache(maxsize=4096)
def _checked(phrase: str, values: tuple[tuple[str, str], ...], parameters: tuple[str, ...]) -> tuple[Pattern, ...]:
    found = patterns_of(phrase, values)
    for names in {tuple(each for each in pattern.fillers.values() if isinstance(each, str)) for pattern in found}:
        for name in names:
            if name not in parameters:
                raise ValueError(f"has {{{name}}}, which is no parameter.{hint(name, parameters)}")
        if sorted(names) != sorted(parameters):
            raise ValueError(f"must have {', '.join(f'{{{name}}}' for name in parameters)}, each of them once.")
    return found


@lru_cache(maxsize=4096)
def patterns_of(phrase: str, values: tuple[tuple[str, str], ...] = ()) -> tuple[Pattern, ...]:
    """`values` are the parameters that take no thing, with their types. Raises `ValueError` with the cause."""
    # The verbs may be many, and what follows them is read only once for each of its own wordings.
    verbs, brace, rest = phrase.partition("{")
    if any(verbs.count(opening) != verbs.count(closing) for opening, closing in ("()", "[]")):
        verbs, brace, rest = "", "", phrase
    found: list[Pattern] = []
    tails = wordings(brace + rest)
    for head in wordings(verbs):
        words = head.lower().split()
        is_verb = words and _NOT_IN_A_VERB.isdisjoint(words[1:]) and not _noun_in(words)
        for tail in tails:
            stem = _read(f"verb {tail}", values) if is_verb else None
            found.append(_read(f"{head} {tail}", values) if stem is None else _with_verb(stem, plain(head)))
            found += _with_particle(found[-1])
            if len(found) > MOST_WORDINGS:
                raise ValueError(f"has more than {MOST_WORDINGS:,} wordings.")
    return tuple(found)


def _with_particle(pattern: Pattern) -> Iterator[Pattern]:
    """In "turn {knob} down to {level}", the grammar may take "down" with the verb."""
    for key, lead in pattern.said.items():
        particle, _, prep = lead.partition(" ")
        if particle in headed("particles") and prep in listed("prepositions after a verb") and prep != "of":
            fillers = {usual(prep) if own == key else own: filler for own, filler in pattern.fillers.items()}
            yield Pattern(f"{pattern.verb} {particle}", fillers, {**pattern.said, usual(prep): prep})


def _with_verb(stem: Pattern, verb: str) -> Pattern:
    return Pattern(verb + stem.verb.removeprefix("verb"), stem.fillers, stem.said)


@lru_cache(maxsize=4096)
def _read(wording: str, values: tuple[tuple[str, str], ...]) -> Pattern:
    tokens = _TOKEN.findall(wording)
    if wording.count("{") != wording.count("}"):
        raise ValueError("has a brace that is not closed.")
    if not tokens or tokens[0].startswith("{"):
        raise ValueError("must begin with a verb.")
    runs, ending = _runs([token if token.startswith("{") else token.lower() for token in tokens], dict(values))
    if not runs:
        return Pattern(plain(" ".join(ending)), {}, {})
    (verb, first), *others = runs
    fillers: dict[str, Filler] = {DIRECTION if (first, DIRECTION) in values else OBJECT: first}
    said: dict[str, str] = {}
    for lead, filler in others:
        is_value = isinstance(filler, str) and filler in dict(values)
        key = DIRECTION if (filler, DIRECTION) in values else (lead or LOOSE) if is_value else usual(lead)
        if not key and OBJECT in fillers and "to" not in fillers:  # "Give {plant} a drink" gives it to the plant.
            fillers["to"], key = fillers.pop(OBJECT), OBJECT
        if not key or key in fillers:
            raise ValueError("needs a word of its own before each parameter.")
        fillers[key], said[key] = filler, lead
    return Pattern(plain(" ".join((verb, *ending))), fillers, said)


def _runs(tokens: list[str], values: Mapping[str, str]) -> tuple[list[tuple[str, Filler]], list[str]]:
    """Each parameter or set noun with the words before it, and the words after the last."""
    runs: list[tuple[str, Filler]] = []
    lead: list[str] = []
    first_noun = _noun_in(list(takewhile(lambda token: not token.startswith("{"), tokens)))
    at = 0
    while at < len(tokens):
        token, has_article = tokens[at], tokens[at] in _ARTICLES and at > 0
        words = list(takewhile(_is_content, tokens[at + has_article :]))
        after = tokens[at + has_article + len(words) :]
        follows_preposition = bool(runs and lead) and lead[-1] in listed("function words")
        if after[:1] == ["of"] and (runs or lead[-1:] == ["to"]):
            words = []  # "In front of" and "to the left of" are prepositions.
        if has_article and after[:1] and after[0].strip("{}") in values:
            # "Drill a {size} hole" is a hole of that size.
            words = list(takewhile(_is_content, after[1:]))
            runs += [(" ".join(lead), _noun(words)), ("of", after[0].strip("{}"))] if words else []
            at, lead = (at + 2 + len(words), []) if words else (at + 1, lead)
        elif token.startswith("{") or (token == "me" and at):
            runs.append((" ".join(lead), Pronoun("me") if token == "me" else token.strip("{} ")))
            at, lead = at + 1, []
        elif words and (has_article or (first_noun and at == first_noun) or (follows_preposition and _ends(after))):
            runs.append((" ".join(lead), _noun(words)))
            at, lead = at + has_article + len(words), []
        else:
            lead.append(token)
            at += 1
    return runs, lead


def _ends(after: list[str]) -> bool:
    """Whether the words before these are a whole noun, and not the start of a phrase such as "for {part}"."""
    return not after or not after[0].startswith("{")


def _noun_in(words: list[str]) -> int:
    """Where a bare noun begins in the words before the first parameter, as in "apply glue to". 0 if there is none."""
    if len(words) < 3 or _is_content(words[-1]) or any(word in _ARTICLES for word in words):
        return 0
    return next((at for at, word in enumerate(words) if at and _is_content(word)), 0)


def _is_content(token: str) -> bool:
    is_grammar = token in listed("function words") or token in headed("particles") or token == "using"
    return not is_grammar and not token.startswith("{")


def _noun(words: list[str]) -> Description:
    return Description(singular(plain(" ".join(words))))
