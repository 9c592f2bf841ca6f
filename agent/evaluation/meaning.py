"""Whether a frame means what a labelled reading says. Both are brought to glosses: a verb, head nouns and flags."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import cache
from itertools import product

from rapidfuzz.distance import Indel

from showtell.grammar.dialogue_acts import Correction, Frame, Several, Timed
from showtell.grammar.frames import (
    ANY_NOUN,
    Achieve,
    And,
    Description,
    Group,
    If,
    Later,
    Not,
    Or,
    Pronoun,
    Repeat,
    Task,
    Term,
)
from showtell.lexicon.forms import singular
from showtell.lexicon.immutable import immutable
from showtell.lexicon.tables import headed, listed

FLAGS = frozenset({"if", "until", "for", "times", "not", "or"})

_SPELT_ALIKE, _SHORTEST_MISSPELT = 0.85, 5
"""Labels have the text's slips put right, and a frame may keep them."""


@immutable
class GlossPhrase:
    """A task's object, which has no preposition, or one of its roles. Any of its `nouns` may be its head."""

    prep: str
    nouns: tuple[str, ...]
    optional: bool = False

    def __str__(self) -> str:
        return f"{'?' * self.optional}{self.prep} {'|'.join(self.nouns)}".strip()


@immutable
class Gloss:
    verb: str
    phrases: tuple[GlossPhrase, ...]
    flags: frozenset[str] = frozenset()

    def __str__(self) -> str:
        no_object = ["-"] if all(phrase.prep for phrase in self.phrases) else []
        inside = ", ".join((*no_object, *map(str, self.phrases)))
        return f"{self.verb}({inside})" + "".join(f" +{flag}" for flag in sorted(self.flags))


def glosses(frame: Frame | None) -> list[Gloss]:
    """The tasks that a frame asks for, in order."""

    def flagged(flags: Sequence[str], *frames: Frame | None) -> list[Gloss]:
        return [replace(each, flags=each.flags.union(flags)) for inner in frames for each in glosses(inner)]

    match frame:
        case Task():
            return list(_of_task(frame))
        case Achieve():
            return [Gloss("make sure", ())]
        case And(steps) | Several(steps):
            return flagged((), *steps)
        case Timed(inner) | Correction(inner):
            return glosses(inner)
        case Or(steps):
            return flagged(["or"], *steps)
        case If(_, _, then, otherwise):
            return flagged(["if"], then, otherwise)
        case Later(body):
            return flagged(["if"], body)
        case Not(body):
            return flagged(["not"], body)
        case Repeat(body, times, seconds, until, while_):
            bounds = {"times": times, "for": seconds, "until": until or while_}
            return flagged([flag for flag, bound in bounds.items() if bound], body)
    return []


def agree(labelled: Sequence[Gloss], found: Sequence[Gloss]) -> bool:
    return len(labelled) == len(found) and all(
        label.flags == gloss.flags and _same_verb(label.verb, gloss.verb) and _paired(label.phrases, gloss.phrases)
        for label, gloss in zip(labelled, found, strict=True)
    )


def _of_task(task: Task) -> Iterator[Gloss]:
    """One for each of its listed things or places."""
    roles = [(role.prep, role.object) for role in task.roles if not _is_an_adverb(role.object)]
    slots = [("", task.object), *roles] if task.object else roles
    is_a_choice = any(isinstance(term, Group) and term.joint == "or" for _, term in slots)
    for terms in product(*(_one_by_one(term) for _, term in slots)):
        phrases = [GlossPhrase(prep, _heads(term)) for (prep, _), term in zip(slots, terms, strict=True)]
        # "Take the cup from the shelf" means the same if the phrase describes the cup.
        sources = terms[0].relations if task.object and isinstance(terms[0], Description) else ()
        phrases += (
            GlossPhrase(each.prep, _heads(each.object), True) for each in sources if _usual(each.prep) == "from"
        )
        yield Gloss(task.verb, tuple(phrases), frozenset(["or"] if is_a_choice else []))


def _is_an_adverb(term: Term) -> bool:
    return isinstance(term, Pronoun) and term.word in ("here", "there")


def _one_by_one(term: Term) -> list[Term]:
    match term:
        case Group(_, items):
            return [each for item in items for each in _one_by_one(item)]
        case Pronoun(_, refers) if refers:
            return _one_by_one(refers)
    return [term]


def _heads(term: Term) -> tuple[str, ...]:
    match term:
        case Description(noun, relations=relations):
            own = (noun, "everything", "something", "anything") if noun == ANY_NOUN else (noun.rpartition(" ")[2],)
            return (*own, *(head for each in relations if each.prep == "of" for head in _heads(each.object)))
        case Pronoun(word, None):
            return tuple(dict.fromkeys((word, "it")))
        case Pronoun() | Group():
            return tuple(head for each in _one_by_one(term) for head in _heads(each))
    return ()


def _paired(labelled: Sequence[GlossPhrase], found: Sequence[GlossPhrase]) -> bool:
    """Whether each phrase that is not optional has a partner of its own. Directions are not labelled."""
    if not labelled:
        return all(
            each.optional or (each.prep and not listed("labelled sides").isdisjoint(each.nouns)) for each in found
        )
    *others, last = labelled
    partners = (at for at, each in enumerate(found) if _same_phrase(last, each))
    is_paired = any(_paired(others, [*found[:at], *found[at + 1 :]]) for at in partners)
    return is_paired or (last.optional and _paired(others, found))


def _same_phrase(one: GlossPhrase, other: GlossPhrase) -> bool:
    return _usual(one.prep) == _usual(other.prep) and any(_same_word(*pair) for pair in product(one.nouns, other.nouns))


def _same_verb(one: str, other: str) -> bool:
    """A particle counts only where it gives the verb its sense: "turn on" is not "turn off"."""
    (verb, *particles), (found, *others) = one.split(), other.split()
    telling = headed("telling particles").get(verb, ())
    return _same_word(verb, found) and all((each in particles) == (each in others) for each in telling)


def _same_word(one: str, other: str) -> bool:
    is_long = min(len(one), len(other)) >= _SHORTEST_MISSPELT
    return singular(one) == singular(other) or (is_long and Indel.normalized_similarity(one, other) >= _SPELT_ALIKE)


@cache
def _usual(prep: str) -> str:
    """One spelling for each meaning. A label does not tell "nearest" from "near"."""
    side = next((word for word in prep.split() if word in listed("labelled sides")), prep)
    usual = next((usual for usual, others in headed("prepositions").items() if prep in others), side)
    return "near" if usual == "nearest" else usual
