"""Things, conditions and measures in English: the phrases of which `grammar.english` makes sentences."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import replace
from itertools import takewhile
from typing import TypeAlias, assert_never

from showtell.grammar.frames import (
    ANY_MEASURE,
    ANY_NOUN,
    DURATION,
    SAME_NOUN,
    TIME_OF_DAY,
    AllOf,
    AnyOf,
    Condition,
    Description,
    Group,
    Holds,
    InRange,
    Negated,
    Pronoun,
    Quantity,
    Ref,
    Region,
    Role,
    Slot,
    Spot,
    Term,
    Words,
)
from showtell.grammar.reported_speech import Parties, turned
from showtell.grammar.terms import COMPARISONS, is_plural, is_quantified
from showtell.lexicon import units
from showtell.lexicon.forms import article, plural, singular
from showtell.lexicon.immutable import immutable
from showtell.lexicon.numbers import in_words
from showtell.lexicon.tables import listed
from showtell.lexicon.word_lists import word_map, word_set
from showtell.lexicon.words import analyses

Name: TypeAlias = Callable[[Ref | Slot], str]

_DIRECTIONS = (("behind", "in front of"), ("to the left of", "to the right of"), ("above", "below"))
_TIME_UNITS = (("hour", 3600), ("minute", 60))


def duration(seconds: float) -> str:
    """A time in the largest unit that it is a whole number of: "two minutes", "90 seconds"."""
    unit, size = next(((unit, size) for unit, size in _TIME_UNITS if seconds and seconds % size == 0), ("second", 1))
    count = seconds / size
    number = in_words(int(count)) if count % 1 == 0 and count <= 12 else _digits(count)
    return f"{number} {unit if count == 1 else plural(unit)}"


def clock_time(minutes: int, *, either_half: bool = False) -> str:
    hour, minute = divmod(minutes, 60)
    return (
        f"{hour % 12 or 12}:{minute:02}"
        if either_half
        else f"{hour:02}:{minute:02}{' am' * (hour in (10, 11))}{' pm' * (hour == 12)}"
    )


def amount(value: float, unit: str) -> str:
    """A number with its unit spelt out: "30 millilitres", "37 degrees celsius"."""
    digits = f"{value:z.12f}".rstrip("0").rstrip(".") if abs(value) < 1 else f"{value:.15g}"
    if (known := units.unit(unit)) is None or known.name == units.NUMBER:
        return digits
    return f"{digits} {known.name if value == 1 else known.plural}"


def _digits(number: float) -> str:
    return f"{number:z.4f}".rstrip("0").rstrip(".")


def _measure(values: Sequence[float], feature: str) -> str:
    """One or two amounts in the unit that suits them: "5 and 10 centimetres"."""
    small, large, factor = ("gram", "kilogram", 1000) if feature == "weight" else ("centimetre", "metre", 100)
    unit, scale = (small, factor) if max(map(abs, values)) < 1 else (large, 1)
    numbers = " and ".join(_digits(round(value * scale, 1 if unit == small else 3)) for value in values)
    return f"{numbers} {unit if numbers == '1' else plural(unit)}"


def _range(low: float | None, high: float | None, unit: str, strict: bool) -> str:
    """The bounds of any measure: "over 5 millilitres", "between 5 and 10 percent"."""
    if low is not None and high is not None:
        return amount(high, unit) if low == high else f"between {amount(low, '')} and {amount(high, unit)}"
    if low is not None:
        return f"{COMPARISONS['low', strict]} {amount(low, unit)}"
    return "any amount" if high is None else f"{COMPARISONS['high', strict]} {amount(high, unit)}"


def _limits(relations: Sequence[Role]) -> str:
    """What follows a measure's noun, if these are its bounds: "over 20 millimetres"."""
    match relations:
        case (Role("at least", Quantity(low)), Role("at most", Quantity(high, unit))):
            return _range(low, high, unit, strict=False)
        case (Role(prep, Quantity(value, unit, None)),) if prep == "of" or prep in COMPARISONS.values():
            return f"{'of ' * prep.startswith('at ')}{prep} {amount(value, unit)}"
    return ""


