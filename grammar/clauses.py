"""Conditions in English: "the lamp is on", "the cup weighs at least 200 grams"."""

from __future__ import annotations

from dataclasses import replace
from itertools import takewhile

from showtell.grammar.frames import (
    ANY_MEASURE,
    DURATION,
    TIME_OF_DAY,
    WEEKDAY,
    WEEKDAYS,
    AllOf,
    AnyOf,
    Condition,
    Description,
    Holds,
    InRange,
    Negated,
    Pronoun,
    Ref,
    Region,
    Slot,
    Spot,
    Term,
)
from showtell.grammar.phrasing import Phrasing, listing, takes_are
from showtell.grammar.quantities import bounds, length_or_weight
from showtell.grammar.terms import is_quantified
from showtell.grammar.times import clock_time, duration
from showtell.lexicon import units
from showtell.lexicon.forms import singular
from showtell.lexicon.tables import listed
from showtell.lexicon.word_lists import word_map
from showtell.lexicon.words import analyses


def clause(say: Phrasing, condition: Condition, *, denied: bool = False) -> str:
    """A clause, or its denial."""
    match condition:
        case Holds(relation, (Description() as some, Description() as others)) if " numerous " in relation:
            degree, _, than = relation.replace("less", "fewer").replace("as n", "as many n").partition(" numerous ")
            some_words, other_words = (say.term(each).removeprefix("all the ") for each in (some, others))
            text = f"there are {degree} {some_words} {than} {other_words}"
            return f"it is not true that ({text})" if denied else text
        case Holds(relation, (first, *_)) if denied and relation != "exists" and _is_several(first):
            # "Are not" would deny it of each.
            is_all = say.as_robot and isinstance(first, Description) and first.limit == "all"
            return ("not {}" if is_all else "it is not true that ({})").format(clause(say, condition))
        case Holds():
            return _holds(say, condition, denied)
        case InRange():
            return _in_range(say, condition, denied)
        case AllOf((only,)) | AnyOf((only,)):
            return clause(say, only, denied=denied)
        case AllOf((state, InRange(feature, (), float() | int() as seconds))) if feature == DURATION:
            text = clause(say, state, denied=denied).replace(" is ", " has been ").replace(" are ", " have been ")
            return f"{text} for {duration(seconds)}"
        case Negated(inner) if not denied:
            return clause(say, inner, denied=True)
        case _ if denied:
            return f"it is not true that ({clause(say, condition)})"
        case AllOf(members) | AnyOf(members):
            clauses = [
                f"({clause(say, member)})" if _needs_brackets(member) else clause(say, member) for member in members
            ]
            every = isinstance(condition, AllOf)
            return (" and " if every else " or ").join(clauses) or ("all is well" if every else "nothing is true")
        case _:
            raise AssertionError(condition)


def _subject(say: Phrasing, term: Term) -> tuple[str, str]:
    """A subject, and its form of "be"."""
    text = replace(say, spelt_out=False).term(term)
    text = word_map("pronouns as subjects").get(text, text)
    named_plural = isinstance(term, Ref | Slot) and _has_plural_head(text)
    several = takes_are(term) or named_plural or text in ("you", "they")
    return text, "am" if text == "I" else "are" if several else "is"


def _holds(say: Phrasing, holds: Holds, denied: bool) -> str:
    relation = word_map("states as worded").get(holds.relation, holds.relation)
    match holds.terms:
        case (Region("in", Description() as cells),):
            return _holds(say, replace(holds, terms=(cells,)), denied)
        case (thing, Region() as region) if relation == "at" and (
            region.prep != "in" or not isinstance(region.anchor, Spot)
        ):
            subject, be = _subject(say, thing)
            if denied and isinstance(thing, Description) and thing.limit == "any":
                subject, denied = _none_of(say, thing), False
            return f"{subject} {be} {'not ' * denied}{say.region(region)}"
    if not holds.terms:
        if relation != "empty-handed":
            return f"it is not true that {relation}" if denied else relation
        holds = Holds(relation, (Pronoun("you"),))
    first, *others = holds.terms
    if relation == "holding" and not others:
        first, others = Pronoun("you"), [first]
    subject, be = _subject(say, first)
    after = replace(say, negative=denied)
    rest = listing([after.term(other) for other in others], "and")
    if relation in listed("stated relations"):  # A taste is for a kind of thing.
        rest = rest.removeprefix("all ").removeprefix("the ").replace(" with the ", " with ")
    if denied and isinstance(first, Description) and first.limit == "any":
        subject, denied = _none_of(say, first), False
    if relation == "exists":
        return f"there {be} {subject}" if not denied else f"{subject} {be} not there"
    verb = next((found for found in analyses(relation.split()[0]) if found.inflection == "third"), None)
    if verb is None or verb.lemma == "be":
        words = [subject, be, "not" if denied else "", "" if relation == "is" else relation, rest]
    else:
        base = " ".join((verb.lemma, *relation.split()[1:]))
        denial = f"{'does' if be == 'is' else 'do'} not {base}"
        words = [subject, denial if denied else relation if be == "is" else base, rest]
    return " ".join(word for word in words if word)


