"""Counts that only the scene settles: "half of the pegs", and "a pair of" things that do not come as one."""

from __future__ import annotations

from dataclasses import replace
from math import ceil

from showtell.grammar.frames import ANY_NOUN, SAME_NOUN, Description, Role
from showtell.grammar.terms import least_count
from showtell.lexicon.forms import plain, singular
from showtell.lexicon.numbers import numbers_at
from showtell.lexicon.tables import headed, listed
from showtell.task_memory.situation import Situation

_ROUNDING = 0.05


def share_of(said: Description, situation: Situation) -> Description | None:
    """The description with a plain count. Half of three is "the two", so that the person is asked which."""
    match said:
        case Description(noun, (), int(), (Role("of" | "out of", Description(count=int()) as kind), *rest)) if noun in (
            ANY_NOUN,
            SAME_NOUN,
        ):
            return replace(kind, limit=said.limit, count=None, relations=(*kind.relations, *rest))
        case Description(count=int(all_told), relations=(*own, Role("except"))) if (
            len(situation.fitting(replace(said, relations=tuple(own)))) == all_told
        ):
            return replace(said, limit="all", count=None)  # "All three jars but one."
        case Description("content", (), "all", (Role("of", whole), *rest)) if not situation.fitting(said):
            return Description(ANY_NOUN, (), "all", (Role("in", whole), *rest))
        case Description(noun, (), "any" | int(), (Role("of", Description(limit="all") as kind), *rest)):
            things = situation.fitting(kind) if noun in listed("words for two") else []
            if len(things) > 1 and all(singular(plain(each.kind)) == plain(each.kind) for each in things):
                pairs = least_count(said)
                return replace(kind, limit=2 * pairs, relations=(*kind.relations, *rest))
        case Description(noun, _, "all", count=None) if noun in headed("plurals for one thing"):
            one = headed("plurals for one thing")[noun][0]
            return (
                replace(said, noun=one, limit="the")
                if situation.has_word(one) and not situation.has_word(noun)
                else None
            )
        case Description(_, (*words, "most of"), "all") if situation.scene.complete:
            whole = replace(said, attributes=tuple(words), count=None)
            return replace(whole, limit=len(situation.fitting(whole)) // 2 + 1)
        case Description(_, (*words, last), "all") if (share := fraction(last)) and not situation.fitting(said):
            whole = replace(said, attributes=tuple(words), count=None)
            if situation.scene.complete and (count := share * len(situation.fitting(whole))):
                least = ceil(count - _ROUNDING)
                return replace(whole, limit=least, count=least if least - count > _ROUNDING else None)
    return None


def fraction(word: str) -> float | None:
    return next((value for value, _ in numbers_at((word,), 0) if 0 < value < 1), None)