def _listing(items: Sequence[str], joint: str) -> str:
    return f"{', '.join(items[:-1])} {joint} {items[-1]}" if len(items) > 1 else "".join(items)


def is_open_ended(term: Term) -> bool:
    """Whether a phrase that followed this one could be taken as a part of it, with no cue that it is not."""
    match term:
        case Description(relations=(*_, last)):
            return isinstance(last.object, Description) and bool(last.object.relations)
        case _:
            return False


def _comes_after(attribute: str) -> bool:
    """Whether it follows the noun: "that is not red", "that is wearing a hat"."""
    first, _, rest = attribute.partition(" ")
    return bool(rest) and (first == "not" or first in listed("looks of a person"))


def _has_clause(term: Term) -> bool:
    if isinstance(term, Description):
        return bool(term.relations) or any(word.startswith("not ") for word in term.attributes)
    if isinstance(term, Quantity):
        return term.of is not None and _has_clause(term.of)
    return isinstance(term, Group | Spot | Region)


def _needs_brackets(member: Condition) -> bool:
    """Whether a clause among others needs brackets. A last word "horizontally" could be taken with the next one."""
    inner = member.condition if isinstance(member, Negated) else member
    return isinstance(member, AllOf | AnyOf) or (isinstance(inner, InRange) and inner.feature == "horizontal distance")


def _has_plural_head(phrase: str) -> bool:
    """Whether a phrase that the caller worded is plural: "the red blocks", but not "the box of blocks" or "James"."""
    words = list(takewhile(lambda word: word not in listed("function words"), phrase.split()[1:]))
    return bool(words) and (singular(words[-1]) != words[-1] or words[-1] in listed("plural only"))


def _takes_are(term: Term) -> bool:
    """Whether its verb is plural, as with "the scissors", and not with "everything"."""
    if not isinstance(term, Description):
        return is_plural(term)
    everything = (term.noun, term.attributes, term.limit) == (ANY_NOUN, (), "all")
    return not everything and (is_plural(term) or term.noun in listed("plural only"))