def _none_of(say: Phrasing, thing: Description) -> str:
    """The denial of "a block" or "something": "no block", "nothing"."""
    first, _, rest = replace(say, negative=False).term(thing).partition(" ")
    if first == "any" and rest.startswith("of "):
        return f"none {rest}"
    denial = {"something": "nothing", "another": "no other"}.get(first, "no")
    return f"{denial} {rest}".strip()


def _measured(say: Phrasing, bounded: InRange, denied: bool) -> str:
    """A range of any measure but the built-in ones."""
    of = "".join(f" of {say.term(thing)}" for thing in bounded.terms)
    words = bounds(bounded.low, bounded.high, bounded.unit, bounded.strict)
    if bounded.feature or not bounded.terms:
        return f"the {bounded.feature or ANY_MEASURE}{of} is {'not ' * denied}{words}"
    subject, be = _subject(say, bounded.terms[0])
    if units.fits("litre", bounded.unit) or units.fits("gram", bounded.unit):
        does, has = ("does", "has") if be == "is" else ("do", "have")
        return f"{subject} {f'{does} not have' if denied else has} {words}"
    return f"{subject} {be} {'not ' * denied}{words}"


def _in_range(say: Phrasing, bounded: InRange, denied: bool) -> str:
    if bounded.feature == WEEKDAY:
        return f"it is {'not ' * denied}{WEEKDAYS[int(bounded.low or 0)]}"
    if bounded.feature == TIME_OF_DAY:
        side, minutes = ("before", bounded.high) if bounded.low is None else ("after", bounded.low)
        side = {"before": "after", "after": "before"}[side] if denied else side
        return f"it is {side} {clock_time(int(minutes or 0), either_half=bounded.strict)}"
    if bounded.unit:
        return _measured(say, bounded, denied)
    ends = [bound for bound in (bounded.low, bounded.high) if bound is not None]
    side = "between" if len(ends) == 2 else "at least" if bounded.high is None else "at most"
    amount = f"{side} {length_or_weight(ends, bounded.feature)}" if ends else "any amount"
    subject, be = _subject(say, bounded.terms[0] if bounded.terms else Description("gripper"))
    is_ = f"{be} not" if denied else be
    match bounded.feature, bounded.terms:
        case "weight", _:
            does, weighs = ("does", "weighs") if be == "is" else ("do", "weigh")
            return f"{subject} {f'{does} not weigh' if denied else weighs} {amount}"
        case "distance", (_, other):
            if side == "at most":
                return f"{subject} {is_} within {amount.removeprefix('at most ')} of {say.term(other)}"
            return f"{subject} {is_} {amount} from {say.term(other)}"
        case "horizontal distance", (_, other):
            return f"{subject} {is_} {amount} from {say.term(other)} horizontally"
        case "height", (_, other):
            return f"{subject} {is_} {amount} above {say.term(other)}"
        case "width", _:
            return f"{subject} {is_} {amount} wide"
        case "opening", _:
            return f"{subject} {is_} open {amount}"
        case feature, _:
            return f"the {feature} of {subject} is {'not ' if denied else ''}{amount}"


def _needs_brackets(member: Condition) -> bool:
    """Whether a clause among others needs brackets. A last word "horizontally" could be taken with the next one."""
    inner = member.condition if isinstance(member, Negated) else member
    return isinstance(member, AllOf | AnyOf) or (isinstance(inner, InRange) and inner.feature == "horizontal distance")


def _has_plural_head(phrase: str) -> bool:
    """Whether a phrase that the caller worded is plural: "the red blocks", but not "the box of blocks" or "James"."""
    words = list(takewhile(lambda word: word not in listed("function words"), phrase.split()[1:]))
    return bool(words) and (singular(words[-1]) != words[-1] or words[-1] in listed("plural only"))


def _is_several(term: Term) -> bool:
    return is_quantified(term) and not (isinstance(term, Description) and term.limit == "any")