@immutable
class Phrasing:
    """A way of speaking. With `spelt_out`, a thing's place is a clause: "the cup that is on the table".

    What is `negative` stands after "not" or "never", where "something" is "anything", and "all the" is "the".
    """

    name: Name | None = None
    as_robot: bool = False
    spelt_out: bool = False
    negative: bool = False

    def term(self, term: Term, *, closed: bool = False) -> str:
        """A noun phrase. One that is `closed` is in brackets if what follows could be taken as a part of it."""
        if closed and _has_clause(term):
            return f"({self.term(term)})"
        match term:
            case Description(noun, (), "the", limits) if noun == ANY_MEASURE and (words := _limits(limits)):
                first, _, rest = words.removeprefix("of ").partition(" ")
                return " ".join((word_map("bounds of an amount").get(first, first), rest))
            case Description():
                return " ".join((self._noun_phrase(term), *self._narrowing(term)))
            case Pronoun(word):
                return self._person(word)
            case Group(joint, items):
                return _listing([self.term(item, closed=True) for item in items], joint)
            case Words(text, True):
                return turned(text, Parties("", ())) if self.as_robot else text
            case Words(text):
                return f"“{text}”" if '"' in text else f'"{text}"'
            case Spot():
                return self._spot(term)
            case Region("in", anchor) if anchor:
                return self.term(anchor)
            case Region():
                return f"the area {self._region(term)}"
            case Ref() | Slot() if self.name:
                return self.name(term)
            case Ref("me" | "robot" as id):
                return self._person("me" if id == "me" else "you")
            case Ref(word) | Slot(word):
                return f"the {word.replace('_', ' ')}"
            case Quantity(value, unit, of):
                return f"{amount(value, unit)} {self._of(of)}" if of else amount(value, unit)
            case _:
                assert_never(term)

    def role(self, role: Role, *, last: bool = True) -> str:
        """A preposition with its object."""
        if isinstance(role.object, Region) and role.prep in ("at", "to") and role.object.prep != "in":
            return self._region(role.object)
        thing = self.term(role.object, closed=not last)
        match role:
            case Role("with" | "without", Description(noun, (), "the", limits)) if words := _limits(limits):
                return f"{role.prep} {article(noun)} {noun} {words}"
            case Role("of", Description(noun, (), limit, ())) if limit == "all" or noun in listed("uncounted"):
                thing = thing.removeprefix("all ").removeprefix("the ")  # A cup of tea, a bag of nails.
        if role.prep == "to" and thing in ("here", "there"):
            return thing
        prep = word_map("prepositions as worded").get(role.prep, role.prep)
        return f"{prep} {thing}"

    def _of(self, stuff: Term) -> str:
        """What an amount is of. That is "water" and not "the water", whatever the noun."""
        bare = isinstance(stuff, Description) and stuff.limit == "the" and not stuff.relations
        return f"of {self.term(stuff).removeprefix('the ')}" if bare else self.role(Role("of", stuff))

    def _person(self, word: str) -> str:
        return word_map("the other side").get(word, word) if self.as_robot else word

    def _noun_phrase(self, thing: Description) -> str:
        owners = [word for word in thing.attributes if word in word_set("possessives") or word.endswith(("'s", "s'"))]
        adjectives = [word for word in thing.attributes if word not in owners and not _comes_after(word)]
        noun, limit = thing.noun, thing.limit
        first, _, rest = noun.partition(" ")
        if rest and first in word_set("possessives"):
            owners, noun = [first], rest
        one, several = " ".join((*adjectives, noun)), " ".join((*adjectives, plural(noun)))
        is_whole_kind = self.negative and several != one  # "Never take all the pegs" would allow taking some.
        if owners:
            owner = " ".join(
                self._person(word) if word in word_set("possessives") else word.capitalize() for word in owners
            )
            if limit == "the":
                return f"{owner} {one}"
            if limit == "all" and is_whole_kind:
                return f"{owner} {several}"
            part = "all" if limit == "all" else f"{'any' if limit == 'any' else in_words(limit)} of"
            return f"{part} {owner} {several}"
        if limit == "the":
            return one if noun[:1].isupper() and not adjectives else f"the {one}"
        if isinstance(thing.count, int) and thing.count == (2 if limit == "all" else limit):
            return f"both {several}" if limit == "all" else f"the {in_words(thing.count)} {several}"
        if limit == "any" and thing.count == "several" and not self.negative:
            return f"some {several}"
        if limit == "all":
            whole = {ANY_NOUN: "everything", SAME_NOUN: "all of them"}
            if noun in whole and not adjectives:
                return whole[noun]
            return f"the {several}" if is_whole_kind or thing.count == "here" else f"all the {several}"
        if limit != "any":
            return f"{'up to ' * (thing.count == 'several')}{in_words(limit)} {one if limit == 1 else several}"
        if adjectives[:1] == ["other"]:
            return f"an{one}"
        if noun == ANY_NOUN and len(adjectives) < 2:
            return " ".join(("anything" if self.negative else "something", *adjectives))
        if noun in listed("plural only") or noun in listed("uncounted"):
            return f"some {one}"
        return "any one" if one == SAME_NOUN else f"{article(one)} {one}"

    def _narrowing(self, thing: Description) -> list[str]:
        """What follows a noun: its relations and the adjectives that are denied of it."""
        that_is = "that are" if _takes_are(thing) else "that is"
        phrases = [f"{that_is} {word}" for word in thing.attributes if _comes_after(word)]
        inner = replace(self, spelt_out=False)
        for at, relation in enumerate(thing.relations, 1):
            phrase = inner.role(relation, last=at == len(thing.relations))
            clause = self.spelt_out or phrases or len(thing.relations) > 1 or relation.prep.startswith("not ")
            phrases.append(
                f"{that_is} {phrase}"
                if clause and relation.prep not in word_set("relations with no clause")
                else phrase
            )
        return [
            f"and {phrase.removeprefix('that ')}"
            if at and phrase.startswith(that_is) and phrases[at - 1].startswith(that_is)
            else phrase
            for at, phrase in enumerate(phrases)
        ]

    def _region(self, region: Region) -> str:
        distance = self.term(region.distance) if region.distance else ""
        way = word_map("regions as worded").get(region.prep, region.prep)
        return " ".join(filter(None, (distance, way, self.term(region.anchor) if region.anchor else "")))

    def _spot(self, spot: Spot) -> str:
        if spot.anchor is None:
            return f"the spot ({', '.join(map(_digits, spot.offset))})"
        ways = [
            f"{_measure([abs(metres)], 'distance')} {names[metres < 0]}"
            for metres, names in zip(spot.offset, _DIRECTIONS, strict=True)
            if abs(metres) >= 0.0005
        ]
        anchor = self.term(spot.anchor)
        place = f"the spot {_listing(ways, 'and')} {anchor}" if ways else f"the spot (0, 0, 0) from {anchor}"
        return f"{place} along its own axes" if spot.turned else place

    def condition(self, condition: Condition, *, denied: bool = False) -> str:
        """A clause, or its denial."""
        match condition:
            case Holds(relation, (Description() as some, Description() as others)) if " numerous " in relation:
                degree, _, than = relation.replace("less", "fewer").replace("as n", "as many n").partition(" numerous ")
                some_words, other_words = (self.term(each).removeprefix("all the ") for each in (some, others))
                clause = f"there are {degree} {some_words} {than} {other_words}"
                return f"it is not true that ({clause})" if denied else clause
            case Holds(relation, (first, *_)) if denied and relation != "exists" and _is_several(first):
                # "Are not" would deny it of each.
                is_all = self.as_robot and isinstance(first, Description) and first.limit == "all"
                return ("not {}" if is_all else "it is not true that ({})").format(self.condition(condition))
            case Holds():
                return self._holds(condition, denied)
            case InRange():
                return self._in_range(condition, denied)
            case AllOf((only,)) | AnyOf((only,)):
                return self.condition(only, denied=denied)
            case AllOf((state, InRange(feature, (), float() | int() as seconds))) if feature == DURATION:
                clause = (
                    self.condition(state, denied=denied).replace(" is ", " has been ").replace(" are ", " have been ")
                )
                return f"{clause} for {duration(seconds)}"
            case Negated(inner) if not denied:
                return self.condition(inner, denied=True)
            case _ if denied:
                return f"it is not true that ({self.condition(condition)})"
            case AllOf(members) | AnyOf(members):
                clauses = [
                    f"({self.condition(member)})" if _needs_brackets(member) else self.condition(member)
                    for member in members
                ]
                every = isinstance(condition, AllOf)
                return (" and " if every else " or ").join(clauses) or ("all is well" if every else "nothing is true")
            case _:
                raise AssertionError(condition)

    def _subject(self, term: Term) -> tuple[str, str]:
        """A subject, and its form of "be"."""
        text = replace(self, spelt_out=False).term(term)
        text = word_map("pronouns as subjects").get(text, text)
        named_plural = isinstance(term, Ref | Slot) and _has_plural_head(text)
        several = _takes_are(term) or named_plural or text in ("you", "they")
        return text, "am" if text == "I" else "are" if several else "is"

    def _holds(self, holds: Holds, denied: bool) -> str:
        relation = word_map("states as worded").get(holds.relation, holds.relation)
        match holds.terms:
            case (Region("in", Description() as cells),):
                return self._holds(replace(holds, terms=(cells,)), denied)
            case (thing, Region() as region) if relation == "at" and (
                region.prep != "in" or not isinstance(region.anchor, Spot)
            ):
                subject, be = self._subject(thing)
                if denied and isinstance(thing, Description) and thing.limit == "any":
                    subject, denied = self._none_of(thing), False
                return f"{subject} {be} {'not ' * denied}{self._region(region)}"
        if not holds.terms:
            if relation != "empty-handed":
                return f"it is not true that {relation}" if denied else relation
            holds = Holds(relation, (Pronoun("you"),))
        first, *others = holds.terms
        if relation == "holding" and not others:
            first, others = Pronoun("you"), [first]
        subject, be = self._subject(first)
        after = replace(self, negative=denied)
        rest = _listing([after.term(other) for other in others], "and")
        if relation in listed("stated relations"):  # A taste is for a kind of thing.
            rest = rest.removeprefix("all ").removeprefix("the ").replace(" with the ", " with ")
        if denied and isinstance(first, Description) and first.limit == "any":
            subject, denied = self._none_of(first), False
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

    def _none_of(self, thing: Description) -> str:
        """The denial of "a block" or "something": "no block", "nothing"."""
        first, _, rest = replace(self, negative=False).term(thing).partition(" ")
        if first == "any" and rest.startswith("of "):
            return f"none {rest}"
        denial = {"something": "nothing", "another": "no other"}.get(first, "no")
        return f"{denial} {rest}".strip()

    def _measured(self, bounded: InRange, denied: bool) -> str:
        """A range of any measure but the built-in ones."""
        of = "".join(f" of {self.term(thing)}" for thing in bounded.terms)
        bounds = _range(bounded.low, bounded.high, bounded.unit, bounded.strict)
        if bounded.feature or not bounded.terms:
            return f"the {bounded.feature or ANY_MEASURE}{of} is {'not ' * denied}{bounds}"
        subject, be = self._subject(bounded.terms[0])
        if units.fits("litre", bounded.unit) or units.fits("gram", bounded.unit):
            does, has = ("does", "has") if be == "is" else ("do", "have")
            return f"{subject} {f'{does} not have' if denied else has} {bounds}"
        return f"{subject} {be} {'not ' * denied}{bounds}"

    def _in_range(self, bounded: InRange, denied: bool) -> str:
        if bounded.feature == TIME_OF_DAY:
            side, minutes = ("before", bounded.high) if bounded.low is None else ("after", bounded.low)
            side = {"before": "after", "after": "before"}[side] if denied else side
            return f"it is {side} {clock_time(int(minutes or 0), either_half=bounded.strict)}"
        if bounded.unit:
            return self._measured(bounded, denied)
        bounds = [bound for bound in (bounded.low, bounded.high) if bound is not None]
        side = "between" if len(bounds) == 2 else "at least" if bounded.high is None else "at most"
        amount = f"{side} {_measure(bounds, bounded.feature)}" if bounds else "any amount"
        subject, be = self._subject(bounded.terms[0] if bounded.terms else Description("gripper"))
        is_ = f"{be} not" if denied else be
        match bounded.feature, bounded.terms:
            case "weight", _:
                does, weighs = ("does", "weighs") if be == "is" else ("do", "weigh")
                return f"{subject} {f'{does} not weigh' if denied else weighs} {amount}"
            case "distance", (_, other):
                if side == "at most":
                    return f"{subject} {is_} within {amount.removeprefix('at most ')} of {self.term(other)}"
                return f"{subject} {is_} {amount} from {self.term(other)}"
            case "horizontal distance", (_, other):
                return f"{subject} {is_} {amount} from {self.term(other)} horizontally"
            case "height", (_, other):
                return f"{subject} {is_} {amount} above {self.term(other)}"
            case "width", _:
                return f"{subject} {is_} {amount} wide"
            case "opening", _:
                return f"{subject} {is_} open {amount}"
            case feature, _:
                return f"the {feature} of {subject} is {'not ' if denied else ''}{amount}"


def _is_several(term: Term) -> bool:
    return is_quantified(term) and not (isinstance(term, Description) and term.limit == "any")
